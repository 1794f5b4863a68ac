//! The variables across the points within the limits, each with its lock.

use std::rc::Rc;

use yew::prelude::*;

use crate::format::typed;
use crate::page::record::Record;
use crate::page::words::sentence;
use crate::settings::Lock;
use crate::ui::app::{App, use_app};
use crate::ui::browser::{check_inputs, value_of};
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::ui::store::{on, use_part};
use crate::ui::widgets::{Field, Icon, Segmented};
use crate::worker::queries::{CompareVariables, Spread, SpreadQuery, Values, VariableRow};
use paretoscope_plot::{Dots, count, plural};

/// A variable with more values than this is locked by typing one.
const MOST_OFFERED: i64 = 130;
/// With more variables than this, they can be searched.
const FEW: usize = 12;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub record: Option<Record>,
    pub within: Dots,
    pub shown: Option<u32>,
    pub is_limited: bool,
}

/// The record only supplies the solutions behind the points, so it does not count in comparisons.
#[derive(Clone)]
struct Solutions(Option<Record>);

impl PartialEq for Solutions {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

async fn spread(
    (problem, Solutions(record), dots, same, search): (Problem, Solutions, Dots, bool, String),
) -> Result<Rc<Spread>, String> {
    let point = |dot: &paretoscope_plot::Dot| Some(Rc::unwrap_or_clone(record.as_ref()?.point(dot.id)?));
    let points = dots.iter().filter_map(point).collect();
    problem.ask(CompareVariables(SpreadQuery { points, same, search }.into())).await.map(Rc::new)
}

async fn values(
    (problem, Solutions(record), _, id, rows): (Problem, Solutions, Dots, Option<u32>, Vec<u32>),
) -> Option<Vec<String>> {
    problem.ask(Values(record?.point(id?)?, rows)).await.ok()
}

/// A name that wraps between its parts.
fn breakable(name: &str) -> Html {
    name.split_inclusive(['[', '(', ',', '_']).map(|part| html! { <>{ part }<wbr/></> }).collect()
}

fn set_lock(app: App, name: &str, value: Option<i64>) {
    let mut locks = app.workspace.get().settings.locks;
    locks.retain(|lock| lock.name != name);
    locks.extend(value.map(|value| Lock { name: name.into(), value }));
    app.set_locks(locks);
}

fn lock_control(app: App, VariableRow { name, range, .. }: &VariableRow, locks: &[Lock]) -> Html {
    let Some((least, most)) = *range else { return Html::default() };
    let (locked, label) =
        (locks.iter().find(|lock| lock.name == *name).map(|lock| lock.value), format!("Lock {name} at"));
    let onchange = on!(name => |event: Event| set_lock(app, &name, value_of(&event).parse().ok()));
    let name = name.clone();
    let on_text = Callback::from(move |text: String| {
        let value =
            typed::plain(&text, "").and_then(|it| it.parse().ok()).filter(|it| (least..=most).contains(it));
        if value.is_none() && !matches!(text.trim(), "" | "free") {
            return Err(format!("Enter a whole number from {least} to {most}."));
        }
        set_lock(app, &name, value);
        Ok(())
    });
    let (class, text) =
        (classes!(locked.map(|_| "locked")), locked.map_or(String::new(), |value| value.to_string()));
    html! {
        if most.saturating_sub(least) < MOST_OFFERED {
            <LockSelect {class} {label} {text} {least} {most} {onchange}/>
        } else {
            <div {class}><Field {label} value={text} placeholder="free" {on_text} numeric=true/></div>
        }
    }
}

#[derive(Properties, PartialEq)]
struct LockSelectProps {
    class: Classes,
    label: String,
    text: String,
    least: i64,
    most: i64,
    onchange: Callback<Event>,
}

#[function_component]
fn LockSelect(LockSelectProps { class, label, text, least, most, onchange }: &LockSelectProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), text.clone()), |(node, text)| {
        node.cast::<web_sys::HtmlSelectElement>().inspect(|select| select.set_value(text));
    });
    html! {
        <select ref={node} class={class.clone()} aria-label={label.clone()} {onchange}>
            <option value="">{ "free" }</option>
            for value in *least..=*most { <option value={value.to_string()}>{ value }</option> }
        </select>
    }
}

