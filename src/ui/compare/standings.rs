//! The table of a comparison.

use std::rc::Rc;

use yew::prelude::*;

use crate::page::comparison::NamedRun;
use crate::page::measures::{Measures, hv_name};
use crate::page::run::{Cause, Phase};
use crate::page::standings::{Figures, fronts_csv, table_csv, unbeaten};
use crate::page::words::{file_stem, seconds, sentence};
use crate::ui::app::{App, use_app};
use crate::ui::browser::download;
use crate::ui::glossary::defined;
use crate::ui::look::use_theme;
use crate::ui::problem::Problem;
use crate::ui::solve::StatusBadge;
use crate::ui::store::on;
use crate::ui::widgets::{Icon, IconButton};
use crate::worker::queries::{RunFile, WriteRun};
use crate::worker::wire::Content;
use paretoscope_plot::{Filter, count, plural};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub runs: Vec<NamedRun>,
    pub measures: Option<Rc<Measures>>,
    pub running: bool,
    /// The plot's filter, which the file of the fronts follows.
    pub filter: Filter,
}

pub fn download_csv(name: &str, text: &str) {
    download(name, &Content::new(text.as_bytes(), "text/csv").0);
}

fn download_result(app: App, problem: &Problem, NamedRun { name, state }: &NamedRun) {
    let Some(record) = &state.record else { return };
    let name = format!("{}-{}.json", file_stem(&problem.name), file_stem(name));
    app.download(name, problem.clone(), WriteRun(RunFile::Json, record.findings()));
}

fn indicator(value: Option<f64>, best: Option<f64>) -> Html {
    let text = value.map_or("–".into(), |value| format!("{value:.4}"));
    html! { <td>if value.is_some() && value == best { <strong>{ text }</strong> } else { { text } }</td> }
}

#[function_component]
pub fn Standings(Props { problem, runs, measures, running, filter }: &Props) -> Html {
    let (app, theme) = (use_app(), use_theme());
    // It takes a pass over all points, so it waits for the end.
    let fronts =
        runs.iter().filter(|_| !running).map(|run| run.state.record.as_ref().map(|run| run.front.clone()));
    let counts =
        use_memo(fronts.map(Option::unwrap_or_default).collect::<Vec<_>>(), |fronts| unbeaten(fronts));
    let measure = |(place, run)| Figures::new(run, measures.as_deref(), counts.get(place).copied());
    let all: Vec<Figures> = runs.iter().enumerate().map(|run| measure(run).unwrap_or_default()).collect();
    let best_hv = all.iter().filter_map(|figures| figures.hv).reduce(f64::max).filter(|&best| best > 0.0);
    let best_igd = all.iter().filter_map(|figures| figures.igd).reduce(f64::min);

    let row = |(place, run): (usize, &NamedRun)| {
        let cells = match (&run.state.phase, &run.state.record) {
            (Phase::Failed(cause), _) => {
                html! { <td class="text refusal" colspan="6">{ sentence(cause) }</td> }
            }
            (_, None) => {
                html! { <td class="text muted" colspan="6">{ if *running { "Waiting" } else { "Not run" } }</td> }
            }
            (phase, Some(record)) => html! {
                <>
                    { indicator(all[place].hv, best_hv) }
                    { indicator(all[place].igd, best_igd) }
                    <td class="text"><StatusBadge state={run.state.clone()}/></td>
                    <td>{ all[place].unbeaten.map_or("–".into(), count) }</td>
                    <td>
                        if record.counts_calls() { { plural(record.calls() as usize, "call") }<br/> }
                        { record.known_seconds().map_or("–".into(), seconds) }{ if *phase == Phase::Ended(Cause::Stopped) { ", stopped" } else { "" } }
                    </td>
                    <td class="tool">
                        if !record.is_entrant { <IconButton icon={Icon::DOWNLOAD} label={format!("Download the result of {}", run.name)}
                            onclick={on!(problem, run => |_| download_result(app, &problem, &run))}/> }
                    </td>
                </>
            },
        };
        html! {
            <tr>
                <th scope="row" class="text">
                    <svg class="stroke" viewBox="0 0 16 4" aria-hidden="true"><rect width="16" height="4" rx="2" fill={theme.series(place).css()}/></svg>
                    { &run.name }
                </th>
                { cells }
            </tr>
        }
    };
    let (stem, objectives) = (file_stem(&problem.name), problem.axes.len());
    let save_table = on!(runs, all, stem => |_| download_csv(&format!("{stem}-comparison.csv"), &table_csv(&runs, &all, objectives)));
    let save_fronts = on!(runs, problem, stem, filter => |_| download_csv(&format!("{stem}-fronts.csv"), &fronts_csv(&problem.axes, &runs, &filter)));
    html! {
        <section class="card standings" aria-label="Results">
            <div class="card-head">
                <h2>{ "Results" }</h2>
                <div class="tools">
                    <button type="button" class="button quiet" data-testid="download-table" onclick={save_table}>{ Icon::DOWNLOAD.html() }{ "Table" }</button>
                    <button type="button" class="button quiet" data-testid="download-fronts" onclick={save_fronts}>{ Icon::DOWNLOAD.html() }{ "Fronts" }</button>
                </div>
            </div>
            <div class="card-body" tabindex="0" role="group" aria-label="Table of results">
                <table class="table" data-testid="standings">
                    <thead><tr>
                        <th scope="col" class="text">{ "Algorithm" }</th>
                        <th scope="col" title="Higher is better">{ defined(&format!("{} ↑", hv_name(objectives))) }</th>
                        <th scope="col" title="Lower is better">{ defined("IGD ↓") }</th>
                        <th scope="col" class="text">{ "Front" }</th>
                        <th scope="col" title="Its points that no other run dominates">{ "Unbeaten points" }</th>
                        <th scope="col">{ "Time" }</th>
                        <th scope="col">{ "JSON" }</th>
                    </tr></thead>
                    <tbody>{ for runs.iter().enumerate().map(row) }</tbody>
                </table>
            </div>
        </section>
    }
}
