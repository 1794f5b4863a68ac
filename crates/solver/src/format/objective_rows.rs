//! Finds the objectives that a file states as rows under an empty objective, since its writer knows only one.
//!
//! A row says so by its name, as in `minimize_cost`, or by its number: in moip_aira's convention the last k rows have
//! the right-hand sides 1 to k. PuLP and Pyomo reorder rows and move constants to the right, which breaks the numbers.
//! What is left of them must not pass for constraints, so such a file is refused.

use super::{ReadError, quote};
use crate::program::{Column, Fraction, Goal, Limit, Program, Row, fault};
use crate::sorting::Sorting;

const HOW: &str =
    "write each objective as a row `… >= 0` with a name such as `minimize_cost` or `maximize_joy`";

/// The words of a row's name, without the `c_l_` that Pyomo puts before it.
fn words(row: &Row) -> impl Iterator<Item = &str> {
    let name = ["c_l_", "c_u_", "c_e_"].iter().find_map(|mark| row.name.strip_prefix(mark));
    name.unwrap_or(&row.name).split(|character: char| !character.is_alphanumeric())
}

/// Whether the row's name says to maximise it, if it has a sense.
fn named_sense(row: &Row) -> Option<bool> {
    let is_any = |word: &str, all: [&str; 2]| all.iter().any(|it| word.eq_ignore_ascii_case(it));
    words(row).find_map(|word| {
        let maximise = is_any(word, ["maximize", "maximise"]);
        (maximise || is_any(word, ["minimize", "minimise"])).then_some(maximise)
    })
}

/// The 2 of the name `z2_delay`.
fn named_number(row: &Row) -> Option<usize> {
    words(row).next()?.strip_prefix('z')?.parse().ok()
}

/// The right-hand side of a plain row that has just one.
fn right_side(row: &Row) -> Option<Fraction> {
    let sides = [row.lower.finite(), row.upper.finite()];
    let is_only = |right: &Fraction| sides.iter().flatten().all(|side| side == right);
    sides[0].or(sides[1]).filter(|right| is_only(right) && row.condition.is_none())
}

fn number(row: &Row) -> Option<usize> {
    usize::try_from(right_side(row)?.to_integer()?).ok()
}

fn is_at_least(row: &Row) -> bool {
    row.upper == Limit::Above && right_side(row).is_some()
}

/// It does more than count variables, as a cost does.
fn is_weighted(row: &Row) -> bool {
    row.sum
        .terms
        .iter()
        .any(|&(_, coefficient)| coefficient != Fraction::ONE && coefficient != -Fraction::ONE)
}

fn places(rows: &[Row], is_wanted: impl Fn(&Row) -> bool) -> Vec<usize> {
    (0..rows.len()).filter(|&place| is_wanted(&rows[place])).collect()
}

/// The last k rows, two or more, if they have the right-hand sides 1 to k.
fn numbered_last(rows: &[Row]) -> Vec<usize> {
    let count = rows.last().and_then(number).unwrap_or(0);
    let first = rows.len().saturating_sub(count);
    let is_numbered = count >= 2 && rows[first..].iter().map(number).eq((1..=count).map(Some));
    (first..rows.len()).filter(|_| is_numbered).collect()
}

/// The first of two rows that may have been meant as the objectives 1 and 2.
fn numbered_pair(rows: &[Row]) -> Option<usize> {
    rows.windows(2).position(|pair| {
        pair.iter().map(number).eq([Some(1), Some(2)])
            && (pair.iter().all(is_at_least)
                || pair.iter().all(|row| row.lower == Limit::Below) && pair.iter().any(is_weighted))
    })
}

/// The numbered rows of a file by PuLP or Pyomo, or else the place of a row that casts doubt on them.
fn numbered_by_tool(rows: &[Row]) -> Result<Vec<usize>, usize> {
    let rows = match rows {
        [own @ .., added] if added.name == "c_e_ONE_VAR_CONSTANT" => own,
        _ => rows,
    };
    let (last, mut named) = (numbered_last(rows), places(rows, |row| named_number(row).is_some()));
    named.order_by_key(|&place| named_number(&rows[place]));
    let is_one_way = |places: &[usize]| {
        let mut chosen = places.iter().map(|&place| &rows[place]);
        chosen.clone().all(is_at_least) || chosen.all(|row| row.lower == Limit::Below)
    };
    if named.len() >= 2 && is_one_way(&named) {
        let agrees = |(count, &place)| [named_number(&rows[place]), number(&rows[place])] == [Some(count); 2];
        let is_clear = (1..).zip(&named).all(agrees) && (last.is_empty() || last == named);
        return if is_clear { Ok(named) } else { Err(named[0]) };
    } else if let Some(&first) = last.first() {
        let rival =
            numbered_pair(&rows[..first]).filter(|&place| rows[place..place + 2].iter().any(is_weighted));
        return rival.or((!is_one_way(&last)).then_some(first)).map_or(Ok(last), Err);
    }
    // With constants moved, any two such rows may be objectives.
    let open = places(rows, is_at_least);
    let with_number = |wanted| open.iter().copied().find(|&place| number(&rows[place]) == Some(wanted));
    let weighted = open.iter().copied().find(|&place| open.len() >= 2 && is_weighted(&rows[place]));
    weighted.or(with_number(1).and(with_number(2))).or(numbered_pair(rows)).map_or(Ok(Vec::new()), Err)
}

