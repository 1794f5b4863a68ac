//! The general constraints and the definitions of an LP file, which both end in `KIND ( argument , … )`.

use super::Parser;
use super::lexer::{Kind, Token};
use crate::format::text::is_blank;
use crate::format::{ReadError, general, quote};
use crate::program::Expression;

/// The kind of function that `text` starts with, and what follows its opening parenthesis.
fn opening(text: &str) -> Option<(&str, &str)> {
    let (kind, rest) = text.split_at(text.find(|it: char| !it.is_ascii_alphanumeric() && it != '_')?);
    Some((kind, rest.trim_start_matches(is_blank).strip_prefix('(')?)).filter(|_| !kind.is_empty())
}

/// The length of the argument that `text` starts with. A name such as `x(1,2)` may hold commas and parentheses.
fn argument_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.bytes().position(|byte| {
        depth += i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'));
        depth < 0 || depth == 0 && byte == b','
    })
}

impl<'a> Parser<'a> {
    /// The file from a token on.
    fn text_from(&self, token: Token) -> &'a str {
        &self.text[token.text.as_ptr().addr() - self.text.as_ptr().addr()..]
    }

    /// Takes a function. Its arguments are cut out of the text first, since no blanks need to stand between them.
    fn call(&mut self) -> Result<(&'a str, Vec<Expression>), ReadError> {
        let (start, mut arguments) = (self.token, Vec::new());
        let (kind, mut rest) = opening(self.text_from(start))
            .ok_or_else(|| self.expected("a function such as `MAX ( x , y )`"))?;
        let mut line = start.line;
        loop {
            let length =
                argument_length(rest).ok_or_else(|| self.error(start, "this parenthesis is never closed"))?;
            self.lexer = self.lexer.moved_to(&rest[..length], line);
            self.advance();
            if self.token.kind == Kind::End {
                return Err(self.error(self.token, "expected a variable or a number"));
            }
            arguments.push(self.sum(false)?);
            if self.token.kind != Kind::End {
                return Err(self.expected("`,` or `)`"));
            }
            let is_last = !rest[length..].starts_with(',');
            (line, rest) = (self.token.line, &rest[length + 1..]);
            if is_last {
                self.lexer = self.lexer.moved_to(rest, line);
                self.advance();
                return Ok((kind, arguments));
            }
        }
    }

    pub(super) fn general_constraint(&mut self) -> Result<(), ReadError> {
        let (lexer, start) = (self.lexer, self.token);
        let (name, mut ahead) = (self.label(), self.lexer);
        let function = (ahead.content().kind == Kind::Equal).then(|| ahead.content());
        let Some((kind, _)) = function.and_then(|function| opening(self.text_from(function))) else {
            (self.lexer, self.token) = (lexer, start);
            return self.constraint();
        };
        general::check_kind(kind).map_err(|cause| ReadError::within(self.text, kind, cause))?;
        let result = self.variable()?;
        self.advance();
        let (kind, arguments) = self.call()?;
        let row = general::row(&mut self.program, (name, start.line), result, kind, arguments);
        row.and_then(|row| self.program.add_row(row)).map_err(|cause| self.error(start, cause))
    }

    /// Takes `name := KIND ( … )`.
    pub(super) fn definition(&mut self) -> Result<(), ReadError> {
        let (start, name) = (self.token, self.label());
        if name.is_empty() || self.token.kind != Kind::Equal {
            return Err(self.expected("a name and `:=`, or `Minimize` or `Maximize`"));
        }
        self.advance();
        let (kind, arguments) = self.call()?;
        let value = general::value(&mut self.program.logic(start.line), kind, arguments);
        let value = value.map_err(|cause| self.error(start, cause))?;
        if self.program.find(name).is_some() || self.defined.insert(name, value).is_some() {
            return Err(self.error(start, format!("{} is in use already", quote(name))));
        }
        Ok(())
    }
}
