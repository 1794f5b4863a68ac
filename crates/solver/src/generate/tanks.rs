//! Tank allocation on a chemical tanker. Volumes and restrictions are drawn around a hidden stowage plan,
//! so every instance is feasible.

use super::opb::{Opb, pairs};
use super::picture::{Picture, Tank};
use super::recipe::Generated;
use crate::random::Random;

pub struct Tanker {
    capacities: Vec<i64>,
    volumes: Vec<i64>,
    /// `suits[tank][cargo]`: whether the tank's coating and heating can take the cargo.
    suits: Vec<Vec<bool>>,
    reactive: Vec<(usize, usize)>,
}

fn holds(tank: usize, cargo: usize) -> String {
    format!("tank{}_cargo{}", tank + 1, cargo + 1)
}

fn empty(tank: usize) -> String {
    format!("tank{}_empty", tank + 1)
}

/// Tanks that share a wall, in both orders. Tanks lie in rows of two.
fn neighbours(tanks: usize) -> impl Iterator<Item = (usize, usize)> {
    pairs(tanks).filter(|&(a, b)| b == a + 2 || a / 2 == b / 2).flat_map(|(a, b)| [(a, b), (b, a)])
}

impl Tanker {
    /// For at most one cargo to every two tanks.
    pub fn draw(random: &mut Random, tanks: usize, cargoes: usize) -> Self {
        // Large tanks take a cargo whole but waste room, and small ones fit closely: that is the trade-off.
        let capacity = |tank: usize| {
            if tank.is_multiple_of(3) { random.between(900, 1600) } else { random.between(150, 500) }
        };
        let mut capacities: Vec<i64> = (0..tanks).map(capacity).collect();
        random.shuffle(&mut capacities);
        let mut plan: Vec<Option<usize>> =
            (0..tanks).map(|tank| (tank < 2 * cargoes).then_some(tank / 2)).collect();
        random.shuffle(&mut plan);
        let volume = |cargo| {
            let room: i64 =
                (0..tanks).filter(|&tank| plan[tank] == Some(cargo)).map(|tank| capacities[tank]).sum();
            room.min(1500) * random.between(45, 80) / 100
        };
        let volumes = (0..cargoes).map(volume).collect();
        let suits = |tank: usize| {
            (0..cargoes).map(|cargo| random.below(8) > 0 || plan[tank] == Some(cargo)).collect()
        };
        let suits = (0..tanks).map(suits).collect();
        let touch = |&(first, second): &(usize, usize)| {
            neighbours(tanks).any(|(a, b)| (plan[a], plan[b]) == (Some(first), Some(second)))
        };
        let reactive = pairs(cargoes).filter(|pair| random.below(3) == 0 && !touch(pair)).collect();
        Self { capacities, volumes, suits, reactive }
    }
}

impl Generated for Tanker {
    fn write(&self, opb: &mut Opb) {
        let tanks = || 0..self.capacities.len();
        opb.comment("tankN_cargoM: tank N holds cargo M");
        opb.objective("max", "Free volume [m3]", tanks().map(|tank| (self.capacities[tank], empty(tank))));
        opb.objective("min", "Tanks used", tanks().map(|tank| (1, format!("~{}", empty(tank)))));
        opb.comment("a tank is empty, or holds one cargo that it is fit for");
        for tank in tanks() {
            let cargoes = (0..self.volumes.len()).filter(|&cargo| self.suits[tank][cargo]);
            opb.count(cargoes.map(|cargo| holds(tank, cargo)).chain([empty(tank)]), "=", 1);
        }
        opb.comment("each cargo has room");
        for (cargo, &volume) in self.volumes.iter().enumerate() {
            let room = tanks()
                .filter(|&tank| self.suits[tank][cargo])
                .map(|tank| (self.capacities[tank], holds(tank, cargo)));
            opb.constraint(room, ">=", volume);
        }
        opb.comment("cargoes that react do not share a wall");
        for &(first, second) in &self.reactive {
            for (a, b) in
                neighbours(tanks().len()).filter(|&(a, b)| self.suits[a][first] && self.suits[b][second])
            {
                opb.count([holds(a, first), holds(b, second)], "<=", 1);
            }
        }
    }

    fn picture(&self, is_true: &dyn Fn(String) -> bool) -> Option<Picture> {
        let tank = |(tank, &capacity)| Tank {
            capacity,
            cargo: (0..self.volumes.len()).find(|&cargo| is_true(holds(tank, cargo))),
        };
        let tanks = self.capacities.iter().enumerate().map(tank).collect();
        Some(Picture::Tanker { tanks, cargoes: self.volumes.clone(), reactive: self.reactive.clone() })
    }
}
