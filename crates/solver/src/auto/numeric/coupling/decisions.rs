//! Remembers the options that each label stands for, in eight bytes for each time that two parts of a path are joined.

use crate::model::Lit;

/// A set of literals, by its number in [`Decisions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decided(u32);

impl Decided {
    pub const NOTHING: Self = Self(u32::MAX);
    /// The numbers from here on are single literals, and those below are unions.
    const FIRST_LIT: u32 = 1 << 31;

    pub fn only(lit: Lit) -> Self {
        Self(Self::FIRST_LIT + lit.index() as u32)
    }
}

#[derive(Default)]
pub struct Decisions {
    unions: Vec<[Decided; 2]>,
}

impl Decisions {
    pub fn len(&self) -> usize {
        self.unions.len()
    }

    #[inline]
    pub fn union(&mut self, one: Decided, other: Decided) -> Decided {
        match (one, other) {
            (Decided::NOTHING, only) | (only, Decided::NOTHING) => only,
            _ => {
                self.unions.push([one, other]);
                Decided(self.unions.len() as u32 - 1)
            }
        }
    }

    pub fn lits(&self, decided: Decided) -> impl Iterator<Item = Lit> {
        let mut open = vec![decided];
        std::iter::from_fn(move || {
            loop {
                match open.pop()? {
                    Decided::NOTHING => {}
                    Decided(number) if number < Decided::FIRST_LIT => {
                        open.extend(self.unions[number as usize])
                    }
                    Decided(number) => return Some(Lit::from_index((number - Decided::FIRST_LIT) as usize)),
                }
            }
        })
    }
}
