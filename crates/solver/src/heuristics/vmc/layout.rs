//! A placement with its loads and costs, kept up to date as VMs move.

use crate::model::{Load, Vmc};
use crate::search::machine::Machine;

/// No server, or no job.
pub const NONE: u32 = u32::MAX;

/// What a move needs to know of a VM.
#[derive(Clone, Copy)]
pub struct Guest {
    pub demand: Load,
    pub home: u32,
    /// Its job, if it must stay apart from the others of that job.
    pub apart_job: u32,
}

impl Guest {
    #[inline]
    pub fn migration(&self, server: u32) -> i64 {
        if self.home != NONE && self.home != server { self.demand.memory } else { 0 }
    }
}

#[derive(Clone)]
pub struct Host {
    pub machine: Machine,
    pub load: Load,
    /// Energy and wastage.
    pub costs: [f64; 2],
    /// The overload, in average VMs.
    pub violation: f64,
    pub residents: Vec<u32>,
}

/// A placement that may break capacities and the budget, but never anti-colocation or a bar.
pub struct Layout<'a> {
    pub vmc: &'a Vmc,
    pub guests: Vec<Guest>,
    pub hosts: Vec<Host>,
    /// `NONE` for a VM that is lifted.
    pub placement: Vec<u32>,
    /// Energy and wastage. They gather rounding errors until [`Layout::refresh`].
    pub totals: [f64; 2],
    pub migration: i64,
    pub overloaded: Vec<u32>,
    /// The inverse of the average VM's CPU and memory.
    per_unit: [f64; 2],
}

impl<'a> Layout<'a> {
    /// With every VM lifted.
    pub fn new(vmc: &'a Vmc) -> Self {
        let guests: Vec<Guest> = (vmc.vms.iter())
            .map(|vm| Guest {
                demand: Load { cpu: vm.cpu, memory: vm.memory },
                home: vm.home.unwrap_or(NONE),
                apart_job: if vm.apart { vm.job } else { NONE },
            })
            .collect();
        let host = |server| Host {
            machine: Machine::new(server),
            load: Load::default(),
            costs: [0.0; 2],
            violation: 0.0,
            residents: Vec::new(),
        };
        let all = guests.iter().fold(Load::default(), |sum, guest| plus(sum, guest.demand));
        Self {
            vmc,
            hosts: vmc.servers.iter().map(host).collect(),
            placement: vec![NONE; guests.len()],
            totals: [0.0; 2],
            migration: 0,
            overloaded: Vec::new(),
            per_unit: [all.cpu, all.memory].map(|total| guests.len() as f64 / total.max(1) as f64),
            guests,
        }
    }

    #[inline]
    pub fn host(&self, server: u32) -> &Host {
        &self.hosts[server as usize]
    }

    #[inline]
    pub fn guest(&self, vm: u32) -> &Guest {
        &self.guests[vm as usize]
    }

    #[inline]
    pub fn costs(&self) -> [f64; 3] {
        [self.totals[0], self.totals[1], self.migration as f64]
    }

    #[inline]
    pub fn is_feasible(&self) -> bool {
        self.overloaded.is_empty() && self.migration <= self.vmc.budget
    }

    /// A load in average VMs, both resources added.
    #[inline]
    pub fn size(&self, load: Load) -> f64 {
        load.cpu as f64 * self.per_unit[0] + load.memory as f64 * self.per_unit[1]
    }

    /// How far this much migration is over the budget, in average VMs.
    #[inline]
    pub fn overspending(&self, migration: i64) -> f64 {
        (migration - self.vmc.budget).max(0) as f64 * self.per_unit[1]
    }

    /// Whether bars and anti-colocation let `vm` join `server` once the VMs that are `leaving` have left.
    pub fn admits(&self, vm: u32, server: u32, leaving: impl Fn(u32) -> bool) -> bool {
        let apart_job = self.guest(vm).apart_job;
        let clashes = |&other: &u32| self.guest(other).apart_job == apart_job && !leaving(other);
        !self.vmc.vms[vm as usize].barred.contains(&server)
            && (apart_job == NONE || !self.host(server).residents.iter().any(clashes))
    }

    /// Moves a VM, which may be lifted, to a server or to `NONE`.
    pub fn shift(&mut self, vm: u32, to: u32) {
        let (guest, from) = (*self.guest(vm), std::mem::replace(&mut self.placement[vm as usize], to));
        if from != NONE {
            let residents = &mut self.hosts[from as usize].residents;
            if let Some(place) = residents.iter().position(|&other| other == vm) {
                residents.swap_remove(place);
            }
            self.migration -= guest.migration(from);
            self.set_load(from, minus(self.host(from).load, guest.demand));
        }
        if to != NONE {
            self.hosts[to as usize].residents.push(vm);
            self.migration += guest.migration(to);
            self.set_load(to, plus(self.host(to).load, guest.demand));
        }
    }

    fn set_load(&mut self, server: u32, load: Load) {
        let machine = &self.host(server).machine;
        let (costs, violation) = (machine.costs(load), self.size(machine.excess(load)));
        let host = &mut self.hosts[server as usize];
        self.totals = [0, 1].map(|axis| self.totals[axis] + (costs[axis] - host.costs[axis]));
        match (host.violation > 0.0, violation > 0.0) {
            (false, true) => self.overloaded.push(server),
            (true, false) => self.overloaded.retain(|&other| other != server),
            _ => {}
        }
        (host.load, host.costs, host.violation) = (load, costs, violation);
    }

    /// Takes on a whole placement, and returns how many VMs moved.
    pub fn load(&mut self, placement: &[u32]) -> usize {
        let mut moved = 0;
        for (vm, &server) in placement.iter().enumerate() {
            if self.placement[vm] != server {
                self.shift(vm as u32, server);
                moved += 1;
            }
        }
        self.refresh();
        moved
    }

    pub fn refresh(&mut self) {
        self.totals = [0, 1].map(|axis| self.hosts.iter().map(|host| host.costs[axis]).sum());
    }
}

#[inline]
pub fn plus(a: Load, b: Load) -> Load {
    Load { cpu: a.cpu + b.cpu, memory: a.memory + b.memory }
}

#[inline]
pub fn minus(a: Load, b: Load) -> Load {
    Load { cpu: a.cpu - b.cpu, memory: a.memory - b.memory }
}
