//! One solution in the instance's own terms, and how it differs from another.

use serde::{Deserialize, Serialize};

use super::OpenInstance;
use super::drafts::text_of;
use crate::answer::{Answer, Shape, Solved};
use crate::format::layout::Layout;
use crate::format::result::Presenter;
use crate::format::table::decimal;
use crate::format::{Format, Printout, parameters, printout};
use crate::generate::Picture;
use crate::model::{City, Cost, Instance, Kind, Point, Solution, Variable, legs};

/// The page lists no more than this; the downloads have everything.
const MOST_ITEMS: usize = 400;
const MOST_PRINTED_BYTES: usize = 4 << 20;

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

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Description {
    /// In the file's own signs.
    pub costs: Vec<f64>,
    pub exact: Vec<String>,
    pub picture: Option<Picture>,
    pub answer: Answer,
    /// What a MathProg model prints.
    pub printout: Option<Printout>,
    /// The variables of a formula's solution that are not 0, and in no grid.
    pub variables: Option<Listing>,
    pub difference: Option<Difference>,
}

impl OpenInstance {
    pub(super) fn describe(&self, point: &Point, other: Option<&Point>, layout: &Layout) -> Description {
        let (instance, presenter) = (self.problem.instance(), Presenter::new(self.problem.instance()));
        let signed = |point: &Point| presenter.costs(point).iter().map(|cost| cost.to_f64()).collect();
        let listings = other.map(|other| changes(instance, &other.solution, &point.solution));
        let mut description = Description {
            costs: signed(point),
            exact: presenter.costs(point).iter().map(ToString::to_string).collect(),
            difference: other
                .zip(listings)
                .map(|(other, listings)| Difference { costs: signed(other), listings }),
            ..Description::default()
        };
        match (instance, &point.solution) {
            (Instance::Vmc(vmc), Solution::Placement(placement)) => {
                description.picture = Some(Picture::of_placement(vmc, placement));
            }
            (Instance::Tsp(tsp), Solution::Tour(tour)) => {
                let cities = tour.iter().map(|&city| tsp.numbers[usize::from(city)].to_string());
                description.picture = Picture::of_tour(tsp, tour);
                description.variables = Some(Listing::new("Cities in order", cities));
            }
            (_, Solution::Assignment(this)) => {
                let other = other.and_then(|other| match &other.solution {
                    Solution::Assignment(values) => Some(values),
                    _ => None,
                });
                let variables: Vec<Variable> = presenter.all_variables().collect();
                let recipe = self.summary.recipe.as_ref();
                description.picture = recipe.and_then(|recipe| recipe.picture(presenter.true_names(this)));
                description.printout = self.printed_model().and_then(|text| printout(text, instance, point));
                self.lay_out(Solved { variables: &variables, this, other }, layout, &mut description);
            }
            _ => {}
        }
        description
    }

    /// The text of a MathProg model, unless it is too long to be read again for each solution.
    fn printed_model(&self) -> Option<&str> {
        let is_suited =
            self.problem.format() == Some(Format::MathProg) && self.text.size() <= MOST_PRINTED_BYTES;
        self.model_text.get_or_init(|| is_suited.then(|| text_of(&self.text).ok()).flatten()).as_deref()
    }

    /// Puts the indexed variables in grids, unless there is a picture, and lists the rest.
    fn lay_out(&self, solved: Solved, layout: &Layout, description: &mut Description) {
        let shape = self.shape.get_or_init(|| match description.picture {
            Some(_) => Shape::default(),
            None => Shape::new(solved.variables, self.printed_model().map(parameters).unwrap_or_default()),
        });
        let (answer, is_shown) = shape.answer(solved, layout);
        let rest: Vec<Variable> = solved
            .variables
            .iter()
            .zip(is_shown)
            .filter(|(_, is_shown)| !is_shown)
            .map(|(it, _)| *it)
            .collect();
        let has_grids = !answer.grids.is_empty();
        description.answer = answer;
        if has_grids && rest.is_empty() {
            return;
        }
        let has_integers = solved.variables.iter().any(|variable| variable.kind() != Kind::Binary);
        let (this, zero) = (solved.this, Cost::from(0));
        let set = rest.iter().filter(|variable| variable.value(this) != zero);
        description.variables = Some(match has_integers {
            true => Listing::new(
                if has_grids { "Other variables that are not 0" } else { "Variables that are not 0" },
                set.map(|variable| format!("{} = {}", variable.name(), decimal(&variable.value(this)))),
            ),
            false => Listing::new(
                if has_grids { "Other true variables" } else { "True variables" },
                set.map(|variable| variable.name()),
            ),
        });
        let (Some(difference), Some(other)) = (&mut description.difference, solved.other) else { return };
        let changed = || rest.iter().filter(|variable| variable.value(other) != variable.value(this));
        difference.listings = if has_integers {
            let value = |variable: &Variable, values| decimal(&variable.value(values));
            let items =
                changed().map(|it| format!("{}: {} → {}", it.name(), value(it, other), value(it, this)));
            vec![Listing::new("Variables with another value (pinned → this)", items)]
        } else {
            let only = |title, values| {
                Listing::new(title, changed().filter(|it| it.value(values) != zero).map(|it| it.name()))
            };
            vec![only("True only in this one", this), only("True only in the pinned one", other)]
        };
    }
}

/// How two tours or two placements differ.
fn changes(instance: &Instance, from: &Solution, to: &Solution) -> Vec<Listing> {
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
        _ => Vec::new(),
    }
}
