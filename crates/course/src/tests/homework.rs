//! Variants, hand-ins and marks.

use std::collections::BTreeSet;

use super::file;
use crate::Lesson;
use crate::homework::HandIn;
use crate::marking::{Gradebook, mark};
use crate::quiz::Answer;
use crate::variant::{Cache, Variant, try_variants};
use paretoscope_solver::format::origin::RELEASE;
use paretoscope_solver::random::Random;

const TIME: &str = "2026-03-01T09:30:00.000Z";

fn homework() -> String {
    file("www/on-demand/homework.md")
}

/// A hand-in that is right on just the pages that `is_right` names.
fn hand_in(text: &str, student: &str, saved: &str, is_right: impl Fn(usize) -> bool) -> String {
    let lesson = Lesson::read(text).unwrap();
    let variant = Variant::draw(&lesson, student, &Cache::default()).unwrap();
    let answer = |place: usize| -> Answer {
        let question = lesson.pages[place].question().unwrap();
        let posed = variant.working(text, |scope| question.pose(scope, true)).unwrap();
        let right = posed.model_answer();
        match posed.quiz.choices.iter().find(|choice| right != [choice.key.clone()]) {
            _ if is_right(place) => right,
            Some(wrong) => vec![wrong.key.clone()],
            None => vec!["-1".into()],
        }
    };
    variant.hand_in(answer, saved)
}

fn marks(text: &str, files: &[(&str, &[u8])]) -> Gradebook {
    let (lesson, cache) = (Lesson::read(text).unwrap(), Cache::default());
    Gradebook::new(&lesson, files.iter().map(|(name, bytes)| mark(&lesson, name, bytes, &cache)).collect())
}

#[test]
fn each_id_has_its_own_variant_however_it_is_typed() {
    let text = homework();
    let lesson = Lesson::read(&text).unwrap();
    let instance =
        |id: &str| Variant::draw(&lesson, id, &Cache::default()).unwrap().lab.source.text().into_owned();
    assert_eq!(instance(" Ada \u{a0} Byron\u{200b}\t"), instance("ada byron"));
    assert!((0..200).map(|id| instance(&format!("s{id}"))).collect::<BTreeSet<_>>().len() >= 199);
    assert_eq!(try_variants(&lesson, 200, u64::MAX), (200, Vec::new()));
}

