//! Large neighbourhood search on an integer model. Each step keeps most decisions of a solution, and has the oracle make
//! the others again. The followers are never kept, so they take the best values that the decisions leave them.

use paretoscope_oracle::bounds::{Bound, Integer, Verdict};

use super::goal::Goal;
use super::jump;
use super::neighbourhood::{Neighbourhood, Shape};
use super::network::{Network, Role, Row};
use super::relaxation::Relaxation;
use crate::auto::ablation::uses;
use crate::auto::local::Pool;
use crate::heuristics::bandit::Bandit;
use crate::heuristics::cooling::{Thresholds, geometric};
use crate::random::Random;
use crate::search::{Context, SLICE, Stream};
use crate::sorting::Sorting;

/// A step ends after this many conflicts without a better solution, and a leap after this many.
const STEP_CONFLICTS: u64 = 30;
const LEAP_CONFLICTS: u64 = 300;
/// Jumps get this many ticks, and more as the run grows.
const JUMP_TICKS: u64 = 300_000;
/// A step ends after this many better solutions.
const MOST_DESCENTS: usize = 30;
/// The share of the episodes that begin with a leap.
const LEAPING: f64 = 0.4;
/// The range of an episode's first temperature, as a share of the front's extent.
const TEMPERATURES: [f64; 2] = [0.001, 0.03];
/// What a step gains for its tactic by a better score, by a new point, and by any change.
const GAINS: [f64; 3] = [1.0, 2.0, 0.1];

/// How the oracle goes about a neighbourhood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Aim {
    /// For a better solution, near the present one.
    Improve,
    /// For one that is as good, from the cheapest decisions.
    Rebuild,
    /// For one with a forced change, which may be a little worse.
    Kick,
    /// For a better solution, in which the simplex method has chosen all amounts anew.
    Relax,
}

const AIMS: [Aim; 4] = [Aim::Improve, Aim::Rebuild, Aim::Kick, Aim::Relax];

/// A kind of step, with the size at which the oracle can just about finish it.
#[derive(Clone, Copy, Debug)]
struct Tactic {
    shape: Shape,
    aim: Aim,
    /// All selections that are 0 are free, and not only the alternatives to the freed ones.
    is_wide: bool,
    size: f64,
}

struct Improver<'a> {
    cx: &'a Context,
    network: &'a Network<'a>,
    pool: Pool<'a>,
    random: Random,
    here: Neighbourhood<'a>,
    /// The score of the solution in `here`.
    score: i64,
    tactics: Vec<Tactic>,
    bandit: Bandit,
    thresholds: Thresholds,
    relaxation: Option<Relaxation<'a>>,
}

/// Runs for ever, unless the model has no solution or its numbers are too large.
pub async fn run(cx: &Context, network: &Network<'_>) {
    let here = Neighbourhood::new(network);
    let widths: &[bool] = if network.roles.contains(&Role::Selection) { &[false, true] } else { &[false] };
    let relaxation = Relaxation::new(network).filter(|_| uses(cx, "Simplex for amounts"));
    let kinds = Shape::ALL
        .into_iter()
        .filter(|shape| shape.suits(network))
        .flat_map(|shape| AIMS.map(|aim| (shape, aim)))
        .filter(|&(_, aim)| aim != Aim::Relax || relaxation.is_some());
    let tactics: Vec<Tactic> = kinds
        .flat_map(|(shape, aim)| {
            widths.iter().map(move |&is_wide| Tactic { shape, aim, is_wide, size: 10.0 })
        })
        .collect();
    let mut improver = Improver {
        cx,
        network,
        pool: Pool::for_formula(cx, network.formula, network.roles.len()),
        random: cx.random(Stream::IntegerNeighbourhoods),
        here,
        score: i64::MAX,
        bandit: Bandit::new(tactics.len(), 2000.0),
        tactics,
        thresholds: Thresholds::new(),
        relaxation,
    };
    cx.announce("deciding parts of solutions again");
    while improver.episode().await.is_some() {}
}

