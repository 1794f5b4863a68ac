//! What is remembered only so that step mode can show it.

use std::collections::VecDeque;

use super::enumerator::Enumerator;
use super::hash::Hash;
use super::narration::Event;
use crate::model::Lit;

/// Blocking clauses that are shown.
const SHOWN_BLOCKS: usize = 3;

/// What confines a round at first.
pub enum Restriction {
    Path(Vec<Lit>),
    /// Each equation's variables, and the parity that they make.
    Hash(Vec<(Vec<Lit>, u64)>),
}

/// It is kept only while somebody listens.
#[derive(Default)]
pub struct Display {
    /// The rounds serve another algorithm, which has a listing of its own, so they make no steps.
    pub is_silent: bool,
    /// Newest first.
    pub recent_blocks: VecDeque<String>,
    pub restriction: Option<Restriction>,
}

impl Enumerator<'_> {
    /// A trace point.
    #[inline]
    pub async fn tell(&mut self, event: Event) {
        if self.display.is_silent || !self.solver.cx.is_tracing() {
            return;
        }
        match event {
            Event::Unrestricted | Event::Ended(_) => self.display.restriction = None,
            Event::Blocked => {
                self.display.recent_blocks.truncate(SHOWN_BLOCKS - 1);
                self.display.recent_blocks.push_front(self.describe_clause(&self.corrected));
                self.solver.note_blocking(&self.corrected);
            }
            _ => {}
        }
        self.solver.cx.trace(|| self.step(event)).await;
        if matches!(event, Event::NoModelHere) {
            self.display.restriction = None;
        }
    }

    pub fn show_path(&mut self, path: &[Lit]) {
        self.display.restriction = self.solver.cx.is_tracing().then(|| Restriction::Path(path.to_vec()));
    }

    pub fn show_hash(&mut self, hash: &Hash) {
        self.display.restriction =
            self.solver.cx.is_tracing().then(|| Restriction::Hash(hash.equations().collect()));
    }
}
