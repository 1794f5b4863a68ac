//! The words of an OPB or LP text, without its comments. It need not be exact: it only feeds warnings.

use crate::format::number::Number;
use crate::format::text::{is_blank, is_minus};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Name,
    Number,
    Sign(char),
}

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub kind: Kind,
    /// A slice of the text.
    pub text: &'a str,
    pub line: u32,
    /// Words of one sum share this number.
    pub sum: u32,
}

fn ends_name(character: char) -> bool {
    is_blank(character) || is_minus(character) || "+*/\\~¬!<>=≤≥;:×·".contains(character)
}

/// The length of the name that starts `rest`, with its indices but no parenthesis that it did not open.
fn name_length(rest: &str) -> usize {
    let mut open = 0;
    let ends = |character: char| {
        open += i32::from(character == '(') - i32::from(character == ')');
        open < 0 || ends_name(character)
    };
    rest.find(ends).unwrap_or(rest.len())
}

pub fn words(text: &str) -> Vec<Word<'_>> {
    let (mut words, mut rest, mut line, mut sum, mut at_start) = (Vec::new(), text, 1, 0, true);
    while let Some(first) = rest.chars().next() {
        let line_end = || rest.find('\n').unwrap_or(rest.len());
        let (kind, length) = match first {
            _ if is_blank(first) => (None, first.len_utf8()),
            '*' | '%' if at_start => (None, line_end()),
            '#' | '\\' => (None, line_end()),
            '/' if rest.starts_with("//") => (None, line_end()),
            '/' if rest.starts_with("/*") => (None, rest.find("*/").map_or(rest.len(), |end| end + 2)),
            _ if first.is_alphabetic() || first == '_' => (Some(Kind::Name), name_length(rest)),
            _ => match Number::length(rest.as_bytes()) {
                0 => (Some(Kind::Sign(first)), first.len_utf8()),
                length => (Some(Kind::Number), length),
            },
        };
        let taken;
        (taken, rest) = rest.split_at(length);
        let is_label = kind == Some(Kind::Name) && rest.starts_with(':');
        words.extend(kind.filter(|_| !is_label).map(|kind| Word { kind, text: taken, line, sum }));
        line += taken.matches('\n').count() as u32;
        sum += u32::from(";:<>=≤≥".contains(first));
        at_start = matches!(first, '\n' | ';') || at_start && kind.is_none();
    }
    words
}
