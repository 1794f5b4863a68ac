//! Bounds on the value of a function, from those of its arguments.

use super::{Bounds, side};
use crate::model::{Argument, Function, Operation};
use crate::program::fraction::product;

/// The most that the negated sum can be, and the most that the sum can be.
fn ends(sum: &Argument, bounds: &Bounds) -> [Option<i128>; 2] {
    [-1, 1].map(|sign| {
        sum.terms.iter().try_fold(sign * sum.constant, |most, &(variable, coefficient)| {
            most.checked_add(bounds.reach((variable, sign * coefficient))?)
        })
    })
}

fn of_product([a, b]: [[Option<i128>; 2]; 2]) -> Option<[Option<i128>; 2]> {
    let (a, b) = ([-a[0]?, a[1]?], [-b[0]?, b[1]?]);
    let corners = [product(a[0], b[0]), product(a[0], b[1]), product(a[1], b[0]), product(a[1], b[1])];
    let corners: Vec<i128> = corners.into_iter().collect::<Result<_, _>>().ok()?;
    Some([corners.iter().min().map(|least| -least), corners.iter().max().copied()])
}

/// True if some bound was found.
pub fn bound(functions: &[(u32, Function)], bounds: &mut Bounds) -> bool {
    let mut progress = false;
    for (index, Function { operation, arguments, .. }) in
        functions.iter().filter(|it| !it.1.operation.is_test())
    {
        let all: Vec<_> = arguments.iter().map(|sum| ends(sum, bounds)).collect();
        let widest = |all: &[[Option<i128>; 2]], end: usize| {
            all.iter().try_fold(i128::MIN, |most, ends| Some(most.max(ends[end]?)))
        };
        let own = match operation {
            Operation::Choice => [widest(&all[1..], 0), widest(&all[1..], 1)],
            Operation::Product => {
                let [lower, upper] = of_product([all[0], all[1]]).unwrap_or_default();
                let is_square = arguments[0] == arguments[1];
                [if is_square { Some(lower.unwrap_or(0).min(0)) } else { lower }, upper]
            }
            _ => [all.iter().filter_map(|ends| ends[0]).min(), widest(&all, 1)],
        };
        for (is_upper, most) in [false, true].into_iter().zip(own) {
            progress |= most.is_some_and(|most| bounds.tighten(side(*index, is_upper), most, None));
        }
    }
    progress
}
