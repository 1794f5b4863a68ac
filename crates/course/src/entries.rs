//! The `key: value` lines of a fenced block. An indented line goes on with the value above it.

use super::expression::{Fault, Located};
use paretoscope_solver::format::quote;

pub struct Entries<'t> {
    /// Where the block starts.
    at: &'t str,
    pub all: Vec<(&'t str, &'t str)>,
}

impl<'t> Entries<'t> {
    /// Lines that start with `#` are comments.
    pub fn split(content: &'t str, separator: char) -> Result<Vec<(&'t str, &'t str)>, Fault<'t>> {
        let indent = |line: &str| line.len() - line.trim_start().len();
        let mut spans: Vec<std::ops::Range<usize>> = Vec::new();
        let (mut end, mut margin, mut goes_on) = (0, None, false);
        for line in content.split_inclusive('\n') {
            end += line.len();
            match spans.last_mut() {
                _ if line.trim().is_empty() => {}
                _ if line.trim_start().starts_with('#') => goes_on = false,
                Some(span) if goes_on && Some(indent(line)) > margin => span.end = end,
                _ => {
                    spans.push(end - line.len()..end);
                    (margin, goes_on) = (Some(indent(line)), true);
                }
            }
        }
        let entry = |span: std::ops::Range<usize>| {
            let text = content[span].trim();
            let form = if separator == '=' { "`name = expression`" } else { "`key: value`" };
            let split = text.split_once(separator).filter(|(key, _)| !key.contains('\n'));
            let (key, value) = split
                .ok_or(format!("expected {form}; indent a line that goes on from the one above"))
                .at(text)?;
            Ok((key.trim(), value.trim()))
        };
        spans.into_iter().map(entry).collect()
    }

    pub fn read(at: &'t str, content: &'t str, keys: &[&str]) -> Result<Self, Fault<'t>> {
        let all = Self::split(content, ':')?;
        match all.iter().find(|(key, _)| !keys.contains(key)) {
            Some((key, _)) => {
                Err(Fault::new(key, format!("{} is no key here; there are {}", quote(key), keys.join(", "))))
            }
            None => Ok(Self { at, all }),
        }
    }

    pub fn optional(&self, wanted: &str) -> Result<Option<&'t str>, Fault<'t>> {
        let mut found = self.all.iter().filter(|(key, _)| *key == wanted);
        match (found.next(), found.next()) {
            (_, Some((key, _))) => Err(Fault::new(key, format!("`{key}` is given twice"))),
            (first, None) => Ok(first.map(|entry| entry.1)),
        }
    }

    pub fn required(&self, wanted: &str) -> Result<&'t str, Fault<'t>> {
        self.optional(wanted)?.ok_or(format!("this block needs a line `{wanted}: …`")).at(self.at)
    }

    /// The entries from each of the `leaders` up to the next.
    pub fn groups(&self, leaders: &[&str]) -> impl Iterator<Item = Self> {
        let groups = self.all.chunk_by(|_, next| !leaders.contains(&next.0));
        groups
            .filter(|group| leaders.contains(&group[0].0))
            .map(|group| Self { at: group[0].0, all: group.into() })
    }
}
