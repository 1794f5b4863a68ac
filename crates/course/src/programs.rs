//! Programs of the lab, as links and lessons carry them. Nothing here runs one.

use serde::{Deserialize, Serialize};

use super::checksum;
use paretoscope_solver::format::link::{Link, Part};
use paretoscope_solver::format::{limits, printable};

/// The largest program that is read, in bytes.
pub const PROGRAM_BYTES: usize = 100_000;
/// The most programs in one link, and in one comparison.
pub const MOST_PROGRAMS: usize = 8;
const TITLE_LENGTH: usize = 60;

/// A Python file with its title.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Listing {
    /// What lists call it.
    pub title: String,
    /// Its code.
    pub text: String,
}

impl Listing {
    /// Tidies the title and the ends of the lines, and refuses a text that is too long.
    pub fn new(title: &str, text: &str) -> Result<Self, String> {
        if text.len() > PROGRAM_BYTES {
            return Err(limits::exceeded("bytes in a program", PROGRAM_BYTES));
        }
        let title =
            printable(Some(title.trim()).filter(|it| !it.is_empty()).unwrap_or("Program"), TITLE_LENGTH);
        Ok(Self { title, text: text.trim_start_matches('\u{feff}').replace("\r\n", "\n") })
    }

    /// The name under which its reader's copy is kept. So the same link leads back to that copy, with its changes.
    pub fn id(&self) -> String {
        format!("given-{:08x}{:08x}", checksum(&self.title), checksum(&self.text))
    }

    /// The programs of a link; most links have none.
    pub fn of_link(link: &Link) -> Result<Vec<Self>, String> {
        let Some(json) = link.parts.get(&Part::Programs) else { return Ok(Vec::new()) };
        let all: Vec<Self> = serde_json::from_str(json).map_err(|_| "its programs are damaged")?;
        if all.len() > MOST_PROGRAMS {
            return Err(limits::exceeded("programs", MOST_PROGRAMS));
        }
        all.iter().map(|it| Self::new(&it.title, &it.text)).collect()
    }

    /// Adds programs to a link.
    pub fn add_to(all: &[Self], mut link: Link) -> Link {
        let json = || serde_json::to_string(all).expect("every key is a string");
        link.parts.extend((!all.is_empty()).then(|| (Part::Programs, json())));
        link
    }
}
