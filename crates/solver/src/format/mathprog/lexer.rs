//! The words, numbers, strings and signs of MathProg, and the cursor that its parsers share.

use super::{Outcome, fail};
use crate::format::number::Number;
use crate::format::quote;
use crate::format::text::{is_blank, is_minus};

/// Longer signs come before their beginnings.
const SIGNS: [&str; 14] =
    ["<==>", "<==", "==>", ":=", "<=", ">=", "<>", "!=", "==", "**", "..", "&&", "||", ">>"];
/// Signs and words that have a second spelling, with the one that the parsers know.
const SYNONYMS: [(&str, &str); 10] = [
    ("!=", "<>"),
    ("==", "="),
    ("**", "^"),
    ("&&", "and"),
    ("||", "or"),
    ("!", "not"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "<>"),
    ("×", "*"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// In the data section, any symbol without quotes that is no number.
    Name,
    Number,
    /// With its quotes.
    Text,
    Sign,
    /// A string or a comment that is never closed.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// A slice of the file.
    pub text: &'a str,
    /// The text in its usual spelling.
    pub word: &'a str,
    pub line: u32,
}

impl Token<'_> {
    /// What a string stands for.
    pub fn unquoted(&self) -> String {
        let mark = &self.text[..1];
        self.text[1..self.text.len() - 1].replace(&mark.repeat(2), mark)
    }
}

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    /// The next token.
    pub token: Token<'a>,
    /// Tokens after that one are read as in the data section.
    pub in_data: bool,
    rest: &'a str,
    line: u32,
}

fn span(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}

/// The length of a string, in which a doubled quote stands for one.
fn string_length(text: &[u8]) -> Option<usize> {
    let mut end = 1;
    loop {
        end += memchr::memchr2(text[0], b'\n', &text[end..])? + 1;
        match text[end - 1] {
            b'\n' => return None,
            mark if text.get(end) == Some(&mark) => end += 1,
            _ => return Some(end),
        }
    }
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let token = Token { kind: Kind::End, text, word: "", line: 1 };
        let mut cursor = Self { token, in_data: false, rest: text, line: 1 };
        cursor.advance();
        cursor
    }

    fn skip_blanks_and_comments(&mut self) {
        loop {
            let text = self.rest.trim_start_matches(is_blank);
            let comment = match text.as_bytes() {
                [b'#', ..] => text.find('\n').unwrap_or(text.len()),
                [b'/', b'*', ..] => text[2..].find("*/").map_or(0, |length| length + 4),
                _ => 0,
            };
            let (skipped, rest) = self.rest.split_at(self.rest.len() - text.len() + comment);
            self.line += skipped.bytes().filter(|&byte| byte == b'\n').count() as u32;
            self.rest = rest;
            if comment == 0 {
                return;
            }
        }
    }

    fn measure(&self) -> (Kind, usize) {
        let (text, bytes) = (self.rest, self.rest.as_bytes());
        let is_letter = |character: char| character.is_alphanumeric() || character == '_';
        let is_symbol =
            |character: char| is_letter(character) || is_minus(character) || "+.".contains(character);
        let Some(first) = text.chars().next() else { return (Kind::End, 0) };
        match first {
            '\'' | '"' => {
                string_length(bytes).map_or((Kind::Unclosed, text.len()), |length| (Kind::Text, length))
            }
            '/' if text.starts_with("/*") => (Kind::Unclosed, text.len()),
            _ if self.in_data && is_symbol(first) => {
                let symbol = &text[..span(text, is_symbol)];
                let digits = symbol.strip_prefix(|sign| sign == '+' || is_minus(sign)).unwrap_or(symbol);
                let is_number = !digits.is_empty() && Number::length(digits.as_bytes()) == digits.len();
                (if is_number { Kind::Number } else { Kind::Name }, symbol.len())
            }
            's' if text.starts_with("s.t.") => (Kind::Name, 4),
            _ => match Number::length(bytes) {
                0 if is_letter(first) => (Kind::Name, span(text, is_letter)),
                0 => (
                    Kind::Sign,
                    SIGNS
                        .iter()
                        .find(|&sign| text.starts_with(sign))
                        .map_or(first.len_utf8(), |sign| sign.len()),
                ),
                length => (Kind::Number, length - usize::from(bytes[length - 1..].starts_with(b".."))),
            },
        }
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> Token<'a> {
        self.skip_blanks_and_comments();
        let (kind, length) = self.measure();
        let text;
        (text, self.rest) = self.rest.split_at(length);
        let word = match kind {
            Kind::Sign if text.starts_with(is_minus) => "-",
            Kind::Sign => SYNONYMS.iter().find(|(other, _)| *other == text).map_or(text, |(_, usual)| usual),
            _ => text,
        };
        std::mem::replace(&mut self.token, Token { kind, text, word, line: self.line })
    }

    /// The token after the next.
    pub fn peek(&self) -> Token<'a> {
        let mut ahead = *self;
        ahead.advance();
        ahead.token
    }

    pub fn at(&self, word: &str) -> bool {
        self.token.word == word
    }

    /// Takes this word or sign, if it is next.
    pub fn take(&mut self, word: &str) -> bool {
        self.at(word) && self.advance().kind != Kind::End
    }

    pub fn expect(&mut self, word: &str) -> Outcome<'a, ()> {
        if self.take(word) { Ok(()) } else { self.expected(&quote(word)) }
    }

    pub fn expected<T>(&self, what: &str) -> Outcome<'a, T> {
        let cause = match self.token.kind {
            Kind::End => format!("expected {what}, but the file ends"),
            Kind::Unclosed if self.token.text.starts_with('/') => "this comment is never closed".into(),
            Kind::Unclosed => "this string is not closed on its line".into(),
            _ => format!("expected {what}, but found {}", quote(self.token.text)),
        };
        fail(self.token.text, cause)
    }
}
