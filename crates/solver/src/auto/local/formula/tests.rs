//! The search on formulas against evaluation from scratch and brute force.

use super::*;
use crate::heuristics::direction::Direction;
use crate::model::{Formula, Linear, MAX_MAGNITUDE, Objective, Relation, Term, Var};
use crate::random::Random;
use crate::testing::*;

/// A quadratic assignment problem: a permutation, with products in the objectives.
fn permutation(random: &mut Random, size: usize) -> Formula {
    let mut formula = Formula::default();
    let cells: Vec<Var> = (0..size * size).map(|cell| formula.add_variable(&format!("x{cell}"))).collect();
    for (along, across) in [(size, 1), (1, size)] {
        for line in 0..size {
            let term = |place: usize| Term::new(1, cells[line * along + place * across].positive());
            formula.add_constraint(&mut (0..size).map(term).collect(), Relation::Equal, 1, 1).unwrap();
        }
    }
    let mut pool = cells.clone();
    for _ in 0..3 * size * size {
        let factors = [(); 2].map(|()| cells[random.below(cells.len())].lit(random.chance(0.8)));
        pool.push(formula.add_product(&factors));
    }
    for name in ["f", "g"] {
        let terms = pool.iter().map(|var| Term::new(random.between(-9, 9), var.positive())).collect();
        formula.objectives.push(Objective::new(name, Linear::new(terms, 0).unwrap()));
    }
    formula
}

fn some_formula(random: &mut Random, round: usize) -> Formula {
    let shape = Shape {
        variables: if round % 7 == 6 { 1 + random.below(3) } else { 9 },
        objectives: 1 + round % 4,
        products: !round.is_multiple_of(3),
        ratios: round % 5 < 2,
    };
    if round % 20 == 19 { permutation(random, 4) } else { random_formula(random, shape) }
}

fn assert_matches_scratch(formula: &Formula, mover: &mut Mover) {
    let mut values = mover.state.values.clone();
    formula.derive_products(&mut values);
    assert_eq!(mover.state.rows.violations, formula.constraints().filter(|row| !row.holds(&values)).count());
    mover.score();
    for (exact, running) in formula.costs(&values).unwrap().iter().zip(&mover.costs) {
        assert!((exact.to_f64() - running).abs() < 1e-9, "{formula:?}");
    }
}

#[test]
fn running_values_equal_those_from_scratch() {
    let mut random = Random::new(1);
    for round in 0..120 {
        let formula = some_formula(&mut random, round);
        let cx = context(&Instance::Formula(formula.clone()));
        let network = drive(Network::new(&cx, &formula, &[]), 9).unwrap();
        let mut mover = Mover::new(drive(State::new(&cx, &network), 9).unwrap(), random.clone());
        mover.direction = Direction::sum(vec![1.0; formula.objectives.len()]);
        for _ in 0..200 {
            let mark = mover.state.mark();
            mover.make_move(random.chance(0.5));
            assert_matches_scratch(&formula, &mut mover);
            if random.chance(0.5) {
                mover.state.commit()
            } else {
                mover.state.undo(mark)
            }
            assert_matches_scratch(&formula, &mut mover);
            assert_eq!(mover.state.rows.violated.members.len(), mover.state.rows.violations);
        }
    }
}

#[test]
fn finds_small_fronts() {
    let mut random = Random::new(2);
    for round in 0..100 {
        let instance = Instance::Formula(some_formula(&mut random, round));
        let (cx, truth) = (context(&instance), true_front(&instance));
        let mut search = Box::pin(run(&cx));
        let is_over = |_| drive(search.as_mut(), 1).is_some() || archived(&cx) == truth;
        assert!((0..300).any(is_over), "{instance:?}");
        assert_eq!(archived(&cx), truth);
    }
}

#[test]
fn the_largest_weights_do_not_overflow() {
    let mut random = Random::new(4);
    let mut formula = permutation(&mut random, 3);
    for objective in &mut formula.objectives {
        let factor = MAX_MAGNITUDE / (objective.linear.greatest() - objective.linear.constant);
        objective.linear.terms.iter_mut().for_each(|term| term.weight *= factor);
        objective.linear.constant = 0;
    }
    let mut terms = (0..2).map(|index| Term::new(MAX_MAGNITUDE / 3, Var::new(index).positive())).collect();
    formula.add_constraint(&mut terms, Relation::AtLeast, MAX_MAGNITUDE / 4, 2).unwrap();
    let instance = Instance::Formula(formula);
    let cx = context(&instance);
    drive(run(&cx), 20);
    assert_eq!(archived(&cx), true_front(&instance));
}

#[test]
fn lazy_constraints_still_hold() {
    let mut random = Random::new(3);
    let mut formula = random_formula(&mut random, Shape::linear(12, 2));
    for line in 0..400 {
        let mut terms = (0..12).map(|index| Term::new(1, Var::new(index).lit(random.chance(0.5)))).collect();
        formula.add_constraint(&mut terms, Relation::AtLeast, 2, line).unwrap();
    }
    assert!(LazyConstraints::new(&formula).rows().len() > 300);
    let instance = Instance::Formula(formula);
    let (cx, truth) = (context(&instance), true_front(&instance));
    drive(run(&cx), 100);
    assert!(!truth.is_empty());
    assert_eq!(archived(&cx), truth);
}
