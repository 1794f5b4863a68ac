//! A drawing as a list of shapes, in CSS pixels.

use plotters_backend::text_anchor::HPos;

use super::{Colour, Theme};

pub type Pixel = (f64, f64);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn between(a: Pixel, b: Pixel) -> Self {
        Self { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(self) -> Pixel {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    pub fn contains(self, (x, y): Pixel) -> bool {
        (self.left - 0.5..=self.right + 0.5).contains(&x) && (self.top - 0.5..=self.bottom + 0.5).contains(&y)
    }

    pub fn clamp(self, (x, y): Pixel) -> Pixel {
        (x.max(self.left).min(self.right), y.max(self.top).min(self.bottom))
    }

    pub fn corners(self) -> Vec<Pixel> {
        vec![
            (self.left, self.top),
            (self.right, self.top),
            (self.right, self.bottom),
            (self.left, self.bottom),
        ]
    }

    /// Cell number `index` of a grid, row by row.
    pub fn cell(self, index: usize, columns: usize, rows: usize) -> Self {
        let (width, height) = (self.width() / columns as f64, self.height() / rows as f64);
        let (left, top) =
            (self.left + (index % columns) as f64 * width, self.top + (index / columns) as f64 * height);
        Self { left, top, right: left + width, bottom: top + height }
    }
}

/// Text is centred vertically on its position.
#[derive(Clone, Copy)]
pub struct Lettering {
    pub size: f64,
    pub colour: Colour,
    pub align: HPos,
    pub bold: bool,
    /// Reads from bottom to top.
    pub upright: bool,
}

impl Lettering {
    /// The lettering of tick labels.
    pub fn small(theme: Theme) -> Self {
        Self {
            size: theme.em() * 0.92,
            colour: theme.muted(),
            align: HPos::Center,
            bold: false,
            upright: false,
        }
    }

    /// The lettering of axis titles.
    pub fn title(theme: Theme) -> Self {
        Self { size: theme.em(), colour: theme.ink(), bold: true, ..Self::small(theme) }
    }

    pub fn left(self) -> Self {
        Self { align: HPos::Left, ..self }
    }

    pub fn right(self) -> Self {
        Self { align: HPos::Right, ..self }
    }

    /// An estimate: an exported SVG is read in fonts that cannot be measured here.
    pub fn width(self, text: &str) -> f64 {
        text.chars().count() as f64 * self.size * 0.57
    }

    /// `text`, cut short if it is wider than `room`.
    pub fn fit(self, text: &str, room: f64) -> String {
        let most = (room / self.width("n")).max(2.0) as usize;
        if text.chars().count() <= most {
            text.into()
        } else {
            text.chars().take(most - 1).chain(['…']).collect()
        }
    }
}

pub enum Shape {
    Dots { centres: Vec<Pixel>, radius: f64, colour: Colour },
    Ring { centre: Pixel, radius: f64, width: f64, colour: Colour },
    Path { points: Vec<Pixel>, width: f64, colour: Colour },
    Area { points: Vec<Pixel>, colour: Colour },
    Text { text: String, at: Pixel, lettering: Lettering },
}

/// Later shapes cover earlier ones.
pub struct Scene {
    pub size: Pixel,
    pub theme: Theme,
    pub(super) shapes: Vec<Shape>,
}

impl Scene {
    /// A transparent scene.
    pub fn new(size: Pixel, theme: Theme) -> Self {
        Self { size, theme, shapes: Vec::new() }
    }

    /// A scene on the theme's paper.
    pub fn on_paper(size: Pixel, theme: Theme) -> Self {
        let mut scene = Self::new(size, theme);
        scene.area(scene.bounds().corners(), theme.paper());
        scene
    }

    pub fn bounds(&self) -> Rect {
        Rect::between((0.0, 0.0), self.size)
    }

    pub fn dots(&mut self, centres: Vec<Pixel>, radius: f64, colour: Colour) {
        self.shapes.push(Shape::Dots { centres, radius, colour });
    }

    pub fn ring(&mut self, centre: Pixel, radius: f64, width: f64, colour: Colour) {
        self.shapes.push(Shape::Ring { centre, radius, width, colour });
    }

    pub fn path(&mut self, points: Vec<Pixel>, width: f64, colour: Colour) {
        self.shapes.push(Shape::Path { points, width, colour });
    }

    pub fn line(&mut self, from: Pixel, to: Pixel, colour: Colour) {
        self.path(vec![from, to], 1.0, colour);
    }

    pub fn dashes(&mut self, from: Pixel, to: Pixel, width: f64, colour: Colour) {
        let pieces = ((to.0 - from.0).hypot(to.1 - from.1) / 9.0).ceil().min(400.0);
        let along = |share: f64| (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share);
        for piece in (0..pieces as u32).map(f64::from) {
            self.path(vec![along(piece / pieces), along((piece + 0.55) / pieces)], width, colour);
        }
    }

    pub fn area(&mut self, points: Vec<Pixel>, colour: Colour) {
        self.shapes.push(Shape::Area { points, colour });
    }

    /// A tinted area with a firm edge.
    pub fn region(&mut self, mut points: Vec<Pixel>, colour: Colour) {
        self.area(points.clone(), colour.faded(0.12));
        points.extend(points.first().copied());
        self.path(points, 1.5, colour);
    }

    pub fn text(&mut self, text: impl Into<String>, at: Pixel, lettering: Lettering) {
        self.shapes.push(Shape::Text { text: text.into(), at, lettering });
    }

    /// Text beside a point, on a patch of paper, kept inside the scene.
    pub fn tag(&mut self, lines: &[String], beside: Pixel, colour: Colour) {
        let lettering = Lettering { colour, ..Lettering::small(self.theme).left() };
        let (padding, leading) = (lettering.size * 0.45, lettering.size * 1.35);
        let width = lines.iter().map(|line| lettering.width(line)).fold(0.0, f64::max) + 2.0 * padding;
        let (height, gap) = (leading * lines.len() as f64 + padding, self.theme.em() * 0.8);
        let left = if beside.0 + gap + width < self.size.0 { beside.0 + gap } else { beside.0 - gap - width };
        let top = if beside.1 - gap - height > 0.0 { beside.1 - gap * 0.6 - height } else { beside.1 + gap };
        let left = left.max(1.0);
        let mut corners = Rect::between((left, top), (left + width, top + height)).corners();
        self.area(corners.clone(), self.theme.paper().faded(0.93));
        corners.push((left, top));
        self.path(corners, 1.0, self.theme.rule().faded(0.7));
        for (row, line) in lines.iter().enumerate() {
            self.text(line, (left + padding, top + padding / 2.0 + leading * (row as f64 + 0.55)), lettering);
        }
    }
}
