//! The key above a plot, and the symbols that tell series apart without colour.

use super::scene::Lettering;
use super::{Colour, Pixel, Rect, Scene, Span, number};

/// The shape that stands for a series, in a plot and in its legend.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    /// A filled circle.
    Dot,
    /// A filled square.
    Square,
    /// A filled square on its corner.
    Diamond,
    /// A filled triangle.
    Triangle,
    /// A hollow circle.
    Ring,
    /// Two crossed lines.
    Cross,
    /// A solid line.
    Line,
    /// A dashed line.
    Dashes,
    /// A tinted area.
    Patch,
}

impl Symbol {
    /// The shape for the series with this index. Shapes repeat after a few series.
    pub fn of_series(index: usize) -> Self {
        [Self::Dot, Self::Diamond, Self::Square, Self::Triangle][index % 4]
    }

    /// Draws the shape at each of the centres.
    pub fn draw(self, scene: &mut Scene, centres: Vec<Pixel>, radius: f64, colour: Colour) {
        if self == Self::Dot || radius < 2.0 {
            return scene.dots(centres, radius, colour);
        }
        for (x, y) in centres {
            let at = |across: f64, down: f64| (x + across * radius, y + down * radius);
            match self {
                Self::Dot | Self::Ring => scene.ring((x, y), radius, (radius / 4.0).clamp(1.0, 2.5), colour),
                Self::Square => scene.area(Rect::between(at(-0.85, -0.85), at(0.85, 0.85)).corners(), colour),
                Self::Diamond => {
                    scene.area(vec![at(-1.2, 0.0), at(0.0, -1.2), at(1.2, 0.0), at(0.0, 1.2)], colour)
                }
                Self::Triangle => scene.area(vec![at(-1.1, 0.8), at(0.0, -1.2), at(1.1, 0.8)], colour),
                Self::Cross => {
                    scene.path(vec![at(-0.8, -0.8), at(0.8, 0.8)], 2.0, colour);
                    scene.path(vec![at(-0.8, 0.8), at(0.8, -0.8)], 2.0, colour);
                }
                Self::Line => scene.path(vec![at(-1.6, 0.0), at(1.6, 0.0)], 2.5, colour),
                Self::Dashes => scene.dashes(at(-1.6, 0.0), at(2.0, 0.0), 2.0, colour),
                Self::Patch => scene.region(Rect::between(at(-1.2, -1.1), at(1.2, 1.1)).corners(), colour),
            }
        }
    }
}

/// One item of a legend.
pub struct Entry {
    /// The name of the series.
    pub(crate) name: String,
    /// The shape of its points.
    pub symbol: Symbol,
    /// The colour of its points.
    pub colour: Colour,
    /// The values at the two ends of the theme's ramp of colours, if the series is coloured by it.
    pub(crate) scale: Option<Span>,
}

impl Entry {
    /// An entry for a series of one colour.
    pub fn new(name: impl Into<String>, symbol: Symbol, colour: Colour) -> Self {
        Self { name: name.into(), symbol, colour, scale: None }
    }
}

/// The length of a colour scale in ems, and its number of shades.
const SCALE_LENGTH: f64 = 4.5;
const SHADES: u32 = 18;

/// Writes the entries in rows from `top` down, and returns the room left below them.
pub fn draw_legend(scene: &mut Scene, top: f64, entries: &[Entry]) -> Rect {
    let (theme, em, lettering) = (scene.theme, scene.theme.em(), Lettering::small(scene.theme).left());
    let (mut x, mut y, right) = (em, top + em * 0.9, scene.size.0);
    let mut take = |width: f64| {
        if x > em && x + width > right {
            (x, y) = (em, y + em * 1.35);
        }
        x += width + em * 0.7;
        (x - width - em * 0.7, y)
    };
    for entry in entries {
        let name = lettering.fit(&entry.name, right - em * 3.0);
        let (x, y) = take(lettering.width(&name) + em * 1.3);
        entry.symbol.draw(scene, vec![(x + em * 0.4, y)], em * 0.34, entry.colour);
        scene.text(name, (x + em * 1.3, y), lettering);
        let Some([low, high]) = entry.scale.map(|scale| [scale.low, scale.high].map(number)) else {
            continue;
        };
        let (x, y) = take(lettering.width(&low) + lettering.width(&high) + em * (SCALE_LENGTH + 0.6));
        let (start, piece) = (x + lettering.width(&low) + em * 0.3, em * SCALE_LENGTH / f64::from(SHADES));
        for shade in (0..SHADES).map(f64::from) {
            let patch = Rect::between(
                (start + piece * shade, y - em * 0.35),
                (start + piece * (shade + 1.0), y + em * 0.35),
            );
            scene.area(patch.corners(), theme.ramp(shade / f64::from(SHADES - 1)));
        }
        scene.text(low, (start - em * 0.3, y), lettering.right());
        scene.text(high, (start + em * (SCALE_LENGTH + 0.3), y), lettering);
    }
    Rect { top: if entries.is_empty() { top } else { y + em * 0.6 }, ..scene.bounds() }
}
