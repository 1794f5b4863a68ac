//! Asking for a part of the front: from a box on the plot, or from the limits and weights in Choose.

use crate::format::choices::Choices;
use crate::model::Axis;
use crate::settings::{Algorithm, CostLimit, Settings};
use crate::sorting::Sorting;
use crate::worker::queries::TieList;
use paretoscope_plot::{Figure, Overlay, Span, count};

/// For each objective its worst acceptable value in the file's own sign, if it has one.
pub type Worst = Vec<Option<f64>>;

/// The index of the colour that shades what is within the limits.
const SHADE: usize = 2;

/// The worse end of a range, moved outwards to about a hundredth of its length, so that it is short to read.
fn worst_end(span: Span, maximise: bool) -> f64 {
    let power = ((span.high - span.low) / 100.0).log10().floor();
    let steps = |end: f64| end / 10f64.powf(power);
    let steps = if maximise { steps(span.low).floor() } else { steps(span.high).ceil() };
    format!("{steps}e{power}").parse().unwrap_or(if maximise { span.low } else { span.high })
}

/// The worst corner of the box that a plot is zoomed to. A drag sets only some axes if there are more than two, so
/// then an axis gets a limit only if the box cuts off a point there.
pub fn worst_of_zoom(figure: &Figure, zoom: &[Span]) -> Worst {
    let limit = |(index, (&span, axis)): (usize, (&Span, &Axis))| {
        let worst = worst_end(span, axis.maximise);
        let mut dots = figure.series.iter().flat_map(|series| series.dots.iter());
        (zoom.len() <= 2 || dots.any(|dot| dot.costs[index] > figure.signed(index, worst))).then_some(worst)
    };
    zoom.iter().zip(figure.axes.iter()).enumerate().map(limit).collect()
}

/// The limits in Choose that a search can keep to. One on the better side only hides points.
pub fn worst_of_choices(choices: &Choices, axes: &[Axis]) -> Worst {
    choices.limits.iter().zip(axes).map(|(ends, axis)| ends[usize::from(!axis.maximise)]).collect()
}

/// The limits of a run that searches all of the front within them; otherwise empty.
pub fn worst_of_run(settings: &Settings) -> Worst {
    let limits = settings.limits.iter().filter(|_| settings.lexicographic.is_empty());
    limits.map(|limit| limit.as_ref()?.to_string().parse().ok()).collect()
}

/// The settings that search all of the front within these limits.
pub fn searching_within(settings: &Settings, worst: &Worst) -> Settings {
    let mut limits: Vec<_> = worst.iter().map(|&limit| CostLimit::read(&limit?.to_string())).collect();
    if limits.iter().all(Option::is_none) {
        limits.clear();
    }
    Settings { limits, ..searching_everywhere(settings) }
}

pub fn searching_everywhere(settings: &Settings) -> Settings {
    Settings { limits: Vec::new(), lexicographic: Vec::new(), ..settings.clone() }
}

/// The settings with the limits in Choose, or with their own if there are none.
fn keeping_to(settings: &Settings, choices: &Choices, axes: &[Axis]) -> Settings {
    let chosen = searching_within(settings, &worst_of_choices(choices, axes));
    if chosen.limits.is_empty() { Settings { limits: settings.limits.clone(), ..chosen } } else { chosen }
}

/// The settings that find the one best point within the limits, with the heaviest objective first.
pub fn by_priority(settings: &Settings, choices: &Choices, axes: &[Axis]) -> Settings {
    let mut lexicographic: Vec<usize> = (1..=axes.len()).collect();
    lexicographic.order_by(|a, b| choices.weight(b - 1).cmp(&choices.weight(a - 1)));
    Settings { lexicographic, ..keeping_to(settings, choices, axes) }
}

/// The settings in which the weights in Choose are the objectives' chances to have the next stratum. An algorithm that
/// has no strata gives way to SCLD.
pub fn steered_by(settings: &Settings, choices: &Choices, axes: &[Axis]) -> Settings {
    let mut steered = keeping_to(settings, choices, axes);
    steered.objective_weights = (0..axes.len()).map(|objective| choices.weight(objective).into()).collect();
    match settings.algorithm {
        Algorithm::SampleMcs | Algorithm::PathMcs => steered.stratify = true,
        Algorithm::GuidedScld => {}
        _ => steered.algorithm = Algorithm::Scld,
    }
    steered
}

/// The shading of what is within a run's limits, if it has any.
pub fn shading(settings: &Settings, axes: &[Axis]) -> Option<Overlay> {
    let scope = crate::Scope::new(settings, axes).ok().filter(|_| !settings.limits.is_empty())?;
    let side = |index| scope.limit(index).map_or(f64::INFINITY, |limit| limit.to_f64());
    let upper = (0..axes.len()).map(side).collect();
    Some(Overlay::Region { lower: vec![f64::NEG_INFINITY; axes.len()], upper, colour: SHADE })
}

/// Which of a point's solutions is on show, counted from 0, and whether they are all.
pub fn ties_in_words(list: &TieList, place: usize) -> String {
    let total = 1 + list.others.len();
    match (total, list.complete) {
        (1, true) => "No other solution has these costs. That is proven.".into(),
        (1, false) => "No other solution with these costs was found, but there may be one.".into(),
        (_, complete) => format!(
            "Solution {} of {} with these costs. {}",
            count(place + 1),
            count(total),
            if complete { "These are all." } else { "There may be more." }
        ),
    }
}
