//! The Learn view.

use yew::prelude::*;

#[function_component]
pub fn Learn() -> Html {
    Html::default()
}
