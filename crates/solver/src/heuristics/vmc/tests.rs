//! The search on placements against the exact check and brute force.

use super::neighbourhood::Kick;
use super::*;
use crate::heuristics::direction::Direction;
use crate::model::{Instance, Server, Vm};
use crate::testing::*;

#[test]
fn running_costs_equal_exact_costs_after_any_moves_and_kicks() {
    let mut random = Random::new(1);
    let (direction, mut feasible) = (Direction::sum(vec![1.0; 3]), 0);
    for _ in 0..40 {
        let vmc = random_vmc(&mut random, 7, 10);
        let (cx, mut layout) = (context(&Instance::Vmc(vmc.clone())), Layout::new(&vmc));
        assert!(drive(start::construct(&cx, &mut layout), 9).unwrap());
        let mut neighbourhood = Neighbourhood::new(&layout);
        for round in 0..if layout.is_feasible() { 60 } else { 0 } {
            let (before, kick) = (layout.placement.clone(), Kick::ALL[round % Kick::ALL.len()]);
            let is_ready = neighbourhood.prepare(&mut layout, &mut random, &direction, kick, 4)
                && !neighbourhood.vms.is_empty();
            for _ in 0..if is_ready { 30 } else { 0 } {
                let mut priced = [0.0; 3];
                let accepts = |costs: &[f64; 3], violation: f64| {
                    priced = *costs;
                    violation <= 0.0 || round % 2 == 0
                };
                if moves::step(
                    &mut layout,
                    &neighbourhood,
                    &mut random,
                    Acceptance { most_violation: 1.0, accepts },
                ) {
                    assert!(priced.iter().zip(layout.costs()).all(|(a, b)| (a - b).abs() < 1e-9));
                }
                assert_eq!(layout.is_feasible(), vmc.check(&layout.placement).is_ok());
                feasible += usize::from(layout.is_feasible());
                let exact = vmc.costs(&layout.placement);
                assert!(exact.iter().zip(layout.costs()).all(|(a, b)| (a.to_f64() - b).abs() < 1e-9));
            }
            if !is_ready || !layout.is_feasible() {
                neighbourhood.undo(&mut layout);
                assert_eq!(layout.placement, before);
            }
        }
    }
    assert!(feasible > 1000);
}

#[test]
fn the_start_untangles_bars_and_anti_colocation() {
    let server = Server { cpu: 9, memory: 9, idle_watts: 1, full_watts: 2 };
    let vm = |index, barred: &[u32]| Vm {
        job: 0,
        index,
        cpu: 1,
        memory: 1,
        apart: true,
        barred: barred.to_vec(),
        home: Some(index),
    };
    for (last_bars, expected) in [(&[1, 2][..], Some(vec![1, 2, 0])), (&[0, 1, 2], None)] {
        let vmc = Vmc::new(vec![server.clone(); 3], vec![vm(0, &[2]), vm(1, &[0]), vm(2, last_bars)]);
        let (cx, mut layout) = (context(&Instance::Vmc(vmc.clone())), Layout::new(&vmc));
        let is_placed = drive(start::construct(&cx, &mut layout), 9).unwrap();
        assert_eq!(is_placed.then_some(layout.placement), expected);
    }
}
