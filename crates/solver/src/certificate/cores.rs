//! Rewrites an objective as its least value plus a remainder, by cores (OLL), and carries its bounds over to that.
//!
//! The derivations follow Berg, Bogaerts, Nordström, Oertel and Vandesande, *Certified Core-Guided MaxSAT Solving*
//! (CADE 2023).

use super::claim::Bound;
use super::counters::Counter;
use super::refuter::{Refuter, at_most};
use crate::model::{Assignment, Lit, Term, Var};
use crate::search::space::assignment_of;
use paretoscope_oracle::proof::{Derivation, Id};
use paretoscope_oracle::{Answer, Call};

/// Conflicts for trying to drop one literal from a core.
const MINIMISING_CONFLICTS: u64 = 30;
/// Outputs of each core's counter that join a weighted remainder.
const OUTPUTS_PER_CORE: usize = 8;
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

/// A term of the remainder, and the core that it is the latest output of.
#[derive(Clone, Copy)]
struct Part {
    term: Term,
    core: Option<usize>,
}

/// Invariant: the cores' rows, each times its weight, add up to `load ≥ lower_bound + Σ parts`.
pub struct Cores<'r, 'a> {
    refuter: &'r mut Refuter<'a>,
    lower_bound: i64,
    parts: Vec<Part>,
    cores: Vec<Core>,
    /// Cores whose next output is not a part yet. Waiting keeps new cores disjoint.
    pending: Vec<usize>,
    /// Ticks that minimising cores may still spend; finding cores earns them.
    allowance: i64,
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
        let parts = task.formula.objectives[objective]
            .linear
            .terms
            .iter()
            .map(|&term| Part { term, core: None })
            .collect();
        let mut cores =
            Self { refuter, lower_bound: 0, parts, cores: Vec::new(), pending: Vec::new(), allowance: 0 };
        cores.raise_to(least).await?;
        let bounds: Vec<(i64, Bound)> =
            cores.refuter.bounds[objective].1.iter().map(|(&limit, &bound)| (limit, bound)).collect();
        cores.carry_over(&bounds).await;
        Ok(())
    }

    /// It ends, since a model that pays no part once all are assumed is better than the front's `least`.
    async fn raise_to(&mut self, least: i64) -> Result<(), Assignment> {
        let mut threshold = self.threshold_below(i64::MAX);
        while self.lower_bound < least {
            let assumed = self.parts.iter().filter(|part| part.term.weight >= threshold);
            self.refuter.oracle.set_assumptions(&assumed.map(|part| !part.term.lit).collect::<Vec<_>>());
            let before = self.refuter.ticks();
            if self.refuter.solve(Call { core: true, ..Call::default() }, u64::MAX).await?
                == Answer::Unsatisfiable
            {
                self.allowance += 2 * (self.refuter.ticks() - before) as i64;
                let core = self.minimise().await?;
                self.relax(core.into_iter().map(|lit| !lit).collect());
            } else if !self.activate_pending().await {
                threshold = self.threshold_below(threshold);
            }
            self.refuter.work(self.parts.len()).await;
        }
        self.activate_pending().await;
        Ok(())
    }

    /// Lets in the next lighter parts, down to half the heaviest of them.
    fn threshold_below(&self, threshold: i64) -> i64 {
        self.parts.iter().map(|part| part.term.weight).filter(|&weight| weight < threshold).max().unwrap_or(0)
            / 2
            + 1
    }

    /// Drops assumptions from the core just found while that is cheap.
    async fn minimise(&mut self) -> Result<Vec<Lit>, Assignment> {
        let (mut untried, mut needed) = (self.refuter.oracle.core().to_vec(), Vec::new());
        while self.allowance > 0
            && untried.len() + needed.len() > 2
            && let Some(on_trial) = untried.pop()
        {
            self.refuter.oracle.set_assumptions(&[&needed[..], &untried].concat());
            let (before, call) =
                (self.refuter.ticks(), Call { core: true, ..Call::limited(MINIMISING_CONFLICTS) });
            if self.refuter.solve(call, self.allowance as u64).await? == Answer::Unsatisfiable {
                let mut smaller = self.refuter.oracle.core().to_vec();
                smaller.sort_unstable();
                for lits in [&mut untried, &mut needed] {
                    lits.retain(|lit| smaller.binary_search(lit).is_ok());
                }
            } else {
                needed.push(on_trial);
            }
            self.allowance -= (self.refuter.ticks() - before) as i64;
        }
        Ok([needed, untried].concat())
    }

    /// Uses the fact that one of these parts' literals is true.
    fn relax(&mut self, mut paid: Vec<Lit>) {
        paid.sort_unstable();
        let row = self.refuter.add_lemma(&paid);
        let is_paid = |part: &Part| paid.binary_search(&part.term.lit).is_ok();
        let weight = self.parts.iter().filter(|part| is_paid(part)).map(|part| part.term.weight).min();
        let weight = weight.expect("a formula with a solution has no empty core");
        for part in self.parts.iter_mut().filter(|part| is_paid(part)) {
            part.term.weight -= weight;
            self.pending.extend(part.core.take());
        }
        self.parts.retain(|part| part.term.weight > 0);
        self.lower_bound += weight;
        let counter =
            Counter::sum(paid.iter().map(|&lit| Counter::of_ordered(self.refuter, vec![lit])).collect());
        self.pending.push(self.cores.len());
        self.cores.push(Core { counter, weight, counted: 1, row });
    }

    /// Makes parts of the pending cores' next outputs. False if none had one.
    async fn activate_pending(&mut self) -> bool {
        let before = self.parts.len();
        self.refuter.oracle.retract_to(0);
        for core in std::mem::take(&mut self.pending) {
            let next = self.next_output(core);
            self.parts.extend(next.map(|term| Part { term, core: Some(core) }));
            self.refuter.work(0).await;
        }
        self.parts.len() > before
    }

    /// Takes one more output into a core's row, if it has one.
    fn next_output(&mut self, core: usize) -> Option<Term> {
        let Core { counter, weight, counted, row } =
            Some(&mut self.cores[core]).filter(|core| core.counted < core.counter.size())?;
        *counted += 1;
        let output = counter.at_least(self.refuter, *counted);
        counter.order(self.refuter, *counted);
        let mut derivation = Derivation::sum([(*counted as i64 - 1, *row), (1, output.implies?)]);
        derivation.divide(*counted as i64);
        *row = self.refuter.prove(|proof| proof.derive(&derivation));
        Some(Term::new(*weight, output.lit))
    }

    /// Each part, followed by up to `more` further outputs of its core.
    async fn extended_parts(&mut self, more: usize) -> Vec<Vec<Term>> {
        let mut groups = Vec::new();
        for Part { term, core } in self.parts.clone() {
            groups.push([term].into_iter().chain((0..more).map_while(|_| self.next_output(core?))).collect());
            self.refuter.work(0).await;
        }
        groups
    }

    /// The weight of every unit of the remainder, if there is just one and a totalizer of `reach` is affordable.
    fn counting_weight(&self, reach: i64) -> Option<i64> {
        let weight = self.parts.first().filter(|_| !self.refuter.strategy.cutting_planes)?.term.weight;
        let cores = || self.parts.iter().filter_map(|part| Some(&self.cores[part.core?]));
        let is_even = self.parts.iter().all(|part| part.term.weight == weight)
            && cores().all(|core| core.weight == weight);
        let size =
            (self.parts.len() + cores().map(|core| core.counter.size() - core.counted).sum::<usize>()) as u64;
        let outputs = ((reach / weight) as u64 + 1).min(size);
        (is_even && outputs * size <= MOST_CLAUSES && outputs * outputs * size <= MOST_DERIVED_TERMS)
            .then_some(weight)
    }

    /// Makes each of the objective's bounds, by rising limit, bound the remainder too.
    async fn carry_over(mut self, bounds: &[(i64, Bound)]) {
        let reach = bounds.last().map_or(-1, |&(limit, _)| limit - self.lower_bound);
        let counting = self.counting_weight(reach.max(0));
        let groups = match counting {
            _ if reach < 0 => Vec::new(),
            Some(weight) => self.extended_parts((reach / weight) as usize).await,
            None if self.cores.is_empty() => return,
            None => self.extended_parts(OUTPUTS_PER_CORE).await,
        };
        let Self { refuter, cores, lower_bound, .. } = self;
        let rows = Derivation::sum(cores.iter().map(|core| (core.weight, core.row)));
        let rewritten = (!cores.is_empty()).then(|| refuter.prove(|proof| proof.derive(&rows)));
        let mut remainder = Remainder::new(refuter, groups, counting);
        for &(limit, Bound { lit, definition }) in bounds {
            let premises = rewritten.into_iter().chain([definition.implies]).map(|id| (1, id));
            remainder.limit_if(refuter, lit, limit - lower_bound, premises.collect());
            refuter.work(0).await;
        }
    }
}

