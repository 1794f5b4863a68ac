//! A result in the form that was asked for: a table for people, JSON, CSV, or competition lines.

use std::io::{self, Write};

use crate::Ties;
use crate::format::Format;
use crate::format::advice::ConstraintSet;
use crate::format::header::Header;
use crate::format::result::{Outcome, Presenter};
use crate::format::table::{Columns, decimal, title};
use crate::front::Status;
use crate::model::{Assignment, Axis, Cost, Point, Solution};

/// Characters of a solution that the table shows.
const SOLUTION_WIDTH: usize = 72;
/// Constraints of a conflict that the table lists.
const MOST_CITED: usize = 30;
/// The highest variable that a `v` line of bits spells out; a sparser file gets literals.
const MOST_BITS: usize = 1 << 26;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Table,
    Json,
    Csv,
    WideCsv,
    Competition,
}

pub struct Printer<'a> {
    pub style: Style,
    pub presenter: Presenter<'a>,
    pub format: Format,
    pub header: Header,
}

/// `1 point`, `2 points`.
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

fn summary(outcome: &Outcome, axes: &[Axis]) -> String {
    let (points, settings) = (counted(outcome.front.len(), "point"), &outcome.settings);
    let (asked, is_part) = (settings.scope_in_words(axes), settings.asks_for_part());
    let within = if settings.limits.is_empty() { "" } else { " within the limits" };
    let verdict = match (outcome.status, outcome.gap) {
        (Status::Complete, _) if !is_part => format!("Complete: the whole Pareto front is {points}, proven"),
        (Status::Complete, _) if settings.lexicographic.is_empty() => {
            format!("Complete: {asked} is {points}, proven")
        }
        (Status::Complete, _) => format!("Complete: this is {asked}, proven"),
        (Status::Partial, Some(gap)) => format!("Partial: {points}, proven within {gap} of {asked}"),
        (Status::Partial, None) if settings.lexicographic.is_empty() => {
            format!("Partial: {points}{within}; better or further ones may exist")
        }
        (Status::Partial, None) => format!("Partial: this is not proven to be {asked}"),
        (Status::Infeasible, _) => format!("Infeasible: there is no solution{within}, proven"),
        (Status::Unknown, _) => format!("Unknown: no solution{within} was found, but one may exist"),
    };
    format!("{verdict} ({}, {:.3} s).", settings.name(), outcome.seconds)
}

/// A sentence on the ties, if they were asked for.
fn ties_summary(ties: &[Ties]) -> Option<String> {
    let found = counted(ties.iter().map(|ties| ties.others.len()).sum(), "other solution");
    let proof = match ties.iter().filter(|ties| !ties.complete).count() {
        0 => "it is proven that there are no more".into(),
        open => format!("there may be more for the {} marked +", counted(open, "point")),
    };
    (!ties.is_empty()).then(|| format!("Ties: {found} with the same costs; {proof}."))
}

/// A cost for people: whole numbers in full, others to about eight digits.
pub fn rounded(cost: &Cost) -> String {
    let short = format!("{:.7e}", cost.to_f64()).parse::<f64>().ok().filter(|short| short.abs() < 1e7);
    short.filter(|_| cost.to_integer().is_none()).map_or_else(|| decimal(cost), |short| short.to_string())
}

fn write_constraints(out: &mut impl Write, heading: &str, set: Option<&ConstraintSet>) -> io::Result<()> {
    let members = set.map_or(&[][..], |set| &set.members);
    writeln!(out, "\n{heading}{}", if members.is_empty() { "." } else { ":" })?;
    members.iter().take(MOST_CITED).try_for_each(|member| writeln!(out, "  {member}"))?;
    match members.len().saturating_sub(MOST_CITED) {
        0 => Ok(()),
        more => writeln!(out, "  and {more} more, which --json lists"),
    }
}

