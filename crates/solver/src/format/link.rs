//! Share links. The fragment is `v1.LENGTH.DATA` and a closing letter, where DATA is JSON, packed with
//! zlib and written in URL-safe base64. The length tells a cut-off link from a damaged one, and the
//! letter keeps mail programs from taking a final `-` for punctuation.
//!
//! Format 2, `v2.LENGTH.DATA`, adds named [`Part`]s. A reader of format 1 would drop them without a word,
//! so a link that has any is written in format 2, and every other link in format 1.

use std::collections::BTreeMap;
use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::Compression;
use serde::{Deserialize, Serialize};

use super::plan::{Plan, Variant};
use super::{ReadError, Source, json, limits, text};
use crate::algorithms::{listing, step_revision};
use crate::settings::{Algorithm, Settings};

/// The newest version of links that this release reads.
pub const FORMAT: u32 = 2;

/// The name of an optional part of a link. A part is a text, which the module that uses it writes and reads.
/// A link with a part that is not named here is refused, since it would not open whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Part {
    /// The revision of the algorithm's steps that `step` counts in; 1 if it is absent.
    StepRevision,
    /// What a student has chosen in a stepped run.
    StepChoices,
    /// Limits, weights and a point on the front, as the JSON of `Choices`.
    Choices,
    /// The Markdown text of a lesson.
    Lesson,
    /// Python programs for the lab, as a JSON list. Each has a `title` and a `text`.
    Programs,
}

/// All that a link can carry. Decoding one only unpacks and checks it: nothing is generated or solved.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Link {
    /// The instance to open.
    #[serde(skip_serializing_if = "is_default")]
    pub instance: Option<Source>,
    /// The algorithm and its settings.
    #[serde(serialize_with = "json::write_explicit")]
    pub settings: Settings,
    /// The view of the page to open.
    #[serde(skip_serializing_if = "is_default")]
    pub view: Option<String>,
    /// The name of a built-in lesson to open.
    #[serde(skip_serializing_if = "is_default")]
    pub lesson: Option<String>,
    /// The step of the trace, or of the lesson, to open on.
    #[serde(skip_serializing_if = "is_default")]
    pub step: Option<u32>,
    /// What to compare on the instance.
    #[serde(skip_serializing_if = "is_default")]
    pub comparison: Vec<Variant>,
    /// The plan of an experiment to open.
    #[serde(skip_serializing_if = "is_default")]
    pub experiment: Option<Plan>,
    /// A teacher's note, in plain text.
    #[serde(skip_serializing_if = "is_default")]
    pub note: String,
    /// Whether the page is shown without its frame.
    #[serde(skip_serializing_if = "is_default")]
    pub embed: bool,
    /// Whether the page is shown at the size for a projector.
    #[serde(skip_serializing_if = "is_default")]
    pub presentation: bool,
    /// The parts that format 2 adds.
    #[serde(skip_serializing_if = "is_default")]
    pub parts: BTreeMap<Part, String>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Why a link cannot be made or opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    /// The text is no share link.
    #[error("this is not a Paretoscope link")]
    Foreign,
    /// The link is shorter than it says.
    #[error("this link is cut off; ask for it again, and copy all of it")]
    CutOff,
    /// The link cannot be unpacked.
    #[error("this link is damaged: some of its characters were changed on the way")]
    Damaged,
    /// The link is in this format, which is newer than [`FORMAT`].
    #[error("{}", json::newer("a link", *.0, FORMAT))]
    Newer(u64),
    /// The content does not fit in a link.
    #[error(
        "this is too large for a link, which holds up to {} characters; share a file instead",
        limits::LINK_LENGTH
    )]
    TooLong,
    /// The content breaks a limit or is malformed, as the text says.
    #[error("this link cannot be used: {0}")]
    Invalid(String),
}

/// Whether a URL's fragment, with or without its `#`, is meant as a share link and not as a plain route.
pub fn is_link(fragment: &str) -> bool {
    matches!(fragment.trim_start_matches('#').as_bytes(), [b'v', b'0'..=b'9', ..])
}

impl Link {
    /// Makes the link open on this step of its algorithm's trace. It records the revision of the steps too, without
    /// which the page would warn that they have changed.
    pub fn at_step(mut self, step: u32) -> Self {
        // The page steps through SCLD in place of an algorithm that has no listing.
        let is_listed = !listing(self.settings.algorithm).is_empty();
        let revision = if is_listed { self.settings.step_revision() } else { step_revision(Algorithm::Scld) };
        self.parts.extend((revision != 1).then(|| (Part::StepRevision, revision.to_string())));
        Self { step: Some(step), ..self }
    }

    /// The oldest format that holds all of it.
    fn format(&self) -> u32 {
        if self.parts.is_empty() { 1 } else { FORMAT }
    }

