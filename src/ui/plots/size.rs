//! Follows the size of an element and the screen's pixel ratio.

use gloo_events::EventListener;
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

use crate::ui::browser::window;
use paretoscope_plot::Pixel;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    /// In CSS pixels.
    pub pixels: Pixel,
    pub ratio: f64,
}

impl Size {
    /// Whether there is room to draw anything.
    pub fn is_usable(self) -> bool {
        self.pixels.0 >= 80.0 && self.pixels.1 >= 60.0
    }
}

/// The size of an element that lives as long as the component.
#[hook]
pub fn use_size(node: &NodeRef) -> Size {
    let size = use_state_eq(Size::default);
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let element: Element = node.cast().expect_throw("the measured element is rendered");
        let measured = element.clone();
        let measure = move || {
            let pixels = (measured.client_width().into(), measured.client_height().into());
            setter.set(Size { pixels, ratio: window().device_pixel_ratio() });
        };
        let on_resize = Closure::<dyn Fn()>::new(measure.clone());
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).unwrap_throw();
        observer.observe(&element);
        // Zooming the browser changes the ratio, and not always the size.
        let on_zoom = EventListener::new(&window(), "resize", move |_| measure());
        move || {
            observer.disconnect();
            drop((on_resize, on_zoom));
        }
    });
    *size
}
