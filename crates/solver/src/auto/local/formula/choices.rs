//! The exactly-one groups of a formula, seen as variables that choose among shared values.

use crate::sorting::Sorting;
use rustc_hash::FxHashMap;

use crate::model::{Formula, Lit, Var};
use crate::search::Context;

/// No group.
pub const FREE: u32 = u32::MAX;

/// A variable's place in its group.
#[derive(Clone, Copy)]
pub struct Slot {
    pub group: u32,
    /// The literal that stands in the group.
    pub lit: Lit,
    /// The value that it stands for: a location, a server, a cargo. Literals of different groups mean the
    /// same value if they meet in a constraint; column 0 is for those that meet no others, such as "unused".
    pub column: u32,
}

pub struct Choices<'a> {
    pub groups: Vec<&'a [Lit]>,
    /// For each constraint, whether it is a group. Moves keep those satisfied.
    pub is_group: Vec<bool>,
    pub slots: Vec<Slot>,
    pub columns: usize,
    /// Every literal is in a column that is itself an exactly-one constraint, so no group can change alone.
    pub is_permutation: bool,
    by_column: FxHashMap<(u32, u32), Lit>,
}

impl<'a> Choices<'a> {
    pub async fn new(cx: &Context, formula: &'a Formula) -> Self {
        let free = |index| Slot { group: FREE, lit: Var::new(index).positive(), column: 0 };
        let mut choices = Self {
            groups: Vec::new(),
            is_group: vec![false; formula.constraints().len()],
            slots: (0..formula.variables()).map(free).collect(),
            columns: 1,
            is_permutation: true,
            by_column: FxHashMap::default(),
        };
        for (group, &row) in (0..).zip(&cx.structure().groups) {
            let lits = formula.constraint(row).lits;
            lits.iter().for_each(|&lit| choices.slots[lit.var().index()] = Slot { group, lit, column: 0 });
            choices.groups.push(lits);
            choices.is_group[row] = true;
        }
        cx.work(2 * formula.constraints().len() as u64).await;
        choices.find_columns(cx, formula).await;
        choices
    }

    /// A column is a constraint with at most one literal of each group. Those that reach more groups come
    /// first, and each takes its literals only if no earlier column has any of them.
    async fn find_columns(&mut self, cx: &Context, formula: &Formula) {
        let (mut last_row, mut candidates) = (vec![usize::MAX; self.groups.len()], Vec::new());
        for (index, row) in formula.constraints().enumerate() {
            let groups = row.lits.iter().map(|lit| self.slot(lit.var()).group).filter(|&group| group != FREE);
            let mut is_new = |group: u32| std::mem::replace(&mut last_row[group as usize], index) != index;
            let reach = groups.clone().count();
            if reach >= self.groups.len().clamp(2, 3) && groups.into_iter().all(&mut is_new) {
                candidates.push((!row.equal, usize::MAX - reach, index));
            }
            cx.work(1 + row.lits.len() as u64).await;
        }
        candidates.order_by(Ord::cmp);
        for (_, _, index) in candidates {
            let lits = formula.constraint(index).lits;
            if lits.iter().all(|lit| self.slot(lit.var()).column == 0) {
                for lit in lits {
                    let slot = &mut self.slots[lit.var().index()];
                    slot.column = if slot.group == FREE { 0 } else { self.columns as u32 };
                }
                self.columns += 1;
                self.is_permutation &= formula.constraint(index).is_exactly_one();
            }
            cx.work(lits.len() as u64).await;
        }
        for &lit in self.groups.iter().copied().flatten() {
            let Slot { group, column, .. } = self.slots[lit.var().index()];
            self.by_column.entry((group, column)).or_insert(lit);
            self.is_permutation &= column != 0;
            cx.work(3).await;
        }
    }

    #[inline]
    pub fn slot(&self, var: Var) -> Slot {
        self.slots[var.index()]
    }

    /// The literal with which `group` chooses `column`, if it may.
    #[inline]
    pub fn find(&self, group: u32, column: u32) -> Option<Lit> {
        self.by_column.get(&(group, column)).copied()
    }
}
