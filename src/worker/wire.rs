//! How messages travel between the page and its workers.
//!
//! Envelopes are JavaScript objects, so that a file can go along without being copied. Anything large
//! inside is [`Packed`] into bytes, which cross in one copy.

use std::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

use crate::format::limits;

/// A value as bytes. The page passes these on without looking inside.
#[derive(Serialize, Deserialize)]
#[serde(transparent, bound = "")]
pub struct Packed<T> {
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    #[serde(skip)]
    kind: PhantomData<T>,
}

impl<T: Serialize + DeserializeOwned> Packed<T> {
    pub fn new(value: &T) -> Self {
        Self { bytes: postcard::to_stdvec(value).expect("messages can be packed"), kind: PhantomData }
    }

    /// Both ends are of one build, so the bytes always fit.
    pub fn unpack(&self) -> T {
        postcard::from_bytes(&self.bytes).expect("messages can be unpacked")
    }
}

impl Packed<()> {
    /// For an answer whose type only its question tells.
    pub fn cast<T>(self) -> Packed<T> {
        Packed { bytes: self.bytes, kind: PhantomData }
    }
}

impl<T> PartialEq for Packed<T> {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl<T> Clone for Packed<T> {
    fn clone(&self) -> Self {
        Self { bytes: self.bytes.clone(), kind: PhantomData }
    }
}

/// Bytes that the browser holds, outside any module's memory.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Content(#[serde(with = "serde_wasm_bindgen::preserve")] pub Blob);

impl Content {
    pub fn new(bytes: &[u8], media_type: &str) -> Self {
        let (parts, options) =
            (js_sys::Array::of1(&js_sys::Uint8Array::from(bytes)), web_sys::BlobPropertyBag::new());
        options.set_type(media_type);
        Self(Blob::new_with_u8_array_sequence_and_options(&parts, &options).expect_throw("bytes make a blob"))
    }

    pub fn text(text: &str) -> Self {
        Self::new(text.as_bytes(), "text/plain")
    }

    pub fn json(value: &impl Serialize) -> Self {
        Self::new(&serde_json::to_vec(value).expect("every key is a string"), "application/json")
    }

    pub fn size(&self) -> usize {
        self.0.size() as usize
    }

    /// In a worker only.
    pub(super) fn bytes(&self) -> Result<Vec<u8>, String> {
        if self.0.size() > limits::TEXT_BYTES as f64 {
            return Err(format!("the file is larger than the limit of {} MB", limits::TEXT_BYTES >> 20));
        }
        let buffer = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(&self.0));
        Ok(js_sys::Uint8Array::new(buffer.map_err(|_| "the browser cannot read the file")?.as_ref()).to_vec())
    }
}

pub fn seal(message: &impl Serialize) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_large_number_types_as_bigints(true);
    message.serialize(&serializer).expect("messages can be sealed")
}

pub fn open<T: DeserializeOwned>(message: JsValue) -> T {
    serde_wasm_bindgen::from_value(message).expect("messages can be opened")
}
