//! Tells a name with a hyphen, as Gurobi writes `New-York`, from a difference without blanks, as in `x-y`.

use rustc_hash::FxHashSet;

use crate::format::text::is_blank;

const BY_GUROBI: &str = "\\ LP format - for model browsing";
const DECLARING: [&str; 11] = [
    "bound", "bounds", "bin", "binary", "binaries", "gen", "general", "generals", "int", "integer",
    "integers",
];
const KEYWORDS: [&str; 2] = ["multi-objectives", "semi-continuous"];

/// What a file shows of its names.
#[derive(Default)]
pub struct Hyphens<'a> {
    /// The names under `Bounds`, `Binaries` and `Generals`, where no sum can stand.
    declared: FxHashSet<&'a str>,
    declares_one: bool,
    /// Gurobi puts blanks around every sign.
    is_by_gurobi: bool,
}

fn is_any(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// Whether some hyphen stands between a name and a further letter or digit.
fn has_candidate(text: &str) -> bool {
    let bytes = text.as_bytes();
    memchr::memchr_iter(b'-', bytes).any(|at| {
        let is_exponent = matches!(bytes[..at], [.., b'0'..=b'9' | b'.', b'e' | b'E']) && {
            let mut mantissa = bytes[..at - 1].iter().rev().take(40);
            mantissa
                .find(|byte| !byte.is_ascii_digit() && **byte != b'.')
                .is_none_or(|byte| b" \t\n+-=".contains(byte))
        };
        let is_tight = |side: Option<&u8>| side.is_some_and(|byte| !byte.is_ascii_whitespace());
        is_tight(bytes[..at].last())
            && is_tight(bytes.get(at + 1))
            && !is_exponent
            && !text[at..].starts_with("-objectives")
    })
}

impl<'a> Hyphens<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut hyphens = Self::default();
        if !has_candidate(text) {
            return hyphens;
        }
        hyphens.is_by_gurobi = text.lines().take(4).any(|line| line.starts_with(BY_GUROBI));
        let mut is_declaring = false;
        for line in text.lines().filter_map(|line| line.split('\\').next()) {
            let words =
                line.split(|it: char| is_blank(it) || "<>=≤≥".contains(it)).filter(|word| !word.is_empty());
            let mut opening = words.clone();
            match (opening.next().unwrap_or_default(), opening.next().unwrap_or_default()) {
                (_, second)
                    if is_any(second, &["to", "that", "constraints", "cuts"]) || line.contains(':') =>
                {
                    is_declaring = false
                }
                (first, _) if is_any(first, &["st", "st.", "s.t."]) => is_declaring = false,
                (first, _) => {
                    is_declaring |= is_any(first, &DECLARING) && !line.contains(['+', '<', '>', '='])
                }
            }
            let names = words
                .take_while(|_| is_declaring)
                .filter(|word| word.starts_with(|it: char| it.is_alphabetic() || it == '_'));
            for name in names.filter(|name| !is_any(name, &KEYWORDS)) {
                hyphens.declares_one |= name.split(['[', '(']).next().is_some_and(|stem| stem.contains('-'));
                hyphens.declared.insert(name);
            }
        }
        hyphens
    }

    /// Whether a word with hyphens is one name. A continuous variable need not be declared, so in a file that has
    /// such names, it is one unless it could be a difference of declared ones.
    pub fn is_name(&self, word: &str) -> bool {
        let mut are_declared = word.split('-').map(|piece| self.declared.contains(piece));
        self.declared.contains(word)
            || !is_any(word, &KEYWORDS)
                && if self.is_by_gurobi {
                    !are_declared.all(|it| it)
                } else {
                    self.declares_one && !are_declared.any(|it| it)
                }
    }
}
