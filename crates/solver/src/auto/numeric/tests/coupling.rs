//! The dynamic program from both ends, against brute force and against enumeration.

use std::cell::Cell;

use super::families::staggered_formula;
use super::*;
use crate::auto::numeric::coupling;
use crate::format::read_text;
use crate::front::Status;

/// Its front, unless it gives up.
fn coupled(instance: &Instance, settings: Settings) -> Option<Vec<Vec<Cost>>> {
    let cx = Context::new(Arc::new(instance.clone()), settings, WorkerId::ALONE);
    let ending = drive(coupling::solve(&cx, formula_of(&cx), &Cell::default()), 10_000).unwrap();
    assert!(ending == Ending::Proven || cx.front_size() == 0);
    (ending == Ending::Proven).then(|| archived(&cx))
}

#[test]
fn it_proves_the_front_of_small_formulas_also_within_limits() {
    let (mut random, mut proven, mut infeasible, mut limited) = (Random::new(21), 0, 0, 0);
    for round in 0..rounds(900) {
        let objectives = 2 + round % 7;
        let shape = Shape { products: random.chance(0.3), ..Shape::linear(1 + random.below(10), objectives) };
        let instance = Instance::Formula(match round % 4 {
            0 => random_formula(&mut random, shape),
            1 => staggered_formula(&mut random),
            _ => structured_formula(&mut random, 1, objectives.min(3)),
        });
        let Some(front) = coupled(&instance, Settings::default()) else { continue };
        assert_eq!(front, true_front(&instance), "{instance:?}");
        (proven, infeasible) = (proven + 1, infeasible + usize::from(front.is_empty()));
        if front.len() > 2 && round % 4 > 0 {
            let limit = &front[front.len() / 2][0];
            let limits = format!("{}{}", limit.to_f64(), ",".repeat(front[0].len() - 1));
            let within: Vec<_> = front.iter().filter(|costs| costs[0] <= *limit).cloned().collect();
            assert_eq!(coupled(&instance, Settings::from_pairs([("limits", limits)]).unwrap()), Some(within));
            limited += 1;
        }
    }
    assert!(proven > rounds(300) && infeasible > 5 && limited > 30, "{proven} {infeasible} {limited}");
}

/// Lot sizing: what is made or kept in a period meets its demand, and making anything has a fixed cost.
fn production_plan(demands: &[i64], costs: &[Vec<[i64; 3]>]) -> Instance {
    let all = |each: &dyn Fn(usize) -> String| (0..demands.len()).map(each).collect::<String>();
    let (mut text, total) = (String::from("Minimize multi-objectives\n"), demands.iter().sum::<i64>());
    for (number, costs) in costs.iter().enumerate() {
        let terms =
            |t: usize| format!(" + {} x{t} + {} s{t} + {} y{t}", costs[t][0], costs[t][1], costs[t][2]);
        text += &format!(" f{number}:\n{}\n", all(&terms));
    }
    let kept = |t: usize| t.checked_sub(1).map_or(String::new(), |before| format!(" + s{before}"));
    let rows = all(&|t| format!(" x{t} - s{t}{} = {}\n x{t} - {total} y{t} <= 0\n", kept(t), demands[t]));
    let (bounds, integers) = (all(&|t| format!(" s{t} <= {total}\n")), all(&|t| format!(" x{t} s{t}")));
    let binaries = all(&|t| format!(" y{t}"));
    read_text(&format!(
        "{text}Subject To\n{rows}Bounds\n{bounds}Generals\n{integers}\nBinaries\n{binaries}\nEnd\n"
    ))
    .unwrap()
}

/// The costs of every plan from period `t` on that leaves nothing over.
fn plans(demands: &[i64], costs: &[Vec<[i64; 3]>], t: usize, stock: i64, paid: Vec<i64>) -> Vec<Vec<Cost>> {
    let Some(demand) = demands.get(t) else { return vec![paid.into_iter().map(Cost::from).collect()] };
    let after = |made: i64| {
        let kept = stock + made - demand;
        let price = |[making, keeping, fixed]: [i64; 3]| making * made + keeping * kept + fixed * made.min(1);
        plans(
            demands,
            costs,
            t + 1,
            kept,
            paid.iter().zip(costs).map(|(paid, it)| paid + price(it[t])).collect(),
        )
    };
    ((demand - stock).max(0)..=demands[t..].iter().sum::<i64>() - stock).flat_map(after).collect()
}

#[test]
fn it_proves_production_plans_with_fronts_that_fill_deep_trees() {
    let (mut random, mut largest) = (Random::new(22), 0);
    for round in 0..rounds(12) {
        let demands: Vec<i64> = (0..5).map(|_| random.between(1, 6)).collect();
        let mut period = |_| [random.between(1, 90), random.between(1, 8), random.between(1, 30)];
        let costs: Vec<Vec<[i64; 3]>> =
            (0..2 + round % 6).map(|_| (0..5).map(&mut period).collect()).collect();
        let instance = production_plan(&demands, &costs);
        let truth = nondominated(plans(&demands, &costs, 0, 0, vec![0; costs.len()]));
        assert_eq!(coupled(&instance, Settings::default()).as_ref(), Some(&truth), "round {round}");
        let ledger = solve(&instance, &Settings::default(), 1 + round % 2, 2000);
        assert_eq!((ledger.status(), ledger.front_size()), (Status::Complete, truth.len()));
        largest = largest.max(truth.len());
    }
    assert!(largest > 512, "the largest front has {largest} points");
}

#[test]
fn it_agrees_with_enumeration_on_larger_formulas() {
    let (mut random, mut compared) = (Random::new(23), 0);
    for round in 0..rounds(120) {
        let instance = Instance::Formula(structured_formula(&mut random, 2, 2 + round % 3));
        let Some(front) = coupled(&instance, Settings::default()) else { continue };
        let cx = context(&instance);
        assert_eq!(drive(Engine::Enumerate.run(&cx), 100_000), Some(Ending::Proven));
        assert_eq!(front, archived(&cx), "{instance:?}");
        compared += 1;
    }
    assert!(compared > rounds(20), "only {compared} were compared");
}
