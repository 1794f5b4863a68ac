//! Edits an instance's text and name, and shows errors, warnings and conflicts while the user types.

use std::rc::Rc;

use gloo_timers::future::TimeoutFuture;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::{CHECK_DELAY_MS, MOST_BYTES, findings, open_and_run, templates};
use crate::format::ReadError;
use crate::page::drafts::{draft_name, review_marks};
use crate::page::work::{Draft, keys};
use crate::ui::app::{App, use_app, use_work};
use crate::ui::browser::text_of;
use crate::ui::latest::use_latest;
use crate::ui::problem::{Input, Problem};
use crate::ui::shell::OfferBar;
use crate::ui::store::on;
use crate::ui::widgets::{CodeEditor, Cursor, Dialog, Field, Icon, Marks};
use crate::worker::queries::{Explain, Explanation, Review, ReviewText};
use crate::worker::wire::Content;

const HINT: &str = "Type or paste a model, or start from a template.";
const KEYS: &str = "Tab completes a name or leaves the text · F8: next mark · Ctrl+Enter: run";

#[derive(Properties, PartialEq)]
pub struct Props {
    pub name: String,
    /// The text to begin with.
    pub text: Content,
    /// It has not been an instance yet, so a change does not make a new version.
    pub is_new: bool,
    pub on_close: Callback<()>,
}

async fn review(app: App, text: Option<AttrValue>) -> Option<Review> {
    let content = Content::text(&text.filter(|text| !text.trim().is_empty())?);
    TimeoutFuture::new(CHECK_DELAY_MS).await;
    let failed = |cause| Review::failed(ReadError::whole(cause));
    Some(app.checker.ask(ReviewText(content)).await.unwrap_or_else(failed))
}

/// Why a run has found the open instance infeasible. That search goes further than the one after each pause.
async fn explain(problem: Option<Problem>) -> Option<Explanation> {
    problem?.ask(Explain(Default::default())).await.ok()?
}

