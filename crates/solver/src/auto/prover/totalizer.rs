//! Totalizers: unary counters in clauses, built only as far as they are asked for.
//!
//! Their inner variables count parts of a sum, and clauses learned over those are far more general than
//! clauses over the counted literals.

use crate::model::Lit;
use paretoscope_oracle::Oracle;

/// A count of literals. Its output `k` is implied by the count being at least `k`, and implies only the output before it.
#[derive(Clone, Copy, Debug)]
pub struct Counter {
    node: usize,
    /// The first `skipped` units are not part of this count.
    skipped: usize,
    /// Each unit counts this many times.
    factor: usize,
}

struct Node {
    size: usize,
    outputs: Vec<Lit>,
    halves: Option<[Counter; 2]>,
}

#[derive(Default)]
pub struct Totalizers {
    nodes: Vec<Node>,
}

impl Counter {
    /// The count beyond its first `units`.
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
        self.push(Node { size: 1, outputs: vec![lit], halves: None })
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
        let Node { outputs, halves, .. } = &self.nodes[counter.node];
        halves.map_or_else(|| outputs.clone(), |halves| halves.map(|half| self.counted(half)).concat())
    }

    /// The most that it can count.
    pub fn size(&self, counter: Counter) -> usize {
        (self.nodes[counter.node].size - counter.skipped) * counter.factor
    }

    /// The output for `count`, from 1 to the counter's size.
    pub fn at_least(&mut self, oracle: &mut Oracle, counter: Counter, count: usize) -> Lit {
        let wanted = counter.skipped + count.div_ceil(counter.factor);
        while self.nodes[counter.node].outputs.len() < wanted {
            self.add_output(oracle, counter.node);
        }
        self.nodes[counter.node].outputs[wanted - 1]
    }

    fn add_output(&mut self, oracle: &mut Oracle, node: usize) {
        let [left, right] = self.nodes[node].halves.expect("a leaf has its one output");
        let (count, output) = (self.nodes[node].outputs.len() + 1, oracle.new_var().positive());
        let least = count.saturating_sub(self.size(right)).next_multiple_of(left.factor);
        for on_left in (least..=count.next_multiple_of(left.factor).min(self.size(left))).step_by(left.factor)
        {
            let shares = [(left, on_left), (right, count.saturating_sub(on_left))]
                .into_iter()
                .filter(|&(_, share)| share > 0);
            let clause: Vec<Lit> =
                shares.map(|(half, share)| !self.at_least(oracle, half, share)).chain([output]).collect();
            oracle.add_clause(&clause);
        }
        if let Some(&one_less) = self.nodes[node].outputs.last() {
            oracle.add_clause(&[!output, one_less]);
        }
        self.nodes[node].outputs.push(output);
    }
}
