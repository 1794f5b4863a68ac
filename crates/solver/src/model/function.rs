//! What a model states beyond sums: greatest values, products, comparisons and choices.

use num_bigint::BigInt;

/// `constant + Σ coefficient · value`. Indices past the model's variables are those of its functions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Argument {
    /// Each index once, with its coefficient.
    pub terms: Vec<(u32, i128)>,
    /// What is added to the terms.
    pub constant: i128,
}

impl Argument {
    pub(crate) fn new(terms: &[(u32, i64)], constant: i128) -> Self {
        Self {
            terms: terms.iter().map(|&(index, coefficient)| (index, coefficient.into())).collect(),
            constant,
        }
    }

    pub(crate) fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|&(index, coefficient)| (index, -coefficient)).collect();
        Self { terms, constant: -self.constant }
    }

    fn value(&self, values: &[i64]) -> Option<i128> {
        self.terms.iter().try_fold(self.constant, |sum, &(index, coefficient)| {
            sum.checked_add(coefficient.checked_mul(values[index as usize].into())?)
        })
    }

    fn is_at_most_zero(&self, values: &[i64]) -> bool {
        let product =
            |&(index, coefficient): &(u32, i128)| BigInt::from(coefficient) * values[index as usize];
        match self.value(values) {
            Some(value) => value <= 0,
            None => self.terms.iter().map(product).sum::<BigInt>() + self.constant <= BigInt::ZERO,
        }
    }
}

/// What a [`Function`] makes of its arguments. Least and absolute values, and all logic, are written with these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// The greatest of one or more arguments.
    Greatest,
    /// The product of two arguments.
    Product,
    /// The second argument if the first is 1, and the third if it is 0.
    Choice,
    /// 1 if its one argument is at most 0, and else 0.
    AtMostZero,
    /// 1 if no two arguments are equal, and else 0.
    Distinct,
}

impl Operation {
    /// Whether its value is 0 or 1.
    pub fn is_test(self) -> bool {
        matches!(self, Self::AtMostZero | Self::Distinct)
    }
}

/// A value that follows from the variables and from earlier functions. No result shows it.
#[derive(Clone, Debug)]
pub struct Function {
    /// What it makes of its arguments.
    pub operation: Operation,
    /// They are scaled so that the operation gives the value in steps of `1 / scale`.
    pub arguments: Vec<Argument>,
    /// The steps in one unit of its value.
    pub scale: i64,
    /// The line on which the file first states it.
    pub line: u32,
}

impl Function {
    /// Its value in steps, given all values before it. `None` if that is too large.
    pub(crate) fn value(&self, values: &[i64]) -> Option<i64> {
        let argument = |place: usize| self.arguments[place].value(values);
        let all = || self.arguments.iter().map(|argument| argument.value(values));
        let value = match self.operation {
            Operation::Greatest => all().try_fold(i128::MIN, |most, value| Some(most.max(value?)))?,
            Operation::Product => argument(0)?.checked_mul(argument(1)?)?,
            Operation::Choice => argument(if argument(0)? == 1 { 1 } else { 2 })?,
            Operation::AtMostZero => self.arguments[0].is_at_most_zero(values).into(),
            Operation::Distinct => {
                let different: rustc_hash::FxHashSet<i128> = all().collect::<Option<_>>()?;
                (different.len() == self.arguments.len()).into()
            }
        };
        value.try_into().ok()
    }
}
