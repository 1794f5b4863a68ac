//! Which units a restart relaxes. There are several general rules; those that find points are used more,
//! and each adapts its size so that about half of its restarts finish within the conflict limit.

use super::selection::{Member, Pool};
use super::structure::{Picked, Structure};
use crate::model::{Assignment, Lit, Var};
use crate::random::Random;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Random,
    /// Units that share constraints or products.
    Linked,
    /// All the units that make a constraint hold, one constraint after another.
    Supporting,
    /// Units on which nearby solutions of the archive differ.
    Disputed,
    /// Variables whose gain for the room that they take is about that of the last ones to fit.
    Marginal,
}

const RULES: [Rule; 5] = [Rule::Random, Rule::Linked, Rule::Supporting, Rule::Disputed, Rule::Marginal];
const FIRST_SIZE: usize = 8;
/// How much of a rule's record is kept at each use.
const MEMORY: f64 = 0.99;
/// Every rule is drawn at least this often, relative to the best.
const LEAST_SHARE: f64 = 0.1;
const NEIGHBOURS: usize = 30;

/// A rule in one kind of restart.
pub struct Arm {
    pub rule: Rule,
    size: f64,
    uses: f64,
    /// Fading sums of its successes and of its uses.
    successes: f64,
    trials: f64,
}

impl Arm {
    pub fn size(&self) -> usize {
        self.size.round() as usize
    }

    /// Learns from a restart, on a formula with that many units.
    pub fn adapt(&mut self, exhausted: bool, successful: bool, units: usize) {
        self.uses += 1.0;
        let step = 1.0 + (0.5 / self.uses.sqrt()).max(0.03);
        self.size = (if exhausted { self.size * step } else { self.size / step }).max(2.0).min(units as f64);
        self.successes = MEMORY * self.successes + f64::from(successful);
        self.trials = MEMORY * self.trials + 1.0;
    }

    fn promise(&self) -> f64 {
        (self.successes + 0.1) / (self.trials + 0.1)
    }
}

/// The rules that make sense on this formula.
pub fn arms(structure: &Structure<'_>) -> Vec<Arm> {
    let (units, formula) = (structure.units.len(), structure.formula);
    let useful = |rule: &Rule| match rule {
        Rule::Random => true,
        Rule::Linked | Rule::Supporting => formula.constraints().len() > 1,
        Rule::Disputed => formula.objectives.len() > 1,
        Rule::Marginal => structure.units.iter().any(|unit| is_priced(structure, unit)),
    };
    let size = units.div_ceil(2).min(FIRST_SIZE) as f64;
    RULES
        .into_iter()
        .filter(useful)
        .map(|rule| Arm { rule, size, uses: 0.0, successes: 0.0, trials: 0.0 })
        .collect()
}

pub fn draw_arm(arms: &[Arm], random: &mut Random) -> usize {
    let floor = LEAST_SHARE * arms.iter().map(Arm::promise).fold(0.0, f64::max);
    random.weighted(arms.iter().map(|arm| arm.promise().max(floor))).unwrap_or(0)
}

fn is_priced(structure: &Structure<'_>, unit: &[Var]) -> bool {
    unit.len() == 1 && !structure.objectives_of[unit[0].index()].is_empty()
}

pub struct Relaxer<'a> {
    structure: &'a Structure<'a>,
    pub units: Picked,
    size: usize,
    /// By literal: the shares of their slack that the constraints lose when it is true.
    room_taken: Vec<f64>,
}

impl<'a> Relaxer<'a> {
    pub fn new(structure: &'a Structure<'a>) -> Self {
        let mut room_taken = vec![0.0; 2 * structure.formula.variables()];
        for row in structure.formula.constraints().filter(|row| !row.equal) {
            let slack = (row.weights.iter().sum::<i64>() - row.degree).max(1) as f64;
            row.terms().for_each(|term| room_taken[(!term.lit).index()] += term.weight as f64 / slack);
        }
        Self { structure, units: Picked::new(structure.units.len()), size: 0, room_taken }
    }

    /// Fills `self.units`, and returns the ticks spent.
    pub fn relax(
        &mut self,
        arm: &Arm,
        pool: &Pool,
        member: &Member,
        direction: &[f64],
        random: &mut Random,
    ) -> u64 {
        let count = self.structure.units.len();
        self.units.clear();
        self.size = arm.size();
        let ticks = match arm.rule {
            _ if self.size == count => {
                (0..count).for_each(|unit| self.units.insert(unit));
                0
            }
            Rule::Random => 0,
            Rule::Linked => self.relax_linked(random),
            Rule::Supporting => self.relax_supporting(&member.assignment, random),
            Rule::Disputed => self.relax_disputed(pool, member, random),
            Rule::Marginal => self.relax_marginal(&member.assignment, direction, random),
        };
        while !self.is_full() {
            self.units.insert(random.below(count));
        }
        ticks + 10 * self.size as u64
    }

    fn is_full(&self) -> bool {
        self.units.list.len() >= self.size
    }

