//! What stands beside a lesson's text: its plot and its instance.

use std::rc::Rc;

use yew::prelude::*;

use crate::format::Source;
use crate::format::link::Link;
use crate::model::Axis;
use crate::page::lessons::exhibit_figure;
use crate::page::plot::Pick;
use crate::settings::Settings;
use crate::ui::plots::{FrontPlot, draw_on_canvas};
use crate::ui::store::on;
use paretoscope_course::quiz::{Costs, Exhibit};
use paretoscope_plot::{Theme, View};

/// Device pixels for each CSS pixel of a printed plot.
const PRINT_SCALE: f64 = 2.5;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub axes: Rc<[Axis]>,
    pub exhibit: Exhibit,
    /// The points that a question asks about, and whether each is picked.
    pub pickable: Vec<(Costs, bool)>,
    #[prop_or_default]
    pub on_point: Callback<Costs>,
}

#[function_component]
pub fn Figure(Props { axes, exhibit, pickable, on_point }: &Props) -> Html {
    let figure = use_memo((axes.clone(), exhibit.clone(), pickable.clone()), |parts| {
        exhibit_figure(&parts.0, &parts.1, &parts.2)
    });
    let on_select = on!(figure, on_point => |pick: Option<Pick>| {
        pick.and_then(|pick| pick.costs(&figure)).inspect(|costs| on_point.emit(costs.to_vec()))
    });
    html! {
        <FrontPlot class="exhibit" title="Solutions" axes={axes.clone()} series={figure.series.clone()} {on_select}
            overlays={figure.overlays.clone()} marks={figure.marks.clone()}
            placeholder={html! { <p class="invitation">{ "There is nothing to plot yet." }</p> }}/>
    }
}

/// A still plot in light colours, as paper needs it.
#[function_component]
pub fn PrintedFigure(Props { axes, exhibit, pickable, .. }: &Props) -> Html {
    let canvas = use_node_ref();
    use_effect_with(
        (canvas.clone(), axes.clone(), exhibit.clone(), pickable.clone()),
        |(canvas, axes, exhibit, pickable)| {
            let (view, size) = match axes.len() {
                1 => (View::Pair(0, 0), (520.0, 260.0)),
                2 => (View::Pair(0, 1), (520.0, 330.0)),
                3 => (View::Pairs, (900.0, 320.0)),
                _ => (View::Parallel, (700.0, 330.0)),
            };
            let scene = exhibit_figure(axes, exhibit, pickable).compose(view, &[], size, Theme::default()).0;
            canvas.cast().and_then(|canvas| draw_on_canvas(&scene, &canvas, PRINT_SCALE));
        },
    );
    let names: Vec<&str> = exhibit.sets.iter().map(|set| &*set.0).collect();
    html! { <canvas ref={canvas} class={classes!((axes.len() > 2).then_some("wide"))} role="img" aria-label={format!("A plot: {}", names.join(", "))}/> }
}

/// Opens the instance in the Solve view.
pub fn solve_link(source: &Source, settings: &Settings) -> Html {
    let link = Link { instance: Some(source.clone()), settings: settings.clone(), ..Link::default() };
    html! {
        if let Ok(fragment) = link.encode() { <a class="button" href={format!("#{fragment}")} data-testid="open-in-solve">{ "Open in Solve" }</a> }
    }
}

pub fn instance_text(source: &Source) -> Html {
    let line = |line: &str| html! { <span class={classes!(line.starts_with('*').then_some("comment"))}>{ line }</span> };
    match source {
        Source::File { name, text } => html! {
            <>
                <pre class="instance-text" tabindex="0" data-testid="instance-text">{ for text.lines().map(line) }</pre>
                if name.ends_with(".opb") {
                    <p class="muted">{ "A variable counts 1 if true and 0 if false, times the number before it, and ~ means “not”. Each “min:” line is a sum to keep small." }</p>
                }
            </>
        },
        Source::Recipe(recipe) => {
            html! { <p>{ recipe.family().description() }{ " " }<code>{ recipe.to_string() }</code></p> }
        }
    }
}
