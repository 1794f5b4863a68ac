//! Runs one worker's search in short turns, between which the worker hears its orders.

use std::collections::VecDeque;
use std::mem::take;
use std::sync::Arc;

use super::protocol::{
    CALLS, Delta, Entry, Goal, Plan, Position, SearchNews, SearchOrder, StatusReport, TABLE_ROWS,
};
use super::wire::{Content, Packed};
use super::{now, send};
use crate::format::step_table::{Markup, Row, StepTable};
use crate::settings::Settings;
use crate::trace::Choices;
use crate::trace::{Milestone, Step};
use crate::{Change, Event, Message, Problem, Progress, Run, WorkerId};

const TURN_MS: f64 = 8.0;
/// The share of a young run that passes between two looks at what it has found.
const CURVE_RESOLUTION: f64 = 0.04;
/// The share of a young run that passes between two status reports, until that is [`REPORT_MS`].
const EARLY_REPORTS: f64 = 0.15;
const REPORT_MS: f64 = 80.0;
/// A seek that takes longer shows its progress; a shorter one only its result.
const SEEK_REPORT_MS: f64 = 200.0;
/// How often a worker with nothing to share still reports what it is doing.
const HEARTBEAT_MS: f64 = 200.0;
/// A warm-up lasts this long, or until it has solved its instance this often.
const WARM_UP_MS: f64 = 500.0;
const WARM_UP_RUNS: u32 = 30;
const REHEARSAL_MS: f64 = 200.0;

#[derive(Clone, Copy, PartialEq)]
enum Pace {
    Halted,
    FlatOut,
    Seeking(Goal),
}

/// A worker's side of a run.
#[derive(Default)]
pub struct Host {
    search: Option<Search>,
    turn_claimed: bool,
    /// While the search is a warm-up: when that ends, and how many more runs it may start.
    warm_up: Option<(f64, u32)>,
    /// The instance of a warm-up, until the next order.
    read: Option<Problem>,
}

impl Host {
    /// `read` is what [`Host::end_warm_up`] has given.
    pub fn obey(&mut self, order: SearchOrder, read: Option<Problem>) {
        match (order, &mut self.search) {
            (SearchOrder::Prepare { text, is_read, plan }, _) => {
                match Search::prepare(&text, read.filter(|_| is_read), plan.unpack()) {
                    Ok(search) => self.search = Some(search),
                    Err(cause) => send(&SearchNews::Refused(cause)),
                }
            }
            (_, None) => {}
            (SearchOrder::Rehearse, Some(search)) => search.rehearse(),
            (SearchOrder::Resume, Some(search)) => search.resume(),
            (SearchOrder::Pause, Some(search)) => search.halt(),
            (SearchOrder::Seek { goal, request }, Some(search)) => search.seek(goal, request),
            (SearchOrder::Import(update), Some(search)) => search.import(&update.unpack()),
            (SearchOrder::Choose(choices), Some(search)) => {
                search.choices = choices.unpack();
                search.restart();
            }
            (SearchOrder::Tabulate(title, markup), Some(search)) => {
                search.tabulate(title, markup);
            }
        }
    }

    /// A browser optimises only the code that has run for a while, and all workers share the result.
    pub fn warm_up(&mut self, text: &Content) {
        self.warm_up = Some((now() + WARM_UP_MS, WARM_UP_RUNS));
        self.search = Search::prepare(
            text,
            None,
            Plan { settings: Settings::default(), worker: WorkerId::ALONE, start: Vec::new() },
        )
        .ok();
        self.search.iter_mut().for_each(Search::resume);
        self.read = self.search.as_ref().map(|search| search.problem.clone());
    }

    /// Gives the problem that it was on.
    pub fn end_warm_up(&mut self) -> Option<Problem> {
        if self.warm_up.take().is_some() {
            self.search = None;
        }
        self.read.take()
    }

    /// Whether the caller should schedule [`Host::take_turn`]. At most one turn is ever waiting.
    pub fn claim_turn(&mut self) -> bool {
        let busy = self.search.as_ref().is_some_and(|search| search.pace != Pace::Halted);
        busy && !std::mem::replace(&mut self.turn_claimed, true)
    }

