//! The list of algorithms by family, each with a line on what it is.

use yew::prelude::*;

use super::settings_form::algorithm_label;
use crate::settings::Algorithm;

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Default,
    Mcs,
    More,
}

const FAMILIES: [(Family, &str); 3] = [
    (Family::Default, "Recommended"),
    (Family::Mcs, "Minimal correction sets (MCS)"),
    (Family::More, "More"),
];

/// An algorithm's family, and a few words that tell it from the others.
fn entry(algorithm: Algorithm) -> (Family, &'static str) {
    use Algorithm::*;
    match algorithm {
        Auto => (Family::Default, "suits its methods to the instance"),
        Cld => (Family::Mcs, "lists them all, as they come"),
        Scld => (Family::Mcs, "settles the heaviest costs first"),
        GuidedScld => (Family::Mcs, "a heuristic proposes, and SCLD completes"),
        SampleMcs => (Family::Mcs, "draws them at random"),
        PathMcs => (Family::Mcs, "spreads them by fixing variables"),
        BoundMcs => (Family::Mcs, "each is a point of the front"),
        CoreGuided => (Family::More, "gives way from the ideal point"),
        Wpm1 => (Family::More, "for one objective"),
        ParetoBnb => (Family::More, "one tree, pruned by dominance"),
        Lns => (Family::More, "searches near a solution"),
        Epsilon => (Family::More, "one objective under a bound on the other"),
        PMinimal => (Family::More, "improves one solution at a time"),
        Nsga2 | Moead => (Family::More, "a baseline that proves nothing"),
        Vmpmbbo | Mgga => (Family::More, "a baseline for VM consolidation"),
    }
}

/// The options of a select. The one that is `chosen` has its name alone, which fits the closed list.
pub fn algorithm_options(chosen: Algorithm) -> Html {
    let option = |&algorithm: &Algorithm| {
        let line = if algorithm == chosen { String::new() } else { format!(": {}", entry(algorithm).1) };
        html! { <option value={algorithm.name()}>{ format!("{}{line}", algorithm_label(algorithm)) }</option> }
    };
    html! {
        for (family, label) in FAMILIES {
            <optgroup {label}>{ for Algorithm::ALL.iter().filter(|it| entry(**it).0 == family).map(option) }</optgroup>
        }
    }
}
