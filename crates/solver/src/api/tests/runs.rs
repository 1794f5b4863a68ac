//! Runs as hosts drive them.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::{costs, random_problem};
use crate::random::Random;
use crate::settings::Settings;
use crate::testing::true_front;
use crate::{ErrorKind, Event, Options, Problem, Progress, Run, Status, WorkerId};

const TRAVEL: &str = "min: 4 bus + 9 train ; max: 1 bus + 3 train ; bus + train = 1 ;";

fn settings(pairs: &[(&str, &str)]) -> Settings {
    Settings::from_pairs(pairs.iter().copied()).unwrap()
}

#[test]
fn the_events_add_up_to_the_front_here_on_threads_and_in_steps() {
    for seed in 0..30 {
        let problem = random_problem(&mut Random::new(seed));
        let mut run = match seed % 3 {
            0 => Run::new(&problem, &settings(&[])),
            1 => Run::on_threads(&problem, &settings(&[("threads", "2")])),
            _ => Run::new(&problem, &settings(&[("algorithm", "cld")])),
        }
        .unwrap();
        let steps: Vec<_> = std::iter::from_fn(|| run.step()).collect();
        let (mut points, mut heard) = (BTreeMap::new(), Vec::new());
        for event in run.events() {
            match event {
                Event::Points(change) => {
                    points.extend(change.added);
                    change.removed.iter().for_each(|number| assert!(points.remove(number).is_some()));
                }
                Event::Step(step) => heard.push(*step),
                _ => {}
            }
        }
        let mut found = costs(&points.into_values().collect::<Vec<_>>());
        found.sort();
        assert_eq!(found, true_front(problem.instance()), "seed {seed}");
        assert!(run.is_over() && heard == steps && steps.is_empty() == (seed % 3 != 2));
    }
}

#[test]
fn workers_that_only_exchange_messages_prove_the_front() {
    for seed in 0..20 {
        let problem = random_problem(&mut Random::new(seed));
        let worker = |index| Run::as_worker(&problem, &settings(&[]), WorkerId { index, count: 2 }).unwrap();
        let mut runs = [worker(0), worker(1)];
        for turn in [1, 0].into_iter().cycle().take(10_000) {
            runs[turn].advance();
            for event in runs[turn].events() {
                if let Event::Message(message) = event {
                    runs[1 - turn].receive(&message);
                }
            }
        }
        assert!(matches!(runs[0].status(), Status::Complete | Status::Infeasible));
        assert_eq!(costs(&runs[0].points()), true_front(problem.instance()), "seed {seed}");
    }
}

#[test]
fn a_single_objective_reports_rising_bounds() {
    let problem = Problem::read("min: 2 a + 3 b + 4 c + 5 d ; a + b >= 1 ; c + d >= 1 ;").unwrap();
    let mut run = Run::new(&problem, &settings(&[("algorithm", "wpm1")])).unwrap();
    while run.step().is_some() {}
    let bound =
        |event| if let Event::Bounds { lower_bound, .. } = event { lower_bound?.to_integer() } else { None };
    let bounds: Vec<i64> = run.events().filter_map(bound).collect();
    assert!(bounds.len() > 1 && bounds.is_sorted() && bounds.last() == Some(&6), "{bounds:?}");
}

#[test]
fn another_thread_cancels_a_run_that_would_never_end() {
    let (problem, endless) = (Problem::read(TRAVEL).unwrap(), settings(&[("algorithm", "nsga2")]));
    for mut run in [Run::new(&problem, &endless).unwrap(), Run::on_threads(&problem, &endless).unwrap()] {
        while run.front_size() < 2 {
            assert_eq!(run.advance(), Progress::Working);
            run.events().for_each(drop);
        }
        let canceller = run.canceller();
        std::thread::spawn(move || canceller.cancel());
        let front = run.finish(Instant::now(), |_| ControlFlow::Continue(())).unwrap();
        assert_eq!((front.status(), front.points().len()), (Status::Partial, 2));
    }
}

#[test]
fn a_call_limit_cuts_a_run_short_and_changes_nothing_else() {
    let spec = crate::settings::SPECS.iter().find(|spec| spec.key == "call-limit").unwrap();
    for algorithm in spec.algorithms.iter().map(|algorithm| algorithm.name()) {
        let objectives = if algorithm == "wpm1" { 1 } else { 2 };
        let problem = Problem::generate(&format!("knapsack items=8 objectives={objectives}")).unwrap();
        let within = |limit: String| {
            let run = Run::new(&problem, &settings(&[("algorithm", algorithm), ("call-limit", &limit)]));
            run.unwrap().finish(Instant::now(), |_| ControlFlow::Continue(())).unwrap()
        };
        let calls = within("1000000".into()).outcome().stats["oracle_calls"];
        let (free, enough, short) =
            (within("".into()), within(calls.to_string()), within((calls - 1).to_string()));
        assert_eq!((enough.status(), enough.points()), (Status::Complete, free.points()), "{algorithm}");
        assert_eq!(short.outcome().stats["oracle_calls"], calls - 1, "{algorithm}");
        assert_ne!(short.status(), Status::Complete, "{algorithm}");
    }
}

