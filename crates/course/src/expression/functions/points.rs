//! Functions of points: dominance and the indicators.

use super::{Call, Function, Outcome, Value};
use crate::expression::CostPoint;
use crate::quiz::Costs;
use paretoscope_solver::front::{Scale, covers, hypervolume, igd};

pub const FUNCTIONS: &[Function] = &[
    ("point", 1, 8, point),
    ("dominates", 2, 2, |call| Ok(Value::Flag(dominates(&call[0].point()?.costs, &call[1].point()?.costs)))),
    ("covers", 2, 2, |call| Ok(Value::Flag(covers(&call[0].point()?.costs, &call[1].point()?.costs)))),
    ("non_dominated", 1, 1, non_dominated),
    ("distance", 2, 2, |call| Value::from_number(distance(&call[0].point()?.costs, &call[1].point()?.costs))),
    ("hv", 2, 2, |call| Value::from_number(volume(call, &call[0].costs()?, &call[1].point()?.costs)?)),
    ("scaled_hv", 2, 2, scaled_hv),
    ("igd", 2, 2, |call| {
        call.work.charge(call[0].size() as u64 * call[1].size() as u64)?;
        Value::from_number(igd(&call[0].costs()?, &call[1].costs()?).ok_or("a list is empty")?)
    }),
];

fn dominates(a: &[f64], b: &[f64]) -> bool {
    covers(a, b) && a != b
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

fn point(call: &Call<'_>) -> Outcome {
    let (axes, values) = (&call.lab()?.axes, Value::from_items(call.arguments.into())?.numbers()?);
    if values.len() != axes.len() {
        return Err(format!("the instance has {} objectives, not {}", axes.len(), values.len()));
    }
    Value::from_point(CostPoint::of_values(axes, &values))
}

fn non_dominated(call: &Call<'_>) -> Outcome {
    let costs = call[0].costs()?;
    call.work.charge(call[0].size() as u64 * costs.len() as u64)?;
    let is_kept = |&(place, _): &(usize, &Value)| {
        !costs[..place].contains(&costs[place]) && !costs.iter().any(|other| dominates(other, &costs[place]))
    };
    Value::from_items(call[0].each().iter().enumerate().filter(is_kept).map(|(_, it)| it.clone()).collect())
}

fn volume(call: &Call<'_>, points: &[Costs], reference: &[f64]) -> Result<f64, String> {
    let count = points.len() as u64;
    call.work.charge(match reference.len() as u32 {
        ..=3 => 200 * count,
        objectives => (count + 10).saturating_pow(objectives.min(5) - 2).saturating_mul(200),
    })?;
    Ok(hypervolume(points, reference))
}

/// HV as Compare shows it: on axes that are scaled to the points of all runs.
fn scaled_hv(call: &Call<'_>) -> Outcome {
    let Some(scale) = Scale::around(call[1].costs()?) else { return Ok(Value::Number(0.0)) };
    let scaled: Vec<Costs> = call[0].costs()?.iter().map(|costs| scale.apply(costs)).collect();
    Value::from_number(volume(call, &scaled, &scale.apply(&scale.default_reference()))?)
}
