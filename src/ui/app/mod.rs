//! The state that all views share. Each file here adds one group of actions to [`App`].

mod choices;
mod database;
mod drafting;
mod loading;
mod notes;
mod proofs;
mod route;
mod runs;
mod saving;
mod storage;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ops::Deref;
use std::rc::Rc;

use choices::Choosing;
pub use choices::use_choices;
pub use drafting::{BLANK, Drafting, SHEET};
pub use loading::Fault;
pub use saving::Saving;
use storage::Storage;
pub use storage::use_work;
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
use crate::page::notices::{Notice, Offer, Tone};
use crate::page::record::Record;
use crate::page::route::Route;
use crate::page::work::{KeptReferences, KeptRun, Work, keys};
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
    /// The runs of the work that this tab has read or written, as they then were.
    seen_runs: BTreeMap<u64, KeptRun>,
    pub references: References,
    /// The next run starts from the front that is shown.
    pub warm_start: bool,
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
    /// What has just happened, in words, and the way back.
    pub offer: Store<Option<(String, Offer)>>,
    /// The dialog for writing a model that is open.
    pub drafting: Store<Option<Drafting>>,
    /// Change it only with [`App::change`].
    pub work: Store<Work>,
    pub storage: Storage,
    pub theme: Store<Theme>,
    pub compare: CompareState,
    pub lab: super::lab::LabState,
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
            offer: Store::default(),
            drafting: Store::default(),
            work: Store::default(),
            storage: Storage::default(),
            theme: Store::default(),
            compare: CompareState::default(),
            lab: Default::default(),
            hand_ins: Store::default(),
            element_ids: Cell::default(),
            sharing: Store::default(),
            reader: RefCell::default(),
        })));
        app.follow_system_colours();
        app.follow_tab_size();
        if !route::is_embedded() {
            app.open_storage().await;
        }
        app.keep_halted_runs();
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

    /// Takes a change that the user has made. While something is being read, the change is for that.
    pub fn set_settings(self, settings: Settings) {
        let Workspace { problem, reading, settings: before, .. } = self.workspace.get();
        if let Some(problem) = problem.filter(|_| reading.is_none() && before != settings) {
            self.change(|work| work.edit_settings(&problem.kept(), &before, &settings));
        }
        self.show_settings(settings);
    }

    /// Changes the settings in this tab alone.
    pub fn show_settings(self, settings: Settings) {
        // Its further steps would not be those of the settings on show.
        if self.solver.state().read().trace.is_some() {
            self.solver.show(None);
        }
        self.workspace.update(|workspace| (workspace.settings, workspace.fault) = (settings, None));
        self.remember();
    }

    pub fn set_references(self, references: References) {
        let Some(problem) = self.problem() else { return };
        self.change(|work| work.amend(&problem.kept(), keys::references, &KeptReferences::new(&references)));
        self.follow_work();
    }

    /// Brings the open instance's references and runs up to date with the work. If another tab has forgotten the
    /// instance, this one carries on with what it has.
    fn follow_work(self) {
        let Some(problem) = self.problem().filter(|it| self.work.read().has(&keys::about(&it.key))) else {
            return;
        };
        let kept = self.work.read().get(&keys::references(&problem.key)).unwrap_or_default();
        let references = kept.references(problem.axes.len());
        if KeptReferences::new(&references) != KeptReferences::new(&self.workspace.read().references) {
            self.workspace.update(|workspace| workspace.references = references);
            self.review_proofs(&problem, None);
        }
        wasm_bindgen_futures::spawn_local(async move { self.follow_runs(&problem, false).await });
    }

    /// Notes the instance and its settings in this tab's place in the history.
    fn remember(self) {
        let workspace = self.workspace.read();
        if let Some(problem) = workspace.problem.as_ref().filter(|_| workspace.reading.is_none()) {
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
