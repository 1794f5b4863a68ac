//! One IndexedDB table of values by name.

use gloo_timers::callback::Timeout;
use js_sys::{Array, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{IdbDatabase, IdbRequest, IdbTransactionMode};

use crate::ui::browser::window;

const NAME: &str = "paretoscope";
const TABLE: &str = "shelf";
/// Some browsers never answer when storage is blocked.
const PATIENCE_MS: u32 = 8000;

pub struct Database(IdbDatabase);

async fn result_of(request: &IdbRequest) -> Result<JsValue, JsValue> {
    let settled = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
        Timeout::new(PATIENCE_MS, move || drop(reject.call0(&JsValue::NULL))).forget();
    });
    JsFuture::from(settled).await?;
    request.result()
}

impl Database {
    pub async fn open() -> Result<Self, JsValue> {
        let request = window().indexed_db()?.ok_or(JsValue::NULL)?.open(NAME)?;
        let opening = request.clone();
        let create = Closure::once_into_js(move || {
            opening
                .result()
                .and_then(|database| database.unchecked_into::<IdbDatabase>().create_object_store(TABLE))
                .ok();
        });
        request.set_onupgradeneeded(Some(create.unchecked_ref()));
        Ok(Self(result_of(&request).await?.unchecked_into()))
    }

    /// Large values are blobs, which stay on disk until they are read.
    pub async fn entries(&self) -> Result<Vec<(String, JsValue)>, JsValue> {
        let table = self.0.transaction_with_str(TABLE)?.object_store(TABLE)?;
        // Requests finish in order, so the names are there once the values are.
        let (names, values) = (table.get_all_keys()?, table.get_all()?);
        let (values, names) = (Array::from(&result_of(&values).await?), Array::from(&names.result()?));
        Ok(names.iter().zip(values).filter_map(|(name, value)| Some((name.as_string()?, value))).collect())
    }

    /// The values of these names, of which one that is missing is `undefined`.
    pub async fn read(&self, names: &[String]) -> Result<Vec<JsValue>, JsValue> {
        let table = self.0.transaction_with_str(TABLE)?.object_store(TABLE)?;
        let requests = names.iter().map(|name| table.get(&name.into())).collect::<Result<Vec<_>, _>>()?;
        result_of(requests.last().ok_or(JsValue::NULL)?).await?;
        requests.iter().map(IdbRequest::result).collect()
    }

    /// Begins to store values, and to delete those that are `None`: all of that, or nothing. The future ends when it
    /// is on disk, or fails with the browser's error.
    pub fn write(
        &self,
        changes: &[(String, Option<JsValue>)],
    ) -> Result<impl Future<Output = Result<(), JsValue>> + use<>, JsValue> {
        let transaction = self.0.transaction_with_str_and_mode(TABLE, IdbTransactionMode::Readwrite)?;
        let table = transaction.object_store(TABLE)?;
        for (name, value) in changes {
            match value {
                Some(value) => table.put_with_key(value, &name.into()),
                None => table.delete(&name.into()),
            }
            .inspect_err(|_| drop(transaction.abort()))?;
        }
        let done = JsFuture::from(Promise::new(&mut |resolve, reject| {
            transaction.set_oncomplete(Some(&resolve));
            transaction.set_onabort(Some(&reject));
        }));
        Ok(async move { done.await.map(drop).map_err(|_| transaction.error().into()) })
    }
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = ["navigator", "storage"], catch)]
    fn persist() -> Result<Promise, JsValue>;
    #[wasm_bindgen(js_namespace = ["navigator", "storage"], catch)]
    fn persisted() -> Result<Promise, JsValue>;
}

/// Whether the browser has promised not to clear the site's data when it needs room. To `ask` may prompt the user.
pub async fn is_persistent(ask: bool) -> bool {
    let Ok(answer) = (if ask { persist() } else { persisted() }) else { return false };
    JsFuture::from(answer).await.is_ok_and(|answer| answer.is_truthy())
}
