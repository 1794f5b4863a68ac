//! Values over time, as step curves.

use super::axis::{Frame, Ruler};
use super::legend::{Entry, Symbol, draw_legend};
use super::scene::Lettering;
use super::{Pixel, Rect, Scene, Span, Theme, number};

/// A value holds from its moment until the next. Moments rise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve {
    /// Its name in the legend.
    pub name: String,
    /// An index for [`Theme::series`].
    pub colour: usize,
    /// Whether its line is dashed.
    pub dashed: bool,
    /// Each moment with its value.
    pub points: Vec<(f64, f64)>,
}

/// Curves that share their axes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chart {
    /// The name of the values.
    pub title: String,
    /// The name of the horizontal axis.
    pub x_title: String,
    /// The curves to draw.
    pub curves: Vec<Curve>,
    /// Keep zero in view.
    pub from_zero: bool,
    /// Shown while there is no point, a line each.
    pub placeholder: Vec<String>,
}

/// Draws the charts side by side or one above the other, whichever suits the size, under one legend.
pub fn compose_charts(charts: &[Chart], size: Pixel, theme: Theme) -> Scene {
    let mut scene = Scene::on_paper(size, theme);
    let mut entries: Vec<Entry> = Vec::new();
    for curve in charts.iter().flat_map(|chart| &chart.curves) {
        if entries.iter().all(|entry| entry.name != curve.name) {
            let symbol = if curve.dashed { Symbol::Dashes } else { Symbol::Line };
            entries.push(Entry::new(&curve.name, symbol, theme.series(curve.colour)));
        }
    }
    let room = draw_legend(&mut scene, 0.0, if entries.len() > 1 { &entries } else { &[] });
    let (columns, rows) =
        if room.width() > room.height() * 1.3 { (charts.len(), 1) } else { (1, charts.len()) };
    for (index, chart) in charts.iter().enumerate() {
        chart.draw(&mut scene, room.cell(index, columns, rows));
    }
    scene
}

impl Chart {
    fn frame(&self, room: Rect, theme: Theme) -> Frame {
        let points = || self.curves.iter().flat_map(|curve| &curve.points);
        let (blank, end) = (points().next().is_none(), points().map(|point| point.0).fold(1e-3, f64::max));
        let start = if self.from_zero { Span::EMPTY.with(0.0) } else { Span::EMPTY };
        let mut values = points().fold(start, |span, point| span.with(point.1)).padded(0.07);
        if self.from_zero {
            values.low = 0.0;
        }
        let (whole_x, whole_y) =
            (points().all(|point| point.0.fract() == 0.0), points().all(|point| point.1.fract() == 0.0));
        let x = Ruler {
            title: self.x_title.clone(),
            span: Span { low: 0.0, high: end * 1.03 },
            whole: whole_x,
            blank,
        };
        let y = Ruler { title: String::new(), span: values, whole: whole_y, blank };
        Frame::new(Rect { top: room.top + theme.em() * 1.4, ..room }, x, Some(y), theme)
    }

    fn draw(&self, scene: &mut Scene, room: Rect) {
        let (theme, em) = (scene.theme, scene.theme.em());
        let (frame, title) = (self.frame(room, theme), Lettering::title(theme).left());
        frame.draw(scene);
        let latest = match &self.curves[..] {
            [only] if !only.dashed => only.points.last().map(|point| number(point.1)),
            _ => None,
        };
        let heading = latest.map_or_else(|| self.title.clone(), |value| format!("{}: {value}", self.title));
        scene.text(title.fit(&heading, room.width() - em), (room.left + em, room.top + em * 0.9), title);
        if frame.x.blank {
            let (x, y) = frame.inner.centre();
            for (row, line) in self.placeholder.iter().enumerate() {
                let down = (row as f64 - (self.placeholder.len() - 1) as f64 / 2.0) * em * 1.3;
                scene.text(line, (x, y + down), Lettering::small(theme));
            }
        }
        for curve in &self.curves {
            curve.draw(scene, &frame, self.curves.len() == 1 && !curve.dashed);
        }
    }
}

impl Curve {
    fn draw(&self, scene: &mut Scene, frame: &Frame, shaded: bool) {
        let (colour, width) = (scene.theme.series(self.colour), scene.theme.em() / 6.5);
        let mut steps: Vec<Pixel> = Vec::new();
        for &(moment, value) in &self.points {
            let next = frame.place(moment, value);
            steps.extend(steps.last().map(|last| (next.0, last.1)));
            steps.push(next);
        }
        let (Some(&first), Some(&last)) = (steps.first(), steps.last()) else { return };
        if shaded {
            let floor = [(last.0, frame.inner.bottom), (first.0, frame.inner.bottom)];
            scene.area(steps.iter().copied().chain(floor).collect(), colour.faded(0.09));
        }
        if self.dashed {
            steps.windows(2).for_each(|pair| scene.dashes(pair[0], pair[1], width, colour));
        } else {
            scene.path(steps, width, colour);
        }
        scene.dots(vec![last], width * 1.7, colour);
    }
}
