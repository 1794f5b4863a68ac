//! Finds the rows that sum up other rows: totals, subtotals, averages and the like.
//!
//! A name alone proves little, since `Total refit` and `Max` can be options. So most rows must have the numbers too.

use super::amount::Amount;
use super::grid::{Role, Row};

/// What a row of sums is called in English and in some other languages.
const TOTALS: &[&str] = &[
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "sum",
    "sums",
    "summe",
    "zwischensumme",
    "gesamtsumme",
    "gesamt",
    "insgesamt",
    "somme",
    "totaux",
    "suma",
    "soma",
    "somma",
    "totale",
    "totales",
    "totaal",
    "totalt",
    "summa",
    "razem",
    "итого",
    "всего",
    "合計",
    "合计",
    "总计",
    "σ",
];
/// Words for sums that are also found in the names of options.
const WHOLES: &[&str] =
    &["all", "overall", "altogether", "together", "combined", "gesamtkosten", "gesamtergebnis"];
const MEANS: &[&str] = &[
    "average",
    "averages",
    "avg",
    "mean",
    "durchschnitt",
    "mittelwert",
    "moyenne",
    "promedio",
    "gemiddelde",
    "平均",
];
const EXTREMES: &[&str] = &["min", "max", "minimum", "maximum", "lowest", "highest"];
/// Statistics that are known by their names alone.
const OTHERS: &[&str] = &["median", "count", "stdev", "stddev", "std", "sd", "deviation", "variance"];
/// Words that may stand beside any of these.
const FILLERS: &[&str] =
    &["grand", "sub", "of", "the", "per", "in", "standard", "dev", "weighted", "général"];

fn words(text: &str) -> Vec<String> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

fn has(words: &[String], known: &[&str]) -> bool {
    words.iter().any(|word| known.contains(&&**word))
}

/// A cell's number with a decimal point and with a decimal comma, and the size of its last digit.
type Readings = [(f64, f64); 2];

fn readings(cell: &str) -> Option<Readings> {
    let [point, comma] = Amount::of(cell)?.readings();
    let read = |text: Option<&String>| {
        let places = text?.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        Some((text?.parse().ok()?, 0.1f64.powi(places as i32)))
    };
    Some([read(point.as_ref().or(comma.as_ref()))?, read(comma.as_ref().or(point.as_ref()))?])
}

/// The numbers so far in one column, under one decimal mark.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: f64,
    sum: f64,
    extremes: Option<[f64; 2]>,
}

impl Tally {
    fn add(&mut self, value: f64) {
        let [least, most] = self.extremes.unwrap_or([value; 2]);
        *self = Self {
            count: self.count + 1.0,
            sum: self.sum + value,
            extremes: Some([least.min(value), most.max(value)]),
        };
    }

    /// The cells that were added may show fewer digits than the spreadsheet has summed.
    fn is_sum(self, (value, _): (f64, f64)) -> bool {
        (value - self.sum).abs() <= 0.002 * self.sum.abs() + 1e-9
    }

    fn is_mean(self, (value, last_digit): (f64, f64)) -> bool {
        (value - self.sum / self.count).abs() <= 0.501 * last_digit
    }

    fn is_extreme(self, (value, _): (f64, f64)) -> bool {
        self.extremes.is_some_and(|extremes| extremes.contains(&value))
    }
}

/// Options that a later row could sum up.
#[derive(Default)]
struct Block {
    rows: usize,
    columns: Vec<[Tally; 2]>,
}

impl Block {
    fn add(&mut self, numbers: &[(usize, Readings)]) {
        self.rows += 1;
        for &(column, readings) in numbers {
            self.columns.resize(self.columns.len().max(column + 1), Default::default());
            self.columns[column].iter_mut().zip(readings).for_each(|(tally, (value, _))| tally.add(value));
        }
    }

    /// The share of a row's numbers that are this statistic of their columns.
    fn agreement(&self, numbers: &[(usize, Readings)], is_statistic: fn(Tally, (f64, f64)) -> bool) -> f64 {
        let agrees = |(column, readings): &&(usize, Readings)| {
            let mut pairs = self.columns.get(*column).into_iter().flatten().zip(readings);
            pairs.any(|(&tally, &reading)| tally.count > 0.0 && is_statistic(tally, reading))
        };
        // Zeros add up in every row.
        let telling = || numbers.iter().filter(|(_, readings)| readings[0].0 != 0.0);
        telling().filter(agrees).count() as f64 / telling().count().max(1) as f64
    }
}

/// What the text of a row says about it.
struct Label {
    /// The words of its first cell of text.
    first: Vec<String>,
    /// Whether its first or second cell of text has a word for a sum.
    mentions_sum: bool,
    /// Whether it has one cell of text, which names only a statistic and perhaps a column: `Total cost`.
    is_bare: bool,
}

