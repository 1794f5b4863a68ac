//! From the bytes of a file to its text: unpacking, character encodings and line ends.

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::bufread::GzDecoder;

use super::{ReadError, limits};

const GZIP: &[u8] = b"\x1f\x8b";
const XZ: &[u8] = b"\xfd7zXZ\0";

/// Files that people mistake for instances: where their signature lies, the signature, and what they are.
const FOREIGN: &[(usize, &[u8], &str)] = &[
    (0, b"PK\x03\x04", "a zip archive or an office document"),
    (0, b"\x28\xb5\x2f\xfd", "packed with zstd"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive"),
    (0, b"\x5d\0\0", "packed with lzma"),
    (257, b"ustar\0", "a tar archive"),
    (257, b"ustar  \0", "a tar archive"),
    (0, b"%PDF-", "a PDF document"),
    (0, b"{\\rtf", "a rich-text document"),
];

/// What Windows-1252 has at 0x80 to 0x9f, where Latin-1 has only control codes.
const WINDOWS_1252: &str = "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";

/// The text of a file, unpacked and decoded, with no byte-order mark and every line ended by `\n` or `\r\n`.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    let bytes = unpack(bytes)?;
    if let Some((.., kind)) =
        FOREIGN.iter().find(|(at, mark, _)| bytes.get(*at..at + mark.len()) == Some(mark))
    {
        return Err(ReadError::whole(format!(
            "this file is {kind}; give plain text, or pack it with gzip, xz or bzip2"
        )));
    }
    let text = match (wide_encoding(&bytes), bytes) {
        (Some(wide), bytes) => decode_wide(&bytes, wide)?.into(),
        (None, Cow::Borrowed(bytes)) => match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) => decode_legacy(bytes)?.into(),
        },
        (None, Cow::Owned(bytes)) => {
            String::from_utf8(bytes).or_else(|error| decode_legacy(error.as_bytes()))?.into()
        }
    };
    let text = tidy(text);
    match memchr::memchr(0, text.as_bytes()) {
        Some(offset) => Err(ReadError::at(&text, offset, "this is binary data, not text")),
        None => Ok(text),
    }
}

/// The error for a file that is larger than the limit.
pub fn too_long() -> ReadError {
    ReadError::whole(format!("the text is larger than the limit of {} MiB", limits::TEXT_BYTES >> 20))
}

/// Reads to the end, but never holds more than `limit` bytes and one. `None` if there is more than `limit`.
pub fn read_at_most(mut source: impl Read, expected: usize, limit: usize) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    let mut step = expected.saturating_add(1);
    while bytes.len() <= limit {
        step = step.min(limit + 1 - bytes.len());
        bytes.try_reserve_exact(step)?;
        if source.by_ref().take(step as u64).read_to_end(&mut bytes)? < step {
            return Ok(Some(bytes));
        }
        step = bytes.len().max(1 << 16);
    }
    Ok(None)
}

/// Its first letters could be text, so the mark of the first block, or of an empty stream, must follow.
fn is_bzip2(bytes: &[u8]) -> bool {
    bytes.starts_with(b"BZh") && matches!(bytes.get(4..10), Some(b"1AY&SY" | b"\x17\x72\x45\x38\x50\x90"))
}

fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, ReadError> {
    if bytes.len() > limits::TEXT_BYTES {
        return Err(too_long());
    }
    let mut bytes = Cow::Borrowed(bytes);
    for layer in 0.. {
        let (packer, source): (_, Box<dyn Read>) = if bytes.starts_with(GZIP) {
            ("gzip", Box::new(Gzip { member: GzDecoder::new(&*bytes), members: 1 }))
        } else if bytes.starts_with(XZ) {
            ("xz", Box::new(lzma_rust2::XzReader::new(&*bytes, true)))
        } else if is_bzip2(&bytes) {
            ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(&*bytes)))
        } else {
            break;
        };
        if layer == limits::PACKING_LAYERS {
            return Err(ReadError::whole(limits::exceeded("layers of packing", limits::PACKING_LAYERS)));
        }
        let unpacked =
            read_at_most(source, bytes.len().saturating_mul(8), limits::TEXT_BYTES).map_err(|error| {
                ReadError::whole(format!("the {packer} data is damaged or cut off ({error})"))
            })?;
        bytes = unpacked.ok_or_else(too_long)?.into();
    }
    Ok(bytes)
}

