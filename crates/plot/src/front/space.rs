//! Three objectives in a box that can be turned.

use super::{Figure, Series, unexplored};
use crate::axis::{Ruler, widest};
use crate::scene::Lettering;
use crate::{Colour, Pixel, Rect, Scene, Theme};

/// A place in the box, each coordinate from 0 to 1. The third is the height.
type Spot = [f64; 3];

/// How many bands of height get a colour of their own.
pub(super) const BANDS: usize = 12;

/// Angles in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    yaw: f64,
    pitch: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { yaw: 0.62, pitch: 0.42 }
    }
}

impl Camera {
    /// After a drag of that many pixels. It stays above the floor.
    pub fn turned(self, (across, down): Pixel) -> Self {
        Self { yaw: self.yaw + across * 0.009, pitch: (self.pitch + down * 0.007).clamp(0.05, 1.4) }
    }
}

pub(super) struct Space {
    rulers: Vec<Ruler>,
    signs: Vec<f64>,
    centre: Pixel,
    /// Where the legend ends.
    top: f64,
    /// Where one edge of the box leads on the screen, for each axis.
    edges: [Pixel; 3],
    /// For each axis, the side (0 or 1) whose wall is behind the points.
    back: Spot,
}

impl Space {
    pub(super) fn new(camera: Camera, rulers: Vec<Ruler>, signs: Vec<f64>, room: Rect, theme: Theme) -> Self {
        let (em, (sin, cos), (lift, rise)) = (theme.em(), camera.yaw.sin_cos(), camera.pitch.sin_cos());
        let margin = widest(&rulers[2].ticks(5.0), theme) + em * 3.2;
        // Sized for the widest turn, so that the box does not breathe while it turns.
        let tall = (room.height() - em * 4.6).max(1.0) / (2f64.sqrt() * lift + rise);
        let wide = ((room.width() - margin - em * 2.5).max(1.0) / 2f64.sqrt()).min(tall * 1.9);
        let tall = tall.min(wide * 1.5);
        let edges =
            [(cos * wide, -sin * lift * tall), (-sin * wide, -cos * lift * tall), (0.0, -rise * tall)];
        let centre = (room.centre().0 + (margin - em * 2.5) / 2.0, room.centre().1 - em * 1.5);
        Self {
            rulers,
            signs,
            centre,
            top: room.top,
            edges,
            back: [f64::from(sin > 0.0), f64::from(cos > 0.0), 0.0],
        }
    }

    fn spot(&self, costs: &[f64]) -> Spot {
        [0, 1, 2].map(|axis| self.rulers[axis].span.share(costs[axis] * self.signs[axis]))
    }

    fn project(&self, spot: Spot) -> Pixel {
        let steps = spot.into_iter().zip(self.edges);
        steps.fold(self.centre, |at, (share, edge)| {
            (at.0 + (share - 0.5) * edge.0, at.1 + (share - 0.5) * edge.1)
        })
    }

    fn spot_in_view(&self, costs: &[f64]) -> Option<Spot> {
        Some(self.spot(costs)).filter(|spot| spot.iter().all(|share| (0.0..=1.0).contains(share)))
    }

    pub(super) fn place(&self, costs: &[f64]) -> Option<Pixel> {
        self.spot_in_view(costs).map(|spot| self.project(spot))
    }

    /// The twelve edges of the part in view of the box between two cost vectors.
    pub(super) fn box_edges(&self, lower: &[f64], upper: &[f64]) -> Vec<[Pixel; 2]> {
        let ends = [lower, upper].map(|costs| self.spot(costs).map(|share| share.clamp(0.0, 1.0)));
        let corner = |bits: usize| self.project([0, 1, 2].map(|axis| ends[bits >> axis & 1][axis]));
        let pairs = (0..8).flat_map(|bits| [1, 2, 4].map(|bit| (bits, bits | bit)));
        pairs.filter(|(from, to)| from != to).map(|(from, to)| [corner(from), corner(to)]).collect()
    }

    pub(super) fn guide(&self, scene: &mut Scene, costs: &[f64], colour: Colour) {
        let Some(spot) = self.spot_in_view(costs) else { return };
        for axis in 0..3 {
            let shadow = self.project(with(spot, axis, self.back[axis]));
            scene.dashes(self.project(spot), shadow, 1.0, colour);
            scene.dots(vec![shadow], 2.5, colour);
        }
    }

    fn ticks(&self, axis: usize, theme: Theme) -> Vec<(f64, String)> {
        let (ruler, (across, down)) = (&self.rulers[axis], self.edges[axis]);
        let by_width = across.abs() / (widest(&ruler.ticks(5.0), theme) + theme.em());
        let ticks = ruler.ticks(by_width.max(down.abs() / (theme.em() * 1.8)).min(6.0));
        ticks.into_iter().map(|(value, label)| (ruler.span.share(value), label)).collect()
    }

