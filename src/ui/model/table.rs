//! From a table of options to a model: the user says what each column is for, and sees the model grow.

use gloo_timers::future::TimeoutFuture;
use yew::prelude::*;

use super::CHECK_DELAY_MS;
use super::one_row::OneRow;
use crate::format::sheet::{Bound, DecimalMark, Goals, Header, Limit, Reading, Role, Row};
use crate::page::drafts::split_name;
use crate::page::words::{file_stem, located};
use crate::page::work::{TableDraft, keys};
use crate::ui::app::{App, Drafting, SHEET, use_app, use_work};
use crate::ui::browser::value_of;
use crate::ui::latest::use_latest;
use crate::ui::shell::OfferBar;
use crate::ui::store::on;
use crate::ui::widgets::{Dialog, Field, FileButton, Icon, IconButton, Segmented, Select, use_id};
use crate::worker::queries::{Preview, PreviewTable};
use crate::worker::wire::Content;
use paretoscope_plot::plural;

const HINT: &str = "Project, Area, Cost (EUR), Benefit\nNew roof, Building, 40000, 7\nBoiler, Building, 30000, 6\nPond, Garden, 5000, 2";
/// Rows that are offered as the header, and notes that are written out below the table.
const HEADER_ROWS: usize = 30;
const MOST_NOTES: usize = 3;
const BOUNDS: [Bound; 3] = [Bound::AtMost, Bound::AtLeast, Bound::Exactly];

#[derive(Properties, PartialEq)]
pub struct Props {
    pub name: String,
    pub on_close: Callback<()>,
}

type Answer = Option<Result<Preview, String>>;

async fn preview(app: App, (text, reading, mut goals): (AttrValue, Reading, Goals)) -> Answer {
    if text.trim().is_empty() {
        return None;
    }
    TimeoutFuture::new(CHECK_DELAY_MS / 2).await;
    goals.objectives.sort_unstable();
    Some(app.checker.ask(PreviewTable(Content::text(&text), reading, goals)).await)
}

/// One part of the table that the work has under a name: its goals or its reading.
struct Part<S> {
    app: App,
    name: String,
    value: S,
    within: fn(&mut TableDraft) -> &mut S,
}

impl<S> std::ops::Deref for Part<S> {
    type Target = S;

    fn deref(&self) -> &S {
        &self.value
    }
}

fn edit_table(app: App, name: &str, change: impl FnOnce(&mut TableDraft)) {
    app.change(|work| {
        let mut table = work.get(&keys::table(name)).unwrap_or_default();
        change(&mut table);
        work.put(&keys::table(name), &table);
    });
}

/// A callback that changes the goals or the reading.
fn edit<S: 'static, T>(part: &Part<S>, change: impl Fn(&mut S, T) + 'static) -> Callback<T> {
    let (app, name, within) = (part.app, part.name.clone(), part.within);
    on!(=> |value| edit_table(app, &name, |table| change(within(table), value)))
}

/// The choice among the sheets of a workbook that has several.
fn sheet_select(app: App, name: &str) -> Html {
    let book = name.split_once(SHEET).map(|(book, _)| format!("{book}{SHEET}"));
    let sheet = |table: String| Some((table.strip_prefix(book.as_ref()?)?.to_owned(), table));
    let sheets: Vec<_> = app.work.read().tables().into_iter().filter_map(sheet).collect();
    html! {
        if sheets.len() > 1 {
            <Select label="Sheet" value={name.to_owned()} on_choose={on!(=> |name: String| app.open_table(&name, None))}>
                for (sheet, table) in sheets { <option value={table}>{ sheet }</option> }
            </Select>
        }
    }
}

fn header_select(preview: &Preview, reading: &Part<Reading>) -> Html {
    let line = match reading.header {
        Header::Automatic => preview.sample.iter().find(|row| row.role == Role::Header).map(|row| row.line),
        Header::Line(line) => Some(line),
        Header::Absent => None,
    };
    let on_choose = edit(reading, |reading, chosen: String| {
        reading.header = chosen.parse().map_or(Header::Absent, Header::Line);
        reading.is_option.retain(|&line, _| reading.header != Header::Line(line));
    });
    let offered = preview
        .sample
        .iter()
        .enumerate()
        .filter(|(place, row)| *place < HEADER_ROWS || Some(row.line) == line);
    html! {
        <Select label="Header row" value={line.map_or(String::new(), |line| line.to_string())} {on_choose}>
            for (_, row) in offered { <option value={row.line.to_string()}>{ format!("Line {}: {}", row.line, row.excerpt()) }</option> }
            <option value="">{ "No header" }</option>
        </Select>
    }
}

