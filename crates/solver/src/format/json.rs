//! What all our JSON files share: a format number, bounded size, and settings that keep their meaning.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{DeserializeOwned, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{ReadError, limits};
use crate::settings::{SPECS, Settings};

/// The settings of which it goes without saying that they are not set.
const ONLY_IF_SET: &[&str] = &["lock", "tick-limit", "limits", "lexicographic", "ties", "grid"];

/// Reads JSON, unless it has so many parts that they might not fit in memory.
pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    let bytes = text.as_bytes();
    if memchr::memchr3_iter(b':', b'[', b'{', bytes).count() > limits::JSON_PARTS {
        return Err(ReadError::whole(limits::exceeded("fields and lists", limits::JSON_PARTS)));
    }
    if memchr::memchr_iter(b',', bytes).count() > limits::JSON_VALUES {
        return Err(ReadError::whole(limits::exceeded("values", limits::JSON_VALUES)));
    }
    Ok(serde_json::from_str(text)?)
}

/// Reads `what`, after a look at its `format` number: the other fields of a newer file could mislead.
pub fn parse_versioned<T: DeserializeOwned>(text: &str, what: &str, newest: u32) -> Result<T, ReadError> {
    #[derive(Deserialize)]
    struct Versioned {
        format: Option<u64>,
    }
    if !text.trim_start().starts_with('{') {
        return Err(ReadError::at(
            text,
            0,
            format!("this is not {what}, which is JSON and starts with `{{`"),
        ));
    }
    match parse::<Versioned>(text)?.format {
        None | Some(0) => Err(ReadError::whole(format!("this is not {what}: it has no `format` number"))),
        Some(format) if format > newest.into() => Err(ReadError::whole(newer(what, format, newest))),
        Some(_) => Ok(serde_json::from_str(text)?),
    }
}

/// The cause to give for a file whose format is newer than this release reads.
pub fn newer(what: &str, format: u64, newest: u32) -> String {
    format!(
        "this is {what} of format {format}, from a newer Paretoscope; this one reads up to format {newest}"
    )
}

/// Every setting that the algorithm reads, defaults included, so that a later change of a default does
/// not change what a link or a file means; and any other that was changed.
pub fn explicit(settings: &Settings) -> BTreeMap<String, String> {
    let read = SPECS.iter().filter(|spec| spec.applies_to(settings.algorithm));
    read.filter(|spec| !ONLY_IF_SET.contains(&spec.key))
        .filter_map(|spec| Some((spec.key.to_owned(), settings.get(spec.key)?)))
        .chain(settings.changed())
        .collect()
}

pub fn write_explicit<S: Serializer>(settings: &Settings, serializer: S) -> Result<S::Ok, S::Error> {
    explicit(settings).serialize(serializer)
}

/// A list of strings without line ends, held as one: a large result names many millions of variables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words(String);

impl Words {
    /// The words, in order.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.split_terminator('\n')
    }
}

impl<S: AsRef<str>> FromIterator<S> for Words {
    fn from_iter<I: IntoIterator<Item = S>>(words: I) -> Self {
        Self(words.into_iter().fold(String::new(), |all, word| all + word.as_ref() + "\n"))
    }
}

impl Serialize for Words {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Words {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for Words {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list of strings")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self, A::Error> {
        let words = std::iter::from_fn(|| list.next_element::<String>().transpose());
        words
            .map(|word| word.map(|word| if word.contains('\n') { word.replace('\n', " ") } else { word }))
            .collect()
    }
}
