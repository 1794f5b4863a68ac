//! Runs one worker's search in short turns, between which the worker hears its orders.

use std::collections::VecDeque;
use std::mem::take;
use std::sync::Arc;

use super::protocol::{
    Delta, Entry, Goal, Plan, Position, SearchNews, SearchOrder, StatusReport, TABLE_ROWS,
};
use super::wire::{Content, Packed};
use super::{now, send};
use crate::format;
use crate::format::step_table::{Markup, Row, StepTable};
use crate::model::Instance;
use crate::run::{Ledger, Progress, Run, Update};
use crate::search::WorkerId;
use crate::search::student::Choices;
use crate::search::trace::{Milestone, Step};
use crate::settings::Settings;

const TURN_MS: f64 = 8.0;
/// The share of a young run that passes between two looks at what it has found.
const CURVE_RESOLUTION: f64 = 0.04;
/// The share of a young run that passes between two bulletins, until that is [`BULLETIN_MS`].
const EARLY_BULLETINS: f64 = 0.15;
const BULLETIN_MS: f64 = 80.0;
/// A seek that takes longer shows its progress; a shorter one only its result.
const SEEK_BULLETIN_MS: f64 = 200.0;
/// How often a worker with nothing to share still reports what it is doing.
const HEARTBEAT_MS: f64 = 200.0;
/// A warm-up lasts this long, or until it has solved its instance this often.
const WARM_UP_MS: f64 = 500.0;
const WARM_UP_RUNS: u32 = 30;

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
    read: Option<Arc<Instance>>,
}

