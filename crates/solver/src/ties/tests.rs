//! Ties against brute force.

use super::*;
use crate::front::Status;
use crate::model::{Solution, legs};
use crate::random::Random;
use crate::testing::*;
use crate::{Options, Problem};

/// The same for a tour wherever it starts and whichever way it runs.
fn identity(point: &Point) -> String {
    let Solution::Tour(tour) = &point.solution else { return format!("{:?}", point.solution) };
    let mut roads: Vec<_> = legs(tour).map(|[a, b]| (a.min(b), a.max(b))).collect();
    roads.sort();
    format!("{roads:?}")
}

fn random_instance(random: &mut Random) -> Instance {
    match random.below(6) {
        0 => {
            let mut vmc = random_vmc(random, 3, 5);
            vmc.servers[2] = vmc.servers[1].clone();
            (vmc.vms[4].cpu, vmc.vms[4].memory) = (vmc.vms[0].cpu, vmc.vms[0].memory);
            Instance::Vmc(vmc)
        }
        1 => {
            let mut tsp = random_tsp(random, 6, 2);
            tsp.maps.iter_mut().flat_map(|map| &mut map.distances).for_each(|distance| *distance %= 2);
            Instance::Tsp(tsp)
        }
        kind => {
            let shape = Shape { variables: 8, objectives: 2, products: kind == 2, ratios: kind == 3 };
            Instance::Formula(random_formula(random, shape))
        }
    }
}

/// Asserts that `ties` has as many of the solutions with its costs as it may, each once.
fn assert_true(ties: &Ties, all: &[Point], most: usize) {
    let truth: Vec<String> =
        all.iter().filter(|point| point.costs == ties.point.costs).map(identity).collect();
    let mut found: Vec<String> =
        [&ties.point].into_iter().chain(&ties.others).map(|it| identity(it)).collect();
    found.sort();
    found.dedup();
    assert!(found.iter().all(|one| truth.contains(one)) && found.len() == 1 + ties.others.len());
    assert_eq!((found.len(), ties.complete), (truth.len().min(most), truth.len() <= most));
    hit_if(truth.len() > most, "more ties than wanted");
    hit_if(truth.len() == most && most > 1, "just as many ties as wanted");
}

#[test]
fn they_are_those_of_brute_force_for_any_solution() {
    assert_hits(&["more ties than wanted", "just as many ties as wanted"], 200, |seed| {
        let random = &mut Random::new(seed);
        let instance = random_instance(random);
        let (all, front) = (feasible_points(&instance), true_front(&instance));
        let mut points: Vec<Arc<Point>> = all
            .iter()
            .filter(|point| front.contains(&point.costs) || random.chance(0.02))
            .cloned()
            .map(Arc::new)
            .collect();
        points.sort_by(|a, b| a.costs.cmp(&b.costs));
        points.dedup_by(|a, b| a.costs == b.costs);
        let most = [1, 2, 2, 4, 300][random.below(5)];
        let request = Request { most, are_optimal: false, ticks: u64::MAX, go_on: &mut |_| true };
        find(instance.into(), &points, request).iter().for_each(|ties| assert_true(ties, &all, most));
    });
}

fn by_auto_alone(instance: &Instance, point: &Point, wanted: usize) -> Ties {
    let (cx, task) = (context(instance), RefCell::new(Task::new(&Arc::new(point.clone()), wanted)));
    let search = async {
        let subject = Subject::new(&cx).await.unwrap();
        Finder::new(&cx, &subject).await.ask_auto(&task, u64::MAX).await;
    };
    drive(search, 100_000).unwrap();
    task.into_inner().finish(true)
}

#[test]
fn auto_alone_finds_those_of_a_point_of_the_front() {
    assert_hits(&["more ties than wanted"], 80, |seed| {
        let instance = random_instance(&mut Random::new(seed));
        let (all, front) = (feasible_points(&instance), true_front(&instance));
        let optimal = all.iter().filter(|point| front.contains(&point.costs));
        let point = optimal.max_by_key(|point| all.iter().filter(|other| other.costs == point.costs).count());
        let Some(point) = point.filter(|_| !matches!(instance, Instance::Tsp(_))) else { return };
        assert_true(&by_auto_alone(&instance, point, 1), &all, 2);
    });
}

#[test]
fn auto_alone_finds_those_of_a_schedule() {
    let instance = crate::format::read_text(
        "var a integer >= 0 <= 6; var b integer >= 0 <= 6; var last integer >= 0 <= 9; var first binary;
         minimize span: last; s.t. c: a + 2 <= last; s.t. d: b + 3 <= last;
         s.t. e: a + 2 <= b + 9 * (1 - first); s.t. f: b + 3 <= a + 9 * first;",
    );
    let instance = instance.unwrap();
    let all = feasible_points(&instance);
    let ties = by_auto_alone(&instance, all.iter().min_by_key(|point| &point.costs).unwrap(), 5);
    assert_eq!((ties.others.len(), ties.complete), (1, true));
}

fn solved(text: &str, pairs: &[(&str, &str)]) -> crate::Front {
    let options = Options::from(Settings::from_pairs(pairs.to_vec()).unwrap());
    Problem::read(text).unwrap().solve(&options).unwrap()
}

#[test]
fn those_that_derived_bounds_may_hide_are_not_claimed_to_be_all() {
    let ties = |more: &str| {
        let model = format!(
            "var a integer >= 0; var b integer >= 0;\nminimize f: a + b;\ns.t. c: a + b >= 2;\n{more}"
        );
        let solution = solved(&model, &[("ties", "50")]).solutions().remove(0);
        (solution.ties.len(), solution.ties_complete)
    };
    assert_eq!(ties(""), (2, true));
    assert_eq!(ties("var spare integer >= 0; s.t. d: spare + a <= 2;"), (5, true));
    assert!(!ties("var endless integer >= 0; s.t. d: endless >= a;").1);
    // A continuous variable makes no tie, and hides none.
    assert_eq!(ties("var rank >= 0; s.t. d: rank >= a / 2; s.t. e: a != 1;"), (1, true));
}

#[test]
fn they_keep_to_locks_and_survive_a_file() {
    let text = "min: a + b + c ;\na + b + c >= 1 ;";
    let front = solved(text, &[("ties", "9"), ("lock", "c=0")]);
    let solution = &front.solutions()[0];
    assert_eq!((front.status(), solution.ties.len(), solution.ties_complete), (Status::Complete, 1, true));
    let (problem, json) = (Problem::read(text).unwrap(), front.to_json());
    assert_eq!(problem.read_result(&json).unwrap().to_json(), json);
    let tie = format!("[\"{}\"]}}]", solution.ties[0].true_variables[0]);
    let own = format!("[\"{}\"]}}]", solution.true_variables[0]);
    for (wrong, cause) in
        [(&*own, "twice"), ("[\"c\"]}]", "lock"), ("[\"a\",\"b\"]}]", "costs"), ("[]}]", "line 2")]
    {
        let error = problem.read_result(json.replace(&tie, wrong)).unwrap_err().to_string();
        assert!(error.contains("ties of solution 1") && error.contains(cause), "{error}");
    }
}

#[test]
fn a_search_that_is_cut_short_claims_nothing() {
    let problem = Problem::generate("knapsack items=40").unwrap();
    let mut front = problem.solve(&Options::default().set("ties", 3).unwrap()).unwrap();
    assert!(front.ties().iter().all(|ties| ties.complete));
    front.find_ties(|_| false);
    assert!(front.ties().len() == front.points().len() && front.ties().iter().all(|ties| !ties.complete));
}
