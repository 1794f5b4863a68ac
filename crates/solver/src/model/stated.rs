//! A formula in its file's own terms: variables with their values, constraints with their names, and remarks.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Assignment, Cost, Formula, IntegerVariable, Var};

/// Something that a reader has to say about a file that it accepts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Remark {
    /// Counted from 1.
    pub line: u32,
    /// What the reader says, in plain words.
    pub text: String,
}

/// One of the file's own variables, of whatever kind.
#[derive(Clone, Copy, Debug)]
pub enum Variable<'a> {
    /// A 0-1 variable of a formula, with its name.
    Boolean(Var, &'a str),
    /// A variable of an integer model.
    Integer(&'a IntegerVariable),
}

impl<'a> Variable<'a> {
    /// The name that the file gives it.
    pub fn name(self) -> &'a str {
        match self {
            Self::Boolean(_, name) => name,
            Self::Integer(variable) => &variable.name,
        }
    }

    /// What values it takes.
    pub fn kind(self) -> super::Kind {
        match self {
            Self::Boolean(..) => super::Kind::Binary,
            Self::Integer(variable) => variable.kind,
        }
    }

    /// Whole, unless the variable is continuous.
    pub fn value(self, assignment: &Assignment) -> Cost {
        match self {
            Self::Boolean(var, _) => i64::from(assignment.value(var)).into(),
            Self::Integer(variable) => variable.amount(variable.value.value(assignment)),
        }
    }
}

/// One constraint as the file states it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement<'a> {
    /// Empty if the file gives none.
    pub name: &'a str,
    pub line: u32,
    /// The formula's constraints that it became: two for a range, none if it always holds.
    pub rows: Range<usize>,
}

/// Rows that are one statement, and where its name ends.
#[derive(Clone, Debug)]
struct Label {
    rows: Range<u32>,
    line: u32,
    name_end: u32,
}

/// The statements that have a name or other than one row, in order.
#[derive(Clone, Debug, Default)]
pub(super) struct Labels {
    labels: Vec<Label>,
    names: String,
}

impl Formula {
    /// Makes one statement of the rows from `first` to the latest. Any other row with a line is a statement by itself.
    pub(crate) fn label_rows(&mut self, first: usize, name: &str, line: u32) {
        let rows = first as u32..self.constraints().len() as u32;
        self.labels.names.push_str(name);
        self.labels.labels.push(Label { rows, line, name_end: self.labels.names.len() as u32 });
    }

    /// The file's constraints, in order. Rows that belong to none of them are part of an encoding, and always apply.
    pub(crate) fn statements(&self) -> impl Iterator<Item = Statement<'_>> {
        let (mut labels, mut row, mut name_start) = (self.labels.labels.iter().peekable(), 0, 0);
        std::iter::from_fn(move || {
            loop {
                if let Some(label) = labels.next_if(|label| label.rows.start as usize <= row) {
                    let name = &self.labels.names[name_start..label.name_end as usize];
                    (row, name_start) = (label.rows.end as usize, label.name_end as usize);
                    return Some(Statement { name, line: label.line, rows: label.rows.start as usize..row });
                }
                let line = (row < self.constraints().len()).then(|| self.constraint(row).line)?;
                row += 1;
                if line > 0 {
                    return Some(Statement { name: "", line, rows: row - 1..row });
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Relation, Term};

    #[test]
    fn statements_gather_their_rows_and_leave_out_the_encoding() {
        let mut formula = Formula::default();
        let lit = formula.add_variable("x").positive();
        let add = |formula: &mut Formula, line| {
            formula.add_constraint(&mut vec![Term::new(1, lit)], Relation::AtLeast, 1, line).unwrap();
        };
        [0, 3, 4, 4].into_iter().for_each(|line| add(&mut formula, line));
        formula.label_rows(2, "range", 4);
        formula.label_rows(4, "idle", 5);
        add(&mut formula, 6);
        let found: Vec<_> =
            formula.statements().map(|stated| (stated.name, stated.line, stated.rows)).collect();
        assert_eq!(found, [("", 3, 1..2), ("range", 4, 2..4), ("idle", 5, 4..4), ("", 6, 4..5)]);
    }
}
