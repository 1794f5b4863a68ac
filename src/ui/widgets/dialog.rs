//! A dialog, open for as long as it is rendered.

use web_sys::HtmlDialogElement;
use yew::prelude::*;

use super::menu::use_outside;
use super::{Icon, IconButton};
use crate::ui::store::on;

#[derive(Properties, PartialEq)]
pub struct DialogProps {
    pub title: AttrValue,
    pub on_close: Callback<()>,
    /// It hangs below the header and leaves the page usable; using the page closes it.
    #[prop_or_default]
    pub modeless: bool,
    #[prop_or_default]
    pub class: Classes,
    pub children: Html,
}

fn close(node: &NodeRef) {
    node.cast::<HtmlDialogElement>().inspect(|dialog| dialog.close());
}

fn close_if_modeless(node: &NodeRef) {
    if node.cast::<HtmlDialogElement>().is_some_and(|dialog| dialog.class_list().contains("modeless")) {
        close(node);
    }
}

/// A `<form method="dialog">` inside closes it as Escape does, with the focus going back where it was.
#[function_component]
pub fn Dialog(DialogProps { title, on_close, modeless, class, children }: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), *modeless), |(node, modeless)| match node.cast::<HtmlDialogElement>() {
        Some(dialog) if *modeless => dialog.show(),
        dialog => drop(dialog.map(|dialog| dialog.show_modal())),
    });
    use_outside(&node, close_if_modeless);
    let onkeydown =
        on!(node => |event: KeyboardEvent| if event.key() == "Escape" { close_if_modeless(&node) });
    let onclick = on!(node => |_| close(&node));
    html! {
        <dialog ref={node} class={classes!("dialog", modeless.then_some("modeless"), class.clone())}
            aria-label={title} onclose={on_close.reform(drop)} {onkeydown}>
            <div class="dialog-head">
                <h2>{ title }</h2>
                <IconButton icon={Icon::CLOSE} label="Close" {onclick}/>
            </div>
            { children.clone() }
        </dialog>
    }
}
