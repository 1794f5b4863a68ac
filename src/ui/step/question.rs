//! The card on which a student answers in the oracle's place, or orders the strata.

use std::rc::Rc;

use web_sys::HtmlElement;
use yew::prelude::*;

use super::action;
use super::board::Board;
use super::play::Stepper;
use crate::replay::Script;
use crate::trace::{Form, Question};
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::ui::store::on;
use crate::ui::widgets::{Icon, IconButton};
use crate::worker::queries::Consult;

const EARLIER: Icon = Icon("M7 14l5-5 5 5");

#[derive(Properties, PartialEq)]
pub struct Props {
    pub stepper: Stepper,
    pub question: Rc<Question>,
    /// What the student has chosen here before.
    pub chosen: Option<Vec<u32>>,
}

async fn outcome(trial: Option<(Problem, Script, u64)>) -> Option<String> {
    let (problem, script, step) = trial?;
    problem.ask(Consult(script, step)).await.ok()??.outcome
}

/// The controls that change the `values` of an answer.
fn fields(Question { form, names, .. }: &Question, values: &[u32], on_change: &Callback<Vec<u32>>) -> Html {
    let edit = |change: &dyn Fn(&mut [u32])| {
        let mut values = values.to_vec();
        change(&mut values);
        on!(on_change => |_: MouseEvent| on_change.emit(values.clone()))
    };
    let field = |(place, &value): (usize, &u32)| match *form {
        Form::Assignment => html! {
            <button type="button" class={classes!("token", if value == 1 { "relaxed" } else { "waiting" })}
                onclick={edit(&|values| values[place] ^= 1)}>
                { format!("{} = {value}", names[place]) }
            </button>
        },
        Form::Placement(_) => Html::default(),
        Form::Order => {
            let name = names.get(value as usize).cloned().unwrap_or_default();
            let swap = |icon, label: &str, other: usize| {
                let onclick = edit(&|values| values.swap(place, other.min(values.len() - 1)));
                html! { <IconButton {icon} label={format!("{label}: {name}")} {onclick}/> }
            };
            html! {
                <div key={value} class="stratum">
                    <b>{ place + 1 }</b><span>{ &name }</span>
                    { swap(EARLIER, "Earlier", place.saturating_sub(1)) }{ swap(Icon::CHEVRON, "Later", place + 1) }
                </div>
            }
        }
    };
    values.iter().enumerate().map(field).collect()
}

#[function_component]
pub fn QuestionCard(Props { stepper, question, chosen }: &Props) -> Html {
    let (heading, fault) = (use_node_ref(), use_state(|| None::<String>));
    // A link may hold anything.
    let earlier = chosen.clone().filter(|values| values.len() == question.values.len());
    let values = use_state(|| earlier.unwrap_or_else(|| question.values.clone()));
    let is_order = question.form == Form::Order;
    let leads_to = use_latest(stepper.with_choice(Some(Vec::clone(&values))).filter(|_| is_order), outcome);
    use_effect_with(heading.clone(), |heading| {
        drop(heading.cast::<HtmlElement>().map(|heading| heading.focus()))
    });

    let on_change = on!(values, fault => |changed| { values.set(changed); fault.set(None) });
    let submit = |choice: Option<Vec<u32>>| on!(stepper, fault => |()| stepper.submit(choice.clone(), on!(fault => |reason| fault.set(Some(reason)))));
    let class = match question.form {
        Form::Assignment => "tokens",
        Form::Placement(_) => "placement",
        Form::Order => "order",
    };
    html! {
        <section class="card question-card" aria-label="Your turn" data-testid="turn">
            <h2 ref={heading} tabindex="-1">{ &question.prompt }</h2>
            <div class="card-body">
                <div class="conditions" tabindex="0" role="group" aria-label="The question">
                    for (title, lines) in &question.conditions {
                        <h3>{ title }</h3><ul class="lines">for line in lines { <li>{ line }</li> }</ul>
                    }
                    if is_order {
                        <h3>{ "Where this order leads" }</h3>
                        <p role="status" data-testid="leads-to">{ leads_to.and_then(|answer| answer.1.clone()) }</p>
                    }
                </div>
                <div {class} role="group" aria-label="Your answer">
                    if let (Form::Placement(_), Some((_, script))) = (question.form, stepper.position()) {
                        <Board problem={stepper.problem.clone()} budget={script.settings.migration_budget}
                            names={question.names.clone()} placement={Vec::clone(&values)} {on_change}/>
                    } else {
                        { fields(question, &values, &on_change) }
                    }
                </div>
            </div>
            <div role="status">
                if let Some(fault) = &*fault { <p class="callout bad" data-testid="fault">{ fault }</p> }
            </div>
            <div class="replies">
                { action("primary", Icon::CHECK, if is_order { "Take this order" } else { "This is a model" }, "answer", true, submit(Some(Vec::clone(&values)))) }
                if !is_order { { action("", Icon::CLOSE, "There is none", "answer-no", true, submit(Some(Vec::new()))) } }
                if let Some(chosen) = chosen {
                    { action("quiet", Icon::DICE, if chosen.is_empty() { "Take back my “no”" } else { "Take back my choice" }, "take-back", true, submit(None)) }
                }
            </div>
        </section>
    }
}
