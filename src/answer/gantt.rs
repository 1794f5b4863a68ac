//! A Gantt chart from a variable of start times, and lengths that the user names.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::arrays::{Array, in_order};
use super::{Shape, Solved};
use crate::format::layout::Gantt;
use crate::format::table::decimal;
use crate::format::typed;
use crate::model::Assignment;
use paretoscope_plot::{count, plural};

/// A length that starts with this names the ends of the bars.
pub const UNTIL: &str = "until ";
const MOST_BARS: usize = 2_000;
/// A model with these names gets its chart without being asked.
const LENGTH_NAMES: [&str; 5] = ["duration", "length", "time", "dur", "p"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bar {
    /// The variable of its start.
    pub name: String,
    pub label: String,
    /// Bars with one label have one colour.
    pub colour: usize,
    pub span: [f64; 2],
    /// Where the other solution has it, if that differs.
    pub was: Option<[f64; 2]>,
}

/// The rows, each with its name.
pub type Chart = Vec<(String, Vec<Bar>)>;

/// What can be named, what is, and the chart or the reason why there is none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    pub gantt: Gantt,
    /// The variables that could be starts.
    pub starts: Vec<String>,
    /// The variables and parameters that have a value for each start.
    pub fitting: Vec<String>,
    /// The number of the start's indices.
    pub indices: usize,
    pub chart: Result<Chart, String>,
}

/// An array's value for each start, as text.
type Column = Vec<String>;

struct Tasks<'a> {
    shape: &'a Shape,
    solved: Solved<'a>,
    start: &'a Array,
    subscripts: Vec<Vec<&'a str>>,
}

pub fn schedule(shape: &Shape, solved: Solved, chosen: Option<&Gantt>) -> Option<Schedule> {
    let can_start = |array: &&Array| !solved.is_binary(array) && array.entries.len() <= MOST_BARS;
    let starts: Vec<&Array> = shape.variables.iter().filter(can_start).collect();
    let is_named = |array: &&&Array| match chosen {
        Some(gantt) => array.name == gantt.start,
        None => array.name.to_lowercase().starts_with("start"),
    };
    let mut schedule = Schedule {
        gantt: Gantt::default(),
        starts: starts.iter().map(|array| array.name.clone()).collect(),
        fitting: Vec::new(),
        indices: 0,
        chart: Ok(Vec::new()),
    };
    if let Some(&start) = starts.iter().find(is_named) {
        let subscripts = start.entries.iter().map(|entry| start.subscripts(entry)).collect();
        let tasks = Tasks { shape, solved, start, subscripts };
        let names = shape.parameters.iter().chain(&shape.variables).map(|array| &array.name);
        let fitting: Vec<String> = names
            .filter(|name| **name != start.name && tasks.column(name, solved.this).is_some())
            .cloned()
            .collect();
        let gantt = tasks.completed(chosen.cloned().unwrap_or_default(), &fitting);
        if chosen.is_some() || !gantt.length.is_empty() {
            let (chart, indices) = (tasks.chart(&gantt), start.members.len());
            schedule = Schedule { gantt, fitting, indices, chart, ..schedule };
        }
    }
    (!starts.is_empty()).then_some(schedule)
}

