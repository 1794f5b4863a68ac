//! A bound on energy with a price for each job, which sees that its VMs must stay apart.
//!
//! Each server fills its CPU with the VMs that pay best, as a fractional knapsack. A subgradient method then raises
//! the price of a job that finds too few places, and lowers that of one that finds too many.

use super::{MARGIN, Prices, safe_sum};
use crate::model::{Server, Vmc};
use crate::sorting::Sorting;

const MOST_ROUNDS: usize = 600;
/// All rounds together look at no more pairs of a job and a server than this.
const MOST_PAIRS: usize = 30_000_000;
/// The shares of a step's length and of its direction that the next one keeps.
const DECAY: f64 = 0.9935;
const MOMENTUM: f64 = 0.8;

/// The VMs of a job that are alike.
struct Class {
    cpu: i64,
    memory: i64,
    count: f64,
    /// How many of them one server may take.
    most: f64,
    /// What a server is paid for one, beside the price of its memory.
    price: f64,
    drift: f64,
}

/// So many VMs of a class that a server may take, each for this pay.
#[derive(Clone, Copy)]
struct Offer {
    class: usize,
    copies: f64,
    pay: f64,
    pay_per_cpu: f64,
    is_resident: bool,
}

impl Class {
    fn offer(&self, class: usize, copies: f64, per_move: Option<f64>) -> Offer {
        let pay = self.price + per_move.unwrap_or(0.0) * self.memory as f64;
        let pay_per_cpu = if self.cpu > 0 { pay / self.cpu as f64 } else { f64::INFINITY.copysign(pay) };
        Offer { class, copies, pay, pay_per_cpu, is_resident: per_move.is_some() }
    }
}

/// The classes, and for each server how many VMs of each class may stay on it.
fn classes(vmc: &Vmc, per_cpu: f64) -> (Vec<Class>, Vec<Vec<(usize, f64)>>) {
    let key = |&index: &usize| {
        let vm = &vmc.vms[index];
        (vm.apart.then_some(vm.job), vm.cpu, vm.memory)
    };
    let mut order: Vec<usize> = (0..vmc.vms.len()).collect();
    order.order_by_key(key);
    let (mut classes, mut residents) = (Vec::new(), vec![Vec::<(usize, f64)>::new(); vmc.servers.len()]);
    for (class, members) in order.chunk_by(|a, b| key(a) == key(b)).enumerate() {
        let (vm, count) = (&vmc.vms[members[0]], members.len() as f64);
        let most = if vm.apart { 1.0 } else { count };
        for home in members.iter().filter_map(|&index| vmc.vms[index].home) {
            match &mut residents[home as usize][..] {
                [.., (last, copies)] if *last == class => *copies = most.min(*copies + 1.0),
                _ => residents[home as usize].push((class, 1.0)),
            }
        }
        classes.push(Class {
            cpu: vm.cpu,
            memory: vm.memory,
            count,
            most,
            price: per_cpu * vm.cpu as f64,
            drift: 0.0,
        });
    }
    (classes, residents)
}

/// The most that a server can earn beyond the energy for its load. `taken` gets the offers that earn it.
/// Both lists have the best pay for the CPU first. `staying` is scratch space by class, and all zero.
fn fill(
    server: &Server,
    classes: &[Class],
    [own, all]: [&[Offer]; 2],
    staying: &mut [f64],
    taken: &mut Vec<Offer>,
) -> f64 {
    let watts_per_cpu = (server.full_watts - server.idle_watts) as f64 / server.cpu as f64;
    let (mut room, mut earnings) = (server.cpu as f64, 0.0);
    let (mut residents, mut others) = (own.iter().peekable(), all.iter().peekable());
    own.iter().for_each(|offer| staying[offer.class] = offer.copies);
    taken.clear();
    while room > 0.0 {
        let rival = others.peek().map_or(f64::NEG_INFINITY, |offer| offer.pay_per_cpu);
        let best = residents.next_if(|offer| offer.pay_per_cpu >= rival).or_else(|| others.next());
        let Some(offer) = best.filter(|offer| offer.pay_per_cpu > watts_per_cpu) else { break };
        let Class { cpu, memory, .. } = classes[offer.class];
        if cpu <= server.cpu && memory <= server.memory {
            let copies = if offer.is_resident { offer.copies } else { offer.copies - staying[offer.class] };
            let copies = copies.min(room / cpu as f64);
            room -= copies * cpu as f64;
            earnings += copies * (offer.pay * (1.0 + MARGIN) - watts_per_cpu * cpu as f64);
            taken.push(Offer { copies, ..*offer });
        }
    }
    own.iter().for_each(|offer| staying[offer.class] = 0.0);
    earnings
}

