//! Buttons that need more than a class.

use web_sys::File;
use yew::prelude::*;

use super::Icon;
use crate::ui::browser::chosen_files;
use crate::ui::store::on;

/// For a button in a list that it shortens: the second half of a double click would land on the next one.
pub fn once(onclick: Callback<MouseEvent>) -> Callback<MouseEvent> {
    on!(=> |event: MouseEvent| if event.detail() < 2 { onclick.emit(event) })
}

#[derive(Properties, PartialEq)]
pub struct IconButtonProps {
    pub icon: Icon,
    pub label: AttrValue,
    pub onclick: Callback<MouseEvent>,
    /// Makes it a toggle.
    #[prop_or_default]
    pub pressed: Option<bool>,
    #[prop_or_default]
    pub disabled: bool,
    #[prop_or_default]
    pub testid: Option<AttrValue>,
}

#[function_component]
pub fn IconButton(props: &IconButtonProps) -> Html {
    let pressed = props.pressed.map(|pressed| pressed.to_string());
    html! {
        <button type="button" class="button quiet square" title={&props.label} aria-label={&props.label}
            aria-pressed={pressed} disabled={props.disabled} data-testid={props.testid.clone()}
            onclick={&props.onclick}>
            { props.icon.html() }
        </button>
    }
}

#[derive(Properties, PartialEq)]
pub struct SegmentedProps {
    pub label: AttrValue,
    pub options: Vec<&'static str>,
    pub chosen: usize,
    pub on_choose: Callback<usize>,
}

/// A row of buttons of which one is pressed.
#[function_component]
pub fn Segmented(SegmentedProps { label, options, chosen, on_choose }: &SegmentedProps) -> Html {
    html! {
        <div class="segmented" role="group" aria-label={label}>
            for (index, option) in options.iter().enumerate() {
                <button type="button" aria-pressed={(index == *chosen).to_string()}
                    onclick={on_choose.reform(move |_| index)}>{ *option }</button>
            }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct FileButtonProps {
    pub label: AttrValue,
    #[prop_or_default]
    pub on_file: Callback<File>,
    /// In place of `on_file`, to let several files be chosen at once.
    #[prop_or_default]
    pub on_files: Option<Callback<Vec<File>>>,
    /// The files are those of a folder.
    #[prop_or_default]
    pub folder: bool,
    #[prop_or_default]
    pub testid: Option<AttrValue>,
}

/// A file input that looks like a button.
#[function_component]
pub fn FileButton(FileButtonProps { label, on_file, on_files, folder, testid }: &FileButtonProps) -> Html {
    let onchange = on!(on_file, on_files => |event: Event| match &on_files {
        Some(on_files) => on_files.emit(chosen_files(&event)),
        None => chosen_files(&event).into_iter().for_each(|file| on_file.emit(file)),
    });
    html! {
        <label class="button">
            { Icon::UPLOAD.html() }{ label }
            <input type="file" class="visually-hidden" multiple={on_files.is_some()} webkitdirectory={*folder}
                data-testid={testid.clone()} {onchange}/>
        </label>
    }
}
