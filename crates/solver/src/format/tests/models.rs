//! What LP, MPS and MathOptFormat files mean, and how they are refused.

use super::*;
use crate::format::result::{Presenter, StatedResult};

#[test]
fn lp_files_mean_what_their_manuals_say() {
    for (text, expected) in [
        ("max\n obj: 2 x + 3y - 1\nst\n c: x + y <= 3\nbounds\n y <= 2\ngen\n x y\nend", "7"),
        ("Minimize\n x\nSubject To\n -3 <= x + y <= 5\nBounds\n x free\n y = 2\nGenerals\n x y\nEnd", "-5"),
        ("Minimize\n x\nSubject To\n 2 x >= y + 3\nBounds\n y >= 1.5\nGenerals\n x y\nEnd", "3"),
        ("Maximize\n x[a-b,1] + y(2)\nSubject To\n x[a-b,1] + y(2) < 1\nBinaries\n x[a-b,1] y(2)\nEnd", "1"),
        ("Maximize\n 0.1 a + 0.2 b\nSubject To\n 0.1 a + 0.2 b <= 0.3\nBinaries\n a b\nEnd", "3/10"),
        (
            "Maximize\n x - 3 on\nSubject To\n on = 0 -> x <= 1\nBounds\n x <= 9\nBinary\n on\nGeneral\n x\nEnd",
            "6",
        ),
        ("Minimize\n t\nSubject To\n 4 t - n = 0\n t >= 0.6\nBounds\n n <= 5\nGeneral\n n\nEnd", "3/4"),
        ("Minimize\n x\nSubject To\n x >= 1\nBounds\n 3 <= x <= 2\nGeneral\n x\nEnd", ""),
    ] {
        assert_eq!(front(text), expected, "{text}");
    }
}

#[test]
fn a_negative_weight_reverses_an_objective_and_a_notice_says_so() {
    let text = "Minimize multi-objectives\n a: Priority=2 Weight=1\n x\n b: Weight=-3 AbsTol=1\n 2 x\nSubject To\nBinary\n x\nEnd";
    assert_eq!(front(text), "0 0 | 1 2");
    let notices = notices(text);
    assert!(
        notices[0].starts_with("2: priorities") && notices[1].ends_with("so it is maximised"),
        "{notices:?}"
    );
}

#[test]
fn numbered_last_rows_under_an_empty_objective_are_the_objectives() {
    let text = "maximize 0\nsubject to\nx + y <= 1\n3 x + y > 1\nx + 2 y > 2\nbinary\nx y\nend";
    assert_eq!(front(text), "3 1 | 1 2");
    assert!(notices(text)[0].starts_with("4: the objective is empty"));
    assert_eq!(front(text.replace("> 2", "> 0")), "0");
    assert_eq!(front(text.replace("binary", "integers").replace("<= 1", "<= 3")), "4 3");
    assert_eq!(front("max\n x\nst\n x <= 3\nintegers\n x\nend"), "3");
}

#[test]
fn so_they_are_under_what_pulp_and_pyomo_write_for_an_empty_objective() {
    for (objective, bound) in
        [("OBJ: __dummy", "__dummy = 0"), ("none:\n+0.0 ONE_VAR_CONSTANT", "1 <= ONE_VAR_CONSTANT <= 1")]
    {
        let text = format!(
            "\\* two *\\\nmin\n{objective}\ns.t.\nf: 3 n >= 1\ng:\n-2 n\n>= 2\nbounds\n {bound}\n 0 <= n <= 1\ngeneral\nn\nend"
        );
        assert_eq!(front(text), "0 0 | 3 -2");
    }
}

#[test]
fn fixed_mps_may_have_blanks_in_names_and_ranges_on_equalities() {
    let text = "NAME\nROWS\n N  MY COST\n E  MY ROW\nCOLUMNS\n    \
                MY X      MY COST              1   MY ROW               1\nRHS\n              \
                MY ROW               5   MY COST             -2\nRANGES\n    \
                R         MY ROW              -3\nBOUNDS\n UI B         MY X                 9\nENDATA";
    assert_eq!(front(text), "4");
}

