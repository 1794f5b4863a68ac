//! One pass over the network, an arc at a time, that keeps the partial paths which may still end in a box.

use rustc_hash::FxHashMap;

use super::network::{Network, Visits};
use super::potentials::Potentials;
use crate::auto::numeric::beam::Beam;
use crate::auto::numeric::projection::{Lanes, plus, within};
use crate::front::covers;
use crate::model::Lit;
use crate::search::Context;

/// No label, or no step.
const NONE: u32 = u32::MAX;
/// A layer stops growing at this size, so that a pass takes about 300 MB at most.
const MOST_LABELS: usize = 900_000;

/// A path's last arc, and where in the pass's `steps` the one before it is.
#[derive(Clone, Copy)]
struct Step {
    arc: u32,
    before: u32,
}

/// A path from the source.
#[derive(Clone, Copy)]
struct Label {
    /// What it will cost at least, once it is whole.
    bound: Lanes,
    visits: Visits,
    step: Step,
    /// It cannot end in any box before this one. `NONE` if another label covers it.
    first_box: u32,
    /// An earlier label with the same node and visits.
    previous: u32,
}

/// The paths with the same number of arcs.
#[derive(Default)]
struct Layer {
    labels: Vec<Label>,
    /// By label, then by objective.
    costs: Vec<i64>,
    /// By visits and node: the latest label.
    latest: FxHashMap<(Visits, u32), u32>,
}

impl Layer {
    /// Keeps the label unless one with the same node and visits covers its costs, and strikes out those that it covers.
    fn insert(&mut self, label: Label, node: usize, costs: &[i64]) {
        let latest = self.latest.entry((label.visits, node as u32)).or_insert(NONE);
        let (mut place, mut vacancy) = (*latest as usize, None);
        while let Some(other) = self.labels.get_mut(place) {
            let theirs = &self.costs[place * costs.len()..][..costs.len()];
            if covers(theirs, costs) {
                #[cfg(test)]
                crate::testing::hit("a dominated label");
                return;
            }
            if covers(costs, theirs) {
                (other.first_box, vacancy) = (NONE, Some(place));
            }
            place = other.previous as usize;
        }
        if let Some(place) = vacancy {
            self.labels[place] = Label { previous: self.labels[place].previous, ..label };
            self.costs[place * costs.len()..][..costs.len()].copy_from_slice(costs);
        } else {
            let previous = std::mem::replace(latest, self.labels.len() as u32);
            self.labels.push(Label { previous, ..label });
            self.costs.extend(costs);
        }
    }
}

pub struct Pass<'a> {
    pub cx: &'a Context,
    pub network: &'a Network,
    pub potentials: &'a Potentials,
    /// By arc.
    pub costs: &'a [Vec<i64>],
    /// By box.
    pub reaches: Vec<Lanes>,
}

impl Pass<'_> {
    /// Whole paths, and whether they cover all that end in a box. Only the `width` most promising of a layer go on.
    pub async fn run(&self, objectives: usize, width: usize) -> (Vec<Vec<Lit>>, bool) {
        let Self { network, potentials, .. } = self;
        let (mut layer, mut next, mut ends) = (Layer::default(), Layer::default(), Layer::default());
        let (mut steps, mut exact, mut costs) = (Vec::new(), true, vec![0; objectives]);
        let step = Step { arc: NONE, before: NONE };
        let start = Label { bound: potentials.floor, visits: 0, step, first_box: 0, previous: NONE };
        layer.insert(start, network.source(), &costs);
        while !layer.labels.is_empty() {
            let is_wide = layer.labels.iter().filter(|label| label.first_box != NONE).nth(width).is_some();
            let mut estimates = Vec::with_capacity(layer.labels.len());
            for label in &layer.labels {
                estimates.push(match label.first_box {
                    NONE => i32::MAX,
                    _ if is_wide => self.estimate(label),
                    _ => 0,
                });
                self.cx.work(1).await;
            }
            let mut beam = if is_wide { Beam::of_best(&estimates, width) } else { Beam::up_to(0) };
            exact &= !is_wide;
            for ((label, paid), estimate) in
                layer.labels.iter().zip(layer.costs.chunks(objectives)).zip(estimates)
            {
                if !beam.admits(estimate) {
                    continue;
                }
                if next.labels.len() > MOST_LABELS {
                    exact = false;
                    break;
                }
                let ticks = self.extend(label, paid, steps.len() as u32, [&mut next, &mut ends], &mut costs);
                steps.push(label.step);
                self.cx.work(ticks).await;
            }
            layer = std::mem::take(&mut next);
            layer.latest = FxHashMap::default();
        }
        let path = |label: &Label| {
            let steps =
                std::iter::successors(Some(label.step), |step| steps.get(step.before as usize).copied());
            steps.filter_map(|step| network.arcs.get(step.arc as usize)).map(|arc| arc.lit).collect()
        };
        (ends.labels.iter().filter(|label| label.first_box != NONE).map(path).collect(), exact)
    }

    /// Extends a label, which has cost `paid` and has the place `before` among the steps, by each arc that leaves its
    /// node. Whole paths go into `ends` and the others into `next`. `costs` is scratch space. Returns ticks.
    fn extend(
        &self,
        label: &Label,
        paid: &[i64],
        before: u32,
        [next, ends]: [&mut Layer; 2],
        costs: &mut Vec<i64>,
    ) -> u64 {
        let network = self.network;
        let all = Visits::MAX >> (Visits::BITS - network.visits);
        let node = network.arcs.get(label.step.arc as usize).map_or(network.source(), |arc| arc.head);
        let mut ticks = 4;
        for index in network.nodes[node].clone() {
            let arc = &network.arcs[index];
            let visits = label.visits | arc.visits;
            if label.visits & arc.visits != 0 || arc.head == 0 && visits != all {
                continue;
            }
            let bound = plus(&label.bound, &self.potentials.penalties[index]);
            let boxes = &self.reaches[label.first_box as usize..];
            let missed = boxes.iter().take_while(|reach| !within(&bound, reach)).count();
            ticks += 2 + missed as u64 / 2;
            if missed == boxes.len() {
                #[cfg(test)]
                crate::testing::hit("a label that reaches no box");
                continue;
            }
            costs.clear();
            costs.extend(paid.iter().zip(&self.costs[index]).map(|(paid, added)| paid + added));
            let (step, first_box) = (Step { arc: index as u32, before }, label.first_box + missed as u32);
            let target = if arc.head == 0 { &mut *ends } else { &mut *next };
            target.insert(Label { bound, visits, step, first_box, previous: NONE }, arc.head, costs);
            ticks += 12;
        }
        ticks
    }

    /// How deep into a box the label may get, negated.
    fn estimate(&self, label: &Label) -> i32 {
        let excess = |reach: &Lanes| {
            reach.iter().zip(&label.bound).fold(i32::MIN, |most, (reach, bound)| most.max(bound - reach))
        };
        let boxes = &self.reaches[label.first_box as usize..];
        self.cx.charge(boxes.len() as u64 / 2);
        boxes.iter().map(excess).fold(0, i32::min)
    }
}
