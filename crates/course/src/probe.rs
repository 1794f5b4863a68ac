//! Puts a class's questions about a small instance to the oracle, each with a bound on its work.

use paretoscope_solver::sorting::Sorting;
use std::cell::Cell;

use serde::{Deserialize, Serialize};

use super::quiz::listed;
use paretoscope_solver::Problem;
use paretoscope_solver::model::{Formula, Instance, Lit, Point, Solution, Vmc};
use paretoscope_solver::oracle::{Answer, Oracle, Query};
use paretoscope_solver::trace::describe_costs;

const MOST_TICKS: u64 = 50_000_000;
const MOST_SOLUTIONS: usize = 5000;
const MOST_VARIABLES: usize = 256;
const MOST_PLACEMENTS: u32 = 20_000;
const PLACEMENT_TICKS: u64 = 500;
/// More are too many to pick from.
const MOST_SOFTS: usize = 64;

/// An oracle on a formula, with [`MOST_TICKS`] to spend.
struct Probe<'a> {
    problem: &'a Problem,
    formula: &'a Formula,
    oracle: Oracle,
    /// The caller's count of ticks, and where it must stop.
    spent: &'a Cell<u64>,
    limit: u64,
}

impl<'a> Probe<'a> {
    fn new(problem: &'a Problem, spent: &'a Cell<u64>) -> Result<Self, String> {
        let Instance::Formula(formula) = problem.instance() else {
            return Err("this needs a formula".into());
        };
        Ok(Self { problem, formula, oracle: Oracle::new(problem)?, spent, limit: spent.get() + MOST_TICKS })
    }

    /// A checked solution in which all of `held` are true, if there is one.
    fn model(&mut self, held: &[Lit]) -> Result<Option<Point>, String> {
        let (before, left) = (self.oracle.ticks(), self.limit.saturating_sub(self.spent.get()));
        let answer = self.oracle.solve(Query::assuming(held).within_ticks(left))?;
        self.spent.set(self.spent.get() + self.oracle.ticks() - before);
        match answer {
            Answer::Satisfiable(model) => {
                self.spent.set(self.spent.get() + self.formula.terms() as u64);
                let checked = self.problem.instance().check(model.solution().clone());
                checked.map(Some).map_err(|violation| violation.to_string())
            }
            Answer::Unsatisfiable(_) => Ok(None),
            Answer::Unknown => Err("the oracle has no answer within the work allowed".into()),
        }
    }
}

/// A solution in which all of `held` are true, if there is one.
pub(super) fn satisfy(problem: &Problem, held: &[Lit], spent: &Cell<u64>) -> Result<Option<Point>, String> {
    Probe::new(problem, spent)?.model(held)
}

/// Every solution, unless there are too many.
pub(super) fn solutions(problem: &Problem, spent: &Cell<u64>) -> Result<Vec<Point>, String> {
    if let Instance::Vmc(vmc) = problem.instance() {
        let all = placements(vmc).ok_or("there are too many placements to try")?;
        let all = all.inspect(|_| spent.set(spent.get() + PLACEMENT_TICKS));
        return Ok(all.filter_map(|placement| problem.instance().check(placement).ok()).collect());
    }
    let (mut probe, mut found) = (Probe::new(problem, spent)?, Vec::new());
    if probe.formula.named().count() > MOST_VARIABLES {
        return Err("there are too many variables".into());
    }
    while let Some(point) = probe.model(&[])? {
        if found.len() == MOST_SOLUTIONS {
            return Err("there are too many solutions to list".into());
        }
        let Solution::Assignment(values) = &point.solution else { unreachable!("it is a formula") };
        let differs: Vec<Lit> = probe.formula.named().map(|(var, _)| var.lit(!values.value(var))).collect();
        probe.oracle.add_clause(&differs)?;
        found.push(point);
    }
    Ok(found)
}

fn placements(vmc: &Vmc) -> Option<impl Iterator<Item = Solution>> {
    let (servers, vms) = (vmc.servers.len() as u32, vmc.vms.len() as u32);
    let count = servers.checked_pow(vms).filter(|&count| count <= MOST_PLACEMENTS)?;
    let server_of = move |code: u32, vm| code / servers.pow(vm) % servers;
    Some((0..count).map(move |code| Solution::Placement((0..vms).map(|vm| server_of(code, vm)).collect())))
}

