//! Trace points: where a search shows a step to whoever listens, and lets a student answer.

use std::cell::{Cell, RefCell};

use super::{Context, give_way};
use crate::trace::{OracleCall, Panel, Step, changed_chips};
use crate::trace::{Student, Turn};

#[derive(Default)]
pub(super) struct Tracer {
    is_on: Cell<bool>,
    student: Student,
    /// The step that the driver has not taken yet.
    step: RefCell<Option<Step>>,
    last_panels: RefCell<Vec<Panel>>,
    last_call: RefCell<Option<OracleCall>>,
}

impl Context {
    /// A build with `--cfg untraced` has no trace points, which shows what they cost.
    #[inline]
    pub fn is_tracing(&self) -> bool {
        !cfg!(untraced) && self.tracer.is_on.get()
    }

    pub fn set_tracing(&self, on: bool) {
        self.tracer.is_on.set(on);
    }

    /// A trace point. `describe` runs only while somebody listens, and must not disturb the search.
    #[inline]
    pub async fn trace(&self, describe: impl FnOnce() -> Step) {
        if self.is_tracing() {
            self.show(describe());
            give_way().await;
        }
    }

    #[cold]
    fn show(&self, step: Step) {
        let changed = changed_chips(&self.tracer.last_panels.replace(step.panels.clone()), &step.panels);
        let (inside, is_chosen) = (self.tracer.last_call.take(), self.tracer.student.has_chosen());
        self.tracer.step.replace(Some(Step { changed, inside, is_chosen, ..step }));
        self.tracer.student.count_step();
    }

    pub fn take_step(&self) -> Option<Step> {
        self.tracer.step.take()
    }

    /// The student's turn, if the search has come to a question that is theirs to answer.
    #[inline]
    pub fn turn(&self) -> Option<Turn<'_>> {
        if self.is_tracing() { self.tracer.student.turn() } else { None }
    }

    /// Attaches the inside of an oracle call to the next step.
    pub fn show_inside(&self, call: Option<OracleCall>) {
        self.tracer.last_call.replace(call);
    }

    pub fn student(&self) -> &Student {
        &self.tracer.student
    }
}
