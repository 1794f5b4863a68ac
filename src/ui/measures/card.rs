//! The card with the HV and IGD curves, and the chart that stands in for a front with one objective.

use std::rc::Rc;

use yew::prelude::*;

use super::references::ReferencesMenu;
use super::{Basis, Measures, References, signed};
use crate::front::hypervolume_is_exact;
use crate::model::Axis;
use crate::ui::glossary::defined;
use crate::ui::plots::CurvesPlot;
use crate::ui::problem::Problem;
use crate::ui::solver::Record;
use paretoscope_plot::{Chart, Curve, number};

/// The [`paretoscope_plot::Theme::series`] colour of a curve that must not look like an achievement.
const GREY: usize = 7;
/// The caption lists this much of the reference point; its menu has all of it.
const MOST_COORDINATES: usize = 6;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub measures: Option<Rc<Measures>>,
    /// The runs to draw: each one's id, name and colour.
    pub runs: Vec<(u64, String, usize)>,
    pub references: References,
    pub on_references: Callback<References>,
    #[prop_or_default]
    pub stepped: bool,
    #[prop_or_default]
    pub class: Classes,
}

impl PartialEq for Measures {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

fn x_title(stepped: bool) -> String {
    if stepped { "Step" } else { "Time (s)" }.into()
}

fn charts(props: &Props, measures: Option<&Measures>) -> Rc<[Chart]> {
    let exact = hypervolume_is_exact(props.problem.axes.len());
    let chart = |title: &str, hint: &str| Chart {
        title: title.into(),
        x_title: x_title(props.stepped),
        from_zero: true,
        placeholder: vec![hint.into()],
        ..Chart::default()
    };
    let mut hv = chart(if exact { "Hypervolume" } else { "Estimated hypervolume" }, "Higher is better");
    let mut igd = chart("IGD", "Lower is better");
    let alone = measures.is_some_and(|measures| measures.basis == Basis::Itself);
    if alone {
        igd.title = "IGD to its own front".into();
    }
    for (id, name, colour) in &props.runs {
        let place = measures.and_then(|measures| measures.runs.iter().position(|run| run == id));
        let Some(curves) =
            measures.zip(place).and_then(|(measures, place)| measures.readings.curves.get(place))
        else {
            continue;
        };
        let curve = Curve { name: name.clone(), colour: *colour, dashed: false, points: curves.hv.clone() };
        igd.curves.push(Curve {
            colour: if alone { GREY } else { *colour },
            dashed: alone,
            points: curves.igd.clone(),
            name: name.clone(),
        });
        hv.curves.push(curve);
    }
    [hv, igd].into()
}

fn caption(measures: &Measures, axes: &[Axis]) -> String {
    let point: Vec<String> =
        signed(axes, &measures.readings.reference_point).into_iter().map(number).collect();
    let basis = match &measures.basis {
        Basis::Proven => "IGD from the proven front.".into(),
        Basis::Loaded(name) => format!("IGD from the reference front in {name}."),
        Basis::Union(runs) => format!("IGD from the union of {runs} runs, which is not proven optimal."),
        Basis::Itself => {
            "With no other front to measure against, IGD always ends at 0 and says nothing of quality.".into()
        }
    };
    let rest = if point.len() > MOST_COORDINATES { "; …" } else { "" };
    let is_above_one =
        measures.readings.curves.iter().flat_map(|curves| &curves.hv).any(|point| point.1 > 1.0);
    let excess = match is_above_one {
        true => format!(
            " The fronts span 0 to 1 there, and that point lies beyond, so HV can pass 1 and reach {}.",
            number(measures.readings.greatest_hypervolume)
        ),
        false => String::new(),
    };
    format!(
        "HV up to ({}{rest}), on scaled axes.{excess} {basis}",
        point[..point.len().min(MOST_COORDINATES)].join("; ")
    )
}

#[function_component]
pub fn QualityCard(props: &Props) -> Html {
    let measures = props.measures.as_deref().filter(|measures| {
        measures.readings.reference_point.len() == props.problem.axes.len()
            && props.runs.iter().any(|(id, ..)| measures.runs.contains(id))
    });
    let point = measures.map_or_else(Vec::new, |measures| measures.readings.reference_point.clone());
    let tools = html! {
        <ReferencesMenu problem={props.problem.clone()} references={props.references.clone()} {point}
            on_change={&props.on_references}/>
    };
    let text = measures.map_or_else(
        || "Hypervolume (HV) is the space that the front dominates. IGD is its mean distance from a reference front.".into(),
        |measures| caption(measures, &props.problem.axes),
    );
    html! {
        <CurvesPlot title="Quality over time" charts={charts(props, measures)} {tools} class={props.class.clone()}>
            <p class="caption" data-testid="references">{ defined(&text) }</p>
        </CurvesPlot>
    }
}

/// A single objective over time: the best solution closing in from one side, and the proven bound from the other.
pub fn cost_chart(axis: &Axis, record: Option<&Record>) -> Chart {
    let curve = |name: &str, colour, mut points: Vec<(f64, f64)>| {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut points: Vec<_> = points.iter().rev().step_by(points.len() / 400 + 1).rev().copied().collect();
        points.extend(
            points
                .last()
                .zip(record)
                .filter(|(last, run)| last.0 < run.now)
                .map(|(last, run)| (run.now, last.1)),
        );
        points.iter_mut().filter(|_| axis.maximise).for_each(|point| point.1 = 0.0 - point.1);
        Curve { name: name.into(), colour, dashed: false, points }
    };
    let mut curves = Vec::new();
    if let Some(record) = record {
        let best = record.track().stays.into_iter().map(|stay| (stay.came, stay.costs[0]));
        curves.push(curve("Best solution", 0, best.collect()));
        let name = if axis.maximise { "Proven upper bound" } else { "Proven lower bound" };
        curves
            .extend((!record.lower_bounds.is_empty()).then(|| curve(name, 1, record.lower_bounds.to_vec())));
    }
    Chart {
        title: if axis.unit.is_empty() {
            axis.name.clone()
        } else {
            format!("{} ({})", axis.name, axis.unit)
        },
        x_title: x_title(record.is_some_and(|record| record.stepped)),
        curves,
        ..Chart::default()
    }
}
