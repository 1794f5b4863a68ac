//! NSGA-II (Deb, Agrawal, Pratap and Meyarivan): an elitist genetic algorithm that ranks by dominance.

use crate::sorting::Sorting;
use std::cmp::Ordering;

use super::individuals::{Evolution, Genes, Individual};
use super::smart::Smart;
use crate::random::Random;
use crate::search::Context;

pub const LISTING: &[&str] = &[
    "P ← individuals made by shuffled first fit",
    "repeat",
    "  Q ← tournament winners, crossed, mutated",
    "  if smart: the oracle repairs and improves",
    "  sort P ∪ Q into layers by dominance",
    "  P ← the best layers, least crowded first",
];

const BREED: usize = 2;
const SMART: usize = 3;
const SURVIVE: usize = 5;

/// An individual's standing: its layer, then its crowding distance negated. Less is better.
type Rank = (usize, f64);

pub async fn run(evolution: &mut Evolution<'_, impl Genes>, mut smart: Option<Smart<'_>>) {
    let size = evolution.cx.settings.population as usize;
    // P ← individuals made by shuffled first fit
    let mut population = evolution.first_population(size).await;
    let mut ranks = rank(evolution.cx, &population).await;
    (population, ranks) = keep_best(population, ranks, size);
    // repeat
    while evolution.next_generation() {
        // Q ← tournament winners, crossed, mutated
        while population.len() < 2 * size {
            let parents = [(); 2].map(|()| &population[tournament(&mut evolution.random, &ranks)]);
            for mut genes in evolution.cross(parents).into_iter().take(2 * size - population.len()) {
                evolution.mutate(&mut genes);
                population.push(evolution.new_individual(genes).await);
            }
        }
        let sentence = || format!("The winners of tournaments had {size} children.");
        evolution.show(BREED, sentence, &population[size..]).await;
        // if smart: the oracle repairs and improves
        if let Some(smart) = &mut smart {
            population.extend(smart.apply(evolution, &population[size..], SMART).await);
        }
        // sort P ∪ Q into layers by dominance
        ranks = rank(evolution.cx, &population).await;
        // P ← the best layers, least crowded first
        (population, ranks) = keep_best(population, ranks, size);
        let sentence = || {
            let best = ranks.iter().filter(|standing| standing.0 == 0).count();
            format!("The best {size} of parents and children survive; {best} of them are in the first layer.")
        };
        evolution.show(SURVIVE, sentence, &population).await;
    }
}

/// The better of two random individuals.
fn tournament(random: &mut Random, ranks: &[Rank]) -> usize {
    let [a, b] = [(); 2].map(|()| random.below(ranks.len()));
    if ranks[b] < ranks[a] { b } else { a }
}

async fn rank(cx: &Context, all: &[Individual]) -> Vec<Rank> {
    let mut ranks = vec![(0, 0.0); all.len()];
    for (depth, layer) in layers(cx, all).await.iter().enumerate() {
        for (&member, distance) in layer.iter().zip(crowding(all, layer)) {
            ranks[member] = (depth, -distance);
        }
    }
    ranks
}

/// The best `size` individuals, with their standings.
fn keep_best(all: Vec<Individual>, ranks: Vec<Rank>, size: usize) -> (Vec<Individual>, Vec<Rank>) {
    // Children come first among equals, so that the population can drift across a plateau.
    let mut ranked: Vec<_> = all.into_iter().zip(ranks).rev().collect();
    ranked.order_by(|a, b| a.1.partial_cmp(&b.1).unwrap_or(Ordering::Equal));
    ranked.into_iter().take(size).unzip()
}

/// Non-dominated sorting. In lexicographic order nothing dominates an earlier individual, so each goes
/// to the first layer in which nothing dominates it, and that layer is found by bisection.
pub(super) async fn layers(cx: &Context, all: &[Individual]) -> Vec<Vec<usize>> {
    let key = |member: usize| (all[member].violation, &all[member].costs);
    let mut order: Vec<usize> = (0..all.len()).collect();
    order.order_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
    let mut layers: Vec<Vec<usize>> = Vec::new();
    for member in order {
        let mut compared = 0;
        let depth = layers.partition_point(|layer| {
            layer.iter().rev().inspect(|_| compared += 1).any(|&other| all[other].dominates(&all[member]))
        });
        layers.resize(layers.len().max(depth + 1), Vec::new());
        layers[depth].push(member);
        cx.work(30 + compared / 2).await;
    }
    layers
}

/// For each member of a layer, the gaps between its neighbours in each objective, scaled and added.
pub(super) fn crowding(all: &[Individual], layer: &[usize]) -> Vec<f64> {
    let mut distances = vec![0.0; layer.len()];
    let mut order: Vec<usize> = (0..layer.len()).collect();
    for axis in 0..all[layer[0]].costs.len() {
        let cost = |member: usize| all[layer[member]].costs[axis];
        order.order_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        let (first, last) = (order[0], order[order.len() - 1]);
        let span = (cost(last) - cost(first)).max(f64::MIN_POSITIVE);
        order.windows(3).for_each(|three| distances[three[1]] += (cost(three[2]) - cost(three[0])) / span);
        (distances[first], distances[last]) = (f64::INFINITY, f64::INFINITY);
    }
    distances
}
