//! `core-guided` against brute force.

use crate::format::read_text;
use crate::random::Random;
use crate::settings::{Algorithm, Settings};
use crate::testing::*;

fn settings(tolerance: Option<f64>) -> Settings {
    Settings { algorithm: Algorithm::CoreGuided, tolerance, ..Settings::default() }
}

#[test]
fn proves_the_front() {
    let mut random = Random::new(1);
    for objectives in (1..=4).cycle().take(120) {
        assert_proves_front(&signed_instance(&mut random, 9, objectives), &settings(None));
    }
}

#[test]
fn every_gap_holds_and_the_last_is_within_the_tolerance() {
    let (mut random, mut approximated) = (Random::new(2), 0);
    for objectives in (1..=3).cycle().take(150) {
        let tolerance = [None, Some(5.0), Some(30.0), Some(200.0)][random.below(4)];
        let instance = signed_instance(&mut random, 9, objectives);
        approximated += usize::from(assert_gaps_hold(&instance, &settings(tolerance), 1) > 0.0);
    }
    assert!(approximated > 10, "only {approximated} runs ended with a gap");
}

#[test]
fn huge_weights_take_few_cores() {
    let text =
        "min: 1000000000000001 a 2000000000000000 b ;\nmin: 3000000000000001 ~a 5 ~b ;\n1 a 1 b >= 1 ;";
    let instance = read_text(text).unwrap();
    assert_proves_front(&instance, &settings(None));
    assert!(solve(&instance, &settings(None), 1, 1000).report().counters["cores"] < 500);
}

#[test]
fn stepping_visits_every_line_and_changes_nothing() {
    let instance = read_text(include_str!("../../../../../tests/fixtures/format-1/picnic.opb")).unwrap();
    assert_steps_visit(&instance, &settings(None), [0, 3, 4, 5, 6]);
}