impl Host {
    /// `read` is what [`Host::end_warm_up`] has given.
    pub fn obey(&mut self, order: SearchOrder, read: Option<Arc<Instance>>) {
        match (order, &mut self.search) {
            (SearchOrder::Prepare { text, is_read, plan }, _) => {
                match Search::prepare(&text, read.filter(|_| is_read), plan.unpack()) {
                    Ok(search) => self.search = Some(search),
                    Err(cause) => send(&SearchNews::Refused(cause)),
                }
            }
            (_, None) => {}
            (SearchOrder::Resume, Some(search)) => search.resume(),
            (SearchOrder::Pause, Some(search)) => search.halt(),
            (SearchOrder::Seek { goal, ticket }, Some(search)) => search.seek(goal, ticket),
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
        let worker = WorkerId { index: 0, count: 1 };
        self.warm_up = Some((now() + WARM_UP_MS, WARM_UP_RUNS));
        self.search =
            Search::prepare(text, None, Plan { settings: Settings::default(), worker, start: Vec::new() })
                .ok();
        self.search.iter_mut().for_each(Search::resume);
        // A fleet depends on the run's budget, and is quick to read.
        let instance = self.search.as_ref().map(|search| search.instance.clone());
        self.read = instance.filter(|instance| !matches!(**instance, Instance::Vmc(_)));
    }

    /// Gives the instance that it was on, if a run may use that.
    pub fn end_warm_up(&mut self) -> Option<Arc<Instance>> {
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
    ticket: u32,
}

/// The merged front, and its changes that the page has not heard of.
struct MergedFront {
    ledger: Ledger,
    /// Each with the time at which it happened.
    deltas: Vec<(f64, Delta)>,
    lower_bound: Option<f64>,
    restarted: bool,
    /// The work of each worker.
    ticks: Vec<u64>,
}

impl MergedFront {
    fn record(&mut self, update: &Update, step: Option<u64>) {
        let change = self.ledger.record(update);
        self.ticks[update.worker] = update.ticks;
        let bound = self.ledger.report().lower_bound.map(|bound| bound.to_f64());
        let lower_bound = bound.filter(|_| std::mem::replace(&mut self.lower_bound, bound) != bound);
        if !change.added.is_empty() || lower_bound.is_some() {
            let added = change.added.iter().map(|(id, point)| Entry::new(*id, point)).collect();
            self.deltas.push((now(), Delta { step, age: 0.0, added, removed: change.removed, lower_bound }));
        }
    }

    fn status_report(&mut self, position: Option<Position>) -> StatusReport {
        let (ledger, mut report) = (&self.ledger, self.ledger.report());
        report.counters.insert("ticks".into(), self.ticks.iter().sum());
        StatusReport {
            restarted: take(&mut self.restarted),
            deltas: self
                .deltas
                .drain(..)
                .map(|(at, delta)| Delta { age: (now() - at) / 1000.0, ..delta })
                .collect(),
            status: ledger.status(),
            gap: report.gap,
            bound_set: report.bound_set.to_vec(),
            activity: report.activity,
            counters: report.counters,
            end: ledger.is_over().then(|| ledger.error().map_or(Ok(()), |cause| Err(cause.into()))),
            position,
        }
    }
}

struct Search {
    instance: Arc<Instance>,
    plan: Plan,
    choices: Choices,
    run: Run,
    finished: bool,
    pace: Pace,
    /// Worker 0 only.
    merged: Option<MergedFront>,
    trail: Option<Trail>,
    started_at: f64,
    collected_at: f64,
    relayed_at: f64,
    published_at: f64,
}

fn begin(instance: &Arc<Instance>, plan: &Plan) -> Result<(Run, Option<MergedFront>), String> {
    let mut run = Run::new(instance.clone(), plan.settings.clone(), plan.worker)?;
    run.start_from(plan.start.iter().map(|point| point.unpack().solution).collect())?;
    let ledger = (plan.worker.index == 0).then(|| Ledger::new(instance.objectives(), plan.worker.count));
    let ticks = vec![0; plan.worker.count];
    Ok((
        run,
        ledger.map(|ledger| MergedFront {
            ledger,
            deltas: Vec::new(),
            lower_bound: None,
            restarted: true,
            ticks,
        }),
    ))
}

impl Search {
    fn prepare(text: &Content, read: Option<Arc<Instance>>, plan: Plan) -> Result<Self, String> {
        let instance = match read {
            Some(instance) => instance,
            None => {
                let mut instance = format::read(&text.bytes()?).map_err(|error| error.to_string())?;
                format::set_budget(&mut instance, plan.settings.migration_budget);
                Arc::new(instance)
            }
        };
        let ((run, merged), now) = (begin(&instance, &plan)?, now());
        let (finished, pace, trail) = (false, Pace::Halted, None);
        Ok(Self {
            instance,
            plan,
            choices: Choices::default(),
            run,
            finished,
            pace,
            merged,
            trail,
            started_at: now,
            collected_at: now,
            relayed_at: now,
            published_at: now,
        })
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
        (self.run, self.merged) = begin(&self.instance, &self.plan).expect("it began once before");
        (self.trail, self.finished, self.pace) = (None, false, Pace::Halted);
    }

    fn restart(&mut self) {
        self.begin_again();
        self.run.student().choose(self.choices.clone());
    }

    fn tabulate(&mut self, title: String, markup: Markup) {
        let listing = &crate::algorithms::listing(self.plan.settings.algorithm);
        let rows = self.trail.as_mut().map_or(&[][..], |trail| trail.rows.make_contiguous());
        let text = StepTable { title: &title, listing, rows }.write(markup);
        send(&SearchNews::Table(title, markup, Content::text(&text)));
    }

    fn seek(&mut self, goal: Goal, ticket: u32) {
        let number = self.trail.get_or_insert_default().number;
        if matches!(goal, Goal::Step(wanted) if wanted < number) {
            self.restart();
        }
        self.run.set_tracing(true);
        let trail = self.trail.get_or_insert_default();
        (trail.ticket, self.pace, self.published_at) = (ticket, Pace::Seeking(goal), now());
        if self.finished || goal == Goal::Step(trail.number) {
            self.halt();
        }
    }

    fn import(&mut self, update: &Update) {
        self.run.import(update);
        let Some(merged) = &mut self.merged else { return };
        merged.record(update, None);
        if merged.ledger.is_over() {
            self.halt();
        } else if self.pace == Pace::Halted {
            self.publish();
        }
    }

    /// Advances once, and says whether it is time to halt.
    fn advance(&mut self) -> bool {
        let step = match self.run.advance() {
            Progress::Working => return false,
            Progress::Stepped(step) => Some(*step),
            Progress::Finished => None,
        };
        self.finished = step.is_none();
        let Some(trail) = &mut self.trail else { return self.finished };
        trail.number += 1;
        let Some(step) = step else { return true };
        trail.milestones.extend(step.milestone.map(|milestone| (trail.number, milestone)));
        let arrived = match self.pace {
            Pace::Seeking(Goal::Step(wanted)) => trail.number >= wanted,
            _ => step.milestone.is_some(),
        };
        if trail.rows.len() == TABLE_ROWS {
            trail.rows.pop_front();
        }
        let (number, points) = (trail.number, self.run.front_size());
        trail.rows.push_back(Row { number, line: step.line, sentence: step.sentence.clone(), points });
        trail.step = Some(step);
        self.collect();
        arrived
    }

    fn work(&mut self) {
        let deadline = now() + TURN_MS;
        while self.pace != Pace::Halted {
            if self.advance() {
                self.halt();
            } else if self.trail.is_none()
                && self.is_due(self.collected_at, CURVE_RESOLUTION, self.collection_ms())
            {
                // A traced run collects at its steps only, so that a replay numbers its points alike.
                self.collect();
            }
            if now() >= deadline {
                break;
            }
        }
        let due = match self.pace {
            Pace::Halted => false,
            Pace::FlatOut => self.is_due(self.published_at, EARLY_BULLETINS, BULLETIN_MS),
            Pace::Seeking(_) => now() - self.published_at >= SEEK_BULLETIN_MS,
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
        if self.plan.worker.count > 1 { TURN_MS } else { BULLETIN_MS / 2.0 }
    }

    /// Takes what the search has found to the ledger and to the other workers.
    fn collect(&mut self) {
        self.collected_at = now();
        let update = self.run.take_update();
        let has_news = !update.points.is_empty() || !update.signals.is_empty() || update.end.is_some();
        if self.plan.worker.count > 1 && (has_news || now() - self.relayed_at >= HEARTBEAT_MS) {
            self.relayed_at = now();
            send(&SearchNews::Relay(Packed::new(&update)));
        }
        if let Some(merged) = &mut self.merged {
            merged.record(&update, self.trail.as_ref().map(|trail| trail.number));
        }
    }

    fn publish(&mut self) {
        self.published_at = now();
        let Some(merged) = &mut self.merged else { return };
        let position = self.trail.as_mut().map(|trail| Position {
            number: trail.number,
            step: trail.step.clone(),
            milestones: take(&mut trail.milestones),
            arrived: (self.pace == Pace::Halted).then_some(trail.ticket),
        });
        send(&SearchNews::StatusReport(Packed::new(&merged.status_report(position))));
    }
}
