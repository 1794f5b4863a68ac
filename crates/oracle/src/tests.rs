//! The oracle against brute force, through long random sequences of everything a caller can do.

use super::*;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const VARIABLES: usize = 12;

fn is_true(lit: Lit, bits: usize) -> bool {
    (bits >> lit.var().index() & 1 == 1) == lit.is_positive()
}

fn total(terms: &[Term], bits: usize) -> i64 {
    terms.iter().filter(|term| is_true(term.lit, bits)).map(|term| term.weight).sum()
}

fn lits(random: &mut Random, count: usize) -> Vec<Lit> {
    let mut all: Vec<Lit> =
        (0..VARIABLES).map(|index| Var::new(index).lit(random.random_bool(0.5))).collect();
    all.shuffle(random);
    all[..count].to_vec()
}

/// Terms and a degree that make a clause, an at-most-one, a cardinality or a general constraint.
fn constraint(random: &mut Random) -> (Vec<Term>, i64) {
    let (count, heaviest) = (3 + random.random_range(0..8), [1, 1, 9, 1 << 58][random.random_range(0..4)]);
    let terms: Vec<Term> = lits(random, count)
        .into_iter()
        .map(|lit| Term::new(random.random_range(1..=heaviest), lit))
        .collect();
    let sum: i64 = terms.iter().map(|term| term.weight).sum();
    let degree =
        if count <= 4 && random.random_bool(0.3) { sum - 1 } else { random.random_range(1..=sum / 2) };
    (terms, degree)
}

/// Pauses at every chance, since that must make no difference.
fn solve(oracle: &mut Oracle, call: Call) -> Answer {
    oracle.begin(call);
    std::iter::repeat_with(|| oracle.resume(1)).flatten().next().unwrap()
}

/// An oracle beside the assignments that its constraints allow.
struct Mirror {
    oracle: Oracle,
    models: Vec<usize>,
    /// Conditions, each with the constraint `Σ terms ≥ degree` that it switches on.
    conditional: Vec<(Lit, Vec<Term>, i64)>,
}

impl Mirror {
    fn allows(&self, assumption: Lit, bits: usize) -> bool {
        if assumption.var().index() < VARIABLES {
            return is_true(assumption, bits);
        }
        self.conditional
            .iter()
            .all(|(lit, terms, degree)| *lit != assumption || total(terms, bits) >= *degree)
    }

    fn call(&mut self, random: &mut Random) {
        let mut assumptions = self.oracle.assumptions().to_vec();
        assumptions.truncate(random.random_range(0..assumptions.len() + 1));
        let count = random.random_range(0..3);
        assumptions.extend(lits(random, count));
        assumptions.extend(self.conditional.iter().map(|entry| entry.0).filter(|_| random.random_bool(0.5)));
        self.oracle.set_assumptions(&assumptions);
        let count = random.random_range(0..4);
        let disjunction = random.random_bool(0.4).then(|| lits(random, count));
        disjunction.iter().for_each(|lits| self.oracle.require_any(lits));
        self.oracle.guide(lits(random, 4), random.random_range(0..3) as u64);

        self.oracle.learn_cutting_planes(random.random_bool(0.5));
        self.oracle.shrink_learned_clauses(random.random_bool(0.7));
        let conflict_limit = random.random_bool(0.1).then_some(1);
        let answer = solve(&mut self.oracle, Call { conflict_limit, core: true, carry_on: false });
        let meets = |assumptions: &[Lit], bits: usize| {
            assumptions.iter().all(|&lit| self.allows(lit, bits))
                && disjunction.as_ref().is_none_or(|lits| lits.iter().any(|&lit| is_true(lit, bits)))
        };
        match answer {
            Answer::Satisfiable => {
                let bits =
                    (0..VARIABLES).map(|i| usize::from(self.oracle.holds(Var::new(i).positive())) << i).sum();
                assert!(self.models.contains(&bits) && meets(&assumptions, bits));
            }
            Answer::Unsatisfiable => {
                assert!(self.oracle.core().iter().all(|lit| assumptions.contains(lit)));
                assert!(!self.models.iter().any(|&bits| meets(self.oracle.core(), bits)));
                assert!(!self.oracle.is_refuted() || self.models.is_empty());
            }
            Answer::Unknown => assert!(conflict_limit.is_some()),
        }
    }
}

