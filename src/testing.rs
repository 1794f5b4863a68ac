//! Small random instances and their fronts by brute force, for the property tests.

mod gaps;

use std::pin::pin;
use std::sync::Arc;
use std::task::{self, Poll, Waker};

pub use self::gaps::{assert_gaps_hold, signed_instance};
use crate::front::Status;
use crate::model::*;
use crate::random::Random;
use crate::run::{Ledger, Progress, Run};
use crate::search::{Context, Tuning, WorkerId};
use crate::settings::Settings;

/// What a random formula may contain.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub variables: usize,
    pub objectives: usize,
    pub products: bool,
    pub ratios: bool,
}

impl Shape {
    pub fn linear(variables: usize, objectives: usize) -> Self {
        Self { variables, objectives, products: false, ratios: false }
    }
}

fn some_lits(random: &mut Random, pool: &[Var], count: usize) -> Vec<Lit> {
    let mut pool = pool.to_vec();
    random.shuffle(&mut pool);
    pool.iter().take(count).map(|var| var.lit(random.chance(0.65))).collect()
}

fn some_terms(random: &mut Random, pool: &[Var], low: i64, high: i64) -> Vec<Term> {
    let count = pool.len() / 2 + random.below(pool.len() / 2 + 2);
    some_lits(random, pool, count).into_iter().map(|lit| Term::new(random.between(low, high), lit)).collect()
}

/// A mix of clauses, groups, cardinality and weighted constraints. About one in ten is infeasible.
pub fn random_formula(random: &mut Random, shape: Shape) -> Formula {
    let mut formula = Formula::default();
    let plain: Vec<Var> =
        (1..=shape.variables).map(|number| formula.add_variable(&format!("x{number}"))).collect();
    let mut pool = plain.clone();
    for _ in 0..if shape.products { 1 + random.below(5) } else { 0 } {
        let count = 2 + random.below(2);
        pool.push(formula.add_product(&some_lits(random, &plain, count)));
    }
    for line in 0..random.below(shape.variables / 2 + 3) {
        let count = 2 + random.below(4);
        let mut terms: Vec<Term> =
            some_lits(random, &pool, count).into_iter().map(|lit| Term::new(1, lit)).collect();
        let (relation, right) = match random.below(8) {
            0 | 1 => (Relation::AtLeast, 1),
            2 => (Relation::Equal, 1),
            3 => (Relation::AtMost, 1),
            4 => (Relation::AtLeast, 2),
            kind => {
                terms = some_terms(random, &pool, -3, 9);
                let half = terms.iter().map(|term| term.weight).sum::<i64>() / 2;
                let equal = kind == 7 && random.chance(0.3);
                let relation = if kind == 5 { Relation::AtLeast } else { Relation::AtMost };
                (if equal { Relation::Equal } else { relation }, half + random.between(-2, 2))
            }
        };
        formula.add_constraint(&mut terms, relation, right, line as u32 + 1).unwrap();
    }
    for number in 1..=shape.objectives {
        let (low, high) = [(1, 1), (1, 3), (-9, 9), (1, 100)][random.below(4)];
        let linear = Linear::new(some_terms(random, &pool, low, high), random.between(-3, 3)).unwrap();
        let mut objective = Objective::new(format!("f{number}"), linear);
        objective.axis.maximise = random.chance(0.2);
        objective.scale = [1, 1, 10][random.below(3)];
        for _ in 0..if shape.ratios { usize::from(number == 1) + random.below(2) } else { 0 } {
            // The numerator's literals are among the denominator's, so 0/0 occurs but g/0 does not.
            let below = some_terms(random, &pool, 1, 6);
            let above = below.iter().map(|term| Term::new(random.between(0, 6), term.lit)).collect();
            let (numerator, denominator) = (Linear::new(above, 0).unwrap(), Linear::new(below, 0).unwrap());
            objective.ratios.push(Ratio { numerator, denominator, scale: 1 });
        }
        formula.objectives.push(objective);
    }
    formula
}

