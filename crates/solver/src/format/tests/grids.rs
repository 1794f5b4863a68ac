//! Continuous variables that are held to a grid, against brute force on that grid.

use super::*;
use crate::model::{Cost, Kind};
use crate::random::Random;
use crate::testing::nondominated;

#[test]
fn a_blend_has_the_front_of_its_grid() {
    for seed in 0..30 {
        let random = &mut Random::new(seed);
        let [a, b, need, tenths] =
            [(1, 4), (1, 4), (3, 9), (4, 15)].map(|(least, most)| random.between(least, most));
        let text = format!(
            "Minimize multi-objectives\n f: 2 coal + 5 wind + mast\n g: 7 coal + wind\nSubject To\n {a} coal + {b} wind >= {need}\n \
             wind - 3.3 mast <= 0\nBounds\n coal >= 0.25\nBinaries\n mast\nEnd"
        );
        assert!(grid::would_help(&read_text(&text).unwrap_err()));
        let points = (1..30).flat_map(|coal| (0..30).map(move |wind| (coal * tenths, wind * tenths)));
        let costs = points.filter(|&(coal, wind)| a * coal + b * wind >= 10 * need && wind <= 33).map(
            |(coal, wind)| {
                [2 * coal + 5 * wind + 10 * i64::from(wind > 0), 7 * coal + wind]
                    .map(|it| Cost::fraction(it, 10))
                    .to_vec()
            },
        );
        let instance = read_text(&grid::with_step(&text, Some(tenths as f64 / 10.0))).unwrap();
        assert_eq!(true_front(&instance), nondominated(costs), "{tenths} in {text}");
    }
}

#[test]
fn totals_and_deviations_stay_off_the_grid() {
    let text = "var coal >= 0 <= 2; var wind >= 0 <= 2; var over >= 0; var under >= 0; var bill;\n\
                goal: 0.37 * coal + wind - over + under = 1.2; total: bill = 0.3 * coal + 1.1 * wind;\n\
                minimize miss: over + under; minimize cost: bill;";
    let text = grid::with_step(text, Some(1.0));
    let instance = read_text(&text).unwrap();
    let kinds: Vec<Kind> = result::Presenter::new(&instance).all_variables().map(|it| it.kind()).collect();
    assert_eq!(kinds, [Kind::Gridded, Kind::Gridded, Kind::Helper, Kind::Helper, Kind::Defined]);
    assert!(
        notices(&text)
            .iter()
            .any(|it| it.contains("`coal` and `wind` are continuous, and held to multiples of 1"))
    );
}

#[test]
fn the_line_that_asks_for_a_grid_is_replaced_and_checked() {
    let text = "var x >= 0 <= 1;\nminimize f: x; maximize g: x;\n";
    let twice = grid::with_step(&grid::with_step(text, Some(0.1)), Some(0.5)).into_owned();
    assert_eq!((grid::split(&twice), &front(&twice)[..]), ((text, Some("0.5")), "0 0 | 1/2 1/2 | 1 1"));
    assert_refused(read, &[(&twice.replace("0.5", "0"), 4, "the step of a grid")]);
    assert_eq!(grid::with_step("min: x ;", Some(0.5)), "min: x ;");
}
