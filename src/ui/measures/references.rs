//! The reference front and the reference point that a user can set.

use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use crate::model::Axis;
use crate::page::measures::{ReferenceFront, References, read_point};
use crate::page::words::signed;
use crate::ui::problem::Problem;
use crate::ui::store::on;
use crate::ui::widgets::{Field, FileButton, Icon, Menu};
use crate::worker::queries::{ReadPoints, ReferenceSet};
use crate::worker::wire::Content;
use paretoscope_plot::{number, plural};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub references: References,
    /// The reference point in use.
    pub point: Vec<f64>,
    pub on_change: Callback<References>,
}

#[function_component]
pub fn ReferencesMenu(Props { problem, references, point, on_change }: &Props) -> Html {
    let (axes, fault): (Rc<[Axis]>, _) = (problem.axes(), use_state(String::new));
    let list = |costs: &[f64], write: fn(f64) -> String| {
        signed(&axes, costs).into_iter().map(write).collect::<Vec<_>>().join("; ")
    };
    let value =
        references.point.as_ref().map_or_else(String::new, |point| list(point, |value| value.to_string()));
    let placeholder = list(point, number);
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
            if let Ok(ReferenceSet { points, runs, part, complete_with }) = read {
                let name = if runs > 0 { format!("{name} (the front of the union of its {runs} runs)") } else { name };
                let name = part.map_or(name.clone(), |part| format!("{name} (only {part})"));
                on_change.emit(References { front: Some(ReferenceFront::new(name, &points, complete_with)), ..references });
            }
        })
    });
    let remove =
        on!(references, on_change => |_| on_change.emit(References { front: None, ..references.clone() }));
    html! {
        <Menu label="References for HV and IGD" icon={Icon::SLIDERS} active={*references != References::default()}>
            <div class="menu-form">
                <Field label="Reference point for HV" {value} {placeholder} {on_text} numeric=true testid="reference-point"
                    help="In the objectives’ own units. If empty, it lies a tenth of the range beyond the worst costs."/>
                <div class="row">
                    <FileButton label="Load a reference front" {on_file} testid="reference-input"/>
                    if references.front.is_some() {
                        <button type="button" class="button" onclick={remove}>{ "Remove" }</button>
                    }
                </div>
                <p class="muted">{ match &references.front {
                    Some(front) => format!("{}: {}{}.", front.name, plural(front.dots.len(), "point"), if front.withdrawn { ", proof withdrawn" } else { "" }),
                    None => "Text or CSV with one cost vector a line, or a result JSON.".into(),
                } }</p>
                if !fault.is_empty() { <p class="callout bad" role="alert">{ &*fault }</p> }
            </div>
        </Menu>
    }
}