impl Tasks<'_> {
    /// Fills in what has not been named.
    fn completed(&self, Gantt { length, rows, .. }: Gantt, fitting: &[String]) -> Gantt {
        let named = |wanted: &str| fitting.iter().find(|name| name.eq_ignore_ascii_case(wanted)).cloned();
        let or = |given: String, usual: Option<String>| usual.filter(|_| given.is_empty()).unwrap_or(given);
        Gantt {
            start: self.start.name.clone(),
            length: or(length, LENGTH_NAMES.into_iter().find_map(named)),
            rows: or(rows, named("machine").or(Some(self.start.members.len().to_string()))),
        }
    }

    /// The values of the array with this name. One with fewer indices is matched with the start's first or last ones.
    fn column(&self, name: &str, assignment: &Assignment) -> Option<Column> {
        let variables = self.shape.variables.iter().map(|array| (array, true));
        let all = self.shape.parameters.iter().map(|array| (array, false)).chain(variables);
        all.filter(|(array, _)| array.name == name).find_map(|(array, is_variable)| {
            let spare = self.start.members.len().checked_sub(array.members.len())?;
            let places: FxHashMap<Vec<&str>, usize> =
                array.entries.iter().map(|entry| (array.subscripts(entry), entry.place)).collect();
            let value = |&place: &usize| match is_variable {
                true => decimal(&self.solved.variables[place].value(assignment)),
                false => self.shape.parameter_values[place].clone(),
            };
            (0..=spare).find_map(|skipped| {
                let keys = self.subscripts.iter().map(|key| &key[skipped..skipped + array.members.len()]);
                keys.map(|key| places.get(key).map(value)).collect()
            })
        })
    }

    fn numbers(&self, name: &str, assignment: &Assignment) -> Option<Vec<f64>> {
        self.column(name, assignment)?.iter().map(|value| value.parse().ok()).collect()
    }

    fn spans(&self, length: &str, assignment: &Assignment) -> Result<Vec<[f64; 2]>, String> {
        let start =
            |entry: &super::arrays::Entry| self.solved.variables[entry.place].value(assignment).to_f64();
        let starts: Vec<f64> = self.start.entries.iter().map(start).collect();
        let ends = match length.strip_prefix(UNTIL).and_then(|name| self.numbers(name, assignment)) {
            Some(ends) => ends,
            None => {
                let lengths = self.numbers(length, assignment).map_or_else(|| self.typed(length), Ok)?;
                starts.iter().zip(lengths).map(|(start, length)| start + length).collect()
            }
        };
        let spans: Vec<[f64; 2]> = starts.into_iter().zip(ends).map(Into::into).collect();
        match spans.iter().position(|[start, end]| !(start <= end && end.is_finite())) {
            Some(task) => Err(format!("{} would end before it starts", self.name(task))),
            None => Ok(spans),
        }
    }

    /// One length for all, or one for each start in the order of its grid.
    fn typed(&self, text: &str) -> Result<Vec<f64>, String> {
        let entries = &self.start.entries;
        let numbers: Option<Vec<f64>> =
            typed::items(text, Some(entries.len())).iter().map(|item| typed::number(item, "")).collect();
        match numbers.unwrap_or_default()[..] {
            [length] => Ok(vec![length; entries.len()]),
            ref lengths if lengths.len() == entries.len() => {
                let rank = |key: &Vec<usize>| entries.iter().filter(|entry| entry.key < *key).count();
                Ok(entries.iter().map(|entry| lengths[rank(&entry.key)]).collect())
            }
            [] => Err("name the lengths, or type them as numbers".into()),
            ref lengths => Err(format!(
                "there are {}, but {} lengths",
                plural(entries.len(), "start"),
                count(lengths.len())
            )),
        }
    }

    fn name(&self, task: usize) -> &str {
        self.solved.variables[self.start.entries[task].place].name()
    }

    fn chart(&self, gantt: &Gantt) -> Result<Chart, String> {
        let spans = self.spans(&gantt.length, self.solved.this)?;
        let others = self.solved.other.and_then(|other| self.spans(&gantt.length, other).ok());
        let index = gantt.rows.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let index = index.filter(|&index| index < self.start.members.len());
        let row_of: Column = match index {
            Some(index) => self.subscripts.iter().map(|key| key[index].into()).collect(),
            None => self.column(&gantt.rows, self.solved.this).ok_or("name what the rows stand for")?,
        };
        let rows = in_order(row_of.iter().map(String::as_str));
        let mut chart: Chart = rows.iter().map(|&row| (row.into(), Vec::new())).collect();
        let labelling = usize::from(index == Some(0) && self.start.members.len() > 1);
        for (task, &span) in spans.iter().enumerate() {
            let row = rows.iter().position(|row| *row == row_of[task]).unwrap_or_default();
            chart[row].1.push(Bar {
                name: self.name(task).into(),
                label: self.subscripts[task][labelling].into(),
                colour: self.start.entries[task].key[labelling],
                span,
                was: others.as_ref().map(|others| others[task]).filter(|other| *other != span),
            });
        }
        Ok(chart)
    }
}
