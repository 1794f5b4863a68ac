//! A lesson's instance, with the ways in which its questions ask the solver about it.

use std::sync::Arc;

use super::probe::{self, Verdict};
use super::quiz::{Costs, Exhibit, Look};
use super::replay::Replay;
use crate::format::set_budget;
use crate::front::{Scale, Status, covers, hypervolume};
use crate::model::{Assignment, Cost, Formula, Instance, Lit, Point, Solution};
use crate::search::trace::{Chip, ChipState, Group, Mark, Milestone, Panel, Step};
use crate::settings::Settings;

/// The work of one run: about a tenth of a second.
const TICKS: u64 = 10_000_000;

pub struct Lab {
    instance: Arc<Instance>,
}

/// An MCS as a run reports it.
pub struct Mcs {
    pub members: Vec<String>,
    pub costs: Costs,
}

impl Lab {
    pub fn new(instance: Instance) -> Self {
        Self { instance: Arc::new(instance) }
    }

    fn formula(&self) -> Result<&Formula, String> {
        match &*self.instance {
            Instance::Formula(formula) => Ok(formula),
            Instance::Vmc(_) => Err("this question needs a formula".into()),
        }
    }

    pub fn variables(&self) -> Result<Vec<&str>, String> {
        Ok(self.formula()?.named().map(|(_, name)| name).collect())
    }

    /// A solution in which these literals, such as `x` or `¬x`, are true.
    pub fn satisfy(&self, literals: &[impl AsRef<str>]) -> Result<Option<Costs>, String> {
        let formula = self.formula()?;
        let find = |text: &str| {
            let mut all = formula.named().flat_map(|(var, _)| [var.positive(), var.negative()]);
            all.find(|&lit| formula.describe(lit) == text).ok_or(format!("there is no literal {text}"))
        };
        let held: Vec<Lit> = literals.iter().map(|text| find(text.as_ref())).collect::<Result<_, _>>()?;
        Ok(probe::satisfy(&self.instance, &held)?.as_ref().map(Point::approximate_costs))
    }

    /// The costs of the solution in which just these variables are true.
    pub fn plan(&self, chosen: &[&str]) -> Result<Costs, String> {
        let literal = |name: &str| if chosen.contains(&name) { name.into() } else { format!("¬{name}") };
        let literals: Vec<String> = self.variables()?.into_iter().map(literal).collect();
        self.satisfy(&literals)?.ok_or_else(|| format!("{} is not a solution", chosen.join(" + ")))
    }

    /// What just these variables cost, whether or not they are a solution.
    pub fn price(&self, chosen: &[&str]) -> Result<Costs, String> {
        let formula = self.formula()?;
        let assignment = Assignment::from_fn(formula.variables(), |var| chosen.contains(&formula.name(var)));
        let costs = formula.costs(&assignment).map_err(|violation| violation.to_string())?;
        Ok(costs.iter().map(Cost::to_f64).collect())
    }

    /// Every solution, as its true variables and its costs.
    pub fn plans(&self) -> Result<Vec<(Vec<&str>, Costs)>, String> {
        let formula = self.formula()?;
        let describe = |point: &Point| {
            let Solution::Assignment(assignment) = &point.solution else { return None };
            let chosen = formula.named().filter(|(var, _)| assignment.value(*var)).map(|(_, name)| name);
            Some((chosen.collect(), point.approximate_costs()))
        };
        Ok(probe::solutions(&self.instance)?.iter().filter_map(describe).collect())
    }

    /// Whether the negations of these variables are an MCS.
    pub fn judge(&self, chosen: &[&str]) -> Result<Verdict, String> {
        let names = probe::soft_names(&self.instance)?;
        let is_chosen = |place: &usize| chosen.contains(&names[*place].trim_start_matches('¬'));
        probe::judge(&self.instance, &(0..names.len()).filter(is_chosen).collect::<Vec<_>>())
    }

    /// All feasible points, faintly.
    pub fn backdrop(&self) -> Result<Exhibit, String> {
        Ok(Exhibit::default().with("Feasible", Look::Faint, probe::feasible_costs(&self.instance)?))
    }

    pub fn replay(&self, settings: &[(&str, &str)]) -> Result<Replay, String> {
        let settings = Settings::from_pairs(settings.iter().copied()).map_err(|error| error.to_string())?;
        let mut instance = Instance::clone(&self.instance);
        set_budget(&mut instance, settings.migration_budget);
        Replay::new(&Arc::new(instance), settings, TICKS)
    }

    /// The Pareto front, proven.
    pub fn front(&self) -> Result<Vec<Costs>, String> {
        let run = self.replay(&[("algorithm", "cld")])?.finish();
        (run.ledger.status() == Status::Complete)
            .then(|| run.front())
            .ok_or("the front was not proven".into())
    }

    /// A run's MCSs, in the order of their discovery.
    pub fn mcses(&self, settings: &[(&str, &str)]) -> Result<impl Iterator<Item = Mcs> + use<>, String> {
        let found = self.replay(settings)?.filter(|step| step.milestone == Some(Milestone::Mcs));
        Ok(found.filter_map(|step| {
            let Mark::Point { costs, .. } = step.marks.first()? else { return None };
            let mut members: Vec<_> =
                chips(&step, ChipState::Corrected).map(|chip| chip.text.clone()).collect();
            members.sort_unstable();
            members.dedup();
            Some(Mcs { members, costs: costs.clone() })
        }))
    }
}

/// The rows of chips in a step's panels.
pub fn groups(step: &Step) -> impl Iterator<Item = &Group> {
    step.panels
        .iter()
        .flat_map(|panel| if let Panel::Chips { groups, .. } = panel { &groups[..] } else { &[] })
}

pub fn chips(step: &Step, state: ChipState) -> impl Iterator<Item = &Chip> {
    groups(step).flat_map(|group| &group.chips).filter(move |chip| chip.state == state)
}

pub fn dominates(a: &[f64], b: &[f64]) -> bool {
    covers(a, b) && a != b
}

/// The hypervolume of `points` as a percentage of that of `best`, up to just beyond the worst of `extent`.
pub fn share_of_hypervolume(points: &[Costs], best: &[Costs], extent: &[Costs]) -> f64 {
    let Some(corner) = Scale::around(extent).map(|scale| scale.default_reference()) else { return 0.0 };
    100.0 * hypervolume(points, &corner) / hypervolume(best, &corner)
}
