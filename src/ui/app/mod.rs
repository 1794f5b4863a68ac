//! The state that all views share. Each file here adds one group of actions to [`App`].

mod choices;
mod database;
mod drafting;
mod loading;
mod proofs;
mod route;
mod runs;
mod storage;

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use choices::Choosing;
pub use choices::use_choices;
pub use drafting::Drafting;
pub use loading::Fault;

pub use storage::Kept;
use storage::Storage;
use wasm_bindgen::UnwrapThrowExt;
use yew::prelude::*;

use super::assets::Site;
use super::compare::CompareState;
use super::problem::Problem;
use super::solver::Solver;
use super::store::Store;
use super::workers::{Pool, WorkerClient};
use crate::format::link::Link;
use crate::page::measures::References;
use crate::page::notices::{Notice, Tone};
use crate::page::record::Record;
use crate::page::route::Route;
use crate::settings::Settings;
use paretoscope_plot::{Filter, Theme};

/// The instance that is open, and what belongs to it.
#[derive(Clone, Default)]
pub struct Workspace {
    pub problem: Option<Problem>,
    /// The name of what is being read. Until that succeeds, `problem` is the one before.
    pub reading: Option<String>,
    /// Why the last thing that the user asked for did not happen.
    pub fault: Option<Fault>,
    pub settings: Settings,
    /// The finished runs on this instance, oldest first.
    pub runs: Vec<Record>,
    pub references: References,
    /// The next run starts from the front that is shown.
    pub warm_start: bool,
}

/// A teacher's note.
#[derive(Clone, Default, PartialEq)]
pub struct Note {
    pub text: String,
    /// It came with a link or a file, and has not been dismissed.
    pub shown: bool,
}

pub struct Shared {
    pub site: Site,
    pub pool: Rc<Pool>,
    /// The worker that checks the text of a model while it is written.
    pub checker: WorkerClient,
    /// The worker that reads lessons and the manual.
    pub lessons: WorkerClient,
    pub workspace: Store<Workspace>,
    /// The Solve view's solver.
    pub solver: Solver,
    /// The filter of the Solve view's plot, which the chosen solution and the CSV follow.
    pub filter: Store<Filter>,
    pub choosing: Store<Choosing>,
    pub route: Store<Route>,
    pub notices: Store<Vec<Notice>>,
    pub note: Store<Note>,
    /// The dialog for writing a model that is open.
    pub drafting: Store<Option<Drafting>>,
    pub storage: Storage,
    pub theme: Store<Theme>,
    pub compare: CompareState,
    /// The hand-ins to mark. They stay while the teacher mends the homework, and are then marked again.
    pub hand_ins: Store<Vec<web_sys::File>>,
    /// How many element ids have been given out.
    pub element_ids: Cell<u32>,
    /// What the open view wants in a share link. Share adds the instance, the settings and the note.
    pub sharing: Store<Link>,
    /// The worker in which something is being read.
    reader: RefCell<Option<Rc<WorkerClient>>>,
}

/// It lives as long as the page.
#[derive(Clone, Copy)]
pub struct App(&'static Shared);

impl Deref for App {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        self.0
    }
}

impl PartialEq for App {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl App {
    /// Opens the browser's storage, and begins to load what the address asks for.
    pub async fn start(site: Site) -> Self {
        let pool = Pool::new(site.clone());
        let app = Self(Box::leak(Box::new(Shared {
            site,
            checker: WorkerClient::new(&pool),
            lessons: WorkerClient::new(&pool),
            pool,
            workspace: Store::default(),
            solver: Solver::default(),
            filter: Store::default(),
            choosing: Store::default(),
            route: Store::default(),
            notices: Store::default(),
            note: Store::default(),
            drafting: Store::default(),
            storage: Storage::default(),
            theme: Store::default(),
            compare: CompareState::default(),
            hand_ins: Store::default(),
            element_ids: Cell::default(),
            sharing: Store::default(),
            reader: RefCell::default(),
        })));
        app.follow_system_colours();
        app.storage.open(Callback::from(move |trouble: String| app.notify(Tone::Warning, trouble))).await;
        app.keep_finished_runs();
        app.watch_proofs();
        app.follow_address();
        app
    }

    pub fn problem(self) -> Option<Problem> {
        self.workspace.read().problem.clone()
    }

    pub fn notify(self, tone: Tone, text: impl Into<String>) {
        self.notices.update(|notices| Notice { tone, text: text.into() }.add_to(notices));
    }

    pub fn set_settings(self, settings: Settings) {
        // Its further steps would not be those of the settings on show.
        if self.solver.state().read().trace.is_some() {
            self.solver.show(None);
        }
        self.workspace.update(|workspace| (workspace.settings, workspace.fault) = (settings, None));
        self.remember();
    }

    pub fn set_references(self, references: References) {
        self.workspace.update(|workspace| workspace.references = references);
        self.problem().inspect(|problem| self.review_proofs(problem, None));
        self.remember();
    }

    /// Writes the workspace, less its runs, to storage and to this tab's place in the history.
    fn remember(self) {
        let workspace = self.workspace.read();
        if let Some(problem) = workspace.problem.as_ref().filter(|_| workspace.reading.is_none()) {
            self.storage.keep(problem, &workspace.settings, &workspace.references);
            route::note_open(&problem.key, &workspace.settings);
        }
    }
}

#[hook]
pub fn use_app() -> App {
    use_context().expect_throw("the shell provides the app")
}

/// Offers `link` to Share for as long as the component is on the page.
#[hook]
pub fn use_sharing(link: Link) {
    let app = use_app();
    use_effect_with(link, move |link| {
        let link = link.clone();
        app.sharing.set(link.clone());
        move || {
            if *app.sharing.read() == link {
                app.sharing.set(Link::default());
            }
        }
    });
}
