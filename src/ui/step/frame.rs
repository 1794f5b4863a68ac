//! Keeps what a card shows within the card: shrinks its text to fit, follows its current part, and slides its chips.

use std::collections::BTreeMap;

use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use crate::ui::browser::window;

/// The sizes to try, as shares of the full one. What does not fit at the last scrolls.
const SIZES: [&str; 8] = ["1", "0.94", "0.88", "0.82", "0.77", "0.72", "0.68", "0.63"];

fn marked(frame: &HtmlElement, attribute: &str) -> Vec<(HtmlElement, String)> {
    let Ok(all) = frame.query_selector_all(&format!("[{attribute}]")) else { return Vec::new() };
    let with_value = |element: HtmlElement| element.get_attribute(attribute).map(|value| (element, value));
    (0..all.length()).filter_map(|index| with_value(all.get(index)?.dyn_into().ok()?)).collect()
}

/// The page's security policy forbids style attributes, but not this.
fn style(element: &HtmlElement, property: &str, value: &str) {
    element.style().set_property(property, value).ok();
}

fn fit(frame: &HtmlElement) {
    for size in SIZES {
        style(frame, "--fit", size);
        if frame.scroll_height() <= frame.client_height() && frame.scroll_width() <= frame.client_width() {
            break;
        }
    }
    // Without moving the page, as `scrollIntoView` would.
    let Ok(Some(current)) = frame.query_selector("[aria-current]") else { return };
    let (outer, inner) = (frame.get_bounding_client_rect(), current.get_bounding_client_rect());
    let shift = (inner.bottom() + 8.0 - outer.bottom()).max(0.0).min(inner.top() - outer.top());
    frame.set_scroll_top(frame.scroll_top() + shift as i32);
}

/// Draws each chip where it was, and lets it go to where it is.
fn slide(frame: &HtmlElement, chips: Vec<(HtmlElement, String)>, places: &mut BTreeMap<String, (f64, f64)>) {
    let (before, origin) = (std::mem::take(places), frame.get_bounding_client_rect());
    let mut moves = Vec::new();
    for (chip, key) in chips {
        let corner = chip.get_bounding_client_rect();
        let (x, y) = (corner.left() - origin.left(), corner.top() - origin.top());
        moves.extend(before.get(&key).filter(|&&was| was != (x, y)).map(|was| (chip, was.0 - x, was.1 - y)));
        places.insert(key, (x, y));
    }
    moves.iter().for_each(|(chip, x, y)| style(chip, "translate", &format!("{x}px {y}px")));
    // Reading a size makes the browser take up those places before the transition starts.
    frame.offset_height();
    for (chip, ..) in &moves {
        style(chip, "transition", "");
        style(chip, "translate", "");
    }
}

/// A box of class `fitted`. Within it, `data-share` becomes the property `--share`, and elements with one
/// `data-chip` in two drawings slide.
#[hook]
pub fn use_frame() -> NodeRef {
    let (node, places) = (use_node_ref(), use_mut_ref(BTreeMap::new));
    let held = node.clone();
    use_effect(move || {
        let frame = held.cast::<HtmlElement>();
        let listener = frame.map(|frame| {
            marked(&frame, "data-share").iter().for_each(|(element, share)| style(element, "--share", share));
            let chips = marked(&frame, "data-chip");
            chips.iter().for_each(|(chip, _)| style(chip, "transition", "none"));
            fit(&frame);
            slide(&frame, chips, &mut places.borrow_mut());
            EventListener::new(&window(), "resize", move |_| fit(&frame))
        });
        move || drop(listener)
    });
    // The presentation size changes every length.
    crate::ui::look::use_theme();
    node
}
