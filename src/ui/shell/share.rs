//! Makes a link to what is on show, with a note, a QR code and the code to embed it.

use std::fmt::Write;

use qrcodegen::{QrCode, QrCodeEcc};
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::format::limits::NOTE_LENGTH;
use crate::format::link::Link;
use crate::page::route::View;
use crate::page::words::sentence;
use crate::page::work::Note;
use crate::ui::app::{Saving, use_app, use_work};
use crate::ui::browser::{copy, value_of};
use crate::ui::latest::use_latest;
use crate::ui::look::use_theme;
use crate::ui::problem::Problem;
use crate::ui::store::{on, use_part, use_store};
use crate::ui::widgets::{Dialog, Icon, use_id};
use crate::worker::queries::WriteLink;
use paretoscope_plot::count;

/// Longer links are cut by some mail and chat programs.
const SAFE_LENGTH: usize = 2000;
/// The blank modules that a scanner needs around a code.
const QUIET_ZONE: i32 = 4;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_close: Callback<()>,
}

async fn address(base: String, (problem, link): (Option<Problem>, Link)) -> Result<String, String> {
    let fragment = match problem {
        Some(problem) => {
            problem.ask(WriteLink(serde_json::to_string(&link).map_err(|error| error.to_string())?)).await?
        }
        None => link.encode().map_err(|error| error.to_string())?,
    };
    Ok(format!("{}#{fragment}", if base.is_empty() { super::copy::FILE_NAME } else { &base }))
}

fn qr_code(url: &str) -> Option<Html> {
    let code = QrCode::encode_text(url, QrCodeEcc::Low).ok()?;
    let mut path = String::new();
    for (x, y) in (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y))) {
        if code.get_module(x, y) {
            write!(path, "M{x} {y}h1v1h-1z").ok();
        }
    }
    let side = code.size() + 2 * QUIET_ZONE;
    Some(html! {
        <svg viewBox={format!("-{QUIET_ZONE} -{QUIET_ZONE} {side} {side}")} role="img" aria-label="QR code of the link"
            shape-rendering="crispEdges" data-testid="qr-code"><path d={path} fill="#000"/></svg>
    })
}

#[derive(Properties, PartialEq)]
struct CopyProps {
    label: AttrValue,
    text: AttrValue,
    testid: AttrValue,
}

#[function_component]
fn Copyable(CopyProps { label, text, testid }: &CopyProps) -> Html {
    let (id, input, copied) = (use_id(), use_node_ref(), use_state(AttrValue::default));
    let select = on!(input => |()| input.cast::<HtmlInputElement>().inspect(|input| input.select()));
    let onclick = on!(text, copied, select => |_| {
        let (text, copied, select) = (text.clone(), copied.clone(), select.clone());
        // Without a clipboard, the text is at least ready for the user's own keys.
        spawn_local(async move { if copy(&text).await { copied.set(text) } else { select.emit(()) } })
    });
    html! {
        <div class="field">
            <label for={&id}>{ label }</label>
            <div class="copy-row">
                <input ref={input} {id} type="text" readonly=true value={text} data-testid={testid}
                    onfocus={select.reform(drop)}/>
                <button type="button" class="button primary" {onclick}>
                    if *copied == *text { { Icon::CHECK.html() }{ "Copied" } } else { { "Copy" } }
                </button>
            </div>
        </div>
    }
}

fn switch(state: &UseStateHandle<bool>, label: &'static str, help: &'static str) -> Html {
    html! {
        <label class="switch">
            <input type="checkbox" checked={**state} onchange={on!(state => |_| state.set(!*state))}/>
            { label }<small>{ help }</small>
        </label>
    }
}

