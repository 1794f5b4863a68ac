//! Gives steps to the continuous variables that no equality defines, or refuses them.
//!
//! With the integers fixed, these *helpers* are a linear program, which falls apart into groups that share no
//! constraint. A group is accepted with a proof that each of its solutions is matched, in every objective at once, by
//! one in whole steps. There are two such proofs, in `one_sided` and in `network`, beside the plain case in
//! `forced`. The helpers are then integers like
//! any other, and the front is that of the model as it is written.

mod forced;
mod group;
mod network;
mod one_sided;
mod substitution;
#[cfg(test)]
mod tests;
mod ties;

use group::Group;
use ties::Ties;

use super::define::Definer;
use super::fraction::whole_numbers;
use super::{Fraction, Limit, Program, fault, typos};
use crate::format::{ReadError, quote};
use crate::model::{Interval, Kind, TooLarge};

/// Every refusal ends with this.
pub const WAY_FORWARD: &str = "hold it to multiples of a step with `--grid STEP`";
/// Variables that a notice names.
const MOST_NAMED: usize = 3;

/// Why a group is not accepted.
#[derive(Clone, Copy)]
enum Obstacle {
    /// These two objectives want different values.
    TradeOff(usize, usize),
    Structure,
    /// A comparison on this line excludes its own boundary.
    Strict(u32),
    /// A function on this line has no linear stand-in.
    Nonlinear(u32),
}

/// What is proven of one helper.
#[derive(Clone, Copy)]
struct Finding {
    /// 0 if any step will do.
    step: Fraction,
    /// Ends that keep the front, where they are known.
    range: [Option<Fraction>; 2],
}

/// Proves what can be proven, and gives the groups that are left.
fn examine(ties: &Ties, findings: &mut [Option<Finding>]) -> Vec<(Group, Obstacle)> {
    let mut failures = Vec::new();
    for group in ties.groups() {
        if findings[group.members[0]].is_some() {
            continue;
        }
        let obstacle = group.members.iter().find_map(|&member| ties.helpers[member].obstacle);
        let proof = || one_sided::prove(&group).map_or_else(|| network::prove(&group), Ok);
        match obstacle.map_or_else(proof, Err) {
            Ok(found) => {
                group.members.iter().zip(found).for_each(|(&member, found)| findings[member] = Some(found))
            }
            Err(obstacle) => failures.push((group, obstacle)),
        }
    }
    failures
}

/// Holds the helpers to their steps. One that was substituted is left to its equality, if that defines it.
fn accept(definer: &mut Definer, ties: &Ties, findings: &[Option<Finding>]) -> Result<(), ReadError> {
    let line = |definer: &Definer, column: u32| definer.program.columns[column as usize].line;
    let usable = |step| if step == Fraction::ZERO { Fraction::ONE } else { step };
    let mut steps = vec![Fraction::ONE; findings.len()];
    for ((helper, finding), own_step) in ties.helpers.iter().zip(findings).zip(&mut steps) {
        let Some(Finding { step, range }) = *finding else { continue };
        *own_step = usable(step);
        if !helper.is_function {
            definer.hold(helper.column, *own_step, Kind::Helper);
            definer.plan.ranges.push((helper.column, outward(range, *own_step).unwrap_or_default()));
        }
    }
    definer.follow_rules()?;
    for (helper, value) in ties.substituted.iter().rev() {
        let column = ties.helpers[*helper].column;
        steps[*helper] = usable(value.grain(&steps).map_err(|cause| fault(line(definer, column), cause))?);
        if definer.is_open[column as usize] {
            definer.hold(column, steps[*helper], Kind::Helper);
            definer.follow_rules()?;
        }
    }
    Ok(())
}

/// The least range of whole steps that holds these ends.
fn outward([lower, upper]: [Option<Fraction>; 2], step: Fraction) -> Result<Interval, TooLarge> {
    let crossed = whole_numbers(
        upper.map_or(Limit::Below, Limit::At),
        lower.map_or(Limit::Above, Limit::At),
        step.inverse(),
    )?;
    Ok(Interval { lower: crossed.upper, upper: crossed.lower })
}

