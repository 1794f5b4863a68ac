//! Results, reference fronts and links: written from the page's runs, and checked on the way back.

use crate::sorting::Sorting;
use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::OpenInstance;
use crate::Ties;
use crate::format::entrant::Entrant;
use crate::format::link::{Link, LinkError};
use crate::format::plan::Variant;
use crate::format::points::Points;
use crate::format::result::{Outcome, Presenter, StatedResult};
use crate::format::table::Columns;
use crate::format::work::{Arrival, SavedRun};
use crate::format::{Source, limits, printable, written};
use crate::front::{Gap, Status};
use crate::model::Point;
use crate::settings::Settings;
use crate::worker::protocol::Entry;
use crate::worker::wire::{Content, Packed};

/// A run as it passes between the page and a query worker. `P` is how each solution is held.
#[derive(Serialize, Deserialize)]
pub struct Findings<P = Packed<Point>> {
    pub status: Status,
    pub gap: Option<Gap>,
    pub settings: Settings,
    pub seconds: f64,
    pub counters: BTreeMap<String, u64>,
    pub front: Vec<P>,
    pub history: Vec<Arrival>,
    /// The release that made the run.
    pub version: Option<String>,
}

/// A saved run whose every solution has been checked.
pub type Restored = Findings<Entry>;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum RunFile {
    Json,
    Csv,
    /// With a column for each variable.
    WideCsv,
    /// With its history, for [`super::Restore`].
    Saved,
}

/// The points of a file, as minimised costs.
#[derive(Serialize, Deserialize)]
pub struct ReferenceSet {
    pub points: Vec<Vec<f64>>,
    /// How many runs it is the union of; 0 if the file does not divide its points.
    pub runs: usize,
    /// What its run was asked for, in words, if that was less than the whole front.
    pub part: Option<String>,
    /// The settings of the run, if the file is a result that states it to be complete under them.
    pub complete_with: Option<Settings>,
}

/// One run of another program.
#[derive(Serialize, Deserialize)]
pub struct EntrantRun {
    /// What tells it from the other runs of its file, if there are any.
    pub name: String,
    /// What has to follow the program's name.
    pub qualifier: String,
    pub seconds: Option<f64>,
    /// Minimised.
    pub costs: Vec<Vec<f64>>,
    /// Empty if the file has only costs.
    pub solutions: Vec<Entry>,
}

impl Findings {
    pub(super) fn outcome(&self) -> Outcome {
        let mut front: Vec<Arc<Point>> = self.front.iter().map(|point| Arc::new(point.unpack())).collect();
        front.order_by(|a, b| a.costs.cmp(&b.costs));
        let (settings, stats) = (self.settings.clone(), self.counters.clone());
        Outcome { status: self.status, gap: self.gap, settings, seconds: self.seconds, stats, front }
    }

    pub(super) fn saved(self, presenter: &Presenter) -> SavedRun {
        let result = StatedResult { version: self.version.clone(), ..presenter.stated(&self.outcome()) };
        SavedRun { label: Variant::new(self.settings).name, instance: None, result, history: self.history }
    }
}

impl OpenInstance {
    pub(super) fn source(&self) -> Result<Source, String> {
        let text = String::from_utf8(self.text.bytes()?).map_err(|error| error.to_string())?;
        Ok(match self.summary.recipe.clone().filter(|recipe| recipe.text() == text) {
            Some(recipe) => Source::Recipe(recipe),
            None => Source::File { name: self.summary.name.clone(), text },
        })
    }

    pub(super) fn write_run(&mut self, kind: RunFile, run: Findings, ties: Vec<Ties>) -> Content {
        let is_explained = kind == RunFile::Json && run.status == Status::Infeasible;
        let diagnosis = is_explained.then(|| self.diagnosis(&run.settings)).flatten();
        let mut presenter = self.problem.presenter();
        (presenter.advice.diagnosis, presenter.ties) = (diagnosis, ties);
        presenter.origin.version = run.version.clone();
        let csv = |columns| {
            let text = written(|out| presenter.write_outcome_csv(out, &run.outcome(), columns));
            Content::new(text.as_bytes(), "text/csv")
        };
        match kind {
            RunFile::Json => Content::new(presenter.json(&run.outcome()).as_bytes(), "application/json"),
            RunFile::Csv => csv(Columns::Solution),
            RunFile::WideCsv => csv(Columns::Variables),
            RunFile::Saved => Content::json(&run.saved(&presenter)),
        }
    }

    pub(super) fn restore(&self, file: &Content) -> Result<Restored, String> {
        let run: SavedRun = serde_json::from_slice(&file.bytes()?).map_err(|error| error.to_string())?;
        if run.instance.is_some() {
            return Err("it was made on another instance".into());
        }
        let problem = self.problem.with_migration_budget(run.result.settings()?.migration_budget);
        let Outcome { status, gap, settings, seconds, stats: counters, front } =
            problem.verify(&run.result)?.outcome().clone();
        let mut history = run.history;
        history.retain(|Arrival(_, costs)| costs.len() == problem.instance().objectives());
        let front = (0..).zip(&front).map(|(id, point)| Entry::new(id, point)).collect();
        Ok(Findings { status, gap, settings, seconds, counters, front, history, version: run.result.version })
    }

    pub(super) fn read_points(&self, file: &Content) -> Result<ReferenceSet, String> {
        let maximise: Vec<bool> = self.summary.axes.iter().map(|axis| axis.maximise).collect();
        let bytes = file.bytes()?;
        let read = Points::read(&bytes).map_err(|error| error.to_string())?;
        let points = read.reference_set(&maximise)?;
        if points.is_empty() {
            return Err("it has no points".into());
        }
        let complete = StatedResult::read(&bytes).ok().filter(|result| result.status == Status::Complete);
        Ok(ReferenceSet {
            points,
            runs: read.runs.len(),
            part: read.part.map(|part| printable(&part, 200)),
            complete_with: complete.and_then(|result| result.settings().ok()),
        })
    }

    pub(super) fn read_entrant(
        &self,
        file: &Content,
        migration_budget: f64,
    ) -> Result<Vec<EntrantRun>, String> {
        let problem = self.problem.with_migration_budget(migration_budget);
        let sent = |run: Entrant| EntrantRun {
            qualifier: run.label(""),
            solutions: (0..)
                .zip(run.solutions.iter().flatten())
                .map(|(id, point)| Entry::new(id, point))
                .collect(),
            name: run.run,
            seconds: run.seconds,
            costs: run.costs,
        };
        Ok(Entrant::read(&file.bytes()?, problem.instance())?.into_iter().map(sent).collect())
    }

    pub(super) fn link(&self, json: &str) -> Result<String, String> {
        if self.summary.recipe.is_none() && self.text.size() > limits::LINK_BYTES {
            return Err(LinkError::TooLong.to_string());
        }
        let link: Link = serde_json::from_slice(json.as_bytes()).map_err(|error| error.to_string())?;
        Link { instance: Some(self.source()?), ..link }.encode().map_err(|error| error.to_string())
    }
}
