//! Labelled inputs.

use web_sys::HtmlSelectElement;
use yew::prelude::*;

use crate::ui::app::use_app;
use crate::ui::browser::value_of;
use crate::ui::glossary::defined;
use crate::ui::store::on;

/// An element id that no other component has.
#[hook]
pub fn use_id() -> AttrValue {
    let app = use_app();
    AttrValue::clone(&use_memo((), |()| {
        format!("id-{}", app.element_ids.replace(app.element_ids.get() + 1)).into()
    }))
}

#[derive(Properties, PartialEq)]
pub struct FieldProps {
    pub label: AttrValue,
    pub value: AttrValue,
    /// Gets the text after each keystroke, and either takes it or says what is wrong with it.
    pub on_text: Callback<String, Result<(), String>>,
    #[prop_or_default]
    pub help: AttrValue,
    #[prop_or_default]
    pub placeholder: AttrValue,
    /// It takes numbers. Then it says how it has read a comma, and wrong text takes back what was half typed.
    #[prop_or_default]
    pub numeric: bool,
    #[prop_or_default]
    pub testid: Option<AttrValue>,
}

/// A text input that keeps what was typed, such as `1.`, until the value changes for another reason.
/// While the text is wrong, the browser counts the input as invalid.
#[function_component]
pub fn Field(FieldProps { label, value, on_text, help, placeholder, numeric, testid }: &FieldProps) -> Html {
    let (id, node, redraw) = (use_id(), use_node_ref(), use_force_update());
    let typed = use_mut_ref(|| None::<(String, Option<String>)>);
    let (last_value, just_typed) = (use_mut_ref(|| value.clone()), use_mut_ref(|| false));
    if (last_value.replace(value.clone()) != *value) & !just_typed.take() {
        typed.take();
    }
    let (text, fault) = typed.borrow().clone().unwrap_or_else(|| (value.to_string(), None));
    use_effect_with((node.clone(), fault.clone().unwrap_or_default()), |(node, fault)| {
        node.cast::<web_sys::HtmlInputElement>().inspect(|input| input.set_custom_validity(fault));
    });
    let (before, numeric) = (use_mut_ref(|| value.clone()), *numeric);
    if typed.borrow().is_none() {
        before.replace(value.clone());
    }
    let onblur = on!(before, value => |_| before.replace(value.clone()));
    let oninput = on!(on_text => |event: InputEvent| {
        let text = value_of(&event);
        let fault = on_text.emit(text.clone()).err();
        if numeric && fault.is_some() {
            let before = before.borrow().to_string();
            on_text.emit(before).ok();
        }
        just_typed.replace(true);
        typed.replace(Some((text, fault)));
        redraw.force_update()
    });
    let note = format!("{id}-note");
    let reading = (numeric && text.contains(',') && text != **value).then(|| format!("Read as {value}."));
    html! {
        <div class="field">
            <label for={&id}>{ label }</label>
            <input ref={node} {id} type="text" value={text} {placeholder} autocomplete="off" spellcheck="false"
                aria-invalid={fault.is_some().to_string()} aria-describedby={note.clone()}
                data-testid={testid.clone()} {oninput} {onblur}/>
            <small id={note} class={classes!(fault.is_some().then_some("fault"))}>
                { fault.or(reading).map_or_else(|| defined(help), Html::from) }
            </small>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct SelectProps {
    pub label: AttrValue,
    pub value: AttrValue,
    pub on_choose: Callback<String>,
    /// The `<option>`s.
    pub children: Html,
    #[prop_or_default]
    pub help: AttrValue,
    #[prop_or_default]
    pub testid: Option<AttrValue>,
}

#[function_component]
pub fn Select(SelectProps { label, value, on_choose, children, help, testid }: &SelectProps) -> Html {
    let (id, node) = (use_id(), use_node_ref());
    // Once a user has touched a select, it no longer follows its options' `selected` attributes.
    let (held, value) = (node.clone(), value.clone());
    use_effect(move || {
        let Some(select) = held.cast::<HtmlSelectElement>() else { return };
        select.set_value(&value);
        // A select cuts a long choice short, so a style sheet may show this in its place.
        let chosen =
            select.query_selector("option:checked").ok().flatten().and_then(|option| option.text_content());
        select.parent_element().map(|field| field.set_attribute("data-chosen", &chosen.unwrap_or_default()));
    });
    let note = format!("{id}-note");
    html! {
        <div class="field">
            <label for={&id}>{ label }</label>
            <select ref={node} {id} aria-describedby={note.clone()} data-testid={testid.clone()}
                onchange={on_choose.reform(|event: Event| value_of(&event))}>
                { children.clone() }
            </select>
            <small id={note}>{ defined(help) }</small>
        </div>
    }
}
