//! Reads MathOptFormat, the JSON that JuMP writes. Numbers are taken from their text, so decimals stay exact.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::decimals::Decimals;
use super::{ReadError, limits, printable, quote};
use crate::program::{Expression, Fraction, Goal, Limit, Program, Row, unsupported};

/// A value that is yet to be read. It is a slice of the file, so errors can point at it.
type Raw<'a> = &'a RawValue;

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow)]
    version: Option<Raw<'a>>,
    variables: Vec<Raw<'a>>,
    objective: Option<Raw<'a>>,
    #[serde(default)]
    constraints: Vec<Raw<'a>>,
}

#[derive(Deserialize)]
struct Version {
    major: u32,
}

#[derive(Deserialize)]
struct Named {
    name: String,
    /// The format has no such field, but one who writes it means a bound.
    #[serde(alias = "upper", alias = "lb", alias = "ub")]
    lower: Option<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
struct Objective<'a> {
    sense: String,
    #[serde(borrow)]
    function: Option<Raw<'a>>,
}

#[derive(Deserialize)]
struct Constraint<'a> {
    #[serde(default)]
    name: String,
    #[serde(borrow)]
    function: Raw<'a>,
    set: Raw<'a>,
}

/// The fields of every function and set that is read; each type has some of them.
#[derive(Deserialize)]
struct Typed<'a> {
    #[serde(rename = "type", alias = "head")]
    kind: String,
    #[serde(borrow, alias = "variable")]
    name: Option<Raw<'a>>,
    variables: Option<Raw<'a>>,
    terms: Option<Raw<'a>>,
    affine_terms: Option<Raw<'a>>,
    quadratic_terms: Option<Raw<'a>>,
    constant: Option<Raw<'a>>,
    constants: Option<Raw<'a>>,
    lower: Option<Raw<'a>>,
    upper: Option<Raw<'a>>,
    value: Option<Raw<'a>>,
    dimension: Option<usize>,
    set: Option<Raw<'a>>,
    activate_on: Option<String>,
}

/// An affine term, or a quadratic one with a second variable.
#[derive(Deserialize)]
struct ScalarTerm<'a> {
    #[serde(borrow)]
    coefficient: Raw<'a>,
    #[serde(alias = "variable_1")]
    variable: Raw<'a>,
    variable_2: Option<Raw<'a>>,
}

#[derive(Deserialize)]
struct VectorTerm<'a> {
    output_index: usize,
    #[serde(borrow)]
    scalar_term: ScalarTerm<'a>,
}

#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

struct Reader<'a> {
    text: &'a str,
    decimals: &'a Decimals<'a>,
    program: Program,
    /// An offset and its line, from which the next line is counted.
    mark: (usize, u32),
}

pub fn read(text: &str, decimals: &Decimals) -> Result<Program, ReadError> {
    let commas = memchr::memchr_iter(b',', text.as_bytes()).count();
    if commas > limits::JSON_VALUES {
        return Err(ReadError::whole(limits::exceeded("values", limits::JSON_VALUES)));
    }
    let file: File = serde_json::from_str(text)?;
    let mut reader = Reader { text, decimals, program: Program::default(), mark: (0, 1) };
    if let Some(version) = file.version
        && reader.parse::<Version>(version)?.major > 1
    {
        return Err(reader.error(version, "this is a newer MathOptFormat than version 1, which is read"));
    }
    reader.other_fields(serde_json::from_str(text)?)?;
    file.variables.iter().try_for_each(|&variable| reader.declare(variable))?;
    file.objective.map_or(Ok(()), |objective| reader.objective(objective))?;
    file.constraints.iter().try_for_each(|&constraint| reader.constraint(constraint))?;
    Ok(reader.program)
}

impl<'a> Reader<'a> {
    fn error(&self, part: Raw, cause: impl ToString) -> ReadError {
        ReadError::within(self.text, part.get(), cause.to_string())
    }

    fn line(&mut self, part: Raw) -> u32 {
        let offset = part.get().as_ptr().addr() - self.text.as_ptr().addr();
        let (start, line) = self.mark;
        let between = memchr::memchr_iter(b'\n', &self.text.as_bytes()[start.min(offset)..start.max(offset)])
            .count() as u32;
        self.mark = (offset, if offset < start { line - between } else { line + between });
        self.mark.1
    }

