//! One solution: its costs, its picture, and how it differs from another.

mod gantt;
mod grids;
mod knapsack;
mod maps;
mod servers;
mod tanker;

use std::rc::Rc;

use yew::prelude::*;

use super::app::use_app;
use super::latest::use_latest;
use super::look::use_theme;
use super::problem::Problem;
use super::store::{on, use_part};
use super::widgets::{Dialog, Icon, IconButton};
use crate::answer::Answer;
use crate::format::Printout;
use crate::format::layout::Layout;
use crate::generate::Picture;
use crate::model::{Axis, Point};
use crate::page::words::sentence;
use crate::worker::queries::{Describe, Description, Listing};
use crate::worker::wire::Packed;
use paretoscope_plot::{Theme, count, number};

type Held = Option<Rc<Packed<Point>>>;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    /// From [`super::solver::Record::point`].
    pub point: Held,
    /// A solution to compare it with.
    #[prop_or_default]
    pub other: Held,
    #[prop_or_default]
    pub hint: AttrValue,
    /// Controls for the heading's row.
    #[prop_or_default]
    pub tools: Html,
    /// A row below the heading.
    #[prop_or_default]
    pub bar: Html,
    #[prop_or_default]
    pub class: Classes,
}

async fn describe(
    (problem, point, other, layout): (Problem, Held, Held, Layout),
) -> Option<Result<Rc<Description>, String>> {
    Some(problem.ask(Describe(point?, other, layout.into())).await.map(Rc::new))
}

#[function_component]
pub fn SolutionCard(Props { problem, point, other, hint, tools, bar, class }: &Props) -> Html {
    let (app, is_enlarged) = (use_app(), use_state_eq(|| false));
    let layout = use_part(&app.choosing, |choosing| choosing.layout.clone());
    let answer = use_latest((problem.clone(), point.clone(), other.clone(), layout), describe);
    let answer =
        answer.filter(|answer| answer.0.0 == *problem && point.is_some()).and_then(|answer| answer.1.clone());
    let wide =
        answer.clone().and_then(Result::ok).filter(|it| !it.answer.grids.is_empty() || it.printout.is_some());
    html! {
        <section class={classes!("card", class.clone())} aria-label="Solution" data-testid="solution">
            <div class="card-head one-line">
                <h2>{ "Solution" }</h2>
                <span class="muted">{ hint }</span>
                <div class="tools">
                    if wide.is_some() { <IconButton icon={Icon::FIT} label="Enlarge the solution" onclick={on!(is_enlarged => |_| is_enlarged.set(true))}/> }
                    { tools.clone() }
                </div>
            </div>
            if let Some(description) = wide.filter(|_| *is_enlarged) {
                <Dialog title="Solution" class="wide" on_close={on!(is_enlarged => |()| is_enlarged.set(false))}>
                    <Details axes={problem.axes()} description={Shown(description)}/>
                </Dialog>
            }
            { bar.clone() }
            <div class="card-body" tabindex="0" role="group" aria-label="The solution’s details">{ match answer {
                Some(Ok(description)) => html! { <Details axes={problem.axes()} description={Shown(description)}/> },
                Some(Err(cause)) => html! { <p class="callout bad">{ sentence(&cause) }</p> },
                None => html! { <p class="empty">{ "Point at the front, or choose a point on it, to see the solution behind it." }</p> },
            } }</div>
        </section>
    }
}

/// Compared by identity, which spares a pass over a large picture.
struct Shown(Rc<Description>);

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Properties, PartialEq)]
struct DetailsProps {
    axes: Rc<[Axis]>,
    description: Shown,
}

