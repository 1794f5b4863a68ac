//! Chooses the instance: an example, earlier work, a file, a generator or the editor.

use yew::prelude::*;

use super::generator::Generator;
use crate::page::work::About;
use crate::ui::app::{BLANK, use_app, use_work};
use crate::ui::examples::{EXAMPLES, Example};
use crate::ui::model::WarningList;
use crate::ui::problem::Problem;
use crate::ui::store::{on, use_part};
use crate::ui::widgets::{FileButton, Icon, Menu, Select, menu_item};

/// More are in the dialog of kept work.
const MOST_LISTED: usize = 12;

fn about(problem: &Problem) -> &'static str {
    let example = Example::position(problem).map_or("", |index| EXAMPLES[index].about);
    problem.recipe.as_ref().map_or(example, |recipe| recipe.family().description())
}

#[function_component]
pub fn InstancePanel() -> Html {
    let (app, generating) = (use_app(), use_state(|| false));
    // A choice that cannot be read must also put the select back.
    let (problem, _) =
        use_part(&app.workspace, |workspace| (workspace.problem.clone(), workspace.reading.is_some()));
    use_work();
    let is_own = |(_, kept): &(String, About)| {
        !EXAMPLES.iter().any(|example| example.is(kept.recipe.as_ref(), &kept.name, kept.bytes))
    };
    let mut own: Vec<_> = app.work.read().instances().into_iter().filter(is_own).take(MOST_LISTED).collect();
    // Another tab may have forgotten the one that is open.
    let open = problem.as_ref().map(|problem| (problem.name.clone(), problem.kept().about));
    own.extend(open.filter(|open| is_own(open) && own.iter().all(|(_, kept)| kept.key != open.1.key)));
    let value = problem.as_ref().map_or_else(String::new, |problem| {
        Example::position(problem).map_or_else(|| problem.key.clone(), |index| format!("example-{index}"))
    });
    let on_choose = on!(=> |value: String| match value.strip_prefix("example-").and_then(|index| index.parse::<usize>().ok()) {
        Some(index) => app.open(EXAMPLES[index].input()),
        None => {
            let kept = app.work.read().instance(&value);
            kept.iter().for_each(|kept| app.resume_work(kept))
        }
    });
    html! {
        <div class="stack">
            <Select label="Instance" {value} {on_choose} testid="instance">
                if !own.is_empty() {
                    <optgroup label="Your work">
                        for (label, kept) in &own { <option value={kept.key.clone()}>{ label }</option> }
                    </optgroup>
                }
                <optgroup label="Examples">
                    for (index, example) in EXAMPLES.iter().enumerate() {
                        <option value={format!("example-{index}")}>{ example.title }</option>
                    }
                </optgroup>
            </Select>
            <div class="about">
                if let Some(problem) = &problem {
                    <p>{ about(problem) }</p>
                    <p class="muted" data-testid="instance-size">{ &problem.size }</p>
                }
            </div>
            <div class="sources">
                <FileButton label="Open" testid="file-input" on_files={on!(=> |files| app.open_files(files))}/>
                <button type="button" class="button" aria-haspopup="dialog" onclick={on!(=> |_| app.edit())}>{ Icon::EDIT.html() }{ "Edit" }</button>
                <Menu label="New" icon={Icon::PLUS} worded=true>
                    { menu_item("From a table", "A spreadsheet of options", on!(=> |_| app.open_table(BLANK, None))) }
                    { menu_item("New model", "Written in the editor", on!(=> |_| app.write_model())) }
                    { menu_item("Generate", "A benchmark of any size", on!(generating => |_| generating.set(true))) }
                </Menu>
            </div>
            if let Some(problem) = problem.filter(|problem| problem.recipe.is_none() && Example::position(problem).is_none()) {
                <WarningList {problem}/>
            }
            if *generating { <Generator on_close={on!(generating => |()| generating.set(false))}/> }
        </div>
    }
}
