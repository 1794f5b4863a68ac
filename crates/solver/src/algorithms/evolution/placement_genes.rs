//! A placement as genes: one for each VM, naming its server.

use super::individuals::{Genes, Individual};
use crate::model::{Lit, Load, Solution, Vmc};
use crate::random::Random;
use crate::search::Context;
use crate::search::machine::Machine;
use crate::search::solver::Subject;
use crate::sorting::Sorting;

/// The gene of a VM that is waiting for [`PlacementGenes::complete`].
pub const UNPLACED: u32 = u32::MAX;

pub struct PlacementGenes<'a> {
    pub vmc: &'a Vmc,
    pub machines: Vec<Machine>,
    alleles: Vec<u32>,
    /// The VMs that must stay apart, job by job.
    apart: Vec<Vec<usize>>,
}

impl<'a> PlacementGenes<'a> {
    pub fn new(vmc: &'a Vmc) -> Self {
        let mut apart: Vec<usize> = (0..vmc.vms.len()).filter(|&vm| vmc.vms[vm].apart).collect();
        apart.order_by_key(|&vm| vmc.vms[vm].job);
        Self {
            vmc,
            machines: vmc.servers.iter().map(Machine::new).collect(),
            alleles: vec![vmc.servers.len() as u32; vmc.vms.len()],
            apart: apart.chunk_by(|&a, &b| vmc.vms[a].job == vmc.vms[b].job).map(<[_]>::to_vec).collect(),
        }
    }

    /// Puts each unplaced VM, in random order, on the first server that takes it; if none does, anywhere.
    /// The servers in use come first, and the others follow in random order.
    pub async fn complete(&self, cx: &Context, random: &mut Random, genes: &mut [u32]) {
        let mut packing = Packing::new(self);
        let mut waiting = Vec::new();
        for (vm, &server) in genes.iter().enumerate() {
            if server == UNPLACED { waiting.push(vm) } else { packing.add(vm, server as usize) }
        }
        let mut servers: Vec<usize> = (0..self.machines.len()).collect();
        random.shuffle(&mut waiting);
        random.shuffle(&mut servers);
        servers.order_by_key(|&server| packing.loads[server] == Load::default());
        for vm in waiting {
            let fit = servers.iter().position(|&server| packing.takes(vm, server));
            let server = servers[fit.unwrap_or_else(|| random.below(servers.len()))];
            packing.add(vm, server);
            genes[vm] = server as u32;
            cx.work(2 + fit.unwrap_or(servers.len()) as u64 / 4).await;
        }
    }
}

/// The servers as first fit fills them.
struct Packing<'a> {
    genes: &'a PlacementGenes<'a>,
    loads: Vec<Load>,
    /// For each server, the jobs that have a VM there which must stay apart.
    jobs: Vec<Vec<u32>>,
}

impl<'a> Packing<'a> {
    fn new(genes: &'a PlacementGenes<'a>) -> Self {
        let servers = genes.machines.len();
        Self { genes, loads: vec![Load::default(); servers], jobs: vec![Vec::new(); servers] }
    }

    fn with(&self, vm: usize, server: usize) -> Load {
        let (vm, load) = (&self.genes.vmc.vms[vm], self.loads[server]);
        Load { cpu: load.cpu + vm.cpu, memory: load.memory + vm.memory }
    }

    fn takes(&self, number: usize, server: usize) -> bool {
        let vm = &self.genes.vmc.vms[number];
        self.genes.machines[server].excess(self.with(number, server)) == Load::default()
            && !vm.barred.contains(&(server as u32))
            && !(vm.apart && self.jobs[server].contains(&vm.job))
    }

    fn add(&mut self, number: usize, server: usize) {
        let vm = &self.genes.vmc.vms[number];
        self.loads[server] = self.with(number, server);
        self.jobs[server].extend(vm.apart.then_some(vm.job));
    }
}

impl Genes for PlacementGenes<'_> {
    fn alleles(&self) -> &[u32] {
        &self.alleles
    }

    async fn first_fit(&self, cx: &Context, random: &mut Random) -> Vec<u32> {
        let mut genes = vec![UNPLACED; self.alleles.len()];
        self.complete(cx, random, &mut genes).await;
        genes
    }

    fn evaluate(&self, genes: Vec<u32>) -> Individual {
        let (mut energy, mut wastage, mut violation) = (0.0, 0.0, 0.0);
        for (machine, load) in self.machines.iter().zip(self.vmc.loads(&genes)) {
            let [watts, waste] = machine.costs(load);
            (energy, wastage) = (energy + watts, wastage + waste);
            violation += machine.usage(machine.excess(load)).iter().sum::<f64>();
        }
        let placed = self.vmc.vms.iter().zip(&genes);
        let mut misplaced = placed.filter(|(vm, server)| vm.barred.contains(server)).count();
        let mut last_job = vec![usize::MAX; self.machines.len()];
        for (job, vms) in self.apart.iter().enumerate() {
            for &vm in vms {
                misplaced += usize::from(std::mem::replace(&mut last_job[genes[vm] as usize], job) == job);
            }
        }
        let (migration, budget) = (self.vmc.migration(&genes), self.vmc.budget);
        violation += misplaced as f64 + (migration - budget).max(0) as f64 / budget.max(1) as f64;
        let mut costs = vec![energy, wastage];
        costs.extend(self.vmc.has_homes().then_some(migration as f64));
        Individual { genes, costs, violation }
    }

    fn evaluation_ticks(&self) -> u64 {
        (self.alleles.len() / 2 + self.machines.len()) as u64
    }

    fn decode(&self, genes: &[u32]) -> Solution {
        Solution::Placement(genes.to_vec())
    }

    fn encode(&self, solution: &Solution) -> Vec<u32> {
        let Solution::Placement(placement) = solution else {
            unreachable!("a solution of VMC is a placement")
        };
        placement.clone()
    }

    fn literal(&self, subject: &Subject, vm: usize, server: u32) -> Option<Lit> {
        let Subject::Vmc(_, encoded) = subject else { unreachable!("the subject is this instance") };
        encoded.placed(vm, server)
    }
}
