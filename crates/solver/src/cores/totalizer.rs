//! Totalizers: unary counters in clauses, built only as far as they are asked for.
//!
//! Their inner variables count parts of a sum, and clauses learned over those are far more general than
//! clauses over the counted literals.
//!
//! If the oracle logs a proof, each output is defined there as a count of the literals below it, and every clause is
//! derived from those definitions: Vandesande, De Wulf and Bogaerts, *QMaxSATpb: A Certified MaxSAT Solver* (LPNMR 2022).

use crate::model::{Lit, Term};
use paretoscope_oracle::Oracle;
use paretoscope_oracle::proof::{Id, unit_terms};

/// A count of literals. Its output `k` is implied by the count being at least `k`, and implies only the output before it.
#[derive(Clone, Copy, Debug)]
pub struct Counter {
    node: usize,
    /// The first `skipped` units are not part of this count.
    skipped: usize,
    /// Each unit counts this many times.
    factor: usize,
}

/// A literal that the count implies from some number on.
#[derive(Clone, Copy)]
pub struct Output {
    pub lit: Lit,
    /// The constraint of the proof by which the literal implies that count in turn, if one is needed.
    pub implies: Option<Id>,
    implied: Option<Id>,
}

struct Node {
    size: usize,
    outputs: Vec<Output>,
    halves: Option<[Counter; 2]>,
}

#[derive(Default)]
pub struct Totalizers {
    nodes: Vec<Node>,
}

impl Counter {
    /// The count beyond its first `units`. A proof cannot follow a sum of such counters, or of multiples.
    pub fn beyond(self, units: usize) -> Self {
        Self { skipped: self.skipped + units, ..self }
    }

    pub fn times(self, factor: usize) -> Self {
        Self { factor, ..self }
    }

    /// Undoes `beyond(1)`.
    pub fn with_previous_unit(self) -> Self {
        Self { skipped: self.skipped - 1, ..self }
    }
}

impl Totalizers {
    fn push(&mut self, node: Node) -> Counter {
        self.nodes.push(node);
        Counter { node: self.nodes.len() - 1, skipped: 0, factor: 1 }
    }

    pub fn leaf(&mut self, lit: Lit) -> Counter {
        self.push(Node { size: 1, outputs: vec![Output { lit, implies: None, implied: None }], halves: None })
    }

    /// Counts literals of which each implies the one before, as a counter's outputs do. They are their own outputs.
    pub fn ordered(&mut self, oracle: &mut Oracle, lits: &[Lit]) -> Counter {
        let output = |(before, &lit): (usize, &Lit)| {
            let mut terms = unit_terms(lits);
            terms[before] = Term::new(before as i64, !lit);
            let proof = oracle.proof().filter(|_| before > 0);
            Output {
                lit,
                implies: proof.map(|proof| proof.refute_negation(&terms, before as i64, &[])),
                implied: None,
            }
        };
        self.push(Node {
            size: lits.len(),
            outputs: lits.iter().enumerate().map(output).collect(),
            halves: None,
        })
    }

    /// The sum of one or more counters, as a tree that keeps neighbours together.
    pub fn sum(&mut self, parts: &[Counter]) -> Counter {
        if let [only] = parts {
            return *only;
        }
        let halves = [self.sum(&parts[..parts.len() / 2]), self.sum(&parts[parts.len() / 2..])];
        self.push(Node {
            size: self.size(halves[0]) + self.size(halves[1]),
            outputs: Vec::new(),
            halves: Some(halves),
        })
    }

    pub fn count(&mut self, lits: &[Lit]) -> Counter {
        let leaves: Vec<Counter> = lits.iter().map(|&lit| self.leaf(lit)).collect();
        self.sum(&leaves)
    }

    /// The literals at its leaves.
    pub fn counted(&self, counter: Counter) -> Vec<Lit> {
        match &self.nodes[counter.node] {
            Node { halves: Some(halves), .. } => halves.map(|half| self.counted(half)).concat(),
            Node { outputs, .. } => outputs.iter().map(|output| output.lit).collect(),
        }
    }

    /// The most that it can count.
    pub fn size(&self, counter: Counter) -> usize {
        (self.nodes[counter.node].size - counter.skipped) * counter.factor
    }

    /// The output for `count`, from 1 to the counter's size. Building it undoes the oracle's trail.
    pub fn at_least(&mut self, oracle: &mut Oracle, counter: Counter, count: usize) -> Output {
        let wanted = counter.skipped + count.div_ceil(counter.factor);
        while self.nodes[counter.node].outputs.len() < wanted {
            self.add_output(oracle, counter.node);
        }
        self.nodes[counter.node].outputs[wanted - 1]
    }

