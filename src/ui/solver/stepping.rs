//! The orders that only a traced run takes.

use std::rc::Rc;

use super::{Goal, Phase, Solver, Trace};
use crate::format::step_table::Markup;
use crate::settings::Settings;
use crate::trace::Choices;
use crate::ui::browser::{download, file_stem};
use crate::ui::problem::Problem;
use crate::worker::protocol::SearchOrder;
use crate::worker::wire::{Content, Packed};

impl Solver {
    /// Starts a traced run on one worker, and halts it at `goal`. The time limit does not apply.
    pub fn trace(&self, problem: &Problem, settings: &Settings, goal: Goal) {
        self.trace_with(problem, settings, Choices::default(), goal);
    }

    /// The same, with a student's choices.
    pub fn trace_with(&self, problem: &Problem, settings: &Settings, choices: Choices, goal: Goal) {
        self.launch(problem, settings, 1, Vec::new());
        self.edit(|state| {
            state.trace = state.is_active().then(Trace::default);
            state.record.iter_mut().for_each(|record| record.stepped = true);
        });
        self.choose(choices, goal);
    }

    /// Moves a traced run, forwards or back.
    pub fn seek(&self, goal: Goal) {
        if self.state().read().trace.is_none() {
            return;
        }
        self.with_crew(|team| {
            team.ticket += 1;
            team.set_busy(true);
            team.tell(SearchOrder::Seek { goal, ticket: team.ticket });
        });
        self.edit(|state| {
            let Some(trace) = &mut state.trace else { return };
            trace.seeking = true;
            if let Goal::Step(number) = goal {
                trace.target = number.min(trace.last.unwrap_or(u64::MAX));
            }
            if trace.number == 0 || trace.last != Some(trace.target) {
                state.phase = Phase::Paused;
            }
        });
    }

    /// Changes the choices of a traced run that has halted, and moves it to `goal`.
    pub fn choose(&self, choices: Choices, goal: Goal) {
        let Some(before) = self.state().read().trace.as_ref().map(|trace| trace.choices.clone()) else {
            return;
        };
        let is_other_run = before.made != choices.made;
        if is_other_run {
            self.with_crew(|team| team.tell(SearchOrder::Choose(Packed::new(&choices))));
        }
        self.edit_quietly(|state| {
            let Some(trace) = &mut state.trace else { return };
            trace.choices = Rc::new(choices);
            if is_other_run {
                (trace.furthest, trace.milestones, trace.last) = Default::default();
            }
        });
        self.seek(goal);
    }

    /// Downloads the steps so far as a table.
    pub fn save_steps(&self, title: String, markup: Markup) {
        self.with_crew(|team| team.tell(SearchOrder::Tabulate(title, markup)));
    }
}

pub(super) fn save_table(title: &str, markup: Markup, table: &Content) {
    let extension = if markup == Markup::Latex { "tex" } else { "md" };
    download(&format!("{}.{extension}", file_stem(title)), &table.0);
}
