//! Holds every algorithm to its recorded runs, so that a change of its solutions or steps is never an accident.
//! One short run of each is kept as a transcript, in which a change can be read. The others are kept as checksums.
//!
//! `PARETOSCOPE_RECORD=NAME cargo test -p paretoscope-solver --lib recorded` writes the files of one algorithm anew. If that
//! changes which step has which number, raise its [`crate::algorithms::step_revision`] once for the release.

use std::fmt::Write;
use std::sync::Arc;

use flate2::Crc;

use super::{Driver, Progress};
use crate::algorithms::listing;
use crate::format;
use crate::generate::Recipe;
use crate::model::{Instance, Point, Solution};
use crate::search::WorkerId;
use crate::settings::{Algorithm, Settings};
use crate::trace::describe_costs;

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
/// An algorithm's transcript is of the first of these that it can solve: a formula, one objective, and a placement.
const TRANSCRIBED: [&str; 3] = ["picnic", "knapsack items=5 objectives=1 seed=1", RECIPES[0]];
const TRANSCRIBED_STEPS: usize = 40;

/// One run as a line: its work, and checksums of its solutions in order of discovery and of its first steps.
fn record(instance: &Arc<Instance>, settings: Settings) -> Option<String> {
    let most_ticks = if settings.algorithm == Algorithm::Auto { AUTO_TICKS } else { TICKS };
    let mut run = Driver::new(instance.clone(), settings, WorkerId::ALONE).ok()?;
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

/// The settings that change an algorithm so much that they have records of their own.
fn variants(algorithm: Algorithm) -> &'static [(&'static str, &'static str)] {
    match algorithm {
        Algorithm::Cld => &[("steering", "on")],
        Algorithm::Scld | Algorithm::SampleMcs | Algorithm::PathMcs => {
            &[("steering", "on"), ("steering", "repair")]
        }
        Algorithm::Nsga2 | Algorithm::Moead => &[("smart", "on")],
        _ => &[],
    }
}

fn describe(instance: &Instance, point: &Point) -> String {
    let solution = match (instance, &point.solution) {
        (Instance::Formula(formula), Solution::Assignment(assignment)) => {
            assignment.true_vars().map(|var| formula.describe(var.positive())).collect::<Vec<_>>().join(", ")
        }
        (_, other) => format!("{other:?}"),
    };
    format!("{} with {solution}", describe_costs(&instance.axes(), &point.costs))
}

/// The first steps of a run, each with its line of the listing and its sentence, and the solutions found between them.
fn transcript(name: &str, algorithm: Algorithm) -> Option<String> {
    let instance = instance(name);
    let mut run =
        Driver::new(instance.clone(), Settings { algorithm, ..Settings::default() }, WorkerId::ALONE).ok()?;
    let (mut text, lines, mut steps) = (format!("{} on {name}\n\n", algorithm.name()), listing(algorithm), 0);
    run.set_tracing(true);
    while steps < TRANSCRIBED_STEPS {
        let (progress, update) = (run.advance(), run.take_update());
        for point in &update.points {
            writeln!(text, "solution: {}", describe(&instance, point)).unwrap();
        }
        if let Progress::Stepped(step) = progress {
            steps += 1;
            let line = lines[step.line].trim();
            writeln!(text, "step {steps}, line {}: {line}\n    {}", step.line + 1, step.sentence).unwrap();
        }
        if let Some(ending) = update.end {
            return Some(format!("{text}end: {:?}\n", ending.unwrap()));
        }
    }
    Some(text)
}

fn instance(name: &str) -> Arc<Instance> {
    let file = FILES.iter().find(|&&(file, _)| file == name);
    let text = file.map_or_else(|| name.parse::<Recipe>().unwrap().text(), |&(_, text)| text.to_owned());
    Arc::new(format::read_text(&text).unwrap())
}

/// Compares what `runs` gives for each algorithm with its file in `folder`, or writes that file if asked to.
fn assert_as_recorded(folder: &str, runs: impl Fn(Algorithm) -> String) {
    let mut changed = Vec::new();
    let to_record = std::env::var("PARETOSCOPE_RECORD").ok();
    for &algorithm in Algorithm::ALL {
        let name = algorithm.name();
        if to_record.as_ref().is_some_and(|names| names.split(',').all(|other| other != name)) {
            continue;
        }
        let runs = runs(algorithm);
        let path = format!("{}/../../tests/fixtures/{folder}/{name}.txt", env!("CARGO_MANIFEST_DIR"));
        if to_record.is_some() {
            std::fs::write(&path, &runs).unwrap();
        }
        let recorded = std::fs::read_to_string(&path).unwrap_or_default();
        let fresh: Vec<_> = runs.lines().filter(|&run| !recorded.lines().any(|line| line == run)).collect();
        changed.extend((runs != recorded).then(|| format!("{name}:\n{}", fresh.join("\n"))));
    }
    assert!(changed.is_empty(), "these runs differ from their records:\n{}", changed.join("\n"));
}

#[test]
fn every_algorithm_repeats_its_transcript() {
    assert_as_recorded("recorded/transcripts", |algorithm| {
        TRANSCRIBED
            .iter()
            .find_map(|name| transcript(name, algorithm))
            .expect("one of the instances suits it")
    });
}

#[test]
fn every_algorithm_repeats_its_recorded_runs() {
    let names = RECIPES.iter().chain(FILES.iter().map(|(name, _)| name));
    let instances: Vec<_> = names.map(|name| (name, instance(name))).collect();
    assert_as_recorded("recorded", |algorithm| {
        let mut runs = String::new();
        for (name, instance) in &instances {
            for seed in [0, 1] {
                let run = record(instance, Settings { algorithm, seed, ..Settings::default() });
                runs.extend(run.map(|run| format!("{name}, run {seed}: {run}\n")));
                for &(key, value) in variants(algorithm) {
                    let varied = Settings::from_pairs([(key, value)]).unwrap();
                    let run = record(instance, Settings { algorithm, seed, ..varied });
                    runs.extend(run.map(|run| format!("{name}, {key} {value}, run {seed}: {run}\n")));
                }
            }
        }
        runs
    });
}
