//! The canvases of a front plot, and what pointer and keyboard do there.
//!
//! The figure is on the lower canvas. Hovering and animation redraw only the upper one, so they stay
//! smooth however many points there are.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_render::{AnimationFrame, request_animation_frame};
use gloo_timers::callback::Timeout;
use web_sys::Element;
use yew::prelude::*;

use super::motion::Motion;
use super::size::{Size, use_size};
use crate::page::plot::{Pick, describe, walk};
use crate::page::resources::{SPARING_MS, is_sparing};
use crate::ui::app::{App, use_app};
use crate::ui::browser::cores;
use crate::ui::look::use_theme;
use crate::ui::plots::draw_on_canvas;
use crate::ui::store::on;
use paretoscope_plot::{Camera, Figure, Layout, Pixel, Rect, Scene, Span, Theme, View, plural};

/// A press that moves further than this many pixels is a drag.
const CLICK_SLACK: f64 = 6.0;
const HOVER_REACH: f64 = 28.0;

#[derive(Clone, Properties, PartialEq)]
pub struct Props {
    pub figure: Rc<Figure>,
    pub view: View,
    pub zoom: Vec<Span>,
    pub selected: Option<Pick>,
    pub pinned: Option<Pick>,
    pub on_select: Callback<Option<Pick>>,
    pub on_hover: Callback<Option<Pick>>,
    pub on_zoom: Callback<Vec<Span>>,
    pub on_turn: Callback<Camera>,
}

#[derive(Clone, Copy)]
struct Drag {
    from: Pixel,
    to: Pixel,
    /// The view when the press began.
    view: View,
}

impl Drag {
    fn offset(self) -> Pixel {
        (self.to.0 - self.from.0, self.to.1 - self.from.1)
    }

    fn is_click(self) -> bool {
        self.offset().0.hypot(self.offset().1) < CLICK_SLACK
    }
}

struct State {
    app: App,
    props: Props,
    size: Size,
    theme: Theme,
    canvases: [NodeRef; 2],
    /// The geometry of what the lower canvas shows.
    layout: Option<Layout>,
    stale: bool,
    hovered: Option<Pick>,
    drag: Option<Drag>,
    motion: Motion,
    frame: Option<AnimationFrame>,
    /// Brings the next frame of an animation that is skipping frames.
    later: Option<Timeout>,
}

type Shared = Rc<RefCell<State>>;

impl State {
    fn paint_figure(&mut self, now: f64) -> Option<()> {
        let Props { figure, view, zoom, .. } = &self.props;
        let (scene, layout) = figure.compose(*view, zoom, self.size.pixels, self.theme);
        self.motion.notice(figure, now);
        self.layout = Some(layout);
        draw_on_canvas(&scene, &self.canvases[0].cast()?, self.size.ratio)
    }

    /// Says whether another frame is needed.
    fn paint(&mut self, now: f64) -> Option<bool> {
        self.size.is_usable().then_some(())?;
        if std::mem::take(&mut self.stale) {
            self.paint_figure(now);
        }
        let (layout, figure, theme) = (self.layout.as_ref()?, &self.props.figure, self.theme);
        let mut scene = Scene::new(self.size.pixels, theme);
        let moving = self.motion.draw(&mut scene, layout, now);
        let picks = [self.props.pinned, self.props.selected, self.hovered];
        for (pick, colour) in picks.into_iter().zip([theme.series(3), theme.highlight(), theme.ink()]) {
            pick.and_then(|pick| pick.costs(figure))
                .inspect(|costs| layout.spotlight(&mut scene, costs, colour));
        }
        let hovered =
            self.hovered.and_then(|pick| Some((pick, *layout.places(pick.costs(figure)?).first()?)));
        if let Some((pick, place)) = hovered {
            scene.tag(&describe(figure, pick), place, theme.ink());
        }
        if let Some(drag) = self.drag.filter(|drag| !drag.is_click() && !matches!(drag.view, View::Space(_)))
        {
            scene.region(Rect::between(drag.from, drag.to).corners(), theme.series(0));
        }
        draw_on_canvas(&scene, &self.canvases[1].cast()?, self.size.ratio)?;
        Some(moving)
    }

    fn pick_at(&self, pointer: Pixel) -> Option<Pick> {
        let (series, dot) = self.layout.as_ref()?.nearest(&self.props.figure, pointer, HOVER_REACH)?;
        Some(Pick { series, id: dot.id })
    }

    fn hover(&mut self, pick: Option<Pick>) {
        if std::mem::replace(&mut self.hovered, pick) != pick {
            self.props.on_hover.emit(pick);
        }
    }

    fn press(&mut self, pointer: Pixel) {
        self.drag = Some(Drag { from: pointer, to: pointer, view: self.props.view });
    }

    fn glide(&mut self, pointer: Pixel) {
        self.drag = self.drag.map(|drag| Drag { to: pointer, ..drag });
        let drag = self.drag.filter(|drag| !drag.is_click());
        self.hover(if drag.is_some() { None } else { self.pick_at(pointer) });
        if let Some(drag @ Drag { view: View::Space(camera), .. }) = drag {
            self.props.on_turn.emit(camera.turned(drag.offset()));
        }
    }

