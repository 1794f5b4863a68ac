//! Each engine by itself, against brute force.

use super::network::Row;
use super::relaxation::Relaxation;
use super::*;
use crate::auto::local::Pool;
use crate::format::read_text;
use crate::front::{Status, covers};
use crate::heuristics::direction::Direction;
use crate::model::{Cost, Instance};
use crate::random::Random;
use crate::search::{Context, Ending, WorkerId};
use crate::settings::Settings;
use crate::testing::*;

/// Three 0-1 variables, three integers, and a continuous variable that follows from them.
fn random_model(random: &mut Random) -> Instance {
    let names = ["a", "b", "c", "x", "y", "z", "half"];
    let mut sum = |density: f64| {
        let mut terms = String::from(" + 0 a");
        for name in names {
            terms.extend(random.chance(density).then(|| format!(" {:+} {name}", random.between(-4, 4))));
        }
        (terms, random.between(-2, 6), random.below(8))
    };
    let mut text = String::from("Minimize multi-objectives\n");
    (0..1 + sum(0.0).2 % 3).for_each(|number| text += &format!(" o{number}:\n {}\n", sum(0.7).0));
    text += "Subject To\n d: 2 half - x + b = 0\n";
    for number in 0..4 {
        let (terms, right, kind) = sum(0.45);
        let condition = ["a = 1 -> ", "b = 0 -> "].get(kind).unwrap_or(&"");
        text += &format!(" r{number}: {condition}{terms} {} {right}\n", if kind == 7 { "=" } else { "<=" });
    }
    text += "Bounds\n -2 <= x <= 3\n y <= 6\n 1 <= z <= 3\n -1 <= half <= 1\nGenerals\n x y z\nBinaries\n a b c\nEnd\n";
    read_text(&text).unwrap()
}

#[test]
fn the_prover_finds_each_front_and_the_improver_nearly_all() {
    let (mut feasible, mut reached) = (0, 0);
    for seed in 0..300 {
        let instance = random_model(&mut Random::new(seed));
        let Some(network) = Network::of(instance.linear_formula().unwrap()) else { continue };
        let (truth, cx) = (true_front(&instance), context(&instance));
        assert_eq!(drive(prove(&cx, &network), 100), Some(Ending::Proven));
        assert_eq!(archived(&cx), truth, "seed {seed}");
        let cx = context(&instance);
        drive(improve(&cx, &network), 8);
        feasible += usize::from(!truth.is_empty());
        reached += usize::from(!truth.is_empty() && archived(&cx) == truth);
    }
    assert!((150..290).contains(&feasible) && reached * 10 > feasible * 8, "{reached} of {feasible}");
}

#[test]
fn comparisons_and_greatest_values_have_rows_unless_something_gains_from_raising_them() {
    let (mut proven, mut left) = (0, 0);
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let [p, q, due, weight, limit] =
            [(1, 3), (1, 3), (0, 5), (-1, 3), (0, 6)].map(|(a, b)| random.between(a, b));
        let rule = [
            "max(x, y) <= 1 + LIMIT",
            "max(x, y) >= LIMIT",
            "x != LIMIT",
            "abs(max(x, 2) - y) <= LIMIT",
            "x > y ==> y >= LIMIT",
        ];
        let text = format!(
            "var x integer >= 0 <= 6; var y >= 0; apart: x + {p} <= y or y + {q} / 2 <= x; rule: {}; top: y <= 7;\n\
             minimize f: max(x + {p}, y + {q}) + (if x >= 2 then 1); minimize g: y + {weight} * max(0, x - {due});",
            rule[seed as usize % 5].replace("LIMIT", &limit.to_string())
        );
        let instance =
            read_text(&text).or_else(|_| read_text(&text.replace("var y", "var y integer"))).unwrap();
        let Some(network) = Network::of(instance.linear_formula().unwrap()) else {
            left += 1;
            continue;
        };
        let (truth, cx) = (true_front(&instance), context(&instance));
        assert_eq!(drive(prove(&cx, &network), 100), Some(Ending::Proven));
        assert_eq!(archived(&cx), truth, "{text}");
        drive(improve(&context(&instance), &network), 2);
        proven += 1;
    }
    assert!(proven > 50 && left > 20, "{proven} {left}");
}

#[test]
fn the_prover_keeps_to_limits_and_priorities() {
    let mut narrowed = 0;
    for seed in 0..200 {
        let instance = random_model(&mut Random::new(seed));
        let truth = true_front(&instance);
        let Some(network) = Network::of(instance.linear_formula().unwrap()).filter(|_| truth.len() > 2)
        else {
            continue;
        };
        let (limit, last) = (&truth[truth.len() / 2][0], truth[0].len());
        let limits = format!("{}{}", limit.to_f64(), ",".repeat(last - 1));
        let within: Vec<Vec<Cost>> = truth.iter().filter(|costs| costs[0] <= *limit).cloned().collect();
        let best = within.iter().min_by_key(|costs| &costs[last - 1]).cloned();
        for (order, expected) in
            [(None, within), (Some(("lexicographic", last.to_string())), Vec::from_iter(best))]
        {
            let settings =
                Settings::from_pairs([("limits", limits.clone())].into_iter().chain(order)).unwrap();
            let cx = Context::new(instance.clone().into(), settings, WorkerId::ALONE);
            assert_eq!(drive(prove(&cx, &network), 100), Some(Ending::Proven));
            let found = archived(&cx);
            let last_found = cx.points_since(&mut 0).last().map(|point| vec![point.costs.clone()]);
            assert_eq!(
                if cx.scope.order().is_empty() { found } else { last_found.unwrap() },
                expected,
                "seed {seed}"
            );
        }
        narrowed += 1;
    }
    assert!(narrowed > 20, "{narrowed}");
}

