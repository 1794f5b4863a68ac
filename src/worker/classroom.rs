//! Answers a class's questions about the instance in a query worker. Each answer is bounded work.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::send;
use super::wire::Packed;
use crate::format::set_budget;
use crate::model::Instance;
use crate::run::replay::Script;
use crate::search::solver::playable;
use paretoscope_course::probe;

/// Heavier instances are not looked into.
const MOST_WEIGHT: u64 = 20_000;

#[derive(Serialize, Deserialize)]
pub enum Inquiry {
    /// Gives the costs of all solutions within this migration budget.
    Feasible(f64),
    /// Gives the [`crate::run::replay::Outline`] of a run.
    Outline(Script),
    /// Gives the [`crate::run::replay::Consultation`] after a step of a run, if there is one.
    Consult(Script, u64),
    /// Gives the names of the soft literals.
    Softs,
    /// Gives the [`probe::Verdict`] on some of those.
    Judge(Vec<usize>),
}

fn reply<T: Serialize + serde::de::DeserializeOwned>(answer: Result<T, String>) {
    send(&answer.map(|answer| Packed::new(&answer)));
}

pub fn answer(inquiry: Inquiry, instance: &Instance, weight: u64) {
    let small = |budget: f64| {
        let mut copy =
            (weight <= MOST_WEIGHT).then(|| instance.clone()).ok_or("the instance is too large")?;
        set_budget(&mut copy, budget);
        Ok(Arc::new(copy))
    };
    match inquiry {
        Inquiry::Feasible(budget) => reply(small(budget).and_then(|small| probe::feasible_costs(&small))),
        Inquiry::Outline(script) => reply(
            small(script.settings.migration_budget)
                .and_then(|small| script.outline(&small).ok_or("the run is long".into())),
        ),
        Inquiry::Consult(script, step) => reply(match small(script.settings.migration_budget) {
            Ok(small) => script.consult(&small, step),
            Err(cause) => playable(instance).and(Err(cause)),
        }),
        Inquiry::Softs => reply(small(100.0).and_then(|small| probe::soft_names(&small))),
        Inquiry::Judge(picked) => {
            reply(small(100.0).and_then(|small| probe::judge(&small, &picked, &Default::default())))
        }
    }
}
