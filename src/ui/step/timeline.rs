//! A slider over a run's steps, with its milestones marked.

use crate::sorting::Sorting;
use std::rc::Rc;

use yew::prelude::*;

use crate::trace::Milestone;
use crate::ui::browser::value_of;
use crate::ui::store::on;

/// While the end is unknown, the slider grows by doubling from this length.
const LEAST_LENGTH: u64 = 50;
/// Marks closer than the slider's length divided by this are drawn as one.
const RESOLUTION: u64 = 300;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub value: u64,
    pub furthest: u64,
    pub last: Option<u64>,
    pub milestones: Rc<Vec<(u64, Milestone)>>,
    pub on_seek: Callback<u64>,
}

pub fn noun(kind: Milestone) -> &'static str {
    match kind {
        Milestone::Mcs => "MCS",
        Milestone::Core => "core",
        Milestone::Point => "point",
    }
}

#[function_component]
pub fn Timeline(Props { value, furthest, last, milestones, on_seek }: &Props) -> Html {
    let (length, held) = (use_mut_ref(|| LEAST_LENGTH), use_state_eq(|| false));
    // Growing under a pointer that is held at the end would run away.
    while !*held && *length.borrow() <= *furthest {
        *length.borrow_mut() *= 2;
    }
    let end = last.unwrap_or(*length.borrow()).max(2);
    let mut marks: Vec<(bool, u64, Milestone)> = milestones
        .iter()
        .map(|&(at, kind)| (kind == Milestone::Point, at.saturating_sub(1) * RESOLUTION / (end - 1), kind))
        .collect();
    marks.order_by_key(|&(is_point, place, _)| (is_point, place));
    marks.dedup();
    let mark = |(is_point, place, kind): (bool, u64, Milestone)| {
        let (x, title) = (format!("{}%", place as f64 * 100.0 / RESOLUTION as f64), noun(kind));
        if is_point {
            html! { <circle cx={x} cy="50%" r="2.5"><title>{ "New point" }</title></circle> }
        } else {
            html! { <rect {x} width="2.5" height="100%" rx="1"><title>{ title }</title></rect> }
        }
    };
    // The browser clamps the value to the range, so it is set once the range is in place.
    let (input, shown) = (use_node_ref(), value.to_string());
    let slider = input.clone();
    use_effect(move || {
        slider.cast::<web_sys::HtmlInputElement>().inspect(|slider| slider.set_value(&shown));
    });
    let oninput =
        on!(on_seek => |event: InputEvent| value_of(&event).parse().map(|step| on_seek.emit(step)).ok());
    let hold = |down: bool| on!(held => |_: PointerEvent| held.set(down));
    html! {
        <div class="timeline">
            <svg aria-hidden="true">{ for marks.into_iter().map(mark) }</svg>
            <input ref={input} type="range" min="1" max={end.to_string()} aria-label="Timeline" data-testid="timeline"
                aria-valuetext={format!("Step {value}")} {oninput}
                onpointerdown={hold(true)} onpointerup={hold(false)} onpointercancel={hold(false)}/>
        </div>
    }
}
