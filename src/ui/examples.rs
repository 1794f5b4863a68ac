//! The instances that the page offers.

use super::problem::{Input, Problem};
use crate::generate::Recipe;
use crate::page::work::About;
use crate::worker::wire::Content;

pub struct Example {
    pub title: &'static str,
    /// A recipe, or the name of a file.
    name: &'static str,
    /// The file's text; empty for a recipe.
    text: &'static str,
    pub about: &'static str,
}

const fn generated(title: &'static str, name: &'static str) -> Example {
    Example { title, name, text: "", about: "" }
}

/// A first visit opens the first.
pub const EXAMPLES: &[Example] = &[
    generated(
        "Knapsack, two kinds of profit",
        "knapsack items=100 objectives=2 capacity=50 profits=tiers seed=1",
    ),
    Example {
        title: "Picnic, small enough to step through",
        name: "picnic.opb",
        text: include_str!("../../www/examples/picnic.opb"),
        about: "Choose dishes that make a whole meal, for the lowest price and the lightest rucksack.",
    },
    Example {
        title: "VM consolidation, small enough to play",
        name: "rack.vmc",
        text: include_str!("../../www/examples/rack.vmc"),
        about: "Place five virtual machines on three servers, for the least energy, wastage and migration.",
    },
    generated("VM consolidation, 8 servers", "vmc servers=8 load=50 placed=75 shape=trace seed=1"),
    generated("VM consolidation, 32 servers", "vmc servers=32 load=50 placed=100 shape=trace seed=1"),
    generated("Knapsack, three kinds of profit", "knapsack items=25 objectives=3 capacity=50 seed=1"),
    generated("Knapsack, five kinds of profit", "knapsack items=14 objectives=5 capacity=50 seed=1"),
    generated("Quadratic assignment", "qap facilities=7 objectives=2 seed=1"),
    generated("Tank allocation", "tanks tanks=16 cargoes=5 seed=1"),
    generated("Travelling salesperson", "tsp cities=8 seed=1"),
    Example {
        title: "Timetable, one objective (MaxSAT)",
        name: "talks.opb",
        text: include_str!("../../www/examples/talks.opb"),
        about: "Give the main hall to events that do not overlap, and disappoint the fewest listeners.",
    },
    Example {
        title: "School renovation, from a table",
        name: "school.opb",
        text: include_str!("../../www/examples/school.opb"),
        about: "Choose at most one measure for each part of a school, to save the most CO2 for the least money.",
    },
    Example {
        title: "Ferry crossings, in MathProg",
        name: "ferries.mod",
        text: include_str!("../../www/examples/ferries.mod"),
        about: "Decide how often two ferries sail, for the lowest cost and the shortest queue.",
    },
    Example {
        title: "Nurses’ rota, in MathProg",
        name: "rota.mod",
        text: include_str!("../../www/examples/rota.mod"),
        about: "Plan a week of shifts, so that few are left short and few wishes are refused.",
    },
    Example {
        title: "Job shop, in MathProg",
        name: "workshop.mod",
        text: include_str!("../../www/examples/workshop.mod"),
        about: "Schedule five pieces of furniture on three machines, to finish early and to deliver on time.",
    },
];

impl Example {
    pub fn input(&self) -> Input {
        let file = |_| Input::File { name: self.name.into(), content: Content::text(self.text) };
        self.name.parse().map_or_else(file, Input::Recipe)
    }

    pub fn is(&self, recipe: Option<&Recipe>, name: &str, bytes: usize) -> bool {
        match recipe {
            Some(recipe) => self.name.parse().as_ref() == Ok(recipe) && recipe.file_name() == name,
            None => self.name == name && self.text.len() == bytes,
        }
    }

    pub fn is_first(kept: &About) -> bool {
        EXAMPLES[0].is(kept.recipe.as_ref(), &kept.name, kept.bytes)
    }

    pub fn position(problem: &Problem) -> Option<usize> {
        EXAMPLES
            .iter()
            .position(|example| example.is(problem.recipe.as_ref(), &problem.name, problem.text().size()))
    }
}
