//! The few servers that one round of search works on, and the changes of fleet that start a round.

use super::layout::{Host, Layout, NONE, minus, plus};
use super::start::best_fit;
use crate::heuristics::direction::Direction;
use crate::model::Load;
use crate::random::Random;
use crate::sorting::Sorting;

pub struct Neighbourhood {
    /// Where VMs may go.
    pub servers: Vec<u32>,
    /// The VMs that may move, and where each was at the start.
    pub vms: Vec<u32>,
    origins: Vec<u32>,
    inside: Vec<bool>,
    closing: Vec<u32>,
    /// For each server, the VMs whose home it is.
    home_vms: Vec<Vec<u32>>,
}

/// A step that single moves cannot make, because each of them alone would be far worse.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kick {
    /// Empty some servers, and start to use some others.
    Resize { close: usize, open: usize },
    /// Two servers trade all their VMs.
    Exchange,
}

impl Kick {
    /// No kick at all is listed twice: most gains need none.
    pub const ALL: [Self; 8] = [
        Self::Resize { close: 0, open: 0 },
        Self::Resize { close: 0, open: 0 },
        Self::Resize { close: 1, open: 0 },
        Self::Resize { close: 1, open: 1 },
        Self::Resize { close: 0, open: 1 },
        Self::Resize { close: 2, open: 1 },
        Self::Resize { close: 1, open: 2 },
        Self::Exchange,
    ];
}

impl Neighbourhood {
    pub fn new(layout: &Layout) -> Self {
        let mut home_vms = vec![Vec::new(); layout.hosts.len()];
        for (vm, guest) in (0..).zip(&layout.guests).filter(|(_, guest)| guest.home != NONE) {
            home_vms[guest.home as usize].push(vm);
        }
        let [servers, vms, origins, closing] = Default::default();
        Self { servers, vms, origins, closing, inside: vec![false; layout.hosts.len()], home_vms }
    }

    #[inline]
    pub fn holds(&self, server: u32) -> bool {
        self.inside.get(server as usize) == Some(&true)
    }

    /// Takes in every server.
    pub fn cover(&mut self, layout: &Layout) {
        self.clear();
        (0..layout.hosts.len() as u32).for_each(|server| self.add(layout, server));
    }

    fn clear(&mut self) {
        self.servers.drain(..).for_each(|server| self.inside[server as usize] = false);
        self.vms.clear();
        self.origins.clear();
        self.closing.clear();
    }

    fn add(&mut self, layout: &Layout, server: u32) {
        if server != NONE && !self.holds(server) && !self.closing.contains(&server) {
            self.inside[server as usize] = true;
            self.servers.push(server);
            self.add_vms(layout, server);
        }
    }

    fn add_vms(&mut self, layout: &Layout, server: u32) {
        self.vms.extend(&layout.host(server).residents);
        self.origins.resize(self.vms.len(), server);
    }

    /// Puts every VM back where it was.
    pub fn undo(&self, layout: &mut Layout) {
        for (&vm, &origin) in self.vms.iter().zip(&self.origins) {
            if layout.placement[vm as usize] != origin {
                layout.shift(vm, origin);
            }
        }
    }

    /// Chooses about `size` servers and makes the kick, which may overload them. False if it is hopeless.
    pub fn prepare(
        &mut self,
        layout: &mut Layout,
        random: &mut Random,
        direction: &Direction,
        kick: Kick,
        size: usize,
    ) -> bool {
        self.clear();
        let Kick::Resize { close, open } = kick else { return self.exchange(layout, random, size) };
        for _ in 0..close {
            let server = self.tournament(layout, random, |server| cost_per_load(layout, direction, server));
            if server == NONE {
                return false;
            }
            self.closing.push(server);
            self.add_vms(layout, server);
        }
        for _ in 0..open {
            let Some(server) = self.idle_server(layout, random) else { return false };
            self.add(layout, server);
        }
        for index in 0..open {
            for place in 0..self.home_vms[self.servers[index] as usize].len() {
                self.add(
                    layout,
                    layout.placement[self.home_vms[self.servers[index] as usize][place] as usize],
                );
            }
        }
        self.grow(layout, random, size);
        self.find_room(layout, random) && self.resize(layout, random, open)
    }

    /// The best by `merit` of a few random servers that are in use and outside; `NONE` if it meets none.
    fn tournament(&self, layout: &Layout, random: &mut Random, merit: impl Fn(u32) -> f64) -> u32 {
        let entrants = 1 << random.below(5);
        let drawn = (0..2 * entrants + 4).map(|_| random.below(layout.hosts.len()) as u32).filter(|server| {
            !self.holds(*server)
                && !self.closing.contains(server)
                && !layout.host(*server).residents.is_empty()
        });
        let scored = drawn.take(entrants).map(|server| (merit(server), server));
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(NONE, |(_, server)| server)
    }

    fn idle_server(&self, layout: &Layout, random: &mut Random) -> Option<u32> {
        let is_idle = |&server: &u32| layout.host(server).residents.is_empty() && !self.holds(server);
        let idle: Vec<u32> = (0..layout.hosts.len() as u32).filter(is_idle).collect();
        idle.get(random.below(idle.len())).copied()
    }

