//! How messages travel between the page and its workers.
//!
//! Envelopes are JavaScript objects, so that a file can go along without being copied. Anything large
//! inside is [`Packed`] into bytes, which cross in one copy.

#[cfg(target_arch = "wasm32")]
mod browser;
#[cfg(not(target_arch = "wasm32"))]
mod memory;

use std::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[cfg(target_arch = "wasm32")]
pub use browser::{Content, open, seal};
#[cfg(not(target_arch = "wasm32"))]
pub use memory::Content;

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
        Self {
            bytes: postcard::to_extend(value, Vec::new()).expect("messages can be packed"),
            kind: PhantomData,
        }
    }

    /// Both ends are of one build, so the bytes always fit.
    pub fn unpack(&self) -> T {
        postcard::from_bytes(&self.bytes).expect("messages can be unpacked")
    }
}

impl<T: Serialize + DeserializeOwned> From<T> for Packed<T> {
    fn from(value: T) -> Self {
        Self::new(&value)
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

/// A value that cannot be packed, because it holds a [`Content`].
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct Bare<T>(T);

impl<T> Bare<T> {
    pub fn unpack(self) -> T {
        self.0
    }
}

impl<T> From<T> for Bare<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl Content {
    pub fn text(text: &str) -> Self {
        Self::new(text.as_bytes(), "text/plain")
    }

    pub fn json(value: &impl Serialize) -> Self {
        Self::new(&serde_json::to_vec(value).expect("every key is a string"), "application/json")
    }

    /// In a worker only.
    pub(super) fn bytes(&self) -> Result<Vec<u8>, String> {
        use crate::format::limits::TEXT_BYTES;
        if self.size() > TEXT_BYTES {
            return Err(format!("the file is larger than the limit of {} MB", TEXT_BYTES >> 20));
        }
        self.start(TEXT_BYTES)
    }
}