/// A consolidation problem with anti-colocation, barred servers, homes and a budget; at times infeasible.
pub fn random_vmc(random: &mut Random, servers: usize, vms: usize) -> Vmc {
    let server = |_| Server {
        cpu: 10 * random.between(1, 3),
        memory: 10 * random.between(1, 3),
        idle_watts: random.between(0, 5),
        full_watts: random.between(5, 12),
    };
    let fleet = (0..servers).map(server).collect();
    let placed = [0.0, 0.5, 1.0][random.below(3)];
    let vm = |index: usize| Vm {
        job: index as u32 / 2,
        index: index as u32 % 2,
        cpu: random.between(1, 9),
        memory: random.between(0, 9),
        apart: random.chance(0.4),
        barred: random.chance(0.2).then(|| random.below(servers) as u32).into_iter().collect(),
        home: random.chance(placed).then(|| random.below(servers) as u32),
    };
    let mut vmc = Vmc::new(fleet, (0..vms).map(vm).collect());
    vmc.set_budget([100.0, 30.0, 10.0][random.below(3)]);
    vmc
}

/// The formula that this text states.
pub fn formula_from(text: &str) -> Formula {
    let Ok(Instance::Formula(formula)) = crate::format::read_text(text) else {
        panic!("no formula in {text}")
    };
    formula
}

/// Distances at random, with many ties and no triangle inequality.
pub fn random_tsp(random: &mut Random, cities: usize, objectives: usize) -> Tsp {
    let map = |index: usize| {
        let mut distances = vec![0; cities * cities];
        for (a, b) in (0..cities).flat_map(|a| (0..a).map(move |b| (a, b))) {
            distances[a * cities + b] = random.below(40) as i32;
            distances[b * cities + a] = distances[a * cities + b];
        }
        Map { name: format!("map {index}"), distances, places: Vec::new() }
    };
    Tsp::new((1..=cities as u32).collect(), (0..objectives).map(map).collect())
}

/// Every feasible solution, by trying them all.
pub fn feasible_points(instance: &Instance) -> Vec<Point> {
    let candidates: Vec<Solution> = match instance {
        Instance::Formula(formula) => assignments(formula, formula.named().map(|(var, _)| var).collect()),
        Instance::Vmc(vmc) => {
            let (base, digits) = (vmc.servers.len() as u32, vmc.vms.len() as u32);
            let place =
                |code: u32| Solution::Placement((0..digits).map(|vm| code / base.pow(vm) % base).collect());
            (0..base.pow(digits)).map(place).collect()
        }
        Instance::Tsp(tsp) => {
            let mut tours = vec![vec![0, 1, 2]];
            for city in 3..tsp.cities() as City {
                let insert = |tour: &[City], place: usize| [&tour[..place], &[city], &tour[place..]].concat();
                tours =
                    tours.iter().flat_map(|tour| (1..=tour.len()).map(|place| insert(tour, place))).collect();
            }
            tours.into_iter().map(Solution::Tour).collect()
        }
    };
    candidates.into_iter().filter_map(|solution| instance.check(solution).ok()).collect()
}

/// Like [`feasible_points`], for a formula whose unnamed variables are as free as the others.
pub fn every_model(formula: &Formula) -> Vec<Point> {
    let instance = Instance::Formula(formula.clone());
    let candidates = assignments(formula, (0..formula.variables()).map(Var::new).collect());
    candidates.into_iter().filter_map(|solution| instance.check(solution).ok()).collect()
}

fn assignments(formula: &Formula, free: Vec<Var>) -> Vec<Solution> {
    let assign = |bits: usize| {
        let mut assignment = Assignment::new(formula.variables());
        free.iter().enumerate().for_each(|(bit, var)| assignment.set(var.lit(bits >> bit & 1 == 1)));
        Solution::Assignment(assignment)
    };
    (0..1 << free.len()).map(assign).collect()
}

/// The Pareto front by brute force, sorted.
pub fn true_front(instance: &Instance) -> Vec<Vec<Cost>> {
    let mut all: Vec<Vec<Cost>> = feasible_points(instance).into_iter().map(|point| point.costs).collect();
    all.sort();
    let mut front: Vec<Vec<Cost>> = Vec::new();
    for costs in all {
        if !front.iter().any(|kept| kept.iter().zip(&costs).all(|(a, b)| a <= b)) {
            front.push(costs);
        }
    }
    front
}

