use super::*;
use crate::format::advice::Citation;
use crate::format::read_text;
use crate::model::{Assignment, Formula, Solution};
use crate::random::Random;
use crate::settings::Settings;
use crate::testing::{Shape, feasible_points, random_formula, random_vmc};

fn diagnosed(instance: &Instance, locks: &str, effort: Effort) -> Option<Diagnosis> {
    diagnose(instance, &Settings::from_pairs([("lock", locks)]).unwrap(), effort, &mut || true)
}

fn words(set: &ConstraintSet) -> String {
    assert!(set.minimal);
    set.members.iter().map(Citation::to_string).collect::<Vec<_>>().join(", ")
}

/// The conflict and the correction of a text, in words.
fn sets(text: &str, locks: &str) -> [String; 2] {
    let diagnosis = diagnosed(&read_text(text).unwrap(), locks, Effort::AFTER_A_RUN).unwrap();
    [words(&diagnosis.conflict), words(&diagnosis.correction.unwrap())]
}

fn lines(set: &ConstraintSet) -> Vec<u32> {
    set.members.iter().map(|member| member.line).collect()
}

/// Checks both sets, and their minimality where it is claimed, against `can_hold`, which is given the lines to keep.
fn assert_true_to(diagnosis: &Diagnosis, can_hold: impl Fn(&dyn Fn(u32) -> bool) -> bool, context: &str) {
    let conflict = lines(&diagnosis.conflict);
    assert!(!can_hold(&|line| conflict.contains(&line)), "{diagnosis:?} on {context}");
    for left_out in conflict.iter().filter(|_| diagnosis.conflict.minimal) {
        assert!(
            can_hold(&|line| conflict.contains(&line) && line != *left_out),
            "{diagnosis:?} on {context}"
        );
    }
    let Some(correction) = &diagnosis.correction else { return };
    let dropped = lines(correction);
    assert!(can_hold(&|line| !dropped.contains(&line)), "{diagnosis:?} on {context}");
    for restored in dropped.iter().filter(|_| correction.minimal) {
        assert!(
            !can_hold(&|line| !dropped.contains(&line) || line == *restored),
            "{diagnosis:?} on {context}"
        );
    }
}

/// Several random formulas over the same variables as one, so that most have no solution.
fn crowded(random: &mut Random) -> Formula {
    let mut formula = random_formula(random, Shape { products: true, ..Shape::linear(7, 1) });
    for _ in 0..4 {
        for row in random_formula(random, Shape::linear(7, 1)).constraints() {
            let relation =
                if row.equal { crate::model::Relation::Equal } else { crate::model::Relation::AtLeast };
            let line = formula.constraints().len() as u32 + 1;
            formula.add_constraint(&mut row.terms().collect(), relation, row.degree, line).unwrap();
        }
    }
    formula
}

#[test]
fn both_sets_are_what_they_claim_on_any_budget() {
    let (mut whole, mut cut_short) = (0, 0);
    for seed in 0..300 {
        let formula = crowded(&mut Random::new(seed));
        let can_hold = |keeps: &dyn Fn(u32) -> bool| {
            (0..1 << 7).any(|bits| {
                let mut values = Assignment::from_fn(formula.variables(), |var| bits >> var.index() & 1 == 1);
                formula.derive_products(&mut values);
                formula.constraints().all(|row| !keeps(row.line) || row.holds(&values))
            })
        };
        let (instance, is_feasible) = (Instance::Formula(formula.clone()), can_hold(&|_| true));
        for (tuning, ticks) in
            [(Tuning::SMALL, 1 << 30), (Tuning::DEFAULT, 1 << 30), (Tuning::SMALL, 1000 + 5 * seed)]
        {
            let diagnosis = diagnosed(&instance, "", Effort { ticks, tuning, is_proven: !is_feasible });
            let is_minimal = |found: &Diagnosis| {
                found.conflict.minimal && found.correction.as_ref().is_some_and(|set| set.minimal)
            };
            assert!(
                ticks < 1 << 30 || diagnosis.as_ref().is_some_and(is_minimal) != is_feasible,
                "seed {seed}"
            );
            let Some(diagnosis) = diagnosis else { continue };
            assert_true_to(&diagnosis, can_hold, &format!("seed {seed}"));
            *(if is_minimal(&diagnosis) { &mut whole } else { &mut cut_short }) += 1;
        }
    }
    assert!(whole > 300 && cut_short > 20, "{whole} {cut_short}");
}

