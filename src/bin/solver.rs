//! The solver, as a WebAssembly module for www/workers/worker.js.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn start() -> JsValue {
    paretoscope::start_worker()
}

fn main() {}
