//! The reference front and the reference point that a user can set.

use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use crate::model::Axis;
use crate::ui::problem::Problem;
use crate::ui::store::on;
use crate::ui::widgets::{Field, FileButton, Icon, Menu};
use crate::worker::queries::ReadPoints;
use crate::worker::wire::Content;
use paretoscope_plot::{Dots, Series, SeriesKind, number, plural};

#[derive(Clone, PartialEq)]
pub struct ReferenceFront {
    pub name: String,
    pub dots: Dots,
}

impl ReferenceFront {
    pub fn series(&self) -> Series {
        Series { name: "Reference front".into(), kind: SeriesKind::Reference, dots: self.dots.clone() }
    }
}

/// In minimised costs.
#[derive(Clone, Default, PartialEq)]
pub struct References {
    pub front: Option<ReferenceFront>,
    pub point: Option<Vec<f64>>,
}

/// Turns minimised costs into the file's own signs, or back.
pub fn signed(axes: &[Axis], costs: &[f64]) -> Vec<f64> {
    axes.iter().zip(costs).map(|(axis, &cost)| if axis.maximise { 0.0 - cost } else { cost }).collect()
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub references: References,
    /// The reference point in use.
    pub point: Vec<f64>,
    pub on_change: Callback<References>,
}

fn read_point(text: &str, axes: &[Axis]) -> Result<Option<Vec<f64>>, String> {
    let text = text.replace('−', "-");
    let words = text.split([',', ';', ' ']).filter(|word| !word.is_empty());
    match words
        .map(|word| word.parse().ok().filter(|value: &f64| value.is_finite()))
        .collect::<Option<Vec<_>>>()
    {
        Some(values) if values.is_empty() => Ok(None),
        Some(values) if values.len() == axes.len() => Ok(Some(signed(axes, &values))),
        _ => Err(format!("Enter {} with commas between, or nothing.", plural(axes.len(), "number"))),
    }
}

#[function_component]
pub fn ReferencesMenu(Props { problem, references, point, on_change }: &Props) -> Html {
    let (axes, fault): (Rc<[Axis]>, _) = (problem.axes(), use_state(String::new));
    let list = |costs: &[f64], write: fn(f64) -> String| {
        signed(&axes, costs).into_iter().map(write).collect::<Vec<_>>().join(", ")
    };
    let value =
        references.point.as_ref().map_or_else(String::new, |point| list(point, |value| value.to_string()));
    let placeholder = list(point, |value| number(value).replace(',', ""));
    let (held, notify) = (references.clone(), on_change.clone());
    let on_text = Callback::from(move |text: String| {
        read_point(&text, &axes).map(|point| notify.emit(References { point, ..held.clone() }))
    });
    let on_file = on!(problem, references, on_change, fault => |file: File| {
        let (problem, references, on_change, fault) = (problem.clone(), references.clone(), on_change.clone(), fault.clone());
        spawn_local(async move {
            let name = crate::format::printable(&file.name(), 60);
            let read = problem.ask(ReadPoints(Content(file.into()))).await;
            fault.set(read.as_ref().err().map_or_else(String::new, |cause| format!("{name}: {cause}")));
            if let Ok((points, runs)) = read {
                let name = if runs > 0 { format!("{name} (the front of the union of its {runs} runs)") } else { name };
                on_change.emit(References { front: Some(ReferenceFront { name, dots: Dots::numbered(points) }), ..references });
            }
        })
    });
    let remove =
        on!(references, on_change => |_| on_change.emit(References { front: None, ..references.clone() }));
    html! {
        <Menu label="References for HV and IGD" icon={Icon::SLIDERS} active={*references != References::default()}>
            <div class="menu-form">
                <Field label="Reference point for HV" {value} {placeholder} {on_text} testid="reference-point"
                    help="In the objectives’ own units. If empty, it lies a tenth of the range beyond the worst costs."/>
                <div class="row">
                    <FileButton label="Load a reference front" {on_file} testid="reference-input"/>
                    if references.front.is_some() {
                        <button type="button" class="button" onclick={remove}>{ "Remove" }</button>
                    }
                </div>
                <p class="muted">{ match &references.front {
                    Some(front) => format!("{}: {}.", front.name, plural(front.dots.len(), "point")),
                    None => "Text or CSV with one cost vector a line, or a result JSON.".into(),
                } }</p>
                if !fault.is_empty() { <p class="callout bad" role="alert">{ &*fault }</p> }
            </div>
        </Menu>
    }
}
