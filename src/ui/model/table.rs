//! From a table of options to a model: the user says what each column is for, and sees the model grow.

use gloo_timers::future::TimeoutFuture;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::CHECK_DELAY_MS;
use super::draft::split_name;
use crate::format::sheet::{Bound, DecimalMark, Goals, Limit};
use crate::ui::app::{App, Drafting, use_app};
use crate::ui::browser::{text_of, value_of};
use crate::ui::latest::use_latest;
use crate::ui::solve::located;
use crate::ui::store::on;
use crate::ui::widgets::{Dialog, Field, FileButton, Icon, IconButton, Select, use_id};
use crate::worker::queries::{Preview, PreviewTable};
use crate::worker::wire::Content;
use paretoscope_plot::plural;

const HINT: &str = "Project, Area, Cost (EUR), Benefit\nNew roof, Building, 40000, 7\nBoiler, Building, 30000, 6\nPond, Garden, 5000, 2";
const BOUNDS: [Bound; 3] = [Bound::AtMost, Bound::AtLeast, Bound::Exactly];

#[derive(Properties, PartialEq)]
pub struct Props {
    pub name: String,
    pub text: Content,
    pub on_close: Callback<()>,
}

type Answer = Option<Result<Preview, String>>;

async fn preview(app: App, (text, mark, mut goals): (AttrValue, Option<DecimalMark>, Goals)) -> Answer {
    if text.trim().is_empty() {
        return None;
    }
    TimeoutFuture::new(CHECK_DELAY_MS / 2).await;
    goals.objectives.sort_unstable();
    Some(app.checker.ask(PreviewTable(Content::text(&text), mark, goals)).await)
}

/// A callback that changes the goals.
fn edit<T>(goals: &UseStateHandle<Goals>, change: impl Fn(&mut Goals, T) + 'static) -> Callback<T> {
    on!(goals => |value| {
        let mut changed = Goals::clone(&goals);
        change(&mut changed, value);
        goals.set(changed)
    })
}

fn sample(preview: &Preview) -> Html {
    let class = |column: usize| (!preview.columns[column].is_numeric).then_some("text");
    let rest = preview.rows - preview.sample.len();
    html! {
        <>
            <div class="table-sample" tabindex="0" role="group" aria-label="The table as it is read">
                <table class="table">
                    <thead><tr>
                        for (index, column) in preview.columns.iter().enumerate() { <th scope="col" class={class(index)}>{ &column.title }</th> }
                    </tr></thead>
                    <tbody>
                        for row in &preview.sample {
                            <tr>for (index, cell) in row.iter().enumerate() { <td class={class(index)}>{ cell }</td> }</tr>
                        }
                    </tbody>
                </table>
            </div>
            <p class="muted" data-testid="table-size">
                { plural(preview.rows, "option") }
                if rest > 0 { { format!(", of which {} are shown", preview.sample.len()) } }
                { ". " }{ preview.notes.join(" ") }
            </p>
        </>
    }
}

fn objectives(preview: &Preview, goals: &UseStateHandle<Goals>) -> Html {
    let select = |(index, title): (usize, &str)| {
        let sense = goals.objectives.iter().find(|(column, _)| *column == index);
        let value = sense.map_or("", |&(_, maximise)| if maximise { "max" } else { "min" });
        let on_choose = edit(goals, move |goals, sense: String| {
            goals.objectives.retain(|(column, _)| *column != index);
            goals.objectives.extend((!sense.is_empty()).then_some((index, sense == "max")));
        });
        html! {
            <Select label={title.to_owned()} {value} {on_choose}>
                <option value="">{ "Neither" }</option>
                <option value="min">{ "Minimise" }</option>
                <option value="max">{ "Maximise" }</option>
            </Select>
        }
    };
    html! { <fieldset><legend>{ "Totals to minimise or maximise" }</legend><div class="senses">{ for preview.numeric().map(select) }</div></fieldset> }
}

