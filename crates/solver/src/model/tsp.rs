//! The symmetric travelling salesperson with one map for each objective, and its formula.

use std::sync::OnceLock;

use super::{Assignment, Axis, Circuit, Cost, Formula, Linear, Objective, Relation, Term, Var, Violation};

/// A city's place among [`Tsp::numbers`].
pub type City = u16;

/// The distances between the cities under one objective.
#[derive(Clone, Debug)]
pub struct Map {
    /// The name that its file gives it.
    pub name: String,
    /// Row by row. None is negative, and the table is symmetric.
    pub distances: Vec<i32>,
    /// Where to draw each city; empty if the file does not say.
    pub places: Vec<[f64; 2]>,
}

/// It has at least three cities and one map.
#[derive(Clone, Debug)]
pub struct Tsp {
    /// The file's number for each city, rising.
    pub numbers: Vec<u32>,
    /// One map for each objective.
    pub maps: Vec<Map>,
    formula: OnceLock<Formula>,
}

impl Tsp {
    pub(crate) fn new(numbers: Vec<u32>, maps: Vec<Map>) -> Self {
        Self { numbers, maps, formula: OnceLock::new() }
    }

    /// The number of cities.
    pub fn cities(&self) -> usize {
        self.numbers.len()
    }

    pub(crate) fn axes(&self) -> Vec<Axis> {
        let axis = |map: &Map| Axis {
            name: format!("Length on {}", map.name),
            unit: String::new(),
            maximise: false,
        };
        self.maps.iter().map(axis).collect()
    }

    /// The length of the road between two cities on one map.
    #[inline]
    pub fn distance(&self, map: usize, a: City, b: City) -> i64 {
        self.maps[map].distances[usize::from(a) * self.cities() + usize::from(b)].into()
    }

    /// The length of a closed tour on one map.
    pub fn length(&self, map: usize, tour: &[City]) -> i64 {
        legs(tour).map(|[a, b]| self.distance(map, a, b)).sum()
    }

    /// The costs of a tour, if it visits every city once.
    pub fn check(&self, tour: &[City]) -> Result<Vec<Cost>, Violation> {
        let mut is_visited = vec![false; self.cities()];
        for &city in tour {
            if std::mem::replace(is_visited.get_mut(usize::from(city)).ok_or(Violation::Foreign)?, true) {
                return Err(Violation::Tour(format!(
                    "it visits city {} twice",
                    self.numbers[usize::from(city)]
                )));
            }
        }
        match is_visited.iter().position(|&visited| !visited) {
            Some(city) => Err(Violation::Tour(format!("it leaves out city {}", self.numbers[city]))),
            None => Ok((0..self.maps.len()).map(|map| self.length(map, tour).into()).collect()),
        }
    }

    /// The variable of [`Tsp::formula`] that says that the tour goes directly between two cities.
    pub fn road(a: City, b: City) -> Var {
        let (low, high) = (usize::from(a.min(b)), usize::from(a.max(b)));
        Var::new(high * (high - 1) / 2 + low)
    }

    /// A variable for each road, two roads in each city, and the circuit constraint. It is made on first use.
    pub fn formula(&self) -> &Formula {
        self.formula.get_or_init(|| {
            let (cities, mut formula) = (0..self.cities() as City, Formula::default());
            let edges: Vec<[City; 2]> = cities.clone().flat_map(|b| (0..b).map(move |a| [a, b])).collect();
            for ends in &edges {
                let [a, b] = ends.map(|city| self.numbers[usize::from(city)]);
                formula.add_variable(&format!("road{a}_{b}"));
            }
            let term = |weight: i64, a, b| Term::new(weight, Self::road(a, b).positive());
            for a in cities.clone() {
                let mut roads = cities.clone().filter(|&b| b != a).map(|b| term(1, a, b)).collect();
                formula.add_constraint(&mut roads, Relation::Equal, 2, 0).expect("counts are small");
            }
            for (map, axis) in self.axes().into_iter().enumerate() {
                let lengths = edges.iter().map(|&[a, b]| term(self.distance(map, a, b), a, b)).collect();
                let linear = Linear::new(lengths, 0).expect("distances have 31 bits");
                formula.objectives.push(Objective { axis, linear, scale: 1, ratios: Vec::new(), line: 0 });
            }
            formula.circuit = Some(Circuit { nodes: self.cities(), edges, fixed: Vec::new() });
            formula
        })
    }

    pub(crate) fn assignment(&self, tour: &[City]) -> Assignment {
        let mut assignment = Assignment::new(self.formula().variables());
        legs(tour).for_each(|[a, b]| assignment.set(Self::road(a, b).positive()));
        assignment
    }
}

/// The roads of a tour in order, with the one that closes it.
pub fn legs(tour: &[City]) -> impl Iterator<Item = [City; 2]> + Clone {
    tour.windows(2).map(|pair| [pair[0], pair[1]]).chain(tour.last().map(|&last| [last, tour[0]]))
}
