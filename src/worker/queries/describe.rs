//! One solution in the instance's own terms, and how it differs from another.

use serde::{Deserialize, Serialize};

use super::OpenInstance;
use crate::format::result::Presenter;
use crate::format::table::decimal;
use crate::generate::Picture;
use crate::model::{City, Instance, Point, Solution, legs};

/// The page lists no more than this; the downloads have everything.
const MOST_ITEMS: usize = 400;

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub title: String,
    pub items: Vec<String>,
    pub total: usize,
}

impl Listing {
    fn new(title: &str, mut items: impl Iterator<Item = impl Into<String>>) -> Self {
        let shown: Vec<String> = items.by_ref().take(MOST_ITEMS).map(Into::into).collect();
        Self { title: title.into(), total: shown.len() + items.count(), items: shown }
    }
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Difference {
    /// The other solution's, in the file's own signs.
    pub costs: Vec<f64>,
    pub listings: Vec<Listing>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Description {
    /// In the file's own signs.
    pub costs: Vec<f64>,
    pub exact: Vec<String>,
    pub picture: Option<Picture>,
    /// The variables of a formula's solution that are not 0.
    pub variables: Option<Listing>,
    pub difference: Option<Difference>,
}

impl OpenInstance {
    pub(super) fn describe(&self, point: &Point, other: Option<&Point>) -> Description {
        let presenter = Presenter::new(self.problem.instance());
        let signed = |point: &Point| presenter.costs(point).iter().map(|cost| cost.to_f64()).collect();
        let (picture, variables) = match (self.problem.instance(), &point.solution) {
            (Instance::Vmc(vmc), Solution::Placement(placement)) => {
                (Some(Picture::of_placement(vmc, placement)), None)
            }
            (Instance::Tsp(tsp), Solution::Tour(tour)) => {
                let cities = tour.iter().map(|&city| tsp.numbers[usize::from(city)].to_string());
                (Picture::of_tour(tsp, tour), Some(Listing::new("Cities in order", cities)))
            }
            (_, Solution::Assignment(values)) if presenter.has_integers() => {
                let items =
                    presenter.values(values).map(|(name, value)| format!("{name} = {}", decimal(&value)));
                (None, Some(Listing::new("Variables that are not 0", items)))
            }
            (_, Solution::Assignment(values)) => (
                self.summary.recipe.as_ref().and_then(|recipe| recipe.picture(presenter.true_names(values))),
                Some(Listing::new("True variables", presenter.true_names(values))),
            ),
            _ => (None, None),
        };
        let difference = other.map(|other| Difference {
            costs: signed(other),
            listings: changes(self.problem.instance(), &presenter, &other.solution, &point.solution),
        });
        let exact = presenter.costs(point).iter().map(ToString::to_string).collect();
        Description { costs: signed(point), exact, picture, variables, difference }
    }
}

fn changes(instance: &Instance, presenter: &Presenter, from: &Solution, to: &Solution) -> Vec<Listing> {
    match (instance, from, to) {
        (Instance::Tsp(tsp), Solution::Tour(from), Solution::Tour(to)) => {
            let only = |title, own: &[City], other: &[City]| {
                let mut after = vec![0; other.len()];
                legs(other).for_each(|[a, b]| after[usize::from(a)] = b);
                let roads =
                    legs(own).filter(|&[a, b]| after[usize::from(a)] != b && after[usize::from(b)] != a);
                let numbers = roads.map(|road| road.map(|city| tsp.numbers[usize::from(city)]));
                Listing::new(title, numbers.map(|[a, b]| format!("{a}–{b}")))
            };
            vec![only("Roads only in this one", to, from), only("Roads only in the pinned one", from, to)]
        }
        (Instance::Vmc(vmc), Solution::Placement(from), Solution::Placement(to)) => {
            let moved = vmc.vms.iter().zip(from.iter().zip(to)).filter(|(_, (from, to))| from != to);
            let items = moved.map(|(vm, (from, to))| format!("{}.{}: {from} → {to}", vm.job, vm.index));
            vec![Listing::new("VMs on another server (job.index: pinned → this)", items)]
        }
        (_, Solution::Assignment(from), Solution::Assignment(to)) if presenter.has_integers() => {
            let items = presenter.all_variables().filter_map(|variable| {
                let (from, to) = (variable.value(from), variable.value(to));
                (from != to).then(|| format!("{}: {} → {}", variable.name(), decimal(&from), decimal(&to)))
            });
            vec![Listing::new("Variables with another value (pinned → this)", items)]
        }
        (_, Solution::Assignment(from), Solution::Assignment(to)) => {
            let only = |title, holds: bool| {
                let changed =
                    presenter.variables.iter().filter(|(var, _)| from.value(*var) != to.value(*var));
                Listing::new(title, changed.filter(|(var, _)| to.value(*var) == holds).map(|(_, name)| *name))
            };
            vec![only("True only in this one", true), only("True only in the pinned one", false)]
        }
        _ => Vec::new(),
    }
}
