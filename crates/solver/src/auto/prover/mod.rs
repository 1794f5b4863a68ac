//! The oracle-based prover of `auto`, for linear objectives.
//!
//! Two explorers, each with an oracle of its own, search the region of objective space that no known point
//! covers. One learns clauses and the other cutting planes; whichever answers faster gets most of the time.
//! On some formulas a sweeper joins them.

mod affinity;
mod cliques;
mod cores;
mod explorer;
mod goal;
mod presolve;
mod region;
mod sweeper;
mod symmetry;
#[cfg(test)]
mod tests;

use std::cell::{Cell, RefCell};

use super::ablation::uses;
use super::portfolio::{self, Engine, Record};
use crate::model::Formula;
use crate::search::{Context, Ending};
use explorer::Explorer;
use paretoscope_oracle::MAX_REASON_DEGREE;
use presolve::Presolved;
use region::ExploredRegion;

/// How an explorer reasons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    /// Clause learning, with totalizers for objectives of small weights.
    Clauses,
    CuttingPlanes,
}

/// The slower explorer keeps this fraction of the faster one's time, in case the search changes in kind.
const LEAST_SHARE: f64 = 0.06;
/// The credit that an explorer has before its first answer.
const FIRST_CREDIT: f64 = 0.1;
/// Passes over the formula that lengthen clause learning's head start.
const HEAD_START_PASSES: u64 = 50;
/// On a large formula presolve takes seconds, so it waits for one pass for every so many terms, up to this many passes.
const TERMS_PER_PASS: u64 = 1000;
const MOST_PASSES: u64 = 300;

/// An explorer's answers per tick, with the past fading as the run grows.
#[derive(Default)]
struct AnswerRate {
    /// Credit earned and not yet counted.
    fresh: Cell<f64>,
    credit: Cell<f64>,
    ticks: Cell<f64>,
    counted_ticks: Cell<u64>,
}

impl AnswerRate {
    fn earn(&self, credit: f64) {
        self.fresh.set(self.fresh.get() + credit);
    }

    /// Brings the rate up to date, and returns the share that it deserves against the best of `others`.
    fn share(&self, record: Record, others: [&Self; 2], head_start: u64) -> f64 {
        let ticks = (record.ticks - self.counted_ticks.replace(record.ticks)) as f64;
        let fading = 1.0 / (1.0 + 2.0 * ticks / record.ticks.max(1) as f64);
        self.credit.set(self.credit.get() * fading + self.fresh.take());
        self.ticks.set(self.ticks.get() * fading + ticks);
        let rate = |answer_rate: &Self| {
            (answer_rate.credit.get() + FIRST_CREDIT) / (answer_rate.ticks.get() + head_start as f64 + 1.0)
        };
        let started = others.into_iter().filter(|other| other.ticks.get() > 1.0);
        let ratio = started.map(|other| rate(self) / rate(other)).fold(1.0, f64::min);
        (ratio * ratio).clamp(LEAST_SHARE, 1.0)
    }
}

/// Easy instances are done before presolve would be, so it waits for a short try without it.
pub async fn run(cx: &Context, formula: &Formula) -> Ending {
    let region = &RefCell::new(ExploredRegion::new(cx, formula));
    let mut plain = Box::pin(race(cx, formula, None, region));
    if formula.circuit.is_some() {
        return plain.await;
    }
    let terms = formula.terms() as u64;
    let ticks = cx.tuning.lead
        + terms * (terms / TERMS_PER_PASS).clamp(cx.tuning.passes_before_presolve, MOST_PASSES);
    if let Some(ending) = portfolio::run_for(cx, plain.as_mut(), ticks).await {
        return ending;
    }
    cx.announce("simplifying the constraints and looking for symmetries");
    let presolved = Presolved::new(cx, formula).await;
    if !presolved.is_worthwhile(formula) {
        drop(presolved);
        return plain.await;
    }
    drop(plain);
    region.borrow().forget_blocking();
    race(cx, &presolved.formula, Some(&presolved), region).await
}

async fn race<'a>(
    cx: &'a Context,
    formula: &Formula,
    presolved: Option<&Presolved>,
    region: &RefCell<ExploredRegion<'a>>,
) -> Ending {
    let [clauses, cutting, sweeping] = &<[AnswerRate; 3]>::default();
    let engine = |style, answer_rate, others| {
        let search = async move {
            Explorer::new(cx, formula, presolved, style, region, answer_rate).await.run().await
        };
        Engine::new(search, move |record| {
            AnswerRate::share(answer_rate, record, others, cx.tuning.head_start)
        })
    };
    // Comparisons of wide numbers defeat clauses, and relaxations in floating point too.
    let has_wide_row = formula.constraints().any(|row| row.degree > MAX_REASON_DEGREE);
    let head_start =
        if has_wide_row { 0 } else { cx.tuning.head_start + HEAD_START_PASSES * formula.terms() as u64 };
    let mut engines = vec![engine(Style::Clauses, clauses, [cutting, sweeping])];
    if formula.wide_objective().is_none() && uses(cx, "Cutting planes") {
        engines.push(engine(Style::CuttingPlanes, cutting, [clauses, sweeping]).after(head_start));
        // That proof is not divided, so one worker is enough.
        if cx.worker.index == 0 && formula.objectives.len() == 2 && cx.scope.order().is_empty() {
            let search = async move {
                let rising = sweeper::rising_objective(formula, &region.borrow());
                match rising.filter(|_| uses(cx, "Sweep with cores")) {
                    Some(rising) => sweeper::run(cx, formula, presolved, region, sweeping, rising).await,
                    None => Ending::GaveUp,
                }
            };
            let share = move |record| sweeping.share(record, [clauses, cutting], cx.tuning.head_start);
            engines.push(Engine::new(search, share).after(head_start));
        }
    }
    if engines.len() > 1 && !uses(cx, "Clause learning") {
        engines.remove(0);
    }
    portfolio::run(cx, engines).await
}
