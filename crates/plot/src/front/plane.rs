//! One objective against another, with each front's staircase.

use super::space::BANDS;
use super::{Figure, Overlay, Series, SeriesKind, unexplored};
use crate::axis::{Frame, Ruler};
use crate::{Colour, Pixel, Rect, Scene, Span, Theme};
use paretoscope_solver::sorting::Sorting;

pub(super) struct Plane {
    /// The objectives across and up.
    axes: [usize; 2],
    signs: [f64; 2],
    frame: Frame,
    /// The objective that gives the points of a lone front their colours.
    coloured_by: Option<usize>,
}

impl Plane {
    pub(super) fn new(axes: [usize; 2], rulers: &[Ruler], signs: &[f64], room: Rect, theme: Theme) -> Self {
        let y = (axes[0] != axes[1]).then(|| rulers[axes[1]].clone());
        Self {
            axes,
            signs: axes.map(|axis| signs[axis]),
            frame: Frame::new(room, rulers[axes[0]].clone(), y, theme),
            coloured_by: None,
        }
    }

    /// Shows the third of three objectives as colour, unless colours must tell fronts apart.
    pub(super) fn with_colour(self, figure: &Figure) -> Self {
        let [x, y] = self.axes;
        let has_third = figure.axes.len() == 3 && x != y && figure.lone_front().is_some();
        Self { coloured_by: has_third.then(|| 3 - x - y), ..self }
    }

    fn draw_coloured(&self, figure: &Figure, series: &Series, axis: usize, scene: &mut Scene) {
        let (theme, range, radius) =
            (scene.theme, figure.range_of(series, axis), series.radius(scene.theme) * 1.15);
        let (mut bands, mut greyed) = (vec![Vec::new(); BANDS], Vec::new());
        for dot in series.dots.iter() {
            let band = ((figure.shade(range, axis, &dot.costs) * BANDS as f64) as usize).min(BANDS - 1);
            if figure.admits(&dot.costs) { &mut bands[band] } else { &mut greyed }
                .extend(self.place(&dot.costs));
        }
        scene.dots(greyed, radius * 0.8, theme.rule().faded(0.7));
        for (band, places) in bands.into_iter().enumerate() {
            scene.dots(places, radius, theme.ramp(band as f64 / (BANDS - 1) as f64));
        }
    }

    fn project(&self, costs: &[f64]) -> [f64; 2] {
        self.axes.map(|axis| costs[axis])
    }

    fn locate(&self, [x, y]: [f64; 2]) -> Pixel {
        self.frame.place(x * self.signs[0], y * self.signs[1])
    }

    /// The nearest place in view. That clips lines along the axes exactly.
    fn locate_in_view(&self, pair: [f64; 2]) -> Pixel {
        self.frame.inner.clamp(self.locate(pair))
    }

    pub(super) fn place(&self, costs: &[f64]) -> Option<Pixel> {
        Some(self.locate(self.project(costs))).filter(|&place| self.frame.inner.contains(place))
    }

    /// The part in view of the box between two cost vectors.
    pub(super) fn region(&self, lower: &[f64], upper: &[f64]) -> Rect {
        let [from, to] = [lower, upper].map(|costs| self.locate_in_view(self.project(costs)));
        let Rect { top, bottom, .. } = self.frame.inner;
        if self.frame.y.is_some() {
            Rect::between(from, to)
        } else {
            Rect::between((from.0, top), (to.0, bottom))
        }
    }

    pub(super) fn spans_between(&self, from: Pixel, to: Pixel) -> Option<Vec<(usize, Span)>> {
        let inner = self.frame.inner;
        let drag = inner.contains(from).then(|| Rect::between(from, inner.clamp(to)))?;
        let across = |x: f64| self.frame.x.span.at((x - inner.left) / inner.width());
        let mut spans = vec![(self.axes[0], Span { low: across(drag.left), high: across(drag.right) })];
        if let Some(ruler) = &self.frame.y {
            let up = |y: f64| ruler.span.at((inner.bottom - y) / inner.height());
            spans.push((self.axes[1], Span { low: up(drag.bottom), high: up(drag.top) }));
        }
        Some(spans)
    }

    pub(super) fn guide(&self, scene: &mut Scene, costs: &[f64], colour: Colour) {
        let Some(place) = self.place(costs) else { return };
        scene.dashes(place, (place.0, self.frame.inner.bottom), 1.0, colour);
        if self.frame.y.is_some() {
            scene.dashes(place, (self.frame.inner.left, place.1), 1.0, colour);
        }
    }

    /// A dashed line across the plane at each of the two costs that is in view.
    pub(super) fn bound(&self, scene: &mut Scene, costs: &[f64], colour: Colour) {
        let ((x, y), Rect { left, top, right, bottom }) =
            (self.locate(self.project(costs)), self.frame.inner);
        if (left..=right).contains(&x) {
            scene.dashes((x, top), (x, bottom), 1.5, colour);
        }
        if self.frame.y.is_some() && (top..=bottom).contains(&y) {
            scene.dashes((left, y), (right, y), 1.5, colour);
        }
    }

    /// The edge of the region that the series dominates in this plane, up to `limit`.
    fn staircase(&self, series: &Series, limit: [f64; 2]) -> Vec<Pixel> {
        let mut pairs: Vec<[f64; 2]> = series.dots.iter().map(|dot| self.project(&dot.costs)).collect();
        pairs.order_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let (mut edge, mut height) = (Vec::new(), limit[1]);
        for [x, y] in pairs {
            if y < height && x < limit[0] {
                edge.extend([[x, height], [x, y]].map(|corner| self.locate_in_view(corner)));
                height = y;
            }
        }
        edge.extend((!edge.is_empty()).then(|| self.locate_in_view([limit[0], height])));
        edge.dedup_by(|next, kept| (next.0 - kept.0).abs() + (next.1 - kept.1).abs() < 0.4);
        edge
    }

    fn draw_staircases(&self, figure: &Figure, scene: &mut Scene) {
        let reference = figure.overlays.iter().find_map(|overlay| match overlay {
            Overlay::ReferencePoint(costs) if costs.len() == figure.axes.len() => Some(self.project(costs)),
            _ => None,
        });
        let limit = reference.unwrap_or([f64::INFINITY; 2]);
        for series in figure.series.iter().filter(|series| matches!(series.kind, SeriesKind::Front(_))) {
            let (edge, (_, colour)) = (self.staircase(series, limit), series.look(scene.theme));
            if figure.lone_front().is_some() && !edge.is_empty() {
                let corners = edge.iter().copied().chain([self.locate_in_view(limit)]).collect();
                scene.area(corners, colour.faded(if reference.is_some() { 0.2 } else { 0.09 }));
            }
            scene.path(edge, scene.theme.em() / 8.5, colour.faded(0.6));
        }
    }

    pub(super) fn draw(&self, figure: &Figure, scene: &mut Scene) {
        self.frame.draw(scene);
        if self.frame.y.is_some() {
            let outline =
                unexplored::outline(figure, self.axes).into_iter().map(|pair| self.locate_in_view(pair));
            scene.area(outline.collect(), unexplored::colour(scene.theme).faded(0.22));
            // What is dominated in two objectives need not be in all three.
            if self.coloured_by.is_none() {
                self.draw_staircases(figure, scene);
            }
        }
        for series in figure.layers() {
            match self.coloured_by.filter(|_| figure.lone_front() == Some(series)) {
                Some(axis) => self.draw_coloured(figure, series, axis, scene),
                None => figure.draw_points(scene, series, |costs| self.place(costs)),
            }
        }
    }
}
