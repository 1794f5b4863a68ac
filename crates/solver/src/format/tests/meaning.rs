//! No reader skips or overwrites a part of its file without a word.

use super::*;

fn assert_notice(text: &str, start: &str) {
    assert!(notices(text).iter().any(|notice| notice.starts_with(start)), "{:?} in\n{text}", notices(text));
}

fn mps(head: &str, tail: &str) -> String {
    format!(
        "NAME two\n{head}\nROWS\n N size\n N gain\nCOLUMNS\n x size 2 gain 5\n{tail}BOUNDS\n BV B x\nENDATA"
    )
}

#[test]
fn mps_takes_the_objective_and_the_sense_that_it_names() {
    for head in ["OBJSEN\n MAX\nOBJNAME\n gain", "OBJNAME gain\nOBJSEN MAX", "OBJSENSE\nMAX\nOBJNAME\ngain"] {
        assert_eq!(front(mps(head, "")), "5", "{head}");
        assert_eq!(front(mps(head, "").replace("NAME two\n", "")), "5", "{head}");
    }
    assert_notice(&mps("OBJNAME gain", ""), "4: `OBJNAME` names the only objective");
    assert_notice(&mps("", "RANGES\n R size 4\n"), "9: a range on an `N` row");
    assert_notice(&mps("", "BOUNDS\n FX B x 1\n"), "11: this replaces the lower bound");
    assert_refused(
        read,
        &[
            (&mps("OBJNAME loss", ""), 2, "no such `N` row"),
            (&mps("OBJNAME\n gain\n size", ""), 4, "has named the objective"),
            (&mps("OBJSENSE\n MAX\n MIN", ""), 4, "one sense"),
            (&mps("OBJSENCE\n MAX", ""), 2, "not a section"),
            (&mps("SENSE MAX", ""), 2, "expected `OBJSENSE`"),
            (&mps(" MAX", ""), 2, "expected `OBJSENSE`"),
            (&mps("", " y size 1\n x size 1\n"), 4, "two values"),
        ],
    );
}

#[test]
fn a_variable_of_lp_may_be_called_like_a_heading() {
    for name in
        ["max", "min", "maximum", "minimize", "bin", "binary", "general", "gen", "bound", "end", "sos"]
    {
        for text in [
            "Minimize\n V + 2 a\nSubject To\n V - 3 a >= 1\nBounds\n V <= 9\nBinaries\n a\nGenerals\n V\nEnd",
            "Minimize\n cost:\n V\nSubject To\n r: V >= 1\nGenerals\n V\nEnd",
            "Minimize\nOBJ: a + V\nSubject To\nr: V + a >= 1\nBinaries\nV\na\nEnd",
            "min\no:\n+1 V\ns.t.\nr:\n+1 V\n>= 1\nbounds\n  0 <= V <= 1\nbinary\n  V\nend",
        ] {
            assert_eq!(front(text.replace('V', name)), "1", "{name} in {text}");
        }
    }
    assert_eq!(front("Minimize\n a\nSubject To\n max - a >= 1\n a >= 1\nGenerals\n max\n a\nEnd"), "1");
    assert_eq!(front("Minimize\n a\nMaximize\n 2 a\nSubject To\nBinaries\n a\nEnd"), "0 0 | 1 2");
    assert_eq!(front("min\n a\nmax\n 2 a\nst\nbin\n a\nend"), "0 0 | 1 2");
}

#[test]
fn lp_says_what_it_replaces_or_leaves_out() {
    let lp = |middle: &str| format!("Maximize\n x\nSubject To\n x <= 7\n{middle}\nGenerals\n x\nEnd");
    assert_eq!(front(lp("Bounds\n x <= 3\n x <= 5")), "5");
    assert_notice(&lp("Bounds\n x <= 3\n x <= 5"), "7: this replaces the upper bound");
    assert_notice(&lp("User Cuts\n x <= 9"), "5: user cuts");
    assert_notice(&lp("Minimize\n x"), "5: `Minimize` starts a further objective");
    assert!(notices(&lp("Bounds\n x free\n x <= 3\n x >= 1")).is_empty());
}

