//! The words, numbers and signs of an LP file.

use super::hyphens::Hyphens;
use crate::format::limits::NAME_BYTES;
use crate::format::number::Number;
use crate::format::text::{is_blank, is_minus};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Plus,
    Minus,
    AtMost,
    AtLeast,
    Equal,
    Colon,
    /// `->`, of an indicator constraint.
    Implies,
    /// `\` to the end of the line, or `\* … *\`.
    Comment,
    /// Any other sign.
    Other,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// A slice of the file.
    pub text: &'a str,
    pub line: u32,
    /// No other token precedes it on its line.
    pub is_first: bool,
    /// Blanks precede it.
    pub is_indented: bool,
}

impl Token<'_> {
    pub fn is_any(&self, words: &[&str]) -> bool {
        self.kind == Kind::Name && words.iter().any(|word| self.text.eq_ignore_ascii_case(word))
    }

    pub fn is_relation(&self) -> bool {
        matches!(self.kind, Kind::AtMost | Kind::AtLeast | Kind::Equal)
    }

    pub fn is_sign(&self) -> bool {
        matches!(self.kind, Kind::Plus | Kind::Minus)
    }
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    rest: &'a str,
    line: u32,
    /// The line of the latest token that was no comment.
    used_line: u32,
    hyphens: &'a Hyphens<'a>,
}

/// The length of the name that `text` starts with. Between brackets, as in Gurobi's `x[a-b,1]`, signs belong to it.
fn name_length(text: &str, takes_hyphens: bool) -> usize {
    let (mut depth, mut cut) = (0usize, None);
    for (at, character) in text.char_indices() {
        match character {
            _ if is_blank(character) || character == '\\' => return cut.unwrap_or(at),
            // A long sum without blanks must not be gone through for each of its terms.
            '-' if takes_hyphens
                && at <= NAME_BYTES
                && text[at + 1..].starts_with(|next: char| next.is_alphanumeric() || next == '_') => {}
            '[' | '(' => depth += 1,
            ']' | ')' if depth > 0 => {
                depth -= 1;
                cut = cut.filter(|_| depth > 0);
            }
            _ if is_minus(character) || "+<>=:*^]≤≥".contains(character) => match depth {
                0 => return at,
                _ => cut = cut.or(Some(at)),
            },
            _ => {}
        }
        if let Some(cut) = cut.filter(|&cut| at > cut + NAME_BYTES) {
            return cut;
        }
    }
    cut.unwrap_or(text.len())
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, hyphens: &'a Hyphens<'a>) -> Self {
        Self { rest: text, line: 1, used_line: 0, hyphens }
    }

    /// A lexer for another part of the file, which starts within this line.
    pub fn moved_to(self, rest: &'a str, line: u32) -> Self {
        Self { rest, line, used_line: line, ..self }
    }

    /// The length of the name that `text` starts with, which may hold hyphens. A constraint's name always may.
    fn name(&self, text: &str) -> usize {
        let plain = name_length(text, false);
        if !text[plain..].starts_with('-') {
            return plain;
        }
        let (word, after) = text.split_at(name_length(text, true));
        let is_label = self.line > self.used_line && after.trim_start_matches([' ', '\t']).starts_with(':');
        if is_label || self.hyphens.is_name(word) { word.len() } else { plain }
    }

    pub fn token(&mut self) -> Token<'a> {
        let text = self.rest.trim_start_matches(is_blank);
        let blanks = &self.rest[..self.rest.len() - text.len()];
        self.line += blanks.bytes().filter(|&byte| byte == b'\n').count() as u32;
        let first = text.chars().next().unwrap_or_default();
        let (kind, length) = match text.as_bytes() {
            [] => (Kind::End, 0),
            [b'\\', ..] => {
                let line = text.split('\n').next().unwrap_or(text);
                let closed = line.strip_prefix("\\*").and_then(|inside| inside.find("*\\"));
                (Kind::Comment, closed.map_or(line.len(), |length| length + 4))
            }
            [b'<', b'-', b'>', ..] => (Kind::Other, 3),
            [b'-', b'>', ..] => (Kind::Implies, 2),
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::AtMost, 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::AtLeast, 2),
            [b'=', b'=', ..] => (Kind::Equal, 2),
            bytes if Number::length(bytes) > 0 => (Kind::Number, Number::length(bytes)),
            _ => match first {
                '<' | '≤' => (Kind::AtMost, first.len_utf8()),
                '>' | '≥' => (Kind::AtLeast, first.len_utf8()),
                '=' => (Kind::Equal, 1),
                '+' => (Kind::Plus, 1),
                ':' => (Kind::Colon, 1),
                '[' | ']' | '*' | '^' | '/' | ',' | ';' | '.' => (Kind::Other, 1),
                _ if is_minus(first) => (Kind::Minus, first.len_utf8()),
                _ => (Kind::Name, self.name(text)),
            },
        };
        let (is_first, is_indented) =
            (self.line > self.used_line, !blanks.is_empty() && !blanks.ends_with('\n'));
        if kind != Kind::Comment {
            self.used_line = self.line;
        }
        self.rest = &text[length..];
        Token {
            kind,
            text: &text[..length],
            line: self.line,
            is_first: is_first || kind == Kind::End,
            is_indented,
        }
    }

    /// The next token that is no comment.
    pub fn content(&mut self) -> Token<'a> {
        loop {
            let token = self.token();
            if token.kind != Kind::Comment {
                return token;
            }
        }
    }
}
