//! Where a cost vector lands in each kind of view, and what lies under the pointer.

use super::parallel::Parallel;
use super::plane::Plane;
use super::space::{Camera, Space};
use super::{Dot, Figure};
use crate::axis::Ruler;
use crate::{Colour, Pixel, Rect, Scene, Span, Theme};

/// How the objectives of a figure are laid out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    /// One objective against another; the same one twice is a number line.
    Pair(usize, usize),
    /// The three pairs of three objectives.
    Pairs,
    /// Three objectives in a box, seen from this camera.
    Space(Camera),
    /// An upright axis for each objective, and a line across them for each point.
    Parallel,
}

pub(super) enum Shape {
    Planes(Vec<Plane>),
    Space(Space),
    Parallel(Parallel),
}

/// The geometry of a composed figure.
pub struct Layout {
    pub(super) shape: Shape,
    /// The range shown of each objective, in the file's own sign.
    pub spans: Vec<Span>,
}

impl Layout {
    pub(super) fn new(figure: &Figure, view: View, rulers: Vec<Ruler>, room: Rect, theme: Theme) -> Self {
        let spans = rulers.iter().map(|ruler| ruler.span).collect();
        let signs: Vec<f64> = (0..rulers.len()).map(|axis| figure.signed(axis, 1.0)).collect();
        let plane = |axes, room| Plane::new(axes, &rulers, &signs, room, theme);
        let shape = match view {
            View::Pair(x, y) => Shape::Planes(vec![plane([x, y], room).with_colour(figure)]),
            View::Pairs => {
                let (columns, rows) = if room.width() > room.height() * 1.4 { (3, 1) } else { (1, 3) };
                let cells = [[0, 1], [0, 2], [1, 2]].into_iter().enumerate();
                Shape::Planes(
                    cells.map(|(index, axes)| plane(axes, room.cell(index, columns, rows))).collect(),
                )
            }
            View::Space(camera) => Shape::Space(Space::new(camera, rulers, signs, room, theme)),
            View::Parallel => Shape::Parallel(Parallel::new(rulers, signs, room, theme)),
        };
        Self { shape, spans }
    }

    pub(super) fn draw(&self, figure: &Figure, scene: &mut Scene) {
        match &self.shape {
            Shape::Planes(planes) => planes.iter().for_each(|plane| plane.draw(figure, scene)),
            Shape::Space(space) => space.draw(figure, scene),
            Shape::Parallel(parallel) => parallel.draw(figure, scene),
        }
    }

    /// Where a point shows: once in each plane or on each parallel axis, and nowhere if it is out of view.
    pub fn places(&self, costs: &[f64]) -> Vec<Pixel> {
        match &self.shape {
            _ if costs.len() != self.spans.len() => Vec::new(),
            Shape::Planes(planes) => planes.iter().filter_map(|plane| plane.place(costs)).collect(),
            Shape::Space(space) => space.place(costs).into_iter().collect(),
            Shape::Parallel(parallel) => parallel.line(costs).unwrap_or_default(),
        }
    }

    fn distance(&self, costs: &[f64], pointer: Pixel) -> Option<f64> {
        let from = |(x, y): Pixel| ((x - pointer.0).powi(2) + (y - pointer.1).powi(2)).sqrt();
        match &self.shape {
            Shape::Planes(planes) => {
                planes.iter().filter_map(|plane| plane.place(costs)).map(from).reduce(f64::min)
            }
            Shape::Space(space) => space.place(costs).map(from),
            Shape::Parallel(parallel) => parallel.distance(costs, pointer),
        }
    }

    /// The admitted point nearest to `pointer`, within `reach`, with the index of its series. Of points
    /// that coincide, the one in the earlier series wins.
    pub fn nearest<'a>(&self, figure: &'a Figure, pointer: Pixel, reach: f64) -> Option<(usize, &'a Dot)> {
        let (mut best, mut least) = (None, reach);
        for (index, series) in figure.series.iter().enumerate() {
            for dot in series.dots.iter() {
                match self.distance(&dot.costs, pointer) {
                    Some(distance) if distance < least && figure.admits(&dot.costs) => {
                        (best, least) = (Some((index, dot)), distance);
                    }
                    _ => {}
                }
            }
        }
        best
    }

    /// The ranges that a drag from one pixel to another asks to see.
    pub fn zoomed(&self, from: Pixel, to: Pixel) -> Option<Vec<Span>> {
        let narrowed = match &self.shape {
            Shape::Planes(planes) => planes.iter().find_map(|plane| plane.spans_between(from, to))?,
            Shape::Parallel(parallel) => vec![parallel.span_between(from, to)],
            Shape::Space(_) => return None,
        };
        let mut spans = self.spans.clone();
        for (axis, span) in narrowed {
            if span.high - span.low > span.low.abs() * 1e-12 {
                spans[axis] = span;
            }
        }
        Some(spans)
    }

    /// Rings a point, with lines that lead the eye to its values.
    pub fn spotlight(&self, scene: &mut Scene, costs: &[f64], colour: Colour) {
        let (places, unit) = (self.places(costs), scene.theme.em() / 13.0);
        match &self.shape {
            _ if places.is_empty() => {}
            Shape::Planes(planes) => {
                planes.iter().for_each(|plane| plane.guide(scene, costs, colour.faded(0.6)))
            }
            Shape::Space(space) => space.guide(scene, costs, colour.faded(0.75)),
            Shape::Parallel(_) => scene.path(places.clone(), 3.0 * unit, colour),
        }
        scene.dots(places.clone(), 8.0 * unit, scene.theme.paper());
        places.iter().for_each(|&place| scene.ring(place, 8.0 * unit, 2.0 * unit, colour));
        scene.dots(places, 4.5 * unit, colour);
    }
}
