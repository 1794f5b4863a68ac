//! Finding symmetries and breaking them, against brute force.

use std::collections::BTreeSet;

use super::graph::Node;
use super::*;
use crate::model::{Assignment, Instance, Linear, Objective};
use crate::random::Random;
use crate::testing::*;

const VARIABLES: usize = 9;

/// An empty formula, and a literal of each of its variables in random order.
fn shuffled_lits(random: &mut Random, positive: f64) -> (Formula, Vec<Lit>) {
    let mut formula = Formula::default();
    let lit = |number| formula.add_variable(&format!("x{number}")).lit(random.chance(positive));
    let mut lits: Vec<Lit> = (0..VARIABLES).map(lit).collect();
    random.shuffle(&mut lits);
    (formula, lits)
}

fn add_clause(formula: &mut Formula, lits: &[Lit]) {
    let mut terms = lits.iter().map(|&lit| Term::new(1, lit)).collect();
    formula.add_constraint(&mut terms, Relation::AtLeast, 1, 0).unwrap();
}

fn add_objective(formula: &mut Formula, terms: impl Iterator<Item = Term>) {
    formula.objectives.push(Objective::new("f", Linear::new(terms.collect(), 0).unwrap()));
}

/// Three rows of three variables that can be permuted. At times one number, one relation or a last clause spoils some
/// of that, or each objective has a row to itself.
fn with_like_rows(random: &mut Random) -> Formula {
    let (mut formula, cells) = shuffled_lits(random, 0.7);
    let orders = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [1, 0, 2], [2, 1, 0]];
    // The first three only rotate the rows.
    let orders = &orders[..if random.chance(0.5) { 3 } else { 6 }];
    for _ in 0..1 + random.below(3) {
        let pattern: Vec<(usize, bool, i64)> = (0..2 + random.below(3))
            .map(|_| (random.below(9), random.chance(0.6), random.between(1, 2)))
            .collect();
        let (is_equality, degree) = (random.chance(0.1), random.between(1, 2));
        for order in orders {
            let term = |&(cell, sign, weight): &(usize, bool, i64)| {
                let lit = cells[3 * order[cell / 3] + cell % 3];
                Term::new(weight, if sign { lit } else { !lit })
            };
            let (mut terms, flaw): (Vec<Term>, _) = (pattern.iter().map(term).collect(), random.below(40));
            terms[0].weight += i64::from(flaw == 0);
            let relation = if is_equality != (flaw == 1) { Relation::Equal } else { Relation::AtLeast };
            formula.add_constraint(&mut terms, relation, degree + i64::from(flaw == 2), 0).unwrap();
        }
    }
    if random.chance(0.2) {
        add_clause(&mut formula, &[(); 2].map(|()| cells[random.below(9)]));
    }
    let mut weights = [(); 2].map(|()| [(); 3].map(|()| random.between(-2, 4)));
    let mut costly = [&cells[..]; 2];
    if random.chance(0.2) {
        (weights[1], costly) = (weights[0], [&cells[..3], &cells[3..6]]);
    }
    for (lits, weights) in costly.into_iter().zip(weights) {
        let terms = lits.iter().zip(weights.iter().cycle()).map(|(&lit, &weight)| Term::new(weight, lit));
        add_objective(&mut formula, terms);
    }
    formula
}

/// Clauses along cycles of any lengths. Refinement cannot tell their variables apart, though few of them can be swapped.
/// If the clauses say that neighbours differ, negating all variables is a symmetry too.
fn with_cycles(random: &mut Random) -> Formula {
    let (mut formula, lits) = shuffled_lits(random, 0.7);
    let differ = random.chance(0.3);
    for _ in 0..1 + random.below(2) {
        let mut next = lits.clone();
        random.shuffle(&mut next);
        let sign = random.chance(0.5);
        for (&lit, &next) in lits.iter().zip(&next).filter(|(lit, next)| lit != next) {
            add_clause(&mut formula, &[lit, if sign { next } else { !next }]);
            if differ {
                add_clause(&mut formula, &[!lit, if sign { !next } else { next }]);
            }
        }
    }
    add_objective(&mut formula, lits.iter().filter(|_| !differ).map(|&lit| Term::new(1, lit)));
    formula
}

fn nearly_symmetric(seed: u64) -> (Context, Formula) {
    let formula = [with_like_rows, with_cycles][seed as usize % 2](&mut Random::new(seed));
    (context(&Instance::Formula(formula.clone())), formula)
}

fn bits(holds: impl Fn(Var) -> bool) -> [bool; VARIABLES] {
    std::array::from_fn(|index| holds(Var::new(index)))
}

/// Every model with its costs. Models that differ only in added variables count once.
fn models(formula: &Formula) -> BTreeSet<([bool; VARIABLES], Vec<i64>)> {
    all_models(formula).iter().map(|model| (bits(|var| model.value(var)), values(formula, model))).collect()
}

