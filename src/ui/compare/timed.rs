//! The one solver on which comparisons and experiments run, so that no two timed runs share the cores.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use futures_channel::oneshot;
use yew::prelude::*;

use crate::page::lab::ProgramRun;
use crate::page::run::RunState;
use crate::page::work::Program;
use crate::settings::Settings;
use crate::ui::app::App;
use crate::ui::browser::check_inputs;
use crate::ui::lab::Runner;
use crate::ui::problem::Problem;
use crate::ui::solver::Solver;
use crate::ui::step::action;
use crate::ui::store::{Store, on};
use crate::ui::widgets::Icon;

#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Comparison,
    Experiment,
}

#[derive(Default)]
pub struct TimedSolver {
    solver: Solver,
    /// The program of the lab that has its turn.
    program: RefCell<Option<Runner>>,
    pub owner: Store<Option<Owner>>,
    /// The number of the only [`Turn`] that may run.
    turn: Cell<u32>,
}

impl TimedSolver {
    /// Ends the turn of `owner`, if it is theirs.
    pub fn stop(&self, owner: Owner) {
        if self.owner.get() == Some(owner) {
            self.turn.set(self.turn.get() + 1);
            self.solver.stop();
            self.program.take();
            self.owner.set(None);
        }
    }
}

/// The right to the solver, until it is dropped or taken away.
pub struct Turn {
    pub app: App,
    number: u32,
    owner: Owner,
}

impl Turn {
    /// Ends any other turn, and pauses the Solve view's run.
    pub fn take(app: App, owner: Owner) -> Self {
        let timed = &app.compare.timed;
        timed.owner.get().into_iter().for_each(|earlier| timed.stop(earlier));
        app.solver.pause();
        timed.owner.set(Some(owner));
        Self { app, number: timed.turn.get(), owner }
    }

    pub fn is_current(&self) -> bool {
        self.app.compare.timed.turn.get() == self.number
    }

    /// One run to its end, showing `watch` each state on the way. `None` if the turn ends first.
    pub async fn run(
        &self,
        problem: &Problem,
        settings: &Settings,
        watch: impl Fn(&RunState) + 'static,
    ) -> Option<RunState> {
        let start = |solver: &Solver| solver.run(problem, settings, Vec::new());
        self.follow(start, watch).await.filter(|_| self.is_current())
    }

    /// Follows the run that `start` begins to its end, which may be the end of the turn.
    pub async fn follow(
        &self,
        start: impl FnOnce(&Solver),
        watch: impl Fn(&RunState) + 'static,
    ) -> Option<RunState> {
        let solver = self.is_current().then_some(&self.app.compare.timed.solver)?;
        start(solver);
        let ((sender, ended), store) = (oneshot::channel(), solver.state().clone());
        let sender = RefCell::new(Some(sender));
        let listen = Rc::new(move || {
            let state = store.get();
            // After its end, the solver's states are those of another run.
            if sender.borrow().is_some() {
                watch(&state);
            }
            if !state.is_active()
                && let Some(sender) = sender.take()
            {
                sender.send(state).ok();
            }
        });
        listen();
        let _subscription = solver.state().subscribe(move || listen());
        ended.await.ok()
    }

    /// As [`Turn::follow`], for a program of the lab.
    pub async fn follow_program(
        &self,
        program: &Program,
        problem: &Problem,
        settings: &Settings,
        watch: impl Fn(&RunState) + 'static,
    ) -> Option<RunState> {
        let ((sender, ended), timed) =
            (oneshot::channel(), self.is_current().then_some(&self.app.compare.timed)?);
        let sender = RefCell::new(Some(sender));
        let listen = move |ProgramRun { state, .. }: &ProgramRun| {
            if sender.borrow().is_some() {
                watch(state);
            }
            sender.borrow_mut().take_if(|_| !state.is_active()).map(|sender| sender.send(state.clone()).ok());
        };
        timed.program.replace(Some(Runner::start(&self.app.site, program, Some(problem), settings, listen)));
        ended.await.ok()
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        if self.is_current() {
            self.app.compare.timed.stop(self.owner);
        }
    }
}

/// The buttons that start and end the turn of `owner`.
pub fn transport(app: App, owner: Owner, label: &str, ready: bool, start: Callback<()>) -> Html {
    let running = app.compare.timed.owner.get() == Some(owner);
    let available = ready && !running;
    html! {
        <div class="transport">
            <button type="button" class="button primary" data-testid="compare-run" aria-disabled={(!available).to_string()}
                onclick={on!(start => |_| if available && check_inputs() { start.emit(()) })}>
                { Icon::PLAY.html() }<span>{ label }</span>
            </button>
            { action("", Icon::STOP, "Stop", "compare-stop", running, on!(=> |()| app.compare.timed.stop(owner))) }
        </div>
    }
}
