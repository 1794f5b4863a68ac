//! Takes the slack out of a solution, whichever engine has found it.
//!
//! Afterwards no variable can move by itself so that one cost falls and none rises, and the followers cannot be shifted
//! together towards their cheap ends.

use std::collections::VecDeque;

use super::network::{Network, Role, Row, solution_of};
use crate::model::{Formula, Kind, Solution};
use crate::search::Context;

/// Where rows have coefficients other than 1, values can creep. The work therefore ends after so many passes over the rows.
const MOST_PASSES: usize = 200;

pub struct Tightener {
    rows: Vec<Row>,
    columns: Vec<Vec<(i64, usize)>>,
    /// The variables that lower some cost and raise none on their way to a value, with that value.
    gaining: Vec<(usize, i64)>,
    /// The followers that are shifted together, each with the end of its range that it is drawn to.
    shifted: Vec<(usize, i64)>,
    /// By row: the one shifted follower that keeps it whole by staying away from its end, with its coefficient.
    supports: Vec<Option<(i64, usize)>>,
    terms: usize,
}

impl Tightener {
    pub fn new(network: &Network) -> Self {
        let count = network.ranges.len();
        // By variable: whether some cost falls when it falls, and when it rises.
        let mut gains = vec![[false; 2]; count];
        for &(at, weight) in network.model.objectives.iter().flat_map(|objective| &objective.terms) {
            gains[at as usize][usize::from(weight < 0)] |= weight != 0;
        }
        let end = |at: usize| (at, if gains[at][1] { network.ranges[at].1 } else { network.ranges[at].0 });
        let is_free = |at: usize| network.ranges[at].0 < network.ranges[at].1;
        let mut is_shifted: Vec<bool> =
            (0..count).map(|at| network.roles[at] == Role::Follower && gains[at] != [true; 2]).collect();
        // Where two followers can make up for each other, as a start and its earliness can, only one is shifted.
        let supports = |row: &Row, is_shifted: &[bool]| -> Vec<(i64, usize)> {
            row.terms
                .iter()
                .copied()
                .filter(|&(weight, at)| is_shifted[at] && (weight > 0) == gains[at][1])
                .collect()
        };
        for row in &network.rows {
            let rivals = supports(row, &is_shifted);
            let kept = rivals.iter().min_by_key(|&&(_, at)| gains[at] != [false; 2]);
            rivals.iter().for_each(|rival| is_shifted[rival.1] = Some(rival) == kept);
        }
        Self {
            rows: network.rows.clone(),
            columns: network.columns.clone(),
            gaining: (0..count).filter(|&at| gains[at][0] != gains[at][1] && is_free(at)).map(end).collect(),
            shifted: (0..count).filter(|&at| is_shifted[at] && is_free(at)).map(end).collect(),
            supports: network.rows.iter().map(|row| supports(row, &is_shifted).pop()).collect(),
            terms: network.rows.iter().map(|row| 1 + row.terms.len()).sum(),
        }
    }

    /// Has it tighten every solution that is offered from now on.
    pub fn install(self, cx: &Context) {
        cx.tighten_offers(move |cx, solution| self.tighten(cx, cx.instance.linear_formula()?, solution));
    }

    /// A solution that is as good as this feasible one, or better. `None` if it has no slack.
    fn tighten(&self, cx: &Context, formula: &Formula, solution: &Solution) -> Option<Solution> {
        let (Solution::Assignment(assignment), Some(model)) = (solution, &formula.model) else { return None };
        let given = model.with_functions(&model.values(assignment))?.into_owned();
        let slacks = self.rows.iter().map(|row| row.slack(&given)).collect();
        let mut state = State { tightener: self, values: given.clone(), slacks, effort: self.terms };
        state.shift();
        while state.move_singly() && state.has_time() {
            state.shift();
        }
        cx.charge((state.effort + formula.variables()) as u64 / 4);
        let mut changes = model.variables.iter().zip(given.iter().zip(&state.values));
        let differs = changes.any(|(variable, (old, new))| variable.kind != Kind::Defined && old != new);
        differs.then(|| solution_of(formula, model, &state.values))
    }
}

struct State<'a> {
    tightener: &'a Tightener,
    values: Vec<i64>,
    /// By row: how far it is from being broken.
    slacks: Vec<i64>,
    effort: usize,
}

impl State<'_> {
    fn has_time(&self) -> bool {
        self.effort <= MOST_PASSES * self.tightener.terms
    }

    fn set(&mut self, variable: usize, value: i64) {
        let change = value - std::mem::replace(&mut self.values[variable], value);
        let column = if change == 0 { &[][..] } else { &self.tightener.columns[variable] };
        column.iter().for_each(|&(weight, row)| self.slacks[row] -= weight * change);
        self.effort += 1 + column.len();
    }

    /// Moves each gaining variable as far as its rows let it. False if none can move.
    fn move_singly(&mut self) -> bool {
        let mut has_moved = false;
        for &(variable, end) in &self.tightener.gaining {
            let way = end - self.values[variable];
            let mut room = way.abs();
            for &(weight, row) in &self.tightener.columns[variable] {
                if room == 0 {
                    break;
                } else if (weight > 0) == (way > 0) {
                    room = room.min(self.slacks[row] / weight.abs());
                }
                self.effort += 1;
            }
            self.set(variable, self.values[variable] + way.signum() * room);
            has_moved |= room > 0;
        }
        has_moved
    }

    /// Puts the shifted followers at their ends, and moves them back only as far as the rows demand. None ends up further
    /// from its end than it was, since the old values meet all rows.
    fn shift(&mut self) {
        let Tightener { shifted, supports, columns, .. } = self.tightener;
        let old: Vec<i64> = shifted.iter().map(|&(variable, _)| self.values[variable]).collect();
        shifted.iter().for_each(|&(variable, end)| self.set(variable, end));
        let mut is_queued: Vec<bool> = self.slacks.iter().map(|&slack| slack < 0).collect();
        let mut broken: VecDeque<usize> = (0..is_queued.len()).filter(|&row| is_queued[row]).collect();
        self.effort += is_queued.len() / 2;
        while let Some(row) = broken.pop_front() {
            is_queued[row] = false;
            if self.slacks[row] >= 0 {
                continue;
            }
            let Some((weight, variable)) = supports[row].filter(|_| self.has_time()) else {
                return shifted.iter().zip(old).for_each(|(&(variable, _), value)| self.set(variable, value));
            };
            let steps = num_integer::div_ceil(-self.slacks[row], weight.abs());
            self.set(variable, self.values[variable] - weight.signum() * steps);
            for &(_, row) in &columns[variable] {
                if self.slacks[row] < 0 && !std::mem::replace(&mut is_queued[row], true) {
                    broken.push_back(row);
                }
            }
        }
    }
}
