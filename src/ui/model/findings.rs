//! What a check has found in a text: as marks in the editor, and as words beside it.

use yew::prelude::*;

use crate::format::advice::Citation;
use crate::page::drafts::{MOST_LISTED, Mark, MarkKind, error_mark, line_mark, warning_mark};
use crate::page::words::located;
use crate::ui::app::use_app;
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::ui::store::on;
use crate::ui::widgets::{Cursor, Icon};
use crate::worker::queries::{Check, Checked, Explanation, Review};

/// The lesson on minimal correction sets.
pub const MCS_LESSON: &str = "#/learn/mcs";
/// Warnings that the side panel spells out.
const MOST_SHOWN: usize = 2;

/// A message with its names as code.
fn worded(text: &str) -> Html {
    let part = |(place, part): (usize, &str)| {
        if place % 2 == 0 {
            html! { { part } }
        } else {
            html! { <code>{ part }</code> }
        }
    };
    text.split('`').enumerate().map(part).collect()
}

fn at_line(line: u32, text: &str) -> Html {
    worded(&format!("Line {line}: {text}."))
}

fn callout(class: &'static str, icon: Icon, text: Html, mark: Mark, cursor: &Cursor) -> Html {
    let label = format!("Go there: line {}", mark.line);
    html! {
        <p class={classes!("callout", class)}>
            { icon.html() }<span>{ text }</span>
            if mark.line > 0 {
                <button type="button" class="link" aria-label={label} onclick={on!(cursor => |_| cursor.go_to(&mark))}>{ "Go there" }</button>
            }
        </p>
    }
}

fn conflict(
    Explanation { diagnosis, mended, .. }: &Explanation,
    cursor: &Cursor,
    on_mend: &Callback<String>,
) -> Html {
    let links = |members: &[Citation]| {
        let link = |member: &Citation| {
            let mark = line_mark(member.line, MarkKind::Conflict, String::new());
            html! { <button type="button" class="link" onclick={on!(cursor => |_| cursor.go_to(&mark))}>{ member.to_string() }</button> }
        };
        html! {
            <>
                { for members.iter().take(MOST_LISTED).map(link) }
                if members.len() > MOST_LISTED { { format!("and {} more", members.len() - MOST_LISTED) } }
            </>
        }
    };
    html! {
        <div class="callout bad" data-testid="editor-conflict">
            { Icon::WARNING.html() }
            <div class="citations">
                <p>{ format!("No solution. {}: ", diagnosis.conflict_heading()) }{ links(&diagnosis.conflict.members) }</p>
                if let Some(correction) = &diagnosis.correction {
                    <p>{ format!("{}: ", diagnosis.correction_heading()) }{ links(&correction.members) }</p>
                }
            </div>
            if let Some(mended) = mended {
                <button type="button" class="link" onclick={on!(on_mend, mended => |_| on_mend.emit(mended.clone()))}>{ "Comment out" }</button>
            }
        </div>
    }
}

/// The editor's verdict. `on_mend` gets the text without the set to drop.
pub fn verdict(
    review: &Review,
    explanation: Option<&Explanation>,
    cursor: &Cursor,
    on_mend: &Callback<String>,
) -> Html {
    let summary = match &review.outcome {
        Err(error) => {
            return callout(
                "bad",
                Icon::WARNING,
                worded(&located(&error.to_string())),
                error_mark(error),
                cursor,
            );
        }
        Ok(summary) => summary,
    };
    let is_sound = explanation.is_none() && summary.warnings.is_empty();
    html! {
        <>
            if let Some(explanation) = explanation { { conflict(explanation, cursor, on_mend) } }
            for warning in &summary.warnings {
                { callout("warn", Icon::WARNING, at_line(warning.line, &warning.text), warning_mark(warning), cursor) }
            }
            <p class={classes!("callout", is_sound.then_some("good"))}>
                { if is_sound { Icon::CHECK } else { Icon::INFO }.html() }<span>{ &summary.summary }</span>
            </p>
            for notice in &summary.notices {
                { callout("", Icon::INFO, at_line(notice.line, &notice.text), line_mark(notice.line, MarkKind::Info, String::new()), cursor) }
            }
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
}

/// The open instance's warnings and notices, in short.
#[function_component]
pub fn WarningList(Props { problem }: &Props) -> Html {
    let (app, answer) = (
        use_app(),
        use_latest(problem.clone(), |problem| problem.ask(Check())).filter(|answer| answer.0 == *problem),
    );
    let Some(Checked { warnings, notices, .. }) = answer.as_ref().and_then(|answer| answer.1.as_ref().ok())
    else {
        return Html::default();
    };
    let remarks =
        warnings.iter().map(|it| (it.line, &it.text)).chain(notices.iter().map(|it| (it.line, &it.text)));
    let (total, is_doubtful) = (warnings.len() + notices.len(), !warnings.is_empty());
    html! {
        if total > 0 {
            <div class={classes!("callout", is_doubtful.then_some("warn"))} role="status" data-testid="warnings">
                { if is_doubtful { Icon::WARNING } else { Icon::INFO }.html() }
                <div class="citations">
                    for (line, text) in remarks.take(MOST_SHOWN) { <p>{ at_line(line, text) }</p> }
                    <p>
                        if total > MOST_SHOWN { { format!("And {} more. ", total - MOST_SHOWN) } }
                        if problem.text().size() <= super::MOST_BYTES {
                            <button type="button" class="link" onclick={on!(=> |_| app.edit())}>{ "Show in the text" }</button>
                        }
                    </p>
                </div>
            </div>
        }
    }
}
