//! The listing of MO-LNS, and what each step says and shows.

use super::neighbourhood::Rule;
use super::selection::Member;
use super::structure::{Picked, Structure};
use super::subproblem::Subproblem;
use super::{Filter, Lns, Outcome};
use crate::model::Lit;
use crate::search::pareto::{Space, describe_eviction, describe_proof};
use crate::search::trace::{Chip, ChipState, Group, Milestone, Panel, Role, Step};
use crate::settings::Selection;

pub const LISTING: &[&str] = &[
    "archive ← the loaded front, or any one solution",
    "repeat, up to the restart limit",
    "  select a solution of the archive",
    "  relax part of it, and fix the rest",
    "  intensify: demand a solution that dominates it; or diversify: demand nothing",
    "  search under the Pareto constraint, up to the conflict limit",
    "    if a point of the archive dominates a corner of the box, tighten the box",
    "    if nothing is left of the box, backtrack",
    "    at a solution: add it to the archive, and demand as much again from it",
    "  relax more next time if the search finished, less if it did not",
    "return the archive",
];

const START: usize = 0;
const SELECT: usize = 2;
const RELAX: usize = 3;
const CONFIGURE: usize = 4;
pub const FILTER_LINES: [usize; 2] = [6, 7];
const FOUND: usize = 8;
const ADAPT: usize = 9;
const END: usize = 10;

/// Relaxed units that a sentence names before it counts the rest.
const MOST_NAMED: usize = 6;

pub fn started(space: Space<'_>, loaded: usize, first: Option<&[i64]>) -> Step {
    match (loaded, first) {
        (_, None) => Step::new(START, "The oracle finds no solution at all: the constraints are infeasible."),
        (0, Some(values)) => {
            let sentence = format!(
                "The oracle finds a first solution, with {}, to start the archive.",
                space.describe(values)
            );
            Step::new(START, sentence).mark(space.point(values, Role::Found)).milestone(Milestone::Point)
        }
        _ => Step::new(
            START,
            "The archive starts with the loaded front, so there are solutions to restart from.",
        ),
    }
}

pub fn selected(lns: &Lns<'_>, restart: u64, member: &Member) -> Step {
    let why = match lns.cx.settings.selection {
        _ if lns.pool.len() == 1 => "the only one in the archive",
        Selection::Uniform => "drawn at random from the archive",
        Selection::Nearest => {
            "the nearest to a random point between the archive's extremes, which favours gaps"
        }
    };
    let sentence = format!(
        "Restart {restart} begins at the solution with {}, {why}.",
        lns.space.describe(&member.values)
    );
    Step::new(SELECT, sentence).mark(lns.space.point(&member.values, Role::Chosen))
}

/// A unit by its value: a single variable's true literal, or the choice that a group has made.
fn unit_name(structure: &Structure<'_>, member: &Member, unit: usize) -> String {
    let lits: Vec<Lit> =
        structure.units[unit].iter().map(|&var| var.lit(member.assignment.value(var))).collect();
    structure.formula.describe(lits.iter().copied().find(|lit| lit.is_positive()).unwrap_or(lits[0]))
}

fn with_solution(step: Step, structure: &Structure<'_>, member: &Member, relaxed: &Picked) -> Step {
    let group = |label: &str, state: ChipState| {
        let wanted = |&unit: &usize| relaxed.contains(unit) == (state == ChipState::Relaxed);
        let units: Vec<usize> = (0..structure.units.len()).filter(wanted).collect();
        let chip = |unit| Chip { text: unit_name(structure, member, unit), weight: None, state };
        Group::new(label, state == ChipState::Relaxed, units.into_iter().map(chip))
    };
    let groups = vec![group("Relaxed", ChipState::Relaxed), group("Fixed", ChipState::Fixed)];
    step.panel(Panel::Chips { title: "The chosen solution".into(), groups })
        .mark(Space { formula: structure.formula }.point(&member.values, Role::Chosen))
}

