//! The card with the HV and IGD curves.

use std::rc::Rc;

use yew::prelude::*;

use super::references::ReferencesMenu;
use crate::page::measures::{Measures, References, quality_caption, quality_charts};
use crate::ui::glossary::defined;
use crate::ui::plots::CurvesPlot;
use crate::ui::problem::Problem;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub measures: Option<Rc<Measures>>,
    /// The runs to draw: each one's id, name and colour.
    pub runs: Vec<(u64, String, usize)>,
    pub references: References,
    pub on_references: Callback<References>,
    pub x_title: &'static str,
    #[prop_or_default]
    pub class: Classes,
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
        |measures| quality_caption(measures, &props.problem.axes),
    );
    let charts = quality_charts(&props.runs, props.problem.axes.len(), props.x_title, measures);
    html! {
        <CurvesPlot title="Quality over time" {charts} {tools} class={props.class.clone()}>
            <p class="caption" data-testid="references">{ defined(&text) }</p>
        </CurvesPlot>
    }
}
