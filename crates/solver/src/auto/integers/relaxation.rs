//! The linear relaxation of a network, for the amounts that remain once the 0-1 decisions are made.
//!
//! It only suggests values. The oracle makes a solution of them.

use paretoscope_oracle::bounds::{Integer, Verdict};
use paretoscope_simplex::{Entry, Lp, Status};

use super::goal::Goal;
use super::network::Network;
use crate::auto::local::Pool;

/// Beyond this, one program takes too long.
const MOST_ROWS: usize = 20_000;
/// A search ends after this many programs, and a program after this many pivots for each row.
const MOST_NODES: usize = 40;
const PIVOTS_PER_ROW: usize = 5;
/// A 0-1 variable is whole if it is this close. A large M makes much of a little.
const WHOLE: f64 = 1e-7;

/// Its columns are the network's variables, and then each objective's excess over the goal's kink. Those objectives are
/// its first rows.
pub struct Relaxation<'a> {
    network: &'a Network<'a>,
    lp: Lp,
    /// What each objective's row is divided by.
    scales: Vec<f64>,
    /// The score that a cost of 1 stands for.
    unit: f64,
}

impl<'a> Relaxation<'a> {
    /// `None` if there is no amount, or the network is too large.
    pub fn new(network: &'a Network<'a>) -> Option<Self> {
        let (count, objectives) = (network.ranges.len(), &network.model.objectives);
        (network.rows.len() <= MOST_ROWS && (0..count).any(|at| network.is_amount(at))).then_some(())?;
        let mut lp = Lp::new(count + objectives.len(), objectives.len());
        // The simplex takes `−Σ terms ≥ −most`.
        let mut add = |terms: &[(i64, usize)], most: i64, excess: Option<usize>| {
            let scale = terms.iter().map(|term| term.0.abs()).fold(1, i64::max) as f64;
            let [least, greatest] = network.extent(terms)?;
            let entries = terms.iter().map(|&(weight, at)| Entry::new(at, -weight as f64 / scale));
            let entries = entries.chain(excess.map(|column| Entry::new(column, 1.0))).collect();
            let range = 1.0 + 2.0 * (greatest - least) as f64 / scale;
            lp.add_row(entries, -most as f64 / scale, range);
            excess.inspect(|&column| lp.upper[column] = range);
            Some(scale)
        };
        let mut scales = Vec::new();
        for axis in 0..objectives.len() {
            scales.push(add(&network.objective(axis), 0, Some(count + axis))?);
        }
        for row in &network.rows {
            add(&row.terms, row.most, None)?;
        }
        Some(Self { network, lp, scales, unit: 1.0 })
    }

    /// `prices` are those of the goal's weights.
    pub fn aim(&mut self, goal: &Goal, prices: &[f64]) {
        let extras = goal.parts.iter().zip(&self.scales).map(|(&[.., extra], scale)| extra as f64 * scale);
        let costs: Vec<f64> = prices.iter().copied().chain(extras).collect();
        self.unit = costs.iter().fold(1.0, |most, cost| cost.abs().max(most));
        self.lp.cost.iter_mut().zip(costs).for_each(|(own, cost)| *own = cost / self.unit);
        for (axis, &[_, kink, _]) in goal.parts.iter().enumerate() {
            self.lp.right[axis] = -kink as f64 / self.scales[axis];
        }
    }

    /// Branches on the 0-1 variables that the goal's oracle leaves open. Gives the best values below the score `to_beat`,
    /// rounded, and [`Verdict::Refuted`] if it has seen all branches.
    pub async fn search(
        &mut self,
        pool: &mut Pool<'_>,
        goal: &Goal,
        to_beat: i64,
    ) -> (Verdict, Option<Vec<i64>>) {
        let count = self.network.ranges.len();
        for at in 0..count {
            self.lp.lower[at] = goal.oracle.lower(Integer::new(at)) as f64;
            self.lp.upper[at] = goal.oracle.upper(Integer::new(at)) as f64;
        }
        let is_open = |&at: &usize| self.network.is_binary(at) && self.lp.lower[at] < self.lp.upper[at];
        let open: Vec<usize> = (0..count).filter(is_open).collect();
        // The variables that are branched on, each with whether its other value is still to come.
        let (mut path, mut best, mut to_beat) = (Vec::new(), None, to_beat as f64 - 0.5);
        for _ in 0..MOST_NODES {
            if let Some(score) = self.solve(pool).await.filter(|&score| score < to_beat) {
                let values = self.lp.values();
                let doubt = |at: usize| values[at].min(1.0 - values[at]);
                let fractional = open.iter().copied().filter(|&at| doubt(at) > WHOLE);
                if let Some(at) = fractional.max_by(|&a, &b| doubt(a).total_cmp(&doubt(b))) {
                    path.push((at, true));
                    self.lp.lower[at] = 1.0;
                    continue;
                }
                best = Some(values[..count].iter().map(|&value| libm::round(value) as i64).collect());
                to_beat = score - 0.5;
            }
            loop {
                let Some((at, has_other)) = path.pop() else { return (Verdict::Refuted, best) };
                (self.lp.lower[at], self.lp.upper[at]) = (0.0, if has_other { 0.0 } else { 1.0 });
                if has_other {
                    path.push((at, false));
                    break;
                }
            }
        }
        (Verdict::Paused, best)
    }

    /// The least score, if the simplex method finds one.
    async fn solve(&mut self, pool: &mut Pool<'_>) -> Option<f64> {
        self.lp.begin();
        for _ in 0..PIVOTS_PER_ROW * self.lp.rows() {
            let status = self.lp.step();
            pool.work(10 + self.lp.take_ticks()).await;
            match status {
                Status::Unfinished if !self.lp.is_too_large() => {}
                Status::Optimal => {
                    let costs = self.lp.values().iter().zip(&self.lp.cost).map(|(value, cost)| value * cost);
                    return Some(self.unit * costs.sum::<f64>());
                }
                _ => break,
            }
        }
        None
    }
}
