//! Presolve against brute force.

use super::*;
use crate::model::{Cost, Instance, Linear, Objective};
use crate::random::Random;
use crate::testing::*;

/// Gates and short clauses, with objectives over a few of the variables, so that most may go.
fn circuit_like(random: &mut Random) -> Formula {
    let mut formula = Formula::default();
    let vars: Vec<Var> = (0..11).map(|number| formula.add_variable(&format!("x{number}"))).collect();
    let some = |random: &mut Random, count: usize| -> Vec<Lit> {
        (0..count).map(|_| vars[random.below(11)].lit(random.chance(0.5))).collect()
    };
    let mut add = |lits: &[Lit], degree: i64| {
        let mut terms = lits.iter().map(|&lit| Term::new(1, lit)).collect();
        formula.add_constraint(&mut terms, Relation::AtLeast, degree, 0).unwrap();
    };
    for _ in 0..3 + random.below(14) {
        let lits = some(random, 4);
        match random.below(20) {
            0 => add(&lits[..1], 1),
            1 => add(&lits, 2),
            2..=6 => {
                add(&lits[..3], 1);
                lits[1..3].iter().for_each(|&input| add(&[!lits[0], !input], 1));
            }
            kind => add(&lits[..2 + kind % 3], 1),
        }
    }
    for _ in 0..2 {
        let terms = some(random, 3).into_iter().map(|lit| Term::new(random.between(1, 5), lit)).collect();
        formula.objectives.push(Objective::new("f", Linear::new(terms, 0).unwrap()));
    }
    formula
}

/// Clauses over four variables, in which others copy each other's roles, and some cost in either sign.
fn with_twins(random: &mut Random) -> Formula {
    let mut formula = Formula::default();
    let mut lit = |number| formula.add_variable(&format!("x{number}")).lit(random.chance(0.8));
    let lits: Vec<Lit> = (0..11).map(&mut lit).collect();
    let shared = |random: &mut Random| lits[random.below(4)].var().lit(random.chance(0.5));
    let roles: [[[Lit; 2]; 2]; 2] = [(); 2].map(|()| [(); 2].map(|()| [(); 2].map(|()| shared(random))));
    for &lit in &lits[4..] {
        let copied = roles[random.below(2)].map(|[first, second]| [lit, first, second]);
        let other = [!lit, lits[random.below(11)], shared(random)];
        for clause in copied.into_iter().chain(random.chance(0.5).then_some(other)) {
            let mut terms = clause.map(|lit| Term::new(1, lit)).to_vec();
            let degree = 1 + i64::from(random.chance(0.03));
            formula.add_constraint(&mut terms, Relation::AtLeast, degree, 0).unwrap();
        }
    }
    for _ in 0..2 {
        let term = |&lit: &Lit| Term::new([-1, 0, 0, 1, 1, 1, 2, 3][random.below(8)], lit);
        formula
            .objectives
            .push(Objective::new("f", Linear::new(lits.iter().map(term).collect(), 0).unwrap()));
    }
    formula
}

#[test]
fn repeated_rows_of_a_table_become_one_of_their_joint_weight() {
    let original = formula_from(
        "min: a + b; min: e + f + g + h;
         e + y + z >= 1; ~y + ~a >= 1; ~z + ~b >= 1; f + v + w >= 1; ~v + ~a >= 1; ~w + ~b >= 1; g + a >= 1; h + a >= 1;",
    );
    let cx = context(&Instance::Formula(original.clone()));
    let presolved = drive(Presolved::new(&cx, &original), 1000).unwrap();
    let weights: Vec<i64> =
        presolved.formula.objectives[1].linear.terms.iter().map(|term| term.weight).collect();
    assert_eq!(weights, [2, 2]);
}

#[test]
fn a_literal_whose_negation_has_taken_over_a_weight_is_no_twin() {
    // `b` merges into `a`. If `c` then merged into `~a`, one of the two would have to be paid for.
    let original = formula_from("a + y >= 1; b + y >= 1; ~a + z >= 1; c + z >= 1; min: b + c;");
    let cx = context(&Instance::Formula(original.clone()));
    let presolved = drive(Presolved::new(&cx, &original), 1000).unwrap();
    let least = every_model(&presolved.formula).into_iter().map(|point| point.costs).min();
    assert_eq!(least, Some(vec![Cost::fraction(0, 1)]));
}

#[test]
fn the_front_stays_and_every_model_leads_back_to_one_with_its_costs() {
    let (mut before, mut after) = (0, 0);
    for seed in 0..1000 {
        let random = &mut Random::new(seed);
        let shape = Shape { products: seed % 2 == 0, ..Shape::linear(8, 2) };
        let original = match seed % 5 {
            0 => random_formula(random, shape),
            1 | 2 => with_twins(random),
            _ => circuit_like(random),
        };
        let instance = Instance::Formula(original.clone());
        let cx = context(&instance);
        let presolved = drive(Presolved::new(&cx, &original), 1000).unwrap();
        if presolved.formula.variables() > 15 {
            continue;
        }
        let points = every_model(&presolved.formula);
        let is_reached = |costs: &Vec<Cost>| points.iter().any(|point| point.costs == *costs);
        assert!(true_front(&instance).iter().all(is_reached), "seed {seed}");
        for point in points {
            let Solution::Assignment(model) = &point.solution else { unreachable!() };
            let restored = instance.check(Solution::Assignment(presolved.restore(&cx, model)));
            assert_eq!(restored.unwrap().costs, point.costs, "seed {seed}");
        }
        before += original.variables();
        after += presolved.originals.len();
    }
    assert!(4 * after < 3 * before, "{after} of {before} variables are left");
}
