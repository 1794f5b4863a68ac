//! Every engine against brute force, alone and on several workers that run unevenly and hear each other late.

mod choice;
mod coupling;
pub mod families;
mod parts;
mod paths;
mod pruning;
mod subproblems;

use std::collections::VecDeque;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{self, Poll, Waker};

use super::Engine;
use super::branch::{self, Tuning};
use crate::model::*;
use crate::random::Random;
use crate::search::{self, Context, Ending, SLICE, WorkerId};
use crate::settings::Settings;
use crate::testing::*;
use families::{fleet_with_twins, quadratic_instance, structured_formula};

type Search<'a> = Pin<Box<dyn Future<Output = Ending> + 'a>>;

/// Runs a search on up to three workers until one of them has a proof, and compares that worker's archive with
/// brute force. Some feasible solutions may be known from the start, and one worker may fall silent for good.
fn assert_proves(
    instance: &Instance,
    random: &mut Random,
    start: impl for<'a> Fn(&'a Context) -> Search<'a>,
) {
    let (shared, count) = (Arc::new(instance.clone()), 1 + random.below(3));
    let tuning = if random.chance(0.25) { search::Tuning::DEFAULT } else { search::Tuning::SMALL };
    let worker =
        |index| Context::new(shared.clone(), Settings::default(), WorkerId { index, count }).tuned(tuning);
    let contexts: Vec<Context> = (0..count).map(worker).collect();
    let known = [0.0, 0.0, 0.02, 0.5][random.below(4)];
    for point in feasible_points(instance).into_iter().filter(|_| known > 0.0) {
        if random.chance(known) {
            contexts[random.below(count)].offer(point.solution);
        }
    }
    let mut searches: Vec<Search> = contexts.iter().map(start).collect();
    let (mut reported, mut in_transit) = (vec![0; count], vec![VecDeque::new(); count]);
    let (silent, from_turn) = (random.below(2 * count), random.below(200));
    for turn in 0..1_000_000 {
        let index = random.below(count);
        let cx = &contexts[index];
        if count > 1 && index == silent && turn > from_turn {
            continue;
        }
        let arrived = random.below(in_transit[index].len() + 1);
        in_transit[index]
            .drain(..arrived)
            .for_each(|(points, signals): (Vec<_>, Vec<_>)| cx.import(&points, &signals));
        if let Poll::Ready(ending) =
            searches[index].as_mut().poll(&mut task::Context::from_waker(Waker::noop()))
        {
            assert_eq!((ending, archived(cx)), (Ending::Proven, true_front(instance)), "{instance:?}");
            return;
        }
        // Tiny instances would be over within one slice, so most of the next is spent in advance.
        cx.charge(SLICE - random.below(150) as u64);
        let update = (cx.own_points_since(&mut reported[index]), cx.take_signals());
        (0..count)
            .filter(|&other| other != index)
            .for_each(|other| in_transit[other].push_back(update.clone()));
    }
    panic!("no proof after {:?} for {instance:?}", contexts[0].report());
}

/// Gives way at once, so that the harness can shorten even the first slice.
fn interruptible<'a>(cx: &'a Context, search: impl Future<Output = Ending> + 'a) -> Search<'a> {
    Box::pin(async move {
        cx.work(SLICE).await;
        search.await
    })
}

fn formula_of(cx: &Context) -> &Formula {
    cx.instance.linear_formula().unwrap()
}

fn linear_instance(random: &mut Random, round: usize) -> Instance {
    let objectives = 1 + round % 5;
    let shape = Shape { products: random.chance(0.3), ..Shape::linear(1 + random.below(10), objectives) };
    Instance::Formula(if round.is_multiple_of(3) {
        random_formula(random, shape)
    } else {
        structured_formula(random, 1, objectives)
    })
}

fn assert_branch_proves(seed: u64, count: usize, tuning: impl Fn(&mut Random) -> Tuning) {
    let mut random = Random::new(seed);
    for round in 0..rounds(count) {
        let (instance, mut tuning) = (linear_instance(&mut random, round), tuning(&mut random));
        tuning.cluster = tuning.cluster.map(|boxes| boxes * instance.objectives().pow(2));
        assert_proves(&instance, &mut random, |cx| {
            interruptible(cx, branch::solve(cx, formula_of(cx), tuning))
        });
    }
}

#[test]
fn branch_and_bound_alone_proves_the_front() {
    assert_branch_proves(1, 200, |random| Tuning {
        widths: &[],
        path_widths: &[],
        cluster: Some(2 + random.below(8)),
        dives: random.chance(0.5),
        passes_without_links: [0, 3, 1000, 100_000][random.below(4)],
    });
}

#[test]
fn diagrams_of_any_width_prove_the_front() {
    let widths: [&[usize]; 3] = [&[1, 3], &[2, 8, 4096], &[4096]];
    assert_branch_proves(2, 200, |random| Tuning {
        widths: widths[random.below(3)],
        path_widths: &[],
        cluster: Some(2 + random.below(8)),
        dives: random.chance(0.5),
        passes_without_links: [0, 3, 1000, 100_000][random.below(4)],
    });
}

#[test]
fn the_usual_tuning_proves_the_front() {
    assert_branch_proves(3, 100, |_| Tuning::USUAL);
}

/// Deep diagrams, penalties that bite and worn factorisations need more variables than brute force allows.
#[test]
fn both_engines_agree_on_larger_formulas() {
    let mut random = Random::new(7);
    for round in 0..rounds(60) {
        let instance = Instance::Formula(structured_formula(&mut random, 2, 1 + round % 3));
        let [first, second] = [Engine::Branch, Engine::Enumerate].map(|engine| {
            let cx = context(&instance);
            assert_eq!(drive(engine.run(&cx), 100_000), Some(Ending::Proven));
            archived(&cx)
        });
        assert_eq!(first, second, "{instance:?}");
    }
}

#[test]
fn enumeration_proves_fronts_with_products_and_ratios() {
    let mut random = Random::new(4);
    for round in 0..rounds(300) {
        let (variables, objectives) = (1 + random.below(9), 1 + round % 5);
        let shape = Shape { variables, objectives, products: random.chance(0.7), ratios: random.chance(0.4) };
        let instance = match round % 4 {
            0 => linear_instance(&mut random, round),
            _ => Instance::Formula(random_formula(&mut random, shape)),
        };
        assert_proves(&instance, &mut random, |cx| interruptible(cx, Engine::Enumerate.run(cx)));
    }
}

#[test]
fn endgames_prove_fronts_of_quadratic_assignments() {
    let mut random = Random::new(8);
    for round in 0..rounds(300) {
        let instance = quadratic_instance(&mut random, 1 + round % 4);
        assert_proves(&instance, &mut random, |cx| interruptible(cx, Engine::Enumerate.run(cx)));
    }
}

#[test]
fn dynamic_programming_proves_the_front_of_placements() {
    let mut random = Random::new(6);
    for _ in 0..rounds(120) {
        let vmc = fleet_with_twins(&mut random);
        assert_proves(&Instance::Vmc(vmc), &mut random, |cx| interruptible(cx, Engine::Placement.run(cx)));
    }
}
