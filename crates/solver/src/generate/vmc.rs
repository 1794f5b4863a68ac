//! Synthetic VM consolidation. Jobs are packed into the fleet as they are drawn, and the initial placement is
//! part of that packing, so every instance is feasible under any migration budget.

use crate::model::{Load, Server, Vm, Vmc};
use crate::random::Random;

/// CPU, memory, idle watts and full watts of each kind of server, and how common it is.
const SERVERS: &[([i64; 4], usize)] = &[
    ([2500, 2500, 110, 300], 1),
    ([5000, 2500, 150, 400], 5),
    ([5000, 5000, 180, 490], 9),
    ([5000, 7500, 210, 570], 3),
    ([10_000, 10_000, 300, 840], 2),
];

/// The CPU demands of VMs, and how common each is.
const DEMANDS: &[(i64, usize)] =
    &[(125, 2), (250, 3), (310, 3), (375, 3), (500, 2), (625, 5), (690, 2), (940, 2), (1250, 3), (1875, 1)];

/// Like [`SERVERS`], for the papers' instances: mostly half the largest CPU, with very unequal memory.
const TRACE_SERVERS: &[([i64; 4], usize)] = &[
    ([2500, 2500, 110, 300], 6),
    ([5000, 300, 160, 480], 2),
    ([5000, 600, 170, 500], 1),
    ([5000, 1250, 180, 520], 6),
    ([5000, 2500, 195, 540], 6),
    ([5000, 5000, 210, 560], 6),
    ([5000, 7500, 225, 590], 6),
    ([5000, 10_000, 240, 620], 1),
    ([10_000, 5000, 275, 790], 1),
    ([10_000, 10_000, 300, 840], 6),
];

/// The CPU demands, the memory demands and the job sizes of those instances, and how common each is.
const TRACE_CPU: &[(i64, usize)] =
    &[(60, 5), (90, 4), (125, 4), (190, 6), (310, 5), (625, 11), (690, 6), (1250, 1)];
const TRACE_MEMORY: &[(i64, usize)] =
    &[(30, 5), (50, 14), (110, 6), (240, 4), (320, 5), (480, 6), (800, 1), (1600, 1)];
const TRACE_JOB_SIZES: &[(usize, usize)] =
    &[(1, 70), (2, 6), (3, 2), (5, 4), (8, 4), (11, 4), (15, 6), (20, 2), (25, 1), (30, 1)];

/// The statistics that an instance follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Few VMs are kept apart, CPU and memory are about equally used, and the VMs start on random servers.
    Mixed,
    /// Those of the papers' benchmark, which comes from a trace of Google's clusters. Every job's VMs are kept apart,
    /// CPU is scarcer than memory, and the VMs start packed by first fit.
    Trace,
}

/// Jobs in a row that find no room, after which the fleet counts as full.
const PATIENCE: usize = 400;

fn pick<T: Copy>(random: &mut Random, table: &[(T, usize)]) -> T {
    let tickets: Vec<T> =
        table.iter().flat_map(|&(value, count)| std::iter::repeat_n(value, count)).collect();
    tickets[random.below(tickets.len())]
}

/// The VMs of one job, which are alike but for their index.
fn draw_job(random: &mut Random, shape: Shape, job: u32, servers: usize) -> impl Iterator<Item = Vm> + use<> {
    let (size, cpu, memory, apart) = match shape {
        Shape::Mixed => {
            // A heavy tail: a job has at least k VMs with probability 1/k.
            let (size, cpu) = (1000 / (1 + random.below(1000)), pick(random, DEMANDS));
            let memory = (cpu * random.between(35, 165) / 100).min(2000);
            (size.min((servers / 2).max(2)), cpu, memory, random.below(10) < 3 && size > 1)
        }
        Shape::Trace => {
            let (size, cpu) = (pick(random, TRACE_JOB_SIZES), pick(random, TRACE_CPU));
            (
                size.min((3 * servers / 4).max(2)),
                cpu,
                pick(random, TRACE_MEMORY) * random.between(18, 22) / 20,
                true,
            )
        }
    };
    (0..size as u32).map(move |index| Vm { job, index, cpu, memory, apart, barred: Vec::new(), home: None })
}

/// The fleet as it fills up.
struct Packing {
    servers: Vec<Server>,
    loads: Vec<Load>,
    /// How much more the VMs may need.
    allowance: Load,
    /// A VM goes to the best of this many random servers: chance alone fills a fleet to 85% at most. With none, it
    /// goes to the first that has room.
    draws: usize,
    vms: Vec<Vm>,
}

