//! Bounds on amounts that have no upper bound but their cost: dual bounds in rounds, and bounds around any solution.

use super::*;
use crate::program::tests::Drawn;
use crate::random::Random;
use crate::testing::{assert_hits, hit_if, nondominated};

/// Two amounts from 0 on, without constraints, and two objectives that charge for both.
fn amounts(random: &mut Random) -> Drawn {
    let mut drawn = Drawn::random(random, 2, 0, 0.0);
    drawn.bounds[1..].fill((Some(0), None));
    drawn.objectives = (0..2).map(|_| vec![0, random.between(1, 9), random.between(1, 9)]).collect();
    drawn
}

#[test]
fn the_bounds_around_any_solution_hold_the_front() {
    assert_hits(&["a solution outside the bounds"], 150, |seed| {
        let random = &mut Random::new(seed);
        let mut drawn = amounts(random);
        drawn.add(vec![0, random.between(1, 4), random.between(1, 4)], Some(random.between(3, 12)), None);
        let ((model, plan), mut all) = (drawn.model(), drawn.solutions(&drawn.ranges(12)));
        // The better the solution is, the less room the bounds have to spare.
        all.sort_by_key(|solution| drawn.costs(solution)[seed as usize % 2]);
        let mut system = System::new(&model, &plan).unwrap();
        let bounds = system.around(&Bounds::stated(&model), &all[random.below(4)]).unwrap();
        let is_inside = |solution: &&Vec<i64>| {
            (1..3).all(|at| Some(solution[at as usize].into()) <= bounds.most(side(at, true)))
        };
        let front = nondominated(all.iter().map(|solution| drawn.costs(solution)));
        let left = nondominated(all.iter().filter(is_inside).map(|solution| drawn.costs(solution)));
        assert_eq!(left, front, "{drawn:?}");
        hit_if(!all.iter().all(|solution| is_inside(&solution)), "a solution outside the bounds");
    });
}

#[test]
fn one_dual_bound_allows_the_next_and_each_names_its_constraints() {
    let mut drawn = amounts(&mut Random::new(0));
    drawn.add(vec![-4, 0, 1], Some(0), None);
    drawn.add(vec![0, 1, -2], Some(1), None);
    let (mut model, plan) = drawn.model();
    derive(&mut model, &plan).unwrap();
    let derived: Vec<_> = model.variables[1..].iter().map(|it| (it.range, &it.premises[..])).collect();
    assert_eq!(derived, [((0, 9), &[1][..]), ((0, 4), &[0, 1][..])]);
    assert!(!model.rests_on_a_solution);
}