    fn add_output(&mut self, oracle: &mut Oracle, node: usize) {
        let [left, right] = self.nodes[node].halves.expect("a leaf has all its outputs");
        let (count, lit) = (self.nodes[node].outputs.len() + 1, oracle.new_var().positive());
        let definition = oracle.prove(|proof| {
            proof.define(lit, &unit_terms(&[self.counted(left), self.counted(right)].concat()), count as i64)
        });
        let least = count.saturating_sub(self.size(right)).next_multiple_of(left.factor);
        let most = count.next_multiple_of(left.factor).min(self.size(left));
        for on_left in (least..=most).step_by(left.factor) {
            let causes = [(left, on_left), (right, count.saturating_sub(on_left))]
                .map(|(half, share)| (share > 0).then(|| self.at_least(oracle, half, share)));
            let clause: Vec<Lit> = causes.iter().flatten().map(|cause| !cause.lit).chain([lit]).collect();
            let premises =
                causes.iter().flatten().filter_map(|cause| cause.implies).chain([definition.implied]);
            oracle.add_implied(&clause, premises.map(|id| (1, id)));
        }
        if let Some(one_less) = self.nodes[node].outputs.last() {
            let premises = [definition.implies].into_iter().chain(one_less.implied);
            oracle.add_implied(&[!lit, one_less.lit], premises.map(|id| (1, id)));
        }
        let output = Output { lit, implies: Some(definition.implies), implied: Some(definition.implied) };
        self.nodes[node].outputs.push(output);
    }
}

#[cfg(test)]
mod tests {
    use paretoscope_oracle::{Answer, Call, Tuning};

    use super::*;
    use crate::model::Var;
    use crate::random::Random;

    const VARIABLES: usize = 5;

    /// A random tree of sums, multiples and skipped units, and what it counts under each assignment.
    fn random_counter(
        totalizers: &mut Totalizers,
        vars: &[Var],
        random: &mut Random,
    ) -> (Counter, Vec<usize>) {
        let (counter, counts): (Counter, Vec<usize>) = if let [var] = vars {
            let value = random.chance(0.5);
            let count = |bits: usize| usize::from((bits >> var.index() & 1 == 1) == value);
            (totalizers.leaf(var.lit(value)), (0..1 << VARIABLES).map(count).collect())
        } else {
            let (left, right) = vars.split_at(1 + random.below(vars.len() - 1));
            let [left, right] = [left, right].map(|half| random_counter(totalizers, half, random));
            (totalizers.sum(&[left.0, right.0]), left.1.iter().zip(right.1).map(|(a, b)| a + b).collect())
        };
        let (skipped, factor) = (random.below(totalizers.size(counter).min(3)), 1 + random.below(3) / 2);
        let counts = counts.iter().map(|count| count.saturating_sub(skipped) * factor).collect();
        (counter.beyond(skipped + 1).with_previous_unit().times(factor), counts)
    }

    #[test]
    fn an_output_is_forced_exactly_when_the_count_reaches_it() {
        let (vars, mut forced) = ((0..VARIABLES).map(Var::new).collect::<Vec<_>>(), 0);
        for seed in 0..40 {
            let (mut oracle, mut totalizers) = (Oracle::new(VARIABLES, Tuning::SMALL), Totalizers::default());
            let (counter, counts) = random_counter(&mut totalizers, &vars, &mut Random::new(seed));
            assert_eq!(Some(&totalizers.size(counter)), counts.iter().max(), "seed {seed}");
            assert!(totalizers.counted(counter).iter().map(|lit| lit.var()).eq(vars.iter().copied()));
            let mut one_less = None;
            for wanted in 1..=totalizers.size(counter) {
                let output = totalizers.at_least(&mut oracle, counter, wanted).lit;
                let mut allows = |lits: &[Lit]| {
                    oracle.set_assumptions(lits);
                    oracle.solve(Call::default()) == Answer::Satisfiable
                };
                for (bits, &count) in counts.iter().enumerate() {
                    let inputs = vars.iter().map(|var| var.lit(bits >> var.index() & 1 == 1));
                    assert_eq!(
                        allows(&inputs.chain([!output]).collect::<Vec<_>>()),
                        count < wanted,
                        "seed {seed}"
                    );
                    forced += usize::from(count >= wanted);
                }
                assert!(one_less.replace(output).is_none_or(|one_less| !allows(&[output, !one_less])));
            }
        }
        assert!(forced > 1000, "only {forced} outputs were forced");
    }
}
