//! The non-dominated rows of a table.

use paretoscope_solver::ErrorKind;
use paretoscope_solver::format::decode;
use paretoscope_solver::format::sheet::{Reading, Sheet};
use serde_json::json;

use super::{Failure, Reply, plain};

pub fn rows(file: &[u8], minimise: &[String], maximise: &[String]) -> Reply {
    let sheet = Sheet::read_long(&decode(file)?, &Reading::default())?;
    let mut objectives = Vec::new();
    for (names, is_maximised) in [(minimise, false), (maximise, true)] {
        for name in names {
            let column = sheet.column(name).map_err(|cause| Failure::new(ErrorKind::Input, cause))?;
            objectives.push((column, is_maximised));
        }
    }
    let rows = sheet.cells(&sheet.nondominated(&objectives)?);
    plain(json!({ "header": sheet.head().first(), "rows": rows, "notes": sheet.notes()[1..] }))
}
