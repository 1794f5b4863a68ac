//! A button that unfolds a small panel.

use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDetailsElement, HtmlElement, Node};
use yew::prelude::*;

use super::Icon;
use crate::ui::browser::document;
use crate::ui::store::on;

#[derive(Properties, PartialEq)]
pub struct MenuProps {
    pub label: AttrValue,
    pub icon: Icon,
    /// Shows the label beside the icon.
    #[prop_or_default]
    pub worded: bool,
    /// Something inside is in effect.
    #[prop_or_default]
    pub active: bool,
    pub children: Html,
}

/// Escape, a click elsewhere, and a click on a child of class `menu-item` fold it again.
#[function_component]
pub fn Menu(MenuProps { label, icon, worded, active, children }: &MenuProps) -> Html {
    let node = use_node_ref();
    use_outside(&node, |node| {
        node.cast::<HtmlDetailsElement>().inspect(|menu| menu.set_open(false));
    });
    let onkeydown = on!(node => |event: KeyboardEvent| if event.key() == "Escape" { fold(&node); });
    let onclick = on!(node => |event: MouseEvent| {
        let item = event.target_dyn_into::<Element>().and_then(|target| target.closest(".menu-item").ok()?);
        item.and_then(|_| fold(&node))
    });
    let class = classes!("button", (!worded).then_some("quiet square"), active.then_some("active"));
    html! {
        <details ref={node} class="menu" {onkeydown}>
            <summary {class} title={label} aria-label={label}>
                { icon.html() }
                if *worded { <span class="words">{ label }</span>{ Icon::CHEVRON.html() } }
            </summary>
            <div class="menu-panel" {onclick}>{ children.clone() }</div>
        </details>
    }
}

pub fn menu_item(title: &'static str, detail: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" class="menu-item" {onclick}>{ title }<span class="muted">{ detail }</span></button> }
}

fn fold(node: &NodeRef) -> Option<()> {
    let details = node.cast::<HtmlDetailsElement>()?;
    details.set_open(false);
    details.first_element_child()?.dyn_into::<HtmlElement>().ok()?.focus().ok()
}

/// Calls `leave` when the pointer is pressed, or the focus lands, outside the element.
#[hook]
pub fn use_outside(node: &NodeRef, leave: fn(&NodeRef)) {
    use_effect_with(node.clone(), move |node| {
        let listeners = ["pointerdown", "focusin"].map(|name| {
            let node = node.clone();
            EventListener::new(&document(), name, move |event| {
                if node.get().is_some_and(|inside| !inside.contains(event.target_dyn_into::<Node>().as_ref()))
                {
                    leave(&node);
                }
            })
        });
        move || drop(listeners)
    });
}
