//! Functions that ask about the instance. Their values do not depend on how the oracle searches.

use super::{Call, Function, Outcome, Value};
use crate::probe::{self, Standing, Verdict};
use paretoscope_solver::format::quote;
use paretoscope_solver::model::Solution;

pub const FUNCTIONS: &[Function] = &[
    ("variables", 0, 0, |call| {
        Ok(Value::from_literals(call.lab()?.formula()?.named().map(|it| it.1.into())))
    }),
    ("softs", 0, 0, |call| Ok(Value::from_literals(probe::soft_names(call.lab()?.problem.instance())?))),
    ("solutions", 0, 0, |call| call.lab()?.solutions(call.work)),
    ("negated", 1, 1, |call| Ok(Value::from_literals(call[0].literals()?.iter().map(|it| negated(it))))),
    ("braces", 1, 1, |call| Value::from_text(&format!("`{{{}}}`", call[0].literals()?.join(", ")))),
    ("weight", 2, 2, weight),
    ("solution", 1, 1, |call| {
        let point =
            solution(call)?.map_err(|cause| format!("{} is no solution: {cause}", call[0].shown()))?;
        call.lab()?.point(&point)
    }),
    ("is_solution", 1, 1, |call| Ok(Value::Flag(solution(call)?.is_ok()))),
    ("costs", 1, 1, costs),
    ("chosen", 1, 1, chosen),
    ("given_up", 1, 1, given_up),
    ("can_hold", 1, 1, can_hold),
    ("is_correction_set", 1, 1, |call| Ok(Value::Flag(judge(call)?.standing != Standing::NotCorrecting))),
    ("is_mcs", 1, 1, |call| Ok(Value::Flag(judge(call)?.standing == Standing::Mcs))),
    ("verdict", 1, 1, |call| Value::from_text(&judge(call)?.reason)),
];

fn negated(literal: &str) -> String {
    literal.strip_prefix('¬').map_or_else(|| format!("¬{literal}"), String::from)
}

/// What an objective loses when a soft literal is false.
fn weight(call: &Call<'_>) -> Outcome {
    let (formula, lits) = (call.lab()?.formula()?, call.lab()?.lits(&call[0])?);
    let objective = &formula.objectives[call[1].position(formula.objectives.len())?];
    call.work.charge(objective.linear.terms.len() as u64 * (1 + lits.len() as u64))?;
    let terms = objective.linear.terms.iter().filter(|term| lits.contains(&!term.lit));
    Value::from_number(terms.map(|term| term.weight).sum::<i64>() as f64 / objective.scale as f64)
}

fn solution(call: &Call<'_>) -> Result<Result<paretoscope_solver::model::Point, &'static str>, String> {
    let lab = call.lab()?;
    let checked = lab.problem.instance().check(Solution::Assignment(lab.assignment(call.work, &call[0])?));
    Ok(checked.map_err(|_| "with just these true, a constraint is broken"))
}

fn costs(call: &Call<'_>) -> Outcome {
    let lab = call.lab()?;
    let assignment = lab.assignment(call.work, &call[0])?;
    let costs = lab.formula()?.costs(&assignment).map_err(|violation| violation.to_string())?;
    lab.point(&paretoscope_solver::model::Point { costs, solution: Solution::Assignment(assignment) })
}

const NO_SOLUTION: &str = "this point comes without its solution";

fn chosen(call: &Call<'_>) -> Outcome {
    call.lab()?.chosen(call.work, call[0].point()?)?.ok_or(NO_SOLUTION.into())
}

fn given_up(call: &Call<'_>) -> Outcome {
    let (lab, point) = (call.lab()?, call[0].point()?);
    if let Some(corrected) = &point.corrected {
        return Ok(corrected.clone());
    }
    call.work.charge(lab.weight)?;
    let (assignment, formula) = (point.assignment.as_ref().ok_or(NO_SOLUTION)?, lab.linear_formula()?);
    let broken = probe::soft_literals(formula).into_iter().filter(|&lit| !assignment.holds(lit));
    Ok(Value::from_literals(broken.map(|lit| formula.describe(lit))))
}

fn can_hold(call: &Call<'_>) -> Outcome {
    let lab = call.lab()?;
    let lits = lab.lits(&call[0])?;
    Ok(Value::Flag(call.work.metered(|spent| probe::satisfy(&lab.problem, &lits, spent))?.is_some()))
}

fn judge(call: &Call<'_>) -> Result<Verdict, String> {
    let problem = &call.lab()?.problem;
    let names = probe::soft_names(problem.instance())?;
    let place = |literal: &String| {
        names.iter().position(|name| name == literal).ok_or_else(|| match names.contains(&negated(literal)) {
            true => format!("{} is not a soft literal, but {} is", quote(literal), quote(&negated(literal))),
            false => format!("{} is not a soft literal", quote(literal)),
        })
    };
    let picked: Vec<usize> = call[0].literals()?.iter().map(place).collect::<Result<_, _>>()?;
    call.work.metered(|spent| probe::judge(problem, &picked, spent))
}
