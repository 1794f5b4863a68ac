//! The region in which a run's proof leaves room for points that it has not found.

use super::{Dots, Figure, Overlay};
use crate::{Colour, Span, Theme};
use paretoscope_solver::sorting::Sorting;

/// The axes grow towards the region by at most this share of their length, since it may have no end.
const MOST_GROWTH: f64 = 0.4;

impl Overlay {
    /// From the corners of a `bound_set`, if there are any, and else from a `gap` in percent.
    pub fn unexplored(front: &Dots, gap: Option<f64>, bound_set: &[[f64; 2]]) -> Option<Self> {
        if gap == Some(0.0) || front.is_empty() {
            return None;
        }
        if !bound_set.is_empty() {
            return Some(Self::Unexplored(bound_set.iter().map(|corner| corner.to_vec()).collect()));
        }
        let share = gap.filter(|gap| gap.is_finite())? / 100.0;
        // The least q with cost ≤ q + |q| · share.
        let least = |&cost: &f64| match cost {
            _ if cost > 0.0 => cost / (1.0 + share),
            _ if share < 1.0 => cost / (1.0 - share),
            _ => f64::NEG_INFINITY,
        };
        Some(Self::Unexplored(front.iter().map(|dot| dot.costs.iter().map(least).collect()).collect()))
    }
}

pub(super) fn colour(theme: Theme) -> Colour {
    theme.highlight()
}

pub(super) fn corners(figure: &Figure) -> impl Iterator<Item = &[f64]> {
    let all = figure
        .overlays
        .iter()
        .flat_map(|overlay| if let Overlay::Unexplored(corners) = overlay { &corners[..] } else { &[] });
    all.map(Vec::as_slice).filter(|corner| corner.len() == figure.axes.len())
}

pub(super) fn bounds(figure: &Figure) -> Option<&[f64]> {
    figure.overlays.iter().find_map(|overlay| match overlay {
        Overlay::Bounds(costs) if costs.len() == figure.axes.len() => Some(&costs[..]),
        _ => None,
    })
}

/// Brings the near part of the region into view, and the bounds that are no further off than the front is long.
pub(super) fn widen(figure: &Figure, spans: &mut [Span]) {
    for (axis, span) in spans.iter_mut().enumerate().filter(|(_, span)| span.low <= span.high) {
        let reach = span.padded(MOST_GROWTH);
        let bound = bounds(figure).map(|costs| figure.signed(axis, costs[axis]));
        if let Some(bound) =
            bound.filter(|bound| (span.padded(1.0).low..=span.padded(1.0).high).contains(bound))
        {
            *span = span.with(bound);
        }
        for corner in corners(figure) {
            *span = span.with(figure.signed(axis, corner[axis]).clamp(reach.low, reach.high));
        }
    }
}

/// The outline of the region in the plane of two objectives. Only where there is no third does a point of the
/// front rule out all that lies behind it there.
pub(super) fn outline(figure: &Figure, [across, up]: [usize; 2]) -> Vec<[f64; 2]> {
    let mut stairs: Vec<(f64, f64, bool)> =
        corners(figure).map(|corner| (corner[across], corner[up], true)).collect();
    if stairs.is_empty() {
        return Vec::new();
    }
    let front = figure
        .lone_front()
        .filter(|_| figure.axes.len() == 2)
        .into_iter()
        .flat_map(|series| series.dots.iter());
    stairs.extend(front.map(|dot| (dot.costs[across], dot.costs[up], false)));
    stairs.order_by(|a, b| a.0.total_cmp(&b.0));
    let (mut lower, mut upper, mut floor, mut ceiling) =
        (Vec::new(), Vec::new(), f64::INFINITY, f64::INFINITY);
    for (x, y, is_corner) in stairs.into_iter().chain([(f64::INFINITY, f64::INFINITY, true)]) {
        lower.push([x, floor]);
        upper.push([x, ceiling.max(floor)]);
        let height = if is_corner { &mut floor } else { &mut ceiling };
        *height = height.min(y);
        lower.push([x, floor]);
        upper.push([x, ceiling.max(floor)]);
    }
    lower.extend(upper.into_iter().rev());
    lower.dedup();
    lower
}