#[test]
fn a_mistyped_name_in_lp_is_called_a_typo() {
    let lp = |used: &str, declared: &str| {
        format!(
            "Maximize\n chairs + tables\nSubject To\n {used} + tables <= 4\nGenerals\n {declared} tables\nEnd"
        )
    };
    assert_refused(
        read,
        &[
            (&lp("chiars", "chairs"), 4, "`chiars` is likely a typo; did you mean `chairs`?"),
            (&lp("Chairs", "chairs"), 4, "did you mean `chairs`?"),
            (&lp("chairs", "chair"), 6, "likely a typo; did you mean `chairs`?"),
            (&lp("stools", "chairs"), 2, "`chairs` has no upper bound"),
        ],
    );
}

#[test]
fn rows_under_an_empty_objective_are_read_rightly_or_refused() {
    let lp = |objective: &str, rows: &str| {
        let rows = rows.replace("COST", "3 p + 7 q").replace("TIME", "6 p + 2 q");
        let fixed = if objective.contains("ONE") { "ONE_VAR_CONSTANT = 1" } else { "__dummy = 0" };
        format!(
            "Minimize\n{objective}\nSubject To\none: p + q = 1\n{rows}\nBounds\n {fixed}\nBinaries\np\nq\nEnd"
        )
    };
    let (pulp, pyomo) = (|rows| lp("OBJ: __dummy", rows), |rows| lp("o: +0.0 ONE_VAR_CONSTANT", rows));
    assert_eq!(front(pulp("z1_a: COST >= 1\nz2_b: TIME >= 2\nzz: p + q <= 1")), "3 6 | 7 2");
    assert_eq!(front(pulp("minimize_a: COST >= -10\nmaximize_b: TIME >= 0\nzz: p + q >= 1")), "13 6");
    assert_eq!(front(pyomo("c_l_part_minimize_a_: COST >= 0\nc_l_minimize_b_: TIME >= 1")), "3 5 | 7 1");
    assert_eq!(front(pyomo("a: COST >= 1\nb: TIME >= 2").replace("ONE_VAR_CONSTANT", "x9")), "3 6 | 7 2");
    assert_eq!(
        front(pyomo("a: COST >= 1\nb: TIME >= 2\nc_e_ONE_VAR_CONSTANT: ONE_VAR_CONSTANT = 1")),
        "3 6 | 7 2"
    );
    assert_eq!(front(pulp("need: COST >= 4")), "0");
    assert_notice(&pulp("need: COST >= 4"), "2: the objective is empty, so any solution");
    assert_notice(&lp("p", "minimize_a: COST >= 0"), "5: `minimize_a` is a constraint");
    let unclear = "stand for objectives";
    assert_refused(
        read,
        &[
            (&pulp("z1_a: COST >= -4\nz2_b: TIME >= 2"), 5, unclear),
            (&pulp("z1_a: COST >= 1\nz2_b: TIME >= 2\nzz: COST >= 3"), 5, unclear),
            (&pyomo("c_l_a_: COST >= 1\nc_l_b_: TIME >= 2\nc_u_part_c_: p + q <= 3"), 5, unclear),
            (&pyomo("c_l_b_: TIME >= 2\nc_l_part_a_: COST >= 1"), 5, unclear),
            (&pyomo("c_l_a_: COST >= -4\nc_l_b_: TIME >= -1"), 5, unclear),
            (&lp("0", "COST >= 1\nTIME >= 2\np <= 1"), 5, unclear),
        ],
    );
    let mps = "ROWS\n N OBJ\n G maximize_a\nCOLUMNS\n __dummy OBJ 1\n p maximize_a 3\nRHS\n R maximize_a -1\n\
               BOUNDS\n FX B __dummy 0\n BV B p\nENDATA";
    assert_eq!(front(mps), "4");
}

#[test]
fn opb_does_not_take_a_variable_for_a_heading_or_a_comment_in_silence() {
    let doubt = "could start an objective or be a variable";
    assert_refused(
        read,
        &[
            ("min:\n max + 2 a;\na >= 0;", 2, doubt),
            ("min: 3 a + 2\n max + 4 b;\na + b >= 1;", 2, doubt),
            ("min: 2 max + 3 a;\nmax\n+ a;", 2, doubt),
        ],
    );
    assert_eq!(front("min: 2 max + 3 a;\nmax: a;\n+ max + a >= 1;"), "2 0 | 3 1");
    assert_eq!(front("min a\nmax 2 a\n"), "0 0 | 1 2");
    assert_notice("min: a;\nc - a\n+ b >= 1;\nb + c <= 1;", "2: this line is read as a comment");
}

