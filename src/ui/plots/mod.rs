//! Plots as components: sharp at any pixel ratio, exportable, and each with a table of the same data.

mod bounds;
mod canvas;
mod curves;
mod export;
mod filter;
mod front;
mod motion;
mod size;
mod stage;
mod table;

pub use bounds::use_bounds;
pub use canvas::draw_on_canvas;
pub use curves::CurvesPlot;
pub use front::FrontPlot;