/// Runs `workers` workers in turn, passing updates on, until the run is over or each has had `slices` slices.
pub fn solve(instance: &Instance, settings: &Settings, workers: usize, slices: usize) -> Ledger {
    solve_tuned(instance, settings, Tuning::SMALL, workers, slices)
}

/// Like [`solve`], which has the small thresholds.
pub fn solve_tuned(
    instance: &Instance,
    settings: &Settings,
    tuning: Tuning,
    workers: usize,
    slices: usize,
) -> Ledger {
    crate::algorithms::applicable(instance, settings).unwrap();
    let shared = Arc::new(instance.clone());
    let worker = |index| WorkerId { index, count: workers };
    let start =
        |index| Run::within(Context::new(shared.clone(), settings.clone(), worker(index)).tuned(tuning));
    let mut runs: Vec<Run> = (0..workers).map(start).collect();
    let mut ledger = Ledger::new(instance.objectives(), workers);
    for worker in (0..workers).cycle().take(slices * workers) {
        while let Progress::Stepped(_) = runs[worker].advance() {}
        let update = runs[worker].take_update();
        ledger.record(&update);
        if ledger.is_over() {
            break;
        }
        (0..workers).filter(|&other| other != worker).for_each(|other| runs[other].import(&update));
    }
    assert_eq!(ledger.error(), None);
    ledger
}

/// Asserts that these settings prove exactly the brute-force front, with small thresholds and with the defaults.
pub fn assert_proves_front(instance: &Instance, settings: &Settings) {
    let truth = true_front(instance);
    for tuning in Tuning::BOTH {
        let ledger = solve_tuned(instance, settings, tuning, 1, 20_000);
        let found: Vec<Vec<Cost>> = ledger.front().iter().map(|point| point.costs.clone()).collect();
        assert_eq!(found, truth, "{:?} on {instance:?}", settings.changed());
        assert_eq!(ledger.status(), if truth.is_empty() { Status::Infeasible } else { Status::Complete });
    }
}

/// Asserts that a stepped run visits exactly these lines of its listing, in sentences that fit a slide, and that it
/// equals the run at full speed.
pub fn assert_steps_visit(instance: &Instance, settings: &Settings, lines: impl IntoIterator<Item = usize>) {
    let mut visited = std::collections::BTreeSet::new();
    let [stepped, flat_out] = [true, false].map(|tracing| {
        let mut run = Run::new(Arc::new(instance.clone()), settings.clone(), WorkerId::ALONE).unwrap();
        run.set_tracing(tracing);
        loop {
            match run.advance() {
                Progress::Stepped(step) => {
                    assert!(step.sentence.chars().count() <= 180, "{}", step.sentence);
                    visited.insert(step.line);
                }
                Progress::Working => {}
                Progress::Finished => break run.take_update(),
            }
        }
    });
    assert_eq!(stepped, flat_out);
    assert_eq!(visited, lines.into_iter().collect());
}

/// A context in which to run one part of a search by itself, with small thresholds.
pub fn context(instance: &Instance) -> Context {
    Context::new(Arc::new(instance.clone()), Settings::default(), WorkerId::ALONE).tuned(Tuning::SMALL)
}

/// Polls `search` at most `slices` times.
pub fn drive<T>(search: impl Future<Output = T>, slices: usize) -> Option<T> {
    let mut search = pin!(search);
    (0..slices).find_map(|_| match search.as_mut().poll(&mut task::Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}

/// The costs in a context's archive, sorted. Panics if the search has failed.
pub fn archived(cx: &Context) -> Vec<Vec<Cost>> {
    assert_eq!(cx.fault(), None);
    let mut front: Vec<Vec<Cost>> = cx.points_since(&mut 0).iter().map(|point| point.costs.clone()).collect();
    front.sort();
    front
}

/// For `#![proptest_config(..)]`: the same cases on every run, and no files of past failures.
#[cfg(not(target_arch = "wasm32"))]
pub fn fixed_cases(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
