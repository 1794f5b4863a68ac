//! Lets a student pick soft literals, and has the oracle say whether they are an MCS.

use yew::prelude::*;

use super::prose;
use crate::page::words::sentence;
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::ui::store::on;
use crate::worker::queries::{Judge, Softs};
use paretoscope_course::probe::{Standing, Verdict};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
}

fn verdict(answer: &Result<Verdict, String>) -> Html {
    let (class, headline, reason) = match answer {
        Ok(Verdict { standing: Standing::Mcs, reason }) => ("good", "An MCS. ", reason.clone()),
        Ok(Verdict { standing: Standing::NotMinimal, reason }) => ("warn", "Not minimal. ", reason.clone()),
        Ok(Verdict { reason, .. }) => ("warn", "Not a correction set. ", reason.clone()),
        Err(cause) => ("bad", "Undecided. ", sentence(cause)),
    };
    html! {
        <div class={classes!("callout", class)} data-testid="mcs-verdict">
            <p><strong>{ headline }</strong>{ prose(&reason) }</p>
        </div>
    }
}

#[function_component]
pub fn Checker(Props { problem }: &Props) -> Html {
    let (names, picked) = (use_latest(problem.clone(), |problem| problem.ask(Softs())), use_state(Vec::new));
    let answer =
        use_latest((problem.clone(), Vec::clone(&picked)), |(problem, picked)| problem.ask(Judge(picked)));
    let names = match names.as_ref().map(|answer| &answer.1) {
        Some(Ok(names)) => names,
        Some(Err(cause)) => {
            return html! { <p class="empty">{ sentence(&format!("no set can be checked: {cause}")) }</p> };
        }
        None => return Html::default(),
    };
    let toggle = |(place, name): (usize, &String)| {
        let pressed = picked.contains(&place);
        let onclick = on!(picked => |_| {
            picked.set(picked.iter().copied().filter(|&other| other != place).chain((!pressed).then_some(place)).collect())
        });
        html! {
            <button type="button" class={classes!("token", pressed.then_some("corrected"))}
                aria-pressed={pressed.to_string()} {onclick}>{ name }</button>
        }
    };
    html! {
        <div class="stack checker">
            <p>{ "Pick the soft literals to give up. Are they a minimal correction set?" }</p>
            <div class="tokens" role="group" aria-label="Soft literals to give up">{ for names.iter().enumerate().map(toggle) }</div>
            <div role="status">{ answer.map(|answer| verdict(&answer.1)) }</div>
        </div>
    }
}
