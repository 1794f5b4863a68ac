//! `paretoscope nondominated`: the rows of a table that no other row dominates.

use std::io::Write;

use super::print::counted;
use super::sheet::SheetArguments;
use super::{Failure, files};
use crate::format::sheet::Sheet;

pub fn run(table: SheetArguments) -> Result<(), Failure> {
    let sheet = table.read(Sheet::read_long)?;
    let objectives = table.objectives(&sheet).map_err(|cause| table.about(cause))?;
    let kept = sheet.nondominated(&objectives).map_err(|error| table.about(error))?;
    say!("note: Not dominated: {} of {}.", kept.len(), counted(sheet.rows(), "row"));
    files::print(|out| out.write_all(sheet.csv(&kept).as_bytes()))
}
