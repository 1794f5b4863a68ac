//! An integer program as the readers of LP, MPS, MathOptFormat and MathProg collect it, and its way to a formula.
//!
//! Whatever is not a sum becomes a function (`logic`). In `finish`, continuous variables are defined (`define`) or
//! given steps (`continuous`), numbers made whole (`whole`), missing bounds derived (`bounds`), and all of it encoded
//! (`encode`). If the numbers do not fit, that is tried again with fewer digits (`precision`).

mod bounds;
mod continuous;
mod define;
mod elimination;
mod encode;
mod finish;
mod fraction;
mod logic;
mod part;
pub mod precision;
mod relaxation;
mod rounding;
#[cfg(test)]
mod tests;
mod trial;
mod typos;
mod whole;

use std::hash::BuildHasher;

pub use continuous::WAY_FORWARD;
pub use fraction::{Expression, Fraction, INFINITE, Limit};
use hashbrown::HashTable;
use logic::{Application, FIRST_FUNCTION};
pub use logic::{Comparison, Logic};
pub use part::Part;
use rustc_hash::FxBuildHasher;

use crate::format::builder::Builder;
use crate::format::{ReadError, limits, printable, quote};
use crate::model::{Interval, Kind, Remark};

/// A file gets no more notices than this.
const MOST_NOTICES: usize = 20;

pub struct Column {
    pub name: String,
    pub line: u32,
    pub integer: bool,
    pub lower: Limit,
    pub upper: Limit,
    /// The line that last stated a bound.
    pub bounds_line: u32,
    is_declared_binary: bool,
    /// What a continuous column is, once that is known.
    continuous_kind: Kind,
}

impl Column {
    /// A continuous column, from 0 to infinity.
    fn new(name: &str, line: u32) -> Self {
        let (lower, upper) = (Limit::At(Fraction::ZERO), Limit::Above);
        Self {
            name: name.into(),
            line,
            integer: false,
            lower,
            upper,
            bounds_line: line,
            is_declared_binary: false,
            continuous_kind: Kind::Defined,
        }
    }

    /// Makes it an integer, and narrows its bounds to 0 and 1.
    pub fn make_binary(&mut self) {
        (self.integer, self.is_declared_binary) = (true, true);
        self.lower = self.lower.max(Limit::At(Fraction::ZERO));
        self.upper = self.upper.min(Limit::At(Fraction::ONE));
    }

    fn kind(&self) -> Kind {
        let is_within = self.lower > Limit::At(-Fraction::ONE) && self.upper < Limit::At(Fraction::whole(2));
        match self.integer {
            true if is_within && (self.is_declared_binary || !self.whole_numbers().is_empty()) => {
                Kind::Binary
            }
            true => Kind::Integer,
            false => self.continuous_kind,
        }
    }

    /// The whole numbers within its bounds.
    fn whole_numbers(&self) -> Interval {
        fraction::whole_numbers(self.lower, self.upper, Fraction::ONE)
            .expect("a floor is no larger than its fraction")
    }

    /// The only value that its bounds allow.
    fn fixed(&self) -> Option<Fraction> {
        self.lower.finite().filter(|_| self.lower == self.upper)
    }
}

/// `lower ≤ sum ≤ upper`, or that only while a binary column has a value.
pub struct Row {
    pub name: String,
    pub line: u32,
    pub sum: Expression,
    pub lower: Limit,
    pub upper: Limit,
    pub condition: Option<(u32, bool)>,
}

impl Row {
    /// A row without bounds.
    pub fn new(name: &str, line: u32, sum: Expression) -> Self {
        let name = printable(name, limits::NAME_BYTES);
        Self { name, line, sum, lower: Limit::Below, upper: Limit::Above, condition: None }
    }
}

pub struct Goal {
    pub name: String,
    pub line: u32,
    pub maximise: bool,
    pub sum: Expression,
}

impl Goal {
    fn minimised(&self) -> Expression {
        if self.maximise { self.sum.clone().negated() } else { self.sum.clone() }
    }
}

pub struct Program {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub goals: Vec<Goal>,
    /// Any new name makes a column, as in LP, so a continuous one may be a slip of the keyboard.
    pub declares_by_use: bool,
    by_name: HashTable<u32>,
    /// A term names function `k` as `FIRST_FUNCTION + k` while the program is read, and in `finish` by the `k`-th
    /// index after the columns.
    functions: Vec<Application>,
    by_arguments: HashTable<u32>,
    notices: Vec<Remark>,
    /// Counts terms, and titles the objectives as in every other format.
    builder: Builder,
}

impl Default for Program {
    fn default() -> Self {
        let (columns, rows, goals, notices) = Default::default();
        Self {
            columns,
            rows,
            goals,
            declares_by_use: false,
            by_name: HashTable::new(),
            functions: Vec::new(),
            by_arguments: HashTable::new(),
            notices,
            builder: Builder::new(0),
        }
    }
}

/// An error of what a line states as a whole.
pub fn fault(line: u32, cause: impl ToString) -> ReadError {
    ReadError { line, column: line.min(1), cause: cause.to_string() }
}

/// The cause to give for a feature of a format that has no place in a model here.
pub fn unsupported(things: &str) -> String {
    format!("{things} are not supported")
}

impl Program {
    pub fn find(&self, name: &str) -> Option<u32> {
        self.by_name
            .find(FxBuildHasher.hash_one(name), |&index| self.columns[index as usize].name == name)
            .copied()
    }

