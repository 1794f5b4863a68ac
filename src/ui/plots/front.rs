//! A card with a front plot and its tools: views, zoom, filter, landmarks, table and export.

use std::rc::Rc;

use yew::prelude::*;

use super::export::ExportMenu;
use super::filter::FilterMenu;
use super::stage::Stage;
use super::table::PointTable;
use crate::model::Axis;
use crate::page::parts::{Worst, worst_of_zoom};
use crate::page::plot::{Pick, PlotOptions, landmarks};
use crate::trace::Mark;
use crate::ui::store::on;
use crate::ui::widgets::{Icon, IconButton, Menu, Segmented, Select, once};
use paretoscope_plot::{Figure, Filter, Overlay, Series, View};

#[derive(Properties, PartialEq)]
pub struct Props {
    #[prop_or(AttrValue::Static("Pareto front"))]
    pub title: AttrValue,
    pub axes: Rc<[Axis]>,
    /// Landmarks are those of the first.
    pub series: Vec<Series>,
    #[prop_or_default]
    pub marks: Vec<Mark>,
    #[prop_or_default]
    pub overlays: Vec<Overlay>,
    #[prop_or_default]
    pub selected: Option<Pick>,
    /// A second marked point, to compare with.
    #[prop_or_default]
    pub pinned: Option<Pick>,
    #[prop_or_default]
    pub on_select: Callback<Option<Pick>>,
    #[prop_or_default]
    pub on_hover: Callback<Option<Pick>>,
    /// The filter, if others share it. Without one the plot keeps its own.
    #[prop_or_default]
    pub filter: Option<Filter>,
    #[prop_or_default]
    pub on_filter: Callback<Filter>,
    /// With it, a plot that is zoomed offers to search there.
    #[prop_or_default]
    pub on_search: Option<Callback<Worst>>,
    /// The box that has just been searched, which is not offered again.
    #[prop_or_default]
    pub searched: Worst,
    /// Shown over the plot while it has no point.
    #[prop_or_default]
    pub placeholder: Html,
    /// Shown beside the title.
    #[prop_or_default]
    pub badge: Html,
    #[prop_or_default]
    pub class: Classes,
}

fn figure_of(props: &Props, options: &PlotOptions, wants_landmarks: bool) -> (Figure, Vec<(Pick, String)>) {
    let mut figure = Figure {
        axes: props.axes.clone(),
        series: props.series.clone(),
        marks: props.marks.clone(),
        overlays: props.overlays.clone(),
        filter: props.filter.as_ref().unwrap_or(&options.filter).clone(),
    };
    // For a moment after a change of instance, the points may still be those of the last one.
    figure.series.retain(|series| series.dots.first().is_none_or(|dot| dot.costs.len() == props.axes.len()));
    let marked = if wants_landmarks { landmarks(&figure) } else { Vec::new() };
    for (pick, text) in marked.iter().filter(|_| options.landmarks) {
        let label =
            pick.costs(&figure).map(|costs| Overlay::Label { costs: costs.into(), text: text.clone() });
        figure.overlays.extend(label);
    }
    (figure, marked)
}

/// A callback that changes the options.
fn edit<T>(
    state: &UseStateHandle<PlotOptions>,
    options: &PlotOptions,
    change: impl Fn(&mut PlotOptions, T) + 'static,
) -> Callback<T> {
    on!(state, options => |value| {
        let mut options = options.clone();
        change(&mut options, value);
        state.set(options)
    })
}

fn pair_menu(state: &UseStateHandle<PlotOptions>, options: &PlotOptions) -> Html {
    let select = |(side, label): (usize, &'static str)| {
        let on_choose =
            edit(state, options, move |options, text: String| options.pair[side] = text.parse().unwrap_or(0));
        html! {
            <Select {label} value={options.pair[side].to_string()} {on_choose}>
                for (index, axis) in options.axes.iter().enumerate() {
                    <option value={index.to_string()}>{ &axis.name }</option>
                }
            </Select>
        }
    };
    html! {
        <Menu label="Choose the pair" icon={Icon::SLIDERS}>
            <div class="menu-form">{ for ["Across", "Up"].into_iter().enumerate().map(select) }</div>
        </Menu>
    }
}

