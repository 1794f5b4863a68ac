//! Draws a scene on a canvas, for the screen and for PNG.

use plotters_canvas::CanvasBackend;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use paretoscope_plot::{Colour, Pixel, Scene, Shape, draw};

/// Dots this small are those of a crowded front.
const SPECK_RADIUS: f64 = 2.0;

/// The one place that goes round plotters. Its canvas back end sets a colour and builds a path for every dot,
/// which makes turning 10,000 points up to twice as slow: see "frames while turning" in benches/page.mjs.
fn draw_specks(
    context: &CanvasRenderingContext2d,
    centres: &[Pixel],
    radius: f64,
    colour: Colour,
    scale: f64,
) {
    context.set_fill_style_str(&colour.css());
    let side = (radius * scale * 1.8).round();
    for &(x, y) in centres {
        context.fill_rect((x * scale - side / 2.0).round(), (y * scale - side / 2.0).round(), side, side);
    }
}

/// Replaces the canvas's content with the scene, at `scale` device pixels to a CSS pixel.
pub fn draw_on_canvas(scene: &Scene, canvas: &HtmlCanvasElement, scale: f64) -> Option<()> {
    let (width, height) = ((scene.size.0 * scale).round(), (scene.size.1 * scale).round());
    if (canvas.width(), canvas.height()) != (width as u32, height as u32) {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    context.clear_rect(0.0, 0.0, width, height);
    context.set_line_join("round");
    let mut backend = CanvasBackend::with_canvas_object(canvas.clone())?;
    for shape in &scene.shapes {
        match shape {
            Shape::Dots { centres, radius, colour } if *radius < SPECK_RADIUS => {
                draw_specks(&context, centres, *radius, *colour, scale)
            }
            _ => draw(&mut backend, shape, scale, scale).ok()?,
        }
    }
    Some(())
}
