//! Opens instances, saved work and results. What is on show stays until the new thing has been read.

use std::rc::Rc;

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::{App, Workspace};
use crate::format::{grid, limits, printable};
use crate::page::notices::{Offer, Tone};
use crate::page::parts::searching_everywhere;
use crate::page::stepping::Place;
use crate::page::work::{About, Note, Records, Work, keys, unpack, with_edits};
use crate::settings::Settings;
use crate::ui::browser::{snapshot, text_of};
use crate::ui::examples::Example;
use crate::ui::problem::{Input, Problem};
use crate::ui::step::open_place;
use crate::ui::workers::WorkerClient;
use crate::worker::queries::{Open, Opened, ReadWorkbook, Rejection};
use crate::worker::wire::Content;

#[derive(Clone, PartialEq)]
pub struct Fault {
    pub title: String,
    pub cause: String,
    /// The name and text of a file that the editor could mend.
    pub file: Option<(String, Content)>,
    /// That file could be read on a grid.
    pub wants_grid: bool,
}

impl Fault {
    pub fn new(title: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { title: title.into(), cause: cause.into(), file: None, wants_grid: false }
    }

    fn unreadable(name: &str, rejection: Rejection) -> Self {
        let file = rejection.text.map(|text| (name.to_owned(), text));
        Self {
            file,
            wants_grid: grid::would_help(&rejection.error),
            ..Self::new(format!("{name} cannot be read"), rejection.error.to_string())
        }
    }
}

/// Why an instance is being opened. With a `step`, a traced run then goes to that step.
#[derive(Clone, PartialEq)]
pub enum Occasion {
    Chosen,
    /// Picked from storage, so its latest run is shown.
    Resumed,
    /// By a visit that asks for no instance; the latest run is shown too.
    Arrived,
    /// By a reload, Back or Forward, with the settings that this tab had there; its latest run is shown too.
    Revisited {
        settings: Settings,
        step: Option<Place>,
    },
    Linked {
        settings: Settings,
        step: Option<Place>,
    },
}

/// Something that is being read.
struct Reading {
    client: Rc<WorkerClient>,
    /// The settings when it began. What the user changes meanwhile is meant for the new instance.
    settings: Settings,
    /// The key under which the work has it.
    filed_as: Option<String>,
}

impl App {
    pub fn open(self, input: Input) {
        self.load(input, Occasion::Chosen, None);
    }

    /// Says whether it has become the instance.
    pub async fn open_now(self, name: String, content: Content) -> bool {
        let (earlier, reading) = (self.problem(), self.begin_reading(&name));
        self.read(Input::File { name, content }, reading, Occasion::Chosen).await;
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
        let reading = self.begin_reading(&name);
        spawn_local(async move {
            // One that is too large is passed on as it is, to be refused by the reader.
            let copy = if file.size() > limits::TEXT_BYTES as f64 { None } else { snapshot(&file).await };
            let content = Content(copy.unwrap_or_else(|| file.into()));
            self.read(Input::File { name, content }, reading, Occasion::Chosen).await;
        });
    }

    pub fn resume_work(self, kept: &About) {
        self.reopen(kept, Occasion::Resumed);
    }

    pub(super) fn reopen(self, kept: &About, occasion: Occasion) {
        let text = self.work.read().files(&keys::text(&kept.key)).first().cloned();
        let input = match (text, kept.recipe.clone()) {
            (Some(content), recipe)
                if recipe.as_ref().is_none_or(|recipe| recipe.file_name() != kept.name) =>
            {
                Input::File { name: kept.name.clone(), content }
            }
            (_, Some(recipe)) => Input::Recipe(recipe),
            _ => {
                return self
                    .fail(Fault::new(format!("{} is gone", kept.name), "the browser did not keep its text"));
            }
        };
        self.load(input, occasion, Some(kept.key.clone()));
    }

    pub(super) fn load(self, input: Input, occasion: Occasion, filed_as: Option<String>) {
        let reading = self.begin_reading(&match &input {
            Input::File { name, .. } => name.clone(),
            Input::Recipe(recipe) => recipe.file_name(),
        });
        spawn_local(self.read(input, Reading { filed_as, ..reading }, occasion));
    }

    pub fn fail(self, fault: Fault) {
        self.workspace.update(|workspace| workspace.fault = Some(fault));
    }

    fn cancel_reading(self) {
        self.reader.take().inspect(|client| client.terminate());
        self.workspace.update(|workspace| workspace.reading = None);
    }

    /// Stays with the instance that is open, at an address that does not ask for another.
    pub(super) fn stop_reading(self) {
        self.cancel_reading();
        if self.route.read().link.is_some() {
            self.leave_place();
        }
        self.remember();
    }

    fn begin_reading(self, name: &str) -> Reading {
        self.cancel_reading();
        self.workspace
            .update(|workspace| (workspace.reading, workspace.fault) = (Some(printable(name, 60)), None));
        let client = self.reader.borrow_mut().insert(Rc::new(WorkerClient::new(&self.pool))).clone();
        Reading { client, settings: self.workspace.get().settings, filed_as: None }
    }

