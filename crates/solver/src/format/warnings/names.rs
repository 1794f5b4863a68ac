//! Names that may be slips, in the formats where any new name silently makes a variable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::words::{Kind, Word};
use crate::format::advice::Warning;
use crate::format::{ReadError, quote};

/// More would-be slips than this are somebody's naming scheme.
const MOST_SLIPS: usize = 8;
/// Pairs of names that are compared at most.
const MOST_PAIRS: usize = 500_000;

/// A warning about the text from the first word to the last.
fn warning(text: &str, first: &Word, last: &Word, cause: String) -> Warning {
    let ReadError { line, column, .. } = ReadError::within(text, first.text, "");
    let end = ReadError::within(text, &last.text[last.text.len()..], "").column;
    Warning { line, column, length: end.saturating_sub(column), text: cause }
}

/// The runs of letters and of digits in a name; a capital after a small letter also starts one.
fn segments(name: &str) -> Vec<&str> {
    let mut segments = Vec::new();
    for part in name.split(|character: char| !character.is_alphanumeric()).filter(|part| !part.is_empty()) {
        let mut start = 0;
        for (before, (at, after)) in part.chars().zip(part.char_indices().skip(1)) {
            if before.is_numeric() != after.is_numeric() || before.is_lowercase() && after.is_uppercase() {
                segments.push(&part[start..at]);
                start = at;
            }
        }
        segments.push(&part[start..]);
    }
    segments
}

/// Whether one word could be the other, mistyped. Short words that differ are more likely labels.
fn is_misspelt(a: &str, b: &str) -> bool {
    let (a, b) = (a.to_lowercase(), b.to_lowercase());
    let (length_a, length_b) = (a.chars().count(), b.chars().count());
    let allowed = match length_a.max(length_b) {
        3 if a.chars().all(|letter| b.contains(letter)) && length_a == length_b => 1,
        ..4 => 0,
        4..9 => 1,
        _ => 2,
    };
    length_a.abs_diff(length_b) <= allowed && strsim::osa_distance(&a, &b) <= allowed
}

/// Whether one name could be the other, mistyped: in one of its words, or by a letter too many, too few or misplaced.
pub fn could_be_mistyped(a: &str, b: &str) -> bool {
    let digits = |name: &str| name.matches(char::is_numeric).collect::<String>();
    Spelling::of(a).is_close_to(&Spelling::of(b)) || digits(a) == digits(b) && is_misspelt(a, b)
}

struct Name<'a> {
    first: Word<'a>,
    /// The sum of each use.
    sums: Vec<u32>,
    spelling: Spelling<'a>,
}

struct Spelling<'a> {
    segments: Vec<&'a str>,
    /// Without case and punctuation, and with letters that look like digits as those.
    plain: String,
}

impl<'a> Spelling<'a> {
    fn of(name: &'a str) -> Self {
        let segments = segments(name);
        let plain = segments.concat().to_lowercase().replace('l', "1").replace('o', "0");
        Self { segments, plain }
    }

    fn is_close_to(&self, other: &Self) -> bool {
        let mut differing = self.segments.iter().zip(&other.segments).filter(|(a, b)| a != b);
        match (differing.next(), differing.next()) {
            _ if self.plain == other.plain => true,
            (Some((a, b)), None) if self.segments.len() == other.segments.len() => {
                !a.starts_with(char::is_numeric) && is_misspelt(a, b)
            }
            _ => false,
        }
    }
}

