//! Each engine by itself under limits and orders of priorities. In `auto`, another could finish first and hide a fault.

use super::families::{balanced_fleet, timetable_formula};
use super::*;
use crate::auto::prover;

fn assert_proves_part(instance: &Instance, random: &mut Random, start: fn(&Context) -> Search<'_>) {
    let (settings, truth) = random_part(random, instance);
    let cx = Context::new(Arc::new(instance.clone()), settings, WorkerId::ALONE).tuned(search::Tuning::SMALL);
    assert_eq!(drive(start(&cx), 100_000), Some(Ending::Proven));
    let mut found = archived(&cx);
    if !cx.scope.order().is_empty() {
        let best =
            found.into_iter().reduce(|best, next| if cx.scope.prefers(&next, &best) { next } else { best });
        found = best.into_iter().collect();
    }
    assert_eq!(found, truth, "{:?} on {instance:?}", cx.settings.changed());
}

const CASES: &[&str] = &["limits that cut the front", "one best point"];

#[test]
fn branch_and_bound_and_paths() {
    assert_hits(CASES, 300, |seed| {
        let (random, objectives) = (&mut Random::new(seed), 2 + seed as usize % 2);
        let instance = Instance::Formula(match seed % 5 {
            0 => timetable_formula(random, 3, 12, objectives, false),
            _ => structured_formula(random, 1, objectives),
        });
        assert_proves_part(&instance, random, |cx| Box::pin(Engine::Branch.run(cx)));
    });
}

#[test]
fn enumeration() {
    assert_hits(CASES, 150, |seed| {
        let random = &mut Random::new(seed);
        let shape = Shape { variables: 9, objectives: 3, products: true, ratios: seed % 2 == 0 };
        let instance = Instance::Formula(random_formula(random, shape));
        assert_proves_part(&instance, random, |cx| Box::pin(Engine::Enumerate.run(cx)));
    });
}

#[test]
fn placements() {
    assert_hits(CASES, 90, |seed| {
        let random = &mut Random::new(seed);
        let vmc = if seed % 3 == 0 { balanced_fleet(random) } else { random_vmc(random, 3, 5) };
        assert_proves_part(&Instance::Vmc(vmc), random, |cx| Box::pin(Engine::Placement.run(cx)));
    });
}

#[test]
fn the_oracle_based_prover() {
    assert_hits(CASES, 400, |seed| {
        let (random, objectives) = (&mut Random::new(seed), 1 + seed as usize % 4);
        let instance = Instance::Formula(match seed % 3 {
            0 => structured_formula(random, 1, objectives),
            _ => random_formula(random, Shape::linear(11, objectives)),
        });
        assert_proves_part(&instance, random, |cx| {
            Box::pin(prover::run(cx, cx.instance.linear_formula().unwrap()))
        });
    });
}
