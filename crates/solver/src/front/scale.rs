//! The box that puts objectives of different units on one footing.

/// Each coordinate of HV's default reference point, on scaled axes.
pub const DEFAULT_REFERENCE: f64 = 1.1;

/// Maps the best cost of each objective to 0 and the worst to 1. An objective on which all points agree
/// keeps its unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    /// The best cost of each objective.
    pub ideal: Vec<f64>,
    /// The worst cost of each objective.
    pub nadir: Vec<f64>,
}

impl Scale {
    /// The box around `points`; `None` if there are none. Chain several fronts for a common scale.
    pub fn around(points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = points.next()?.as_ref().to_vec();
        let mut scale = Self { ideal: first.clone(), nadir: first };
        for point in points {
            for ((least, most), &cost) in scale.ideal.iter_mut().zip(&mut scale.nadir).zip(point.as_ref()) {
                (*least, *most) = (least.min(cost), most.max(cost));
            }
        }
        Some(scale)
    }

    /// The length that becomes 1 on this axis.
    pub fn span(&self, axis: usize) -> f64 {
        if self.nadir[axis] > self.ideal[axis] { self.nadir[axis] - self.ideal[axis] } else { 1.0 }
    }

    /// A point's costs on the scaled axes.
    pub fn apply(&self, costs: &[f64]) -> Vec<f64> {
        costs.iter().enumerate().map(|(axis, cost)| (cost - self.ideal[axis]) / self.span(axis)).collect()
    }

    /// HV's default reference point in the objectives' own units.
    pub fn default_reference(&self) -> Vec<f64> {
        self.ideal.iter().enumerate().map(|(axis, best)| best + DEFAULT_REFERENCE * self.span(axis)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn maps_the_box_to_the_unit_cube_even_if_it_is_flat() {
        let scale = Scale::around([[10.0, -4.0, 7.0], [30.0, -8.0, 7.0]]).unwrap();
        assert_eq!(scale.apply(&[15.0, -4.0, 7.0]), [0.25, 1.0, 0.0]);
        let reference = scale.apply(&scale.default_reference());
        assert!(reference.iter().all(|value| (value - DEFAULT_REFERENCE).abs() < 1e-12));
    }
}