pub fn relaxed(structure: &Structure<'_>, member: &Member, relaxed: &Picked, rule: Rule) -> Step {
    let why = match rule {
        Rule::Random => "picked at random",
        Rule::Linked => "picked along shared constraints",
        Rule::Supporting => "picked for making the same constraints hold",
        Rule::Disputed => "picked first where nearby solutions differ",
        Rule::Marginal => "picked as the closest calls by gain per room taken",
    };
    let mut units = relaxed.list.clone();
    units.sort_unstable();
    let mut names: Vec<String> =
        units.iter().take(MOST_NAMED).map(|&unit| unit_name(structure, member, unit)).collect();
    names.extend((units.len() > MOST_NAMED).then(|| format!("… ({} more)", units.len() - MOST_NAMED)));
    let sentence = if units.len() == structure.units.len() {
        "The neighbourhood has grown to the whole problem, so nothing is fixed.".into()
    } else {
        format!("We relax {}, {why}; everything else keeps its value.", names.join(", "))
    };
    with_solution(Step::new(RELAX, sentence), structure, member, relaxed)
}

pub fn configured(
    structure: &Structure<'_>,
    member: &Member,
    relaxed: &Picked,
    subproblem: &Subproblem,
    filters: &[Filter],
) -> Step {
    let space = Space { formula: &subproblem.formula };
    let (lower, mut upper) = (space.least(), space.greatest());
    let (mut demands, mut rows) = (Vec::new(), Vec::new());
    for (objective, (filter, &value)) in filters.iter().zip(&member.values).enumerate() {
        let demand = space.better(objective, value, *filter == Filter::Strong);
        rows.push((
            space.name(objective),
            match filter {
                Filter::No => "none".into(),
                Filter::Weak => format!("weak: {demand}"),
                Filter::Strong => format!("strong: {demand}"),
            },
        ));
        if let Some(limit) = filter.limit(value) {
            upper[objective] = upper[objective].min(limit);
            demands.push(demand);
        }
    }
    let sentence = if demands.is_empty() {
        "This restart diversifies: any solution in the box will do, if no point of the archive dominates it."
            .into()
    } else {
        format!(
            "This restart intensifies: it demands {}, so whatever it finds replaces the chosen solution.",
            demands.join(" and ")
        )
    };
    with_solution(Step::new(CONFIGURE, sentence), structure, member, relaxed)
        .panel(Panel::facts("Filtering", rows))
        .panel(space.bounds_panel(&lower, &upper))
        .mark(space.bounds(&lower, &upper))
}

pub fn found(space: Space<'_>, member: &Member, values: &[i64], evicted: usize) -> Step {
    let (costs, verdict) = (space.describe(values), describe_eviction(evicted));
    Step::new(FOUND, format!("The neighbourhood holds a solution with {costs}; {verdict}."))
        .mark(space.point(&member.values, Role::Chosen))
        .mark(space.point(values, Role::Found))
        .milestone(Milestone::Point)
}

pub fn adapted(outcome: Outcome, conflict_limit: u64, size: usize, units: usize) -> Step {
    let ending = match outcome {
        Outcome { exhausted: true, found: 0 } => "The neighbourhood holds nothing that we want".into(),
        Outcome { exhausted: true, .. } => "The neighbourhood holds nothing more".into(),
        _ => format!("The search is cut off after {conflict_limit} conflicts"),
    };
    Step::new(
        ADAPT,
        format!("{ending}, so the next restart of this kind relaxes {size} of the {units} choices."),
    )
}

pub fn proven(points: usize) -> Step {
    let sentence =
        format!("With nothing fixed or demanded, every branch is closed, so {}.", describe_proof(points));
    Step::new(END, sentence)
}

pub fn stopped(restarts: u64) -> Step {
    Step::new(
        END,
        format!(
            "The limit of {restarts} restarts is reached; the archive is the best we know, but nothing proves it complete."
        ),
    )
}
