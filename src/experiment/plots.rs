//! A report's plots as SVG: the papers' distribution over instances, and box plots over seeds.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::report::{Budget, Group, Indicator, Report, Row, Spread};
use crate::format::printable;

/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(40, 40, 40),
];
const GRID: RGBColor = RGBColor(228, 228, 228);
const FONT: (&str, u32) = ("sans-serif", 17);
const WIDTH: u32 = 860;
const TITLE_HEIGHT: u32 = 64;
const ROW_HEIGHT: u32 = 30;
/// Characters of a variant's name, and the room they need.
const NAME_LENGTH: usize = 34;
const NAME_WIDTH: u32 = 270;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

impl Indicator {
    pub const ALL: [Self; 2] = [Self::Hypervolume, Self::Igd];

    pub fn name(self) -> &'static str {
        match self {
            Self::Hypervolume => "HV",
            Self::Igd => "IGD",
        }
    }

    fn axis(self) -> &'static str {
        match self {
            Self::Hypervolume => "HV as a share of the reference's (higher is better)",
            Self::Igd => "IGD on scaled axes (lower is better)",
        }
    }
}

fn svg(height: u32, title: &str, subtitle: &str, draw: impl FnOnce(&Area) -> Drawn) -> String {
    let mut text = String::new();
    let paint = |page: Area| -> Drawn {
        page.fill(&WHITE)?;
        page.draw(&Text::new(printable(title, 90), (16, 14), (FONT.0, 22)))?;
        page.draw(&Text::new(subtitle, (16, 40), FONT.into_font().color(&BLACK.mix(0.65))))?;
        draw(&page.margin(TITLE_HEIGHT, 8, 8, 24))?;
        Ok(page.present()?)
    };
    paint(SVGBackend::with_string(&mut text, (WIDTH, height)).into_drawing_area())
        .expect("drawing to a string succeeds");
    text
}

/// An axis around the finite values, with some room at both ends.
fn span(values: impl Iterator<Item = f64> + Clone) -> Range<f64> {
    let finite = values.filter(|value| value.is_finite());
    let (least, most) =
        (finite.clone().reduce(f64::min).unwrap_or(0.0), finite.reduce(f64::max).unwrap_or(1.0));
    let room = ((most - least) * 0.05).max(1e-4);
    least - room..most + room
}

fn tick(value: &f64) -> String {
    // Adding zero turns a rounded −0 into 0.
    ((value * 1e6).round() / 1e6 + 0.0).to_string()
}

/// Shapes tell the variants apart where the colours repeat, and in print.
fn marker(variant: usize) -> Vec<(i32, i32)> {
    match variant % 4 {
        0 => vec![(-4, -4), (4, -4), (4, 4), (-4, 4)],
        1 => vec![(0, -6), (6, 4), (-6, 4)],
        2 => vec![(0, -6), (6, 0), (0, 6), (-6, 0)],
        _ => vec![(0, 6), (6, -4), (-6, -4)],
    }
}

fn name(variant: &str, at: (i32, i32), side: HPos) -> Text<'static, (i32, i32), String> {
    Text::new(printable(variant, NAME_LENGTH), at, TextStyle::from(FONT).pos(Pos::new(side, VPos::Center)))
}

