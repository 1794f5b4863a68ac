//! What the baselines share: individuals, their variation, and the archive of all that they have met.

use crate::front::{ParetoSet, covers};
use crate::model::{Lit, Solution};
use crate::random::Random;
use crate::search::solver::Subject;
use crate::search::{Context, Stream};
use crate::trace::{Mark, Milestone, Panel, Role, Step};

/// How a kind of instance is written as a row of integer genes.
pub trait Genes {
    /// How many values each gene can take.
    fn alleles(&self) -> &[u32];
    /// A random individual, made by shuffled first fit.
    async fn first_fit(&self, cx: &Context, random: &mut Random) -> Vec<u32>;
    fn evaluate(&self, genes: Vec<u32>) -> Individual;
    fn evaluation_ticks(&self) -> u64;
    fn decode(&self, genes: &[u32]) -> Solution;
    fn encode(&self, solution: &Solution) -> Vec<u32>;
    /// The literal that gives a gene this value, unless the formula has left that out as impossible.
    fn literal(&self, subject: &Subject, gene: usize, value: u32) -> Option<Lit>;
}

#[derive(Clone, Debug)]
pub struct Individual {
    pub genes: Vec<u32>,
    pub costs: Vec<f64>,
    /// The sum of the constraints' relative violations: zero exactly when it is feasible.
    pub violation: f64,
}

impl Individual {
    pub fn is_feasible(&self) -> bool {
        self.violation == 0.0
    }

    /// Deb's constrained dominance: less violation wins, and costs decide between feasible individuals.
    pub fn dominates(&self, other: &Self) -> bool {
        self.violation < other.violation
            || self.is_feasible() && covers(&self.costs, &other.costs) && self.costs != other.costs
    }
}

/// One run of a baseline.
pub struct Evolution<'a, G> {
    pub cx: &'a Context,
    pub genes: G,
    pub random: Random,
    generation: u64,
    /// Spares the exact check for individuals that are no news.
    seen: ParetoSet<f64, ()>,
    /// The points that reached the front in this generation.
    found: Vec<Vec<f64>>,
    born: u64,
}

impl<'a, G: Genes> Evolution<'a, G> {
    pub fn new(cx: &'a Context, genes: G) -> Self {
        let seen = ParetoSet::new(cx.instance.objectives());
        Self {
            cx,
            genes,
            random: cx.random(Stream::Evolution),
            generation: 0,
            seen,
            found: Vec::new(),
            born: 0,
        }
    }

    pub async fn first_population(&mut self, size: usize) -> Vec<Individual> {
        self.cx.announce("building the first population");
        let mut population = Vec::with_capacity(size);
        for _ in 0..size {
            let genes = self.genes.first_fit(self.cx, &mut self.random).await;
            population.push(self.new_individual(genes).await);
        }
        let sentence = format!("Shuffled first fit made {size} individuals.");
        self.show(0, || sentence, &population).await;
        population
    }

    /// Starts the next generation, unless the limit is reached.
    pub fn next_generation(&mut self) -> bool {
        self.cx.count("evaluations", std::mem::take(&mut self.born));
        self.found.clear();
        if self.generation > 0 && self.generation == self.cx.settings.generations {
            return false;
        }
        self.generation += 1;
        self.cx.count("generations", 1);
        self.cx.announce(if self.seen.is_empty() {
            "evolving a population in which nothing is feasible yet"
        } else {
            "evolving the population"
        });
        true
    }

    /// Evaluates new genes, and archives them if they are feasible and not dominated.
    pub async fn new_individual(&mut self, genes: Vec<u32>) -> Individual {
        let mut child = self.genes.evaluate(genes);
        child.violation += self.excess(&child.costs);
        self.born += 1;
        if child.is_feasible()
            && self.seen.insert(&child.costs, (), drop)
            && self.cx.offer(self.genes.decode(&child.genes))
        {
            self.found.push(child.costs.clone());
        }
        self.cx.work(self.genes.evaluation_ticks() + 20).await;
        child
    }

    /// The limits on costs count as constraints: this is the sum of their relative violations.
    fn excess(&self, costs: &[f64]) -> f64 {
        let excess = |(index, cost): (usize, &f64)| {
            let limit = self.cx.scope.limit(index)?.loosely();
            (*cost > limit).then(|| (cost - limit) / (cost.abs() + limit.abs()))
        };
        costs.iter().enumerate().filter_map(excess).fold(0.0, |sum, excess| sum + excess)
    }

    /// Two children: by uniform crossover at the crossover rate, else copies of the parents.
    pub fn cross(&mut self, parents: [&Individual; 2]) -> [Vec<u32>; 2] {
        let [mut first, mut second] = parents.map(|parent| parent.genes.clone());
        if self.random.chance(self.cx.settings.crossover) {
            for (first, second) in first.chunks_mut(64).zip(second.chunks_mut(64)) {
                let coins = self.random.bits();
                for (index, (a, b)) in first.iter_mut().zip(second).enumerate() {
                    let difference = (*a ^ *b) * (coins >> index & 1) as u32;
                    (*a, *b) = (*a ^ difference, *b ^ difference);
                }
            }
        }
        [first, second]
    }

    /// At the mutation rate, gives one random gene another random value.
    pub fn mutate(&mut self, genes: &mut [u32]) {
        if !genes.is_empty() && self.random.chance(self.cx.settings.mutation) {
            let gene = self.random.below(genes.len());
            let alleles = self.genes.alleles()[gene];
            genes[gene] = (genes[gene] + 1 + self.random.below(alleles.max(2) as usize - 1) as u32) % alleles;
        }
    }

    /// A trace point that draws the feasible ones of `individuals`, and this generation's new points.
    pub async fn show(&self, line: usize, sentence: impl FnOnce() -> String, individuals: &[Individual]) {
        let describe = || {
            let feasible = individuals.iter().filter(|individual| individual.is_feasible());
            let least = individuals.iter().map(|one| one.violation).fold(f64::INFINITY, f64::min);
            let facts = [
                ("Generation", self.generation.to_string()),
                ("Feasible", format!("{} of {}", feasible.clone().count(), individuals.len())),
                ("Least violation", format!("{least:.3}")),
                ("New points in this generation", self.found.len().to_string()),
            ];
            let members = feasible.map(|individual| (&individual.costs, Role::Member));
            let marks = members.chain(self.found.iter().map(|costs| (costs, Role::Found)));
            Step {
                marks: marks.map(|(costs, role)| Mark::Point { costs: costs.clone(), role }).collect(),
                milestone: (!self.found.is_empty()).then_some(Milestone::Point),
                ..Step::new(line, sentence()).panel(Panel::facts("Population", facts))
            }
        };
        self.cx.trace(describe).await;
    }
}
