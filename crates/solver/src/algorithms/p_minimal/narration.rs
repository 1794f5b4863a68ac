//! The listing of guided improvement, and what each step says and shows.

use crate::algorithms::pareto::describe_proof;
use crate::search::bounded::Found;
use crate::search::space::Space;
use crate::trace::{Panel, Role, Step};

pub const LISTING: &[&str] = &[
    "while there is a solution that no blocking clause forbids",
    "  while the oracle finds one that dominates it: take that one",
    "  the solution is Pareto-optimal",
    "  block it: from now on some objective must beat it",
    "return the solutions found",
];

const FIND: usize = 0;
const IMPROVE: usize = 1;
const OPTIMAL: usize = 2;
const BLOCK: usize = 3;
const END: usize = 4;

pub struct Narrator<'a> {
    pub space: Space<'a>,
    /// The loaded points, and those on which a round ended.
    pub blocked: Vec<Vec<i64>>,
}

impl Narrator<'_> {
    fn clause(&self, values: &[i64]) -> String {
        let better =
            values.iter().enumerate().map(|(objective, &value)| self.space.better(objective, value, true));
        better.collect::<Vec<_>>().join(" ∨ ")
    }

    /// Adds the blocking clauses, and the box in which a solution would dominate `corner`.
    fn with_state(&self, step: Step, corner: Option<&[i64]>) -> Step {
        let clauses = self.blocked.iter().rev().map(|values| self.clause(values));
        let (step, lower) =
            (step.panel(Panel::list("Blocking clauses, newest first", clauses)), self.space.least());
        match corner {
            Some(upper) => {
                step.panel(self.space.bounds_panel(&lower, upper)).mark(self.space.bounds(&lower, upper))
            }
            None => step,
        }
    }

    pub fn started(&self, found: &Found) -> Step {
        let costs = self.space.describe(&found.values);
        let sentence =
            format!("The oracle finds a solution with {costs}; anything that dominates it lies in the box.");
        self.with_state(found.step(self.space, FIND, sentence), Some(&found.values))
    }

    pub fn improved(&self, before: &[i64], found: &Found) -> Step {
        let (before, costs) = (self.space.tuple(before), self.space.describe(&found.values));
        let sentence = format!(
            "Asked to dominate {before}, the oracle finds a solution with {costs}, so the box shrinks."
        );
        self.with_state(found.step(self.space, IMPROVE, sentence), Some(&found.values))
    }

    pub fn optimal(&self, values: &[i64]) -> Step {
        let sentence =
            format!("The box holds nothing better, so {} is Pareto-optimal.", self.space.tuple(values));
        self.with_state(
            Step::new(OPTIMAL, sentence).mark(self.space.point(values, Role::Chosen)),
            Some(values),
        )
    }

    pub fn excluded(&self, values: &[i64]) -> Step {
        let sentence =
            format!("The clause {} rules out this point and all that it dominates.", self.clause(values));
        self.with_state(Step::new(BLOCK, sentence).mark(self.space.point(values, Role::Chosen)), None)
    }

    pub fn ended(&self, points: usize) -> Step {
        let sentence = format!("The oracle finds no solution left, so {}.", describe_proof(points));
        self.with_state(Step::new(END, sentence), None)
    }
}
