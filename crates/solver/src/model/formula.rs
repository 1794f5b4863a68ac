//! A pseudo-Boolean problem: named variables, products, constraints and objectives.

use std::sync::Arc;

use super::derived::Derived;
use super::linear::normalise;
use super::stated::Labels;
use super::{
    Assignment, Cost, IntegerModel, Linear, Lit, Objective, Remark, Rounded, Term, TooLarge, Var, Violation,
};

/// How the left side of a constraint compares with the right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// It is at least the right side.
    AtLeast,
    /// It is at most the right side.
    AtMost,
    /// It equals the right side.
    Equal,
}

/// `Σ weights · lits ≥ degree`, or `= degree` if `equal`. Weights are positive and variables distinct.
#[derive(Clone, Copy, Debug)]
pub struct Constraint<'a> {
    /// The literals of the sum.
    pub lits: &'a [Lit],
    /// The weight of each literal.
    pub weights: &'a [i64],
    /// The right side.
    pub degree: i64,
    /// Whether the sum has to equal the degree, and not only reach it.
    pub equal: bool,
    /// Where the file states it; 0 in an encoding.
    pub line: u32,
}

impl<'a> Constraint<'a> {
    /// The literals with their weights.
    pub fn terms(self) -> impl ExactSizeIterator<Item = Term> + Clone + 'a {
        self.weights.iter().zip(self.lits).map(|(&weight, &lit)| Term::new(weight, lit))
    }

    /// Whether an assignment satisfies it.
    pub fn holds(self, assignment: &Assignment) -> bool {
        let sum: i64 = self.terms().map(|term| term.weight * i64::from(assignment.holds(term.lit))).sum();
        if self.equal { sum == self.degree } else { sum >= self.degree }
    }

    /// Whether it says that exactly one of `lits` is true.
    pub fn is_exactly_one(self) -> bool {
        self.equal && self.degree > 0 && self.weights.iter().all(|&weight| weight == self.degree)
    }

    /// Whether it says that at least one of `lits` is true.
    pub fn is_clause(self) -> bool {
        !self.equal && self.degree > 0 && self.weights.iter().all(|&weight| weight >= self.degree)
    }
}

/// An auxiliary variable that is true exactly when all its factors are. Factors are never products.
/// A soft clause is the product of its negated literals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product {
    /// The variable that stands for the product.
    pub var: Var,
    /// The literals that are multiplied.
    pub factors: Box<[Lit]>,
}

impl Product {
    /// The clauses that define it.
    pub(crate) fn clauses(&self) -> impl Iterator<Item = Vec<Lit>> {
        let lit = self.var.positive();
        let all_hold = self.factors.iter().map(|&factor| !factor).chain([lit]).collect();
        self.factors.iter().map(move |&factor| vec![!lit, factor]).chain([all_hold])
    }
}

#[derive(Clone, Copy, Debug)]
struct RowHeader {
    degree: i64,
    end: u32,
    line: u32,
    equal: bool,
}

/// The terms of all constraints lie end to end, and so do the names: large files cost few allocations.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    /// The objectives, in the file's order.
    pub objectives: Vec<Objective>,
    /// The integer model that this formula encodes, if the file states one.
    pub model: Option<Arc<IntegerModel>>,
    /// How the file was understood, where its author might expect otherwise.
    pub notices: Vec<Remark>,
    /// The sums whose numbers were rounded, by line.
    pub rounded: Vec<Rounded>,
    pub(super) labels: Labels,
    /// Only the formula of a [`super::Tsp`] has one. [`Formula::check`] leaves it to [`super::Circuit::tour`].
    pub circuit: Option<super::Circuit>,
    names: String,
    name_ends: Vec<u32>,
    products: Vec<Product>,
    /// In order of their variables.
    derived: Vec<Derived>,
    rows: Vec<RowHeader>,
    lits: Vec<Lit>,
    weights: Vec<i64>,
}

impl Formula {
    /// Adds a variable. An empty name makes it auxiliary: results never list it.
    pub(crate) fn add_variable(&mut self, name: &str) -> Var {
        self.names.push_str(name);
        self.name_ends.push(self.names.len() as u32);
        Var::new(self.name_ends.len() - 1)
    }

    /// Adds the auxiliary variable that stands for the conjunction of `factors`.
    pub(crate) fn add_product(&mut self, factors: &[Lit]) -> Var {
        let var = self.add_variable("");
        self.products.push(Product { var, factors: factors.into() });
        var
    }

    /// Adds an auxiliary variable that is true just when `linear` is negative, which it can be but need not,
    /// and the two constraints that say so.
    pub(crate) fn add_indicator(&mut self, linear: &Linear, line: u32) -> Result<Var, TooLarge> {
        let var = self.add_variable("");
        let with = |weight| [&linear.terms[..], &[Term::new(weight, var.positive())]].concat();
        let (least, greatest) = (linear.constant, linear.greatest());
        self.add_constraint(&mut with(-least), Relation::AtLeast, -least, line)?;
        self.add_constraint(&mut with(greatest + 1), Relation::AtMost, greatest - least, line)?;
        self.derived.push(Derived::Indicator(var, linear.clone()));
        Ok(var)
    }

