//! The multi-objective knapsack, with independent random weights and profits.

use super::opb::{Opb, letter};
use super::picture::{Item, Picture};
use super::recipe::Generated;
use crate::random::Random;

/// The profits of an instance that has only a few.
const TIERS: [i64; 5] = [7, 23, 46, 71, 100];

pub struct Knapsack {
    capacity: i64,
    items: Vec<Item>,
}

fn name(item: usize) -> String {
    format!("item{}", item + 1)
}

impl Knapsack {
    pub fn draw(
        random: &mut Random,
        items: usize,
        objectives: usize,
        capacity_percent: usize,
        in_tiers: bool,
    ) -> Self {
        let profit = |random: &mut Random| {
            if in_tiers { TIERS[random.below(TIERS.len())] } else { random.between(1, 100) }
        };
        let item = |_| Item {
            weight: random.between(1, 100),
            profits: (0..objectives).map(|_| profit(random)).collect(),
            packed: false,
        };
        let items: Vec<Item> = (0..items).map(item).collect();
        Self {
            capacity: items.iter().map(|item| item.weight).sum::<i64>() * capacity_percent as i64 / 100,
            items,
        }
    }
}

impl Generated for Knapsack {
    fn write(&self, opb: &mut Opb) {
        let items = || self.items.iter().enumerate();
        opb.comment("itemN: item N is packed");
        for kind in 0..self.items[0].profits.len() {
            let profits = items().map(|(index, item)| (item.profits[kind], name(index)));
            opb.objective("max", &format!("Profit {}", letter(kind)), profits);
        }
        opb.comment("the weight limit");
        opb.constraint(items().map(|(index, item)| (item.weight, name(index))), "<=", self.capacity);
    }

    fn picture(&self, is_true: &dyn Fn(String) -> bool) -> Option<Picture> {
        let items = self
            .items
            .iter()
            .enumerate()
            .map(|(index, item)| Item { packed: is_true(name(index)), ..item.clone() });
        Some(Picture::Knapsack { capacity: self.capacity, items: items.collect() })
    }
}