    /// The column with this name. A new one is continuous, from 0 to infinity.
    pub fn column(&mut self, name: &str, line: u32) -> Result<u32, String> {
        if let Some(index) = self.find(name) {
            return Ok(index);
        } else if name.len() > limits::NAME_BYTES {
            return Err(limits::exceeded("bytes in this name", limits::NAME_BYTES));
        } else if name.is_empty() || name.contains(char::is_control) {
            return Err(format!("{} cannot be the name of a variable", quote(name)));
        } else if self.columns.len() == limits::VARIABLES {
            return Err(limits::exceeded("variables", limits::VARIABLES));
        }
        let index = self.columns.len() as u32;
        self.columns.push(Column::new(name, line));
        let hash = |&index: &u32| FxBuildHasher.hash_one(self.columns[index as usize].name.as_str());
        self.by_name.insert_unique(hash(&index), index, hash);
        Ok(index)
    }

    /// Readers count terms as they go, so that too many are refused before they fill the memory.
    pub fn count_terms(&mut self, count: usize) -> Result<(), String> {
        self.builder.count_literals(count)
    }

    pub fn add_row(&mut self, row: Row) -> Result<(), String> {
        if self.rows.len() == limits::CONSTRAINTS {
            return Err(limits::exceeded("constraints", limits::CONSTRAINTS));
        }
        self.rows.push(row);
        Ok(())
    }

    pub fn add_goal(&mut self, goal: Goal) -> Result<(), String> {
        if self.goals.len() == limits::OBJECTIVES {
            return Err(limits::exceeded("objectives", limits::OBJECTIVES));
        }
        self.goals.push(goal);
        Ok(())
    }

    /// Takes an objective's name and unit from a comment that gives them.
    pub fn note(&mut self, comment: &str) {
        self.builder.note(comment);
    }

    /// Adds a notice, unless the same was given before.
    pub fn notice(&mut self, line: u32, text: impl Into<String>) {
        let text = text.into();
        if self.notices.len() < MOST_NOTICES && self.notices.iter().all(|notice| notice.text != text) {
            self.notices.push(Remark { line, text });
        }
    }

    /// Sets those bounds of a column that are given, and says so if that replaces one that `was_stated` before.
    pub fn set_bounds(
        &mut self,
        index: u32,
        line: u32,
        bounds: [Option<Limit>; 2],
        was_stated: &mut [bool; 2],
    ) {
        let column = &mut self.columns[index as usize];
        let mut replaced = None;
        for (side, end) in [&mut column.lower, &mut column.upper].into_iter().enumerate() {
            let Some(new) = bounds[side] else { continue };
            if was_stated[side] && *end != new {
                replaced = Some(["lower", "upper"][side]);
            }
            (*end, was_stated[side]) = (new, new.finite().is_some());
        }
        column.bounds_line = line;
        if let Some(side) = replaced {
            self.notice(line, format!("this replaces the {side} bound that the variable was given before"));
        }
    }

    /// Applies the priority, weight and two tolerances that LP and MPS files give the latest objective.
    pub fn weigh_goal(&mut self, weight: Limit) {
        let Some(goal) = self.goals.last_mut() else { return };
        let (line, is_reversed) = (goal.line, weight < Limit::At(Fraction::ZERO));
        goal.maximise ^= is_reversed;
        let sense = if goal.maximise { "maximised" } else { "minimised" };
        let reversal = format!("{} has a negative weight, so it is {sense}", quote(&goal.name));
        self.notice(line, "priorities, tolerances and the sizes of weights do not change the Pareto front");
        if is_reversed {
            self.notice(line, reversal);
        }
    }

    /// The sums of the rows and the objectives, and the arguments of the functions.
    fn sums(&self) -> impl Iterator<Item = &Expression> {
        let arguments = self.functions.iter().flat_map(|function| &function.arguments);
        self.rows.iter().map(|row| &row.sum).chain(self.goals.iter().map(|goal| &goal.sum)).chain(arguments)
    }

    /// Gives every term another index.
    fn renumber(&mut self, new_index: &dyn Fn(u32) -> u32) {
        let rows = self.rows.iter_mut().map(|row| &mut row.sum);
        let arguments = self.functions.iter_mut().flat_map(|function| &mut function.arguments);
        for sum in rows.chain(self.goals.iter_mut().map(|goal| &mut goal.sum)).chain(arguments) {
            sum.terms.iter_mut().for_each(|(index, _)| *index = new_index(*index));
        }
    }

    /// By column: whether a row or an objective mentions it, be it through a function.
    pub fn used_columns(&mut self) -> Vec<bool> {
        self.drop_unused_functions();
        let mut is_used = vec![false; self.columns.len()];
        for &(index, _) in self.sums().flat_map(|sum| &sum.terms).filter(|term| term.0 < FIRST_FUNCTION) {
            is_used[index as usize] = true;
        }
        is_used
    }

    /// Leaves out the columns that are not [used](Program::used_columns). None can be found by name afterwards.
    pub fn drop_unused_columns(&mut self, is_used: &[bool]) {
        let places = places_among_kept(is_used);
        self.renumber(&|index| places.get(index as usize).copied().unwrap_or(index));
        let mut is_used = is_used.iter();
        self.columns.retain(|_| is_used.next() == Some(&true));
        self.by_name.clear();
    }
}

/// For each item, the number of those before it that are kept.
fn places_among_kept(is_kept: &[bool]) -> Vec<u32> {
    let place = |next: &mut u32, &is_kept: &bool| Some(std::mem::replace(next, *next + u32::from(is_kept)));
    is_kept.iter().scan(0, place).collect()
}
