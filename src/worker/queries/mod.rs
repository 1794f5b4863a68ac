//! The queries that a worker answers, so that the page itself never parses, checks or writes anything large.
//!
//! Each line of the two tables below declares a query's fields, the type of its answer, and how that is worked out.
//! The page gets that type from [`Query`], so the two ends cannot disagree. The first table is part of the first
//! download. A query that a first front does not need goes in the second, which only [`Module::Full`] answers.

mod certify;
mod describe;
mod drafts;
mod files;
mod lessons;
mod offers;
mod opening;
mod saved;
mod spread;
#[cfg(test)]
pub mod tests;
mod ties;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

pub use certify::Certifying;
pub use describe::{Description, Listing};
pub use drafts::{BestRows, Checked, Explanation, Preview, Review};
pub use files::{EntrantRun, Findings, ReferenceSet, Restored, RunFile};
pub use lessons::{LessonFor, MarkSheet};
pub use offers::Offer;
pub use opening::{Input, Opened, Rejection, Summary};
pub use saved::{Extras, Records, Saved, Value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
pub use spread::{Spread, SpreadQuery, VariableRow};
pub use ties::TieList;

use super::indicators::{IndicatorInput, Readings};
use super::protocol::Delta;
use super::wire::{Bare, Content, Packed};
use super::{Module, Order};
use crate::answer::Shape;
use crate::experiment::{Report, Sample};
use crate::format::advice::Diagnosis;
use crate::format::layout::Layout;
use crate::format::sheet::{Goals, Reading};
use crate::format::{ReadError, Source};
use crate::model::{Instance, Point, Vmc};
use crate::replay::playable;
use crate::replay::{self, Consultation, Script};
use crate::settings::Settings;
use crate::{IdleSetting, Problem, Status, workbook};
use paretoscope_course::manual::ManualPage;
use paretoscope_course::marking::Marked;
use paretoscope_course::probe::{self, Verdict};
use paretoscope_course::quiz::{Answer, Handout, Outline, Page};
use paretoscope_course::variant::{Cache, handout};

/// A class's questions are not answered on heavier instances, so that each answer is bounded work.
const CLASSROOM_WEIGHT: u64 = 20_000;

/// Something to ask a worker.
pub trait Query: Into<Order> {
    /// The smallest module that answers it.
    const MODULE: Module;
    type Answer;
    /// The answer as it travels.
    type Reply: DeserializeOwned;

    /// The worker's end.
    fn answer(self, state: &mut State) -> Result<Self::Reply, String>;
    /// The page's end.
    fn unpack(reply: Self::Reply) -> Self::Answer;
}

macro_rules! queries {
    ($request:ident in $module:ident as $order:ident, $state:ident =>
     $($(#[$doc:meta])* $name:ident($($field:ident: $type:ty),*) -> $reply:ident<$answer:ty> $body:block)*) => {
        /// Any query of the table, as it travels.
        #[derive(Serialize, Deserialize)]
        pub enum $request {
            $($name($name)),*
        }

        #[cfg(target_arch = "wasm32")]
        impl $request {
            pub(super) fn reply(self, state: &mut State) {
                match self {
                    $(Self::$name(query) => super::send(&query.answer(state))),*
                }
            }
        }

        $(
            $(#[$doc])*
            #[derive(Serialize, Deserialize)]
            pub struct $name($(pub $type),*);

            impl From<$name> for Order {
                fn from(query: $name) -> Self {
                    Self::$order(Box::new($request::$name(query)))
                }
            }

            impl Query for $name {
                const MODULE: Module = Module::$module;
                type Answer = $answer;
                type Reply = $reply<$answer>;

                fn answer(self, #[allow(unused_variables)] $state: &mut State) -> Result<Self::Reply, String> {
                    let Self($($field),*) = self;
                    let answer: Result<$answer, String> = $body;
                    answer.map($reply::from)
                }

                fn unpack(reply: Self::Reply) -> $answer {
                    reply.unpack()
                }
            }
        )*
    };
}

queries! { Request in Solver as Query, state =>
    /// Reads an input. If it is an instance, that is the one which the queries below are about.
    Open(input: Input) -> Bare<Opened> { Ok(opening::open(input, &mut state.open)) }
    /// Fails with the reason if the algorithm does not apply, and otherwise lists the settings that cannot act.
    Applicable(settings: Settings) -> Packed<Vec<IdleSetting>> {
        let problem = &state.open()?.problem;
        problem.accepts(&settings).map(|()| problem.idle_settings(&settings)).map_err(String::from)
    }
    /// Describes a point, and how it differs from another.
    Describe(point: Rc<Packed<Point>>, other: Option<Rc<Packed<Point>>>, layout: Packed<Layout>) -> Packed<Description> {
        Ok(state.open()?.describe(&point.unpack(), other.map(|other| other.unpack()).as_ref(), &layout.unpack()))
    }
    /// Finds the instance's warnings and notices.
    Check() -> Packed<Checked> { Ok(drafts::checked(&state.open()?.problem)) }
    /// Looks for the reason why a run with these settings has found no solution.
    Explain(settings: Settings) -> Packed<Option<Explanation>> { state.open()?.explain(&settings) }
    /// Says how the variables differ across some points.
    CompareVariables(query: Packed<SpreadQuery>) -> Packed<Spread> { Ok(state.open()?.spread(query.unpack())) }
    /// Words a point's values of the variables at these places of a [`Spread`].
    Values(point: Rc<Packed<Point>>, places: Vec<u32>) -> Packed<Vec<String>> {
        Ok(state.open()?.values(&point.unpack(), &places))
    }

    /// Writes one run as a file.
    WriteRun(kind: RunFile, run: Packed<Findings>) -> Bare<Content> {
        Ok(state.open()?.write_run(kind, run.unpack(), Vec::new()))
    }
    /// Writes a saved-work file.
    WriteWork(extras: Packed<Extras>, runs: Vec<Packed<Findings>>, records: Records) -> Bare<Content> {
        state.open()?.write_work(extras.unpack(), &runs, records)
    }
    /// Checks every solution of a saved run.
    Restore(run: Content) -> Packed<Restored> { state.open()?.restore(&run) }
    /// Adds the instance to a link, given as JSON, and gives the fragment.
    WriteLink(json: String) -> Packed<String> { state.open()?.link(&json) }

    /// Lists the costs of all solutions within a migration budget.
    Feasible(budget: f64) -> Packed<Vec<Vec<f64>>> {
        probe::feasible_costs(&state.open()?.small()?.with_migration_budget(budget))
    }
    /// Gives the instance under a migration budget, if it is VMC.
    Fleet(budget: f64) -> Packed<Option<Vmc>> { Ok(state.open()?.fleet(budget)) }
    /// Bounds the costs of a VMC instance within a migration budget.
    Bounds(budget: f64) -> Packed<Option<Vec<f64>>> { Ok(state.open()?.fleet(budget).map(|vmc| vmc.bounds())) }
    /// Words the hard constraints.
    Constraints(budget: f64) -> Packed<Vec<String>> {
        let open = state.open()?;
        let problem = if matches!(open.problem.instance(), Instance::Vmc(_)) { &open.problem } else { open.small()? };
        Ok(replay::hard_constraints(problem.with_migration_budget(budget).instance()))
    }
    /// Makes a short run ahead of its steps.
    OutlineRun(script: Script) -> Packed<replay::Outline> {
        script.outline(state.open()?.small()?).ok_or("the run is long".into())
    }
    /// Finds what a run asks the oracle after a step.
    Consult(script: Script, step: u64) -> Packed<Option<Consultation>> {
        let open = state.open()?;
        match open.small() {
            Ok(small) => script.consult(small, step),
            Err(cause) => playable(open.problem.instance()).and(Err(cause)),
        }
    }
    /// Names the soft literals.
    Softs() -> Packed<Vec<String>> { probe::soft_names(state.open()?.small()?.instance()) }
    /// Says whether some of the soft literals are an MCS.
    Judge(picked: Vec<usize>) -> Packed<Verdict> {
        probe::judge(state.open()?.small()?, &picked, &Default::default())
    }

    /// Checks the text of a model. It needs no open instance.
    ReviewText(text: Content) -> Packed<Review> { Ok(drafts::review(&drafts::text_of(&text)?)) }
    /// Unpacks a file, and gives its text in UTF-8.
    DecodeText(file: Content) -> Bare<Content> { Ok(Content::text(&drafts::text_of(&file)?)) }
    /// Computes HV and IGD over time.
    Measure(input: Packed<IndicatorInput>) -> Packed<Readings> { Ok(input.unpack().measure()) }
}

queries! { LateRequest in Full as LateQuery, state =>
    /// Starts on the certificate of a run, or without one goes on with it, for a fraction of a second.
    Certify(run: Option<Packed<Findings>>) -> Bare<Certifying> { state.open()?.certify(run) }
    /// Looks for other solutions with the costs of a point, from a run with these settings and this proven status.
    FindTies(point: Rc<Packed<Point>>, settings: Packed<Settings>, status: Status) -> Packed<TieList> {
        state.open()?.ties(point.unpack(), settings.unpack(), status)
    }
    /// Like [`WriteRun`], with the ties that the run's settings ask for.
    WriteTiedRun(kind: RunFile, run: Packed<Findings>, status: Status) -> Bare<Content> {
        Ok(state.open()?.write_tied_run(kind, run.unpack(), status))
    }
    /// Reads the points of a text, CSV or result file.
    ReadPoints(file: Content) -> Packed<ReferenceSet> { state.open()?.read_points(&file) }
    /// Reads the runs in a file of another program, and checks their solutions under a migration budget.
    ReadEntrant(file: Content, budget: f64) -> Packed<Vec<EntrantRun>> { state.open()?.read_entrant(&file, budget) }

    /// Reads the sheets of a workbook, and says which to begin with.
    ReadWorkbook(file: Content) -> Packed<(Vec<workbook::Sheet>, usize)> {
        let sheets = workbook::sheets(&file.bytes()?)?;
        workbook::choose(&sheets, None).map(|first| (sheets, first))
    }
    /// Checks the next solutions of a program of the lab, within a migration budget. A worker serves one run.
    CheckOffers(offers: Packed<Vec<Offer>>, budget: f64) -> Packed<Vec<Delta>> {
        let open = state.open.as_ref().ok_or("the instance could not be read again")?;
        state.offered.get_or_insert_with(|| offers::Offered::new(open, budget)).take(offers.unpack())
    }

    /// Reads a table of options, and makes the model for these goals.
    PreviewTable(text: Content, reading: Reading, goals: Goals) -> Packed<Preview> {
        drafts::preview(&drafts::text_of(&text)?, &reading, &goals).map_err(|error| error.to_string())
    }
    /// Finds the rows of a table that no other row dominates in these columns.
    PickRows(text: Content, reading: Reading, objectives: Vec<(usize, bool)>) -> Packed<BestRows> {
        drafts::best_rows(&drafts::text_of(&text)?, &reading, &objectives).map_err(|error| error.to_string())
    }
    /// Works out the report on an experiment.
    Score(samples: Packed<Vec<Sample>>, instances: Packed<Vec<Source>>) -> Packed<Report> {
        let mut report = Report::new(samples.unpack());
        for source in instances.unpack() {
            if let Ok(problem) = Problem::read_text(&source.text()) {
                report.measure_from_worst_costs(&source.name(), &problem);
            }
        }
        Ok(report)
    }

    /// Reads a lesson's file, in whichever encoding that is.
    DecodeLesson(file: Content) -> Packed<String> { lessons::decode(&file) }
    /// Finds what is known of a lesson before any question is posed.
    OutlineLesson(lesson: LessonFor) -> Packed<Outline> { lesson.outline(&state.cache) }
    /// Works out a page, with the verdict on an answer if there is one.
    WorkOutPage(lesson: LessonFor, place: usize, answer: Option<Answer>) -> Packed<Page> {
        lesson.page(place, answer, &state.cache)
    }
    /// Works out all pages, with or without their answers.
    WorkOutHandout(lesson: LessonFor, with_answers: bool) -> Packed<Handout> {
        Ok(handout(&lesson.text, &lesson.student, with_answers, &state.cache))
    }
    /// Says how many variants of homework pass, and gives the faults of the next.
    TryVariants(text: Rc<str>) -> Packed<(usize, Vec<ReadError>)> { lessons::try_variants(&text) }
    /// Writes the hand-in with the answer on each page, and the time.
    WriteHandIn(lesson: LessonFor, answers: BTreeMap<usize, Answer>, time: String) -> Packed<String> {
        lesson.hand_in(&answers, &time, &state.cache)
    }
    /// Marks a named hand-in. The page only passes the result on to [`TabulateMarks`].
    MarkHandIn(text: Rc<str>, name: String, file: Content) -> Bare<Packed<Marked>> {
        lessons::mark(&text, &name, &file, &state.cache)
    }
    /// Makes one table of the marked hand-ins.
    TabulateMarks(text: Rc<str>, files: Vec<Packed<Marked>>) -> Packed<MarkSheet> {
        lessons::mark_sheet(&text, &files)
    }
    /// Reads the page of the manual that has this name and text.
    ReadManual(name: String, text: String, readme: String) -> Packed<ManualPage> {
        Ok(ManualPage::new(&name, &text, &readme))
    }
}

/// What a worker holds between queries.
#[derive(Default)]
pub struct State {
    open: Option<OpenInstance>,
    cache: Cache,
    offered: Option<offers::Offered>,
}

impl State {
    fn open(&mut self) -> Result<&mut OpenInstance, String> {
        self.open.as_mut().ok_or_else(|| "the instance could not be read again".into())
    }
}

struct OpenInstance {
    problem: Problem,
    summary: Summary,
    text: Content,
    /// The latest diagnosis, with the settings that it is for.
    diagnosed: Option<(Settings, Option<Diagnosis>)>,
    certifying: Option<certify::Job>,
    /// These two are worked out when a solution is first described.
    shape: OnceCell<Shape>,
    model_text: OnceCell<Option<String>>,
}

impl OpenInstance {
    fn fleet(&self, budget: f64) -> Option<Vmc> {
        let Instance::Vmc(_) = self.problem.instance() else { return None };
        match self.problem.with_migration_budget(budget).instance() {
            Instance::Vmc(vmc) => Some(vmc.clone()),
            _ => None,
        }
    }

    /// The problem, if it is small enough for a class's questions.
    fn small(&self) -> Result<&Problem, String> {
        if self.summary.weight > CLASSROOM_WEIGHT {
            Err("the instance is too large".into())
        } else {
            Ok(&self.problem)
        }
    }
}
