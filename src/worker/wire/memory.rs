//! Files for the native tests, which have no browser to hold them.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Content(pub Vec<u8>);

impl Content {
    pub fn new(bytes: &[u8], _media_type: &str) -> Self {
        Self(bytes.into())
    }

    pub fn joined(parts: &[Self], _media_type: &str) -> Option<Self> {
        Some(Self(parts.iter().flat_map(|part| &part.0).copied().collect()))
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn start(&self, length: usize) -> Result<Vec<u8>, String> {
        Ok(self.0.iter().take(length).copied().collect())
    }
}
