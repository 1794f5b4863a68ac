//! A value for every variable, packed one to a bit.

use serde::{Deserialize, Serialize};

use super::{Lit, Var};

/// A complete assignment. Bits past the last variable are zero, so equal assignments compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Assignment {
    words: Vec<u32>,
}

impl Assignment {
    /// The assignment that makes every one of so many variables false.
    pub fn new(variables: usize) -> Self {
        Self { words: vec![0; variables.div_ceil(32)] }
    }

    /// The assignment that gives each of so many variables the value that `value` returns for it.
    pub fn from_fn(variables: usize, mut value: impl FnMut(Var) -> bool) -> Self {
        let word = |start: usize| {
            (start..variables.min(start + 32))
                .fold(0, |word, index| word | u32::from(value(Var::new(index))) << (index - start))
        };
        Self { words: (0..variables).step_by(32).map(word).collect() }
    }

    /// Whether this assignment was made for that many variables.
    pub fn fits(&self, variables: usize) -> bool {
        self.words.len() == variables.div_ceil(32)
    }

    /// The value of a variable.
    #[inline]
    pub fn value(&self, var: Var) -> bool {
        self.words[var.index() / 32] >> (var.index() % 32) & 1 == 1
    }

    /// Whether a literal is true.
    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.value(lit.var()) == lit.is_positive()
    }

    /// The true variables, in rising order.
    pub fn true_vars(&self) -> impl Iterator<Item = Var> {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |&rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| Var::new(32 * index + rest.trailing_zeros() as usize))
        })
    }

    /// Makes `lit` true.
    #[inline]
    pub fn set(&mut self, lit: Lit) {
        let (word, bit) = (&mut self.words[lit.var().index() / 32], lit.var().index() % 32);
        *word = *word & !(1 << bit) | u32::from(lit.is_positive()) << bit;
    }
}
