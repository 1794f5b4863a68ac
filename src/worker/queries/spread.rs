//! How each variable differs across some points of a front.

use crate::sorting::Sorting;
use serde::{Deserialize, Serialize};

use super::OpenInstance;
use crate::format::variables::{Decision, decisions};
use crate::model::{Cost, Instance, Kind, Point, Variable};
use crate::worker::wire::Packed;
use paretoscope_plot::{count, number};

/// The page lists no more than this; a search finds the others.
const MOST_ROWS: usize = 60;

#[derive(Serialize, Deserialize)]
pub struct SpreadQuery {
    pub points: Vec<Packed<Point>>,
    /// List the variables that are the same in all the points, and not those that differ.
    pub same: bool,
    /// Part of a name, in any case. A search lists variables of both kinds.
    pub search: String,
}

#[derive(Serialize, Deserialize)]
pub struct VariableRow {
    /// Its place among all the variables.
    pub index: u32,
    pub name: String,
    /// The values at which it can be locked.
    pub range: Option<(i64, i64)>,
    /// Its values across the points, in words.
    pub across: String,
}

#[derive(Serialize, Deserialize)]
pub struct Spread {
    pub total: usize,
    /// How many are the same in all the points.
    pub same: usize,
    /// How many the query asks for; `rows` has the first of them.
    pub matching: usize,
    pub rows: Vec<VariableRow>,
}

fn shown(value: &Cost) -> String {
    number(value.to_f64())
}

fn range(decision: Decision, instance: &Instance) -> Option<(i64, i64)> {
    match (decision, instance) {
        (_, Instance::Vmc(vmc)) => Some((0, vmc.servers.len() as i64 - 1)),
        (Decision::Variable(Variable::Integer(variable)), _) => {
            variable.kind.is_whole().then_some(variable.range)
        }
        _ => Some((0, 1)),
    }
}

fn across(decision: Decision, points: &[Point]) -> String {
    let values = || points.iter().map(|point| decision.value(point));
    match (decision.extremes(points), decision) {
        (None, _) => String::new(),
        (Some((least, most)), _) if least == most => format!("always {}", shown(&least)),
        (_, Decision::Server(..)) => {
            let mut servers: Vec<Cost> = values().collect();
            servers.order_by(Cost::cmp);
            servers.dedup();
            format!("{} servers", servers.len())
        }
        (Some((_, most)), Decision::Variable(variable)) if variable.kind() == Kind::Binary => {
            format!(
                "in {} of {}",
                count(values().filter(|value| *value == most).count()),
                count(points.len())
            )
        }
        (Some((least, most)), _) => format!("{} to {}", shown(&least), shown(&most)),
    }
}

impl OpenInstance {
    pub(super) fn spread(&self, SpreadQuery { points, same, search }: SpreadQuery) -> Spread {
        let points: Vec<Point> = points.iter().map(Packed::unpack).collect();
        let (all, search) = (decisions(self.problem.instance()), search.trim().to_lowercase());
        let first_value = |decision: &Decision| points.first().map(|point| decision.value(point));
        let agrees = |decision: &Decision| {
            let first = first_value(decision);
            points.iter().all(|point| Some(decision.value(point)) == first)
        };
        let agreed: Vec<bool> = all.iter().map(agrees).collect();
        let is_wanted = |&index: &usize| match search.is_empty() {
            true => agreed[index] == same,
            false => all[index].name().to_lowercase().contains(&search),
        };
        let mut wanted: Vec<usize> = (0..all.len()).filter(is_wanted).collect();
        // What every point chooses says more than what none does.
        if same && points.len() > 1 && !self.summary.is_vmc {
            wanted.order_by_key(|&index| first_value(&all[index]) == Some(0.into()));
        }
        let row = |&index: &usize| VariableRow {
            index: index as u32,
            name: all[index].name().into(),
            range: range(all[index], self.problem.instance()),
            across: across(all[index], &points),
        };
        Spread {
            total: all.len(),
            same: agreed.iter().filter(|&&agreed| agreed).count(),
            matching: wanted.len(),
            rows: wanted.iter().take(MOST_ROWS).map(row).collect(),
        }
    }

    /// The values of the variables at these places.
    pub(super) fn values(&self, point: &Point, places: &[u32]) -> Vec<String> {
        let all = decisions(self.problem.instance());
        places
            .iter()
            .filter_map(|&place| all.get(place as usize))
            .map(|decision| shown(&decision.value(point)))
            .collect()
    }
}
