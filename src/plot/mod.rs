//! Plots as plain geometry. Each is composed once, as a [`Scene`], which any plotters back end can draw.

mod axis;
mod curves;
mod front;
mod legend;
mod numbers;
mod render;
mod scene;
mod theme;

pub use axis::Span;
pub use curves::{Chart, Curve, compose_charts};
pub use front::{Camera, Dot, Dots, Figure, Layout, Overlay, Series, SeriesKind, View};
pub use numbers::{count, number, plural};
pub use render::{draw_on_canvas, to_svg};
pub use scene::{Pixel, Rect, Scene};
pub use theme::{Colour, Theme};