    /// Relaxes the unit of a variable, or the units of a product's factors.
    fn add(&mut self, var: Var) {
        let structure = self.structure;
        match (structure.unit_of[var.index()], self.is_full()) {
            (_, true) => {}
            (Some(unit), _) => self.units.insert(unit as usize),
            (None, _) => structure
                .formula
                .product(var)
                .iter()
                .flat_map(|product| &product.factors)
                .for_each(|factor| self.add(factor.var())),
        }
    }

    /// A variable of a relaxed unit.
    fn any_relaxed(&self, random: &mut Random) -> Var {
        *any(&self.structure.units[*any(&self.units.list, random)], random)
    }

    fn relax_linked(&mut self, random: &mut Random) -> u64 {
        let Structure { formula, units, rows_of, products_of, .. } = self.structure;
        self.units.insert(random.below(units.len()));
        let mut attempts = 0;
        while !self.is_full() && attempts < 20 * self.size {
            attempts += 1;
            let var = self.any_relaxed(random).index();
            let (rows, products) = (&rows_of[var], &products_of[var]);
            let pick = random.below((rows.len() + products.len()).max(1));
            if let Some(&(row, _)) = rows.get(pick) {
                self.add(any(formula.constraint(row as usize).lits, random).var());
            } else if let Some(&product) = products.get(pick - rows.len()) {
                self.add(formula.products()[product as usize].var);
            }
        }
        5 * attempts as u64
    }

    fn relax_supporting(&mut self, solution: &Assignment, random: &mut Random) -> u64 {
        let Structure { formula, units, rows_of, .. } = self.structure;
        let mut ticks = 0;
        for _ in 0..4 * self.size {
            if self.is_full() {
                break;
            }
            let jump = self.units.list.is_empty() || random.chance(0.3);
            let unit = if jump { random.below(units.len()) } else { *any(&self.units.list, random) };
            self.units.insert(unit);
            let rows = &rows_of[any(&units[unit], random).index()];
            let weights = rows
                .iter()
                .map(|&(row, _)| formula.constraint(row as usize))
                .map(|row| f64::from(!row.is_exactly_one() && !row.is_clause()) + 0.01);
            let Some(pick) = random.weighted(weights) else { continue };
            let row = formula.constraint(rows[pick].0 as usize);
            let mut support: Vec<Lit> = row.lits.iter().copied().filter(|&lit| solution.holds(lit)).collect();
            random.shuffle(&mut support);
            support.iter().for_each(|lit| self.add(lit.var()));
            ticks += (10 + rows.len() + row.lits.len()) as u64;
        }
        ticks
    }

    fn relax_disputed(&mut self, pool: &Pool, member: &Member, random: &mut Random) -> u64 {
        let (mut ticks, units) = (pool.len() as u64, &self.structure.units);
        let mut others = pool.neighbours(member, NEIGHBOURS);
        random.shuffle(&mut others);
        let wanted = self.size - random.below(self.size.div_ceil(3));
        for other in others {
            let differs = |var: &Var| other.assignment.value(*var) != member.assignment.value(*var);
            let mut disputed: Vec<usize> =
                (0..units.len()).filter(|&unit| units[unit].iter().any(differs)).collect();
            random.shuffle(&mut disputed);
            ticks += units.len() as u64 / 2;
            for unit in disputed {
                self.units.insert(unit);
                if self.units.list.len() >= wanted {
                    return ticks;
                }
            }
        }
        ticks
    }

    /// Takes in turn the least efficient variable that is set the cheap way, and the most efficient that is not.
    fn relax_marginal(&mut self, solution: &Assignment, direction: &[f64], random: &mut Random) -> u64 {
        let Structure { units, objectives_of, .. } = self.structure;
        let (mut cheap, mut dear) = (Vec::new(), Vec::new());
        let noise = random.unit();
        for (unit, vars) in units.iter().enumerate().filter(|(_, vars)| is_priced(self.structure, vars)) {
            let signed = objectives_of[vars[0].index()].iter().map(|(objective, term)| {
                direction[*objective as usize]
                    * (if term.lit.is_positive() { term.weight } else { -term.weight }) as f64
            });
            let price: f64 = signed.sum();
            let lit = vars[0].lit(price < 0.0);
            let efficiency =
                price.abs() / (self.room_taken[lit.index()] + 1e-9) * (1.0 + noise * random.unit());
            if solution.holds(lit) { cheap.push((efficiency, unit)) } else { dear.push((-efficiency, unit)) }
        }
        let ticks = 8 * (cheap.len() + dear.len()) as u64;
        for side in [&mut cheap, &mut dear] {
            side.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        for place in 0..self.size {
            for &(_, unit) in cheap.get(place).into_iter().chain(dear.get(place)) {
                if !self.is_full() {
                    self.units.insert(unit);
                }
            }
        }
        ticks
    }
}

fn any<'a, T>(items: &'a [T], random: &mut Random) -> &'a T {
    &items[random.below(items.len())]
}
