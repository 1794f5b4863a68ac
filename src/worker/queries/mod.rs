//! Holds one parsed instance and answers the page's questions about it, so that the page itself never
//! parses, checks or writes anything large.

mod certify;
mod describe;
mod drafts;
mod files;
mod opening;
mod spread;

pub use certify::Certifying;
pub use describe::{Description, Listing};
pub use drafts::{Checked, Explanation, Preview, Review, Task};
pub use files::{Findings, Restored, RunFile};
pub use opening::{Extras, Input, Opened, Rejection, Summary};
use serde::{Deserialize, Serialize};
pub use spread::{Spread, SpreadQuery, VariableRow};

use super::classroom::{self, Inquiry};
use super::send;
use super::wire::{Content, Packed};
use crate::format::advice::Diagnosis;
use crate::model::{Instance, Point};
use crate::settings::Settings;

/// Each is answered with a `Result` whose error is a `String`.
#[derive(Serialize, Deserialize)]
pub enum Question {
    /// Gives [`Opened`]. All the others are about the instance that it opened.
    Open(Input),
    /// Gives `()`, or why the algorithm does not apply.
    Applicable(Packed<Settings>),
    /// Gives a packed [`Description`] of the first point, and of how it differs from the second.
    Describe(Packed<Point>, Option<Packed<Point>>),
    /// Gives the file's [`Content`].
    WriteRun(RunFile, Packed<Findings>),
    /// Gives the [`Content`] of a saved-work file.
    WriteWork(Packed<Extras>, Vec<Packed<Findings>>),
    /// Checks a saved run, and gives it as a packed [`Restored`].
    Restore(Content),
    /// Gives a file's points as minimised costs, packed with the number of its runs.
    ReadPoints(Content),
    /// Adds the instance to a link, given as JSON, and gives the fragment.
    Link(String),
    /// Gives what the task says, packed. It is about this text, and needs no open instance.
    Draft(Content, Packed<Task>),
    /// Gives the packed [`Checked`] of the instance.
    Check,
    /// For settings under which a run has found no solution: gives a packed [`Explanation`], if one is found.
    Explain(Packed<Settings>),
    /// Gives a packed [`Spread`].
    Spread(Packed<SpreadQuery>),
    /// Gives a point's values of the variables at these places, in words.
    Values(Packed<Point>, Vec<u32>),
    /// Starts on the certificate of a run, or without one goes on with it. Gives [`Certifying`].
    Certify(Option<Packed<Findings>>),
    /// Gives what the inquiry says, packed.
    Classroom(Packed<Inquiry>),
}

/// The instance that is open.
struct OpenInstance {
    instance: Instance,
    summary: Summary,
    text: Content,
    /// The latest diagnosis, with the settings that it is for.
    diagnosed: Option<(Settings, Option<Diagnosis>)>,
    /// Behind a pointer to its step, so that the starter has none of its code.
    certifying: Option<Box<certify::Turn>>,
}

#[derive(Default)]
pub struct QueryHandler(Option<OpenInstance>);

fn reply<T: Serialize>(answer: Result<T, String>) {
    send(&answer);
}

impl QueryHandler {
    /// Answers what a first front needs, and leaves the rest to the full solver.
    pub fn answer(&mut self, question: Question) {
        match (question, &mut self.0) {
            (Question::Open(input), opened) => reply(Ok(opening::open(input, opened))),
            (Question::Applicable(settings), Some(opened)) => {
                let settings = settings.unpack();
                reply(crate::algorithms::applicable(opened.with_budget(&settings), &settings));
            }
            (Question::Describe(point, other), Some(opened)) => {
                let other = other.map(|other| other.unpack());
                reply(Ok(Packed::new(&opened.describe(&point.unpack(), other.as_ref()))));
            }
            (Question::WriteRun(kind, run), Some(opened)) => reply(Ok(opened.write_run(kind, run.unpack()))),
            (question, _) => {
                self.answer_in_full(question);
            }
        }
    }

    fn answer_in_full(&mut self, question: Question) {
        match (question, &mut self.0) {
            (Question::Draft(text, task), _) => drafts::answer(&text, task.unpack()),
            (Question::WriteWork(extras, runs), Some(opened)) => {
                reply(opened.write_work(extras.unpack(), &runs))
            }
            (Question::Restore(file), Some(opened)) => {
                reply(opened.restore(&file).map(|run| Packed::new(&run)))
            }
            (Question::ReadPoints(file), Some(opened)) => {
                reply(opened.read_points(&file).map(|set| Packed::new(&set)))
            }
            (Question::Check, Some(opened)) => reply(opened.check().map(|checked| Packed::new(&checked))),
            (Question::Explain(settings), Some(opened)) => {
                reply(opened.explain(&settings.unpack()).map(|explanation| Packed::new(&explanation)));
            }
            (Question::Spread(query), Some(opened)) => reply(Ok(Packed::new(&opened.spread(query.unpack())))),
            (Question::Values(point, places), Some(opened)) => {
                reply(Ok(opened.values(&point.unpack(), &places)))
            }
            (Question::Certify(run), Some(opened)) => reply(opened.certify(run)),
            (Question::Link(json), Some(opened)) => reply(opened.link(&json)),
            (Question::Classroom(inquiry), Some(opened)) => {
                classroom::answer(inquiry.unpack(), &opened.instance, opened.summary.weight);
            }
            _ => reply::<()>(Err("the instance could not be read again".into())),
        }
    }
}

impl OpenInstance {
    fn certify(&mut self, run: Option<Packed<Findings>>) -> Result<Certifying, String> {
        if let Some(run) = run {
            let mut job = certify::Job::new(self, &run.unpack())?;
            self.certifying = Some(Box::new(move |opened| job.advance(opened)));
        }
        let mut advance = self.certifying.take().ok_or("the worker has been lost")?;
        let state = advance(self)?;
        self.certifying = state.file.is_none().then_some(advance);
        Ok(state)
    }

    fn with_budget(&mut self, settings: &Settings) -> &Instance {
        crate::format::set_budget(&mut self.instance, settings.migration_budget);
        &self.instance
    }
}
