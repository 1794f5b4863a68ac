//! The listing of the ε-constraint method, and what each step says and shows.

use crate::algorithms::pareto::describe_proof;
use crate::search::bounded::Found;
use crate::search::space::Space;
use crate::trace::{Panel, Role, Step};

pub const LISTING: &[&str] = &[
    "ε ← ∞",
    "while a solution's second objective beats ε",
    "  improve the first objective as far as it goes",
    "  hold it there, and improve the second",
    "  it is Pareto-optimal; ε ← its second objective",
    "return the solutions found",
];

const FIND: usize = 1;
/// The line for the first objective; the second follows.
const IMPROVE: usize = 2;
const TIGHTEN: usize = 4;
const END: usize = 5;

pub struct Narrator<'a> {
    pub space: Space<'a>,
    /// The value that the second objective must beat.
    pub epsilon: Option<i64>,
}

impl Narrator<'_> {
    fn constraint(&self) -> Option<String> {
        self.epsilon.map(|value| self.space.better(1, value, true))
    }

    /// Adds the ε-constraint, and the box that it leaves when the first objectives are at most `held`.
    fn with_state(&self, step: Step, held: &[i64]) -> Step {
        let (lower, mut upper) = (self.space.least(), self.space.greatest());
        if let Some(value) = self.epsilon {
            upper[1] = value - 1;
        }
        upper[..held.len()].copy_from_slice(held);
        let constraint = self.constraint().unwrap_or_else(|| "none yet".into());
        step.panel(Panel::facts("ε-constraint", [("Required", constraint)]))
            .panel(self.space.bounds_panel(&lower, &upper))
            .mark(self.space.bounds(&lower, &upper))
    }

    pub fn started(&self, found: &Found) -> Step {
        let costs = self.space.describe(&found.values);
        let sentence = match self.constraint() {
            Some(constraint) => format!("Under {constraint} the oracle finds a solution with {costs}."),
            None => format!("With no bound yet, the oracle finds a solution with {costs}."),
        };
        self.with_state(found.step(self.space, FIND, sentence), &[])
    }

    pub fn improved(&self, objective: usize, found: &Found) -> Step {
        let (name, costs) = (self.space.name(objective), self.space.describe(&found.values));
        let sentence = format!("Asked for a better {name}, the oracle finds a solution with {costs}.");
        self.with_state(found.step(self.space, IMPROVE + objective, sentence), &found.values[..=objective])
    }

    pub fn optimal(&self, objective: usize, values: &[i64]) -> Step {
        let given =
            if objective == 0 { self.constraint() } else { Some(self.space.better(0, values[0], false)) };
        let sentence = format!(
            "No solution has {}{}, so {} is the best {} here.",
            self.space.better(objective, values[objective], true),
            given.map_or_else(String::new, |bound| format!(" together with {bound}")),
            self.space.number(objective, values[objective]),
            self.space.name(objective),
        );
        let step = Step::new(IMPROVE + objective, sentence).mark(self.space.point(values, Role::Chosen));
        self.with_state(step, &values[..=objective])
    }

    pub fn tightened(&self, values: &[i64]) -> Step {
        let (point, bound) = (self.space.tuple(values), self.space.better(1, values[1], true));
        let sentence = format!(
            "{point} is Pareto-optimal. Every Pareto-optimal point still to come has {bound}, so that is the new ε-constraint."
        );
        self.with_state(Step::new(TIGHTEN, sentence).mark(self.space.point(values, Role::Chosen)), &[])
    }

    pub fn ended(&self, points: usize) -> Step {
        let cause = match self.constraint() {
            Some(constraint) => format!("No solution has {constraint}"),
            None if points == 0 => "The oracle finds no solution".into(),
            None => "There is no second objective to trade against".into(),
        };
        let constraint = self.constraint().unwrap_or_else(|| "none".into());
        Step::new(END, format!("{cause}, so {}.", describe_proof(points)))
            .panel(Panel::facts("ε-constraint", [("Required", constraint)]))
    }
}
