//! Certificates of random instances, with brute force for the fronts and VeriPB as the judge of the proofs.
//! `scripts/test` installs the checker, and runs the tests that need it.

use std::process::Command;

use super::*;
use crate::format::read_text;
use crate::front::ParetoSet;
use crate::model::{Linear, Objective, Relation, Term, Var};
use crate::random::Random;
use crate::testing::{Shape, drive, feasible_points, random_formula, solve};

fn front_of(instance: &Instance) -> Vec<Arc<Point>> {
    let mut front = ParetoSet::new(instance.objectives());
    for point in feasible_points(instance) {
        front.insert(&point.costs.clone(), Arc::new(point), drop);
    }
    front.iter().map(|(_, point)| point.clone()).collect()
}

fn finish(mut certification: Certification) -> Result<[String; 2], Missing> {
    drive(poll_fn(|_| certification.advance()), usize::MAX).unwrap()?;
    Ok(certification.take_text().map(|text| String::from_utf8(text).unwrap()))
}

/// The checker's `s` line, or its complaint.
fn judge(texts: &[String; 2]) -> Result<String, String> {
    let folder = tempfile::TempDir::new().unwrap();
    FILES.iter().zip(texts).for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let mut checker = Command::new("veripb");
    checker.arg("--force-checked-deletion").args(FILES).current_dir(folder.path());
    let output = checker.output().expect("`veripb` is on the path");
    let verdict =
        String::from_utf8_lossy(&output.stdout).lines().find(|line| line.starts_with("s ")).map(String::from);
    verdict.filter(|_| output.status.success()).ok_or_else(|| String::from_utf8_lossy(&output.stderr).into())
}

/// Has each strategy certify the front, and returns all their proofs.
fn assert_accepted(instance: Instance, front: &[Arc<Point>], tuning: Tuning, case: &str) -> String {
    let instance = Arc::new(instance);
    let proof = |strategy| {
        let texts =
            finish(Certification::with(instance.clone(), front.to_vec(), vec![strategy], tuning)).unwrap();
        let verdict = judge(&texts).unwrap_or_else(|cause| panic!("{case}, {strategy:?}: {cause:.2000}"));
        assert_eq!(verdict == "s VERIFIED UNSATISFIABLE", front.is_empty(), "{case}: {verdict}");
        texts[1].clone()
    };
    Strategy::suited(certifiable(&instance).unwrap(), !front.is_empty()).into_iter().map(proof).collect()
}

fn small_instance(seed: u64) -> Instance {
    let shape = Shape {
        products: seed.is_multiple_of(3),
        ..Shape::linear(6 + seed as usize % 5, 1 + seed as usize % 4)
    };
    Instance::Formula(random_formula(&mut Random::new(seed), shape))
}

