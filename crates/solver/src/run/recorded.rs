//! Holds every algorithm to its recorded runs, so that a change of its solutions or steps is never an accident.
//!
//! `PARETOSCOPE_RECORD=NAME cargo test --lib recorded` writes the file of one algorithm anew. If that
//! changes which step has which number, raise its [`crate::algorithms::step_revision`] once for the release.

use std::sync::Arc;

use flate2::Crc;

use super::{Progress, Run};
use crate::format;
use crate::model::Instance;
use crate::problem::Recipe;
use crate::search::WorkerId;
use crate::settings::{Algorithm, Settings};

const RECIPES: &[&str] = &[
    "vmc servers=3 load=50 placed=100 seed=1",
    "vmc servers=16 load=75 placed=50 seed=2",
    "knapsack items=8 objectives=2 seed=1",
    "knapsack items=60 objectives=3 seed=2",
    "knapsack items=30 objectives=1 seed=3",
    "qap facilities=7 seed=1",
    "tanks tanks=12 cargoes=4 seed=1",
    "tsp cities=8 seed=1",
];
const FILES: &[(&str, &str)] = &[
    ("picnic", include_str!("../../../../tests/fixtures/format-1/picnic.opb")),
    (
        "ratios",
        "min: ( 3 a 1 b 2 d ) / ( 2 a 5 b 1 c 1 d ) ;\nmin: 2 a 3 b 1 c 4 d ;\n1 a 1 b 1 c 1 d >= 2 ;",
    ),
];
const TICKS: u64 = 1_500_000;
/// Enough for every engine of `auto` to start.
const AUTO_TICKS: u64 = 12_000_000;
const STEPS: usize = 300;

/// One run as a line: its work, and checksums of its solutions in order of discovery and of its first steps.
fn record(instance: &Arc<Instance>, settings: Settings) -> Option<String> {
    let most_ticks = if settings.algorithm == Algorithm::Auto { AUTO_TICKS } else { TICKS };
    let mut run = Run::new(instance.clone(), settings, WorkerId::ALONE).ok()?;
    let (mut solutions, mut lines, mut sentences) = (Crc::new(), Crc::new(), Crc::new());
    let (mut found, mut steps) = (0, 0);
    loop {
        run.set_tracing(steps < STEPS);
        if let Progress::Stepped(step) = run.advance() {
            steps += 1;
            lines.update(format!("{} {:?} {:?}", step.line, step.milestone, step.marks).as_bytes());
            sentences.update(step.sentence.as_bytes());
        }
        let update = run.take_update();
        found += update.points.len();
        update.points.iter().for_each(|point| solutions.update(format!("{:?}", point.solution).as_bytes()));
        if update.end.is_some() || update.ticks >= most_ticks {
            let [solutions, lines, sentences] = [solutions, lines, sentences].map(|crc| crc.sum());
            let ticks = update.ticks;
            return Some(format!(
                "{ticks} ticks, {found} solutions {solutions:08x}, {steps} steps {lines:08x}, sentences {sentences:08x}"
            ));
        }
    }
}

/// A setting that changes an algorithm so much that it has records of its own.
fn variant(algorithm: Algorithm) -> Option<(&'static str, &'static str)> {
    match algorithm {
        Algorithm::Scld | Algorithm::SampleMcs | Algorithm::PathMcs => Some(("steering", "repair")),
        Algorithm::Nsga2 | Algorithm::Moead => Some(("smart", "on")),
        _ => None,
    }
}

#[test]
fn every_algorithm_repeats_its_recorded_runs() {
    let generated = RECIPES.iter().map(|&recipe| (recipe, recipe.parse::<Recipe>().unwrap().text()));
    let texts = generated.chain(FILES.iter().map(|&(name, text)| (name, text.to_owned())));
    let instances: Vec<_> =
        texts.map(|(name, text)| (name, Arc::new(format::read_text(&text).unwrap()))).collect();
    let mut changed = Vec::new();
    let to_record = std::env::var("PARETOSCOPE_RECORD").ok();
    for &algorithm in Algorithm::ALL {
        if to_record.as_ref().is_some_and(|names| names.split(',').all(|name| name != algorithm.name())) {
            continue;
        }
        let mut runs = String::new();
        for (name, instance) in &instances {
            for seed in [0, 1] {
                let run = record(instance, Settings { algorithm, seed, ..Settings::default() });
                runs.extend(run.map(|run| format!("{name}, run {seed}: {run}\n")));
                let Some((key, value)) = variant(algorithm) else { continue };
                let varied = Settings::from_pairs([(key, value)]).unwrap();
                let run = record(instance, Settings { algorithm, seed, ..varied });
                runs.extend(run.map(|run| format!("{name}, {key} {value}, run {seed}: {run}\n")));
            }
        }
        let name = algorithm.name();
        let path = format!("{}/../../tests/fixtures/recorded/{name}.txt", env!("CARGO_MANIFEST_DIR"));
        if to_record.is_some() {
            std::fs::write(&path, &runs).unwrap();
        }
        let recorded = std::fs::read_to_string(&path).unwrap_or_default();
        let fresh: Vec<_> = runs.lines().filter(|&run| !recorded.lines().any(|line| line == run)).collect();
        changed.extend((runs != recorded).then(|| format!("{name}:\n{}", fresh.join("\n"))));
    }
    assert!(changed.is_empty(), "these runs differ from their records:\n{}", changed.join("\n"));
}
