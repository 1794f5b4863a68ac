//! The form for an algorithm and its settings, derived from their table.

use gloo_timers::callback::Timeout;
use web_sys::Element;
use yew::prelude::*;

use super::latest::use_latest;
use super::picker::algorithm_options;
use super::problem::Problem;
use super::widgets::{Field, Icon, Select};
use crate::page::forms::set_typed;
use crate::page::words::sentence;
use crate::settings::{Algorithm, Kind, SPECS, Settings, Spec};
use crate::worker::queries::Applicable;

/// The settings that are not folded away.
const PROMINENT: [&str; 2] = ["time-limit", "migration-budget"];

#[derive(Properties, PartialEq)]
pub struct Props {
    pub settings: Settings,
    pub on_change: Callback<Settings>,
    /// With it, the form says when the algorithm does not apply.
    #[prop_or_default]
    pub problem: Option<Problem>,
    /// The keys of settings to leave out.
    #[prop_or_default]
    pub without: &'static [&'static str],
    /// Gives the algorithm and the time limit their test ids, which only one form on a page may have.
    #[prop_or_default]
    pub hooks: bool,
}

fn choices(spec: &Spec) -> &'static [(&'static str, &'static str)] {
    if let Kind::Choice(choices) = spec.kind { choices } else { &[] }
}

/// An algorithm's name for people.
pub fn algorithm_label(algorithm: Algorithm) -> &'static str {
    let all = SPECS.iter().filter(|spec| spec.key == "algorithm").flat_map(choices);
    all.copied().find(|(name, _)| *name == algorithm.name()).map_or("", |(_, label)| label)
}

fn summary(algorithm: Algorithm) -> &'static str {
    use Algorithm::*;
    match algorithm {
        Auto => "Picks methods to suit the instance: a wide front at once, then a proof.",
        Cld => "Lists minimal correction sets, which cover the whole front.",
        Scld => "Lists minimal correction sets, heaviest costs first, as published.",
        GuidedScld => {
            "Our hybrid: a heuristic proposes each solution, and SCLD's oracle checks and completes it."
        }
        SampleMcs => "Spreads the correction sets with random parity constraints.",
        PathMcs => "Spreads the correction sets by fixing a few costly variables.",
        BoundMcs => {
            "Each correction set is a point of the front. With a tolerance, fewer points and a proven gap."
        }
        CoreGuided => "Asks for the best of everything, and gives way where the oracle's cores say so.",
        Wpm1 => "Raises a lower bound core by core. For one objective.",
        ParetoBnb => "One search that prunes whatever is already dominated.",
        Lns => {
            "Frees part of a solution and searches there. A proof comes only if that part grows to the whole."
        }
        Epsilon => "Optimises one objective under a tightening bound on the other.",
        PMinimal => "Improves a solution until nothing dominates it, and repeats.",
        Nsga2 | Moead | Vmpmbbo | Mgga => "A stochastic baseline. It proves nothing, and runs until stopped.",
    }
}

fn control(props: &Props, spec: &'static Spec) -> Html {
    let (settings, on_change) = (props.settings.clone(), props.on_change.clone());
    let value = settings.get(spec.key).unwrap_or_default();
    let objectives = props.problem.as_ref().map_or(2, |problem| problem.axes.len());
    let on_text = Callback::from(move |text: String| {
        let mut settings = settings.clone();
        set_typed(&mut settings, spec.key, &text, objectives).map(|()| on_change.emit(settings))
    });
    let testid = (props.hooks && matches!(spec.key, "algorithm" | "time-limit")).then_some(spec.key);
    let help = match spec.key {
        "algorithm" => summary(props.settings.algorithm),
        key if PROMINENT.contains(&key) => "",
        _ => spec.help,
    };
    match spec.kind {
        Kind::Switch => {
            let checked = value == "on";
            let onchange = Callback::from(move |_| drop(on_text.emit((!checked).to_string())));
            html! {
                <label key={spec.key} class="switch">
                    <input type="checkbox" {checked} {onchange}/>{ spec.label }<small>{ help }</small>
                </label>
            }
        }
        Kind::Choice(options) => html! {
            <Select key={spec.key} label={spec.label} {value} {help} {testid}
                on_choose={Callback::from(move |text| drop(on_text.emit(text)))}>
                if spec.key == "algorithm" {
                    { algorithm_options(props.settings.algorithm) }
                } else {
                    for (name, label) in options { <option value={*name}>{ *label }</option> }
                }
            </Select>
        },
        kind => html! {
            <Field key={spec.key} label={spec.label} {value} {help} {testid} {on_text} numeric=true
                placeholder={if matches!(kind, Kind::OptionalNumber | Kind::Limits | Kind::Order) { "none" } else { "" }}/>
        },
    }
}

