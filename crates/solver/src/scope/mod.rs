//! The part of a front that a run is asked for: what is within limits, or the best point under an order of priorities.

use std::cmp::Ordering;

use crate::format::stated_axes;
use crate::model::{Axis, Cost, Instance, IntegerObjective, Objective};
use crate::settings::{CostLimit, Settings};

/// What the settings `limits` and `lexicographic` ask for, in minimised costs. The default is the whole front.
///
/// A point that dominates one within the limits is within them too. So the front of the solutions within the
/// limits is a part of the whole front, and so is the best point under any order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scope {
    /// Empty, or for each objective its greatest acceptable cost.
    limits: Vec<Option<Cost>>,
    /// Empty, or all objectives by their indices, the most important first.
    order: Vec<usize>,
}

impl Scope {
    /// The scope of a run on objectives with these axes.
    ///
    /// # Errors
    /// If the settings speak of other objectives than there are.
    pub fn new(settings: &Settings, axes: &[Axis]) -> Result<Self, String> {
        let (given, count) = (settings.limits.len(), axes.len());
        let objectives = format!("the instance has {count} objective{}", if count == 1 { "" } else { "s" });
        if given != 0 && given != count {
            return Err(format!(
                "`limits` needs an item for each objective, empty for no limit; it has {given}, but {objectives}"
            ));
        }
        if let Some(number) = settings.lexicographic.iter().find(|number| !(1..=count).contains(number)) {
            return Err(format!("`lexicographic` names objective {number}, but {objectives}"));
        }
        let minimised =
            |(limit, axis): (&Option<CostLimit>, &Axis)| Some(axis.signed(limit.as_ref()?.value()));
        let mut order: Vec<usize> = Vec::new();
        // With one objective, the best point is the whole front.
        if !settings.lexicographic.is_empty() && count > 1 {
            order.extend(settings.lexicographic.iter().map(|number| number - 1));
            order.extend((0..count).filter(|index| !settings.lexicographic.contains(&(index + 1))));
        }
        Ok(Self { limits: settings.limits.iter().zip(axes).map(minimised).collect(), order })
    }

    pub(crate) fn of(settings: &Settings, instance: &Instance) -> Result<Self, String> {
        Self::new(settings, &stated_axes(instance))
    }

    /// All that is no worse than these costs.
    pub(crate) fn up_to(costs: &[Cost]) -> Self {
        Self { limits: costs.iter().cloned().map(Some).collect(), order: Vec::new() }
    }

    pub(crate) fn without_order(self) -> Self {
        Self { order: Vec::new(), ..self }
    }

    /// Whether it is the whole front.
    pub fn is_whole(&self) -> bool {
        self.limits.is_empty() && self.order.is_empty()
    }

    /// The greatest acceptable cost of the objective with this index, if it has one.
    pub fn limit(&self, objective: usize) -> Option<&Cost> {
        self.limits.get(objective)?.as_ref()
    }

    /// The limit of the objective with this index as one on its *load*: the weight of its true terms. It is -1 if no
    /// load is low enough, and `None` if every load is, or if the objective has ratios.
    pub(crate) fn most_load(&self, index: usize, objective: &Objective) -> Option<i64> {
        let value =
            self.limit(index).filter(|_| objective.ratios.is_empty())?.floor_of_multiple(objective.scale);
        (value < objective.linear.greatest()).then(|| value.saturating_sub(objective.linear.constant).max(-1))
    }

    /// The limit of the objective with this index as one on the sum of its terms in an integer model.
    pub(crate) fn most_sum(&self, index: usize, objective: &IntegerObjective) -> Option<i128> {
        Some(
            i128::from(self.limit(index)?.floor_of_multiple(objective.scale))
                - i128::from(objective.constant),
        )
    }

    /// The indices of all objectives, the most important first; empty unless one best point is asked for.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// Whether these costs are within the limits.
    #[inline]
    pub fn admits(&self, costs: &[Cost]) -> bool {
        self.limits.iter().zip(costs).all(|(limit, cost)| limit.as_ref().is_none_or(|limit| cost <= limit))
    }

    /// Whether `costs` are better than `other` under the order. Without an order, none are.
    pub fn prefers<K: PartialOrd>(&self, costs: &[K], other: &[K]) -> bool {
        let mut comparisons = self.order.iter().map(|&index| costs[index].partial_cmp(&other[index]));
        comparisons.find(|&comparison| comparison != Some(Ordering::Equal)) == Some(Some(Ordering::Less))
    }

    /// Cost vectors that together cover all that comes after `costs` in the order and that `costs` do not cover
    /// themselves. No cost is negative, and `above` gives the next one.
    pub(crate) fn outranked_by<K: Copy + Default>(&self, costs: &[K], above: fn(K) -> K) -> Vec<Vec<K>> {
        let mut tied = vec![K::default(); costs.len()];
        let worse_in = |&index: &usize| {
            let mut worse = tied.clone();
            (worse[index], tied[index]) = (above(costs[index]), costs[index]);
            worse
        };
        self.order[..self.order.len().saturating_sub(1)].iter().map(worse_in).collect()
    }
}

impl Settings {
    /// The limits that are set, each with the index of its objective, as in `Cost ≤ 9000`.
    pub fn limits_in_words(&self, axes: &[Axis]) -> Vec<(usize, String)> {
        let words = |(index, (limit, axis)): (usize, (&Option<CostLimit>, &Axis))| {
            Some((
                index,
                format!("{} {} {}", axis.name, if axis.maximise { "≥" } else { "≤" }, limit.as_ref()?),
            ))
        };
        self.limits.iter().zip(axes).enumerate().filter_map(words).collect()
    }

    /// What is asked for, as in `the front with Cost ≤ 9000` or `the best point by Time, then Cost`.
    pub fn scope_in_words(&self, axes: &[Axis]) -> String {
        let order = Scope::new(self, axes).unwrap_or_default().order;
        let names: Vec<&str> = order.iter().map(|&index| axes[index].name.as_str()).collect();
        let limits: Vec<String> = self.limits_in_words(axes).into_iter().map(|(_, words)| words).collect();
        match (names.join(", then ").as_str(), limits.join(" and ").as_str()) {
            ("", "") => "the whole front".into(),
            ("", limits) => format!("the front with {limits}"),
            (names, "") => format!("the best point by {names}"),
            (names, limits) => format!("the best point by {names}, with {limits}"),
        }
    }
}

#[cfg(test)]
mod tests;
