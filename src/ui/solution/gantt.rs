//! A Gantt chart, and the form that names its starts, lengths and rows.

use yew::prelude::*;

use crate::answer::{Bar, Chart, Schedule, UNTIL};
use crate::format::layout::Gantt;
use crate::page::words::sentence;
use crate::ui::app::use_app;
use crate::ui::look::use_theme;
use crate::ui::store::use_part;
use crate::ui::widgets::{Field, Select};
use paretoscope_plot::{Span, Theme, number};

const ROW: usize = 26;
/// The value of the choice that lets lengths be typed.
const TYPED: &str = "1";

#[derive(Properties, PartialEq)]
pub struct Props {
    pub schedule: Schedule,
}

#[function_component]
pub fn GanttChart(Props { schedule }: &Props) -> Html {
    let (app, theme) = (use_app(), use_theme());
    // What is being typed is ahead of the worker's answer.
    let typed = use_part(&app.choosing, |choosing| choosing.layout.gantt.clone());
    let Schedule { gantt, starts, fitting, indices, chart } = schedule;
    let changing = |change: fn(&mut Gantt, String)| {
        let gantt = gantt.clone();
        move |value: String| {
            let mut gantt = gantt.clone();
            change(&mut gantt, value);
            app.choose(|choices| choices.layout.gantt = Some(gantt));
        }
    };
    let on_start = changing(|gantt, start| *gantt = Gantt { start, ..Gantt::default() });
    let on_length = changing(|gantt, length| gantt.length = length);
    let on_rows = changing(|gantt, rows| gantt.rows = rows);
    let type_length = on_length.clone();
    let on_text = Callback::from(move |text: String| {
        // An empty length would be filled in with a name.
        type_length(if text.is_empty() { " ".into() } else { text });
        Ok(())
    });
    let is_named = fitting.iter().any(|name| name == gantt.length.trim_start_matches(UNTIL));
    let option = |value: &str, text: String| html! { <option value={value.to_owned()}>{ text }</option> };
    html! {
        <div class="gantt" data-testid="gantt">
            { match chart {
                Ok(chart) if chart.is_empty() => Html::default(),
                Ok(chart) => picture(chart, gantt, theme),
                Err(cause) => html! { <p class="callout">{ sentence(cause) }</p> },
            } }
            <details class="fold">
                <summary>{ if gantt.start.is_empty() { "Draw a Gantt chart" } else { "Change the Gantt chart" } }</summary>
                <div class="gantt-form">
                    <Select label="Start" value={gantt.start.clone()} on_choose={on_start}>
                        { option("", "No chart".into()) }
                        for name in starts { { option(name, name.clone()) } }
                    </Select>
                    if !gantt.start.is_empty() {
                        <Select label="Length" value={if is_named { gantt.length.clone() } else { TYPED.into() }} on_choose={on_length}>
                            for name in fitting { { option(name, name.clone()) } }
                            for name in fitting { { option(&format!("{UNTIL}{name}"), format!("{UNTIL}{name}")) } }
                            { option(TYPED, "Typed numbers".into()) }
                        </Select>
                        <Select label="A row for each" value={gantt.rows.clone()} on_choose={on_rows}>
                            for index in 1..=*indices { { option(&index.to_string(), format!("member of index {index}")) } }
                            for name in fitting { { option(name, format!("value of {name}")) } }
                        </Select>
                        if !is_named {
                            <Field label="Lengths" value={typed.map(|gantt| gantt.length).unwrap_or_default()} {on_text}
                                help="One for all, or one for each start, row by row of its grid."/>
                        }
                    }
                </div>
            </details>
        </div>
    }
}

fn picture(chart: &Chart, gantt: &Gantt, theme: Theme) -> Html {
    let times = chart
        .iter()
        .flat_map(|(_, bars)| bars)
        .flat_map(|bar| bar.span.into_iter().chain(bar.was.into_iter().flatten()));
    let time = times.fold(Span::EMPTY, Span::with);
    let width = (time.high - time.low).max(f64::MIN_POSITIVE);
    let percent = |length: f64| format!("{:.3}%", 100.0 * length / width);
    let bar = |top: usize, Bar { name, label, colour, span: [start, end], was }: &Bar| {
        let (colour, before) =
            (theme.series(*colour), was.map(|[start, _]| format!(" (pinned: {})", number(start))));
        html! {
            <g class={classes!("task", was.is_some().then_some("changed"))}>
                <title>{ format!("{name}: {} to {}{}", number(*start), number(*end), before.unwrap_or_default()) }</title>
                <rect x={percent(start - time.low)} y={(top + 2).to_string()} width={percent((end - start).max(width / 400.0))}
                    height={(ROW - 6).to_string()} rx="3" fill={colour.faded(0.3).css()} stroke={colour.css()}/>
                // An inner picture clips a label that is longer than its bar.
                <svg x={percent(start - time.low)} y={top.to_string()} width={percent(end - start)} height={ROW.to_string()}>
                    <text x="3" y="16">{ label }</text>
                </svg>
                if let Some([start, end]) = was {
                    <rect class="before" x={percent(start - time.low)} y={(top + ROW - 3).to_string()} width={percent(end - start)}
                        height="2" fill={colour.css()}/>
                }
            </g>
        }
    };
    let (height, has_moved) =
        (chart.len() * ROW, chart.iter().flat_map(|(_, bars)| bars).any(|bar| bar.was.is_some()));
    html! {
        <>
            <div class="gantt-picture">
                <ul class="plain-list">for (name, _) in chart { <li title={name.clone()}>{ name }</li> }</ul>
                <svg height={(height + 18).to_string()} role="img"
                    aria-label={format!("A Gantt chart of {}, from {} to {}", gantt.start, number(time.low), number(time.high))}>
                    for (tick, label) in time.padded(0.0).ticks(6.0, false).into_iter().filter(|(tick, _)| time.contains(*tick)) {
                        <g class="tick">
                            <line x1={percent(tick - time.low)} x2={percent(tick - time.low)} y2={height.to_string()}/>
                            <text x={percent(tick - time.low)} y={(height + 13).to_string()}>{ label }</text>
                        </g>
                    }
                    { for chart.iter().enumerate().flat_map(|(row, (_, bars))| bars.iter().map(move |it| (row, it))).map(|(row, it)| bar(row * ROW, it)) }
                </svg>
            </div>
            if has_moved { <p class="muted">{ "A line under a row shows where the pinned solution has that task." }</p> }
        </>
    }
}
