//! The listing of MO-LNS, and what each step says and shows.

use super::incidence::Incidence;
use super::neighbourhood::Rule;
use super::restart::{Filter, Lns, Neighbourhood, Outcome, Plan};
use super::selection::{Member, Pool};
use super::trajectory::Trajectory;
use crate::algorithms::pareto::{Filtering, describe_eviction, describe_filtering, describe_proof};
use crate::model::{Assignment, Lit};
use crate::search::solver::Solver;
use crate::search::space::Space;
use crate::settings::Selection;
use crate::trace::{Chip, ChipState, Group, Panel, Role, Step, describe_count, describe_list};

pub const LISTING: &[&str] = &[
    "archive ← the loaded front, or any solution",
    "repeat, up to the restart limit",
    "  select a solution of the archive",
    "  relax part of it, and fix the rest",
    "  intensify (demand better) or diversify",
    "  search under the Pareto constraint",
    "    if the archive dominates a corner, tighten",
    "    if the box is empty, backtrack",
    "    at a solution: archive it, and go on",
    "  relax more if it finished, less if cut off",
    "  when stuck: move on a plateau, or perturb",
    "return the archive",
];

const START: usize = 0;
const SELECT: usize = 2;
const RELAX: usize = 3;
const CONFIGURE: usize = 4;
const FILTER_LINES: [usize; 2] = [6, 7];
const FOUND: usize = 8;
const ADAPT: usize = 9;
const ESCAPE: usize = 10;
const END: usize = 11;

/// A solution of more units is drawn as squares, and only this many of the relaxed ones are named.
const MOST_CHIPS: usize = 20;
const MOST_SQUARES: usize = 400;

pub fn infeasible() -> Step {
    Step::new(START, "The oracle finds no solution at all: the constraints are infeasible.")
}

pub fn started(space: Space<'_>, loaded: usize, pool: &Pool) -> Step {
    if loaded > 0 {
        return Step::new(
            START,
            "The archive starts with the loaded front, so there are solutions to restart from.",
        );
    }
    let values = pool.extreme(0);
    let sentence =
        format!("The oracle finds a first solution, with {}, to start the archive.", space.describe(values));
    space.landing(Step::new(START, sentence), values, true)
}

pub fn selected(lns: &Lns<'_>, trajectory: &Trajectory, member: &Member) -> Step {
    let why = match lns.cx.settings.selection {
        _ if trajectory.is_perturbed => "from the perturbed search's own archive",
        _ if trajectory.pool.len() == 1 => "the only one in the archive",
        Selection::Uniform => "drawn at random from the archive",
        Selection::Nearest => {
            "the nearest to a random point between the archive's extremes, which favours the edges of gaps"
        }
    };
    let costs = lns.space.describe(&member.values);
    Step::new(SELECT, format!("Restart {} begins at the solution with {costs}, {why}.", lns.restarts))
        .panel(picture(lns.incidence, &member.assignment, |_| ChipState::Fixed))
        .mark(lns.space.point(&member.values, Role::Chosen))
}

pub fn drifted(lns: &Lns<'_>, member: &Member, values: &[i64], new: bool) -> Step {
    let (from, to) = (lns.space.tuple(&member.values), lns.space.tuple(values));
    let sentence = format!(
        "New points have become rare, so we swap the solution at {from} for a different one {}, which has other neighbours.",
        if from == to { "with the same costs".into() } else { format!("at {to}") }
    );
    let step = with_solution(Step::new(ESCAPE, sentence), lns, member);
    if new { lns.space.landing(step, values, true) } else { step }
}

pub fn perturbed(lns: &Lns<'_>, member: &Member, values: &[i64], new: bool) -> Step {
    let (from, to) = (lns.space.tuple(&member.values), lns.space.tuple(values));
    let sentence = format!(
        "New points have become rare, so we scramble {from} into {to} and start a perturbed search there, with an archive of its own."
    );
    lns.space.landing(with_solution(Step::new(ESCAPE, sentence), lns, member), values, new)
}

/// A unit by its value: a single variable's true literal, or the choice that a group has made.
fn unit_name(incidence: &Incidence<'_>, solution: &Assignment, unit: usize) -> String {
    let lits: Vec<Lit> = incidence.units[unit].iter().map(|&var| var.lit(solution.value(var))).collect();
    incidence.formula.describe(lits.iter().copied().find(|lit| lit.is_positive()).unwrap_or(lits[0]))
}

