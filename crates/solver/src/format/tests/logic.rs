//! Extremes, products and logic over variables, against an evaluation that knows no function and no encoding.

use super::*;
use crate::format::result::{Outcome, Presenter, StatedResult};
use crate::model::Cost;
use crate::random::Random;
use crate::settings::{Algorithm, Settings};
use crate::testing::{assert_proves_front, nondominated, solve};

const DECLARATIONS: &str = "var a integer >= -2 <= 2; var b integer >= 1 <= 6; var c binary;";

/// An expression in MathProg, with its value at each point of [`points`].
struct Drawn {
    text: String,
    values: Vec<f64>,
}

fn points() -> impl Iterator<Item = [f64; 3]> {
    (-2..=2).flat_map(|a| (1..=6).flat_map(move |b| [0, 1].map(|c| [a, b, c].map(f64::from))))
}

/// `pattern` with the parts in the places of `#`.
fn joined<const N: usize>(pattern: &str, parts: [Drawn; N], value: fn([f64; N]) -> f64) -> Drawn {
    let text = parts.iter().fold(pattern.to_owned(), |text, part| text.replacen('#', &part.text, 1));
    let values =
        (0..parts[0].values.len()).map(|point| value(parts.each_ref().map(|part| part.values[point])));
    Drawn { text: format!("({text})"), values: values.collect() }
}

/// Its numbers are halves, so doubles hold all its values exactly.
fn number(random: &mut Random, depth: usize) -> Drawn {
    if depth == 0 {
        let (place, factor) = (random.below(3), [1.0, 1.0, -1.0, 2.0, 0.5, 0.0][random.below(6)]);
        let shift = random.between(-2, 2) as f64;
        let values = points().map(|point| factor * point[place] + shift).collect();
        return Drawn { text: format!("({factor} * {} + {shift})", ["a", "b", "c"][place]), values };
    }
    let kind = random.below(9);
    let [x, y, z] = [0; 3].map(|_| {
        let depth = random.below(depth);
        number(random, depth)
    });
    match kind {
        0 => joined("# - #", [x, y], |[x, y]| x - y),
        1 => joined("max(#, #, #)", [x, y, z], |[x, y, z]| x.max(y).max(z)),
        2 => joined("min(#, #)", [x, y], |[x, y]| x.min(y)),
        3 => joined("abs(# + #)", [x, y], |[x, y]| (x + y).abs()),
        4 => joined("# * #", [x, y], |[x, y]| x * y),
        5 => joined("# ^ 2", [x], |[x]| x * x),
        6 => joined("# less #", [x, y], |[x, y]| (x - y).max(0.0)),
        7 => joined("if # then #", [condition(random, depth - 1), x], |[holds, x]| holds * x),
        _ => joined("if # then # else #", [condition(random, depth - 1), x, y], |[holds, x, y]| {
            if holds > 0.0 { x } else { y }
        }),
    }
}

fn condition(random: &mut Random, depth: usize) -> Drawn {
    if depth == 0 || random.chance(0.4) {
        let [x, y, z] = [depth, 0, 0].map(|depth| number(random, depth));
        return match random.below(10) {
            0 => joined("# < #", [x, y], |[x, y]| (x < y).into()),
            1 => joined("# <= #", [x, y], |[x, y]| (x <= y).into()),
            2 => joined("# = #", [x, y], |[x, y]| (x == y).into()),
            3 => joined("# >= #", [x, y], |[x, y]| (x >= y).into()),
            4 => joined("# > #", [x, y], |[x, y]| (x > y).into()),
            5 => joined("# != #", [x, y], |[x, y]| (x != y).into()),
            6 => joined("# <= # < #", [x, y, z], |[x, y, z]| (x <= y && y < z).into()),
            7 => joined("# in {0, 1, 3}", [x], |[x]| [0.0, 1.0, 3.0].contains(&x).into()),
            8 => joined("alldiff(# * 40, # * 40, #)", [x, y, z], |[x, y, z]| {
                (x != y && x * 40.0 != z && y * 40.0 != z).into()
            }),
            _ => joined("alldiff(#, #, #)", [x, y, z], |[x, y, z]| (x != y && x != z && y != z).into()),
        };
    }
    let [p, q, r] = [0; 3].map(|_| condition(random, depth - 1));
    match random.below(6) {
        0 => joined("# or # and #", [p, q, r], |[p, q, r]| p.max(q * r)),
        1 => joined("not #", [p], |[p]| 1.0 - p),
        2 => joined("# ==> #", [p, q], |[p, q]| (p <= q).into()),
        3 => joined("# <== #", [p, q], |[p, q]| (p >= q).into()),
        4 => joined("# <==> #", [p, q], |[p, q]| (p == q).into()),
        _ => joined("# ==> # else #", [p, q, r], |[p, q, r]| if p > 0.0 { q } else { r }),
    }
}

