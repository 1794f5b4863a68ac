//! Help with writing a model: the check of a text, a table as it is read, and why there is no solution.

use serde::{Deserialize, Serialize};

use super::OpenInstance;
use super::opening::size_in_words;
use crate::Problem;
use crate::diagnosis::{Effort, comment_out};
use crate::format::advice::{Diagnosis, Warning};
use crate::format::result::Presenter;
use crate::format::sheet::{Column, Goals, Reading, Row, Sheet};
use crate::format::{self, Format, ReadError, printable};
use crate::model::{Instance, Kind, Remark};
use crate::settings::Settings;
use crate::worker::wire::Content;
use paretoscope_plot::count;

/// Rows of a table, and lines of a conflict, that are sent for display.
const SAMPLE_ROWS: usize = 100;
const MOST_EXCERPTS: usize = 30;
/// A longer text is not read a second time to drop constraints from it.
const MENDED_BYTES: usize = 1 << 20;

/// What there is to say about a text that can be read.
#[derive(Serialize, Deserialize)]
pub struct Checked {
    /// Its size, and what values its variables take, in words.
    pub summary: String,
    pub warnings: Vec<Warning>,
    pub notices: Vec<Remark>,
}

#[derive(Serialize, Deserialize)]
pub struct Explanation {
    /// What values the variables take, in words.
    pub domains: String,
    pub diagnosis: Diagnosis,
    /// The start of some of the lines that it cites.
    pub excerpts: Vec<(u32, String)>,
    /// The text without the constraints to drop, if they can be commented out.
    pub mended: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Review {
    /// The editor's name for the text's format.
    pub language: String,
    pub extension: String,
    pub outcome: Result<Checked, ReadError>,
    pub is_table: bool,
    pub explanation: Option<Explanation>,
}

#[derive(Serialize, Deserialize)]
pub struct Heading {
    pub title: String,
    pub is_numeric: bool,
    /// Some rows have the same cell, so it could sort them into groups.
    pub repeats: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Preview {
    pub columns: Vec<Heading>,
    pub rows: usize,
    pub sample: Vec<Row>,
    pub notes: Vec<String>,
    pub needs_mark: bool,
    pub fault: Option<String>,
    pub model: Result<String, String>,
}

/// The rows of a table that no other row dominates.
#[derive(Serialize, Deserialize)]
pub struct BestRows {
    pub count: usize,
    /// The cells of the first few, cut short.
    pub sample: Vec<Vec<String>>,
    pub csv: String,
}

impl Preview {
    /// The columns that have totals, by place and title.
    pub fn numeric(&self) -> impl Iterator<Item = (usize, &str)> {
        self.columns
            .iter()
            .enumerate()
            .filter(|(_, column)| column.is_numeric)
            .map(|(index, column)| (index, &*column.title))
    }
}

impl Review {
    pub fn failed(error: ReadError) -> Self {
        Self {
            language: String::new(),
            extension: String::new(),
            outcome: Err(error),
            is_table: false,
            explanation: None,
        }
    }
}

fn domains(instance: &Instance) -> String {
    let presenter = Presenter::new(instance);
    let of_kind = |kind| presenter.all_variables().filter(|variable| variable.kind() == kind).count();
    let kinds = [
        (Kind::Binary, "0 or 1"),
        (Kind::Integer, "whole, within bounds"),
        (Kind::Defined, "defined by the others"),
        (Kind::Helper, "continuous"),
        (Kind::Gridded, "held to the grid"),
    ];
    let parts = kinds.into_iter().map(|(kind, words)| (of_kind(kind), words)).filter(|part| part.0 > 0);
    match &parts.collect::<Vec<_>>()[..] {
        [] => String::new(),
        [(_, words)] => format!("Every variable is {words}."),
        parts => {
            let part = |&(number, words): &(usize, &str)| {
                format!("{} {} {words}", count(number), if number == 1 { "is" } else { "are" })
            };
            format!("Of the variables, {}.", parts.iter().map(part).collect::<Vec<_>>().join("; "))
        }
    }
}

pub(super) fn checked(problem: &Problem) -> Checked {
    let instance = problem.instance();
    Checked {
        summary: format!("{}. {}", size_in_words(instance), domains(instance)),
        warnings: problem.warnings().to_vec(),
        notices: Presenter::new(instance).notices.to_vec(),
    }
}

fn explanation(text: &str, instance: &Instance, diagnosis: Diagnosis) -> Explanation {
    let dropped = diagnosis.correction.as_ref().map(|set| &set.members[..]);
    let cited = diagnosis
        .conflict
        .members
        .iter()
        .take(MOST_EXCERPTS)
        .chain(dropped.unwrap_or_default().iter().take(MOST_EXCERPTS));
    let lines: Vec<u32> = cited.map(|member| member.line).collect();
    let excerpts = (1..).zip(text.lines()).filter(|(number, _)| lines.contains(number));
    Explanation {
        excerpts: excerpts
            .map(|(number, line)| (number, printable(&line.trim().replace('\t', " "), 160)))
            .collect(),
        mended: dropped
            .filter(|_| text.len() <= MENDED_BYTES)
            .and_then(|dropped| comment_out(text, instance, dropped)),
        diagnosis,
        domains: domains(instance),
    }
}

pub(super) fn review(text: &str) -> Review {
    let (language, extension) = match Format::of(text) {
        Format::Opb => ("opb", "opb"),
        Format::Dimacs => ("dimacs", "mcnf"),
        Format::Vmc => ("numbers", "vmc"),
        Format::Tsplib => ("numbers", "tsp"),
        Format::Lp => ("lp", "lp"),
        Format::Mps => ("mps", "mps"),
        Format::Mof => ("json", "mof.json"),
        Format::MathProg => ("mathprog", "mod"),
    };
    let (language, extension) = (language.into(), extension.into());
    match Problem::read_text(text).map_err(ReadError::from) {
        Err(error) => {
            Review { language, extension, is_table: format::is_table(text), ..Review::failed(error) }
        }
        Ok(problem) => {
            let diagnosis = problem.diagnose(&Settings::default(), Effort::WHILE_TYPING, || true);
            let explanation = diagnosis.map(|diagnosis| explanation(text, problem.instance(), diagnosis));
            Review { language, extension, outcome: Ok(checked(&problem)), is_table: false, explanation }
        }
    }
}

pub(super) fn preview(text: &str, reading: &Reading, goals: &Goals) -> Result<Preview, ReadError> {
    let sheet = Sheet::read(text, reading)?;
    let heading = |(index, Column { name, unit, values, .. }): (usize, &Column)| Heading {
        title: if unit.is_empty() { name.clone() } else { format!("{name} ({unit})") },
        is_numeric: values.is_some(),
        repeats: sheet.groups(index).iter().any(|group| group.len() > 1),
    };
    Ok(Preview {
        columns: sheet.columns.iter().enumerate().map(heading).collect(),
        rows: sheet.rows(),
        sample: sheet.outline(SAMPLE_ROWS),
        notes: sheet.notes(),
        fault: sheet.fault().map(|fault| fault.to_string()),
        needs_mark: sheet.needs_mark(),
        model: sheet.model(goals).map_err(|error| error.to_string()),
    })
}

pub(super) fn best_rows(
    text: &str,
    reading: &Reading,
    objectives: &[(usize, bool)],
) -> Result<BestRows, ReadError> {
    let sheet = Sheet::read(text, reading)?;
    let kept = sheet.nondominated(objectives)?;
    let mut sample = sheet.cells(&kept[..kept.len().min(SAMPLE_ROWS)]);
    sample.iter_mut().flatten().for_each(|cell| *cell = printable(cell, 30));
    Ok(BestRows { count: kept.len(), sample, csv: sheet.csv(&kept) })
}

pub(super) fn text_of(content: &Content) -> Result<String, String> {
    Ok(format::decode(&content.bytes()?).map_err(|error| error.to_string())?.into())
}

impl OpenInstance {
    /// For settings under which a run has found no solution. The answer is kept, since the page and the downloads
    /// both ask.
    pub(super) fn diagnosis(&mut self, settings: &Settings) -> Option<Diagnosis> {
        let is_current = |known: &Settings| {
            (&known.locks, &known.limits) == (&settings.locks, &settings.limits)
                && known.migration_budget == settings.migration_budget
        };
        if !self.diagnosed.as_ref().is_some_and(|(known, _)| is_current(known)) {
            let diagnosis = self.problem.diagnose(settings, Effort::AFTER_A_RUN, || true);
            self.diagnosed = Some((settings.clone(), diagnosis));
        }
        self.diagnosed.as_ref()?.1.clone()
    }

    pub(super) fn explain(&mut self, settings: &Settings) -> Result<Option<Explanation>, String> {
        let Some(diagnosis) = self.diagnosis(settings) else { return Ok(None) };
        Ok(Some(explanation(&text_of(&self.text)?, self.problem.instance(), diagnosis)))
    }
}
