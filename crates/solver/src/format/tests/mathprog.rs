//! MathProg as a language: its expressions, its forms of data, its errors and its limits.

use super::*;
use crate::format::result::Presenter;

/// The value of an expression, after some declarations and with some data.
fn value(declarations: &str, expression: &str, data: &str) -> String {
    front(format!("var x binary; {declarations}\nminimize it: x + ({expression});\ndata; {data}\nend;"))
}

#[test]
fn expressions_have_the_values_that_the_language_gives_them() {
    for (expression, expected) in [
        ("0.1 + 0.2", "3/10"),
        ("-2 ^ 2 + 2 ** 3 ** 2 + 2 ^ -1", "1017/2"),
        ("-7 div 2 + 10 * (-7 mod 2) + 100 * (7 mod -2)", "-93"),
        ("(3 less 5) + (5 less 3)", "2"),
        ("sum{i in 1..4} i * 2 + 1", "21"),
        ("prod{i in 5..1 by -2} i", "15"),
        ("min{i in 1..3, j in i..3: i <> j} (i - j) + max(1, 4, 2)", "2"),
        ("round(2.5) + round(-2.5) + trunc(-1.78, 1) + ceil(0.2) + floor(-0.2) + abs(-3)", "23/10"),
        ("sqrt(6.25) + round(sqrt(2), 3) + floor(log(100)) + log10(1000) + exp(0)", "5957/500"),
        ("card({1..3} cross {'a', 'b'}) + 10 * card(1..5 diff {2} union {9} inter {9, 8})", "56"),
        ("card({1, 2} symdiff {2, 3}) + 10 * card(setof{i in 1..9} i mod 3) + card({})", "32"),
        ("if (1, 'a') in {1, 2} cross {'a'} and 3 not in 1..2 and not {1, 5} within 1..4 then 1", "1"),
        ("if exists{i in 1..1e9} i > 2 && forall{j in {}} 1 / 0 > 0 then 4 else 5", "4"),
        ("length('it''s' & 1.5) + (if substr('hello', 2, 3) = \"ell\" then 10)", "17"),
        ("sum{i in {1}, (i, j) in {(1, 5), (2, 6), (1, 7)}} j + sum{(2 - 1, j) in {(1, 5), (2, 6)}} j", "17"),
        ("card({1..2, {(i, j) in {1..3, 1..3}: i < j}}) + x.ub", "7"),
        ("if 0 or 'b' < 'a' or 'a' < 9 then 1 else 2", "2"),
    ] {
        assert_eq!(value("", expression, ""), expected, "{expression}");
    }
}

#[test]
fn a_recurrence_may_be_long_and_run_either_way() {
    let down = "param f{i in 0..5000} := if i = 0 then 0 else f[i - 1] + i;";
    assert_eq!(value(down, "f[5000]", ""), "12502500");
    let up = "set S{i in 1..300} := if i = 300 then {0} else S[i + 1] union {i mod 7};";
    assert_eq!(value(up, "card(S[1])", ""), "7");
}

#[test]
fn every_form_of_data_gives_the_same_values() {
    let declarations = "set A dimen 2; param p{A};";
    let total = "sum{(i, j) in A} p[i, j] * (if i = 'a' then 1 else 10) * j";
    for data in [
        "set A := (a, 1) (a, 2) (b-2, 2); param p := a 1 3, a 2 4, b-2 2 -5;",
        "set A := a 1 a 2 'b-2' 2; param p := [a, *] 1 3 2 4 [b-2, 2] -5;",
        "set A := (a, *) 1 2 (*, 2) b-2; param p : 1 2 := a 3 4 b-2 . -5;",
        "set A : 1 2 := a + + b-2 - +; param p (tr) : a b-2 := 1 3 . 2 4 -.5e1;",
        "set A (tr) : a := 1 + 2 + : b-2 := 2 +; param p default 4 : 1 := a 3 : 2 := b-2 -5;",
        "param : A : p := a 1 3 a 2 4 b-2 2 -5;",
        "param default 3 : A : p := a 1 . /* three */ a 2 4 # four\n b-2 2 -5;",
    ] {
        assert_eq!(value(declarations, total, data), "-89", "{data}");
    }
    assert_eq!(front("param n; var x binary; maximize it: n * x; end;\ndata; param n := 4; end;"), "4");
}

#[test]
fn constraints_may_have_variables_on_both_sides_or_two_ends() {
    let model = |constraint: &str| {
        front(format!("var x integer >= -9 <= 9; minimize a: x; maximize b: x; {constraint};"))
    };
    assert_eq!(model("s.t. c: 1 <= 2 * x - 1 <= 4"), "1 1 | 2 2");
    assert_eq!(model("subject to c: 4 >= x / 2 + 3, >= 3.5"), "1 1 | 2 2");
    assert_eq!(model("c: 3 * x = x - 8"), "-4 -4");
    assert_eq!(model("c 'an alias' {i in 7..8}: i <= x; d: x <= Infinity"), "8 8 | 9 9");
}

