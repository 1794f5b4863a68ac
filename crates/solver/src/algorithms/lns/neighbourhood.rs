//! The rules by which a restart picks the units to relax. They read only the constraints and the archive.

use super::incidence::{Incidence, Picked};
use super::selection::{Member, Pool};
use super::tours;
use crate::heuristics::efficiency::SlackShares;
use crate::model::{Assignment, Instance, Lit, Term, Var};
use crate::random::Random;
use crate::search::{Context, Stream};
use crate::sorting::Sorting;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Variables whose gain for the room that they take is about that of the last ones to fit.
    Marginal,
    /// Units that share constraints or products.
    Linked,
    /// All the units that make a constraint hold, one constraint after another.
    Supporting,
    /// Units on which nearby solutions of the archive differ.
    Differing,
    Random,
}

/// Solutions that count as nearby.
const NEIGHBOURS: usize = 30;
/// How often [`Rule::Supporting`] goes on from any unit, and not from a relaxed one.
const JUMP: f64 = 0.3;

pub struct Relaxer<'a> {
    cx: &'a Context,
    incidence: &'a Incidence<'a>,
    /// The units relaxed last.
    pub units: Picked,
    size: usize,
    /// The units that are one variable with a cost of its own.
    priced: Vec<usize>,
    slack_shares: SlackShares,
    random: Random,
}

impl<'a> Relaxer<'a> {
    pub async fn new(cx: &'a Context, incidence: &'a Incidence<'a>) -> Self {
        let Incidence { formula, units, objectives_of, .. } = incidence;
        let mut slack_shares = SlackShares::new(formula.variables());
        for row in formula.constraints().filter(|row| !row.equal) {
            slack_shares.add(row.terms(), row.degree);
            cx.work(row.lits.len() as u64).await;
        }
        let is_priced =
            |&unit: &usize| matches!(units[unit][..], [var] if !objectives_of[var.index()].is_empty());
        let priced = (0..units.len()).filter(is_priced).collect();
        Self {
            cx,
            incidence,
            units: Picked::new(units.len()),
            size: 0,
            priced,
            slack_shares,
            random: cx.random(Stream::LnsNeighbourhoods),
        }
    }

    /// The rules that can do better than chance on this formula, and chance.
    pub fn rules(&self) -> Vec<Rule> {
        let formula = self.incidence.formula;
        if formula.circuit.is_some() {
            return vec![Rule::Linked];
        }
        let rules = [
            (Rule::Marginal, !self.priced.is_empty()),
            (Rule::Linked, formula.constraints().len() + formula.products().len() > 1),
            (Rule::Supporting, formula.constraints().len() > 1),
            (Rule::Differing, formula.objectives.len() > 1),
            (Rule::Random, true),
        ];
        rules.into_iter().filter_map(|(rule, useful)| useful.then_some(rule)).collect()
    }

    /// Picks `size` units of `member`, at random where the rule finds too few.
    pub async fn relax(&mut self, rule: Rule, size: usize, pool: &Pool, member: &Member, direction: &[f64]) {
        let count = self.incidence.units.len();
        self.units.clear();
        self.size = size;
        if let (Instance::Tsp(tsp), Some(tour)) =
            (&*self.cx.instance, tours::tour_of(self.incidence.formula, &member.assignment))
        {
            // Each road is a unit of its own, under its variable's number.
            let roads = tours::roads_to_relax(tsp, &tour, size, direction, &mut self.random);
            roads.iter().for_each(|road| self.units.insert(road.index()));
            return self.cx.work((tour.len() * (10 + size) + roads.len()) as u64).await;
        }
        match rule {
            _ if size == count => (0..count).for_each(|unit| self.units.insert(unit)),
            Rule::Marginal => self.relax_marginal(&member.assignment, direction).await,
            Rule::Linked => self.relax_linked().await,
            Rule::Supporting => self.relax_supporting(&member.assignment).await,
            Rule::Differing => self.relax_differing(pool, member).await,
            Rule::Random => {}
        }
        while !self.is_full() {
            self.units.insert(self.random.below(count));
            self.cx.work(1).await;
        }
    }

    fn is_full(&self) -> bool {
        self.units.list.len() >= self.size
    }

    fn add_unit(&mut self, unit: usize) {
        if !self.is_full() {
            self.units.insert(unit);
        }
    }

    /// Relaxes the unit of a variable, or the units of a product's factors.
    fn add(&mut self, var: Var) {
        if let Some(unit) = self.incidence.unit_of[var.index()] {
            self.add_unit(unit as usize);
        } else if let Some(product) = self.incidence.formula.product(var) {
            product.factors.iter().for_each(|factor| self.add(factor.var()));
        }
    }

