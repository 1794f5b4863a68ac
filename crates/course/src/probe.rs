//! Puts a class's questions about a small instance to the oracle, each with a bound on its work.

use std::cell::Cell;
use std::pin::pin;
use std::sync::Arc;
use std::task::{self, Poll, Waker};

use serde::{Deserialize, Serialize};

use super::quiz::listed;
use paretoscope_oracle::{Answer, Call};
use paretoscope_solver::model::{Formula, Instance, Lit, Point, Solution, Vmc};
use paretoscope_solver::search::solver::Solver;
use paretoscope_solver::search::trace::describe_costs;
use paretoscope_solver::search::{Context, WorkerId};
use paretoscope_solver::settings::Settings;

const MOST_TICKS: u64 = 50_000_000;
const MOST_SOLUTIONS: usize = 5000;
const MOST_VARIABLES: usize = 256;
const MOST_PLACEMENTS: u32 = 20_000;
const PLACEMENT_TICKS: u64 = 500;
/// More are too many to pick from.
const MOST_SOFTS: usize = 64;

/// Gives `inquire` an oracle that holds the instance's constraints, and adds its ticks to `spent`.
fn consult<T>(
    instance: &Arc<Instance>,
    spent: &Cell<u64>,
    inquire: impl AsyncFnOnce(&mut Solver<'_>) -> T,
) -> Result<T, String> {
    let Instance::Formula(formula) = &**instance else { return Err("this needs a formula".into()) };
    let cx = Context::new(instance.clone(), Settings::default(), WorkerId::ALONE);
    let mut work = pin!(async { inquire(&mut Solver::load(&cx, formula).await).await });
    let mut answer = Err("the oracle has no answer within the work allowed".into());
    while answer.is_err() && cx.ticks() < MOST_TICKS {
        if let Poll::Ready(found) = work.as_mut().poll(&mut task::Context::from_waker(Waker::noop())) {
            answer = Ok(found);
        }
    }
    spent.set(spent.get() + cx.ticks());
    answer
}

/// A checked solution in which all of `held` are true, if there is one.
async fn model(solver: &mut Solver<'_>, held: &[Lit]) -> Result<Option<Point>, String> {
    solver.set_assumptions(held);
    if solver.solve(Call::default()).await != Answer::Satisfiable {
        return Ok(None);
    }
    solver.cx.work(solver.formula.terms() as u64).await;
    let checked = solver.cx.instance.check(Solution::Assignment(solver.assignment()));
    checked.map(Some).map_err(|violation| violation.to_string())
}

/// A solution in which all of `held` are true, if there is one.
pub(super) fn satisfy(
    instance: &Arc<Instance>,
    held: &[Lit],
    spent: &Cell<u64>,
) -> Result<Option<Point>, String> {
    consult(instance, spent, async |solver| model(solver, held).await)?
}

/// Every solution, unless there are too many.
pub(super) fn solutions(instance: &Arc<Instance>, spent: &Cell<u64>) -> Result<Vec<Point>, String> {
    if let Instance::Vmc(vmc) = &**instance {
        let all = placements(vmc).ok_or("there are too many placements to try")?;
        let all = all.inspect(|_| spent.set(spent.get() + PLACEMENT_TICKS));
        return Ok(all.filter_map(|placement| instance.check(placement).ok()).collect());
    }
    consult(instance, spent, async |solver| {
        if solver.formula.named().count() > MOST_VARIABLES {
            return Err("there are too many variables".into());
        }
        let mut found = Vec::new();
        while let Some(point) = model(solver, &[]).await? {
            if found.len() == MOST_SOLUTIONS {
                return Err("there are too many solutions to list".into());
            }
            found.push(point);
            let differs = solver.formula.named().map(|(var, _)| var.lit(!solver.holds(var.positive())));
            let differs: Vec<Lit> = differs.collect();
            solver.add_clause(&differs);
        }
        Ok(found)
    })?
}

fn placements(vmc: &Vmc) -> Option<impl Iterator<Item = Solution>> {
    let (servers, vms) = (vmc.servers.len() as u32, vmc.vms.len() as u32);
    let count = servers.checked_pow(vms).filter(|&count| count <= MOST_PLACEMENTS)?;
    let server_of = move |code: u32, vm| code / servers.pow(vm) % servers;
    Some((0..count).map(move |code| Solution::Placement((0..vms).map(|vm| server_of(code, vm)).collect())))
}

/// The distinct costs of all solutions, unless there are too many.
pub fn feasible_costs(instance: &Arc<Instance>) -> Result<Vec<super::quiz::Costs>, String> {
    let mut points = solutions(instance, &Cell::default())?;
    points.sort_by(|a, b| a.costs.cmp(&b.costs));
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Standing {
    /// The soft literals outside the set cannot all hold.
    NotCorrecting,
    NotMinimal,
    Mcs,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub standing: Standing,
    pub reason: String,
}

/// Whether the soft literals at these places among [`soft_names`] are an MCS, and why.
pub fn judge(instance: &Arc<Instance>, picked: &[usize], spent: &Cell<u64>) -> Result<Verdict, String> {
    soft_names(instance)?;
    consult(instance, spent, async |solver| {
        let (mut given_up, mut kept) = (Vec::new(), Vec::new());
        for (place, lit) in soft_literals(solver.formula).into_iter().enumerate() {
            if picked.contains(&place) { &mut given_up } else { &mut kept }.push(lit);
        }
        let Some(point) = model(solver, &kept).await? else { return conflict_among(solver, kept).await };
        for lit in given_up {
            if let Some(better) = model(solver, &[&kept[..], &[lit]].concat()).await? {
                let reason = format!(
                    "It is a correction set, but `{}` need not be given up: a solution with {} satisfies it \
                     along with every soft literal outside the set.",
                    solver.describe(lit),
                    describe_costs(&instance.axes(), &better.costs),
                );
                return Ok(Verdict { standing: Standing::NotMinimal, reason });
            }
        }
        let reason = format!(
            "A solution with {} satisfies every soft literal outside the set, and none inside can join them.",
            describe_costs(&instance.axes(), &point.costs)
        );
        Ok(Verdict { standing: Standing::Mcs, reason })
    })?
}

/// Names a least part of `kept`, which has no solution, that has none either.
async fn conflict_among(solver: &mut Solver<'_>, mut kept: Vec<Lit>) -> Result<Verdict, String> {
    for place in (0..kept.len()).rev() {
        let lit = kept.remove(place);
        if model(solver, &kept).await?.is_some() {
            kept.insert(place, lit);
        }
    }
    let names: Vec<String> = kept.iter().map(|&lit| solver.describe(lit)).collect();
    let reason = match names.len() {
        0 => "The constraints have no solution, whatever is given up.".into(),
        1 => format!("No solution satisfies {}, so it must be in the set.", listed(&names)),
        _ => format!("No solution satisfies {} together, so one of them must be in the set.", listed(&names)),
    };
    Ok(Verdict { standing: Standing::NotCorrecting, reason })
}
