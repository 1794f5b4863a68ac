//! Makes objectives and constraints of the rows of an MPS file, once all its sections have been read.

use super::{Parser, Sides};
use crate::format::{ReadError, objective_rows, quote};
use crate::model::TooLarge;
use crate::program::{Fraction, Goal, Limit, Program, fault};
use crate::sorting::Sorting;

impl Parser<'_> {
    /// The `N` row that `OBJNAME` names, if it names one.
    fn named_objective(&self) -> Result<Option<usize>, ReadError> {
        let find = |(name, line): (&str, u32)| {
            let row = self.rows.get(name).copied().filter(|&row| self.sides[row].kind == b'N');
            row.ok_or_else(|| {
                fault(line, format!("`OBJNAME` names {}, but `ROWS` has no such `N` row", quote(name)))
            })
        };
        self.objective.map(find).transpose()
    }

    /// The lines of a column need not follow each other, so a repeated value may show only now.
    fn check_repeats(&mut self) -> Result<(), ReadError> {
        for row in &mut self.program.rows {
            row.sum.terms.order_by_key(|&(column, _)| column);
            if let Some(pair) = row.sum.terms.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                let column = quote(&self.program.columns[pair[0].0 as usize].name);
                return Err(fault(
                    row.line,
                    format!("the column {column} has two values in row {}", quote(&row.name)),
                ));
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Program, ReadError> {
        let objective = self.named_objective()?;
        self.check_repeats()?;
        self.add_products(objective.or(self.sides.iter().position(|sides| sides.kind == b'N')))?;
        let general = self.general_rows()?;
        let Self { mut program, sides, bounded, is_by_glpk, mut maximise, maximising_comment, .. } = self;
        if let (None, Some(line)) = (maximise, maximising_comment) {
            maximise = Some(true);
            program.notice(line, "the objective is maximised, as PuLP's comment says");
        }
        if is_by_glpk && maximise.is_none() {
            let line = program.rows.first().map_or(1, |row| row.line);
            program.notice(line, "GLPK writes no sense into MPS, so this is minimised; to maximise, put `OBJSENSE MAX` above `ROWS`");
        }
        for index in
            (0..program.columns.len()).filter(|&index| bounded.get(index).is_none_or(Option::is_none))
        {
            if program.columns[index].integer {
                program.columns[index].make_binary();
                program.notice(
                    program.columns[index].line,
                    "an integer column with no line in `BOUNDS` is 0 or 1",
                );
            }
        }
        for (place, (mut row, Sides { kind, right, range, weight })) in
            std::mem::take(&mut program.rows).into_iter().zip(sides).enumerate()
        {
            let (line, right) = (row.line, right.unwrap_or(Limit::At(Fraction::ZERO)));
            if kind == b'N' && objective.is_some_and(|named| named != place) {
                program
                    .notice(line, "`OBJNAME` names the only objective, so the other `N` rows are left out");
                continue;
            } else if kind == b'N' {
                let constant = right.finite().ok_or_else(|| fault(line, TooLarge))?;
                row.sum.constant = if is_by_glpk { constant } else { -constant };
                let goal = Goal { name: row.name, line, maximise: maximise == Some(true), sum: row.sum };
                program.add_goal(goal).map_err(|cause| fault(line, cause))?;
                weight.into_iter().for_each(|weight| program.weigh_goal(weight));
                continue;
            }
            let width = match (kind, range) {
                (b'L', _) => range.map_or(Limit::Below, |range| range.min(-range)),
                (b'G', _) => range.map_or(Limit::Above, |range| range.max(-range)),
                _ => range.unwrap_or(Limit::At(Fraction::ZERO)),
            };
            let other = width
                .finite()
                .map_or(Ok(width), |width| right.plus(width))
                .map_err(|cause| fault(line, cause))?;
            (row.lower, row.upper) = (right.min(other), right.max(other));
            program.rows.push(row);
        }
        objective_rows::take(&mut program, false)?;
        program.rows.extend(general);
        Ok(program)
    }
}
