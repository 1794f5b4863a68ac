//! The lab: its exercises, and the state of a program that is run or checked.

use std::rc::Rc;

use serde::Deserialize;

use super::record::Record;
use super::run::{Cause, Phase, RunState};
use super::words::{free_name, seconds, sentence};
use crate::front::{Status, covers};
use crate::worker::protocol::{CALLS, Delta};
use paretoscope_plot::{count, plural};

/// The page keeps no more of a program's output than this, in bytes.
const MOST_OUTPUT: usize = 1_000_000;
/// It ends the name of a program's run in a comparison.
pub const PYTHON: &str = " (Python)";
/// The instance on which the contest's check gives its score.
pub const CONTEST_RECIPE: &str = "vmc servers=8 load=50 placed=75 seed=1";

/// The name of each exercise, which is that of its file in www/python/exercises, and its title.
pub const EXERCISES: [(&str, &str); 5] = [
    ("linear-search", "1. One MCS by linear search"),
    ("cld", "2. One MCS by CLD"),
    ("enumeration", "3. Every MCS, by blocking clauses"),
    ("stratification", "4. Stratification"),
    ("contest", "5. Contest: virtual machines"),
];

/// How a program has ended, as www/python/lab.js reports it.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
pub struct Verdict {
    /// `finished`, `passed`, `wrong`, `stopped`, or else an error.
    pub kind: String,
    pub text: String,
    /// The line of an error, or 0.
    pub line: u32,
    /// The text of the smallest instance on which a check has failed.
    pub instance: String,
}

#[derive(Clone, Default, PartialEq)]
pub struct ProgramRun {
    /// A check has no record.
    pub state: RunState,
    /// Until then, Python is starting.
    pub has_begun: bool,
    pub output: Rc<String>,
    pub verdict: Option<Verdict>,
}

/// What has happened since the last report, with its solutions checked.
pub struct News {
    pub seconds: f64,
    pub calls: u32,
    pub output: String,
    pub deltas: Result<Vec<Delta>, String>,
    pub verdict: Option<Verdict>,
}

impl ProgramRun {
    pub fn new(mut record: Option<Record>) -> Self {
        record.iter_mut().for_each(|record| record.is_entrant = true);
        Self { state: RunState { phase: Phase::Running, record, trace: None }, ..Self::default() }
    }

    /// A program proves nothing, whatever it says. Nothing counts after its verdict.
    pub fn receive(&mut self, News { seconds, calls, output, deltas, mut verdict }: News) {
        if !self.state.is_active() {
            return;
        }
        self.has_begun = true;
        if !output.is_empty() && self.output.len() < MOST_OUTPUT {
            Rc::make_mut(&mut self.output).push_str(&output);
        }
        let failed = |cause: String| verdict = Some(Verdict { text: sentence(&cause), ..Verdict::default() });
        let mut deltas = deltas.map_err(failed).unwrap_or_default();
        let mut is_late = false;
        if let Some(record) = &mut self.state.record {
            record.counters.insert(CALLS.into(), calls.into());
            record.set_seconds(seconds);
            deltas.iter_mut().filter(|_| !record.counts_calls()).for_each(|delta| delta.step = None);
            record.apply(deltas);
            record.drop_proof();
            is_late = record.settings.time_limit.is_some_and(|limit| seconds >= limit);
        }
        if let Some(verdict) = &verdict {
            self.state.phase = match &*verdict.kind {
                "finished" | "passed" | "wrong" => Phase::Ended(Cause::Finished),
                "stopped" => Phase::Ended(if is_late { Cause::TimeLimit } else { Cause::Stopped }),
                _ => Phase::Failed(verdict.located()),
            };
        }
        self.verdict = verdict;
    }

    /// `idle`, `running`, `error`, or the kind of another verdict.
    pub fn status_name(&self) -> &str {
        match (&self.state.phase, &self.verdict) {
            (Phase::Ended(_), Some(verdict)) => &verdict.kind,
            _ => self.state.status_name(),
        }
    }

    /// A class, a headline and an explanation.
    pub fn words(&self) -> (&'static str, &'static str, String) {
        let text = self.verdict.as_ref().map_or_else(String::new, Verdict::located);
        match self.status_name() {
            "idle" => (
                "",
                "Ready",
                "Run tries the program on the instance. Check compares it with brute force.".into(),
            ),
            "running" if !self.has_begun => ("live", "Starting Python…", text),
            "running" if self.state.record.is_none() => ("live", "Checking…", text),
            "running" => ("live", "Running…", text),
            "finished" => ("", "Finished", text),
            "passed" => ("good", "Passed", text),
            "wrong" => ("bad", "Wrong", text),
            "stopped" => ("warn", "Stopped", text),
            _ => ("bad", "Error", text),
        }
    }
}

impl Verdict {
    fn located(&self) -> String {
        if self.line == 0 { self.text.clone() } else { format!("Line {}: {}", self.line, self.text) }
    }
}

/// What a comparison calls the runs of programs with these titles. No two are alike.
pub fn program_names<'t>(titles: impl Iterator<Item = &'t str>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for title in titles {
        names.push(free_name(title, |name| names.iter().any(|other| other == name)));
    }
    names.into_iter().map(|name| name + PYTHON).collect()
}

/// A run's figures, and how its front compares with one of ours.
pub fn standing(run: &Record, ours: Option<&Record>) -> String {
    let calls = plural(run.calls() as usize, "oracle call");
    let figures = format!("{} · {calls} · {}", plural(run.front.len(), "point"), seconds(run.seconds));
    let Some(ours) = ours.filter(|ours| !ours.front.is_empty()) else { return figures };
    let reached =
        ours.front.iter().filter(|our| run.front.iter().any(|dot| covers(&dot.costs, &our.costs))).count();
    let whose = if ours.status == Status::Complete {
        "of the proven front"
    } else {
        "that our solver finds in a second"
    };
    format!("{figures}. It reaches {} of the {} {whose}.", count(reached), plural(ours.front.len(), "point"))
}
