//! Reading files within the size limit and writing them whole, with their names in every message.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use super::Failure;
use crate::format::{self, Format, ReadError, limits, text};
use crate::settings::Settings;
use crate::{Problem, workbook};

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

/// The text of a table. Of a workbook it is that of one sheet: the one `wanted`, or the first that looks like a table.
pub fn table(path: &Path, wanted: Option<&str>) -> Result<String, String> {
    parse(path, |bytes| {
        if !workbook::is_workbook(bytes) {
            return match wanted {
                Some(_) => Err("--sheet is for .xlsx and .ods files, and this is neither".into()),
                None => format::decode(bytes).map(String::from).map_err(|error| error.to_string()),
            };
        }
        let mut sheets = workbook::sheets(bytes)?;
        let (name, text) = sheets.remove(workbook::choose(&sheets, wanted)?);
        if wanted.is_none() && !sheets.is_empty() {
            say!("note: This is the sheet {}; --sheet takes another.", format::quote(&name));
        }
        text
    })
}

/// The problem in a file, with the migration budget and the grid of these settings.
pub fn problem(path: &Path, settings: &Settings) -> Result<Problem, String> {
    parse(path, |bytes| Problem::read_with(bytes, settings))
}

/// Several TSPLIB files as one problem, with an objective for each map.
pub fn maps(paths: &[PathBuf]) -> Result<Problem, String> {
    let (mut joined, mut problem) = (String::new(), None);
    for path in paths {
        let first_line = joined.lines().count() as u32;
        let text = parse(path, |bytes| format::decode(bytes).map(|text| text.into_owned()))?;
        if Format::of(&text) != Format::Tsplib {
            return Err(about(path, "it is not a TSPLIB map, and only those can be given as several files"));
        }
        joined += &format!("{}\nEOF\n", text.trim_end());
        let in_file = |error: ReadError| ReadError { line: error.line.saturating_sub(first_line), ..error };
        problem = Some(Problem::read_text(&joined).map_err(|error| about(path, in_file(error.into())))?);
    }
    problem.ok_or_else(|| "no file is given".into())
}

/// The last part of a path.
pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}

pub fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

/// Writes to standard output.
pub fn print(
    write: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>,
) -> Result<(), Failure> {
    let mut out = stdout();
    Ok(write(&mut out).and_then(|()| out.flush())?)
}

pub fn make_folder(folder: &Path) -> Result<(), Failure> {
    fs::create_dir_all(folder).map_err(|error| Failure::Other(about(folder, error)))
}

/// Writes a file so that, whenever the process is killed, it is either whole or not there.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    make_folder(path.parent().unwrap_or(Path::new(".")))?;
    // Machines that share a folder may have the same process number.
    let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    let draft = path.with_file_name(format!(".{}-{now}.part", std::process::id()));
    let written =
        File::create_new(&draft).and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()));
    written.and_then(|()| fs::rename(&draft, path)).map_err(|error| {
        fs::remove_file(&draft).ok();
        Failure::Other(about(path, error))
    })
}

/// A path that no command takes for a flag.
pub fn unlike_a_flag(path: &Path) -> PathBuf {
    Path::new(if path.to_string_lossy().starts_with('-') { "." } else { "" }).join(path)
}

/// A word as a POSIX shell must be given it.
pub fn shell_word(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./=+,".contains(c));
    if is_plain && !word.is_empty() { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
