//! What is done to one node of a search, each step by itself: propagation, fixing by reduced costs, and diagrams.

use std::collections::BTreeSet;

use super::super::costs::{Costs, Known};
use super::super::diagram::{Diagram, Layers, Walk};
use super::super::domain::Domain;
use super::super::dual_bound::DualBound;
use super::super::problem::Problem;
use super::super::region::SearchRegion;
use super::super::relaxation::{Effort, Relaxation};
use super::families::{formula_with_equalities, staggered_formula};
use super::*;
use crate::front::covers;

/// A random formula with a few literals assumed, and all its solutions that agree with them.
struct Subproblem<'a> {
    cx: &'a Context,
    costs: &'a Costs,
    domain: Domain<'a>,
    relaxation: Relaxation<'a>,
    solutions: Vec<Assignment>,
    random: Random,
}

fn run<T>(search: impl Future<Output = T>) -> T {
    drive(search, 1000).unwrap()
}

fn random_lit(random: &mut Random, variables: usize) -> Lit {
    Lit::from_index(random.below(2 * variables))
}

/// Calls `check` on a subproblem, unless propagation rightly finds that it has no solution.
fn with_subproblem(seed: u64, check: impl FnOnce(Subproblem)) {
    let mut random = Random::new(seed);
    let instance = linear_instance(&mut random, seed as usize);
    with_subproblem_of(&instance, random, seed, check);
}

fn with_subproblem_of(instance: &Instance, mut random: Random, seed: u64, check: impl FnOnce(Subproblem)) {
    let cx = &context(instance);
    let formula = formula_of(cx);
    let (problem, costs) = (run(Problem::new(cx, formula, |_| true)), &Costs::new(formula));
    let mut solutions = all_models(formula);
    let Some(mut domain) = Domain::new(&problem) else { return assert!(solutions.is_empty(), "seed {seed}") };
    let relaxation = run(Relaxation::new(cx, &domain, costs));
    for _ in 0..random.below(3) {
        let lit = random_lit(&mut random, problem.variables);
        solutions.retain(|solution| solution.holds(lit));
        if !domain.assume(lit) {
            return assert!(solutions.is_empty(), "seed {seed}");
        }
    }
    check(Subproblem { cx, costs, domain, relaxation, solutions, random });
}

impl Subproblem<'_> {
    fn costs_of(&self, solution: &Assignment) -> Vec<i64> {
        let vars = (0..self.domain.problem.variables).map(Var::new);
        self.costs.sum(vars.map(|var| var.lit(solution.value(var))))
    }

    /// Up to three boxes, and for each its dual bound with its room. Half have a solution right at their corner.
    fn boxes(&mut self) -> (Vec<Vec<i64>>, Vec<(DualBound, f64)>) {
        let all: Vec<Vec<i64>> = self.solutions.iter().map(|solution| self.costs_of(solution)).collect();
        let front = nondominated(all.clone());
        let below = front.iter().map(|point| point.iter().map(|cost| (cost - 1).max(0)).collect()).collect();
        let lists = [vec![self.costs.greatest.clone()], all, front, below];
        let list = &lists[if self.solutions.is_empty() { 0 } else { self.random.below(4) }];
        let corners: Vec<Vec<i64>> =
            (0..1 + self.random.below(3)).map(|_| list[self.random.below(list.len())].clone()).collect();
        let certify = |corner: &Vec<i64>| {
            let mut dual_bound = DualBound::default();
            self.relaxation.aim_into(corner);
            run(self.relaxation.solve(&self.domain, Effort::Full));
            self.relaxation.certify(&self.domain, &mut dual_bound);
            if self.random.chance(0.2) {
                // A positive multiple of a dual bound is one too, and a power of two rounds nothing.
                let DualBound { weights, floor, reduced, prices } = &mut dual_bound;
                let others =
                    reduced.iter_mut().map(|it| &mut it.1).chain(prices.iter_mut().map(|it| &mut it.1));
                weights
                    .iter_mut()
                    .chain([floor])
                    .chain(others)
                    .for_each(|number| *number *= f64::from(1 << 24));
            }
            let room = dual_bound.room(corner);
            (dual_bound, room)
        };
        let dual_bounds = corners.iter().map(certify).filter(|&(_, room)| room >= 0.0).collect();
        (corners, dual_bounds)
    }

    fn solutions_in<'s>(&'s self, corners: &'s [Vec<i64>]) -> impl Iterator<Item = &'s Assignment> {
        let is_inside = |costs: Vec<i64>| corners.iter().any(|corner| covers(&costs, corner));
        self.solutions.iter().filter(move |solution| is_inside(self.costs_of(solution)))
    }
}

fn key(solution: &Assignment) -> Vec<Var> {
    solution.true_vars().collect()
}

