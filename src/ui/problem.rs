//! An instance that has been read, with a worker of its own that answers questions about it.

use std::ops::Deref;
use std::rc::Rc;

use super::solver::new_run_id;
use super::workers::{Pool, WorkerClient};
use crate::format::ReadError;
use crate::model::Axis;
use crate::page::record::Record;
pub use crate::worker::queries::Input;
use crate::worker::queries::{Extras, Open, Opened, Query, Rejection, Restore, RunFile, Summary, WriteRun};
use crate::worker::wire::Content;

/// Clones are the same problem. Dropping the last one ends its worker.
#[derive(Clone)]
pub struct Problem(Rc<Shared>);

struct Shared {
    summary: Summary,
    axes: Rc<[Axis]>,
    text: Content,
    client: Rc<WorkerClient>,
}

/// What an input turns out to be.
pub enum Found {
    /// Saved work comes with `extras` and unchecked `runs`.
    Instance { problem: Problem, extras: Option<Box<Extras>>, runs: Vec<Content> },
    /// A result without its instance, for [`Problem::restore`].
    Run(Content),
}

/// Reads an input at `client`. Terminating the worker meanwhile cancels it.
pub async fn read(input: Input, client: Rc<WorkerClient>) -> Result<Found, Rejection> {
    match client.ask(Open(input)).await.map_err(ReadError::whole)? {
        Opened::Instance { summary, text, extras, runs } => {
            let summary = summary.unpack();
            let problem =
                Problem(Rc::new(Shared { axes: summary.axes.clone().into(), summary, text, client }));
            Ok(Found::Instance { problem, extras: extras.map(|extras| extras.unpack().into()), runs })
        }
        Opened::Run(run) => Ok(Found::Run(run)),
        Opened::Rejected(rejection) => Err(rejection),
    }
}

impl Problem {
    /// Reads an instance.
    pub async fn open(pool: &Rc<Pool>, input: Input) -> Result<Self, ReadError> {
        match read(input, Rc::new(WorkerClient::new(pool))).await.map_err(|rejection| rejection.error)? {
            Found::Instance { problem, .. } => Ok(problem),
            Found::Run(_) => Err(ReadError::whole("this is a result, not an instance")),
        }
    }

    /// The same list for as long as the problem lives, which is how a plot knows to keep its zoom.
    pub fn axes(&self) -> Rc<[Axis]> {
        self.0.axes.clone()
    }

    /// Unpacked and in UTF-8.
    pub fn text(&self) -> Content {
        self.0.text.clone()
    }

    /// The same instance with a worker of its own, for long work. The worker ends when the last clone is dropped,
    /// or on [`Problem::terminate`].
    pub fn apart(&self) -> Self {
        let Shared { summary, axes, text, .. } = &*self.0;
        Self(Rc::new(Shared {
            summary: summary.clone(),
            axes: axes.clone(),
            text: text.clone(),
            client: Rc::new(WorkerClient::new(self.pool())),
        }))
    }

    pub fn terminate(&self) {
        self.0.client.terminate();
    }

    pub fn pool(&self) -> &Rc<Pool> {
        &self.0.client.pool
    }

    /// Asks about this instance. If its worker has been lost, another reads the instance first.
    pub async fn ask<Q: Query>(&self, query: Q) -> Result<Q::Answer, String> {
        let client = &self.0.client;
        if client.is_new() {
            let file = || Input::File { name: self.name.clone(), content: self.text() };
            drop(client.ask(Open(self.recipe.clone().map_or_else(file, Input::Recipe))));
        }
        client.ask(query).await
    }

    pub async fn write_run(&self, kind: RunFile, record: &Record) -> Result<Content, String> {
        self.ask(WriteRun(kind, record.findings())).await
    }

    /// Checks every solution of a saved run.
    pub async fn restore(&self, run: Content) -> Result<Record, String> {
        self.ask(Restore(run)).await.map(|run| Record::restored(new_run_id(), run))
    }
}

impl Deref for Problem {
    type Target = Summary;

    fn deref(&self) -> &Summary {
        &self.0.summary
    }
}

impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}
