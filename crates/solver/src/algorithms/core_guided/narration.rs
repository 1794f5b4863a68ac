//! The listing of `core-guided`, and what each step says and shows.

use super::fence::Fence;
use crate::algorithms::pareto::describe_proof;
use crate::front::Gap;
use crate::search::Context;
use crate::search::bounded::Found;
use crate::search::space::Space;
use crate::trace::{Chip, ChipState, Group, Milestone, Panel, Step};

pub const LISTING: &[&str] = &[
    "fence ← each objective at its best value",
    "repeat",
    "  while a solution lies within the fence",
    "    keep it, and block what it dominates",
    "  core ← the limits that the oracle blames",
    "  if it is empty, or the gap is small: stop",
    "  loosen each limit of the core",
];

const START: usize = 0;
const FIND: usize = 3;
const CORE: usize = 4;
const END: usize = 5;
const RAISE: usize = 6;

pub struct Narrator<'a> {
    pub space: Space<'a>,
    /// The loaded points, and every solution found.
    pub blocked: Vec<Vec<i64>>,
}

impl Narrator<'_> {
    fn limit(&self, fence: &Fence, objective: usize) -> String {
        match &fence.0[objective] {
            limit if limit.binds() => self.space.better(objective, limit.value, false),
            _ => format!("any {}", self.space.name(objective)),
        }
    }

    fn limits(&self, fence: &Fence, objectives: impl IntoIterator<Item = usize>) -> String {
        objectives.into_iter().map(|objective| self.limit(fence, objective)).collect::<Vec<_>>().join(" and ")
    }

    fn with_state(&self, step: Step, fence: &Fence, core: &[usize]) -> Step {
        let chip = |objective: usize| Chip {
            text: self.limit(fence, objective),
            weight: None,
            state: if core.contains(&objective) { ChipState::InCore } else { ChipState::Open },
        };
        let groups = vec![Group::new("Limits", false, (0..fence.0.len()).map(chip))];
        let clauses = self.blocked.iter().rev().map(|values| self.space.blocking_clause(values));
        step.panel(Panel::Chips { title: "Fence".into(), groups })
            .panel(Panel::list("Blocking clauses, newest first", clauses))
            .mark(self.space.bounds(&self.space.least(), &fence.values()))
    }

    pub fn started(&self, fence: &Fence) -> Step {
        let limits = self.limits(fence, 0..fence.0.len());
        let sentence = format!("The fence starts by asking for the best of everything: {limits}.");
        self.with_state(Step::new(START, sentence), fence, &[])
    }

    pub fn found(&self, fence: &Fence, found: &Found) -> Step {
        let costs = self.space.describe(&found.values);
        let sentence = format!(
            "Within the fence the oracle finds a solution with {costs}; what it dominates is blocked."
        );
        self.with_state(found.step(self.space, FIND, sentence), fence, &[])
    }

    pub fn refused(&self, fence: &Fence, core: &[usize]) -> Step {
        let (limits, nothing) = (
            self.limits(fence, core.iter().copied()),
            if self.blocked.is_empty() { "no solution" } else { "no new solution" },
        );
        let sentence = match core.len() {
            0 => format!("The oracle finds {nothing}, and blames no limit: the core is empty."),
            1 => format!("The oracle finds {nothing}, and blames the limit {limits} alone."),
            _ => format!("The oracle finds {nothing}, and blames the limits {limits} together."),
        };
        self.with_state(Step::new(CORE, sentence).milestone(Milestone::Core), fence, core)
    }

    pub fn raised(&self, fence: &Fence, core: &[usize]) -> Step {
        let sentence = format!("The fence gives way there, to {}.", self.limits(fence, core.iter().copied()));
        self.with_state(Step::new(RAISE, sentence), fence, &[])
    }

    pub fn ended(&self, cx: &Context, fence: &Fence, gap: Gap) -> Step {
        let sentence = match gap {
            Gap::ZERO => format!("No looser fence would help, so {}.", describe_proof(cx.front_size())),
            _ => format!(
                "Nothing beyond the fence is more than {gap} better than a point found, which is within the \
                 tolerance of {}.",
                cx.tolerance
            ),
        };
        self.with_state(Step::new(END, sentence), fence, &[])
    }
}
