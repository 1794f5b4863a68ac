//! What the commands on tables share: how a table is read, and which of its columns are objectives.

use std::path::PathBuf;

use super::files;
use crate::format::ReadError;
use crate::format::sheet::{DecimalMark, Header, Reading, Sheet};

#[derive(clap::Args)]
pub struct SheetArguments {
    /// The table, with one option a row: CSV, .xlsx or .ods, or - for standard input
    file: PathBuf,
    /// The sheet of a workbook, by name or number [default: the first that looks like a table]
    #[arg(long, value_name = "SHEET")]
    sheet: Option<String>,
    /// Minimise this column. A column is its heading, with or without the unit, or its number
    #[arg(long, alias = "minimize", value_name = "COLUMN")]
    minimise: Vec<String>,
    /// Maximise this column
    #[arg(long, alias = "maximize", value_name = "COLUMN")]
    maximise: Vec<String>,
    /// The table's decimal mark, for numbers such as 1,234 [default: as the numbers show]
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// The line of the row that names the columns, or `none` [default: the row with words above the numbers]
    #[arg(long, value_name = "LINE", value_parser = header)]
    header: Option<Header>,
    /// Take the rows on these lines as options, even if they look like totals
    #[arg(long, value_name = "LINE,…", value_delimiter = ',')]
    keep: Vec<u32>,
    /// Leave out the rows on these lines
    #[arg(long, value_name = "LINE,…", value_delimiter = ',')]
    leave_out: Vec<u32>,
}

fn header(text: &str) -> Result<Header, &'static str> {
    match text {
        "none" => Ok(Header::Absent),
        line => line.parse().map(Header::Line).map_err(|_| "expected the number of a line, or `none`"),
    }
}

impl SheetArguments {
    fn reading(&self) -> Result<Reading, String> {
        let Self { decimal, header, keep, leave_out, .. } = self;
        if let Some(line) = keep.iter().find(|line| leave_out.contains(line)) {
            return Err(format!("line {line} is given to both --keep and --leave-out"));
        }
        Ok(Reading {
            mark: decimal
                .as_ref()
                .map(|mark| if mark == "point" { DecimalMark::Point } else { DecimalMark::Comma }),
            header: header.unwrap_or_default(),
            is_option: keep.iter().chain(leave_out).map(|&line| (line, keep.contains(&line))).collect(),
        })
    }

    /// Says what is wrong, after the name of the file.
    pub fn about(&self, cause: impl ToString) -> String {
        files::about(&self.file, cause.to_string())
    }

    /// Reads the table, and says how its rows are taken.
    pub fn read(&self, read: fn(&str, &Reading) -> Result<Sheet, ReadError>) -> Result<Sheet, String> {
        let reading = self.reading()?;
        let text = files::table(&self.file, self.sheet.as_deref())?;
        let sheet = read(&text, &reading).map_err(|error| self.about(error))?;
        // The notes come first, since a wrong header or a wrong row is often the cause of an error.
        sheet.notes().iter().for_each(|note| say!("note: {note}"));
        say!("note: --header, --keep and --leave-out change which rows are taken.");
        sheet.fault().map_or(Ok(sheet), |fault| Err(self.about(fault)))
    }

    /// Each column, and whether it is maximised, from left to right.
    pub fn objectives(&self, sheet: &Sheet) -> Result<Vec<(usize, bool)>, String> {
        let mut objectives = Vec::new();
        for (names, maximise) in [(&self.minimise, false), (&self.maximise, true)] {
            for name in names {
                objectives.push((sheet.column(name)?, maximise));
            }
        }
        objectives.sort_unstable();
        Ok(objectives)
    }
}
