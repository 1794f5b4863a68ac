//! Pareto fronts in objective space. Data comes as minimised costs; axes show the file's own signs.

mod annotations;
mod layout;
mod parallel;
mod plane;
mod space;
#[cfg(test)]
mod tests;
mod unexplored;

use paretoscope_solver::sorting::Sorting;
use std::ops::Deref;
use std::rc::Rc;

pub use layout::{Layout, View};
pub use space::Camera;

use super::axis::Ruler;
use super::legend::{Entry, Symbol, draw_legend};
use super::{Colour, Pixel, Scene, Span, Theme};
use paretoscope_solver::model::Axis;
use paretoscope_solver::trace::Mark;

/// One point of a series.
#[derive(Clone, Debug, PartialEq)]
pub struct Dot {
    /// Unique within its series, and kept as the series changes.
    pub id: u32,
    /// Its costs, with every objective minimised.
    pub costs: Rc<[f64]>,
}

impl AsRef<[f64]> for Dot {
    fn as_ref(&self) -> &[f64] {
        &self.costs
    }
}

/// Shared points in order of their costs. Two lists are equal only if they are the same list, or both empty.
#[derive(Clone, Debug, Default)]
pub struct Dots(Rc<Vec<Dot>>);

impl Dots {
    /// Sorts the points by their costs.
    pub fn new(mut dots: Vec<Dot>) -> Self {
        dots.order_by(|a, b| a.costs.partial_cmp(&b.costs).unwrap_or(std::cmp::Ordering::Equal));
        Self(Rc::new(dots))
    }

    /// Each point's id is its position in `points`.
    pub fn numbered(points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Self {
        Self::new((0..).zip(points).map(|(id, costs)| Dot { id, costs: costs.as_ref().into() }).collect())
    }

    /// The point with this id, if the list has it.
    pub fn by_id(&self, id: u32) -> Option<&Dot> {
        self.iter().find(|dot| dot.id == id)
    }
}

impl Deref for Dots {
    type Target = [Dot];

    fn deref(&self) -> &[Dot] {
        &self.0
    }
}

impl PartialEq for Dots {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.is_empty() && other.is_empty()
    }
}

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SeriesKind {
    /// Solid points and their staircase, in the [`Theme::series`] colour of this index.
    Front(usize),
    /// Like a front, but with no staircase: some may dominate others.
    Points(usize),
    /// Hollow points, to measure against.
    Reference,
    /// Small grey points behind the rest.
    Background,
}

/// Points that are drawn alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// How it is drawn.
    pub kind: SeriesKind,
    /// Its points.
    pub dots: Dots,
}

impl Series {
    fn look(&self, theme: Theme) -> (Symbol, Colour) {
        match self.kind {
            SeriesKind::Front(index) | SeriesKind::Points(index) => {
                (Symbol::of_series(index), theme.series(index))
            }
            SeriesKind::Reference => (Symbol::Ring, theme.muted().faded(0.8)),
            SeriesKind::Background => (Symbol::Dot, theme.rule()),
        }
    }

    /// Smaller as points crowd.
    fn radius(&self, theme: Theme) -> f64 {
        let factor = match self.kind {
            SeriesKind::Front(_) | SeriesKind::Points(_) => 1.0,
            SeriesKind::Reference => 1.45,
            SeriesKind::Background => 0.7,
        };
        let base = match self.dots.len() {
            0..=40 => 5.0,
            41..=150 => 3.8,
            151..=600 => 2.9,
            601..=2500 => 2.2,
            _ => return 1.3 * factor,
        };
        base * factor * theme.em() / 13.0
    }
}