/// The terms by which a load passes its least value, or some of them.
enum Remainder {
    /// Units that all have this weight.
    Counted(Counter, i64),
    Weighted(Vec<Term>, paretoscope_oracle::SumId),
}

impl Remainder {
    fn new(refuter: &mut Refuter<'_>, groups: Vec<Vec<Term>>, counting: Option<i64>) -> Self {
        if let Some(weight) = counting.filter(|_| !groups.is_empty()) {
            let counter =
                |group: &Vec<Term>| Counter::of_ordered(refuter, group.iter().map(|term| term.lit).collect());
            return Self::Counted(Counter::sum(groups.iter().map(counter).collect()), weight);
        }
        let oracle = &mut refuter.oracle;
        let mut terms = groups.concat();
        terms.retain(|term| !oracle.is_fixed(term.lit) && !oracle.is_fixed(!term.lit));
        let sum = oracle.add_sum(terms.iter().copied());
        Self::Weighted(terms, sum)
    }

    /// Adds that `condition` keeps it within `limit`, which is what the `premises` add up to.
    fn limit_if(
        &mut self,
        refuter: &mut Refuter<'_>,
        condition: Lit,
        limit: i64,
        mut premises: Vec<(i64, Id)>,
    ) {
        match self {
            _ if limit < 0 => refuter.add_implied(&[!condition], premises),
            Self::Counted(counter, weight) if limit / *weight < counter.size() as i64 => {
                let too_many = counter.at_least(refuter, (limit / *weight) as usize + 1);
                premises.extend(too_many.implies.map(|id| (*weight, id)));
                refuter.add_implied(&[!condition, !too_many.lit], premises);
            }
            Self::Counted(..) => {}
            Self::Weighted(terms, sum) => {
                let (mut terms, degree) = at_most(terms, limit);
                if degree > 0 && !refuter.oracle.is_fixed(condition) {
                    terms.push(Term::new(degree, !condition));
                    let id = refuter.prove(|proof| proof.imply(&terms, degree, &Derivation::sum(premises)));
                    refuter.oracle.limit_proven(condition, *sum, limit, id);
                }
            }
        }
    }
}
