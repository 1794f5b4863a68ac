//! Parallel coordinates: an upright axis for each objective, and a line for each point.

use super::{Figure, Series, SeriesKind, unexplored};
use crate::axis::{Ruler, widest};
use crate::scene::Lettering;
use crate::{Pixel, Rect, Scene, Span, Theme, count};

/// More lines than this add only time; an even sample of them is drawn.
const MOST_LINES: usize = 800;

pub(super) struct Parallel {
    rulers: Vec<Ruler>,
    signs: Vec<f64>,
    inner: Rect,
}

impl Parallel {
    pub(super) fn new(rulers: Vec<Ruler>, signs: Vec<f64>, room: Rect, theme: Theme) -> Self {
        let em = theme.em();
        let side = (room.width() / rulers.len() as f64 / 2.0).min(em * 7.0);
        let left = room.left + side.max(widest(&rulers[0].ticks(5.0), theme) + em);
        let inner =
            Rect { left, top: room.top + em * 2.9, right: room.right - side, bottom: room.bottom - em * 1.8 };
        Self { rulers, signs, inner }
    }

    fn gap(&self) -> f64 {
        self.inner.width() / (self.rulers.len() - 1).max(1) as f64
    }

    fn at(&self, axis: usize, share: f64) -> Pixel {
        (self.inner.left + self.gap() * axis as f64, self.inner.bottom - share * self.inner.height())
    }

    fn share(&self, axis: usize, costs: &[f64]) -> f64 {
        self.rulers[axis].span.share(costs[axis] * self.signs[axis])
    }

    fn in_view(&self, costs: &[f64]) -> bool {
        (0..self.rulers.len()).all(|axis| (0.0..=1.0).contains(&self.share(axis, costs)))
    }

    /// The line of a cost vector, held at the ends of the axes.
    pub(super) fn clamped_line(&self, costs: &[f64]) -> Vec<Pixel> {
        (0..self.rulers.len()).map(|axis| self.at(axis, self.share(axis, costs).clamp(0.0, 1.0))).collect()
    }

    pub(super) fn line(&self, costs: &[f64]) -> Option<Vec<Pixel>> {
        self.in_view(costs).then(|| self.clamped_line(costs))
    }

    /// How far `pointer` is above or below a point's line.
    pub(super) fn distance(&self, costs: &[f64], pointer: Pixel) -> Option<f64> {
        let position = (self.inner.clamp(pointer).0 - self.inner.left) / self.gap();
        let axis = (position as usize).min(self.rulers.len().checked_sub(2)?);
        let between = Span { low: self.share(axis, costs), high: self.share(axis + 1, costs) };
        self.in_view(costs).then(|| (self.at(axis, between.at(position - axis as f64)).1 - pointer.1).abs())
    }

    /// The axis nearest to where a drag began, and the range on it that the drag covers.
    pub(super) fn span_between(&self, from: Pixel, to: Pixel) -> (usize, Span) {
        let axis = (((from.0 - self.inner.left) / self.gap()).round() as usize).min(self.rulers.len() - 1);
        let drag = Rect::between(self.inner.clamp(from), self.inner.clamp(to));
        let value = |y: f64| self.rulers[axis].span.at((self.inner.bottom - y) / self.inner.height());
        (axis, Span { low: value(drag.bottom), high: value(drag.top) })
    }

    fn draw_lines(&self, figure: &Figure, series: &Series, scene: &mut Scene) {
        let theme = scene.theme;
        let visible = series.dots.iter().filter(|dot| self.in_view(&dot.costs));
        let (admitted, greyed): (Vec<_>, Vec<_>) = visible.partition(|dot| figure.admits(&dot.costs));
        for dot in greyed.iter().step_by(greyed.len() / (MOST_LINES / 4) + 1) {
            scene.path(self.clamped_line(&dot.costs), 1.0, theme.grid());
        }
        let stride = admitted.len().div_ceil(MOST_LINES).max(1);
        let opacity = (6.0 / ((admitted.len() / stride) as f64).sqrt()).min(0.9);
        let is_front = matches!(series.kind, SeriesKind::Front(_));
        let width = if is_front && admitted.len() <= 100 { theme.em() / 7.0 } else { 1.0 };
        let (is_lone, range) = (figure.lone_front() == Some(series), figure.range_of(series, 0));
        for dot in admitted.iter().step_by(stride) {
            let colour =
                if is_lone { theme.ramp(figure.shade(range, 0, &dot.costs)) } else { series.look(theme).1 };
            scene.path(self.clamped_line(&dot.costs), width, colour.faded(opacity));
        }
        if is_lone && stride > 1 {
            let note =
                format!("One line in {stride} of {} is drawn; zoom or filter for all", count(admitted.len()));
            scene.text(
                note,
                (self.inner.centre().0, self.inner.bottom + theme.em()),
                Lettering::small(theme),
            );
        }
    }

    fn draw_axis(&self, axis: usize, scene: &mut Scene) {
        let (theme, em, ruler) = (scene.theme, scene.theme.em(), &self.rulers[axis]);
        let (small, title) = (Lettering::small(theme).right(), Lettering::title(theme));
        let (x, top) = self.at(axis, 1.0);
        scene.line((x, top), (x, self.inner.bottom), theme.muted());
        // Crowded titles alternate between two rows.
        let crowded = self.rulers.iter().any(|ruler| title.width(&ruler.title) > self.gap());
        let reach = self.gap() * if crowded { 0.95 } else { 0.5 };
        let slot = Span { low: (x - reach).max(0.0), high: (x + reach).min(scene.size.0) };
        let text = title.fit(&ruler.title, slot.high - slot.low);
        let (half, row) = (title.width(&text) / 2.0, if crowded { (axis % 2) as f64 } else { 0.3 });
        scene.text(
            text,
            (x.min(slot.high - half).max(slot.low + half), top - em * (1.05 + row * 1.1)),
            title,
        );
        let ticks = ruler.ticks(self.inner.height() / (em * 5.0));
        if widest(&ticks, theme) + em * 0.5 > self.gap() {
            return;
        }
        for (value, label) in ticks {
            let y = self.at(axis, ruler.span.share(value)).1;
            let patch =
                Rect::between((x - small.width(&label) - em * 0.6, y - em * 0.6), (x - 2.0, y + em * 0.55));
            scene.area(patch.corners(), theme.paper().faded(0.8));
            scene.line((x - 3.0, y), (x, y), theme.muted());
            scene.text(label, (x - em * 0.45, y), small);
        }
    }

    pub(super) fn draw(&self, figure: &Figure, scene: &mut Scene) {
        // On each axis, the stretch that an unfound point can reach.
        for (axis, &sign) in self.signs.iter().enumerate() {
            let Some(best) = unexplored::corners(figure).min_by(|a, b| a[axis].total_cmp(&b[axis])) else {
                break;
            };
            let ((x, from), (_, to)) =
                (self.at(axis, self.share(axis, best).clamp(0.0, 1.0)), self.at(axis, sign.max(0.0)));
            let half = scene.theme.em() * 0.5;
            scene.area(
                Rect::between((x - half, from), (x + half, to)).corners(),
                unexplored::colour(scene.theme).faded(0.22),
            );
        }
        figure.layers().into_iter().for_each(|series| self.draw_lines(figure, series, scene));
        (0..self.rulers.len()).for_each(|axis| self.draw_axis(axis, scene));
    }
}
