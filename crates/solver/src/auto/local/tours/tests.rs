//! Moves against the lengths that they promise, and the engine against brute force.

use super::*;
use crate::model::Instance;
use crate::testing::*;

fn weighted(tsp: &Tsp) -> WeightedMap {
    let (cx, mut map) = (context(&Instance::Tsp(tsp.clone())), WeightedMap::new(tsp));
    drive(map.weigh(&cx, tsp, &[1.0, 2.0]), 99).unwrap();
    map
}

fn shuffled(random: &mut Random, cities: usize) -> Vec<City> {
    let mut tour: Vec<City> = (0..cities as City).collect();
    random.shuffle(&mut tour);
    tour
}

#[test]
fn every_move_gives_a_tour_of_the_promised_length() {
    let mut random = Random::new(1);
    for cities in (4..14).cycle().take(60) {
        let (tsp, tour) = (random_tsp(&mut random, cities, 2), shuffled(&mut random, cities));
        let (map, mut order, mut seen) = (weighted(&tsp), Order::default(), 0);
        order.load(&tour);
        for road in legs(&tour).flat_map(|[a, b]| [[a, b], [b, a]]) {
            let _: ControlFlow<()> = moves::from_road(&order, &map, road, i64::MAX / 2, |next| {
                let mut moved = order.clone();
                next.flips().for_each(|flip| _ = moved.flip(flip));
                assert!(tsp.check(&moved.cities).is_ok());
                assert_eq!(
                    tsp.length(0, &moved.cities),
                    tsp.length(0, &tour) + next.change(|a, b| tsp.distance(0, a, b))
                );
                seen += 1;
                ControlFlow::Continue(())
            });
        }
        assert!(seen >= cities);
    }
}

#[test]
fn a_kick_and_a_descent_never_leave_a_longer_tour() {
    let mut random = Random::new(2);
    for cities in [8, 9, 12, 40, 130] {
        let (tsp, mut descent) = (random_tsp(&mut random, cities, 2), LinKernighan::default());
        let map = weighted(&tsp);
        let length = |tour: &[City]| legs(tour).map(|[a, b]| map.distance(a, b)).sum::<i64>();
        descent.load(&shuffled(&mut random, cities));
        for _ in 0..60 {
            let before = length(&descent.order.cities);
            descent.kick(&map, &mut random);
            while descent.descend(&map) {}
            let reached = length(&descent.order.cities);
            descent.settle();
            assert_eq!(length(&descent.order.cities), before.min(reached));
        }
    }
}

#[test]
fn finds_nearly_all_of_small_fronts() {
    let (mut random, mut found, mut all) = (Random::new(3), 0, 0);
    for cities in (3..9).cycle().take(18) {
        let tsp = random_tsp(&mut random, cities, 2);
        let instance = Instance::Tsp(tsp.clone());
        let (cx, truth) = (context(&instance), true_front(&instance));
        drive(run(&cx, &tsp), 10);
        (found, all) =
            (found + archived(&cx).iter().filter(|costs| truth.contains(costs)).count(), all + truth.len());
    }
    assert!(10 * found >= 8 * all, "{found} of {all}");
}
