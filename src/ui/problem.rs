//! An instance that has been read, with a worker of its own that answers questions about it.

use std::ops::Deref;
use std::rc::Rc;

use super::solver::new_run_id;
use super::workers::{Pool, WorkerClient};
use crate::model::Axis;
use crate::page::record::Record;
use crate::page::work::{About, Instance};
pub use crate::worker::queries::Input;
use crate::worker::queries::{Open, Opened, Query, Restore, RunFile, Summary, WriteRun};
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

impl Problem {
    /// The instance that `client` has opened.
    pub fn new(summary: Summary, text: Content, client: Rc<WorkerClient>) -> Self {
        Self(Rc::new(Shared { axes: summary.axes.clone().into(), summary, text, client }))
    }

    /// Reads an instance.
    pub async fn open(pool: &Rc<Pool>, input: Input) -> Result<Self, String> {
        let client = Rc::new(WorkerClient::new(pool));
        match client.ask(Open(input)).await? {
            Opened::Instance { summary, text, .. } => Ok(Self::new(summary.unpack(), text, client)),
            Opened::Run(_) => Err("this is a result, not an instance".into()),
            Opened::Workbook(_) => Err("this is a workbook or a zip archive, not an instance".into()),
            Opened::Rejected(rejection) => Err(rejection.error.to_string()),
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

    /// As the work keeps it.
    pub fn kept(&self) -> Instance {
        let Summary { key, name, size, recipe, .. } = self.0.summary.clone();
        let about = About { key, name, size, recipe, bytes: self.0.text.size(), added: 0.0, used: 0.0 };
        Instance { about, text: self.text() }
    }

    /// The same instance with a worker of its own, for long work. The worker ends when the last clone is dropped,
    /// or on [`Problem::terminate`].
    pub fn apart(&self) -> Self {
        Self::new(self.0.summary.clone(), self.text(), Rc::new(WorkerClient::new(self.pool())))
    }

    pub fn terminate(&self) {
        self.0.client.terminate();
    }

    pub fn pool(&self) -> &Rc<Pool> {
        &self.0.client.pool
    }

    /// Asks about this instance. A worker that is new to it reads the instance first.
    pub fn ask<Q: Query>(&self, query: Q) -> impl Future<Output = Result<Q::Answer, String>> + use<Q> {
        let client = &self.0.client;
        if client.is_new(Q::MODULE) {
            let file = || Input::File { name: self.name.clone(), content: self.text() };
            drop(client.ask_in(Q::MODULE, Open(self.recipe.clone().map_or_else(file, Input::Recipe))));
        }
        client.ask(query)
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
