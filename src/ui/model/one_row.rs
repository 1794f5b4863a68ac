//! The rows of a table that are worth picking, if only one is to be picked.

use yew::prelude::*;

use crate::format::sheet::Reading;
use crate::ui::app::{App, use_app};
use crate::ui::browser::download;
use crate::ui::latest::use_latest;
use crate::ui::store::on;
use crate::ui::widgets::{Icon, once};
use crate::worker::queries::{BestRows, PickRows};
use crate::worker::wire::Content;
use paretoscope_plot::{count, plural};

#[derive(Clone, Properties, PartialEq)]
pub struct Props {
    /// What a download is named after.
    pub stem: String,
    pub text: AttrValue,
    pub reading: Reading,
    pub objectives: Vec<(usize, bool)>,
    /// Each column's title, and whether it holds numbers.
    pub columns: Vec<(String, bool)>,
    pub rows: usize,
}

async fn pick(app: App, Props { text, reading, objectives, .. }: Props) -> Result<BestRows, String> {
    app.checker.ask(PickRows(Content::text(&text), reading, objectives)).await
}

#[function_component]
pub fn OneRow(props: &Props) -> Html {
    let app = use_app();
    let answer = use_latest(props.clone(), move |question| pick(app, question));
    let answer = answer.filter(|answer| answer.0 == *props);
    // The dialog says what is wrong with a table.
    let Some(best) = answer.as_ref().and_then(|answer| answer.1.as_ref().ok()) else {
        return html! { <p class="muted">{ "A row is worth picking if no other row is at least as good in all of these columns and better in one." }</p> };
    };
    let class =
        |column: usize| props.columns.get(column).is_none_or(|(_, is_numeric)| !is_numeric).then_some("text");
    let (name, csv) = (format!("{}-nondominated.csv", props.stem), best.csv.clone());
    let onclick = once(on!(=> |_| download(&name, &Content::new(csv.as_bytes(), "text/csv").0)));
    html! {
        <div class="stack" data-testid="best-rows">
            <div class="spread">
                <p role="status">
                    { format!("Beaten by no other: {} of {}.", count(best.count), plural(props.rows, "row")) }
                    if best.sample.len() < best.count { { format!(" The first {} are shown.", best.sample.len()) } }
                </p>
                <button type="button" class="button" data-testid="download-rows" {onclick}>{ Icon::DOWNLOAD.html() }{ "CSV" }</button>
            </div>
            <div class="table-sample" tabindex="0" role="group" aria-label="The rows that no other row beats">
                <table class="table">
                    <thead><tr>for (index, (title, _)) in props.columns.iter().enumerate() { <th scope="col" class={class(index)}>{ title }</th> }</tr></thead>
                    <tbody>
                        for row in &best.sample { <tr>for (index, cell) in row.iter().enumerate() { <td class={class(index)}>{ cell }</td> }</tr> }
                    </tbody>
                </table>
            </div>
        </div>
    }
}
