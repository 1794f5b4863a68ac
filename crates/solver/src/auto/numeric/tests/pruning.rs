//! The bounds and dominance rules of whole engines, under the conditions in which they prune the most.
//!
//! An engine that prunes wrongly often goes unnoticed, because it has found the lost point by another way before. So
//! here it also starts with every solution known but those of one point of the front.

use super::super::costs::{Costs, Known};
use super::super::domain::Domain;
use super::super::paths::prove;
use super::super::problem::Problem;
use super::families::{balanced_fleet, fleet_with_close_wastages, layered_formula, timetable_formula};
use super::*;

/// `search` says whether it has proven the front.
fn assert_loses_no_point(instance: &Instance, random: &mut Random, search: impl Fn(&Context) -> bool) {
    let mut points = match instance {
        Instance::Formula(formula) => {
            let check = |model| instance.check(Solution::Assignment(model)).unwrap();
            all_models(formula).into_iter().map(check).collect()
        }
        _ => feasible_points(instance),
    };
    points.sort_by(|a, b| a.costs.cmp(&b.costs));
    let front = nondominated(points.iter().map(|point| point.costs.clone()));
    let missing = [(); 2].map(|()| front.get(random.below(front.len().max(1))));
    for missing in [None].into_iter().chain(missing) {
        let cx = context(instance);
        for point in points.iter().filter(|point| missing.is_some_and(|costs| *costs != point.costs)) {
            if !cx.covers(&point.costs) {
                cx.offer(point.solution.clone());
            }
        }
        if search(&cx) {
            assert_eq!(archived(&cx), front, "without {missing:?} in {instance:?}");
        }
    }
}

fn proves(search: impl Future<Output = Ending>) -> bool {
    assert_eq!(drive(search, 1000), Some(Ending::Proven));
    true
}

fn assert_branching_loses_no_point(seed: u64, widths: &'static [usize]) {
    let random = &mut Random::new(seed);
    let instance = linear_instance(random, seed as usize);
    let cluster = Some(1000);
    let tuning = Tuning { widths, path_widths: &[], cluster, dives: false, ..Tuning::USUAL };
    assert_loses_no_point(&instance, random, |cx| proves(branch::solve(cx, formula_of(cx), tuning)));
}

#[test]
fn fixing_literals_at_the_nodes_of_a_tree_loses_no_point() {
    let shortcuts = ["a literal that no box can afford", "a literal fixed by its reduced cost"];
    assert_hits(&shortcuts, 150, |seed| assert_branching_loses_no_point(seed, &[]));
}

#[test]
fn closing_nodes_by_diagrams_loses_no_point() {
    assert_hits(&["a box closed by a diagram"], 150, |seed| {
        assert_branching_loses_no_point(seed, [&[1, 2][..], &[1, 4096]][seed as usize % 2]);
    });
}

fn assert_labelling_loses_no_point(mut formula: Formula, random: &mut Random) {
    let widths: &[usize] = [&[1][..], &[2, 1000], &[1000], &[1000]][random.below(4)];
    let linear = &mut formula.objectives[0].linear;
    match random.below(10) {
        // Arcs that earn something, and one that earns too much for the sums along a path.
        0..4 => *linear = linear.negated(),
        4 => {
            linear.terms =
                vec![Term::new(1 << 61, Var::new(0).negative()), Term::new(1, Var::new(1).positive())]
        }
        _ => {}
    }
    assert_loses_no_point(&Instance::Formula(formula), random, |cx| {
        let formula = formula_of(cx);
        let (problem, costs) = (drive(Problem::new(cx, formula, |_| true), 9).unwrap(), Costs::new(formula));
        let Some(mut domain) = Domain::new(&problem) else { return true };
        let mut known = Known::new(cx, formula, &costs);
        let is_proven =
            drive(prove(cx, &mut domain, &costs, &costs.greatest, &mut known, widths), 1000).unwrap();
        hit(if is_proven { "a proof by labels" } else { "no proof by labels" });
        is_proven
    });
}

