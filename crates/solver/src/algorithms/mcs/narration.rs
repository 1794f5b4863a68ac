//! The listings of the MCS algorithms, and what each step says.

use super::display::Restriction;
use super::enumerator::Enumerator;
use super::soft::StratumId;
use crate::model::{Lit, Point};
use crate::search::Ending;
use crate::settings::Algorithm::{self, *};
use crate::trace::{Mark, Milestone, Role, Step, describe_costs, describe_count, describe_series};

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Prepare,
    Repeat,
    Interleave,
    Restrict,
    Hint,
    FindModel,
    Open,
    Steer,
    Ask,
    Improve,
    Correct,
    Merge,
    Unrestrict,
    Found,
    Block,
    End,
}

const ALL: &[Algorithm] = &[Cld, Scld, SampleMcs, PathMcs, GuidedScld];
const STRATIFIED: &[Algorithm] = &[Scld, SampleMcs, PathMcs, GuidedScld];
const DIVERSIFIED: &[Algorithm] = &[SampleMcs, PathMcs];

const LINES: &[(Line, &[Algorithm], &str)] = &[
    (Line::Prepare, &[Cld], "soft ← the negated objective terms"),
    (Line::Prepare, &[Scld, GuidedScld], "cut the soft literals into strata"),
    (Line::Prepare, DIVERSIFIED, "soft ← the negated objective terms"),
    (Line::Repeat, ALL, "repeat"),
    (Line::Interleave, &[Scld], "  interleave the strata at random"),
    (Line::Interleave, DIVERSIFIED, "  interleave the strata, if any"),
    (Line::Interleave, &[GuidedScld], "  draw an aim; interleave the strata by it"),
    (Line::Hint, &[GuidedScld], "  a heuristic proposes a solution for that aim"),
    (Line::Restrict, &[SampleMcs], "  restrict by a random XOR hash"),
    (Line::Restrict, &[PathMcs], "  restrict to the next path"),
    (Line::FindModel, &[Cld, Scld], "  find a solution, or else stop"),
    (Line::FindModel, &[SampleMcs], "  find a solution, unhashed if need be"),
    (Line::FindModel, &[PathMcs], "  find a solution, or drop this path"),
    (Line::FindModel, &[GuidedScld], "  confirm or repair it, or else stop"),
    (Line::Open, &[Cld], "  S ← what it satisfies; the rest is open"),
    (Line::Open, STRATIFIED, "  for each stratum: add to S what holds, and open the rest"),
    (Line::Steer, &[GuidedScld], "    try its heaviest literals first"),
    (Line::Ask, &[Cld], "  ask for S and any open literal (D)"),
    (Line::Ask, STRATIFIED, "    ask for S and any open literal (D)"),
    (Line::Improve, ALL, "    yes: S grows; ask again"),
    (Line::Correct, ALL, "    no: C gets the open literals"),
    (Line::Merge, &[Scld, SampleMcs, PathMcs], "    too hard: merge into the next"),
    (Line::Merge, &[GuidedScld], "    too hard, or out of work: merge"),
    (Line::Unrestrict, DIVERSIFIED, "  lift it, keep S, and retry C"),
    (Line::Found, ALL, "  C is a minimal correction set"),
    (Line::Block, ALL, "  block it: some literal of C must hold"),
    (Line::End, ALL, "return the non-dominated solutions"),
];

fn lines(algorithm: Algorithm) -> impl Iterator<Item = (Line, &'static str)> {
    LINES.iter().filter(move |(_, users, _)| users.contains(&algorithm)).map(|&(line, _, text)| (line, text))
}

pub fn listing(algorithm: Algorithm) -> Vec<&'static str> {
    lines(algorithm).map(|(_, text)| text).collect()
}

/// What has just happened. Counts refer to the ends of the enumerator's `satisfied` and `corrected`.
#[derive(Clone, Copy)]
pub enum Event {
    Prepared,
    Interleaved,
    Hashed,
    OnPath,
    NoModelHere,
    Hinted,
    FirstModel { new: bool },
    Steered { new: bool },
    Opened { kept: usize },
    Asked,
    Improved { kept: usize, new: bool },
    Corrected { count: usize },
    Merged,
    Unrestricted,
    Found,
    Blocked,
    Ended(Ending),
}

