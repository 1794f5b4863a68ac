//! What stands beside a lesson's text: its plot and its instance.

use std::rc::Rc;

use yew::prelude::*;

use crate::format::Source;
use crate::format::link::Link;
use crate::lesson::Lesson;
use crate::lesson::quiz::{Drawing, Exhibit, Look};
use crate::model::Axis;
use crate::plot::{Dots, Overlay, Series, SeriesKind};
use crate::ui::plots::FrontPlot;
use crate::ui::problem::Problem;

/// The [`crate::plot::Theme::series`] colours of drawings.
const LINE: usize = 1;
const BOX: usize = 4;

#[derive(Properties, PartialEq)]
pub struct FigureProps {
    pub axes: Rc<[Axis]>,
    pub exhibit: Exhibit,
}

fn overlay(drawing: &Drawing) -> Overlay {
    match drawing.clone() {
        Drawing::Label(costs, text) => Overlay::Label { costs, text },
        Drawing::Line(from, to) => Overlay::Segment { from, to, colour: LINE },
        Drawing::Distance(from, to, colour) => Overlay::Segment { from, to, colour },
        Drawing::Box(lower, upper) => Overlay::Region { lower, upper, colour: BOX },
        Drawing::ReferencePoint(costs) => Overlay::ReferencePoint(costs),
    }
}

#[function_component]
pub fn Figure(FigureProps { axes, exhibit }: &FigureProps) -> Html {
    let series = exhibit.sets.iter().map(|(name, look, points)| {
        let kind = match *look {
            Look::Front(colour) => SeriesKind::Front(colour),
            Look::Points(colour) => SeriesKind::Points(colour),
            Look::Hollow => SeriesKind::Reference,
            Look::Faint => SeriesKind::Background,
        };
        Series { name: name.clone(), kind, dots: Dots::numbered(points) }
    });
    html! {
        <FrontPlot class="exhibit" title="Solutions" axes={axes.clone()} series={series.collect::<Vec<_>>()}
            overlays={exhibit.drawings.iter().map(overlay).collect::<Vec<_>>()} marks={exhibit.marks.clone()}
            placeholder={html! { <p class="invitation">{ "The plot appears with the answer." }</p> }}/>
    }
}

/// Opens the lesson's instance and algorithm in the Solve view.
pub fn solve_link(lesson: &Lesson) -> Html {
    let link = Link { instance: Some(lesson.source()), settings: lesson.settings(), ..Link::default() };
    let href = link.encode().ok().map(|fragment| format!("#{fragment}"));
    html! { <a class="button" {href} data-testid="open-in-solve">{ "Open in Solve" }</a> }
}

#[derive(Properties, PartialEq)]
pub struct TextProps {
    pub lesson: &'static Lesson,
    pub problem: Problem,
}

#[function_component]
pub fn InstanceText(TextProps { lesson, problem }: &TextProps) -> Html {
    let line = |line: &str| html! { <span class={classes!(line.starts_with('*').then_some("comment"))}>{ line }</span> };
    html! {
        <section class="card" aria-label="The instance">
            <div class="card-head"><h2>{ "The instance" }</h2><div class="tools">{ solve_link(lesson) }</div></div>
            <div class="card-body">{ match lesson.source() {
                Source::File { text, .. } => html! {
                    <>
                        <pre class="instance-text">{ for text.lines().map(line) }</pre>
                        <p class="muted">{ "A variable counts 1 if true and 0 if false, times the number before it, and ~ means “not”. Each “min:” line is a sum to keep small." }</p>
                    </>
                },
                Source::Recipe(recipe) => html! {
                    <><p>{ recipe.family().description() }</p><p class="muted">{ &problem.size }</p></>
                },
            } }</div>
        </section>
    }
}