fn link_fields(url: &str, embed: bool) -> Html {
    let source = url.replace('&', "&amp;").replace('"', "&quot;");
    let frame = format!(r#"<iframe src="{source}" title="Paretoscope" width="100%" height="640"></iframe>"#);
    html! {
        <>
            <Copyable label="Link" text={url.to_owned()} testid="share-link"/>
            if url.len() > SAFE_LENGTH {
                <p class="muted">{ format!("It has {} characters, and some mail programs cut long links.", count(url.len())) }</p>
            }
            if embed { <Copyable label="HTML for a course page" text={frame} testid="embed-code"/> }
        </>
    }
}

#[function_component]
pub fn ShareDialog(Props { on_close }: &Props) -> Html {
    let (app, id, large) = (use_app(), use_id(), use_theme().large);
    let (embed, presentation, projected) = (use_state(|| false), use_state(|| large), use_state(|| false));
    use_work();
    let (workspace, note, route) = (use_store(&app.workspace), app.note().text, use_store(&app.route));
    let offered = use_part(&app.sharing, Link::clone);
    let with_instance = route.shares_instance(&offered);
    let link = Link {
        note: note.clone(),
        embed: *embed,
        presentation: *presentation,
        ..route.share(offered, workspace.settings, &app.choices())
    };
    let pending = with_instance && workspace.reading.is_some();
    let question = (workspace.problem.filter(|_| with_instance), link);
    let has_address = !app.site.address().is_empty();
    let answer = use_latest(question.clone(), move |question| address(app.site.address(), question))
        .filter(|answer| !pending && answer.0.0 == question.0);
    let url = answer.as_ref().and_then(|answer| answer.1.clone().ok());
    let offer = url.as_ref().filter(|_| app.site.is_copy()).map(|url| super::copy::offer(app, url));
    let url = url.filter(|_| has_address);
    let code = use_memo(url.clone(), |url| qr_code(url.as_ref()?));
    let oninput = on!(=> |event: InputEvent| app.set_note(Note { text: value_of(&event), shown: false }));
    html! {
        <Dialog title="Share" modeless=true class={classes!(projected.then_some("projected"))} {on_close}>
            <div class="share">
                <div class="stack">
                    { offer }
                    { match answer.as_ref().map(|answer| &answer.1) {
                        Some(Ok(code)) if !has_address => html! {
                            <Copyable label="Or send this text, to be pasted onto any open Paretoscope" text={code.clone()} testid="share-link"/>
                        },
                        Some(Ok(url)) => link_fields(url, *embed),
                        Some(Err(cause)) => html! {
                            <>
                                <p class="callout warn" role="alert">{ Icon::WARNING.html() }{ sentence(cause) }</p>
                                if route.view != View::Learn {
                                    <button type="button" class="button primary" onclick={on!(=> |_| app.download_work(Saving::Instance))}>
                                        { Icon::DOWNLOAD.html() }{ "Save a file to share" }
                                    </button>
                                }
                            </>
                        },
                        None => html! { <p class="muted">{ "Making the link…" }</p> },
                    } }
                    <div class="field">
                        <label for={&id}>{ "Note for whoever opens it" }</label>
                        <textarea {id} rows="3" maxlength={NOTE_LENGTH.to_string()} value={note} {oninput}
                            placeholder="Which point would you choose, and why?"/>
                    </div>
                    if has_address { { switch(&embed, "Embed", "Without the header and settings, for slides and course pages.") } }
                    { switch(&presentation, "Presentation size", "Larger text, for a projector.") }
                    <p class="muted">{ "The link itself holds everything. Nothing is sent to a server." }</p>
                </div>
                <div class="qr">
                    if let Some(code) = &*code {
                        { code.clone() }
                        <button type="button" class="button quiet" onclick={on!(projected => |_| projected.set(!*projected))}>
                            { Icon::FIT.html() }{ if *projected { "Back to the link" } else { "Enlarge for the room" } }
                        </button>
                    } else if url.is_some() {
                        <p class="muted">{ "This link is too long for a QR code. That of a generated instance always fits." }</p>
                    }
                </div>
            </div>
        </Dialog>
    }
}
