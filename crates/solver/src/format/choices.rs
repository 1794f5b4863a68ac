//! What a reader has chosen on a front: limits, weights and a point. Links carry it as JSON.

use serde::{Deserialize, Serialize};

use super::layout::Layout;
use crate::front::Scale;
use crate::model::Axis;

/// The weight of an objective that has not been given one, on the scale from 0 to [`FULL_WEIGHT`].
pub const USUAL_WEIGHT: u8 = 50;
/// The greatest weight that an objective can have.
pub const FULL_WEIGHT: u8 = 100;

/// Each list is empty or has one item for each objective. Values are in the file's own signs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    /// The least and the greatest value that is acceptable, where there is one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub limits: Vec<[Option<f64>; 2]>,
    /// How much each objective matters.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub weights: Vec<u8>,
    /// The costs of the point that was picked by hand.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub point: Vec<f64>,
    /// How a solution is shown.
    #[serde(skip_serializing_if = "Layout::is_empty")]
    pub layout: Layout,
}

impl Choices {
    /// Reads the JSON for an instance with that many objectives, or says why it does not fit.
    pub fn read(json: &str, objectives: usize) -> Result<Self, String> {
        let choices: Self =
            serde_json::from_str(json).map_err(|_| "they are damaged, or from a newer release")?;
        let lengths = [choices.limits.len(), choices.weights.len(), choices.point.len()];
        if lengths.iter().any(|&length| length != 0 && length != objectives) {
            return Err("they are for another number of objectives".into());
        }
        match choices.weights.iter().all(|&weight| weight <= FULL_WEIGHT) {
            true => Ok(choices),
            false => Err(format!("a weight is above {FULL_WEIGHT}")),
        }
    }

    /// `None` if nothing is chosen.
    pub fn write(&self) -> Option<String> {
        serde_json::to_string(self).ok().filter(|_| *self != Self::default())
    }

    /// Whether some objective has a limit.
    pub fn has_limits(&self) -> bool {
        self.limits.iter().flatten().any(Option::is_some)
    }

    /// The weight of an objective, which is [`USUAL_WEIGHT`] if it has not been given one.
    pub fn weight(&self, objective: usize) -> u8 {
        self.weights.get(objective).copied().unwrap_or(USUAL_WEIGHT)
    }

    /// Whether minimised costs are within the limits.
    pub fn admits(&self, axes: &[Axis], costs: &[f64]) -> bool {
        self.limits.iter().zip(axes.iter().zip(costs)).all(|([least, most], (axis, &cost))| {
            let value = if axis.maximise { -cost } else { cost };
            least.is_none_or(|least| least <= value) && most.is_none_or(|most| value <= most)
        })
    }

    /// The index of the point within the limits that has the least weighted sum. Objectives are scaled to
    /// the whole front, so units do not matter and a limit does not change what a weight means. The plain
    /// sum breaks ties, which a weight of 0 makes common.
    pub fn best(&self, axes: &[Axis], front: &[impl AsRef<[f64]>]) -> Option<usize> {
        let scale = Scale::around(front)?;
        let score = |costs: &[f64]| {
            let scaled = scale.apply(costs);
            let weighted = scaled.iter().enumerate().map(|(axis, cost)| f64::from(self.weight(axis)) * cost);
            (weighted.sum::<f64>(), scaled.iter().sum::<f64>())
        };
        let admitted =
            front.iter().map(AsRef::as_ref).enumerate().filter(|(_, costs)| self.admits(axes, costs));
        let scores = admitted.map(|(index, costs)| (index, score(costs)));
        scores.reduce(|best, next| if next.1 < best.1 { next } else { best }).map(|(index, _)| index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Price in euros, and comfort, which is maximised.
    const FRONT: [[f64; 2]; 4] = [[100.0, -1.0], [200.0, -7.0], [600.0, -8.0], [900.0, -10.0]];

    fn best(json: &str) -> Option<usize> {
        let axes = [false, true].map(|maximise| Axis { name: String::new(), unit: String::new(), maximise });
        Choices::read(json, 2).unwrap().best(&axes, &FRONT)
    }

    #[test]
    fn weights_ignore_units_and_limits_reach_what_no_weight_does() {
        assert_eq!(best("{}"), Some(1));
        assert_eq!(best(r#"{"weights":[100,0]}"#), Some(0));
        assert_eq!(best(r#"{"weights":[10,90]}"#), Some(3));
        assert_eq!(best(r#"{"weights":[10,90],"limits":[[null,600],[8,null]]}"#), Some(2));
        assert_eq!(best(r#"{"weights":[0,0]}"#), Some(1));
        assert_eq!(best(r#"{"limits":[[null,150],[2,null]]}"#), None);
    }

    #[test]
    fn choices_read_back_and_none_are_not_written() {
        let json = r#"{"limits":[[null,6.5],[null,null]],"weights":[0,50],"point":[1.0,-2.0]}"#;
        let choices = Choices::read(json, 2).unwrap();
        assert!(choices.has_limits() && choices.write().unwrap() == json);
        assert_eq!(Choices::default().write(), None);
    }

    #[test]
    fn a_frozen_layout_reads_back() {
        let json = include_str!("../../../../tests/fixtures/format-2/layout.json").trim();
        let choices = Choices::read(json, 2).unwrap();
        assert!(choices.layout.grids["works"] == [2, 1] && choices.write().unwrap() == json);
        assert_eq!(choices.layout.gantt.unwrap().length, "until end");
    }

    #[test]
    fn choices_that_do_not_fit_are_refused() {
        for json in [r#"{"weights":[1]}"#, r#"{"weights":[101,0]}"#, r#"{"goal":1}"#, "[1"] {
            assert!(Choices::read(json, 2).is_err(), "{json}");
        }
    }
}
