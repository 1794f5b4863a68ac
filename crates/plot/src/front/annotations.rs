//! A step's marks and a figure's overlays, in any view.

use super::layout::Shape;
use super::{Figure, Layout, Overlay, unexplored};
use crate::legend::{Entry, Symbol};
use crate::{Colour, Scene, Theme, number};
use paretoscope_solver::sorting::Sorting;
use paretoscope_solver::trace::{Mark, Role};

/// The index of the colour of proven bounds.
const BOUNDS: usize = 1;

/// The cost vectors that must be in view.
pub(super) fn costs(figure: &Figure) -> impl Iterator<Item = &[f64]> {
    let of_marks = figure.marks.iter().flat_map(|mark| match mark {
        Mark::Point { costs, .. } => [costs, costs],
        Mark::Bounds { lower, upper } => [lower, upper],
    });
    let of_overlays = figure.overlays.iter().filter_map(|overlay| match overlay {
        Overlay::Label { costs, .. } | Overlay::ReferencePoint(costs) => Some([costs, costs]),
        Overlay::Segment { from, to, .. } | Overlay::Region { lower: from, upper: to, .. } => {
            Some([from, to])
        }
        Overlay::Unexplored(_) | Overlay::Bounds(_) => None,
    });
    of_marks.chain(of_overlays.flatten()).map(Vec::as_slice)
}

fn entry(mark: &Mark, theme: Theme) -> Entry {
    let (name, symbol, colour) = match mark {
        Mark::Bounds { .. } => ("Box of bounds", Symbol::Patch, 4),
        Mark::Point { role: Role::Found, .. } => ("Just found", Symbol::Ring, 2),
        Mark::Point { role: Role::Dominated, .. } => ("Found, but dominated", Symbol::Cross, 1),
        Mark::Point { role: Role::Chosen, .. } => ("Chosen solution", Symbol::Ring, 3),
        Mark::Point { role: Role::Member, .. } => ("Population", Symbol::Diamond, 3),
        Mark::Point { role: Role::Support, .. } => ("Support", Symbol::Ring, 6),
        Mark::Point { role: Role::DominatedPoint, .. } => ("Corner DP", Symbol::Triangle, 1),
    };
    Entry::new(name, symbol, theme.series(colour))
}

pub(super) fn legend(figure: &Figure, theme: Theme) -> Vec<Entry> {
    let mut entries: Vec<Entry> = figure.marks.iter().map(|mark| entry(mark, theme)).collect();
    entries.order_by(|a, b| a.name.cmp(&b.name));
    entries.dedup_by(|a, b| a.name == b.name);
    let shading = Entry::new("Unfound points can lie here", Symbol::Patch, unexplored::colour(theme));
    entries.extend(unexplored::corners(figure).next().map(|_| shading));
    entries.extend(unexplored::bounds(figure).map(|costs| {
        let values: Vec<String> =
            (0..).zip(costs).map(|(axis, &cost)| number(figure.signed(axis, cost))).collect();
        Entry::new(format!("Proven bounds: {}", values.join(" · ")), Symbol::Dashes, theme.series(BOUNDS))
    }));
    entries
}

fn draw_symbol(layout: &Layout, scene: &mut Scene, costs: &[f64], symbol: Symbol, colour: Colour) {
    let (places, em) = (layout.places(costs), scene.theme.em());
    if let Shape::Parallel(_) = layout.shape {
        scene.path(places.clone(), em / 6.0, colour);
    }
    let radius = match symbol {
        Symbol::Ring => 0.75,
        Symbol::Diamond => 0.22,
        _ => 0.5,
    };
    symbol.draw(scene, places, em * radius, colour);
}

fn draw_region(layout: &Layout, scene: &mut Scene, lower: &[f64], upper: &[f64], colour: Colour) {
    match &layout.shape {
        _ if lower.len() != layout.spans.len() || upper.len() != lower.len() => {}
        Shape::Planes(planes) => {
            planes.iter().for_each(|plane| scene.region(plane.region(lower, upper).corners(), colour));
        }
        Shape::Space(space) => {
            space.box_edges(lower, upper).into_iter().for_each(|edge| scene.path(edge.into(), 1.5, colour));
        }
        Shape::Parallel(parallel) => {
            let back = parallel.clamped_line(upper).into_iter().rev();
            scene.region(parallel.clamped_line(lower).into_iter().chain(back).collect(), colour);
        }
    }
}

fn draw_label(layout: &Layout, scene: &mut Scene, costs: &[f64], text: &str, symbol: Symbol) {
    let ink = scene.theme.ink();
    draw_symbol(layout, scene, costs, symbol, ink.faded(0.75));
    if let Some(&place) = layout.places(costs).first().filter(|_| !text.is_empty()) {
        scene.tag(&[text.into()], place, ink);
    }
}

pub(super) fn draw(figure: &Figure, layout: &Layout, scene: &mut Scene) {
    let theme = scene.theme;
    for overlay in &figure.overlays {
        if let Overlay::Label { costs, .. } | Overlay::ReferencePoint(costs) = overlay {
            layout.places(costs).into_iter().for_each(|place| scene.keep_clear(place, theme.em() * 0.6));
        }
    }
    for overlay in &figure.overlays {
        match overlay {
            Overlay::Unexplored(_) => {}
            Overlay::Bounds(costs) => match &layout.shape {
                _ if costs.len() != figure.axes.len() => {}
                Shape::Planes(planes) => {
                    planes.iter().for_each(|plane| plane.bound(scene, costs, theme.series(BOUNDS)))
                }
                _ => draw_symbol(layout, scene, costs, Symbol::Triangle, theme.series(BOUNDS)),
            },
            Overlay::Label { costs, text } => draw_label(layout, scene, costs, text, Symbol::Ring),
            Overlay::ReferencePoint(costs) => {
                draw_label(layout, scene, costs, "Reference point", Symbol::Cross)
            }
            Overlay::Region { lower, upper, colour } => {
                draw_region(layout, scene, lower, upper, theme.series(*colour))
            }
            Overlay::Segment { from, to, colour } => {
                for (from, to) in layout.places(from).into_iter().zip(layout.places(to)) {
                    scene.path(vec![from, to], theme.em() / 6.5, theme.series(*colour));
                }
            }
        }
    }
    for mark in &figure.marks {
        let Entry { symbol, colour, .. } = entry(mark, theme);
        match mark {
            Mark::Point { costs, .. } => draw_symbol(layout, scene, costs, symbol, colour),
            Mark::Bounds { lower, upper } => draw_region(layout, scene, lower, upper, colour),
        }
    }
}