#[test]
fn labelling_paths_loses_no_point() {
    assert_hits(&["a dominated label", "a label that reaches no box", "a proof by labels"], 150, |seed| {
        let random = &mut Random::new(seed);
        let (cities, objectives, flaws) = (2 + random.below(3), 1 + random.below(3), random.chance(0.3));
        assert_labelling_loses_no_point(
            timetable_formula(random, cities, 9 * cities, objectives, flaws),
            random,
        );
    });
}

#[test]
fn labelling_proves_nothing_wrong_where_solutions_are_not_paths() {
    assert_hits(&["a proof by labels", "no proof by labels"], 600, |seed| {
        let random = &mut Random::new(seed);
        assert_labelling_loses_no_point(layered_formula(random, 2), random);
    });
}

#[test]
fn labelling_declines_more_visits_than_a_word_has_bits() {
    let groups: String = (0..70).map(|group| format!("a{group} + b{group} + c{group} = 1;")).collect();
    let formula = formula_from(&format!("min: a0; {groups}"));
    let cx = context(&Instance::Formula(formula.clone()));
    let (problem, costs) = (drive(Problem::new(&cx, &formula, |_| true), 9).unwrap(), Costs::new(&formula));
    let (mut domain, mut known) = (Domain::new(&problem).unwrap(), Known::new(&cx, &formula, &costs));
    assert_eq!(drive(prove(&cx, &mut domain, &costs, &costs.greatest, &mut known, &[100]), 9), Some(false));
}

#[test]
fn the_bounds_of_an_enumeration_lose_no_point() {
    assert_hits(&["a covered bound", "a covered bound in an endgame"], 200, |seed| {
        let random = &mut Random::new(seed);
        let objectives = 1 + random.below(3);
        let shape = Shape { variables: 7, objectives, products: true, ratios: random.chance(0.6) };
        let instance = match seed % 5 {
            0 => linear_instance(random, seed as usize),
            1 | 2 => quadratic_instance(random, objectives),
            _ => Instance::Formula(random_formula(random, shape)),
        };
        assert_loses_no_point(&instance, random, |cx| proves(Engine::Enumerate.run(cx)));
    });
}

#[test]
fn an_enumeration_with_too_many_options_for_an_endgame_loses_no_point() {
    let random = &mut Random::new(0);
    let mut sum = |vars: std::ops::Range<usize>, most| -> String {
        vars.map(|var| format!("+{} x{var} ", random.between(1, most))).collect()
    };
    let (first, second) = (sum(0..70, 99), sum(0..70, 99));
    let formula =
        formula_from(&format!("min: {first}; min: {second}; {} = 1; {} = 1;", sum(0..35, 1), sum(35..70, 1)));
    let front = nondominated(all_models(&formula).iter().map(|model| formula.costs(model).unwrap()));
    let cx = context(&Instance::Formula(formula)).tuned(search::Tuning::DEFAULT);
    assert!(proves(Engine::Enumerate.run(&cx)) && archived(&cx) == front);
}

#[test]
fn placements_whose_wastages_are_very_close_lose_no_point() {
    assert_hits(&["a dominated placement"], 80, |seed| {
        let random = &mut Random::new(seed);
        let instance = Instance::Vmc([fleet_with_close_wastages, balanced_fleet][seed as usize % 2](random));
        assert_loses_no_point(&instance, random, |cx| proves(Engine::Placement.run(cx)));
    });
}

#[test]
fn dominance_among_partial_placements_loses_no_point() {
    assert_hits(&["a dominated placement", "a placement that the archive covers"], 100, |seed| {
        let random = &mut Random::new(seed);
        let instance = Instance::Vmc(fleet_with_twins(random));
        assert_loses_no_point(&instance, random, |cx| proves(Engine::Placement.run(cx)));
    });
}