/// Names that are used once and are close to another. Names that share a sum differ on purpose, and so
/// does one whose every word recurs in other names, as in `ship[rome,oslo]`.
pub fn slips(text: &str, words: &[Word], variables: &FxHashSet<&str>) -> Vec<Warning> {
    let (mut names, mut places) = (Vec::new(), FxHashMap::default());
    for word in words.iter().filter(|word| word.kind == Kind::Name && variables.contains(word.text)) {
        let place = *places.entry(word.text).or_insert(names.len());
        if place == names.len() {
            names.push(Name { first: *word, sums: Vec::new(), spelling: Spelling::of(word.text) });
        }
        names[place].sums.push(word.sum);
    }
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    names
        .iter()
        .flat_map(|name| &name.spelling.segments)
        .for_each(|segment| *uses.entry(segment).or_default() += 1);
    let is_unique = |segment: &&str| uses[segment] == 1 && !segment.starts_with(char::is_numeric);
    let is_suspect = |name: &&Name| name.sums.len() == 1 && name.spelling.segments.iter().any(is_unique);
    let suspects: Vec<&Name> = names.iter().filter(is_suspect).collect();
    if suspects.len() * names.len() > MOST_PAIRS {
        return Vec::new();
    }
    let slip = |suspect: &Name| {
        let own = suspect.first;
        // Of two names that are each used once, the later one is the slip.
        let is_settled = |other: &&Name| other.sums.len() > 1 || other.first.sum < own.sum;
        let meant = (names.iter().filter(is_settled))
            .filter(|other| !other.sums.contains(&own.sum) && suspect.spelling.is_close_to(&other.spelling))
            .max_by_key(|other| other.sums.len())?;
        let (own_name, meant) = (quote(own.text), quote(meant.first.text));
        let cause = format!("{own_name} is used only here, so it is a new variable; did you mean {meant}?");
        Some(warning(text, &own, &own, cause))
    };
    let slips: Vec<Warning> = suspects.into_iter().filter_map(slip).take(MOST_SLIPS + 1).collect();
    if slips.len() > MOST_SLIPS { Vec::new() } else { slips }
}

fn is_plain_word(word: &Word) -> bool {
    word.text.chars().count() >= 3 && word.text.chars().all(char::is_alphabetic)
}

/// Names with a blank in OPB: `Solar farm` is a product there, and `Site 2` is a variable and a constant.
/// A product is taken as meant if each of its factors is also a term by itself.
pub fn blanks(text: &str, words: &[Word], variables: &FxHashSet<&str>) -> Vec<Warning> {
    let is_variable = |word: &Word| word.kind == Kind::Name && variables.contains(word.text);
    let runs = || words.chunk_by(|a, b| is_variable(a) && is_variable(b) && a.line == b.line);
    let alone: FxHashSet<&str> = runs().filter(|run| run.len() == 1).map(|run| run[0].text).collect();
    let (mut warnings, mut seen, mut end) = (Vec::new(), FxHashSet::default(), 0);
    for run in runs() {
        end += run.len();
        if !is_variable(&run[0]) || !run.iter().any(is_plain_word) {
            continue;
        }
        let starts_term =
            |word: &Word| matches!(word.kind, Kind::Name | Kind::Sign('(' | '*' | '/' | '~' | '¬' | '!'));
        let constant = words.get(end).filter(|word| word.kind == Kind::Number && word.line == run[0].line);
        let constant = constant.filter(|_| !words.get(end + 1).is_some_and(starts_term));
        let last = constant.unwrap_or(&run[run.len() - 1]);
        let parts: Vec<&str> = run.iter().chain(constant).map(|word| word.text).collect();
        let joined = parts.join("_");
        let is_product = run.iter().all(|word| alone.contains(word.text)) && !variables.contains(&*joined);
        if constant.is_none() && (run.len() == 1 || is_product) || !seen.insert(joined.clone()) {
            continue;
        }
        let (reading, explicit) = match constant {
            Some(number) => {
                let variable = parts[..run.len()].join(" * ");
                (format!("{} plus the number {}", quote(&variable), number.text), String::new())
            }
            None => (
                format!("a product of {} variables", run.len()),
                format!(", and for a product {}", quote(&parts.join(" * "))),
            ),
        };
        let (written, joined) = (quote(&parts.join(" ")), quote(&joined));
        let cause = format!("{written} is read as {reading}; for one name write {joined}{explicit}");
        warnings.push(warning(text, &run[0], last, cause));
        if warnings.len() == super::MOST_WARNINGS {
            break;
        }
    }
    warnings
}
