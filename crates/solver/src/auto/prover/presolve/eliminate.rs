//! Bounded variable elimination: a variable's clauses give way to their resolvents, if those are no more.

use super::clauses::{ClauseId, Clauses};
use crate::model::{Assignment, Lit, Var};
use crate::search::Context;
use crate::sorting::Sorting;

/// A variable stays if it has more pairs of clauses than this, or would leave a longer resolvent.
const MOST_PAIRS: usize = 2000;
const LONGEST_RESOLVENT: usize = 40;

/// Clauses end to end.
#[derive(Default)]
struct ClauseList {
    lits: Vec<Lit>,
    ends: Vec<usize>,
}

impl ClauseList {
    fn push(&mut self, lits: impl Iterator<Item = Lit>) {
        self.lits.extend(lits);
        self.ends.push(self.lits.len());
    }

    fn iter(&self) -> impl DoubleEndedIterator<Item = &[Lit]> {
        let start = |index: usize| index.checked_sub(1).map_or(0, |before| self.ends[before]);
        (0..self.ends.len()).map(move |index| &self.lits[start(index)..self.ends[index]])
    }
}

/// What it takes to give the eliminated variables values. Read backwards, each clause that is false has its first
/// literal made true.
#[derive(Default)]
pub struct Removed(ClauseList);

impl Removed {
    /// Has `copy` take the value of `original`.
    pub fn copy(&mut self, original: Lit, copy: Lit) {
        self.0.push([copy, !original].into_iter());
        self.0.push([!copy, original].into_iter());
    }

    pub fn restore(&self, cx: &Context, model: &mut Assignment) {
        for clause in self.0.iter().rev() {
            if !clause[1..].iter().any(|&lit| model.holds(lit)) {
                model.set(clause[0]);
            }
        }
        cx.charge(self.0.ends.len() as u64 / 2);
    }
}

/// The clauses that have one literal. The first `defining` are part of a gate.
#[derive(Default)]
struct Side {
    clauses: Vec<ClauseId>,
    defining: usize,
}

impl Clauses {
    /// Tries the variables, those with the fewest pairs of clauses first, until no more go.
    pub async fn eliminate_variables(&mut self, cx: &Context, removed: &mut Removed) {
        let (mut sides, mut resolvents) = Default::default();
        loop {
            self.subsume_with_fresh(cx).await;
            let is_candidate =
                |var: &Var| self.touched[var.index()] && !self.frozen[var.index()] && self.is_in_use(*var);
            let mut candidates: Vec<Var> =
                (0..self.frozen.len()).map(Var::new).filter(is_candidate).collect();
            if candidates.is_empty() {
                return;
            }
            candidates.order_by_key(|&var| self.pairs(var));
            cx.work(self.frozen.len() as u64 / 4 + 10 * candidates.len() as u64).await;
            for var in candidates {
                self.touched[var.index()] = false;
                if self.is_in_use(var)
                    && self.pairs(var) <= MOST_PAIRS
                    && self.resolve(var, &mut sides, &mut resolvents)
                {
                    self.replace(var, &sides, &resolvents, removed);
                }
                self.subsume_with_fresh(cx).await;
            }
        }
    }

    fn pairs(&self, var: Var) -> usize {
        self.count(var.positive()).saturating_mul(self.count(var.negative()))
    }

    /// Lists the variable's clauses and their resolvents. False if those are too many or too long.
    fn resolve(&mut self, var: Var, [with, without]: &mut [Side; 2], resolvents: &mut ClauseList) -> bool {
        for (side, lit) in [(&mut *with, var.positive()), (&mut *without, var.negative())] {
            side.clauses.clear();
            side.defining = 0;
            self.list_occurrences(lit, &mut side.clauses);
        }
        let is_gate =
            self.find_gate(var.positive(), with, without) || self.find_gate(var.negative(), without, with);
        let most = with.clauses.len() + without.clauses.len();
        resolvents.lits.clear();
        resolvents.ends.clear();
        with.clauses.iter().enumerate().all(|(place, &first)| {
            // With a gate, the resolvents of its clauses with the others imply all the rest.
            let (defining, using) = without.clauses.split_at(without.defining);
            let partners = if is_gate && place >= with.defining { defining } else { using };
            self.set_marks(first, true);
            let fits = partners.iter().all(|&second| {
                self.ticks += 2 + self.get(second).len() as u64 / 2;
                let others = |id| self.get(id).iter().copied().filter(|lit| lit.var() != var);
                if others(second).any(|lit| self.is_marked(!lit)) {
                    return true;
                }
                let start = resolvents.lits.len();
                resolvents.push(others(first).chain(others(second).filter(|&lit| !self.is_marked(lit))));
                resolvents.ends.len() <= most && resolvents.lits.len() - start <= LONGEST_RESOLVENT
            });
            self.set_marks(first, false);
            fits
        })
    }

    /// Looks for clauses which say that `output` is a conjunction, and moves them to the front.
    fn find_gate(&mut self, output: Lit, with: &mut Side, without: &mut Side) -> bool {
        let input = |id: ClauseId| match *self.get(id) {
            [first, second] => Some(if first == !output { second } else { first }),
            _ => None,
        };
        let mut inputs: Vec<Lit> = without.clauses.iter().filter_map(|&id| input(id)).collect();
        inputs.sort_unstable();
        let is_base = |&id: &ClauseId| {
            self.get(id).iter().all(|&lit| lit == output || inputs.binary_search(&!lit).is_ok())
        };
        let base = with.clauses.iter().position(is_base);
        if let Some(base) = base {
            with.clauses.swap(0, base);
            with.defining = 1;
            for place in 0..without.clauses.len() {
                if input(without.clauses[place]).is_some_and(|lit| self.get(with.clauses[0]).contains(&!lit))
                {
                    without.clauses.swap(without.defining, place);
                    without.defining += 1;
                }
            }
        }
        self.ticks += 4 + 2 * (with.clauses.len() + without.clauses.len()) as u64;
        base.is_some()
    }

    fn replace(&mut self, var: Var, sides: &[Side; 2], resolvents: &ClauseList, removed: &mut Removed) {
        #[cfg(test)]
        crate::testing::hit("an eliminated variable");
        #[cfg(test)]
        crate::testing::hit_if(sides[0].defining > 0, "an eliminated gate");
        let keeps_negative = sides[1].clauses.len() < sides[0].clauses.len();
        let witness = var.lit(!keeps_negative);
        for &id in &sides[usize::from(keeps_negative)].clauses {
            removed.0.push(
                [witness].into_iter().chain(self.get(id).iter().copied().filter(|&lit| lit != witness)),
            );
        }
        removed.0.push([!witness].into_iter());
        sides.iter().flat_map(|side| &side.clauses).for_each(|&id| self.delete(id));
        resolvents.iter().for_each(|resolvent| self.add(resolvent));
    }
}
