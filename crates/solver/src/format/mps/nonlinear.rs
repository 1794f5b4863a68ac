//! The quadratic sections of an MPS file, and Gurobi's general constraints.

use rustc_hash::FxHashSet;

use super::{Failure, Parser};
use crate::format::general;
use crate::format::number::Number;
use crate::format::{ReadError, quote};
use crate::program::{Expression, Fraction, Row, fault};

/// How a section lists the symmetric matrix Q.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// `QUADOBJ` and `QSECTION` have one triangle, and mean ½ x'Qx. Some writers give both triangles all the same.
    Triangle,
    /// `QMATRIX` has all of it, and means ½ x'Qx.
    Halved,
    /// `QCMATRIX` has all of it, and means x'Qx.
    Whole,
}

pub struct Entry {
    /// `None` for the objective.
    row: Option<usize>,
    columns: [u32; 2],
    value: Fraction,
    listing: Listing,
    line: u32,
}

/// A general constraint, whose first operand is its result.
pub struct General<'a> {
    kind: &'a str,
    name: &'a str,
    line: u32,
    operands: Vec<Expression>,
}

impl<'a> Parser<'a> {
    pub(super) fn quadratic_entry(
        &mut self,
        listing: Listing,
        [first, second, value]: [&'a str; 3],
    ) -> Result<(), Failure<'a>> {
        let (columns, value) =
            ([self.find_column(first)?, self.find_column(second)?], self.coefficient(value)?);
        self.quadratic.push(Entry { row: self.quadratic_row, columns, value, listing, line: self.line });
        self.program.count_terms(1).map_err(|cause| (first, cause))
    }

    pub(super) fn general_line(&mut self, line: &'a str, fields: &[&'a str]) -> Result<(), Failure<'a>> {
        let operand = match *fields {
            [word] if self.program.find(word).is_none() && Number::is_spelled(word) => {
                Expression::constant(self.coefficient(word)?)
            }
            [word] => Expression::column(self.find_column(word)?),
            [kind, name] => {
                general::check_kind(kind).map_err(|cause| (kind, cause))?;
                self.general.push(General { kind, name, line: self.line, operands: Vec::new() });
                return Ok(());
            }
            _ => return Err((line, "expected a kind and a name, or one operand".into())),
        };
        let latest =
            self.general.last_mut().ok_or((line, "expected a kind such as `MAX`, and a name".into()))?;
        latest.operands.push(operand);
        self.program.count_terms(1).map_err(|cause| (line, cause))
    }

    /// Adds the products to their rows. `objective` is the row of those that name none.
    pub(super) fn add_products(&mut self, objective: Option<usize>) -> Result<(), ReadError> {
        let listed: FxHashSet<_> = self.quadratic.iter().map(|entry| (entry.row, entry.columns)).collect();
        for &Entry { row, columns: [a, b], value, listing, line } in &self.quadratic {
            let is_halved =
                listing == Listing::Halved || listing == Listing::Triangle && listed.contains(&(row, [b, a]));
            let row = row.or(objective).ok_or_else(|| fault(line, "there is no `N` row for this term"))?;
            let product = self.program.logic(line).product(Expression::column(a), Expression::column(b));
            let coefficient = value.over(Fraction::whole(1 + i64::from(is_halved)));
            let added = product
                .and_then(|product| Ok(self.program.rows[row].sum.add_multiple(coefficient?, &product)?));
            added.map_err(|cause| fault(line, cause))?;
        }
        Ok(())
    }

    pub(super) fn general_rows(&mut self) -> Result<Vec<Row>, ReadError> {
        let row = |General { kind, name, line, operands }: General| {
            let Some(&(result, _)) = operands.first().and_then(|first| first.terms.first()) else {
                return Err(fault(line, format!("{} needs a column as its result", quote(name))));
            };
            general::row(&mut self.program, (name, line), result, kind, operands[1..].into())
                .map_err(|cause| fault(line, cause))
        };
        std::mem::take(&mut self.general).into_iter().map(row).collect()
    }
}