/// Adds the complete domains that branching on the free variables reaches.
fn add_leaves(domain: &mut Domain, leaves: &mut Vec<Solution>) {
    let Some(var) = domain.free().next() else {
        assert!(domain.is_complete());
        return leaves.push(domain.solution());
    };
    assert!(!domain.is_complete());
    for lit in [var.negative(), var.positive()] {
        let mark = domain.mark();
        if domain.assume(lit) {
            hit_if(domain.mark() > mark + 1, "a propagated literal");
            add_leaves(domain, leaves);
        }
        domain.undo(mark);
    }
}

#[test]
fn propagation_leaves_exactly_the_solutions() {
    assert_hits(&["a propagated literal"], 150, |seed| {
        with_subproblem(seed, |Subproblem { mut domain, solutions, .. }| {
            let mut leaves = Vec::new();
            add_leaves(&mut domain, &mut leaves);
            assert!(leaves.into_iter().eq(solutions.into_iter().map(Solution::Assignment)), "seed {seed}");
        });
    });
}

#[test]
fn fixing_pure_literals_keeps_the_front() {
    assert_hits(&["a pure literal"], 150, |seed| {
        with_subproblem(seed, |mut node| {
            let (before, free) = (node.domain.mark(), node.domain.free().collect::<Vec<_>>());
            let costs_nothing = |lit| node.costs.of(lit).iter().all(|&cost| cost == 0);
            let consistent = node.domain.fix_pure_literals(free.into_iter(), costs_nothing);
            let set = &node.domain.trail()[before..];
            hit_if(!set.is_empty(), "a pure literal");
            let is_left = |solution: &&Assignment| consistent && set.iter().all(|&lit| solution.holds(lit));
            let left = node.solutions.iter().filter(is_left).map(|solution| node.costs_of(solution));
            let all = node.solutions.iter().map(|solution| node.costs_of(solution));
            assert_eq!(nondominated(left), nondominated(all), "seed {seed}");
        });
    });
}

#[test]
fn reduced_costs_fix_only_what_holds_throughout_a_box() {
    assert_hits(&["a forced literal"], 150, |seed| {
        with_subproblem(seed, |mut node| {
            for (dual_bound, _) in node.boxes().1 {
                // The smallest box that holds a solution is the hardest test.
                for solution in &node.solutions {
                    let room = dual_bound.room(&node.costs_of(solution));
                    assert!(room >= 0.0, "seed {seed}");
                    for lit in dual_bound.forced(room) {
                        hit("a forced literal");
                        assert!(solution.holds(lit), "seed {seed}");
                    }
                }
            }
        });
    });
}

#[test]
fn a_reduced_cost_that_just_fits_the_room_fixes_nothing() {
    let [a, b, c] = [0, 1, 2].map(Var::new);
    let dual_bound = DualBound { reduced: vec![(a, 0.0), (b, 2.0), (c, -3.0)], ..DualBound::default() };
    assert!(dual_bound.forced(0.0).eq([b.negative(), c.positive()]));
    assert!(dual_bound.forced(2.0).eq([c.positive()]));
}

/// The solutions that the paths of a diagram stand for.
fn paths(layers: &Layers, diagram: &Diagram) -> BTreeSet<Vec<Var>> {
    let mut paths = vec![(0, layers.assignment.clone())];
    for layer in &layers.layers {
        let extend = |(node, assignment): &(usize, Assignment)| -> Vec<(usize, Assignment)> {
            let arcs =
                &diagram.arcs[diagram.first_arcs[*node] as usize..diagram.first_arcs[node + 1] as usize];
            let mut longer: Vec<_> =
                arcs.iter().map(|arc| (arc.target as usize, assignment.clone())).collect();
            longer
                .iter_mut()
                .zip(arcs)
                .for_each(|(path, arc)| path.1.set(layer.options[arc.option as usize]));
            longer
        };
        paths = paths.iter().flat_map(extend).collect();
    }
    paths.iter().filter(|(node, _)| *node < diagram.nodes()).map(|(_, assignment)| key(assignment)).collect()
}

fn assert_diagrams_are_sound(mut node: Subproblem, seed: u64) {
    let (corners, dual_bounds) = node.boxes();
    let Some(layers) = Layers::new(&node.domain, node.costs, &dual_bounds) else { return };
    let all: BTreeSet<Vec<Var>> = node.solutions.iter().map(key).collect();
    for width in [1 + node.random.below(4), 4096] {
        let diagram = run(Diagram::build(node.cx, &layers, width));
        let paths = paths(&layers, &diagram);
        assert!(paths.is_subset(&all), "seed {seed}");
        if !diagram.exact {
            assert!(width < 4096, "seed {seed}");
            hit("a diagram that is too narrow");
            continue;
        }
        assert!(node.solutions_in(&corners).all(|one| paths.contains(&key(one))), "seed {seed}");
        hit_if(paths.len() < all.len(), "a solution beyond the dual bounds");
    }
}

