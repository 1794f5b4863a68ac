//! Certificates: proofs that a front is the whole Pareto front, which VeriPB checks.
//!
//! The front is given, whoever found it. `claim` cuts off what each of its points dominates, and a `Refuter` shows
//! that nothing is left. Several strategies race at that without a log, and the winner then repeats its search with
//! one. So the checker reads nothing of the others, and no file is begun for a front that lacks a point.

mod claim;
mod cores;
mod missing;
mod refuter;
mod surrogate;
#[cfg(test)]
mod tests;

use crate::sorting::Sorting;
use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{self, Poll, Waker};

pub use missing::Missing;
use refuter::{Refuter, Strategy};
use serde::{Deserialize, Serialize};

use crate::cores::MeteredOracle;
use crate::format::strict::check_linear;
use crate::model::{Assignment, Formula, Instance, Point};
use crate::search::space::assignment_of;
use crate::settings::Settings;
use crate::{Error, Problem};
use paretoscope_oracle::Tuning;

/// The names of a certificate's files, in the order in which they are written.
pub const FILES: [&str; 2] = ["formula.opb", "proof.pbp"];

/// How far the work on a certificate has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Stage {
    /// The search for a proof goes on.
    #[default]
    Proving,
    /// The proof is found, and this fraction of it is written.
    Writing(f64),
    /// There is a solution that the front does not cover, and it is being improved.
    Improving,
}

/// What the work shares with its host.
#[derive(Default)]
struct Outbox {
    stage: Cell<Stage>,
    conflicts: Cell<u64>,
    files: RefCell<[Vec<u8>; 2]>,
}

/// The making of one certificate. Like a run, it knows no clock and no files: its host advances it, and takes the
/// text away as it comes.
pub struct Certification {
    work: Pin<Box<dyn Future<Output = Result<(), Missing>>>>,
    outbox: Rc<Outbox>,
}

/// The formula of an instance that can be certified, or why it cannot.
pub fn certifiable(instance: &Instance) -> Result<&Formula, Error> {
    let cause = match instance {
        Instance::Formula(formula) => match check_linear(&formula.objectives) {
            Ok(()) => return Ok(formula),
            Err(cause) => cause,
        },
        Instance::Vmc(_) => "the wastage of a VM placement is a sum of ratios".into(),
        Instance::Tsp(_) => {
            return Err(Error::not_applicable("a certificate cannot say that roads make one tour"));
        }
    };
    Err(Error::not_applicable(format!("{cause}, and certificates cover linear objectives only")))
}

/// Refuses a run that solved only a part of the instance.
pub fn check_settings(settings: &Settings) -> Result<(), Error> {
    let (what, advice) = if !settings.locks.is_empty() {
        ("locks", "state them as constraints")
    } else if !settings.limits.is_empty() {
        ("limits", "state them as constraints")
    } else if !settings.lexicographic.is_empty() {
        ("a lexicographic order", "solve without it")
    } else {
        return Ok(());
    };
    Err(Error::not_applicable(format!(
        "the run had {what}, and a certificate is about the whole instance; {advice}"
    )))
}

impl Certification {
    /// The points of `front` have been checked against the instance, and none covers another.
    pub fn new(problem: &Problem, front: &[Arc<Point>]) -> Result<Self, Error> {
        let strategies = Strategy::suited(certifiable(problem.instance())?, !front.is_empty());
        Ok(Self::with(problem.shared().clone(), front.to_vec(), strategies, Tuning::DEFAULT))
    }

    fn with(
        instance: Arc<Instance>,
        mut front: Vec<Arc<Point>>,
        strategies: Vec<Strategy>,
        tuning: Tuning,
    ) -> Self {
        front.order_by(|a, b| a.costs.cmp(&b.costs));
        let outbox = Rc::new(Outbox::default());
        let held = outbox.clone();
        let work = async move {
            let formula = certifiable(&instance).expect("that was checked");
            let task = Task { formula, front: &front, tuning, outbox: &held };
            let Err(uncovered) = task.prove(&strategies).await else { return Ok(()) };
            held.stage.set(Stage::Improving);
            Err(missing::improve(&instance, formula, uncovered).await)
        };
        Self { work: Box::pin(work), outbox }
    }

    /// Works for a few milliseconds. It must not be called again after it has given the outcome.
    pub fn advance(&mut self) -> Poll<Result<(), Missing>> {
        self.work.as_mut().poll(&mut task::Context::from_waker(Waker::noop()))
    }

    /// What has been added to each of the [`FILES`] since this was last asked.
    pub fn take_text(&mut self) -> [Vec<u8>; 2] {
        self.outbox.files.take()
    }

    /// How far the work has come.
    pub fn stage(&self) -> Stage {
        self.outbox.stage.get()
    }

    /// What it is doing, in plain words.
    pub fn activity(&self) -> String {
        match self.stage() {
            Stage::Proving => format!("proving the front again: {} conflicts", self.outbox.conflicts.get()),
            Stage::Writing(fraction) => format!("writing the proof: {}%", (100.0 * fraction) as u32),
            Stage::Improving => "a point is missing; finding it".into(),
        }
    }
}

/// What all refuters of one certification have in common.
#[derive(Clone, Copy)]
struct Task<'a> {
    formula: &'a Formula,
    /// By rising costs.
    front: &'a [Arc<Point>],
    tuning: Tuning,
    outbox: &'a Outbox,
}

impl Task<'_> {
    /// Each objective's *load*: the weight of its true terms.
    fn loads(self, assignment: &Assignment) -> Vec<i64> {
        let linears = self.formula.objectives.iter().map(|objective| &objective.linear);
        linears.map(|linear| linear.value(assignment) - linear.constant).collect()
    }

    fn front_loads(self) -> Vec<Vec<i64>> {
        self.front.iter().map(|point| self.loads(assignment_of(point))).collect()
    }

    /// Fails with a solution that no point of the front covers.
    async fn prove(self, strategies: &[Strategy]) -> Result<(), Assignment> {
        let trial = |&strategy: &Strategy| {
            Box::pin(async move {
                let mut refuter = Refuter::new(self, strategy);
                refuter.run().await.map(|()| (strategy, refuter.spent()))
            })
        };
        let mut trials: Vec<_> = strategies.iter().map(trial).collect();
        let race = poll_fn(move |waker| {
            trials
                .iter_mut()
                .map(|trial| trial.as_mut().poll(waker))
                .find(Poll::is_ready)
                .unwrap_or(Poll::Pending)
        });
        let (winner, ticks) = race.await?;
        self.outbox.stage.set(Stage::Writing(0.0));
        let proof = claim::write_formula(self).await;
        Refuter::new(self, winner).logging(proof, ticks).run().await
    }
}
