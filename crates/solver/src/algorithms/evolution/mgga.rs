//! MGGA (Xu and Fortes): a grouping genetic algorithm whose genes are servers with their VMs. As in the
//! MCS papers, migration takes the place of its thermal objective.

use crate::sorting::Sorting;
use std::cmp::Ordering;

use super::individuals::{Evolution, Individual};
use super::placement_genes::{PlacementGenes, UNPLACED};
use crate::front::Scale;

pub const LISTING: &[&str] = &[
    "P ← individuals made by shuffled first fit",
    "repeat",
    "  score each server of two parents",
    "  child ← the best servers, then first fit",
    "  P ← the fittest of P and its children",
];

const BREED: usize = 3;
const SURVIVE: usize = 4;

/// The weight of the least satisfied objective in the fuzzy "and"; the mean has the rest.
const STRICTNESS: f64 = 0.5;

pub async fn run(evolution: &mut Evolution<'_, PlacementGenes<'_>>) {
    let (cx, size) = (evolution.cx, evolution.cx.settings.group_population as usize);
    // P ← individuals made by shuffled first fit
    let mut population = evolution.first_population(size).await;
    let Some(mut bounds) = Scale::around(population.iter().map(|one| &one.costs)) else { return };
    // repeat
    while evolution.next_generation() {
        for own in 0..size {
            if evolution.random.chance(cx.settings.crossover) {
                let mate = (own + 1 + evolution.random.below(size - 1)) % size;
                // score each server of two parents
                let groups = [own, mate].map(|parent| groups_of(&evolution.genes, &population[parent].genes));
                // child ← the best servers, then first fit
                let mut genes = inherit(&evolution.genes, groups);
                cx.charge(8 * evolution.genes.machines.len() as u64 + 2 * genes.len() as u64);
                evolution.genes.complete(cx, &mut evolution.random, &mut genes).await;
                population.push(evolution.new_individual(genes).await);
            }
        }
        let children = &population[size..];
        let sentence = || format!("{} children took the best servers of two parents each.", children.len());
        evolution.show(BREED, sentence, children).await;
        // P ← the fittest of P and its children
        let seen = [&bounds.ideal, &bounds.nadir].into_iter().chain(children.iter().map(|one| &one.costs));
        bounds = Scale::around(seen).unwrap_or(bounds);
        let key = |one: &Individual| (one.violation, -fitness(&one.costs, &bounds));
        population.order_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
        population.truncate(size);
        cx.work(20 * size as u64).await;
        let best = fitness(&population[0].costs, &bounds);
        evolution
            .show(
                SURVIVE,
                || format!("The {size} fittest survive; the first has fitness {best:.3}."),
                &population,
            )
            .await;
    }
}

/// Ranking crossover: the parents' groups in order of score, each unless its server or a VM of it is taken.
fn inherit(genes: &PlacementGenes, parents: [Vec<Group>; 2]) -> Vec<u32> {
    let mut groups: Vec<Group> = parents.into_iter().flatten().collect();
    groups.order_by(|a, b| b.score.total_cmp(&a.score));
    let (mut child, mut taken) = (vec![UNPLACED; genes.vmc.vms.len()], vec![false; genes.machines.len()]);
    for Group { server, vms, .. } in groups {
        if !taken[server] && vms.iter().all(|&vm| child[vm] == UNPLACED) {
            taken[server] = true;
            vms.iter().for_each(|&vm| child[vm] = server as u32);
        }
    }
    child
}

struct Group {
    server: usize,
    vms: Vec<usize>,
    /// The sum of three efficiencies from 0 to 1: of resources, of power, and of leaving VMs at home.
    score: f64,
}

/// The servers of a placement that are in use and not overloaded.
fn groups_of(genes: &PlacementGenes, placement: &[u32]) -> Vec<Group> {
    let mut members = vec![Vec::new(); genes.machines.len()];
    placement.iter().enumerate().for_each(|(vm, &server)| members[server as usize].push(vm));
    let group = |(server, (vms, load)): (usize, (Vec<usize>, _))| {
        let machine = &genes.machines[server];
        let ([cpu, memory], [watts, _]) = (machine.usage(load), machine.costs(load));
        let power = if watts > 0.0 { cpu * genes.vmc.servers[server].full_watts as f64 / watts } else { 1.0 };
        let moved: i64 = vms.iter().map(|&vm| genes.vmc.vms[vm].migration(server as u32)).sum();
        let score = cpu * memory + power + 1.0 - moved as f64 / load.memory.max(1) as f64;
        (!vms.is_empty() && cpu.max(memory) <= 1.0).then_some(Group { server, vms, score })
    };
    members.into_iter().zip(genes.vmc.loads(placement)).enumerate().filter_map(group).collect()
}

/// How far "every cost is small" holds, from 0 at the worst costs seen to 1 at the best: Yager's ordered
/// weighted average of the memberships.
fn fitness(costs: &[f64], bounds: &Scale) -> f64 {
    let memberships =
        (0..costs.len()).map(|axis| 1.0 - (costs[axis] - bounds.ideal[axis]) / bounds.span(axis));
    let mean = memberships.clone().sum::<f64>() / costs.len() as f64;
    STRICTNESS * memberships.fold(1.0, f64::min) + (1.0 - STRICTNESS) * mean
}
