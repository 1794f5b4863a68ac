//! Sets of cost vectors that are built once, and then tell quickly whether they cover a vector.
//!
//! A set is a k-d tree in which each node has eight children. A node keeps the ideal points of its children side by
//! side, so that a few vector instructions compare them all. Costs are relative, so a set can be shifted for nothing.

use super::decisions::Decided;
use crate::search::Context;

pub const MOST_OBJECTIVES: usize = 8;
const FAN: usize = 8;

/// The objectives that do not exist are 0.
pub type Vector = [i32; MOST_OBJECTIVES];

#[inline]
pub fn plus(a: &Vector, b: &Vector) -> Vector {
    std::array::from_fn(|k| a[k] + b[k])
}

#[inline]
pub fn minus(a: &Vector, b: &Vector) -> Vector {
    std::array::from_fn(|k| a[k] - b[k])
}

/// A part of a path.
#[derive(Clone, Copy)]
pub struct Label {
    pub costs: Vector,
    pub decided: Decided,
}

/// A label, on level 0, or a node of a set's tree.
#[derive(Clone, Copy)]
pub struct Subtree {
    pub level: usize,
    index: usize,
}

pub struct LabelSet {
    objectives: usize,
    /// By level, then by eight subtrees, then by objective: their least costs. The last level has only the root.
    levels: Vec<Vec<[i32; FAN]>>,
    decided: Vec<Decided>,
}

impl LabelSet {
    /// There is at least one label.
    pub async fn new(cx: &Context, objectives: usize, mut labels: Vec<Label>) -> Self {
        let mut parts = vec![&mut labels[..]];
        while let Some(part) = parts.pop() {
            if part.len() > FAN {
                let (axis, middle) = (widest_axis(part), part.len().next_power_of_two() / 2);
                part.select_nth_unstable_by_key(middle, |label| label.costs[axis]);
                cx.work(4 + part.len() as u64 / 2).await;
                parts.extend(<[_; 2]>::from(part.split_at_mut(middle)));
            }
        }
        cx.charge(20 + 2 * labels.len() as u64);
        Self::in_this_order(objectives, &labels)
    }

    /// The labels have to be in about the order of a tree already, or the set is slow.
    fn in_this_order(objectives: usize, labels: &[Label]) -> Self {
        let blank = |count: usize| vec![[i32::MAX; FAN]; count.div_ceil(FAN) * objectives];
        let (mut levels, mut count) = (vec![blank(labels.len())], labels.len());
        for (rows, labels) in levels[0].chunks_exact_mut(objectives).zip(labels.chunks(FAN)) {
            for (lane, label) in labels.iter().enumerate() {
                rows.iter_mut().zip(label.costs).for_each(|(row, cost)| row[lane] = cost);
            }
        }
        while count > 1 {
            count = count.div_ceil(FAN);
            let mut above = blank(count);
            for (index, rows) in levels[levels.len() - 1].chunks_exact(objectives).enumerate() {
                for (least, row) in above[index / FAN * objectives..].iter_mut().zip(rows) {
                    least[index % FAN] = row.iter().copied().fold(i32::MAX, i32::min);
                }
            }
            levels.push(above);
        }
        Self { objectives, levels, decided: labels.iter().map(|label| label.decided).collect() }
    }

    pub fn len(&self) -> usize {
        self.decided.len()
    }

    pub fn root(&self) -> Subtree {
        Subtree { level: self.levels.len() - 1, index: 0 }
    }

    /// Not for a label. The last comes first, as suits a stack.
    pub fn children(&self, Subtree { level, index }: Subtree) -> impl Iterator<Item = Subtree> + use<> {
        let count = ((self.len() - 1) >> (FAN.ilog2() as usize * (level - 1))) + 1;
        (index * FAN..count.min((index + 1) * FAN))
            .rev()
            .map(move |index| Subtree { level: level - 1, index })
    }

    #[inline]
    fn rows(&self, level: usize, block: usize) -> &[[i32; FAN]] {
        &self.levels[level][block * self.objectives..][..self.objectives]
    }

    /// The least cost of its labels in each objective.
    #[inline]
    pub fn ideal(&self, Subtree { level, index }: Subtree) -> Vector {
        let rows = self.rows(level, index / FAN);
        std::array::from_fn(|k| rows.get(k).map_or(0, |row| row[index % FAN]))
    }

