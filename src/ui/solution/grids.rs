//! Indexed variables as grids.

use yew::prelude::*;

use crate::answer::{Cell, Grid};
use crate::ui::app::App;
use crate::ui::store::on;
use crate::ui::widgets::Select;
use paretoscope_plot::{Theme, plural};

/// A grid of chosen members has a colour for each, if there are no more than this.
const MOST_COLOURS: usize = 6;

pub fn grid(app: App, grid: &Grid, is_compared: bool, theme: Theme) -> Html {
    let Grid { title, rows, columns, cells, turned } = grid;
    let mut texts: Vec<&str> = Vec::new();
    for text in
        cells.iter().filter(|cell| turned.is_some() && !cell.is_zero).filter_map(|cell| cell.text.as_deref())
    {
        if texts.len() <= MOST_COLOURS && !texts.contains(&text) {
            texts.insert(texts.partition_point(|known| *known < text), text);
        }
    }
    let tint = |cell: &Cell| {
        let place = texts.iter().position(|text| cell.text.as_deref() == Some(text));
        place.filter(|_| texts.len() <= MOST_COLOURS).map(|place| theme.series(place).faded(0.25).css())
    };
    let changes = cells.iter().filter(|cell| cell.was.is_some()).count();
    html! {
        <div class="array" data-testid="grid">
            <div class="spread">
                <h3>{ title }</h3>
                if is_compared && changes == 0 { <span class="badge">{ "same" }</span> }
                if changes > 0 { <span class="badge warn">{ format!("{} changed (pinned → this)", plural(changes, "cell")) }</span> }
                if let Some((indices, sides)) = turned { { turner(app, title, indices, *sides) } }
            </div>
            <div class="scroller" tabindex="0" role="group" aria-label={format!("The values of {title}")}>
                <table>
                    <thead><tr><td/>for column in columns { <th scope="col">{ column }</th> }</tr></thead>
                    <tbody>
                        for (name, cells) in rows.iter().zip(cells.chunks(columns.len())) {
                            <tr>
                                <th scope="row">{ name }</th>
                                for cell in cells { <Value cell={cell.clone()} tint={tint(cell)}/> }
                            </tr>
                        }
                    </tbody>
                </table>
            </div>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct ValueProps {
    cell: Cell,
    tint: Option<String>,
}

#[function_component]
fn Value(ValueProps { cell, tint }: &ValueProps) -> Html {
    let kind = cell.text.as_ref().map_or("absent", |_| if cell.is_zero { "zero" } else { "set" });
    html! {
        <td class={classes!(kind, cell.was.is_some().then_some("changed"))}>
            if let Some(tint) = tint {
                <svg aria-hidden="true"><rect width="100%" height="100%" fill={tint.clone()}/></svg>
            }
            if let Some(was) = &cell.was { <small>{ was }{ " → " }</small> }
            { cell.text.clone() }
        </td>
    }
}

/// Chooses the two indices that the rows and the columns show.
fn turner(app: App, name: &str, indices: &[String], [down, across]: [usize; 2]) -> Html {
    let (name, count) = (name.to_owned(), indices.len());
    let on_choose = on!(=> |value: String| {
        let pair: usize = value.parse().unwrap_or(1);
        app.choose(|choices| _ = choices.layout.grids.insert(name.clone(), [pair / count, pair % count]))
    });
    html! {
        <Select label="Rows × columns" value={(down * count + across).to_string()} {on_choose}>
            for pair in (0..count * count).filter(|pair| pair / count != pair % count) {
                <option value={pair.to_string()}>{ format!("{} × {}", indices[pair / count], indices[pair % count]) }</option>
            }
        </Select>
    }
}
