//! A comparison on one instance: which variants take part, the settings that they share, and their runs.

use super::forms::set_typed;
use super::parts::searching_everywhere;
use super::run::RunState;
use super::words::{duration, free_name};
use crate::format::link::Link;
use crate::format::plan::Variant;
use crate::settings::{Algorithm, Lock, Settings};
use paretoscope_course::programs::MOST_PROGRAMS;
use paretoscope_plot::plural;

const DEFAULT_SECONDS: f64 = 2.0;
/// A race by oracle calls starts with these limits.
const DEFAULT_CALLS: (u64, f64) = (1000, 60.0);

/// One algorithm's run. It is idle until its turn comes.
#[derive(Clone, PartialEq)]
pub struct NamedRun {
    pub name: String,
    pub state: RunState,
}

#[derive(Clone, PartialEq)]
pub struct Comparison {
    pub variants: Vec<Variant>,
    /// The ids of the lab's programs that run after the variants.
    pub programs: Vec<String>,
    /// Its limits, seed and migration budget hold for all. There always is a time limit.
    pub shared: Settings,
    pub runs: Vec<NamedRun>,
    /// The variants come from a link, so those that the browser has kept must not replace them.
    linked: bool,
    /// The Solve view's migration budget when it was last seen. A change of it carries over.
    pub solve_budget: f64,
}

impl Default for Comparison {
    fn default() -> Self {
        Self {
            variants: default_variants(),
            programs: Vec::new(),
            shared: Settings { time_limit: Some(DEFAULT_SECONDS), ..Settings::default() },
            runs: Vec::new(),
            linked: false,
            solve_budget: Settings::default().migration_budget,
        }
    }
}

impl Comparison {
    /// The variants with the shared settings. They race for the whole front.
    pub fn to_run(&self) -> Vec<Variant> {
        let Settings { time_limit, call_limit, seed, migration_budget, .. } = self.shared;
        let complete = |Variant { name, settings }: &Variant| {
            let settings =
                Settings { time_limit, call_limit, seed, migration_budget, ..searching_everywhere(settings) };
            Variant { name: name.clone(), settings }
        };
        self.variants.iter().map(complete).collect()
    }

    /// What is run: the variants with the shared settings, and all with the same locks.
    pub fn entrants(&self, locks: &[Lock]) -> Vec<Variant> {
        let mut entrants = self.to_run();
        entrants.iter_mut().for_each(|entrant| entrant.settings.locks = locks.to_vec());
        entrants
    }

    fn take_variants(&mut self, variants: Vec<Variant>) {
        if let Some(Variant { settings, .. }) = variants.first() {
            self.shared =
                Settings { time_limit: settings.time_limit.or(Some(DEFAULT_SECONDS)), ..settings.clone() };
        }
        self.variants = variants;
        // A variant is named after its own settings, and this one is shared.
        self.variants.iter_mut().for_each(|variant| variant.settings.call_limit = None);
    }

    /// Takes the Solve view's migration budget, if that has changed.
    pub fn follow_budget(&mut self, solve_budget: f64) {
        if solve_budget != self.solve_budget {
            (self.shared.migration_budget, self.solve_budget) = (solve_budget, solve_budget);
        }
    }

    /// Changes one of the shared settings, or says what to enter instead.
    pub fn set_shared(&mut self, key: &str, text: &str) -> Result<(), String> {
        let mut shared = self.shared.clone();
        set_typed(&mut shared, key, text, 1)?;
        shared.time_limit.ok_or("Equal budgets need a time limit.")?;
        if self.shared.call_limit.is_some() && shared.call_limit.is_none() {
            return Err("Enter a number of calls.".into());
        }
        self.shared = shared;
        Ok(())
    }

    pub fn race_by_calls(&mut self, by_calls: bool) {
        if by_calls != self.shared.call_limit.is_some() {
            self.shared.call_limit = by_calls.then_some(DEFAULT_CALLS.0);
            self.shared.time_limit = Some(if by_calls { DEFAULT_CALLS.1 } else { DEFAULT_SECONDS });
        }
    }

    /// The oldest makes way if there are too many.
    pub fn add_program(&mut self, id: &str) {
        self.programs.retain(|other| other != id);
        self.programs.drain(..self.programs.len().saturating_sub(MOST_PROGRAMS - 1));
        self.programs.push(id.into());
    }

    /// Takes the programs that the browser has kept, unless a link has brought a comparison of its own.
    pub fn take_kept_programs(&mut self, ids: Vec<String>) {
        if !self.linked {
            self.programs = ids;
        }
    }

    pub fn take_link(&mut self, link: &Link) {
        self.take_variants(link.comparison.clone());
        (self.linked, self.solve_budget) = (true, link.settings.migration_budget);
    }

    /// Takes the variants that the browser has kept with the Solve view's budget of that time, unless a link has
    /// brought its own.
    pub fn take_kept(&mut self, variants: Vec<Variant>, budget_then: Option<f64>, budget_now: f64) {
        if !self.linked {
            self.take_variants(variants);
            self.solve_budget = budget_then.unwrap_or(Settings::default().migration_budget);
            self.follow_budget(budget_now);
        }
    }

    /// Gives each variant, and each of the named programs, a run that waits for its turn.
    pub fn start(&mut self, programs: &[String]) {
        let names = self.variants.iter().map(Variant::label).chain(programs.iter().cloned());
        let waiting = |name| NamedRun { name, state: RunState::default() };
        (self.runs, self.linked) = (names.map(waiting).collect(), false);
    }

    pub fn progress(&self) -> String {
        let count = self.variants.len() + self.programs.len();
        match self.runs.iter().position(|run| run.state.is_active()) {
            Some(place) => {
                format!("Running {}, {} of {}…", self.runs[place].name, place + 1, self.runs.len())
            }
            None if count == 0 => "Add an algorithm to compare.".into(),
            None => {
                let seconds = self.shared.time_limit.unwrap_or_default() * count as f64;
                format!("{}, at most {} in all.", plural(count, "run"), duration(seconds))
            }
        }
    }
}

/// What every entrant takes over from the Solve view, in words: its locks, and the points to start from.
pub fn shared_terms(locks: usize, start: usize) -> String {
    let locks = (locks > 0).then(|| format!("keeps to the {}", plural(locks, "lock")));
    let start = (start > 0).then(|| format!("starts from the front of {}", plural(start, "point")));
    let terms: Vec<String> = locks.into_iter().chain(start).collect();
    if terms.is_empty() {
        String::new()
    } else {
        format!("As set under Solve, every algorithm {}.", terms.join(" and "))
    }
}

/// Why an algorithm cannot take part with these settings, if it cannot.
pub fn obstacle_to_race(settings: &Settings) -> Option<&'static str> {
    (settings.call_limit != settings.binding_call_limit()).then_some("it cannot race by oracle calls")
}

pub fn variant_of(algorithm: Algorithm) -> Variant {
    Variant::new(Settings { algorithm, ..Settings::default() })
}

/// Three that run on any instance.
pub fn default_variants() -> Vec<Variant> {
    [Algorithm::Auto, Algorithm::Scld, Algorithm::Nsga2].map(variant_of).into()
}

/// Puts `variant` in its place, or at the end, under a name that no other has.
pub fn with_variant(variants: &[Variant], place: usize, mut variant: Variant) -> Vec<Variant> {
    let mut all = variants.to_vec();
    all.drain(place..all.len().min(place + 1));
    variant.name = free_name(&variant.name, |name| all.iter().any(|other| other.name == name));
    all.insert(place, variant);
    all
}
