//! Everything that is read or written as text. No part of it touches a file: hosts pass bytes.

pub mod advice;
pub(crate) mod builder;
mod cells;
pub mod choices;
pub(crate) mod decimals;
mod detect;
mod dimacs;
pub mod entrant;
mod error;
mod foreign;
mod general;
pub mod grid;
pub mod header;
mod json;
pub mod keys;
pub(crate) mod large;
pub mod layout;
pub mod limits;
pub mod link;
mod lp;
mod mathprog;
mod mof;
mod mps;
mod number;
mod objective_rows;
mod opb;
pub mod origin;
pub mod plan;
pub mod points;
#[cfg(any(test, fuzzing))]
pub mod properties;
pub mod result;
pub mod sheet;
mod source;
pub mod step_table;
pub mod strict;
mod sum;
pub mod table;
#[cfg(test)]
mod tests;
pub mod text;
mod ties;
mod tsplib;
pub mod typed;
pub(crate) mod values;
pub mod variables;
mod vmc;
pub(crate) mod warnings;
pub mod work;
mod write_opb;
pub mod zip;

pub use detect::is_table;
pub use error::{ReadError, printable, quote};
pub use json::{newer, parse_versioned};
pub use mathprog::{Printout, parameters, printout};
pub use source::Source;
pub use text::decode;
pub use {json::explicit, write_opb::write_opb};

use crate::model::{Axis, Formula, Instance};
pub(crate) use number::Number;

/// The families of instance files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The pseudo-Boolean competition's format, with any number of objectives.
    Opb,
    /// MCNF, WCNF and CNF.
    Dimacs,
    /// VMAlloc's format for virtual machine consolidation.
    Vmc,
    /// TSPLIB, with one map for each objective.
    Tsplib,
    /// The LP format of CPLEX and Gurobi.
    Lp,
    /// MPS and MOP.
    Mps,
    /// MathOptFormat.
    Mof,
    /// GNU MathProg, a subset of AMPL.
    MathProg,
}

impl Format {
    /// The format that a text looks like. The text need not be free of mistakes.
    pub fn of(text: &str) -> Self {
        if tsplib::is_tsplib(text) {
            return Self::Tsplib;
        }
        detect::model(text).unwrap_or_else(|| Self::by_first_line(text))
    }

    /// Tells the 0-1 formats and VMC apart, by the first line that is not a comment.
    fn by_first_line(text: &str) -> Self {
        let is_comment = |line: &str| {
            let mut words = line.split(text::is_blank).filter(|word| !word.is_empty());
            words
                .next()
                .is_none_or(|word| word.starts_with(['*', '#', '%', '\\', '/']) || is_dimacs_comment(line))
        };
        let Some(first) = text.lines().find(|line| !is_comment(line)) else {
            // The MaxSAT Evaluation's form has no header, so an instance without clauses is only comments.
            let is_clausal = text
                .lines()
                .all(|line| line.trim().is_empty() || line.split(text::is_blank).next() == Some("c"));
            return if is_clausal { Self::Dimacs } else { Self::Opb };
        };
        let first = first.trim_start();
        let first = first.char_indices().nth(1000).map_or(first, |(end, _)| &first[..end]);
        let words: Vec<&str> = vmc::words(first).take(3).collect();
        let has_relation = vmc::content(first).contains([':', '=', '<', '>', '≥', '≤']);
        match words[..] {
            // A cardinality line has a relation too, but no `h` opens a constraint in OPB like this.
            ["h" | "H", _, _] if dimacs::opens(&words) => Self::Dimacs,
            _ if has_relation => Self::Opb,
            [count] if Number::is_spelled(count) => Self::Vmc,
            _ if dimacs::opens(&words) => Self::Dimacs,
            _ => Self::Opb,
        }
    }
}

/// A line that starts with `c` is a comment unless it could be a constraint on a variable of that initial.
fn is_dimacs_comment(line: &str) -> bool {
    dimacs::comment(line)
        .is_some_and(|comment| comment.starts_with(text::is_blank) || !line.contains([';', '=', '+']))
}

/// Reads an instance in any format, packing and encoding.
pub fn read(bytes: &[u8]) -> Result<Instance, ReadError> {
    read_text(&decode(bytes)?)
}

/// Reads an instance in any format from text, as typed or as [`decode`] gives it.
pub fn read_text(text: &str) -> Result<Instance, ReadError> {
    if text.len() > limits::TEXT_BYTES {
        return Err(text::too_long());
    }
    let text = &*text::tidy(text.into());
    let content = text.trim_start_matches(text::is_blank);
    let mistaken = match content.as_bytes() {
        [] => return Err(ReadError::whole("the file is empty")),
        [b'<', b'!' | b'?' | b'a'..=b'z' | b'A'..=b'Z', ..] => "a web page or XML; save the raw file instead",
        _ if work::is_json(content) => "JSON, such as a result or saved work",
        _ if content.starts_with("version https://git-lfs") => {
            "a Git LFS pointer; fetch the file with `git lfs pull`"
        }
        _ => match read_as(Format::of(text), text) {
            Err(error) => match foreign::refusal(text) {
                None if is_table(text) => {
                    "a table; drop it on the page to make a model of it, or see `paretoscope table --help`"
                }
                refusal => return Err(refusal.unwrap_or(error)),
            },
            outcome => return outcome,
        },
    };
    Err(ReadError::within(text, content, format!("this is not an instance but {mistaken}")))
}

fn read_as(format: Format, text: &str) -> Result<Instance, ReadError> {
    let formula = match format {
        Format::Opb => decimals::read_with(text, |decimals| opb::read(text, decimals)),
        Format::Dimacs => decimals::read_with(text, |decimals| dimacs::read(text, decimals)),
        Format::Vmc => return vmc::read(text).map(Instance::Vmc),
        Format::Tsplib => {
            return tsplib::read(text).map(Instance::Tsp);
        }
        _ => read_model(format, text),
    };
    formula.map(Instance::Formula)
}

/// Reads an integer model, in one of their four formats. The readers only collect it, and `finish` encodes it.
fn read_model(format: Format, text: &str) -> Result<Formula, ReadError> {
    let read = match format {
        Format::Lp => lp::read,
        Format::Mps => mps::read,
        Format::Mof => mof::read,
        _ => mathprog::read,
    };
    let (text, grid) = grid::read(text)?;
    decimals::read_with(text, |decimals| read(text, decimals)?.finish(decimals.precision, grid))
}

/// The objectives that the file states. An OPB file may state none, and is then solved with a constant one.
pub(crate) fn stated_axes(instance: &Instance) -> Vec<Axis> {
    match instance {
        Instance::Formula(formula) if !builder::states_objectives(formula) => Vec::new(),
        _ => instance.axes(),
    }
}

/// What a writer of text writes, as a string.
pub fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("writing to memory succeeds");
    String::from_utf8(bytes).expect("writers produce UTF-8")
}
