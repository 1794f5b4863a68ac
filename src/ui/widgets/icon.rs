//! Line icons on a grid of 24.

use yew::prelude::*;

/// An icon's SVG path.
#[derive(Clone, Copy, PartialEq)]
pub struct Icon(pub &'static str);

impl Icon {
    pub const PLAY: Self = Self("M7 4.5v15l12-7.5z");
    pub const PAUSE: Self = Self("M7 5h3v14H7zM14 5h3v14h-3z");
    pub const STOP: Self = Self("M6 6h12v12H6z");
    pub const CLOSE: Self = Self("M6 6l12 12M18 6L6 18");
    pub const CHECK: Self = Self("M5 13l4 4L19 7");
    pub const CHEVRON: Self = Self("M7 10l5 5 5-5");
    pub const DOWNLOAD: Self = Self("M12 4v11M7 11l5 5 5-5M5 20h14");
    pub const UPLOAD: Self = Self("M12 16V5M7 9l5-5 5 5M5 20h14");
    pub const SHARE: Self = Self("M9 15l6-6M11 7l2-2a4 4 0 0 1 6 6l-2 2M13 17l-2 2a4 4 0 0 1-6-6l2-2");
    pub const EDIT: Self = Self("M4 20l1-5L16 4l4 4L9 19zM13 7l4 4");
    pub const DICE: Self = Self("M7 4h10q3 0 3 3v10q0 3-3 3H7q-3 0-3-3V7q0-3 3-3zM8 8l1 1M15 15l1 1M12 12h0");
    pub const ZOOM_IN: Self = Self("M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM16 16l5 5M8 11h6M11 8v6");
    pub const ZOOM_OUT: Self = Self("M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM16 16l5 5M8 11h6");
    pub const FIT: Self = Self("M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5");
    pub const FILTER: Self = Self("M4 5h16l-6 8v7l-4-2v-5z");
    pub const MORE: Self = Self(
        "M4 12a1 1 0 1 0 2 0 1 1 0 1 0-2 0M11 12a1 1 0 1 0 2 0 1 1 0 1 0-2 0M18 12a1 1 0 1 0 2 0 1 1 0 1 0-2 0",
    );
    pub const PIN: Self = Self("M9 4h6l-1 6 4 4H6l4-4zM12 14v7");
    pub const TABLE: Self = Self("M4 5h16v14H4zM4 10h16M4 14h16M10 5v14");
    pub const PLUS: Self = Self("M12 5v14M5 12h14");
    pub const TEMPLATE: Self = Self("M6 3h8l4 4v14H6zM9 12h6M9 16h6");
    pub const LOCK: Self = Self("M6 11h12v9H6zM8 11V8a4 4 0 0 1 8 0v3");
    pub const SLIDERS: Self = Self("M4 7h10M18 7h2M4 17h2M10 17h10M14 4v6M10 14v6");
    pub const SCREEN: Self = Self("M3 4h18v12H3zM12 16v4M8 20h8");
    pub const WARNING: Self = Self("M12 4l9 16H3zM12 10v4M12 17h0");
    pub const LEFT: Self = Self("M14 7l-5 5 5 5");
    pub const RIGHT: Self = Self("M10 7l5 5-5 5");
    pub const COPIES: Self = Self("M9 9h11v11H9zM5 15H4V4h11v1");
    pub const INFO: Self = Self("M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 11v5M12 8h0");

    /// Hidden from screen readers: put words beside it, or a label on its button.
    pub fn html(self) -> Html {
        html! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d={self.0}/></svg> }
    }
}
