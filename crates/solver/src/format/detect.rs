//! Tells the formats of integer models, and tables, by their content. Nothing here parses them.

use super::Format;
use super::text::is_blank;

/// So many lines of a table are compared, and so many may come before the `ROWS` of an MPS file.
const OPENING_LINES: usize = 8;

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_blank).filter(|word| !word.is_empty())
}

fn is_any(word: &str, words: &[&str]) -> bool {
    words.iter().any(|candidate| word.eq_ignore_ascii_case(candidate))
}

/// The lines that are neither blank nor start with `mark`.
fn content(text: &str, mark: char) -> impl Iterator<Item = &str> + Clone {
    text.lines()
        .map(|line| line.trim_matches(is_blank))
        .filter(move |line| !line.is_empty() && !line.starts_with(mark))
}

/// The format, if the text is an integer model.
pub fn model(text: &str) -> Option<Format> {
    match text {
        _ if is_mof(text) => Some(Format::Mof),
        _ if is_mps(text) => Some(Format::Mps),
        _ if is_lp(text) => Some(Format::Lp),
        _ => is_mathprog(text).then_some(Format::MathProg),
    }
}

/// JSON with a list of `variables`. Within saved work, the quotes of such a text are escaped.
pub fn is_mof(text: &str) -> bool {
    const KEY: &str = "\"variables\"";
    let opens_list = |at: usize| {
        let value = text[at + KEY.len()..].trim_start().strip_prefix(':');
        value.is_some_and(|value| value.trim_start().starts_with('['))
    };
    text.trim_start_matches(is_blank).starts_with('{')
        && memchr::memmem::find_iter(text.as_bytes(), KEY).any(opens_list)
}

fn is_mps(text: &str) -> bool {
    let mut lines = content(text, '*').take(OPENING_LINES).peekable();
    let first = lines.peek().and_then(|line| words(line).next()).unwrap_or_default();
    is_any(first, &["NAME", "OBJSENSE", "OBJSENS", "OBJSEN", "OBJNAME", "ROWS"])
        && lines.any(|line| is_any(line, &["ROWS"]))
}

/// OPB may borrow `minimize`, `subject to` and `end`. It has no sections that declare variables, so a file with one is
/// LP; and so is a file that is complete as LP and has none of OPB's semicolons.
fn is_lp(text: &str) -> bool {
    const SENSES: [&str; 8] =
        ["min", "max", "minimize", "maximize", "minimise", "maximise", "minimum", "maximum"];
    const DECLARING: [&str; 13] = [
        "bound",
        "bounds",
        "bin",
        "binary",
        "binaries",
        "gen",
        "general",
        "generals",
        "int",
        "integer",
        "integers",
        "sos",
        "semi-continuous",
    ];
    let lines = content(text, '\\').map(|line| line.split('\\').next().unwrap_or(line).trim_end());
    let mut opening = lines.clone().flat_map(words);
    let first = opening.next().unwrap_or_default();
    if !is_any(first, &SENSES) {
        return is_any(first, &["definitions"]) && opening.nth(1) == Some(":=");
    }
    let second = opening.next().unwrap_or_default();
    let declares = |line: &str| {
        words(line).next().is_some_and(|word| is_any(word, &DECLARING)) && !line.contains([';', '=', '+'])
    };
    let is_complete = || {
        lines.clone().last().is_some_and(|line| is_any(line, &["end"]))
            && !lines.clone().any(|line| line.contains(';'))
    };
    !second.starts_with(':')
        && (is_any(second, &["multi-objectives"]) || lines.clone().any(declares) || is_complete())
}

/// It opens, after comments, with a statement that only MathProg has, or it declares a variable later.
fn is_mathprog(text: &str) -> bool {
    let mut rest = text.trim_start_matches(is_blank);
    while let Some(end) =
        [("#", "\n"), ("/*", "*/")].iter().find(|(start, _)| rest.starts_with(start)).map(|marks| marks.1)
    {
        rest = rest[1..].split_once(end).map_or("", |(_, after)| after).trim_start_matches(is_blank);
    }
    let (word, after) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len()));
    let next = after.trim_start_matches(is_blank).chars().next().unwrap_or_default();
    match word {
        "set" | "param" | "var" | "table" => next.is_alphabetic() || next == '_',
        "printf" | "display" | "check" | "for" if matches!(next, '"' | '\'' | '{' | '(') => true,
        "data" => next == ';',
        _ => (!word.is_empty() || next == ';') && declares_variable(rest),
    }
}

/// Some statement is like `var x binary` or `var x{…`, which no other format would write.
fn declares_variable(text: &str) -> bool {
    memchr::memmem::find_iter(text.as_bytes(), "var").any(|at| {
        let (before, after) = (text[..at].trim_end_matches([' ', '\t']), &text[at + 3..]);
        if !before.ends_with([';', '}', '\n', '/']) || before.ends_with("//") || !after.starts_with(is_blank)
        {
            return false;
        }
        let statement =
            after.char_indices().take(300).find(|&(_, it)| it == ';').map(|(end, _)| &after[..end]);
        statement.is_some_and(|statement| {
            let mut words =
                statement.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty());
            words.next().is_some()
                && (statement.contains('{') || words.any(|it| it == "binary" || it == "integer"))
        })
    })
}

/// Whether the text looks like rows of a spreadsheet: some words, no relations, and lines with as many separators
/// as each other. There may be a title above them.
pub fn is_table(text: &str) -> bool {
    let lines: Vec<&str> =
        text.lines().filter(|line| words(line).next().is_some()).take(OPENING_LINES).collect();
    let is_separated = |separator: char| {
        let cells =
            |line: &&str| line.split('"').step_by(2).map(|outside| outside.matches(separator).count()).sum();
        let counts: Vec<usize> = lines.iter().map(cells).collect();
        let is_statement = |line: &&str| separator == ';' && line.trim_end().ends_with(';');
        let like = |count: &usize| counts.iter().filter(|&other| other == count && *other > 0).count();
        let alike = counts.iter().map(like).max().unwrap_or(0);
        alike >= 2 && 2 * alike >= counts.len() && !lines.iter().all(is_statement)
    };
    let is_formula =
        |line: &&str| line.contains(['<', '>', '≤', '≥']) || line.contains("min:") || line.contains("max:");
    let has_heading = lines.iter().any(|line| line.chars().filter(|c| c.is_alphabetic()).count() > 3);
    has_heading
        && model(text).is_none()
        && !lines.iter().any(is_formula)
        && [',', ';', '\t', '|'].into_iter().any(is_separated)
}
