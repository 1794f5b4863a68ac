//! A figure's points as a sortable table.

use crate::sorting::Sorting;
use std::rc::Rc;

use yew::prelude::*;

use crate::page::plot::Pick;
use crate::ui::store::on;
use paretoscope_plot::{Dot, Figure, count, number};

const PAGE: usize = 100;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub figure: Rc<Figure>,
    pub landmarks: Rc<Vec<(Pick, String)>>,
    pub selected: Option<Pick>,
    pub on_select: Callback<Option<Pick>>,
}

#[function_component]
pub fn PointTable(Props { figure, landmarks, selected, on_select }: &Props) -> Html {
    let (order, shown) = (use_state(|| (0, false)), use_state(|| PAGE));
    let (column, descending) = (order.0.min(figure.axes.len() - 1), order.1);
    let mut rows: Vec<(usize, &Dot)> = Vec::new();
    for (index, series) in figure.series.iter().enumerate() {
        rows.extend(series.dots.iter().filter(|dot| figure.admits(&dot.costs)).map(|dot| (index, dot)));
    }
    let key = |dot: &Dot| figure.signed(column, dot.costs[column]) * if descending { -1.0 } else { 1.0 };
    rows.order_by(|a, b| key(a.1).total_cmp(&key(b.1)));

    let heading = |axis: usize| {
        let sorted = (axis == column).then_some(if descending { "descending" } else { "ascending" });
        let onclick = on!(order => |_| order.set((axis, axis == column && !descending)));
        html! { <th scope="col" aria-sort={sorted}><button type="button" {onclick}>{ figure.title(axis) }</button></th> }
    };
    let row = |(place, &(series, dot)): (usize, &(usize, &Dot))| {
        let pick = Pick { series, id: dot.id };
        let (note, chosen) = (landmarks.iter().find(|(marked, _)| *marked == pick), *selected == Some(pick));
        html! {
            <tr class={classes!(chosen.then_some("chosen"))} onclick={on_select.reform(move |_| Some(pick))}>
                <th scope="row" class="text">
                    <button type="button" aria-pressed={chosen.to_string()}>{ count(place + 1) }</button>
                    if figure.series.len() > 1 { <span>{ &figure.series[series].name }</span> }
                    if let Some((_, note)) = note { <span class="badge">{ note }</span> }
                </th>
                for (axis, cost) in dot.costs.iter().enumerate() { <td>{ number(figure.signed(axis, *cost)) }</td> }
            </tr>
        }
    };
    html! {
        <div class="table-scroll" tabindex="0" role="group" aria-label="The points, as a table">
            <table class="table pickable">
                <thead><tr>
                    <th scope="col" class="text">{ "Point" }</th>
                    { for (0..figure.axes.len()).map(heading) }
                </tr></thead>
                <tbody>{ for rows.iter().take(*shown).enumerate().map(row) }</tbody>
            </table>
            if rows.len() > *shown {
                <button type="button" class="button more" onclick={on!(shown => |_| shown.set(*shown + 4 * PAGE))}>
                    { format!("Show more ({} left)", count(rows.len() - *shown)) }
                </button>
            }
        </div>
    }
}
