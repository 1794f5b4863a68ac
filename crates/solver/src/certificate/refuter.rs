//! One oracle that shows that no solution is left beside what the front covers, with or without a log.

use std::collections::BTreeMap;

use super::claim::{self, Bound, Claim};
use super::cores::Cores;
use super::surrogate::{self, Row};
use super::{Stage, Task};
use crate::cores::MeteredOracle;
use crate::format::strict;
use crate::front::covers;
use crate::model::{Assignment, Formula, Lit, Term};
use crate::search::{SLICE, give_way};
use paretoscope_oracle::proof::{Id, Proof, unit_terms};
use paretoscope_oracle::{Answer, Call, Oracle, SumId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strategy {
    pub cutting_planes: bool,
    /// First rewrite each objective with unsatisfiable cores.
    pub cores: bool,
}

impl Strategy {
    /// Those that can be of use, and that have room for the formula's numbers.
    pub fn suited(formula: &Formula, has_points: bool) -> Vec<Self> {
        let all = [(false, true), (true, false), (false, false), (true, true)];
        let all = all.map(|(cutting_planes, cores)| Self { cutting_planes, cores });
        let is_wide = formula.wide_objective().is_some();
        all.into_iter().filter(|one| (has_points || !one.cores) && !(is_wide && one.cutting_planes)).collect()
    }
}

pub struct Refuter<'a> {
    pub(super) task: Task<'a>,
    pub strategy: Strategy,
    pub oracle: Oracle,
    /// The loads of each point of the front.
    pub front: Vec<Vec<i64>>,
    /// For each objective: its sum, and its bounds by limit.
    pub bounds: Vec<(SumId, BTreeMap<i64, Bound>)>,
    ticks: u64,
    slice_end: u64,
    counted_conflicts: u64,
    /// With a log: the ticks that the same search took without one.
    all_ticks: Option<u64>,
}

impl<'a> Refuter<'a> {
    pub(super) fn new(task: Task<'a>, strategy: Strategy) -> Self {
        let mut oracle = Oracle::new(task.formula.variables(), task.tuning);
        oracle.learn_cutting_planes(strategy.cutting_planes);
        let linears = task.formula.objectives.iter().map(|objective| &objective.linear);
        let bounds =
            linears.map(|linear| (oracle.add_sum(linear.terms.iter().copied()), BTreeMap::new())).collect();
        let front = task.front_loads();
        Self {
            task,
            strategy,
            oracle,
            front,
            bounds,
            ticks: 0,
            slice_end: SLICE,
            counted_conflicts: 0,
            all_ticks: None,
        }
    }

    pub fn logging(mut self, proof: Proof, all_ticks: u64) -> Self {
        self.oracle.start_proof(proof);
        Self { all_ticks: Some(all_ticks), ..self }
    }

    /// Fails with a solution that no point of the front covers.
    pub async fn run(&mut self) -> Result<(), Assignment> {
        let cuts = self.cut_off_front().await;
        if Claim::of(self.task) != Claim::Feasible {
            let rows = self.load().await;
            // The cuts wait until after the cores: without them the formula has models, which order that search.
            for objective in (0..self.bounds.len()).filter(|_| self.strategy.cores).collect::<Vec<_>>() {
                Cores::rewrite(self, objective).await?;
            }
            cuts.iter().for_each(|(clause, id)| self.oracle.add_proven(&unit_terms(clause), 1, *id));
            for corner in self.corners() {
                if rows.len() <= surrogate::MOST_ROWS {
                    self.add_surrogate(&rows, &corner).await;
                }
                self.rule_out(&corner).await?;
            }
            self.rule_out(&[]).await?;
        }
        let task = self.task;
        self.oracle.prove(|proof| claim::conclude(proof, task));
        self.report();
        Ok(())
    }

