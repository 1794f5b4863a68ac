//! Virtual machine consolidation: servers, VMs, and the exact costs of a placement.

use crate::sorting::Sorting;
use serde::{Deserialize, Serialize};

use super::{Axis, Cost, FractionSum, Violation};

/// Capacities are positive, and `0 ≤ idle_watts ≤ full_watts`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Server {
    /// Its CPU capacity.
    pub cpu: i64,
    /// Its memory capacity.
    pub memory: i64,
    /// The power that it draws when it is on and does nothing.
    pub idle_watts: i64,
    /// The power that it draws when all its CPU is used.
    pub full_watts: i64,
}

/// Demands are not negative, and not both zero.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Vm {
    /// The number of the job that it belongs to.
    pub job: u32,
    /// Its number within that job.
    pub index: u32,
    /// The CPU that it needs.
    pub cpu: i64,
    /// The memory that it needs.
    pub memory: i64,
    /// It may not share a server with another such VM of its job.
    pub apart: bool,
    /// The numbers of the servers that it may not run on.
    pub barred: Vec<u32>,
    /// Where it runs at the start, if anywhere.
    pub home: Option<u32>,
}

impl Vm {
    /// Whether this VM could run on server number `number` if it had it to itself.
    pub(crate) fn may_use(&self, number: usize, server: &Server) -> bool {
        self.cpu <= server.cpu && self.memory <= server.memory && !self.barred.contains(&(number as u32))
    }

    /// The memory that moves if this VM is placed on `server`.
    #[inline]
    pub fn migration(&self, server: u32) -> i64 {
        if self.home.is_some_and(|home| home != server) { self.memory } else { 0 }
    }
}

/// What the VMs on one server use together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Load {
    /// The CPU that they use.
    pub cpu: i64,
    /// The memory that they use.
    pub memory: i64,
}

/// A consolidation problem. A placement lists a server number for each VM.
///
/// Every number is at most [`Vmc::MAX_NUMBER`], and for each server `cpu · memory · (VMs + 1)` is at most
/// `MAX_MAGNITUDE`, so that the encoding is exact.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Vmc {
    /// The servers, in the order of their numbers.
    pub servers: Vec<Server>,
    /// The VMs, in the order of a placement.
    pub vms: Vec<Vm>,
    /// The most memory that may migrate.
    pub budget: i64,
    /// Where a file states each server and then each VM; empty if there is no file.
    #[serde(skip)]
    pub lines: Vec<u32>,
}

impl PartialEq for Vmc {
    /// The layout of the file makes no difference.
    fn eq(&self, other: &Self) -> bool {
        (&self.servers, &self.vms, self.budget) == (&other.servers, &other.vms, other.budget)
    }
}

impl Vmc {
    /// The largest capacity, demand or power that an instance may state.
    pub const MAX_NUMBER: i64 = 1_000_000_000_000;
    /// Wastage adds the inverse of this to each server's imbalance, so that fewer servers waste less.
    pub const INVERSE_EPSILON: i64 = 10_000;

    /// With a migration budget of 100%.
    pub fn new(servers: Vec<Server>, vms: Vec<Vm>) -> Self {
        Self { budget: servers.iter().map(|server| server.memory).sum(), servers, vms, lines: Vec::new() }
    }

    /// Sets the budget as a percentage of the fleet's memory, read to six decimal places.
    pub(crate) fn set_budget(&mut self, percent: f64) {
        let fleet: i128 = self.servers.iter().map(|server| i128::from(server.memory)).sum();
        self.budget = (fleet * (percent * 1e6).round() as i128 / 100_000_000) as i64;
    }

    /// Whether migration is an objective.
    pub fn has_homes(&self) -> bool {
        self.vms.iter().any(|vm| vm.home.is_some())
    }

    /// The memory of the VMs that start somewhere.
    pub(crate) fn movable_memory(&self) -> i64 {
        self.vms.iter().filter(|vm| vm.home.is_some()).map(|vm| vm.memory).sum()
    }