#[test]
fn a_report_of_mathprog_swallows_no_constraint() {
    let model = |report: &str| {
        format!("var n integer >= 0, <= 3; maximize o: n;\n{report}\ncap{{i in 1..2}}: n <= i;")
    };
    for report in ["display n;", "display{i in 1..2: i > 1}: i;", "printf: '%d:', sum{i in 1..2: i > 1} i;"] {
        assert_eq!(front(model(report)), "1");
        assert_refused(read, &[(&model(report.trim_end_matches(';')), 3, "lacks its `;`")]);
    }
}

#[test]
fn clausal_files_answer_for_their_headers() {
    assert_notice("p wcnf 2 3 9\n9 1 2 0\n4 -1 0\n", "1: this line announces 3 clauses, but the file has 2");
    assert_notice("o1 2 1 0\no3 2 -1 0\n", "2: no clause belongs to `o2`");
    assert!(notices("p cnf 2 1 c two variables\n1 2 0\n").is_empty());
    assert_refused(read, &[("p cnf 2 2 1 2 0\n-1 0\n", 1, "the end of the `p` line")]);
}

#[test]
fn mathoptformat_passes_over_no_field_that_may_be_a_constraint() {
    let mof = |rest: &str| format!("{{\"variables\": [{{\"name\": \"x\"}}],\n{rest}}}");
    let set = |set: &str| {
        mof(&format!(
            r#""constraints": [{{"function": {{"type": "VectorOfVariables", "variables": ["x"]}}, "set": {set}}}]"#
        ))
    };
    assert_notice(&mof(r#""rules": []"#), "2: the field `rules` is ignored");
    assert_notice(&mof(r#""objective": {"sense": "feasibility", "function": {}}"#), "2: the sense is");
    assert_refused(
        read,
        &[
            (&mof(r#""constraint": []"#), 2, "did you mean `constraints`"),
            (&mof(r#""objectives": []"#), 2, "did you mean `objective`"),
            (r#"{"variables": [{"name": "x", "upper": 3}]}"#, 1, "among the `constraints`"),
            (&set(r#"{"type": "LessThan", "lower": 1, "upper": 2}"#), 2, "`Interval`"),
            (&set(r#"{"type": "HyperRectangle", "lower": [1], "upper": [2, 3]}"#), 2, "differ in length"),
        ],
    );
}

#[test]
fn mathprog_may_open_with_any_statement() {
    for first in ["check 2 > 1;", "display 7;", "printf 'a';", "s.t. a: 1 <= 2;", "a: 1 <= 2;", ";"] {
        assert_eq!(front(format!("{first}\nvar n integer >= 2, <= 4; maximize o: n;")), "4", "{first}");
    }
    assert_eq!(Format::of("min: check + var ;\nvar x >= 1 ;"), Format::Opb);
}

/// Trying every arc for every node would take twice the limit on steps.
#[test]
fn a_sum_over_the_arcs_of_one_node_does_not_try_all_arcs() {
    let text = "param n := 10000; set V := 1..n; set E := setof{i in V, d in 1..2} (i, (i + d) mod n + 1);\n\
                var x binary; maximize o: x * sum{i in V} (sum{(i, j) in E} j + sum{(j, i) in E} 1);";
    assert_eq!(front(text), (10_000 * 10_001 + 20_000).to_string());
}

#[test]
fn a_slice_has_the_members_that_a_condition_selects() {
    let text = "set T := setof{k in 1..60} (k * k mod 4, k mod 7, k * k * k mod 5); var x binary; maximize o: x;\n\
                check{a in 0..4, c in 0..5}: sum{(a, b, c) in T} 2 ^ b = sum{(p, b, r) in T: p = a and r = c} 2 ^ b;\n\
                check{b in 0..7}: card({(a, b, c) in T}) = card({(a, q, c) in T: q = b});";
    assert_eq!(front(text), "1");
}
