//! Plots as plain geometry. Every plot of the page and of a report is composed as a [`Scene`], which `render`
//! draws on plotters' canvas or SVG back end.

#![deny(missing_docs)]

mod axis;
mod curves;
mod front;
mod legend;
mod numbers;
mod render;
mod scene;
mod theme;

pub use axis::{Frame, Ruler, Span};
pub use curves::{Chart, Curve, compose_charts};
pub use front::{Camera, Dot, Dots, Figure, Filter, Layout, Overlay, Series, SeriesKind, View};
pub use legend::{Entry, Symbol, draw_legend};
pub use numbers::{count, number, plural};
pub use render::{draw, to_svg};
pub use scene::{Lettering, Pixel, Rect, Scene, Shape};
pub use theme::{Colour, Theme};