/// The variables have no stated upper bounds, so the formula takes those for granted that the first lines imply.
#[test]
fn derived_bounds_are_no_part_of_a_conflict_without_their_constraints() {
    let mut whole = 0;
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let mut rows = vec![([-1, -1], -random.between(2, 9)), ([-1, 0], -random.between(0, 5))];
        rows.extend((0..3).map(|_| ([(); 2].map(|()| random.between(-2, 2)), random.between(-3, 6))));
        let lines: String =
            rows.iter().map(|([a, b], least)| format!(" {a:+} x {b:+} y >= {least}\n")).collect();
        let text = format!("Maximize\n x + y\nSubject To\n{lines}Generals\n x y\nEnd");
        let can_hold = |keeps: &dyn Fn(u32) -> bool| {
            let holds = |x, y| {
                (4..).zip(&rows).all(|(line, ([a, b], least))| !keeps(line) || a * x + b * y >= *least)
            };
            (0..60).any(|x| (0..60).any(|y| holds(x, y)))
        };
        let diagnosis = diagnosed(&read_text(&text).unwrap(), "", Effort::AFTER_A_RUN);
        assert_eq!(diagnosis.is_none(), can_hold(&|_| true), "{text}");
        diagnosis.iter().for_each(|diagnosis| assert_true_to(diagnosis, can_hold, &text));
        whole += usize::from(diagnosis.is_some_and(|diagnosis| diagnosis.conflict.minimal));
    }
    assert!(whole > 80, "{whole}");
    let defined = "Minimize\n cost\nSubject To\n sum: cost - 3 a - 2 b = 0\n cap: cost <= 1\n need: a + b >= 1\nBinaries\n a b\nEnd";
    assert_eq!(sets(defined, ""), ["sum (line 4), cap (line 5), need (line 6)", "need (line 6)"]);
}

#[test]
fn constraints_are_cited_by_name_and_line_with_a_range_as_one() {
    let text = "min: a ;\nspare: a + c >= 0 ;\ncover: 2 <= a + b <= 2 ;\nb + c <= 1 ;\n\nc >= 1 ;";
    assert_eq!(sets(text, ""), ["cover (line 3), line 4, line 6", "line 6"]);
    assert_eq!(sets("min: early ;\nearly + late >= 5 ;", ""), ["line 2", "line 2"]);
}

#[test]
fn a_lock_is_dropped_before_any_constraint() {
    assert_eq!(
        sets("min: c ;\na + b <= 1 ;", "a=1,c=0,b=1"),
        ["line 2, the lock a = 1, the lock b = 1", "the lock b = 1"]
    );
}

#[test]
fn a_conflict_by_counting_is_found() {
    let seat = |guest: usize, chair: usize| format!("+1 s{guest}_{chair} ");
    let guests =
        (0..15).map(|guest| (0..14).map(|chair| seat(guest, chair)).collect::<String>() + ">= 1 ;\n");
    let chairs =
        (0..14).map(|chair| (0..15).map(|guest| seat(guest, chair)).collect::<String>() + "<= 1 ;\n");
    let instance = read_text(&guests.chain(chairs).collect::<String>()).unwrap();
    let Diagnosis { conflict, correction } = diagnosed(&instance, "", Effort::AFTER_A_RUN).unwrap();
    assert_eq!((conflict.members.len(), conflict.minimal, correction.unwrap().members.len()), (29, true, 1));
}

