//! Puts the definition of a term one tap away.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, Node};
use yew::prelude::*;

use super::browser::{document, window};
use super::store::on;
use crate::page::glossary::{Definition, Terms};

/// Pixels between a definition and its term, or the edge of the window.
const MARGIN: f64 = 8.0;

/// Plain text with its terms as buttons. Not for use inside a button, a link or a label.
pub fn defined(text: &str) -> Html {
    defined_once(text, &mut Terms::default())
}

/// Like [`defined`], for the next piece of a passage that has had `terms` so far.
pub fn defined_once(text: &str, terms: &mut Terms) -> Html {
    let (mut parts, mut written) = (Vec::new(), 0);
    for (place, entry) in terms.find_new(text) {
        parts.push(html! { <>{ &text[written..place.start] }<Term word={text[place.clone()].to_owned()} {entry}/></> });
        written = place.end;
    }
    html! { <>{ for parts }{ &text[written..] }</> }
}

#[derive(Properties, PartialEq)]
struct Props {
    word: AttrValue,
    entry: Definition,
}

/// Below the word if there is room, and within the window.
fn place(word: &Element, note: &HtmlElement) -> Option<()> {
    let (word, size) = (word.get_bounding_client_rect(), note.get_bounding_client_rect());
    let (width, height) = (window().inner_width().ok()?.as_f64()?, window().inner_height().ok()?.as_f64()?);
    let fits_below = word.bottom() + size.height() + 2.0 * MARGIN < height;
    let top = if fits_below { word.bottom() + MARGIN } else { word.top() - size.height() - MARGIN };
    let left = word.left().min(width - size.width() - MARGIN);
    note.style().set_property("top", &format!("{}px", top.max(MARGIN))).ok()?;
    note.style().set_property("left", &format!("{}px", left.max(MARGIN))).ok()
}

#[function_component]
fn Term(Props { word, entry }: &Props) -> Html {
    let (open, button, note) = (use_state_eq(|| None), use_node_ref(), use_node_ref());
    let is_open = *open == Some(*entry);
    let (close, nodes) = (open.setter(), (button.clone(), note.clone()));
    use_effect_with(is_open, move |&is_open| {
        let reposition = {
            let nodes = nodes.clone();
            move || place(&nodes.0.cast()?, &nodes.1.cast()?)
        };
        reposition();
        let listen = |name: &'static str| {
            let (close, nodes, reposition) = (close.clone(), nodes.clone(), reposition.clone());
            EventListener::new_with_options(
                &document(),
                name,
                EventListenerOptions::run_in_capture_phase(),
                move |event| {
                    let target = event.target_dyn_into::<Node>();
                    let is_in =
                        |node: &NodeRef| node.get().is_some_and(|node| node.contains(target.as_ref()));
                    let is_escape =
                        event.dyn_ref::<KeyboardEvent>().is_some_and(|event| event.key() == "Escape");
                    if name == "scroll" {
                        reposition();
                    } else if is_escape || !(is_in(&nodes.0) || is_in(&nodes.1)) {
                        close.set(None);
                    }
                },
            )
        };
        let listeners = is_open.then(|| ["pointerdown", "focusin", "keydown", "scroll"].map(listen));
        move || drop(listeners)
    });
    // Outside the passage, so that it is neither clipped by a card nor part of the passage's text.
    let host = is_open.then(|| button.cast::<Element>()?.closest("dialog, main").ok()?).flatten();
    let definition = html! {
        <p ref={note} class="definition" role="alert" data-testid="definition">
            <strong>{ entry.term }</strong>{ entry.meaning }
        </p>
    };
    html! {
        <>
            <button ref={button} type="button" class="term" aria-expanded={is_open.to_string()}
                onclick={on!(open, entry => |_| open.set((!is_open).then_some(entry)))}>{ word }</button>
            { host.map(|host| create_portal(definition, host)) }
        </>
    }
}
