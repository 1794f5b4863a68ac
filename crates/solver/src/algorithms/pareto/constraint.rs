//! The Pareto constraint as a propagator: no solution may be covered by a point of the archive.
//!
//! An objective's lower bound is what the partial assignment has paid so far. A member that is no worse
//! than the lower bounds in all objectives but one must be beaten in that one, which excludes the terms
//! too heavy to fit. The reason is the paid terms that reach the member, so the oracle learns from it.

use super::archive::SharedArchive;
use crate::model::Lit;
use crate::search::solver::Solver;
use paretoscope_oracle::{Propagator, SumId, View};

/// Filterings kept from one oracle call for the class.
const MAX_RECORDED: usize = 4;

/// An objective as the oracle counts it: its value is `offset` plus the load of `sum`.
#[derive(Clone, Copy)]
struct ObjectiveSum {
    sum: SumId,
    offset: i64,
    /// The terms before this index are all assigned.
    scanned: usize,
}

/// One use of the filtering rule, undone when the trail falls below `position`.
struct Cut {
    position: usize,
    objective: usize,
    scanned_before: usize,
    exclusions_before: usize,
}

/// Why a term was excluded: the cut that did it, and the term's weight.
struct Exclusion {
    cut: usize,
    weight: i64,
}

/// One use of the filtering rule, as a class sees it.
pub struct Filtering {
    pub lower: Vec<i64>,
    /// Before the rule was applied.
    pub upper: Vec<i64>,
    pub objective: usize,
    pub tightest: Vec<i64>,
    pub supports: Vec<Vec<i64>>,
    /// The literals that it made true; none if it failed.
    pub implied: Vec<Lit>,
    /// The node at which it happened: the oracle's decisions, and all that held before the rule was applied.
    pub decisions: Vec<Lit>,
    pub trail: Vec<Lit>,
}

pub struct ParetoConstraint {
    archive: SharedArchive,
    objective_sums: Vec<ObjectiveSum>,
    lower: Vec<i64>,
    cuts: Vec<Cut>,
    /// The tightest member of each cut, end to end: the archive may drop it while it is still a reason.
    members: Vec<i64>,
    /// Indexed by the note of an implied literal.
    exclusions: Vec<Exclusion>,
    record: Option<Vec<Filtering>>,
    nodes: u64,
}

impl ParetoConstraint {
    /// Posts the constraint over the objectives of the solver's formula. Returns their sums.
    pub fn post(solver: &mut Solver<'_>, archive: SharedArchive) -> Vec<SumId> {
        let mut objective_sums = Vec::new();
        for objective in &solver.formula.objectives {
            let sum = solver.add_sum(objective.linear.terms.iter().copied());
            objective_sums.push(ObjectiveSum { sum, offset: objective.linear.constant, scanned: 0 });
        }
        let sums = objective_sums.iter().map(|tracked| tracked.sum).collect();
        let (lower, cuts, members, exclusions, record, nodes) = Default::default();
        solver.set_propagator(Self {
            archive,
            objective_sums,
            lower,
            cuts,
            members,
            exclusions,
            record,
            nodes,
        });
        sums
    }

    /// Recording does not change the search.
    pub fn set_recording(&mut self, on: bool) {
        self.record = on.then(Vec::new);
    }

    pub fn take_record(&mut self) -> Vec<Filtering> {
        self.record.take().unwrap_or_default()
    }

    /// How often the constraint was consulted since this was last asked.
    pub fn take_nodes(&mut self) -> u64 {
        std::mem::take(&mut self.nodes)
    }

