//! The exports of the WebAssembly modules, as www/page.d.ts and www/solver.d.ts declare them.

#[cfg(target_arch = "wasm32")]
mod exports {
    use wasm_bindgen::prelude::*;

    #[cfg(any(feature = "page", not(feature = "solver")))]
    #[wasm_bindgen]
    pub fn page(module: JsValue, worker_url: String) {
        paretoscope::start_page(module, worker_url);
    }

    #[cfg(any(feature = "solver", not(feature = "page")))]
    #[wasm_bindgen]
    pub fn worker() {
        paretoscope::start_worker();
    }
}

fn main() {}
