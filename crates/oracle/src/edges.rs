//! The constraint that edges make one cycle through all nodes.

use super::Assignment;

/// A node of a [`Circuit`], numbered from 0.
pub type Node = u16;

/// The true edges and the `fixed` ones make no cycle that leaves a node out. That each node has exactly two of them
/// is for other constraints to say.
#[derive(Clone, Debug, Default)]
pub struct Circuit {
    /// How many nodes there are.
    pub nodes: usize,
    /// For each of the oracle's first variables, the ends of its edge. No two edges are alike.
    pub edges: Vec<[Node; 2]>,
    /// Edges that are always taken, and have no variable.
    pub fixed: Vec<[Node; 2]>,
}

impl Circuit {
    /// The nodes in order from node 0, if the true edges are one cycle through them all. It has no fixed edges.
    pub fn tour(&self, assignment: &Assignment) -> Option<Vec<Node>> {
        let mut neighbours = vec![Vec::new(); self.nodes];
        for var in assignment.true_vars() {
            let [a, b] = *self.edges.get(var.index())?;
            neighbours[usize::from(a)].push(b);
            neighbours[usize::from(b)].push(a);
        }
        let (mut tour, mut previous, mut here) = (Vec::new(), None, 0);
        while tour.is_empty() || here != 0 {
            let [first, second] = neighbours[usize::from(here)][..] else { return None };
            tour.push(here);
            (previous, here) = (Some(here), if previous == Some(first) { second } else { first });
        }
        (tour.len() == self.nodes).then_some(tour)
    }
}