#[test]
fn a_hand_in_of_another_release_is_marked_with_a_warning() {
    let text = homework();
    let own = hand_in(&text, "ada", TIME, |_| true);
    let other = own.replace(&format!(r#""version": "{RELEASE}""#), r#""version": "9.9.9""#);
    let [own, other] = [own, other].map(|file| marks(&text, &[("a", file.as_bytes())]).rows.remove(0));
    assert!(own.remarks.is_empty() && other.remarks[0].starts_with("saved with release 9.9.9"), "{other:?}");
    assert_eq!(other.marks, own.marks);
}

#[test]
fn a_variant_with_a_fault_is_found_and_its_question_is_not_marked() {
    let text = homework().replace("answer: hv(front, corner)", "answer: 1 / (loads - 8)");
    let (passed, faults) = try_variants(&Lesson::read(&text).unwrap(), 200, u64::MAX);
    let student = (passed + 1).to_string();
    assert!(faults[0].cause.starts_with(&format!("for the ID `{student}`: this divides by zero")));
    let book = marks(&text, &[("a", hand_in(&homework(), &student, TIME, |_| true).as_bytes())]);
    assert_eq!((book.rows[0].marks[2], book.rows[0].total(), book.rows[0].out_of), (None, 5, 5));
}

#[test]
fn two_hundred_students_get_the_marks_of_their_answers() {
    let (text, mut random) = (homework(), Random::new(1));
    let sets: Vec<usize> = (0..200).map(|_| random.below(32)).collect();
    let files: Vec<String> = (0..200)
        .map(|id| hand_in(&text, &format!("s{id:03}"), TIME, |page| sets[id] >> page & 1 == 1))
        .collect();
    let book = marks(&text, &files.iter().rev().map(|file| ("file", file.as_bytes())).collect::<Vec<_>>());
    assert_eq!((book.rows.len(), &book.worth[..], book.set_aside.len()), (200, &[1, 2, 2, 1, 1][..], 0));
    for (row, set) in book.rows.iter().zip(sets) {
        let expected: Vec<_> = (0..5).map(|page| Some((set >> page & 1) as u32 * book.worth[page])).collect();
        assert_eq!((&row.marks, row.remarks.len()), (&expected, 0), "{}", row.student);
    }
}

#[test]
fn bad_files_are_named_and_spoil_nothing_else() {
    let text = homework();
    let (good, earlier) = (
        hand_in(&text, "Ada", TIME, |page| page < 2),
        hand_in(&text, "ada", "2026-02-28T09:30:00.000Z", |_| true),
    );
    let other = |from: &str, to: &str| hand_in(&text.replace(from, to), "bob", TIME, |_| true);
    let bad = [
        ("copy", good.clone(), "has the same answers in ada"),
        ("cut", good[..good.len() / 2].into(), "it is damaged"),
        ("earlier", earlier, "saved ada later"),
        ("edited", good.replace("\"ada\"", "\"eve\""), "changed since it was saved"),
        ("empty", String::new(), "it is empty"),
        ("foreign", other("week-1", "week-2"), "for the homework `week-2`, not `week-1`"),
        ("huge", " ".repeat(2 << 20), "at most 1 MB"),
        ("instance", other("2 bike", "1 bike"), "whose instance differs"),
        ("newer", good.replace("\"format\": 1", "\"format\": 7"), "from a newer Paretoscope"),
        ("result", file("tests/fixtures/format-1/result.json"), "it is not a hand-in"),
        (
            "shorter",
            hand_in(text.split("## CLD").next().unwrap(), "bob", TIME, |_| true),
            "4 questions and not 5",
        ),
    ];
    let mut files: Vec<(&str, &[u8])> = bad.iter().map(|(name, file, _)| (*name, file.as_bytes())).collect();
    files.push(("ada", good.as_bytes()));
    let book = marks(&text, &files);
    assert_eq!(book.rows.iter().map(|row| (&*row.student, row.total())).collect::<Vec<_>>(), [("ada", 3)]);
    assert_eq!(book.rows[0].remarks, ["earlier has other answers, for a total of 7"]);
    assert_eq!(book.set_aside.len(), bad.len());
    for ((name, cause), (expected, _, words)) in book.set_aside.iter().zip(&bad) {
        assert!(name == expected && cause.contains(words), "{name}: {cause}");
    }
    files.reverse();
    assert_eq!(marks(&text, &files), book);
}

#[test]
fn marks_follow_the_teachers_copy() {
    let text = homework();
    let forged = hand_in(&text.replace("answer: hv(front, corner)", "answer: 1"), "ada", TIME, |_| true);
    assert_eq!(marks(&text, &[("a", forged.as_bytes())]).rows[0].marks[2], Some(0));
    let mended = text
        .replace("Pick any", "Choose any")
        .replace("* Five vehicles", "* Vehicles")
        .replace("loads = ", "added = random(1, 9)\nloads = ");
    let row = marks(&mended, &[("a", hand_in(&text, "ada", TIME, |_| true).as_bytes())]).rows.remove(0);
    assert_eq!((row.total(), row.remarks), (7, vec!["Q4: the student read another wording".into()]));
}

#[test]
fn no_damaged_byte_changes_a_hand_in_unnoticed() {
    let good = hand_in(&homework(), "ada", TIME, |_| true).into_bytes();
    let original = HandIn::read(&good).unwrap();
    for place in 0..good.len() {
        let mut damaged = good.clone();
        damaged[place] ^= 1;
        let Ok(mut read) = HandIn::read(&damaged) else { continue };
        // A damaged version is noticed as another release.
        read.version.clone_from(&original.version);
        assert!(read == original, "{place}");
    }
}

#[test]
fn an_id_stays_text_in_the_csv() {
    let text = homework();
    let csv = marks(&text, &[("@a,b", hand_in(&text, "=1+1", TIME, |_| false).as_bytes())]).csv();
    assert_eq!(
        csv,
        format!(
            "student,Q1,Q2,Q3,Q4,Q5,total,out of,saved,file,remarks\n'=1+1,0,0,0,0,0,0,7,{TIME},\"'@a,b\",\n"
        )
    );
}
