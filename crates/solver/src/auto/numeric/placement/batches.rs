//! Sets of VMs as numbers, with interchangeable VMs merely counted, and what a set costs on a server.

use crate::model::{Load, Server, Vm, Vmc};

/// Energy in units that make it whole, wastage, and migration. Only wastage is rounded.
pub type Costs = [f64; 3];

/// VMs that differ in nothing that matters.
struct Kind {
    vms: Vec<usize>,
    /// What one of them adds to the number of a batch.
    stride: usize,
}

/// A batch is a number in mixed radix, with one digit for each kind: how many of its VMs it has.
pub struct Batches<'a> {
    vmc: &'a Vmc,
    kinds: Vec<Kind>,
    /// The batch of all VMs; no batch has a higher number.
    pub all: usize,
    /// A multiple of every server's CPU capacity.
    pub energy_unit: i64,
}

fn are_alike(a: &Vm, b: &Vm) -> bool {
    let traits = |vm: &Vm| (vm.cpu, vm.memory, vm.home, vm.apart.then_some(vm.job));
    traits(a) == traits(b) && a.barred == b.barred
}

impl<'a> Batches<'a> {
    /// `None` if there are more than `limit` batches, or if energies cannot be added exactly as floats.
    pub fn new(vmc: &'a Vmc, limit: usize) -> Option<Self> {
        let mut kinds: Vec<Kind> = Vec::new();
        for (number, vm) in vmc.vms.iter().enumerate() {
            match kinds.iter().position(|kind| are_alike(&vmc.vms[kind.vms[0]], vm)) {
                Some(kind) => kinds[kind].vms.push(number),
                None if kinds.len() < limit.ilog2() as usize => {
                    kinds.push(Kind { vms: vec![number], stride: 0 })
                }
                None => return None,
            }
        }
        let count = kinds.iter_mut().try_fold(1usize, |stride, kind| {
            kind.stride = stride;
            stride.checked_mul(kind.vms.len() + 1).filter(|&count| count <= limit)
        })?;
        let multiple =
            |unit: i64, server: &Server| (unit / num_integer::gcd(unit, server.cpu)).checked_mul(server.cpu);
        let energy_unit = vmc.servers.iter().try_fold(1, multiple)?;
        let most_energy =
            vmc.servers.iter().map(|server| server.full_watts as f64).sum::<f64>() * energy_unit as f64;
        let most_migration = vmc.vms.iter().map(|vm| vm.memory as f64).sum::<f64>();
        (most_energy.max(most_migration) < 1e15).then_some(Self { vmc, kinds, all: count - 1, energy_unit })
    }

    /// How many pairs of a batch and a part of it there are.
    pub fn splits(&self) -> f64 {
        self.kinds
            .iter()
            .map(|kind| kind.vms.len() as f64)
            .map(|count| (count + 1.0) * (count + 2.0) / 2.0)
            .product()
    }

    fn count(kind: &Kind, batch: usize) -> usize {
        batch / kind.stride % (kind.vms.len() + 1)
    }

    /// A VM of each kind in the batch, with how many there are.
    fn contents(&self, batch: usize) -> impl Iterator<Item = (&Vm, i64)> + Clone {
        let counted =
            self.kinds.iter().map(move |kind| (&self.vmc.vms[kind.vms[0]], Self::count(kind, batch) as i64));
        counted.filter(|&(_, count)| count > 0)
    }

    pub fn load(&self, batch: usize) -> Load {
        let add = |load: Load, (vm, count): (&Vm, i64)| Load {
            cpu: load.cpu + count * vm.cpu,
            memory: load.memory + count * vm.memory,
        };
        self.contents(batch).fold(Load::default(), add)
    }

    /// What the batch costs on server `number`; `None` if it may not run there, and then no larger one may.
    pub fn costs(&self, batch: usize, number: usize) -> Option<Costs> {
        let (server, load) = (&self.vmc.servers[number], self.load(batch));
        let apart = self.contents(batch).filter(|(vm, _)| vm.apart);
        let of_same_job = |vm: &Vm| {
            apart.clone().filter(|(other, _)| other.job == vm.job).map(|(_, count)| count).sum::<i64>()
        };
        let allowed = load.cpu <= server.cpu
            && load.memory <= server.memory
            && self
                .contents(batch)
                .all(|(vm, _)| vm.may_use(number, server) && (!vm.apart || of_same_job(vm) == 1));
        let migration =
            self.contents(batch).map(|(vm, count)| count * vm.migration(number as u32)).sum::<i64>();
        allowed.then(|| self.price(server, load, migration))
    }

    /// For a load that fits the server.
    pub fn price(&self, server: &Server, load: Load, migration: i64) -> Costs {
        if load == Load::default() {
            return [0.0; 3];
        }
        let busy = (server.full_watts - server.idle_watts) * (self.energy_unit / server.cpu) * load.cpu;
        // The used fractions, both times `cpu · memory`.
        let (c, m) = (load.cpu * server.memory, load.memory * server.cpu);
        let epsilon = (server.cpu * server.memory) as f64 / Vmc::INVERSE_EPSILON as f64;
        let wastage = ((c - m).abs() as f64 + epsilon) / (2.0 * (c + m) as f64);
        [(server.idle_watts * self.energy_unit + busy) as f64, wastage, migration as f64]
    }

    /// Lists the parts of `batch` that have an entry in `costs`, the empty one first.
    pub fn parts(&self, batch: usize, costs: &[Option<Costs>], parts: &mut Vec<usize>) {
        parts.clear();
        parts.push(0);
        for kind in &self.kinds {
            let mut start = 0;
            for _ in 0..Self::count(kind, batch) {
                for place in std::mem::replace(&mut start, parts.len())..parts.len() {
                    let larger = parts[place] + kind.stride;
                    parts.extend(costs[larger].map(|_| larger));
                }
            }
        }
    }

    /// The placement that gives each of these servers its batch. Together they must have all VMs.
    pub fn placement(&self, shares: impl Iterator<Item = (usize, usize)> + Clone) -> Vec<u32> {
        let mut placement = vec![0; self.vmc.vms.len()];
        for kind in &self.kinds {
            let servers = shares
                .clone()
                .flat_map(|(server, batch)| std::iter::repeat_n(server, Self::count(kind, batch)));
            kind.vms.iter().zip(servers).for_each(|(&vm, server)| placement[vm] = server as u32);
        }
        placement
    }
}
