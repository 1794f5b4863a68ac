//! Step mode: the parts that the Solve view makes room for.

use yew::prelude::*;

use crate::plot::Series;

/// Below the Run button.
#[function_component]
pub fn Controls() -> Html {
    Html::default()
}

/// The first child of the board while a run is stepped through.
#[function_component]
pub fn Panels() -> Html {
    Html::default()
}

/// Points to draw behind the front.
#[hook]
pub fn use_backdrop() -> Option<Series> {
    None
}
