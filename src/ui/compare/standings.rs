//! The table of a comparison, and its files.

use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::contest::Heat;
use crate::format::table::text_cell;
use crate::format::written;
use crate::front::ParetoSet;
use crate::ui::app::{App, Tone, use_app};
use crate::ui::browser::{download, file_stem};
use crate::ui::glossary::defined;
use crate::ui::look::use_theme;
use crate::ui::measures::{Basis, Measures, signed};
use crate::ui::problem::Problem;
use crate::ui::solve::{StatusBadge, seconds};
use crate::ui::solver::{Cause, Phase};
use crate::ui::store::on;
use crate::ui::widgets::{Icon, IconButton, sentence};
use crate::worker::queries::RunFile;
use crate::worker::wire::Content;
use paretoscope_plot::{Dots, Filter, count};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub heats: Vec<Heat>,
    pub measures: Option<Rc<Measures>>,
    pub running: bool,
    /// The plot's filter, which the file of the fronts follows.
    pub filter: Filter,
}

/// A heat's figures, each `None` while it is not known.
#[derive(Clone, Copy, Default)]
struct Figures {
    unbeaten: Option<usize>,
    hv: Option<f64>,
    igd: Option<f64>,
}

/// For each front, how many of its points no other front dominates.
fn unbeaten(fronts: &[Dots]) -> Vec<usize> {
    let all = || fronts.iter().flat_map(|front| front.iter());
    let mut union = ParetoSet::new(all().next().map_or(1, |dot| dot.costs.len()));
    for dot in all() {
        union.insert(&dot.costs, (), drop);
    }
    let best = Dots::numbered(union.iter().map(|(costs, ())| costs));
    let is_best = |costs: &[f64]| {
        best.get(best.partition_point(|dot| dot.costs[..] < *costs))
            .is_some_and(|dot| dot.costs[..] == *costs)
    };
    fronts.iter().map(|front| front.iter().filter(|dot| is_best(&dot.costs)).count()).collect()
}

fn figures(heat: &Heat, measures: Option<&Measures>, unbeaten: Option<usize>) -> Option<Figures> {
    let (record, measures) = (heat.state.record.as_ref()?, measures?);
    let curves = measures.readings.curves.get(measures.runs.iter().position(|&id| id == record.id)?)?;
    let igd = curves.igd.last().filter(|_| measures.basis != Basis::Itself).map(|last| last.1);
    Some(Figures { unbeaten, hv: Some(curves.hv.last().map_or(0.0, |last| last.1)), igd })
}

pub fn download_csv(name: &str, text: &str) {
    download(name, &Content::new(text.as_bytes(), "text/csv").0);
}

fn csv(lines: impl Iterator<Item = Vec<String>>) -> String {
    written(|out| {
        let mut csv = csv::Writer::from_writer(out);
        lines.into_iter().try_for_each(|line| csv.write_record(line))?;
        csv.flush()
    })
}

fn table_csv(heats: &[Heat], figures: &[Figures]) -> String {
    let headings = ["algorithm", "status", "seconds", "points", "unbeaten", "hv", "igd"].map(String::from);
    let line = |(heat, figures): (&Heat, &Figures)| {
        let record = heat.state.record.as_ref()?;
        let numbers = [Some(record.seconds), Some(record.front.len() as f64)]
            .into_iter()
            .chain([figures.unbeaten.map(|count| count as f64), figures.hv, figures.igd])
            .map(|number| number.map_or_else(String::new, |number| number.to_string()));
        Some(
            [text_cell(&heat.name).into(), heat.state.status_name().into()]
                .into_iter()
                .chain(numbers)
                .collect(),
        )
    };
    csv([headings.into()].into_iter().chain(heats.iter().zip(figures).filter_map(line)))
}

