//! A formula's constraints in the form the numeric engines share: rows, implications and groups.

use crate::sorting::Sorting;
use rustc_hash::FxHashMap;

use crate::model::{Constraint, Formula, Lit, Product, Term, Var};
use crate::search::{Context, Row};

/// The same for a row and its mirror image, and on every platform.
fn fingerprint(row: &Row) -> u64 {
    let words = row.terms.iter().flat_map(|term| [term.weight as u64, term.lit.var().index() as u64]);
    words.fold(0, |hash, word| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

/// Caps the weights of an inequality at its degree, divides by their common factor, and puts the heaviest first.
fn tightened(constraint: Constraint) -> Row {
    let Constraint { mut degree, equal, .. } = constraint;
    let cap = if equal { i64::MAX } else { degree };
    let mut terms: Vec<Term> =
        constraint.terms().map(|term| Term::new(term.weight.min(cap), term.lit)).collect();
    let common = common_factor(&terms);
    if common > 1 && (!equal || degree % common == 0) {
        terms.iter_mut().for_each(|term| term.weight /= common);
        degree = num_integer::div_ceil(degree, common);
    }
    terms.order_by_key(|term| -term.weight);
    Row { terms, degree, equal }
}

/// The greatest common divisor of the weights; 1 if there are none.
pub fn common_factor(terms: &[Term]) -> i64 {
    let step = |common, term: &Term| if common == 1 { 1 } else { num_integer::gcd(common, term.weight) };
    terms.iter().fold(0, step).max(1)
}

/// What a literal takes from a budget when it becomes true.
///
/// Budget `2·row` is how much weight may still turn false in that row. An equality also has budget
/// `2·row + 1`: how much may still turn true.
#[derive(Clone, Copy, Debug)]
pub struct Spend {
    pub budget: usize,
    pub amount: i64,
}

pub struct Problem {
    pub variables: usize,
    /// Every constraint but the clauses of two literals, with its heaviest terms first.
    pub rows: Vec<Row>,
    /// By literal: what it makes true through the clauses of two literals.
    pub implied: Vec<Vec<Lit>>,
    /// By literal.
    pub spends: Vec<Vec<Spend>>,
    /// Exactly-one rows that share no variable. Beside those of [`crate::search::Structure`], they include those that
    /// only tightening or the implications show.
    pub groups: Vec<usize>,
    /// By literal: the one of `groups` that has it.
    group_of: Vec<Option<u32>>,
}

impl Problem {
    /// Takes the formula's constraints, and clauses that define the products for which `define` holds.
    pub async fn new(cx: &Context, formula: &Formula, define: impl Fn(&Product) -> bool) -> Self {
        let variables = formula.variables();
        let mut problem = Self {
            variables,
            rows: Vec::new(),
            implied: vec![Vec::new(); 2 * variables],
            spends: vec![Vec::new(); 2 * variables],
            groups: Vec::new(),
            group_of: vec![None; 2 * variables],
        };
        let mut inequalities = FxHashMap::default();
        for constraint in formula.constraints().filter(|row| row.equal || row.degree > 0) {
            match *constraint.lits {
                [a, b] if constraint.is_clause() => problem.add_pair(a, b),
                _ => problem.add_or_pair_up(tightened(constraint), &mut inequalities),
            }
            cx.work(2 * constraint.lits.len() as u64).await;
        }
        for product in formula.products().iter().filter(|product| define(product)) {
            problem.define(product);
            cx.work(8 * product.factors.len() as u64).await;
        }
        let mut marks = vec![0; 2 * variables];
        for index in 0..problem.rows.len() {
            let ticks = problem.recognise_exactly_one(index, &mut marks);
            problem.index_row(index);
            cx.work(ticks + 2 * problem.rows[index].terms.len() as u64).await;
        }
        for index in 0..2 * variables {
            cx.work(1 + problem.implied[index].len() as u64).await;
            problem.prune_implied(Lit::from_index(index));
        }
        problem
    }

    /// Drops repeated implications, and those that a group already makes.
    fn prune_implied(&mut self, lit: Lit) {
        let (implied, group) = (&mut self.implied[lit.index()], self.group_of[lit.index()]);
        implied.sort_unstable();
        implied.dedup();
        implied.retain(|&other| group.is_none() || self.group_of[(!other).index()] != group);
    }

    fn add_pair(&mut self, a: Lit, b: Lit) {
        self.implied[(!a).index()].push(b);
        self.implied[(!b).index()].push(a);
    }

    /// Adds a row, unless it is the other half of an equality that the file wrote as two inequalities.
    fn add_or_pair_up(&mut self, row: Row, inequalities: &mut FxHashMap<u64, usize>) {
        if !row.equal
            && let Some(twin) = inequalities.insert(fingerprint(&row), self.rows.len())
            && self.rows.get(twin) == Some(&row.mirrored())
        {
            let twin = &mut self.rows[twin];
            if row.degree < twin.degree {
                *twin = row;
            }
            twin.equal = true;
            return;
        }
        self.rows.push(row);
    }

    fn define(&mut self, product: &Product) {
        let mut factors = product.factors.to_vec();
        factors.sort_unstable();
        factors.dedup();
        let holds = product.var.positive();
        if factors.windows(2).any(|pair| pair[0] == !pair[1]) {
            return self.rows.push(Row::clause([!holds]));
        }
        factors.iter().for_each(|&factor| self.add_pair(!holds, factor));
        self.rows.push(Row::clause(factors.iter().map(|&factor| !factor).chain([holds])));
    }

    /// Turns a clause whose literals exclude each other pair by pair into an equality. Returns ticks.
    fn recognise_exactly_one(&mut self, index: usize, marks: &mut [u64]) -> u64 {
        let (row, mut ticks) = (&self.rows[index], 0);
        let mut excludes_the_rest = |(place, lit): (usize, Lit)| {
            let implied = &self.implied[lit.index()];
            if implied.len() + 1 < row.terms.len() {
                return false;
            }
            let mark = (index as u64 + 1) << 32 | place as u64;
            implied.iter().for_each(|&other| marks[(!other).index()] = mark);
            ticks += implied.len() as u64 / 4;
            row.lits().all(|other| other == lit || marks[other.index()] == mark)
        };
        if row.is_clause() && row.lits().enumerate().all(&mut excludes_the_rest) {
            self.rows[index].equal = true;
        }
        ticks
    }

    fn index_row(&mut self, index: usize) {
        let row = &self.rows[index];
        for &Term { weight: amount, lit } in &row.terms {
            self.spends[(!lit).index()].push(Spend { budget: 2 * index, amount });
            if row.equal {
                self.spends[lit.index()].push(Spend { budget: 2 * index + 1, amount });
            }
        }
        if row.is_exactly_one() && row.lits().all(|lit| !self.is_grouped(lit.var())) {
            row.lits().for_each(|lit| self.group_of[lit.index()] = Some(index as u32));
            self.groups.push(index);
        }
    }

    pub fn is_grouped(&self, var: Var) -> bool {
        self.group_of[var.positive().index()].or(self.group_of[var.negative().index()]).is_some()
    }

    /// Whether a clause of these two is a *link*: it ties an option of a group to a variable outside the groups, as a
    /// customer to the facility that has to be open.
    pub fn is_link(&self, one: Lit, other: Lit) -> bool {
        self.is_grouped(one.var()) != self.is_grouped(other.var())
    }

    pub fn has_links(&self) -> bool {
        let mut lists = self.implied.iter().enumerate();
        lists.any(|(index, implied)| implied.iter().any(|&other| self.is_link(Lit::from_index(index), other)))
    }

    /// Whether making `lit` true can never break a constraint.
    pub fn is_harmless(&self, lit: Lit) -> bool {
        self.spends[lit.index()].is_empty() && self.implied[lit.index()].is_empty()
    }
}
