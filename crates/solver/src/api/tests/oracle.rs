//! The oracle on a problem, and the archive, against the list of all solutions.

use super::{costs, random_problem};
use crate::model::{Cost, Instance, Point, Solution, Var};
use crate::oracle::{Answer, Lit, Oracle, Query, Relation};
use crate::random::Random;
use crate::search::space::assignment_of;
use crate::testing::{feasible_points, random_tsp, random_vmc, true_front};
use crate::{Archive, ErrorKind, Problem};

type Meaning = Box<dyn Fn(&Point) -> bool>;

fn some_lit(random: &mut Random) -> Lit {
    Var::new(random.below(7)).lit(random.chance(0.5))
}

/// A literal of a variable or of a bound, with what it demands.
fn some_demand(random: &mut Random, oracle: &mut Oracle, points: &[Point]) -> (Lit, Meaning) {
    if points.is_empty() || random.chance(0.5) {
        let lit = some_lit(random);
        return (lit, Box::new(move |point| assignment_of(point).holds(lit)));
    }
    let (objective, strictly) = (random.below(2), random.chance(0.5));
    let limit = match random.chance(0.7) {
        true => points[random.below(points.len())].costs[objective].clone(),
        false => Cost::fraction(random.between(-90, 90), 7),
    };
    let value = oracle.formula().objectives[objective].axis.signed(&limit);
    let lit = if strictly {
        oracle.better_than(objective, &value)
    } else {
        oracle.at_least_as_good(objective, &value)
    };
    (
        lit.unwrap(),
        Box::new(move |point| point.costs[objective] < limit || !strictly && point.costs[objective] == limit),
    )
}

#[test]
fn answers_and_cores_agree_with_brute_force() {
    let (mut models, mut cores) = (0, 0);
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let problem = random_problem(random);
        let (mut oracle, mut points) = (Oracle::new(&problem).unwrap(), feasible_points(problem.instance()));
        for _ in 0..8 {
            if random.chance(0.3) {
                let terms: Vec<_> = (0..4).map(|_| (random.between(-3, 5), some_lit(random))).collect();
                let (kind, right) = (random.below(3), random.between(0, 4));
                oracle
                    .add_constraint(
                        &terms,
                        [Relation::AtLeast, Relation::AtMost, Relation::Equal][kind],
                        right,
                    )
                    .unwrap();
                points.retain(|point| {
                    let sum: i64 = terms
                        .iter()
                        .filter(|term| assignment_of(point).holds(term.1))
                        .map(|term| term.0)
                        .sum();
                    [sum >= right, sum <= right, sum == right][kind]
                });
            }
            let demands: Vec<_> =
                (0..random.below(4)).map(|_| some_demand(random, &mut oracle, &points)).collect();
            let assumptions: Vec<Lit> = demands.iter().map(|demand| demand.0).collect();
            let clause: Vec<Lit> = (0..random.below(4)).map(|_| some_lit(random)).collect();
            let meets = |point: &Point, assumed: &[Lit]| {
                clause.iter().any(|&lit| assignment_of(point).holds(lit))
                    && demands.iter().all(|(lit, holds)| !assumed.contains(lit) || holds(point))
            };
            match oracle.solve(Query::assuming(&assumptions).and_any_of(&clause)).unwrap() {
                Answer::Satisfiable(model) => {
                    let point = problem.instance().check(model.solution().clone()).unwrap();
                    assert!(points.contains(&point) && meets(&point, &assumptions), "seed {seed}");
                    models += 1;
                }
                Answer::Unsatisfiable(core) => {
                    assert!(core.iter().all(|lit| assumptions.contains(lit)), "seed {seed}");
                    assert!(!points.iter().any(|point| meets(point, &core)), "seed {seed}");
                    cores += usize::from(!core.is_empty());
                }
                Answer::Unknown => panic!("there was no limit"),
            }
        }
    }
    assert!(models > 200 && cores > 50, "{models} models and {cores} cores");
}

#[test]
fn listing_every_model_fills_the_archive_with_the_front_of_placements_and_tours() {
    for seed in 0..12 {
        let random = &mut Random::new(seed);
        let instance = if seed % 2 == 0 {
            Instance::Vmc(random_vmc(random, 3, 3))
        } else {
            Instance::Tsp(random_tsp(random, 6, 2))
        };
        let problem = Problem::from(instance);
        let (mut oracle, mut archive) = (Oracle::new(&problem).unwrap(), Archive::new(&problem));
        while let Answer::Satisfiable(model) = oracle.solve(Query::default()).unwrap() {
            archive.offer(model.solution()).unwrap();
            let variables = (0..oracle.formula().variables()).map(Var::new);
            let differs: Vec<Lit> = variables.map(|var| var.lit(!model.holds(var.positive()))).collect();
            oracle.add_clause(&differs).unwrap();
        }
        assert_eq!(costs(&archive.points()), true_front(problem.instance()), "seed {seed}");
    }
}

#[test]
fn limits_and_cancelling_leave_the_answer_unknown() {
    // Nine pigeons in eight holes.
    let row = |terms: Vec<String>, relation: &str| format!("{} {relation} 1 ;\n", terms.join(" + "));
    let pigeons = (0..9).map(|p| row((0..8).map(|h| format!("x{p}_{h}")).collect(), ">="));
    let holes = (0..8).map(|h| row((0..9).map(|p| format!("x{p}_{h}")).collect(), "<="));
    let mut oracle = Oracle::new(&Problem::read(pigeons.chain(holes).collect::<String>()).unwrap()).unwrap();
    assert_eq!(oracle.solve(Query::default().within_conflicts(5)).unwrap(), Answer::Unknown);
    assert!((5..10).contains(&oracle.conflicts()));
    assert_eq!(oracle.solve(Query::default().within_ticks(500)).unwrap(), Answer::Unknown);
    oracle.canceller().cancel();
    assert_eq!((oracle.solve(Query::default()).unwrap(), oracle.calls()), (Answer::Unknown, 3));
}

#[test]
fn misuse_is_an_error_of_its_kind() {
    let problem = Problem::generate("vmc servers=8").unwrap();
    let mut oracle = Oracle::new(&problem).unwrap();
    assert_eq!(oracle.better_than(1, &1i64.into()).unwrap_err().kind(), ErrorKind::NotApplicable);
    assert_eq!(oracle.better_than(9, &1i64.into()).unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(oracle.add_clause(&[Var::new(1 << 30).positive()]).unwrap_err().kind(), ErrorKind::Input);
    let Instance::Vmc(vmc) = problem.instance() else { unreachable!() };
    let crowded = Solution::Placement(vec![0; vmc.vms.len()]);
    assert_eq!(Archive::new(&problem).offer(&crowded).unwrap_err().kind(), ErrorKind::WrongSolution);
}
