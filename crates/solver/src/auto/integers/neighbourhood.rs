//! Chooses related decisions of a solution, to be made again. It looks only at the rows, never at names.

use super::network::{Network, Role};
use crate::random::Random;
use crate::sorting::Sorting;

/// What makes decisions related.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Changing one breaks a row that changing the next would mend. On a schedule this follows a critical path.
    Chain,
    /// They share rows.
    Rows,
    /// They switch rows on followers with similar values, such as tasks at about the same time.
    Window,
    /// They switch rows on a few followers that are drawn at random.
    Scatter,
    /// They switch rows on followers that are tied to each other for good, such as the tasks of one job.
    Tied,
}

impl Shape {
    pub const ALL: [Self; 5] = [Self::Chain, Self::Rows, Self::Window, Self::Scatter, Self::Tied];

    /// Whether it can choose anything that the others cannot.
    pub fn suits(self, network: &Network) -> bool {
        match self {
            Self::Chain | Self::Rows | Self::Scatter => true,
            Self::Window => !network.timed.is_empty(),
            Self::Tied => network.timed.iter().any(|&follower| network.tied_to(follower).next().is_some()),
        }
    }
}

/// A variable, and whether it is to rise.
pub type Move = (usize, bool);

/// A solution, and the part of it that is set free.
pub struct Neighbourhood<'a> {
    network: &'a Network<'a>,
    pub values: Vec<i64>,
    /// By row: how far it is from being broken.
    slacks: Vec<i64>,
    pub prices: Vec<f64>,
    priced: Vec<usize>,
    /// The variables that are not followers.
    pub decided: Vec<usize>,
    pub is_free: Vec<bool>,
    freed: Vec<usize>,
    /// How many of those would otherwise have been held.
    size: usize,
    /// The change that the choice began with, if it was one of a 0-1 variable.
    first_change: Option<Move>,
    pub effort: u64,
}

impl<'a> Neighbourhood<'a> {
    pub fn new(network: &'a Network<'a>) -> Self {
        let (count, is_follower) =
            (network.roles.len(), |variable: usize| network.roles[variable] == Role::Follower);
        Self {
            network,
            values: vec![0; count],
            slacks: network.rows.iter().map(|row| row.most).collect(),
            prices: vec![0.0; count],
            priced: Vec::new(),
            decided: (0..count).filter(|&at| !is_follower(at)).collect(),
            is_free: vec![false; count],
            freed: Vec::new(),
            size: 0,
            first_change: None,
            effort: 0,
        }
    }

    pub fn set_prices(&mut self, prices: Vec<f64>) {
        self.priced = (0..prices.len()).filter(|&variable| prices[variable] != 0.0).collect();
        self.prices = prices;
    }

    /// Takes another solution, and says whether a decision differs.
    pub fn move_to(&mut self, values: &[i64]) -> bool {
        let mut differs = false;
        self.effort += values.len() as u64 / 8;
        for (variable, (old, &new)) in
            self.values.iter_mut().zip(values).enumerate().filter(|(_, (old, new))| **old != **new)
        {
            let column = &self.network.columns[variable];
            column.iter().for_each(|&(weight, row)| self.slacks[row] -= weight * (new - *old));
            self.effort += column.len() as u64 / 4;
            differs |= self.network.roles[variable] != Role::Follower;
            *old = new;
        }
        differs
    }

    /// A selection that is 0 is no decision by itself: it follows from the others being 1.
    pub fn is_held(&self, variable: usize) -> bool {
        match self.network.roles[variable] {
            Role::Selection => self.values[variable] == 1,
            role => role == Role::Decision,
        }
    }

    /// Frees about `size` held decisions, and what they would need beside them.
    pub fn choose(&mut self, shape: Shape, size: usize, random: &mut Random) {
        self.freed.drain(..).for_each(|variable| self.is_free[variable] = false);
        (self.size, self.first_change) = (0, None);
        if self.decided.is_empty() {
            return;
        }
        match shape {
            Shape::Chain => self.chain(size, random),
            Shape::Rows => self.rows(size, random),
            Shape::Window => self.window(size, random),
            Shape::Scatter => self.scatter(size, random),
            Shape::Tied => self.tied(size, random),
        }
    }