impl Printer<'_> {
    pub fn print(&self, out: &mut impl Write, outcome: &Outcome) -> io::Result<()> {
        match self.style {
            Style::Table => self.table(out, outcome),
            Style::Json => self.presenter.write_json(out, outcome),
            Style::Csv => self.presenter.write_outcome_csv(out, outcome, Columns::Solution),
            Style::WideCsv => self.presenter.write_outcome_csv(out, outcome, Columns::Variables),
            Style::Competition => self.competition(out, outcome),
        }
    }

    fn table(&self, out: &mut impl Write, outcome: &Outcome) -> io::Result<()> {
        let axes = self.presenter.axes.iter();
        let heading: Vec<String> =
            axes.map(|axis| title(axis) + if axis.maximise { " (max)" } else { "" }).collect();
        let costs = |point: &Point| self.presenter.costs(point).iter().map(rounded).collect::<Vec<_>>();
        let rows: Vec<Vec<String>> = outcome.front.iter().map(|point| costs(point)).collect();
        let width =
            |column: usize| rows.iter().chain([&heading]).map(|row| row[column].chars().count()).max();
        let widths: Vec<usize> = (0..heading.len()).filter_map(width).collect();
        let mut write_row = |cells: &[String], last: &str| {
            cells.iter().zip(&widths).try_for_each(|(cell, &width)| write!(out, "{cell:>width$}  "))?;
            writeln!(out, "{last}")
        };
        if !rows.is_empty() {
            let solutions = match self.format {
                Format::Vmc => "server of each VM",
                Format::Tsplib => "tour",
                _ if self.presenter.has_integers() => "variables that are not 0",
                _ => "true variables",
            };
            write_row(&heading, solutions)?;
        }
        let mut shortened = false;
        let blank = vec![String::new(); heading.len()];
        for (row, point) in rows.iter().zip(&outcome.front) {
            let ties = self.presenter.ties_of(point);
            let others = ties.iter().flat_map(|ties| &ties.others).map(|tie| (&blank, tie));
            for (cells, point) in [(row, point)].into_iter().chain(others) {
                let solution = self.presenter.solution_text(point);
                let cut = solution.match_indices(' ').map(|(at, _)| at).find(|&at| at >= SOLUTION_WIDTH);
                shortened |= cut.is_some();
                match cut {
                    Some(cut) => write_row(cells, &format!("{} …", &solution[..cut]))?,
                    None => write_row(cells, if solution.is_empty() { "(none)" } else { &solution })?,
                }
            }
            if ties.is_some_and(|ties| !ties.complete) {
                write_row(&blank, "+")?;
            }
        }
        writeln!(
            out,
            "{}{}",
            if rows.is_empty() { "" } else { "\n" },
            summary(outcome, &self.presenter.axes)
        )?;
        ties_summary(&self.presenter.ties).iter().try_for_each(|sentence| writeln!(out, "{sentence}"))?;
        if shortened {
            writeln!(out, "For whole solutions, use --json or --csv.")?;
        }
        if let Some(diagnosis) = &self.presenter.advice.diagnosis {
            write_constraints(out, &diagnosis.conflict_heading(), Some(&diagnosis.conflict))?;
            write_constraints(out, &diagnosis.correction_heading(), diagnosis.correction.as_ref())?;
        }
        Ok(())
    }

    /// Whether `o` lines go out as the cost improves, as the single-objective competitions expect.
    pub fn streams_costs(&self) -> bool {
        self.style == Style::Competition && self.presenter.axes.len() == 1 && !self.header.is_decision
    }

    pub fn cost_line(&self, out: &mut impl Write, point: &Point) -> io::Result<()> {
        writeln!(out, "o {}", self.presenter.costs(point).iter().map(decimal).collect::<Vec<_>>().join(" "))
    }

    /// The competitions' name for a status, and their exit code.
    pub fn verdict(&self, status: Status) -> (&'static str, u8) {
        match status {
            Status::Complete if !self.presenter.axes.is_empty() && !self.header.is_decision => {
                ("OPTIMUM FOUND", 30)
            }
            Status::Complete | Status::Partial => ("SATISFIABLE", 10),
            Status::Infeasible => ("UNSATISFIABLE", 20),
            Status::Unknown => ("UNKNOWN", 0),
        }
    }

    fn competition(&self, out: &mut impl Write, outcome: &Outcome) -> io::Result<()> {
        let (answer, _) = self.verdict(outcome.status);
        writeln!(out, "c {}\ns {answer}", summary(outcome, &self.presenter.axes))?;
        for point in self.presenter.with_ties(&outcome.front) {
            if self.presenter.axes.len() > 1 {
                self.cost_line(out, point)?;
            }
            match &point.solution {
                Solution::Assignment(assignment) if !self.presenter.has_integers() => {
                    self.value_line(out, assignment)?
                }
                _ => writeln!(out, "v {}", self.presenter.solution_text(point))?,
            }
        }
        Ok(())
    }

    /// Literals for OPB, and a string of bits for the clausal formats, as their competitions ask. Variables that only
    /// the header declares are false.
    fn value_line(&self, out: &mut impl Write, assignment: &Assignment) -> io::Result<()> {
        let variables = &self.presenter.variables;
        let number = |name: &str| name.get(1..)?.parse::<usize>().ok().filter(|&number| number <= MOST_BITS);
        let (last, declared) = (variables.last().map(|&(_, name)| number(name)), self.header.variables);
        let highest = last.unwrap_or(Some(0)).map(|last| last.max(declared));
        let highest = highest.filter(|&highest| highest > 0 && self.format == Format::Dimacs);
        out.write_all(b"v")?;
        if let Some(highest) = highest {
            let mut bits = vec![b'0'; highest + 1];
            bits[0] = b' ';
            self.presenter.true_names(assignment).filter_map(number).for_each(|number| bits[number] = b'1');
            out.write_all(&bits)?;
        } else {
            let own = |name: &str| number(name).filter(|_| name.starts_with('x') && !name.starts_with("x0"));
            // With other names, a count does not say which variables are meant.
            let is_numbered = variables.iter().all(|&(_, name)| own(name).is_some());
            let mut unused = (1..=if is_numbered { declared } else { 0 }).peekable();
            for &(var, name) in variables {
                while let Some(next) = unused.next_if(|&next| Some(next) <= own(name)) {
                    if Some(next) < own(name) {
                        write!(out, " -x{next}")?;
                    }
                }
                out.write_all(if assignment.value(var) { b" " } else { b" -" })?;
                out.write_all(name.as_bytes())?;
            }
            unused.try_for_each(|next| write!(out, " -x{next}"))?;
        }
        writeln!(out)
    }
}
