//! A limit and a weight for each objective.

use yew::prelude::*;

use crate::format::choices::{Choices, FULL_WEIGHT};
use crate::format::typed;
use crate::model::Axis;
use crate::page::choosing::best_in_words;
use crate::page::record::Record;
use crate::ui::app::use_app;
use crate::ui::browser::value_of;
use crate::ui::problem::Problem;
use crate::ui::store::on;
use crate::ui::widgets::Field;
use paretoscope_plot::number;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub record: Option<Record>,
    pub choices: Choices,
}

#[function_component]
pub fn Preferences(Props { problem, record, choices }: &Props) -> Html {
    let app = use_app();
    let objectives = problem.axes.len();
    let row = |(index, axis): (usize, &Axis)| {
        let (is_floor, end) = (axis.maximise, usize::from(!axis.maximise));
        let limit = choices.limits.get(index).and_then(|ends| ends[end]);
        let unit = axis.unit.clone();
        let on_text = Callback::from(move |text: String| {
            let limit = typed::number(&text, &unit);
            if limit.is_none() && !text.trim().is_empty() {
                return Err("Enter a number.".into());
            }
            app.choose(|choices| {
                choices.limits.resize(objectives, [None; 2]);
                choices.limits[index][end] = limit;
                choices.point.clear();
            });
            Ok(())
        });
        let costs = record.iter().flat_map(|record| record.front.iter()).map(|dot| dot.costs[index]);
        let worst = costs.reduce(f64::max).map(|cost| number(if is_floor { 0.0 - cost } else { cost }));
        let oninput = on!(=> |event: InputEvent| app.choose(|choices| {
            choices.weights = (0..objectives).map(|objective| choices.weight(objective)).collect();
            choices.weights[index] = value_of(&event).parse().unwrap_or(0);
            choices.point.clear();
        }));
        let weight = choices.weight(index).to_string();
        let unit = if axis.unit.is_empty() { String::new() } else { format!(" ({})", axis.unit) };
        html! {
            <div class="preference">
                <Field label={format!("{} {}{unit}", axis.name, if is_floor { "at least" } else { "at most" })} {on_text} numeric=true
                    value={limit.map(|limit| limit.to_string()).unwrap_or_default()} placeholder={worst.unwrap_or_default()}/>
                <div class="field">
                    <span class="muted" aria-hidden="true">{ format!("Weight {weight}") }</span>
                    <input type="range" min="0" max={FULL_WEIGHT.to_string()} step="5" value={weight} {oninput}
                        aria-label={format!("Weight of {}", axis.name)}/>
                </div>
            </div>
        }
    };
    let (tone, outcome) = best_in_words(choices, &problem.axes, record.as_ref());
    html! {
        <>
            { for problem.axes.iter().enumerate().map(row) }
            <div class={classes!("callout", tone)}>
                <p role="status" data-testid="best">{ outcome }</p>
                if !choices.point.is_empty() {
                    <button type="button" class="link" onclick={on!(=> |_| app.choose(|choices| choices.point.clear()))}>{ "Show it" }</button>
                } else if *choices != Choices::default() {
                    <button type="button" class="link" onclick={on!(=> |_| app.choose(|choices| *choices = Choices::default()))}>{ "Reset" }</button>
                }
            </div>
        </>
    }
}