    /// A change to force on the next solution.
    pub fn kick(&mut self, random: &mut Random) -> Option<Move> {
        let held: Vec<usize> =
            self.freed.iter().copied().filter(|&variable| self.is_held(variable)).collect();
        let drawn = held
            .get(random.below(held.len().max(1)))
            .map(|&at| (at, self.values[at] == self.network.ranges[at].0));
        self.first_change.or(drawn)
    }

    fn free(&mut self, variable: usize) -> bool {
        let is_new = !std::mem::replace(&mut self.is_free[variable], true);
        if is_new {
            self.freed.push(variable);
            self.size += usize::from(self.is_held(variable));
        }
        is_new
    }

    fn free_row(&mut self, row: usize) {
        let terms = &self.network.rows[row].terms;
        self.effort += 1 + terms.len() as u64 / 2;
        terms.iter().for_each(|term| _ = self.free(term.1));
    }

    fn free_switches(&mut self, follower: usize) {
        self.network.columns[follower].iter().for_each(|&(_, row)| self.free_row(row));
    }

    /// Frees the selections that could take the place of freed ones, and the decisions that those imply directly.
    pub fn free_alternatives(&mut self) {
        let network = self.network;
        let held = self.freed.iter().filter(|&&at| network.roles[at] == Role::Selection && self.is_held(at));
        let mut rows: Vec<usize> = held.flat_map(|&at| &network.columns[at]).map(|&(_, row)| row).collect();
        rows.sort_unstable();
        rows.dedup();
        for terms in rows.into_iter().map(|row| &network.rows[row].terms) {
            self.effort += 4 + terms.len() as u64 / 2;
            for &(_, variable) in terms {
                if terms.len() == 2 || !self.is_held(variable) {
                    self.free(variable);
                }
            }
        }
    }

    fn random_held(&mut self, random: &mut Random) -> usize {
        let mut draws = std::iter::repeat_with(|| self.decided[random.below(self.decided.len())]);
        let found = draws.by_ref().take(200).enumerate().find(|&(_, variable)| self.is_held(variable));
        let (count, variable) =
            found.or_else(|| draws.next().map(|variable| (200, variable))).unwrap_or_default();
        self.effort += 1 + count as u64;
        variable
    }

    /// A change that would lower the costs, the more likely the more it could; or else any change of a decision.
    fn first_move(&mut self, random: &mut Random) -> Move {
        let excess = |&at: &usize| {
            self.prices[at] * (self.values[at] - self.network.cheapest(at, self.prices[at])) as f64
        };
        if let Some(place) =
            random.chance(0.5).then(|| random.weighted(self.priced.iter().map(excess))).flatten()
        {
            self.effort += self.priced.len() as u64 / 2;
            return (self.priced[place], self.prices[self.priced[place]] < 0.0);
        }
        let variable = self.random_held(random);
        let ((lower, upper), value) = (self.network.ranges[variable], self.values[variable]);
        (variable, value == lower || value < upper && random.chance(0.5))
    }

    fn chain(&mut self, size: usize, random: &mut Random) {
        let (mut moves, greed, depth) = (Vec::<Move>::new(), 1 << random.below(4), random.unit());
        let widens = random.chance(0.5);
        let mut failures = usize::MAX;
        for _ in 0..20 * size {
            if self.size >= size {
                break;
            } else if failures > 10 + moves.len() {
                moves.clear();
                let first = self.first_move(random);
                self.follow(first, &mut moves, greed, random);
                failures = if moves.is_empty() { usize::MAX } else { 0 };
                continue;
            }
            let from = moves[if random.chance(depth) { moves.len() - 1 } else { random.below(moves.len()) }];
            let row = self.draw_broken(from, random);
            let next = row.and_then(|row| self.draw_repair(row, greed, random));
            failures = if next.is_some() { 0 } else { failures + 1 };
            let Some(next) = next else { continue };
            self.follow(next, &mut moves, greed, random);
            if widens
                && self.network.roles[from.0] == Role::Follower
                && self.network.roles[next.0] != Role::Follower
            {
                self.network.columns[from.0].iter().for_each(|&(_, row)| self.free_decisions(row));
            }
        }
    }

    fn free_decisions(&mut self, row: usize) {
        let network = self.network;
        self.effort += 1 + network.rows[row].terms.len() as u64 / 2;
        let decisions = network.rows[row].terms.iter().filter(|term| network.roles[term.1] != Role::Follower);
        decisions.for_each(|term| _ = self.free(term.1));
    }

