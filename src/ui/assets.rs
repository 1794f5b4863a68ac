//! The site's other files, which www/main.js finds by their plain names and loads on demand.

use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    /// `site` in www/main.js.
    #[derive(Clone)]
    pub type Site;
    /// Whether the site has a file of this plain name.
    #[wasm_bindgen(method)]
    pub fn has(this: &Site, name: &str) -> bool;
    #[wasm_bindgen(method, js_name = importModule)]
    fn import_module(this: &Site, name: &str) -> Promise;
    #[wasm_bindgen(method, js_name = fetchText)]
    fn fetch_text(this: &Site, name: &str) -> Promise;
    /// Has the rest of the site downloaded in the background, for use offline.
    #[wasm_bindgen(method, js_name = keepOffline)]
    pub fn keep_offline(this: &Site);
    /// A worker that runs the named module, as soon as that is loaded. It takes orders at once.
    #[wasm_bindgen(method, catch, js_name = startWorker)]
    pub fn start_worker(this: &Site, module: &str) -> Result<web_sys::Worker, JsValue>;
    /// Whether the page is the single file, and not a site.
    #[wasm_bindgen(method, getter, js_name = isCopy)]
    pub fn is_copy(this: &Site) -> bool;
    /// The address at which the receiver of a link finds the page; empty if there is none.
    #[wasm_bindgen(method)]
    pub fn address(this: &Site) -> String;
    #[wasm_bindgen(method, js_name = singleFile)]
    fn make_single_file(this: &Site, opens: &str) -> Promise;
}

impl Site {
    /// The whole application as one HTML file, which opens at a link's fragment unless that is empty.
    pub async fn single_file(&self, opens: &str) -> Result<web_sys::Blob, String> {
        Ok(loaded(self.make_single_file(opens)).await?.unchecked_into())
    }

    /// The exports of a script of www/on-demand.
    pub async fn import(&self, name: &str) -> Result<JsValue, String> {
        loaded(self.import_module(name)).await
    }

    /// The text of a file of www/on-demand, or of a page of the manual, such as `README.md` or `docs/page.md`.
    pub async fn text(&self, name: &str) -> Result<String, String> {
        Ok(loaded(self.fetch_text(name)).await?.as_string().unwrap_or_default())
    }
}

async fn loaded(loading: Promise) -> Result<JsValue, String> {
    JsFuture::from(loading).await.map_err(|cause| cause.as_string().unwrap_or_default())
}
