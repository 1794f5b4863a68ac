//! Answers to questions, dropped hand-ins, and the glossary's terms.

use crate::page::glossary::Terms;
use crate::page::lessons::{Dropped, toggled};
use paretoscope_course::quiz::{Choice, Kind, Quiz};

#[test]
fn a_tap_picks_one_choice_or_toggles_one_of_several() {
    let choices: Vec<_> =
        ["a", "b", "c"].map(|key| Choice { key: key.into(), text: Vec::new(), costs: None }).into();
    let quiz = |kind| Quiz { kind, prompt: Vec::new(), marks: 1, choices: choices.clone(), step: None };
    assert_eq!(toggled(&quiz(Kind::ChooseOne), &["c".into()], "a"), ["a"]);
    assert_eq!(toggled(&quiz(Kind::ChooseAll), &["c".into()], "a"), ["a", "c"]);
    assert!(toggled(&quiz(Kind::ChooseAll), &["c".into()], "c").is_empty());
}

#[test]
fn dropped_files_are_sorted_by_their_names_unless_marking_is_under_way() {
    let of = |names: &str, is_marking| {
        Dropped::of(&names.split(' ').map(String::from).collect::<Vec<_>>(), is_marking)
    };
    assert_eq!(of("ada.handin.json Week.MD", false), Dropped::Lesson { place: 1, with_hand_ins: true });
    assert_eq!(of("week.md four.opb", false), Dropped::Lesson { place: 0, with_hand_ins: false });
    assert_eq!([of("ada.handin(1).json", false), of("notes.md", true)], [Dropped::HandIns, Dropped::HandIns]);
    assert_eq!(of("four.opb", false), Dropped::Other);
}

#[test]
fn a_term_is_found_once_in_a_passage_as_a_whole_word_in_its_longest_form() {
    let mut terms = Terms::default();
    let mut found =
        |text: &'static str| terms.find_new(text).into_iter().map(|it| &text[it.0]).collect::<Vec<_>>();
    assert_eq!(
        found("Minimal correction sets score no hv in ¬core, or a gapless MCS."),
        ["Minimal correction sets"]
    );
    assert_eq!(found("Each MCS hits two cores."), ["cores"]);
}