/// The form's first control, alone.
#[function_component]
pub fn AlgorithmSelect(props: &Props) -> Html {
    SPECS.iter().filter(|spec| spec.key == "algorithm").map(|spec| control(props, spec)).collect()
}

/// Why the algorithm does not apply, or else the settings that cannot act, each with its key.
async fn objections((problem, settings): (Option<Problem>, Settings)) -> Vec<(String, String)> {
    let Some(problem) = problem else { return Vec::new() };
    match problem.ask(Applicable(settings)).await {
        Ok(idle) => idle.into_iter().map(|idle| (idle.key, idle.reason)).collect(),
        Err(cause) => vec![("algorithm".into(), cause)],
    }
}

/// On a low screen the settings would unfold out of sight, so their list moves up once they have.
fn reveal(event: MouseEvent) {
    let Some(summary) = event.target_dyn_into::<Element>() else { return };
    let scroll = move || {
        let (list, fold) =
            (summary.closest(".sidebar-scroll").ok()??, summary.closest("details[open]").ok()??);
        let (outer, inner) = (list.get_bounding_client_rect(), fold.get_bounding_client_rect());
        list.scroll_by_with_x_and_y(
            0.0,
            (inner.bottom() - outer.bottom()).min(inner.top() - outer.top()).max(0.0),
        );
        Some(())
    };
    Timeout::new(0, move || scroll().unwrap_or_default()).forget();
}

#[function_component]
pub fn SettingsForm(props: &Props) -> Html {
    let question = (props.problem.clone(), props.settings.clone());
    let answer = use_latest(question.clone(), objections).filter(|answer| answer.0 == question);
    let is_vmc = props.problem.as_ref().is_none_or(|problem| problem.is_vmc);
    let offered = |spec: &&Spec| {
        spec.applies_to(props.settings.algorithm)
            && !props.without.contains(&spec.key)
            && spec.kind != Kind::Locks
            // It is asked for when a model is refused, and then stays with its text.
            && spec.key != "grid"
            && (is_vmc || spec.key != "migration-budget")
    };
    let (algorithm, rest): (Vec<&Spec>, Vec<&Spec>) =
        SPECS.iter().filter(offered).partition(|spec| spec.key == "algorithm");
    let (prominent, folded): (Vec<&Spec>, Vec<&Spec>) =
        rest.into_iter().partition(|spec| PROMINENT.contains(&spec.key));
    let changed = props.settings.changed();
    let label = match folded.iter().filter(|spec| changed.contains_key(spec.key)).count() {
        0 => "More settings".into(),
        count => format!("More settings ({count} changed)"),
    };
    let controls = |specs: &[&'static Spec]| specs.iter().map(|spec| control(props, spec)).collect::<Html>();
    let objection = |(key, cause): &(String, String)| {
        let text = match SPECS.iter().filter(offered).find(|spec| spec.key == key) {
            _ if key == "algorithm" => sentence(cause),
            spec => format!("“{}” has no effect, because {cause}.", spec?.label),
        };
        Some(html! {
            <p class="callout warn" role="status" data-testid="objection">{ Icon::WARNING.html() }{ text }</p>
        })
    };
    html! {
        <div class="stack settings">
            { controls(&algorithm) }
            { for answer.iter().flat_map(|answer| &answer.1).filter_map(objection) }
            if !prominent.is_empty() { <div class="pair prominent">{ controls(&prominent) }</div> }
            <details class="fold">
                <summary onclick={reveal}>{ label }</summary>
                <div class="stack">{ controls(&folded) }</div>
            </details>
        </div>
    }
}
