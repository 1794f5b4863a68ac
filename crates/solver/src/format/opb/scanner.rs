//! A position in OPB text: characters, names, blanks and comments.

use crate::format::number::Number;
use crate::format::{ReadError, quote, text};

/// What [`Scanner::peek`] gives past the end of the text.
pub const END: char = '\0';

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    /// The file up to the end of what is being read.
    pub text: &'a str,
    /// A byte offset at the start of a character.
    pub at: usize,
    pub line: u32,
}

pub fn is_relation(character: char) -> bool {
    matches!(character, '>' | '<' | '=' | '≥' | '≤' | '≠')
}

pub fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

impl<'a> Scanner<'a> {
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next character, with typographic variants folded into one.
    #[inline]
    pub fn peek(&self) -> char {
        match self.bytes().first() {
            None => END,
            Some(b'\t' | b'\r' | 0x0b | 0x0c) => ' ',
            Some(&byte @ ..0x80) => byte.into(),
            Some(_) => self.peek_wide(),
        }
    }

    #[cold]
    fn peek_wide(&self) -> char {
        match self.rest().chars().next().unwrap_or(END) {
            '¬' | '∼' | '˜' | '～' => '~',
            '×' | '·' | '⋅' | '∗' => '*',
            '⩾' | '≧' => '≥',
            '⩽' | '≦' => '≤',
            '\u{37e}' | '；' => ';',
            blank if text::is_blank(blank) => ' ',
            minus if text::is_minus(minus) => '-',
            other => other,
        }
    }

    #[inline]
    pub fn bump(&mut self) {
        if let Some(&byte) = self.bytes().first() {
            self.line += u32::from(byte == b'\n');
            self.at += (byte.leading_ones() as usize).max(1);
        }
    }

    #[inline]
    pub fn eat(&mut self, character: char) -> bool {
        let found = self.peek() == character;
        if found {
            self.bump();
        }
        found
    }

    /// Moves to the end of the line, and returns what it passed.
    pub fn skip_line(&mut self) -> &'a str {
        let rest = self.rest();
        let length = memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Skips blanks and the comments that may follow code, up to the end of the line.
    #[inline]
    pub fn skip_blanks(&mut self) {
        loop {
            match self.peek() {
                ' ' => self.bump(),
                '#' | '/' if self.skip_trailing_comment() => {}
                _ => return,
            }
        }
    }

    fn skip_trailing_comment(&mut self) -> bool {
        match self.bytes() {
            [b'/', b'/', ..] => drop(self.skip_line()),
            [b'#', ..] if !self.follows_word() => drop(self.skip_line()),
            [b'/', b'*', inside @ ..] => {
                // One that is never closed is left for the parser to refuse.
                let Some(length) = memchr::memmem::find(inside, b"*/") else { return false };
                self.line += memchr::memchr_iter(b'\n', &inside[..length]).count() as u32;
                self.at += length + 4;
            }
            _ => return false,
        }
        true
    }

    /// Whether a letter or digit comes just before.
    pub fn follows_word(&self) -> bool {
        self.text[..self.at].ends_with(char::is_alphanumeric)
    }

    /// Whether a comment starts here, given that a line or a statement does.
    pub fn at_comment(&self) -> bool {
        matches!(self.bytes().first(), Some(b'*' | b'%' | b'\\'))
    }

    /// Skips blanks, comments and line ends.
    pub fn skip_space(&mut self) {
        self.skip_blanks();
        while self.eat('\n') {
            self.skip_blanks();
            if self.at_comment() {
                self.skip_line();
            }
        }
    }

    /// The scanner as it will be after [`Scanner::skip_space`].
    pub fn ahead(mut self) -> Self {
        self.skip_space();
        self
    }

    pub fn at_number(&self) -> bool {
        matches!(self.bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
    }

    pub fn at_literal(&self) -> bool {
        match self.peek() {
            '~' => true,
            '!' => !self.bytes().starts_with(b"!="),
            other => starts_name(other),
        }
    }

    /// Takes the digits of an unsigned number.
    pub fn digits(&mut self) -> &'a str {
        let digits = &self.rest()[..Number::length(self.bytes())];
        self.at += digits.len();
        digits
    }

    /// Takes a name such as `x1`, `stove_2`, `x[1,2]` or `y(3)`; empty if none starts here.
    pub fn name(&mut self) -> &'a str {
        let start = self.at;
        if starts_name(self.peek()) {
            loop {
                match self.peek() {
                    '_' | '.' | '$' => self.bump(),
                    '[' | '{' | '(' if self.skip_index() => {}
                    letter if letter.is_alphanumeric() && !matches!(letter, '²' | '³') => self.bump(),
                    _ => break,
                }
            }
        }
        &self.text[start..self.at]
    }

    fn skip_index(&mut self) -> bool {
        let (open, inside) = (self.bytes()[0], &self.bytes()[1..]);
        let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b',' | b'_');
        let length = inside.iter().take_while(is_part).count();
        let closed = length > 0
            && matches!(
                (open, inside.get(length)),
                (b'[', Some(b']')) | (b'{', Some(b'}')) | (b'(', Some(b')'))
            );
        if closed {
            self.at += length + 2;
        }
        closed
    }

    pub fn error(&self, cause: impl ToString) -> ReadError {
        ReadError::at(self.text, self.at, cause.to_string())
    }

    pub fn expected(&self, what: &str) -> ReadError {
        let found = match self.peek() {
            END | '\n' => "nothing follows".into(),
            _ => format!("found {}", quote(self.rest().split(text::is_blank).next().unwrap_or_default())),
        };
        self.error(format!("expected {what}, but {found}"))
    }
}
