//! Writes a formula as OPB with the same front, in the same scales and signs. `strict` writes for other solvers.

use std::io::{self, Write};

use super::builder::states_objectives;
use super::table::title;
use super::{opb, strict};
use crate::model::{Formula, Linear, Lit, Objective, Term, Var};

/// The finest decimal that is written: every scale that divides this gives one that ends.
const DECIMAL_UNIT: i128 = 1_000_000_000_000_000_000;

struct Writer<'a, W> {
    out: W,
    formula: &'a Formula,
    portable: bool,
    /// The N of the name `xN` for each variable that does not keep its own.
    numbers: Vec<u64>,
}

/// In a portable file every variable is `xN`, and a product is a variable with its defining clauses.
/// Otherwise names and products stay as they are.
pub fn write_opb(out: impl Write, formula: &Formula, portable: bool) -> io::Result<()> {
    let mut writer = Writer { out, formula, portable, numbers: strict::numbers(formula, u32::MAX.into()) };
    writer.header()?;
    for (number, objective) in (1..).zip(&formula.objectives).filter(|_| states_objectives(formula)) {
        writer.objective(number, objective)?;
    }
    for row in strict::rows(formula).take(writer.rows()) {
        writer.constraint(row.terms.into_iter(), if row.equal { "=" } else { ">=" }, row.degree)?;
    }
    Ok(())
}

/// Whether the OPB reader takes this for the name of one variable.
fn is_writable(name: &str) -> bool {
    !name.is_empty() && opb::is_name(name)
}

/// The same sum with no constant, which few solvers read, if flipping literals can get rid of it.
fn without_constant(linear: &Linear) -> (Vec<Term>, i64) {
    let flipping = |flips: fn(Lit) -> bool| {
        let moved: i64 = linear.terms.iter().filter(|term| flips(term.lit)).map(|term| term.weight).sum();
        let flipped = |&term: &Term| if flips(term.lit) { Term::new(-term.weight, !term.lit) } else { term };
        (linear.constant + moved == 0).then(|| (linear.terms.iter().map(flipped).collect(), 0))
    };
    let choices: [fn(Lit) -> bool; 2] = [|lit| !lit.is_positive(), |_| true];
    choices.into_iter().find_map(flipping).unwrap_or_else(|| (linear.terms.clone(), linear.constant))
}

fn is_decimal(scale: i64) -> bool {
    DECIMAL_UNIT % i128::from(scale) == 0
}

/// `value / scale` with its sign, for a decimal scale.
fn decimal(value: i64, scale: i64) -> String {
    let fraction = i128::from(value.abs() % scale) * (DECIMAL_UNIT / i128::from(scale));
    let text = format!("{}{}.{fraction:018}", if value < 0 { '-' } else { '+' }, value.abs() / scale);
    text.trim_end_matches('0').trim_end_matches('.').into()
}

impl<W: Write> Writer<'_, W> {
    fn rows(&self) -> usize {
        let products = self.formula.products().iter().filter(|_| self.portable);
        self.formula.constraints().len() + products.map(|product| product.factors.len() + 1).sum::<usize>()
    }

    fn header(&mut self) -> io::Result<()> {
        let (formula, portable, numbers) = (self.formula, self.portable, &self.numbers);
        let variables = match portable {
            true => *numbers.iter().max().unwrap_or(&1),
            false => (formula.variables() - formula.products().len()) as u64,
        };
        writeln!(self.out, "* #variable= {variables} #constraint= {}", self.rows())?;
        let name = |var: Var| match formula.name(var) {
            name if !portable && is_writable(name) => name.into(),
            _ => format!("x{}", numbers[var.index()]),
        };
        strict::write_legend(&mut self.out, formula, name)
    }

    fn literal(&mut self, lit: Lit) -> io::Result<()> {
        let sign = if lit.is_positive() { "" } else { "~" };
        match self.formula.name(lit.var()) {
            name if !self.portable && is_writable(name) => write!(self.out, "{sign}{name} "),
            _ => write!(self.out, "{sign}x{} ", self.numbers[lit.var().index()]),
        }
    }

    /// Writes terms over a decimal scale, and returns the constant that negated products leave: OPB cannot
    /// negate a product, so `w ¬p` becomes `w − w p`.
    fn terms(&mut self, terms: impl Iterator<Item = Term>, scale: i64) -> io::Result<i64> {
        let mut constant = 0;
        for Term { weight, lit } in terms {
            let product = self.formula.product(lit.var()).filter(|_| !self.portable);
            let negated = product.is_some() && !lit.is_positive();
            constant += if negated { weight } else { 0 };
            match if negated { -weight } else { weight } {
                weight if scale == 1 => write!(self.out, "{weight:+} ")?,
                weight => write!(self.out, "{} ", decimal(weight, scale))?,
            }
            product
                .map_or(&[lit][..], |product| &product.factors)
                .iter()
                .try_for_each(|&lit| self.literal(lit))?;
        }
        Ok(constant)
    }

    fn sum(&mut self, linear: &Linear, scale: i64) -> io::Result<()> {
        let (terms, constant) = without_constant(linear);
        match constant + self.terms(terms.into_iter(), scale)? {
            0 => Ok(()),
            constant => write!(self.out, "{} ", decimal(constant, scale)),
        }
    }

    fn parenthesised(&mut self, before: &str, linear: &Linear, scale: i64) -> io::Result<()> {
        write!(self.out, "{before}( ")?;
        self.sum(linear, scale)?;
        write!(self.out, "{}) ", if *linear == Linear::default() { "0 " } else { "" })
    }

    fn objective(&mut self, number: usize, objective: &Objective) -> io::Result<()> {
        let Objective { axis, scale, ratios, .. } = objective;
        writeln!(self.out, "* objective {number}: {}", title(axis))?;
        write!(self.out, "{}: ", if axis.maximise { "max" } else { "min" })?;
        let linear = if axis.maximise { objective.linear.negated() } else { objective.linear.clone() };
        if is_decimal(*scale) {
            self.sum(&linear, *scale)?;
        } else {
            // As a ratio where that loses nothing, since more readers know ratios than division by a number.
            self.parenthesised("", &linear, 1)?;
            match self.formula.has_ratios() && linear.constant >= 0 {
                true => write!(self.out, "/ ( +{scale} ) ")?,
                false => write!(self.out, "/ {scale} ")?,
            }
        }
        for (index, ratio) in ratios.iter().enumerate() {
            let scale = if is_decimal(ratio.scale) { ratio.scale } else { 1 };
            let first = index == 0 && linear == Linear::default() && is_decimal(objective.scale);
            self.parenthesised(if first { "" } else { "+ " }, &ratio.numerator, scale)?;
            self.parenthesised("/ ", &ratio.denominator, scale)?;
        }
        writeln!(self.out, ";")
    }

    fn constraint(
        &mut self,
        terms: impl Iterator<Item = Term>,
        relation: &str,
        right: i64,
    ) -> io::Result<()> {
        let mut terms = terms.peekable();
        if terms.peek().is_none() {
            let any = self.formula.named().next().map(|(var, _)| Term::new(0, var.positive()));
            self.terms(any.into_iter(), 1)?;
        }
        let constant = self.terms(terms, 1)?;
        writeln!(self.out, "{relation} {} ;", i128::from(right) - i128::from(constant))
    }
}