#[test]
fn a_search_that_is_stopped_claims_nothing_more_than_the_run_proved() {
    let instance = read_text("a >= 1 ;\nb >= 0 ;\na <= 0 ;").unwrap();
    let Diagnosis { conflict, correction } =
        diagnose(&instance, &Settings::default(), Effort::AFTER_A_RUN, &mut || false).unwrap();
    assert_eq!((lines(&conflict), conflict.minimal, correction), (vec![1, 2, 3], false, None));
    assert_eq!(
        diagnose(
            &instance,
            &Settings::default(),
            Effort { is_proven: false, ..Effort::AFTER_A_RUN },
            &mut || false
        ),
        None
    );
}

#[test]
fn a_fleet_has_a_conflict_exactly_if_it_has_no_placement() {
    for seed in 0..150 {
        let instance = Instance::Vmc(random_vmc(&mut Random::new(seed), 2, 5));
        let is_locked = |point: &crate::model::Point| matches!(&point.solution, Solution::Placement(servers) if servers[1] == 0);
        let is_feasible = feasible_points(&instance).iter().any(is_locked);
        assert_eq!(diagnosed(&instance, "0.1=0", Effort::AFTER_A_RUN).is_none(), is_feasible, "seed {seed}");
    }
    assert_eq!(
        sets("1\n0 10 10 1 2\n3\n4 0 1 1 True\n4 1 1 1 True\n5 0 1 1 False\n0\n", ""),
        [
            "placing VM 4.0 (line 4), keeping job 4 apart (line 4), placing VM 4.1 (line 5)",
            "keeping job 4 apart (line 4)"
        ]
    );
}

fn mended(text: &str) -> Option<String> {
    let instance = read_text(text).unwrap();
    comment_out(text, &instance, &diagnosed(&instance, "", Effort::AFTER_A_RUN)?.correction?.members)
}

#[test]
fn a_set_is_commented_out_only_if_nothing_else_goes_with_it() {
    assert_eq!(
        mended("min: a ;\nboth: a\n  + b >= 3 ;\nb <= 1 ;").unwrap(),
        "min: a ;\n* both: a\n*   + b >= 3 ;\nb <= 1 ;"
    );
    assert_eq!(mended("h 1 0\nh -1 0\no1 2 1 0\n").unwrap(), "h 1 0\nc h -1 0\no1 2 1 0\n");
    assert_eq!(mended("min: a ;\na >= 1 ; a <= 0 ;"), None);
}

#[test]
fn crossed_bounds_are_cited_alone_and_on_their_own_line() {
    for (bounds, kind) in [
        ("5 <= x <= 3", "General"),
        ("x <= -2", "General"),
        ("0.2 <= x <= 0.8", "General"),
        ("x >= 2", "Binary"),
    ] {
        let need = if kind == "Binary" { 2 } else { 4 };
        let text = format!(
            "Minimize\n x + b\nSubject To\n fair: x + b >= {need}\nBounds\n {bounds}\n{kind}\n x\nBinary\n b\nEnd"
        );
        let diagnosis = diagnosed(&read_text(&text).unwrap(), "", Effort::AFTER_A_RUN).unwrap();
        assert_eq!([lines(&diagnosis.conflict), lines(&diagnosis.correction.unwrap())], [[6], [6]], "{text}");
    }
    let text = "NAME\nROWS\n N c\n G fair\nCOLUMNS\n x c 1 fair 1\nRHS\n R fair 4\nBOUNDS\n LI B x 5\n UI B x 3\nENDATA";
    let diagnosis = diagnosed(&read_text(text).unwrap(), "", Effort::AFTER_A_RUN).unwrap();
    assert_eq!([lines(&diagnosis.conflict), lines(&diagnosis.correction.unwrap())], [[11], [11]]);
}
