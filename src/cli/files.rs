//! Reading files within the size limit, with their names in every message.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, StdoutLock};
use std::path::Path;

use crate::format::{self, Format, limits, text};
use crate::model::Instance;

/// Puts a file's name before a cause.
pub fn about(path: &Path, cause: impl Display) -> String {
    format!("{}: {cause}", path.display())
}

/// The bytes of a file, or of standard input for `-`.
pub fn bytes(path: &Path) -> Result<Vec<u8>, String> {
    let read = if path == Path::new("-") {
        text::read_at_most(io::stdin(), 0, limits::TEXT_BYTES)
    } else {
        File::open(path).and_then(|file| match usize::try_from(file.metadata()?.len()) {
            Ok(size @ ..=limits::TEXT_BYTES) => text::read_at_most(file, size, limits::TEXT_BYTES),
            _ => Ok(None),
        })
    };
    read.map_err(|error| about(path, error))?.ok_or_else(|| about(path, text::too_long()))
}

/// Reads a file and gives its bytes to `read`.
pub fn parse<T, E: Display>(path: &Path, read: impl FnOnce(&[u8]) -> Result<T, E>) -> Result<T, String> {
    read(&bytes(path)?).map_err(|cause| about(path, cause))
}

/// An instance with its migration budget, and the format it was in.
pub fn instance(path: &Path, migration_budget: f64) -> Result<(Instance, Format), String> {
    let (mut instance, format) = parse(path, |bytes| {
        let text = format::decode(bytes)?;
        format::read_text(&text).map(|instance| (instance, Format::of(&text)))
    })?;
    format::set_budget(&mut instance, migration_budget);
    Ok((instance, format))
}

pub fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}
