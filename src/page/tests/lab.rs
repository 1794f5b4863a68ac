//! A program's run, from what its sandbox reports to what the page shows.

use super::*;
use crate::page::comparison::{Comparison, obstacle_to_race};
use crate::page::lab::{CONTEST_RECIPE, EXERCISES, News, ProgramRun, Verdict, program_names, standing};
use crate::settings::Settings;
use crate::worker::queries::{CheckOffers, Offer};

/// Each offer is the bits of `a` to `c`, after so many calls.
fn news(worker: &mut State, offers: &[(u32, u32)], kind: Option<&str>) -> News {
    let offer = |&(bits, calls)| Offer {
        age: 0.0,
        calls,
        solution: json!({ "Assignment": { "words": [bits] } }).to_string(),
    };
    let deltas = ask(worker, CheckOffers(offers.iter().map(offer).collect::<Vec<_>>().into(), 100.0));
    let verdict = kind.map(|kind| Verdict { kind: kind.into(), ..Verdict::default() });
    News { seconds: 1.0, calls: 9, output: "x".into(), deltas, verdict }
}

const ONE_OF_THREE: &str = "min: 1 a 2 b 3 c ;\nmin: 5 a 1 b 2 c ;\n1 a 1 b 1 c = 1 ;\n";

#[test]
fn checked_offers_make_a_front_over_calls_that_is_never_proven() {
    let mut worker = worker_on(ONE_OF_THREE);
    let mut program =
        ProgramRun::new(Some(Record::new(1, Settings::from_pairs([("call-limit", "9")]).unwrap())));
    program.receive(news(&mut worker, &[(0b100, 2), (0b001, 3)], None));
    program.receive(news(&mut worker, &[(0b010, 7), (0b100, 8)], Some("finished")));
    program.receive(news(&mut worker, &[], Some("passed")));
    let record = program.state.record.clone().unwrap();
    let stays: Vec<_> =
        record.track().stays.iter().map(|stay| (stay.came, stay.left.min(record.now))).collect();
    assert_eq!(
        (costs(&record), stays),
        (vec![vec![1.0, 5.0], vec![2.0, 1.0]], vec![(2.0, 7.0), (3.0, 9.0), (7.0, 9.0)])
    );
    assert_eq!(
        (program.status_name(), program.state.status_name(), &**program.output),
        ("finished", "partial", "xx")
    );
    assert!(
        standing(&record, Some(&run(2, "complete", "abcd")))
            .ends_with("1 of the 4 points of the proven front.")
    );
}

#[test]
fn a_wrong_solution_ends_the_run_and_is_not_shown() {
    let mut program = ProgramRun::new(Some(Record::new(1, Settings::default())));
    program.receive(news(&mut worker_on(ONE_OF_THREE), &[(0b011, 1)], Some("finished")));
    assert!(
        program.status_name() == "error"
            && program.words().2.contains("line 3")
            && !program.state.has_points()
    );
}

#[test]
fn a_race_by_calls_leaves_out_what_makes_none() {
    let mut comparison = Comparison::default();
    let left_out = |it: &Comparison| {
        it.to_run().iter().map(|it| obstacle_to_race(&it.settings).is_some()).collect::<Vec<_>>()
    };
    assert_eq!(left_out(&comparison), [false; 3]);
    comparison.race_by_calls(true);
    assert_eq!(left_out(&comparison), [true, false, true]);
    assert!(comparison.set_shared("call-limit", "").is_err());
    assert_eq!(program_names(["a", "a"].into_iter()), ["a (Python)", "a (2) (Python)"]);
}

#[test]
fn the_exercises_and_the_contest_are_those_of_the_python_files() {
    let read =
        |path: String| std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    assert!(
        EXERCISES
            .iter()
            .all(|(name, _)| read(format!("www/python/exercises/{name}.py")).contains("lab.main"))
    );
    assert!(read("crates/python/paretoscope/lab/_checks.py".into()).contains(CONTEST_RECIPE));
}
