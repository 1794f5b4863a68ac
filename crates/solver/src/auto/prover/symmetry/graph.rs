//! A formula as a coloured graph whose automorphisms are its symmetries.

use crate::sorting::Sorting;
use std::ops::Range;

use crate::model::{Formula, Lit, Term};
use crate::search::Context;

/// The literals come first, by their index. Then there is a node for each objective, and for each constraint but the
/// clauses of two literals.
pub type Node = u32;

pub fn node_of(lit: Lit) -> Node {
    lit.index() as Node
}

/// The labels of the edges that are no terms. A term's label is its weight.
const NEGATION: i64 = -1;
const BINARY_CLAUSE: i64 = -2;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub to: Node,
    pub label: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Colour {
    Literal,
    Objective(u32),
    AtLeast(i64),
    Equal(i64),
}

pub struct Graph {
    pub colours: Vec<Colour>,
    /// Each node's edges lie together.
    edges: Vec<Edge>,
    starts: Vec<u32>,
}

impl Graph {
    /// `formula` has no products, ratios or circuit.
    pub async fn of(cx: &Context, formula: &Formula) -> Self {
        let mut colours = vec![Colour::Literal; 2 * formula.variables()];
        let mut links: Vec<(Node, Node, i64)> =
            (0..colours.len() as Node).step_by(2).map(|even| (even, even + 1, NEGATION)).collect();
        let mut add_row = |links: &mut Vec<_>, colour, terms: &mut dyn Iterator<Item = Term>| {
            links.extend(terms.map(|term| (colours.len() as Node, node_of(term.lit), term.weight)));
            colours.push(colour);
        };
        for (index, objective) in formula.objectives.iter().enumerate() {
            add_row(&mut links, Colour::Objective(index as u32), &mut objective.linear.terms.iter().copied());
        }
        for row in formula.constraints() {
            match *row.lits {
                [first, second] if row.is_clause() => {
                    links.push((node_of(first), node_of(second), BINARY_CLAUSE))
                }
                _ if row.equal => add_row(&mut links, Colour::Equal(row.degree), &mut row.terms()),
                _ => add_row(&mut links, Colour::AtLeast(row.degree), &mut row.terms()),
            }
            cx.work(1 + row.lits.len() as u64).await;
        }
        let mut starts = vec![0; colours.len() + 1];
        links.iter().flat_map(|&(from, to, _)| [from, to]).for_each(|end| starts[end as usize] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut edges = vec![Edge::default(); 2 * links.len()];
        for (first, second, label) in links {
            for (from, to) in [(first, second), (second, first)] {
                starts[from as usize] -= 1;
                edges[starts[from as usize] as usize] = Edge { to, label };
            }
            cx.work(2).await;
        }
        Self { colours, edges, starts }
    }

    fn span(&self, node: Node) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    pub fn edges(&self, node: Node) -> &[Edge] {
        &self.edges[self.span(node)]
    }

    pub fn binary_clauses(&self, lit: Lit) -> usize {
        self.edges(node_of(lit)).iter().filter(|edge| edge.label == BINARY_CLAUSE).count()
    }

    /// Whether `image`, which permutes the `moved` nodes and no others, keeps every colour and edge.
    pub fn is_automorphism(&self, moved: &[Node], image: &[Node]) -> bool {
        moved.iter().all(|&node| {
            let target = image[node as usize];
            let mapped = self.edges(node).iter().map(|edge| Edge { to: image[edge.to as usize], ..*edge });
            let mut lists = [mapped.collect(), self.edges(target).to_vec()];
            lists.iter_mut().for_each(|list: &mut Vec<Edge>| list.order_by(Edge::cmp));
            self.colours[node as usize] == self.colours[target as usize] && lists[0] == lists[1]
        })
    }
}
