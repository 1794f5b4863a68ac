//! The default algorithm: local search for a good front at once, interleaved with whichever provers suit
//! the instance's structure. All of them share one archive.

mod ablation;
mod gap;
mod integers;
mod local;
mod numeric;
mod portfolio;
mod prover;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::pin;
use std::rc::Rc;
use std::task::Poll;

use ablation::uses;
use gap::GapEngine;
use integers::{Network, Tightener};
use numeric::Fit;
use numeric::coupling::{self, Stage};
use portfolio::{Engine, Record};

use crate::algorithms::mcs;
use crate::front::Gap;
use crate::model::{Formula, Instance, Tsp};
use crate::search::{Context, Ending};
use crate::settings::{Algorithm, Settings, Steering};

/// The share of a prover that is unlikely to win, kept in case the structure misleads.
const LEAST_SHARE: f64 = 0.05;
/// The share of a numeric prover that may or may not suit.
const SECOND_SHARE: f64 = 0.25;
/// Unless a prover is ahead of it, local search has its full share for this many ticks, and then while its recent points
/// make up this part of the front.
const FULL_SHARE_TICKS: u64 = 1_000_000;
const RENEWAL: f64 = 0.25;
/// A point that a prover finds is worth this many of local search, which moves in smaller steps.
const PROVERS_POINT: f64 = 8.0;
/// The least that is left of that share when a prover finds points faster.
const LEAST_SHARE_BEHIND_PROVER: f64 = 0.2;
/// The least share of the searches on packings and coverings.
const STEADY_SHARE: f64 = 0.3;
/// With each so many ticks of the search in neighbourhoods a proof gets less likely, and its share grows.
const UNPROVEN_TICKS: f64 = 1e7;
/// On more cities than this, the oracle gets no time.
pub const PROVABLE_CITIES: usize = 30;
/// By this many ticks a proof is unlikely, and local search has its full share back.
const LONG_RUN: f64 = 1e10;

pub async fn run(cx: &Context) -> Ending {
    let gap = GapEngine::default();
    let network = cx.instance.linear_formula().and_then(Network::of);
    if let Some(network) = network.as_ref().filter(|_| uses(cx, "Tightening")) {
        Tightener::new(network).install(cx);
    }
    let network = network.filter(|network| network.has_followers() || network.has_switched_amounts());
    let engines = match &*cx.instance {
        // The other engines compute with sums and differences of costs.
        Instance::Formula(formula) if formula.wide_objective().is_some() => {
            vec![Engine::new(prover::run(cx, formula), |_| 1.0)]
        }
        Instance::Formula(formula) => match &network {
            Some(network) => integer_engines(cx, network, formula_engines(cx, formula, &gap)),
            None => formula_engines(cx, formula, &gap),
        },
        Instance::Vmc(_) => vmc_engines(cx),
        Instance::Tsp(tsp) => tour_engines(cx, tsp, &gap),
    };
    let ending = portfolio::run(cx, engines).await;
    let formula = match (ending, &*cx.instance) {
        (Ending::Proven, Instance::Formula(formula)) => formula,
        (Ending::Proven, Instance::Tsp(tsp)) => tsp.formula(),
        _ => return ending,
    };
    mcs::check_ratios(cx, formula).await;
    if cx.tolerance > Gap::ZERO { gap::after_proof(cx, formula).await } else { ending }
}

/// The ticks that the leading engine has to itself.
fn head_start(cx: &Context, formula: &Formula) -> u64 {
    cx.tuning.lead + 20 * formula.terms() as u64
}