    /// The fragment, without its `#`.
    pub fn encode(&self) -> Result<String, LinkError> {
        self.check().map_err(LinkError::Invalid)?;
        let json = serde_json::to_vec(self).map_err(|error| LinkError::Invalid(error.to_string()))?;
        if json.len() > limits::LINK_BYTES {
            return Err(LinkError::TooLong);
        }
        let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), Compression::best());
        // In pieces, to give up early on a large instance.
        for piece in json.chunks(1 << 16) {
            packer.write_all(piece).expect("writing to memory succeeds");
            if packer.get_ref().len() > limits::LINK_LENGTH {
                return Err(LinkError::TooLong);
            }
        }
        let fragment = fragment(self.format(), &packer.finish().expect("writing to memory succeeds"));
        if fragment.len() > limits::LINK_LENGTH { Err(LinkError::TooLong) } else { Ok(fragment) }
    }

    /// The whole link for the page at `base`, whose own fragment is dropped.
    pub fn url(&self, base: &str) -> Result<String, LinkError> {
        Ok(format!("{}#{}", base.split('#').next().unwrap_or(base), self.encode()?))
    }

    /// Reads a whole link or its fragment. Line breaks within it and punctuation after it do no harm.
    pub fn decode(link: &str) -> Result<Self, LinkError> {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
        if fragment.len() > 2 * limits::LINK_LENGTH {
            return Err(LinkError::TooLong);
        }
        let fragment = unescape(fragment);
        if !is_link(&fragment) {
            return Err(LinkError::Foreign);
        }
        let mut parts = fragment[1..].splitn(3, '.');
        // A later format need share no more with this one than its number.
        let digits = parts.next().and_then(|part| part.split(|c: char| !c.is_ascii_digit()).next());
        match digits.and_then(|digits| digits.parse::<u64>().ok()) {
            Some(format) if format > FORMAT.into() => return Err(LinkError::Newer(format)),
            None | Some(0) => return Err(LinkError::Damaged),
            Some(_) => {}
        }
        let (length, data) = parts.next().zip(parts.next()).ok_or(LinkError::CutOff)?;
        let data = match length.parse().map_err(|_| LinkError::Damaged)? {
            length @ ..=limits::LINK_LENGTH => data.as_bytes().get(..length).ok_or(LinkError::CutOff)?,
            _ => return Err(LinkError::TooLong),
        };
        let packed = URL_SAFE_NO_PAD.decode(data).map_err(|_| LinkError::Damaged)?;
        let json = text::read_at_most(flate2::bufread::ZlibDecoder::new(&*packed), 0, limits::LINK_BYTES);
        let json = json.map_err(|_| LinkError::Damaged)?.ok_or(LinkError::TooLong)?;
        let link: Self = serde_json::from_slice(&json).map_err(|error| {
            LinkError::Invalid(format!(
                "{}; it may be from a newer Paretoscope",
                ReadError::from(error).cause
            ))
        })?;
        link.check().map(|()| link).map_err(LinkError::Invalid)
    }

    fn check(&self) -> Result<(), String> {
        let name = self.instance.as_ref().map(Source::name);
        let names = [self.view.as_deref(), self.lesson.as_deref(), name.as_deref()].into_iter().flatten();
        let names = names.chain(self.comparison.iter().map(|variant| &*variant.name));
        let sizes = [
            ("steps", self.step.unwrap_or(0) as usize, limits::LINK_STEPS),
            ("algorithms to compare", self.comparison.len(), limits::LINK_VARIANTS),
            (
                "algorithms in the plan",
                self.experiment.as_ref().map_or(0, |plan| plan.variants.len()),
                limits::LINK_VARIANTS,
            ),
            (
                "instances in the plan",
                self.experiment.as_ref().map_or(0, |plan| plan.instances.len()),
                limits::LINK_INSTANCES,
            ),
            ("characters in the note", self.note.chars().count(), limits::NOTE_LENGTH),
            ("bytes in a name", names.map(str::len).max().unwrap_or(0), limits::NAME_BYTES),
        ];
        match sizes.into_iter().find(|(_, size, limit)| size > limit) {
            Some((things, _, limit)) => Err(limits::exceeded(things, limit)),
            None => self.experiment.as_ref().map_or(Ok(()), |plan| plan.check(|source| source.name().into())),
        }
    }
}

pub(super) fn fragment(format: u32, packed: &[u8]) -> String {
    let data = URL_SAFE_NO_PAD.encode(packed);
    format!("v{format}.{}.{data}z", data.len())
}

/// Undoes percent-encoding, and drops the white space that wrapping a long line leaves.
fn unescape(fragment: &str) -> String {
    let mut pieces = fragment.split('%');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let code = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        plain.extend(code.map(char::from));
        plain += &piece[if code.is_some() { 2 } else { 0 }..];
    }
    plain.retain(|character| !text::is_blank(character) && character != '#');
    plain
}
