//! Variables ordered by activity (VSIDS).

use crate::Var;

const ABSENT: u32 = u32::MAX;

/// A binary max-heap of the variables that have been active. Ties go to the lower variable.
///
/// In a large formula most variables never meet a conflict. They stay out of the heap and are taken in
/// their own order, at a constant cost each.
#[derive(Clone, Default)]
pub struct Heap {
    activities: Vec<f64>,
    /// The variable at place `p` precedes those at `2p + 1` and `2p + 2`.
    order: Vec<Var>,
    /// By variable: its place in `order`, or `ABSENT`.
    places: Vec<u32>,
    /// The inactive variables before this one have been taken.
    next_inactive: usize,
}

impl Heap {
    pub fn grow(&mut self, variables: usize) {
        self.activities.resize(variables, 0.0);
        self.places.resize(variables, ABSENT);
    }

    #[inline]
    pub fn activity(&self, var: Var) -> f64 {
        self.activities[var.index()]
    }

    #[inline]
    pub fn insert(&mut self, var: Var) {
        if self.activity(var) == 0.0 {
            self.next_inactive = self.next_inactive.min(var.index());
        } else if self.places[var.index()] == ABSENT {
            self.order.push(var);
            self.rise(var, self.order.len() - 1);
        }
    }

    #[inline]
    pub fn increase(&mut self, var: Var, amount: f64) {
        self.activities[var.index()] += amount;
        if self.places[var.index()] != ABSENT {
            self.rise(var, self.places[var.index()] as usize);
        }
    }

    pub fn rescale(&mut self, factor: f64) {
        self.activities.iter_mut().for_each(|activity| *activity *= factor);
    }

    pub fn pop(&mut self) -> Option<Var> {
        let Some(last) = self.order.pop() else {
            let var = (self.next_inactive < self.places.len()).then(|| Var::new(self.next_inactive));
            self.next_inactive += usize::from(var.is_some());
            return var;
        };
        let top = self.order.first().copied().unwrap_or(last);
        if top != last {
            self.sink(last);
        }
        self.places[top.index()] = ABSENT;
        Some(top)
    }

    #[inline]
    fn precedes(&self, a: Var, b: Var) -> bool {
        let (of_a, of_b) = (self.activity(a), self.activity(b));
        of_a > of_b || of_a == of_b && a < b
    }

    #[inline]
    fn put(&mut self, var: Var, place: usize) {
        self.order[place] = var;
        self.places[var.index()] = place as u32;
    }

    fn rise(&mut self, var: Var, mut place: usize) {
        while place > 0 && self.precedes(var, self.order[(place - 1) / 2]) {
            self.put(self.order[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        self.put(var, place);
    }

    fn sink(&mut self, var: Var) {
        let mut place = 0;
        while 2 * place + 1 < self.order.len() {
            let left = 2 * place + 1;
            let right_first =
                self.order.get(left + 1).is_some_and(|&right| self.precedes(right, self.order[left]));
            let child = left + usize::from(right_first);
            if !self.precedes(self.order[child], var) {
                break;
            }
            self.put(self.order[child], place);
            place = child;
        }
        self.put(var, place);
    }
}
