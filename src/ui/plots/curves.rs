//! Charts over time, with their table.

use std::rc::Rc;

use yew::prelude::*;

use super::export::ExportMenu;
use super::size::use_size;
use crate::ui::look::use_theme;
use crate::ui::plots::draw_on_canvas;
use crate::ui::store::on;
use crate::ui::widgets::{Icon, IconButton};
use paretoscope_plot::{Chart, compose_charts, number};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub title: AttrValue,
    pub charts: Rc<[Chart]>,
    /// Shown beside the title.
    #[prop_or_default]
    pub badge: Html,
    /// Shown over the charts while they have no point.
    #[prop_or_default]
    pub placeholder: Html,
    /// More controls for the heading's row.
    #[prop_or_default]
    pub tools: Html,
    /// A caption below the charts.
    #[prop_or_default]
    pub children: Html,
    #[prop_or_default]
    pub class: Classes,
}

#[function_component]
pub fn CurvesPlot(Props { title, charts, badge, placeholder, tools, children, class }: &Props) -> Html {
    let (area, canvas, as_table) = (use_node_ref(), use_node_ref(), use_state(|| false));
    let (size, theme, held) = (use_size(&area), use_theme(), canvas.clone());
    use_effect_with((charts.clone(), size, theme, *as_table), move |(charts, size, theme, _)| {
        if let Some(canvas) = held.cast().filter(|_| size.is_usable()) {
            draw_on_canvas(&compose_charts(charts, size.pixels, *theme), &canvas, size.ratio);
        }
    });
    let empty = charts.iter().flat_map(|chart| &chart.curves).all(|curve| curve.points.is_empty());
    let exported = charts.clone();
    let compose = Callback::from(move |theme| compose_charts(&exported, (900.0, 420.0), theme));
    html! {
        <section class={classes!("card", "plot", class.clone())} aria-label={title}>
            <div class="card-head">
                <h2>{ title }</h2>
                { badge.clone() }
                <div class="tools">
                    { tools.clone() }
                    <IconButton icon={Icon::TABLE} label={format!("Show as a table: {title}")} pressed={*as_table}
                        onclick={on!(as_table => |_| as_table.set(!*as_table))}/>
                    <ExportMenu {title} {compose}/>
                </div>
            </div>
            <div ref={area} class="plot-area">
                if *as_table {
                    <div class="table-scroll" tabindex="0" role="group" aria-label={format!("{title}, as a table")}>
                        { for charts.iter().map(table) }
                    </div>
                } else {
                    <canvas ref={canvas} role="img" aria-label={summary(charts)}/>
                }
                if empty { <div class="placeholder">{ placeholder.clone() }</div> }
            </div>
            { children.clone() }
        </section>
    }
}

fn summary(charts: &[Chart]) -> String {
    let sentences = charts.iter().flat_map(|chart| {
        chart.curves.iter().filter_map(|curve| {
            Some(format!("{}, {}: ends at {}.", chart.title, curve.name, number(curve.points.last()?.1)))
        })
    });
    Some(sentences.collect::<Vec<_>>().join(" "))
        .filter(|text| !text.is_empty())
        .unwrap_or("No data yet.".into())
}

fn table(chart: &Chart) -> Html {
    let rows = chart.curves.iter().flat_map(|curve| curve.points.iter().map(move |point| (curve, point)));
    html! {
        <table class="table">
            <thead><tr>
                <th scope="col" class="text">{ "Curve" }</th>
                <th scope="col">{ &chart.x_title }</th>
                <th scope="col">{ &chart.title }</th>
            </tr></thead>
            <tbody>
                for (curve, (moment, value)) in rows {
                    <tr>
                        <td class="text">{ &curve.name }</td>
                        <td>{ number(*moment) }</td>
                        <td>{ number(*value) }</td>
                    </tr>
                }
            </tbody>
        </table>
    }
}
