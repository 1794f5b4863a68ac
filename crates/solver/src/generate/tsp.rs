//! The bi-objective travelling salesperson. A small one is OPB, with a variable for each road and every short cycle
//! forbidden; a larger one is two TSPLIB maps.

use super::opb::{Opb, letter, pairs};
use super::picture::{Picture, Spot};
use super::recipe::Generated;
use crate::random::Random;

/// Beyond this, the short cycles are too many to write out.
pub const MOST_OPB_CITIES: usize = 14;

/// Cities at random in a square, on each of two maps.
pub fn tsplib(random: &mut Random, cities: usize) -> String {
    let mut text = String::new();
    for map in (0..2).map(letter) {
        text += &format!(
            "NAME: map {map}\nTYPE: TSP\nDIMENSION: {cities}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
        );
        for city in 1..=cities {
            text += &format!("{city} {} {}\n", random.between(0, 3000), random.between(0, 3000));
        }
        text += "EOF\n";
    }
    text
}

pub struct Tsp {
    maps: Vec<Vec<Spot>>,
}

fn name((a, b): (usize, usize)) -> String {
    format!("road{}_{}", a.min(b) + 1, a.max(b) + 1)
}

impl Tsp {
    pub fn draw(random: &mut Random, cities: usize) -> Self {
        Self { maps: (0..2).map(|_| Spot::scatter(random, cities)).collect() }
    }
}

impl Generated for Tsp {
    fn write(&self, opb: &mut Opb) {
        let cities = self.maps[0].len();
        opb.comment("roadN_M: the tour goes directly between cities N and M");
        for (index, map) in self.maps.iter().enumerate() {
            let lengths = pairs(cities).map(|(a, b)| (map[a].distance(map[b]), name((a, b))));
            opb.objective("min", &format!("Length on map {} [km]", letter(index)), lengths);
        }
        opb.comment("two roads meet in each city");
        for city in 0..cities {
            opb.count((0..cities).filter(|&other| other != city).map(|other| name((city, other))), "=", 2);
        }
        // A tour that falls apart has a cycle of at most half the cities.
        opb.comment("no cycle leaves cities out");
        for set in (0..1u32 << cities).filter(|set| (3..=cities as u32 / 2).contains(&set.count_ones())) {
            let inside = pairs(cities).filter(|&(a, b)| set >> a & set >> b & 1 == 1);
            opb.count(inside.map(name), "<=", i64::from(set.count_ones()) - 1);
        }
    }

    fn picture(&self, is_true: &dyn Fn(String) -> bool) -> Option<Picture> {
        let cities = self.maps[0].len();
        let mut tour = vec![0];
        while tour.len() < cities {
            let here = tour[tour.len() - 1];
            tour.push((0..cities).find(|city| !tour.contains(city) && is_true(name((here, *city))))?);
        }
        Some(Picture::Tour { maps: self.maps.clone(), tour })
    }
}
