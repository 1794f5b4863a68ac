//! The form for a generated instance, derived from each family's parameters.

use std::collections::BTreeMap;

use yew::prelude::*;

use crate::format::typed;
use crate::generate::{Family, Parameter, Recipe};
use crate::page::words::sentence;
use crate::ui::app::use_app;
use crate::ui::examples::Example;
use crate::ui::problem::Input;
use crate::ui::store::on;
use crate::ui::widgets::{Dialog, Field, Icon, Select};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_close: Callback<()>,
}

/// The family, and the values that differ from its defaults.
type Choice = (Family, BTreeMap<&'static str, String>);

fn field(choice: &UseStateHandle<Choice>, parameter: &'static Parameter) -> Html {
    let &Parameter { key, label, help, least, most, default, names } = parameter;
    let value = choice.1.get(key).cloned().unwrap_or_else(|| parameter.write(default));
    let (name, choice) = (format!("{}-{key}", choice.0.name()), choice.clone());
    let set = move |text: String| {
        let mut values = choice.1.clone();
        values.insert(key, text);
        choice.set((choice.0, values));
    };
    if !names.is_empty() {
        return html! {
            <Select key={name} {label} {value} {help} on_choose={set}>
                for &name in names { <option value={name}>{ name }</option> }
            </Select>
        };
    }
    let on_text = Callback::from(move |text: String| {
        let number = parameter.read(&typed::plain(&text, "%").unwrap_or_default());
        set(number.map_err(|_| format!("Enter a whole number from {least} to {most}."))?.to_string());
        Ok(())
    });
    html! { <Field key={name} {label} {value} {help} {on_text} numeric=true/> }
}

#[function_component]
pub fn Generator(Props { on_close }: &Props) -> Html {
    let app = use_app();
    // It goes on from the user's own last recipe, so that one parameter at a time is easy to vary.
    let own = app.problem().filter(|problem| Example::position(problem).is_none());
    let choice = use_state(|| match own.and_then(|problem| problem.recipe.clone()) {
        Some(recipe) => (
            recipe.family(),
            recipe.values().map(|(parameter, value)| (parameter.key, parameter.write(value))).collect(),
        ),
        None => (Family::Vmc, BTreeMap::new()),
    });
    let (family, recipe) = (choice.0, Recipe::new(choice.0, &choice.1));
    let on_choose =
        on!(choice => |name: String| choice.set((name.parse().unwrap_or(Family::Vmc), BTreeMap::new())));
    let onsubmit =
        on!(recipe => |_| recipe.iter().for_each(|recipe| app.open(Input::Recipe(recipe.clone()))));
    html! {
        <Dialog title="Generate an instance" {on_close}>
            <form method="dialog" class="stack" {onsubmit}>
                <Select label="Problem" value={family.name()} help={family.description()} {on_choose}>
                    for family in Family::ALL { <option value={family.name()}>{ family.label() }</option> }
                </Select>
                <div class="pair">{ for family.parameters().iter().map(|parameter| field(&choice, parameter)) }</div>
                if let Err(cause) = &recipe {
                    <p class="callout warn" role="alert">{ Icon::WARNING.html() }{ sentence(cause) }</p>
                }
                <div class="dialog-foot">
                    <button type="submit" class="button primary" disabled={recipe.is_err()} data-testid="generate">
                        { Icon::DICE.html() }{ "Generate" }
                    </button>
                </div>
            </form>
        </Dialog>
    }
}
