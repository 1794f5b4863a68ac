//! Inverted generational distance (IGD): the mean distance from a reference point to its nearest point.

use super::pareto_set::{Explorer, ParetoSet};

/// The IGD of the non-dominated ones among `points`; `None` if either set is empty.
pub fn igd(points: &[impl AsRef<[f64]>], reference_set: &[impl AsRef<[f64]>]) -> Option<f64> {
    let mut front = ParetoSet::new(reference_set.first()?.as_ref().len());
    for point in points {
        front.insert(point.as_ref(), (), drop);
    }
    let distance = |target| Some(nearest(&front, AsRef::as_ref(target), f64::INFINITY)?.0);
    Some(reference_set.iter().map(distance).sum::<Option<f64>>()? / reference_set.len() as f64)
}

/// The Euclidean distance to the member nearest to `target`, and its value, if one is nearer than `limit`.
pub fn nearest<T: Clone>(set: &ParetoSet<f64, T>, target: &[f64], limit: f64) -> Option<(f64, T)> {
    let mut search = Nearest { target, squared: limit * limit, value: None };
    set.explore(&mut search);
    Some((search.squared.sqrt(), search.value?))
}

struct Nearest<'a, T> {
    target: &'a [f64],
    squared: f64,
    value: Option<T>,
}

impl<T: Clone> Explorer<f64, T> for Nearest<'_, T> {
    fn rank(&self, lower: &[f64], upper: &[f64]) -> f64 {
        let gaps =
            self.target.iter().zip(lower).zip(upper).map(|((at, low), high)| (low - at).max(at - high));
        gaps.map(|gap| if gap > 0.0 { gap * gap } else { 0.0 }).sum()
    }

    fn wants(&mut self, rank: f64, _: &[f64]) -> bool {
        rank < self.squared
    }

    fn visit(&mut self, costs: &[f64], value: &T) {
        let squared = costs.iter().zip(self.target).map(|(a, b)| (a - b) * (a - b)).sum();
        if squared < self.squared {
            (self.squared, self.value) = (squared, Some(value.clone()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::{non_dominated, random_points};
    use crate::random::Random;

    #[test]
    fn equals_the_mean_over_all_pairs() {
        let mut random = Random::new(3);
        for width in 1..6 {
            let [points, targets] = [400, 50].map(|count| random_points(&mut random, count, width, 1e4));
            let front = non_dominated(&points);
            let gap =
                |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
            let least = |target: &Vec<f64>| front.iter().map(|point| gap(point, target)).fold(9.0, f64::min);
            let truth = targets.iter().map(least).sum::<f64>() / 50.0;
            assert!((igd(&points, &targets).unwrap() - truth).abs() < 1e-12);
            assert_eq!(igd(&points[..0], &targets), None);
        }
    }
}
