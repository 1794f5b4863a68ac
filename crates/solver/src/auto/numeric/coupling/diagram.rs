//! An exact, reduced decision diagram: its paths from the root to the terminal are the solutions.
//!
//! Each budget gets a diagram of its own first. A node of the whole diagram is then one node of each open budget.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::budgets::Budget;
use crate::search::Context;
use crate::sorting::Sorting;

/// The target of an option that leads to no solution.
const DEAD: u32 = u32::MAX;

pub struct Layer {
    options: usize,
    /// By node, then by option: a node of the next layer. The root and the terminal are both number 0.
    targets: Vec<u32>,
}

impl Layer {
    pub fn nodes(&self) -> usize {
        self.targets.len() / self.options
    }

    fn target(&self, node: usize, option: usize) -> Option<u32> {
        Some(self.targets[node * self.options + option]).filter(|&target| target != DEAD)
    }

    /// Each arc as its node, its option and its target.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let pairs = (0..self.nodes()).flat_map(|node| (0..self.options).map(move |option| (node, option)));
        pairs.filter_map(|(node, option)| Some((node, option, self.target(node, option)? as usize)))
    }

    /// The layer that follows each option from each state, and the states that it leads to.
    async fn grow<S: Copy + Eq + Hash>(
        cx: &Context,
        states: &[S],
        options: usize,
        follow: impl Fn(S, usize) -> Option<S>,
    ) -> (Self, Vec<S>) {
        let (mut targets, mut next) = (Vec::with_capacity(states.len() * options), Vec::new());
        let mut numbers = FxHashMap::with_capacity_and_hasher(states.len(), Default::default());
        for &state in states {
            for option in 0..options {
                targets.push(follow(state, option).map_or(DEAD, |state| {
                    *numbers.entry(state).or_insert_with(|| {
                        next.push(state);
                        next.len() as u32 - 1
                    })
                }));
            }
            cx.work(2 * options as u64).await;
        }
        (Self { options, targets }, next)
    }
}

/// From the bottom up, drops dead ends and merges the nodes that have the same arcs. The last layer has one target at most.
async fn reduce(cx: &Context, layers: &mut [Layer]) {
    let mut below = vec![0];
    for layer in layers.iter_mut().rev() {
        let alive = layer.targets.iter_mut().filter(|target| **target != DEAD);
        alive.for_each(|target| *target = below[*target as usize]);
        let mut numbers = FxHashMap::with_capacity_and_hasher(layer.nodes(), Default::default());
        let mut kept = Vec::new();
        below.clear();
        for arcs in layer.targets.chunks(layer.options) {
            let number = || {
                kept.extend(arcs);
                (kept.len() / arcs.len()) as u32 - 1
            };
            let is_dead = arcs.iter().all(|&target| target == DEAD);
            below.push(if is_dead { DEAD } else { *numbers.entry(arcs).or_insert_with(number) });
            cx.work(1 + arcs.len() as u64).await;
        }
        layer.targets = kept;
    }
}

/// How many arcs may still be made.
pub struct Room(pub usize);

impl Room {
    /// No layer may take more than this many times an even share, which ends a hopeless attempt early.
    const UNEVENNESS: usize = 4;

    fn take(&mut self, arcs: usize, layers_left: usize) -> Option<()> {
        (arcs / Self::UNEVENNESS <= self.0 / layers_left).then_some(())?;
        self.0 = self.0.checked_sub(arcs)?;
        Some(())
    }
}

/// One layer of one budget's diagram, and the field of the whole state that holds that budget's node.
struct Step {
    layer: Layer,
    shift: u32,
    mask: u128,
}

/// A layer for each spending. There is at least one.
async fn of_budget(cx: &Context, budget: &Budget, room: &mut Room) -> Option<Vec<Layer>> {
    let (mut layers, mut states, mut demand) = (Vec::new(), vec![budget.left], budget.demand());
    for spending in &budget.spendings {
        room.take(states.len() * spending.amounts.len(), budget.spendings.len() - layers.len())?;
        demand -= spending.most;
        let follow = |left: i64, option: usize| {
            let left = left - spending.amounts[option];
            (left >= 0 && (left <= demand || !budget.is_exact)).then(|| left.min(demand))
        };
        let (layer, next) = Layer::grow(cx, &states, spending.amounts.len(), follow).await;
        layers.push(layer);
        states = next;
    }
    reduce(cx, &mut layers).await;
    Some(layers)
}

pub enum Failure {
    TooLarge,
    NoSolution,
}

/// The layers for the choices in `order`, each of which has `options[choice]` options.
pub async fn build(
    cx: &Context,
    mut budgets: Vec<Budget>,
    options: &[usize],
    order: &[usize],
    mut room: Room,
) -> Result<Vec<Layer>, Failure> {
    let mut depths = vec![0; order.len()];
    order.iter().enumerate().for_each(|(depth, &choice)| depths[choice] = depth);
    let mut steps: Vec<Vec<Step>> = order.iter().map(|_| Vec::new()).collect();
    // By depth: the bits of the state that are in use.
    let mut occupied = vec![0u128; order.len()];
    for budget in &mut budgets {
        budget.spendings.order_by_key(|spending| depths[spending.choice]);
        let own: Vec<usize> = budget.spendings.iter().map(|spending| depths[spending.choice]).collect();
        let (&first, &last) = own.first().zip(own.last()).ok_or(Failure::NoSolution)?;
        let layers = of_budget(cx, budget, &mut room).await.ok_or(Failure::TooLarge)?;
        let widest = layers.iter().map(Layer::nodes).max().filter(|&nodes| nodes > 0);
        let bits = widest.ok_or(Failure::NoSolution)?.next_power_of_two().ilog2().max(1);
        let (mask, used) = ((1 << bits) - 1, occupied[first..=last].iter().fold(0, |all, one| all | one));
        let shift = (0..=128 - bits).find(|shift| used & mask << shift == 0).ok_or(Failure::TooLarge)?;
        occupied[first..=last].iter_mut().for_each(|used| *used |= mask << shift);
        own.iter().zip(layers).for_each(|(&depth, layer)| steps[depth].push(Step { layer, shift, mask }));
    }
    let (mut layers, mut states) = (Vec::new(), vec![0u128]);
    for (&choice, steps) in order.iter().zip(steps) {
        room.take(states.len() * options[choice], order.len() - layers.len()).ok_or(Failure::TooLarge)?;
        let follow = |state: u128, option: usize| {
            cx.charge(steps.len() as u64 / 2);
            steps.iter().try_fold(state, |state, Step { layer, shift, mask }| {
                let node = state >> shift & mask;
                Some(state ^ (node ^ u128::from(layer.target(node as usize, option)?)) << shift)
            })
        };
        let (layer, next) = Layer::grow(cx, &states, options[choice], follow).await;
        layers.push(layer);
        states = next;
    }
    reduce(cx, &mut layers).await;
    if states.is_empty() { Err(Failure::NoSolution) } else { Ok(layers) }
}
