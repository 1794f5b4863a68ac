//! Writes a linear formula in the strict OPB of the pseudo-Boolean competition, which every solver reads:
//! variables `xN` that are never negated, whole coefficients, `>=` and `=`, and `min:` without a constant.

use std::io::{self, Write};

use super::printable;
use super::table::title;
use crate::model::{Cost, Formula, Kind, Linear, Lit, Objective, Product, Term, Var};

/// Numbers that the variables may skip, beyond one each, and still keep their own. Solvers make room for all.
const SPARE_NUMBERS: u64 = 1000;

/// `Σ terms ≥ degree`, or `= degree`: a constraint, or a clause that defines a product.
pub(crate) struct Row {
    pub terms: Vec<Term>,
    pub degree: i64,
    pub equal: bool,
}

/// The formula's constraints, and then the definitions of its products.
pub(crate) fn rows(formula: &Formula) -> impl Iterator<Item = Row> + '_ {
    let stated = formula.constraints().map(|row| Row {
        terms: row.terms().collect(),
        degree: row.degree,
        equal: row.equal,
    });
    stated.chain(formula.products().iter().flat_map(definition))
}

fn definition(product: &Product) -> impl Iterator<Item = Row> + '_ {
    let clause = |lits: &[Lit]| Row {
        terms: lits.iter().map(|&lit| Term::new(1, lit)).collect(),
        degree: 1,
        equal: false,
    };
    let holds = product.var.positive();
    let all: Vec<Lit> = product.factors.iter().map(|&factor| !factor).chain([holds]).collect();
    std::iter::once(clause(&all)).chain(product.factors.iter().map(move |&factor| clause(&[!holds, factor])))
}

/// The N of each variable's name `xN`. Those that already have one up to `highest` keep it, and the others follow.
pub(crate) fn numbers(formula: &Formula, highest: u64) -> Vec<u64> {
    let own = |index| {
        let digits =
            formula.name(Var::new(index)).strip_prefix('x').filter(|digits| !digits.starts_with('0'))?;
        digits.parse::<u64>().ok().filter(|&number| number <= highest)
    };
    let mut last = (0..formula.variables()).filter_map(own).max().unwrap_or(0);
    let mut next = || {
        last += 1;
        last
    };
    (0..formula.variables()).map(|index| own(index).unwrap_or_else(&mut next)).collect()
}

/// What is left over when every `w·¬x` is written `w − w·x`.
pub(crate) fn negated_weight(terms: &[Term]) -> i64 {
    terms.iter().filter(|term| !term.lit.is_positive()).map(|term| term.weight).sum()
}