    fn draw_walls(&self, figure: &Figure, scene: &mut Scene) {
        let theme = scene.theme;
        for wall in 0..3 {
            let (first, second) = ((wall + 1) % 3, (wall + 2) % 3);
            let on_wall = |(a, b): Pixel| self.project(with(with(self.back, first, a), second, b));
            let mut corners: Vec<Pixel> =
                Rect::between((0.0, 0.0), (1.0, 1.0)).corners().into_iter().map(on_wall).collect();
            scene.area(corners.clone(), theme.grid().faded(if wall == 2 { 0.6 } else { 0.3 }));
            let share = |axis: usize, cost: f64| {
                self.rulers[axis].span.share(cost * self.signs[axis]).clamp(0.0, 1.0)
            };
            let shadow = unexplored::outline(figure, [first, second]).into_iter();
            let shadow = shadow.map(|[a, b]| on_wall((share(first, a), share(second, b))));
            scene.area(shadow.collect(), unexplored::colour(theme).faded(0.16));
            for (share, _) in self.ticks(first, theme) {
                scene.line(on_wall((share, 0.0)), on_wall((share, 1.0)), theme.rule().faded(0.35));
            }
            for (share, _) in self.ticks(second, theme) {
                scene.line(on_wall((0.0, share)), on_wall((1.0, share)), theme.rule().faded(0.35));
            }
            corners.push(corners[0]);
            scene.path(corners, 1.0, theme.rule().faded(0.8));
        }
    }

    /// Labels the two near edges of the floor and the leftmost upright.
    fn draw_labels(&self, scene: &mut Scene) {
        let (theme, em) = (scene.theme, scene.theme.em());
        let (small, title) = (Lettering::small(theme), Lettering::title(theme));
        let leftmost = [f64::from(self.edges[0].0 < 0.0), f64::from(self.edges[1].0 < 0.0), 0.5];
        let (ticks, (x, y)) = (self.ticks(2, theme), self.project(leftmost));
        let text = title.fit(&self.rulers[2].title, (em * 4.0 - self.edges[2].1).min(2.0 * (y - self.top)));
        scene.text(
            text,
            ((x - widest(&ticks, theme) - em * 1.7).max(em * 0.6), y),
            Lettering { upright: true, ..title },
        );
        for (share, label) in ticks {
            scene.text_if_clear(
                &label,
                [(x - em * 0.5, self.project(with(leftmost, 2, share)).1)],
                small.right(),
            );
        }
        let titles = [0, 1].map(|axis| {
            let edge = with(self.back, 1 - axis, 1.0 - self.back[1 - axis]);
            let middle = self.project(with(edge, axis, 0.5));
            let side = ((middle.0 - self.centre.0) / (self.edges[0].0.hypot(self.edges[1].0) / 2.0))
                .clamp(-1.0, 1.0);
            let ticks = self.ticks(axis, theme);
            let reach = widest(&ticks, theme) / 2.0 + em * 0.5;
            for (share, label) in ticks {
                let (x, y) = self.project(with(edge, axis, share));
                scene.text_if_clear(&label, [(x + side * reach, y + em)], small);
            }
            let text = title.fit(&self.rulers[axis].title, scene.size.0 / 2.0 - em);
            (middle.0 + side * (reach * 2.0 + title.width(&text) * 0.35), middle.1 + em * 3.0, text)
        });
        // Each title keeps to its own half of the scene, and moves down until it is clear of the ticks.
        for (axis, (x, y, text)) in titles.iter().enumerate() {
            let (width, half) = (scene.size.0, title.width(text) / 2.0 + 2.0);
            let start = if (*x, axis) < (titles[1 - axis].0, 1 - axis) { 0.0 } else { width / 2.0 };
            let x = x.min(start + width / 2.0 - half).max(start + half);
            let lowest = scene.size.1 - em * 0.6;
            scene.text_if_clear(
                text,
                (0..60).map(|down| (x, (y + f64::from(down) * em / 4.0).min(lowest))),
                title,
            );
        }
    }

    /// A lone front is coloured by height and casts a shadow, which is what makes its depth readable.
    fn draw_in_relief(&self, figure: &Figure, series: &Series, scene: &mut Scene) {
        let (theme, radius) = (scene.theme, series.radius(scene.theme));
        let (mut bands, mut shadows, mut greyed) = (vec![Vec::new(); BANDS], Vec::new(), Vec::new());
        let range = figure.range_of(series, 2);
        for dot in series.dots.iter() {
            let Some(spot) = self.spot_in_view(&dot.costs) else { continue };
            let (place, shadow) = (self.project(spot), self.project(with(spot, 2, 0.0)));
            if !figure.admits(&dot.costs) {
                greyed.push(place);
                continue;
            }
            if series.dots.len() <= 120 {
                scene.line(place, shadow, theme.rule().faded(0.55));
            }
            shadows.extend((series.dots.len() <= 2500).then_some(shadow));
            bands[((figure.shade(range, 2, &dot.costs) * BANDS as f64) as usize).min(BANDS - 1)].push(place);
        }
        scene.dots(shadows, radius * 0.5, theme.rule().faded(0.6));
        scene.dots(greyed, radius * 0.8, theme.rule().faded(0.7));
        for (band, places) in bands.into_iter().enumerate() {
            if series.dots.len() <= 600 {
                scene.dots(places.clone(), radius + 0.9, theme.paper().faded(0.85));
            }
            scene.dots(places, radius, theme.ramp(band as f64 / (BANDS - 1) as f64));
        }
    }

    pub(super) fn draw(&self, figure: &Figure, scene: &mut Scene) {
        self.draw_walls(figure, scene);
        self.draw_labels(scene);
        for series in figure.layers() {
            if figure.lone_front() == Some(series) {
                self.draw_in_relief(figure, series, scene);
            } else {
                figure.draw_points(scene, series, |costs| self.place(costs));
            }
        }
    }
}

fn with(mut spot: Spot, axis: usize, share: f64) -> Spot {
    spot[axis] = share;
    spot
}