    fn parse<T: Deserialize<'a>>(&self, part: Raw<'a>) -> Result<T, ReadError> {
        serde_json::from_str(part.get()).map_err(|error| self.error(part, ReadError::from(error).cause))
    }

    fn field(&self, owner: Raw, field: Option<Raw<'a>>, name: &str) -> Result<Raw<'a>, ReadError> {
        field.ok_or_else(|| self.error(owner, format!("missing field `{name}`")))
    }

    fn number(&self, part: Raw) -> Result<Fraction, ReadError> {
        self.decimals.fraction(part.get()).map_err(|cause| self.error(part, cause))
    }

    fn limit(&self, part: Raw) -> Result<Limit, ReadError> {
        self.decimals.limit(part.get().trim_matches('"')).map_err(|cause| self.error(part, cause))
    }

    /// A misspelt `constraints` must not pass for a model that has none.
    fn other_fields(&mut self, fields: BTreeMap<String, Raw<'a>>) -> Result<(), ReadError> {
        const KNOWN: [&str; 8] = [
            "version",
            "variables",
            "objective",
            "constraints",
            "name",
            "author",
            "description",
            "has_scalar_nonlinear",
        ];
        let unknown = fields.iter().filter(|(name, _)| !KNOWN.contains(&name.as_str()));
        for (count, (name, &value)) in unknown.enumerate() {
            let is_close =
                |known: &&str| name.len() < 20 && strsim::osa_distance(known, &name.to_lowercase()) <= 2;
            if let Some(meant) = ["objective", "constraints"].into_iter().find(is_close) {
                let cause = format!("MathOptFormat 1 has no field {}; did you mean `{meant}`?", quote(name));
                return Err(self.error(value, cause));
            } else if count < 3 {
                let line = self.line(value);
                self.program.notice(line, format!("the field {} is ignored", quote(name)));
            }
        }
        Ok(())
    }

    fn declare(&mut self, variable: Raw<'a>) -> Result<(), ReadError> {
        let (Named { name, lower }, line) = (self.parse(variable)?, self.line(variable));
        if lower.is_some() {
            return Err(self.error(variable, "the bounds of a variable belong among the `constraints`"));
        } else if self.program.find(&name).is_some() {
            return Err(self.error(variable, format!("there is already a variable {}", quote(&name))));
        }
        let index = self.program.column(&name, line).map_err(|cause| self.error(variable, cause))?;
        self.program.columns[index as usize].lower = Limit::Below;
        Ok(())
    }

    fn variable(&mut self, part: Raw<'a>) -> Result<u32, ReadError> {
        let Text(name) = self.parse(part)?;
        self.program.count_terms(1).map_err(|cause| self.error(part, cause))?;
        self.program
            .find(&name)
            .ok_or_else(|| self.error(part, format!("`variables` has no {}", quote(&name))))
    }

    /// Adds a term. The quadratic ones are ½ x'Qx, so that a square counts half.
    fn add_term(&mut self, sum: &mut Expression, term: ScalarTerm<'a>) -> Result<(), ReadError> {
        let (first, coefficient) = (self.variable(term.variable)?, self.number(term.coefficient)?);
        let Some(second) = term.variable_2.map(|second| self.variable(second)).transpose()? else {
            sum.terms.push((first, coefficient));
            return Ok(());
        };
        let (line, coefficient) =
            (self.line(term.coefficient), coefficient.over(Fraction::whole(1 + i64::from(first == second))));
        let product = self.program.logic(line).product(Expression::column(first), Expression::column(second));
        product
            .and_then(|product| Ok(sum.add_multiple(coefficient?, &product)?))
            .map_err(|cause| self.error(term.variable, cause))
    }

    /// The lists of terms of an affine or a quadratic function.
    fn term_lists(&self, part: Raw, function: &Typed<'a>) -> Result<Vec<Raw<'a>>, ReadError> {
        let lists = match function.kind.contains("Quadratic") {
            true => {
                &[(function.affine_terms, "affine_terms"), (function.quadratic_terms, "quadratic_terms")][..]
            }
            false => &[(function.terms, "terms")],
        };
        lists.iter().map(|&(list, name)| self.field(part, list, name)).collect()
    }

    fn refuse(&self, part: Raw, owner: &str, things: &str, kind: &str) -> ReadError {
        let owner = if owner.is_empty() { String::new() } else { format!("{}: ", quote(owner)) };
        self.error(part, owner + &unsupported(&format!("{things} of type {}", quote(kind))))
    }

    /// The function's components, and whether they are plain variables.
    fn function(&mut self, part: Raw<'a>, owner: &str) -> Result<(Vec<Expression>, bool), ReadError> {
        let function: Typed = self.parse(part)?;
        let components = match function.kind.as_str() {
            "ScalarAffineFunction" | "ScalarQuadraticFunction" if function.constants.is_some() => {
                return Err(self.error(part, "a scalar function has a `constant`, and no `constants`"));
            }
            "Variable" | "SingleVariable" => {
                return Ok((
                    vec![Expression::column(self.variable(self.field(part, function.name, "name")?)?)],
                    true,
                ));
            }
            "VectorOfVariables" => {
                let names: Vec<Raw> = self.parse(self.field(part, function.variables, "variables")?)?;
                let columns = names.into_iter().map(|name| self.variable(name).map(Expression::column));
                return Ok((columns.collect::<Result<_, _>>()?, true));
            }
            "ScalarAffineFunction" | "ScalarQuadraticFunction" => {
                let mut sum =
                    Expression::constant(function.constant.map_or(Ok(Fraction::ZERO), |it| self.number(it))?);
                for list in self.term_lists(part, &function)? {
                    self.parse::<Vec<_>>(list)?
                        .into_iter()
                        .try_for_each(|term| self.add_term(&mut sum, term))?;
                }
                vec![sum]
            }
            "VectorAffineFunction" | "VectorQuadraticFunction" => {
                let constants: Vec<Raw> = self.parse(self.field(part, function.constants, "constants")?)?;
                self.program.count_terms(constants.len()).map_err(|cause| self.error(part, cause))?;
                let sums =
                    constants.into_iter().map(|constant| self.number(constant).map(Expression::constant));
                let mut sums = sums.collect::<Result<Vec<_>, _>>()?;
                for list in self.term_lists(part, &function)? {
                    for VectorTerm { output_index, scalar_term } in self.parse::<Vec<_>>(list)? {
                        let Some(sum) = output_index.checked_sub(1).and_then(|index| sums.get_mut(index))
                        else {
                            return Err(self
                                .error(scalar_term.variable, "this term's `output_index` has no constant"));
                        };
                        self.add_term(sum, scalar_term)?;
                    }
                }
                sums
            }
            other => return Err(self.refuse(part, owner, "functions", other)),
        };
        Ok((components, false))
    }

    fn objective(&mut self, part: Raw<'a>) -> Result<(), ReadError> {
        let (Objective { sense, function }, line) = (self.parse(part)?, self.line(part));
        let maximise = match sense.as_str() {
            "feasibility" => {
                if function.is_some() {
                    self.program
                        .notice(line, "the sense is `feasibility`, so the objective's function is ignored");
                }
                return Ok(());
            }
            "min" | "max" => sense == "max",
            _ => {
                return Err(self.error(
                    part,
                    format!("the sense {} is not `min`, `max` or `feasibility`", quote(&sense)),
                ));
            }
        };
        for sum in self.function(self.field(part, function, "function")?, "objective")?.0 {
            let goal = Goal { name: String::new(), line, maximise, sum };
            self.program.add_goal(goal).map_err(|cause| self.error(part, cause))?;
        }
        Ok(())
    }

    /// The bounds that a set puts on each of `size` components.
    fn sides(
        &self,
        part: Raw<'a>,
        set: &Typed<'a>,
        size: usize,
        owner: &str,
    ) -> Result<Vec<(Limit, Limit)>, ReadError> {
        let (lower, upper) =
            (|| self.field(part, set.lower, "lower"), || self.field(part, set.upper, "upper"));
        let each = |sides| {
            vec![sides; if set.dimension.is_none_or(|stated| stated == size) { size } else { size + 1 }]
        };
        let zero = Limit::At(Fraction::ZERO);
        let sides = match set.kind.as_str() {
            "LessThan" | "GreaterThan" if set.lower.and(set.upper).is_some() => {
                return Err(self.error(part, "a set with both `lower` and `upper` has the type `Interval`"));
            }
            "LessThan" => vec![(Limit::Below, self.limit(upper()?)?)],
            "GreaterThan" => vec![(self.limit(lower()?)?, Limit::Above)],
            "Interval" => vec![(self.limit(lower()?)?, self.limit(upper()?)?)],
            "EqualTo" | "Parameter" => {
                self.limit(self.field(part, set.value, "value")?).map(|value| vec![(value, value)])?
            }
            "Nonnegatives" => each((zero, Limit::Above)),
            "Nonpositives" => each((Limit::Below, zero)),
            "Zeros" => each((zero, zero)),
            "Reals" => each((Limit::Below, Limit::Above)),
            "HyperRectangle" => {
                let (lowers, uppers): (Vec<Raw>, Vec<Raw>) = (self.parse(lower()?)?, self.parse(upper()?)?);
                if lowers.len() != uppers.len() {
                    return Err(self.error(part, "`lower` and `upper` differ in length"));
                }
                let pairs = lowers
                    .into_iter()
                    .zip(uppers)
                    .map(|(lower, upper)| Ok((self.limit(lower)?, self.limit(upper)?)));
                pairs.collect::<Result<_, ReadError>>()?
            }
            other => return Err(self.refuse(part, owner, "sets", other)),
        };
        if sides.len() == size {
            Ok(sides)
        } else {
            Err(self.error(part, "the set and the function differ in dimension"))
        }
    }

    fn constraint(&mut self, part: Raw<'a>) -> Result<(), ReadError> {
        let (Constraint { name, function, set: mut place }, line) = (self.parse(part)?, self.line(part));
        let ((mut sums, is_plain), mut set) = (self.function(function, &name)?, self.parse::<Typed>(place)?);
        sums.iter_mut().try_for_each(Expression::merge).map_err(|cause| self.error(function, cause))?;
        let first =
            sums.first().filter(|sum| sum.constant == Fraction::ZERO).and_then(|sum| match sum.terms[..] {
                [(index, Fraction::ONE)] if (index as usize) < self.program.columns.len() => Some(index),
                _ => None,
            });
        let mut condition = None;
        match (set.kind.as_str(), first, set.activate_on.as_deref()) {
            (kind @ ("Integer" | "ZeroOne"), Some(index), _) if sums.len() == 1 => {
                let column = &mut self.program.columns[index as usize];
                column.integer = true;
                if kind == "ZeroOne" {
                    column.make_binary();
                }
                return Ok(());
            }
            ("Indicator" | "IndicatorSet", Some(index), Some(value @ ("one" | "zero"))) => {
                condition = Some((index, value == "one"));
                sums.remove(0);
                place = self.field(place, set.set, "set")?;
                set = self.parse(place)?;
            }
            ("AllDifferent", ..) => {
                let mut logic = self.program.logic(line);
                let row = logic.distinct(sums).map(|condition| logic.row(&name, condition));
                return row
                    .and_then(|row| self.program.add_row(row))
                    .map_err(|cause| self.error(part, cause));
            }
            ("Integer" | "ZeroOne" | "Indicator", ..) => {
                return Err(
                    self.error(part, format!("the set {} needs a single variable first", quote(&set.kind)))
                );
            }
            _ => {}
        }
        // A set on one variable is named by that variable.
        let variable = first
            .filter(|_| is_plain && name.is_empty())
            .map(|index| &self.program.columns[index as usize].name);
        let sides = self.sides(place, &set, sums.len(), variable.unwrap_or(&name))?;
        let is_vector = sums.len() > 1 && !name.is_empty();
        for (number, (sum, (lower, upper))) in (1..).zip(sums.into_iter().zip(sides)) {
            if is_plain && condition.is_none() {
                let column = &mut self.program.columns[sum.terms[0].0 as usize];
                (column.lower, column.upper) = (column.lower.max(lower), column.upper.min(upper));
                column.bounds_line = line;
            } else {
                let name = printable(&name, limits::NAME_BYTES);
                let name = if is_vector { format!("{name}[{number}]") } else { name };
                let row = Row { lower, upper, condition, ..Row::new(&name, line, sum) };
                self.program.add_row(row).map_err(|cause| self.error(part, cause))?;
            }
        }
        Ok(())
    }
}
