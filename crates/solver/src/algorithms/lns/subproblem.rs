//! What is left of a formula when all but a few units keep their values in one solution.
//!
//! Each restart gets an oracle of its own over this small formula, so that its work and its learned clauses
//! grow with the neighbourhood and not with the instance.

use super::incidence::{Incidence, Picked};
use super::reduction::reduce_objectives;
use super::selection::Member;
use super::tours;
use crate::model::{Assignment, Constraint, Formula, Linear, Lit, Objective, Term, Var};
use crate::search::solver::Solver;
use crate::search::{Context, Row};

/// Passes over the constraints that look for relaxed variables which cannot move.
const PRUNING_PASSES: usize = 2;

pub struct Subproblem {
    /// The variables that can move, then their products; and the objectives, with the same values as in the
    /// whole formula. The constraints are in `rows`.
    pub formula: Formula,
    pub rows: Vec<Row>,
    /// The variable of the whole formula for each one that is not a product.
    pub origins: Vec<Var>,
}

impl Subproblem {
    /// The sets of two or more literals, none of them a product, of which exactly one is true.
    pub fn groups(&self) -> Vec<Vec<Lit>> {
        let plain = |row: &&Row| row.terms.iter().all(|term| term.lit.var().index() < self.origins.len());
        let rows = self.rows.iter().filter(|row| row.terms.len() > 1 && row.is_exactly_one()).filter(plain);
        rows.map(|row| row.lits().collect()).collect()
    }

    pub async fn load<'a>(&'a self, cx: &'a Context) -> Solver<'a> {
        let mut solver = Solver::load(cx, &self.formula).await;
        for row in &self.rows {
            solver.add_at_least(row.terms.iter().copied(), row.degree);
            if row.equal {
                solver.add_at_least(
                    row.terms.iter().map(|term| Term::new(term.weight, !term.lit)),
                    row.slack(),
                );
            }
            cx.work(solver.take_ticks()).await;
        }
        solver
    }

    /// The solution `base` with the relaxed variables as in the solver's model. Its products are stale.
    pub fn lift(&self, solver: &Solver<'_>, base: &Assignment) -> Assignment {
        let mut assignment = base.clone();
        for (index, origin) in self.origins.iter().enumerate() {
            assignment.set(origin.lit(solver.holds(Var::new(index).positive())));
        }
        assignment
    }
}

/// Cuts subproblems out of one formula. Between two of them, nothing is open and nothing has an image.
pub struct Projector<'a> {
    incidence: &'a Incidence<'a>,
    /// By variable: relaxed, and not known to be stuck.
    open: Vec<bool>,
    /// By variable: its positive literal in the subproblem.
    images: Vec<Option<Lit>>,
    /// The variables with an image.
    mapped: Vec<Var>,
    rows: Picked,
    products: Picked,
}

impl<'a> Projector<'a> {
    pub fn new(incidence: &'a Incidence<'a>) -> Self {
        let formula = incidence.formula;
        Self {
            incidence,
            open: vec![false; formula.variables()],
            images: vec![None; formula.variables()],
            mapped: Vec::new(),
            rows: Picked::new(formula.constraints().len()),
            products: Picked::new(formula.products().len()),
        }
    }

    pub async fn project(&mut self, cx: &Context, member: &Member, units: &[usize]) -> Subproblem {
        let whole = self.incidence.formula;
        let mut origins: Vec<Var> =
            units.iter().flat_map(|&unit| &self.incidence.units[unit]).copied().collect();
        origins.iter().for_each(|var| self.open[var.index()] = true);
        self.touch_rows(&origins);
        for place in (0..self.rows.list.len()).cycle().take(PRUNING_PASSES * self.rows.list.len()) {
            let row = whole.constraint(self.rows.list[place]);
            self.close_stuck(row, &member.assignment);
            cx.work(1 + row.lits.len() as u64 / 2).await;
        }
        origins.retain(|var| std::mem::take(&mut self.open[var.index()]));

        let mut formula = Formula::default();
        for &var in &origins {
            self.map(var, formula.add_variable(whole.name(var)).positive());
        }
        for &var in &origins {
            self.map_products(var, &member.assignment, &mut formula);
            cx.work(5 + self.incidence.products_of[var.index()].len() as u64).await;
        }
        let (mapped, mut rows) = (std::mem::take(&mut self.mapped), Vec::new());
        self.touch_rows(&mapped);
        for &index in &self.rows.list {
            rows.extend(self.project_row(whole.constraint(index), &member.assignment));
            cx.work(5 + whole.constraint(index).lits.len() as u64 / 2).await;
        }
        formula.objectives = self.project_objectives(&mapped, member);
        cx.work(5 * (mapped.len() * formula.objectives.len()) as u64).await;
        mapped.iter().for_each(|var| self.images[var.index()] = None);
        self.products.clear();
        if let (Some(circuit), Some(tour)) = (&whole.circuit, tours::tour_of(whole, &member.assignment)) {
            formula.circuit = tours::contract(circuit, &tour, &origins);
            cx.work(10 * tour.len() as u64).await;
        }
        let mut subproblem = Subproblem { formula, rows, origins };
        reduce_objectives(cx, &mut subproblem).await;
        subproblem
    }

