//! Rewrites an objective as its least value plus a remainder, by cores (OLL), and carries its bounds over to that.
//!
//! The derivations follow Berg, Bogaerts, Nordström, Oertel and Vandesande, *Certified Core-Guided MaxSAT Solving*
//! (CADE 2023).

use super::claim::Bound;
use super::refuter::{Refuter, at_most};
use crate::cores::totalizer::{Counter, Totalizers};
use crate::cores::{OUTPUTS_PER_CORE, Part, Reformulation};
use crate::model::{Assignment, Lit, Term, Var};
use crate::search::space::assignment_of;
use paretoscope_oracle::proof::{Derivation, Id};
use paretoscope_oracle::{Oracle, SumId};

/// A remainder gets no totalizer of more clauses than about this, nor one whose derivation adds up more terms.
const MOST_CLAUSES: u64 = 300_000;
const MOST_DERIVED_TERMS: u64 = 100_000_000;

/// Literals of which at least one is true, and so pays `weight`.
struct Core {
    counter: Counter,
    weight: i64,
    /// The outputs from 2 up to this one stand for what is paid beyond that.
    counted: usize,
    /// The literals add up to at least 1 plus those outputs.
    row: Id,
}

/// Invariant: the cores' rows, each times its weight, add up to `load ≥ lower_bound + Σ parts`.
pub struct Cores<'r, 'a> {
    refuter: &'r mut Refuter<'a>,
    /// The rest of a count is the place of its core in `cores`.
    objective: Reformulation<usize>,
    cores: Vec<Core>,
    totalizers: Totalizers,
}

impl<'r, 'a> Cores<'r, 'a> {
    /// Fails with a solution that the front does not cover.
    pub async fn rewrite(refuter: &'r mut Refuter<'a>, objective: usize) -> Result<(), Assignment> {
        let task = refuter.task;
        let loads = refuter.front.iter().map(|loads| loads[objective]);
        let (least, best) =
            loads.zip(task.front).min_by_key(|&(load, _)| load).expect("the front has a point");
        refuter.oracle.restart();
        for var in (0..task.formula.variables()).map(Var::new) {
            refuter.oracle.set_phase(var.lit(assignment_of(best).value(var)));
        }
        let reformulation = Reformulation::new(&task.formula.objectives[objective].linear.terms);
        let mut cores =
            Self { refuter, objective: reformulation, cores: Vec::new(), totalizers: Totalizers::default() };
        cores.raise_to(least).await?;
        let bounds: Vec<(i64, Bound)> =
            cores.refuter.bounds[objective].1.iter().map(|(&limit, &bound)| (limit, bound)).collect();
        cores.carry_over(&bounds).await;
        Ok(())
    }

    /// It ends, since a model that pays no part once all are assumed is better than the front's `least`.
    async fn raise_to(&mut self, least: i64) -> Result<(), Assignment> {
        self.objective.lower_threshold();
        while self.objective.lower_bound < least {
            if let Ok(paid) = self.objective.find_core(self.refuter, u64::MAX).await {
                let (row, weight) = (self.refuter.add_lemma(&paid), self.objective.relax(&paid, 1));
                self.objective.pending.push(self.cores.len());
                self.cores.push(Core { counter: self.totalizers.count(&paid), weight, counted: 1, row });
            } else {
                self.refuter.check_model()?;
                if !self.activate_pending().await {
                    self.objective.lower_threshold();
                }
            }
            self.refuter.work(self.objective.parts.len()).await;
        }
        self.activate_pending().await;
        Ok(())
    }

    /// Makes parts of the pending cores' next outputs. False if none had one.
    async fn activate_pending(&mut self) -> bool {
        let before = self.objective.parts.len();
        self.refuter.oracle.retract_to(0);
        for core in std::mem::take(&mut self.objective.pending) {
            let next = self.next_output(core);
            self.objective.parts.extend(next.map(|term| Part { term, rest: Some(core) }));
            self.refuter.work(0).await;
        }
        self.objective.parts.len() > before
    }

    /// Takes one more output into a core's row, if it has one.
    fn next_output(&mut self, core: usize) -> Option<Term> {
        let Core { counter, weight, counted, row } =
            Some(&mut self.cores[core]).filter(|core| core.counted < self.totalizers.size(core.counter))?;
        *counted += 1;
        let output = self.totalizers.at_least(&mut self.refuter.oracle, *counter, *counted);
        let mut derivation = Derivation::sum([(*counted as i64 - 1, *row), (1, output.implies?)]);
        derivation.divide(*counted as i64);
        *row = self.refuter.oracle.prove(|proof| proof.derive(&derivation));
        Some(Term::new(*weight, output.lit))
    }

