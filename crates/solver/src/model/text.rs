//! The constraints of an integer model in words, over the variables of its file.

use super::{Argument, Cost, Function, IntegerConstraint, IntegerModel, Operation};

/// Functions within functions are shown to this depth, and with this many arguments.
const DEEPEST: usize = 3;
const MOST_ARGUMENTS: usize = 6;

impl IntegerModel {
    /// `Line 7: 2 chairs + 5 tables ≤ 17`, scaled to whole numbers.
    pub(crate) fn constraint_text(
        &self,
        IntegerConstraint { line, terms, allowed, condition, .. }: &IntegerConstraint,
    ) -> String {
        let mut text = if *line > 0 { format!("Line {line}: ") } else { String::new() };
        text.extend(condition.map(|(index, value)| {
            format!("if {} = {}, then ", self.variables[index as usize].name, u8::from(value))
        }));
        let is_range = allowed.upper.is_some() && allowed.lower != allowed.upper;
        text.extend(allowed.lower.filter(|_| is_range).map(|lower| format!("{lower} ≤ ")));
        text += &self.sum_text(&Argument::new(terms, 0), 1, 0);
        text + &match (allowed.lower, allowed.upper) {
            (_, Some(upper)) => format!(" {} {upper}", if is_range { "≤" } else { "=" }),
            (lower, None) => lower.map_or(String::new(), |lower| format!(" ≥ {lower}")),
        }
    }

    /// The sum, divided by `scale`.
    fn sum_text(&self, sum: &Argument, scale: i64, depth: usize) -> String {
        let mut text = String::new();
        let mut add = |coefficient: i128, (stride, own_scale): (i64, i64), name: &str| {
            let above = num_bigint::BigInt::from(coefficient.abs()) * own_scale;
            let weight = Cost::reduced((above, (i128::from(stride) * i128::from(scale)).into()).into());
            text += [["", "−"], [" + ", " − "]][usize::from(!text.is_empty())][usize::from(coefficient < 0)];
            text += &match weight.to_integer() {
                _ if name.is_empty() => weight.to_string(),
                Some(1) => name.into(),
                _ => format!("{weight}\u{a0}{name}"),
            };
        };
        for &(index, coefficient) in &sum.terms {
            match self.variables.get(index as usize) {
                Some(variable) => add(coefficient, (variable.stride, variable.scale), &variable.name),
                None => {
                    let function = &self.functions[index as usize - self.variables.len()];
                    add(coefficient, (1, function.scale), &self.function_text(function, depth));
                }
            }
        }
        if sum.constant != 0 || sum.terms.is_empty() {
            add(sum.constant, (1, 1), "");
        }
        text
    }

    /// A comparison in square brackets is 1 where it holds.
    fn function_text(&self, Function { operation, arguments, scale, .. }: &Function, depth: usize) -> String {
        if depth == DEEPEST {
            return "…".into();
        }
        let part = |place: usize, scale| self.sum_text(&arguments[place], scale, depth + 1);
        let list = || {
            let shown = (0..arguments.len().min(MOST_ARGUMENTS)).map(|place| part(place, *scale));
            let rest = (arguments.len() > MOST_ARGUMENTS).then(|| "…".into());
            shown.chain(rest).collect::<Vec<_>>().join(", ")
        };
        match operation {
            Operation::Greatest => format!("max({})", list()),
            Operation::Product => format!("({})({})", part(0, *scale), part(1, 1)),
            Operation::Choice => {
                format!("(if {} then {} else {})", part(0, 1), part(1, *scale), part(2, *scale))
            }
            Operation::AtMostZero => format!("[{} ≤ 0]", part(0, 1)),
            Operation::Distinct => format!("[alldiff({})]", list()),
        }
    }
}