/// A solution with the `state` of each of its units.
fn picture(incidence: &Incidence<'_>, solution: &Assignment, state: impl Fn(usize) -> ChipState) -> Panel {
    let count = incidence.units.len();
    let (fixed, loose): (Vec<usize>, Vec<usize>) =
        (0..count).partition(|&unit| state(unit) == ChipState::Fixed);
    if count > MOST_CHIPS && count <= MOST_SQUARES {
        let title = format!("{} of {count} choices relaxed", loose.len());
        return Panel::Squares { title, states: (0..count).map(state).collect() };
    }
    let group = |label: &str, units: &[usize]| {
        let chip = |&unit: &usize| Chip {
            text: unit_name(incidence, solution, unit),
            weight: None,
            state: state(unit),
        };
        let chips: Vec<Chip> = units.iter().take(MOST_CHIPS).map(chip).collect();
        Group { label: label.into(), current: false, more: units.len() - chips.len(), chips }
    };
    Panel::Chips {
        title: "The solution".into(),
        groups: vec![group("Relaxed", &loose), group("Fixed", &fixed)],
    }
}

/// A solution of the neighbourhood of `member`.
fn neighbour(lns: &Lns<'_>, member: &Member, solution: &Assignment) -> Panel {
    let differs = |unit: usize| {
        lns.incidence.units[unit].iter().any(|&var| solution.value(var) != member.assignment.value(var))
    };
    picture(lns.incidence, solution, |unit| match lns.relaxer.units.contains(unit) {
        true if differs(unit) => ChipState::Moved,
        true => ChipState::Relaxed,
        false => ChipState::Fixed,
    })
}

fn with_solution(step: Step, lns: &Lns<'_>, member: &Member) -> Step {
    step.panel(neighbour(lns, member, &member.assignment)).mark(lns.space.point(&member.values, Role::Chosen))
}

fn manner(rule: Rule) -> &'static str {
    match rule {
        Rule::Random => "at random",
        Rule::Linked => "along shared constraints",
        Rule::Supporting => "by the constraints that they support",
        Rule::Differing => "where nearby solutions differ",
        Rule::Marginal => "among the closest calls",
    }
}

pub fn relaxed(lns: &Lns<'_>, member: &Member, rule: Rule) -> Step {
    let (incidence, mut units) = (lns.incidence, lns.relaxer.units.list.clone());
    units.sort_unstable();
    let names =
        describe_list(units.iter().map(|&unit| unit_name(incidence, &member.assignment, unit)), "and");
    let sentence = match (units.len(), incidence.units.len()) {
        (count, all) if count == all => "The neighbourhood is the whole problem, so nothing is fixed.".into(),
        (count, all) => format!(
            "We relax {count} of the {all} choices, picked {}: {names}. The others keep their values.",
            manner(rule)
        ),
    };
    with_solution(Step::new(RELAX, sentence), lns, member)
}

pub fn filtered(lns: &Lns<'_>, member: &Member, solver: &Solver<'_>, filtering: &Filtering) -> Step {
    let mut step = describe_filtering(solver, filtering, FILTER_LINES);
    step.panels.insert(0, neighbour(lns, member, &member.assignment));
    step
}

pub fn configured(lns: &Lns<'_>, plan: &Plan) -> Step {
    let Plan { neighbourhood: Neighbourhood { member, .. }, subproblem, filters } = plan;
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
    with_solution(Step::new(CONFIGURE, sentence), lns, member)
        .panel(Panel::facts("Filtering", rows))
        .mark(space.bounds(&lower, &upper))
}

pub fn found(lns: &Lns<'_>, member: &Member, solution: &Member, new: bool, evicted: usize) -> Step {
    let verdict = if new {
        describe_eviction(evicted)
    } else {
        "only the perturbed search's archive takes it in".into()
    };
    let (space, values) = (lns.space, &solution.values);
    let step = Step::new(
        FOUND,
        format!("The neighbourhood holds a solution with {}; {verdict}.", space.describe(values)),
    )
    .panel(neighbour(lns, member, &solution.assignment))
    .mark(space.point(&member.values, Role::Chosen));
    space.landing(step, values, new)
}

/// Each rule has a `size` of its own for each kind of restart, and the next restart may draw another.
pub fn adapted(lns: &Lns<'_>, neighbourhood: &Neighbourhood, outcome: Outcome, size: usize) -> Step {
    let Neighbourhood { member, rule, intensify, size: before, .. } = neighbourhood;
    let ending = match outcome {
        Outcome { exhausted: true, found: 0, .. } => "The neighbourhood holds nothing that we want".into(),
        Outcome { exhausted: true, .. } => "The neighbourhood holds nothing more".into(),
        Outcome { conflicts, .. } => {
            format!("The search is cut off after {}", describe_count(conflicts, "conflict"))
        }
    };
    let kind = if *intensify { "intensifies" } else { "diversifies" };
    let amount =
        if size == *before { format!("{size} again") } else { format!("{size} in place of {before}") };
    let sentence = format!(
        "{ending}. When a restart next {kind} and picks its choices {}, it will relax {amount}.",
        manner(*rule)
    );
    Step::new(ADAPT, sentence).panel(neighbour(lns, member, &member.assignment))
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
            "The limit of {} is reached; the archive is the best we know, but it is not proven complete.",
            describe_count(restarts, "restart")
        ),
    )
}
