//! The bar that offers a way back from what has just happened. It floats, so that nothing moves under the pointer.

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use crate::page::notices::Offer;
use crate::ui::app::use_app;
use crate::ui::store::{on, use_store};
use crate::ui::widgets::{Icon, IconButton, once};

/// After this, the list of kept work still has the way back.
const SHOWN_MS: u32 = 15_000;

#[function_component]
pub fn OfferBar() -> Html {
    let app = use_app();
    let offer = use_store(&app.offer);
    use_effect_with(offer.clone(), move |offer| {
        let timer = offer.as_ref().map(|_| Timeout::new(SHOWN_MS, move || app.offer.set(None)));
        move || drop(timer)
    });
    let take = |offer: Offer| {
        once(on!(=> |_| {
            app.offer.set(None);
            match offer {
                Offer::Undo(id) => app.bring_back(id),
                Offer::OwnSettings => app.show_own_view(),
            }
        }))
    };
    html! {
        <div class="offer" aria-live="polite">
            if let Some((text, offer)) = offer {
                <div class="card" data-testid="offer">
                    <p>{ text }</p>
                    <button type="button" class="button" onclick={take(offer)}>
                        { if offer == Offer::OwnSettings { "Use mine" } else { "Undo" } }
                    </button>
                    <IconButton icon={Icon::CLOSE} label="Dismiss" onclick={on!(=> |_| app.offer.set(None))}/>
                </div>
            }
        </div>
    }
}