    /// A variable of a relaxed unit; after a `jump`, of any unit, which is relaxed.
    fn start_variable(&mut self, jump: bool) -> usize {
        let units = &self.incidence.units;
        let unit = if jump || self.units.list.is_empty() {
            self.random.below(units.len())
        } else {
            *any(&self.units.list, &mut self.random)
        };
        self.units.insert(unit);
        any(&units[unit], &mut self.random).index()
    }

    async fn relax_linked(&mut self) {
        let Incidence { formula, rows_of, products_of, .. } = self.incidence;
        let mut misses = 0;
        while !self.is_full() && misses < 20 * self.size {
            let (var, before) = (self.start_variable(false), self.units.list.len());
            let (rows, products) = (&rows_of[var], &products_of[var]);
            let pick = self.random.below((rows.len() + products.len()).max(1));
            if let Some(&(row, _)) = rows.get(pick) {
                let neighbour = any(formula.constraint(row as usize).lits, &mut self.random);
                self.add(neighbour.var());
            } else if let Some(&product) = products.get(pick - rows.len()) {
                self.add(formula.products()[product as usize].var);
            }
            misses += usize::from(self.units.list.len() == before);
            self.cx.work(5).await;
        }
    }

    async fn relax_supporting(&mut self, solution: &Assignment) {
        let Incidence { formula, rows_of, .. } = self.incidence;
        for _ in 0..4 * self.size {
            if self.is_full() {
                break;
            }
            let jump = self.random.chance(JUMP);
            let rows = &rows_of[self.start_variable(jump)];
            self.cx.work(10 + 2 * rows.len() as u64).await;
            // Clauses and groups are many and hold by one literal; weighted sums are where units pull together.
            let rows = rows.iter().map(|&(row, _)| formula.constraint(row as usize));
            let weights = rows.clone().map(|row| if row.weights[0] >= row.degree { 0.01 } else { 1.0 });
            let Some(row) = self.random.weighted(weights).and_then(|pick| rows.clone().nth(pick)) else {
                continue;
            };
            let mut support: Vec<Lit> = row.lits.iter().copied().filter(|&lit| solution.holds(lit)).collect();
            self.random.shuffle(&mut support);
            support.iter().for_each(|lit| self.add(lit.var()));
            self.cx.work(row.lits.len() as u64).await;
        }
    }

    /// Leaves up to a third of the units to chance, or the archive could never learn anything new.
    async fn relax_differing(&mut self, pool: &Pool, member: &Member) {
        let (units, mut others) = (&self.incidence.units, pool.neighbours(member, NEIGHBOURS));
        self.random.shuffle(&mut others);
        let wanted = self.size - self.random.below(self.size.div_ceil(3));
        for other in others {
            let differs = |var: &Var| other.assignment.value(*var) != member.assignment.value(*var);
            let mut differing: Vec<usize> =
                (0..units.len()).filter(|&unit| units[unit].iter().any(differs)).collect();
            self.random.shuffle(&mut differing);
            self.cx.work(units.len() as u64 / 2).await;
            for unit in differing {
                self.units.insert(unit);
                if self.units.list.len() >= wanted {
                    return;
                }
            }
        }
    }

    /// Takes the least efficient variables that are set the cheap way, and as many of the most efficient that
    /// are not. Noise in the efficiencies varies the picks.
    async fn relax_marginal(&mut self, solution: &Assignment, direction: &[f64]) {
        let Incidence { units, objectives_of, .. } = self.incidence;
        let (noise, mut cheap, mut dear) = (self.random.unit(), Vec::new(), Vec::new());
        let price = |&(objective, Term { weight, lit }): &(u32, Term)| {
            direction[objective as usize] * (if lit.is_positive() { weight } else { -weight }) as f64
        };
        for &unit in &self.priced {
            let var = units[unit][0];
            let (lit, efficiency) =
                self.slack_shares.efficiency(var, objectives_of[var.index()].iter().map(price).sum());
            let efficiency = efficiency * (1.0 + noise * self.random.unit());
            if solution.holds(lit) {
                cheap.push((efficiency, unit))
            } else {
                dear.push((-efficiency, unit))
            }
            self.cx.work(5).await;
        }
        let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        for side in [&mut cheap, &mut dear] {
            if side.len() > self.size {
                side.select_nth_unstable_by(self.size, order);
                side.truncate(self.size);
            }
            side.order_by(order);
        }
        for place in 0..self.size {
            cheap.get(place).into_iter().chain(dear.get(place)).for_each(|&(_, unit)| self.add_unit(unit));
        }
    }
}

fn any<'a, T>(items: &'a [T], random: &mut Random) -> &'a T {
    &items[random.below(items.len())]
}
