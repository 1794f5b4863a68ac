//! The listing of WPM1, and what each step says and shows.

use crate::sorting::Sorting;
use std::cmp::Reverse;

use super::Wpm1;
use super::softs::Soft;
use super::symmetry::Link;
use crate::model::{Assignment, Lit};
use crate::search::solver::Request;
use crate::trace::{
    Bar, Chip, ChipState, MAX_ITEMS, Milestone, Panel, Role, Step, describe_list, describe_number,
    describe_series,
};

pub const LISTING: &[&str] = &[
    "if the hard constraints have no solution, stop",
    "bound ← nothing paid; set the threshold",
    "repeat",
    "  ask for the soft clauses that reach it",
    "  yes, and none waits: return the solution",
    "  yes: lower the threshold",
    "  no: take a core; w ← its least weight",
    "    split w off each clause, excused by a new b",
    "    exactly one of these b is true",
    "    forbid swaps with an earlier core's b",
    "    bound ← bound + w",
];

/// Soft clauses that fit on a slide as bars.
const MOST_BARS: usize = 9;

/// What has just happened. Slices hold indices of soft clauses; numbers are values or weights.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    Infeasible,
    Feasible(i64),
    Started,
    Asked,
    Optimal(i64),
    Lowered(i64),
    Core(&'a [usize], i64),
    Split { relaxed: &'a [usize], least: i64, remainders: usize },
    Limited(&'a [usize]),
    Ordered(&'a [usize], &'a [Vec<Link>]),
    Raised(i64),
}

impl Wpm1<'_> {
    #[inline]
    pub(super) async fn tell(&self, event: Event<'_>) {
        self.solver.cx.trace(|| self.step(event)).await;
    }

    #[cold]
    fn step(&self, event: Event<'_>) -> Step {
        let (line, sentence) = self.sentence(event);
        let mut step = Step::new(line, sentence).panel(self.weights(event)).panel(self.bound_panel());
        if let Some(best) = self.best {
            step = step.mark(self.space.bounds(&[self.bound], &[best]));
        }
        match event {
            Event::Feasible(value) | Event::Lowered(value) | Event::Optimal(value)
                if Some(value) == self.best =>
            {
                step.mark(self.space.point(&[value], Role::Found)).milestone(Milestone::Point)
            }
            Event::Lowered(value) => step.mark(self.space.point(&[value], Role::Dominated)),
            Event::Core(..) => step.milestone(Milestone::Core),
            _ => step,
        }
    }

    fn sentence(&self, event: Event<'_>) -> (usize, String) {
        let costs = |value: i64| self.space.describe(&[value]);
        let (threshold, shown) = (self.weight(self.threshold), self.softs.selectors(self.threshold).len());
        let (all, bound) = (self.softs.clauses.len(), self.space.number(0, self.bound));
        match event {
            Event::Infeasible => {
                (0, "The hard constraints alone have no solution, so the instance is infeasible.".into())
            }
            Event::Feasible(value) => (
                0,
                format!(
                    "The hard constraints alone have a solution, with {}, so there is an optimum to look for.",
                    costs(value)
                ),
            ),
            Event::Started if shown == all => (
                1,
                format!(
                    "The bound starts at {bound}, as if every soft clause could hold, and the oracle will see them all."
                ),
            ),
            Event::Started => (
                1,
                format!(
                    "The bound starts at {bound}, as if every soft clause could hold, and those lighter than {threshold} wait so that the first cores are heavy."
                ),
            ),
            Event::Asked if shown == all => {
                (3, "We ask the oracle whether every soft clause can hold at once.".into())
            }
            Event::Asked => (
                3,
                format!(
                    "We ask the oracle whether the soft clauses of weight {threshold} or more, {shown} of {all}, can hold at once."
                ),
            ),
            Event::Optimal(value) => (
                4,
                format!(
                    "Yes, and no clause is waiting: this solution has {}, which meets the bound, so it is optimal.",
                    costs(value)
                ),
            ),
            Event::Lowered(value) => (
                5,
                format!(
                    "Yes, by a solution with {}, but lighter clauses are waiting, so the threshold drops to {threshold}.",
                    costs(value)
                ),
            ),
            Event::Core(core, least) => {
                let clauses = describe_list(
                    core.iter().map(|&index| format!("({})", self.clause(&self.softs.clauses[index]))),
                    "and",
                );
                let verdict = ["cannot hold", "cannot both hold", "cannot all hold"][core.len().min(3) - 1];
                (
                    6,
                    format!(
                        "No: under the hard constraints, {clauses} {verdict}. This core costs at least its least weight, {}.",
                        self.weight(least)
                    ),
                )
            }
            Event::Split { relaxed, least, remainders } => {
                let (names, least) = (self.excuses(relaxed, ", "), self.weight(least));
                (
                    7,
                    match remainders {
                        _ if relaxed.len() == 1 => format!(
                            "The core's one clause weighs {least}, so nothing is split: it just gains a variable that excuses it ({names})."
                        ),
                        0 => format!(
                            "Each clause of the core weighs {least}, so none is split: each just gains a variable that excuses it ({names})."
                        ),
                        _ => format!(
                            "Each clause of the core gives weight {least} to a copy that a fresh variable excuses ({names}); what is left of a heavier clause stays as it was."
                        ),
                    },
                )
            }
            Event::Limited(relaxed) => (
                8,
                format!(
                    "Adding {} = 1 excuses exactly one clause of the core, since we pay for only one.",
                    self.excuses(relaxed, " + ")
                ),
            ),
            Event::Ordered(_, chains) => (
                9,
                format!(
                    "Two cores that share clauses could swap which one they excuse, so {} keeps only one of the two ways.",
                    describe_series(self.swaps(chains).into_iter(), ", ")
                ),
            ),
            Event::Raised(least) => (
                10,
                format!(
                    "The core's weight of {} is paid, so every solution has {} {} {bound}.",
                    self.weight(least),
                    self.space.name(0),
                    if self.space.formula.objectives[0].axis.maximise { "≤" } else { "≥" }
                ),
            ),
        }
    }

    fn weight(&self, weight: i64) -> String {
        let cost = self.space.cost(0, weight);
        cost.to_integer().map_or_else(|| describe_number(cost.to_f64()), |whole| whole.to_string())
    }

    fn excuses(&self, copies: &[usize], separator: &str) -> String {
        describe_series(copies.iter().map(|&copy| self.softs.newest(copy).name()), separator)
    }

    /// A soft clause as the file has it.
    fn base(&self, soft: &Soft) -> String {
        match self.space.formula.product(soft.base.var()) {
            Some(product) if !soft.base.is_positive() => {
                describe_series(product.factors.iter().map(|&factor| self.solver.describe(!factor)), " ∨ ")
            }
            _ => self.solver.describe(soft.base),
        }
    }

    /// The same with its relaxation variables.
    fn clause(&self, soft: &Soft) -> String {
        let base = self.base(soft);
        let excuses = describe_series(
            soft.relaxations.iter().map(|&index| self.softs.relaxations[index].name()),
            " ∨ ",
        );
        if excuses.is_empty() { base } else { format!("{base} ∨ {excuses}") }
    }

    /// The first symmetry-breaking implications of these chains.
    fn swaps(&self, chains: &[Vec<Link>]) -> Vec<String> {
        let write = |(first, second): (&Link, &Link)| {
            format!(
                "{} → ¬{}",
                self.softs.newest(first.copy).name(),
                self.softs.relaxations[second.earlier].name()
            )
        };
        let pairs = chains.iter().flat_map(|chain| {
            let targets = chain.iter().enumerate().filter(|(_, link)| link.old.is_some());
            targets.flat_map(|(place, second)| chain[..place].iter().map(move |first| (first, second)))
        });
        pairs.take(100 * MAX_ITEMS).map(write).collect()
    }

    /// What a student who plays the oracle has to satisfy. They give the file's variables, and the oracle picks the b's.
    pub(super) fn request(&self, selectors: &[Lit]) -> Request {
        let shown = self.softs.members(selectors).into_iter().map(|index| &self.softs.clauses[index]);
        let clauses: Vec<(Lit, String, bool)> =
            shown.map(|soft| (soft.base, self.clause(soft), soft.relaxations.is_empty())).collect();
        let cores = self.softs.relaxations.chunk_by(|a, b| a.core == b.core);
        let sums = cores.map(|core| core.iter().map(|b| b.name()).collect::<Vec<_>>().join(" + ") + " = 1");
        let mut demands: Vec<String> = clauses.iter().map(|(_, text, _)| text.clone()).chain(sums).collect();
        demands.extend((self.softs.cores > 0).then(|| "The b's are chosen for you.".into()));
        let check = move |model: &Assignment| {
            let broken: Vec<_> = clauses.iter().filter(|(base, ..)| !model.holds(*base)).collect();
            Some(match broken.iter().find(|(.., is_unrelaxed)| *is_unrelaxed) {
                Some((_, text, _)) => format!("That breaks the soft clause {text}, which nothing excuses."),
                None => format!(
                    "That needs excuses for {}, but each core has only one to give.",
                    describe_list(broken.iter().map(|(_, text, _)| format!("({text})")), "and")
                ),
            })
        };
        Request { unlisted: selectors.to_vec(), demands, check: Some(Box::new(check)), start: None }
    }

    /// The clauses of the present core come first for a place, then those that cores have split, then the heaviest.
    fn weights(&self, event: Event<'_>) -> Panel {
        let state = |index: usize, soft: &Soft| match event {
            Event::Core(core, _) if core.contains(&index) => ChipState::InCore,
            Event::Split { relaxed, .. } | Event::Limited(relaxed) | Event::Ordered(relaxed, _)
                if relaxed.contains(&index) =>
            {
                ChipState::Relaxed
            }
            Event::Optimal(_) => ChipState::Satisfied,
            _ if soft.weight < self.threshold => ChipState::Waiting,
            _ => ChipState::Open,
        };
        let piece = |&(index, soft): &(usize, &Soft)| {
            let chip = Chip {
                text: self.clause(soft),
                weight: Some(self.weight(soft.weight)),
                state: state(index, soft),
            };
            (soft.weight as f64, chip)
        };
        let mut clauses: Vec<(usize, &Soft)> = self.softs.clauses.iter().enumerate().collect();
        clauses.order_by_key(|(_, soft)| (soft.term, soft.relaxations.len()));
        let mut terms: Vec<&[(usize, &Soft)]> = clauses.chunk_by(|a, b| a.1.term == b.1.term).collect();
        let total =
            |pieces: &[(usize, &Soft)]| Reverse(pieces.iter().map(|(_, soft)| soft.weight).sum::<i64>());
        terms.order_by_key(|pieces| {
            let is_in_core = |&(index, soft): &(usize, &Soft)| {
                matches!(state(index, soft), ChipState::InCore | ChipState::Relaxed)
            };
            let latest = pieces.iter().filter_map(|(_, soft)| soft.relaxations.last()).max().copied();
            (!pieces.iter().any(is_in_core), Reverse(latest), total(pieces))
        });
        let more = terms.drain(terms.len().min(MOST_BARS)..).count();
        terms.order_by_key(|pieces| (total(pieces), pieces[0].1.term));
        let bar = |pieces: &[(usize, &Soft)]| Bar {
            label: self.base(pieces[0].1),
            pieces: pieces.iter().map(piece).collect(),
        };
        Panel::Weights { title: "Soft clauses".into(), bars: terms.into_iter().map(bar).collect(), more }
    }

    fn bound_panel(&self) -> Panel {
        let best = self.best.map_or_else(|| "none".into(), |best| self.space.number(0, best));
        let rows = [
            ("Proven bound", self.space.number(0, self.bound)),
            ("Best solution", best),
            ("Weight threshold", self.weight(self.threshold)),
            ("Cores relaxed", self.softs.cores.to_string()),
        ];
        Panel::facts("Bound", rows)
    }
}
