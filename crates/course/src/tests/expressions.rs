//! The language of expressions, and its questions to the solver against brute force.

use super::{MASTS, file, value_on};
use crate::expression::function_names;
use paretoscope_solver::front::non_dominated;
use paretoscope_solver::random::Random;

fn value(expression: &str) -> Result<String, String> {
    value_on(MASTS, "", expression)
}

#[test]
fn expressions_mean_what_the_manual_says() {
    for (expression, expected) in [
        ("1 + 2 * 3 - -4 / 8", "7.5"),
        ("10 - 3 - 2", "5"),
        ("-7 % 3", "2"),
        ("0.1 + 0.2 == 0.3 and not 0.1 + 0.2 > 0.3", "yes"),
        ("9007199254740990 == 9007199254740991", "no"),
        ("false and 1 / 0 == 1 or true", "yes"),
        ("\"a\" if 1 > 2 else \"b\" if 2 > 1 else \"c\"", "b"),
        ("[n * n for n in range(1, 6) if n % 2 == 0]", "4, 16 and 36"),
        ("[3, 1, 2].sort.first + [4, 5][2] + last([6])", "12"),
        ("sort(`a b c`, [2, 3, 1])", "c, a and b"),
        (
            "[median([4, 1, 2, 9]), mean([1, 2]), min([2, 1]), max([2, 1]), abs(-3), round(2.345, 1)]",
            "3, 1.5, 1, 2, 3 and 2.3",
        ),
        ("distinct(flatten([[1, 2], [2, 3]])) - [1]", "2 and 3"),
        ("[any([]), all([]), 2 in [1, 2], \"b\" in \"abc\"]", "no, yes, yes and yes"),
        ("`a, ~b` + `c a` - `c` == `¬b a`", "yes"),
        ("braces(negated(`a ~b`)) + join(`a b`, \" ∨ \")", "{¬a, b}a ∨ b"),
        ("[solution(`hill tower`), costs(`mill`), is_solution(`mill`)]", "(9, 3), (1, 4) and no"),
        ("[weight(`~hill`, 1), weight(`hill`, 1), can_hold(`~hill ~church`)]", "6, 0 and no"),
        ("hv([point(2, 6), point(6, 2)], point(10, 10))", "48"),
        ("igd([point(0, 0)], [point(3, 4), point(0, 1)])", "3"),
        ("scaled_hv([point(1, 1)], [point(1, 1), point(5, 9)])", "1.21"),
        ("non_dominated([point(1, 2), point(2, 2), point(1, 2), point(2, 1)])", "(1, 2) and (2, 1)"),
        ("run(\"cld\").front == front and run(\"cld\").is_complete", "yes"),
        (
            "stat(run(\"cld\"), \"mcses\") == count(mcses) and count(mcses(run(\"scld\"))) == count(mcses)",
            "yes",
        ),
        ("all([is_mcs(found.given_up) for found in mcses(run(\"cld\"))])", "yes"),
        ("steps(run(\"cld\"))[3].next.number", "4"),
    ] {
        assert_eq!(value(expression).as_deref(), Ok(expected), "{expression}");
    }
}

#[test]
fn a_maximised_objective_keeps_its_sign() {
    let instance = "max: 3 a + 1 b ;\nmin: 2 a + 1 b ;\na + b = 1 ;";
    let expression = "[front, solution(`a`)[1], dominates(point(3, 1), point(1, 1)), hv(front, point(0, 3))]";
    assert_eq!(value_on(instance, "", expression).unwrap(), "(3, 2) and (1, 1), 3, yes and 4");
}

#[test]
fn definitions_come_in_any_order_and_see_no_local_name() {
    let definitions = "total = twice(base)\ntwice(n) = 2 * n\nbase = 4\nfront = 1\nleak = n";
    assert_eq!(value_on(MASTS, definitions, "[total + front for base in [0]]").unwrap(), "9");
    assert!(value_on(MASTS, definitions, "[leak for n in [1]]").unwrap_err().contains("`n` is not defined"));
}

#[test]
fn a_fault_names_its_cause_and_place() {
    for (expression, expected) in [
        ("1 +", "column 6: the expression ends where a value should follow"),
        ("1 = 1", "column 5: expected the end of the expression, not `=`; compare with `==`"),
        ("1 < 2 < 3", "comparisons cannot be chained"),
        ("\"open", "never closed"),
        ("1 + frnot", "column 7: `frnot` is not defined"),
        ("hv(front)", "`hv`: it takes 2 arguments, not 1"),
        ("count(3)", "expected a list, but this is a number"),
        ("front[9]", "there is no number 9"),
        ("solution(`castle`)", "there is no variable `castle`"),
        ("solution(`mill`)", "`mill` is no solution"),
        ("is_mcs(`hill`)", "`hill` is not a soft literal, but `¬hill` is"),
        ("run(\"cld\", colour = 1)", "there is no setting `colour`"),
        ("random(1, 6)", "give the draw a name"),
        ("1 / 0", "divides by zero"),
        ("4503599627370496 * 2", "too large"),
    ] {
        let fault = value(expression).unwrap_err();
        assert!(fault.starts_with("line 10, ") && fault.contains(expected), "{expression}: {fault}");
    }
}