    /// Applies the filtering rule to one objective. Returns false after a clash.
    fn filter(&mut self, objective: usize, view: &mut View<'_>) -> bool {
        let start = self.members.len();
        match self.archive.borrow_mut().tightest(objective, &self.lower) {
            Some(member) => self.members.extend_from_slice(member),
            None => return true,
        }
        let (ObjectiveSum { sum, scanned, .. }, position) =
            (self.objective_sums[objective], view.trail().len());
        let room = self.members[start + objective] - self.lower[objective] - 1;
        if room < 0 {
            let mut reasons = Vec::new();
            self.explain_reaching(&self.members[start..], None, view, &mut reasons);
            self.note(objective, position, view);
            self.members.truncate(start);
            return view.clash(&reasons);
        }
        let exclusions_before = self.exclusions.len();
        for term in view.terms(sum)[scanned..].iter().take_while(|term| term.weight > room) {
            self.objective_sums[objective].scanned += 1;
            if view.is_open(term.lit) {
                view.imply(!term.lit, self.exclusions.len() as u32);
                self.exclusions.push(Exclusion { cut: self.cuts.len(), weight: term.weight });
            }
        }
        if view.trail().len() > position {
            self.note(objective, position, view);
        }
        if self.objective_sums[objective].scanned > scanned {
            view.charge((self.objective_sums[objective].scanned - scanned) as u64 / 4);
            self.cuts.push(Cut { position, objective, scanned_before: scanned, exclusions_before });
        } else {
            self.members.truncate(start);
        }
        true
    }

    /// Appends true terms that bring every objective up to `member`. For an exclusion, given by its literal,
    /// objective and weight, they precede it and count its term as paid.
    fn explain_reaching(
        &self,
        member: &[i64],
        excluded: Option<(Lit, usize, i64)>,
        view: &View<'_>,
        out: &mut Vec<Lit>,
    ) {
        for (index, (tracked, value)) in self.objective_sums.iter().zip(member).enumerate() {
            let paid =
                excluded.filter(|&(_, objective, _)| objective == index).map_or(0, |(.., weight)| weight);
            let needed = (value - tracked.offset).saturating_sub(paid);
            if needed > 0 {
                view.explain_load(tracked.sum, needed, excluded.map(|(lit, ..)| lit), out);
            }
        }
    }

    /// Records the filtering by the last of `members`, which implied the trail from `position` on.
    #[inline]
    fn note(&mut self, objective: usize, position: usize, view: &View<'_>) {
        let Some(record) = self.record.as_mut().filter(|record| record.len() < MAX_RECORDED) else { return };
        let implied = view.trail()[position..].to_vec();
        let greatest = |tracked: &ObjectiveSum| {
            let possible = |lit: Lit| !view.is_true(!lit) || implied.contains(&!lit);
            let terms = view.terms(tracked.sum).iter();
            let counted = |lit: Lit| view.is_true(lit) && !implied.contains(&lit);
            let open: i64 =
                terms.filter(|t| possible(t.lit) && !counted(t.lit)).map(|term| term.weight).sum();
            let load = view.load(tracked.sum);
            tracked.offset + (load + open).min(view.limit(tracked.sum)).max(load)
        };
        record.push(Filtering {
            lower: self.lower.clone(),
            upper: self.objective_sums.iter().map(greatest).collect(),
            objective,
            tightest: self.members[self.members.len() - self.lower.len()..].to_vec(),
            supports: self.archive.borrow().supports(&self.lower),
            implied,
            decisions: view.decisions(),
            trail: view.trail()[..position].to_vec(),
        });
    }
}

impl Propagator for ParetoConstraint {
    fn propagate(&mut self, view: &mut View<'_>) -> bool {
        self.nodes += 1;
        self.lower.clear();
        self.lower.extend(self.objective_sums.iter().map(|tracked| tracked.offset + view.load(tracked.sum)));
        let (assigned, mut consistent) = (view.trail().len(), true);
        for objective in 0..self.objective_sums.len() {
            consistent = self.filter(objective, view);
            // What was implied may raise the lower bounds, so the oracle counts it first.
            if !consistent || view.trail().len() > assigned {
                break;
            }
        }
        view.charge(3 + self.archive.borrow_mut().take_visits() / 2);
        consistent
    }

    fn explain(&self, lit: Lit, note: u32, view: &View<'_>, out: &mut Vec<Lit>) {
        let (Exclusion { cut, weight }, width) = (&self.exclusions[note as usize], self.objective_sums.len());
        let member = &self.members[cut * width..][..width];
        self.explain_reaching(member, Some((lit, self.cuts[*cut].objective, *weight)), view, out);
    }

    fn backtrack(&mut self, _level: u32, start: usize, _undone: &[Lit]) {
        while let Some(cut) = self.cuts.pop_if(|cut| cut.position > start) {
            self.objective_sums[cut.objective].scanned = cut.scanned_before;
            self.exclusions.truncate(cut.exclusions_before);
        }
        self.members.truncate(self.cuts.len() * self.objective_sums.len());
    }
}
