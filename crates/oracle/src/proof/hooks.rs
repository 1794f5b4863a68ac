//! What the search calls where it learns or deletes a constraint, if it has a log.

use super::{Derivation, Id, Log, unit_terms};
use crate::Oracle;
use crate::arena::ClauseRef;
use crate::inequality::Inequality;
use crate::sums::SumId;
use crate::trail::Reason;
use crate::{Lit, Term};

impl Oracle {
    /// Does nothing without a log. Inlined, that is one branch.
    #[inline]
    fn logging(&mut self, write: impl FnOnce(&mut Self, &mut Log)) {
        #[cold]
        #[inline(never)]
        fn with_log(oracle: &mut Oracle, write: impl FnOnce(&mut Oracle, &mut Log)) {
            let mut log = oracle.log.take().expect("there is a log");
            write(oracle, &mut log);
            oracle.log = Some(log);
        }
        if self.log.is_some() {
            with_log(self, write);
        }
    }

    /// Logs a clause whose negation leads, along the trail, to `self.clash`. That breaks the `culprit`, or without
    /// one is a literal of the clause.
    #[inline]
    pub(crate) fn log_clause(&mut self, clause: impl IntoIterator<Item = Lit>, culprit: Option<Reason>) {
        self.logging(|oracle, log| {
            let clause: Vec<Lit> = clause.into_iter().collect();
            let mut hints = oracle.hints(log, &clause);
            hints.extend(culprit.map(|culprit| oracle.cite(log, culprit, None, &oracle.clash.clone())));
            let terms = unit_terms(&clause);
            log.hold(&terms, 1, |proof| proof.refute_negation(&terms, 1, &hints));
        });
    }

    /// Logs what vivification has `needed` of a clause. If nothing clashed, the clause itself is broken.
    #[inline]
    pub(crate) fn log_shortened(&mut self, needed: &[Lit], clause: ClauseRef, mut culprit: Option<Reason>) {
        if self.log.is_some() && self.clash.is_empty() {
            self.clash.extend(self.arena.lits(clause).iter().map(|&lit| !lit));
            culprit = Some(Reason::Clause(clause));
        }
        self.log_clause(needed.iter().copied(), culprit);
    }

    /// The reasons between the negation of `clause` and `self.clash`, each after those of its causes.
    fn hints(&mut self, log: &mut Log, clause: &[Lit]) -> Vec<Id> {
        log.seen.resize(2 * self.variables(), false);
        let mut seen: Vec<Lit> = clause.iter().map(|&lit| !lit).collect();
        seen.iter().for_each(|lit| log.seen[lit.index()] = true);
        let (mut pending, mut causes, mut reasons) = (self.clash.clone(), Vec::new(), Vec::new());
        while let Some(lit) = pending.pop() {
            if std::mem::replace(&mut log.seen[lit.index()], true) {
                continue;
            }
            seen.push(lit);
            let origin = self.trail.origin(lit);
            if origin.level == 0 {
                reasons.push((origin.position, log.unit(&self.trail, lit)));
            } else {
                self.explain(lit, &mut causes);
                reasons.push((origin.position, self.cite(log, origin.reason, Some(lit), &causes)));
                pending.append(&mut causes);
            }
        }
        seen.iter().for_each(|lit| log.seen[lit.index()] = false);
        reasons.sort_by_key(|&(position, _)| position);
        let mut hints: Vec<Id> = reasons.into_iter().map(|(_, id)| id).collect();
        hints.dedup();
        hints
    }