/// Something drawn with the points, in minimised costs. Colours are indices for [`Theme::series`].
#[derive(Clone, Debug, PartialEq)]
pub enum Overlay {
    /// For each objective, a cost that no solution can beat.
    Bounds(Vec<f64>),
    /// A ring with a caption.
    Label {
        /// The centre of the ring.
        costs: Vec<f64>,
        /// The caption.
        text: String,
    },
    /// A straight line.
    Segment {
        /// The costs at one end.
        from: Vec<f64>,
        /// The costs at the other end.
        to: Vec<f64>,
        /// The index of its colour.
        colour: usize,
    },
    /// A box; its bounds may be infinite.
    Region {
        /// The least costs in the box.
        lower: Vec<f64>,
        /// The greatest costs in the box.
        upper: Vec<f64>,
        /// The index of its colour.
        colour: usize,
    },
    /// Marks HV's reference point, and ends the shading of the dominated region there.
    ReferencePoint(Vec<f64>),
    /// Every Pareto-optimal point not yet found is no better than one of these corners, which may be infinite.
    Unexplored(Vec<Vec<f64>>),
}

/// A range of minimised costs for each objective, or none to admit everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filter(pub Vec<Span>);

impl Filter {
    /// From ranges in the file's own signs.
    pub fn of_signed(spans: Vec<Span>, axes: &[Axis]) -> Self {
        Self(Self(spans).signed(axes))
    }

    /// A range for each objective, in the file's own sign.
    pub fn signed(&self, axes: &[Axis]) -> Vec<Span> {
        let signed = |(index, axis): (usize, &Axis)| match self.0.get(index) {
            Some(span) if axis.maximise => Span { low: 0.0 - span.high, high: 0.0 - span.low },
            span => span.copied().unwrap_or(Span::ALL),
        };
        axes.iter().enumerate().map(signed).collect()
    }

    /// Whether each cost lies in its range.
    pub fn admits(&self, costs: &[f64]) -> bool {
        self.0.iter().zip(costs).all(|(span, &cost)| span.contains(cost))
    }
}

/// Everything that a front plot shows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    /// The objectives.
    pub axes: Rc<[Axis]>,
    /// The sets of points.
    pub series: Vec<Series>,
    /// What a step of an algorithm points out.
    pub marks: Vec<Mark>,
    /// What is drawn with the points.
    pub overlays: Vec<Overlay>,
    /// Points that it does not admit are greyed.
    pub filter: Filter,
}

impl Figure {
    /// The value that a reader sees for a minimised cost, or the other way round.
    pub fn signed(&self, axis: usize, cost: f64) -> f64 {
        if self.axes[axis].maximise { 0.0 - cost } else { cost }
    }

    /// Whether the filter admits these costs.
    pub fn admits(&self, costs: &[f64]) -> bool {
        self.filter.admits(costs)
    }

    /// An objective's name with its unit.
    pub fn title(&self, axis: usize) -> String {
        let Axis { name, unit, .. } = &self.axes[axis];
        if unit.is_empty() { name.clone() } else { format!("{name} ({unit})") }
    }

    fn all_costs(&self) -> impl Iterator<Item = &[f64]> {
        let dots = self.series.iter().flat_map(|series| series.dots.iter()).map(Dot::as_ref);
        dots.chain(annotations::costs(self)).filter(|costs| costs.len() == self.axes.len())
    }

    /// For each objective, the range of everything shown, in the file's own sign.
    pub fn extent(&self) -> Vec<Span> {
        let mut spans = vec![Span::EMPTY; self.axes.len()];
        for costs in self.all_costs() {
            for (axis, span) in spans.iter_mut().enumerate() {
                *span = span.with(self.signed(axis, costs[axis]));
            }
        }
        unexplored::widen(self, &mut spans);
        spans
    }

    /// The values of a series in one objective, in the file's own sign: the ends of its colour scale.
    fn range_of(&self, series: &Series, axis: usize) -> Span {
        series.dots.iter().fold(Span::EMPTY, |span, dot| span.with(self.signed(axis, dot.costs[axis])))
    }

    /// Where a point is on the colour scale over `range`.
    fn shade(&self, range: Span, axis: usize, costs: &[f64]) -> f64 {
        if range.high > range.low { range.share(self.signed(axis, costs[axis])) } else { 0.5 }
    }