/// The distinct costs of all solutions, unless there are too many.
pub fn feasible_costs(problem: &Problem) -> Result<Vec<super::quiz::Costs>, String> {
    let mut points = solutions(problem, &Cell::default())?;
    points.order_by(|a, b| a.costs.cmp(&b.costs));
    points.dedup_by(|a, b| a.costs == b.costs);
    Ok(points.iter().map(Point::approximate_costs).collect())
}

/// The negation of each objective term, once, in the order of the variables.
pub(super) fn soft_literals(formula: &Formula) -> Vec<Lit> {
    let terms = formula.objectives.iter().flat_map(|objective| &objective.linear.terms);
    let mut softs: Vec<Lit> = terms.map(|term| !term.lit).collect();
    softs.sort_unstable();
    softs.dedup();
    softs
}

/// The soft literals that [`judge`] counts by.
pub fn soft_names(instance: &Instance) -> Result<Vec<String>, String> {
    let formula = instance.linear_formula().ok_or("that takes a formula whose objectives are plain sums")?;
    let softs = soft_literals(formula);
    if softs.len() > MOST_SOFTS {
        return Err(format!("the instance has more than {MOST_SOFTS} soft literals"));
    }
    Ok(softs.into_iter().map(|lit| formula.describe(lit)).collect())
}

/// How close a set of soft literals is to being an MCS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Standing {
    /// The soft literals outside the set cannot all hold.
    NotCorrecting,
    /// It is a correction set, but a part of it is one too.
    NotMinimal,
    /// It is a minimal correction set.
    Mcs,
}

/// The judgement on a set of soft literals.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    /// Whether it is an MCS.
    pub standing: Standing,
    /// Why, in words. Backticks mark names.
    pub reason: String,
}

/// Whether the soft literals at these places among [`soft_names`] are an MCS, and why.
pub fn judge(problem: &Problem, picked: &[usize], spent: &Cell<u64>) -> Result<Verdict, String> {
    soft_names(problem.instance())?;
    let (mut probe, axes) = (Probe::new(problem, spent)?, problem.instance().axes());
    let (mut given_up, mut kept) = (Vec::new(), Vec::new());
    for (place, lit) in soft_literals(probe.formula).into_iter().enumerate() {
        if picked.contains(&place) { &mut given_up } else { &mut kept }.push(lit);
    }
    let Some(point) = probe.model(&kept)? else { return conflict_among(&mut probe, kept) };
    for lit in given_up {
        if let Some(better) = probe.model(&[&kept[..], &[lit]].concat())? {
            let reason = format!(
                "It is a correction set, but `{}` need not be given up: a solution with {} satisfies it \
                     along with every soft literal outside the set.",
                probe.formula.describe(lit),
                describe_costs(&axes, &better.costs),
            );
            return Ok(Verdict { standing: Standing::NotMinimal, reason });
        }
    }
    let reason = format!(
        "A solution with {} satisfies every soft literal outside the set, and none inside can join them.",
        describe_costs(&axes, &point.costs)
    );
    Ok(Verdict { standing: Standing::Mcs, reason })
}

/// Names a least part of `kept`, which has no solution, that has none either.
fn conflict_among(probe: &mut Probe<'_>, mut kept: Vec<Lit>) -> Result<Verdict, String> {
    for place in (0..kept.len()).rev() {
        let lit = kept.remove(place);
        if probe.model(&kept)?.is_some() {
            kept.insert(place, lit);
        }
    }
    let names: Vec<String> = kept.iter().map(|&lit| probe.formula.describe(lit)).collect();
    let reason = match names.len() {
        0 => "The constraints have no solution, whatever is given up.".into(),
        1 => format!("No solution satisfies {}, so it must be in the set.", listed(&names)),
        _ => format!("No solution satisfies {} together, so one of them must be in the set.", listed(&names)),
    };
    Ok(Verdict { standing: Standing::NotCorrecting, reason })
}