    /// Gives each point's cut: the clause that some objective is better than there.
    async fn cut_off_front(&mut self) -> Vec<(Vec<Lit>, Id)> {
        let (task, mut cuts) = (self.task, Vec::new());
        for (point, loads) in task.front.iter().zip(self.front.clone()) {
            let beat =
                |(objective, &load): (usize, &i64)| (load > 0).then(|| self.bound(objective, load - 1));
            let better: Vec<Option<Bound>> = loads.iter().enumerate().map(beat).collect();
            let values = self.bounds.iter().zip(&loads).flat_map(|((_, bounds), &load)| {
                bounds.iter().map(move |(&limit, bound)| if load <= limit { bound.lit } else { !bound.lit })
            });
            let defined: Vec<Lit> = values.collect();
            let id = self.oracle.prove(|proof| claim::cut(proof, task, point, &better, &defined));
            cuts.push((better.iter().flatten().map(|bound| bound.lit).collect(), id));
            self.work(10 * self.oracle.variables()).await;
        }
        cuts
    }

    fn bound(&mut self, objective: usize, limit: i64) -> Bound {
        let (sum, bounds) = &self.bounds[objective];
        if let Some(&known) = bounds.get(&limit) {
            return known;
        }
        let bound_of = |(_, bound): (&i64, &Bound)| *bound;
        let (sum, tighter) = (*sum, bounds.range(..limit).next_back().map(bound_of));
        let looser = bounds.range(limit..).next().map(bound_of);
        let (unpaid, degree) = at_most(&self.task.formula.objectives[objective].linear.terms, limit);
        let lit = self.oracle.new_var().positive();
        let definition = self.oracle.prove(|proof| proof.define(lit, &unpaid, degree));
        self.oracle.limit_proven(lit, sum, limit, definition.implies);
        let new = Bound { lit, definition };
        for (tight, loose) in [tighter.zip(Some(new)), Some(new).zip(looser)].into_iter().flatten() {
            self.oracle.add_implied(
                &[!tight.lit, loose.lit],
                [tight.definition.implies, loose.definition.implied].map(|id| (1, id)),
            );
        }
        self.bounds[objective].1.insert(limit, new);
        new
    }

    /// Gives the inequalities, up to one more than a surrogate takes.
    async fn load(&mut self) -> Vec<Row> {
        let (mut ids, mut rows) = ((1..).map(Id), Vec::new());
        for row in strict::rows(self.task.formula) {
            let other_side = row.equal.then(|| at_most(&row.terms, row.degree));
            for ((terms, degree), id) in [(row.terms, row.degree)].into_iter().chain(other_side).zip(&mut ids)
            {
                self.oracle.add_proven(&terms, degree, id);
                if rows.len() <= surrogate::MOST_ROWS {
                    rows.push(Row { terms, degree, unless: None, id });
                }
            }
            self.work(4).await;
        }
        for term in self.task.formula.objectives.iter().flat_map(|objective| &objective.linear.terms) {
            self.oracle.set_phase(!term.lit);
            self.oracle.prioritise(term.lit.var(), 1.0);
        }
        rows
    }

    /// Adds the surrogate of the formula's `rows` and a box's bounds.
    async fn add_surrogate(&mut self, rows: &[Row], corner: &[Lit]) {
        let (formula, mut rows) = (self.task.formula, rows.to_vec());
        for (objective, (_, bounds)) in formula.objectives.iter().zip(&self.bounds) {
            for (&limit, bound) in bounds.iter().filter(|(_, bound)| corner.contains(&bound.lit)) {
                let (terms, degree) = at_most(&objective.linear.terms, limit);
                let unless = Some(Term::new(degree, !bound.lit));
                rows.push(Row { terms, degree, unless, id: bound.definition.implies });
            }
        }
        if let Some((sum, derivation)) = surrogate::of(&rows, formula.variables()) {
            let id = self.oracle.prove(|proof| proof.derive(&derivation));
            self.oracle.add_proven(&sum.terms, -sum.constant, id);
        }
        self.work(surrogate::ROUNDS * rows.len() * formula.variables() / 4).await;
    }

