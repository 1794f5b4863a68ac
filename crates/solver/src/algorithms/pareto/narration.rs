//! The listing of Pareto branch and bound, and what each step says and shows.

use rustc_hash::FxHashSet;

use super::constraint::Filtering;
use super::tree::Tree;
use crate::search::solver::Solver;
use crate::search::space::Space;
use crate::trace::{Leaf, Panel, Role, Step};

pub const LISTING: &[&str] = &[
    "archive ← the loaded front, or nothing",
    "search the tree once; at each node",
    "  box ← each objective's best and worst",
    "  for each objective: DP ← the corner worst in it",
    "    if the archive dominates DP, tighten the box",
    "    if the box is empty, backtrack",
    "  at a solution: archive it, drop what it dominates",
    "return the archive",
];

const START: usize = 0;
const FILTER_LINES: [usize; 2] = [4, 5];
const FOUND: usize = 6;
const END: usize = 7;

pub struct Narrator<'a> {
    space: Space<'a>,
    tree: Tree,
}

impl<'a> Narrator<'a> {
    pub fn new(space: Space<'a>) -> Self {
        Self { space, tree: Tree::default() }
    }

    fn with_tree(&self, mut step: Step) -> Step {
        step.panels.insert(0, self.tree.panel(self.space.formula));
        step
    }

    pub fn started(&self, loaded: usize) -> Step {
        let sentence = match loaded {
            0 => "The archive starts empty, so the first solution may lie anywhere in the box of bounds.".into(),
            1 => "The archive starts with the loaded point, so the search looks only for what it does not dominate.".into(),
            _ => format!("The archive starts with the {loaded} loaded points, so the search looks only for what they do not dominate."),
        };
        let (space, lower, upper) = (self.space, self.space.least(), self.space.greatest());
        self.with_tree(
            Step::new(START, sentence)
                .panel(space.bounds_panel(&lower, &upper))
                .mark(space.bounds(&lower, &upper)),
        )
    }

    pub fn filtered(&mut self, solver: &Solver<'_>, filtering: &Filtering) -> Step {
        let trail: FxHashSet<_> = filtering.trail.iter().collect();
        self.tree.move_to(&filtering.decisions, |lit| trail.contains(&lit));
        if filtering.implied.is_empty() {
            self.tree.close(Leaf::Dominated);
        }
        self.with_tree(describe_filtering(solver, filtering, FILTER_LINES))
    }

    pub fn found(&mut self, solver: &Solver<'_>, values: &[i64], evicted: usize) -> Step {
        self.tree.move_to(&solver.decisions(), |lit| solver.holds(lit));
        self.tree.close(Leaf::Solution(self.space.tuple(values)));
        let (costs, verdict) = (self.space.describe(values), describe_eviction(evicted));
        let step = Step::new(FOUND, format!("The search reaches a solution with {costs}; {verdict}."));
        self.with_tree(self.space.landing(step, values, true))
    }

    pub fn ended(&self, points: usize) -> Step {
        self.with_tree(Step::new(END, format!("Every branch is closed, so {}.", describe_proof(points))))
    }
}

/// One use of the filtering rule, at the two `lines` of a listing that tighten a bound and that fail.
pub fn describe_filtering(solver: &Solver<'_>, filtering: &Filtering, lines: [usize; 2]) -> Step {
    let Filtering { lower, upper, objective, tightest, supports, implied, .. } = filtering;
    let (space, objective) = (Space { formula: solver.formula }, *objective);
    let mut probe = lower.clone();
    probe[objective] = upper[objective];
    let (member, demand) = (space.tuple(tightest), space.better(objective, tightest[objective], true));
    let (best, corner) = (space.tuple(lower), space.tuple(&probe));
    let sentence = match &implied[..] {
        [] if lower == tightest => format!(
            "This branch can reach {best} at best, which the archive holds already, so the search backtracks."
        ),
        [] => format!(
            "This branch can reach {best} at best, which {member} of the archive dominates, so the search backtracks."
        ),
        _ => format!(
            "{member} of the archive {} the corner {corner} of this branch's box, so we need {demand}, which forces {}.",
            if probe == *tightest { "equals" } else { "dominates" },
            solver.describe_list(implied, "and")
        ),
    };
    let mut facts = vec![("Corner DP", corner), ("New bound", demand)];
    if !supports.is_empty() {
        let supports: Vec<String> = supports.iter().map(|support| space.tuple(support)).collect();
        facts.push(("Supports", supports.join(" and ")));
    }
    let step = Step::new(lines[usize::from(implied.is_empty())], sentence)
        .panel(Panel::facts("Pareto constraint", facts))
        .mark(space.bounds(lower, upper))
        .mark(space.point(&probe, Role::DominatedPoint))
        .mark(space.point(tightest, Role::Chosen));
    supports.iter().fold(step, |step, support| step.mark(space.point(support, Role::Support)))
}

/// What a new point does to the archive, as the end of a sentence.
pub fn describe_eviction(evicted: usize) -> String {
    match evicted {
        0 => "nothing dominates it, so it joins the archive".into(),
        1 => "it joins the archive in place of the point that it dominates".into(),
        _ => format!("it joins the archive in place of the {evicted} points that it dominates"),
    }
}

/// What it means that no undominated solution is left, as the end of a sentence.
pub fn describe_proof(points: usize) -> String {
    match points {
        0 => "the constraints are infeasible".into(),
        1 => "the one point found is the whole Pareto front".into(),
        _ => format!("the {points} points found are the whole Pareto front"),
    }
}
