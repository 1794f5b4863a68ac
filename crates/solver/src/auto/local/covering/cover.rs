//! Some items, and what taking or dropping each would do to the weight of the rows that are left uncovered.

use crate::auto::local::subset::Subset;

#[derive(Clone, Copy)]
struct RowState {
    weight: i64,
    /// How many taken items cover it, and the exclusive or of their numbers: that is the item, if there is one only.
    covers: u32,
    xor_of_items: u32,
}

pub struct Cover<'a> {
    /// The items that cover each row, and the rows that each item covers.
    pub rows: &'a [Vec<u32>],
    columns: &'a [Vec<u32>],
    states: Vec<RowState>,
    pub taken: Subset,
    pub uncovered: Subset,
    /// By item: the weight of the rows that it alone covers, or would cover.
    pub scores: Vec<i64>,
    /// By item: it has been dropped, and no row of its has been covered or uncovered by another since.
    pub is_barred: Vec<bool>,
    /// Entries read since this was last taken.
    pub effort: usize,
}

impl<'a> Cover<'a> {
    /// Nothing is taken, and every row weighs 1.
    pub fn empty(rows: &'a [Vec<u32>], columns: &'a [Vec<u32>]) -> Self {
        let mut uncovered = Subset::empty(rows.len());
        (0..rows.len()).for_each(|row| uncovered.insert(row));
        Self {
            rows,
            columns,
            states: vec![RowState { weight: 1, covers: 0, xor_of_items: 0 }; rows.len()],
            taken: Subset::empty(columns.len()),
            uncovered,
            scores: columns.iter().map(|column| column.len() as i64).collect(),
            is_barred: vec![false; columns.len()],
            effort: 4 * (rows.len() + columns.len()),
        }
    }

    /// Takes an item that is left, or drops one that is taken.
    pub fn flip(&mut self, item: usize) {
        let (drops, score) = (self.taken.has(item), self.scores[item]);
        if drops {
            self.taken.remove(item)
        } else {
            self.taken.insert(item)
        }
        for &row in &self.columns[item] {
            let (row, state) = (row as usize, &mut self.states[row as usize]);
            let (others, other) = if drops {
                (state.covers - 1, state.xor_of_items ^ item as u32)
            } else {
                (state.covers, state.xor_of_items)
            };
            (state.covers, state.xor_of_items) =
                (others + u32::from(!drops), state.xor_of_items ^ item as u32);
            let change = if drops { state.weight } else { -state.weight };
            if others == 1 {
                self.scores[other as usize] += change;
            } else if others == 0 {
                if drops {
                    self.uncovered.insert(row)
                } else {
                    self.uncovered.remove(row)
                }
                for &rival in &self.rows[row] {
                    self.scores[rival as usize] += change;
                    self.is_barred[rival as usize] = false;
                }
                self.effort += 8 + self.rows[row].len();
            }
        }
        (self.scores[item], self.is_barred[item]) = (score, drops);
        self.effort += 3 * self.columns[item].len();
    }

    /// Makes the uncovered rows heavier.
    pub fn raise_uncovered_weights(&mut self) {
        for &row in &self.uncovered.members {
            self.states[row as usize].weight += 1;
            self.rows[row as usize].iter().for_each(|&item| self.scores[item as usize] += 1);
            self.effort += 4 + self.rows[row as usize].len();
        }
    }
}

#[test]
fn scores_are_those_of_a_recount() {
    let rows = [vec![0, 1], vec![1, 2, 3], vec![0, 3], vec![2]];
    let columns = [vec![0, 2], vec![0, 1], vec![1, 3], vec![1, 2]];
    let (mut cover, mut random) = (Cover::empty(&rows, &columns), crate::random::Random::new(0));
    for _ in 0..200 {
        cover.flip(random.below(4));
        cover.raise_uncovered_weights();
        let covers_besides = |row: usize, item: u32| {
            rows[row].iter().any(|&other| other != item && cover.taken.has(other as usize))
        };
        for (item, column) in columns.iter().enumerate() {
            let alone = column.iter().filter(|&&row| !covers_besides(row as usize, item as u32));
            assert_eq!(cover.scores[item], alone.map(|&row| cover.states[row as usize].weight).sum::<i64>());
        }
        assert!((0..4).all(|row| cover.uncovered.has(row) != covers_besides(row, 4)));
    }
}
