//! What is done to one node of a search, each step by itself: propagation, fixing by reduced costs, and diagrams.

use std::collections::BTreeSet;

use super::super::costs::{Costs, Known};
use super::super::diagram::{Diagram, Layers, Walk};
use super::super::domain::Domain;
use super::super::dual_bound::DualBound;
use super::super::problem::Problem;
use super::super::region::SearchRegion;
use super::super::relaxation::{Effort, Relaxation};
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
    let cx = &context(&linear_instance(&mut random, seed as usize));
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

    /// Up to three boxes, and for each its dual bound with its room. Most have a solution right at their corner.
    fn boxes(&mut self) -> (Vec<Vec<i64>>, Vec<(DualBound, f64)>) {
        let all: Vec<Vec<i64>> = self.solutions.iter().map(|solution| self.costs_of(solution)).collect();
        let lists = [nondominated(all.clone()), all, vec![self.costs.greatest.clone()]];
        let list = &lists[if self.solutions.is_empty() { 2 } else { self.random.below(3) }];
        let corners: Vec<Vec<i64>> =
            (0..1 + self.random.below(3)).map(|_| list[self.random.below(list.len())].clone()).collect();
        let certify = |corner: &Vec<i64>| {
            let mut dual_bound = DualBound::default();
            self.relaxation.aim_into(corner);
            run(self.relaxation.solve(&self.domain, Effort::Full));
            self.relaxation.certify(&self.domain, &mut dual_bound);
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

#[test]
fn an_exact_diagram_has_all_solutions_in_the_boxes_and_nothing_but_solutions() {
    assert_hits(&["a solution beyond the dual bounds", "a diagram that is too narrow"], 400, |seed| {
        with_subproblem(seed, |mut node| {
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
        });
    });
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
