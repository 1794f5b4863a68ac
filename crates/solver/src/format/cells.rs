//! Divides a table of text into rows and cells, for the tables of options in `sheet` and of costs in `points`.
//!
//! What the cells mean is left to those two, because it must differ. People type options, so a number there may have
//! a unit, and must stay exact. Programs write points by the million, so a number is a bare double, and anything
//! else among them is a fault. For the same reason a row of totals is left out of options, but never of points.

use super::text::is_blank;

/// Rows from which the separator is told.
const SAMPLE: usize = 200;

/// How a kind of table is written.
#[derive(Clone, Copy)]
pub struct Syntax {
    /// The separators that it may have. The first wins a tie.
    pub separators: [char; 4],
    /// Whether a line is a comment, if the table can have comments. Then ` #` starts one within a line too.
    pub is_comment: Option<fn(&str) -> bool>,
    /// The number of cells after which the rest of a row is not kept.
    pub most_cells: usize,
}

/// A row that holds a letter or a digit.
pub struct Row<'a> {
    /// The line on which it starts, from 1.
    pub line: u32,
    /// Slices of the text, without blanks and quotation marks around them, and without the empty ones at the end.
    pub cells: Vec<&'a str>,
    /// Whether an empty line, a rule or a comment comes before it.
    pub follows_gap: bool,
}

/// The inside of the quotation that `text` starts with, and what follows it. Two marks in a row stand for one.
fn quotation(text: &str) -> Option<(&str, &str)> {
    let (inside, mut end) = (text.strip_prefix('"')?, 0);
    loop {
        end += inside[end..].find('"')?;
        if !inside[end + 1..].starts_with('"') {
            return Some((&inside[..end], &inside[end + 1..]));
        }
        end += 2;
    }
}

impl Syntax {
    /// Whether a line is more than a comment, a rule, or Excel's `sep=;`.
    pub fn is_content(self, line: &str) -> bool {
        let line = line.trim_start_matches(is_blank);
        let is_comment = self.is_comment.is_some_and(|is_comment| is_comment(line));
        line.contains(char::is_alphanumeric) && !line.starts_with("sep=") && !is_comment
    }

    /// Takes a cell off the front of `rest`, and says whether the row goes on.
    fn take_cell<'a>(self, rest: &mut &'a str, separator: char) -> (&'a str, bool) {
        let ends = |c: char| c == separator || c == '\n' || separator == ' ' && is_blank(c);
        let is_remark = |at: &str| self.is_comment.is_some() && at.starts_with(" #");
        let split = |text: &'a str| {
            let (mut after, mut in_word) = (text, false);
            while let Some(next) = after.chars().next().filter(|&next| !ends(next) && !is_remark(after)) {
                // A quotation within a cell hides separators, but the mark in `12" pan` opens none.
                let opened = Some(after).filter(|_| !in_word).and_then(quotation);
                after = opened
                    .filter(|(inside, _)| !inside.contains('\n'))
                    .map_or(&after[next.len_utf8()..], |(_, rest)| rest);
                in_word = next.is_alphanumeric() || next == '"';
            }
            text.split_at(text.len() - after.len())
        };
        // Only a quotation that is the whole cell may run over several lines.
        let quoted =
            quotation(rest.trim_start_matches(|c| is_blank(c) && !ends(c))).and_then(|(cell, after)| {
                let (between, after) = split(after);
                between.chars().all(|c| is_blank(c) || ",;".contains(c)).then_some((cell, after))
            });
        let (cell, after) = quoted.unwrap_or_else(|| split(rest));
        let end = after.chars().next().filter(|&end| end != '\n' && !is_remark(after));
        *rest = end.map_or_else(
            || after.split_once('\n').map_or("", |(_, next)| next),
            |end| &after[end.len_utf8()..],
        );
        (cell.trim_matches(is_blank), end.is_some())
    }

    /// The rows of `text`. A space as the separator stands for any run of blanks.
    pub fn rows(self, text: &str, separator: char) -> impl Iterator<Item = Row<'_>> {
        let (mut rest, mut next_line) = (text, 1);
        std::iter::from_fn(move || {
            let mut follows_gap = false;
            while let Some(skipped) = rest.split_inclusive('\n').next().filter(|line| !self.is_content(line))
            {
                (rest, next_line, follows_gap) = (&rest[skipped.len()..], next_line + 1, true);
            }
            let (start, line, mut cells, mut goes_on) = (rest, next_line, Vec::new(), !rest.is_empty());
            while goes_on {
                let cell;
                (cell, goes_on) = self.take_cell(&mut rest, separator);
                if cells.len() < self.most_cells && (separator != ' ' || !cell.is_empty()) {
                    cells.push(cell);
                }
            }
            while cells.pop_if(|cell| cell.is_empty()).is_some() {}
            next_line += start[..start.len() - rest.len()].matches('\n').count() as u32;
            (!start.is_empty()).then_some(Row { line, cells, follows_gap })
        })
    }

    /// The separator that divides the rows at the start of `sample`, if any does.
    pub fn separator(self, sample: &str) -> Option<char> {
        let is_divided = |row: &Row| {
            row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1 && !row.cells[0].starts_with("# ")
        };
        let counts = self
            .separators
            .map(|separator| self.rows(sample, separator).take(SAMPLE).filter(is_divided).count());
        // A title or a footnote may hold a comma that no row needs.
        let most = counts.into_iter().max()?;
        counts.iter().position(|&count| 2 * count > most).map(|place| self.separators[place])
    }
}
