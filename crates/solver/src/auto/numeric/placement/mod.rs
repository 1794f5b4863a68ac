//! Proves the front of a small consolidation problem by dynamic programming over sets of VMs.
//!
//! Servers are filled one after another. Two partial placements that leave the same VMs have the same
//! future, so only the non-dominated ones are kept, and only while the least that the remaining servers can
//! add in each objective leaves them uncovered by the archive.

mod batches;

use crate::front::ParetoSet;
use crate::model::{Solution, Vmc};
use crate::search::{Context, Ending};
use crate::sorting::Sorting;
use batches::{Batches, Costs};

const MOST_BATCHES: usize = 1 << 17;
/// The most pairs of a server and a batch, and the most labels: about 100 MB and 200 MB.
const MOST_STATES: usize = 1 << 21;
const MOST_LABELS: usize = 4_000_000;
/// A wastage is surely below another if it still is after this factor, which outweighs all rounding.
const ROUNDING_MARGIN: f64 = 1.0 + 1e-9;
const IMPOSSIBLE: Costs = [f64::INFINITY; 3];

/// An upper bound on the steps of one pass, unless the tables would be too large.
pub fn steps(vmc: &Vmc) -> Option<f64> {
    batches(vmc).map(|batches| batches.splits() * vmc.servers.len() as f64)
}

fn batches(vmc: &Vmc) -> Option<Batches<'_>> {
    Batches::new(vmc, MOST_BATCHES.min(MOST_STATES / vmc.servers.len().max(1)).max(1))
}

fn plus(a: Costs, b: Costs) -> Costs {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// A partial placement: its parent's, and a batch on a later server. Label 0 is the empty one.
#[derive(Clone, Copy, Default)]
struct Label {
    costs: Costs,
    parent: u32,
    server: u32,
    batch: u32,
}

struct Program<'a> {
    cx: &'a Context,
    vmc: &'a Vmc,
    batches: Batches<'a>,
    /// By server, then by batch: what it costs there.
    costs: Vec<Vec<Option<Costs>>>,
    /// By server, then by batch: the least it costs in each objective on that server and the later ones.
    least: Vec<Vec<Costs>>,
    /// The archive as of `revision` and all that is out of scope, with wastage rounded up.
    known: ParetoSet<f64, ()>,
    revision: u64,
    labels: Vec<Label>,
}

pub async fn solve(cx: &Context, vmc: &Vmc) -> Ending {
    let Some(batches) = batches(vmc) else { return Ending::GaveUp };
    cx.announce("Filling the servers one by one, keeping every partial placement that could reach the front");
    let (costs, least, labels) = Default::default();
    let mut program =
        Program { cx, vmc, batches, costs, least, known: ParetoSet::new(3), revision: 0, labels };
    program.exclude_beyond_limits();
    program.tabulate().await;
    // A pass that keeps few labels finds the points that make the full one fast.
    if program.pass(2).await && program.pass(usize::MAX).await { Ending::Proven } else { Ending::GaveUp }
}

