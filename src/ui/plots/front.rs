//! A card with a front plot and its tools: views, zoom, filter, landmarks, table and export.

use std::rc::Rc;

use yew::prelude::*;

use super::Pick;
use super::export::ExportMenu;
use super::filter::FilterMenu;
use super::stage::Stage;
use super::table::PointTable;
use crate::front::{extremes, knee};
use crate::model::Axis;
use crate::trace::Mark;
use crate::ui::store::on;
use crate::ui::widgets::{Icon, IconButton, Menu, Segmented, Select};
use paretoscope_plot::{Camera, Dot, Figure, Filter, Overlay, Series, Span, View};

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
    /// Shown over the plot while it has no point.
    #[prop_or_default]
    pub placeholder: Html,
    /// Shown beside the title.
    #[prop_or_default]
    pub badge: Html,
    #[prop_or_default]
    pub class: Classes,
}

/// How the user has chosen to look at the figure. It starts afresh with other axes.
#[derive(Clone, Default, PartialEq)]
struct Lens {
    axes: Rc<[Axis]>,
    /// An index into [`Lens::views`].
    choice: usize,
    camera: Camera,
    /// The objectives of the pair view, when there are more than three.
    pair: [usize; 2],
    zoom: Vec<Span>,
    filter: Filter,
    landmarks: bool,
}

impl Lens {
    /// The views on offer; `None` is the table.
    fn views(&self) -> Vec<(&'static str, Option<View>)> {
        let mut views = match self.axes.len() {
            1 => vec![("Plot", View::Pair(0, 0))],
            2 => vec![("Plot", View::Pair(0, 1))],
            3 => vec![("3-D", View::Space(self.camera)), ("Pairs", View::Pairs)],
            _ => vec![("Pair", View::Pair(self.pair[0], self.pair[1]))],
        };
        if self.axes.len() > 2 {
            views.insert(if self.axes.len() > 3 { 0 } else { 2 }, ("Parallel", View::Parallel));
        }
        views.into_iter().map(|(name, view)| (name, Some(view))).chain([("Table", None)]).collect()
    }

    /// Zooms about the selected point, or else the middle.
    fn magnify(&mut self, figure: &Figure, selected: Option<Pick>, factor: f64) {
        let whole: Vec<Span> = figure.extent().into_iter().map(|span| span.padded(0.06)).collect();
        let focus = selected.and_then(|pick| pick.costs(figure));
        let scaled = |(axis, span): (usize, &Span)| {
            let centre = focus.map_or(span.at(0.5), |costs| figure.signed(axis, costs[axis]));
            let half = ((span.high - span.low) / factor / 2.0).max(centre.abs() * 1e-12);
            Span { low: centre - half, high: centre + half }
        };
        self.zoom =
            if self.zoom.is_empty() { &whole } else { &self.zoom }.iter().enumerate().map(scaled).collect();
        if self.zoom.iter().zip(&whole).all(|(part, all)| part.high - part.low > (all.high - all.low) * 0.99)
        {
            self.zoom.clear();
        }
    }
}

/// The knee and the extremes among the admitted points of the first series.
fn landmarks(figure: &Figure) -> Vec<(Pick, String)> {
    let Some(series) = figure.series.first() else { return Vec::new() };
    let dots: Vec<&Dot> = series.dots.iter().filter(|dot| figure.admits(&dot.costs)).collect();
    let best = extremes(&dots).into_iter().zip(figure.axes.iter());
    let named = best.map(|(index, axis)| (index, format!("Best {}", axis.name)));
    let mut marked: Vec<(Pick, String)> = Vec::new();
    for (index, name) in named.chain(knee(&dots).map(|index| (index, "Knee".into()))) {
        let pick = Pick { series: 0, id: dots[index].id };
        match marked.iter_mut().find(|(known, _)| *known == pick) {
            Some((_, names)) => *names += &name.replacen("Best", ",", 1),
            None => marked.push((pick, name)),
        }
    }
    marked
}

