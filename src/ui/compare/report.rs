//! An experiment's report: medians, distributions over the instances, and spreads over the seeds.

use std::rc::Rc;

use yew::prelude::*;

use super::entrants::{Pending, use_pending};
use super::experimenting;
use super::standings::download_csv;
use crate::experiment::report::{Group, Row, Spread};
use crate::experiment::{Indicator, Report};
use crate::page::experiment::is_vmc;
use crate::page::words::{file_stem, seconds, sentence};
use crate::ui::app::{App, use_app};
use crate::ui::browser::download;
use crate::ui::glossary::defined;
use crate::ui::latest::use_latest;
use crate::ui::store::{on, use_store};
use crate::ui::widgets::{Icon, Select};
use crate::ui::workers::WorkerClient;
use crate::worker::queries::Score;
use crate::worker::wire::Content;
use paretoscope_plot::{count, number};

#[derive(Properties, PartialEq)]
pub struct Props {
    /// The stored names of the finished runs.
    pub runs: Vec<String>,
    pub total: usize,
}

/// The report, and why any file of another program is not in it.
async fn score(
    (app, runs, entrants): (App, Vec<String>, Pending),
) -> Result<(Rc<Report>, Vec<String>), String> {
    let mut samples = experimenting::samples(app, &runs);
    let (entered, faults) = entrants.samples(app).await;
    samples.extend(entered);
    if samples.is_empty() {
        return Ok((Rc::default(), faults));
    }
    let plan = app.compare.experiment.get().ok_or("no experiment is open")?.plan;
    for sample in &mut samples {
        if let Some(variant) = plan.variants.iter().find(|variant| variant.name == sample.variant) {
            sample.variant = variant.label();
        }
    }
    let fleets: Vec<_> = plan.instances.iter().filter(|source| is_vmc(source)).cloned().collect();
    let client = WorkerClient::new(&app.pool);
    Ok((client.ask(Score(samples.into(), fleets.into())).await?.into(), faults))
}

fn figure(value: f64) -> String {
    if value.is_finite() { format!("{value:.4}") } else { "–".into() }
}

fn median(row: &Row, group: &Group, indicator: Indicator) -> Html {
    let Spread { lower, median, upper, .. } = row.spread(indicator);
    let sign = if indicator == Indicator::Hypervolume { 1.0 } else { -1.0 };
    let is_best = median.is_finite()
        && group.rows.iter().all(|other| sign * other.spread(indicator).median <= sign * median);
    let quartiles =
        if lower.is_finite() { format!("{} to {}", figure(lower), figure(upper)) } else { figure(lower) };
    html! {
        <>
            <td>if is_best && group.rows.len() > 1 { <strong>{ figure(median) }</strong> } else { { figure(median) } }</td>
            <td class="muted">{ quartiles }</td>
        </>
    }
}

fn medians(group: &Group) -> Html {
    let row = |row: &Row| {
        html! {
            <tr>
                <th scope="row" class="text">{ &row.variant }</th>
                <td>{ format!("{} of {}", row.solved(), row.scores.len()) }</td>
                <td>{ row.proven() }</td>
                <td>{ number(row.median(|sample| Some(sample.points.len() as f64))) }</td>
                <td>{ Some(row.median(|sample| Some(sample.seconds))).filter(|it| it.is_finite()).map_or("–".into(), seconds) }</td>
                { for Indicator::ALL.map(|indicator| median(row, group, indicator)) }
            </tr>
        }
    };
    html! {
        <tbody>
            <tr><th scope="rowgroup" colspan="9" class="text group">
                { format!("{} ", group.title()) }<span class="muted">{ group.reference.describe() }</span>
            </th></tr>
            { for group.rows.iter().map(row) }
        </tbody>
    }
}

fn table(report: &Rc<Report>) -> Html {
    let headings = ["Solved", "Proven", "Points", "Time", "HV ↑", "HV quartiles", "IGD ↓", "IGD quartiles"];
    let save = |label: &'static str, name: &'static str, write: fn(&Report) -> String| {
        let onclick = on!(report => |_| download_csv(&format!("{name}.csv"), &write(&report)));
        html! { <button type="button" class="button quiet" data-testid={format!("download-{name}")} {onclick}>{ Icon::DOWNLOAD.html() }{ label }</button> }
    };
    html! {
        <section class="card" aria-label="Medians">
            <div class="card-head">
                <h2>{ "Medians over the seeds" }</h2>
                <div class="tools">{ save("Summary CSV", "summary", Report::summary_csv) }{ save("Runs CSV", "runs", Report::runs_csv) }</div>
            </div>
            <div class="card-body medians" tabindex="0" role="group" aria-label="Table of medians">
                <table class="table" data-testid="medians">
                    <thead><tr>
                        <th scope="col" class="text">{ "Algorithm" }</th>
                        for heading in headings { <th scope="col">{ heading }</th> }
                    </tr></thead>
                    { for report.groups.iter().map(medians) }
                </table>
            </div>
            <p class="caption">{ defined("HV is a share of that of the union of all runs on the instance, and IGD is the distance from that union, on scaled axes.") }</p>
        </section>
    }
}

