//! A text editor: CodeMirror, which is loaded when first needed, or a plain text area if that fails.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Serialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::page::drafts::Mark;
use crate::ui::app::use_app;
use crate::ui::browser::{document, value_of};

// See www/on-demand/editor.js.
#[wasm_bindgen]
extern "C" {
    type Module;
    #[wasm_bindgen(method)]
    fn create(module: &Module, host: &JsValue, text: &str, options: JsValue, on_change: &JsValue) -> View;

    type View;
    #[wasm_bindgen(method, js_name = setText)]
    fn set_text(view: &View, text: &str);
    #[wasm_bindgen(method, js_name = setLanguage)]
    fn set_language(view: &View, name: &str);
    #[wasm_bindgen(method, js_name = setMarks)]
    fn set_marks(view: &View, marks: JsValue);
    #[wasm_bindgen(method, js_name = goTo)]
    fn go_to(view: &View, line: u32, column: u32, length: u32);
    #[wasm_bindgen(method)]
    fn focus(view: &View);
    #[wasm_bindgen(method)]
    fn destroy(view: &View);
}

/// Two lists are equal only if they are the same list, or both empty.
#[derive(Clone, Default)]
pub struct Marks(pub Rc<[Mark]>);

impl PartialEq for Marks {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.0.is_empty() && other.0.is_empty()
    }
}

/// Lets the owner of a [`CodeEditor`] move its cursor.
#[derive(Clone, Default)]
pub struct Cursor(Rc<RefCell<Option<View>>>);

impl Cursor {
    pub fn go_to(&self, mark: &Mark) {
        self.with(|view| view.go_to(mark.line, mark.column, mark.length));
    }

    pub fn focus(&self) {
        self.with(View::focus);
    }

    fn with(&self, act: impl FnOnce(&View)) {
        self.0.borrow().as_ref().map(act);
    }
}

impl PartialEq for Cursor {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub label: AttrValue,
    /// A change from outside can be undone like any other.
    pub value: AttrValue,
    pub on_change: Callback<String>,
    /// One of the grammars in www/editor/languages.js, such as `opb` or `markdown`.
    #[prop_or_default]
    pub language: AttrValue,
    /// They move with the text until they are replaced by another list, even an equal one.
    #[prop_or_default]
    pub marks: Marks,
    #[prop_or_default]
    pub placeholder: AttrValue,
    #[prop_or_default]
    pub cursor: Option<Cursor>,
    #[prop_or_default]
    pub autofocus: bool,
    #[prop_or_default]
    pub testid: Option<AttrValue>,
}

#[derive(Serialize)]
struct Options<'a> {
    label: &'a str,
    hint: &'a str,
    testid: Option<&'a str>,
}

fn to_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_throw()
}

#[function_component]
pub fn CodeEditor(props: &Props) -> Html {
    let (host, module) = (use_node_ref(), use_state(|| None::<Result<JsValue, String>>));
    let cursor = Cursor::clone(&use_memo((), |()| props.cursor.clone().unwrap_or_default()));
    let on_change = use_mut_ref(Callback::noop);
    on_change.replace(props.on_change.clone());
    let (app, loading) = (use_app(), module.setter());
    use_effect_with((), move |()| {
        spawn_local(async move { loading.set(Some(app.site.import("editor.js").await)) })
    });

    let loaded = (*module).clone().and_then(Result::ok);
    let is_ready = loaded.is_some();
    let Props { label, value, placeholder, testid, autofocus, .. } = props;
    let options = to_js(&Options { label, hint: placeholder, testid: testid.as_deref() });
    let text = value.clone();
    let (held, node, autofocus) = (cursor.clone(), host.clone(), *autofocus);
    use_effect_with(is_ready, move |_| {
        let listener =
            Closure::<dyn Fn(String)>::new(move |text| Callback::clone(&on_change.borrow()).emit(text));
        let create = |(module, host): (JsValue, web_sys::Node)| {
            module.unchecked_into::<Module>().create(&host, &text, options, listener.as_ref())
        };
        held.0.replace(loaded.zip(node.get()).map(create));
        // By now the user may be typing somewhere else.
        if autofocus && document().active_element().is_none_or(|active| active.tag_name() != "INPUT") {
            held.focus();
        }
        move || {
            held.0.take().inspect(View::destroy);
            drop(listener);
        }
    });
    use_effect_with((cursor.clone(), is_ready, value.clone()), |(cursor, _, text)| {
        cursor.with(|view| view.set_text(text))
    });
    use_effect_with((cursor.clone(), is_ready, props.language.clone()), |(cursor, _, name)| {
        cursor.with(|view| view.set_language(name));
    });
    use_effect_with((cursor, is_ready, props.marks.clone()), |(cursor, _, marks)| {
        cursor.with(|view| view.set_marks(to_js(&&*marks.0)));
    });
    html! {
        if matches!(*module, Some(Err(_))) {
            <textarea class="code-editor" aria-label={label} wrap="off" spellcheck="false" autocapitalize="off"
                {placeholder} data-testid={testid.clone()} {value}
                oninput={props.on_change.reform(|event: InputEvent| value_of(&event))}/>
        } else {
            <div ref={host} class="code-editor" aria-busy={(!is_ready).to_string()}/>
        }
    }
}
