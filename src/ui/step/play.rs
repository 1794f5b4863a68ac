//! Moves a run a step at a time. While a student plays the oracle, it stops at the question between two steps.

use std::cell::RefCell;
use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use yew::functional::UseForceUpdateHandle;
use yew::prelude::*;

use crate::page::stepping::{Move, set_choice};
use crate::page::words::sentence;
use crate::replay::Script;
use crate::settings::Settings;
use crate::trace::{Choices, Question};
use crate::ui::problem::Problem;
use crate::ui::solver::{Goal, Solver};
use crate::worker::queries::Consult;

/// What the student has been told after a step.
#[derive(Clone, PartialEq)]
pub enum Prompt {
    Question(Rc<Question>),
    Note(String),
}

/// It reads the run afresh each time, since two key presses can come between two drawings.
#[derive(Clone)]
pub struct Stepper {
    pub solver: Solver,
    pub problem: Problem,
    prompt: Rc<RefCell<Option<(u64, Prompt)>>>,
    redraw: UseForceUpdateHandle,
}

impl PartialEq for Stepper {
    fn eq(&self, other: &Self) -> bool {
        self.solver == other.solver && self.problem == other.problem
    }
}

#[hook]
pub fn use_stepper(solver: &Solver, problem: &Problem) -> Stepper {
    let (prompt, redraw) = (use_mut_ref(|| None), use_force_update());
    Stepper { solver: solver.clone(), problem: problem.clone(), prompt, redraw }
}

impl Stepper {
    /// The step that the run is at or heading for, and what determines the run.
    pub fn position(&self) -> Option<(u64, Script)> {
        let state = self.solver.state().read();
        let (trace, record) = state.trace.as_ref().zip(state.record.as_ref())?;
        let script =
            Script { settings: Settings::clone(&record.settings), choices: Choices::clone(&trace.choices) };
        Some((trace.target, script))
    }

    /// A prompt lasts for as long as the run stays at its step.
    pub fn prompt(&self) -> Option<Prompt> {
        let (at, script) = self.position()?;
        let mut prompt = self.prompt.borrow_mut();
        prompt.take_if(|(step, _)| *step != at || !script.choices.playing);
        Some(prompt.as_ref()?.1.clone())
    }

    fn show(&self, step: u64, prompt: Option<Prompt>) {
        self.prompt.replace(prompt.map(|prompt| (step, prompt)));
        self.solver.seek(Goal::Step(step));
        self.redraw.force_update();
    }

    /// Shows the first question that follows one of `steps`. Without one, it goes to the step `otherwise`.
    fn ask(&self, steps: Vec<u64>, otherwise: u64, hint: Option<&'static str>) {
        let (this, Some(position)) = (self.clone(), self.position()) else { return };
        spawn_local(async move {
            let mut found = (otherwise, hint.map(|hint| Prompt::Note(hint.into())));
            for step in steps {
                match this.problem.ask(Consult(position.1.clone(), step)).await {
                    Ok(Some(asked)) => {
                        found = (step, Some(Prompt::Question(Rc::new(asked.exchange.question))));
                        break;
                    }
                    Ok(None) => {}
                    Err(cause) => found.1 = Some(Prompt::Note(sentence(&cause))),
                }
            }
            if this.position() == Some(position) {
                this.show(found.0, found.1);
            }
        });
    }

    fn make(&self, choose: fn(u64, bool, bool) -> Option<Move>) {
        let Some((at, script)) = self.position() else { return };
        match choose(at, script.choices.playing, matches!(self.prompt(), Some(Prompt::Question(_)))) {
            Some(Move::To(step)) => self.show(step, None),
            Some(Move::Ask { after, otherwise }) => self.ask(vec![after], otherwise, None),
            None => {}
        }
    }

    pub fn forward(&self) {
        self.make(|at, playing, is_asking| Some(Move::forward(at, playing, is_asking)));
    }

    pub fn back(&self) {
        self.make(Move::back);
    }

    pub fn toggle_playing(&self) {
        let Some((at, Script { mut choices, .. })) = self.position() else { return };
        choices.playing ^= true;
        let playing = choices.playing;
        self.solver.choose(choices, Goal::Step(at.max(1)));
        if playing {
            let steps = if at == 1 { vec![0, 1] } else { vec![at] };
            self.ask(steps, at, Some("Step on: the run will stop when it is your turn."));
        }
    }

    /// The run in which `choice` answers the question after the present step.
    pub fn with_choice(&self, choice: Option<Vec<u32>>) -> Option<(Problem, Script, u64)> {
        let (at, mut script) = self.position()?;
        set_choice(&mut script.choices, at, choice);
        Some((self.problem.clone(), script, at))
    }

    /// Goes on from a right choice, or with none from the run's own. A wrong one gets its reason.
    pub fn submit(&self, choice: Option<Vec<u32>>, on_fault: Callback<String>) {
        let (this, position, Some(trial)) = (self.clone(), self.position(), self.with_choice(choice)) else {
            return;
        };
        spawn_local(async move {
            match trial.0.ask(Consult(trial.1.clone(), trial.2)).await.map(|asked| asked?.exchange.fault) {
                _ if this.position() != position => {}
                Ok(None) => this.solver.choose(trial.1.choices, Goal::Step(trial.2 + 1)),
                Ok(Some(fault)) => on_fault.emit(fault),
                Err(cause) => on_fault.emit(sentence(&cause)),
            }
        });
    }
}