#[function_component]
pub fn Editor(Props { name, text: original, is_new, on_close }: &Props) -> Html {
    let (app, cursor, form) = (use_app(), Cursor::clone(&use_state(Cursor::default)), use_node_ref());
    let too_large = original.size() > MOST_BYTES;
    let (typed_name, unchanged) = (use_state(|| None::<String>), use_state(|| None::<AttrValue>));
    use_work();
    use_effect_with((original.clone(), unchanged.setter()), move |(original, unchanged)| {
        let (original, unchanged) = (original.clone(), unchanged.clone());
        spawn_local(async move {
            let read = if too_large { None } else { text_of(&original.0).await };
            unchanged.set(Some(read.unwrap_or_default().replace("\r\n", "\n").into()));
        });
    });
    // Earlier releases knew a draft by the length of the text that it began as.
    let by_length =
        Some(format!("{name} {}", original.size())).filter(|it| app.work.read().has(&keys::draft(it)));
    let origin = by_length.unwrap_or_else(|| Draft::origin(name, unchanged.as_deref().unwrap_or_default()));
    let draft = app.work.read().get(&keys::draft(&origin)).filter(|_| unchanged.is_some());
    let typed = draft.map(|draft| AttrValue::from(draft.text));
    let text = typed.clone().or((*unchanged).clone());
    let is_changed = typed.is_some() && typed != *unchanged;

    let answer = use_latest(text.clone(), move |text| review(app, text));
    let refuted = app.problem().filter(|problem| problem.text() == *original && app.is_refuted());
    let from_run = use_latest(refuted, explain).filter(|_| !is_changed);
    let is_fresh = answer.as_ref().is_some_and(|answer| answer.0 == text);
    let review = answer.as_ref().and_then(|answer| answer.1.as_ref());
    let explanation = from_run.as_ref().and_then(|answer| answer.1.as_ref());
    let explanation = explanation.or(review.and_then(|review| review.explanation.as_ref()));
    // Marks for an earlier text would land in the wrong places, so those on show stay until fresh ones come.
    let shown = use_mut_ref(|| (None, Marks::default()));
    let source = Some((text.clone(), from_run.is_some()));
    if is_fresh && shown.borrow().0 != source {
        let marks = review.map(|review| review_marks(review, explanation)).unwrap_or_default();
        shown.replace((source, Marks(Rc::from(marks))));
    }
    let marks = shown.borrow().1.clone();

    let name = (*typed_name).clone().unwrap_or_else(|| {
        draft_name(name, review.map_or("", |review| &review.extension), *is_new, is_changed)
    });
    let on_name = typed_name.setter();
    let on_name = Callback::from(move |name: String| {
        let fault = name.trim().is_empty().then(|| "Enter a name.".to_owned());
        on_name.set(Some(name));
        fault.map_or(Ok(()), Err)
    });
    let on_change = on!(origin, name, unchanged => |text: String| app.change(|work| match unchanged.as_deref() == Some(&text) {
        true => work.remove(&keys::draft(&origin)),
        false => work.put(&keys::draft(&origin), &Draft { name: name.clone(), text }),
    }));
    let replace = on!(on_change, cursor => |text: String| {
        on_change.emit(text);
        cursor.focus()
    });
    let on_template = templates::fetching(app, replace.clone());
    let revert = on!(origin, name, cursor => |_| {
        app.forget(&format!("The draft {name}"), keys::draft(&origin).names());
        cursor.focus()
    });

    let is_blank = text.as_ref().is_some_and(|text| text.trim().is_empty());
    let is_refused = is_fresh && review.is_some_and(|review| review.outcome.is_err())
        || is_blank && (is_changed || !too_large);
    let wants_run = use_mut_ref(|| true);
    let onsubmit = on!(text, origin, name, original, wants_run => |_| {
        // Text that has not been checked yet may still be refused, so its draft stays.
        is_fresh.then(|| app.change(|work| work.remove(&keys::draft(&origin))));
        let content = text.as_ref().filter(|_| is_changed).map_or_else(|| original.clone(), |text| Content::text(text));
        let name = name.trim().to_owned();
        if wants_run.replace(true) { open_and_run(app, name, content) } else { app.open(Input::File { name, content }) }
    });
    let onkeydown = on!(form => |event: KeyboardEvent| if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
        let run = form.cast::<web_sys::Element>().and_then(|form| form.query_selector(".primary").ok()?);
        run.inspect(|button| wasm_bindgen::JsCast::unchecked_ref::<web_sys::HtmlElement>(button).click());
    });
    let as_table = on!(text, name => |_| app.open_table(&name, text.as_deref().map(String::from)));
    html! {
        <Dialog title={if *is_new { "New model" } else { "Edit the instance" }} class="wide editor" {on_close}>
            <form ref={form} method="dialog" {onsubmit} {onkeydown}>
                <div class="editor-head">
                    <Field label="Name" value={name} on_text={on_name}/>
                    { templates::menu(&on_template) }
                </div>
                if too_large { <p class="callout">{ "This instance is too large to edit here. You can rename it, or write another." }</p> }
                if let Some(value) = text {
                    <CodeEditor label="The instance’s text" {value} {on_change} {marks} cursor={cursor.clone()} placeholder={HINT}
                        language={review.map_or(String::new(), |review| review.language.clone())} autofocus=true testid="editor"/>
                } else {
                    <div class="code-editor"/>
                }
                if is_blank { { templates::gallery(&on_template) } }
                <div class="verdict" role="status" tabindex="0" aria-label="What the check has found" data-testid="editor-verdict">
                    if review.is_some_and(|review| review.is_table) {
                        <p class="callout">
                            { Icon::TABLE.html() }<span>{ "This looks like a table of options." }</span>
                            <button type="button" class="link" onclick={as_table}>{ "Make a model from it" }</button>
                        </p>
                    } else if let Some(review) = review.filter(|_| !is_blank) {
                        { findings::verdict(review, explanation, &cursor, &if is_fresh { replace } else { Callback::noop() }) }
                    }
                </div>
                <div class="dialog-foot">
                    <span class="muted keys">{ KEYS }</span>
                    if is_changed { <button type="button" class="button quiet" onclick={revert}>{ "Discard my changes" }</button> }
                    <button type="submit" class="button" disabled={is_refused} onclick={on!(wants_run => |_| wants_run.replace(false))}>
                        { "Use this instance" }
                    </button>
                    <button type="submit" class="button primary" disabled={is_refused}>{ Icon::PLAY.html() }{ "Use and run" }</button>
                </div>
            </form>
            <OfferBar/>
        </Dialog>
    }
}
