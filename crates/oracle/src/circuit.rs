//! The circuit constraint as a propagator: a path may not close into a cycle before it has every node.
//!
//! The rule is that of Caseau and Laburthe, *Solving Small TSPs with Constraints* (ICLP 1997). Its reason, the edges of
//! the path, is that of Francis and Stuckey, *Explaining circuit propagation* (Constraints 19, 2014).

use super::{Propagator, View};
use crate::{Circuit, Lit, Node, Var};

const NO_EDGE: u32 = u32::MAX;

/// An edge at one of its nodes. A fixed edge has no literal.
#[derive(Clone, Copy)]
struct Link {
    to: usize,
    lit: Option<Lit>,
}

/// Two paths made one by the edge at `position` of the trail.
struct Join {
    position: usize,
    /// The edge's nodes, each with the far end and the size of its path before.
    sides: [(usize, usize, usize); 2],
}

/// The propagator of a [`Circuit`], for [`crate::Oracle::set_propagator`].
// Invariant: `links` are the fixed edges and the true ones before `head`, but for the edge that closes the tour.
// They form paths, whose ends know their `far_end` and `size`. Other constraints keep each degree to two.
pub struct NoSubtour {
    edges: Vec<[Node; 2]>,
    /// By pair of nodes: the variable of their edge.
    variables: Vec<u32>,
    links: Vec<Vec<Link>>,
    far_end: Vec<usize>,
    size: Vec<usize>,
    joins: Vec<Join>,
    head: usize,
}

impl NoSubtour {
    /// The propagator for a circuit whose fixed edges make no cycle.
    pub fn new(Circuit { nodes, edges, fixed }: &Circuit) -> Self {
        let mut variables = vec![NO_EDGE; nodes * nodes];
        for (variable, ends) in (0..).zip(edges) {
            let [a, b] = ends.map(usize::from);
            (variables[a * nodes + b], variables[b * nodes + a]) = (variable, variable);
        }
        let (links, far_end, size) = (vec![Vec::new(); *nodes], (0..*nodes).collect(), vec![1; *nodes]);
        let mut this =
            Self { edges: edges.clone(), variables, links, far_end, size, joins: Vec::new(), head: 0 };
        for ends in fixed {
            this.join(ends.map(usize::from), None);
        }
        this
    }

    fn join(&mut self, [a, b]: [usize; 2], lit: Option<Lit>) -> [(usize, usize, usize); 2] {
        let sides @ [(_, x, _), (_, y, _)] = [a, b].map(|node| (node, self.far_end[node], self.size[node]));
        self.links[a].push(Link { to: b, lit });
        self.links[b].push(Link { to: a, lit });
        let size = self.size[a] + self.size[b];
        (self.far_end[x], self.far_end[y], self.size[x], self.size[y]) = (y, x, size, size);
        sides
    }

    /// Appends the edges of the path from `start` to `end`. It leaves `start` by the first link, which was its only
    /// one while it was an end.
    fn path(&self, start: usize, end: usize, out: &mut Vec<Lit>) {
        let (mut previous, mut here) = (usize::MAX, start);
        while here != end {
            let link = self.links[here].iter().find(|link| link.to != previous).expect("the path goes on");
            out.extend(link.lit);
            (previous, here) = (here, link.to);
        }
    }
}

impl Propagator for NoSubtour {
    fn propagate(&mut self, view: &mut View<'_>) -> bool {
        let (nodes, assigned) = (self.links.len(), view.trail().len());
        view.charge(1 + (assigned - self.head) as u64 / 4);
        while self.head < assigned {
            let lit = view.trail()[self.head];
            if let Some(ends) = self.edges.get(lit.var().index()).filter(|_| lit.is_positive()) {
                let [a, b] = ends.map(usize::from);
                if self.far_end[a] != b {
                    let sides @ [(_, x, _), (_, y, _)] = self.join([a, b], Some(lit));
                    self.joins.push(Join { position: self.head, sides });
                    let closing = Some(self.variables[x * nodes + y]).filter(|&variable| variable != NO_EDGE);
                    let closing = closing.map(|variable| Var::new(variable as usize).positive());
                    if let Some(closing) =
                        closing.filter(|&closing| self.size[x] < nodes && view.is_open(closing))
                    {
                        view.imply(!closing, x as u32);
                    }
                } else if self.size[a] < nodes {
                    let mut cycle = vec![lit];
                    self.path(a, b, &mut cycle);
                    return view.clash(&cycle);
                }
            }
            self.head += 1;
        }
        true
    }

    fn explain(&self, lit: Lit, start: u32, _: &View<'_>, out: &mut Vec<Lit>) {
        let [a, b] = self.edges[lit.var().index()].map(usize::from);
        self.path(start as usize, a + b - start as usize, out);
    }

    fn backtrack(&mut self, _level: u32, start: usize, _undone: &[Lit]) {
        while let Some(Join { sides, .. }) = self.joins.pop_if(|join| join.position >= start) {
            for (node, far_end, size) in sides {
                self.links[node].pop();
                (self.far_end[node], self.far_end[far_end], self.size[node], self.size[far_end]) =
                    (far_end, node, size, size);
            }
        }
        self.head = self.head.min(start);
    }
}
