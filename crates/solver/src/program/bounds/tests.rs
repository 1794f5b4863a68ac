//! Each step that derives a bound, by itself, against brute force on models that are drawn to need it.

use super::*;
use crate::program::tests::{Drawn, points};
use crate::random::Random;

/// Brute force looks this far from 0 where a bound is missing.
const WINDOW: i64 = 14;

/// The model in whole numbers, its inequalities, and its stated bounds.
fn prepare(drawn: &Drawn) -> ((IntegerModel, Plan), System, Bounds) {
    let (model, plan) = drawn.model();
    let (system, bounds) = (System::new(&model, &plan).unwrap(), Bounds::stated(&model));
    ((model, plan), system, bounds)
}

fn contains(bounds: &Bounds, point: &[i64]) -> bool {
    let is_within = |side, value: i64| bounds.most(side).is_none_or(|most| i128::from(value) <= most);
    (0..)
        .zip(point)
        .all(|(at, &value)| is_within(side(at, true), value) && is_within(side(at, false), -value))
}

/// The constraints that are named as premises must exclude, by themselves, all that is outside the bounds.
fn assert_implied(drawn: &Drawn, bounds: &Bounds, window: i64) {
    let mut premises = drawn.clone();
    premises.rows = bounds.premises.concat().iter().map(|&row| drawn.rows[row as usize].clone()).collect();
    for solution in premises.solutions(&drawn.ranges(window)) {
        assert!(contains(bounds, &solution), "{solution:?} is lost from {drawn:?}");
    }
}

/// Some solution within the ranges must be as good as each solution in the window. True if one lies outside them.
fn assert_front_is_kept(drawn: &Drawn, ranges: &[(i64, i64)]) -> bool {
    let mut kept: Vec<Vec<i64>> = drawn.solutions(ranges).iter().map(|it| drawn.costs(it)).collect();
    kept.sort();
    kept.dedup();
    let is_inside =
        |point: &Vec<i64>| point.iter().zip(ranges).all(|(it, range)| (range.0..=range.1).contains(it));
    let mut removed = drawn.solutions(&drawn.ranges(WINDOW));
    removed.retain(|solution| !is_inside(solution));
    for solution in &removed {
        let costs = drawn.costs(solution);
        let is_matched = kept.iter().any(|other| other.iter().zip(&costs).all(|(a, b)| a <= b));
        assert!(is_matched, "nothing in {ranges:?} is as good as {solution:?} in {drawn:?}");
    }
    !removed.is_empty()
}

/// The ranges, if there is no missing bound.
fn ranges(bounds: &Bounds) -> Option<Vec<(i64, i64)>> {
    bounds.most.chunks(2).map(|ends| Some((-ends[0]? as i64, ends[1]? as i64))).collect()
}

#[test]
fn propagation_keeps_every_solution() {
    let mut fired = 0;
    for seed in 0..300 {
        let drawn = Drawn::random(&mut Random::new(seed), 2, 3, 0.5);
        let (_, system, stated) = prepare(&drawn);
        let mut bounds = stated.clone();
        system.propagate(&mut bounds);
        assert_implied(&drawn, &bounds, WINDOW);
        fired += usize::from(bounds.most != stated.most);
    }
    assert!(fired > 150, "{fired}");
}

#[test]
fn propagation_follows_a_chain_to_the_tightest_bounds() {
    for seed in 0..40 {
        let random = &mut Random::new(seed);
        let mut drawn = Drawn::random(random, 3, 0, 0.0);
        drawn.bounds[1..].fill((Some(0), Some(1 << 30)));
        // Each variable is limited by the one before, and the rows come in the least helpful order.
        for at in (1..4).rev() {
            let mut coefficients = vec![0; 4];
            (coefficients[at - 1], coefficients[at]) = (random.between(1, 2), -random.between(2, 3));
            drawn.add(coefficients, Some(-random.between(0, 5)), None);
        }
        let (_, system, mut bounds) = prepare(&drawn);
        system.propagate(&mut bounds);
        let solutions = drawn.solutions(&[(0, 1), (0, 4), (0, 7), (0, 10)]);
        let hull = (0..4).map(|at| (0, solutions.iter().map(|solution| solution[at]).max().unwrap()));
        assert_eq!(ranges(&bounds), Some(hull.collect()), "{drawn:?}");
    }
}

#[test]
fn elimination_keeps_every_solution() {
    let mut fired = 0;
    for seed in 0..200 {
        let (integers, window) = if seed % 4 == 0 { (3, 5) } else { (2, WINDOW) };
        let drawn = Drawn::random(&mut Random::new(seed), integers, 2 + integers, 0.15);
        let (_, system, stated) = prepare(&drawn);
        let mut bounds = stated.clone();
        let has_fired = elimination::bound(&system, &mut bounds);
        assert_eq!(has_fired, bounds.most != stated.most);
        assert_implied(&drawn, &bounds, window);
        fired += usize::from(has_fired);
    }
    assert!(fired > 100, "{fired}");
}

