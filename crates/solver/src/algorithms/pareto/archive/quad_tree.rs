//! Gavanelli's archive: a point quad-tree, in which each point cuts its part of the space into orthants.
//!
//! The tree is never rebalanced and may be as deep as it is large, so no walk recurses.

use super::{Archive, is_tighter};
use crate::front::covers;

/// Bit `i` is set if a point is no better than a node in objective `i`. Objectives past the width of
/// the mask do not split the space.
type Orthant = u64;

fn orthant(point: &[i64], centre: &[i64]) -> Orthant {
    let sides = point.iter().zip(centre).take(Orthant::BITS as usize).enumerate();
    sides.fold(0, |mask, (bit, (value, pivot))| mask | Orthant::from(value >= pivot) << bit)
}

struct Node {
    point: Box<[i64]>,
    children: Vec<(Orthant, usize)>,
}

#[derive(Default)]
pub struct QuadTree {
    nodes: Vec<Node>,
    root: Option<usize>,
    /// Slots of nodes that were removed.
    vacant: Vec<usize>,
    pending: Vec<usize>,
    probe: Vec<i64>,
    visits: u64,
}

impl QuadTree {
    /// Cuts off every subtree whose root `point` dominates, and returns those roots.
    fn detach_dominated(&mut self, point: &[i64]) -> Vec<usize> {
        let mut detached: Vec<usize> =
            self.root.take_if(|root| covers(point, &self.nodes[*root].point)).into_iter().collect();
        self.pending.extend(self.root);
        while let Some(node) = self.pending.pop() {
            self.visits += 1;
            let needed = orthant(point, &self.nodes[node].point);
            let mut children = std::mem::take(&mut self.nodes[node].children);
            children.retain(|&(side, child)| {
                let reachable = needed & !side == 0;
                let dominated = reachable && covers(point, &self.nodes[child].point);
                if dominated {
                    detached.push(child);
                } else if reachable {
                    self.pending.push(child);
                }
                !dominated
            });
            self.nodes[node].children = children;
        }
        detached
    }

    /// Hangs a node without children in its place.
    fn attach(&mut self, leaf: usize) {
        let mut node = *self.root.get_or_insert(leaf);
        while node != leaf {
            self.visits += 1;
            let side = orthant(&self.nodes[leaf].point, &self.nodes[node].point);
            match self.nodes[node].children.iter().find(|(other, _)| *other == side) {
                Some(&(_, child)) => node = child,
                None => return self.nodes[node].children.push((side, leaf)),
            }
        }
    }
}

impl Archive for QuadTree {
    fn insert(&mut self, point: &[i64]) {
        let mut orphans = self.detach_dominated(point);
        let (slot, node) = (self.vacant.pop(), Node { point: point.into(), children: Vec::new() });
        match slot {
            Some(slot) => self.nodes[slot] = node,
            None => self.nodes.push(node),
        }
        self.attach(slot.unwrap_or(self.nodes.len() - 1));
        while let Some(orphan) = orphans.pop() {
            orphans.extend(self.nodes[orphan].children.drain(..).map(|(_, child)| child));
            if covers(point, &self.nodes[orphan].point) {
                self.vacant.push(orphan);
            } else {
                self.attach(orphan);
            }
        }
    }

    fn tightest(&mut self, objective: usize, lower: &[i64]) -> Option<&[i64]> {
        // The probe is the dominated point, and closes in with each member that covers it.
        lower.clone_into(&mut self.probe);
        self.probe[objective] = i64::MAX;
        let mut best = None;
        self.pending.extend(self.root);
        while let Some(node) = self.pending.pop() {
            self.visits += 1;
            let Node { point, children } = &self.nodes[node];
            if is_tighter(point, best, objective, lower) {
                best = Some(point);
                self.probe[objective] = point[objective];
            }
            let allowed = orthant(&self.probe, point);
            self.pending
                .extend(children.iter().filter(|(side, _)| side & !allowed == 0).map(|(_, child)| child));
        }
        best
    }

    fn take_visits(&mut self) -> u64 {
        std::mem::take(&mut self.visits)
    }
}