/// Turns such rows into the program's objectives. Numbered rows count in any LP file, but in MPS, which has objectives
/// enough, only if PuLP or Pyomo wrote it. Says whether the file follows moip_aira's convention.
pub fn take(program: &mut Program, is_lp: bool) -> Result<bool, ReadError> {
    // What PuLP and Pyomo write for an empty objective. Pyomo's variable is fixed at 1, and may have any name.
    let is_placeholder = |&(index, coefficient): &(u32, Fraction)| {
        let Some(Column { name, integer, lower, upper, .. }) = program.columns.get(index as usize) else {
            return false;
        };
        let is_one =
            name == "ONE_VAR_CONSTANT" || !integer && [*lower, *upper] == [Limit::At(Fraction::ONE); 2];
        name == "__dummy" || is_one && coefficient == Fraction::ZERO
    };
    let named = places(&program.rows, |row| named_sense(row).is_some());
    let (line, maximise, is_by_tool) = match &program.goals[..] {
        [only] if only.sum.terms.iter().all(is_placeholder) => {
            (only.line, only.maximise, !only.sum.terms.is_empty())
        }
        _ => {
            if let Some(row) = named.first().map(|&place| &program.rows[place]) {
                let cause =
                    "is a constraint; such a name makes a row an objective only under an empty objective";
                program.notice(row.line, format!("{} {cause}", quote(&row.name)));
            }
            return Ok(false);
        }
    };
    let (rows, is_named) = (&program.rows, !named.is_empty());
    let chosen = match numbered_last(rows) {
        _ if is_named => Ok(named),
        _ if is_by_tool => numbered_by_tool(rows),
        _ if !is_lp => return Ok(false),
        last if last.is_empty() => numbered_pair(rows).map_or(Ok(last), Err),
        last => Ok(last),
    };
    let chosen = chosen.map_err(|place| {
        let doubt =
            "the objective is empty, and it is unclear whether this row and others stand for objectives";
        fault(rows[place].line, format!("{doubt}; {HOW}, or give the model an objective"))
    })?;
    let Some(&first) = chosen.first() else {
        program
            .notice(line, format!("the objective is empty, so any solution will do; to have several, {HOW}"));
        return Ok(false);
    };
    let names: Vec<String> = chosen
        .iter()
        .filter(|&&it| !rows[it].name.is_empty())
        .take(8)
        .map(|&it| quote(&rows[it].name))
        .collect();
    let names = if names.is_empty() { String::new() } else { format!(" ({})", names.join(", ")) };
    let reason = match chosen.len() {
        _ if is_named => format!("the rows that are named so{names} are the objectives"),
        count => format!(
            "the {count} rows with the right-hand sides 1 to {count}{names} are the objectives, as in moip_aira"
        ),
    };
    program.notice(rows[first].line, format!("the objective is empty, so {reason}"));
    program.goals.clear();
    let mut rows: Vec<Option<Row>> = std::mem::take(&mut program.rows).into_iter().map(Some).collect();
    for mut row in chosen.into_iter().filter_map(|place| rows[place].take()) {
        let (line, maximise) = (row.line, named_sense(&row).unwrap_or(maximise));
        if is_named {
            let right = right_side(&row).ok_or_else(|| fault(line, HOW))?;
            row.sum.constant = row.sum.constant.plus(-right).map_err(|cause| fault(line, cause))?;
            let bare = row.name.strip_prefix("c_l_").and_then(|name| name.strip_suffix('_'));
            row.name = bare.unwrap_or(&row.name).to_owned();
        }
        let goal = Goal { name: row.name, line, maximise, sum: row.sum };
        program.add_goal(goal).map_err(|cause| fault(line, cause))?;
    }
    program.rows = rows.into_iter().flatten().collect();
    Ok(!is_named)
}