#[test]
fn elimination_bounds_a_diamond_that_propagation_cannot() {
    for seed in 0..40 {
        let random = &mut Random::new(seed);
        let mut drawn = Drawn::random(random, 2, 0, 0.0);
        let (x, y, radius) = (random.between(-4, 4), random.between(-4, 4), random.between(0, 5));
        for sign in [1, -1] {
            drawn.add(vec![0, 1, sign], Some(x + sign * y - radius), Some(x + sign * y + radius));
        }
        let (_, system, mut bounds) = prepare(&drawn);
        system.propagate(&mut bounds);
        assert!(!bounds.is_bounded(1) && !bounds.is_bounded(2));
        system.bound(&mut bounds);
        // The second variable is bounded by way of the first one's range, which is looser.
        let ranges = ranges(&bounds).unwrap();
        assert_eq!(ranges[1], (x - radius, x + radius));
        assert!((radius..=2 * radius).contains(&(y - ranges[2].0)), "{ranges:?}");
        assert!((radius..=2 * radius).contains(&(ranges[2].1 - y)), "{ranges:?}");
    }
}

#[test]
fn dual_bounds_keep_the_front() {
    let mut fired = 0;
    for seed in 0..1500 {
        let drawn = Drawn::random(&mut Random::new(seed), 2, 2, 0.6);
        let (_, system, mut bounds) = prepare(&drawn);
        while system.bound_dually(&mut bounds) {}
        fired += usize::from(ranges(&bounds).is_some_and(|ranges| assert_front_is_kept(&drawn, &ranges)));
    }
    assert!(fired > 60, "{fired}");
}

#[test]
fn chains_keep_the_front() {
    let mut fired = 0;
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let mut drawn = Drawn::random(random, 2, usize::from(seed % 3 == 0), 0.0);
        let signs = [0, 0].map(|_| if random.chance(0.7) { 1 } else { -1 });
        for (at, sign) in (1..).zip(signs) {
            let end = random.chance(0.8).then(|| random.between(-2, 2));
            drawn.bounds[at] = if sign > 0 { (end, None) } else { (None, end) };
            drawn
                .objectives
                .iter_mut()
                .for_each(|costs| costs[at] = sign * costs[at].abs() * i64::from(end.is_some()));
        }
        // The binary variable says which of the two comes first.
        let weight = random.between(1, 2);
        drawn.add(vec![40, weight * signs[0], -weight * signs[1]], Some(random.between(-1, 4)), None);
        drawn.add(vec![-40, -weight * signs[0], weight * signs[1]], Some(random.between(-1, 4) - 40), None);
        let (_, system, mut bounds) = prepare(&drawn);
        while chains::bound(&system, &mut bounds) {}
        fired += usize::from(ranges(&bounds).is_some_and(|ranges| assert_front_is_kept(&drawn, &ranges)));
    }
    assert!(fired > 150, "{fired}");
}

#[test]
fn a_trial_finds_a_solution_wherever_there_is_one() {
    let (mut found, mut far) = (0, 0);
    for seed in 0..150 {
        let drawn = Drawn::random(&mut Random::new(seed), 2, 3, 0.4);
        if drawn.solutions(&drawn.ranges(WINDOW)).is_empty() {
            continue;
        }
        let ((mut model, plan), _, bounds) = prepare(&drawn);
        let solution = trial::solution(&mut model, &plan, &bounds).unwrap_or_else(|| panic!("{drawn:?}"));
        assert!(drawn.holds(&solution) && contains(&bounds, &solution), "{solution:?} in {drawn:?}");
        found += 1;
        far += usize::from(points(&drawn.ranges(3)).iter().all(|point| !drawn.holds(point)));
    }
    assert!(found > 50 && far > 0, "{found} {far}");
}

#[test]
fn bounds_around_a_solution_keep_the_front() {
    let mut fired = 0;
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let mut drawn = Drawn::random(random, 2, 1, 0.0);
        // Each variable may grow to excuse the other, so only what they cost limits them.
        let sign = if random.chance(0.5) { 1 } else { -1 };
        let end = Some(random.between(-2, 2));
        drawn.bounds[1..].fill(if sign > 0 { (end, None) } else { (None, end) });
        drawn.add(vec![0, random.between(1, 3), -random.between(1, 3)], Some(0), Some(random.between(0, 3)));
        for objective in &mut drawn.objectives {
            objective[1..].iter_mut().for_each(|cost| *cost = sign * (cost.abs() + 1));
        }
        if drawn.solutions(&drawn.ranges(WINDOW)).is_empty() {
            continue;
        }
        let (mut model, plan) = drawn.model();
        derive(&mut model, &plan).unwrap_or_else(|error| panic!("{error} in {drawn:?}"));
        let ranges: Vec<_> = model.variables.iter().map(|variable| variable.range).collect();
        fired += usize::from(assert_front_is_kept(&drawn, &ranges) && model.rests_on_a_solution);
    }
    assert!(fired > 50, "{fired}");
}
