//! Answers outlast a change to their lesson, and say when it concerns them.

use std::rc::Rc;

use super::*;
use crate::page::lessons::{Attempt, fingerprint};
use crate::page::work::Reader;
use crate::worker::queries::{LessonFor, MarkHandIn, OutlineLesson, WorkOutPage, WriteHandIn};

const HOMEWORK: &str = include_str!("../../../../tests/fixtures/work-2/homework.md");

fn lesson(text: &str) -> LessonFor {
    LessonFor { text: Rc::from(text), student: "ada".into() }
}

fn answered(text: &str) -> Attempt {
    Attempt { answer: vec![text.into()], ..Attempt::default() }
}

#[test]
fn each_text_has_its_own_answers_or_else_the_latest_of_its_lesson() {
    let reader =
        |lesson: &str, text, student: &str| Reader { lesson: lesson.into(), text, student: student.into() };
    let mut browser = Browser::default();
    for (text, page, answer) in [(1, 0, "a"), (1, 1, "b"), (2, 1, "c")] {
        browser.change(0, |work| work.keep_attempt(&reader("one", text, "ada"), page, answered(answer)));
    }
    let work = browser.reload(1);
    let seen =
        |reader| work.attempts(&reader).into_values().flat_map(|attempt| attempt.answer).collect::<String>();
    assert_eq!([1, 2, 3].map(|text| seen(reader("one", text, "ada"))), ["ab", "ac", "ac"]);
    assert_eq!([seen(reader("two", 3, "ada")), seen(reader("one", 1, "bob"))], ["", ""]);
}

#[test]
fn only_a_change_to_the_question_or_its_instance_outdates_an_answer() {
    let posed = |text: &str| {
        let outline = ask(&mut State::default(), OutlineLesson(lesson(text))).unwrap();
        (outline, ask(&mut State::default(), WorkOutPage(lesson(text), 0, None)).unwrap().quiz.unwrap())
    };
    let (outline, quiz) = posed(HOMEWORK);
    let attempt = Attempt { question: Some(fingerprint(&outline, &quiz)), ..answered("The bus") };
    let edits = [("Teh", "The"), ("cheaper", "dearer"), ("The taxi", "A taxi"), ("4 bus", "5 bus")];
    let outdated = edits.map(|(old, new)| {
        let (outline, quiz) = posed(&HOMEWORK.replace(old, new));
        attempt.is_outdated(&outline, &quiz)
    });
    assert_eq!(outdated, [false, true, true, true]);
}

#[test]
fn a_reworded_choice_is_left_for_the_teacher_and_not_marked_wrong() {
    let (mut worker, answers) =
        (State::default(), [(0, vec!["The bus".into()]), (1, vec!["4".into()])].into());
    let file =
        Content::text(&ask(&mut worker, WriteHandIn(lesson(HOMEWORK), answers, "now".into())).unwrap());
    let mut mark = |text: String| {
        ask(&mut worker, MarkHandIn(text.into(), "ada".into(), file.clone())).unwrap().unpack().unwrap()
    };
    assert_eq!(mark(HOMEWORK.replace("The taxi", "A taxi")).marks, [Some(1), Some(1)]);
    let row = mark(HOMEWORK.replace("The bus", "A bus"));
    assert_eq!((row.marks, row.out_of), (vec![None, Some(1)], 1));
    assert!(row.remarks[0].starts_with("Q1: not marked"), "{:?}", row.remarks);
}
