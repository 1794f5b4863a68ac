//! What MathProg models print about a solution.

use crate::format::{Printout, parameters, printout};
use crate::{Options, Problem};

/// Its one best solution has `x[a] = 2`, `x['b c'] = 0` and `half = 1/2`.
const MODEL: &str = "set S := {'a', 'b c'};\nparam w{s in S} := length(s) / 2;\nvar x{S} integer, >= 0, <= 4;\n\
    var half;\nvar unused >= 3;\nminimize z: sum{s in S} w[s] * x[s];\ns.t. c: sum{s in S} x[s] >= 2;\n\
    s.t. d: 4 * half = x['a'];\nsolve;\n";

fn printed(statements: &str) -> Option<Printout> {
    let text = format!("{MODEL}{statements}\nend;");
    let problem = Problem::read(&text).unwrap();
    printout(&text, problem.instance(), &problem.solve(&Options::default()).unwrap().points()[0])
}

#[test]
fn statements_after_solve_see_the_solution() {
    for (statements, expected) in [
        (r#"printf{s in S: x[s] > 0} "%s=%d\n", s, x[s];"#, "a=2\n"),
        (r#"printf "%.2f %g %d %d", half, z, unused, x['a'].ub > "out.txt";"#, "0.50 1 3 4"),
        (
            r#"param n := sum{s in S} x[s].val ^ 2; for {s in S} { check n > 0; printf s & n & ";"; }"#,
            "a4;b c4;",
        ),
        ("display x, S, x['a'], z + 1;", "x[a] = 2\nx['b c'] = 0\nS:\n   a\n   'b c'\nx[a] = 2\n2\n"),
        ("printf '\u{1b}[2J<b>';", "[2J<b>"),
    ] {
        assert_eq!(
            printed(statements),
            Some(Printout { text: expected.into(), fault: None }),
            "{statements}"
        );
    }
    assert_eq!(printed("check z > 0;"), None);
}

#[test]
fn a_faulty_statement_names_its_line_and_the_others_still_run() {
    for (statement, cause) in [
        ("printf '%g', c.dual;", "no dual values"),
        ("display c;", "no dual values"),
        ("printf '%d', nothing;", "`nothing` is not declared"),
        ("printf '%d %d', 1;", "needs more values"),
        ("for {1..1e6, 1..1e6} printf '';", "steps"),
    ] {
        let Printout { text, fault } = printed(&format!("printf 'A';\n{statement}")).unwrap();
        let (fault, line) = (fault.unwrap(), if statement == "display c;" { "line 7" } else { "line 11" });
        assert!(text == "A" && fault.contains(cause) && fault.starts_with(line), "{statement}: {fault}");
    }
    assert_eq!(printed("display nothing; printf 'B';").unwrap().text, "B");
    let Printout { text, fault } = printed("for {1..1e5} printf '%400d', 1;").unwrap();
    assert!(text.len() == 200_000 && fault.unwrap().contains("bytes of output"));
}

#[test]
fn indexed_parameters_are_listed_unless_they_lack_a_value() {
    let all = parameters(&MODEL.replace("var half;", "var half; param lacking{S}; param one := 1;"));
    assert_eq!(all, [("w[a]".into(), "0.5".into()), ("w['b c']".to_owned(), "1.5".to_owned())]);
}
