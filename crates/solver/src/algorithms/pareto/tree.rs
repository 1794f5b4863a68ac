//! The latest branches of the search, as a tree for the class.
//!
//! The oracle keeps no tree: where a textbook search takes a second branch, it learns a clause that forces the
//! first one's negation. So a branch here is a decision, or the negation of a decision of the path before.

use std::collections::VecDeque;

use crate::model::{Formula, Lit};
use crate::trace::{Leaf, Node, Panel};

/// Leaves that fit side by side on a slide.
const SHOWN_LEAVES: usize = 3;
/// Of a longer run of branches, only the last are named.
const MOST_NAMED: usize = 3;

#[derive(Default)]
pub struct Tree {
    /// From the root to where the search is.
    path: Vec<Lit>,
    closed: VecDeque<(Vec<Lit>, Leaf)>,
    has_forgotten: bool,
}

/// A path with its end, if it has one.
type Branch<'a> = (&'a [Lit], Option<&'a Leaf>);

impl Tree {
    /// Goes to the node at which the oracle has made these `decisions`, and these literals hold.
    pub fn move_to(&mut self, decisions: &[Lit], holds: impl Fn(Lit) -> bool) {
        // Above the last leaf, its branch is still to be taken again or left.
        if let Some((last, _)) = self.closed.back().filter(|(last, _)| last.starts_with(&self.path)) {
            self.path.clone_from(last);
        }
        let kept = self.path.iter().take_while(|&&lit| holds(lit)).count();
        let flipped = self.path.get(kept).map(|&lit| !lit).filter(|&lit| holds(lit));
        self.path.truncate(kept);
        self.path.extend(flipped);
        let known: rustc_hash::FxHashSet<Lit> = self.path.iter().copied().collect();
        self.path.extend(decisions.iter().filter(|lit| !known.contains(lit)));
    }

    fn is_at_leaf(&self) -> bool {
        self.closed.back().is_some_and(|(path, _)| *path == self.path)
    }

    /// Ends the present branch, unless it has an end already.
    pub fn close(&mut self, leaf: Leaf) {
        if !self.is_at_leaf() {
            self.closed.push_back((self.path.clone(), leaf));
        }
        if self.closed.len() > SHOWN_LEAVES {
            self.has_forgotten = self.closed.pop_front().is_some();
        }
    }

    pub fn panel(&self, formula: &Formula) -> Panel {
        let mut branches: Vec<Branch> =
            self.closed.iter().map(|(path, leaf)| (&path[..], Some(leaf))).collect();
        branches.extend((!self.is_at_leaf()).then_some((&self.path[..], None)));
        let surplus = branches.len().saturating_sub(SHOWN_LEAVES);
        let mut nodes = Vec::new();
        if self.has_forgotten || surplus > 0 {
            let node =
                |leaf: Option<Leaf>| Node { parent: 0, literals: Vec::new(), current: leaf.is_none(), leaf };
            nodes.extend([node(None), node(Some(Leaf::Earlier))]);
        }
        self.grow(&mut nodes, formula, &branches[surplus..], 0, 0);
        Panel::Tree { title: "Search tree".into(), nodes }
    }

    /// Adds the subtree of `branches`, which agree up to `depth`.
    fn grow(
        &self,
        nodes: &mut Vec<Node>,
        formula: &Formula,
        branches: &[Branch],
        depth: usize,
        parent: usize,
    ) {
        let (first, leaf) = branches[0];
        let is_shared = |&at: &usize| branches.iter().all(|(path, _)| path.get(at) == Some(&first[at]));
        let end = depth + (depth..first.len()).take_while(is_shared).count();
        let hidden = if end - depth > MOST_NAMED { end - depth - MOST_NAMED + 1 } else { 0 };
        let named = first[depth + hidden..end].iter().map(|&lit| formula.describe(lit));
        let (index, is_alone) = (nodes.len(), branches.iter().all(|(path, _)| path.len() == end));
        nodes.push(Node {
            parent,
            literals: (hidden > 0).then(|| format!("{hidden} more")).into_iter().chain(named).collect(),
            leaf: leaf.filter(|_| is_alone).cloned(),
            current: branches.iter().any(|(path, _)| *path == self.path),
        });
        for below in branches.chunk_by(|a, b| a.0.get(end) == b.0.get(end)).filter(|_| !is_alone) {
            self.grow(nodes, formula, below, end, index);
        }
    }
}