impl Enumerator<'_> {
    pub(super) fn describe_clause(&self, lits: &[Lit]) -> String {
        if lits.is_empty() { "the empty clause".into() } else { self.solver.describe_all(lits, " ∨ ") }
    }

    #[cold]
    pub(super) fn step(&self, event: Event) -> Step {
        let lands = matches!(
            event,
            Event::FirstModel { .. } | Event::Steered { .. } | Event::Improved { .. } | Event::Found
        );
        let point = self
            .model
            .as_ref()
            .filter(|_| lands)
            .and_then(|model| self.solver.cx.instance.check(self.subject.solution(model)).ok());
        let (line, sentence) = self.sentence(event, point.as_ref());
        let place = |line| lines(self.settings.algorithm).position(|(other, _)| other == line);
        // A published listing has no line for steering.
        let index = place(line).or(place(Line::Open).filter(|_| line == Line::Steer)).unwrap_or(0);
        let milestone = match event {
            Event::Found => Some(Milestone::Mcs),
            Event::FirstModel { new: true }
            | Event::Steered { new: true }
            | Event::Improved { new: true, .. } => Some(Milestone::Point),
            _ => None,
        };
        let mark = |point: Point| Mark::Point { costs: point.approximate_costs(), role: self.role(&point) };
        Step {
            milestone,
            panels: self.panels(event),
            marks: point.map(mark).into_iter().collect(),
            ..Step::new(index, sentence)
        }
    }

    fn role(&self, point: &Point) -> Role {
        if self.solver.cx.is_on_front(&point.costs) { Role::Found } else { Role::Dominated }
    }

    /// What a model of the call under way has to satisfy besides D.
    fn premises(&self) -> String {
        let kept = match self.satisfied.len() {
            0 => None,
            1 | 2 if !self.subject.is_placement() => Some(self.solver.describe_all(&self.satisfied, ", ")),
            1 => Some("the literal in S".into()),
            count => Some(format!("the {count} literals of S")),
        };
        let restriction = self.display.restriction.as_ref().map(|restriction| match restriction {
            Restriction::Path(_) => "the path".into(),
            Restriction::Hash(_) => "the hash".into(),
        });
        let rules = if self.mcses > 0 { "the hard and blocking constraints" } else { "the hard constraints" };
        let others: Vec<String> = kept.into_iter().chain(restriction).collect();
        if others.is_empty() { rules.into() } else { format!("{} and {rules}", others.join(", ")) }
    }

    /// Literals in a sentence. Those of a placement are statements, which need their quotation marks.
    fn name(&self, lits: &[Lit], conjunction: &str) -> String {
        if !self.subject.is_placement() {
            return self.solver.describe_list(lits, conjunction);
        }
        let quoted = |&lit: &Lit| format!("“{}”", self.solver.describe(lit));
        match lits {
            [only] => quoted(only),
            _ => format!(
                "{} {conjunction} {} more",
                lits.first().map(quoted).unwrap_or_default(),
                lits.len() - 1
            ),
        }
    }

    fn sentence(&self, event: Event, point: Option<&Point>) -> (Line, String) {
        let last =
            |lits: &[Lit], count: usize, conjunction| self.name(&lits[lits.len() - count..], conjunction);
        let costs = point
            .map_or_else(String::new, |point| describe_costs(&self.solver.cx.instance.axes(), &point.costs));
        let is_chosen = self.solver.cx.student().has_chosen();
        match event {
            Event::Prepared => (Line::Prepare, self.introduction()),
            Event::Interleaved => (Line::Interleave, self.describe_order(is_chosen)),
            Event::Hashed => (Line::Restrict, "A random XOR hash keeps only part of the solutions, so this round is likely to start somewhere new.".into()),
            Event::OnPath => (Line::Restrict, match &self.display.restriction {
                Some(Restriction::Path(path)) if !path.is_empty() => format!("The next path fixes the heaviest variables, so this round starts from {}.", self.name(path, "and")),
                _ => "No variable has a cost, so the path is empty.".into(),
            }),
            Event::NoModelHere => (Line::FindModel, "The oracle answers no: this restriction leaves no new solution, so it is dropped.".into()),
            Event::Hinted => (Line::Hint, format!("This is not in the paper: {}, which sees the costs, proposes a solution. It does most of the work of this round.", self.guidance.hint_source().unwrap_or_default())),
            Event::FirstModel { .. } => {
                let which = if self.mcses > 0 { " that is not blocked" } else { "" };
                (Line::FindModel, match self.guidance.hint_source().filter(|_| !is_chosen) {
                    Some(source) => format!("With a hint from {source}, the oracle finds a solution{which}: {costs}."),
                    None => format!("The oracle finds a solution{which}, with {costs}."),
                })
            }
            Event::Steered { .. } => (Line::Steer, format!("Asked for more literals of {}, the oracle finds a solution with {costs}.", self.stratum_name(self.order[self.current.end - 1]))),
            Event::Opened { kept } => (Line::Open, match (kept, self.open.len()) {
                (0, 0) => "Every literal here was settled earlier, so there is nothing to ask.".into(),
                (0, _) => format!("The solution satisfies nothing new here. Open: {}.", self.name(&self.open, "and")),
                (_, 0) => format!("The solution already satisfies {}, so S grows and nothing is open.", last(&self.satisfied, kept, "and")),
                _ => format!("The solution already satisfies {}, which we keep in S. Still open: {}.", last(&self.satisfied, kept, "and"), self.name(&self.open, "and")),
            }),
            Event::Asked => (Line::Ask, format!("We ask the oracle for a solution that keeps all of S and also satisfies {}.", self.name(&self.open, "or"))),
            Event::Improved { kept, .. } => (Line::Improve, format!("Yes: a solution with {costs} also satisfies {}, so S grows.", last(&self.satisfied, kept, "and"))),
            Event::Corrected { count: 1 } => (Line::Correct, format!("No: {} cannot hold together with {}, so it goes into C.", last(&self.corrected, 1, "and"), self.premises())),
            Event::Corrected { count } => (Line::Correct, format!("No: none of {} can hold together with {}, so they go into C.", last(&self.corrected, count, "and"), self.premises())),
            Event::Merged if self.merges_the_rest => (Line::Merge, "This round has used the work that it was given, so all the remaining strata are merged into one.".into()),
            Event::Merged => (Line::Merge, format!("The oracle has no answer after {}, so the open literals are merged into the next stratum.", describe_count(self.guidance.conflict_limit, "conflict"))),
            Event::Unrestricted => (Line::Unrestrict, "A restriction may hide a way to satisfy more, so without one we keep S and try the other literals again.".into()),
            Event::Found => {
                let beaten = point.is_some_and(|point| self.role(point) == Role::Dominated);
                let verdict = if beaten { "an earlier solution dominates it" } else { "nothing found so far dominates it" };
                let members = match self.subject.is_placement() {
                    true => format!("C, which has {},", describe_count(self.corrected.len() as u64, "literal")),
                    false => format!("{{{}}}", self.solver.describe_all(&self.corrected, ", ")),
                };
                (Line::Found, format!("{members} is MCS number {}, with {costs}; {verdict}.", self.mcses))
            }
            Event::Blocked if self.corrected.is_empty() => (Line::Block, "This MCS gives up nothing, so blocking it rules out every solution.".into()),
            Event::Blocked if self.subject.is_placement() => (Line::Block, format!("From now on {} must hold, which rules out this MCS and every solution that gives up all of it.", self.name(&self.corrected, "or"))),
            Event::Blocked => (Line::Block, format!("Adding {} rules out this MCS and every solution that gives up all of it.", self.describe_clause(&self.corrected))),
            Event::Ended(_) if self.mcses == 0 => (Line::End, "The oracle finds no solution at all: the constraints are infeasible.".into()),
            Event::Ended(Ending::Proven) => (Line::End, "The oracle finds no solution left, so every MCS is known and the non-dominated ones are the whole Pareto front.".into()),
            Event::Ended(_) => (Line::End, "Every MCS of the linear approximation is known, which proves nothing about the true ratios.".into()),
        }
    }

    fn introduction(&self) -> String {
        let strata = || self.sets.iter().flat_map(|set| &set.strata);
        let softs = self.soft_literals().len();
        let tail = match (self.settings.is_stratified(), strata().count()) {
            (false, _) => String::new(),
            (_, 1) => ", in one stratum".into(),
            (_, cut) if strata().map(Vec::len).sum::<usize>() > softs => {
                format!(". By weight they form {cut} strata, and a literal can be in several")
            }
            (_, cut) => format!(", cut by weight into {cut} strata"),
        };
        format!(
            "Each objective term that we would rather not pay gives a soft literal: {softs} in all{tail}."
        )
    }

    fn describe_order(&self, is_chosen: bool) -> String {
        let names = describe_series(self.order.iter().map(|&id| self.stratum_name(id)), ", then ");
        match self.order.len() {
            0 | 1 => "There are no two strata to put in order.".into(),
            _ if is_chosen => format!("This round takes the strata in your order: {names}."),
            _ => format!(
                "This round draws its order of strata, so that no objective always goes first: {names}."
            ),
        }
    }

    pub(super) fn stratum_name(&self, id: StratumId) -> String {
        let set = &self.sets[id.set];
        if set.strata.len() == 1 {
            set.name.clone()
        } else {
            format!("{} stratum {}", set.name, id.index + 1)
        }
    }
}
