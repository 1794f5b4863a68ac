//! Inequalities that every solution satisfies and that cut off more than the formula's own rows.

use super::domain::Domain;
use super::overlap;
use super::problem::Problem;
use crate::model::{Linear, Lit, Term};
use crate::search::{Context, Row};
use crate::sorting::Sorting;

/// By literal: the rows that allow at most one of several literals, this one among them.
pub struct AtMostOnes(Vec<Vec<usize>>);

impl AtMostOnes {
    pub fn new(problem: &Problem) -> Self {
        let mut rows = vec![Vec::new(); 2 * problem.variables];
        for (index, row) in problem.rows.iter().enumerate() {
            row.at_most_one().into_iter().flatten().for_each(|lit| rows[lit.index()].push(index));
        }
        Self(rows)
    }

    fn share_a_row(&self, a: Lit, b: Lit) -> bool {
        let few = |lit: Lit| self.0[lit.index()].iter().take(4);
        few(a).any(|row| few(b).any(|other| row == other))
    }
}

/// Flow rows. If at most one of the literals A is true, and each of them needs one of the literals S,
/// then `Σ A ≤ Σ S`. The clauses of one group are merged whenever their supports overlap.
pub async fn flow_rows(cx: &Context, domain: &Domain<'_>, at_most_ones: &AtMostOnes) -> Vec<Row> {
    let mut needs = vec![Vec::new(); domain.problem.rows.len()];
    for row in domain.problem.rows.iter().filter(|row| row.is_clause()) {
        if !row.lits().any(|lit| domain.holds(lit)) {
            // A clause with many grouped literals says that they do not all hold, not what one of them needs.
            let heads = || {
                row.lits()
                    .filter(|&lit| domain.is_free(lit.var()) && !at_most_ones.0[(!lit).index()].is_empty())
            };
            for head in heads().filter(|_| heads().nth(2).is_none()).take(2) {
                for &group in at_most_ones.0[(!head).index()].iter().take(4) {
                    needs[group].push((!head, row));
                }
            }
        }
        cx.work(row.terms.len() as u64).await;
    }
    let mut rows = Vec::new();
    for clauses in needs.iter().filter(|clauses| !clauses.is_empty()) {
        rows.extend(merge_overlapping(domain, clauses));
        cx.work(clauses.iter().map(|(_, row)| 6 * row.terms.len() as u64).sum()).await;
    }
    rows
}

fn merge_overlapping(domain: &Domain, clauses: &[(Lit, &Row)]) -> Vec<Row> {
    let support = |&(head, row): &(Lit, &Row)| {
        row.lits().filter(|&lit| lit != !head && domain.is_free(lit.var())).collect()
    };
    let needs: Vec<Vec<Lit>> = clauses.iter().map(support).collect();
    let mut merged = vec![[Vec::new(), Vec::new()]; clauses.len()];
    for (index, leader) in overlap::leaders(&needs).into_iter().enumerate() {
        let [heads, supports] = &mut merged[leader];
        heads.push(clauses[index].0);
        supports.extend(&needs[index]);
    }
    let row = |mut sides: [Vec<Lit>; 2]| {
        for side in &mut sides {
            side.sort_unstable();
            side.dedup();
        }
        let [heads, supports] = sides;
        let terms =
            heads.iter().map(|&lit| Term::new(-1, lit)).chain(supports.iter().map(|&lit| Term::new(1, lit)));
        let Linear { mut terms, constant } =
            Linear::new(terms.collect(), 0).ok().filter(|_| heads.len() > 1)?;
        terms.order_by_key(|term| -term.weight);
        Some(Row { terms, degree: -constant, equal: false })
    };
    merged.into_iter().filter_map(row).collect()
}

/// Finds cliques of literals that exclude each other and whose values add up to more than 1.
/// This is also how clauses of two literals reach the linear program.
pub struct Cliques {
    at_most_ones: AtMostOnes,
    /// By literal: the latest `clock` at which it was found to conflict with the literal in hand.
    conflicts: Vec<u64>,
    clock: u64,
    /// By literal: whether a clique of this round has it.
    used: Vec<bool>,
    visits: usize,
}

