//! The dynamic program on paths, on timetables and on formulas that only resemble them.

use super::families::timetable_formula;
use super::*;

#[test]
fn timetables_with_flaws_get_the_true_front() {
    let mut random = Random::new(11);
    for round in 0..rounds(400) {
        let (cities, flaws) = (1 + round % 3, random.chance(0.7));
        let instance = Instance::Formula(timetable_formula(&mut random, cities, 12, 1 + round % 4, flaws));
        let widths: [&[usize]; 3] = [&[1], &[1, 2, 100], &[100]];
        let tuning = Tuning { path_widths: widths[random.below(3)], ..Tuning::USUAL };
        assert_proves(&instance, &mut random, |cx| {
            interruptible(cx, branch::solve(cx, formula_of(cx), tuning))
        });
    }
}

#[test]
fn passes_and_enumeration_agree_on_larger_timetables() {
    let (mut random, mut with_passes) = (Random::new(12), 0);
    for round in 0..rounds(80) {
        let formula = timetable_formula(&mut random, 4 + round % 3, 70, 1 + round % 3, round % 5 == 0);
        let instance = Instance::Formula(formula);
        let [(first, passes), (second, _)] = [Engine::Branch, Engine::Enumerate].map(|engine| {
            let cx = context(&instance);
            assert_eq!(drive(engine.run(&cx), 100_000), Some(Ending::Proven));
            (archived(&cx), cx.report().counters.contains_key("passes"))
        });
        assert_eq!(first, second, "{instance:?}");
        with_passes += usize::from(passes);
    }
    assert!(with_passes >= rounds(20), "only {with_passes} were taken for networks");
}
