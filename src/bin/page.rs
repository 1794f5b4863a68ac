//! The page's WebAssembly module, which www/main.js starts.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn start(site: JsValue) {
    paretoscope::start_page(site);
}

fn main() {}
