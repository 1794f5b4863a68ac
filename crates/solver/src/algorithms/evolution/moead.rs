//! MOEA/D (Zhang and Li): one Tchebycheff subproblem for each individual, solved with its neighbours' help.

use super::individuals::{Evolution, Genes, Individual};
use super::smart::Smart;
use crate::front::Scale;
use crate::random::Random;
use crate::search::Context;
use crate::sorting::Sorting;

pub const LISTING: &[&str] = &[
    "P ← an individual for each weight vector",
    "repeat",
    "  for each weight vector",
    "    mates ← its neighbours, at times all of P",
    "    cross its individual with a mate; mutate",
    "    the child replaces a few mates it beats",
    "  if smart: the oracle repairs and improves",
];

const REPLACE: usize = 5;
const SMART: usize = 6;

/// Stands for a weight of zero, so that a tie in the other objectives is still broken.
const LEAST_WEIGHT: f64 = 1e-4;

pub async fn run(evolution: &mut Evolution<'_, impl Genes>, mut smart: Option<Smart<'_>>) {
    let (cx, settings) = (evolution.cx, &evolution.cx.settings);
    let size = settings.population as usize;
    // P ← an individual for each weight vector
    let mut population = evolution.first_population(size).await;
    let weights = weight_vectors(&mut evolution.random, size, cx.instance.objectives());
    let neighbours = neighbourhoods(cx, &weights, settings.neighbourhood as usize).await;
    let everyone: Vec<usize> = (0..size).collect();
    let mut ideal = vec![f64::INFINITY; cx.instance.objectives()];
    population.iter().for_each(|individual| lower(&mut ideal, individual));
    // repeat
    while evolution.next_generation() {
        let Some(scale) = Scale::around(population.iter().map(|individual| &individual.costs)) else {
            return;
        };
        let (mut replaced, mut children) = (0, Vec::new());
        // for each weight vector
        for (own, near) in neighbours.iter().enumerate() {
            // mates ← its neighbours, at times all of P
            let mut mates =
                if evolution.random.chance(settings.neighbour_mating) { near } else { &everyone }.clone();
            evolution.random.shuffle(&mut mates);
            // cross its individual with a mate; mutate
            let mate = mates[evolution.random.below(mates.len())];
            let [mut genes, _] = evolution.cross([&population[own], &population[mate]]);
            evolution.mutate(&mut genes);
            let child = evolution.new_individual(genes).await;
            lower(&mut ideal, &child);
            // the child replaces a few mates it beats
            replaced += replace(cx, &mut population, &child, mates, |one, subproblem| {
                tchebycheff(one, &weights[subproblem], &ideal, &scale)
            });
            children.push(child);
        }
        let sentence = || {
            format!(
                "Each of the {size} subproblems had a child, and {replaced} times a child took the place of a mate."
            )
        };
        evolution.show(REPLACE, sentence, &population).await;
        // if smart: the oracle repairs and improves
        let Some(smart) = &mut smart else { continue };
        for made in smart.apply(evolution, &children, SMART).await {
            lower(&mut ideal, &made);
            let mut mates = everyone.clone();
            evolution.random.shuffle(&mut mates);
            replace(cx, &mut population, &made, mates, |one, subproblem| {
                tchebycheff(one, &weights[subproblem], &ideal, &scale)
            });
        }
    }
}

/// Puts `child` in the place of the first few `mates` that it beats on their own subproblems, and counts them.
fn replace(
    cx: &Context,
    population: &mut [Individual],
    child: &Individual,
    mut mates: Vec<usize>,
    distance: impl Fn(&Individual, usize) -> f64,
) -> usize {
    cx.charge(2 * mates.len() as u64);
    let fitness = |one: &Individual, subproblem: usize| (one.violation, distance(one, subproblem));
    mates.retain(|&mate| fitness(child, mate) < fitness(&population[mate], mate));
    mates.truncate(cx.settings.replacements as usize);
    mates.iter().for_each(|&mate| population[mate] = child.clone());
    mates.len()
}

fn lower(ideal: &mut [f64], individual: &Individual) {
    if individual.is_feasible() {
        ideal.iter_mut().zip(&individual.costs).for_each(|(best, cost)| *best = best.min(*cost));
    }
}

/// The largest weighted distance from the ideal point, in units of the population's spread.
fn tchebycheff(individual: &Individual, weights: &[f64], ideal: &[f64], scale: &Scale) -> f64 {
    let distance = |axis: usize| (individual.costs[axis] - ideal[axis]) / scale.span(axis);
    (0..weights.len()).map(|axis| weights[axis].max(LEAST_WEIGHT) * distance(axis)).fold(0.0, f64::max)
}

/// Evenly spaced for two objectives; for more, the corners of the simplex and uniform draws from it.
fn weight_vectors(random: &mut Random, count: usize, objectives: usize) -> Vec<Vec<f64>> {
    let vector = |index: usize| {
        let raw: Vec<f64> = match objectives {
            2 => vec![index as f64, (count - 1 - index) as f64],
            _ if index < objectives => (0..objectives).map(|axis| f64::from(axis == index)).collect(),
            _ => (0..objectives).map(|_| f64::MIN_POSITIVE - libm::log(1.0 - random.unit())).collect(),
        };
        let total: f64 = raw.iter().sum();
        raw.iter().map(|weight| weight / total).collect()
    };
    (0..count).map(vector).collect()
}

/// For each weight vector, the `size` nearest, itself included.
async fn neighbourhoods(cx: &Context, weights: &[Vec<f64>], size: usize) -> Vec<Vec<usize>> {
    let mut all = Vec::new();
    for own in weights {
        let distance = |other: &Vec<f64>| own.iter().zip(other).map(|(a, b)| (a - b) * (a - b)).sum::<f64>();
        let mut others: Vec<(f64, usize)> = weights.iter().map(distance).zip(0..).collect();
        others.order_by(|a, b| a.0.total_cmp(&b.0));
        all.push(others.iter().take(size).map(|other| other.1).collect());
        cx.work(4 * weights.len() as u64).await;
    }
    all
}