/// Takes hundreds of conflicts, with every kind of constraint, and weights up to `heaviest`.
fn harder_instance(seed: u64, heaviest: i64) -> Instance {
    let (random, mut formula) = (&mut Random::new(seed), Formula::default());
    let mut vars: Vec<Var> = (1..=22).map(|number| formula.add_variable(&format!("x{number}"))).collect();
    let mut terms = |count: usize, heaviest: i64, positive: f64| {
        random.shuffle(&mut vars);
        let term = |var: &Var| Term::new(random.between(1, heaviest), var.lit(random.chance(positive)));
        vars[..count].iter().map(term).collect::<Vec<_>>()
    };
    for (rows, count, heaviest, sixths) in [(25, 3, 1, 1), (2, 4, 1, 4), (3, 8, 1, 2), (3, 12, heaviest, 3)] {
        for _ in 0..rows {
            let mut row = terms(count, heaviest, 0.7);
            let degree = (row.iter().map(|term| term.weight).sum::<i64>() * sixths + 5) / 6;
            formula.add_constraint(&mut row, Relation::AtLeast, degree, 1).unwrap();
        }
    }
    for objective in 0..1 + seed % 3 {
        let linear =
            Linear::new(terms(18, if (seed + objective).is_multiple_of(2) { 1 } else { heaviest }, 0.8), 0);
        formula.objectives.push(Objective::new("f", linear.unwrap()));
    }
    Instance::Formula(formula)
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_accepts_the_fronts_of_brute_force() {
    for seed in 0..60 {
        let instance = small_instance(seed);
        assert_accepted(instance.clone(), &front_of(&instance), Tuning::SMALL, &format!("seed {seed}"));
    }
    let texts = [
        "min: 3; min: 4;",
        "p wcnf 0 0 1",
        "a + b >= 1;",
        "var a >= -1, <= 5, integer; var b >= 0, <= 3, integer; maximize f: a + b; minimize g: 2 * a + 3 * b; s.t. c: a + 2 * b <= 7;",
        "min: a; min: 2; min: ~a + b;",
        "min: a; min: b; a + b >= 0;",
        "min: a; a - a >= 1;",
        "max: 0.5 a + 2 a b - 3; a + b <= 1;",
        "soft: 9; min: a; [2] a + b >= 2; [3] 2 a + 3 b + c = 4; [1] c >= 1;",
        "h 1 2 0\n4611686018427387904 -1 0\n4611686018427387903 -2 0",
        "min: 4611686018427387904 a + 4611686018427387903 b; min: ~a + ~b;",
        "* objective 1: a; rup >= 1 ; %\nmin: x7 + x2; min: 2 ~x7 + y1; x2 + y1 = 1;",
    ];
    for text in texts {
        let instance = read_text(text).unwrap();
        assert_accepted(instance.clone(), &front_of(&instance), Tuning::DEFAULT, text);
    }
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_accepts_all_that_the_oracle_learns() {
    let mut proofs = String::new();
    for seed in 0..18 {
        let instance = harder_instance(seed, [9, 200, 1 << 54][seed as usize / 6]);
        let front = solve(&instance, &Settings::default(), 1, usize::MAX).front();
        let tuning = Tuning { first_reduction: 5, ..Tuning::SMALL };
        proofs += &assert_accepted(instance, &front, tuning, &format!("seed {seed}"));
    }
    for step in [" : ~ ", " w ", " d ", "\npbc ", "\ndel id ", "\nsolx ", "\nsoli "] {
        assert!(proofs.contains(step), "no proof has `{step}`");
    }
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_rejects_a_damaged_proof() {
    let text =
        "min: 3 x1 + 7 x2 + 4 x3 + 6 x4; min: 5 ~x1 + 9 ~x2 + 2 ~x3 + 8 ~x4; 4 x1 + 2 x2 + 3 x3 + 3 x4 <= 8;";
    let instance = Arc::new(read_text(text).unwrap());
    let [formula, proof] =
        finish(Certification::new(&Problem::read(text).unwrap(), &front_of(&instance)).unwrap()).unwrap();
    assert_eq!(judge(&[formula.clone(), proof.clone()]).as_deref(), Ok("s VERIFIED SATISFIABLE"));
    let (searching, ending) = (proof.rfind("\nsolx").unwrap(), proof.find("% No solution").unwrap());
    let searching = searching + proof[searching..].find("del id").unwrap();
    let damaged = [
        [formula.replace(">= -8", ">= -12"), proof.clone()],
        [formula.replace(">= -8", ">= -5"), proof.clone()],
        [formula.clone(), proof.replacen("\nsolx ~x1", "\nsolx x1", 1)],
        [formula.clone(), proof.replacen(" 3 v1", " -30 v1", 1).replacen(" -3 u1", " 30 u1", 1)],
        [formula.clone(), format!("{}{}", &proof[..searching], &proof[ending..])],
        [formula.clone(), proof[..ending].into()],
    ];
    for (number, texts) in damaged.iter().enumerate() {
        assert!((texts[0] != formula || texts[1] != proof) && judge(texts).is_err(), "damage {number}");
    }
}

#[test]
fn the_point_that_a_front_lacks_is_found() {
    for seed in 0..60 {
        let instance = Arc::new(small_instance(seed));
        let mut front = front_of(&instance);
        if front.is_empty() {
            continue;
        }
        let lacking = front.swap_remove(Random::new(seed).below(front.len()));
        for strategy in Strategy::suited(certifiable(&instance).unwrap(), !front.is_empty()) {
            let certification =
                Certification::with(instance.clone(), front.clone(), vec![strategy], Tuning::SMALL);
            let missing = finish(certification).unwrap_err();
            assert!(missing.is_optimal && missing.point.costs == lacking.costs, "seed {seed}, {strategy:?}");
        }
    }
}

#[test]
fn logging_does_not_change_the_search() {
    let instance = Arc::new(harder_instance(1, 200));
    let front = solve(&instance, &Settings::default(), 1, usize::MAX).front();
    let task = Task {
        formula: certifiable(&instance).unwrap(),
        front: &front,
        tuning: Tuning::SMALL,
        outbox: &Outbox::default(),
    };
    for strategy in Strategy::suited(task.formula, true) {
        let proof = drive(claim::write_formula(task), usize::MAX).unwrap();
        let [plain, logged] = [Refuter::new(task, strategy), Refuter::new(task, strategy).logging(proof, 1)]
            .map(|mut refuter| {
                drive(refuter.run(), usize::MAX).unwrap().unwrap();
                (refuter.spent(), refuter.oracle.conflicts())
            });
        assert!(plain == logged && plain.1 > 0, "{strategy:?}");
    }
}