    /// The indices of the VMs, by their shares of all CPU and memory that is needed.
    pub(crate) fn largest_first(&self) -> Vec<usize> {
        let (cpu, memory) =
            self.vms.iter().fold((1.0, 1.0), |(c, m), vm| (c + vm.cpu as f64, m + vm.memory as f64));
        let size = |vm: usize| self.vms[vm].cpu as f64 / cpu + self.vms[vm].memory as f64 / memory;
        let mut order: Vec<usize> = (0..self.vms.len()).collect();
        order.order_by(|&a, &b| size(b).total_cmp(&size(a)));
        order
    }

    pub(crate) fn axes(&self) -> Vec<Axis> {
        let all = [("Energy", "W"), ("Wastage", ""), ("Migration", "memory units")];
        let axis =
            |&(name, unit): &(&str, &str)| Axis { name: name.into(), unit: unit.into(), maximise: false };
        all[..2 + usize::from(self.has_homes())].iter().map(axis).collect()
    }

    /// The load of each server, for a placement that names only servers that exist.
    pub fn loads(&self, placement: &[u32]) -> Vec<Load> {
        let mut loads = vec![Load::default(); self.servers.len()];
        for (vm, &server) in self.vms.iter().zip(placement) {
            loads[server as usize].cpu += vm.cpu;
            loads[server as usize].memory += vm.memory;
        }
        loads
    }

    /// The memory that moves under a placement.
    pub fn migration(&self, placement: &[u32]) -> i64 {
        self.vms.iter().zip(placement).map(|(vm, &server)| vm.migration(server)).sum()
    }

    /// Energy, wastage and, if any VM has a home, migration; for a placement that has passed the check.
    pub fn costs(&self, placement: &[u32]) -> Vec<Cost> {
        let (mut energy, mut wastage) = (FractionSum::default(), FractionSum::default());
        let inverse_epsilon = i128::from(Self::INVERSE_EPSILON);
        for (server, load) in self.servers.iter().zip(self.loads(placement)) {
            if load == Load::default() {
                continue;
            }
            let [cpu, memory, idle, full] =
                [server.cpu, server.memory, server.idle_watts, server.full_watts].map(i128::from);
            energy.add(idle * cpu + (full - idle) * i128::from(load.cpu), cpu);
            // The used fractions, both times `cpu · memory`.
            let (c, m) = (i128::from(load.cpu) * memory, i128::from(load.memory) * cpu);
            wastage.add((c - m).abs() * inverse_epsilon + cpu * memory, 2 * (c + m) * inverse_epsilon);
        }
        let migration = self.has_homes().then(|| self.migration(placement).into());
        [energy.finish(), wastage.finish()].into_iter().chain(migration).collect()
    }

    pub(crate) fn check(&self, placement: &[u32]) -> Result<(), Violation> {
        let broken = |cause: String| Err(Violation::Placement(cause));
        if placement.len() != self.vms.len() {
            return broken(format!("it places {} VMs, but there are {}", placement.len(), self.vms.len()));
        }
        let mut apart = Vec::new();
        for (vm, &server) in self.vms.iter().zip(placement) {
            if server as usize >= self.servers.len() || vm.barred.contains(&server) {
                return broken(format!("VM {} of job {} may not use server {server}", vm.index, vm.job));
            }
            apart.extend(vm.apart.then_some((vm.job, server)));
        }
        apart.order_by(Ord::cmp);
        if let Some(&[(job, server), _]) = apart.windows(2).find(|pair| pair[0] == pair[1]) {
            return broken(format!("two VMs of job {job} that must stay apart share server {server}"));
        }
        let over = |(server, load): (&Server, Load)| load.cpu > server.cpu || load.memory > server.memory;
        if let Some(server) = self.servers.iter().zip(self.loads(placement)).position(over) {
            return broken(format!("server {server} is over capacity"));
        }
        match self.migration(placement) {
            moved if moved > self.budget => {
                broken(format!("it migrates {moved}, over the budget of {}", self.budget))
            }
            _ => Ok(()),
        }
    }
}
