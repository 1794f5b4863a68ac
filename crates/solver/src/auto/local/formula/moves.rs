//! The plain moves: flip, change of a group's choice, swap within a constraint, exchange between groups.

use super::choices::FREE;
use super::state::State;
use crate::heuristics::direction::Direction;
use crate::model::{Lit, Var};
use crate::random::Random;

/// How many of the latest changes are remembered as likely places for the next.
const RECENT: usize = 256;
/// The most terms of one constraint that a move looks at.
pub const SCAN: usize = 200;

/// A state, with what its moves are drawn from and judged by.
pub struct Mover<'a> {
    pub state: State<'a>,
    pub random: Random,
    pub direction: Direction,
    /// What a unit of weighted violation adds to the score.
    pub penalty_factor: f64,
    /// As of the last call of [`Mover::score`].
    pub costs: Vec<f64>,
    recent: Vec<Var>,
    /// Variables marked with the present `stamp` are left alone for the rest of a chain.
    pub stamps: Vec<u64>,
    pub stamp: u64,
    /// Scratch space for a chain.
    pub candidates: Vec<Lit>,
}

impl<'a> Mover<'a> {
    pub fn new(state: State<'a>, mut random: Random) -> Self {
        let network = state.network;
        Self {
            recent: (0..RECENT).map(|_| network.decisions[random.below(network.decisions.len())]).collect(),
            direction: Direction::sum(vec![0.0; network.objectives]),
            penalty_factor: 1.0,
            costs: vec![0.0; network.objectives],
            stamps: vec![0; network.formula.variables()],
            stamp: 0,
            candidates: Vec::new(),
            state,
            random,
        }
    }

    #[inline]
    pub fn score(&mut self) -> f64 {
        self.state.sums.write_costs(self.state.trail.len(), &mut self.costs);
        self.direction.score(&self.costs)
    }

    /// The score, with the price of the violations added since the last commit.
    #[inline]
    pub fn value(&mut self) -> f64 {
        self.score() + self.penalty_factor * self.state.rows.penalty
    }

    /// Notes the variables of the move in hand as worth trying again.
    pub fn remember(&mut self) {
        for lit in
            self.state.trail.iter().take(8).filter(|lit| self.state.network.is_decision[lit.var().index()])
        {
            self.recent[self.random.below(RECENT)] = lit.var();
        }
    }

    /// Makes a plain move or a chain, which is left uncommitted. False if the draw gave none.
    #[inline]
    pub fn make_move(&mut self, chain: bool) -> bool {
        let is_made = self.plain_move();
        if is_made && chain {
            self.chain();
        }
        is_made
    }

    /// Makes a random plain move, which is left uncommitted. False if the draw gave none.
    #[inline]
    pub fn plain_move(&mut self) -> bool {
        let dice = self.random.bits();
        self.state.effort += 30;
        let Some(lit) = self.first_change(dice) else { return false };
        let (choices, kind) = (&self.state.network.choices, dice >> 8 & 7);
        if choices.slot(lit.var()).group == FREE {
            self.state.choose(lit);
            if kind < 6 && self.swap(lit) && kind == 0 {
                self.swap(lit);
            }
        } else if kind < 2 && !choices.is_permutation
            || choices.columns == 1
            || !self.exchange(lit, kind == 7)
        {
            self.state.choose(lit);
        }
        true
    }

    /// A literal for [`State::choose`]: one that helps a violated row, was changed lately, or is random.
    #[inline]
    fn first_change(&mut self, dice: u64) -> Option<Lit> {
        let (network, violated) = (self.state.network, &self.state.rows.violated.members);
        let var = match dice & 7 {
            0 | 1 if !violated.is_empty() => {
                let row = violated[self.random.below(violated.len())];
                self.repairs(row).next()?.var()
            }
            2..5 => self.recent[(dice >> 32) as usize % RECENT],
            _ => network.decisions[self.random.below(network.decisions.len())],
        };
        let slot = network.choices.slot(var);
        if slot.group == FREE {
            return Some(var.lit(!self.state.values.value(var)));
        }
        let lits = network.choices.groups[slot.group as usize];
        let lit =
            if self.state.values.holds(slot.lit) { lits[self.random.below(lits.len())] } else { slot.lit };
        (!self.state.values.holds(lit)).then_some(lit)
    }

