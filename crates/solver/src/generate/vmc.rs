//! Synthetic VM consolidation. Jobs are packed into the fleet as they are drawn, and the initial placement is
//! part of that packing, so every instance is feasible under any migration budget.

use crate::model::{Load, Server, Vm, Vmc};
use crate::random::Random;

/// CPU, memory, idle watts and full watts of each kind of server, and how common it is.
const SHAPES: &[([i64; 4], usize)] = &[
    ([2500, 2500, 110, 300], 1),
    ([5000, 2500, 150, 400], 5),
    ([5000, 5000, 180, 490], 9),
    ([5000, 7500, 210, 570], 3),
    ([10_000, 10_000, 300, 840], 2),
];

/// The CPU demands of VMs, and how common each is.
const DEMANDS: &[(i64, usize)] =
    &[(125, 2), (250, 3), (310, 3), (375, 3), (500, 2), (625, 5), (690, 2), (940, 2), (1250, 3), (1875, 1)];

/// Jobs in a row that find no room, after which the fleet counts as full.
const PATIENCE: usize = 400;

fn pick<T: Copy>(random: &mut Random, table: &[(T, usize)]) -> T {
    let tickets: Vec<T> =
        table.iter().flat_map(|&(value, count)| std::iter::repeat_n(value, count)).collect();
    tickets[random.below(tickets.len())]
}

/// The VMs of one job, which are alike but for their index.
fn draw_job(random: &mut Random, job: u32, servers: usize) -> impl Iterator<Item = Vm> + use<> {
    // A heavy tail: a job has at least k VMs with probability 1/k.
    let size = (1000 / (1 + random.below(1000))).min((servers / 2).max(2));
    let cpu = pick(random, DEMANDS);
    let memory = (cpu * random.between(35, 165) / 100).min(2000);
    let apart = random.below(10) < 3 && size > 1;
    (0..size as u32).map(move |index| Vm { job, index, cpu, memory, apart, barred: Vec::new(), home: None })
}

/// The fleet as it fills up.
struct Packing {
    servers: Vec<Server>,
    loads: Vec<Load>,
    /// How much more the VMs may need.
    allowance: Load,
    /// A VM goes to the best of this many random servers: chance alone fills a fleet to 85% at most.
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

    /// Puts the VM on a random server with room, if there is one.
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

pub fn draw(random: &mut Random, servers: usize, load_percent: usize, placed_percent: usize) -> Vmc {
    let server =
        |[cpu, memory, idle_watts, full_watts]: [i64; 4]| Server { cpu, memory, idle_watts, full_watts };
    let fleet: Vec<Server> = (0..servers).map(|_| server(pick(random, SHAPES))).collect();
    let share =
        |capacity: fn(&Server) -> i64| fleet.iter().map(capacity).sum::<i64>() * load_percent as i64 / 100;
    let allowance = Load { cpu: share(|server| server.cpu), memory: share(|server| server.memory) };
    let draws = 1 + load_percent.saturating_sub(75) / 3;
    let mut packing =
        Packing { loads: vec![Load::default(); servers], servers: fleet, allowance, draws, vms: Vec::new() };
    let (mut job, mut failures) = (0, 0);
    while failures < PATIENCE {
        let added = draw_job(random, job, servers).take_while(|vm| packing.add(random, vm.clone())).count();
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