    /// Adds servers that have something to gain: wasteful ones, and the homes and hosts of those who moved.
    fn grow(&mut self, layout: &Layout, random: &mut Random, size: usize) {
        let pick = |random: &mut Random, list: &[u32]| list.get(random.below(list.len())).copied();
        for _ in 0..4 * size {
            if self.servers.len() >= size {
                break;
            }
            let server = match random.below(6) {
                0 | 1 => pick(random, &self.vms).map(|vm| layout.guest(vm).home),
                2 => pick(random, &self.servers)
                    .and_then(|server| pick(random, &self.home_vms[server as usize]))
                    .map(|vm| layout.placement[vm as usize]),
                3 => Some(self.tournament(layout, random, |server| layout.host(server).costs[1])),
                4 => Some(self.tournament(layout, random, |server| layout.size(room(layout.host(server))))),
                _ => Some(self.tournament(layout, random, |_| 0.0)),
            };
            if let Some(server) =
                server.filter(|&server| server != NONE && !layout.host(server).residents.is_empty())
            {
                self.add(layout, server);
            }
        }
    }

    /// Adds roomy servers until the neighbourhood could hold the VMs of those that close.
    fn find_room(&mut self, layout: &Layout, random: &mut Random) -> bool {
        let spare =
            self.servers.iter().fold(Load::default(), |sum, &server| plus(sum, room(layout.host(server))));
        let mut spare = self.closing.iter().fold(spare, |sum, &server| minus(sum, layout.host(server).load));
        for _ in 0..32 {
            if spare.cpu >= 0 && spare.memory >= 0 {
                return !self.servers.is_empty();
            }
            let lacking = |load: Load| if spare.cpu < 0 { load.cpu } else { load.memory };
            let server = self.tournament(layout, random, |server| lacking(room(layout.host(server))) as f64);
            if server != NONE {
                self.add(layout, server);
                spare = plus(spare, room(layout.host(server)));
            }
        }
        false
    }

    /// Brings home the VMs whose home is one of the first `opened` servers, and reinserts the VMs of those that close.
    fn resize(&self, layout: &mut Layout, random: &mut Random, opened: usize) -> bool {
        for &server in &self.servers[..opened] {
            let home_vms = &self.home_vms[server as usize];
            let others = if home_vms.is_empty() && self.closing.is_empty() { 4 } else { 0 };
            let others = (0..others).filter_map(|_| self.vms.get(random.below(self.vms.len())));
            for &vm in home_vms.iter().chain(others) {
                if layout.admits(vm, server, |_| false) {
                    layout.shift(vm, server);
                }
            }
        }
        let mut displaced: Vec<u32> =
            self.closing.iter().flat_map(|&server| layout.host(server).residents.clone()).collect();
        displaced.order_by_key(|&vm| -(layout.guest(vm).demand.cpu + layout.guest(vm).demand.memory));
        self.reinsert(layout, &displaced) && self.least_migration(layout) <= layout.vmc.budget
    }

    fn reinsert(&self, layout: &mut Layout, vms: &[u32]) -> bool {
        vms.iter().all(|&vm| {
            layout.shift(vm, NONE);
            best_fit(layout, vm, self.servers.iter().copied())
                .map(|server| layout.shift(vm, server))
                .is_some()
        })
    }

    /// The migration that is left if every VM whose home is in the neighbourhood goes there.
    fn least_migration(&self, layout: &Layout) -> i64 {
        let returning = self.vms.iter().filter(|&&vm| self.holds(layout.guest(vm).home));
        layout.migration
            - returning.map(|&vm| layout.guest(vm).migration(layout.placement[vm as usize])).sum::<i64>()
    }

    /// Trades the VMs of a server for those of the home of one of them, or of a random server.
    fn exchange(&mut self, layout: &mut Layout, random: &mut Random, size: usize) -> bool {
        let vm = random.below(layout.guests.len());
        let (first, home) = (layout.placement[vm], layout.guests[vm].home);
        let second =
            if home == NONE || home == first { random.below(layout.hosts.len()) as u32 } else { home };
        self.add(layout, first);
        self.add(layout, second);
        let traded = self.vms.len();
        self.grow(layout, random, size);
        self.vms[..traded].iter().for_each(|&vm| layout.shift(vm, NONE));
        let mut refused = Vec::new();
        for (&vm, &origin) in self.vms[..traded].iter().zip(&self.origins) {
            let other = if origin == first { second } else { first };
            if layout.admits(vm, other, |_| false) { layout.shift(vm, other) } else { refused.push(vm) }
        }
        first != second
            && self.reinsert(layout, &refused)
            && self.least_migration(layout) <= layout.vmc.budget
    }
}

fn room(host: &Host) -> Load {
    minus(host.machine.capacity, host.load)
}

/// What a server costs for each VM's worth that it carries, less the migration that emptying it would add.
fn cost_per_load(layout: &Layout, direction: &Direction, server: u32) -> f64 {
    let host = layout.host(server);
    let settled = host.residents.iter().map(|&vm| layout.guest(vm)).filter(|guest| guest.home == server);
    let moved: i64 = settled.map(|guest| guest.demand.memory).sum();
    let parts = [host.costs[0], host.costs[1], -moved as f64];
    direction.weights.iter().zip(parts).map(|(weight, part)| weight * part).sum::<f64>()
        / layout.size(host.load)
}
