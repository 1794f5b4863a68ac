//! Random limits and orders of priorities, with the part of the front that they ask for by brute force.

use super::{hit_if, true_front};
use crate::model::{Cost, Instance};
use crate::random::Random;
use crate::settings::Settings;

/// Limits are costs of the front, where being off by one shows, or lie a little below one.
pub fn random_part(random: &mut Random, instance: &Instance) -> (Settings, Vec<Vec<Cost>>) {
    let (whole, axes) = (true_front(instance), instance.axes());
    let (mut part, mut limits, kind) = (whole.clone(), Vec::new(), random.below(4));
    for (index, axis) in axes.iter().enumerate() {
        if kind == 0 || whole.is_empty() || random.chance(0.3) {
            limits.push(String::new());
            continue;
        }
        let cost = &whole[random.below(whole.len())][index];
        let limit =
            if random.chance(0.8) { cost.clone() } else { Cost::fraction(cost.floor_of_multiple(7) - 1, 7) };
        part.retain(|costs| costs[index] <= limit);
        limits.push(axis.signed(&limit).to_string());
    }
    hit_if(!part.is_empty() && part.len() < whole.len(), "limits that cut the front");
    hit_if(part.is_empty() && !whole.is_empty(), "limits that leave nothing");
    let mut order: Vec<usize> = (0..axes.len()).collect();
    random.shuffle(&mut order);
    let named = if kind < 2 { 1 + random.below(axes.len()) } else { 0 };
    if named > 0 {
        order[named..].sort();
        hit_if(part.len() > 1, "one best point");
        part.sort_by_key(|costs| order.iter().map(|&index| costs[index].clone()).collect::<Vec<_>>());
        part.truncate(1);
    }
    let mut settings = Settings::from_pairs([("limits", limits.join(","))]).unwrap();
    settings.lexicographic = order[..named].iter().map(|index| index + 1).collect();
    (settings, part)
}