#[test]
fn variables_are_named_with_their_subscripts_and_unused_ones_are_left_out() {
    let text =
        "set S := {'a', 'b c', 2, '2'}; var x{S} binary; var spare; maximize it: sum{s in S: s <> 'a'} x[s];";
    let instance = read_text(text).unwrap();
    let names: Vec<&str> =
        Presenter::new(&instance).all_variables().map(|variable| variable.name()).collect();
    assert_eq!(names, ["x['b c']", "x[2]", "x['2']"]);
}

#[test]
fn output_statements_are_passed_over_with_a_notice() {
    let text = "var x binary;\nprintf 'a;' > 'out.txt';\nmaximize it: x;\nsolve;\nfor {i in 1..2} { display x.val; }\n\
                param twice := 2 * x.val + it; param title symbolic;\ndata; param title := 'A report'; end;";
    assert_eq!(front(text), "1");
    let instance = read_text(text).unwrap();
    assert!(matches!(Presenter::new(&instance).notices, [notice] if notice.line == 2));
}

#[test]
fn mistakes_are_named_with_their_lines() {
    assert_refused(
        read,
        &[
            ("var count binary;\nminimize it: cuont;", 2, "did you mean `count`?"),
            ("var x binary;\nminimize it: 3 x;", 2, "an operator such as `*`"),
            ("var x binary\nminimize it: x;", 2, "expected `;`"),
            ("var x{1..2} binary;\nminimize it: x[3];", 2, "there is no `x[3]`"),
            ("var x{1..2} binary;\nminimize it: x;", 2, "takes 1 subscript"),
            (
                "param p{1..2}; var x binary;\nminimize it: p[2] * x;\ndata; param p := 1 5;",
                2,
                "`p[2]` has no value",
            ),
            ("param p >= 0;\ndata;\nparam p := -1;", 3, "breaks the condition with `>=` on line 1"),
            ("param p{1..2};\ndata;\nparam p := 1 5\n3 6;", 4, "there is no `p[3]`"),
            ("set S within 1..3;\ndata;\nset S := 1 4;", 3, "not `within`"),
            ("set S; param p;\ndata;\nset S := a b\nparam p := 1;", 4, "a member or `;`"),
            ("set S;\ndata;\nset S := a\na;", 4, "already has the member"),
            ("set S := 1..3;\nfor {i in S} { printf 'x';\ncheck i < 3; }", 3, "`check[3]` fails"),
            ("var x binary; var y binary;\nminimize it: x / y;", 2, "quotients"),
            ("var x binary;\nminimize it: sum{i in 1..2: x > 0} i;", 2, "found a variable"),
            ("var x binary;\nminimize it: floor(x / 2);", 2, "`floor` cannot take a variable"),
            ("var x binary;\nminimize it: x ^ 0.5;", 2, "a whole power"),
            ("var x binary;\nc: if x = 1 then x >= 1;", 2, "write `… ==> … else …`"),
            ("var x binary;\nc: x + 1;", 2, "expected `<=`, `>=`, `=`"),
            ("var x binary;\nc: 0 <= x >= 1;", 2, "must point the same way"),
            ("var x binary;\nc: if x = 1 then x >= 1 else x <= 0;", 2, "write `… ==> … else …`"),
            ("var x binary;\nminimize it: x / 0;", 2, "divides by 0"),
            ("var x binary;\nminimize it: Uniform(0, 1) * x;", 2, "`Uniform` is not supported"),
            ("var x binary;\nminimize it: 2 ^ 62 * 4 * x;", 2, "too large"),
            (
                "set S;\nvar flow >= 0;\nvar b binary; minimize it: flow; maximize more: flow; c: flow <= b;",
                2,
                "`flow` is continuous",
            ),
            ("set S;\ntable stock IN 'CSV' 'stock.csv': S <- [name];", 2, "`stock`: tables"),
            ("param p := p + 1; var x binary;\nminimize it: p * x;", 1, "in terms of itself"),
            ("var x binary;\n/* open", 2, "never closed"),
        ],
    );
}

#[test]
fn a_model_that_expands_past_the_limits_is_refused_before_it_does() {
    let nested = format!("var x binary;\nminimize it: {}x;", "(".repeat(100_000));
    assert_refused(
        read,
        &[
            ("var x{1..1e5, 1..1e5} binary;", 1, "more variables than the limit"),
            ("var x binary;\nc{1..1e9}: x >= 0;", 2, "more constraints than the limit"),
            ("var x binary;\nminimize it{1..65}: x;", 2, "more objectives than the limit"),
            (
                "var x binary;\nminimize it: sum{i in 1..1e6, j in 1..1e6: i < j} x;",
                2,
                "expands past the limit",
            ),
            ("set S := 1..1e5 cross 1..1e5; var x{S} binary;", 1, "expands past the limit"),
            (
                "param s{i in 0..99} symbolic := if i = 0 then 'a' else s[i - 1] & s[i - 1]; check s[99] = 1;",
                1,
                "symbol",
            ),
            ("var x binary;\nminimize it: sum{i in 1..1e5} sum{j in i..1e5} 1;", 2, "expands past the limit"),
            (&nested, 2, "levels of nesting"),
        ],
    );
}
