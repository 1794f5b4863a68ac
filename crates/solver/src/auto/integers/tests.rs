//! Each engine by itself, against brute force.

use super::*;
use crate::format::read_text;
use crate::front::Status;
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
        let (network, cx) = (Network::of(instance.linear_formula().unwrap()).unwrap(), context(&instance));
        drive(improve(&cx, &network), 1);
        assert!(!archived(&cx).is_empty() && archived(&cx).iter().all(|costs| tight.contains(costs)));
        let ledger = solve(&instance, &Settings::default(), 1 + seed as usize % 2, 100);
        let front: Vec<Vec<Cost>> = ledger.front().iter().map(|point| point.costs.clone()).collect();
        points += front.len();
        assert_eq!((ledger.status(), front), (Status::Complete, nondominated(tight)), "seed {seed}");
    }
    assert!(points > 12, "every front is one point");
}
