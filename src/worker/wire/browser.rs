//! Files and envelopes as the browser has them.

use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, FileReaderSync};

/// Bytes that the browser holds, outside any module's memory.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Content(#[serde(with = "serde_wasm_bindgen::preserve")] pub Blob);

fn blob(parts: &Array, media_type: &str) -> Option<Content> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_blob_sequence_and_options(parts, &options).ok().map(Content)
}

impl Content {
    pub fn new(bytes: &[u8], media_type: &str) -> Self {
        blob(&Array::of1(&Uint8Array::from(bytes)), media_type).expect_throw("bytes make a blob")
    }

    /// The parts one after another, or `None` if there is no room for them.
    pub fn joined(parts: &[Self], media_type: &str) -> Option<Self> {
        blob(&parts.iter().map(|part| &part.0).collect(), media_type)
    }

    pub fn size(&self) -> usize {
        self.0.size() as usize
    }

    /// The first bytes, up to `length`. In a worker only.
    pub(in crate::worker) fn start(&self, length: usize) -> Result<Vec<u8>, String> {
        let read = |start: Blob| FileReaderSync::new()?.read_as_array_buffer(&start);
        let buffer = self.0.slice_with_f64_and_f64(0.0, length as f64).and_then(read);
        Ok(Uint8Array::new(buffer.map_err(|_| "the browser cannot read the file")?.as_ref()).to_vec())
    }
}

pub fn seal(message: &impl Serialize) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_large_number_types_as_bigints(true);
    message.serialize(&serializer).expect("messages can be sealed")
}

pub fn open<T: DeserializeOwned>(message: JsValue) -> T {
    serde_wasm_bindgen::from_value(message).expect("messages can be opened")
}
