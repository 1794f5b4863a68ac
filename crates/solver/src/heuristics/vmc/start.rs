//! The first placement: VMs stay at home where the rules allow, and the rest go where they fit best.

use super::layout::{Layout, NONE, plus};
use crate::model::Load;
use crate::search::Context;
use crate::sorting::Sorting;

/// Places every VM, overloading servers if it must. False if bars and anti-colocation alone rule out
/// every placement.
pub async fn construct(cx: &Context, layout: &mut Layout<'_>) -> bool {
    let mut waiting = Vec::new();
    for vm in 0..layout.guests.len() as u32 {
        match layout.guest(vm).home {
            home if home != NONE && layout.admits(vm, home, |_| false) => layout.shift(vm, home),
            _ => waiting.push(vm),
        }
        cx.work(5).await;
    }
    let size = |vm: u32| layout.size(layout.guest(vm).demand);
    waiting.order_by(|&a, &b| size(b).total_cmp(&size(a)));
    for vm in waiting {
        match best_fit(layout, vm, 0..layout.hosts.len() as u32) {
            Some(server) => layout.shift(vm, server),
            None if augment(cx, layout, vm).await => {}
            None => return false,
        }
        cx.work(5 + layout.hosts.len() as u64).await;
    }
    true
}

/// Of the `servers` that admit a lifted VM, the one that it overloads least; then one in use; then the
/// one whose two resources it brings closest together.
pub fn best_fit(layout: &Layout, vm: u32, servers: impl Iterator<Item = u32>) -> Option<u32> {
    let (guest, mut best) = (layout.guest(vm), (None, f64::INFINITY));
    for server in servers {
        let host = layout.host(server);
        let load = plus(host.load, guest.demand);
        let ([cpu, memory], [old_cpu, old_memory]) =
            (host.machine.usage(load), host.machine.usage(host.load));
        let violation = layout.size(host.machine.excess(load)) - host.violation;
        let fit = (cpu - memory).abs() - (old_cpu - old_memory).abs();
        let opens = f64::from(host.load == Load::default());
        let cost =
            if violation > 0.0 { 10.0 + violation } else { fit + opens } - f64::from(server == guest.home);
        if cost < best.1 && layout.admits(vm, server, |_| false) {
            best = (Some(server), cost);
        }
    }
    best.0
}

/// Places a VM whose every permitted server holds another of its job, by a shortest augmenting path:
/// the job and the servers form a bipartite matching.
async fn augment(cx: &Context, layout: &mut Layout<'_>, vm: u32) -> bool {
    let apart_job = layout.guest(vm).apart_job;
    let mut reached_by = vec![NONE; layout.hosts.len()];
    let mut queue = std::collections::VecDeque::from([vm]);
    while let Some(mover) = queue.pop_front() {
        for mut server in 0..layout.hosts.len() as u32 {
            if reached_by[server as usize] != NONE || !layout.admits(mover, server, |_| true) {
                continue;
            }
            reached_by[server as usize] = mover;
            let residents = &layout.host(server).residents;
            if let Some(&other_of_job) =
                residents.iter().find(|&&other| layout.guest(other).apart_job == apart_job)
            {
                queue.push_back(other_of_job);
                continue;
            }
            while server != NONE {
                let mover = reached_by[server as usize];
                let vacated = layout.placement[mover as usize];
                layout.shift(mover, server);
                server = vacated;
            }
            return true;
        }
        cx.work(layout.hosts.len() as u64).await;
    }
    false
}
