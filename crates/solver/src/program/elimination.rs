//! Bounds that only several constraints give together, as in `x + y ≤ 4` and `x − y ≤ 4`: Fourier–Motzkin
//! elimination on small sets of unbounded variables.

use crate::sorting::Sorting;
use num_integer::Integer;

use super::bounds::{Bounds, System, side};

/// Elimination can square the number of rows with each variable, so it stops at these sizes.
const MOST_VARIABLES: usize = 12;
const MOST_ROWS: usize = 4000;
/// Rows and terms looked at for one model.
const ALLOWANCE: usize = 500_000;

/// Coefficients, and last a constant; their sum is at least 0.
type Row = Vec<i128>;

/// The unbounded variables that constraints link to `first`, and those constraints. `None` if there are too many.
fn component(
    system: &System,
    bounds: &Bounds,
    first: u32,
    allowance: &mut usize,
) -> Option<(Vec<u32>, Vec<usize>)> {
    let (mut variables, mut rows, mut next) = (vec![first], Vec::new(), 0);
    while let Some(&variable) = variables.get(next) {
        next += 1;
        for &index in
            system.uses[variable as usize].iter().filter(|&&index| !system.inequalities[index].conditional)
        {
            let terms = &system.inequalities[index].terms;
            *allowance = allowance.checked_sub(terms.len())?;
            rows.push(index);
            for &(other, _) in terms.iter().filter(|&&(other, _)| !bounds.is_bounded(other)) {
                variables.extend((!variables.contains(&other)).then_some(other));
                (variables.len() <= MOST_VARIABLES).then_some(())?;
            }
        }
    }
    rows.order_by(Ord::cmp);
    rows.dedup();
    Some((variables, rows))
}

/// What the inequalities and the known bounds say about `variables`, whatever the others are.
fn project(system: &System, bounds: &Bounds, variables: &[u32], indices: &[usize]) -> Option<Vec<Row>> {
    let (size, mut rows) = (variables.len(), Vec::new());
    for inequality in indices.iter().map(|&index| &system.inequalities[index]) {
        let mut row = vec![0; size + 1];
        row[size] = -inequality.least;
        for &(variable, coefficient) in &inequality.terms {
            match variables.iter().position(|&member| member == variable) {
                Some(place) => row[place] = coefficient,
                None => row[size] = row[size].checked_add(bounds.reach((variable, coefficient))?)?,
            }
        }
        rows.push(row);
    }
    for (place, upper) in (0..size).flat_map(|place| [(place, false), (place, true)]) {
        if let Some(most) = bounds.most(side(variables[place], upper)) {
            let mut row = vec![0; size + 1];
            (row[place], row[size]) = (if upper { -1 } else { 1 }, most);
            rows.push(row);
        }
    }
    Some(rows)
}

/// The rows that follow for all values at `place`.
fn eliminate(rows: &[Row], place: usize, allowance: &mut usize) -> Option<Vec<Row>> {
    let with_sign = |sign: i128| rows.iter().filter(move |row| row[place].signum() == sign);
    let size = with_sign(1).count().saturating_mul(with_sign(-1).count()).saturating_add(rows.len());
    *allowance = allowance.checked_sub(size).filter(|_| size <= MOST_ROWS)?;
    let mut result: Vec<Row> = with_sign(0).cloned().collect();
    for (above, below) in with_sign(1).flat_map(|above| with_sign(-1).map(move |below| (above, below))) {
        let combine = |(&a, &b): (&i128, &i128)| {
            b.checked_mul(above[place])?
                .checked_sub(a.checked_mul(below[place])?)
                .filter(|&sum| sum != i128::MIN)
        };
        let row: Row = above.iter().zip(below).map(combine).collect::<Option<_>>()?;
        // The variables are whole, so the constant may be rounded down.
        let common = row[..row.len() - 1].iter().fold(0, |common, coefficient| coefficient.gcd(&common));
        result.extend((common > 0).then(|| row.iter().map(|number| number.div_euclid(common)).collect()));
    }
    result.order_by(Ord::cmp);
    result.dedup_by(|weaker, kept| weaker[..weaker.len() - 1] == kept[..kept.len() - 1]);
    Some(result)
}

/// True if some bound was found.
pub fn bound(system: &System, bounds: &mut Bounds) -> bool {
    let (mut allowance, mut progress) = (ALLOWANCE, false);
    for variable in 0..system.uses.len() as u32 {
        if bounds.is_bounded(variable) {
            continue;
        }
        let Some((variables, indices)) = component(system, bounds, variable, &mut allowance) else {
            continue;
        };
        let without = |rows: Vec<Row>, place| eliminate(&rows, place, &mut allowance);
        let rows = project(system, bounds, &variables, &indices)
            .and_then(|rows| (1..variables.len()).rev().try_fold(rows, without));
        for row in rows.iter().flatten().filter(|row| row[0] != 0) {
            let origins = indices.iter().filter_map(|&index| system.inequalities[index].origin);
            progress |= bounds.tighten(
                side(variable, row[0] < 0),
                row[variables.len()].div_euclid(row[0].abs()),
                origins,
            );
        }
    }
    progress
}