    async fn read(self, input: Input, reading: Reading, occasion: Occasion) {
        let client = &reading.client;
        let is_wanted = || self.reader.borrow().as_ref().is_some_and(|reader| Rc::ptr_eq(reader, client));
        if !is_wanted() {
            return;
        }
        let found = client.ask(Open(input)).await;
        let sheets = match &found {
            Ok(Opened::Workbook(file)) if is_wanted() => client.ask(ReadWorkbook(file.clone())).await,
            _ => Ok(Default::default()),
        };
        if !is_wanted() {
            return;
        }
        self.reader.take();
        let name = self.workspace.update(|workspace| workspace.reading.take()).unwrap_or_default();
        match found {
            Ok(Opened::Rejected(Rejection { is_table: true, text: Some(text), .. })) => {
                self.open_table(&name, text_of(&text.0).await)
            }
            Ok(Opened::Rejected(rejection)) => self.fail(Fault::unreadable(&name, rejection)),
            Err(cause) => self.fail(Fault::new(format!("{name} cannot be read"), cause)),
            Ok(Opened::Workbook(_)) => {
                if let Err(cause) = sheets.and_then(|(sheets, first)| self.open_sheets(&name, sheets, first))
                {
                    self.fail(Fault::new(format!("{name} cannot be read"), cause));
                }
            }
            Ok(Opened::Run(run)) => self.import_runs(&name, vec![(None, run)]).await,
            Ok(Opened::Instance { summary, text, saved }) => {
                let problem = Problem::new(summary.unpack(), text, client.clone());
                let (records, runs) = saved.map(|saved| unpack(saved, &problem)).unwrap_or_default();
                self.adopt(&problem, &reading, &occasion, (&name, records));
                let resumed = !matches!(occasion, Occasion::Chosen | Occasion::Linked { .. });
                if let Occasion::Linked { step: Some(place), .. }
                | Occasion::Revisited { step: Some(place), .. } = occasion
                {
                    open_place(self, place);
                }
                self.follow_runs(&problem, resumed).await;
                if self.problem() == Some(problem) {
                    self.import_runs(&name, runs).await;
                }
            }
        }
    }

    /// Puts an instance into the work, with the records of its file, and gives the settings to show it with.
    fn file(
        self,
        problem: &Problem,
        reading: &Reading,
        occasion: &Occasion,
        (name, records): (&str, Records),
    ) -> Settings {
        let offered = match occasion {
            Occasion::Linked { settings, .. } | Occasion::Revisited { settings, .. } => settings.clone(),
            // These name the variables and objectives of the instance that they were made on.
            Occasion::Chosen => Settings {
                locks: Vec::new(),
                objective_weights: Vec::new(),
                ..searching_everywhere(&reading.settings)
            },
            Occasion::Resumed | Occasion::Arrived => Settings::default(),
        };
        let note = self.route.read().link.as_ref().map(|link| Note::received(&link.note));
        let note = note.filter(|note| note.shown && matches!(occasion, Occasion::Linked { .. }));
        let file = |work: &mut Work| {
            reading
                .filed_as
                .iter()
                .filter(|old| **old != problem.key)
                .for_each(|old| work.refile(old, &problem.key));
            let replaced = work.import(name, records);
            let own = work.open_instance(&problem.kept(), &offered);
            if let Some(note) = note.filter(|_| !work.has(&keys::note(&problem.key))) {
                work.put(&keys::note(&problem.key), &note);
            }
            (own, replaced)
        };
        let (own, replaced) =
            if Example::position(problem).is_some() { self.change_quietly(file) } else { self.change(file) };
        let offer = match replaced {
            Some(id) => Some(("The file’s settings and notes have replaced yours.", Offer::Undo(id))),
            None => (matches!(occasion, Occasion::Linked { .. }) && own != offered)
                .then_some(("These are the link’s settings. Your own are kept.", Offer::OwnSettings)),
        };
        self.offer.set(offer.map(|(text, offer)| (text.into(), offer)));
        if matches!(occasion, Occasion::Linked { .. } | Occasion::Revisited { .. }) { offered } else { own }
    }

    fn adopt(self, problem: &Problem, reading: &Reading, occasion: &Occasion, file: (&str, Records)) {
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
        }
        let settings = self.file(problem, reading, occasion, file);
        let Workspace { settings: meanwhile, fault, .. } = self.workspace.get();
        let references = self.work.read().get(&keys::references(&problem.key)).unwrap_or_default();
        self.workspace.set(Workspace {
            problem: Some(problem.clone()),
            settings: settings.clone(),
            references: references.references(problem.axes.len()),
            ..Workspace::default()
        });
        self.set_settings(with_edits(settings, &reading.settings, &meanwhile));
        fault.into_iter().for_each(|fault| self.fail(fault));
        self.adopt_choices(problem);
        self.review_proofs(problem, None);
        self.pool.warm_up(problem.text(), problem.weight);
    }
}
