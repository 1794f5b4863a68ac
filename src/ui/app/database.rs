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

    /// Begins to store a value, or to delete it if it is `None`. The future ends when that is on disk.
    pub fn write(&self, name: &str, value: Option<&JsValue>) -> Result<JsFuture, JsValue> {
        let transaction = self.0.transaction_with_str_and_mode(TABLE, IdbTransactionMode::Readwrite)?;
        let table = transaction.object_store(TABLE)?;
        match value {
            Some(value) => table.put_with_key(value, &name.into())?,
            None => table.delete(&name.into())?,
        };
        Ok(JsFuture::from(Promise::new(&mut |resolve, reject| {
            transaction.set_oncomplete(Some(&resolve));
            transaction.set_onabort(Some(&reject));
        })))
    }
}