/// Tasks on one machine, each with its release, length and due time.
fn machine(tasks: &[[i64; 3]]) -> String {
    let all = |each: &dyn Fn(usize) -> String| (0..tasks.len()).map(each).collect::<String>();
    let rows = all(&|task| {
        let [release, length, due] = tasks[task];
        let pair = |other: usize| {
            let (first, before) = (format!("1000000 f{task}_{other}"), tasks[other][1]);
            format!(
                " s{task} - s{other} + {first} >= {before}\n s{other} - s{task} - {first} >= {}\n",
                length - 1_000_000
            )
        };
        let ends = format!(" span - s{task} >= {length}\n l{task} - s{task} >= {}\n", length - due);
        format!(" s{task} >= {release}\n{ends}{}", (0..task).map(pair).collect::<String>())
    });
    let bounds = all(&|task| format!(" s{task} <= 900000\n l{task} <= 900000\n"));
    let (late, integers) = (all(&|task| format!(" + l{task}")), all(&|task| format!(" s{task} l{task}")));
    let binaries = all(&|task| (0..task).map(|other| format!(" f{task}_{other}")).collect());
    format!(
        "Minimize multi-objectives\n a:\n span\n b:\n{late}\nSubject To\n{rows}Bounds\n{bounds} span <= 900000\n\
         Generals\n span{integers}\nBinaries\n{binaries}\nEnd\n"
    )
}

/// The end and the lateness of each order, with every task as early as it can be.
fn tight_schedules(tasks: &[[i64; 3]], [time, late]: [i64; 2], found: &mut Vec<Vec<Cost>>) {
    found.extend(tasks.is_empty().then(|| vec![time.into(), late.into()]));
    for (place, &[release, length, due]) in tasks.iter().enumerate() {
        let (end, rest) = (time.max(release) + length, [&tasks[..place], &tasks[place + 1..]].concat());
        tight_schedules(&rest, [end, late + (end - due).max(0)], found);
    }
}

#[test]
fn schedules_with_a_large_m_are_tight_at_once_and_proven_soon() {
    let mut points = 0;
    for seed in 0..12 {
        let (random, mut tight) = (&mut Random::new(seed), Vec::new());
        let tasks =
            [(); 6].map(|()| [random.between(0, 900), random.between(10, 600), random.between(100, 1200)]);
        tight_schedules(&tasks, [0, 0], &mut tight);
        let instance = read_text(&machine(&tasks)).unwrap();
        let network = Network::of(instance.linear_formula().unwrap()).unwrap();
        let cx = tightening_context(&instance, &network);
        drive(improve(&cx, &network), 1);
        assert!(!archived(&cx).is_empty() && archived(&cx).iter().all(|costs| tight.contains(costs)));
        let ledger = solve(&instance, &Settings::default(), 1 + seed as usize % 2, 100);
        let front: Vec<Vec<Cost>> = ledger.front().iter().map(|point| point.costs.clone()).collect();
        points += front.len();
        assert_eq!((ledger.status(), front), (Status::Complete, nondominated(tight)), "seed {seed}");
    }
    assert!(points > 12, "every front is one point");
}

/// A context that tightens its offers, as those of `auto` do.
fn tightening_context(instance: &Instance, network: &Network) -> Context {
    let cx = context(instance);
    Tightener::new(network).install(&cx);
    cx
}

#[test]
fn no_move_of_one_variable_improves_a_tightened_solution() {
    let mut improved = 0;
    for seed in 0..200 {
        let instance = random_model(&mut Random::new(seed));
        let Some(network) = Network::of(instance.linear_formula().unwrap()) else { continue };
        for given in feasible_points(&instance).into_iter().step_by(5).take(12) {
            let cx = tightening_context(&instance, &network);
            cx.offer(given.solution);
            let tight = cx.points_since(&mut 0).pop().unwrap();
            assert!(covers(&tight.costs, &given.costs));
            improved += usize::from(tight.costs != given.costs);
            for (variable, &(lower, upper)) in network.ranges.iter().enumerate() {
                for value in lower..=upper {
                    let mut values = network.values_of(&tight.solution);
                    values[variable] = value;
                    let is_better = |costs: Vec<Cost>| covers(&costs, &tight.costs) && costs != tight.costs;
                    assert!(!network.model.check(&values).is_ok_and(is_better), "seed {seed}: {values:?}");
                }
            }
        }
    }
    assert!(improved > 200, "only {improved} solutions had slack");
}

