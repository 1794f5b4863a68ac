//! The lab's programs in a comparison.

use yew::prelude::*;

use super::comparing;
use crate::page::work::Program;
use crate::ui::app::{App, use_app, use_work};
use crate::ui::lab::adopt_files;
use crate::ui::store::on;
use crate::ui::widgets::{FileButton, Icon, IconButton};

/// Goes to Compare, with this program among the algorithms.
pub fn enter_program(app: App, program: &Program) {
    app.change(|work| work.keep_program(program));
    app.problem().into_iter().for_each(|problem| comparing::turn_to(app, problem));
    comparing::edit(app, |comparison| comparison.add_program(&program.id));
    app.go(Some("#/compare"), &[(super::TAB, super::TABS[0])]);
}

/// Those of the ids that the work still has, as they are now.
pub fn programs(app: App, ids: &[String]) -> Vec<Program> {
    ids.iter().filter_map(|id| app.work.read().program(id)).collect()
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub ids: Vec<String>,
}

#[function_component]
pub fn Programs(Props { ids }: &Props) -> Html {
    let app = use_app();
    use_work();
    let row = |Program { id, title, .. }| {
        let remove = on!(id => |_| comparing::edit(app, |it| it.programs.retain(|other| *other != id)));
        html! {
            <li class="entry" data-testid="program">
                <p><a href={format!("#/lab/{id}")}>{ &title }</a><span class="muted">{ "Python, from the lab" }</span></p>
                <IconButton icon={Icon::CLOSE} label={format!("Remove {title}")} onclick={remove}/>
            </li>
        }
    };
    let add = move |id: String| comparing::edit(app, |comparison| comparison.add_program(&id));
    html! {
        <section class="panel" aria-label="Programs">
            <ul class="plain-list entries">{ for programs(app, ids).into_iter().map(row) }</ul>
            <FileButton label="Add Python programs" testid="program-files" on_files={on!(=> |files| adopt_files(app, files, add))}/>
        </section>
    }
}