fn bound_select(label: &'static str, suffix: &str, bound: Bound, on_choose: Callback<Bound>) -> Html {
    html! {
        <Select {label} value={(bound as usize).to_string()} on_choose={on_choose.reform(|place: String| BOUNDS[place.parse().unwrap_or(0)])}>
            for bound in BOUNDS { <option value={(bound as usize).to_string()}>{ bound.words() }{ suffix }</option> }
        </Select>
    }
}

fn limits(preview: &Preview, goals: &UseStateHandle<Goals>) -> Html {
    let row = |(place, limit): (usize, &Limit)| {
        let on_amount = edit(goals, move |goals, amount| goals.limits[place].amount = amount);
        let on_text = Callback::from(move |amount| {
            on_amount.emit(amount);
            Ok(())
        });
        html! {
            <div class="rule" role="group" aria-label={format!("Limit {}", place + 1)}>
                <Select label="Total of" value={limit.column.map_or(String::new(), |column| column.to_string())}
                    on_choose={edit(goals, move |goals, column: String| goals.limits[place].column = column.parse().ok())}>
                    for (index, title) in preview.numeric() { <option value={index.to_string()}>{ title }</option> }
                    <option value="">{ "Options chosen" }</option>
                </Select>
                { bound_select("Is", "", limit.bound, edit(goals, move |goals, bound| goals.limits[place].bound = bound)) }
                <Field label="Amount" value={limit.amount.clone()} {on_text}/>
                <IconButton icon={Icon::CLOSE} label="Remove this limit" onclick={edit(goals, move |goals, _| drop(goals.limits.remove(place)))}/>
            </div>
        }
    };
    // A column that is no objective is most likely there to be limited.
    let is_free = |index: &usize| {
        goals.objectives.iter().all(|(column, _)| column != index)
            && goals.limits.iter().all(|limit| limit.column != Some(*index))
    };
    let numeric = || preview.numeric().map(|(index, _)| index);
    let column = numeric().find(is_free).or(numeric().next());
    let add = edit(goals, move |goals, _| {
        goals.limits.push(Limit { column, bound: Bound::AtMost, amount: String::new() })
    });
    html! {
        <fieldset>
            <legend>{ "Limits on totals" }</legend>
            { for goals.limits.iter().enumerate().map(row) }
            <button type="button" class="button" onclick={add}>{ Icon::PLUS.html() }{ "Add a limit" }</button>
        </fieldset>
    }
}

fn groups(preview: &Preview, goals: &UseStateHandle<Goals>) -> Html {
    let row = |(place, &(column, bound)): (usize, &(usize, Bound))| {
        html! {
            <div class="rule" role="group" aria-label={format!("Grouping {}", place + 1)}>
                { bound_select("Choose", " one", bound, edit(goals, move |goals, bound| goals.groups[place].1 = bound)) }
                <Select label="For each" value={column.to_string()}
                    on_choose={edit(goals, move |goals, column: String| goals.groups[place].0 = column.parse().unwrap_or(0))}>
                    for (index, column) in preview.columns.iter().enumerate() { <option value={index.to_string()}>{ &column.title }</option> }
                </Select>
                <IconButton icon={Icon::CLOSE} label="Remove this grouping" onclick={edit(goals, move |goals, _| { goals.groups.remove(place); })}/>
            </div>
        }
    };
    let is_likely = |&index: &usize| {
        let column = &preview.columns[index];
        !column.is_numeric && column.repeats && goals.groups.iter().all(|(used, _)| *used != index)
    };
    let column = (0..preview.columns.len()).find(is_likely).unwrap_or(0);
    let add = edit(goals, move |goals, _| goals.groups.push((column, Bound::Exactly)));
    html! {
        <fieldset>
            <legend>{ "One from each group" }</legend>
            { for goals.groups.iter().enumerate().map(row) }
            <button type="button" class="button" onclick={add}>{ Icon::PLUS.html() }{ "Group by a column" }</button>
        </fieldset>
    }
}

