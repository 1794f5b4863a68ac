//! In LP any new name makes a continuous variable, so such a variable may be a slip in the name of an integer.

use super::{Program, fault};
use crate::format::warnings::could_be_mistyped;
use crate::format::{ReadError, quote};

/// The most pairs of names that are compared.
const MOST_COMPARED: usize = 200_000;

/// The error to give if one of these continuous columns is likely a typo. One that would be accepted (`is_usable`)
/// is only taken for a typo if it occurs just once, or if the name that it resembles does not occur at all.
pub fn slip(program: &Program, suspects: &[u32], is_usable: bool) -> Option<ReadError> {
    if !program.declares_by_use {
        return None;
    }
    let mut uses = vec![0; program.width()];
    program.sums().flat_map(|sum| &sum.terms).for_each(|&(index, _)| uses[index as usize] += 1);
    let switches = program.rows.iter().filter_map(|row| row.condition);
    switches.for_each(|(index, _)| uses[index as usize] += 1);
    let integers: Vec<usize> =
        (0..program.columns.len()).filter(|&index| program.columns[index].integer).collect();
    let unused: Vec<usize> = integers.iter().copied().filter(|&index| uses[index] == 0).collect();
    let pairs = suspects.iter().map(|&suspect| suspect as usize).flat_map(|suspect| {
        let used = if is_usable && uses[suspect] > 1 { &[] } else { &integers[..] };
        unused.iter().chain(used).map(move |&meant| (suspect, meant))
    });
    // Names that share a sum differ on purpose.
    let share_a_sum = |pair: [usize; 2]| {
        program.sums().any(|sum| pair.iter().all(|&own| sum.terms.iter().any(|term| term.0 as usize == own)))
    };
    let (suspect, meant) = pairs
        .take(MOST_COMPARED)
        .filter(|&(suspect, meant)| {
            could_be_mistyped(&program.columns[suspect].name, &program.columns[meant].name)
        })
        .take(20)
        .find(|&(suspect, meant)| !share_a_sum([suspect, meant]))?;
    let (column, other) = (&program.columns[suspect], &program.columns[meant]);
    let (name, other_name) = (quote(&column.name), quote(&other.name));
    Some(if uses[meant] == 0 {
        let cause = "is in no constraint or objective, and is likely a typo";
        fault(other.line, format!("{other_name} {cause}; did you mean {name}?"))
    } else {
        let otherwise =
            "If it is a variable of its own, declare it integer or binary, or give it another name";
        fault(column.line, format!("{name} is likely a typo; did you mean {other_name}? {otherwise}"))
    })
}