impl Improver<'_> {
    /// Anneals in one direction, from the best solution that is known for it.
    async fn episode(&mut self) -> Option<()> {
        let network = self.network;
        self.pool.work(network.formula.terms() as u64).await;
        let direction = self.pool.next_direction(&mut self.random);
        let goal = &mut Goal::new(network, &direction)?;
        let prices = network.prices(&goal.weights());
        prices
            .iter()
            .enumerate()
            .for_each(|(at, &price)| goal.oracle.prefer(at, network.cheapest(at, price)));
        self.here.set_prices(prices);
        self.relaxation.iter_mut().for_each(|relaxation| relaxation.aim(goal, &self.here.prices));
        match self.pool.best(&direction) {
            Some(best) => _ = self.adopt(goal, &network.values_of(&best)),
            None => return self.construct(goal).await,
        }
        if self.random.chance(LEAPING) && uses(self.cx, "Leaps in one objective") {
            self.leap(goal).await;
        }
        // Episodes lengthen with the run: first a rough sketch of the whole front, then depth.
        let start = self.pool.spent();
        let shortest = 200 * (network.roles.len() + network.rows.len()) as u64;
        let longest = shortest.max(start / 15).min(100_000_000);
        let length = longest as f64 * geometric(0.3, 1.0, self.random.unit());
        let heat = goal.unit * geometric(TEMPERATURES[0], TEMPERATURES[1], self.random.unit());
        while let share @ ..1.0 = (self.pool.spent() - start) as f64 / length {
            self.step(goal, heat * geometric(1.0, 0.1, share)).await;
        }
        Some(())
    }

    /// Looks for a first solution, with more patience each time.
    async fn construct(&mut self, goal: &mut Goal) -> Option<()> {
        let prices = self.here.prices.iter().enumerate();
        let cheapest = prices.map(|(at, &price)| self.network.cheapest(at, price)).collect();
        if uses(self.cx, "Jumps")
            && self.jump(cheapest, Row::default(), self.pool.spent() / 2).await.is_some()
        {
            return Some(());
        }
        goal.oracle.open_scope([]);
        let aim = if self.random.chance(0.5) { Aim::Rebuild } else { Aim::Improve };
        self.order(goal, aim);
        let (verdict, found) = self.descend(goal, 200 + self.pool.spent() / 2_000).await;
        (verdict == Verdict::Paused || found.is_some()).then_some(())
    }

    /// Demands less of one objective for the whole episode, at any cost in the others, if a solution near the present one
    /// can be found. Small steps cannot lower a cost that is the greatest of many.
    async fn leap(&mut self, goal: &mut Goal) {
        let axis = self.random.below(self.network.sums.len());
        let (sum, now) = (self.network.sums[axis], self.network.sums_of(&self.here.values)[axis]);
        goal.oracle.close_scope();
        let room = (now - goal.oracle.lower(sum)) as f64;
        let most = now - 1 - (room * geometric(0.003, 0.5, self.random.unit())) as i64;
        let limit = sum.at_most(most);
        let found = if room > 0.0 && self.random.chance(0.5) && uses(self.cx, "Jumps") {
            let row = Row { terms: self.network.objective(axis), most };
            self.jump(self.here.values.clone(), row, self.pool.spent() / 30).await
        } else {
            goal.oracle.open_scope([limit]);
            self.order(goal, Aim::Improve);
            (self.solve(goal, LEAP_CONFLICTS).await == Verdict::Solved).then(|| self.take_solution(goal))
        };
        if let Some(values) = found {
            self.adopt(goal, &values);
            goal.oracle.close_scope();
            goal.oracle.add_clause(&[limit]);
        }
    }

    fn adopt(&mut self, goal: &Goal, values: &[i64]) -> bool {
        self.score = goal.score(&self.network.sums_of(values));
        self.here.move_to(values)
    }

    async fn step(&mut self, goal: &mut Goal, temperature: f64) {
        let (arm, spent, kept) = (self.bandit.pick(&mut self.random), self.pool.spent(), self.pool.kept());
        let Tactic { shape, aim, is_wide, size } = self.tactics[arm];
        self.here.choose(shape, size as usize, &mut self.random);
        self.here.free_alternatives();
        let here = &self.here;
        let held = here.decided.iter().filter(|&&at| !here.is_free[at] && (!is_wide || here.is_held(at)));
        let held = held.filter(|&&at| aim != Aim::Relax || !self.network.is_amount(at));
        goal.oracle.open_scope(held.flat_map(|&at| fixing(at, here.values[at])));
        let allowance = match aim {
            Aim::Improve | Aim::Relax => -1,
            Aim::Rebuild => 0,
            Aim::Kick => self.thresholds.draw(&mut self.random, temperature).min(1e17) as i64,
        };
        goal.oracle.add_clause(&[goal.score.at_most(self.score + allowance)]);
        if aim == Aim::Kick {
            let change = self.here.kick(&mut self.random);
            let other = |(at, rises): (usize, bool)| match (Integer::new(at), self.here.values[at]) {
                (of, value) if rises => of.at_least(value + 1),
                (of, value) => of.at_most(value - 1),
            };
            change.inspect(|&change| goal.oracle.add_clause(&[other(change)]));
        }
        let (before, mut outcome) = (self.score, (self.solve(goal, 0).await, None));
        if outcome.0 != Verdict::Refuted && aim == Aim::Relax {
            outcome = self.follow_relaxation(goal).await;
        } else if outcome.0 != Verdict::Refuted {
            self.order(goal, aim);
            outcome = self.descend(goal, STEP_CONFLICTS).await;
        }
        let has_moved = outcome.1.is_some_and(|values| self.adopt(goal, &values));
        let factor = if outcome.0 == Verdict::Refuted { 1.03 } else { 0.95 };
        self.tactics[arm].size = (size * factor).clamp(2.0, self.here.decided.len() as f64 + 2.0);
        let earned = [self.score < before, self.pool.kept() > kept, has_moved].into_iter().zip(GAINS);
        let gain = earned.filter_map(|(is_earned, gain)| is_earned.then_some(gain)).sum();
        self.bandit.reward(arm, self.pool.spent() - spent, gain);
    }

    /// Has the oracle make whole numbers of the best values that the relaxation finds in the open scope. The verdict is
    /// that of the relaxation.
    async fn follow_relaxation(&mut self, goal: &mut Goal) -> (Verdict, Option<Vec<i64>>) {
        let Some(relaxation) = &mut self.relaxation else { return (Verdict::Paused, None) };
        let (verdict, best) = relaxation.search(&mut self.pool, goal, self.score).await;
        let Some(targets) = best else { return (verdict, None) };
        let (amounts, others): (Vec<usize>, Vec<usize>) =
            self.here.decided.iter().partition(|&&at| self.network.is_amount(at));
        self.here.decided.iter().for_each(|&at| goal.oracle.prefer(at, targets[at]));
        goal.oracle.branch_on(others.into_iter().chain(amounts));
        let is_solved = self.solve(goal, STEP_CONFLICTS).await == Verdict::Solved;
        (verdict, is_solved.then(|| self.take_solution(goal)))
    }

    /// A solution within `limit`, if jumps from `start` find one in time.
    async fn jump(&mut self, start: Vec<i64>, limit: Row, ticks: u64) -> Option<Vec<i64>> {
        let network = self.network;
        let found =
            jump::seek(network, &mut self.pool, &mut self.random, start, limit, JUMP_TICKS + ticks).await?;
        // A greatest value may have been left above its arguments.
        let values = network.with_functions(found[..network.model.variables.len()].to_vec());
        self.keep(&values);
        Some(values)
    }

    /// Tells the oracle in which order to make the open decisions, and which values to try.
    fn order(&mut self, goal: &mut Goal, aim: Aim) {
        let (here, oracle, random) = (&self.here, &mut goal.oracle, &mut self.random);
        let is_open = |&&at: &&usize| oracle.lower(Integer::new(at)) < oracle.upper(Integer::new(at));
        let mut open: Vec<usize> = here.decided.iter().filter(is_open).copied().collect();
        random.shuffle(&mut open);
        let mut keyed = Vec::with_capacity(open.len());
        for at in open {
            let (price, (lower, upper)) = (here.prices[at], self.network.ranges[at]);
            let (key, target) = match (aim, self.network.roles[at]) {
                (Aim::Rebuild, Role::Selection) => (price * (1.0 + random.unit()), 1),
                (Aim::Rebuild, _) if price != 0.0 => {
                    (-price.abs() * random.unit(), self.network.cheapest(at, price))
                }
                (Aim::Rebuild, _) if random.chance(0.1) => (-1.0, lower + upper - here.values[at]),
                _ => (f64::from(u8::from(!here.is_held(at))), here.values[at]),
            };
            oracle.prefer(at, target);
            keyed.push((key, at));
        }
        keyed.order_by(|a, b| a.0.total_cmp(&b.0));
        self.here.effort += here.decided.len() as u64 / 4 + 4 * keyed.len() as u64;
        oracle.branch_on(keyed.into_iter().map(|(_, at)| at));
    }

    /// Finds ever better solutions in the open scope, and gives the last. It stops after so many conflicts without one.
    async fn descend(&mut self, goal: &mut Goal, conflicts: u64) -> (Verdict, Option<Vec<i64>>) {
        let mut best = None;
        for _ in 0..MOST_DESCENTS {
            match self.solve(goal, conflicts).await {
                Verdict::Solved => {}
                verdict => return (verdict, best),
            }
            best = Some(self.take_solution(goal));
        }
        (Verdict::Paused, best)
    }

    /// Offers the oracle's solution to the pool, and has the oracle go on for a better one.
    fn take_solution(&mut self, goal: &mut Goal) -> Vec<i64> {
        let values = self.network.values_in(&goal.oracle);
        let sums = self.network.sums_of(&values);
        goal.oracle.add_clause(&[goal.score.at_most(goal.score(&sums) - 1)]);
        self.here.decided.iter().for_each(|&at| goal.oracle.prefer(at, values[at]));
        self.keep(&values);
        values
    }

    fn keep(&mut self, values: &[i64]) {
        let objectives = self.network.model.objectives.iter().zip(self.network.sums_of(values));
        let costs: Vec<f64> =
            objectives.map(|(it, sum)| (sum as f64 + it.constant as f64) / it.scale as f64).collect();
        if self.pool.admits(&costs) {
            self.pool.add(&costs, self.network.solution(values));
        }
        self.here.effort += values.len() as u64 / 2;
    }

    async fn solve(&mut self, goal: &mut Goal, conflicts: u64) -> Verdict {
        let last = goal.oracle.conflicts() + conflicts;
        loop {
            let verdict = goal.oracle.solve(last.saturating_sub(goal.oracle.conflicts()), SLICE / 2);
            self.pool.work(10 + goal.take_ticks() + std::mem::take(&mut self.here.effort)).await;
            if verdict != Verdict::Paused || goal.oracle.conflicts() >= last {
                return verdict;
            }
        }
    }
}

fn fixing(variable: usize, value: i64) -> [Bound; 2] {
    [Integer::new(variable).at_least(value), Integer::new(variable).at_most(value)]
}