    pub fn take_turn(&mut self) {
        self.turn_claimed = false;
        self.search.iter_mut().for_each(Search::work);
        let (Some((until, runs)), Some(search)) = (&mut self.warm_up, &mut self.search) else { return };
        if now() >= *until || *runs == 0 {
            self.read = self.end_warm_up();
        } else if search.pace == Pace::Halted {
            *runs -= 1;
            search.begin_again();
            search.resume();
        }
    }
}

/// The progress of a traced run.
#[derive(Default)]
struct Trail {
    number: u64,
    step: Option<Step>,
    milestones: Vec<(u64, Milestone)>,
    rows: VecDeque<Row>,
    request: u32,
}

impl Trail {
    fn record(&mut self, step: Step, points: usize) {
        self.milestones.extend(step.milestone.map(|milestone| (self.number, milestone)));
        if self.rows.len() == TABLE_ROWS {
            self.rows.pop_front();
        }
        self.rows.push_back(Row {
            number: self.number,
            line: step.line,
            sentence: step.sentence.clone(),
            points,
        });
        self.step = Some(step);
    }
}

struct Search {
    problem: Problem,
    plan: Plan,
    choices: Choices,
    run: Run,
    finished: bool,
    pace: Pace,
    trail: Option<Trail>,
    /// The changes that the page has not heard of, each with the time at which it happened.
    deltas: Vec<(f64, Delta)>,
    lower_bound: Option<f64>,
    /// The page has not heard that the run has started over.
    restarted: bool,
    started_at: f64,
    collected_at: f64,
    relayed_at: f64,
    published_at: f64,
}

fn begin(problem: &Problem, plan: &Plan) -> Result<Run, String> {
    let mut run = Run::as_worker(problem, &plan.settings, plan.worker)?;
    for point in &plan.start {
        run.start_from(&[Arc::new(point.unpack())]).ok();
    }
    Ok(run)
}

impl Search {
    fn prepare(text: &Content, read: Option<Problem>, plan: Plan) -> Result<Self, String> {
        let problem = match read {
            Some(problem) => problem,
            // A search writes no result, so it is spared the hash of the text.
            None => crate::format::read(&text.bytes()?).map_err(|error| error.to_string())?.into(),
        };
        let (run, now) = (begin(&problem, &plan)?, now());
        Ok(Self {
            problem,
            plan,
            choices: Choices::default(),
            run,
            finished: false,
            pace: Pace::Halted,
            trail: None,
            deltas: Vec::new(),
            lower_bound: None,
            restarted: true,
            started_at: now,
            collected_at: now,
            relayed_at: now,
            published_at: now,
        })
    }

    fn rehearse(&mut self) {
        let until = now() + REHEARSAL_MS;
        while now() < until && self.run.advance() != Progress::Finished {}
        self.begin_again();
        (self.started_at, self.collected_at, self.published_at) = (now(), now(), now());
        send(&SearchNews::Ready {});
    }

    fn resume(&mut self) {
        self.run.set_tracing(false);
        (self.trail, self.pace) = (None, Pace::FlatOut);
    }

    fn halt(&mut self) {
        self.pace = Pace::Halted;
        self.collect();
        self.publish();
    }

    fn begin_again(&mut self) {
        self.run = begin(&self.problem, &self.plan).expect("it began once before");
        (self.deltas, self.lower_bound, self.restarted) = (Vec::new(), None, true);
        (self.trail, self.finished, self.pace) = (None, false, Pace::Halted);
    }

    fn restart(&mut self) {
        self.begin_again();
        self.run.set_choices(self.choices.clone());
    }

    fn tabulate(&mut self, title: String, markup: Markup) {
        let listing = &crate::trace::listing(self.plan.settings.algorithm);
        let rows = self.trail.as_mut().map_or(&[][..], |trail| trail.rows.make_contiguous());
        let text = StepTable { title: &title, listing, rows }.write(markup);
        send(&SearchNews::Table(title, markup, Content::text(&text)));
    }

    fn seek(&mut self, goal: Goal, request: u32) {
        let number = self.trail.get_or_insert_default().number;
        if matches!(goal, Goal::Step(wanted) if wanted < number) {
            self.restart();
        }
        self.run.set_tracing(true);
        let trail = self.trail.get_or_insert_default();
        (trail.request, self.pace, self.published_at) = (request, Pace::Seeking(goal), now());
        if self.finished || goal == Goal::Step(trail.number) {
            self.halt();
        }
    }

    fn import(&mut self, message: &Message) {
        self.run.receive(message);
        if self.run.is_over() {
            self.halt();
        } else if self.pace == Pace::Halted && self.plan.worker.index == 0 {
            self.collect();
            self.publish();
        }
    }