impl Label {
    fn of(row: &Row, headings: &[String]) -> Self {
        let texts = row.filled().filter(|cell| Amount::of(cell).is_none()).map(words);
        let texts: Vec<_> = texts.filter(|words| !words.is_empty()).take(2).collect();
        let first = texts.first().cloned().unwrap_or_default();
        let is_known = |word: &String| {
            [TOTALS, MEANS, EXTREMES, OTHERS, FILLERS].iter().any(|known| known.contains(&&**word))
                || headings.binary_search(word).is_ok()
        };
        let is_bare = first.iter().all(is_known) && texts.len() == 1;
        Self {
            mentions_sum: texts.iter().any(|text| has(text, TOTALS)) || has(&first, WHOLES),
            is_bare,
            first,
        }
    }

    fn is_total(&self) -> bool {
        let is_plain = self.first.iter().all(|word| TOTALS.contains(&&**word) || FILLERS.contains(&&**word));
        has(&self.first, TOTALS) && (self.is_bare || is_plain)
    }
}

/// Changes the role of each option that sums up others, or that looks as if it might.
pub fn mark(rows: &mut [Row], headings: &[String]) {
    let mut headings: Vec<String> = headings.iter().flat_map(|heading| words(heading)).collect();
    headings.sort();
    let options = rows.iter_mut().filter(|row| row.role == Role::Option);
    let mut options: Vec<(Label, &mut Row)> = options.map(|row| (Label::of(row, &headings), row)).collect();
    let count = |test: fn(&(Label, &mut Row)) -> bool| options.iter().filter(|option| test(option)).count();
    let are_named = 2 * count(|(label, _)| !label.first.is_empty()) >= options.len();
    let are_numbered = 2 * count(|(_, row)| !row.cell(0).is_empty()) > options.len();
    let is_unnamed = |label: &Label, row: &Row| {
        label.first.is_empty() && (are_named || are_numbered && row.cell(0).is_empty())
    };

    for (label, row) in &mut options {
        if label.is_total() {
            row.role = Role::Summary;
        }
    }
    // A total may stand below its rows or above them.
    for _ in 0..2 {
        mark_by_numbers(&mut options, is_unnamed);
        options.reverse();
    }
    // Below the last option, the name of a statistic is enough.
    for (label, row) in options.iter_mut().rev().filter(|(_, row)| row.role != Role::Summary) {
        if !(label.is_bare && (has(&label.first, MEANS) || has(&label.first, OTHERS))) {
            break;
        }
        row.role = Role::Summary;
    }
    for (label, row) in options.iter_mut().filter(|(_, row)| row.role == Role::Option) {
        if has(&label.first, TOTALS) || has(&label.first, MEANS) || is_unnamed(label, row) {
            row.role = Role::DoubtfulOption;
        }
    }
}

/// Compares each row with all the options before it, and with those since the last summary.
fn mark_by_numbers(options: &mut [(Label, &mut Row)], is_unnamed: impl Fn(&Label, &Row) -> bool) {
    let (mut all, mut recent, total) = (Block::default(), Block::default(), options.len());
    let is_plain = |(label, row): &(Label, &mut Row)| {
        let is_statistic =
            label.is_bare && [MEANS, EXTREMES, OTHERS].iter().any(|known| has(&label.first, known));
        row.role != Role::Summary && !is_unnamed(label, row) && !label.mentions_sum && !is_statistic
    };
    // The foot of the table starts after the last row that is plainly an option.
    let foot = options.iter().rposition(is_plain).map_or(0, |place| place + 1);
    for (place, (label, row)) in options.iter_mut().enumerate() {
        let numbers =
            row.cells.iter().enumerate().filter_map(|(column, cell)| Some((column, readings(cell)?)));
        let numbers: Vec<_> = numbers.collect();
        // One row is summed up only in a table that has subtotals.
        let blocks = || [&all, &recent].into_iter().filter(|block| block.rows > 1 || block.rows < all.rows);
        let share =
            |statistic| blocks().map(|block| block.agreement(&numbers, statistic)).fold(0.0, f64::max);
        let is_summary = if is_unnamed(label, row) {
            // Numbers may agree by chance, so a subtotal counts only in a table that also ends with a summary.
            share(Tally::is_sum) > 0.5 && foot < total
                || place >= foot
                    && all.rows > 2
                    && share(|tally, cell| tally.is_sum(cell) || tally.is_mean(cell)) == 1.0
        } else {
            label.mentions_sum && share(Tally::is_sum) >= 0.5
                || has(&label.first, MEANS) && share(Tally::is_mean) > 0.5
                || has(&label.first, EXTREMES)
                    && place >= foot
                    && all.rows > 2
                    && share(Tally::is_extreme) == 1.0
        };
        if is_summary || row.role == Role::Summary {
            (row.role, recent) = (Role::Summary, Block::default());
            continue;
        }
        if place + 1 == total && share(Tally::is_sum) == 1.0 {
            row.role = Role::DoubtfulOption;
        }
        all.add(&numbers);
        recent.add(&numbers);
    }
}
