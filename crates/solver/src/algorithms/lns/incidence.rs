//! How a formula hangs together: what can be relaxed as one, and where each variable occurs.

use crate::model::{Formula, Term, Var};
use crate::search::Context;

pub struct Incidence<'a> {
    pub formula: &'a Formula,
    /// What is relaxed as one: an exactly-one group, or a single variable outside them. Never a product.
    pub units: Vec<Vec<Var>>,
    /// By variable; `None` for a product.
    pub unit_of: Vec<Option<u32>>,
    /// By variable: the constraints that mention it, with its term there.
    pub rows_of: Vec<Vec<(u32, Term)>>,
    /// By variable: indices of the products of which it is a factor.
    pub products_of: Vec<Vec<u32>>,
    /// By variable: the objectives that mention it, with its term there.
    pub objectives_of: Vec<Vec<(u32, Term)>>,
}

impl<'a> Incidence<'a> {
    pub async fn new(cx: &Context, formula: &'a Formula) -> Self {
        let variables = formula.variables();
        let (mut rows_of, mut objectives_of) = (vec![Vec::new(); variables], vec![Vec::new(); variables]);
        for (index, row) in formula.constraints().enumerate() {
            row.terms().for_each(|term| rows_of[term.lit.var().index()].push((index as u32, term)));
            cx.work(3 * row.lits.len() as u64).await;
        }
        for (index, objective) in formula.objectives.iter().enumerate() {
            for &term in &objective.linear.terms {
                objectives_of[term.lit.var().index()].push((index as u32, term));
                cx.work(3).await;
            }
        }
        let (mut products_of, mut is_product) = (vec![Vec::new(); variables], vec![false; variables]);
        for (index, product) in formula.products().iter().enumerate() {
            is_product[product.var.index()] = true;
            product.factors.iter().for_each(|factor| products_of[factor.var().index()].push(index as u32));
            cx.work(3 * product.factors.len() as u64).await;
        }
        let (units, unit_of) = (Vec::new(), vec![None; variables]);
        let mut incidence = Self { formula, units, unit_of, rows_of, products_of, objectives_of };
        for &row in &cx.structure().groups {
            incidence.add_unit(formula.constraint(row).lits.iter().map(|lit| lit.var()).collect());
        }
        for index in (0..variables).filter(|&index| !is_product[index]) {
            if incidence.unit_of[index].is_none() {
                incidence.add_unit(vec![Var::new(index)]);
            }
            cx.work(3).await;
        }
        incidence
    }

    /// The size of a neighbourhood that relaxes everything. In a tour it counts the roads taken out.
    pub fn whole_size(&self) -> usize {
        self.formula.circuit.as_ref().map_or(self.units.len(), |circuit| circuit.nodes)
    }

    fn add_unit(&mut self, vars: Vec<Var>) {
        vars.iter().for_each(|var| self.unit_of[var.index()] = Some(self.units.len() as u32));
        self.units.push(vars);
    }
}

/// A set of small numbers that keeps their order of entry, and empties in time proportional to its size.
pub struct Picked {
    present: Vec<bool>,
    pub list: Vec<usize>,
}

impl Picked {
    pub fn new(range: usize) -> Self {
        Self { present: vec![false; range], list: Vec::new() }
    }

    #[inline]
    pub fn contains(&self, item: usize) -> bool {
        self.present[item]
    }

    #[inline]
    pub fn insert(&mut self, item: usize) {
        if !std::mem::replace(&mut self.present[item], true) {
            self.list.push(item);
        }
    }

    pub fn clear(&mut self) {
        self.list.drain(..).for_each(|item| self.present[item] = false);
    }
}
