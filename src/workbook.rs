//! The sheets of an `.xlsx` or `.ods` file, as the text of tables.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xlsx};

use crate::format::{limits, printable, quote};

/// A workbook unpacks to at most this many bytes.
const UNPACKED_BYTES: u64 = 64 << 20;
/// Titles, headers and totals take rows too.
const MOST_ROWS: usize = 2 * limits::SHEET_ROWS;

/// A sheet's filled cells, by row and column.
type Cells = BTreeMap<(usize, usize), String>;

/// A sheet's name, and its cells as CSV with a line for each row, or why it is no table.
pub type Sheet = (String, Result<String, String>);

/// Both kinds of workbook are zip archives.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

fn cell_text(cell: &Data) -> String {
    match cell {
        Data::Empty => String::new(),
        // A spreadsheet shows 15 digits, so that 0.1 + 0.2 is 0.3.
        Data::Float(value) => format!("{value:.14e}").parse().unwrap_or(*value).to_string(),
        Data::Int(_) | Data::Bool(_) => cell.to_string(),
        Data::DateTime(time) => match time.to_ymd_hms_milli() {
            (.., minute, second, _) if time.is_duration() || time.as_f64() < 1.0 => {
                format!("{}:{minute:02}:{second:02}", (time.as_f64() * 24.0 + 1e-9) as u64)
            }
            (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, ..) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
            }
        },
        words => format!("\"{}\"", words.to_string().replace(['\r', '\n', '\t'], " ").replace('"', "\"\"")),
    }
}

/// Counts the bytes of a sheet's text, and refuses a cell past the limits of a table.
fn add(
    cells: &mut Cells,
    bytes: &mut usize,
    (row, column): (usize, usize),
    cell: &Data,
) -> Result<(), String> {
    let text = cell_text(cell);
    *bytes += text.len();
    match text.as_str() {
        "" | "\"\"" => Ok(()),
        _ if row >= MOST_ROWS => {
            Err(format!("line {}: {}", row + 1, limits::exceeded("rows", limits::SHEET_ROWS)))
        }
        _ if column >= limits::SHEET_COLUMNS => {
            Err(format!("line {}: {}", row + 1, limits::exceeded("columns", limits::SHEET_COLUMNS)))
        }
        _ if *bytes > limits::SHEET_BYTES => {
            Err(limits::exceeded("bytes in this table", limits::SHEET_BYTES))
        }
        _ => {
            cells.insert((row, column), text);
            Ok(())
        }
    }
}

/// Empty columns at the left are left out, but not empty rows, so that a line's number is that of its row.
fn csv(cells: &Cells) -> String {
    let columns = || cells.keys().map(|place| place.1);
    let (Some(first), Some(last), Some(((rows, _), _))) =
        (columns().min(), columns().max(), cells.last_key_value())
    else {
        return String::new();
    };
    let line = |row| match cells.range((row, 0)..(row + 1, 0)).next() {
        Some(_) => {
            (first..=last)
                .map(|column| cells.get(&(row, column)).map_or("", |it| it))
                .collect::<Vec<_>>()
                .join(",")
                + "\n"
        }
        None => "\n".into(),
    };
    (0..=*rows).map(line).collect()
}

/// Cell by cell, since one stray cell far away would make the whole range too large to hold.
fn xlsx_cells(book: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Cells, String> {
    let (mut cells, mut bytes) = (Cells::new(), 0);
    let mut reader = book.worksheet_cells_reader(name).map_err(|error| error.to_string())?;
    while let Some(cell) = reader.next_cell().map_err(|error| error.to_string())? {
        let (row, column) = cell.get_position();
        add(&mut cells, &mut bytes, (row as usize, column as usize), &cell.get_value().clone().into())?;
    }
    Ok(cells)
}

fn ods_cells(book: &mut Ods<Cursor<&[u8]>>, name: &str) -> Result<Cells, String> {
    let (mut cells, mut bytes) = (Cells::new(), 0);
    let range = book.worksheet_range(name).map_err(|error| error.to_string())?;
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, cell) in range.used_cells() {
        add(&mut cells, &mut bytes, (top as usize + row, left as usize + column), cell)?;
    }
    Ok(cells)
}

fn visible_sheets<'a, Book: Reader<Cursor<&'a [u8]>>>(
    mut book: Book,
    cells: fn(&mut Book, &str) -> Result<Cells, String>,
) -> Vec<Sheet> {
    let all = book.sheets_metadata().to_vec().into_iter();
    let visible =
        all.filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    visible
        .map(|sheet| (printable(&sheet.name, 40), cells(&mut book, &sheet.name).map(|cells| csv(&cells))))
        .collect()
}

/// The sheets that are neither hidden nor empty, of which there is at least one. Formulas have their saved values.
pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let damaged = |error: &dyn std::fmt::Display| format!("this workbook is damaged ({error})");
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let sizes = (0..archive.len()).filter_map(|place| Some(archive.by_index_raw(place).ok()?.size()));
    if sizes.fold(0, u64::saturating_add) > UNPACKED_BYTES {
        return Err(format!("this file unpacks to more than the limit of {} MiB", UNPACKED_BYTES >> 20));
    }
    let mut sheets = match ["xl/workbook.xml", "content.xml"]
        .map(|name| archive.index_for_name(name).is_some())
    {
        [true, _] => {
            visible_sheets(Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?, xlsx_cells)
        }
        [_, true] => {
            visible_sheets(Ods::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?, ods_cells)
        }
        _ => return Err("this file is a zip archive, but no .xlsx or .ods workbook; unpack it first".into()),
    };
    sheets.retain(|sheet| sheet.1.as_ref().map_or(true, |text| !text.is_empty()));
    if sheets.is_empty() { Err("this workbook has no filled cell".into()) } else { Ok(sheets) }
}

/// The place of the sheet to take: the one `wanted`, by name or by number, or else the first that looks like a table.
pub fn choose(sheets: &[Sheet], wanted: Option<&str>) -> Result<usize, String> {
    let Some(wanted) = wanted else {
        let is_table = |sheet: &Sheet| sheet.1.as_ref().map_or(true, |text| crate::format::is_table(text));
        return Ok(sheets.iter().position(is_table).unwrap_or(0));
    };
    let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < sheets.len());
    sheets
        .iter()
        .position(|sheet| sheet.0.to_lowercase() == wanted.to_lowercase())
        .or_else(numbered)
        .ok_or_else(|| {
            let names: Vec<String> = sheets.iter().map(|sheet| quote(&sheet.0)).collect();
            format!("no sheet is called {}; the sheets are {}", quote(wanted), names.join(", "))
        })
}