    /// Frees a variable. A selection that is to become 1 also gets room in each row that it would break.
    fn follow(&mut self, change: Move, moves: &mut Vec<Move>, greed: usize, random: &mut Random) {
        let (network, variable) = (self.network, change.0);
        if !self.free(variable) {
            return;
        }
        moves.push(change);
        if network.is_binary(variable) {
            self.first_change.get_or_insert(change);
        }
        if network.roles[variable] == Role::Selection && change.1 {
            for &(weight, row) in &network.columns[variable] {
                let repair =
                    self.breaks(change, weight, row).then(|| self.draw_repair(row, greed, random)).flatten();
                moves.extend(repair.filter(|repair| self.free(repair.0)));
            }
        }
    }

    /// Whether one step of a variable with this weight would break the row.
    fn breaks(&self, (_, rises): Move, weight: i64, row: usize) -> bool {
        (weight > 0) == rises && weight.abs() > self.slacks[row]
    }

    fn draw_broken(&mut self, change: Move, random: &mut Random) -> Option<usize> {
        let column = &self.network.columns[change.0];
        self.effort += 2 + column.len() as u64 / 2;
        let broken = || column.iter().filter(|&&(weight, row)| self.breaks(change, weight, row));
        broken().nth(random.below(broken().count().max(1))).map(|&(_, row)| row)
    }

    /// The cheapest of `greed` changes that would give the row more slack, and that are not free yet.
    fn draw_repair(&mut self, row: usize, greed: usize, random: &mut Random) -> Option<Move> {
        let terms = &self.network.rows[row].terms;
        self.effort += 4 + terms.len() as u64 / 2;
        let can_move = |&&(weight, at): &&(i64, usize)| {
            let (lower, upper) = self.network.ranges[at];
            !self.is_free[at] && self.values[at] != if weight > 0 { lower } else { upper }
        };
        let repairs: Vec<Move> =
            terms.iter().filter(can_move).map(|&(weight, at)| (at, weight < 0)).collect();
        let price = |&(at, rises): &Move| if rises { self.prices[at] } else { -self.prices[at] };
        let drawn = (0..greed).filter_map(|_| repairs.get(random.below(repairs.len().max(1))).copied());
        drawn.min_by(|a, b| price(a).total_cmp(&price(b)))
    }

    fn rows(&mut self, size: usize, random: &mut Random) {
        let (network, mut variable) = (self.network, self.first_move(random).0);
        for _ in 0..4 * size {
            let column = &network.columns[variable];
            let length = |&(_, row): &(i64, usize)| network.rows[row].terms.len() as f64;
            self.effort += column.len() as u64;
            let Some(place) = random.weighted(column.iter().map(length)).filter(|_| self.size < size) else {
                break;
            };
            self.free_row(column[place].1);
            let terms = &network.rows[column[place].1].terms;
            variable = terms[random.below(terms.len())].1;
        }
    }

    fn window(&mut self, size: usize, random: &mut Random) {
        let mut followers = self.network.timed.clone();
        random.shuffle(&mut followers);
        let centre = self.values[followers[0]];
        followers.order_by_key(|&follower| self.values[follower].abs_diff(centre));
        self.effort += 5 * followers.len() as u64;
        for follower in followers {
            if self.size < size {
                self.free_switches(follower);
            }
        }
    }

    fn scatter(&mut self, size: usize, random: &mut Random) {
        let timed = &self.network.timed;
        for _ in 0..size {
            if self.size >= size {
                break;
            } else if timed.is_empty() {
                let variable = self.random_held(random);
                self.free(variable);
            } else {
                self.free_switches(timed[random.below(timed.len())]);
            }
        }
    }

    fn tied(&mut self, size: usize, random: &mut Random) {
        let (network, mut open) = (self.network, std::collections::VecDeque::new());
        let mut is_taken = vec![false; self.values.len()];
        for _ in 0..3 * network.timed.len() {
            let follower =
                open.pop_front().unwrap_or_else(|| network.timed[random.below(network.timed.len())]);
            if self.size >= size {
                break;
            } else if !std::mem::replace(&mut is_taken[follower], true) {
                self.free_switches(follower);
                open.extend(network.tied_to(follower).filter(|&other| !is_taken[other]));
            }
        }
    }
}
