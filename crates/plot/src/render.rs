//! Draws a scene on plotters' back ends, and writes it as SVG.

use plotters::prelude::{RGBAColor, SVGBackend, ShapeStyle};
use plotters_backend::text_anchor::{Pos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendTextStyle, DrawingBackend, DrawingErrorKind, FontFamily, FontStyle,
    FontTransform,
};

use super::scene::{Lettering, Shape};
use super::{Colour, Pixel, Scene};

const FONTS: &str = "Inter, system-ui, Segoe UI, Helvetica, Arial, sans-serif";
/// Back ends take whole coordinates, so SVG is drawn on a finer grid and scaled down by its view box.
const SVG_GRID: f64 = 4.0;
/// plotters' SVG back end divides every font size by this.
const SVG_FONT_SHRINKAGE: f64 = 1.24;

impl BackendTextStyle for Lettering {
    type FontError = std::fmt::Error;

    fn color(&self) -> BackendColor {
        BackendColor { alpha: self.colour.alpha, rgb: self.colour.rgb }
    }

    fn size(&self) -> f64 {
        self.size
    }

    fn transform(&self) -> FontTransform {
        if self.upright { FontTransform::Rotate270 } else { FontTransform::None }
    }

    fn style(&self) -> FontStyle {
        if self.bold { FontStyle::Bold } else { FontStyle::Normal }
    }

    fn anchor(&self) -> Pos {
        Pos::new(self.align, VPos::Center)
    }

    fn family(&self) -> FontFamily<'_> {
        FontFamily::Name(FONTS)
    }

    fn layout_box(&self, text: &str) -> Result<(BackendCoord, BackendCoord), Self::FontError> {
        Ok(((0, 0), (self.width(text) as i32, self.size as i32)))
    }

    /// Both back ends set text themselves, so none is ever rasterised here.
    fn draw<E, F: FnMut(i32, i32, BackendColor) -> Result<(), E>>(
        &self,
        _: &str,
        _: BackendCoord,
        _: F,
    ) -> Result<Result<(), E>, Self::FontError> {
        Err(std::fmt::Error)
    }
}

/// Draws one shape, with its lengths multiplied by `scale` and its text sizes by `font_scale`.
pub fn draw<B: DrawingBackend>(
    backend: &mut B,
    shape: &Shape,
    scale: f64,
    font_scale: f64,
) -> Result<(), DrawingErrorKind<B::ErrorType>> {
    let place = |&(x, y): &Pixel| ((x * scale).round() as i32, (y * scale).round() as i32);
    let length = |length: f64| (length * scale).round().max(1.0) as u32;
    let style = |Colour { rgb: (red, green, blue), alpha }: Colour, width: f64| ShapeStyle {
        color: RGBAColor(red, green, blue, alpha),
        filled: width == 0.0,
        stroke_width: length(width),
    };
    match *shape {
        Shape::Dots { ref centres, radius, colour } => centres.iter().try_for_each(|centre| {
            backend.draw_circle(place(centre), length(radius), &style(colour, 0.0), true)
        }),
        Shape::Ring { centre, radius, width, colour } => {
            backend.draw_circle(place(&centre), length(radius), &style(colour, width), false)
        }
        Shape::Path { ref points, width, colour } => match points[..] {
            // `draw_line` snaps to the pixel grid, which keeps rules sharp.
            [from, to] if length(width) == 1 => {
                backend.draw_line(place(&from), place(&to), &style(colour, width))
            }
            _ => backend.draw_path(points.iter().map(place), &style(colour, width)),
        },
        Shape::Area { ref points, colour } => {
            backend.fill_polygon(points.iter().map(place), &style(colour, 0.0))
        }
        Shape::Text { ref text, at, lettering } => {
            backend.draw_text(text, &Lettering { size: lettering.size * font_scale, ..lettering }, place(&at))
        }
    }
}

/// The scene as an SVG document, or `None` if the back end fails.
pub fn to_svg(scene: &Scene) -> Option<String> {
    let (width, height) = (scene.size.0 as u32, scene.size.1 as u32);
    let fine = (width * SVG_GRID as u32, height * SVG_GRID as u32);
    let mut svg = String::new();
    let mut backend = SVGBackend::with_string(&mut svg, fine);
    for shape in &scene.shapes {
        draw(&mut backend, shape, SVG_GRID, SVG_GRID * SVG_FONT_SHRINKAGE).ok()?;
    }
    backend.present().ok()?;
    drop(backend);
    // A name in a file may hold characters that XML has no way to write: controls, U+FFFE and U+FFFF.
    svg.retain(|letter| letter == '\n' || !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}'));
    let attributes = |(width, height)| format!(r#"width="{width}" height="{height}""#);
    Some(svg.replacen(&attributes(fine), &attributes((width, height)), 1))
}
