//! `paretoscope mark`: marks hand-ins against the teacher's copy of the homework.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::{Failure, files, lesson};
use crate::format::printable;
use paretoscope_course::homework::HAND_IN_BYTES;
use paretoscope_course::marking::{Gradebook, mark};
use paretoscope_course::variant::Cache;

/// Course sites put each student's upload in a folder of its own.
const MOST_DEPTH: usize = 4;

#[derive(clap::Args)]
pub struct Arguments {
    /// Your own copy of the homework
    homework: PathBuf,
    /// Hand-ins, or folders of them
    #[arg(required = true, value_name = "FILE|FOLDER")]
    hand_ins: Vec<PathBuf>,
    /// Print CSV in place of a table
    #[arg(long)]
    csv: bool,
}

/// Adds a file, or all in a folder but the hidden ones.
fn gather(path: PathBuf, depth: usize, found: &mut Vec<PathBuf>) {
    match fs::read_dir(&path) {
        Ok(entries) if depth < MOST_DEPTH => {
            let inside =
                entries.flatten().map(|entry| entry.path()).filter(|it| !files::name(it).starts_with('.'));
            inside.for_each(|inside| gather(inside, depth + 1, found));
        }
        _ => found.push(path),
    }
}

/// At most one byte more than a hand-in can have.
fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(HAND_IN_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
}

fn table(cells: &[Vec<String>]) -> String {
    let width = |column: usize| cells.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..cells[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded: String =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  ")).collect();
        padded.trim_end().to_owned() + "\n"
    };
    cells.iter().map(line).collect()
}

pub fn run(Arguments { homework, hand_ins, csv }: Arguments) -> Result<(), Failure> {
    let text = files::parse(&homework, paretoscope_course::decode)?;
    let lesson = lesson::read(&homework, &text)?;
    if lesson.homework.is_none() {
        return Err(files::about(
            &homework,
            "this lesson is not homework: it has no `homework:` line at its top",
        )
        .into());
    }
    let (mut paths, cache) = (Vec::new(), Cache::default());
    hand_ins.into_iter().for_each(|path| gather(path, 0, &mut paths));
    let own = fs::canonicalize(&homework).ok();
    paths.retain(|path| own.is_none() || fs::canonicalize(path).ok() != own);
    let marked = paths.iter().map(|path| {
        let name = path.display().to_string();
        let bytes = start_of(path).map_err(|error| (printable(&name, 200), error.to_string()))?;
        mark(&lesson, &name, &bytes, &cache)
    });
    let book = Gradebook::new(&lesson, marked.collect());
    for (file, cause) in &book.set_aside {
        say!("set aside: {file}: {cause}");
    }
    if book.rows.is_empty() {
        return Err("there is no hand-in for this homework among the files".to_owned().into());
    }
    say!("students marked: {}; files set aside: {}", book.rows.len(), book.set_aside.len());
    files::print(|out| out.write_all(if csv { book.csv() } else { table(&book.cells()) }.as_bytes()))
}
