//! The ties of a placement that come from exchanging alike VMs, or all that two alike servers hold.
//! They are most of its ties, and an instance of any size has time for them.

use std::cell::RefCell;

use super::Task;
use crate::model::{Solution, Vmc};
use crate::search::Context;

/// Follows exchanges from the point, and from each tie that they lead to.
pub async fn explore(cx: &Context, vmc: &Vmc, task: &RefCell<Task>) {
    for place in 0.. {
        let Some(point) = task.borrow().known().nth(place).cloned() else { return };
        let Solution::Placement(placement) = &point.solution else { return };
        let servers = vmc.servers.len() as u32;
        for (a, b) in (0..servers).flat_map(|b| (0..b).map(move |a| (a, b))) {
            if vmc.servers[a as usize] == vmc.servers[b as usize] {
                let other = |&server: &u32| {
                    if server == a {
                        b
                    } else if server == b {
                        a
                    } else {
                        server
                    }
                };
                if !offer(cx, vmc, task, placement, placement.iter().map(other).collect()).await {
                    return;
                }
            }
        }
        let size = |vm: usize| (vmc.vms[vm].cpu, vmc.vms[vm].memory);
        for b in 0..placement.len() {
            for a in (0..b).filter(|&a| size(a) == size(b) && placement[a] != placement[b]) {
                let mut swapped = placement.clone();
                swapped.swap(a, b);
                if !offer(cx, vmc, task, placement, swapped).await {
                    return;
                }
            }
            cx.work(1 + b as u64 / 4).await;
        }
    }
}

/// Keeps a placement if it is a new tie. Returns whether more are wanted.
async fn offer(cx: &Context, vmc: &Vmc, task: &RefCell<Task>, from: &[u32], placement: Vec<u32>) -> bool {
    cx.work(1 + placement.len() as u64 / 2).await;
    let task = &mut task.borrow_mut();
    // An exchange changes no load, so only the migration can differ.
    if placement != from && vmc.migration(&placement) == vmc.migration(from) {
        cx.charge((4 * task.ties.others.len() + vmc.vms.len() + 100 * vmc.servers.len()) as u64);
        let solution = Solution::Placement(placement);
        if task.known().all(|known| known.solution != solution)
            && let Ok(point) = cx.instance.check(solution)
        {
            task.take(point);
        }
    }
    task.is_open()
}
