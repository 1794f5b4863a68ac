//! Writes the OPB model that chooses rows of a table, for people to read and edit.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::amount::{Amount, DecimalMark};
use super::{Sheet, value};
use crate::format::{ReadError, printable, quote, read_text};

/// Characters after which a sum goes on in the next line.
const LINE_LENGTH: usize = 88;
const NAME_LENGTH: usize = 32;
/// Words that OPB does not take for the name of a variable or a constraint.
const RESERVED: &[&str] = &[
    "and", "c", "end", "inf", "infinity", "max", "maximise", "maximize", "min", "minimise", "minimize",
    "nan", "not", "or", "soft", "st", "subject", "xor",
];

/// How a total must compare with an amount.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Bound {
    /// It may not be greater.
    AtMost,
    /// It may not be less.
    AtLeast,
    /// It must be equal.
    Exactly,
}

impl Bound {
    /// The bound in words, such as "at most".
    pub fn words(self) -> &'static str {
        ["at most", "at least", "exactly"][self as usize]
    }

    fn relation(self) -> &'static str {
        ["<=", ">=", "="][self as usize]
    }
}

/// A limit on the total of a column, or on the number of chosen rows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Limit {
    /// The column whose total is limited, or `None` for the number of chosen rows.
    pub column: Option<usize>,
    /// How the total must compare with the amount.
    pub bound: Bound,
    /// As the user typed it.
    pub amount: String,
}

/// What the user wants of a table. Columns count from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Goals {
    /// Each column, and whether its total is maximised.
    pub objectives: Vec<(usize, bool)>,
    /// The limits that every choice must keep.
    pub limits: Vec<Limit>,
    /// Each column that sorts the rows into groups, and how "one from each group" is meant.
    pub groups: Vec<(usize, Bound)>,
}

impl Goals {
    /// Picks exactly one row, so that the front is that of the [non-dominated](Sheet::nondominated) rows.
    pub fn one_row(objectives: Vec<(usize, bool)>) -> Self {
        let limits = vec![Limit { column: None, bound: Bound::Exactly, amount: "1".into() }];
        Self { objectives, limits, groups: Vec::new() }
    }
}

/// Hands out names that OPB takes, each once.
#[derive(Default)]
struct Names(FxHashSet<String>);

impl Names {
    fn of(&mut self, text: &str) -> String {
        let is_letter = |letter: char| letter.is_alphabetic() || letter.is_ascii_digit();
        // An accent that is written as a character of its own does not end a word.
        let text = text.replace(|letter| matches!(letter, '\u{300}'..='\u{36f}'), "");
        let words: Vec<&str> =
            text.split(|letter| !is_letter(letter)).filter(|word| !word.is_empty()).collect();
        let name: String = words.join("_").chars().take(NAME_LENGTH).collect();
        let name = name.trim_end_matches('_');
        let is_product =
            name.matches('x').count() > 1 && name.bytes().all(|byte| matches!(byte, b'x' | b'0'..=b'9'));
        let is_usable = name.starts_with(char::is_alphabetic)
            && !is_product
            && !RESERVED.contains(&&*name.to_lowercase());
        let stem =
            if is_usable { name.into() } else { format!("option_{name}").trim_end_matches('_').to_owned() };
        // Counting on from the number of names ends a long run of equal ones at once.
        let numbered = (2..10).chain(self.0.len()..).map(|number| format!("{stem}_{number}"));
        let name =
            [stem.clone()].into_iter().chain(numbered).find(|name| !self.0.contains(name)).unwrap_or(stem);
        self.0.insert(name.clone());
        name
    }
}

/// Writes `head`, the terms and `tail`, over as many lines as they need.
fn write_sum<'a>(out: &mut String, head: &str, terms: impl Iterator<Item = (&'a str, &'a str)>, tail: &str) {
    let mut line = String::from(head);
    for (index, (weight, name)) in terms.enumerate() {
        let (sign, weight) = weight.strip_prefix('-').map_or(("+ ", weight), |weight| ("- ", weight));
        let sign = if index == 0 && sign == "+ " { "" } else { sign };
        let term = if weight.is_empty() { format!("{sign}{name}") } else { format!("{sign}{weight} {name}") };
        if index > 0 && line.chars().count() + term.chars().count() >= LINE_LENGTH {
            writeln!(out, "{}", std::mem::replace(&mut line, "   ".into())).ok();
        }
        write!(line, " {term}").ok();
    }
    writeln!(out, "{line} {tail}").ok();
}

/// What cells have in common that name the same group: they may differ in case, accents and a full stop.
fn group_key(cell: &str) -> String {
    /// The letters from `à` to `ÿ`.
    const UNACCENTED: &str = "aaaaaaæceeeeiiiiðnooooo÷øuuuuyþy";
    let plain = |letter: char| match letter {
        '\u{300}'..='\u{36f}' => None,
        'à'..='ÿ' => UNACCENTED.chars().nth(letter as usize - 'à' as usize),
        _ => Some(letter),
    };
    cell.trim_end_matches('.').to_lowercase().chars().filter_map(plain).collect()
}

