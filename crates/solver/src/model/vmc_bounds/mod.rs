//! Bounds on the three costs of a VMC instance.
//!
//! Energy and wastage are bounded by Lagrangian relaxation. The VMs' CPU and memory become two pools, each with a
//! price, and every server decides alone how much to take from them. Any prices give a valid bound, and the search
//! only looks for good ones. `jobs` then raises the bound on energy with a price for each job.

mod jobs;

use std::cell::Cell;

use super::{Server, Vm, Vmc};
use crate::sorting::Sorting;

/// The share of the sum of its terms' sizes that is taken off a bound, to cover their rounding.
const MARGIN: f64 = 1e-9;
/// Steps of the search for one price. Three are nested, so large fleets get fewer.
const STEPS: usize = 20;
const STEPS_ON_LARGE_FLEETS: usize = 12;
const LARGE_FLEET: usize = 500;
const EPSILON: f64 = 1.0 / Vmc::INVERSE_EPSILON as f64;

/// A server, with the VMs that start on it and may stay.
struct Host<'a> {
    server: &'a Server,
    residents: Vec<&'a Vm>,
    /// The memory of the residents.
    memory: f64,
}

/// Watts for a unit of CPU, of memory, and of memory that moves.
#[derive(Clone, Copy, Default)]
struct Prices {
    per_cpu: f64,
    per_memory: f64,
    per_move: f64,
}

struct Relaxation<'a> {
    hosts: Vec<Host<'a>>,
    /// What all VMs need together.
    cpu: f64,
    memory: f64,
    /// The memory of the VMs that may not stay where they start.
    evicted: i64,
    steps: usize,
}

impl Vmc {
    /// For each objective, a cost that no placement within the migration budget can beat.
    pub fn bounds(&self) -> Vec<f64> {
        let relaxation = Relaxation::new(self);
        let migration = self.has_homes().then(|| relaxation.migration() as f64);
        let (pooled, prices) = relaxation.energy(self.budget);
        [pooled.max(jobs::energy(self, prices)), relaxation.wastage()].into_iter().chain(migration).collect()
    }

    /// The reference point of the MCS papers: every server on at full power, each as unbalanced as can be, and the
    /// budget spent.
    pub fn worst_costs(&self) -> Vec<f64> {
        let energy = self.servers.iter().map(|server| server.full_watts as f64).sum();
        let migration = self.has_homes().then_some(self.movable_memory().min(self.budget) as f64);
        [energy, self.servers.len() as f64 / 2.0].into_iter().chain(migration).collect()
    }
}

/// A sum that errs downwards.
fn safe_sum(terms: impl Iterator<Item = f64>) -> f64 {
    terms.map(|term| term - MARGIN * term.abs()).sum()
}

/// The greatest value that golden-section search finds of a concave function between `low` and `high` times `scale`.
/// It looks most closely near zero, since `scale` can be far too large.
fn maximum(steps: usize, (mut low, mut high): (f64, f64), scale: f64, function: &dyn Fn(f64) -> f64) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let probe = |place: f64| (place, function(scale * place * place * place));
    let (mut left, mut right) = (probe(high - GOLDEN * (high - low)), probe(low + GOLDEN * (high - low)));
    for _ in 0..steps {
        if left.1 < right.1 {
            (low, left) = (left.0, right);
            right = probe(low + GOLDEN * (high - low));
        } else {
            (high, right) = (right.0, left);
            left = probe(high - GOLDEN * (high - low));
        }
    }
    left.1.max(right.1).max(function(0.0))
}

impl Host<'_> {
    /// The least that the server can cost, less what it is paid for the CPU and memory that it holds, plus the price
    /// of the memory that leaves it.
    fn energy(&self, Prices { per_cpu, per_memory, per_move }: Prices) -> f64 {
        let Server { cpu, memory, idle_watts, full_watts } = *self.server;
        let loss_per_cpu = (full_watts - idle_watts) as f64 / cpu as f64 - per_cpu;
        let for_cpu = if loss_per_cpu <= 0.0 {
            loss_per_cpu * cpu as f64
        } else {
            let stay_or_move = |vm: &&Vm| (loss_per_cpu * vm.cpu as f64).min(per_move * vm.memory as f64);
            self.residents.iter().map(stay_or_move).sum()
        };
        let on = idle_watts as f64 + for_cpu - per_memory * memory as f64;
        (on - MARGIN * full_watts as f64).min(per_move * self.memory)
    }

    /// The same for wastage, where prices may be negative. A server that gains from its load gains most by scaling
    /// it up until one resource is full, and along that edge the cost is convex in the used share of the other.
    fn wastage(&self, per_cpu: f64, per_memory: f64) -> f64 {
        let (for_cpu, for_memory) =
            (per_cpu * self.server.cpu as f64, per_memory * self.server.memory as f64);
        let edge = |for_full: f64, for_other: f64| {
            let share = match for_other < 0.0 {
                true => (((1.0 + EPSILON / 2.0) / -for_other).sqrt() - 1.0).clamp(0.0, 1.0),
                false => 1.0,
            };
            safe_sum(
                [(1.0 - share + EPSILON) / (2.0 + 2.0 * share), -for_full, -for_other * share].into_iter(),
            )
        };
        edge(for_cpu, for_memory).min(edge(for_memory, for_cpu)).min(0.0)
    }

    /// Of the residents of a job that must stay apart only one can stay, and no more memory than there is.
    fn migration(&self) -> i64 {
        let mut apart: Vec<(u32, i64)> =
            self.residents.iter().filter(|vm| vm.apart).map(|vm| (vm.job, vm.memory)).collect();
        apart.order_by(Ord::cmp);
        let clashing: i64 =
            apart.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[0].1).sum();
        clashing.max(self.residents.iter().map(|vm| vm.memory).sum::<i64>() - self.server.memory)
    }
}

