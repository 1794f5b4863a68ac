//! Edits the list of algorithms to compare, each with settings of its own.

use yew::prelude::*;

use crate::format::plan::Variant;
use crate::page::comparison::{variant_of, with_variant};
use crate::settings::Algorithm;
use crate::ui::problem::Problem;
use crate::ui::settings_form::{SettingsForm, algorithm_label};
use crate::ui::store::on;
use crate::ui::widgets::{Icon, IconButton, once};

/// As many as the plots have colours for.
const MOST_VARIANTS: usize = 8;
/// The settings that are the same for all, and those that do not go with a race for the whole front.
const SHARED: &[&str] =
    &["time-limit", "call-limit", "seed", "migration-budget", "limits", "lexicographic", "ties"];

#[derive(Properties, PartialEq)]
pub struct Props {
    pub variants: Vec<Variant>,
    pub on_change: Callback<Vec<Variant>>,
    /// With it, a form says when its algorithm does not apply.
    #[prop_or_default]
    pub problem: Option<Problem>,
}

#[function_component]
pub fn Variants(Props { variants, on_change, problem }: &Props) -> Html {
    let open = use_state(|| None);
    let row = |(place, Variant { name, settings }): (usize, &Variant)| {
        let is_open = *open == Some(place);
        let on_settings = on!(variants, on_change => |settings| on_change.emit(with_variant(&variants, place, Variant::new(settings))));
        let remove = on!(variants, on_change, open => |_| {
            open.set(None);
            on_change.emit([&variants[..place], &variants[place + 1..]].concat())
        });
        html! {
            <li data-testid="variant">
                <div class="entry">
                    <p><strong>{ name }</strong><span class="muted">{ algorithm_label(settings.algorithm) }</span></p>
                    <IconButton icon={Icon::SLIDERS} label={format!("Settings of {name}")} pressed={is_open}
                        onclick={on!(open => |_| open.set((!is_open).then_some(place)))}/>
                    <IconButton icon={Icon::CLOSE} label={format!("Remove {name}")} onclick={once(remove)}/>
                </div>
                if is_open {
                    <SettingsForm settings={settings.clone()} on_change={on_settings} problem={problem.clone()} without={SHARED}/>
                }
            </li>
        }
    };
    let is_unused = |algorithm: &&Algorithm| variants.iter().all(|it| it.settings.algorithm != **algorithm);
    let next = Algorithm::ALL.iter().find(is_unused).copied().unwrap_or(Algorithm::Scld);
    let add = on!(variants, on_change, open => |_| {
        open.set(Some(variants.len()));
        on_change.emit(with_variant(&variants, variants.len(), variant_of(next)))
    });
    html! {
        <section class="panel" aria-label="Algorithms">
            <h2>{ "Algorithms" }</h2>
            <ul class="plain-list entries">{ for variants.iter().enumerate().map(row) }</ul>
            <button type="button" class="button" disabled={variants.len() >= MOST_VARIANTS} onclick={add}>{ "Add an algorithm" }</button>
        </section>
    }
}