impl Program<'_> {
    fn exclude_beyond_limits(&mut self) {
        for (objective, unit) in [self.batches.energy_unit as f64, 1.0, 1.0].into_iter().enumerate() {
            if let Some(limit) = self.cx.scope.limit(objective) {
                let mut beyond = [0.0; 3];
                beyond[objective] = limit.loosely() * unit;
                self.known.insert(&beyond, (), drop);
            }
        }
    }

    async fn tabulate(&mut self) {
        let (count, mut parts) = (self.batches.all + 1, Vec::new());
        self.least = vec![vec![IMPOSSIBLE; count]];
        self.least[0][0] = [0.0; 3];
        for server in (0..self.vmc.servers.len()).rev() {
            let (mut costs, mut least) = (Vec::with_capacity(count), Vec::with_capacity(count));
            for batch in 0..count {
                costs.push(self.batches.costs(batch, server));
                self.batches.parts(batch, &costs, &mut parts);
                let totals =
                    parts.iter().filter_map(|&part| Some(plus(costs[part]?, self.least[0][batch - part])));
                least.push(totals.fold(IMPOSSIBLE, |a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].min(b[2])]));
                self.cx.work(30 + parts.len() as u64).await;
            }
            self.costs.insert(0, costs);
            self.least.insert(0, least);
        }
    }

    /// Offers the complete placements, keeping up to `width` labels for each batch. False if memory runs out.
    async fn pass(&mut self, width: usize) -> bool {
        self.labels = vec![Label::default()];
        // By the batch that is still to be placed.
        let mut current = vec![Vec::new(); self.batches.all + 1];
        current[self.batches.all].push(0);
        let mut parts = Vec::new();
        for server in 0..self.vmc.servers.len() {
            let mut next = vec![Vec::new(); current.len()];
            for (waiting, labels) in current.iter().enumerate().filter(|(_, labels)| !labels.is_empty()) {
                self.catch_up();
                self.batches.parts(waiting, &self.costs[server], &mut parts);
                for &batch in &parts {
                    let kept = &mut next[waiting - batch];
                    labels
                        .iter()
                        .for_each(|&parent| self.extend(parent, server, batch, waiting - batch, kept, width));
                    self.cx.work((labels.len() * (6 + kept.len() / 4)) as u64).await;
                }
                if self.labels.len() > MOST_LABELS {
                    return false;
                }
            }
            current = next;
            for label in std::mem::take(&mut current[0]) {
                self.offer(label).await;
            }
        }
        if self.vmc.vms.is_empty() {
            self.offer(0).await;
        }
        true
    }

    async fn offer(&self, label: u32) {
        let shares = self
            .ancestry(self.labels[label as usize])
            .map(|label| (label.server as usize, label.batch as usize));
        self.cx.offer(Solution::Placement(self.batches.placement(shares)));
        self.cx.work(0).await;
    }

    /// Puts `batch` on `server` after `parent`, and adds that to the labels `kept` for what then `remains`.
    fn extend(
        &mut self,
        parent: u32,
        server: usize,
        batch: usize,
        remains: usize,
        kept: &mut Vec<u32>,
        width: usize,
    ) {
        let costs = plus(self.labels[parent as usize].costs, self.costs[server][batch].unwrap_or(IMPOSSIBLE));
        let bound = plus(costs, self.least[server + 1][remains]);
        let label = Label { costs, parent, server: server as u32, batch: batch as u32 };
        if bound[2] > self.vmc.budget as f64 {
            return;
        }
        if kept.iter().any(|&old| self.covers(self.labels[old as usize], label)) {
            #[cfg(test)]
            crate::testing::hit("a dominated placement");
            return;
        }
        if self.known.covers(&bound) {
            #[cfg(test)]
            crate::testing::hit("a placement that the archive covers");
            return;
        }
        kept.retain(|&old| !self.covers(label, self.labels[old as usize]));
        if kept.len() < width || remains == 0 {
            kept.push(if batch == 0 { parent } else { self.labels.len() as u32 });
            self.labels.extend((batch != 0).then_some(label));
        }
    }

    /// Whether `a` is surely no worse than `b`. Wastages too close to call must be sums of the same terms.
    fn covers(&self, a: Label, b: Label) -> bool {
        let terms = |label: Label| {
            let term = |label: Label| {
                let (server, load) =
                    (&self.vmc.servers[label.server as usize], self.batches.load(label.batch as usize));
                (server.cpu, server.memory, load.cpu, load.memory)
            };
            let mut terms: Vec<_> = self.ancestry(label).map(term).collect();
            terms.order_by(Ord::cmp);
            self.cx.charge(10 * terms.len() as u64);
            terms
        };
        (a.costs[0] <= b.costs[0]) & (a.costs[2] <= b.costs[2]) & (a.costs[1] <= b.costs[1] * ROUNDING_MARGIN)
            && (a.costs[1] * ROUNDING_MARGIN <= b.costs[1] || terms(a) == terms(b))
    }

    /// The label and those before it that have put a batch on a server.
    fn ancestry(&self, label: Label) -> impl Iterator<Item = Label> + Clone + '_ {
        let before = |label: &Label| (label.parent != 0).then(|| self.labels[label.parent as usize]);
        std::iter::successors(Some(label), before).filter(|label| label.batch != 0)
    }

    fn catch_up(&mut self) {
        for point in self.cx.points_since(&mut self.revision) {
            let Solution::Placement(placement) = &point.solution else { continue };
            let loads = self.vmc.servers.iter().zip(self.vmc.loads(placement));
            let [energy, wastage, _] =
                loads.map(|(server, load)| self.batches.price(server, load, 0)).fold([0.0; 3], plus);
            let costs = [energy, wastage * ROUNDING_MARGIN, self.vmc.migration(placement) as f64];
            self.known.insert(&costs, (), drop);
            for worse in self.cx.scope.outranked_by(&costs, f64::next_up) {
                self.known.insert(&worse, (), drop);
            }
            self.cx.charge(30);
        }
    }
}
