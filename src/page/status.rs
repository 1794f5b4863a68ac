//! Says plainly what is going on in a run, and whether its front is proven.

use super::record::Record;
use super::run::{Cause, Phase, RunState};
use super::words::{seconds, sentence, signed};
use crate::front::Status;
use crate::model::Axis;
use paretoscope_plot::{number, plural};

/// A class, a headline and an explanation.
pub type Words = (&'static str, String, String);

fn ending(record: &Record, cause: Cause) -> Words {
    let why = match cause {
        Cause::Finished if record.is_out_of_ticks() => "The tick limit is reached. ",
        Cause::Finished
            if record.status != Status::Complete
                && record.settings.binding_call_limit() == Some(record.calls()) =>
        {
            "The oracle calls are used up. "
        }
        Cause::Finished => "",
        Cause::Stopped => "Stopped. ",
        Cause::TimeLimit => "Time is up. ",
    };
    let (is_limited, is_ordered) =
        (!record.settings.limits.is_empty(), !record.settings.lexicographic.is_empty());
    let within = if is_limited { " within the limits" } else { "" };
    if let Some(gap) = record.gap.filter(|_| record.status == Status::Partial) {
        let claim =
            format!("No solution{within} is more than {gap} better than one of these, in any objective.");
        return match record.imported {
            true => (
                "",
                format!("Within {gap}, as its file states"),
                "Each solution is checked; the gap is not.".into(),
            ),
            false if why.is_empty() => ("good", format!("Proven within {gap}"), claim),
            false => ("warn", format!("Proven only within {gap}"), format!("{why}{claim}")),
        };
    }
    let (class, headline, detail) = match record.status {
        _ if record.withdrawn => (
            "warn",
            "Not proven: the proof is withdrawn",
            "Another run has found a solution that this result ruled out.",
        ),
        Status::Complete if record.imported && is_ordered => (
            "",
            "The best point by priority, as its file states",
            "The solution is checked; the proof is not.",
        ),
        Status::Complete if record.imported => {
            ("", "Complete, as its file states", "Each solution is checked; the proof is not.")
        }
        Status::Infeasible if record.imported => {
            ("", "Infeasible, as its file states", "Run it to prove that here.")
        }
        Status::Complete if is_ordered => ("good", "Proven: this is the best point by priority", ""),
        Status::Complete if is_limited => ("good", "Proven: this is the front", ""),
        Status::Infeasible if is_limited => ("bad", "Proven: there is no solution", ""),
        Status::Partial if is_ordered => {
            ("warn", "Not proven", "This solution is valid, but a better one may exist.")
        }
        Status::Complete => ("good", "Proven: this is the whole front", ""),
        Status::Infeasible => {
            ("bad", "Proven: there is no solution", "The constraints contradict each other.")
        }
        Status::Partial => {
            ("warn", "Not proven", "These solutions are valid, but better or further ones may exist.")
        }
        Status::Unknown => ("warn", "No solution found", "Nor is it proven that there is none."),
    };
    let locks = match record.settings.locks.len() {
        0 => String::new(),
        count => format!(", with {}", plural(count, "lock")),
    };
    // The limits belong to the claim, and so come before a remark on its source.
    let headline = match headline.split_once(", ") {
        Some((claim, source)) => format!("{claim}{within}, {source}"),
        None if record.withdrawn => headline.into(),
        None => format!("{headline}{within}"),
    };
    (class, format!("{headline}{locks}"), format!("{why}{detail}"))
}

pub fn status_words(state: &RunState) -> Words {
    let activity = state.record.as_ref().map_or_else(String::new, |record| sentence(&record.activity));
    match (&state.phase, &state.record) {
        (Phase::Running, Some(Record { gap: Some(_), .. })) => {
            ("live", "Searching; the gap is proven".into(), activity)
        }
        (Phase::Running, _) => ("live", "Searching; nothing is proven yet".into(), activity),
        (Phase::Paused, _) => ("", "Paused".into(), String::new()),
        (Phase::Failed(cause), Some(record)) if !record.front.is_empty() => (
            "bad",
            "The run has failed".into(),
            sentence(cause) + " The front so far is kept, and you can run again.",
        ),
        (Phase::Failed(cause), _) => ("bad", "It cannot run".into(), sentence(cause)),
        (Phase::Ended(cause), Some(record)) => ending(record, *cause),
        _ => ("", "Ready".into(), String::new()),
    }
}

/// One of a result's `stats` in words: "1 MCS", "12 oracle calls".
fn counted(name: &str, amount: u64) -> String {
    let noun = match name {
        "mcses" => "MCS".into(),
        "cores" => "unsatisfiable core".into(),
        "diagrams" => "decision diagram".into(),
        _ => name.strip_suffix('s').unwrap_or(name).replace('_', " "),
    };
    format!("{} {noun}{}", number(amount as f64), if amount == 1 { "" } else { "s" })
}

/// The main figures of a run, and its counters, as a line each.
pub fn figure_lines(record: &Record, axes: &[Axis]) -> [String; 2] {
    let mut main = vec![plural(record.front.len(), "point")];
    if axes.len() == 1 {
        let show = |label: &str, cost: f64| format!("{label} {}", number(signed(axes, &[cost])[0]));
        main = record.front.first().map(|dot| show("Best", dot.costs[0])).into_iter().collect();
        main.extend(
            record
                .lower_bounds
                .last()
                .map(|last| show(if main.is_empty() { "Bound" } else { "bound" }, last.1)),
        );
    }
    main.extend(record.gap.filter(|_| record.status == Status::Partial).map(|gap| format!("gap {gap}")));
    main.extend((!record.stepped).then(|| seconds(record.seconds)));
    let counters = record.counters.iter().filter(|(name, amount)| *name != "ticks" && **amount > 0);
    let counters = counters.map(|(name, &amount)| counted(name, amount).replace(' ', "\u{a0}"));
    [main.join(" · "), counters.collect::<Vec<_>>().join(" · ")]
}

/// A class, and the status in a word or two.
pub fn badge_words(state: &RunState) -> Option<(&'static str, String)> {
    let record = state.record.as_ref()?;
    let within = record.gap.map(|gap| format!("within {gap}"));
    let (class, text) = match (&state.phase, record.status) {
        (Phase::Running, _) => ("live", "searching"),
        (Phase::Paused, _) => ("", "so far"),
        _ if record.withdrawn => ("warn", "proof withdrawn"),
        (Phase::Failed(_), Status::Unknown) => ("bad", "failed"),
        (_, Status::Complete | Status::Infeasible) if record.imported => ("", "from a file"),
        (_, Status::Complete) if !record.settings.lexicographic.is_empty() => ("good", "proven best"),
        (_, Status::Complete) if !record.settings.limits.is_empty() => ("good", "proven within limits"),
        (_, Status::Infeasible) if !record.settings.limits.is_empty() => ("bad", "none within limits"),
        (_, Status::Complete) => ("good", "proven"),
        (_, Status::Infeasible) => ("bad", "proven infeasible"),
        (_, Status::Partial) if record.imported => ("warn", "not proven"),
        (_, Status::Partial | Status::Unknown) => ("warn", within.as_deref().unwrap_or("not proven")),
    };
    Some((class, format!("{} · {text}", plural(record.front.len(), "point"))))
}
