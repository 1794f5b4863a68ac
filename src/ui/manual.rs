//! The manual, at `#/manual/PAGE/SECTION`. Its pages are the repository's own Markdown files.

use yew::prelude::*;

use super::app::{App, use_app};
use super::browser::{document, window};
use super::latest::use_latest;
use super::markup::phrase;
use super::store::use_part;
use crate::page::words::sentence;
use crate::worker::queries::ReadManual;
use paretoscope_course::manual::ManualPage;

async fn load(app: App, name: String) -> Result<ManualPage, String> {
    let readme = app.site.text("README.md").await?;
    let file = format!("docs/{name}.md");
    let text = match &*name {
        "" => readme.clone(),
        _ if app.site.has(&file) => app.site.text(&file).await?,
        _ => "# No such page\n\nThe manual has no page of that name.".into(),
    };
    app.lessons.ask(ReadManual(name, text, readme)).await
}

#[function_component]
pub fn Manual() -> Html {
    let app = use_app();
    let (name, section) =
        use_part(&app.route, |route| (route.page.clone().unwrap_or_default(), route.section.clone()));
    let loaded = use_latest(name, move |name| load(app, name));
    use_effect_with((loaded.as_ref().map(|loaded| loaded.0.clone()), section), |(_, section)| {
        let selector = section
            .as_ref()
            .map(|section| format!("[data-section='{}']", paretoscope_course::manual::anchor(section)));
        match selector.and_then(|selector| document().query_selector(&selector).ok()?) {
            Some(heading) => heading.scroll_into_view(),
            None => window().scroll_to_with_x_and_y(0.0, 0.0),
        }
    });
    let (shown, page) = match loaded.as_deref() {
        None => return html! { <p class="empty" role="status">{ "Loading the manual…" }</p> },
        Some((_, Err(cause))) => {
            return html! { <p class="callout bad notice" role="alert">{ sentence(cause) }</p> };
        }
        Some((shown, Ok(page))) => (shown, page),
    };
    let link = |title: &str, name: &str| {
        let href = format!("#/manual/{name}").trim_end_matches('/').to_owned();
        html! { <a {href} aria-current={(name == shown).then_some("page")}>{ title }</a> }
    };
    html! {
        <div class="manual-view">
            <nav aria-label="Pages of the manual">
                { link("Overview", "") }
                for part in &page.contents {
                    <div class="part">
                        { part.heading.as_ref().map(|heading| html! { <p>{ heading.clone() }</p> }) }
                        for (title, name) in &part.pages { { link(title, name) } }
                    </div>
                }
            </nav>
            <article class="card prose" data-testid="manual">{ phrase(&page.text) }</article>
        </div>
    }
}