    fn touch_rows(&mut self, vars: &[Var]) {
        self.rows.clear();
        for (row, _) in vars.iter().flat_map(|var| &self.incidence.rows_of[var.index()]) {
            self.rows.insert(*row as usize);
        }
    }

    /// Closes the variables that this constraint forces. The solution satisfies it, so they stay as they are.
    fn close_stuck(&mut self, row: Constraint<'_>, solution: &Assignment) {
        let (mut sure, mut possible, mut heaviest) = (0, 0, 0);
        for Term { weight, lit } in row.terms() {
            if self.open[lit.var().index()] || self.incidence.unit_of[lit.var().index()].is_none() {
                (possible, heaviest) = (possible + weight, heaviest.max(weight));
            } else if solution.holds(lit) {
                sure += weight;
            }
        }
        let slack = sure + possible - row.degree;
        let room = if row.equal { slack.min(row.degree - sure) } else { slack };
        if heaviest > room {
            row.terms()
                .filter(|term| term.weight > room)
                .for_each(|term| self.open[term.lit.var().index()] = false);
        }
    }

    fn map(&mut self, var: Var, image: Lit) {
        self.images[var.index()] = Some(image);
        self.mapped.push(var);
    }

    #[inline]
    fn image(&self, lit: Lit) -> Option<Lit> {
        self.images[lit.var().index()].map(|image| if lit.is_positive() { image } else { !image })
    }

    /// Gives an image to each product of `var` that no fixed factor makes false.
    fn map_products(&mut self, var: Var, solution: &Assignment, formula: &mut Formula) {
        let (incidence, mut factors) = (self.incidence, Vec::new());
        for &index in &incidence.products_of[var.index()] {
            let product = &incidence.formula.products()[index as usize];
            let possible = |&factor: &Lit| self.image(factor).is_some() || solution.holds(factor);
            if self.products.contains(index as usize) || !product.factors.iter().all(possible) {
                continue;
            }
            self.products.insert(index as usize);
            factors.clear();
            factors.extend(product.factors.iter().filter_map(|&factor| self.image(factor)));
            let image =
                if let [only] = factors[..] { only } else { formula.add_product(&factors).positive() };
            self.map(product.var, image);
        }
    }

    /// `None` if the fixed variables satisfy it already.
    fn project_row(&self, row: Constraint<'_>, solution: &Assignment) -> Option<Row> {
        let (mut terms, mut degree) = (Vec::new(), row.degree);
        for Term { weight, lit } in row.terms() {
            match self.image(lit) {
                Some(image) => terms.push(Term::new(weight, image)),
                None => degree -= weight * i64::from(solution.holds(lit)),
            }
        }
        if degree <= 0 && !row.equal {
            return None;
        }
        let Linear { terms, constant } = merge(terms);
        Some(Row { terms, degree: degree - constant, equal: row.equal })
    }

    fn project_objectives(&self, mapped: &[Var], member: &Member) -> Vec<Objective> {
        let (mut terms, mut fixed) = (vec![Vec::new(); member.values.len()], member.values.clone());
        for &(objective, Term { weight, lit }) in
            mapped.iter().flat_map(|var| &self.incidence.objectives_of[var.index()])
        {
            terms[objective as usize].extend(self.image(lit).map(|image| Term::new(weight, image)));
            fixed[objective as usize] -= weight * i64::from(member.assignment.holds(lit));
        }
        let project = |((whole, terms), fixed): ((&Objective, Vec<Term>), i64)| {
            let mut linear = merge(terms);
            linear.constant += fixed;
            Objective {
                axis: whole.axis.clone(),
                linear,
                scale: whole.scale,
                ratios: Vec::new(),
                line: whole.line,
            }
        };
        self.incidence.formula.objectives.iter().zip(terms).zip(fixed).map(project).collect()
    }
}

/// A product with one open factor is that factor, so a variable may occur twice.
fn merge(terms: Vec<Term>) -> Linear {
    Linear::new(terms, 0).expect("part of a sum is no larger than the whole")
}
