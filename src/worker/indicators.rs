//! Computes HV and IGD curves for runs on one instance, on a scale and references that they share.

use crate::sorting::Sorting;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::front::{Scale, Tracker, non_dominated};

/// A curve has at most twice this many moments.
const SAMPLES: usize = 32;

/// A point's time on a run's front. One that is still there has not `left`: it is infinite.
#[derive(Clone, Serialize, Deserialize)]
pub struct Stay {
    pub came: f64,
    pub left: f64,
    pub costs: Rc<[f64]>,
}

#[derive(Serialize, Deserialize)]
pub struct Track {
    pub stays: Vec<Stay>,
    pub end: f64,
}

/// All costs are minimised ones.
#[derive(Serialize, Deserialize)]
pub struct IndicatorInput {
    pub tracks: Vec<Track>,
    /// The points of other runs, which count for the scale and the union.
    pub others: Vec<Vec<f64>>,
    /// Points that count for the union alone.
    pub background: Vec<Vec<f64>>,
    /// What IGD is measured from; the union of all fronts if empty.
    pub reference_set: Vec<Vec<f64>>,
    /// The default if `None`.
    pub reference_point: Option<Vec<f64>>,
}

/// Moments with values, on axes scaled to the final fronts and the reference set.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Curves {
    pub hv: Vec<(f64, f64)>,
    pub igd: Vec<(f64, f64)>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Readings {
    /// The one that was used; empty if there is no point at all.
    pub reference_point: Vec<f64>,
    /// The HV of a front that is best in every objective at once.
    pub greatest_hypervolume: f64,
    /// For each track.
    pub curves: Vec<Curves>,
    /// How long measuring took.
    pub milliseconds: f64,
}

impl Track {
    fn front(&self) -> impl Iterator<Item = &[f64]> {
        self.stays.iter().filter(|stay| stay.left.is_infinite()).map(|stay| &stay.costs[..])
    }

    /// Moments of change, spread both over the changes and over time, and the end.
    fn moments(&self) -> Vec<f64> {
        let mut all: Vec<f64> = self.stays.iter().map(|stay| stay.came).collect();
        all.dedup();
        let (stride, mut kept) = (all.len().div_ceil(SAMPLES), Vec::<f64>::new());
        for (index, &moment) in all.iter().enumerate() {
            let overdue = kept.last().is_none_or(|last| moment - last >= self.end / SAMPLES as f64);
            kept.extend((overdue || index % stride == 0 || index + 1 == all.len()).then_some(moment));
        }
        kept.extend(kept.last().filter(|&&last| last < self.end).map(|_| self.end));
        kept
    }

    fn curves(&mut self, scale: &Scale, mut tracker: Tracker) -> Curves {
        self.stays.order_by(|a, b| a.came.total_cmp(&b.came));
        let (mut curves, mut waiting) = (Curves::default(), self.stays.iter().peekable());
        // An empty front dominates nothing.
        curves.hv.extend(self.stays.first().filter(|first| first.came > 0.0).map(|_| (0.0, 0.0)));
        for moment in self.moments() {
            while let Some(stay) = waiting.next_if(|stay| stay.came <= moment) {
                if stay.left > moment {
                    tracker.add(&scale.apply(&stay.costs));
                }
            }
            curves.hv.push((moment, tracker.hypervolume()));
            curves.igd.extend(tracker.igd().map(|igd| (moment, igd)));
        }
        curves
    }
}

impl IndicatorInput {
    pub fn measure(mut self) -> Readings {
        let started = super::now();
        let fronts =
            || self.tracks.iter().flat_map(Track::front).chain(self.others.iter().map(Vec::as_slice));
        let Some(scale) = Scale::around(fronts().chain(self.reference_set.iter().map(Vec::as_slice))) else {
            return Readings { curves: vec![Curves::default(); self.tracks.len()], ..Readings::default() };
        };
        if self.reference_set.is_empty() {
            self.reference_set = non_dominated(fronts().chain(self.background.iter().map(Vec::as_slice)))
                .into_iter()
                .map(<[f64]>::to_vec)
                .collect();
        }
        let reference_point = self.reference_point.unwrap_or_else(|| scale.default_reference());
        let targets = self.reference_set.iter().map(|costs| scale.apply(costs)).collect();
        let tracker = Tracker::new(scale.apply(&reference_point), targets);
        let curves = self.tracks.iter_mut().map(|track| track.curves(&scale, tracker.clone())).collect();
        let greatest_hypervolume = scale.apply(&reference_point).iter().map(|side| side.max(0.0)).product();
        Readings { reference_point, greatest_hypervolume, curves, milliseconds: super::now() - started }
    }
}
