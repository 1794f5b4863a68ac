//! One weighted sum of the maps, in whole numbers, with each city's nearest neighbours on it.

use crate::model::{City, Tsp};
use crate::search::Context;

/// New roads go to one of this many nearest cities.
const NEIGHBOURS: usize = 10;
/// The longest road has at most this length, which is fine enough for rounding not to matter.
const LONGEST: f64 = (1 << 28) as f64;

pub struct WeightedMap {
    cities: usize,
    distances: Vec<i32>,
    /// For each city, the nearest others with their distances, nearest first.
    neighbours: Vec<Vec<(i32, City)>>,
    /// By map: its longest road.
    longest: Vec<f64>,
    /// What turns a weighted sum of lengths into a length on this map.
    pub factor: f64,
}

impl WeightedMap {
    pub fn new(tsp: &Tsp) -> Self {
        let cities = tsp.cities();
        let longest =
            tsp.maps.iter().map(|map| map.distances.iter().copied().max().unwrap_or(0).into()).collect();
        Self {
            cities,
            distances: vec![0; cities * cities],
            neighbours: vec![Vec::new(); cities],
            longest,
            factor: 1.0,
        }
    }

    pub async fn weigh(&mut self, cx: &Context, tsp: &Tsp, weights: &[f64]) {
        let longest: f64 = weights.iter().zip(&self.longest).map(|(weight, longest)| weight * longest).sum();
        self.factor = if longest > 0.0 { LONGEST / longest } else { 1.0 };
        for (city, (row, nearest)) in
            self.distances.chunks_mut(self.cities).zip(&mut self.neighbours).enumerate()
        {
            row.fill(0);
            for (map, weight) in tsp.maps.iter().zip(weights) {
                let (factor, own) = (weight * self.factor, &map.distances[city * self.cities..]);
                row.iter_mut()
                    .zip(own)
                    .for_each(|(sum, &distance)| *sum += (factor * f64::from(distance)) as i32);
            }
            nearest.clear();
            let mut limit = i32::MAX;
            for (other, &distance) in row.iter().enumerate().filter(|&(other, _)| other != city) {
                if distance < limit {
                    let entry = (distance, other as City);
                    nearest.insert(nearest.partition_point(|&near| near < entry), entry);
                    nearest.truncate(NEIGHBOURS);
                    limit = nearest.get(NEIGHBOURS - 1).map_or(i32::MAX, |last| last.0);
                }
            }
            cx.work(60 + (self.cities * (weights.len() + 1) / 10) as u64).await;
        }
    }

    #[inline]
    pub fn distance(&self, a: City, b: City) -> i64 {
        self.distances[usize::from(a) * self.cities + usize::from(b)].into()
    }

    #[inline]
    pub fn neighbours(&self, city: City) -> impl Iterator<Item = (i64, City)> {
        self.neighbours[usize::from(city)].iter().map(|&(distance, other)| (distance.into(), other))
    }

    /// The tour that always goes on to the nearest city that it has not seen.
    pub fn nearest_neighbour_tour(&self) -> Vec<City> {
        let mut tour: Vec<City> = (0..self.cities as City).collect();
        for place in 1..tour.len() {
            let nearest =
                (place..tour.len()).min_by_key(|&other| self.distance(tour[place - 1], tour[other]));
            tour.swap(place, nearest.unwrap_or(place));
        }
        tour
    }
}
