//! The three structures in which the Pareto constraint can keep its points. They give the same answers,
//! ties included, so the choice changes the speed of a search and nothing else.

mod linear;
mod quad_tree;
mod support_list;

use std::cell::RefCell;
use std::rc::Rc;

use crate::settings::ArchiveKind;

/// A set of points of which none covers another.
pub trait Archive {
    /// Adds a point that no member covers, and removes the members that it dominates.
    fn insert(&mut self, point: &[i64]);

    /// Among the members that are no worse than `lower` in every other objective, the best in `objective`.
    /// Ties go to the lexicographically least.
    fn tightest(&mut self, objective: usize, lower: &[i64]) -> Option<&[i64]>;

    /// The members that the structure points at for these lower bounds, if it works that way.
    fn supports(&self, _lower: &[i64]) -> Vec<Vec<i64>> {
        Vec::new()
    }

    /// The members looked at since this was last asked.
    fn take_visits(&mut self) -> u64;
}

/// An archive outlives the oracles that consult it: MO-LNS has a new one for each restart.
pub type SharedArchive = Rc<RefCell<dyn Archive>>;

pub fn new_archive(kind: ArchiveKind, objectives: usize) -> SharedArchive {
    match (kind, objectives) {
        (ArchiveKind::Linear, _) => Rc::new(RefCell::new(linear::LinearScan::default())),
        (ArchiveKind::Support | ArchiveKind::Auto, 2) => {
            Rc::new(RefCell::new(support_list::SupportList::new()))
        }
        _ => Rc::new(RefCell::new(quad_tree::QuadTree::default())),
    }
}

/// Whether `point` qualifies as the tightest for `objective`, and beats the `best` so far.
#[inline]
fn is_tighter(point: &[i64], best: Option<&[i64]>, objective: usize, lower: &[i64]) -> bool {
    point.iter().zip(lower).enumerate().all(|(index, (value, bound))| index == objective || value <= bound)
        && best.is_none_or(|best| (point[objective], point) < (best[objective], best))
}