fn formula_engines<'a>(cx: &'a Context, formula: &'a Formula, gap: &'a GapEngine) -> Vec<Engine<'a>> {
    let numeric = numeric::Engine::choose(cx).filter(|&(engine, fit)| uses(cx, engine.name(fit)));
    let (numeric_share, oracle_share) = match numeric {
        Some((_, Fit::Best)) => (1.0, share_against_relaxation(cx, formula)),
        Some((_, Fit::Unlikely)) => (LEAST_SHARE, 1.0),
        _ => (SECOND_SHARE, 1.0),
    };
    let delay = |share: f64| if share < 1.0 { head_start(cx, formula) } else { 0 };
    let oracle = async move {
        if formula.has_ratios() { enumerate_mcses(cx).await } else { prover::run(cx, formula).await }
    };
    let mut engines = Vec::new();
    if numeric_share < 1.0 || uses(cx, "Oracle beside a numeric leader") {
        engines.push(Engine::new(oracle, move |_| oracle_share).after(delay(oracle_share)));
    }
    engines.extend(
        numeric.map(|(engine, _)| {
            Engine::new(engine.run(cx), move |_| numeric_share).after(delay(numeric_share))
        }),
    );
    // That proof is not divided, so one worker is enough.
    let is_last = cx.worker.index + 1 == cx.worker.count;
    if is_last && coupling::suits(formula) && cx.scope.order().is_empty() && uses(cx, "Coupling") {
        // Fronts that take the leader less time than this have few boxes.
        engines.push(coupling_engine(cx, formula).after(10 * delay(0.0)));
    }
    // On packings and coverings, points come in rare leaps, so their rate says little.
    let steady = |record| while_productive(cx, record).max(STEADY_SHARE);
    if local::packing::suits(formula) && uses(cx, "Tabu search on packings") {
        engines.push(Engine::new(heuristic(local::packing::run(cx, formula)), steady).after(delay(0.0)));
    }
    if local::covering::suits(formula) && uses(cx, "Row weighting on coverings") {
        engines.push(Engine::new(heuristic(local::covering::run(cx, formula)), steady).after(delay(0.0)));
    }
    if local::formula::suits(&cx.instance) && uses(cx, "Local search on formulas") {
        let search = heuristic(local::formula::run(cx));
        engines.push(Engine::new(search, |record| while_productive(cx, record)).after(delay(0.0)));
    }
    let has_gap = !formula.has_ratios() && !formula.objectives.is_empty() && cx.scope.order().is_empty();
    if has_gap && cx.worker.index == 0 && uses(cx, "Gap") {
        let search = gap.run(cx, formula, matches!(numeric, Some((numeric::Engine::Branch, _))));
        // Unless it can end the run, it leaves short runs alone.
        let wait = if cx.tolerance > Gap::ZERO { 1 } else { 10 };
        engines.push(Engine::new(search, |_| gap.share(cx)).after(wait * delay(0.0)));
    }
    engines
}

/// Boxes multiply with the objectives, so the more of those there are, the likelier it is to beat branch and bound.
fn coupling_engine<'a>(cx: &'a Context, formula: &'a Formula) -> Engine<'a> {
    let stage = Rc::new(Cell::default());
    let (share, watched) = (if formula.objectives.len() > 2 { 4.0 } else { LEAST_SHARE }, stage.clone());
    Engine::new(async move { coupling::solve(cx, formula, &stage).await }, move |_| match watched.get() {
        Stage::Building | Stage::Searching => share,
        Stage::Offering => 1000.0,
    })
}

/// Where decisions switch rows between integers, as in a schedule, bits and linear relaxations say little about them.
/// The engines on bounds then lead.
fn integer_engines<'a>(
    cx: &'a Context,
    network: &'a Network<'a>,
    others: Vec<Engine<'a>>,
) -> Vec<Engine<'a>> {
    let (is_timed, mut engines) = (!network.timed.is_empty(), Vec::new());
    let delay = if is_timed { 0 } else { head_start(cx, network.formula) };
    if uses(cx, "Neighbourhoods on integer models") {
        let first = if is_timed { 1.0 } else { STEADY_SHARE };
        // Branch and bound is good with amounts, and keeps at least half of the time.
        let most = if is_timed || !network.has_switched_amounts() { 3.0 } else { 1.0 };
        let share = move |record: Record| (first * (1.0 + record.ticks as f64 / UNPROVEN_TICKS)).min(most);
        engines.push(Engine::new(heuristic(integers::improve(cx, network)), share).after(delay));
    }
    // That proof is not divided, so one worker is enough.
    if cx.worker.index == 0 && uses(cx, "Prover on bounds") {
        let share = if is_timed { 1.0 } else { 2.0 * LEAST_SHARE };
        engines.push(Engine::new(integers::prove(cx, network), move |_| share).after(delay));
    }
    engines.extend(
        others.into_iter().map(|engine| engine.scaled(if is_timed { 3.0 * LEAST_SHARE } else { 1.0 })),
    );
    engines
}

