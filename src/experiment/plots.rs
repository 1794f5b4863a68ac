//! A report's plots as SVG: the papers' distribution over instances, and box plots over seeds.

use super::report::{Budget, Group, Indicator, Report, Row, Spread};
use crate::format::printable;
use paretoscope_plot::{
    Entry, Frame, Lettering, Rect, Ruler, Scene, Span, Symbol, Theme, draw_legend, to_svg,
};

const WIDTH: f64 = 760.0;
const TITLE_HEIGHT: f64 = 54.0;
const ROW_HEIGHT: f64 = 34.0;
/// Characters of a variant's name.
const NAME_LENGTH: usize = 34;

impl Indicator {
    pub const ALL: [Self; 2] = [Self::Hypervolume, Self::Igd];
    /// What else the MCS papers draw distributions of.
    pub const OF_THE_PAPERS: [Self; 3] = [Self::WorstCostHypervolume, Self::Mcses, Self::LeastWastage];

    pub fn name(self) -> &'static str {
        match self {
            Self::Hypervolume => "HV",
            Self::Igd => "IGD",
            Self::WorstCostHypervolume => "Worst-cost HV",
            Self::Mcses => "MCS count",
            Self::LeastWastage => "Least wastage",
        }
    }

    fn axis(self) -> &'static str {
        match self {
            Self::Hypervolume => "HV as a share of the reference's (higher is better)",
            Self::Igd => "IGD on scaled axes (lower is better)",
            Self::WorstCostHypervolume => "HV up to the worst possible costs (higher is better)",
            Self::Mcses => "MCSs found",
            Self::LeastWastage => "Least wastage found (lower is better)",
        }
    }
}

fn titled(height: f64, title: &str, subtitle: &str) -> Scene {
    let theme = Theme::default();
    let (mut scene, em) = (Scene::on_paper((WIDTH, height), theme), theme.em());
    let heading = Lettering { size: em * 1.25, ..Lettering::title(theme).left() };
    scene.text(heading.fit(&printable(title, 90), WIDTH - em), (em, em * 1.4), heading);
    scene.text(subtitle, (em, em * 3.0), Lettering::small(theme).left());
    scene
}

/// An axis around the finite values, with some room at both ends.
fn ruler(indicator: Indicator, values: impl Iterator<Item = f64>) -> Ruler {
    let span = values.fold(Span::EMPTY, Span::with);
    let span = if span.low == span.high { span.with(span.low - 0.01).with(span.high + 0.01) } else { span };
    Ruler { title: indicator.axis().into(), span: span.padded(0.05), whole: false, blank: false }
}

fn svg(scene: &Scene) -> String {
    to_svg(scene).expect("drawing to a string succeeds")
}

impl Report {
    /// A point (x, y) on a variant's line says that its median is y or better on x instances.
    pub fn distribution_svg(&self, budget: Budget, indicator: Indicator) -> String {
        let variants = self.variants();
        let lines: Vec<Vec<f64>> =
            variants.iter().map(|variant| self.distribution(variant, budget, indicator)).collect();
        let groups = || self.groups.iter().filter(|group| group.budget == budget);
        let instances = groups().count();
        let title = format!("{} distribution ({})", indicator.name(), budget.title());
        let mut subtitle = "Medians over the seeds".to_owned();
        if Indicator::ALL.contains(&indicator) {
            subtitle += ", against the union of all runs' fronts on each instance";
        }
        let estimated = groups().filter(|group| !group.reference.exact).count();
        if indicator == Indicator::Hypervolume && estimated > 0 {
            subtitle += &format!("; HV is an estimate on {estimated} of {instances}");
        }
        let mut scene = titled(500.0 + 9.0 * variants.len() as f64, &title, &subtitle);
        let theme = scene.theme;
        // Shapes tell the variants apart where the colours repeat, and in print.
        let entries: Vec<Entry> = (variants.iter().enumerate())
            .map(|(index, name)| {
                Entry::new(
                    printable(name, NAME_LENGTH),
                    Symbol::of_series(index + index / 8),
                    theme.series(index),
                )
            })
            .collect();
        let room = draw_legend(&mut scene, TITLE_HEIGHT, &entries);
        let x = Ruler {
            title: "Instances on which it is this good or better".into(),
            span: Span { low: 0.5, high: instances as f64 + 0.5 },
            whole: true,
            blank: false,
        };
        let frame = Frame::new(room, x, Some(ruler(indicator, lines.iter().flatten().copied())), theme);
        frame.draw(&mut scene);
        for (entry, line) in entries.iter().zip(&lines) {
            let points: Vec<_> = (1..)
                .zip(line)
                .map(|(count, &value)| frame.inner.clamp(frame.place(count.into(), value)))
                .collect();
            scene.path(points.clone(), 2.0, entry.colour);
            entry.symbol.draw(
                &mut scene,
                points.into_iter().step_by(instances.div_ceil(30).max(1)).collect(),
                4.5,
                entry.colour,
            );
        }
        svg(&scene)
    }
}

impl Group {
    /// For each variant: the range, the quartiles and the median over the seeds, and a dot for each run.
    pub fn svg(&self, indicator: Indicator) -> String {
        let subtitle = format!("{} of each seed; {}", indicator.name(), self.reference.describe());
        let mut scene =
            titled(TITLE_HEIGHT + 55.0 + ROW_HEIGHT * self.rows.len() as f64, &self.title(), &subtitle);
        let theme = scene.theme;
        let lettering = Lettering { bold: false, ..Lettering::title(theme).right() };
        let label = |row: &Row| match row.scores.len() - row.solved() {
            0 => printable(&row.variant, NAME_LENGTH),
            failed => format!("{} ({failed} unsolved)", printable(&row.variant, NAME_LENGTH - 14)),
        };
        let names = self.rows.iter().map(|row| lettering.width(&label(row))).fold(0.0, f64::max) + theme.em();
        let values = self.rows.iter().flat_map(|row| &row.scores).map(|score| score.value(indicator));
        let frame = Frame::new(
            Rect { left: names, top: TITLE_HEIGHT, ..scene.bounds() },
            ruler(indicator, values),
            None,
            theme,
        );
        frame.draw(&mut scene);
        for (index, row) in self.rows.iter().enumerate() {
            let (colour, (_, y)) =
                (theme.series(index), frame.inner.cell(index, 1, self.rows.len()).centre());
            scene.text(label(row), (names, y), lettering);
            // A run without a solution has an infinite IGD, which runs off the axis.
            let at = |value: f64, rise: f64| {
                (frame.place(value.min(frame.x.span.high), 0.0).0, y + rise * ROW_HEIGHT)
            };
            let values = row.scores.iter().map(|score| score.value(indicator));
            let dots: Vec<_> = values.filter(|value| value.is_finite()).map(|value| at(value, 0.0)).collect();
            if dots.is_empty() {
                continue;
            }
            let Spread { least, lower, median, upper, most } = row.spread(indicator);
            scene.line(at(least, 0.0), at(most, 0.0), colour);
            scene.area(Rect::between(at(lower, 0.28), at(upper, -0.28)).corners(), colour.faded(0.3));
            if median.is_finite() {
                scene.path(vec![at(median, 0.34), at(median, -0.34)], 3.0, colour);
            }
            scene.dots(dots, 3.0, colour);
        }
        svg(&scene)
    }
}
