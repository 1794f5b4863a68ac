//! Finds the terms of the glossary in a text. They are the first table of docs/glossary.md.

use std::ops::Range;
use std::sync::LazyLock;

const GLOSSARY: &str = include_str!("../../docs/glossary.md");

#[derive(Clone, Copy, PartialEq)]
pub struct Definition {
    pub term: &'static str,
    pub meaning: &'static str,
}

/// Each form of each term.
static FORMS: LazyLock<Vec<(&'static str, Definition)>> = LazyLock::new(|| {
    let rows = GLOSSARY.lines().skip_while(|line| !line.starts_with("| ---")).skip(1);
    let forms = |row: &'static str| {
        let mut cells = row.split('|').skip(1).map(str::trim);
        let (term, others, meaning) = (cells.next()?, cells.next()?, cells.next()?);
        let forms = others.split(", ").filter(|form| !form.is_empty()).chain([term]);
        Some(forms.map(move |form| (form, Definition { term, meaning })))
    };
    rows.map_while(forms).flatten().collect()
});

/// The longest form, or its plural, with which `text` begins: its length and its entry.
fn leading_term(text: &str) -> Option<(usize, Definition)> {
    let fit = |&(form, entry): &(&str, Definition)| {
        let start = text.get(..form.len())?;
        let is_abbreviation = form.as_bytes()[1].is_ascii_uppercase();
        let length = form.len() + usize::from(text[form.len()..].starts_with('s'));
        let is_whole = !text[length..].starts_with(|next: char| next.is_alphanumeric() || next == '_');
        let is_same = if is_abbreviation { start == form } else { start.eq_ignore_ascii_case(form) };
        (is_same && is_whole).then_some((length, entry))
    };
    FORMS.iter().filter_map(fit).max_by_key(|found| found.0)
}

/// The terms that a passage has had so far.
#[derive(Default)]
pub struct Terms(Vec<&'static str>);

impl Terms {
    /// The terms that first occur in the next piece of the passage, each with its place in that.
    pub fn find_new(&mut self, text: &str) -> Vec<(Range<usize>, Definition)> {
        let (mut found, mut passed, mut in_word) = (Vec::new(), 0, false);
        for (at, letter) in text.char_indices() {
            if let Some((length, entry)) =
                (!in_word && at >= passed).then(|| leading_term(&text[at..])).flatten()
            {
                passed = at + length;
                if !self.0.contains(&entry.term) {
                    self.0.push(entry.term);
                    found.push((at..passed, entry));
                }
            }
            in_word = letter.is_alphanumeric() || matches!(letter, '_' | '¬' | '-');
        }
        found
    }
}