/// A linear relaxation learns little from clauses over variables that cost nothing, so the more of those
/// there are, the more time the oracle gets beside it.
fn share_against_relaxation(cx: &Context, formula: &Formula) -> f64 {
    let mut is_logic = vec![false; formula.variables()];
    let clauses =
        formula.constraints().filter(|constraint| constraint.is_clause()).flat_map(|clause| clause.lits);
    let factors = formula.products().iter().flat_map(|product| &product.factors);
    let mut least = LEAST_SHARE;
    for lit in clauses.chain(factors) {
        is_logic[lit.var().index()] = true;
        least = 2.0 * LEAST_SHARE;
    }
    // So it is with a switch that turns a constraint on integers off by a large coefficient.
    formula.model.iter().flat_map(|model| model.switches()).for_each(|var| is_logic[var.index()] = true);
    let costs = formula.objectives.iter().flat_map(|objective| &objective.linear.terms).map(|term| term.lit);
    costs.chain(cx.structure().choices(formula)).for_each(|lit| is_logic[lit.var().index()] = false);
    let fraction = is_logic.iter().filter(|&&logic| logic).count() as f64 / is_logic.len().max(1) as f64;
    (3.0 * fraction).clamp(least, 1.0)
}

/// Local search gets as much as the leading prover while it renews the front and is the best source of points.
fn while_productive(cx: &Context, record: Record) -> f64 {
    let early = FULL_SHARE_TICKS as f64 / record.ticks as f64;
    let renewal = (record.recent_points / (RENEWAL * cx.front_size().max(1) as f64)).min(1.0);
    let lead = (record.rate() / (PROVERS_POINT * record.best_other_rate).max(f64::MIN_POSITIVE))
        .clamp(LEAST_SHARE_BEHIND_PROVER, 1.0);
    let early = (early * early).min(1.0) * if cx.front_size() > 0 { lead } else { 1.0 };
    early.max(renewal * lead).max(LEAST_SHARE + cx.ticks() as f64 / LONG_RUN).min(1.0)
}

fn vmc_engines(cx: &Context) -> Vec<Engine<'_>> {
    let mut engines = vec![Engine::new(heuristic(local::vmc::run(cx)), |_| 1.0)];
    // That proof is not divided, so one worker is enough.
    if let Some((engine, fit)) = numeric::Engine::choose(cx)
        .filter(|&(engine, fit)| cx.worker.index == 0 && uses(cx, engine.name(fit)))
    {
        engines.push(Engine::new(engine.run(cx), move |_| if fit == Fit::Best { 4.0 } else { 0.25 }));
    }
    // Only the oracle can show that no placement exists. Once there is one, it has little to offer.
    if mcs::applicable(&cx.instance, &Settings::default()).is_ok() && uses(cx, "SCLD until a first placement")
    {
        engines.push(
            Engine::new(while_no_solution(cx, enumerate_mcses(cx)), |_| 1.0).after(10 * cx.tuning.lead),
        );
    }
    engines
}

fn tour_engines<'a>(cx: &'a Context, tsp: &'a Tsp, gap: &'a GapEngine) -> Vec<Engine<'a>> {
    let search = heuristic(local::tours::run(cx, tsp));
    if tsp.cities() > PROVABLE_CITIES {
        return vec![Engine::new(search, |_| 1.0)];
    }
    let mut engines = vec![
        Engine::new(search, |record| while_productive(cx, record)),
        Engine::new(prover::run(cx, tsp.formula()), |_| 1.0),
    ];
    if cx.scope.order().is_empty() {
        engines.push(Engine::new(gap.run(cx, tsp.formula(), true), |_| gap.share(cx)));
    }
    engines
}

async fn heuristic(search: impl Future<Output = ()>) -> Ending {
    search.await;
    Ending::GaveUp
}

async fn enumerate_mcses(cx: &Context) -> Ending {
    cx.announce("enumerating minimal correction sets");
    mcs::run(cx, &Settings { algorithm: Algorithm::Scld, steering: Steering::Repair, ..Settings::default() })
        .await
}

async fn while_no_solution(cx: &Context, search: impl Future<Output = Ending>) -> Ending {
    let mut search = pin!(search);
    poll_fn(
        |waker| if cx.front_size() > 0 { Poll::Ready(Ending::GaveUp) } else { search.as_mut().poll(waker) },
    )
    .await
}
