//! Each kind of question takes its right answers and no others.

use super::{MASTS, lesson_on, page_of};
use crate::prose::plain;
use crate::quiz::{Reveal, typed_number};
use crate::variant::Shown;

fn judged(block: &str, answer: &[&str]) -> Reveal {
    let answer: Vec<String> = answer.iter().map(|&key| key.into()).collect();
    page_of(&lesson_on(MASTS, &format!("```{block}\n```")), 0, Shown::Judged(&answer))
        .unwrap()
        .reveal
        .unwrap()
}

/// Every set of the question's choices that is judged right.
fn right_sets(block: &str) -> Vec<String> {
    let quiz =
        page_of(&lesson_on(MASTS, &format!("```{block}\n```")), 0, Shown::Question).unwrap().quiz.unwrap();
    let keys = |set: u32| {
        quiz.choices.iter().enumerate().filter(move |(place, _)| set >> place & 1 == 1).map(|it| &*it.1.key)
    };
    let sets = (0..1 << quiz.choices.len()).map(|set| keys(set).collect::<Vec<_>>());
    sets.filter(|set| judged(block, set).is_right).map(|set| set.join(" ")).collect()
}

#[test]
fn choose_takes_any_right_choice_and_choose_all_takes_just_the_right_ones() {
    let rest = "\nask: Odd?\noptions: [1, 2, 3]\nright: it % 2 == 1\noption: None";
    assert_eq!(right_sets(&format!("choose{rest}")), ["1", "3"]);
    assert_eq!(right_sets(&format!("choose all{rest}")), ["1 3"]);
    assert!(!judged(&format!("choose all{rest}"), &["1", "3", "5"]).is_right);
}

#[test]
fn pick_points_takes_just_the_answer() {
    assert_eq!(
        right_sets("pick points\nask: Which?\nfrom: mcses\nanswer: front"),
        ["(3, 9) (7, 7) (8, 6) (9, 3)"]
    );
}

#[test]
fn pick_literals_takes_every_set_that_it_accepts() {
    let block = "pick literals\nask: An MCS?\nfrom: softs\nanswer: mcses[1].given_up\naccept: is_mcs(given)\nfeedback: {{verdict(given)}}";
    assert_eq!(
        right_sets(block),
        ["¬hill ¬church", "¬hill ¬silo", "¬church ¬silo", "¬hill ¬tower", "¬church ¬mill"]
    );
    assert_eq!(plain(&judged(block, &["¬hill", "¬silo"]).answer), "¬hill; ¬silo");
    assert!(plain(&judged(block, &["¬hill"]).feedback).contains("¬church, ¬silo and ¬tower together"));
}

#[test]
fn a_number_is_right_within_its_tolerance() {
    for (rest, right, wrong) in [
        ("answer: count(mcses)", &["5", " 5.0 ", "10/2", "+5"][..], &["5.001", "five", "-5", "NaN"][..]),
        ("answer: 7 / 3", &["2.33", "2,333333", "7/3"], &["2.3", "2.34"]),
        ("answer: -1 / 300", &["−0.00333"], &["0", "-0.003"]),
        ("answer: 40\nwithin: 2", &["38", "42%"], &["42.1"]),
    ] {
        let is_right = |text: &&str| judged(&format!("number\nask: How many?\n{rest}"), &[text]).is_right;
        assert!(right.iter().all(is_right) && !wrong.iter().any(is_right), "{rest}");
    }
    assert!(
        typed_number("1,250") == Ok(1250.0)
            && typed_number("1/0").is_err()
            && typed_number("0,125") == Ok(0.125)
    );
}

#[test]
fn predict_asks_for_the_line_of_the_real_next_step() {
    let instance = paretoscope_solver::format::read_text(MASTS).unwrap().into();
    let settings = paretoscope_solver::settings::Settings::from_pairs([("algorithm", "cld")]).unwrap();
    let steps: Vec<_> =
        crate::replay::Replay::new(&instance, &settings, 1_000_000).unwrap().take(8).collect();
    for (number, pair) in (1..).zip(steps.windows(2)) {
        let text =
            lesson_on(MASTS, &format!("```predict\nask: Next?\nafter: steps(run(\"cld\"))[{number}]\n```"));
        assert_eq!(page_of(&text, 0, Shown::Question).unwrap().quiz.unwrap().step.unwrap().1, pair[0]);
        let reveal = page_of(&text, 0, Shown::Solved).unwrap().reveal.unwrap();
        let right: Vec<usize> = (0..reveal.choices.len()).filter(|&line| reveal.choices[line].0).collect();
        assert_eq!(right, [pair[1].line]);
    }
}

#[test]
fn nothing_of_the_answer_is_on_a_page_before_it_is_revealed() {
    let text = lesson_on(
        MASTS,
        "```choose\nask: Which?\noption: A\nright: true\nwhy: SECRET\n```\nSECRET\n```plot\nfront: front, \"SECRET\"\n```",
    );
    let [before, after] =
        [Shown::Question, Shown::Solved].map(|shown| format!("{:?}", page_of(&text, 0, shown).unwrap()));
    assert_eq!([before, after].map(|page| page.matches("SECRET").count()), [0, 3]);
}
