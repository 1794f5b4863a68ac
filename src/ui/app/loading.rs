//! Opens instances, saved work and results. What is on show stays until the new thing has been read.

use std::rc::Rc;

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::{App, Drafting, Kept, Note};
use crate::format::{limits, printable};
use crate::page::measures::{ReferenceFront, References};
use crate::page::notices::Tone;
use crate::page::stepping::Place;
use crate::page::words::signed;
use crate::settings::Settings;
use crate::ui::browser::snapshot;
use crate::ui::problem::{Input, Problem};
use crate::ui::step::open_place;
use crate::ui::workers::WorkerClient;
use crate::worker::queries::{Extras, Open, Opened, Rejection};
use crate::worker::wire::Content;

#[derive(Clone, PartialEq)]
pub struct Fault {
    pub title: String,
    pub cause: String,
    /// The name and text of a file that the editor could mend.
    pub file: Option<(String, Content)>,
}

impl Fault {
    pub fn new(title: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { title: title.into(), cause: cause.into(), file: None }
    }

    fn unreadable(name: &str, rejection: Rejection) -> Self {
        let file = rejection.text.map(|text| (name.to_owned(), text));
        Self { file, ..Self::new(format!("{name} cannot be read"), rejection.error.to_string()) }
    }
}

/// Why an instance is being opened. With a `step`, a traced run then goes to that step.
#[derive(Clone, PartialEq)]
pub enum Occasion {
    Chosen,
    /// Picked from storage, so its latest run is shown.
    Resumed,
    /// By a reload, Back or Forward; its latest run is shown too.
    Revisited {
        step: Option<Place>,
    },
    Linked {
        step: Option<Place>,
    },
}

impl App {
    pub fn open(self, input: Input) {
        self.load(input, Occasion::Chosen);
    }

    /// Says whether it has become the instance.
    pub async fn open_now(self, name: String, content: Content) -> bool {
        let (earlier, client) = (self.problem(), self.begin_reading(&name));
        self.read(Input::File { name, content }, client, Occasion::Chosen).await;
        self.problem() != earlier
    }

    /// Opens the first file; or, if all are TSPLIB maps by their names, all of them as one instance.
    pub fn open_files(self, files: Vec<File>) {
        let stems: Vec<String> =
            files.iter().filter_map(|file| Some(file.name().strip_suffix(".tsp")?.into())).collect();
        let parts: js_sys::Array =
            files.iter().flat_map(|file| [file.into(), JsValue::from("\nEOF\n")]).collect();
        let joined = (files.len() > 1 && stems.len() == files.len())
            .then(|| File::new_with_blob_sequence(&parts, &format!("{}.tsp", stems.join("+"))).ok());
        if let Some(file) = joined.flatten().or(files.into_iter().next()) {
            self.open_file(file);
        }
    }

    pub fn open_file(self, file: File) {
        let name = file.name();
        let client = self.begin_reading(&name);
        spawn_local(async move {
            // One that is too large is passed on as it is, to be refused by the reader.
            let copy = if file.size() > limits::TEXT_BYTES as f64 { None } else { snapshot(&file).await };
            let content = Content(copy.unwrap_or_else(|| file.into()));
            self.read(Input::File { name, content }, client, Occasion::Chosen).await;
        });
    }

    pub fn resume_work(self, kept: &Kept) {
        self.reopen(kept, kept.settings.clone(), Occasion::Resumed);
    }

    pub(super) fn reopen(self, kept: &Kept, settings: Settings, occasion: Occasion) {
        self.workspace.update(|workspace| workspace.settings = settings);
        match self.storage.input(kept) {
            Some(input) => {
                self.load(input, occasion);
                self.storage.reopening.set(Some(kept.key.clone()));
            }
            None => {
                self.fail(Fault::new(format!("{} is gone", kept.name), "the browser did not keep its text"))
            }
        }
    }

    pub(super) fn load(self, input: Input, occasion: Occasion) {
        let client = self.begin_reading(&match &input {
            Input::File { name, .. } => name.clone(),
            Input::Recipe(recipe) => recipe.file_name(),
        });
        spawn_local(self.read(input, client, occasion));
    }

    pub fn fail(self, fault: Fault) {
        self.workspace.update(|workspace| workspace.fault = Some(fault));
    }

