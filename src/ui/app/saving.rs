//! Downloads runs and saved work.

use wasm_bindgen_futures::spawn_local;

use super::App;
use crate::page::notices::Tone;
use crate::page::record::Record;
use crate::page::words::{file_stem, signed};
use crate::page::work::keys;
use crate::ui::browser::download;
use crate::ui::problem::Problem;
use crate::worker::queries::{Extras, Query, RunFile, WriteRun, WriteTiedRun, WriteWork};
use crate::worker::wire::Content;

/// What a file of saved work is to hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Saving {
    Everything,
    /// What belongs to the open instance.
    Instance,
}

impl App {
    /// Downloads the run that is shown.
    pub fn download_run(self, kind: RunFile) {
        let Some((problem, record)) = self.problem().zip(self.solver.state().get().record) else { return };
        let status = record.own_status();
        let record = if matches!(kind, RunFile::Json | RunFile::Saved) {
            record
        } else {
            record.within(&self.filter.read())
        };
        let extension = if matches!(kind, RunFile::Csv | RunFile::WideCsv) { "csv" } else { "json" };
        let name = format!("{}-{}.{extension}", file_stem(&problem.name), record.settings.algorithm.name());
        if record.settings.ties.is_some() {
            self.download(name, problem.apart(), WriteTiedRun(kind, record.findings(), status));
        } else {
            self.download(name, problem, WriteRun(kind, record.findings()));
        }
    }

    /// The open instance is saved as this tab shows it.
    pub fn download_work(self, saving: Saving) {
        let workspace = self.workspace.get();
        let Some(problem) = workspace.problem else { return };
        let dots = workspace.references.front.map(|front| front.dots).unwrap_or_default();
        let extras = Extras {
            settings: workspace.settings,
            reference: dots.iter().map(|dot| signed(&problem.axes, &dot.costs)).collect(),
            note: self.note().text,
            run_ids: workspace.runs.iter().map(|run| run.id).collect(),
        };
        let folder =
            if saving == Saving::Everything { keys::ALL.into() } else { keys::instance_folder(&problem.key) };
        let records = self.work.read().to_save(&folder, &problem.key, &extras.run_ids, &self.choices());
        let name = format!("{}.paretoscope.json", file_stem(&problem.name));
        let query = WriteWork(extras.into(), workspace.runs.iter().map(Record::findings).collect(), records);
        self.download(name, problem, query);
    }

    /// Downloads the file that a query writes.
    pub fn download(self, name: String, problem: Problem, query: impl Query<Answer = Content> + 'static) {
        spawn_local(async move {
            match problem.ask(query).await {
                Ok(file) => download(&name, &file.0),
                Err(cause) => self.notify(Tone::Error, format!("{name} could not be written: {cause}.")),
            }
        });
    }
}