    fn release(&mut self, pointer: Pixel) {
        let Some(drag) = self.drag.take() else { return };
        if drag.is_click() {
            self.props.on_select.emit(self.pick_at(pointer));
        } else if let Some(spans) = self.layout.as_ref().and_then(|layout| layout.zoomed(drag.from, pointer))
        {
            self.props.on_zoom.emit(spans);
        }
    }

    fn leave(&mut self, _: Pixel) {
        self.drag = None;
        self.hover(None);
    }
}

fn request_paint(shared: &Shared) {
    let weak = Rc::downgrade(shared);
    shared.borrow_mut().frame.get_or_insert_with(|| {
        request_animation_frame(move |now| {
            let Some(shared) = weak.upgrade() else { return };
            let _this_frame = shared.borrow_mut().frame.take();
            if shared.borrow_mut().paint(now) != Some(true) {
                return;
            }
            let searched_at = shared.borrow().app.pool.searched_at.get();
            if is_sparing(crate::worker::now() - searched_at, cores()) {
                let go_on = move || weak.upgrade().iter().for_each(request_paint);
                shared.borrow_mut().later = Some(Timeout::new(2 * SPARING_MS as u32, go_on));
            } else {
                request_paint(&shared);
            }
        })
    });
}

fn on_pointer(shared: &Shared, act: fn(&mut State, Pixel)) -> Callback<PointerEvent> {
    on!(shared => |event: PointerEvent| {
        let Some(canvas) = shared.borrow().canvases[1].cast::<Element>() else { return };
        if event.type_() == "pointerdown" {
            if event.button() != 0 {
                return;
            }
            canvas.set_pointer_capture(event.pointer_id()).ok();
        }
        let corner = canvas.get_bounding_client_rect();
        let pointer = (f64::from(event.client_x()) - corner.left(), f64::from(event.client_y()) - corner.top());
        act(&mut shared.borrow_mut(), pointer);
        request_paint(&shared)
    })
}

/// Says whether the key meant anything.
fn press_key(props: &Props, event: &KeyboardEvent) -> Option<()> {
    let key = event.key();
    match props.view {
        _ if event.alt_key() || event.ctrl_key() || event.meta_key() => return None,
        View::Space(camera) if event.shift_key() => props.on_turn.emit(camera.turned(match key.as_str() {
            "ArrowLeft" => (-16.0, 0.0),
            "ArrowRight" => (16.0, 0.0),
            "ArrowUp" => (0.0, -16.0),
            "ArrowDown" => (0.0, 16.0),
            _ => return None,
        })),
        _ if key == "Escape" => props.on_select.emit(None),
        _ => props.on_select.emit(Some(walk(&props.figure, props.selected, &key)?)),
    }
    Some(())
}

#[function_component]
pub fn Stage(props: &Props) -> Html {
    let (area, canvases) = (use_node_ref(), [use_node_ref(), use_node_ref()]);
    let (app, size, theme) = (use_app(), use_size(&area), use_theme());
    let shared = use_mut_ref(|| State {
        app,
        props: props.clone(),
        size,
        theme,
        canvases: canvases.clone(),
        layout: None,
        stale: true,
        hovered: None,
        drag: None,
        motion: Motion::default(),
        frame: None,
        later: None,
    });
    {
        let mut state = shared.borrow_mut();
        let drawn = (&state.props.figure, state.props.view, &state.props.zoom, state.size, state.theme);
        state.stale |= drawn != (&props.figure, props.view, &props.zoom, size, theme);
        (state.props, state.size, state.theme) = (props.clone(), size, theme);
    }
    request_paint(&shared);

    let turnable = matches!(props.view, View::Space(_));
    let points = plural(props.figure.series.iter().map(|series| series.dots.len()).sum(), "point");
    let turning = if turnable { " With Shift they turn the box." } else { "" };
    let onkeydown =
        on!(props => |event: KeyboardEvent| press_key(&props, &event).map(|()| event.prevent_default()));
    let [lower, upper] = canvases;
    html! {
        <div ref={area} class={classes!("stage", turnable.then_some("turnable"))} tabindex="0" role="application"
            aria-roledescription="plot" aria-label={format!("{points}. Arrow keys choose a point.{turning}")}
            {onkeydown} ondblclick={props.on_zoom.reform(|_| Vec::new())}>
            <canvas ref={lower} aria-hidden="true"/>
            <canvas ref={upper} aria-hidden="true"
                onpointerdown={on_pointer(&shared, State::press)} onpointermove={on_pointer(&shared, State::glide)}
                onpointerup={on_pointer(&shared, State::release)} onpointerleave={on_pointer(&shared, State::leave)}/>
            <p class="visually-hidden" aria-live="polite">
                { props.selected.map(|pick| describe(&props.figure, pick).join(", ")) }
            </p>
        </div>
    }
}