    fn rulers(&self, zoom: &[Span]) -> Vec<Ruler> {
        let ruler = |(axis, extent): (usize, Span)| Ruler {
            title: self.title(axis) + if self.axes[axis].maximise { ", maximised" } else { "" },
            span: zoom.get(axis).copied().unwrap_or_else(|| extent.padded(0.06)),
            whole: self
                .series
                .iter()
                .all(|series| series.dots.iter().all(|dot| dot.costs[axis].fract() == 0.0)),
            blank: extent == Span::EMPTY,
        };
        self.extent().into_iter().enumerate().map(ruler).collect()
    }

    /// The only front, if there is just one: it gets the dominated region shaded.
    fn lone_front(&self) -> Option<&Series> {
        let mut fronts = self.series.iter().filter(|series| matches!(series.kind, SeriesKind::Front(_)));
        fronts.next().filter(|_| fronts.next().is_none())
    }

    /// The series from the bottom of the drawing to its top.
    fn layers(&self) -> Vec<&Series> {
        let mut layers: Vec<&Series> = self.series.iter().collect();
        layers.order_by_key(|series| {
            (series.kind != SeriesKind::Background, series.kind != SeriesKind::Reference)
        });
        layers
    }

    /// It is there even for one series, so that the plot does not jump when a mark adds an entry.
    fn legend(&self, view: View, theme: Theme) -> Vec<Entry> {
        let mut entries = Vec::new();
        for series in
            self.series.iter().filter(|series| !series.dots.is_empty() || self.lone_front().is_none())
        {
            let ((symbol, colour), name) = (series.look(theme), series.name.clone());
            let coloured_by = |axis: usize| {
                let (name, range) =
                    (format!("{name}, coloured by {}", self.axes[axis].name), self.range_of(series, axis));
                Entry {
                    scale: (range.high > range.low).then_some(range),
                    ..Entry::new(name, symbol, theme.ramp(0.5))
                }
            };
            match (self.lone_front() == Some(series)).then_some(view) {
                Some(View::Space(_)) => entries.push(coloured_by(2)),
                Some(View::Parallel) => entries.push(coloured_by(0)),
                Some(View::Pair(x, y)) if self.axes.len() == 3 && x != y => {
                    entries.push(coloured_by(3 - x - y))
                }
                Some(View::Pair(..)) if self.axes.len() == 2 => {
                    let region = Entry::new("Dominated region", Symbol::Patch, colour.faded(0.7));
                    entries.extend([Entry::new(name, symbol, colour), region]);
                }
                _ => entries.push(Entry::new(name, symbol, colour)),
            }
        }
        entries.extend(annotations::legend(self, theme));
        entries
    }

    /// Draws the figure. `zoom` has a range for each objective, or is empty to show everything.
    pub fn compose(&self, view: View, zoom: &[Span], size: Pixel, theme: Theme) -> (Scene, Layout) {
        let mut scene = Scene::on_paper(size, theme);
        let theme = scene.theme;
        let room = draw_legend(&mut scene, 0.0, &self.legend(view, theme));
        let layout = Layout::new(self, view, self.rulers(zoom), room, theme);
        layout.draw(self, &mut scene);
        annotations::draw(self, &layout, &mut scene);
        (scene, layout)
    }

    /// Draws a series' points where `place` puts them, greying those that the filter leaves out.
    fn draw_points(&self, scene: &mut Scene, series: &Series, place: impl Fn(&[f64]) -> Option<Pixel>) {
        let (theme, mut admitted, mut greyed) = (scene.theme, Vec::new(), Vec::new());
        for dot in series.dots.iter() {
            if self.admits(&dot.costs) { &mut admitted } else { &mut greyed }.extend(place(&dot.costs));
        }
        let ((symbol, colour), radius) = (series.look(theme), series.radius(theme));
        symbol.draw(scene, greyed, radius * 0.8, theme.rule().faded(0.7));
        if symbol != Symbol::Ring && admitted.len() <= 150 {
            symbol.draw(scene, admitted.clone(), radius + 1.2, theme.paper());
        }
        symbol.draw(scene, admitted, radius, colour);
    }
}