impl Report {
    /// A point (x, y) on a variant's line says that its median is y or better on x instances.
    pub fn distribution_svg(&self, budget: Budget, indicator: Indicator) -> String {
        let variants = self.variants();
        let lines: Vec<Vec<f64>> =
            variants.iter().map(|variant| self.distribution(variant, budget, indicator)).collect();
        let instances = self.groups.iter().filter(|group| group.budget == budget).count();
        let title = format!("{} distribution ({})", indicator.name(), budget.title());
        let subtitle = "Medians over the seeds, against the union of all runs' fronts on each instance";
        svg((TITLE_HEIGHT + ROW_HEIGHT * (variants.len() as u32 + 1)).max(500), &title, subtitle, |area| {
            let (plot, legend) = area.split_horizontally(WIDTH - NAME_WIDTH - 40);
            let mut chart =
                (ChartBuilder::on(&plot).margin_top(8).x_label_area_size(50).y_label_area_size(80))
                    .build_cartesian_2d(0.5..instances as f64 + 0.5, span(lines.iter().flatten().copied()))?;
            let whole = |count: &f64| if count.fract() == 0.0 { count.to_string() } else { String::new() };
            (chart
                .configure_mesh()
                .disable_x_mesh()
                .max_light_lines(0)
                .bold_line_style(GRID)
                .label_style(FONT))
            .x_labels(instances.min(10))
            .x_label_formatter(&whole)
            .y_label_formatter(&tick)
            .x_desc("Instances on which it is this good or better")
            .y_desc(indicator.axis())
            .draw()?;
            for (index, (variant, line)) in variants.iter().zip(&lines).enumerate() {
                let colour = COLOURS[index % COLOURS.len()];
                let points: Vec<(f64, f64)> = (1..).map(f64::from).zip(line.iter().copied()).collect();
                chart.draw_series([PathElement::new(points.clone(), colour.stroke_width(2))])?;
                let marked = points.into_iter().step_by(instances.div_ceil(30).max(1));
                chart.draw_series(
                    marked.map(|at| EmptyElement::at(at) + Polygon::new(marker(index), colour)),
                )?;
                let y = (ROW_HEIGHT * index as u32 + 18) as i32;
                legend.draw(&(EmptyElement::at((22, y)) + Polygon::new(marker(index), colour)))?;
                legend.draw(&name(variant, (36, y), HPos::Left))?;
            }
            Ok(())
        })
    }
}

impl Group {
    /// For each variant: the range, the quartiles and the median over the seeds, and a dot for each run.
    pub fn svg(&self, indicator: Indicator) -> String {
        let rows = self.rows.len() as f64;
        let values = self.rows.iter().flat_map(|row| &row.scores).map(|score| score.value(indicator));
        let (axis, height) = (span(values), TITLE_HEIGHT + 70 + (ROW_HEIGHT + 8) * self.rows.len() as u32);
        let subtitle = format!("{} of each seed; {}", indicator.name(), self.reference.describe());
        let label = |row: &Row| match row.scores.len() - row.solved() {
            0 => row.variant.clone(),
            failed => format!("{} ({failed} unsolved)", printable(&row.variant, NAME_LENGTH - 14)),
        };
        let longest = self.rows.iter().map(|row| label(row).chars().count()).max().unwrap_or(0);
        let names = (24 + 9 * longest as u32).min(NAME_WIDTH);
        svg(height, &self.title(), &subtitle, |area| {
            let mut chart = (ChartBuilder::on(area).margin_left(names).x_label_area_size(50))
                .build_cartesian_2d(axis.clone(), 0.0..rows)?;
            (chart
                .configure_mesh()
                .disable_y_mesh()
                .max_light_lines(0)
                .bold_line_style(GRID)
                .label_style(FONT))
            .x_labels(6)
            .x_label_formatter(&tick)
            .x_desc(indicator.axis())
            .draw()?;
            for (index, row) in self.rows.iter().enumerate() {
                let (colour, y) = (COLOURS[index % COLOURS.len()], rows - 0.5 - index as f64);
                let plot = chart.plotting_area();
                plot.draw(&(EmptyElement::at((axis.start, y)) + name(&label(row), (-12, 0), HPos::Right)))?;
                let finite = || {
                    row.scores.iter().map(|score| score.value(indicator)).filter(|value| value.is_finite())
                };
                if finite().next().is_none() {
                    continue;
                }
                // A run without a solution has an infinite IGD, which runs off the axis.
                let Spread { least, lower, median, upper, most } = row.spread(indicator);
                let at = |value: f64, rise: f64| (value.min(axis.end), y + rise);
                plot.draw(&PathElement::new([at(least, 0.0), at(most, 0.0)], colour))?;
                plot.draw(&Rectangle::new([at(lower, 0.28), at(upper, -0.28)], colour.mix(0.3).filled()))?;
                if median.is_finite() {
                    plot.draw(&PathElement::new(
                        [at(median, 0.34), at(median, -0.34)],
                        colour.stroke_width(3),
                    ))?;
                }
                finite().try_for_each(|value| plot.draw(&Circle::new((value, y), 3, colour.filled())))?;
            }
            Ok(())
        })
    }
}