/// Writes comments that give the old name of each variable that has a new one, and each integer's value.
pub fn write_legend(out: &mut impl Write, formula: &Formula, name: impl Fn(Var) -> String) -> io::Result<()> {
    for (var, old) in formula.named().filter(|&(var, old)| name(var) != old) {
        writeln!(out, "* {} is {}", name(var), printable(old, usize::MAX))?;
    }
    let variables = formula.model.iter().flat_map(|model| &model.variables);
    for variable in variables.filter(|variable| variable.kind != Kind::Binary) {
        let Linear { terms, constant } = &variable.value;
        let base = variable.amount(constant + negated_weight(terms));
        write!(out, "* value of {}: {base}", printable(&variable.name, usize::MAX))?;
        for term in terms {
            let sign = if term.lit.is_positive() { '+' } else { '-' };
            write!(out, " {sign}{} {}", variable.amount(term.weight), name(term.lit.var()))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// How the file's own objective follows from the sum that is minimised.
pub fn meaning(number: usize, objective: &Objective) -> String {
    let Objective { axis, linear, scale, .. } = objective;
    let of = |value| axis.signed(&Cost::fraction(value, *scale));
    format!(
        "objective {number} scale= {} offset= {}",
        of(1),
        of(linear.constant + negated_weight(&linear.terms))
    )
}

/// Says which objective has a ratio, if one has.
pub fn check_linear<'a>(objectives: impl IntoIterator<Item = &'a Objective>) -> Result<(), String> {
    match objectives.into_iter().find(|objective| !objective.ratios.is_empty()) {
        None => Ok(()),
        Some(Objective { line: 0, axis, .. }) => Err(format!("the objective `{}` has a ratio", axis.name)),
        Some(Objective { line, axis, .. }) => {
            Err(format!("line {line}: the objective `{}` has a ratio", axis.name))
        }
    }
}

/// Writes a formula in the pseudo-Boolean competition's form of OPB.
pub struct StrictWriter<'a> {
    formula: &'a Formula,
    /// By variable: the N of its name `xN`.
    pub numbers: Vec<u64>,
    /// The header ends before `#equal`, as it did until 2024.
    pub has_short_header: bool,
}

impl<'a> StrictWriter<'a> {
    /// Numbers the formula's variables.
    pub fn new(formula: &'a Formula) -> Self {
        Self {
            formula,
            numbers: numbers(formula, 2 * formula.variables() as u64 + SPARE_NUMBERS),
            has_short_header: false,
        }
    }

    /// Writes all that comes before the constraints, with the linear objectives at these places.
    pub fn head(&self, out: &mut impl Write, objectives: &[usize]) -> io::Result<()> {
        let objectives = objectives.iter().map(|&place| (place + 1, &self.formula.objectives[place]));
        let size = |terms: &[Term]| terms.iter().map(|term| term.weight as u64).sum::<u64>();
        let mut largest =
            objectives.clone().map(|(_, objective)| size(&objective.linear.terms)).fold(1, u64::max);
        let (mut count, mut equalities) = (0, 0);
        for Row { terms, degree, equal } in rows(self.formula) {
            largest = largest.max(size(&terms) + (degree - negated_weight(&terms)).unsigned_abs());
            (count, equalities) = (count + 1, equalities + usize::from(equal));
        }
        let (highest, bits) = (self.numbers.iter().max().unwrap_or(&1), largest.ilog2() + 1);
        let gap = if self.has_short_header { "\n* " } else { " " };
        writeln!(
            out,
            "* #variable= {highest} #constraint= {count}{gap}#equal= {equalities} intsize= {bits}"
        )?;
        write_legend(out, self.formula, |var| format!("x{}", self.numbers[var.index()]))?;
        for (place, (number, objective)) in (1..).zip(objectives.clone()) {
            if place == 1 {
                writeln!(
                    out,
                    "* An original objective is its scale times the sum that is minimised, plus its offset."
                )?;
            }
            writeln!(
                out,
                "* objective {place}: {}\n* {}",
                printable(&title(&objective.axis), 200),
                meaning(number, objective)
            )?;
        }
        for (_, objective) in objectives {
            out.write_all(b"min: ")?;
            self.sum(out, &objective.linear.terms)?;
            out.write_all(b";\n")?;
        }
        Ok(())
    }

    fn sum(&self, out: &mut impl Write, terms: &[Term]) -> io::Result<()> {
        if terms.is_empty() {
            return write!(out, "+0 x{} ", self.numbers.first().unwrap_or(&1));
        }
        terms.iter().try_for_each(|term| {
            let sign = if term.lit.is_positive() { '+' } else { '-' };
            write!(out, "{sign}{} x{} ", term.weight, self.numbers[term.lit.var().index()])
        })
    }

    pub(crate) fn row(&self, out: &mut impl Write, row: &Row) -> io::Result<()> {
        self.sum(out, &row.terms)?;
        writeln!(out, "{} {} ;", if row.equal { "=" } else { ">=" }, row.degree - negated_weight(&row.terms))
    }

    /// Writes the file, with the objectives that have these indices.
    pub fn write(&self, out: &mut impl Write, objectives: &[usize]) -> io::Result<()> {
        self.head(out, objectives)?;
        rows(self.formula).try_for_each(|row| self.row(out, &row))
    }
}
