//! Local search on any formula, products and ratios included.
//!
//! Two tactics take turns, and the one that has lately found more gets more time. Every feasible
//! assignment that any of them prices is a candidate for the front.

mod chain;
mod choices;
mod lazy;
mod lists;
mod moves;
mod network;
mod rows;
mod state;
mod sums;
mod tactics;
#[cfg(test)]
mod tests;

use lazy::LazyConstraints;
use moves::Mover;
use network::Network;
use state::State;
use tactics::Tactic;

use super::pool::Pool;
use crate::auto::ablation::uses;
use crate::heuristics::bandit::Bandit;
use crate::heuristics::cooling::{Thresholds, geometric};
use crate::model::{Instance, Solution};
use crate::search::{Context, Stream};

/// A tactic's first temperature is drawn from one of this many bands.
const BANDS: usize = 4;

pub fn suits(instance: &Instance) -> bool {
    let Instance::Formula(formula) = instance else { return false };
    formula.variables() > formula.products().len()
        && !formula.objectives.is_empty()
        && super::fits_in_memory(formula)
}

/// Runs for ever, unless the instance does not suit it.
pub async fn run(cx: &Context) {
    let (Instance::Formula(formula), true) = (&*cx.instance, suits(&cx.instance)) else { return };
    let lazy = LazyConstraints::new(formula);
    let network = Network::new(cx, formula, lazy.rows()).await;
    let mut search = Search::new(cx, State::new(cx, &network).await, lazy);
    loop {
        search.episode(cx).await;
    }
}

struct Search<'a> {
    mover: Mover<'a>,
    pool: Pool<'a>,
    lazy: LazyConstraints,
    thresholds: Thresholds,
    tactics: Bandit,
    bands: [Bandit; Tactic::ALL.len()],
    /// What a dominance test in the pool costs.
    lookup_effort: u64,
    /// The factor on penalties that [`Tactic::Penalty`] has settled on.
    penalty_factor: f64,
    /// The ticks that a pass over the instance takes, roughly.
    size: u64,
}

impl<'a> Search<'a> {
    fn new(cx: &'a Context, state: State<'a>, lazy: LazyConstraints) -> Self {
        let decisions = state.network.decisions.len();
        Self {
            pool: Pool::for_formula(cx, state.network.formula, decisions),
            lazy,
            size: (4 * decisions + state.network.rows.total() / 4) as u64,
            mover: Mover::new(state, cx.random(Stream::FormulaMoves)),
            thresholds: Thresholds::new(),
            tactics: Bandit::new(Tactic::ALL.len(), 100.0),
            bands: Tactic::ALL.map(|_| Bandit::new(BANDS, 50.0)),
            lookup_effort: 0,
            penalty_factor: 1.0,
        }
    }

    async fn episode(&mut self, cx: &Context) {
        cx.announce(if self.pool.is_empty() {
            "looking for a first solution by local search"
        } else {
            "improving the front by local search"
        });
        self.lookup_effort = 10 * self.pool.lookup_ticks();
        let random = &mut self.mover.random;
        let index =
            if self.pool.is_empty() { random.below(Tactic::ALL.len()) } else { self.tactics.pick(random) };
        let band = self.bands[index].pick(random);
        let temperature_share = (band as f64 + random.unit()) / BANDS as f64;
        let (spent, kept) = (self.pool.spent(), self.pool.kept());
        // Episodes lengthen with the run: first a rough sketch of the whole front, then depth.
        let longest = (30 * self.size).max(spent / 50).min(100_000_000);
        let length = (longest as f64 * geometric(0.1, 1.0, random.unit())) as u64 + 1000;
        let tactic = match Tactic::ALL[index] {
            Tactic::Penalty if !uses(cx, "Annealing through infeasible assignments") => Tactic::Repair,
            Tactic::Repair if !uses(cx, "Repair chains") => Tactic::Penalty,
            tactic => tactic,
        };
        self.follow(tactic, length, temperature_share).await;
        let (ticks, gain) = (self.pool.spent() - spent, ((self.pool.kept() - kept) as f64).sqrt());
        self.tactics.reward(index, ticks, gain);
        self.bands[index].reward(band, ticks, gain);
    }

    /// Settles accounts between moves.
    async fn work(&mut self) {
        let State { network, values, rows, .. } = &mut self.mover.state;
        self.lazy.activated.drain(..).for_each(|row| rows.activate(network.formula, values, row));
        // The index of a large instance does not fit in the caches.
        let slowdown = (1.0 + self.size as f64 / 1e5).min(4.0);
        self.pool.work(1 + (slowdown * self.mover.state.take_ticks() as f64) as u64).await;
    }

    /// Offers the assignment in hand to the pool; its costs must be up to date.
    #[inline]
    fn offer_to_pool(&mut self) {
        let Mover { state, costs, .. } = &mut self.mover;
        if !state.is_feasible() {
            return;
        }
        state.effort += self.lookup_effort;
        if self.pool.admits(costs)
            && self.lazy.allows(state.network.formula, &state.values, &mut state.effort)
        {
            self.pool.add(costs, Solution::Assignment(state.values.clone()));
            self.mover.remember();
        }
    }
}
