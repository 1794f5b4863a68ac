//! The WebAssembly module that is both the page and its workers; www/web.d.ts declares its exports.

#[cfg(target_arch = "wasm32")]
mod exports {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    pub fn page(module: JsValue, worker_url: String) {
        paretoscope::start_page(module, worker_url);
    }

    #[wasm_bindgen]
    pub fn worker() {
        paretoscope::start_worker();
    }
}

fn main() {}