#[function_component]
pub fn FrontPlot(props: &Props) -> Html {
    let state = use_state(PlotOptions::default);
    let fresh = || PlotOptions { axes: props.axes.clone(), pair: [0, 1], ..PlotOptions::default() };
    let options = if Rc::ptr_eq(&state.axes, &props.axes) { PlotOptions::clone(&state) } else { fresh() };
    let (names, views): (Vec<_>, Vec<_>) = options.views().into_iter().unzip();
    let chosen = options.chosen(&props.series);
    let view = views[chosen];
    let (figure, marked) = figure_of(props, &options, options.landmarks || view.is_none());
    let (figure, selected) = (Rc::new(figure), props.selected);
    let empty = figure.series.iter().all(|series| series.dots.is_empty()) && figure.marks.is_empty();

    let magnify = |factor: f64| {
        let figure = figure.clone();
        edit(&state, &options, move |options, _| options.magnify(&figure, selected, factor))
    };
    let worst = worst_of_zoom(&figure, &options.zoom);
    let is_new = worst.iter().any(Option::is_some) && worst != props.searched;
    let on_search = props.on_search.as_ref().filter(|_| view.is_some() && is_new);
    let (exported, zoom, exported_view) = (figure.clone(), options.zoom.clone(), view.or(views[0]));
    let compose = Callback::from(move |theme| {
        let (view, size) = match exported_view {
            Some(View::Pairs) => (View::Pairs, (1200.0, 400.0)),
            view => (view.unwrap_or(View::Parallel), (800.0, 540.0)),
        };
        exported.compose(view, &zoom, size, theme).0
    });
    html! {
        <section class={classes!("card", "plot", "front-plot", (view == Some(View::Pairs)).then_some("pairs"), props.class.clone())} aria-label={&props.title}>
            <div class="card-head">
                <h2>{ &props.title }</h2>
                { props.badge.clone() }
                <Segmented label="View" options={names} {chosen}
                    on_choose={edit(&state, &options, |options, choice| options.choice = Some(choice))}/>
                <div class="tools">
                    if options.axes.len() > 2 && matches!(view, Some(View::Pair(..))) { { pair_menu(&state, &options) } }
                    if !options.zoom.is_empty() {
                        <IconButton icon={Icon::ZOOM_IN} label="Zoom in" onclick={magnify(1.6)}/>
                        <IconButton icon={Icon::ZOOM_OUT} label="Zoom out" onclick={magnify(1.0 / 1.6)}/>
                        <IconButton icon={Icon::FIT} label="Show everything"
                            onclick={edit(&state, &options, |options, _| options.zoom.clear())}/>
                    }
                    <FilterMenu figure={figure.clone()}
                        on_filter={if props.filter.is_some() { props.on_filter.clone() } else { edit(&state, &options, |options, filter| options.filter = filter) }}/>
                    <ExportMenu title={&props.title} {compose}>
                        <button type="button" class="menu-item" disabled={empty || view.is_none()} onclick={magnify(1.6)}>{ "Zoom in" }</button>
                        <button type="button" class="menu-item" aria-pressed={options.landmarks.to_string()}
                            onclick={edit(&state, &options, |options, _| options.landmarks ^= true)}>{ "Mark the knee and the extremes" }</button>
                    </ExportMenu>
                </div>
            </div>
            <div class="plot-area">
                if let Some(view) = view {
                    <Stage {figure} {view} zoom={options.zoom.clone()} {selected} pinned={props.pinned}
                        on_select={&props.on_select} on_hover={&props.on_hover}
                        on_zoom={edit(&state, &options, |options, spans| options.zoom = spans)}
                        on_turn={edit(&state, &options, |options, camera| options.camera = camera)}/>
                } else {
                    <PointTable {figure} landmarks={Rc::new(marked)} {selected} on_select={&props.on_select}/>
                }
                if let Some(on_search) = on_search {
                    <button type="button" class="button primary search-here" data-testid="search-here"
                        title="Search for the points that are no worse than the far corner of this view"
                        onclick={once(on_search.reform(move |_| worst.clone()))}>
                        { Icon::PLAY.html() }{ "Search here" }
                    </button>
                }
                if empty { <div class="placeholder">{ props.placeholder.clone() }</div> }
            </div>
        </section>
    }
}