/// The rows as they are read, each with a box that makes it an option or leaves it out.
fn sample(preview: &Preview, reading: &Part<Reading>) -> Html {
    let class = |column: usize| (!preview.columns[column].is_numeric).then_some("text");
    let row = |row: &Row| {
        let (line, is_header) = (row.line, row.role == Role::Header);
        let checked = reading.is_option.get(&line).copied().unwrap_or(row.role.is_option());
        let onchange = edit(reading, move |reading, _| {
            reading.is_option.insert(line, !checked);
        });
        html! {
            <tr key={line} class={classes!(is_header.then_some("header-row"), (!is_header && !checked).then_some("left-out"))}>
                <th scope="row" class="text">
                    if is_header {
                        { format!("{line}: header") }
                    } else {
                        <label><input type="checkbox" aria-label={format!("Line {line} is an option")} {checked} {onchange}/>{ line }</label>
                    }
                </th>
                if let [title] = &row.cells[..] {
                    <td class="text" colspan={preview.columns.len().to_string()}>{ title }</td>
                } else {
                    for column in 0..preview.columns.len() { <td class={class(column)}>{ row.cell(column) }</td> }
                }
            </tr>
        }
    };
    let shown = preview.sample.iter().filter(|row| row.role.is_option()).count();
    let (notes, more) = preview.notes.split_at(MOST_NOTES.min(preview.notes.len()));
    html! {
        <>
            <div class="table-sample" tabindex="0" role="group" aria-label="The table as it is read">
                <table class="table">
                    <thead><tr>
                        <th scope="col" class="text">{ "Use line" }</th>
                        for (index, column) in preview.columns.iter().enumerate() { <th scope="col" class={class(index)}>{ &column.title }</th> }
                    </tr></thead>
                    <tbody>{ for preview.sample.iter().map(row) }</tbody>
                </table>
            </div>
            <p class="muted" role="status" data-testid="table-size">
                { plural(preview.rows, "option") }
                if shown < preview.rows { { format!(", of which {shown} are shown") } }
                { ". " }{ notes.join(" ") }
            </p>
            if !more.is_empty() {
                <details class="table-notes muted">
                    <summary>{ plural(more.len(), "more note") }</summary>
                    <p tabindex="0">{ more.join(" ") }</p>
                </details>
            }
        </>
    }
}

fn objectives(preview: &Preview, goals: &Part<Goals>, legend: &str) -> Html {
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
    html! { <fieldset><legend>{ legend }</legend><div class="senses">{ for preview.numeric().map(select) }</div></fieldset> }
}

fn bound_select(label: &'static str, suffix: &str, bound: Bound, on_choose: Callback<Bound>) -> Html {
    html! {
        <Select {label} value={(bound as usize).to_string()} on_choose={on_choose.reform(|place: String| BOUNDS[place.parse().unwrap_or(0)])}>
            for bound in BOUNDS { <option value={(bound as usize).to_string()}>{ bound.words() }{ suffix }</option> }
        </Select>
    }
}