    /// With two objectives, what is not covered is a staircase of boxes. These are the bounds of each.
    /// The front never changes here, so no structure has to keep the boxes up to date as a search does.
    fn corners(&self) -> Vec<Vec<Lit>> {
        let [(_, firsts), (_, seconds)] = &self.bounds[..] else { return Vec::new() };
        let corner = |index: usize| {
            let first = self.front.get(index).map(|next| firsts.get(&(next[0] - 1)));
            let second = index.checked_sub(1).map(|last| seconds.get(&(self.front[last][1] - 1)));
            first.into_iter().chain(second).map(|bound| Some(bound?.lit)).collect()
        };
        (0..=self.front.len()).filter_map(corner).collect()
    }

    async fn rule_out(&mut self, assumptions: &[Lit]) -> Result<(), Assignment> {
        self.oracle.set_assumptions(assumptions);
        if self.solve_within(Call { core: true, ..Call::default() }, u64::MAX).await == Answer::Satisfiable {
            self.check_model()?;
            unreachable!("the cuts leave no solution that is covered");
        }
        if !self.oracle.is_refuted() {
            self.add_lemma(&self.oracle.core().iter().map(|&lit| !lit).collect::<Vec<_>>());
        }
        Ok(())
    }

    /// After a call that has found a model: fails with it, if the front does not cover it.
    pub fn check_model(&self) -> Result<(), Assignment> {
        let model = self.oracle.model(self.task.formula.variables());
        let loads = self.task.loads(&model);
        if self.front.iter().any(|point| covers(point, &loads)) { Ok(()) } else { Err(model) }
    }

    /// Counts the oracle's work and `ticks` more, and gives way if the slice is spent.
    pub async fn work(&mut self, ticks: usize) {
        self.ticks += self.oracle.take_ticks() + ticks as u64;
        if self.ticks >= self.slice_end {
            self.slice_end = self.ticks + SLICE;
            self.report();
            give_way().await;
        }
    }

    fn report(&mut self) {
        let (outbox, conflicts) = (self.task.outbox, self.oracle.conflicts());
        outbox
            .conflicts
            .update(|total| total + conflicts - std::mem::replace(&mut self.counted_conflicts, conflicts));
        if let Some((proof, all_ticks)) = self.oracle.proof().zip(self.all_ticks) {
            outbox.files.borrow_mut()[1].append(&mut proof.text);
            outbox.stage.set(Stage::Writing(self.ticks as f64 / all_ticks.max(1) as f64));
        }
    }

    /// Adds a clause whose negation propagates to a conflict.
    pub fn add_lemma(&mut self, clause: &[Lit]) -> Id {
        let terms = unit_terms(clause);
        let id = self.oracle.prove(|proof| proof.refute_negation(&terms, 1, &[]));
        self.oracle.add_proven(&terms, 1, id);
        id
    }
}

impl MeteredOracle for Refuter<'_> {
    fn oracle(&mut self) -> &mut Oracle {
        &mut self.oracle
    }

    fn spent(&self) -> u64 {
        self.ticks
    }

    async fn solve_within(&mut self, call: Call, ticks: u64) -> Answer {
        let deadline = self.ticks.saturating_add(ticks);
        self.oracle.begin(call);
        loop {
            let answer = self.oracle.resume((deadline - self.ticks).min(SLICE / 4));
            self.work(4).await;
            if answer.is_some() || self.ticks >= deadline {
                return answer.unwrap_or_else(|| self.oracle.abandon());
            }
        }
    }
}

/// `Σ terms ≤ limit`, as terms and a degree that they reach.
pub fn at_most(terms: &[Term], limit: i64) -> (Vec<Term>, i64) {
    let total: i64 = terms.iter().map(|term| term.weight).sum();
    (terms.iter().map(|term| Term::new(term.weight, !term.lit)).collect(), total - limit)
}