/// The best bound met on the way from the pools' prices.
pub fn energy(vmc: &Vmc, Prices { per_cpu, mut per_memory, mut per_move }: Prices) -> f64 {
    let (mut classes, residents) = classes(vmc, per_cpu);
    let total =
        |amount: &dyn Fn(&Class) -> f64| classes.iter().map(|class| class.count * amount(class)).sum::<f64>();
    let (movable, memory) = (vmc.movable_memory() as f64, total(&|class| class.memory as f64));
    let (must_stay, worth) = (movable - vmc.budget as f64, total(&|class| class.price) + per_memory * memory);
    let fleet_memory: f64 = vmc.servers.iter().map(|server| server.memory as f64).sum();
    let (mut best, mut step, mut move_drift, mut memory_drift) = (0.0, worth, 0.0, 0.0);
    let (mut own, mut taken, mut staying) = (Vec::new(), Vec::new(), vec![0.0; classes.len()]);
    let best_first = |a: &Offer, b: &Offer| b.pay_per_cpu.total_cmp(&a.pay_per_cpu);
    for _ in 0..MOST_ROUNDS.min(MOST_PAIRS / (classes.len() * vmc.servers.len()).max(1)) {
        let mut all: Vec<Offer> =
            classes.iter().zip(0..).map(|(it, class)| it.offer(class, it.most, None)).collect();
        all.order_by(best_first);
        let (mut places, mut stayed, mut memory_on) = (vec![0.0; classes.len()], 0.0, 0.0);
        let servers = vmc.servers.iter().zip(&residents).map(|(server, residents)| {
            own.clear();
            own.extend(
                residents.iter().map(|&(class, copies)| classes[class].offer(class, copies, Some(per_move))),
            );
            own.order_by(best_first);
            let earnings = fill(server, &classes, [&own, &all], &mut staying, &mut taken);
            let on = safe_sum(
                [server.idle_watts as f64, -earnings, -per_memory * server.memory as f64].into_iter(),
            );
            for offer in taken.iter().filter(|_| on < 0.0) {
                places[offer.class] += offer.copies;
                stayed +=
                    if offer.is_resident { offer.copies * classes[offer.class].memory as f64 } else { 0.0 };
            }
            memory_on += if on < 0.0 { server.memory as f64 } else { 0.0 };
            on.min(0.0)
        });
        let charges = classes.iter().map(|class| class.count * class.price);
        best = safe_sum(servers.chain(charges).chain([per_memory * memory, per_move * must_stay])).max(best);

        for (class, places) in classes.iter_mut().zip(places) {
            class.drift = MOMENTUM * class.drift + (1.0 - MOMENTUM) * (1.0 - places / class.count);
            class.price += step / vmc.vms.len() as f64 * class.drift;
        }
        memory_drift = MOMENTUM * memory_drift + (1.0 - MOMENTUM) * (memory - memory_on) / fleet_memory;
        per_memory = (per_memory + step / fleet_memory * memory_drift).max(0.0);
        if must_stay > 0.0 {
            move_drift = MOMENTUM * move_drift + (1.0 - MOMENTUM) * (must_stay - stayed) / movable;
            per_move = (per_move + step / movable * move_drift).max(0.0);
        }
        step *= DECAY;
    }
    best
}
