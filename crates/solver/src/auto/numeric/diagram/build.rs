//! Builds the decision diagram from the top, merging partial solutions that leave the same budgets.

use super::layers::{Layer, Layers, Penalty, ROOM};
use crate::auto::numeric::beam::Beam;
use crate::search::Context;

#[derive(Clone, Copy)]
pub struct Arc {
    pub option: u32,
    pub target: u32,
}

/// Nodes are numbered layer by layer from the root, 0. Those past the last layer end a solution.
pub struct Diagram {
    /// The first node of each layer, of the ends, and then the number of nodes.
    pub starts: Vec<u32>,
    /// By node that is not an end: where its arcs begin; and then the number of arcs.
    pub first_arcs: Vec<u32>,
    pub arcs: Vec<Arc>,
    /// No node was dropped for the sake of the width.
    pub exact: bool,
}

/// The nodes of the layer under construction, found by their states.
#[derive(Default)]
struct Frontier {
    states: Vec<u128>,
    /// For each dual bound, the least penalty of any path to the node.
    penalties: Vec<Penalty>,
    /// Open addressing. A number below `first` is left over from an earlier layer and counts as empty.
    slots: Vec<u32>,
    first: u32,
}

impl Frontier {
    fn slot(&self, state: u128) -> usize {
        let hash =
            (state as u64 ^ ((state >> 64) as u64).rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut slot = (hash >> (64 - self.slots.len().trailing_zeros())) as usize;
        while self.slots[slot].checked_sub(self.first).is_some_and(|node| self.states[node as usize] != state)
        {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    #[inline]
    fn reach(&mut self, state: u128, penalty: Penalty) -> u32 {
        if 4 * self.states.len() >= self.slots.len() {
            self.grow();
        }
        let slot = self.slot(state);
        if let Some(node) = self.slots[slot].checked_sub(self.first) {
            self.penalties[node as usize] = self.penalties[node as usize].min(penalty);
        } else {
            self.slots[slot] = self.first + self.states.len() as u32;
            self.states.push(state);
            self.penalties.push(penalty);
        }
        self.slots[slot]
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![0; (2 * self.slots.len()).max(64)];
        for node in 0..self.states.len() {
            let slot = self.slot(self.states[node]);
            self.slots[slot] = self.first + node as u32;
        }
    }
}

impl Layer {
    /// The least penalty with which a path can end that comes to this layer with `state` and `penalty`.
    #[inline]
    pub fn estimate(&self, state: u128, penalty: Penalty) -> Penalty {
        self.transition.equalities.iter().zip(&self.unit_penalties).fold(
            penalty,
            |sum, (equality, unit_penalty)| {
                let units = (state >> equality.shift) as u64 & equality.mask;
                let units = units.min(u16::MAX.into()) as u16;
                // Most fields have one bit, and a mask is much quicker than a saturating product.
                sum.plus(match equality.mask {
                    1 => Penalty(unit_penalty.0.map(|share| share & units.wrapping_neg())),
                    _ => unit_penalty.times(units),
                })
            },
        )
    }

    /// The state after `option` and the penalty so far, unless that is a dead end.
    #[inline]
    pub fn follow(&self, state: u128, penalty: Penalty, option: usize) -> Option<(u128, Penalty)> {
        let guards = self.transition.guards;
        let after = (state | self.transition.opening | guards) - self.transition.spends[option]?;
        let (mut state, mut penalty) = (after ^ guards, penalty.plus(self.penalties[option]));
        if after & guards != guards || !penalty.is_within_room() {
            return None;
        }
        for (cap, prices) in self.transition.caps.iter().zip(&self.prices) {
            let surplus = ((state >> cap.shift) as u64 & cap.mask).saturating_sub(cap.most);
            if surplus > 0 {
                state -= u128::from(surplus) << cap.shift;
                penalty = penalty.plus(Penalty(prices.map(|price| (price * surplus as f32) as u16)));
                if cap.exact || !penalty.is_within_room() {
                    return None;
                }
            }
        }
        Some((state, penalty))
    }
}

impl Diagram {
    /// With about this many nodes and arcs in all, a diagram and its walk take 250 MB at most.
    const LARGEST: usize = 6_000_000;

    /// Follows only the `width` most promising nodes of each layer, and fewer when memory runs short.
    pub async fn build(cx: &Context, layers: &Layers, width: usize) -> Self {
        let mut diagram = Self { starts: vec![0], first_arcs: vec![0], arcs: Vec::new(), exact: true };
        let (mut states, mut penalties) = (vec![0], vec![layers.start]);
        let mut next = Frontier::default();
        for (depth, layer) in layers.layers.iter().enumerate() {
            next.first += states.len() as u32;
            diagram.starts.push(next.first);
            let room = Self::LARGEST.saturating_sub(diagram.arcs.len() + 2 * next.first as usize);
            let width = width.min(room / (3 * layer.options.len() + layers.layers.len() - depth)).max(1);
            let mut estimates = Vec::with_capacity(states.len());
            for (&state, penalty) in states.iter().zip(&mut penalties) {
                let estimate = layer.estimate(state, *penalty);
                *penalty = penalty.exhausted_where(estimate);
                estimates.push(i32::from(estimate.least()));
                cx.work(layer.unit_penalties.len() as u64 / 8).await;
            }
            let fits = estimates.iter().filter(|&&least| least <= ROOM.into()).count() <= width;
            diagram.exact &= fits;
            let mut beam = if fits { Beam::up_to(ROOM.into()) } else { Beam::of_best(&estimates, width) };
            for ((&state, &penalty), least) in states.iter().zip(&penalties).zip(estimates) {
                let before = diagram.arcs.len();
                if beam.admits(least) {
                    for option in 0..layer.options.len() {
                        if let Some((state, penalty)) = layer.follow(state, penalty, option) {
                            diagram
                                .arcs
                                .push(Arc { option: option as u32, target: next.reach(state, penalty) });
                        }
                    }
                    cx.work((1 + layer.options.len() / 2 + 2 * (diagram.arcs.len() - before)) as u64).await;
                }
                diagram.first_arcs.push(diagram.arcs.len() as u32);
            }
            std::mem::swap(&mut states, &mut next.states);
            std::mem::swap(&mut penalties, &mut next.penalties);
            next.states.clear();
            next.penalties.clear();
        }
        let ends = if layers.start.is_within_room() { states.len() } else { 0 };
        diagram.starts.push(next.first + ends as u32);
        diagram
    }

    pub fn nodes(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }
}
