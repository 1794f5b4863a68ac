//! The points of a front that are worth a label: its extremes and its knee.

use super::Scale;

/// For each objective, the index of the point that is best in it; the other objectives break ties in order.
pub fn extremes(points: &[impl AsRef<[f64]>]) -> Vec<usize> {
    let objectives = points.first().map_or(0, |point| point.as_ref().len());
    let best_in = |axis: usize| {
        let key = |index: usize| (points[index].as_ref()[axis], points[index].as_ref());
        (1..points.len()).fold(0, |best, index| if key(index) < key(best) { index } else { best })
    };
    (0..objectives).map(best_in).collect()
}

/// The index of the best compromise: the least sum of costs on scaled axes, which for two objectives is
/// the point furthest below the line through the extremes. `None` if that is just one of the extremes.
pub fn knee(points: &[impl AsRef<[f64]>]) -> Option<usize> {
    let scale = Scale::around(points)?;
    let sums = points.iter().map(|point| scale.apply(point.as_ref()).iter().sum::<f64>());
    let (knee, _) = sums.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
    (!extremes(points).contains(&knee)).then_some(knee)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_knee_ignores_units_and_needs_a_bulge() {
        let front = [[5.0, 150.0], [0.0, 1000.0], [2.0, 300.0], [10.0, 0.0]];
        assert_eq!((extremes(&front), knee(&front)), (vec![1, 3], Some(2)));
        assert_eq!(knee(&[[0.0, 10.0], [9.0, 9.0], [10.0, 0.0]]), None);
    }
}
