//! VMPMBBO (Zheng et al.): biogeography-based optimisation, with subsystems that each mind one objective.

use crate::sorting::Sorting;
use std::cmp::Ordering;

use super::individuals::{Evolution, Genes, Individual};
use crate::random::Random;

pub const LISTING: &[&str] = &[
    "deal first-fit islands to the subsystems",
    "rank each subsystem by its one objective",
    "repeat for each subsystem",
    "  islands copy genes from better ones here",
    "  and from distant ones elsewhere; mutate",
    "  the old best replaces the worst; rank anew",
];

const SURVIVE: usize = 5;

pub async fn run(evolution: &mut Evolution<'_, impl Genes>) {
    let (objectives, settings) = (evolution.cx.instance.objectives(), &evolution.cx.settings);
    let (size, subsystems) = (settings.islands as usize, settings.subsystems as usize * objectives);
    // deal first-fit islands to the subsystems
    let mut islands = evolution.first_population(size * subsystems).await;
    // rank each subsystem by its one objective
    for (subsystem, members) in islands.chunks_mut(size).enumerate() {
        rank(members, subsystem % objectives);
    }
    // repeat for each subsystem
    while evolution.next_generation() {
        let (old, mut within, mut across) = (islands.clone(), 0, 0);
        for (subsystem, members) in islands.chunks_mut(size).enumerate() {
            let own = &old[subsystem * size..][..size];
            for (place, island) in members.iter_mut().enumerate() {
                let (mut genes, random) = (std::mem::take(&mut island.genes), &mut evolution.random);
                // islands copy genes from better ones here
                let intake = (place + 1) as f64 / (size + 1) as f64;
                if random.chance(settings.immigration) {
                    let giver = random.weighted((0..size).map(|place| (size - place) as f64));
                    immigrate(random, &mut genes, &own[giver.unwrap_or(0)], intake);
                    within += 1;
                }
                // and from distant ones elsewhere; mutate
                if random.chance(settings.immigration) {
                    let other = (subsystem + 1 + random.below(subsystems - 1)) % subsystems;
                    let foreign = &old[other * size..][..size];
                    let giver = random.weighted(foreign.iter().map(|one| distance(&genes, &one.genes)));
                    immigrate(random, &mut genes, &foreign[giver.unwrap_or(0)], intake);
                    across += 1;
                }
                evolution.mutate(&mut genes);
                evolution.cx.charge((genes.len() * (size + 4) / 10) as u64);
                *island = evolution.new_individual(genes).await;
            }
            // the old best replaces the worst; rank anew
            rank(members, subsystem % objectives);
            members[size - 1] = own[0].clone();
            rank(members, subsystem % objectives);
        }
        evolution.show(SURVIVE, || describe_migration(within, across), &islands).await;
    }
}

fn describe_migration(within: usize, across: usize) -> String {
    format!(
        "{within} islands took genes from their own subsystem and {across} from another; the best survive."
    )
}

fn rank(islands: &mut [Individual], objective: usize) {
    let key = |island: &Individual| (island.violation, island.costs[objective]);
    islands.order_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
}

fn immigrate(random: &mut Random, genes: &mut [u32], giver: &Individual, rate: f64) {
    for (gene, &given) in genes.iter_mut().zip(&giver.genes) {
        *gene = if random.chance(rate) { given } else { *gene };
    }
}

/// How many VMs two islands place differently.
fn distance(a: &[u32], b: &[u32]) -> f64 {
    a.iter().zip(b).filter(|(a, b)| a != b).count() as f64
}