#[test]
fn a_schedule_with_idle_time_is_shifted_as_early_as_its_order_allows() {
    for seed in 0..30 {
        let random = &mut Random::new(seed);
        let tasks =
            [(); 5].map(|()| [random.between(0, 900), random.between(10, 600), random.between(100, 1200)]);
        // The span is tied to another variable, so neither can move alone.
        let text = machine(&tasks)
            .replace("Bounds", " span - end = 0\nBounds")
            .replace("Generals\n", "Generals\n end");
        let instance = read_text(&text).unwrap();
        let network = Network::of(instance.linear_formula().unwrap()).unwrap();
        let loose = |name: &str| match name.split_at(1) {
            ("f", _) => 0,
            ("s" | "l", task) if task.len() == 1 => {
                2000 * (1 + task.parse::<i64>().unwrap()) + 1000 * i64::from(name < "s")
            }
            _ => 20_000,
        };
        let values: Vec<i64> = network.model.variables.iter().map(|variable| loose(&variable.name)).collect();
        let cx = tightening_context(&instance, &network);
        cx.offer(network.solution(&values));
        let tight = tasks.iter().fold([0, 0], |[time, late], [release, length, due]| {
            let end = time.max(*release) + length;
            [end, late + (end - due).max(0)]
        });
        assert_eq!(archived(&cx), [tight.map(Cost::from)], "seed {seed}: {:?}", cx.fault());
    }
}

#[test]
fn jumps_find_solutions_within_a_limit_and_nothing_else() {
    let (mut possible, mut found) = (0, 0);
    for seed in 0..200 {
        let (instance, random) = (random_model(&mut Random::new(seed)), &mut Random::new(seed));
        let Some(network) = Network::of(instance.linear_formula().unwrap()) else { continue };
        let (cx, points) = (context(&instance), feasible_points(&instance));
        let most = points.first().map_or(0, |point| network.sums_of(&network.values_of(&point.solution))[0]);
        let (mut pool, limit) =
            (Pool::for_formula(&cx, network.formula, 7), Row { terms: network.objective(0), most });
        let start = network.ranges.iter().map(|range| range.1).collect();
        let values = drive(jump::seek(&network, &mut pool, random, start, limit, 20_000), 10).unwrap();
        possible += usize::from(!points.is_empty());
        if let Some(values) = values {
            assert!(
                network.model.check(&values).is_ok() && network.sums_of(&values)[0] <= most,
                "seed {seed}"
            );
            found += 1;
        }
    }
    assert!(possible > 90 && found * 10 > possible * 8, "{found} of {possible}");
}

#[test]
fn the_relaxation_finds_the_best_amounts_and_switches_of_a_transport() {
    for seed in 0..40 {
        let random = &mut Random::new(seed);
        let mut depot = || [random.between(1, 9), random.between(0, 3000), random.between(300, 900)];
        let depots = [depot(), depot(), depot()];
        let all = |each: &dyn Fn(usize, [i64; 3]) -> String| {
            (0..3).map(|it| each(it, depots[it])).collect::<String>()
        };
        let costs = all(&|it, [each, fixed, _]| format!(" + {each} x{it} + {fixed} y{it}"));
        let rows = all(&|it, [.., most]| format!(" x{it} - {most} y{it} <= 0\n"));
        let text = format!(
            "Minimize\n{costs}\nSubject To\n x0 + x1 + x2 = 800\n{rows}Generals\n x0 x1 x2\nBinaries\n y0 y1 y2\nEnd\n"
        );
        // With a set of open depots, the cheapest are filled first.
        let cost = |open: usize| {
            let mut open: Vec<[i64; 3]> =
                (0..3).filter(|it| open >> it & 1 == 1).map(|it| depots[it]).collect();
            open.sort_unstable();
            let ship = |[left, paid]: [i64; 2], [each, fixed, most]: [i64; 3]| {
                [left - most.min(left), paid + fixed + each * most.min(left)]
            };
            Some(open.into_iter().fold([800, 0], ship)).filter(|[left, _]| *left == 0).map(|[_, paid]| paid)
        };
        let instance = read_text(&text).unwrap();
        let (network, cx) = (Network::of(instance.linear_formula().unwrap()).unwrap(), context(&instance));
        assert!(network.has_switched_amounts());
        let goal = goal::Goal::new(&network, &Direction::sum(vec![1.0])).unwrap();
        let (mut relaxation, mut pool) =
            (Relaxation::new(&network).unwrap(), Pool::for_formula(&cx, network.formula, 6));
        relaxation.aim(&goal, &network.prices(&goal.weights()));
        let values = drive(relaxation.search(&mut pool, &goal, i64::MAX), 10).unwrap().1.unwrap();
        assert_eq!(
            network.model.check(&values).unwrap(),
            [Cost::from((0..8).filter_map(cost).min().unwrap())]
        );
    }
}