#[derive(Properties, PartialEq)]
struct GalleryProps {
    title: AttrValue,
    /// What the user chooses among, and the choices.
    label: AttrValue,
    choices: Vec<String>,
    /// What there is to draw of a choice.
    indicators: Callback<usize, Vec<Indicator>>,
    draw: Callback<(usize, Indicator), String>,
}

/// A plot for each indicator, of one choice.
#[function_component]
fn Gallery(GalleryProps { title, label, choices, indicators, draw }: &GalleryProps) -> Html {
    let chosen = use_state(|| 0);
    let place = (*chosen).min(choices.len() - 1);
    let plot = |indicator: Indicator| {
        let (svg, name) = (draw.emit((place, indicator)), format!("{} {title}", indicator.name()));
        let file = format!("{}.svg", file_stem(&format!("{name} {}", choices[place]).replace('.', " ")));
        let onclick = on!(svg, file => |_| download(&file, &Content::new(svg.as_bytes(), "image/svg+xml").0));
        html! {
            <div class="stack">
                // The report writes names as text, escaped. The content policy allows no image from memory.
                <div class="drawing" tabindex="0" role="img" aria-label={format!("{name}. The table of medians has its figures.")}>
                    { Html::from_html_unchecked(svg.into()) }
                </div>
                <button type="button" class="button quiet" data-testid="download-svg" {onclick}>
                    { Icon::DOWNLOAD.html() }{ format!("{} as SVG", indicator.name()) }
                </button>
            </div>
        }
    };
    html! {
        <section class="card" aria-label={title}>
            <div class="card-head">
                <h2>{ title }</h2>
                if choices.len() > 1 {
                    <div class="tools">
                        <Select {label} value={place.to_string()} on_choose={on!(chosen => |text: String| chosen.set(text.parse().unwrap_or(0)))}>
                            for (place, choice) in choices.iter().enumerate() { <option value={place.to_string()}>{ choice }</option> }
                        </Select>
                    </div>
                }
            </div>
            <div class="card-body gallery">{ for indicators.emit(place).into_iter().map(plot) }</div>
        </section>
    }
}

fn galleries(report: &Rc<Report>) -> Html {
    let (budgets, by_budget, by_group) = (report.budgets(), report.clone(), report.clone());
    let titles: Vec<String> = budgets.iter().map(|budget| budget.title()).collect();
    let indicators = Callback::from({
        let (report, budgets) = (report.clone(), budgets.clone());
        move |place: usize| report.indicators(budgets[place])
    });
    let distribution =
        move |(place, indicator): (usize, _)| by_budget.distribution_svg(budgets[place], indicator);
    let spread = move |(place, indicator): (usize, _)| by_group.groups[place].svg(indicator);
    html! {
        <>
            // With one instance for each budget, a distribution is a single point.
            if report.groups.len() > titles.len() {
                <Gallery title="Distribution over the instances" label="Budget" choices={titles} {indicators} draw={Callback::from(distribution)}/>
            }
            <Gallery title="Spread over the seeds" label="Instance and budget" draw={Callback::from(spread)}
                indicators={Callback::from(|_| Indicator::ALL.to_vec())}
                choices={report.groups.iter().map(Group::title).collect::<Vec<_>>()}/>
        </>
    }
}

#[function_component]
pub fn Findings(Props { runs, total }: &Props) -> Html {
    let app = use_app();
    let experiment = use_store(&app.compare.experiment);
    let question = (app, runs.clone(), use_pending(experiment));
    let answer = use_latest(question.clone(), score).filter(|answer| answer.0 == question);
    let note = |heading: &str, text: &str| {
        html! { <section class="card waiting" aria-label="Report"><h2>{ heading }</h2><p>{ text }</p></section> }
    };
    let faults = answer.iter().flat_map(|answer| &answer.1).flat_map(|(_, faults)| faults);
    let findings = match answer.as_ref().map(|answer| &answer.1) {
        Some(Ok((report, _))) if !report.groups.is_empty() => html! {
            <>
                if runs.len() < *total {
                    <p class="callout">{ Icon::INFO.html() }{ format!("This report is on {} of the plan’s {} runs.", count(runs.len()), count(*total)) }</p>
                }
                { table(report) }
                { galleries(report) }
            </>
        },
        Some(Err(cause)) => note("The report could not be worked out", &sentence(cause)),
        None if !runs.is_empty() => note("Working out the report…", ""),
        _ => note(
            "No runs yet",
            "Add instances, choose algorithms, seeds and time limits, and press Run. The report has medians, and \
             plots of hypervolume (HV) and IGD against the union of all fronts, as CSV and SVG.",
        ),
    };
    html! {
        <>
            for fault in faults { <p class="callout warn" data-testid="left-out">{ Icon::WARNING.html() }{ format!("{fault}.") }</p> }
            { findings }
        </>
    }
}