#[function_component]
pub fn Variables(Props { problem, record, within, shown, is_limited }: &Props) -> Html {
    let (app, same, search) = (use_app(), use_state(|| false), use_state(String::new));
    let locks = use_part(&app.workspace, |workspace| workspace.settings.locks.clone());
    let (solutions, is_compared) = (Solutions(record.clone()), within.len() > 1);
    let question =
        (problem.clone(), solutions.clone(), within.clone(), *same || !is_compared, (*search).clone());
    let answer = use_latest(question, spread).filter(|answer| answer.0.0 == *problem);
    let spread = answer.as_ref().and_then(|answer| answer.1.clone().ok());
    let rows: Vec<u32> = spread.iter().flat_map(|spread| &spread.rows).map(|row| row.index).collect();
    let here = use_latest((problem.clone(), solutions, within.clone(), *shown, rows.clone()), values);
    let here =
        here.as_ref().filter(|here| here.0.4 == rows).and_then(|here| here.1.as_deref()).unwrap_or_default();
    let Some(spread) = spread else {
        let fault = answer.as_ref().and_then(|answer| answer.1.as_ref().err());
        return html! { if let Some(cause) = fault { <p class="callout bad">{ sentence(cause) }</p> } };
    };
    let (noun, value_title) = if problem.is_vmc { ("VM", "Server") } else { ("variable", "Here") };
    let scope = if *is_limited { "within the limits" } else { "of the front" };
    let on_search = search.setter();
    let on_text = Callback::from(move |text| {
        on_search.set(text);
        Ok(())
    });
    html! {
        <>
            <div class="spread">
                <h3>{ if problem.is_vmc { "VMs" } else { "Variables" } }</h3>
                if is_compared {
                    <Segmented label="Which to list" options={vec!["Differ", "Same"]} chosen={usize::from(*same)}
                        on_choose={on!(same => |place: usize| same.set(place == 1))}/>
                }
            </div>
            if is_compared {
                <p class="muted" data-testid="agreement">{ format!(
                    "{} of {} {} the same in all {} {scope}.",
                    count(spread.same), plural(spread.total, noun), if spread.same == 1 { "is" } else { "are" }, plural(within.len(), "point"),
                ) }</p>
            }
            if spread.total > FEW { <Field label="Find by name" value={(*search).clone()} {on_text}/> }
            if !spread.rows.is_empty() {
                <table class="table variables" data-testid="variables">
                    <thead><tr>
                        <th scope="col" class="text">{ "Name" }</th><th scope="col">{ value_title }</th>
                        if is_compared { <th scope="col">{ "Across" }</th> }
                        <th scope="col">{ "Lock" }</th>
                    </tr></thead>
                    <tbody>
                        for (place, row) in spread.rows.iter().enumerate() {
                            <tr key={row.index}>
                                <th scope="row" class="text">{ breakable(&row.name) }</th><td>{ here.get(place).cloned() }</td>
                                if is_compared { <td>{ &row.across }</td> }
                                <td>{ lock_control(app, row, &locks) }</td>
                            </tr>
                        }
                    </tbody>
                </table>
            }
            if spread.matching > spread.rows.len() {
                <p class="muted">{ format!("And {} more; find them by name.", count(spread.matching - spread.rows.len())) }</p>
            }
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct LocksProps {
    pub record: Option<Record>,
    pub is_active: bool,
}

/// The locks that are set, and the way to solve with them.
#[function_component]
pub fn Locks(LocksProps { record, is_active }: &LocksProps) -> Html {
    let app = use_app();
    let locks = use_part(&app.workspace, |workspace| workspace.settings.locks.clone());
    let is_stale = record.as_ref().map_or(!locks.is_empty(), |record| record.settings.locks != locks);
    let chip = |lock: &Lock| {
        let name = &lock.name;
        html! {
            <button type="button" class="lock" aria-label={format!("{name} = {}: unlock", lock.value)} onclick={on!(name => |_| set_lock(app, &name, None))}>
                { Icon::LOCK.html() }{ format!("{name} = {}", lock.value) }{ Icon::CLOSE.html() }
            </button>
        }
    };
    let run = on!(=> |_| if check_inputs() {
        app.solver.stop();
        if check_inputs() { app.run() }
    });
    html! {
        if is_stale || !locks.is_empty() {
            <div class="locks" role="group" aria-label="Locks" data-testid="locks">
                { for locks.iter().map(chip) }
                <button type="button" class={classes!("button", is_stale.then_some("primary"))}
                    aria-disabled={(*is_active && !is_stale).to_string()} onclick={run}>
                    { Icon::PLAY.html() }{ "Solve again" }
                </button>
            </div>
        }
    }
}
