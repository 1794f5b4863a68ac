//! An assignment as genes: one for each exactly-one group, and one for each other variable.

use super::individuals::{Genes, Individual};
use crate::model::{Assignment, Formula, Lit, Objective, Solution, Var};
use crate::random::Random;
use crate::search::Context;
use crate::search::solver::Subject;

pub struct FormulaGenes<'a> {
    formula: &'a Formula,
    /// A gene's value picks the one of its literals that is true.
    choices: Vec<Vec<Lit>>,
    alleles: Vec<u32>,
    /// Every literal of every group false: what a group's choice is written over.
    blank: Assignment,
    /// For each literal, the constraints that it is in, with its weight there.
    occurrences: Vec<Vec<(u32, i64)>>,
    ticks: u64,
}

impl<'a> FormulaGenes<'a> {
    pub async fn new(cx: &Context, formula: &'a Formula) -> Self {
        let groups = &cx.structure().groups;
        let mut choices: Vec<Vec<Lit>> =
            groups.iter().map(|&row| formula.constraint(row).lits.to_vec()).collect();
        let (mut blank, mut free) = (Assignment::new(formula.variables()), vec![true; formula.variables()]);
        for &lit in choices.iter().flatten() {
            blank.set(!lit);
            free[lit.var().index()] = false;
        }
        formula.products().iter().for_each(|product| free[product.var.index()] = false);
        let free = (0..formula.variables()).filter(|&index| free[index]).map(Var::new);
        choices.extend(free.map(|var| vec![var.negative(), var.positive()]));

        let mut occurrences = vec![Vec::new(); 2 * formula.variables()];
        for (index, row) in formula.constraints().enumerate() {
            row.terms().for_each(|term| occurrences[term.lit.index()].push((index as u32, term.weight)));
            cx.work(2 + 2 * row.lits.len() as u64).await;
        }
        let sides = formula.objectives.iter().flat_map(|objective| {
            let ratios = objective.ratios.iter().flat_map(|ratio| [&ratio.numerator, &ratio.denominator]);
            ratios.chain([&objective.linear])
        });
        let terms = formula.terms() + sides.map(|side| side.terms.len()).sum::<usize>();
        let ticks = terms / 6 + (formula.constraints().len() + formula.products().len() + choices.len()) / 2;
        let alleles = choices.iter().map(|lits| lits.len() as u32).collect();
        Self { formula, choices, alleles, blank, occurrences, ticks: ticks as u64 }
    }

    fn assignment(&self, genes: &[u32]) -> Assignment {
        let mut assignment = self.blank.clone();
        self.choices.iter().zip(genes).for_each(|(lits, &gene)| assignment.set(lits[gene as usize]));
        self.formula.derive_products(&mut assignment);
        assignment
    }

    /// The weights that constraints lose when `gene` takes `value`.
    fn losses(&self, gene: usize, value: usize) -> impl Iterator<Item = (usize, i64)> + Clone {
        let lits = &self.choices[gene];
        let others = lits.iter().copied().filter(move |lit| lit.var() != lits[value].var());
        let falsified = others.chain([!lits[value]]);
        falsified.flat_map(|lit| &self.occurrences[lit.index()]).map(|&(row, weight)| (row as usize, weight))
    }
}

/// An infeasible individual may leave a ratio undefined; it then counts as 0.
fn approximate_cost(objective: &Objective, assignment: &Assignment) -> f64 {
    let ratios = objective.ratios.iter().map(|ratio| match ratio.denominator.value(assignment) {
        below @ 1.. => ratio.numerator.value(assignment) as f64 / below as f64,
        _ => 0.0,
    });
    let sign = if objective.axis.maximise { -1.0 } else { 1.0 };
    objective.linear.value(assignment) as f64 / objective.scale as f64 + sign * ratios.sum::<f64>()
}

impl Genes for FormulaGenes<'_> {
    fn alleles(&self) -> &[u32] {
        &self.alleles
    }

    /// Genes are set in random order, each to the first of its shuffled values that fits: that leaves
    /// every constraint it touches within reach, and overfills no equality.
    async fn first_fit(&self, cx: &Context, random: &mut Random) -> Vec<u32> {
        let rows = self.formula.constraints();
        let mut spare: Vec<i64> =
            rows.clone().map(|row| row.weights.iter().sum::<i64>() - row.degree).collect();
        let mut room: Vec<i64> = rows.map(|row| if row.equal { row.degree } else { i64::MAX }).collect();
        let mut order: Vec<usize> = (0..self.choices.len()).collect();
        random.shuffle(&mut order);
        let mut genes = vec![0; order.len()];
        for gene in order {
            let mut values: Vec<usize> = (0..self.choices[gene].len()).collect();
            random.shuffle(&mut values);
            let gains = |value: usize| &self.occurrences[self.choices[gene][value].index()];
            let mut chosen = values[0];
            for value in values {
                let losses = self.losses(gene, value);
                losses.clone().for_each(|(row, weight)| spare[row] -= weight);
                let fits = losses.clone().all(|(row, _)| spare[row] >= 0)
                    && gains(value).iter().all(|&(row, weight)| weight <= room[row as usize]);
                let touched = losses.map(|(row, weight)| spare[row] += weight).count();
                cx.work(5 + touched as u64).await;
                if fits {
                    chosen = value;
                    break;
                }
            }
            self.losses(gene, chosen).for_each(|(row, weight)| spare[row] -= weight);
            gains(chosen).iter().for_each(|&(row, weight)| room[row as usize] -= weight);
            genes[gene] = chosen as u32;
        }
        genes
    }

    fn evaluate(&self, genes: Vec<u32>) -> Individual {
        let assignment = self.assignment(&genes);
        let mut violation = 0.0;
        for row in self.formula.constraints() {
            let sum: i64 = row.terms().map(|term| term.weight * i64::from(assignment.holds(term.lit))).sum();
            if sum < row.degree || row.equal && sum > row.degree {
                violation += sum.abs_diff(row.degree) as f64 / row.degree.max(1) as f64;
            }
        }
        let costs = self.formula.objectives.iter().map(|objective| approximate_cost(objective, &assignment));
        Individual { costs: costs.collect(), genes, violation }
    }

    fn evaluation_ticks(&self) -> u64 {
        self.ticks
    }

    fn decode(&self, genes: &[u32]) -> Solution {
        Solution::Assignment(self.assignment(genes))
    }

    fn encode(&self, solution: &Solution) -> Vec<u32> {
        let Solution::Assignment(assignment) = solution else {
            unreachable!("a formula's solution is an assignment")
        };
        let value = |lits: &Vec<Lit>| lits.iter().position(|&lit| assignment.holds(lit)).unwrap_or(0) as u32;
        self.choices.iter().map(value).collect()
    }

    fn literal(&self, _: &Subject, gene: usize, value: u32) -> Option<Lit> {
        Some(self.choices[gene][value as usize])
    }
}
