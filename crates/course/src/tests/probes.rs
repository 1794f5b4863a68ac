//! Checks the probes against brute force.

use std::cell::Cell;

use super::MASTS;
use crate::probe::{Standing, feasible_costs, judge, soft_literals, soft_names};
use paretoscope_solver::Problem;
use paretoscope_solver::format::{Source, read_text};
use paretoscope_solver::model::{Instance, Point, Solution};
use paretoscope_solver::random::Random;
use paretoscope_solver::testing::{Shape, feasible_points, random_formula, random_vmc};

#[test]
fn a_set_is_judged_as_brute_force_judges_it() {
    let (mut random, mut seen) = (Random::new(5), Vec::new());
    for _ in 0..60 {
        let formula = random_formula(&mut random, Shape::linear(5, 2));
        let (softs, problem) = (soft_literals(&formula), Problem::from(Instance::Formula(formula)));
        let given_up = |point: &Point| {
            let Solution::Assignment(assignment) = &point.solution else { unreachable!() };
            (0..softs.len()).filter(|&place| !assignment.holds(softs[place])).collect::<Vec<_>>()
        };
        let sets: Vec<Vec<usize>> = feasible_points(problem.instance()).iter().map(given_up).collect();
        let guess = (0..softs.len()).filter(|_| random.below(2) == 0).collect();
        for picked in sets.iter().chain([&guess]) {
            let inside = sets.iter().filter(|set| set.iter().all(|place| picked.contains(place)));
            let truth = match inside.map(Vec::len).min() {
                None => Standing::NotCorrecting,
                Some(least) if least < picked.len() => Standing::NotMinimal,
                Some(_) => Standing::Mcs,
            };
            assert_eq!(judge(&problem, picked, &Cell::default()).unwrap().standing, truth);
            seen.push(truth);
        }
    }
    assert!(
        [Standing::NotCorrecting, Standing::NotMinimal, Standing::Mcs].iter().all(|is| seen.contains(is))
    );
}

#[test]
fn a_refusal_names_the_literals_to_blame() {
    let problem = Problem::from(read_text(MASTS).unwrap());
    assert_eq!(soft_names(problem.instance()).unwrap(), ["¬hill", "¬church", "¬silo", "¬tower", "¬mill"]);
    assert!(
        judge(&problem, &[2, 3, 4], &Cell::default())
            .unwrap()
            .reason
            .contains("`¬hill` and `¬church` together")
    );
    assert!(judge(&problem, &[0, 3, 4], &Cell::default()).unwrap().reason.contains("`¬mill` need not"));
}

#[test]
fn the_feasible_costs_are_those_of_brute_force() {
    let mut random = Random::new(6);
    for round in 0..40 {
        let problem = Problem::from(match round % 4 {
            0 => Instance::Vmc(random_vmc(&mut random, 3, 4)),
            _ => Instance::Formula(random_formula(&mut random, Shape::linear(7, 2))),
        });
        let mut truth: Vec<_> =
            feasible_points(problem.instance()).iter().map(Point::approximate_costs).collect();
        truth.sort_by(|a, b| a.partial_cmp(b).unwrap());
        truth.dedup();
        assert_eq!(feasible_costs(&problem).unwrap(), truth);
    }
}

#[test]
fn a_large_instance_is_refused_and_not_half_listed() {
    for recipe in ["knapsack items=40", "vmc servers=8"] {
        let problem = Problem::from(Source::Recipe(recipe.parse().unwrap()).read().unwrap());
        assert!(feasible_costs(&problem).unwrap_err().contains("too many"));
    }
}
