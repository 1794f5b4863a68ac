//! The oracle, loaded with a problem: all that it takes to write an algorithm of one's own.
//!
//! ```
//! use paretoscope_solver::Problem;
//! use paretoscope_solver::oracle::{Answer, Oracle, Query};
//!
//! let problem = Problem::read("min: 3 tea + 5 cake ; tea + cake >= 1 ;")?;
//! let mut oracle = Oracle::new(&problem)?;
//! let (tea, cheap) = (oracle.literal("tea")?, oracle.at_least_as_good(0, &"4".parse().unwrap())?);
//!
//! let Answer::Satisfiable(model) = oracle.solve(Query::assuming(&[cheap]))? else { panic!() };
//! assert!(model.holds(tea));
//! let Answer::Unsatisfiable(core) = oracle.solve(Query::assuming(&[cheap, !tea]))? else { panic!() };
//! assert_eq!(core.len(), 2);
//! # Ok::<(), paretoscope_solver::Error>(())
//! ```

use std::collections::BTreeMap;

use paretoscope_oracle::{self as engine, Call, SumId};

use super::{Canceller, Problem};
pub use crate::algorithms::mcs::Soft;
use crate::algorithms::mcs::merged;
use crate::encoding::{self, Encoded, cannot_encode};
use crate::format::quote;
use crate::model::{Assignment, Cost, Formula, Instance, Objective, Solution, Term};
pub use crate::model::{Lit, Relation};
use crate::search::SLICE;
use crate::search::space::tour_formula;
use crate::settings::{Algorithm, Ratios};
use crate::{Error, ErrorKind};

/// What one call asks for, and the limits on its work. Nothing of it stays after the call.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Query<'a> {
    /// These literals must all be true. A call is quickest if they start as those of the last call did.
    pub assumptions: &'a [Lit],
    /// At least one of these must be true, like CLD's clause D. An empty clause cannot hold.
    pub clause: Option<&'a [Lit]>,
    /// The answer is unknown after this many conflicts.
    pub conflict_limit: Option<u64>,
    /// The answer is unknown after about this many [ticks](Oracle::ticks).
    pub tick_limit: Option<u64>,
}

impl<'a> Query<'a> {
    /// Asks for a model in which all these literals are true.
    pub fn assuming(assumptions: &'a [Lit]) -> Self {
        Self { assumptions, ..Self::default() }
    }

    /// Also asks that at least one of these literals is true.
    pub fn and_any_of(self, clause: &'a [Lit]) -> Self {
        Self { clause: Some(clause), ..self }
    }

    /// Gives up after this many conflicts.
    pub fn within_conflicts(self, conflicts: u64) -> Self {
        Self { conflict_limit: Some(conflicts), ..self }
    }

    /// Gives up after about this many ticks.
    pub fn within_ticks(self, ticks: u64) -> Self {
        Self { tick_limit: Some(ticks), ..self }
    }
}

/// What the oracle has found out.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// There is a model, and this is one.
    Satisfiable(Model),
    /// There is none. The core is a part of the assumptions that suffices for that, beside the query's clause.
    /// It need not be minimal.
    Unsatisfiable(Vec<Lit>),
    /// A limit was reached, or the oracle was cancelled.
    Unknown,
}

/// Values for all variables that satisfy all constraints.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    values: Assignment,
    variables: usize,
    solution: Solution,
}

impl Model {
    /// Whether a literal is true. A variable that was made after this model is false in it.
    pub fn holds(&self, lit: Lit) -> bool {
        if lit.var().index() < self.variables { self.values.holds(lit) } else { !lit.is_positive() }
    }

    /// The solution of the problem that it stands for, to [offer](crate::Archive::offer) to an archive.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }
}

/// An incremental solver that holds a problem's constraints, over 0-1 variables. Integers are encoded in bits, a
/// placement has a variable for each VM on each server, and a tour has one for each road.
pub struct Oracle {
    problem: Problem,
    /// The formula of a VMC instance.
    encoded: Option<Encoded>,
    engine: engine::Oracle,
    /// By objective, for those that have been bounded: its sum, and the literal for each limit on that.
    bounds: BTreeMap<usize, (SumId, BTreeMap<i64, Lit>)>,
    ticks: u64,
    calls: u64,
    canceller: Canceller,
}

// SAFETY: only the engine's list of propagators is not known to be `Send`. The engine is private to this type, and the
// one propagator that `Formula::oracle` gives it is `Send`, as the line below checks.
unsafe impl Send for Oracle {}
const _: fn(engine::NoSubtour) -> Box<dyn Send> = |propagator| Box::new(propagator);

