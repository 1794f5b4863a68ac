//! Constraints that count literals: at most one of a set, and at least `k` of a set.
//!
//! The `k + 1` watches are from Chai and Kuehlmann, *A Fast Pseudo-Boolean Constraint Solver* (DAC 2003).

use super::trail::{Reason, Trail};
use super::watch::Watches;
use crate::Lit;

/// At least `needed` of `lits` are true. The first `needed + 1` are watched.
///
/// Invariant: while it is a reason, `lits[needed..]` are false, and are the explanation.
struct AtLeast {
    lits: Box<[Lit]>,
    needed: usize,
}

pub enum Visit {
    /// Another literal is watched instead.
    Moved,
    Kept,
    Clash,
}

/// Nothing here is ever removed, so an index stays valid.
#[derive(Default)]
pub struct Cardinalities {
    /// Every member is watched.
    at_most_ones: Vec<Box<[Lit]>>,
    at_leasts: Vec<AtLeast>,
}

impl Cardinalities {
    /// The literals must be open.
    pub fn add_at_most_one(&mut self, lits: Box<[Lit]>, watches: &mut Watches) {
        lits.iter().for_each(|&lit| watches.add_at_most_one(lit, self.at_most_ones.len() as u32));
        self.at_most_ones.push(lits);
    }

    /// The literals must be open, and more than `needed`.
    pub fn add_at_least(&mut self, lits: Box<[Lit]>, needed: usize, watches: &mut Watches) {
        lits[..=needed].iter().for_each(|&lit| watches.add_cardinality(!lit, self.at_leasts.len() as u32));
        self.at_leasts.push(AtLeast { lits, needed });
    }

    #[inline]
    pub fn at_most_one(&self, index: u32) -> &[Lit] {
        &self.at_most_ones[index as usize]
    }

    /// An at-least constraint's literals, and how many of them are needed.
    pub fn at_least(&self, index: u32) -> (&[Lit], usize) {
        let AtLeast { lits, needed } = &self.at_leasts[index as usize];
        (lits, *needed)
    }

    /// Falsifies the other members of a set in which `chosen` is true; fails with a second true member.
    #[inline]
    pub fn exclude_others(&self, index: u32, chosen: Lit, trail: &mut Trail) -> Result<(), Lit> {
        for &other in self.at_most_one(index) {
            if trail.is_open(other) {
                trail.assign(!other, Reason::Implied(chosen));
            } else if trail.is_true(other) && other != chosen {
                return Err(other);
            }
        }
        Ok(())
    }

    /// Visits an at-least constraint whose watched literal `lost` has become false.
    pub fn visit(
        &mut self,
        index: u32,
        lost: Lit,
        trail: &mut Trail,
        watches: &mut Watches,
        clash: &mut Vec<Lit>,
    ) -> Visit {
        let AtLeast { lits, needed } = &mut self.at_leasts[index as usize];
        let (watched, spare) = lits.split_at_mut(*needed + 1);
        let place =
            watched.iter().position(|&lit| lit == lost).expect("a watch belongs to a watched literal");
        if let Some(replacement) = spare.iter_mut().find(|lit| !trail.is_false(**lit)) {
            std::mem::swap(&mut watched[place], replacement);
            watches.add_cardinality(!watched[place], index);
            return Visit::Moved;
        }
        if let Some(&broken) = watched.iter().find(|&&lit| lit != lost && trail.is_false(lit)) {
            clash.extend([lost, broken].iter().chain(&*spare).map(|&lit| !lit));
            return Visit::Clash;
        }
        // From here on `lits[needed..]` are false, and stay in place for as long as they are a reason.
        watched.swap(place, *needed);
        for &lit in &watched[..*needed] {
            if trail.is_open(lit) {
                trail.assign(lit, Reason::Cardinality(index));
            }
        }
        Visit::Kept
    }

    /// Panics if the trail breaks a constraint. Returns how many literals it has looked at.
    pub fn check(&self, trail: &Trail) -> usize {
        let mut size = 0;
        for lits in &self.at_most_ones {
            assert!(lits.iter().filter(|&&lit| trail.is_true(lit)).count() <= 1, "an at-most-one is broken");
            size += lits.len();
        }
        for AtLeast { lits, needed } in &self.at_leasts {
            let possible = lits.iter().filter(|&&lit| !trail.is_false(lit)).count();
            assert!(possible >= *needed, "an at-least constraint is broken");
            size += lits.len();
        }
        size
    }

    pub fn explain(&self, index: u32, out: &mut Vec<Lit>) {
        let AtLeast { lits, needed } = &self.at_leasts[index as usize];
        out.extend(lits[*needed..].iter().map(|&lit| !lit));
    }
}
