//! An order of the choices in which a diagram has little to remember at any time.
//!
//! A budget is *open* between its first and its last choice. The order begins at a far end of the model, and always goes
//! on with the block of choices that adds least to the bits that the open budgets need.

use std::cmp::Reverse;

use super::budgets::Budget;
use crate::auto::numeric::choices::Choice;
use crate::auto::numeric::integers::Integers;
use crate::search::Context;

/// An order is given up when the open budgets seem to need more bits than this.
const MOST_BITS: u32 = 18;
/// Bits are counted in so many parts, so that sums of them are exact.
const PARTS: f64 = 1024.0;

/// Some of a budget's choices.
#[derive(Clone, Copy, Default)]
struct Share {
    /// The most that they can spend.
    span: i64,
    /// The logarithm of the number of ways in which they can spend.
    bits: i64,
}

impl Share {
    fn plus(self, other: Self, sign: i64) -> Self {
        Self { span: self.span + sign * other.span, bits: self.bits + sign * other.bits }
    }
}

/// Choices that stay together: the bits of an integer from the highest down, or any other choice alone.
#[derive(Default)]
struct Block {
    choices: Vec<usize>,
    /// Its budgets, in rising order.
    shares: Vec<(usize, Share)>,
}

fn bits(count: i64) -> i64 {
    (PARTS * libm::log2(count as f64)) as i64
}

fn blocks(choices: &[Choice], budgets: &[Budget], integers: &Integers) -> Vec<Block> {
    let (mut blocks, mut owners) = (Vec::<Block>::new(), Vec::new());
    let mut previous = None;
    for (index, choice) in choices.iter().enumerate() {
        let integer = integers.of(choice.options[0].var()).filter(|_| choice.group.is_empty());
        let integer = integer.map(|terms| terms[0].lit);
        if integer.is_none() || integer != previous {
            blocks.push(Block::default());
        }
        previous = integer;
        let last = blocks.len() - 1;
        blocks[last].choices.insert(0, index);
        owners.push(last);
    }
    for (index, budget) in budgets.iter().enumerate() {
        for spending in &budget.spendings {
            let mut amounts = spending.amounts.clone();
            amounts.sort_unstable();
            amounts.dedup();
            let share = Share { span: spending.most, bits: bits(amounts.len() as i64) };
            match &mut blocks[owners[spending.choice]].shares[..] {
                [.., (last, sum)] if *last == index => *sum = sum.plus(share, 1),
                _ => blocks[owners[spending.choice]].shares.push((index, share)),
            }
        }
    }
    blocks
}

/// About how many bits tell apart all that the choices `before` can leave of a budget for those `after`.
fn state_bits(budget: &Budget, before: Share, after: Share) -> i64 {
    let most = if budget.is_implication { 1 } else { budget.left.max(0) };
    before.bits.min(after.bits).min(bits(1 + most.min(before.span).min(after.span)))
}

/// The block that is the most steps away from `start`, where a step leads through a budget.
fn furthest(start: usize, blocks: &[Block], members: &[Vec<usize>]) -> usize {
    let (mut queue, mut place) = (vec![start], 0);
    let (mut is_queued, mut is_crossed) = (vec![false; blocks.len()], vec![false; members.len()]);
    is_queued[start] = true;
    while let Some(&block) = queue.get(place) {
        for &(budget, _) in &blocks[block].shares {
            if !std::mem::replace(&mut is_crossed[budget], true) {
                let others = members[budget].iter().copied();
                queue.extend(others.filter(|&other| !std::mem::replace(&mut is_queued[other], true)));
            }
        }
        place += 1;
    }
    queue[place - 1]
}

/// `None` if the model is too entangled.
pub async fn order(
    cx: &Context,
    choices: &[Choice],
    budgets: &[Budget],
    integers: &Integers<'_>,
) -> Option<Vec<usize>> {
    let blocks = blocks(choices, budgets, integers);
    // By budget: its blocks, and the shares of those that have a place and of the others.
    let mut members = vec![Vec::new(); budgets.len()];
    let mut sides = vec![[Share::default(); 2]; budgets.len()];
    for (index, block) in blocks.iter().enumerate() {
        for &(budget, share) in &block.shares {
            members[budget].push(index);
            sides[budget][1] = sides[budget][1].plus(share, 1);
        }
    }
    let (mut order, mut total) = (Vec::new(), 0);
    let (mut is_met, mut waiting) = (vec![false; blocks.len()], Vec::new());
    while let Some(unmet) = is_met.iter().position(|met| !met).or(waiting.first().copied()) {
        if waiting.is_empty() {
            waiting.push(furthest(unmet, &blocks, &members));
            is_met[waiting[0]] = true;
        }
        let growth = |block: usize| -> i64 {
            let change = |&(budget, share): &(usize, Share)| {
                let ([before, after], budget) = (sides[budget], &budgets[budget]);
                state_bits(budget, before.plus(share, 1), after.plus(share, -1))
                    - state_bits(budget, before, after)
            };
            cx.charge(4 * blocks[block].shares.len() as u64);
            blocks[block].shares.iter().map(change).sum()
        };
        let options = |block: usize| choices[blocks[block].choices[0]].options.len();
        let (growth, _, next) = waiting.iter().map(|&it| (growth(it), Reverse(options(it)), it)).min()?;
        total += growth;
        if total > bits(1 << MOST_BITS) {
            return None;
        }
        waiting.retain(|&block| block != next);
        order.extend(&blocks[next].choices);
        for &(budget, share) in &blocks[next].shares {
            let [before, after] = sides[budget];
            sides[budget] = [before.plus(share, 1), after.plus(share, -1)];
            let others = std::mem::take(&mut members[budget]).into_iter();
            waiting.extend(others.filter(|&other| !std::mem::replace(&mut is_met[other], true)));
        }
        cx.work(10 + blocks.len() as u64 / 8).await;
    }
    Some(order)
}
