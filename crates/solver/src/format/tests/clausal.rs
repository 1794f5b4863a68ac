//! MCNF, WCNF and CNF.

use super::*;
use crate::random::Random;

#[test]
fn every_form_of_wcnf_has_the_same_optimum() {
    let files = [
        "h 1 2 0\n3 -1 0\n4 -2 0\n2 -1 2 0\n",
        "c{\nc \"top\": 9\nc}\np wcnf 2 4 18446744073709551615\n18446744073709551615 1 2 0\n3 -1 0\n4 -2 0\n2 -1 2 0",
        "p wcnf 2 4 10\n11 1\n2 0 3 -1 0\n4 -2 0 c a remark\n2 -1 2 0\n%\n0\n",
        "p wcnf 7 1\n99 1 2 0\r\n3\t-1\t0\r\n4 -2 0\r\n2 -1 2 0\r\n",
        "3 -1 0\n0 5 0\n1.5 0\n2.5 -2 0\n7 1 -1 0\nh 1 2 2 0",
    ];
    files.iter().for_each(|file| assert_eq!(front(file), "4", "{file}"));
    assert_eq!(front("p cnf 2 2\n1 2 0\n-1 0\n"), "0");
    assert_eq!(front("h 1 0\nh 0\n"), "");
    assert_eq!(front("o3 2 1 0\nh -1\n 2 0\no1 1 -2 0"), "0 0 2 | 1 0 0");
}

#[test]
fn files_of_rustsat_pysat_and_the_maxsat_evaluation_are_read() {
    let cases = [
        ("c objective offsets: ( 0 0 )\no 1 3 -1 0\no 2 2 1 0\no2 4 2 0\nh -2 1 0", "0 6 | 3 0"),
        ("p wcnf 0 0 1\n", "0"),
        ("c no clauses\nc at all\n", "0"),
        ("h 1 2 0\n4611686018427387904 -1 0\n4611686018427387903 -2 0", "4611686018427387903"),
        ("9223372036854775807 0", "9223372036854775807"),
        ("9223372036854775806 1 2 0\n1 -1 0\nh -2 0", "1"),
        ("p wcnf+ 3 4 10\n10 1 2 3 >= 2\n2 -1 0\n3 -2 0\n4 -3 0", "5"),
        ("h 1 2 -3 <=1 0\n2 1 0\n3 2 0\n4 -3 0", "5"),
        ("h w 2*1 3*-2 1*3 >= 3\n2 -1 0\n9 2 0\n4 -3 0", "6"),
        ("p cnf+ 3 3\n1 2 3 <= 1 c a remark\nw 2*1 2*2 >= 1\n3 0", ""),
        ("p cnf+ 2 1\n1 2 >= 2 0", "0"),
    ];
    cases.iter().for_each(|(file, truth)| assert_eq!(front(file), *truth, "{file}"));
}

#[test]
fn costs_are_the_weights_of_the_falsified_clauses_before_and_after_conversion() {
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        let mut clause = |objective: usize| {
            let lits =
                (0..1 + random.below(3)).map(|_| random.between(1, 4) * [1, -1][random.below(2)]).collect();
            (objective, random.between(1, 9), lits)
        };
        // Objective 0 stands for a hard clause.
        let clauses: Vec<(usize, i64, Vec<i64>)> = [0, 0, 1, 1, 1, 2, 2, 2].map(&mut clause).into();
        let line = |(objective, weight, lits): &(usize, i64, Vec<i64>)| {
            let role = if *objective == 0 { "h".into() } else { format!("o{objective} {weight}") };
            lits.iter().fold(role, |line, lit| format!("{line} {lit}")) + " 0\n"
        };
        let costs = |bits: i64| {
            let mut costs = [0; 3];
            let falsified = clauses
                .iter()
                .filter(|(.., lits)| lits.iter().all(|lit| (bits >> lit.abs() & 1 == 1) != (*lit > 0)));
            falsified.for_each(|(objective, weight, _)| costs[*objective] += weight);
            (costs[0] == 0).then(|| [costs[1] as f64, costs[2] as f64])
        };
        let truth = crate::front::non_dominated((0..32).filter_map(costs));
        let truth = truth.iter().map(|[a, b]| format!("{a} {b}")).collect::<Vec<_>>().join(" | ");
        let text: String = clauses.iter().map(line).collect();
        let Ok(Instance::Formula(formula)) = read_text(&text) else { panic!("{text}") };
        assert_eq!(front(&text), truth, "{text}");
        assert_eq!(front(written(|out| write_opb(out, &formula, true))), truth, "{text}");
    }
}

#[test]
fn broken_clauses_are_refused() {
    assert_refused(
        read,
        &[
            ("h 1 2 0\n3 -1\n4 -2 0", 2, "end with 0"),
            ("p wcnf 2 3 9\n9 1 2\n3 -1 0\n4 -2 0", 2, "end with 0"),
            ("h 1 2\no1 3 -1 0", 1, "end with 0"),
            ("h 1 0\no1 3 -1", 2, "end with 0"),
            ("o1 3 1 0\n4 2 0", 2, "some do not"),
            ("h 1 0\no0 3 1 0", 2, "o1 to o64"),
            ("h 1 0\no4000000000 3 1 0", 2, "o1 to o64"),
            ("h 1 0\n-1 2 0", 2, "negative"),
            ("h 1 0\nh 1.5 0", 2, "literal"),
            ("h 1 0\np wcnf 1 1", 2, "`p` line"),
            ("p edge 3 3", 1, "wcnf"),
            ("h 1 0\n9223372036854775807 1 0\n1 2 0", 2, "too large"),
            ("h 1 0\n1 1 0\n9223372036854775808 2 0", 3, "too large"),
            ("h 1 0\no 0 3 1 0", 2, "o1 to o64"),
            ("p wcnf+ 2 1 9\n3 1 2 >= 1", 2, "PySAT"),
            ("p cnf+ 2 1\n1 2 <=", 2, "right-hand side"),
            ("p cnf+ 2 1\n1 2 <= 1 2 0", 2, "end of the line"),
            ("p cnf+ 2 1\nw 3*1 2 <= 1", 2, "weight*literal"),
        ],
    );
}