impl Packing {
    /// How much further apart the VM would move a server's used shares of CPU and memory, in thousandths.
    fn added_imbalance(&self, number: usize, vm: &Vm) -> i64 {
        let (server, load) = (&self.servers[number], self.loads[number]);
        let imbalance =
            |cpu: i64, memory: i64| (1000 * cpu / server.cpu - 1000 * memory / server.memory).abs();
        imbalance(load.cpu + vm.cpu, load.memory + vm.memory) - imbalance(load.cpu, load.memory)
    }

    /// Puts the VM on a server with room, if there is one.
    fn add(&mut self, random: &mut Random, vm: Vm) -> bool {
        let mates = &self.vms[self.vms.len() - vm.index as usize..];
        let fits = |&number: &usize| {
            let (server, load) = (&self.servers[number], self.loads[number]);
            let shared = vm.apart && mates.iter().any(|mate| mate.home == Some(number as u32));
            load.cpu + vm.cpu <= server.cpu && load.memory + vm.memory <= server.memory && !shared
        };
        let allowed =
            vm.cpu <= self.allowance.cpu && vm.memory <= self.allowance.memory || self.vms.is_empty();
        let candidates: Vec<usize> = (0..self.servers.len()).filter(fits).collect();
        if !allowed || candidates.is_empty() {
            return false;
        }
        let drawn = (0..self.draws).map(|_| candidates[random.below(candidates.len())]);
        let home = drawn.min_by_key(|&number| self.added_imbalance(number, &vm)).unwrap_or(candidates[0]);
        for (load, sign) in [(&mut self.loads[home], 1), (&mut self.allowance, -1)] {
            load.cpu += sign * vm.cpu;
            load.memory += sign * vm.memory;
        }
        self.vms.push(Vm { home: Some(home as u32), ..vm });
        true
    }
}

pub fn draw(
    random: &mut Random,
    shape: Shape,
    servers: usize,
    load_percent: usize,
    placed_percent: usize,
) -> Vmc {
    let server =
        |[cpu, memory, idle_watts, full_watts]: [i64; 4]| Server { cpu, memory, idle_watts, full_watts };
    let (kinds, draws) = match shape {
        Shape::Mixed => (SERVERS, 1 + load_percent.saturating_sub(75) / 3),
        Shape::Trace => (TRACE_SERVERS, 0),
    };
    let fleet: Vec<Server> = (0..servers).map(|_| server(pick(random, kinds))).collect();
    let share =
        |capacity: fn(&Server) -> i64| fleet.iter().map(capacity).sum::<i64>() * load_percent as i64 / 100;
    let allowance = Load { cpu: share(|server| server.cpu), memory: share(|server| server.memory) };
    let mut packing =
        Packing { loads: vec![Load::default(); servers], servers: fleet, allowance, draws, vms: Vec::new() };
    let (mut job, mut failures) = (0, 0);
    while failures < PATIENCE {
        let added =
            draw_job(random, shape, job, servers).take_while(|vm| packing.add(random, vm.clone())).count();
        (job, failures) = if added == 0 { (job, failures + 1) } else { (job + 1, 0) };
    }
    let mut order: Vec<usize> = (0..packing.vms.len()).collect();
    random.shuffle(&mut order);
    for &unplaced in &order[(order.len() * placed_percent).div_ceil(100)..] {
        packing.vms[unplaced].home = None;
    }
    Vmc::new(packing.servers, packing.vms)
}

/// A VMC file. It has no comments, so that other programs read it too.
pub fn text(vmc: &Vmc) -> String {
    let server = |(id, server): (usize, &Server)| {
        format!("{id} {} {} {} {}\n", server.cpu, server.memory, server.idle_watts, server.full_watts)
    };
    let vm = |vm: &Vm| {
        let barred: Vec<String> = vm.barred.iter().map(u32::to_string).collect();
        let apart = if vm.apart { "True" } else { "False" };
        let line = format!("{} {} {} {} {apart} {}", vm.job, vm.index, vm.cpu, vm.memory, barred.join(","));
        format!("{}\n", line.trim_end())
    };
    let home = |vm: &Vm| Some(format!("{} {} {}\n", vm.job, vm.index, vm.home?));
    let blocks: [Vec<String>; 3] = [
        vmc.servers.iter().enumerate().map(server).collect(),
        vmc.vms.iter().map(vm).collect(),
        vmc.vms.iter().filter_map(home).collect(),
    ];
    blocks.map(|lines| format!("{}\n{}", lines.len(), lines.concat())).concat()
}