    /// False literals of decision variables that would lessen a row's violation, from a random place on.
    pub fn repairs(&mut self, row: u32) -> impl Iterator<Item = Lit> + use<'a, '_> {
        let (state, formula) = (&self.state, self.state.network.formula);
        let (lits, is_short) = (formula.constraint(row as usize).lits, state.rows.row(row).level < 0);
        let (start, dice) = (self.random.below(lits.len()), self.random.bits() as u32 as usize);
        let wanted =
            lits[start..].iter().chain(&lits[..start]).map(move |&lit| if is_short { lit } else { !lit });
        wanted.take(16 * SCAN).filter(|&lit| !state.values.holds(lit)).filter_map(move |lit| {
            if state.network.is_decision[lit.var().index()] {
                return Some(lit);
            }
            let factors = &formula.product(lit.var())?.factors;
            if lit.is_positive() {
                factors.iter().copied().find(|&factor| !state.values.holds(factor))
            } else {
                factors.get(dice % factors.len().max(1)).map(|&factor| !factor)
            }
        })
    }

    /// Follows a flip with one that pulls the other way in one of its rows, or with any flip if it has none.
    fn swap(&mut self, lit: Lit) -> bool {
        let network = self.state.network;
        let shares = network.rows.of(lit.var().index());
        let row = shares.get(self.random.below(shares.len()));
        let lits = row.map_or(&[][..], |share| network.formula.constraint(share.sum as usize).lits);
        let has_risen = row.is_some_and(|share| (share.weight > 0) == lit.is_positive());
        // In a row that holds most variables, the recent ones are likely members and better partners.
        let is_global = 2 * lits.len() > network.decisions.len() && self.random.chance(0.7);
        for _ in 0..12 {
            self.state.effort += 5;
            let var = match lits.get(self.random.below(lits.len())) {
                Some(member) if !is_global => member.var(),
                _ => self.recent[self.random.below(RECENT)],
            };
            let partner = var.lit(!self.state.values.value(var));
            let slot = network.choices.slot(var);
            let is_movable = network.is_decision[var.index()] && (slot.group == FREE || slot.lit == partner);
            let pulls_back = row.is_none_or(|row| {
                let own = network.rows.of(var.index()).iter().take(SCAN).find(|share| share.sum == row.sum);
                own.is_some_and(|share| ((share.weight > 0) == partner.is_positive()) != has_risen)
            });
            if var != lit.var() && is_movable && pulls_back {
                self.state.choose(partner);
                return true;
            }
        }
        false
    }

    /// Chooses `lit`, and gives its group's former value to a group that had the new one. To `rotate`,
    /// a third group comes between. False, with nothing changed, if there is no such move.
    #[inline]
    fn exchange(&mut self, lit: Lit, rotate: bool) -> bool {
        let (choices, state) = (&self.state.network.choices, &mut self.state);
        let column_of =
            |state: &State, group: u32| choices.slot(state.chosen_options[group as usize].var()).column;
        let slot = choices.slot(lit.var());
        let groups_by_column = &state.groups_by_column[slot.column as usize];
        let Some(&other) = groups_by_column.get(self.random.below(groups_by_column.len())) else {
            return false;
        };
        let (vacated, third) =
            (column_of(state, slot.group), self.random.below(state.chosen_options.len()) as u32);
        if vacated == slot.column {
            return false;
        }
        let between = column_of(state, third);
        if rotate
            && between != vacated
            && between != slot.column
            && let (Some(second), Some(last)) = (choices.find(other, between), choices.find(third, vacated))
        {
            [lit, second, last].into_iter().for_each(|lit| state.choose(lit));
            return true;
        }
        let Some(second) = choices.find(other, vacated) else { return false };
        state.choose(lit);
        state.choose(second);
        true
    }
}