#[test]
fn each_symmetry_takes_models_to_models_of_the_same_costs() {
    assert_hits(&["a symmetry"], 300, |seed| {
        let (cx, formula) = nearly_symmetric(seed);
        let (graph, models) = (drive(Graph::of(&cx, &formula), 1000).unwrap(), models(&formula));
        let order = order(&graph, VARIABLES);
        for symmetry in drive(search::find(&cx, &graph, &order, LEAST_TICKS), 1000).unwrap() {
            hit("a symmetry");
            for (model, costs) in &models {
                let mut image = *model;
                for (from, to) in &symmetry {
                    image[to.var().index()] = model[from.var().index()] == to.is_positive();
                }
                assert!(models.contains(&(image, costs.clone())), "seed {seed}");
            }
        }
    });
}

#[test]
fn a_swap_is_an_automorphism_only_if_it_keeps_colours_and_edges() {
    let swaps = |text: &str, pairs: &[(Node, Node)]| {
        let formula = formula_from(text);
        let graph = drive(Graph::of(&context(&Instance::Formula(formula.clone())), &formula), 9).unwrap();
        let mut image: Vec<Node> = (0..graph.colours.len() as Node).collect();
        pairs.iter().for_each(|&(a, b)| image.swap(a as usize, b as usize));
        graph.is_automorphism(&pairs.iter().flat_map(|&(a, b)| [a, b]).collect::<Vec<_>>(), &image)
    };
    // Nodes 0 to 3 are the literals of `a` and `b`, 4 is the objective, and 5 and 6 are the rows.
    let pairs = [(0, 2), (1, 3), (5, 6)];
    assert!(swaps("min: a + b; 3 a + 1 b >= 2; 1 a + 3 b >= 2;", &pairs));
    assert!(!swaps("min: a + b; 3 a + 1 b >= 2; 1 a + 3 b >= 3;", &pairs));
    assert!(!swaps("min: a + b; 3 a + 1 b >= 2; 1 a + 3 b = 2;", &pairs));
    assert!(!swaps("min: a + b; 3 a + 1 b >= 2; 1 a + 4 b >= 2;", &pairs));
    assert!(!swaps("min: a + 2 b; 3 a + 1 b >= 2; 1 a + 3 b >= 2;", &pairs));
    assert!(!swaps("min: a + b; a + ~b >= 1;", &pairs[..2]));
    assert!(!swaps("min: a + b;", &pairs[..1]));
    // This would take a clause to the edge between a literal and its negation, and back.
    assert!(!swaps("a + b >= 1; ~a + ~b >= 1;", &[(1, 2)]));
}

#[test]
fn a_comparison_keeps_just_the_assignments_that_are_no_less_than_their_images() {
    for seed in 0..rounds(60) as u64 {
        let random = &mut Random::new(seed);
        let (mut formula, lits) = shuffled_lits(random, 0.5);
        let mut images = lits[..2 + random.below(4)].to_vec();
        random.shuffle(&mut images);
        images.iter_mut().filter(|_| random.chance(0.3)).for_each(|lit| *lit = !*lit);
        let pairs: Vec<(Lit, Lit)> = lits.into_iter().zip(images).collect();
        let is_no_less = |model: &Assignment| {
            pairs.iter().map(|pair| model.holds(pair.0)).ge(pairs.iter().map(|pair| model.holds(pair.1)))
        };
        let wanted = all_models(&formula).into_iter().filter(is_no_less);
        let wanted = wanted.map(|model| (bits(|var| model.value(var)), Vec::new())).collect();
        compare(&mut formula, &pairs);
        assert!(models(&formula) == wanted, "seed {seed}");
    }
}

/// Whether a model of the original extends to the added variables. Each is true, unless a clause needs it false.
fn survives(model: &Assignment, broken: &Formula) -> bool {
    let is_added = |var: Var| var.index() >= VARIABLES;
    let mut whole = Assignment::from_fn(broken.variables(), |var| is_added(var) || model.value(var));
    for clause in broken.constraints() {
        if !clause.holds(&whole) {
            clause
                .lits
                .iter()
                .filter(|lit| is_added(lit.var()) && !lit.is_positive())
                .for_each(|&lit| whole.set(lit));
        }
    }
    broken.check(&whole).is_ok()
}

#[test]
fn breaking_symmetries_keeps_the_first_of_all_models_with_the_same_costs() {
    assert_hits(&["less than half of the models left"], 300, |seed| {
        let (cx, formula) = nearly_symmetric(seed);
        let order = order(&drive(Graph::of(&cx, &formula), 1000).unwrap(), VARIABLES);
        let (mut all, mut broken) = (all_models(&formula), formula.clone());
        drive(break_in(&cx, &mut broken), 1000).unwrap();
        all.sort_by_cached_key(|model| order.iter().map(|&lit| !model.holds(lit)).collect::<Vec<_>>());
        let (mut met, mut kept) = (BTreeSet::new(), 0);
        for model in &all {
            let (is_first, is_kept) = (met.insert(values(&formula, model)), survives(model, &broken));
            assert!(is_kept || !is_first, "seed {seed}");
            kept += usize::from(is_kept);
        }
        hit_if(2 * kept < all.len(), "less than half of the models left");
    });
}
