//! Random moves within a neighbourhood: shifts, swaps and ejection chains, priced before they are made.

use super::layout::{Layout, minus, plus};
use super::neighbourhood::Neighbourhood;
use crate::random::Random;

/// Decides which moves are made.
pub struct Acceptance<F> {
    /// A move that adds more violation than this (overload and overspending, in average VMs) is not priced.
    pub most_violation: f64,
    /// Takes the costs after a move and the violation that it adds. The rules may still forbid what it accepts.
    pub accepts: F,
}

/// Draws one move, and says whether it was made. The neighbourhood must hold a VM and every overloaded server.
#[inline]
pub fn step(
    layout: &mut Layout,
    neighbourhood: &Neighbourhood,
    random: &mut Random,
    acceptance: Acceptance<impl FnMut(&[f64; 3], f64) -> bool>,
) -> bool {
    let (dice, more_dice) = (random.bits(), random.bits());
    // Each 21-bit field of the dice picks one element of a list.
    let pick = |field: u64, list: &[u32]| list[(((field & 0x1f_ffff) * list.len() as u64) >> 21) as usize];
    let (kind, homing, focus) = (more_dice >> 42 & 15, more_dice >> 46 & 3, more_dice >> 48 & 3);

    let vm = match layout.overloaded.as_slice() {
        overloaded @ [_, ..] if focus == 0 => {
            pick(dice, &layout.host(pick(more_dice >> 21, overloaded)).residents)
        }
        _ => pick(dice, &neighbourhood.vms),
    };
    let from = layout.placement[vm as usize];
    let target = |vm: u32, at: u32, homing: bool, field: u64| match layout.guest(vm).home {
        home if homing && home != at && neighbourhood.holds(home) => home,
        _ => pick(field, &neighbourhood.servers),
    };
    let to = target(vm, from, homing == 0, dice >> 21);
    if to == from {
        return false;
    }
    let (here, there) = (&layout.host(from).residents, &layout.host(to).residents);
    if kind < 2 || there.is_empty() {
        return attempt(layout, acceptance, [from, to], [(vm, 0, 1)]);
    }
    let (other, second) = (pick(dice >> 42, there), pick(more_dice, there));
    match kind {
        8..11 if second != other => {
            attempt(layout, acceptance, [from, to], [(vm, 0, 1), (other, 1, 0), (second, 1, 0)])
        }
        11..13 if second != other => match pick(more_dice >> 21, here) {
            mate if mate == vm => false,
            mate => attempt(
                layout,
                acceptance,
                [from, to],
                [(vm, 0, 1), (mate, 0, 1), (other, 1, 0), (second, 1, 0)],
            ),
        },
        13.. => {
            let third = target(other, to, true, more_dice >> 21);
            let beyond = &layout.host(third).residents;
            if third == from || third == to {
                false
            } else if kind == 13 || beyond.is_empty() {
                attempt(layout, acceptance, [from, to, third], [(vm, 0, 1), (other, 1, 2)])
            } else {
                attempt(
                    layout,
                    acceptance,
                    [from, to, third],
                    [(vm, 0, 1), (other, 1, 2), (pick(more_dice, beyond), 2, 0)],
                )
            }
        }
        _ => attempt(layout, acceptance, [from, to], [(vm, 0, 1), (other, 1, 0)]),
    }
}

/// Tries to move distinct VMs between distinct servers: each shift is a VM, then the positions in
/// `servers` of its source and target. All that enter one server come from one server.
#[inline(always)]
fn attempt<const SERVERS: usize, const VMS: usize>(
    layout: &mut Layout,
    mut acceptance: Acceptance<impl FnMut(&[f64; 3], f64) -> bool>,
    servers: [u32; SERVERS],
    shifts: [(u32, usize, usize); VMS],
) -> bool {
    let hosts = servers.map(|server| layout.host(server));
    let (mut loads, mut migration) = (hosts.map(|host| host.load), layout.migration);
    for (vm, from, to) in shifts {
        let guest = layout.guest(vm);
        loads[from] = minus(loads[from], guest.demand);
        loads[to] = plus(loads[to], guest.demand);
        migration += guest.migration(servers[to]) - guest.migration(servers[from]);
    }
    let mut violation = layout.overspending(migration) - layout.overspending(layout.migration);
    for (host, load) in hosts.iter().zip(loads) {
        violation += layout.size(host.machine.excess(load)) - host.violation;
    }
    if violation > acceptance.most_violation || loads[0] == hosts[0].load && migration == layout.migration {
        return false;
    }
    let mut costs = [layout.totals[0], layout.totals[1], migration as f64];
    for (host, load) in hosts.iter().zip(loads) {
        let [energy, wastage] = host.machine.costs(load);
        costs[0] += energy - host.costs[0];
        costs[1] += wastage - host.costs[1];
    }
    let leaving = |other: u32| shifts.iter().any(|shift| shift.0 == other);
    let is_made = (acceptance.accepts)(&costs, violation)
        && shifts.iter().all(|&(vm, _, to)| layout.admits(vm, servers[to], leaving));
    if is_made {
        shifts.iter().for_each(|&(vm, _, to)| layout.shift(vm, servers[to]));
    }
    is_made
}