fn figure_of(props: &Props, lens: &Lens, wants_landmarks: bool) -> (Figure, Vec<(Pick, String)>) {
    let mut figure = Figure {
        axes: props.axes.clone(),
        series: props.series.clone(),
        marks: props.marks.clone(),
        overlays: props.overlays.clone(),
        filter: props.filter.as_ref().unwrap_or(&lens.filter).clone(),
    };
    // For a moment after a change of instance, the points may still be those of the last one.
    figure.series.retain(|series| series.dots.first().is_none_or(|dot| dot.costs.len() == props.axes.len()));
    let marked = if wants_landmarks { landmarks(&figure) } else { Vec::new() };
    for (pick, text) in marked.iter().filter(|_| lens.landmarks) {
        let label =
            pick.costs(&figure).map(|costs| Overlay::Label { costs: costs.into(), text: text.clone() });
        figure.overlays.extend(label);
    }
    (figure, marked)
}

/// A callback that changes the lens.
fn edit<T>(
    state: &UseStateHandle<Lens>,
    lens: &Lens,
    change: impl Fn(&mut Lens, T) + 'static,
) -> Callback<T> {
    on!(state, lens => |value| {
        let mut lens = lens.clone();
        change(&mut lens, value);
        state.set(lens)
    })
}

fn pair_menu(state: &UseStateHandle<Lens>, lens: &Lens) -> Html {
    let select = |(side, label): (usize, &'static str)| {
        let on_choose =
            edit(state, lens, move |lens, text: String| lens.pair[side] = text.parse().unwrap_or(0));
        html! {
            <Select {label} value={lens.pair[side].to_string()} {on_choose}>
                for (index, axis) in lens.axes.iter().enumerate() {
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
    let state = use_state(Lens::default);
    let fresh = || Lens { axes: props.axes.clone(), pair: [0, 1], ..Lens::default() };
    let lens = if Rc::ptr_eq(&state.axes, &props.axes) { Lens::clone(&state) } else { fresh() };
    let (names, views): (Vec<_>, Vec<_>) = lens.views().into_iter().unzip();
    let view = views[lens.choice];
    let (figure, marked) = figure_of(props, &lens, lens.landmarks || view.is_none());
    let (figure, selected) = (Rc::new(figure), props.selected);
    let empty = figure.series.iter().all(|series| series.dots.is_empty()) && figure.marks.is_empty();

    let magnify = |factor: f64| {
        let figure = figure.clone();
        edit(&state, &lens, move |lens, _| lens.magnify(&figure, selected, factor))
    };
    let (exported, zoom, exported_view) = (figure.clone(), lens.zoom.clone(), view.or(views[0]));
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
                <Segmented label="View" options={names} chosen={lens.choice}
                    on_choose={edit(&state, &lens, |lens, choice| lens.choice = choice)}/>
                <div class="tools">
                    if lens.axes.len() > 3 && matches!(view, Some(View::Pair(..))) { { pair_menu(&state, &lens) } }
                    <IconButton icon={Icon::ZOOM_IN} label="Zoom in" disabled={empty || view.is_none()} onclick={magnify(1.6)}/>
                    if !lens.zoom.is_empty() {
                        <IconButton icon={Icon::ZOOM_OUT} label="Zoom out" onclick={magnify(1.0 / 1.6)}/>
                        <IconButton icon={Icon::FIT} label="Show everything"
                            onclick={edit(&state, &lens, |lens, _| lens.zoom.clear())}/>
                    }
                    <FilterMenu figure={figure.clone()}
                        on_filter={if props.filter.is_some() { props.on_filter.clone() } else { edit(&state, &lens, |lens, filter| lens.filter = filter) }}/>
                    <IconButton icon={Icon::FLAG} label="Mark the knee and the extremes" pressed={lens.landmarks}
                        onclick={edit(&state, &lens, |lens, _| lens.landmarks ^= true)}/>
                    <ExportMenu title={&props.title} {compose}/>
                </div>
            </div>
            <div class="plot-area">
                if let Some(view) = view {
                    <Stage {figure} {view} zoom={lens.zoom.clone()} {selected} pinned={props.pinned}
                        on_select={&props.on_select} on_hover={&props.on_hover}
                        on_zoom={edit(&state, &lens, |lens, spans| lens.zoom = spans)}
                        on_turn={edit(&state, &lens, |lens, camera| lens.camera = camera)}/>
                } else {
                    <PointTable {figure} landmarks={Rc::new(marked)} {selected} on_select={&props.on_select}/>
                }
                if empty { <div class="placeholder">{ props.placeholder.clone() }</div> }
            </div>
        </section>
    }
}