impl<'a> Relaxation<'a> {
    fn new(vmc: &'a Vmc) -> Self {
        let mut hosts: Vec<Host<'a>> =
            vmc.servers.iter().map(|server| Host { server, residents: Vec::new(), memory: 0.0 }).collect();
        let mut evicted = 0;
        for (vm, home) in vmc.vms.iter().filter_map(|vm| Some((vm, vm.home? as usize))) {
            if vm.may_use(home, &vmc.servers[home]) {
                hosts[home].residents.push(vm);
                hosts[home].memory += vm.memory as f64;
            } else {
                evicted += vm.memory;
            }
        }
        let total = |demand: fn(&Vm) -> i64| vmc.vms.iter().map(|vm| demand(vm) as f64).sum();
        let steps = if hosts.len() > LARGE_FLEET { STEPS_ON_LARGE_FLEETS } else { STEPS };
        Self { hosts, cpu: total(|vm| vm.cpu), memory: total(|vm| vm.memory), evicted, steps }
    }

    /// The greatest finite value that `ratio` has on a server.
    fn greatest(&self, ratio: impl Fn(&Host<'_>) -> f64) -> f64 {
        self.hosts.iter().map(ratio).filter(|ratio| ratio.is_finite()).fold(0.0, f64::max)
    }

    /// The bound, and the prices that give it.
    fn energy(&self, budget: i64) -> (f64, Prices) {
        let (room, best) = ((budget - self.evicted) as f64, Cell::new((0.0, Prices::default())));
        let bound = |per_cpu: f64, per_memory: f64, per_move: f64| {
            let prices = Prices { per_cpu, per_memory, per_move };
            let servers = self.hosts.iter().map(|host| host.energy(prices));
            let bound =
                safe_sum(servers.chain([per_cpu * self.cpu, per_memory * self.memory, -per_move * room]));
            if bound > best.get().0 {
                best.set((bound, prices));
            }
            bound
        };
        let search = |amount: fn(&Host<'_>) -> f64, function: &dyn Fn(f64) -> f64| {
            let dearest = self.greatest(|host| host.server.full_watts as f64 / amount(host));
            maximum(self.steps, (0.0, 1.0), dearest, function)
        };
        search(|host| host.memory, &|per_move| {
            search(|host| host.server.memory as f64, &|per_memory| {
                search(|host| host.server.cpu as f64, &|per_cpu| bound(per_cpu, per_memory, per_move))
            })
        });
        best.get()
    }

    fn wastage(&self) -> f64 {
        let bound = |per_cpu: f64, per_memory: f64| {
            let servers = self.hosts.iter().map(|host| host.wastage(per_cpu, per_memory));
            safe_sum(servers.chain([per_cpu * self.cpu, per_memory * self.memory]))
        };
        let search = |amount: fn(&Server) -> i64, function: &dyn Fn(f64) -> f64| {
            let dearest = self.greatest(|host| 1.0 / amount(host.server) as f64);
            maximum(2 * self.steps, (-1.0, 1.0), dearest, function)
        };
        let best = search(|server| server.memory, &|per_memory| {
            search(|server| server.cpu, &|per_cpu| bound(per_cpu, per_memory))
        });
        best.max(0.0)
    }

    fn migration(&self) -> i64 {
        self.evicted + self.hosts.iter().map(Host::migration).sum::<i64>()
    }
}

#[cfg(test)]
mod tests {
    use crate::model::{Instance, Server, Vm, Vmc};
    use crate::random::Random;
    use crate::testing::{feasible_points, random_vmc};

    #[test]
    fn no_placement_beats_a_bound_and_each_bound_bites() {
        let mut close = [0; 3];
        for seed in 0..300 {
            let vmc = random_vmc(&mut Random::new(seed), 3, 5);
            let bounds = vmc.bounds();
            let points = feasible_points(&Instance::Vmc(vmc));
            for (axis, &bound) in bounds.iter().enumerate() {
                let least =
                    points.iter().map(|point| point.costs[axis].to_f64()).fold(f64::INFINITY, f64::min);
                assert!(bound <= least, "seed {seed}, objective {axis}: {bound} > {least}");
                close[axis] += usize::from(bound > 0.5 * least);
            }
        }
        assert!(close.iter().all(|&count| count >= 5), "{close:?}");
    }

    #[test]
    fn vms_that_stay_apart_keep_servers_on() {
        let server = Server { cpu: 10, memory: 10, idle_watts: 100, full_watts: 200 };
        let vm = |index| Vm { job: 0, index, cpu: 1, memory: 1, apart: true, barred: Vec::new(), home: None };
        let energy = Vmc::new(vec![server; 4], (0..3).map(vm).collect()).bounds()[0];
        assert!((320.0..=330.0).contains(&energy), "{energy}");
    }

    #[test]
    fn a_tight_budget_keeps_servers_on() {
        let server = Server { cpu: 10, memory: 10, idle_watts: 100, full_watts: 200 };
        let vm =
            |job| Vm { job, index: 0, cpu: 5, memory: 5, apart: false, barred: Vec::new(), home: Some(job) };
        let energy =
            |budget| Vmc { budget, ..Vmc::new(vec![server.clone(); 2], vec![vm(0), vm(1)]) }.bounds()[0];
        assert!((199.9..=200.0).contains(&energy(5)) && (299.9..=300.0).contains(&energy(0)));
    }
}
