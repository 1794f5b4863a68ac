//! Products, general constraints and Gurobi's habits in LP, MPS and MathOptFormat, and the languages that are not read.

use super::*;
use crate::model::Cost;
use crate::random::Random;
use crate::testing::nondominated;

fn assert_front(text: &str, costs: impl Iterator<Item = Vec<i64>>) {
    let instance = read_text(text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    let truth = nondominated(costs.map(|costs| costs.into_iter().map(Cost::from).collect()));
    assert_eq!(true_front(&instance), truth, "{text}");
}

/// Minimises `a x² + b x y + y` and `x` under `c y² + d x y ≤ 6`, for x from −2 to 3 and y from 0 to 4.
#[test]
fn every_format_scales_its_quadratic_terms_in_its_own_way() {
    for seed in 0..30 {
        let random = &mut Random::new(seed);
        let [a, b, c, d] = [0; 4].map(|_| random.between(-3, 3));
        let (twice_a, twice_b, twice_c, half_d) = (2 * a, 2 * b, 2 * c, d as f64 / 2.0);
        let lp = format!(
            "Minimize multi-objectives\n f: y + [ {twice_a} x ^ 2 {twice_b:+} x * y ] / 2\n g: x\nSubject To\n \
             r: [{c} y^2{d:+} y*x] <= 6\nBounds\n -2 <= x <= 3\n y <= 4\nGenerals\n x y\nEnd"
        );
        let mps = |objective: String| {
            format!(
                "NAME\nROWS\n N f\n N g\nLAZYCONS 2\n L r\nCOLUMNS\n x g 1\n y f 1\nRHS\n R r 6\nBOUNDS\n LI B x -2\n UI B x 3\n \
                 UI B y 4\n{objective}\nQCMATRIX r\n y y {c}\n x y {half_d}\n y x {half_d}\nENDATA"
            )
        };
        let product = |value: i64, first, second| {
            format!(r#"{{"coefficient": {value}, "variable_1": "{first}", "variable_2": "{second}"}}"#)
        };
        let output =
            |index: usize, term: String| format!(r#"{{"output_index": {index}, "scalar_term": {term}}}"#);
        let plain = |name| format!(r#"{{"coefficient": 1, "variable": "{name}"}}"#);
        let domain = |name, lower: i64, upper: i64| {
            let function = format!(r#""function": {{"type": "Variable", "name": "{name}"}}"#);
            format!(
                r#"{{{function}, "set": {{"type": "Integer"}}}}, {{{function}, "set": {{"type": "Interval", "lower": {lower}, "upper": {upper}}}}}"#
            )
        };
        let mof = format!(
            r#"{{"variables": [{{"name": "x"}}, {{"name": "y"}}], "objective": {{"sense": "min", "function":
            {{"type": "VectorQuadraticFunction", "constants": [0, 0], "affine_terms": [{}, {}], "quadratic_terms": [{}, {}]}}}},
            "constraints": [{}, {}, {{"set": {{"type": "LessThan", "upper": 6}}, "function":
            {{"type": "ScalarQuadraticFunction", "affine_terms": [], "quadratic_terms": [{}, {}]}}}}]}}"#,
            output(1, plain("y")),
            output(2, plain("x")),
            output(1, product(twice_a, "x", "x")),
            output(1, product(b, "x", "y")),
            domain("x", -2, 3),
            domain("y", 0, 4),
            product(twice_c, "y", "y"),
            product(d, "y", "x"),
        );
        let triangle = mps(format!("QUADOBJ\n x x {twice_a}\n x y {b}"));
        let [full, named] = ["QMATRIX", "QSECTION f"]
            .map(|heading| mps(format!("{heading}\n x x {twice_a}\n x y {b}\n y x {b}")));
        for text in [lp, triangle, full, named, mof] {
            let points = (-2..=3)
                .flat_map(|x| (0..=4).map(move |y| (x, y)))
                .filter(|(x, y)| c * y * y + d * x * y <= 6);
            assert_front(&text, points.map(|(x, y)| vec![a * x * x + b * x * y + y, x]));
        }
    }
}

#[test]
fn general_constraints_mean_what_gurobi_means() {
    type Meaning = fn(i64, i64, i64) -> i64;
    let cases: [(&str, [&str; 3], Meaning); 5] = [
        ("MAX", ["x", "p", "-1"], |x, p, _| x.max(p)),
        ("MIN", ["x", "p", "1"], |x, p, _| x.min(p)),
        ("ABS", ["x", "", ""], |x, _, _| x.abs()),
        ("AND", ["p", "q(1,2)", ""], |_, p, q| p & q),
        ("OR", ["p", "q(1,2)", ""], |_, p, q| p | q),
    ];
    for ((kind, operands, meaning), sign) in cases.into_iter().flat_map(|case| [(case, 1), (case, -1)]) {
        let operands: Vec<&str> = operands.into_iter().filter(|operand| !operand.is_empty()).collect();
        let lp = |call: String| {
            format!(
                "Minimize multi-objectives\n f: {sign} r\n g: {} x {0:+} p {0:+} q(1,2)\nSubject To\nBounds\n -3 <= x <= 2\n r free\n\
                 Binaries\n p q(1,2)\nGenerals\n x\nGeneral Constraints\n c: r = {call}\n idle: p = 1 -> x <= 2\nEnd",
                -sign
            )
        };
        let mps = format!(
            "NAME\nROWS\n N f\n N g\nCOLUMNS\n r f {sign}\n x g {}\n p g {0}\n q(1,2) g {0}\nBOUNDS\n LI B x -3\n UI B x 2\n FR B r\n \
             BV B p\n BV B q(1,2)\nGENCONS\n {kind} c\n    r\n    {}\nENDATA",
            -sign,
            operands.join("\n    ")
        );
        for text in [
            lp(format!("{kind} ( {} )", operands.join(" ,\n  "))),
            lp(format!("{kind}({})", operands.join(","))),
            mps,
        ] {
            let points = (-3..=2).flat_map(|x| (0..4).map(move |bits| (x, bits & 1, bits >> 1)));
            assert_front(&text, points.map(|(x, p, q)| vec![sign * meaning(x, p, q), -sign * (x + p + q)]));
        }
    }
}

#[test]
fn definitions_name_functions_that_no_result_shows() {
    let text = "Definitions\n low := ATMOST ( x + 1 , y )\n pay := IF ( low , 2 x , 5 )\n own := ALLDIFF ( x , y , 0 )\n\
                Minimize\n pay + y\nSubject To\n own >= 1\nBounds\n x <= 3\n y <= 3\nGenerals\n x y\nEnd";
    assert_eq!(front(text), "4");
    assert_eq!(result::Presenter::new(&read_text(text).unwrap()).all_variables().count(), 2);
    assert_refused(read, &[(&text.replace("x y\nEnd", "x y pay\nEnd"), 13, "`pay` is a definition")]);
}

#[test]
fn a_hyphen_belongs_to_a_name_only_where_the_file_shows_that() {
    let names = |text: &str| {
        let instance = read_text(text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
        result::Presenter::new(&instance).all_variables().map(|it| it.name()).collect::<Vec<_>>().join(" ")
    };
    let declared = "Maximize\n x-1 + New-York - over-time\nSubject To\n cap-1: x-1 + New-York - over-time <= 1\n\
                    Lazy Constraints 3\n x-1 - a-b <= 0\nBinaries\n x-1 New-York a b\nEnd";
    assert_eq!(names(declared), "x-1 New-York over-time a b");
    assert_eq!(names("Maximize\n x-y\nSubject To\n c-1: x-y-1<=1e-05\nBinaries\n x y\nEnd"), "x y");
    let by_gurobi = "\\ LP format - for model browsing.\nMinimize\n make-span\nSubject To\n make-span - 2 a >= 1\nBinaries\n a\nEnd";
    assert_eq!(names(by_gurobi), "make-span a");
}

#[test]
fn other_modelling_languages_are_named_with_their_exports() {
    assert_refused(
        read,
        &[
            ("% seats\nint: n = 4;\narray[1..n] of var 1..n: q;\nsolve satisfy;", 3, "a MiniZinc model"),
            ("set of int: S = 1..3;\nvar S: x;\nconstraint x > 1;", 2, "--writeModel"),
            (
                "* depots\nSets i / a, b /;\nVariables z;\ncost.. z =E= sum(i, 1);\nSolve m using mip minimizing z;",
                4,
                "a GAMS model",
            ),
            (
                "range R = 1..3;\ndvar int+ x[R];\nminimize sum(r in R) x[r];\nsubject to { x[1] >= 2; }",
                2,
                "an OPL model",
            ),
            (
                "set I := {1..3};\nvar x[I] binary;\nminimize cost: sum <i> in I: x[i];\nsubto one: x[1] >= 1;",
                4,
                "a ZIMPL model",
            ),
            ("/* Objective */\nmax: 3x + 2y;\nc1: x + y <= 4;\nint x, y;", 4, "an lp_solve model"),
            ("max: 3x + 2y; c1: x + y <= 4; int x;", 1, "-wfmps"),
            ("var x binary; # solve minimize =e=\nminimize it: 3 x;", 2, "an operator such as `*`"),
        ],
    );
}
