//! The key above a plot, and the symbols that tell series apart without colour.

use super::scene::Lettering;
use super::{Colour, Pixel, Rect, Scene};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Dot,
    Square,
    Diamond,
    Triangle,
    Ring,
    Cross,
    Line,
    Dashes,
    Patch,
}

impl Symbol {
    pub fn of_series(index: usize) -> Self {
        [Self::Dot, Self::Diamond, Self::Square, Self::Triangle][index % 4]
    }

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

pub struct Entry {
    pub name: String,
    pub symbol: Symbol,
    pub colour: Colour,
}

/// Writes the entries in rows from the top of the scene, and returns the room left below them.
pub fn draw_legend(scene: &mut Scene, entries: &[Entry]) -> Rect {
    let (em, lettering) = (scene.theme.em(), Lettering::small(scene.theme).left());
    let (mut x, mut y) = (em, em * 0.9);
    for entry in entries {
        let name = lettering.fit(&entry.name, scene.size.0 - em * 3.0);
        let width = lettering.width(&name) + em * 2.2;
        if x > em && x + width - em > scene.size.0 {
            (x, y) = (em, y + em * 1.5);
        }
        entry.symbol.draw(scene, vec![(x + em * 0.4, y)], em * 0.34, entry.colour);
        scene.text(name, (x + em * 1.3, y), lettering);
        x += width;
    }
    Rect { top: if entries.is_empty() { 0.0 } else { y + em * 0.6 }, ..scene.bounds() }
}