impl Sheet {
    /// A name for each row: from the first column of text that tells them apart, or else from the first two.
    fn row_names(&self, names: &mut Names) -> Vec<String> {
        let cells = |column: usize| (0..self.rows()).map(move |row| self.cell(row, column));
        let is_text = |&column: &usize| {
            self.columns[column].values.is_none() && cells(column).any(|cell| !cell.is_empty())
        };
        let is_key = |&column: &usize| cells(column).collect::<FxHashSet<_>>().len() == self.rows();
        let texts = (0..self.columns.len()).filter(is_text);
        let naming: Vec<usize> =
            texts.clone().find(is_key).map_or_else(|| texts.take(2).collect(), |key| vec![key]);
        let name = |row: usize| {
            let words = naming.iter().map(|&column| self.cell(row, column)).collect::<Vec<_>>().join(" ");
            names.of(&if words.trim().is_empty() { format!("row {}", row + 1) } else { words })
        };
        (0..self.rows()).map(name).collect()
    }

    pub(super) fn numbers(&self, column: usize) -> Result<&[String], ReadError> {
        let column =
            self.columns.get(column).ok_or_else(|| ReadError::whole("the table has no such column"))?;
        match &column.values {
            Some(values) => values.as_deref().map_err(Clone::clone),
            None => Err(ReadError::whole(format!(
                "{} is a column of text, so it has no total",
                quote(&column.name)
            ))),
        }
    }

    /// The limit's amount as a model writes it. It may have either decimal mark, as long as it is clear.
    fn limit(&self, limit: &Limit) -> Result<String, ReadError> {
        let column = limit.column.map(|column| &self.columns[column]);
        let typed = limit.amount.trim();
        if typed.is_empty() {
            return Err(ReadError::whole("give each limit its amount"));
        }
        let read = Amount::of(typed).ok_or("is not a number").and_then(|amount| {
            let unit = column.map_or("", |column| &column.unit);
            let is_plain = amount.unit.is_empty() || amount.unit == unit || super::is_currency(amount.unit);
            let mark = amount.evidence().or(column.and_then(|column| column.mark));
            // Nothing has shown a decimal mark, so the numbers are whole, and `9,000` or `9.000` is nine thousand.
            let mark = mark.or(Some(if amount.digits.contains('.') {
                DecimalMark::Comma
            } else {
                DecimalMark::Point
            }));
            if is_plain { value(amount, mark) } else { Err("does not have the unit of its column") }
        });
        read.map_err(|cause| ReadError::whole(format!("the limit {} {cause}", quote(typed))))
    }

    /// The rows of each group, in order of their first. A row with an empty cell is in no group.
    pub fn groups(&self, column: usize) -> Vec<Vec<usize>> {
        let (mut groups, mut places) = (Vec::new(), FxHashMap::default());
        for row in (0..self.rows()).filter(|&row| !self.cell(row, column).is_empty()) {
            let place = *places.entry(group_key(self.cell(row, column))).or_insert(groups.len());
            groups.resize(groups.len().max(place + 1), Vec::new());
            groups[place].push(row);
        }
        groups
    }

    pub(super) fn check(&self, objectives: &[(usize, bool)]) -> Result<(), ReadError> {
        let lack = || ReadError::whole("choose at least one column to minimise or maximise");
        self.fault().or(objectives.is_empty().then(lack)).map_or(Ok(()), Err)
    }

    /// The model, which is known to read.
    pub fn model(&self, goals: &Goals) -> Result<String, ReadError> {
        self.check(&goals.objectives)?;
        let (mut names, mut out) = (Names::default(), String::new());
        let rows = self.row_names(&mut names);
        let variables = || rows.iter().map(String::as_str);
        let weighted =
            |column| Ok::<_, ReadError>(self.numbers(column)?.iter().map(String::as_str).zip(variables()));
        writeln!(
            out,
            "* Choose among {} options. A variable is 1 if its option is chosen, and 0 if not.",
            rows.len()
        )
        .ok();
        for (number, &(index, maximise)) in (1..).zip(&goals.objectives) {
            let (terms, column) = (weighted(index)?, &self.columns[index]);
            let unit = if column.unit.is_empty() { String::new() } else { format!(" [{}]", column.unit) };
            writeln!(out, "\n* objective {number}: {}{unit}", column.name).ok();
            write_sum(&mut out, if maximise { "max:" } else { "min:" }, terms, ";");
        }
        for limit in &goals.limits {
            let (terms, what, label): (Vec<_>, _, _) = match limit.column {
                Some(index) => {
                    let (terms, name) = (weighted(index)?.collect(), &self.columns[index].name);
                    (terms, format!("The total of {name}"), format!("{name} limit"))
                }
                None => (
                    variables().map(|name| ("", name)).collect(),
                    "The number of chosen options".into(),
                    "how many".into(),
                ),
            };
            let (bound, amount) = (limit.bound, self.limit(limit)?);
            writeln!(out, "\n* {what} is {} {amount}.", bound.words()).ok();
            write_sum(
                &mut out,
                &(names.of(&label) + ":"),
                terms.into_iter(),
                &format!("{} {amount} ;", bound.relation()),
            );
        }
        for &(index, bound) in &goals.groups {
            let column =
                self.columns.get(index).ok_or_else(|| ReadError::whole("the table has no such column"))?;
            let groups = self.groups(index);
            writeln!(out, "\n* Choose {} one for each {}.", bound.words(), column.name).ok();
            if groups.iter().map(Vec::len).sum::<usize>() < rows.len() {
                writeln!(out, "* The options with no {} are in no group.", column.name).ok();
            }
            for group in groups {
                let label = names.of(&format!("one {}", printable(self.cell(group[0], index), NAME_LENGTH)));
                let terms = group.iter().map(|&row| ("", &*rows[row]));
                write_sum(&mut out, &(label + ":"), terms, &format!("{} 1 ;", bound.relation()));
            }
        }
        read_text(&out).map(|_| out).map_err(|error| ReadError::whole(error.cause))
    }
}
