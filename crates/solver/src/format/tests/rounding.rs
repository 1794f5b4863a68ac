//! Long decimals and huge numbers, against brute force in exact fractions.

use num_rational::BigRational;

use super::*;
use crate::model::Cost;
use crate::random::Random;
use crate::settings::{Algorithm, Settings};
use crate::testing::{all_models, assert_proves_front, feasible_points, nondominated, solve};

const NAMES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

/// Doubles over seven magnitudes, with 17 digits.
fn weights(random: &mut Random) -> [String; 6] {
    [3, -4, 0, 1, -2, -3]
        .map(|power| format!("{:.16e}", (random.between(2, 9999) as f64 + 0.5).sqrt() * 10f64.powi(power)))
}

fn sum(weights: &[String; 6], times: &str) -> String {
    weights.iter().zip(NAMES).map(|(weight, name)| format!(" + {weight} {times} {name}")).collect()
}

fn total(weights: &[String; 6], bits: usize) -> BigRational {
    (0..6).filter(|place| bits >> place & 1 == 1).map(|place| Number::large(&weights[place]).unwrap()).sum()
}

#[test]
fn long_costs_are_rounded_in_every_format_and_the_result_says_so() {
    for seed in 0..20 {
        let random = &mut Random::new(seed);
        let (first, mut second) = (weights(random), weights(random));
        second.reverse();
        let (f, g, binaries) = (sum(&first, ""), sum(&second, ""), "Binaries\n a b c d e f\nEnd");
        let three = "a + b + c + d + e + f >= 3";
        let texts = [
            format!("Minimize multi-objectives\n one:{f}\n two:{g}\nSubject To\n {three}\n{binaries}"),
            format!(
                "Minimize multi-objectives\n one: y\n two: z\nSubject To\n{f} - y = 0\n{g} - z <= 0\n {three}\n{binaries}"
            ),
            format!("min:{f} ;\nmin:{g} ;\n{three} ;"),
            format!(
                "{}\nminimize one:{};\nminimize two: max(0,{});\nr: {three};",
                NAMES.map(|name| format!("var {name} binary;")).concat(),
                sum(&first, "*"),
                sum(&second, "*")
            ),
        ];
        let chosen = (0..64usize).filter(|bits| bits.count_ones() >= 3);
        let truth = nondominated(
            chosen.map(|bits| [&first, &second].map(|it| Cost::reduced(total(it, bits))).to_vec()),
        );
        for text in texts {
            let instance = read_text(&text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
            let ledger = solve(&instance, &Settings::default(), 1, 20_000);
            let found: Vec<Cost> = ledger.front().iter().flat_map(|point| point.costs.clone()).collect();
            let is_close = |(found, truth): (&Cost, Cost)| (found.to_f64() - truth.to_f64()).abs() < 1e-6;
            assert!(
                ledger.is_over()
                    && found.len() == 2 * truth.len()
                    && found.iter().zip(truth.concat()).all(is_close),
                "{text}"
            );
            let rounded = result::Presenter::new(&instance).rounded;
            assert!(
                rounded.len() == 2 && rounded.iter().all(|sum| sum.digits >= 12),
                "{rounded:?} in {text}"
            );
            assert!(notices(&text).iter().any(|notice| notice.contains("significant digits")));
        }
    }
}

/// The limit is the very sum of some weights, or misses it in the last of 25 digits.
#[test]
fn a_constraint_on_integers_keeps_all_its_digits() {
    let mut carried = 0;
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        let weights = [0; 6].map(|_| {
            format!(
                "{}{:012}{:011}",
                random.between(1, 9),
                random.between(0, 999_999_999_999),
                random.between(0, 99_999_999_999)
            )
        });
        let right = total(&weights, 1 + random.below(62)).to_integer() + random.between(-1, 1);
        let relation = ["<=", ">=", "="][seed as usize % 3];
        let text = format!(
            "{}\nminimize it: a - b;\nr:{} {relation} {right} / 1e6;",
            NAMES.map(|name| format!("var {name} binary;")).concat(),
            sum(&weights, "/ 1e6 *")
        );
        let holds = |bits: &usize| {
            let order = total(&weights, *bits).to_integer().cmp(&right);
            order.is_eq() || relation == if order.is_lt() { "<=" } else { ">=" }
        };
        let instance = read_text(&text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
        let (formula, truth) = (instance.linear_formula().unwrap(), (0..64).filter(holds).count());
        assert_eq!((feasible_points(&instance).len(), all_models(formula).len()), (truth, truth), "{text}");
        assert_proves_front(&instance, &Settings { algorithm: Algorithm::Auto, ..Settings::default() });
        assert!(formula.rounded.is_empty());
        carried += usize::from(formula.variables() > 8);
    }
    assert!(carried > 30, "{carried}");
}

#[test]
fn a_big_m_of_any_size_is_shrunk() {
    for big in ["1e9", "1e18", "1e30"] {
        let text = format!(
            "Maximize\n n - 3 on\nSubject To\n 0.7 n - {big} on <= 1\nBounds\n n <= 9\nBinary\n on\nGeneral\n n\nEnd"
        );
        assert_eq!(front(&text), "6");
        let instance = read_text(&text).unwrap();
        assert!(
            instance
                .linear_formula()
                .unwrap()
                .constraints()
                .flat_map(|row| row.weights)
                .all(|&weight| weight < 200)
        );
    }
    assert_refused(
        read,
        &[("Maximize\n n\nSubject To\n n + 1e30 on <= 1e30\nBinary\n on n\nEnd", 4, "counts as infinite")],
    );
}

#[test]
fn an_integer_that_only_a_big_m_bounds_gets_the_range_that_is_asked_of_it() {
    let text = "Minimize\n n + 3 on\nSubject To\n n - 1e9 on <= 0\n n + 2 spare >= 5\nBinary\n on spare\nGeneral\n n\nEnd";
    let instance = read_text(text).unwrap();
    assert_eq!(instance.linear_formula().unwrap().model.as_ref().unwrap().variables[0].range, (0, 5));
    assert_eq!(front(text), "6");
}

#[test]
fn a_largest_load_of_long_decimals_gets_the_digits_that_fit() {
    let text = "Minimize\n top\nSubject To\n 1272.7922061357856 a + 0.012345678901234567 b - top <= 0\n \
                848.5281374238571 c - top <= 0\n a + b + c >= 2\nBinaries\n a b c\nEnd";
    let ledger = solve(&read_text(text).unwrap(), &Settings::default(), 1, 20_000);
    assert!(ledger.is_over() && (ledger.front()[0].costs[0].to_f64() - 848.528_137_423_857).abs() < 1e-9);
}

#[test]
fn a_root_is_taken_as_a_double_with_a_notice() {
    let text = "var x{1..3} binary;\nmaximize it: sum{i in 1..3} sqrt(i + 1) * x[i];";
    let best = -true_front(&read_text(text).unwrap())[0][0].to_f64();
    assert!(
        (best - 2f64.sqrt() - 3f64.sqrt() - 2.0).abs() < 1e-14 && notices(text)[0].contains("nearest double")
    );
}

#[test]
fn a_solution_is_checked_against_the_unrounded_numbers() {
    let text = "Maximize\n 1272.7922061357856 a + 0.0012345678901234567 b\nSubject To\nBinaries\n a b\nEnd";
    let instance = read_text(text).unwrap();
    let mut model = instance.linear_formula().unwrap().model.as_deref().unwrap().clone();
    assert!(model.check(&[1, 1]).is_ok());
    model.objectives[0].terms[1].1 += 1_000_000;
    assert!(model.check(&[1, 1]).unwrap_err().to_string().contains("unrounded numbers on line 2"));
}