    /// Only for a label.
    pub fn decided(&self, label: Subtree) -> Decided {
        self.decided[label.index]
    }

    pub fn labels(&self) -> impl Iterator<Item = Label> {
        let label = |(index, &decided)| Label { costs: self.ideal(Subtree { level: 0, index }), decided };
        self.decided.iter().enumerate().map(label)
    }

    /// A bit for each of a block's subtrees whose ideal point covers `costs`.
    #[inline]
    fn covering(&self, level: usize, block: usize, costs: &Vector) -> u32 {
        let mut bits: [u32; FAN] = std::array::from_fn(|lane| 1 << lane);
        for (row, &cost) in self.rows(level, block).iter().zip(costs) {
            bits = std::array::from_fn(|lane| if row[lane] > cost { 0 } else { bits[lane] });
        }
        bits.iter().fold(0, |all, bit| all | bit)
    }

    fn covers_below(&self, level: usize, block: usize, costs: &Vector, cursor: &mut Cursor) -> bool {
        let mut bits = self.covering(level, block, costs);
        cursor.visits += 1;
        if level == 0 && bits != 0 {
            cursor.block = block;
            return true;
        }
        while bits != 0 {
            if self.covers_below(level - 1, block * FAN + bits.trailing_zeros() as usize, costs, cursor) {
                return true;
            }
            bits &= bits - 1;
        }
        false
    }

    /// Whether some label is at most `costs` in every objective.
    #[inline]
    pub fn covers(&self, costs: &Vector, cursor: &mut Cursor) -> bool {
        self.covering(0, cursor.block, costs) != 0
            || self.levels.len() > 2 && self.covers_below(self.levels.len() - 2, 0, costs, cursor)
    }

    /// The labels that `other` does not cover once they are shifted, with their costs as shifted.
    async fn uncovered(&self, cx: &Context, shift: &Vector, other: &Self) -> Vec<Label> {
        let (mut kept, mut open, mut cursor) = (Vec::new(), vec![self.root()], Cursor::default());
        while let Some(subtree) = open.pop() {
            let costs = plus(&self.ideal(subtree), shift);
            if !other.covers(&costs, &mut cursor) {
                match subtree.level {
                    0 => kept.push(Label { costs, decided: self.decided(subtree) }),
                    _ => open.extend(self.children(subtree)),
                }
            }
            cx.work(cursor.take_ticks()).await;
        }
        kept
    }

    /// Which labels are not dominated among these and those of `other`, shifted. Of two equal ones, this set's stays.
    pub async fn union(&self, cx: &Context, other: &Self, shift: &Vector) -> Union {
        let theirs = other.uncovered(cx, shift, self).await;
        if theirs.is_empty() {
            return Union::First;
        }
        let own = match theirs.len() == other.len() {
            true => {
                let mut own = self.uncovered(cx, &minus(&[0; MOST_OBJECTIVES], shift), other).await;
                if own.is_empty() {
                    return Union::Second;
                }
                own.iter_mut().for_each(|label| label.costs = plus(&label.costs, shift));
                own
            }
            false => {
                let rest = Self::in_this_order(self.objectives, &theirs);
                self.uncovered(cx, &[0; MOST_OBJECTIVES], &rest).await
            }
        };
        Union::Mixed([own, theirs])
    }
}

pub enum Union {
    First,
    Second,
    /// Those of each set.
    Mixed([Vec<Label>; 2]),
}

/// A series of questions to one set. Neighbouring vectors tend to be covered by neighbouring labels.
#[derive(Default)]
pub struct Cursor {
    /// Where the last covering label was.
    block: usize,
    visits: u64,
}

impl Cursor {
    /// The ticks of the last question.
    pub fn take_ticks(&mut self) -> u64 {
        2 + std::mem::take(&mut self.visits)
    }
}

/// The objective in which a sample of the labels spreads most.
fn widest_axis(labels: &[Label]) -> usize {
    let (mut least, mut most) = (labels[0].costs, labels[0].costs);
    for Label { costs, .. } in labels.iter().step_by(1 + labels.len() / 16) {
        least = std::array::from_fn(|k| least[k].min(costs[k]));
        most = std::array::from_fn(|k| most[k].max(costs[k]));
    }
    (0..MOST_OBJECTIVES).max_by_key(|&k| most[k] - least[k]).unwrap_or(0)
}
