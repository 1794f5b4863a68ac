//! The order of the oracle's decisions on a placement, for the algorithms as published.
//!
//! Nothing here reads a cost, a weight or the archive. A call decides literals of its D clause in random order, then
//! keeps VMs where the last model had them, and then puts the others on the first server that has room.

use crate::encoding::Encoded;
use crate::model::{Lit, Vmc};
use crate::random::Random;
use crate::search::solver::{Solver, Subject};

/// Conflicts for which a call follows this order before activity takes over.
const ORDERED_CONFLICTS: u64 = 100;
/// The chance that a round forgets the last model. Under a budget few VMs can move, so starting afresh costs less.
const FRESH_START: f64 = 0.1;
const FRESH_START_UNDER_BUDGET: f64 = 0.3;
/// In so many strata of a round a call decides one literal of D, so that the archive sees each small move. In later
/// ones it decides all that it can, which ends the round sooner.
const CAREFUL_STRATA: usize = 12;

pub struct Branching<'a> {
    vmc: &'a Vmc,
    encoded: &'a Encoded,
    /// Largest first.
    vms: Vec<usize>,
    /// The last model's place for each VM or, after a fresh start, that some servers are unused.
    saved: Vec<Lit>,
    /// The literals of the constraint on migration, if there is one. Few placements satisfy it by chance.
    within_budget: Vec<Lit>,
}

impl<'a> Branching<'a> {
    /// `None` unless the subject is a placement.
    pub fn new(subject: &'a Subject<'a>) -> Option<Self> {
        let Subject::Vmc(vmc, encoded) = subject else { return None };
        let vms = vmc.largest_first();
        let stays = |&vm: &usize| encoded.placed(vm, vmc.vms[vm].home?);
        let within_budget =
            vms.iter().filter(|_| vmc.movable_memory() > vmc.budget).filter_map(stays).collect();
        Some(Self { vmc, encoded, vms, saved: Vec::new(), within_budget })
    }

    /// Draws the round's order of servers, and whether it starts afresh.
    pub fn start_round(&mut self, solver: &mut Solver<'_>, random: &mut Random) {
        let mut servers: Vec<u32> = (0..self.vmc.servers.len() as u32).collect();
        random.shuffle(&mut servers);
        let places = |&vm: &usize| {
            let encoded = self.encoded;
            servers.iter().filter_map(move |&server| encoded.placed(vm, server))
        };
        solver.set_guide_tail(self.vms.iter().flat_map(places));
        if random.chance(if self.within_budget.is_empty() { FRESH_START } else { FRESH_START_UNDER_BUDGET }) {
            let unused = servers.iter().rev().take(random.below(servers.len() / 2 + 1));
            self.saved = unused.map(|&server| !self.encoded.used(server)).collect();
        }
    }

    pub fn save(&mut self, placement: &[u32]) {
        self.saved.clear();
        self.saved.extend(self.vms.iter().filter_map(|&vm| self.encoded.placed(vm, placement[vm])));
    }

    /// Orders the decisions of the next call, which comes after so many `strata` have been opened.
    pub fn guide(&self, solver: &mut Solver<'_>, random: &mut Random, strata: usize) {
        let mut clause = solver.disjunction().unwrap_or_default().to_vec();
        if !clause.is_empty() {
            random.shuffle(&mut clause);
            solver.require_any(&clause);
        }
        let wishes = if strata > CAREFUL_STRATA { &clause[..] } else { &[] };
        solver.guide(wishes.iter().chain(&self.saved).chain(&self.within_budget).copied(), ORDERED_CONFLICTS);
    }
}