    pub fn cancel_reading(self) {
        self.reader.take().inspect(|client| client.terminate());
        self.storage.reopening.take();
        self.workspace.update(|workspace| workspace.reading = None);
    }

    fn begin_reading(self, name: &str) -> Rc<WorkerClient> {
        self.cancel_reading();
        self.workspace
            .update(|workspace| (workspace.reading, workspace.fault) = (Some(printable(name, 60)), None));
        self.reader.borrow_mut().insert(Rc::new(WorkerClient::new(&self.pool))).clone()
    }

    async fn read(self, input: Input, client: Rc<WorkerClient>, occasion: Occasion) {
        let is_wanted = || self.reader.borrow().as_ref().is_some_and(|reader| Rc::ptr_eq(reader, &client));
        if !is_wanted() {
            return;
        }
        let found = client.ask(Open(input)).await;
        if !is_wanted() {
            return;
        }
        self.reader.take();
        let name = self.workspace.update(|workspace| workspace.reading.take()).unwrap_or_default();
        match found {
            Ok(Opened::Rejected(Rejection { is_table: true, text: Some(text), .. })) => {
                self.drafting.set(Some(Drafting::Table { name, text }))
            }
            Ok(Opened::Rejected(rejection)) => self.fail(Fault::unreadable(&name, rejection)),
            Err(cause) => self.fail(Fault::new(format!("{name} cannot be read"), cause)),
            Ok(Opened::Run(run)) => self.import_runs(&name, vec![run]).await,
            Ok(Opened::Instance { summary, text, extras, runs }) => {
                let problem = Problem::new(summary.unpack(), text, client.clone());
                self.storage.refile(&problem.key);
                self.adopt(&problem, extras.map(|extras| extras.unpack()), &occasion);
                let resumed = matches!(occasion, Occasion::Resumed | Occasion::Revisited { .. });
                if let Occasion::Linked { step: Some(place) } | Occasion::Revisited { step: Some(place) } =
                    occasion
                {
                    open_place(self, place);
                }
                self.restore_runs(&problem, resumed).await;
                if self.problem() == Some(problem) {
                    self.import_runs(&name, runs).await;
                }
            }
        }
    }

    fn adopt(self, problem: &Problem, extras: Option<Extras>, occasion: &Occasion) {
        // First, so that a run which this stops is kept with its own instance.
        self.solver.show(None);
        let earlier = self.problem().filter(|earlier| earlier.key != problem.key);
        if let Some(earlier) = earlier.filter(|_| matches!(occasion, Occasion::Linked { .. })) {
            let text = format!(
                "The link has opened its own instance. Your work on {} is kept: go Back, or choose it under Instance.",
                earlier.name
            );
            if !self.workspace.read().runs.is_empty() && !self.route.read().embed {
                self.notify(Tone::Plain, text);
            }
        }
        if matches!(occasion, Occasion::Chosen | Occasion::Resumed) {
            self.leave_place();
            self.note.set(Note::default());
        }
        // Locks name the variables of the instance that they were made on.
        if matches!(occasion, Occasion::Chosen) {
            self.workspace.update_quietly(|workspace| workspace.settings.locks.clear());
        }
        let references = self.storage.kept(&problem.key).map(|kept| kept.references()).unwrap_or_default();
        self.workspace.update(|workspace| {
            (workspace.problem, workspace.references) = (Some(problem.clone()), references);
            (workspace.runs, workspace.warm_start) = (Vec::new(), false);
        });
        if let Some(extras) = extras {
            self.take_extras(problem, extras);
        }
        self.adopt_choices(problem, occasion);
        self.review_proofs(problem, None);
        self.storage.keep_text(problem);
        self.remember();
        self.pool.warm_up(problem.text(), problem.weight);
    }

    fn take_extras(self, problem: &Problem, Extras { settings, reference, note }: Extras) {
        let rows = reference.iter().filter(|row| row.len() == problem.axes.len());
        let points: Vec<_> = rows.map(|row| signed(&problem.axes, row)).collect();
        self.workspace.update(|workspace| {
            workspace.settings = settings;
            if !points.is_empty() {
                workspace.references = References {
                    front: Some(ReferenceFront::new("the saved work".into(), &points, None)),
                    point: None,
                };
            }
        });
        self.note.set(Note { shown: !note.is_empty(), text: note });
    }
}
