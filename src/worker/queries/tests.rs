//! Queries, answered natively and with their answers packed as they travel.

use super::*;

/// Its front is (0, 6), (1, 2), (4, 1) and (6, 0), for `a` to `d`. `e` costs (5, 5).
pub const FOUR_POINTS: &str = "* objective 1: Cost\n* objective 2: Delay
min: 1 b 4 c 6 d 5 e ;\nmin: 6 a 2 b 1 c 5 e ;\n1 a 1 b 1 c 1 d 1 e = 1 ;\n";

pub fn ask<Q: Query>(worker: &mut State, query: Q) -> Result<Q::Answer, String> {
    query.answer(worker).map(Q::unpack)
}

pub fn open(worker: &mut State, text: &str) -> Opened {
    ask(worker, Open(Input::File { name: "file".into(), content: Content::text(text) })).unwrap()
}

pub fn worker_on(text: &str) -> State {
    let mut worker = State::default();
    assert!(matches!(open(&mut worker, text), Opened::Instance { .. }));
    worker
}

/// The worker, and the first run, of the frozen saved work.
fn frozen_work() -> (State, Restored) {
    let mut worker = State::default();
    let work = include_str!("../../../tests/fixtures/format-1/work.json");
    let Opened::Instance { saved: Some(Saved { mut runs, .. }), .. } = open(&mut worker, work) else {
        panic!("it does not open")
    };
    let run = ask(&mut worker, Restore(runs.remove(0))).unwrap();
    (worker, run)
}

fn findings(
    Findings { status, gap, settings, seconds, counters, front, history, version }: Restored,
) -> Packed<Findings> {
    let front = front.into_iter().map(|entry| entry.point).collect();
    Findings { status, gap, settings, seconds, counters, front, history, version }.into()
}

#[test]
fn a_text_that_cannot_be_read_leaves_the_open_instance() {
    assert!(ask(&mut State::default(), Check()).is_err());
    let mut worker = worker_on(FOUR_POINTS);
    let Opened::Rejected(rejection) = open(&mut worker, "min: 1 a ;\n1 a >= ;") else { panic!("it is read") };
    assert_eq!((rejection.error.line, rejection.text.is_some()), (2, true));
    assert!(
        ask(&mut worker, Check()).unwrap().summary.starts_with("5 variables · 1 constraint · 2 objectives")
    );
    assert_eq!(ask(&mut worker, Feasible(100.0)).unwrap().len(), 5);
}

#[test]
fn solutions_are_checked_described_and_compared() {
    let mut worker = worker_on(FOUR_POINTS);
    let mut restore = |front: &str| {
        let result =
            format!(r#"{{"format": 1, "status": "partial", "algorithm": "cld", "front": [{front}]}}"#);
        let Opened::Run(run) = open(&mut worker, &result) else { panic!("it is no result") };
        ask(&mut worker, Restore(run))
    };
    assert!(restore(r#"{"costs": [1, 8], "true": ["a", "b"]}"#).is_err_and(|cause| cause.contains("line 5")));
    let run = restore(r#"{"costs": [0, 6], "true": ["a"]}, {"costs": [1, 2], "true": ["b"]}"#).unwrap();
    let points: Vec<_> = run.front.into_iter().map(|entry| entry.point).collect();

    let [a, b] = [0, 1].map(|place| Rc::new(points[place].clone()));
    let description =
        ask(&mut worker, Describe(b, Some(a), crate::format::layout::Layout::default().into())).unwrap();
    assert_eq!(description.exact, ["1", "2"]);
    let changes: Vec<_> = description.difference.unwrap().listings.into_iter().map(|it| it.items).collect();
    assert_eq!(changes, [["b"], ["a"]]);

    let spread =
        ask(&mut worker, CompareVariables(SpreadQuery { points, same: false, search: String::new() }.into()));
    let Spread { total, same, rows, .. } = spread.unwrap();
    assert_eq!((total, same, rows.len(), &*rows[0].across), (5, 3, 2, "in 1 of 2"));
}

#[test]
fn saved_work_is_written_as_it_was_read() {
    let (mut worker, run) = frozen_work();
    let costs = |run: &Restored| run.front.iter().map(|entry| entry.costs.clone()).collect::<Vec<_>>();
    let (before, extras) =
        (costs(&run), Extras { settings: run.settings.clone(), note: "Why?".into(), ..Extras::default() });
    let file = ask(&mut worker, WriteWork(extras.into(), vec![findings(run)], Vec::new())).unwrap();

    let mut other = State::default();
    let Opened::Instance { saved: Some(Saved { extras, mut runs, .. }), .. } =
        open(&mut other, str::from_utf8(&file.0).unwrap())
    else {
        panic!("it does not open")
    };
    assert_eq!(extras.unpack().note, "Why?");
    assert!(before.len() > 1 && costs(&ask(&mut other, Restore(runs.remove(0))).unwrap()) == before);
}

#[test]
fn a_certificate_ends_in_an_archive() {
    let (mut worker, run) = frozen_work();
    let mut run = Some(findings(run));
    let file = std::iter::repeat_with(|| ask(&mut worker, Certify(run.take())).unwrap().file)
        .flatten()
        .next()
        .unwrap();
    assert!(file.0.starts_with(b"PK") && file.0.windows(9).any(|name| name == b"proof.pbp"));
    assert!(ask(&mut worker, Certify(None)).is_err());
}

#[test]
fn hand_ins_are_marked_and_other_files_set_aside() {
    let (mut worker, text) =
        (State::default(), Rc::from(include_str!("../../../tests/fixtures/lesson-1/homework.md")));
    let files = [
        ("ada.handin.json", include_str!("../../../tests/fixtures/lesson-1/ada.handin.json")),
        ("notes.txt", "Hello"),
    ];
    let marked = files.map(|(name, file)| {
        ask(&mut worker, MarkHandIn(Rc::clone(&text), name.into(), Content::text(file))).unwrap()
    });
    let sheet = ask(&mut worker, TabulateMarks(text, marked.into())).unwrap();
    assert_eq!(sheet.cells[1][..8], ["ada", "1", "0", "1", "1", "3", "6", "8"]);
    assert_eq!((sheet.cells.len(), &*sheet.set_aside[0].0), (2, "notes.txt"));
}
