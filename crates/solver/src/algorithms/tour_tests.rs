//! Every algorithm that takes tours, and with it the circuit constraint, against brute force.

use crate::model::Instance;
use crate::random::Random;
use crate::settings::Algorithm::{self, *};
use crate::settings::Settings;
use crate::testing::*;

#[test]
fn complete_algorithms_prove_the_fronts_of_tours() {
    let (mut random, mut runs) = (Random::new(1), 0);
    for round in 0..15 {
        let cities = 3 + round % 5;
        let instance = Instance::Tsp(random_tsp(&mut random, cities, 1 + round / 5));
        for &algorithm in Algorithm::ALL {
            let settings = Settings { algorithm, ..Settings::default() };
            let is_slow = cities == 7 && matches!(algorithm, Cld | Scld | SampleMcs | PathMcs);
            if super::applicable(&instance, &settings).is_ok() && !is_slow {
                assert_proves_front(&instance, &settings);
                runs += 1;
            }
        }
    }
    assert!(runs > 130);
}

#[test]
fn lns_improves_tours_that_it_relaxes_only_in_part() {
    let instance = Instance::Tsp(random_tsp(&mut Random::new(2), 40, 2));
    let run =
        |restarts| solve(&instance, &Settings { algorithm: Lns, restarts, ..Settings::default() }, 1, 1000);
    let (first, later) = (run(1).front(), run(150).front());
    assert!(later.len() > 2 * first.len() && later[0].costs[0] < first[0].costs[0]);
}