impl Cliques {
    pub fn new(at_most_ones: AtMostOnes) -> Self {
        let lits = at_most_ones.0.len();
        Self { at_most_ones, conflicts: vec![0; lits], clock: 0, used: vec![false; lits], visits: 0 }
    }

    /// Grows a clique from each fractional literal, until there are `limit` that `values` violates.
    pub fn violated(&mut self, domain: &Domain, values: &[f64], limit: usize, skips_links: bool) -> Vec<Row> {
        let value = |lit: Lit| {
            if lit.is_positive() { values[lit.var().index()] } else { 1.0 - values[lit.var().index()] }
        };
        let (mut rows, mut candidates) = (Vec::new(), Vec::new());
        for seed in domain.free().flat_map(|var| [var.positive(), var.negative()]) {
            if rows.len() >= limit || self.used[seed.index()] || value(seed) < 1e-4 {
                continue;
            }
            let excluded = domain.problem.implied[seed.index()].iter().map(|&lit| !lit);
            let excluded = excluded.filter(|&lit| {
                domain.is_free(lit.var()) && !(skips_links && domain.problem.is_link(seed, lit))
            });
            self.visits += 2 + domain.problem.implied[seed.index()].len();
            candidates.clear();
            candidates.extend(excluded.clone().filter(|&lit| value(lit) > 1e-6));
            if value(seed) + candidates.iter().map(|&lit| value(lit)).sum::<f64>() < 1.0 + 1e-4 {
                continue;
            }
            let mut clique = vec![seed];
            self.grow(domain.problem, &mut clique, &mut candidates, value);
            if clique.iter().map(|&lit| value(lit)).sum::<f64>() > 1.0 + 1e-4 {
                candidates.extend(excluded.filter(|&lit| value(lit) <= 1e-6));
                clique[1..]
                    .iter()
                    .for_each(|&member| self.keep_conflicting(domain.problem, member, &mut candidates));
                self.grow(domain.problem, &mut clique, &mut candidates, value);
                clique.iter().for_each(|lit| self.used[lit.index()] = true);
                rows.push(Row {
                    degree: clique.len() as i64 - 1,
                    ..Row::clause(clique.iter().map(|&lit| !lit))
                });
            }
        }
        rows.iter().flat_map(Row::lits).for_each(|lit| self.used[(!lit).index()] = false);
        self.visits += values.len();
        rows
    }

    /// Moves candidates into the clique, greatest value first. Each conflicts with all its members.
    fn grow(
        &mut self,
        problem: &Problem,
        clique: &mut Vec<Lit>,
        candidates: &mut Vec<Lit>,
        value: impl Fn(Lit) -> f64,
    ) {
        while let Some(best) = candidates.iter().copied().max_by(|&a, &b| value(a).total_cmp(&value(b))) {
            clique.push(best);
            self.keep_conflicting(problem, best, candidates);
        }
    }

    fn keep_conflicting(&mut self, problem: &Problem, member: Lit, candidates: &mut Vec<Lit>) {
        candidates.retain(|lit| lit.var() != member.var());
        if candidates.is_empty() {
            return;
        }
        self.clock += 1;
        let implied = &problem.implied[member.index()];
        implied.iter().for_each(|&lit| self.conflicts[(!lit).index()] = self.clock);
        self.visits += implied.len() + 4 * candidates.len();
        candidates.retain(|&lit| {
            self.conflicts[lit.index()] == self.clock || self.at_most_ones.share_a_row(member, lit)
        });
    }