/// A model, and its front. Each variable is mentioned, so that all of them are kept.
fn drawn(seed: u64) -> (String, Vec<Vec<Cost>>) {
    const STEPS: i64 = 1 << 10;
    let random = &mut Random::new(seed);
    let (rule, first, second) = (condition(random, 2), number(random, 2), number(random, 2));
    let text = format!(
        "{DECLARATIONS}\nminimize f: {};\nmaximize g: {};\nrule: {};\nall: a + b + c <= 9;",
        first.text,
        second.text,
        &rule.text[1..rule.text.len() - 1]
    );
    let feasible = (0..rule.values.len()).filter(|&point| rule.values[point] > 0.0);
    let exact = |value: f64| Cost::fraction((value * STEPS as f64) as i64, STEPS);
    (text, nondominated(feasible.map(|point| vec![exact(first.values[point]), exact(-second.values[point])])))
}

fn instance(text: &str) -> Instance {
    read_text(text).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

#[test]
fn random_expressions_have_their_fronts_and_the_oracle_finds_no_better() {
    let mut points = 0;
    for seed in 0..300 {
        let (text, front) = drawn(seed);
        let instance = instance(&text);
        assert_eq!(true_front(&instance), front, "{text}");
        let algorithm = [Algorithm::PMinimal, Algorithm::Auto, Algorithm::Cld][seed as usize % 3];
        assert_proves_front(&instance, &Settings { algorithm, ..Settings::default() });
        points += front.len();
    }
    assert!(points > 300, "{points}");
}

#[test]
fn each_solution_has_one_assignment_of_the_auxiliaries() {
    let mut tried = 0;
    for seed in 0..200 {
        let instance = instance(&drawn(seed).0);
        let formula = instance.linear_formula().unwrap();
        if formula.variables() <= 30 {
            assert_eq!(
                crate::testing::all_models(formula).len(),
                crate::testing::feasible_points(&instance).len()
            );
            tried += 1;
        }
    }
    assert!(tried > 40, "{tried}");
}

/// Nothing bounds `b` from above, so only what the functions ask of it can, and the front may only gain.
#[test]
fn bounds_through_functions_keep_the_front() {
    let mut accepted = 0;
    for seed in 0..400 {
        let text = drawn(seed).0.replace("all: a + b + c <= 9;", "");
        let Ok(open) = read_text(&text.replace("<= 6", "")) else { continue };
        if open.linear_formula().unwrap().named().count() <= 11 {
            let (kept, wide) = (true_front(&open), true_front(&instance(&text.replace("<= 6", "<= 64"))));
            let is_matched =
                |point: &Vec<Cost>| kept.iter().any(|own| own.iter().zip(point).all(|(a, b)| a <= b));
            assert!(wide.iter().all(is_matched), "{kept:?} against {wide:?} in\n{text}");
            accepted += usize::from(text.contains("* b"));
        }
    }
    assert!(accepted > 40, "{accepted}");
}

#[test]
fn results_name_only_the_files_variables_and_read_back() {
    for (seed, &algorithm) in (0..).zip(Algorithm::ALL.iter().cycle().take(2 * Algorithm::ALL.len())) {
        let (instance, settings) = (instance(&drawn(seed).0), Settings { algorithm, ..Settings::default() });
        if crate::algorithms::applicable(&instance, &settings).is_err() {
            continue;
        }
        let ledger = solve(&instance, &settings, 1, 3);
        let outcome =
            Outcome { front: ledger.front(), status: ledger.status(), ..super::sharing::solved(&instance) };
        let result = StatedResult::read(Presenter::new(&instance).json(&outcome).as_bytes()).unwrap();
        let mut names =
            result.front.iter().flat_map(|point| point.values.iter().flat_map(|values| values.keys()));
        assert!(names.all(|name| ["a", "b", "c"].contains(&&name[..])));
        assert_eq!(result.verify(&instance).unwrap().front, outcome.front);
    }
}

#[test]
fn indexed_operators_take_variables() {
    let model = |rest: &str| front(format!("set I := 1..3; var x{{I}} integer >= 0 <= 3; {rest};"));
    assert_eq!(model("minimize f: max{i in I} x[i] - min{i in I} x[i]; c: alldiff{i in I} x[i]"), "2");
    assert_eq!(
        model("minimize f: sum{i in I} x[i]; c: alldiff{i in I} (x[i] - 1) * 2; d{i in I}: x[i] <> 1"),
        "5"
    );
    assert_eq!(model("minimize f: max{i in 0..3} (if i = 0 then 2 else x[i])"), "2");
    assert_eq!(model("maximize f: prod{i in I} x[i]; c: sum{i in I} x[i] <= 7"), "12");
    assert_eq!(model("maximize f: sum{i in I} x[i]; c: exists{i in I} x[i] <= i - 2"), "7");
    assert_eq!(model("maximize f: sum{i in I} x[i]; c: forall{i in I} (i = 2 or x[i] < i)"), "5");
    assert_eq!(model("maximize f: count{i in I} (x[i] > i)"), "2");
    assert_eq!(model("maximize f: sum{i in I} x[i]; c: atmost 1 {i in I} (x[i] >= 2)"), "5");
    assert_eq!(model("minimize f: sum{i in I} x[i]; c: exactly 2 {i in I} (x[i] = i)"), "3");
    assert_eq!(model("maximize f: x[2] - x[3]; c: x[1] <= x[2] <= x[3]"), "0");
    assert_eq!(model("minimize f: sum{i in I} x[i]; c{i in I}: i < 3 ==> x[i + 1] > x[i]"), "3");
    assert_eq!(model("var half = x[1] / 2; maximize f: half"), "3/2");
}

#[test]
fn a_bound_may_be_given_for_only_some_members() {
    let model = |bound: &str, used: &str| {
        format!(
            "param cap{{1..3}};\nvar x{{i in 1..3}} integer >= 0, <= {bound};\n\
             maximize f: sum{{i in {used}}} x[i]; c{{i in {used}}}: x[i] <= 7;\ndata; param cap := 1 2 3 1;"
        )
    };
    assert_eq!(
        (front(model("cap[i]", "1..3")), front(model("2 * cap[i]", "{1, 3}"))),
        ("10".into(), "6".into())
    );
    assert!(notices(&model("cap[i]", "1..3"))[0].starts_with("2: `cap` has no value for `x[2]`"));
    assert_eq!(notices(&model("cap[i]", "{1, 3}")), [""; 0]);
    assert_refused(read, &[(&model("2 * cap[i]", "1..3"), 2, "`cap[2]` has no value")]);
}

#[test]
fn a_conflict_cites_logic_as_it_was_written() {
    for bound in ["<= 2", ""] {
        let text = format!(
            "var x{{1..3}} integer >= 1 {bound};\nminimize f: x[1];\nfine: x[1] != 2 or x[2] = 1;\n\
             apart: alldiff{{i in 1..3}} x[i];\nlow: max{{i in 1..3}} x[i] <= 2;"
        );
        let problem = crate::Problem::read(&text).unwrap();
        let diagnosis =
            problem.diagnose(&Settings::default(), crate::diagnosis::Effort::AFTER_A_RUN, || true).unwrap();
        let lines: Vec<u32> = diagnosis.conflict.members.iter().map(|member| member.line).collect();
        assert_eq!(lines, if bound.is_empty() { vec![4, 5] } else { vec![4] });
    }
}