#[test]
fn what_is_not_an_integer_linear_model_is_refused_by_name_and_line() {
    let mps = |rest: &str| format!("NAME\nROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n{rest}\nENDATA");
    let mof = |set: &str| {
        let function = r#"{"type": "VectorOfVariables", "variables": ["x"]}"#;
        format!(
            "{{\"variables\": [{{\"name\": \"x\"}}], \"constraints\": [\n{{\"function\": {function}, \"set\": {{\"type\": \"{set}\"}}}}]}}"
        )
    };
    assert_refused(
        read,
        &[
            (
                "Minimize multi-objectives\n f: a\n + flow\n g: - flow\nSubject To\n flow - a <= 1\nBinary\n a\nEnd",
                3,
                "`flow` is continuous",
            ),
            (
                "Maximize\n crates\nSubject To\n crates >= 1\nGeneral\n crates\nEnd",
                2,
                "`crates` has no upper bound",
            ),
            (
                "Minimize\n a\nSubject To\n a >= 0\nBinary\n a\nSOS\n s1: S1:: a:1\nEnd",
                8,
                "`s1`: special ordered sets",
            ),
            ("Minimize\n a + [ a ^ 3 ] / 2\nSubject To\nBinary\n a\nEnd", 2, "only the square"),
            ("Minimize\n a + [ a ^ 2\nSubject To\nBinary\n a\nEnd", 3, "or `]`"),
            ("Minimize\n a\nBinary\n a\nGeneral Constraints\n g: b = EXP ( a )\nEnd", 6, "`EXP`: general"),
            ("Minimize\n a\nBinary\n a\nGeneral Constraints\n g: b = MAX ( a , 1\nEnd", 6, "never closed"),
            (&mps(" BV B x\nGENCONS\n PWL g\n x"), 9, "`PWL`: general"),
            (
                "Minimize\n n\nSubject To\n n = 1 -> n >= 0\nBounds\n n <= 3\nGeneral\n n\nEnd",
                4,
                "must be a binary",
            ),
            ("Minimize\n a\nSubject To\n 1,5 a >= 1\nBinary\n a\nEnd", 4, "decimals with a point"),
            ("Minimize\n 1e18 n\nSubject To\nBounds\n n <= 9\nGeneral\n n\nEnd", 2, "too large"),
            (&mps(" SC B x 4"), 7, "`x`: semi-continuous"),
            (&mps(" BV B y"), 7, "no column `y`"),
            (&mps(" BV B x\nCSECTION k 0 QUAD\n x"), 9, "cones"),
            ("NAME\nROWS\n N c\nCOLUMNS\n x c 1\n", 5, "cut off"),
            (&mof("SecondOrderCone"), 2, "`SecondOrderCone`"),
            (&mof("SOS1"), 2, "`SOS1`"),
            ("item,cost,joy\nsoup,3,4\npie,5,6\n", 1, "a table"),
        ],
    );
}

#[test]
fn stated_values_are_checked_against_the_model() {
    let text = "Minimize\n n + half\nSubject To\n need: n + b >= 3\n 2 half - n = 0\nBounds\n n <= 20\nBinary\n b\nGeneral\n n\nEnd";
    let verdict = |values: &str| {
        let json = format!(
            r#"{{"format":1,"status":"partial","algorithm":"auto","front":[{{"costs":[3],"values":{values}}}]}}"#
        );
        StatedResult::read(json.as_bytes())
            .unwrap()
            .verify(&read_text(text).unwrap())
            .map(|outcome| outcome.front.len())
    };
    assert_eq!(verdict(r#"{"n":2,"b":1,"half":1}"#), Ok(1));
    for (values, cause) in [
        (r#"{"n":2}"#, "`need` on line 4"),
        (r#"{"n":21}"#, "`n` is 21, which is outside its bounds"),
        (r#"{"n":2.5}"#, "`n` must be a whole number"),
        (r#"{"n":2,"b":1,"half":2}"#, "make `half` 1"),
        (r#"{"m":1}"#, "no variable `m`"),
    ] {
        assert!(verdict(values).is_err_and(|found| found.contains(cause)), "{values}: {:?}", verdict(values));
    }
}

#[test]
fn constraints_are_worded_in_the_variables_of_the_file() {
    let text = "Minimize\n n\nSubject To\n 1 <= 2 n - b <= 5\n b = 0 -> - n >= -2\n 0.5 n + b = 2\nBinary\n b\nGeneral\n n\nEnd";
    let instance = read_text(text).unwrap();
    let model = Presenter::new(&instance).model.unwrap();
    let texts: Vec<String> =
        model.constraints.iter().map(|it| model.constraint_text(it).replace('\u{a0}', " ")).collect();
    assert_eq!(texts, ["Line 4: 1 ≤ 2 n − b ≤ 5", "Line 5: if b = 0, then −n ≥ -2", "Line 6: n + 2 b = 4"]);
}