fn misuse(cause: impl ToString) -> Error {
    Error::new(ErrorKind::Input, cause)
}

impl Oracle {
    /// Loads the constraints of a problem.
    ///
    /// # Errors
    /// If a VMC instance or a tour is too large to be a formula.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let encoded = match problem.instance() {
            Instance::Formula(_) => None,
            Instance::Vmc(vmc) => Some(encoding::encode(vmc).map_err(cannot_encode)?),
            Instance::Tsp(tsp) => {
                tour_formula(tsp, Algorithm::Cld).map(|_| None).map_err(Error::not_applicable)?
            }
        };
        let (engine, bounds, canceller) = Default::default();
        let mut oracle =
            Self { problem: problem.clone(), encoded, engine, bounds, ticks: 0, calls: 0, canceller };
        oracle.engine = oracle.formula().oracle();
        Ok(oracle)
    }

    /// The problem as the oracle sees it: its variables with their names, its constraints and its objectives.
    pub fn formula(&self) -> &Formula {
        match (self.problem.instance(), &self.encoded) {
            (Instance::Formula(formula), _) | (_, Some(Encoded { formula, .. })) => formula,
            (Instance::Tsp(tsp), _) => tsp.formula(),
            (Instance::Vmc(_), None) => unreachable!("a VMC instance is encoded when it is loaded"),
        }
    }

    /// The literal that is true when the 0-1 variable of that name is 1. Its negation is `!literal`.
    ///
    /// # Errors
    /// If there is no such variable.
    pub fn literal(&self, name: &str) -> Result<Lit, Error> {
        let found = self.formula().named().find(|&(_, other)| other == name);
        found
            .map(|(var, _)| var.positive())
            .ok_or_else(|| misuse(format!("there is no 0-1 variable {}", quote(name))))
    }

    /// A literal in words, such as `¬cake`.
    pub fn describe(&self, lit: Lit) -> String {
        match lit.var().index().checked_sub(self.formula().variables()) {
            None => self.formula().describe(lit),
            Some(added) => {
                format!("{}[added variable {}]", if lit.is_positive() { "" } else { "¬" }, added + 1)
            }
        }
    }

    /// For each objective, the literals that it would like to be true, heaviest first. A sum of ratios gives those
    /// of its numerators and its denominators as one set (division reduction, MERGE).
    pub fn soft_literals(&self) -> Vec<Vec<Soft>> {
        self.formula().objectives.iter().map(|objective| merged(objective, Ratios::Merge)).collect()
    }

    /// The positive literal of a new variable, which no constraint mentions.
    pub fn new_variable(&mut self) -> Lit {
        self.engine.new_var().positive()
    }

    fn check<'a>(&self, lits: impl IntoIterator<Item = &'a Lit>) -> Result<(), Error> {
        match lits.into_iter().all(|lit| lit.var().index() < self.engine.variables()) {
            true => Ok(()),
            false => Err(misuse("a literal belongs to another oracle")),
        }
    }

    /// Demands from now on that at least one of these literals is true.
    ///
    /// # Errors
    /// If a literal is not one of this oracle's.
    pub fn add_clause(&mut self, clause: &[Lit]) -> Result<(), Error> {
        self.check(clause)?;
        self.engine.add_clause(clause);
        Ok(())
    }

    /// Demands from now on that the weights of the true literals add up to at least, at most or exactly `right`.
    ///
    /// # Errors
    /// If a literal is not one of this oracle's, or the numbers add up to 2^62 or more.
    pub fn add_constraint(
        &mut self,
        terms: &[(i64, Lit)],
        relation: Relation,
        right: i64,
    ) -> Result<(), Error> {
        self.check(terms.iter().map(|(_, lit)| lit))?;
        let (mut terms, mut normal) =
            (terms.iter().map(|&(weight, lit)| Term::new(weight, lit)).collect(), Formula::default());
        normal.add_constraint(&mut terms, relation, right, 0).map_err(misuse)?;
        normal.constraint(0).add_to(&mut self.engine);
        Ok(())
    }

    /// A literal that can be true only if the objective with that index is at least as good as `value`, which is in
    /// the file's own scale and sign. Assume it, or use it in clauses. When it is false, it demands nothing.
    ///
    /// # Errors
    /// If there is no such objective, or it has ratios.
    pub fn at_least_as_good(&mut self, objective: usize, value: &Cost) -> Result<Lit, Error> {
        let Objective { axis, scale, .. } = self.linear_objective(objective)?;
        Ok(self.at_most(objective, axis.signed(value).floor_of_multiple(*scale).into()))
    }

    /// Like [`Oracle::at_least_as_good`], but the objective must be strictly better than `value`.
    ///
    /// # Errors
    /// If there is no such objective, or it has ratios.
    pub fn better_than(&mut self, objective: usize, value: &Cost) -> Result<Lit, Error> {
        let Objective { axis, scale, .. } = self.linear_objective(objective)?;
        let ceiling = -i128::from((-&axis.signed(value)).floor_of_multiple(*scale));
        Ok(self.at_most(objective, ceiling - 1))
    }

    fn linear_objective(&self, index: usize) -> Result<&Objective, Error> {
        let objective = self.formula().objectives.get(index);
        match objective.ok_or_else(|| misuse(format!("there is no objective with the index {index}")))? {
            objective if objective.ratios.is_empty() => Ok(objective),
            Objective { axis, .. } => Err(Error::not_applicable(format!(
                "{} is a sum of ratios, so it cannot be bounded",
                quote(&axis.name)
            ))),
        }
    }

    /// The literal for a limit on an objective's minimised and scaled value.
    fn at_most(&mut self, objective: usize, value: i128) -> Lit {
        let linear = &self.formula().objectives[objective].linear;
        let total = linear.greatest() - linear.constant;
        let limit = (value - i128::from(linear.constant)).clamp(-1, total.into()) as i64;
        let terms = if self.bounds.contains_key(&objective) { Vec::new() } else { linear.terms.clone() };
        let engine = &mut self.engine;
        let (sum, literals) =
            self.bounds.entry(objective).or_insert_with(|| (engine.add_sum(terms), BTreeMap::new()));
        *literals.entry(limit).or_insert_with(|| {
            let lit = engine.new_var().positive();
            engine.limit_if(lit, *sum, limit);
            lit
        })
    }

    /// Looks for a model of the constraints and the query. What it learns helps later calls.
    ///
    /// # Errors
    /// If a literal is not one of this oracle's.
    pub fn solve(&mut self, query: Query<'_>) -> Result<Answer, Error> {
        self.solve_with(query, || true)
    }

    /// Like [`Oracle::solve`], and asks `go_on` about once a millisecond. If that says no, this answer is unknown.
    ///
    /// # Errors
    /// As for [`Oracle::solve`].
    pub fn solve_with(&mut self, query: Query<'_>, mut go_on: impl FnMut() -> bool) -> Result<Answer, Error> {
        self.check(query.assumptions.iter().chain(query.clause.unwrap_or_default()))?;
        self.calls += 1;
        match query.clause {
            Some([]) => return Ok(Answer::Unsatisfiable(Vec::new())),
            Some(clause) => self.engine.require_any(clause),
            None => {}
        }
        self.engine.set_assumptions(query.assumptions);
        self.engine.begin(Call { conflict_limit: query.conflict_limit, core: true, ..Call::default() });
        let deadline = self.ticks.saturating_add(query.tick_limit.unwrap_or(u64::MAX));
        let mut answer = None;
        while answer.is_none() && self.ticks < deadline && !self.canceller.is_cancelled() && go_on() {
            answer = self.engine.resume(SLICE.min(deadline - self.ticks));
            self.ticks += self.engine.take_ticks();
        }
        Ok(match answer.unwrap_or_else(|| self.engine.abandon()) {
            engine::Answer::Satisfiable => Answer::Satisfiable(self.model()),
            engine::Answer::Unsatisfiable => Answer::Unsatisfiable(self.engine.core().to_vec()),
            engine::Answer::Unknown => Answer::Unknown,
        })
    }

    fn model(&self) -> Model {
        let solution = match &self.encoded {
            Some(encoded) => Solution::Placement(encoded.placement(|lit| self.engine.holds(lit))),
            None => Solution::Assignment(self.engine.model(self.formula().variables())),
        };
        let variables = self.engine.variables();
        Model { values: self.engine.model(variables), variables, solution }
    }

    /// Makes the oracle try this literal first when it next decides its variable. It is a hint, and demands nothing.
    ///
    /// # Errors
    /// If the literal is not one of this oracle's.
    pub fn prefer(&mut self, lit: Lit) -> Result<(), Error> {
        self.check([&lit]).map(|()| self.engine.set_phase(lit))
    }

    /// What ends the present call from another thread. Every later answer is unknown too.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// The calls so far.
    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// The conflicts of all calls so far.
    pub fn conflicts(&self) -> u64 {
        self.engine.conflicts()
    }

    /// The work up to the end of the last call. A tick stands for 10 to 20 ns, and is counted alike on every machine.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }
}