fn refusal(program: &Program, ties: &Ties, failures: &[(Group, Obstacle)]) -> ReadError {
    let members = failures
        .iter()
        .flat_map(|(group, obstacle)| group.members.iter().map(move |&it| (&ties.helpers[it], *obstacle)));
    let named =
        members.filter(|(helper, _)| !helper.is_function).min_by_key(|(helper, _)| helper.obstacle.is_none());
    let any = || ties.helpers.iter().find(|helper| !helper.is_function).map(|helper| (helper, failures[0].1));
    let (helper, obstacle) = named.or_else(any).expect("a function is open only while a column is");
    let objective = |place: usize| match &program.goals[place].name[..] {
        "" => (place + 1).to_string(),
        name => quote(name),
    };
    let reason = match helper.obstacle.unwrap_or(obstacle) {
        Obstacle::TradeOff(first, second) => format!(
            "the objectives {} and {} may be best at different values of it, so the front may have line segments",
            objective(first),
            objective(second)
        ),
        Obstacle::Structure => {
            "its constraints are not one-sided bounds, differences or a network flow, so no step is proven exact".into()
        }
        Obstacle::Strict(line) => {
            format!("line {line} needs it to be strictly above or below a value, so it may have no best value")
        }
        Obstacle::Nonlinear(line) => format!("line {line} multiplies it, or needs it to differ from other values"),
    };
    let column = &program.columns[helper.column as usize];
    let may_be_slip = program.declares_by_use && matches!(obstacle, Obstacle::Structure);
    let check = if may_be_slip { "Check its spelling. " } else { "" };
    let advice = format!("{check}If it is whole, declare it integer or binary; otherwise {WAY_FORWARD}");
    fault(column.line, format!("the variable {} is continuous: {reason}. {advice}", quote(&column.name)))
}

/// The columns to put on the grid. Each round that leaves a failure takes more: first those that are no plain
/// bounds or deviations, then all of the failed groups, and then all that are open.
fn for_grid(definer: &Definer, ties: &Ties, failures: &[(Group, Obstacle)], round: usize) -> Vec<u32> {
    if round >= 2 {
        return definer.open_columns();
    }
    let of_group = |(group, _): &(Group, Obstacle)| {
        let members = group.members.iter().map(|&member| &ties.helpers[member]).zip(group.followers());
        let taken = members.filter(|(helper, follows)| {
            !helper.is_function && (round > 0 || !follows || helper.obstacle.is_some())
        });
        taken.map(|(helper, _)| helper.column).collect::<Vec<_>>()
    };
    failures.iter().flat_map(of_group).collect()
}

/// Adds a notice about the columns of one kind, if there are any. `text` gets their names, and a verb for them.
fn tell(program: &mut Program, kind: Kind, text: &dyn Fn(&str, &str) -> String) {
    let columns: Vec<_> = program.columns.iter().filter(|column| column.kind() == kind).collect();
    let mut names: Vec<String> = columns.iter().take(MOST_NAMED).map(|column| quote(&column.name)).collect();
    names.extend((columns.len() > MOST_NAMED).then(|| format!("{} more", columns.len() - MOST_NAMED)));
    let text = match &names[..] {
        [] => return,
        [only] => text(only, "is"),
        [most @ .., last] => text(&format!("{} and {last}", most.join(", ")), "are"),
    };
    program.notices.push(crate::model::Remark { line: columns[0].line, text });
}

/// Closes every column that is still open.
pub fn settle(definer: &mut Definer, grid: Option<Fraction>) -> Result<(), ReadError> {
    let suspects = definer.open_columns();
    let Some(&first) = suspects.first() else { return Ok(()) };
    typos::slip(definer.program, &suspects, true).map_or(Ok(()), Err)?;
    let line = definer.program.columns[first as usize].line;
    forced::columns(definer).into_iter().for_each(|(column, step)| definer.hold(column, step, Kind::Helper));
    definer.follow_rules()?;
    for round in 0.. {
        let mut ties = Ties::new(definer)?;
        let mut findings = vec![None; ties.helpers.len()];
        ties.substitute(None).map_err(|cause| fault(line, cause))?;
        let mut failures = examine(&ties, &mut findings);
        if !failures.is_empty() {
            let unproven: Vec<bool> = findings.iter().map(Option::is_none).collect();
            ties.substitute(Some(&unproven)).map_err(|cause| fault(line, cause))?;
            failures = examine(&ties, &mut findings);
        }
        if failures.is_empty() {
            accept(definer, &ties, &findings)?;
            break;
        }
        let Some(step) = grid else {
            let slip = typos::slip(definer.program, &suspects, false);
            return Err(slip.unwrap_or_else(|| refusal(definer.program, &ties, &failures)));
        };
        for_grid(definer, &ties, &failures, round)
            .into_iter()
            .for_each(|column| definer.hold(column, step, Kind::Gridded));
        definer.follow_rules()?;
    }
    tell(definer.program, Kind::Helper, &|names, are| {
        format!(
            "{names} {are} continuous; with the other variables fixed, one choice is best in every objective and lies \
             on known steps, so no point of the front is lost"
        )
    });
    tell(definer.program, Kind::Gridded, &|names, are| {
        format!(
            "{names} {are} continuous, and held to multiples of {}; the front and the status are those of this grid",
            grid.unwrap_or_default()
        )
    });
    Ok(())
}