    /// Each part, followed by up to `more` further outputs of its core.
    async fn extended_parts(&mut self, more: usize) -> Vec<Vec<Term>> {
        let mut groups = Vec::new();
        for Part { term, rest } in self.objective.parts.clone() {
            groups.push([term].into_iter().chain((0..more).map_while(|_| self.next_output(rest?))).collect());
            self.refuter.work(0).await;
        }
        groups
    }

    /// The weight of every unit of the remainder, if there is just one and a totalizer of `reach` is affordable.
    fn counting_weight(&self, reach: i64) -> Option<i64> {
        let weight =
            self.objective.parts.first().filter(|_| !self.refuter.strategy.cutting_planes)?.term.weight;
        let cores = || self.objective.parts.iter().filter_map(|part| Some(&self.cores[part.rest?]));
        let is_even = self.objective.parts.iter().all(|part| part.term.weight == weight)
            && cores().all(|core| core.weight == weight);
        let size = (self.objective.parts.len()
            + cores().map(|core| self.totalizers.size(core.counter) - core.counted).sum::<usize>())
            as u64;
        let outputs = ((reach / weight) as u64 + 1).min(size);
        (is_even && outputs * size <= MOST_CLAUSES && outputs * outputs * size <= MOST_DERIVED_TERMS)
            .then_some(weight)
    }

    /// Makes each of the objective's bounds, by rising limit, bound the remainder too.
    async fn carry_over(mut self, bounds: &[(i64, Bound)]) {
        let reach = bounds.last().map_or(-1, |&(limit, _)| limit - self.objective.lower_bound);
        let counting = self.counting_weight(reach.max(0));
        let groups = match counting {
            _ if reach < 0 => Vec::new(),
            Some(weight) => self.extended_parts((reach / weight) as usize).await,
            None if self.cores.is_empty() => return,
            None => self.extended_parts(OUTPUTS_PER_CORE).await,
        };
        let Self { refuter, cores, objective, mut totalizers } = self;
        let rows = Derivation::sum(cores.iter().map(|core| (core.weight, core.row)));
        let rewritten = (!cores.is_empty()).then(|| refuter.oracle.prove(|proof| proof.derive(&rows)));
        let remainder = Remainder::new(&mut refuter.oracle, &mut totalizers, groups, counting);
        for &(limit, Bound { lit, definition }) in bounds {
            let premises = rewritten.into_iter().chain([definition.implies]).map(|id| (1, id));
            let limit = limit - objective.lower_bound;
            remainder.limit_if(&mut refuter.oracle, &mut totalizers, lit, limit, premises.collect());
            refuter.work(0).await;
        }
    }
}

/// The terms by which a load passes its least value, or some of them.
enum Remainder {
    /// Units that all have this weight.
    Counted(Counter, i64),
    Weighted(Vec<Term>, SumId),
}

impl Remainder {
    fn new(
        oracle: &mut Oracle,
        totalizers: &mut Totalizers,
        groups: Vec<Vec<Term>>,
        counting: Option<i64>,
    ) -> Self {
        if let Some(weight) = counting.filter(|_| !groups.is_empty()) {
            let lits = groups.iter().map(|group| group.iter().map(|term| term.lit).collect::<Vec<_>>());
            let counters: Vec<Counter> = lits.map(|lits| totalizers.ordered(oracle, &lits)).collect();
            return Self::Counted(totalizers.sum(&counters), weight);
        }
        let mut terms = groups.concat();
        terms.retain(|term| !oracle.is_fixed(term.lit) && !oracle.is_fixed(!term.lit));
        let sum = oracle.add_sum(terms.iter().copied());
        Self::Weighted(terms, sum)
    }

    /// Adds that `condition` keeps it within `limit`, which is what the `premises` add up to.
    fn limit_if(
        &self,
        oracle: &mut Oracle,
        totalizers: &mut Totalizers,
        condition: Lit,
        limit: i64,
        mut premises: Vec<(i64, Id)>,
    ) {
        match self {
            _ if limit < 0 => oracle.add_implied(&[!condition], premises),
            Self::Counted(counter, weight) if limit / *weight < totalizers.size(*counter) as i64 => {
                let too_many = totalizers.at_least(oracle, *counter, (limit / *weight) as usize + 1);
                premises.extend(too_many.implies.map(|id| (*weight, id)));
                oracle.add_implied(&[!condition, !too_many.lit], premises);
            }
            Self::Counted(..) => {}
            Self::Weighted(terms, sum) => {
                let (mut terms, degree) = at_most(terms, limit);
                if degree > 0 && !oracle.is_fixed(condition) {
                    terms.push(Term::new(degree, !condition));
                    let id = oracle.prove(|proof| proof.imply(&terms, degree, &Derivation::sum(premises)));
                    oracle.limit_proven(condition, *sum, limit, id);
                }
            }
        }
    }
}