/// Reads gzip members one after another. Like gzip itself, it lets padding follow the last.
struct Gzip<'a> {
    member: GzDecoder<&'a [u8]>,
    members: usize,
}

impl Read for Gzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (count, rest) = (self.member.read(buffer)?, *self.member.get_ref());
            if count > 0 || buffer.is_empty() || rest.iter().all(|byte| matches!(byte, 0 | b'\r' | b'\n')) {
                return Ok(count);
            }
            if self.members == limits::GZIP_MEMBERS {
                return Err(io::Error::other(limits::exceeded("members", limits::GZIP_MEMBERS)));
            }
            *self = Self { member: GzDecoder::new(rest), members: self.members + 1 };
        }
    }
}

/// UTF-16 or UTF-32.
#[derive(Clone, Copy)]
struct Wide {
    width: usize,
    big_endian: bool,
}

/// Goes by the byte-order mark, or else by where the zeros lie in the first two characters.
fn wide_encoding(bytes: &[u8]) -> Option<Wide> {
    let (width, big_endian) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, 0, 0, 0, 1..=255, ..] => (4, true),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => (2, true),
        _ => return None,
    };
    Some(Wide { width, big_endian })
}

fn decode_wide(bytes: &[u8], Wide { width, big_endian }: Wide) -> Result<String, ReadError> {
    let join = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = bytes
        .chunks_exact(width)
        .map(|unit| if big_endian { unit.iter().fold(0, join) } else { unit.iter().rfold(0, join) });
    let text: String = if width == 2 {
        char::decode_utf16(units.map(|unit| unit as u16)).map(|c| c.unwrap_or('\u{fffd}')).collect()
    } else {
        units.map(|unit| char::from_u32(unit).unwrap_or('\u{fffd}')).collect()
    };
    match bytes.len() % width {
        0 => Ok(text),
        _ => Err(ReadError::at(&text, text.len(), "the file is cut off in the middle of a character")),
    }
}

/// Keeps what is valid UTF-8, since files are pasted together, and reads other bytes as Windows-1252.
fn decode_legacy(bytes: &[u8]) -> Result<String, ReadError> {
    let mut table: Vec<char> = (0..=u8::MAX).map(char::from).collect();
    table.splice(0x80..0xa0, WINDOWS_1252.chars());
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| table[usize::from(byte)]));
        if text.len() > limits::TEXT_BYTES {
            return Err(too_long());
        }
    }
    Ok(text)
}

/// Drops byte-order marks and the padding of old tools, and mends rare line ends.
pub(super) fn tidy(text: Cow<'_, str>) -> Cow<'_, str> {
    let end = text.trim_end_matches(['\0', '\x1a']).len();
    let start = end - text[..end].trim_start_matches('\u{feff}').len();
    let text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[start..end]),
        Cow::Owned(mut text) => {
            text.truncate(end);
            text.drain(..start);
            Cow::Owned(text)
        }
    };
    let bytes = text.as_bytes();
    let is_rare_end = |at: usize| match bytes[at..] {
        [b'\r', b'\n', ..] => false,
        [b'\r', ..] | [0xc2, 0x85, ..] | [0xe2, 0x80, 0xa8 | 0xa9, ..] => true,
        _ => false,
    };
    if !memchr::memchr3_iter(b'\r', 0xc2, 0xe2, bytes).any(is_rare_end) {
        return text;
    }
    let mut mended = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let content = line.strip_suffix('\n').map(|line| line.trim_end_matches('\r'));
        let ends = ['\r', '\u{85}', '\u{2028}', '\u{2029}'];
        mended.extend(content.unwrap_or(line).chars().map(|c| if ends.contains(&c) { '\n' } else { c }));
        mended.extend(content.map(|_| '\n'));
    }
    mended.into()
}

/// White space, and the invisible marks that come along with pasted text.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// The hyphen, and the dashes that word processors put in its place.
pub(crate) fn is_minus(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2014}' | '−' | '－')
}