    /// Advances once, and says whether it is time to halt.
    fn advance(&mut self) -> bool {
        let progress = self.run.advance();
        self.finished = progress == Progress::Finished;
        let Some(trail) = self.trail.as_mut().filter(|_| progress != Progress::Working) else {
            return self.finished;
        };
        trail.number += 1;
        self.collect();
        match (self.pace, &self.trail) {
            _ if self.finished => true,
            (Pace::Seeking(Goal::Step(wanted)), Some(trail)) => trail.number >= wanted,
            (_, trail) => trail.iter().flat_map(|trail| &trail.step).any(|step| step.milestone.is_some()),
        }
    }

    fn work(&mut self) {
        let deadline = now() + TURN_MS;
        while self.pace != Pace::Halted {
            if self.advance() {
                self.halt();
            } else if self.trail.is_none()
                && (self.plan.settings.binding_call_limit().is_some()
                    || self.is_due(self.collected_at, CURVE_RESOLUTION, self.collection_ms()))
            {
                self.collect();
            }
            if now() >= deadline {
                break;
            }
        }
        let due = match self.pace {
            Pace::Halted => false,
            Pace::FlatOut => self.is_due(self.published_at, EARLY_REPORTS, REPORT_MS),
            Pace::Seeking(_) => now() - self.published_at >= SEEK_REPORT_MS,
        };
        if due {
            self.publish();
        }
    }

    /// Whether `share` of the run so far, or else `longest` milliseconds, have passed since `last`.
    fn is_due(&self, last: f64, share: f64, longest: f64) -> bool {
        now() - last >= ((last - self.started_at) * share).min(longest)
    }

    /// Other workers should hear of a point soon. Alone, waiting spares the points that are soon beaten.
    fn collection_ms(&self) -> f64 {
        if self.plan.worker.count > 1 { TURN_MS } else { REPORT_MS / 2.0 }
    }

    /// Takes the run's events to the other workers, and keeps them for the page.
    fn collect(&mut self) {
        self.collected_at = now();
        for event in self.run.events() {
            match event {
                Event::Points(change) => self.keep(change, None),
                Event::Bounds { lower_bound: Some(bound), .. }
                    if self.lower_bound != Some(bound.to_f64()) =>
                {
                    self.lower_bound = Some(bound.to_f64());
                    self.keep(Change::default(), self.lower_bound);
                }
                Event::Step(step) => self.trail.get_or_insert_default().record(*step, self.run.front_size()),
                Event::Message(message) if message.is_urgent() || now() - self.relayed_at >= HEARTBEAT_MS => {
                    self.relayed_at = now();
                    send(&SearchNews::Relay(Packed::new(&message)));
                }
                _ => {}
            }
        }
    }

    fn keep(&mut self, Change { added, removed }: Change, lower_bound: Option<f64>) {
        let calls = || {
            self.plan
                .settings
                .binding_call_limit()
                .and_then(|_| self.run.report().counters.get(CALLS).copied())
        };
        let step = self.trail.as_ref().map(|trail| trail.number).or_else(calls);
        let added = added.iter().map(|(id, point)| Entry::new(*id, point)).collect();
        self.deltas.push((now(), Delta { step, age: 0.0, added, removed, lower_bound }));
    }

    /// Only worker 0 has the merged front to report on.
    fn publish(&mut self) {
        self.published_at = now();
        if self.plan.worker.index > 0 {
            return;
        }
        let position = self.trail.as_mut().map(|trail| Position {
            number: trail.number,
            step: trail.step.clone(),
            milestones: take(&mut trail.milestones),
            arrived: (self.pace == Pace::Halted).then_some(trail.request),
        });
        let (run, report) = (&self.run, self.run.report());
        let aged = |(at, delta)| Delta { age: (self.published_at - at) / 1000.0, ..delta };
        send(&SearchNews::StatusReport(Packed::new(&StatusReport {
            restarted: take(&mut self.restarted),
            deltas: self.deltas.drain(..).map(aged).collect(),
            status: run.status(),
            gap: report.gap,
            bound_set: report.bound_set.to_vec(),
            activity: report.activity,
            counters: report.counters,
            end: run.is_over().then(|| run.error().map_or(Ok(()), |error| Err(error.to_string()))),
            position,
        })));
    }
}
