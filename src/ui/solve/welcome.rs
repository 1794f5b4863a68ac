//! What a first visitor sees in place of empty plots: what the tool is for, and three ways in.

use yew::prelude::*;

use crate::page::work::About;
use crate::ui::app::{App, BLANK, use_app};
use crate::ui::browser::check_inputs;
use crate::ui::examples::Example;
use crate::ui::store::on;
use crate::ui::widgets::{FileButton, Icon};

/// The places of the picture's points: the front from left to right, and some that it dominates.
const FRONT: [(u32, u32); 5] = [(84, 48), (124, 112), (196, 160), (290, 192), (404, 208)];
const BEATEN: [(u32, u32); 9] =
    [(150, 62), (196, 98), (240, 50), (246, 132), (300, 104), (338, 156), (392, 122), (424, 168), (430, 84)];

/// Whether nothing has been opened or run in this browser yet.
pub fn is_first_visit(app: App) -> bool {
    let (route, work) = (app.route.read(), app.work.read());
    let is_untouched = |kept: &About| Example::is_first(kept) && work.runs(&kept.key).is_empty();
    route.link.is_none()
        && !route.embed
        && app.solver.state().read().record.is_none()
        && work.instances().iter().all(|(_, kept)| is_untouched(kept))
}

fn picture() -> Html {
    let steps: String = FRONT.iter().map(|(x, y)| format!("H{x}V{y}")).collect();
    let dot = |class, radius: &'static str, &(x, y): &(u32, u32)| html! { <circle {class} cx={x.to_string()} cy={y.to_string()} r={radius}/> };
    html! {
        <svg viewBox="0 0 470 276" role="img"
            aria-label="Journeys by price and time. Five lie on the Pareto front, from cheap and slow to fast and dear. Each of the others is beaten on both counts.">
            <path class="region" d={format!("M84 14{steps}H460V14z")}/>
            <path class="axes" d="M36 14V244H460"/>
            <path class="edge" d={format!("M84 14{steps}H460")}/>
            { for BEATEN.iter().map(|place| dot("beaten", "5", place)) }
            { for FRONT.iter().map(|place| dot("best", "8", place)) }
            <text x="248" y="268" text-anchor="middle">{ "Price →" }</text>
            <text transform="translate(22 129) rotate(-90)" text-anchor="middle">{ "Travel time →" }</text>
            <text x="450" y="36" text-anchor="end">{ "beaten on both counts" }</text>
            <text x="100" y="36">{ "cheap, slow" }</text>
            <text x="456" y="234" text-anchor="end">{ "fast, dear" }</text>
            <text class="name" x="70" y="196">{ "the Pareto front" }</text>

        </svg>
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    /// The example has been read.
    pub is_ready: bool,
}

#[function_component]
pub fn Welcome(Props { is_ready }: &Props) -> Html {
    let app = use_app();
    let run = on!(=> |_| if check_inputs() { app.run() });
    html! {
        <section class="card welcome" aria-label="Welcome" data-testid="welcome">
            <div class="pitch">
                <h2>{ "When your goals conflict, Paretoscope finds the best trade-offs between them." }</h2>
                { picture() }
            </div>
            <div class="ways">
                <div>
                    <h3>{ "Try an example" }</h3>
                    <p>{ "Pack a knapsack for two kinds of profit, and watch the front grow." }</p>
                    <button type="button" class="button primary" disabled={!is_ready} onclick={run}>
                        { Icon::PLAY.html() }{ "Find the Pareto front" }
                    </button>
                </div>
                <div>
                    <h3>{ "Learn how it works" }</h3>
                    <p>{ "Short lessons in which you predict, and the solver answers." }</p>
                    <a class="button" href="#/learn">{ "Go to the lessons" }</a>
                </div>
                <div>
                    <h3>{ "Bring a problem" }</h3>
                    <p>{ "A spreadsheet or a model. It stays on your device." }</p>
                    <div class="row">
                        <FileButton label="A file" on_files={on!(=> |files| app.open_files(files))}/>
                        <button type="button" class="button" onclick={on!(=> |_| app.open_table(BLANK, None))}>{ "Paste cells" }</button>
                    </div>
                </div>
            </div>
        </section>
    }
}
