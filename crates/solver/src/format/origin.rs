//! What a citation of a result needs: the release that found it, and a hash of its instance.

use sha2::{Digest, Sha256};

/// The version of this release.
pub const RELEASE: &str = env!("CARGO_PKG_VERSION");

/// Where a result comes from. The default is this release, and an instance that has no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The release that made the run. A result that is read back keeps its own, and the earliest have none.
    pub version: Option<String>,
    /// The SHA-256 of the instance's unpacked text, in hexadecimal.
    pub instance_sha256: Option<String>,
}

impl Default for Origin {
    fn default() -> Self {
        Self { version: Some(RELEASE.into()), instance_sha256: None }
    }
}

/// The SHA-256 of a text, as `sha256sum` prints it.
pub fn sha256(text: &str) -> String {
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}
