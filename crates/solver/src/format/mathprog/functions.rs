//! MathProg's built-in functions.

use super::real::Real;
use super::syntax::Operator;
use super::value::{Atom, Value};
use crate::format::quote;
use crate::program::Fraction;

/// Whether there is such a function, with so many arguments.
pub fn check(name: &str, arguments: usize) -> Result<(), String> {
    let allowed = match name {
        "Irand224" | "Uniform01" | "Normal01" | "gmtime" => 0..=0,
        "abs" | "ceil" | "floor" | "exp" | "log" | "log10" | "sqrt" | "sin" | "cos" | "tan" | "card"
        | "length" => 1..=1,
        "atan" | "round" | "trunc" => 1..=2,
        "Uniform" | "Normal" | "str2time" | "time2str" => 2..=2,
        "substr" => 2..=3,
        "min" | "max" | "alldiff" => 1..=usize::MAX,
        "sum" | "prod" => {
            return Err(format!(
                "{} takes its indices in braces, as in `{name}{{i in I}} x[i]`",
                quote(name)
            ));
        }
        _ => return Err(format!("there is no function {}", quote(name))),
    };
    if allowed.contains(&arguments) {
        Ok(())
    } else {
        Err(format!("{} cannot take {arguments} arguments", quote(name)))
    }
}

fn whole(value: &Value) -> Result<i64, String> {
    let number = value.number()?;
    number.to_integer().ok_or_else(|| format!("expected a whole number, but found {number}"))
}

/// Rounds or truncates to so many decimals.
fn to_decimals(number: Real, decimals: i64, rounds: bool) -> Result<Real, String> {
    let scale = Real::whole(10).apply(Operator::Power, Real::whole(decimals))?;
    let scaled = number.apply(Operator::Times, scale)?;
    let half = Real::Exact(Fraction::whole(2).inverse());
    if rounds { scaled.apply(Operator::Plus, half)?.floor() } else { scaled.truncated() }?
        .apply(Operator::Over, scale)
}

fn substring(arguments: &[Value]) -> Result<Value, String> {
    let text = arguments[0].clone().atom()?.spelling();
    let (size, start) = (text.chars().count() as i64, whole(&arguments[1])? - 1);
    let length = arguments.get(2).map_or(Ok(size.saturating_sub(start)), whole)?;
    if start < 0 || length < 0 || start.saturating_add(length) > size {
        return Err(format!("this reaches outside {}", quote(&text)));
    }
    Atom::text(&text.chars().skip(start as usize).take(length as usize).collect::<String>()).map(Value::Atom)
}

/// The lesser or the greater of two numbers.
pub fn extreme(a: Real, b: Real, greatest: bool) -> Real {
    if b.compare(a).is_gt() == greatest { b } else { a }
}

/// For a name and arguments that passed [`check`].
pub fn call(name: &str, arguments: &[Value]) -> Result<Value, String> {
    let number = || arguments[0].number();
    // Such a function is exact only where it is whole, as `log(1)` and `log10(1000)` are.
    let through = |function: fn(f64) -> f64| {
        let value = function(number()?.to_f64());
        let is_exact =
            number()?.exact().is_ok() && (name == "log10" || [0.0, 1.0].contains(&number()?.to_f64()));
        match value.is_finite() {
            true if is_exact => Real::rounded(value),
            true => Real::approximate(value),
            false => Err(format!("{} has no value at {}", quote(name), number()?)),
        }
    };
    let result = match (name, arguments) {
        ("substr", _) => return substring(arguments),
        ("card", _) => {
            Real::whole(arguments[0].set()?.len().try_into().map_err(|_| "this set is too large")?)
        }
        ("length", _) => Real::whole(arguments[0].clone().atom()?.spelling().chars().count() as i64),
        ("abs", _) => extreme(number()?, number()?.negated(), true),
        ("floor", _) => number()?.floor()?,
        ("ceil", _) => number()?.negated().floor()?.negated(),
        ("round" | "trunc", _) => {
            to_decimals(number()?, arguments.get(1).map_or(Ok(0), whole)?, name == "round")?
        }
        ("min" | "max", _) => arguments
            .iter()
            .try_fold(number()?, |best, next| next.number().map(|next| extreme(best, next, name == "max")))?,
        ("sqrt", _) => number()?.root()?,
        ("exp", _) => through(libm::exp)?,
        ("log", _) => through(libm::log)?,
        ("log10", _) => through(libm::log10)?,
        ("sin", _) => through(libm::sin)?,
        ("cos", _) => through(libm::cos)?,
        ("tan", _) => through(libm::tan)?,
        ("atan", [_, across]) => {
            Real::approximate(libm::atan2(number()?.to_f64(), across.number()?.to_f64()))?
        }
        ("atan", _) => through(libm::atan)?,
        _ => {
            return Err(format!(
                "{} is not supported: a model may not depend on chance or the calendar",
                quote(name)
            ));
        }
    };
    Ok(result.into())
}