#[test]
fn an_exact_diagram_has_all_solutions_in_the_boxes_and_nothing_but_solutions() {
    assert_hits(&["a solution beyond the dual bounds", "a diagram that is too narrow"], 400, |seed| {
        with_subproblem(seed, |node| assert_diagrams_are_sound(node, seed));
    });
}

#[test]
fn an_exact_diagram_looks_ahead_soundly_at_what_equalities_still_need() {
    assert_hits(&["a solution beyond the dual bounds"], 200, |seed| {
        let mut random = Random::new(seed);
        let instance = Instance::Formula(formula_with_equalities(&mut random));
        with_subproblem_of(&instance, random, seed, |node| assert_diagrams_are_sound(node, seed));
    });
}

#[test]
fn an_exact_diagram_reuses_the_fields_of_its_state_soundly() {
    assert_hits(&["a solution beyond the dual bounds"], 3000, |seed| {
        let mut random = Random::new(seed);
        let instance = Instance::Formula(staggered_formula(&mut random));
        with_subproblem_of(&instance, random, seed, |node| assert_diagrams_are_sound(node, seed));
    });
}

#[test]
fn no_path_ends_with_less_penalty_than_was_estimated_on_its_way() {
    assert_hits(&["an estimate above the penalty so far"], 150, |seed| {
        let mut random = Random::new(seed);
        let instance = Instance::Formula(formula_with_equalities(&mut random));
        with_subproblem_of(&instance, random, seed, |mut node| {
            // Any reduced costs will do. Whole shares of the room, and few of them, show each rounding.
            let reduced = node.domain.free().map(|var| (var, node.random.between(1, 60) as f64)).collect();
            let dual_bound = DualBound { reduced, ..DualBound::default() };
            let layers = Layers::new(&node.domain, node.costs, &[(dual_bound, 59_000.0)]).unwrap();
            let mut paths = vec![(0, layers.start, 0)];
            for layer in &layers.layers {
                for (state, penalty, highest) in std::mem::take(&mut paths) {
                    let estimate = layer.estimate(state, penalty).0[0];
                    hit_if(estimate > penalty.0[0], "an estimate above the penalty so far");
                    let next =
                        (0..layer.options.len()).filter_map(|option| layer.follow(state, penalty, option));
                    paths.extend(next.map(|(state, penalty)| (state, penalty, estimate.max(highest))));
                }
            }
            assert!(paths.iter().all(|(_, penalty, highest)| *highest <= penalty.0[0]), "seed {seed}");
        });
    });
}

fn state_bits(text: &str) -> Option<u32> {
    let formula = formula_from(text);
    let problem = run(Problem::new(&context(&Instance::Formula(formula.clone())), &formula, |_| true));
    Layers::bits(&Domain::new(&problem).unwrap())
}

#[test]
fn a_literal_with_more_implications_than_a_state_can_hold_gets_no_diagram() {
    let star = |leaves: usize| (0..leaves).map(|leaf| format!("hub + x{leaf} >= 1;")).collect::<String>();
    assert_eq!([state_bits(&star(10)), state_bits(&star(70))], [Some(10), None]);
}

#[test]
fn a_literal_from_each_group_can_overdraw_a_row_before_any_state_is_needed() {
    let text = "a + b + c = 1; d + e + f = 1; 3 a + 3 b + 4 c + 3 d + 3 e + 4 f <= 5;";
    assert_eq!(state_bits(text), Some(0));
}

#[test]
fn a_walk_finds_the_front_within_its_boxes() {
    assert_hits(&["a dominated path", "a path that reaches no box"], 400, |seed| {
        with_subproblem(seed, |mut node| {
            let (corners, dual_bounds) = node.boxes();
            let (cx, costs) = (node.cx, node.costs);
            let Some(layers) = Layers::new(&node.domain, costs, &dual_bounds) else { return };
            let diagram = run(Diagram::build(cx, &layers, 4096));
            let normals: Vec<&[f64]> = dual_bounds.iter().map(|(bound, _)| &bound.weights[..]).collect();
            let mut walk = run(Walk::new(cx, &layers, diagram, &normals, &costs.scales));
            let mut boxes = SearchRegion::new(costs.objectives, &corners.concat());
            let (mut known, open) = (Known::new(cx, formula_of(cx), costs), boxes.live().to_vec());
            walk.start(&mut boxes, &mut known, open.into_iter());
            assert!((0..1000).any(|_| walk.advance(&mut boxes, &mut known)), "seed {seed}");
            let inside = node.solutions_in(&corners).map(|one| formula_of(cx).costs(one).unwrap());
            assert_eq!(archived(cx), nondominated(inside), "seed {seed}");
        });
    });
}
