//! The solver with all that a first front does not need, as a WebAssembly module for www/workers/worker.js.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn start() -> JsValue {
    paretoscope::start_full_worker()
}

fn main() {}