    pub fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.visits) as u64 / 6
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Formula, Instance, Relation, Var};
    use crate::random::Random;
    use crate::testing::{context, drive};

    const VARIABLES: usize = 8;

    /// Two at-most-one groups of three, and clauses by which a member of a group needs one of a few other literals.
    /// One literal outside the groups excludes many of their members.
    fn formula(random: &mut Random) -> Formula {
        let mut formula = Formula::default();
        let vars: Vec<Var> =
            (0..VARIABLES).map(|number| formula.add_variable(&format!("x{number}"))).collect();
        let lits: Vec<Lit> = vars.iter().map(|var| var.lit(random.chance(0.8))).collect();
        let mut add = |lits: &[Lit], relation, degree| {
            let mut terms = lits.iter().map(|&lit| Term::new(1, lit)).collect();
            formula.add_constraint(&mut terms, relation, degree, 0).unwrap();
        };
        for group in lits.chunks_exact(3) {
            add(group, if random.chance(0.3) { Relation::Equal } else { Relation::AtMost }, 1);
        }
        for _ in 0..3 + random.below(6) {
            let mut clause = vec![!lits[random.below(6)]];
            clause
                .extend((0..1 + random.below(2)).map(|_| vars[3 + random.below(5)].lit(random.chance(0.7))));
            add(&clause, Relation::AtLeast, 1);
        }
        let outsider = lits[6 + random.below(2)];
        for &member in lits[..6].iter().filter(|_| random.chance(0.6)) {
            add(&[!outsider, !member], Relation::AtLeast, 1);
        }
        formula
    }

    /// What the terms add up to, for values from 0 to 1 by variable.
    fn total(terms: impl Iterator<Item = Term>, values: &[f64]) -> f64 {
        let value = |lit: Lit| (values[lit.var().index()] - f64::from(!lit.is_positive())).abs();
        terms.map(|term| term.weight as f64 * value(term.lit)).sum()
    }

    fn holds(row: &Row, values: &[f64]) -> bool {
        total(row.terms.iter().copied(), values) >= row.degree as f64
    }

    /// Asserts that no row that `cuts` finds in a random formula removes a model, and returns them all.
    fn checked_cuts(cuts: impl Fn(&Context, &Domain, &mut Random) -> Vec<Row>) -> Vec<Row> {
        let mut all = Vec::new();
        for seed in 0..120 {
            let random = &mut Random::new(seed);
            let formula = formula(random);
            let cx = context(&Instance::Formula(formula.clone()));
            let problem = drive(Problem::new(&cx, &formula, |_| true), 99).unwrap();
            let Some(domain) = Domain::new(&problem) else { continue };
            let rows = cuts(&cx, &domain, random);
            for bits in 0..1 << VARIABLES {
                let values: [f64; VARIABLES] = std::array::from_fn(|var| f64::from(bits >> var & 1));
                let is_model = || {
                    formula.constraints().all(|row| {
                        let excess = total(row.terms(), &values) - row.degree as f64;
                        excess == 0.0 || excess > 0.0 && !row.equal
                    })
                };
                assert!(rows.iter().all(|row| holds(row, &values)) || !is_model(), "seed {seed}");
            }
            all.extend(rows);
        }
        all
    }

    #[test]
    fn flow_rows_remove_no_model() {
        let rows = checked_cuts(|cx, domain, _| {
            drive(flow_rows(cx, domain, &AtMostOnes::new(domain.problem)), 99).unwrap()
        });
        let beyond_clauses = rows.iter().filter(|row| row.degree > 1).count();
        assert!(beyond_clauses > 20, "only {beyond_clauses} flow rows");
    }

    #[test]
    fn clique_cuts_remove_the_fractional_point_and_no_model() {
        let rows = checked_cuts(|_, domain, random| {
            let (mut cliques, mut all) = (Cliques::new(AtMostOnes::new(domain.problem)), Vec::new());
            for _ in 0..5 {
                let values: Vec<f64> = (0..VARIABLES).map(|_| random.below(5) as f64 / 4.0).collect();
                let rows = cliques.violated(domain, &values, 99, false);
                assert!(!rows.iter().any(|row| holds(row, &values)));
                all.extend(rows);
            }
            all
        });
        let beyond_pairs = rows.iter().filter(|row| row.terms.len() > 2).count();
        assert!(beyond_pairs > 40, "only {beyond_pairs} cliques of three or more");
    }
}
