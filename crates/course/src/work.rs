//! The budget from which one page of a lesson pays for all that it asks, and its random draws.
//!
//! What a page is charged depends only on the lesson and the student, never on what a cache holds. So a page
//! that opens for its author opens for every reader, and for whoever marks it.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use super::checksum;
use super::lab::Lab;
use super::read::Dialect;
use paretoscope_solver::random::Random;

/// About four seconds.
pub const PAGE_TICKS: u64 = 250_000_000;

pub struct Work {
    /// `None` while the instance is being drawn.
    lab: Option<Rc<Lab>>,
    pub dialect: Dialect,
    spent: Cell<u64>,
    /// The findings of the lab that have been charged.
    paid: RefCell<BTreeSet<String>>,
    seed: u32,
    random: RefCell<Option<Random>>,
}

impl Work {
    pub fn new(lab: Option<Rc<Lab>>, seed: u32, dialect: Dialect) -> Self {
        Self { lab, dialect, spent: Cell::new(0), paid: RefCell::default(), seed, random: RefCell::default() }
    }

    pub fn lab(&self) -> Result<&Lab, String> {
        self.lab
            .as_deref()
            .ok_or_else(|| "the instance cannot depend on what the solver says about it".into())
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn charge(&self, ticks: u64) -> Result<(), String> {
        self.spent.set(self.spent.get().saturating_add(ticks));
        match self.spent.get() <= PAGE_TICKS {
            true => Ok(()),
            false => Err(format!(
                "this page takes more work than the limit of {} million ticks",
                PAGE_TICKS / 1_000_000
            )),
        }
    }

    /// Charges for a finding, unless this page has paid for it already.
    pub fn charge_once(&self, finding: &str, ticks: u64) -> Result<(), String> {
        self.charge(if self.paid.borrow_mut().insert(finding.into()) { ticks } else { 0 })
    }

    /// Charges the ticks that a call of the oracle counts, and the loading of its constraints.
    pub fn metered<T>(&self, call: impl FnOnce(&Cell<u64>) -> Result<T, String>) -> Result<T, String> {
        let spent = Cell::new(self.lab()?.setup_ticks());
        let answer = call(&spent);
        self.charge(spent.get()).and(answer)
    }

    /// Each definition, and the instance, draws from a stream of its own. So the order in which they are
    /// asked for changes nothing, and neither does a definition that the teacher adds later.
    pub fn drawing_for<T>(&self, name: &str, within: impl FnOnce() -> T) -> T {
        let seed = u64::from(self.seed) << 32 | u64::from(checksum(name));
        let outer = self.random.replace(Some(Random::new(seed)));
        let result = within();
        self.random.replace(outer);
        result
    }

    pub fn draw(&self, low: i64, high: i64) -> Result<i64, String> {
        let drawn = self.random.borrow_mut().as_mut().map(|random| random.between(low, high));
        drawn.ok_or_else(|| "draw in the instance, or give the draw a name in a `let` block".into())
    }
}
