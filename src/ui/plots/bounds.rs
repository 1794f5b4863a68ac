//! The proven bounds that the plot of a VMC front shows.

use yew::prelude::*;

use crate::front::Status;
use crate::page::record::Record;
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::worker::queries::Bounds;
use paretoscope_plot::Overlay;

async fn bounds(question: Option<(Problem, f64)>) -> Option<Overlay> {
    let (problem, budget) = question?;
    problem.ask(Bounds(budget)).await.ok()?.map(Overlay::Bounds)
}

/// The bounds under a run's migration budget, while its front is not proven.
#[hook]
pub fn use_bounds(problem: Option<&Problem>, record: Option<&Record>) -> Option<Overlay> {
    let record = record.filter(|record| record.status == Status::Partial);
    let question = problem.cloned().zip(record.map(|record| record.settings.migration_budget));
    use_latest(question.clone(), bounds).filter(|answer| answer.0 == question)?.1.clone()
}
