//! The bar at the top: the views, the look, Save and Share.

use yew::prelude::*;

use super::kept::KeptDialog;
use super::share::ShareDialog;
use crate::page::route::View;
use crate::ui::app::{Saving, use_app};
use crate::ui::browser::{document, download};
use crate::ui::look::use_theme;
use crate::ui::store::{on, use_part};
use crate::ui::widgets::{Icon, Menu};

#[derive(Clone, Copy, PartialEq)]
enum Open {
    Share,
    Kept,
}

/// The build gives the icon a name that only the document knows.
fn logo() -> Option<String> {
    document().query_selector("link[rel=icon]").ok()??.get_attribute("href")
}

#[function_component]
pub fn Header() -> Html {
    let (app, theme, open) = (use_app(), use_theme(), use_state(|| None));
    let current = use_part(&app.route, |route| route.view);
    let ready = use_part(&app.workspace, |workspace| workspace.problem.is_some());
    let on_close = on!(open => |()| open.set(None));
    let save_instance =
        on!(=> |_| app.problem().inspect(|problem| download(&problem.name, &problem.text().0)));
    let item = |title: &'static str, detail: &'static str, disabled: bool, onclick: Callback<MouseEvent>| {
        html! {
            <button type="button" class="menu-item" {disabled} {onclick}>{ title }<span class="muted">{ detail }</span></button>
        }
    };
    html! {
        <header class="header">
            <h1 class="brand"><img src={logo()} alt=""/>{ "Paretoscope" }</h1>
            <nav aria-label="Views">
                for view in View::ALL {
                    <a href={format!("#/{}", view.name())} aria-current={(view == current).then_some("page")}>
                        { view.label() }
                    </a>
                }
            </nav>
            <div class="tools">
                <Menu label="Display" icon={Icon::SCREEN} active={theme.large}>
                    <button type="button" class="menu-item" aria-pressed={theme.large.to_string()}
                        onclick={on!(=> |_| app.set_large(!theme.large))}>{ "Presentation size" }</button>
                    <button type="button" class="menu-item" aria-pressed={theme.dark.to_string()}
                        onclick={on!(=> |_| app.set_dark(!theme.dark))}>{ "Dark colours" }</button>
                </Menu>
                <Menu label="Save" icon={Icon::DOWNLOAD} worded=true>
                    { item("Save work to a file", "All that this browser keeps: instances, runs, lessons, answers and the rest", !ready, on!(=> |_| app.download_work(Saving::Everything))) }
                    { item("Save only this instance’s work", "With its settings, note and runs, to hand on", !ready, on!(=> |_| app.download_work(Saving::Instance))) }
                    { item("Save the instance", "As text, for the command line or other solvers", !ready, save_instance) }
                    { item("Work kept in this browser…", "Open it again, forget it, or bring it back", false, on!(open => |_| open.set(Some(Open::Kept)))) }
                    { item("Save Paretoscope as one file", "It opens from a disk, offline, and can be mailed", false, on!(=> |_| super::copy::save(app, None))) }
                </Menu>
                <button type="button" class="button" data-testid="share" aria-haspopup="dialog"
                    onclick={on!(open => |_| open.set(Some(Open::Share)))}>
                    { Icon::SHARE.html() }<span class="words">{ "Share" }</span>
                </button>
            </div>
            { match *open {
                Some(Open::Share) => html! { <ShareDialog {on_close}/> },
                Some(Open::Kept) => html! { <KeptDialog {on_close}/> },
                None => Html::default(),
            } }
        </header>
    }
}
