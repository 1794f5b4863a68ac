//! A drawing as a list of shapes, in CSS pixels.

use plotters_backend::text_anchor::HPos;

use super::{Colour, Theme};

/// A position or a size in pixels, across and then down.
pub type Pixel = (f64, f64);

const CRAMPED_WIDTH: f64 = 560.0;

/// A rectangle in pixels, with the origin at the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// Its left edge.
    pub left: f64,
    /// Its top edge.
    pub top: f64,
    /// Its right edge.
    pub right: f64,
    /// Its bottom edge.
    pub bottom: f64,
}

impl Rect {
    /// The rectangle with these opposite corners.
    pub fn between(a: Pixel, b: Pixel) -> Self {
        Self { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) }
    }

    /// The distance from its left edge to its right.
    pub fn width(self) -> f64 {
        self.right - self.left
    }

    /// The distance from its top edge to its bottom.
    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    /// The pixel in its middle.
    pub fn centre(self) -> Pixel {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    /// Whether a pixel lies in it.
    pub fn contains(self, (x, y): Pixel) -> bool {
        (self.left - 0.5..=self.right + 0.5).contains(&x) && (self.top - 0.5..=self.bottom + 0.5).contains(&y)
    }

    /// The nearest pixel that lies in it.
    pub fn clamp(self, (x, y): Pixel) -> Pixel {
        (x.max(self.left).min(self.right), y.max(self.top).min(self.bottom))
    }

    /// The area that two rectangles share.
    pub(crate) fn overlap(self, other: Self) -> f64 {
        let width = self.right.min(other.right) - self.left.max(other.left);
        width.max(0.0) * (self.bottom.min(other.bottom) - self.top.max(other.top)).max(0.0)
    }

    /// Its four corners, in order around it.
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
    /// The size of the font in pixels.
    pub size: f64,
    /// The colour of the text.
    pub colour: Colour,
    /// Whether the text's start, middle or end is at its position.
    pub align: HPos,
    /// Whether the text is bold.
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

    /// The same lettering, for text that starts at its position.
    pub fn left(self) -> Self {
        Self { align: HPos::Left, ..self }
    }

    /// The same lettering, for text that ends at its position.
    pub fn right(self) -> Self {
        Self { align: HPos::Right, ..self }
    }

    /// An estimate: an exported SVG is read in fonts that cannot be measured here.
    pub fn width(self, text: &str) -> f64 {
        text.chars().count() as f64 * self.size * 0.57
    }

    /// The room that `text` takes at a position.
    pub fn bounds(self, text: &str, (x, y): Pixel) -> Rect {
        let (width, half) = (self.width(text), self.size / 2.0);
        let before = match self.align {
            HPos::Left => 0.0,
            HPos::Center => width / 2.0,
            HPos::Right => width,
        };
        if self.upright {
            Rect::between((x - half, y + before), (x + half, y + before - width))
        } else {
            Rect::between((x - before, y - half), (x - before + width, y + half))
        }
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

/// One thing to draw. Its lengths are in pixels.
pub enum Shape {
    /// Filled circles.
    Dots {
        /// Where they are.
        centres: Vec<Pixel>,
        /// The radius of each.
        radius: f64,
        /// Their colour.
        colour: Colour,
    },
    /// A hollow circle.
    Ring {
        /// Where it is.
        centre: Pixel,
        /// Its radius.
        radius: f64,
        /// The width of its line.
        width: f64,
        /// The colour of its line.
        colour: Colour,
    },
    /// A line through several points.
    Path {
        /// The points, in order.
        points: Vec<Pixel>,
        /// Its width.
        width: f64,
        /// Its colour.
        colour: Colour,
    },
    /// A filled polygon.
    Area {
        /// Its corners, in order.
        points: Vec<Pixel>,
        /// Its colour.
        colour: Colour,
    },
    /// One line of text.
    Text {
        /// What it says.
        text: String,
        /// Its position.
        at: Pixel,
        /// How it is set.
        lettering: Lettering,
    },
}

/// Later shapes cover earlier ones.
pub struct Scene {
    /// Its width and height.
    pub size: Pixel,
    /// The colours and the text size that it is drawn in.
    pub theme: Theme,
    /// What it shows, from the back to the front.
    pub shapes: Vec<Shape>,
    /// Where text is, and what else text should not cover.
    taken: Vec<Rect>,
}

impl Scene {
    /// A transparent scene.
    pub fn new(size: Pixel, theme: Theme) -> Self {
        let theme = Theme { cramped: size.0 < CRAMPED_WIDTH, ..theme };
        Self { size, theme, shapes: Vec::new(), taken: Vec::new() }
    }

    /// A scene on the theme's paper.
    pub fn on_paper(size: Pixel, theme: Theme) -> Self {
        let mut scene = Self::new(size, theme);
        scene.area(scene.bounds().corners(), theme.paper());
        scene
    }

    /// The whole scene as a rectangle.
    pub fn bounds(&self) -> Rect {
        Rect::between((0.0, 0.0), self.size)
    }

    /// Adds filled circles.
    pub fn dots(&mut self, centres: Vec<Pixel>, radius: f64, colour: Colour) {
        self.shapes.push(Shape::Dots { centres, radius, colour });
    }

    /// Adds a hollow circle.
    pub(crate) fn ring(&mut self, centre: Pixel, radius: f64, width: f64, colour: Colour) {
        self.shapes.push(Shape::Ring { centre, radius, width, colour });
    }

    /// Adds a line through the points.
    pub fn path(&mut self, points: Vec<Pixel>, width: f64, colour: Colour) {
        self.shapes.push(Shape::Path { points, width, colour });
    }

    /// Adds a thin straight line.
    pub fn line(&mut self, from: Pixel, to: Pixel, colour: Colour) {
        self.path(vec![from, to], 1.0, colour);
    }

    /// Adds a dashed straight line.
    pub(crate) fn dashes(&mut self, from: Pixel, to: Pixel, width: f64, colour: Colour) {
        let pieces = ((to.0 - from.0).hypot(to.1 - from.1) / 9.0).ceil().min(400.0);
        let along = |share: f64| (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share);
        for piece in (0..pieces as u32).map(f64::from) {
            self.path(vec![along(piece / pieces), along((piece + 0.55) / pieces)], width, colour);
        }
    }

    /// Adds a filled polygon.
    pub fn area(&mut self, points: Vec<Pixel>, colour: Colour) {
        self.shapes.extend((!points.is_empty()).then_some(Shape::Area { points, colour }));
    }

    /// A tinted area with a firm edge.
    pub fn region(&mut self, mut points: Vec<Pixel>, colour: Colour) {
        self.area(points.clone(), colour.faded(0.12));
        points.extend(points.first().copied());
        self.path(points, 1.5, colour);
    }

    /// Adds one line of text.
    pub fn text(&mut self, text: impl Into<String>, at: Pixel, lettering: Lettering) {
        let text = text.into();
        self.taken.push(lettering.bounds(&text, at));
        self.shapes.push(Shape::Text { text, at, lettering });
    }

    /// How much of what is taken a rectangle would cover.
    fn covered_by(&self, rect: Rect) -> f64 {
        self.taken.iter().map(|taken| taken.overlap(rect)).sum()
    }

    /// Writes text at the first of `places` where it covers no other, if there is one.
    pub(crate) fn text_if_clear(
        &mut self,
        text: &str,
        places: impl IntoIterator<Item = Pixel>,
        lettering: Lettering,
    ) {
        if let Some(at) = places.into_iter().find(|&at| self.covered_by(lettering.bounds(text, at)) == 0.0) {
            self.text(text, at, lettering);
        }
    }

    /// Keeps later tags off a point.
    pub(crate) fn keep_clear(&mut self, (x, y): Pixel, radius: f64) {
        self.taken.push(Rect::between((x - radius, y - radius), (x + radius, y + radius)));
    }

    /// The nearest place around a point, inside the scene, at which a tag of this size covers least.
    fn place_tag(&self, (width, height): Pixel, beside: Pixel) -> Rect {
        const SIDES: [Pixel; 8] = [
            (1.0, -1.0),
            (-1.0, -1.0),
            (1.0, 1.0),
            (-1.0, 1.0),
            (1.0, 0.0),
            (-1.0, 0.0),
            (0.0, -1.0),
            (0.0, 1.0),
        ];
        let mut best = (f64::INFINITY, Rect::default());
        for gap in (0..8).map(|ring| self.theme.em() * (0.7 + f64::from(ring) * 0.9)) {
            for (across, down) in SIDES {
                let left = (beside.0 + across * (gap + width / 2.0) - width / 2.0)
                    .min(self.size.0 - width - 1.0)
                    .max(1.0);
                let top = (beside.1 + down * (gap + height / 2.0) - height / 2.0)
                    .min(self.size.1 - height - 1.0)
                    .max(1.0);
                let rect = Rect::between((left, top), (left + width, top + height));
                let cost = self.covered_by(rect) + if rect.contains(beside) { width * height } else { 0.0 };
                if cost < best.0 {
                    best = (cost, rect);
                }
            }
        }
        best.1
    }

    /// Text beside a point, on a patch of paper. One that has to keep its distance gets a line to the point.
    pub fn tag(&mut self, lines: &[String], beside: Pixel, colour: Colour) {
        let lettering = Lettering { colour, ..Lettering::small(self.theme).left() };
        let (padding, leading) = (lettering.size * 0.45, lettering.size * 1.35);
        let width = lines.iter().map(|line| lettering.width(line)).fold(0.0, f64::max) + 2.0 * padding;
        let rect = self.place_tag((width, leading * lines.len() as f64 + padding), beside);
        let (Rect { left, top, .. }, nearest, mut corners) = (rect, rect.clamp(beside), rect.corners());
        if (nearest.0 - beside.0).hypot(nearest.1 - beside.1) > self.theme.em() * 1.2 {
            self.line(beside, nearest, self.theme.muted());
        }
        self.area(corners.clone(), self.theme.paper().faded(0.93));
        corners.push((left, top));
        self.path(corners, 1.0, self.theme.rule().faded(0.7));
        for (row, line) in lines.iter().enumerate() {
            self.text(line, (left + padding, top + padding / 2.0 + leading * (row as f64 + 0.55)), lettering);
        }
        self.taken.push(rect);
    }

    /// Each text with the room that it takes.
    #[cfg(test)]
    pub(crate) fn texts(&self) -> Vec<(&str, Rect)> {
        let texts = self.shapes.iter().filter_map(|shape| match shape {
            Shape::Text { text, at, lettering } => Some((text.as_str(), lettering.bounds(text, *at))),
            _ => None,
        });
        texts.collect()
    }
}