#[test]
fn answers_models_and_cores_agree_with_brute_force() {
    for seed in 0..1300 {
        let random = &mut Random::seed_from_u64(seed);
        let models = (0..1 << VARIABLES).collect();
        let tuning = if seed % 4 == 3 { Tuning::DEFAULT } else { Tuning::SMALL };
        let mut mirror = Mirror { oracle: Oracle::new(VARIABLES, tuning), models, conditional: Vec::new() };
        let (counted, _) = constraint(random);
        let sum = mirror.oracle.add_sum(counted.iter().map(|term| Term::new(term.weight, !term.lit)));
        let heaviest: i64 = counted.iter().map(|term| term.weight).sum();
        for _ in 0..120 {
            match random.random_range(0..14) {
                0 => {
                    let (terms, degree) = constraint(random);
                    mirror.models.retain(|&bits| total(&terms, bits) >= degree);
                    mirror.oracle.add_at_least(terms, degree);
                }
                1 | 2 => {
                    let count = 2 + random.random_range(0..4);
                    let mut clause = lits(random, count);
                    mirror.models.retain(|&bits| clause.iter().any(|&lit| is_true(lit, bits)));
                    mirror.oracle.shorten_clause(&mut clause);
                    mirror.oracle.add_clause(&clause);
                }
                3 => {
                    let (guard, (terms, degree)) = (mirror.oracle.new_guard(), constraint(random));
                    mirror.oracle.add_at_least_if(guard, terms.clone(), degree);
                    mirror.conditional.push((guard, terms, degree));
                }
                4 => {
                    let (guard, limit) = (mirror.oracle.new_guard(), random.random_range(-1..=heaviest));
                    mirror.oracle.limit_if(guard, sum, limit);
                    mirror.conditional.push((guard, counted.clone(), heaviest - limit));
                }
                5 | 6 if !mirror.conditional.is_empty() => {
                    let (guard, ..) =
                        mirror.conditional.swap_remove(random.random_range(0..mirror.conditional.len()));
                    mirror.oracle.release(guard);
                }
                _ => mirror.call(random),
            }
        }
    }
}

/// Hard enough to go through many restarts, reductions and compactions, unless the oracle may count.
#[test]
fn pigeons_fit_only_when_there_are_enough_holes() {
    let cases = [(7, 7, false), (8, 7, false), (20, 20, true), (21, 20, true)];
    for (tuning, (pigeons, holes, counting)) in
        [Tuning::SMALL, Tuning::DEFAULT].into_iter().flat_map(|tuning| cases.map(|case| (tuning, case)))
    {
        let expected = if pigeons > holes { Answer::Unsatisfiable } else { Answer::Satisfiable };
        let mut oracle = Oracle::new(pigeons * holes, tuning);
        let sits = |pigeon: usize, hole: usize| Var::new(pigeon * holes + hole).positive();
        for pigeon in 0..pigeons {
            oracle.add_clause(&(0..holes).map(|hole| sits(pigeon, hole)).collect::<Vec<_>>());
        }
        for hole in 0..holes {
            oracle.add_at_least(
                (0..pigeons).map(|pigeon| Term::new(1, !sits(pigeon, hole))),
                pigeons as i64 - 1,
            );
        }
        oracle.learn_cutting_planes(counting);
        assert_eq!(oracle.solve(Call::limited(if counting { 1000 } else { 100_000 })), expected);
    }
}

#[test]
fn released_constraints_leave_nothing_behind() {
    for tuning in [Tuning::SMALL, Tuning::DEFAULT] {
        let (mut oracle, random) = (Oracle::new(VARIABLES, tuning), &mut Random::seed_from_u64(1));
        for _ in 0..500 {
            let guard = oracle.new_guard();
            let clause: Vec<Lit> = lits(random, 4).into_iter().chain([!guard]).collect();
            oracle.add_clause(&clause);
            let (terms, degree) = constraint(random);
            oracle.add_at_least_if(guard, terms, degree);
            oracle.assume(guard);
            solve(&mut oracle, Call::default());
            oracle.release(guard);
        }
        let most = tuning.most_released;
        assert!(oracle.variables() <= VARIABLES + 2 * most && oracle.arena.clauses().count() <= 4 * most);
    }
}

/// Each row is `(left, right, least)`: of two numbers with digits of 0 or 1, the left is greater by at least that.
#[test]
fn comparisons_of_wide_numbers_take_few_conflicts() {
    use Answer::{Satisfiable, Unsatisfiable};
    let cases: [(&[_], _); 5] = [
        (&[(0, 1, 1), (1, 0, 0)], Unsatisfiable),
        (&[(0, 1, 1000), (1, 0, -999)], Unsatisfiable),
        (&[(0, 1, 1), (1, 2, 1), (2, 0, -1)], Unsatisfiable),
        (&[(0, 1, 0), (1, 2, 0), (2, 3, 0), (3, 0, 1)], Unsatisfiable),
        (&[(0, 1, 1), (1, 2, 1), (2, 0, -2)], Satisfiable),
    ];
    for (base, digits) in [(2i64, 24), (2, 25), (2, 30), (2, 48), (2, 60), (3, 38)] {
        for (rows, answer) in cases.into_iter().filter(|&(_, answer)| base == 2 || answer == Unsatisfiable) {
            let mut oracle = Oracle::new(4 * digits, Tuning::DEFAULT);
            for &(left, right, least) in rows {
                let digit = |number: usize, place: usize, value| {
                    Term::new(base.pow(place as u32), Var::new(number * digits + place).lit(value))
                };
                let terms =
                    (0..digits).flat_map(|place| [digit(left, place, true), digit(right, place, false)]);
                oracle.add_at_least(terms, least + (base.pow(digits as u32) - 1) / (base - 1));
            }
            oracle.learn_cutting_planes(true);
            assert_eq!(
                solve(&mut oracle, Call::limited(1000)),
                answer,
                "{digits} digits of base {base}: {rows:?}"
            );
        }
    }
}
