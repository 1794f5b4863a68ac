//! Bounds on variables that only push each other along, as start times and tour ranks do.
//!
//! The *members* are sides that no objective is drawn to. Each inequality that asks for a member either asks for at
//! most some number, or is a *link*: it asks for at most some gain over one other member. Call a member grounded if it
//! is within those numbers, or within a link's gain of a grounded one. All other members can move back by one step
//! together, and every inequality still holds. So some solution that is as good has only grounded members, and none
//! of those is past the greatest number plus the gains along a path that visits no member twice.

use super::{Bounds, Inequality, System, side};
use crate::model::LeftOut;

/// Leaving out a member can spoil a link, so members are sifted again, at most so often.
const MOST_SIFTINGS: usize = 20;

/// What the inequalities ask of the members, by side.
struct Demands {
    /// The greatest number that is asked for.
    start: Vec<i128>,
    /// The greatest gain over this member that a link asks for.
    gain: Vec<i128>,
    links: Vec<(usize, usize)>,
}

/// If an inequality is a link: the member that it asks for, the other one, and the gain.
fn link(row: &Inequality, is_member: &[bool], bounds: &Bounds) -> Option<(usize, usize, i128)> {
    let (mut head, mut tail, mut need) = (None, None, row.least);
    for &(variable, coefficient) in &row.terms {
        let asked = side(variable, coefficient > 0);
        if is_member[asked] || is_member[asked ^ 1] {
            let (end, member) = if is_member[asked] { (&mut head, asked) } else { (&mut tail, asked ^ 1) };
            end.replace((member, coefficient.abs())).is_none().then_some(())?;
        } else {
            need = need.checked_add(bounds.reach((variable, -coefficient))?)?;
        }
    }
    let ((head, weight), (tail, tail_weight)) = (head?, tail?);
    (weight == tail_weight).then(|| (head, tail, num_integer::div_ceil(need, weight)))
}

/// Leaves out the members of which some inequality asks without end, and gives the demands if there was none.
fn sift(system: &System, is_member: &mut [bool], bounds: &Bounds) -> Option<Demands> {
    let start = (0..is_member.len()).map(|side| bounds.floor(side)).collect();
    let (mut demands, mut is_settled) =
        (Demands { start, gain: vec![0; is_member.len()], links: Vec::new() }, true);
    for row in &system.inequalities {
        if let Some((head, tail, gain)) = link(row, is_member, bounds) {
            demands.gain[tail] = demands.gain[tail].max(gain);
            demands.links.push((head, tail));
            continue;
        }
        for (&(variable, coefficient), shortfall) in row.terms.iter().zip(bounds.others(&row.terms, -1)) {
            let asked = side(variable, coefficient > 0);
            match shortfall.and_then(|shortfall| shortfall.checked_add(row.least)) {
                _ if !is_member[asked] => {}
                Some(need) => {
                    demands.start[asked] =
                        demands.start[asked].max(num_integer::div_ceil(need, coefficient.abs()))
                }
                None => (is_member[asked], is_settled) = (false, false),
            }
        }
    }
    is_settled.then_some(demands)
}

fn root(parents: &mut [usize], mut side: usize) -> usize {
    while parents[side] != side {
        parents[side] = parents[parents[side]];
        side = parents[side];
    }
    side
}

/// Which sides may become members.
type Wanted = fn(&Bounds, usize) -> bool;

/// Bounds one side of each variable, the upper or the lower where there is a choice. True if that is news.
fn bound_sides(system: &System, bounds: &mut Bounds, is_wanted: Wanted, prefers_upper: bool) -> bool {
    let is_candidate = |side: usize| !system.is_drawn[side] && is_wanted(bounds, side);
    let is_chosen =
        |side: usize| is_candidate(side) && ((side % 2 == 1) == prefers_upper || !is_candidate(side ^ 1));
    let mut is_member: Vec<bool> = (0..bounds.most.len()).map(is_chosen).collect();
    let Some(Demands { start, gain, links }) =
        (0..MOST_SIFTINGS).find_map(|_| sift(system, &mut is_member, bounds))
    else {
        return false;
    };
    let (mut parents, mut is_linked): (Vec<usize>, _) =
        ((0..is_member.len()).collect(), vec![false; is_member.len()]);
    for (head, tail) in links {
        let (first, second) = (root(&mut parents, head), root(&mut parents, tail));
        (parents[first], is_linked[head], is_linked[tail]) = (second, true, true);
    }
    // By root: the greatest start and the sum of the gains.
    let mut groups = vec![(i128::MIN, 0i128); is_member.len()];
    let linked = || (0..is_linked.len()).filter(|&side| is_linked[side]);
    for side in linked() {
        let group = &mut groups[root(&mut parents, side)];
        *group = (group.0.max(start[side]), group.1.saturating_add(gain[side]));
    }
    let mut progress = false;
    for side in linked() {
        let (start, gains) = groups[root(&mut parents, side)];
        let is_news = bounds.tighten(side, start.saturating_add(gains), system.origins(side / 2));
        if is_news && !bounds.is_fluid[side / 2] {
            (bounds.has_chained_integers, bounds.left_out) = (true, LeftOut::Ties);
        }
        progress |= is_news;
    }
    progress
}

/// True if some bound was found.
pub fn bound(system: &System, bounds: &mut Bounds) -> bool {
    let mut attempt =
        |is_wanted| [true, false].into_iter().any(|upper| bound_sides(system, bounds, is_wanted, upper));
    // A member that has a bound already can spoil the links of those that have none.
    attempt(Bounds::is_wanted) | attempt(|bounds, side| bounds.most(side).is_none())
}