#[test]
fn hostile_expressions_are_refused() {
    let doubling = |step: &str| {
        (1..60).map(|n| format!("a{n} = {}\n", step.replace('@', &format!("a{}", n - 1)))).collect::<String>()
    };
    for (definitions, expression, expected) in [
        ("a = b\nb = a".into(), "a".into(), "defined by itself"),
        ("f(n) = f(n + 1)".into(), "f(1)".into(), "deeper than the limit"),
        (
            "f(n) = 1 if n == 0 else f(n - 1) + f(n - 1) + count(big)\nbig = range(1, 9999)".into(),
            "f(18)".into(),
            "more work",
        ),
        (format!("a0 = [1]\n{}", doubling("@ + @")), "a40".into(), "parts in a list"),
        (format!("a0 = [1]\n{}", doubling("[@, @]")), "a40".into(), "lists within lists"),
        (format!("a0 = \"x\"\n{}", doubling("@ + @")), "a40".into(), "bytes in a text"),
        (String::new(), "range(1, 1000000000)".into(), "numbers in the range"),
        (String::new(), "[range(1, 9999) for n in range(1, 9999)]".into(), "more work"),
        (String::new(), "run(\"nsga2\", ticks = 1000000000000)".into(), "`ticks` must be"),
        (String::new(), format!("{}1{}", "(".repeat(100), ")".repeat(100)), "levels of nesting"),
        (String::new(), format!("{}1", "-".repeat(100)), "levels of nesting"),
        (String::new(), format!("1{}", "+1".repeat(9000)), "words and signs"),
    ] {
        let fault = value_on(MASTS, &definitions, &expression).unwrap_err();
        assert!(fault.contains(expected), "{expression:.40}: {fault}");
    }
}

#[test]
fn solutions_mcses_and_the_front_are_those_of_brute_force() {
    const NAMES: [&str; 5] = ["a", "b", "c", "d", "e"];
    let mut random = Random::new(11);
    for _ in 0..40 {
        let rows: Vec<[i64; 5]> = (0..4).map(|_| [(); 5].map(|()| random.between(1, 6))).collect();
        let degrees = [random.between(1, 5), random.between(1, 9).min(rows[3].iter().sum())];
        let text = |row: usize| {
            NAMES.iter().zip(rows[row]).map(|(name, weight)| format!("+{weight} {name} ")).collect::<String>()
        };
        let instance = format!(
            "min: {};\nmin: {};\n{}>= {} ;\n{}>= {} ;",
            text(0),
            text(1),
            text(2),
            degrees[0],
            text(3),
            degrees[1]
        );
        let sum = |row: usize, set: u32| {
            (0..5).filter(|bit| set >> bit & 1 == 1).map(|bit| rows[row][bit]).sum::<i64>()
        };
        let sets: Vec<u32> =
            (0..32).filter(|&set| sum(2, set) >= degrees[0] && sum(3, set) >= degrees[1]).collect();
        let minimal: Vec<u32> =
            sets.iter().copied().filter(|&set| sets.iter().all(|&it| it == set || it & !set != 0)).collect();
        let costs = |sets: &[u32]| {
            sets.iter().map(|&set| vec![sum(0, set) as f64, sum(1, set) as f64]).collect::<Vec<_>>()
        };
        for (name, mut truth) in
            [("solutions", costs(&sets)), ("mcses", costs(&minimal)), ("front", non_dominated(costs(&sets)))]
        {
            truth.sort_by(|a, b| a.partial_cmp(b).unwrap());
            let truth: Vec<String> =
                truth.iter().map(|costs| format!("({}, {})", costs[0], costs[1])).collect();
            assert_eq!(
                value_on(&instance, "", &format!("join({name}, \" \")")).unwrap(),
                truth.join(" "),
                "{instance}"
            );
        }
    }
}

#[test]
fn the_front_of_an_instance_with_too_many_solutions_is_proven_by_search() {
    let terms =
        |weight: fn(usize) -> usize| (1..=14).map(|n| format!("+{} x{n} ", weight(n))).collect::<String>();
    let instance = format!("min: {};\nmax: {};", terms(|_| 1), terms(|n| n));
    assert!(value_on(&instance, "", "solutions").unwrap_err().contains("too many"));
    assert_eq!(value_on(&instance, "", "[count(front), front[3]]").unwrap(), "15 and (2, 27)");
}

#[test]
fn a_step_that_shows_only_some_literals_gives_none() {
    let terms = (1..=30).map(|n| format!("+{n} x{n} ")).collect::<String>();
    let instance = format!("min: {terms};\n{terms}>= 300 ;");
    for expression in
        ["literals(first(steps(it, 1)))", "strata(first(steps(it, 1)))", "first(mcses(it, 1)).given_up"]
    {
        for run in ["run(\"cld\")", "run(\"scld\", beta = 0)"] {
            let fault = value_on(&instance, &format!("it = {run}"), expression).unwrap_err();
            assert!(fault.contains("too many literals") || fault.contains("without its solution"), "{fault}");
        }
    }
}

#[test]
fn the_manual_names_every_function() {
    let manual = file("docs/lessons.md");
    for name in function_names() {
        assert!(manual.contains(&format!("`{name}(")) || manual.contains(&format!("`{name}`")), "{name}");
    }
}
