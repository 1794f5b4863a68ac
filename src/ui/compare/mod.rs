//! The Compare view.

use yew::prelude::*;

#[function_component]
pub fn Compare() -> Html {
    Html::default()
}
