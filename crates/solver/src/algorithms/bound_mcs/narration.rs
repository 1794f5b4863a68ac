//! The listing of `bound-mcs`, and what each step says and shows.

use super::grid::Cell;
use super::round::Round;
use crate::algorithms::pareto::describe_proof;
use crate::front::Gap;
use crate::search::bounded::Found;
use crate::search::space::Space;
use crate::trace::{Chip, ChipState, Group, Milestone, Panel, Role, Step};

pub const LISTING: &[&str] = &[
    "repeat, with ε falling to the tolerance",
    "  soft ← “objective < d”, for d’s ε apart",
    "  while some solution is not blocked",
    "    while one more soft can hold: move there",
    "    the broken softs are an MCS",
    "    block the MCS for this round",
    "  the MCSs’ corners prove a gap of ε or less",
    "until the gap is within the tolerance",
];

const GRID: usize = 1;
const FIND: usize = 2;
const IMPROVE: usize = 3;
const MCS: usize = 4;
const BLOCK: usize = 5;
const GAP: usize = 6;
const END: usize = 7;

/// Soft literals shown for each objective: those nearest to the solution in hand.
const SHOWN_LITERALS: u64 = 4;

fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

impl Round<'_, '_> {
    fn space(&self) -> Space<'_> {
        self.oracle.space
    }

    fn is_exact(&self) -> bool {
        self.precision == Gap::ZERO
    }

    /// The soft literals of a line in each objective that has one there.
    fn literals(&self, lines: &[i64]) -> Vec<String> {
        let above_least = lines.iter().enumerate().filter(|&(axis, &line)| line > self.grids[axis].line(0));
        above_least.map(|(axis, &line)| self.space().better(axis, line, true)).collect()
    }

    fn clause(&self, corner: &[i64]) -> String {
        let literals = self.literals(corner);
        if literals.is_empty() { "false".into() } else { literals.join(" ∨ ") }
    }

    /// Loosest first, so that a row reads from satisfied to `broken`.
    fn soft_literals(&self, found: Option<&Found>, broken: ChipState) -> Panel {
        let broken = if found.is_some() { broken } else { ChipState::Open };
        let row = |axis: usize| {
            let (grid, value) = (&self.grids[axis], found.map(|found| found.values[axis]));
            let middle = value.map_or(grid.len(), |value| grid.cell_of(value));
            let last = (middle + SHOWN_LITERALS / 2).max(SHOWN_LITERALS).min(grid.len() - 1);
            let chip = |index: u64| {
                let line = grid.line(index);
                let state = match value {
                    Some(value) if value < line => ChipState::Satisfied,
                    _ => broken,
                };
                // The row has the objective's name.
                let text =
                    self.space().better(axis, line, true)[self.space().name(axis).len() + 1..].to_owned();
                Chip { text, weight: None, state }
            };
            let chips: Vec<Chip> = (last.saturating_sub(SHOWN_LITERALS) + 1..=last).rev().map(chip).collect();
            let size = |count: u64| count.min(u32::MAX.into()) as usize;
            let (all, mut counts) = (grid.len() - 1, [0; 3]);
            counts[0] = size(all.saturating_sub(middle));
            counts[broken.column()] = size(all.min(middle));
            let more = size(all - chips.len() as u64);
            (Group { more, ..Group::new(self.space().name(axis), false, chips.into_iter()) }, counts)
        };
        let (groups, counts) = (0..self.grids.len()).map(row).unzip();
        Panel::Strata { title: "Soft literals".into(), groups, counts }
    }

    fn with_state(&self, step: Step, found: Option<&Found>) -> Step {
        let broken = if step.line < MCS { ChipState::Open } else { ChipState::Corrected };
        let gap = self.bounds.gap().bounded().map_or("none yet".into(), |gap| gap.to_string());
        let facts = [("ε", self.precision.to_string()), ("Proven gap", gap)];
        let blocked = &self.corners[..self.corners.len() - usize::from(step.line == MCS)];
        let clauses = blocked.iter().rev().map(|corner| self.clause(corner));
        step.panel(self.soft_literals(found, broken))
            .panel(Panel::facts("This round", facts))
            .panel(Panel::list("Blocked MCSs, newest first", clauses))
    }

    /// Adds the box in which a solution satisfies all that `found` does.
    fn with_box(&self, step: Step, found: &Found) -> Step {
        let step = step.mark(self.space().bounds(&self.space().least(), &self.cell(found).upper));
        self.with_state(step, Some(found))
    }

    pub fn started(&self) -> Step {
        let count = self.grids.iter().map(|grid| grid.len() - 1).fold(0, u64::saturating_add);
        let literals = counted(count, "soft literal", "soft literals");
        let grid = match self.precision {
            Gap::ZERO => {
                format!("Every value of an objective is a bound to get past, which makes {literals}")
            }
            precision => {
                format!("This round keeps only bounds that are {precision} apart, which makes {literals}")
            }
        };
        let sentence = match self.inherited {
            0 => format!("{grid}."),
            _ => format!("{grid}; only what the known points dominate is blocked."),
        };
        self.with_state(Step::new(GRID, sentence), None)
    }

    pub fn found(&self, found: &Found) -> Step {
        let costs = self.space().describe(&found.values);
        let sentence =
            format!("The oracle finds a solution with {costs}; the bounds that it satisfies are kept.");
        self.with_box(found.step(self.space(), FIND, sentence), found)
    }

    pub fn improved(&self, before: &Found, found: &Found) -> Step {
        let (costs, lines) = (self.space().describe(&found.values), self.cell(before).lower);
        let passed = (0..lines.len()).filter(|&axis| found.values[axis] < lines[axis]);
        let passed: Vec<String> = passed.map(|axis| self.space().better(axis, lines[axis], true)).collect();
        let sentence = format!(
            "Asked for one more bound, the oracle gets {} from a solution with {costs}.",
            passed.join(" and ")
        );
        self.with_box(found.step(self.space(), IMPROVE, sentence), found)
    }

    pub fn corrected(&self, found: &Found) -> Step {
        let (space, Cell { lower, upper }) = (self.space(), self.cell(found));
        let (point, corner) = (space.tuple(&found.values), space.tuple(&lower));
        let verdict = match lower == found.values {
            true => format!("{point} is Pareto-optimal"),
            false => format!("whatever beats {point} is no better than the corner {corner}"),
        };
        let sentence = format!(
            "No further bound can hold together with those kept, so the broken ones are an MCS: {verdict}."
        );
        let step = Step::new(MCS, sentence).milestone(Milestone::Mcs);
        let step = step.mark(space.bounds(&lower, &upper)).mark(space.point(&found.values, Role::Chosen));
        self.with_state(step, Some(found))
    }

    pub fn blocked(&self, found: &Found) -> Step {
        let corner = self.cell(found).lower;
        let sentence = match (self.literals(&corner).is_empty(), self.is_exact()) {
            (true, _) => "This MCS is empty, so blocking it rules out every solution.".into(),
            (_, true) => {
                format!("The clause {} rules out this point and all that it dominates.", self.clause(&corner))
            }
            (_, false) => format!(
                "The clause {} rules out this point, and others that are at most {} better.",
                self.clause(&corner),
                self.precision
            ),
        };
        let step = Step::new(BLOCK, sentence).mark(self.space().point(&found.values, Role::Chosen));
        self.with_state(step, Some(found))
    }

    pub fn proved(&self) -> Step {
        let mcses = counted(self.corners.len() as u64, "MCS", "MCSs");
        let verdict = match self.bounds.gap() {
            _ if self.oracle.solver.cx.front_size() == 0 => "there is none at all".into(),
            Gap::ZERO => "nothing beats the points found".into(),
            gap => format!("none is more than {gap} better than a point found"),
        };
        let sentence = format!("After {mcses} every solution is blocked, so {verdict}.");
        self.with_state(Step::new(GAP, sentence), None)
    }

    pub fn ended(&self) -> Step {
        let (cx, gap) = (self.oracle.solver.cx, self.bounds.gap());
        let sentence = match gap {
            Gap::ZERO => format!("No gap is left, so {}.", describe_proof(cx.front_size())),
            _ => format!(
                "The gap of {gap} is within the tolerance of {}, so the search ends with {}.",
                cx.tolerance,
                counted(cx.front_size() as u64, "point", "points")
            ),
        };
        self.with_state(Step::new(END, sentence), None)
    }
}