#[function_component]
fn Details(DetailsProps { axes, description: Shown(description) }: &DetailsProps) -> Html {
    let (app, theme, unfolded) = (use_app(), use_theme(), use_state(|| false));
    let ontoggle = on!(unfolded => |event: Event| {
        unfolded.set(event.target_unchecked_into::<web_sys::HtmlDetailsElement>().open())
    });
    let Answer { grids, schedule } = &description.answer;
    let in_words = || match (&description.picture, &description.variables) {
        (Some(Picture::Servers(hosts)), _) => servers::table(hosts),
        (_, variables) => variables.iter().map(listing).collect(),
    };
    html! {
        <div class="stack">
            <dl class="costs">{ for axes.iter().take(description.costs.len()).enumerate().map(|(index, axis)| cost(index, axis, description)) }</dl>
            if let Some(schedule) = schedule.clone() { <gantt::GanttChart {schedule}/> }
            { for grids.iter().map(|grid| grids::grid(app, grid, description.difference.is_some(), theme)) }
            { for description.difference.iter().flat_map(|difference| &difference.listings).map(listing) }
            if let Some(picture) = &description.picture {
                { draw(picture, axes, theme) }
                <details class="fold" {ontoggle}>
                    <summary>{ if matches!(picture, Picture::Routes(_)) { "As a list" } else if description.variables.is_some() { "As variables" } else { "As a table" } }</summary>
                    if *unfolded { { in_words() } }
                </details>
            } else {
                { in_words() }
            }
            { for description.printout.iter().map(printed) }
        </div>
    }
}

fn printed(Printout { text, fault }: &Printout) -> Html {
    html! {
        <div class="printout" data-testid="printout">
            <h3>{ "What the model prints" }</h3>
            if !text.is_empty() { <pre tabindex="0" role="group" aria-label="What the model prints">{ text }</pre> }
            if let Some(fault) = fault { <p class="callout warn">{ sentence(fault) }</p> }
        </div>
    }
}

fn draw(picture: &Picture, axes: &[Axis], theme: Theme) -> Html {
    match picture {
        Picture::Servers(hosts) => servers::picture(hosts),
        Picture::Knapsack { capacity, items } => knapsack::picture(*capacity, items),
        Picture::Assignment { sites, site_of, flows } => maps::assignment(sites, site_of, flows, axes),
        Picture::Tour { maps, tour } => maps::tour(maps, tour, axes),
        Picture::Routes(routes) => maps::routes(routes),
        Picture::Tanker { tanks, cargoes, reactive } => tanker::picture(tanks, cargoes, reactive, theme),
    }
}

fn cost(index: usize, axis: &Axis, description: &Description) -> Html {
    let (value, exact) = (description.costs[index], &description.exact[index]);
    // A double cannot hold every whole number beyond 2^53.
    let shown = if value.abs() >= 9e15 && !exact.contains('/') { exact.clone() } else { number(value) };
    let change = description.difference.as_ref().map(|other| match value - other.costs[index] {
        0.0 => html! { <span class="badge">{ "same" }</span> },
        change => {
            let (class, word) = if (change > 0.0) == axis.maximise { ("good", "better") } else { ("warn", "worse") };
            html! { <span class={classes!("badge", class)}>{ format!("{} {word}", number(change.abs())) }</span> }
        }
    });
    html! {
        <div title={(exact.contains('/') && exact.len() <= 60).then(|| format!("Exactly {exact}"))}>
            <dt>{ &axis.name }</dt>
            <dd>{ shown }<small>{ &axis.unit }</small>{ change }</dd>
        </div>
    }
}

fn listing(Listing { title, items, total }: &Listing) -> Html {
    html! {
        <div class="listing">
            <p class="muted">{ format!("{title}: {}", if *total == 0 { "none".into() } else { count(*total) }) }</p>
            <ul class="plain-list">
                for item in items { <li>{ item }</li> }
                if *total > items.len() { <li class="rest">{ format!("and {} more", count(total - items.len())) }</li> }
            </ul>
        </div>
    }
}

/// An SVG path of blocks that lie end to end from `start`, in a bar 100 long and 10 high, and where they end.
fn blocks(start: f64, lengths: impl Iterator<Item = f64>, gap: f64) -> (String, f64) {
    lengths.fold((String::new(), start), |(path, at), length| {
        let drawn = length - (length * 0.25).min(gap);
        (format!("{path}M{at:.2} 0h{drawn:.2}v10H{at:.2}z"), at + length)
    })
}