    /// Adds auxiliary bits for the greatest of some sums, which is from `least` to `least + span`, with a positive
    /// span. The caller adds the constraints that say so.
    pub(crate) fn add_greatest(
        &mut self,
        arguments: &[Linear],
        least: i64,
        span: i64,
    ) -> Result<Linear, TooLarge> {
        let bit = |place: u32| Term::new(1 << place, self.add_variable("").positive());
        let value = Linear::new((0..=span.ilog2()).map(bit).collect(), least)?;
        self.derived.push(Derived::Greatest { value: value.clone(), arguments: arguments.into() });
        Ok(value)
    }

    /// Adds `Σ terms  relation  right`. `terms` is scratch space, left empty for the next constraint.
    pub(crate) fn add_constraint(
        &mut self,
        terms: &mut Vec<Term>,
        relation: Relation,
        right: i64,
        line: u32,
    ) -> Result<(), TooLarge> {
        let mut degree = -normalise(terms, right.checked_neg().ok_or(TooLarge)?)?;
        let total = || terms.iter().map(|term| term.weight).sum::<i64>();
        // An equality reads the same from both sides; the smaller degree shows exactly-one groups.
        let flip = relation == Relation::AtMost || relation == Relation::Equal && total() - degree < degree;
        if flip {
            degree = total() - degree;
        }
        self.lits.extend(terms.iter().map(|term| if flip { !term.lit } else { term.lit }));
        self.weights.extend(terms.drain(..).map(|term| term.weight));
        self.rows.push(RowHeader {
            degree,
            end: self.lits.len() as u32,
            line,
            equal: relation == Relation::Equal,
        });
        Ok(())
    }

    /// The number of variables, auxiliaries included.
    pub fn variables(&self) -> usize {
        self.name_ends.len()
    }

    /// The name in the file; empty for an auxiliary.
    pub fn name(&self, var: Var) -> &str {
        let start = var.index().checked_sub(1).map_or(0, |before| self.name_ends[before]);
        &self.names[start as usize..self.name_ends[var.index()] as usize]
    }

    /// The variables that a solution chooses, with their names: the file's own, or for an integer of its model
    /// statements such as `[chairs ≥ 3]`.
    pub fn named(&self) -> impl Iterator<Item = (Var, &str)> {
        (0..self.variables())
            .map(Var::new)
            .map(|var| (var, self.name(var)))
            .filter(|(_, name)| !name.is_empty())
    }

    /// A literal as a reader would write it: `x1`, `¬x1`, `(x1 ∧ ¬x2)`.
    pub fn describe(&self, lit: Lit) -> String {
        let (sign, var) = (if lit.is_positive() { "" } else { "¬" }, lit.var());
        if let Some(product) = self.product(var) {
            let factors: Vec<String> = product.factors.iter().map(|&factor| self.describe(factor)).collect();
            return format!("{sign}({})", factors.join(" ∧ "));
        }
        if var.index() < self.variables() && !self.name(var).is_empty() {
            return format!("{sign}{}", self.name(var));
        }
        format!("{sign}aux{}", var.index() + 1)
    }

    /// The products, in order of their variables.
    pub fn products(&self) -> &[Product] {
        &self.products
    }

    /// The product that `var` stands for, if any.
    pub fn product(&self, var: Var) -> Option<&Product> {
        self.products
            .binary_search_by_key(&var, |product| product.var)
            .ok()
            .map(|index| &self.products[index])
    }

    /// The constraint with this index.
    #[inline]
    pub fn constraint(&self, index: usize) -> Constraint<'_> {
        let RowHeader { degree, end, line, equal } = self.rows[index];
        let span = index.checked_sub(1).map_or(0, |before| self.rows[before].end as usize)..end as usize;
        Constraint { lits: &self.lits[span.clone()], weights: &self.weights[span], degree, equal, line }
    }

    /// All constraints, in the order in which they were added.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = Constraint<'_>> + Clone {
        (0..self.rows.len()).map(|index| self.constraint(index))
    }

    /// The number of terms in all constraints.
    pub fn terms(&self) -> usize {
        self.lits.len()
    }

    /// Whether some objective has a ratio.
    pub fn has_ratios(&self) -> bool {
        self.objectives.iter().any(|objective| !objective.ratios.is_empty())
    }

    /// The first objective whose numbers leave no room for sums and differences: see [`Linear::is_wide`].
    pub(crate) fn wide_objective(&self) -> Option<&Objective> {
        self.objectives.iter().find(|objective| objective.linear.is_wide())
    }

    /// Gives each product variable the value of its factors, and every other auxiliary variable that follows from
    /// earlier ones its value.
    pub fn derive_products(&self, assignment: &mut Assignment) {
        let mut others = self.derived.iter().peekable();
        for product in &self.products {
            while let Some(earlier) = others.next_if(|other| other.first_variable() < product.var) {
                earlier.assign(assignment);
            }
            let value = product.factors.iter().all(|&factor| assignment.holds(factor));
            assignment.set(product.var.lit(value));
        }
        others.for_each(|other| other.assign(assignment));
    }

    /// The minimised costs, for an assignment whose products are derived.
    pub fn costs(&self, assignment: &Assignment) -> Result<Vec<Cost>, Violation> {
        self.objectives.iter().map(|objective| objective.cost(assignment)).collect()
    }

    /// Checks every constraint, for an assignment whose products are derived.
    pub fn check(&self, assignment: &Assignment) -> Result<(), Violation> {
        match self.constraints().find(|constraint| !constraint.holds(assignment)) {
            Some(broken) => Err(Violation::Constraint { line: broken.line }),
            None => Ok(()),
        }
    }
}