#[test]
fn a_run_starts_from_a_result_that_fits_its_locks() {
    let problem = Problem::read(TRAVEL).unwrap();
    let earlier = problem.read_result(problem.solve(&Options::default()).unwrap().to_json()).unwrap();
    let mut run = Run::new(&problem, &settings(&[])).unwrap();
    run.start_from(earlier.points()).unwrap();
    let front = run.front(Duration::ZERO);
    assert_eq!((front.status(), front.points()), (Status::Partial, earlier.points()));

    let mut locked = Run::on_threads(&problem, &settings(&[("lock", "bus=1")])).unwrap();
    assert_eq!(locked.start_from(earlier.points()).unwrap_err().kind(), ErrorKind::WrongSolution);
}

#[test]
fn a_tick_limit_gives_one_front_however_the_run_is_driven() {
    let problem = Problem::generate("qap facilities=9").unwrap();
    for algorithm in ["auto", "scld", "lns", "nsga2"] {
        let settings = settings(&[("algorithm", algorithm), ("tick-limit", "2000000")]);
        let finish = |run: Run| run.finish(Instant::now(), |_| ControlFlow::Continue(())).unwrap();
        let on_threads = finish(Run::on_threads(&problem, &settings).unwrap());
        let ticks = on_threads.outcome().stats["ticks"];
        assert!(
            on_threads.status() == Status::Partial && (2_000_000..3_000_000).contains(&ticks),
            "{algorithm}: {ticks}"
        );
        for is_traced in [false, true] {
            let mut run = Run::new(&problem, &settings).unwrap();
            run.set_tracing(is_traced);
            let here = finish(run);
            assert_eq!(
                (here.points(), &here.outcome().stats),
                (on_threads.points(), &on_threads.outcome().stats)
            );
        }
    }
}

#[test]
fn indicators_take_the_files_own_signs() {
    let front = Problem::read(TRAVEL).unwrap().solve(&Options::default()).unwrap();
    // (4, 1) covers 6 × 1, and (9, 3) adds 1 × 2.
    assert_eq!(front.hypervolume(&[10.0, 0.0]).unwrap(), 8.0);
    assert_eq!(front.igd(&[[4.0, 1.0], [9.0, 5.0]]).unwrap(), Some(1.0));
    assert_eq!(front.hypervolume(&[10.0]).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn errors_have_kinds() {
    let solve = |text: &str, key: &str, value: &str| {
        let front =
            Problem::read(text).and_then(|problem| problem.solve(&Options::default().set(key, value)?));
        front.unwrap_err().kind()
    };
    assert_eq!(solve("min: 1 a ; a >= ;", "seed", "1"), ErrorKind::Input);
    assert_eq!(solve(TRAVEL, "seed", "x"), ErrorKind::Setting);
    assert_eq!(solve(TRAVEL, "algorithm", "wpm1"), ErrorKind::NotApplicable);
    assert_eq!(solve(TRAVEL, "lock", "taxi=1"), ErrorKind::NotApplicable);
    assert_eq!(solve("min: ( 1 a ) / ( 1 b ) ; a = 1 ; b = 0 ;", "seed", "1"), ErrorKind::Input);
}

#[test]
fn a_setting_that_cannot_act_says_so() {
    let idle = |problem: &Problem, pairs: &[(&str, &str)]| {
        problem.idle_settings(&settings(pairs)).into_iter().map(|idle| idle.key).collect::<Vec<_>>()
    };
    let (travel, fleet) =
        (Problem::read(TRAVEL).unwrap(), Problem::generate("vmc servers=8 placed=50").unwrap());
    let both = [("tolerance", "1"), ("migration-budget", "5")];
    assert_eq!(idle(&fleet, &both), ["tolerance"]);
    assert_eq!(idle(&travel, &both), ["migration-budget"]);
    assert_eq!(idle(&Problem::generate("vmc servers=8 placed=0").unwrap(), &both).len(), 2);
    assert_eq!(idle(&travel, &[("algorithm", "cld"), ("threads", "4"), ("beta", "2")]), ["threads", "beta"]);
    assert_eq!(idle(&travel, &[("algorithm", "scld"), ("threads", "1"), ("beta", "2")]), [""; 0]);
    assert_eq!(
        idle(&travel, &[("algorithm", "scld"), ("partitions", "2"), ("ratios", "split")]),
        ["partitions", "ratios"]
    );
    assert_eq!(idle(&travel, &[("algorithm", "path-mcs"), ("beta", "2")]), ["beta"]);
}