    /// A constraint that, given the `causes`, propagates `implied`, or without that is broken.
    fn cite(&mut self, log: &mut Log, reason: Reason, implied: Option<Lit>, causes: &[Lit]) -> Id {
        match reason {
            Reason::Sum(sum) => {
                let conditions = implied.map(|lit| !lit).into_iter().chain(causes.iter().copied());
                let (terms, degree) = self.sums.row(sum, self.sums.bound_among(sum, conditions));
                log.cite_unfixed(&self.trail, &terms, degree)
            }
            Reason::Weighted(index) => {
                let constraint = self.weighted.get(index);
                log.cite_unfixed(&self.trail, &constraint.terms, constraint.degree)
            }
            Reason::Cardinality(index) => {
                let (lits, needed) = self.cardinalities.at_least(index);
                log.cite(&unit_terms(lits), needed as i64)
            }
            _ => {
                let unit = |lit| Term::new(1, lit);
                let clause: Vec<Term> = causes.iter().map(|&cause| !cause).chain(implied).map(unit).collect();
                log.find(&clause, 1).unwrap_or_else(|| match self.at_most_one_behind(reason, implied) {
                    Some(index) => {
                        let set = self.cardinalities.at_most_one(index);
                        log.cite(&set.iter().map(|&lit| unit(!lit)).collect::<Vec<_>>(), set.len() as i64 - 1)
                    }
                    None => log.cite(&clause, 1),
                })
            }
        }
    }

    /// Starts the derivation of an inequality that has just been written out from `source`, and is about to lose
    /// its fixed literals.
    #[inline]
    pub(crate) fn log_reason(
        &mut self,
        out: &mut Inequality,
        source: Reason,
        implied: Option<Lit>,
        position: u32,
    ) {
        self.logging(|oracle, log| {
            let terms: Vec<Term> = out.terms().collect();
            if let Reason::Sum(sum) = source
                && log.find(&terms, out.degree).is_none()
            {
                oracle.hold_bounds(log, sum, implied, position, &terms, out.degree);
            }
            out.derivation =
                Some(Derivation::sum([(1, log.cite_unfixed(&oracle.trail, &terms, out.degree))]));
        });
    }

    /// Proves what `Sums::write` makes of several bounds: its negation falsifies them one by one, tightest first.
    fn hold_bounds(
        &self,
        log: &mut Log,
        sum: SumId,
        implied: Option<Lit>,
        position: u32,
        terms: &[Term],
        degree: i64,
    ) {
        let rows =
            self.sums.steps(sum, implied, position, &self.trail).map(|bound| self.sums.row(sum, Some(bound)));
        let cases: Vec<Id> = rows.map(|(terms, degree)| log.cite(&terms, degree)).collect();
        log.hold(terms, degree, |proof| {
            let negation = proof.word("pbc").inequality(terms, degree).added(" : subproof\n");
            proof.contradict(negation, &cases, &[]);
            proof.added("")
        });
    }

    /// Logs the inequality that conflict analysis has ended on, as a clause if it is one.
    #[inline]
    pub(crate) fn log_inequality(&mut self, learned: &mut Inequality) {
        self.logging(|_, log| {
            let (terms, degree) = (learned.terms().collect::<Vec<_>>(), learned.degree);
            let derivation = learned.derivation.take().expect("its reasons were logged");
            if !terms.is_empty() && terms.iter().all(|term| term.weight == degree) {
                log.hold_divided(&terms, degree, derivation);
            } else {
                log.hold(&terms, degree, |proof| proof.derive(&derivation));
            }
        });
    }

    /// Before a learned inequality is deleted.
    #[inline]
    pub(crate) fn log_release(&mut self, index: u32) {
        self.logging(|oracle, log| {
            let constraint = oracle.weighted.get(index);
            log.release(&constraint.terms, constraint.degree);
        });
    }

    /// Before the arena is compacted: deletes its dead learned clauses, and the released inequalities.
    #[inline]
    pub(crate) fn log_deletions(&mut self) {
        self.logging(|Self { arena, trail, .. }, log| {
            let dead = arena.clauses().filter(|&clause| arena.is_deleted(clause) && arena.is_learned(clause));
            dead.for_each(|clause| log.release(&unit_terms(arena.lits(clause)), 1));
            log.delete_released(trail);
        });
    }
}
