//! Each style of explorer by itself, and the lower bounds from cores, against brute force.

use super::cores::Cores;
use super::*;
use crate::cores::totalizer::Totalizers;
use crate::model::{Assignment, Cost, Instance, Linear, Objective, Relation, Solution, Term};
use crate::random::Random;
use crate::search::solver::Solver;
use crate::testing::*;

/// Covering and packing clauses over the objectives' own literals, so that cores and cliques abound.
pub(super) fn clausal_formula(random: &mut Random, objectives: usize) -> Formula {
    let mut formula = Formula::default();
    let vars: Vec<_> = (0..11).map(|number| formula.add_variable(&format!("x{number}"))).collect();
    for _ in 0..10 + random.below(30) {
        let length = 2 + random.below(2);
        let mut terms =
            (0..length).map(|_| Term::new(1, vars[random.below(11)].lit(random.chance(0.9)))).collect();
        formula.add_constraint(&mut terms, Relation::AtLeast, 1, 0).unwrap();
    }
    for _ in 0..objectives {
        let (least, most) = [(1, 1), (0, 1), (1, 4), (0, 1 << 57)][random.below(4)];
        let terms = vars.iter().map(|var| Term::new(random.between(least, most), var.positive())).collect();
        formula.objectives.push(Objective::new("f", Linear::new(terms, 0).unwrap()));
    }
    formula
}

fn formula(seed: u64, objectives: usize) -> Formula {
    let random = &mut Random::new(seed);
    let shape = Shape { products: seed % 4 == 1, ..Shape::linear(10, objectives) };
    if seed.is_multiple_of(2) { clausal_formula(random, objectives) } else { random_formula(random, shape) }
}

#[test]
fn each_style_proves_the_brute_force_front() {
    for seed in 0..500 {
        let formula = formula(seed, 1 + seed as usize % 5);
        let instance = Instance::Formula(formula.clone());
        let truth = true_front(&instance);
        for style in [Style::Clauses, Style::CuttingPlanes] {
            let (cx, answer_rate) = (context(&instance), AnswerRate::default());
            let region = RefCell::new(ExploredRegion::new(&cx, &formula));
            let search =
                async { Explorer::new(&cx, &formula, None, style, &region, &answer_rate).await.run().await };
            assert_eq!(drive(search, 1000), Some(Ending::Proven));
            assert_eq!(archived(&cx), truth, "{style:?}, seed {seed}");
        }
    }
}

#[test]
fn a_sweep_from_either_end_proves_the_brute_force_front() {
    let mut long_fronts = 0;
    for seed in 0..400 {
        let (mut formula, rising) = (formula(seed, 2), seed as usize / 4 % 2);
        let terms = &mut formula.objectives[rising].linear.terms;
        terms.iter_mut().for_each(|term| term.weight = 1 + seed as i64 % 3);
        let instance = Instance::Formula(formula.clone());
        let (truth, cx, answer_rate) = (true_front(&instance), context(&instance), AnswerRate::default());
        for point in feasible_points(&instance).into_iter().step_by(7).take(seed as usize % 3) {
            cx.offer(point.solution);
        }
        let region = RefCell::new(ExploredRegion::new(&cx, &formula));
        let search = sweeper::run(&cx, &formula, None, &region, &answer_rate, rising);
        assert_eq!(drive(search, 1000), Some(Ending::Proven), "seed {seed}");
        assert_eq!(archived(&cx), truth, "seed {seed}");
        long_fronts += usize::from(truth.len() > 2);
    }
    assert!(long_fronts > 50, "only {long_fronts} fronts have three points");
}

#[test]
fn a_sweep_is_for_an_objective_of_which_little_is_paid() {
    let sum = |name: &str, count: usize| (0..count).map(|it| format!(" + {name}{it}")).collect::<String>();
    for (terms, expected) in [(150, None), (400, Some(1))] {
        let formula = formula_from(&format!("min: a; min:{}; x0 + x1 >= 2;", sum("x", terms)));
        let cx = context(&Instance::Formula(formula.clone()));
        let mut region = ExploredRegion::new(&cx, &formula);
        assert_eq!(sweeper::rising_objective(&formula, &region), None);
        cx.offer(Solution::Assignment(Assignment::from_fn(formula.variables(), |var| var.index() < 3)));
        region.catch_up();
        assert_eq!(sweeper::rising_objective(&formula, &region), expected);
    }
}

#[test]
fn cores_reach_the_optimum_and_never_pass_it() {
    for seed in 0..300 {
        let formula = formula(seed, 1);
        let (instance, objective) = (Instance::Formula(formula.clone()), &formula.objectives[0]);
        let Some(optimum) = true_front(&instance).pop() else { continue };
        let cx = context(&instance);
        let search = async {
            let (mut solver, mut totalizers) = (Solver::load(&cx, &formula).await, Totalizers::default());
            let mut cores = Cores::new(&objective.linear.terms);
            while !cores.is_optimal {
                cores.raise(&mut solver, None, &mut totalizers, 300).await;
            }
            Cost::fraction(objective.linear.constant + cores.lower_bound(), objective.scale)
        };
        assert_eq!(drive(search, 1000).as_ref(), optimum.first(), "seed {seed}");
        assert_eq!(archived(&cx), [optimum]);
    }
}