fn limits(preview: &Preview, goals: &Part<Goals>) -> Html {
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

fn groups(preview: &Preview, goals: &Part<Goals>) -> Html {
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
pub fn TableDialog(Props { name, on_close }: &Props) -> Html {
    let (app, id) = (use_app(), use_id());
    use_work();
    let TableDraft { text, reading, goals, one_row, .. } =
        app.work.read().get(&keys::table(name)).unwrap_or_default();
    let asked = if one_row { Goals::one_row(goals.objectives.clone()) } else { goals.clone() };
    let question = (AttrValue::from(text.clone()), reading.clone(), asked);
    let reading = Part { app, name: name.clone(), value: reading, within: |table| &mut table.reading };
    let goals = Part { app, name: name.clone(), value: goals, within: |table| &mut table.goals };
    let on_text = on!(name => |text: String| edit_table(app, &name, |table| table.set_text(text)));
    let answer = use_latest(question.clone(), move |question| preview(app, question));
    let is_fresh = answer.as_ref().is_some_and(|answer| answer.0 == question);
    let read = answer.as_ref().and_then(|answer| answer.1.as_ref());
    let preview = read.and_then(|read| read.as_ref().ok());
    let titles =
        preview.map(|preview| preview.columns.iter().map(|column| column.title.clone()).collect::<Vec<_>>());
    use_effect_with((name.clone(), titles), move |(name, titles)| {
        titles.iter().for_each(|titles| edit_table(app, name, |table| table.set_titles(titles.clone())))
    });

    let on_mark = edit(&reading, |reading, name: String| {
        reading.mark = match &*name {
            "point" => Some(DecimalMark::Point),
            "comma" => Some(DecimalMark::Comma),
            _ => None,
        }
    });
    let model = preview.and_then(|preview| preview.model.clone().ok()).filter(|_| is_fresh);
    let stem = split_name(name.split(SHEET).next().unwrap_or_default()).0.to_owned();
    let write = on!(model, stem => |_| if let Some(model) = &model {
        let name = format!("{stem}.opb");
        app.set_drafting(Some(Drafting::Text { name, text: Content::text(model), is_new: true }))
    });
    let example = super::templates::fetching(app, on_text.clone());
    let fault = match read {
        Some(Err(cause)) => Some(cause),
        Some(Ok(Preview { fault: Some(fault), .. })) => Some(fault),
        Some(Ok(preview)) if !goals.objectives.is_empty() => preview.model.as_ref().err(),
        _ => None,
    };
    html! {
        <Dialog title="From a table" class="wide from-table" {on_close}>
            <div class="table-steps">
                <div class="stack">
                    { sheet_select(app, name) }
                    <div class="field">
                        <label for={&id}>{ "Your table, with one option a row" }</label>
                        <textarea {id} rows={if preview.is_some() { "3" } else { "7" }} wrap="off" spellcheck="false" placeholder={HINT} value={text} autofocus=true
                            data-testid="table-text" oninput={on_text.reform(|event: InputEvent| value_of(&event))}/>
                    </div>
                    <div class="spread">
                        <span class="muted">
                            { "Paste cells from a spreadsheet, drop a CSV, .xlsx or .ods file, or " }
                            <button type="button" class="link" onclick={example.reform(|_| "school.csv")}>{ "try an example" }</button>{ "." }
                        </span>
                        <FileButton label="Open a file" testid="table-file" on_file={on!(=> |file| app.open_file(file))}/>
                    </div>
                    if let Some(preview) = preview {
                        { header_select(preview, &reading) }
                        { sample(preview, &reading) }
                        if preview.needs_mark || reading.mark.is_some() {
                            <Select label="Decimal mark" on_choose={on_mark} value={reading.mark.map_or("", |mark| ["point", "comma"][mark as usize])}>
                                <option value="">{ "Not chosen" }</option>
                                <option value="point">{ "Point: 1,234 is over a thousand" }</option>
                                <option value="comma">{ "Comma: 1.234 is over a thousand" }</option>
                            </Select>
                        }
                    }
                </div>
                <div class="stack">
                    if let Some(preview) = preview {
                        <Segmented label="How many rows to choose" options={vec!["Choose several rows", "Pick one row"]} chosen={usize::from(one_row)}
                            on_choose={on!(name => |choice: usize| edit_table(app, &name, |table| table.one_row = choice == 1))}/>
                        if one_row {
                            { objectives(preview, &goals, "Columns to minimise or maximise") }
                            <OneRow stem={file_stem(&stem)} text={&question.0} reading={reading.value.clone()} objectives={goals.objectives.clone()} rows={preview.rows}
                                columns={preview.columns.iter().map(|column| (column.title.clone(), column.is_numeric)).collect::<Vec<_>>()}/>
                        } else {
                            { objectives(preview, &goals, "Totals to minimise or maximise") }{ limits(preview, &goals) }{ groups(preview, &goals) }
                        }
                    } else {
                        <p class="muted">{ "Then choose the columns to minimise or maximise, limits on their totals, and groups to take one option from. Each row becomes a variable that is 1 if the row is chosen. Or pick one row, and see those that no other beats." }</p>
                    }
                </div>
            </div>
            <div role="status" data-testid="table-verdict">
                if let Some(cause) = fault { <p class="callout bad">{ Icon::WARNING.html() }{ located(cause) }</p> }
            </div>
            <div class="dialog-foot">
                if app.work.read().has(&keys::table(name)) {
                    <button type="button" class="button quiet" onclick={on!(name => |_| app.forget(&format!("The table {name}"), keys::table(&name).names()))}>{ "Start again" }</button>
                }
                <button type="button" class="button primary" disabled={model.is_none()} onclick={write}>{ Icon::EDIT.html() }{ "Write the model" }</button>
            </div>
            <OfferBar/>
        </Dialog>
    }
}