fn fronts_csv(problem: &Problem, heats: &[Heat], filter: &Filter) -> String {
    let titles = problem.axes.iter().map(|axis| text_cell(&axis.name).into());
    let mut lines = vec![["algorithm".into()].into_iter().chain(titles).collect()];
    for Heat { name, state } in heats {
        for dot in
            state.record.iter().flat_map(|record| record.front.iter()).filter(|dot| filter.admits(&dot.costs))
        {
            let costs = signed(&problem.axes, &dot.costs).into_iter().map(|cost| cost.to_string());
            lines.push([text_cell(name).into()].into_iter().chain(costs).collect());
        }
    }
    csv(lines.into_iter())
}

fn download_result(app: App, problem: Problem, Heat { name, state }: Heat) {
    let Some(record) = state.record else { return };
    let name = format!("{}-{}.json", file_stem(&problem.name), file_stem(&name));
    spawn_local(async move {
        match problem.write_run(RunFile::Json, &record).await {
            Ok(file) => download(&name, &file.0),
            Err(cause) => app.notify(Tone::Error, format!("{name} could not be written: {cause}.")),
        }
    });
}

fn indicator(value: Option<f64>, best: Option<f64>) -> Html {
    let text = value.map_or("–".into(), |value| format!("{value:.4}"));
    html! { <td>if value.is_some() && value == best { <strong>{ text }</strong> } else { { text } }</td> }
}

#[function_component]
pub fn Standings(Props { problem, heats, measures, running, filter }: &Props) -> Html {
    let (app, theme) = (use_app(), use_theme());
    // It takes a pass over all points, so it waits for the end.
    let fronts =
        heats.iter().filter(|_| !running).map(|heat| heat.state.record.as_ref().map(|run| run.front.clone()));
    let counts =
        use_memo(fronts.map(Option::unwrap_or_default).collect::<Vec<_>>(), |fronts| unbeaten(fronts));
    let measure = |(place, heat)| figures(heat, measures.as_deref(), counts.get(place).copied());
    let all: Vec<Figures> = heats.iter().enumerate().map(|heat| measure(heat).unwrap_or_default()).collect();
    let best_hv = all.iter().filter_map(|figures| figures.hv).reduce(f64::max).filter(|&best| best > 0.0);
    let best_igd = all.iter().filter_map(|figures| figures.igd).reduce(f64::min);

    let row = |(place, heat): (usize, &Heat)| {
        let cells = match (&heat.state.phase, &heat.state.record) {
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
                    <td class="text"><StatusBadge state={heat.state.clone()}/></td>
                    <td>{ all[place].unbeaten.map_or("–".into(), count) }</td>
                    <td>{ seconds(record.seconds) }{ if *phase == Phase::Ended(Cause::Stopped) { ", stopped" } else { "" } }</td>
                    <td class="tool">
                        <IconButton icon={Icon::DOWNLOAD} label={format!("Download the result of {}", heat.name)}
                            onclick={on!(problem, heat => |_| download_result(app, problem.clone(), heat.clone()))}/>
                    </td>
                </>
            },
        };
        html! {
            <tr>
                <th scope="row" class="text">
                    <svg class="stroke" viewBox="0 0 16 4" aria-hidden="true"><rect width="16" height="4" rx="2" fill={theme.series(place).css()}/></svg>
                    { &heat.name }
                </th>
                { cells }
            </tr>
        }
    };
    let stem = file_stem(&problem.name);
    let save_table = on!(heats, all, stem => |_| download_csv(&format!("{stem}-comparison.csv"), &table_csv(&heats, &all)));
    let save_fronts = on!(heats, problem, stem, filter => |_| download_csv(&format!("{stem}-fronts.csv"), &fronts_csv(&problem, &heats, &filter)));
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
                        <th scope="col" title="Higher is better">{ defined("HV ↑") }</th>
                        <th scope="col" title="Lower is better">{ defined("IGD ↓") }</th>
                        <th scope="col" class="text">{ "Front" }</th>
                        <th scope="col" title="Its points that no other run dominates">{ "Unbeaten points" }</th>
                        <th scope="col">{ "Time" }</th>
                        <th scope="col">{ "JSON" }</th>
                    </tr></thead>
                    <tbody>{ for heats.iter().enumerate().map(row) }</tbody>
                </table>
            </div>
        </section>
    }
}