#[function_component]
pub fn TableDialog(Props { name, text: given, on_close }: &Props) -> Html {
    let (app, id) = (use_app(), use_id());
    let (text, mark, goals) = (use_state(AttrValue::default), use_state(|| None), use_state(Goals::default));
    use_effect_with((given.clone(), text.setter()), |(given, text)| {
        let (given, text) = (given.clone(), text.clone());
        spawn_local(async move { text.set(text_of(&given.0).await.unwrap_or_default().into()) });
    });
    let question = ((*text).clone(), *mark, (*goals).clone());
    let answer = use_latest(question.clone(), move |question| preview(app, question));
    let is_fresh = answer.as_ref().is_some_and(|answer| answer.0 == question);
    let read = answer.as_ref().and_then(|answer| answer.1.as_ref());
    let preview = read.and_then(|read| read.as_ref().ok());
    // Goals name columns by their places, so they last only as long as the headings do.
    let titles =
        preview.map(|preview| preview.columns.iter().map(|column| column.title.clone()).collect::<Vec<_>>());
    let (known, reset) = (use_mut_ref(|| None), goals.setter());
    use_effect_with(titles, move |titles| {
        if titles.is_some() && known.replace(titles.clone()) != *titles {
            reset.set(Goals::default());
        }
    });

    let on_mark = on!(mark => |name: String| mark.set(match &*name {
        "point" => Some(DecimalMark::Point),
        "comma" => Some(DecimalMark::Comma),
        _ => None,
    }));
    let model = preview.and_then(|preview| preview.model.clone().ok()).filter(|_| is_fresh);
    let write = on!(model, name => |_| if let Some(model) = &model {
        let name = format!("{}.opb", split_name(&name).0);
        app.drafting.set(Some(Drafting::Text { name, text: Content::text(model), is_new: true }))
    });
    let example = super::templates::fetching(app, on!(text => |example: String| text.set(example.into())));
    let fault = match read {
        Some(Err(cause)) => Some(cause),
        Some(Ok(preview)) if !goals.objectives.is_empty() => preview.model.as_ref().err(),
        _ => None,
    };
    html! {
        <Dialog title="From a table" class="wide from-table" {on_close}>
            <div class="table-steps">
                <div class="stack">
                    <div class="field">
                        <label for={&id}>{ "Your table, with one option a row" }</label>
                        <textarea {id} rows="7" wrap="off" spellcheck="false" placeholder={HINT} value={(*text).clone()} autofocus=true
                            data-testid="table-text" oninput={on!(text => |event: InputEvent| text.set(value_of(&event).into()))}/>
                    </div>
                    <div class="spread">
                        <span class="muted">
                            { "Paste cells from a spreadsheet, drop a CSV file, or " }
                            <button type="button" class="link" onclick={example.reform(|_| "school.csv")}>{ "try an example" }</button>{ "." }
                        </span>
                        <FileButton label="Open a CSV file" testid="table-file" on_file={on!(=> |file| app.open_file(file))}/>
                    </div>
                    if let Some(preview) = preview {
                        { sample(preview) }
                        if preview.needs_mark || mark.is_some() {
                            <Select label="Decimal mark" on_choose={on_mark} value={mark.map_or("", |mark| ["point", "comma"][mark as usize])}>
                                <option value="">{ "Not chosen" }</option>
                                <option value="point">{ "Point: 1,234 is over a thousand" }</option>
                                <option value="comma">{ "Comma: 1.234 is over a thousand" }</option>
                            </Select>
                        }
                    }
                </div>
                <div class="stack">
                    if let Some(preview) = preview {
                        { objectives(preview, &goals) }{ limits(preview, &goals) }{ groups(preview, &goals) }
                    } else {
                        <p class="muted">{ "Then choose the columns to minimise or maximise, limits on their totals, and groups to take one option from. Each row becomes a variable that is 1 if the row is chosen." }</p>
                    }
                </div>
            </div>
            <div role="status" data-testid="table-verdict">
                if let Some(cause) = fault { <p class="callout bad">{ Icon::WARNING.html() }{ located(cause) }</p> }
            </div>
            <div class="dialog-foot">
                <button type="button" class="button primary" disabled={model.is_none()} onclick={write}>{ Icon::EDIT.html() }{ "Write the model" }</button>
            </div>
        </Dialog>
    }
}
