//! Lays out an implication graph from left to right.
//!
//! Each literal stands one column after its latest cause. Its arrows share one lane through the columns that
//! they pass, so that none runs behind a literal. Each column is ordered by its neighbours, to avoid crossings.

use crate::sorting::Sorting;
use std::fmt::Write;

const NODE_ROOM: f64 = 32.0;
const LANE_ROOM: f64 = 10.0;
const COLUMN_GAP: f64 = 38.0;
const LETTER_WIDTH: f64 = 7.3;
pub const MARGIN: f64 = 3.0;
const SWEEPS: usize = 4;

/// A node, or its lane in a later column.
pub struct Slot {
    pub node: usize,
    pub column: usize,
    pub is_lane: bool,
    pub y: f64,
}

pub struct Layout {
    pub slots: Vec<Slot>,
    /// From a slot to one in the next column.
    pub edges: Vec<(usize, usize)>,
    pub height: f64,
}

/// The column of each node that leads to a `wanted` one. Causes come before their effects.
fn columns(causes: &[&[usize]], mut wanted: Vec<bool>) -> Vec<Option<usize>> {
    for node in (0..causes.len()).rev() {
        if wanted[node] {
            causes[node].iter().for_each(|&cause| wanted[cause] = true);
        }
    }
    let mut columns: Vec<Option<usize>> = Vec::new();
    for (node, causes) in causes.iter().enumerate() {
        let after = causes.iter().filter_map(|&cause| Some(columns[cause]? + 1)).max();
        columns.push(wanted[node].then_some(after.unwrap_or(0)));
    }
    // A node without causes moves up to its first effect, which spares it a lane.
    for node in (0..causes.len()).filter(|&node| wanted[node] && causes[node].is_empty()) {
        let effects = (node..causes.len()).filter(|&effect| causes[effect].contains(&node));
        columns[node] = Some(effects.filter_map(|effect| columns[effect]).min().map_or(0, |first| first - 1));
    }
    columns
}

impl Layout {
    pub fn new(causes: &[&[usize]], wanted: Vec<bool>) -> Self {
        let mut layout = Self { slots: Vec::new(), edges: Vec::new(), height: 0.0 };
        let columns = columns(causes, wanted);
        for (node, column) in columns.iter().enumerate().filter_map(|(node, column)| Some((node, (*column)?)))
        {
            let own = layout.add(node, column, false);
            for &cause in causes[node] {
                let from = layout.reach(cause, column - 1);
                layout.edges.push((from, own));
            }
        }
        let count = columns.iter().flatten().max().map_or(0, |last| last + 1);
        let room = |column| layout.slots.iter().filter(|slot| slot.column == column).map(Slot::room).sum();
        layout.height = (0..count).map(room).fold(0.0, f64::max);
        for sweep in 0..=2 * SWEEPS {
            let forwards = sweep % 2 == 0;
            (0..count)
                .for_each(|turn| layout.order(if forwards { turn } else { count - 1 - turn }, forwards));
        }
        layout
    }

    fn add(&mut self, node: usize, column: usize, is_lane: bool) -> usize {
        self.slots.push(Slot { node, column, is_lane, y: 0.0 });
        self.slots.len() - 1
    }

    /// The slot of `node` in a column at or after its own, with its lane extended that far.
    fn reach(&mut self, node: usize, column: usize) -> usize {
        self.slots.iter().position(|slot| (slot.node, slot.column) == (node, column)).unwrap_or_else(|| {
            let (from, lane) = (self.reach(node, column - 1), self.add(node, column, true));
            self.edges.push((from, lane));
            lane
        })
    }

    /// Stacks a column in the order of the mean height of its neighbours on one side.
    fn order(&mut self, column: usize, by_causes: bool) {
        let pull = |slot: usize| {
            let ends = self.edges.iter().map(|&(from, to)| if by_causes { (to, from) } else { (from, to) });
            let heights: Vec<f64> = ends.filter(|end| end.0 == slot).map(|end| self.slots[end.1].y).collect();
            if heights.is_empty() {
                self.slots[slot].y
            } else {
                heights.iter().sum::<f64>() / heights.len() as f64
            }
        };
        let members = (0..self.slots.len()).filter(|&slot| self.slots[slot].column == column);
        let mut members: Vec<(f64, usize)> = members.map(|slot| (pull(slot), slot)).collect();
        members.order_by(|a, b| a.0.total_cmp(&b.0));
        let used: f64 = members.iter().map(|&(_, slot)| self.slots[slot].room()).sum();
        let mut top = (self.height - used) / 2.0;
        for (_, slot) in members {
            let slot = &mut self.slots[slot];
            slot.y = top + slot.room() / 2.0;
            top += slot.room();
        }
    }
}

impl Slot {
    fn room(&self) -> f64 {
        if self.is_lane { LANE_ROOM } else { NODE_ROOM }
    }
}

/// The left edge and the width of each column.
pub fn spans(layout: &Layout, letters: impl Fn(usize) -> usize) -> Vec<(f64, f64)> {
    let (mut spans, mut left) = (Vec::new(), MARGIN);
    for column in 0.. {
        let nodes = layout.slots.iter().filter(|slot| slot.column == column && !slot.is_lane);
        let Some(most) = nodes.map(|slot| letters(slot.node)).max() else { break };
        let width = most as f64 * LETTER_WIDTH + 14.0;
        spans.push((left, width));
        left += width + COLUMN_GAP;
    }
    spans
}

/// The lines and the heads of all arrows, as two SVG paths.
pub fn arrows(layout: &Layout, spans: &[(f64, f64)]) -> (String, String) {
    let (mut lines, mut heads) = (String::new(), String::new());
    for &(from, to) in &layout.edges {
        let (from, to) = (&layout.slots[from], &layout.slots[to]);
        let (end, width) = spans[to.column];
        let (start, bend, y) = (end - COLUMN_GAP, end - COLUMN_GAP / 2.0 - 3.0, to.y);
        let onward = if to.is_lane { width + 6.0 } else { 0.0 };
        write!(lines, "M{start} {0}C{bend} {0} {bend} {y} {1} {y}h{onward}", from.y, end - 6.0).ok();
        if !to.is_lane {
            write!(heads, "M{end} {y}l-7 -3.5v7z").ok();
        }
    }
    (lines, heads)
}
