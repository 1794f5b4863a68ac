//! Saves a plot as SVG or PNG.

use wasm_bindgen::prelude::*;
use web_sys::{Blob, HtmlCanvasElement};
use yew::prelude::*;

use crate::page::words::file_stem;
use crate::ui::browser::{document, download};
use crate::ui::plots::draw_on_canvas;
use crate::ui::store::on;
use crate::ui::widgets::{Icon, Menu};
use crate::worker::wire::Content;
use paretoscope_plot::{Scene, Theme, to_svg};

/// Enough for print.
const PNG_SCALE: f64 = 3.0;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub title: AttrValue,
    pub compose: Callback<Theme, Scene>,
    /// Other items of the plot's menu.
    #[prop_or_default]
    pub children: Html,
}

/// Exports are always light: they go into papers and slides, whatever the screen's colours.
#[function_component]
pub fn ExportMenu(Props { title, compose, children }: &Props) -> Html {
    let stem = file_stem(&title.to_lowercase());
    let svg = on!(compose, stem => |_| save_svg(&compose.emit(Theme::default()), &stem));
    let png = on!(compose => |_| save_png(&compose.emit(Theme::default()), &stem));
    html! {
        <Menu label={format!("Export and more: {title}")} icon={Icon::MORE}>
            { children.clone() }
            <button type="button" class="menu-item" onclick={svg}>{ "Save as SVG" }</button>
            <button type="button" class="menu-item" onclick={png}>{ "Save as PNG" }</button>
        </Menu>
    }
}

fn save_svg(scene: &Scene, stem: &str) -> Option<()> {
    download(&format!("{stem}.svg"), &Content::new(to_svg(scene)?.as_bytes(), "image/svg+xml").0);
    Some(())
}

fn save_png(scene: &Scene, stem: &str) -> Option<()> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    draw_on_canvas(scene, &canvas, PNG_SCALE)?;
    let name = format!("{stem}.png");
    let save =
        Closure::once_into_js(move |image: Option<Blob>| image.iter().for_each(|png| download(&name, png)));
    canvas.to_blob(save.unchecked_ref()).ok()
}
