//! The state of an enumeration as pictures: the soft literals in their strata, and a placement's servers.

use super::display::Restriction;
use super::enumerator::{Enumerator, Standing};
use super::narration::Event;
use super::soft::{Soft, StratumId};
use crate::model::{Lit, Vm, Vmc};
use crate::search::machine::Machine;
use crate::search::solver::{Subject, vm_name};
use crate::sorting::Sorting;
use crate::trace::{Chip, ChipState, Group, Panel, ServerTile, describe_number};

/// What fits on a slide: strata around the current one, chips in all of them, and servers with their VMs.
const SHOWN_STRATA: usize = 4;
const SHOWN_CHIPS: usize = 20;
const SHOWN_SERVERS: usize = 8;
/// In widths of a VM that stays; one that has moved takes two.
const ROOM_FOR_VMS: usize = 32;
/// Variables of an equation of the hash.
const SHOWN_MEMBERS: usize = 6;

impl Enumerator<'_> {
    pub(super) fn panels(&self, event: Event) -> Vec<Panel> {
        let mut panels = Vec::new();
        if let (Subject::Vmc(vmc, encoded), Some(model)) = (self.subject, &self.model) {
            panels.push(servers(vmc, &encoded.placement(|lit| model.holds(lit))));
        }
        panels.push(self.strata(panels.is_empty()));
        match &self.display.restriction {
            Some(Restriction::Path(path)) => {
                panels.push(Panel::list("Path", [self.solver.describe_all(path, ", ")].into_iter()));
            }
            Some(Restriction::Hash(equations)) => {
                panels.push(Panel::list(
                    "Hash",
                    equations.iter().map(|one| self.describe_equation(one, SHOWN_MEMBERS)),
                ));
            }
            // A clause of a placement's literals is a paragraph.
            None if self.subject.is_placement() => {}
            None => {
                let blocked = self.mcses as usize - usize::from(matches!(event, Event::Found));
                let items: Vec<String> = self.display.recent_blocks.iter().cloned().collect();
                let more = blocked.saturating_sub(items.len());
                panels.push(Panel::List { title: "Blocking clauses, newest first".into(), items, more });
            }
        }
        panels
    }

    pub(super) fn describe_equation(&self, (members, parity): &(Vec<Lit>, u64), most: usize) -> String {
        let mut names: Vec<String> =
            members.iter().take(most).map(|&lit| self.solver.describe(lit)).collect();
        names.extend((members.len() > most).then(|| "…".into()));
        format!("{} = {parity}", if names.is_empty() { "0".into() } else { names.join(" ⊕ ") })
    }

    pub(super) fn strata_by_set(&self) -> Vec<StratumId> {
        let sets = self.sets.iter().enumerate();
        sets.flat_map(|(set, softs)| (0..softs.strata.len()).map(move |index| StratumId { set, index }))
            .collect()
    }

    /// Each once, though several objectives may have it.
    pub(super) fn soft_literals(&self) -> Vec<Lit> {
        let mut lits: Vec<Lit> =
            self.sets.iter().flat_map(|set| set.strata.concat()).map(|soft| soft.lit).collect();
        lits.order_by(Ord::cmp);
        lits.dedup();
        lits
    }

    /// The strata in this round's order. Without stratification weights play no part, and all is one row.
    fn strata(&self, has_room: bool) -> Panel {
        let mut rows: Vec<(String, bool, Vec<Soft>)> = Vec::new();
        let mut title = "Soft literals".to_owned();
        let is_stratified = self.settings.is_stratified();
        if is_stratified {
            let order = if self.order.is_empty() { &self.strata_by_set() } else { &self.order };
            let softs: usize = self.sets.iter().flat_map(|set| &set.strata).map(Vec::len).sum();
            let shown = match has_room {
                true if softs <= SHOWN_CHIPS => order.len(),
                true => SHOWN_STRATA,
                false => SHOWN_STRATA / 2,
            };
            let first =
                self.current.end.saturating_sub(shown.div_ceil(2)).min(order.len().saturating_sub(shown));
            for (place, &id) in order.iter().enumerate().skip(first).take(shown) {
                rows.push((
                    self.stratum_name(id),
                    self.current.contains(&place),
                    self.sets[id.set].strata[id.index].clone(),
                ));
            }
            if rows.len() < order.len() {
                title = format!("Strata {} to {} of {}", first + 1, first + rows.len(), order.len());
            }
        } else {
            rows.push((
                String::new(),
                false,
                self.soft_literals().into_iter().map(|lit| Soft { lit, weight: 0.0 }).collect(),
            ));
        }
        // Where not all can be named, the current stratum comes first, and the others are only counted.
        let all_fit = rows.iter().map(|row| row.2.len()).sum::<usize>() <= SHOWN_CHIPS;
        let (mut groups, mut counts, is_idle) = (Vec::new(), Vec::new(), rows.iter().all(|row| !row.1));
        let last_current = rows.iter().rposition(|row| row.1);
        for (place, (label, current, softs)) in rows.into_iter().enumerate() {
            let is_named = !self.subject.is_placement()
                && (all_fit || last_current == Some(place) || is_idle && place == 0);
            let (mut sizes, mut chips) = ([0; 3], Vec::new());
            for soft in &softs {
                let state = self.state_of(soft.lit);
                sizes[state.column()] += 1;
                if is_named && (all_fit || sizes[state.column()] <= SHOWN_CHIPS / 4) {
                    let weight = is_stratified.then(|| describe_number(soft.weight));
                    chips.push(Chip { text: self.solver.describe(soft.lit), weight, state });
                }
            }
            groups.push(Group { label, current, more: softs.len() - chips.len(), chips });
            counts.push(sizes);
        }
        Panel::Strata { title, groups, counts }
    }

    fn state_of(&self, lit: Lit) -> ChipState {
        match self.standing[lit.index()] {
            Standing::Waiting => ChipState::Waiting,
            Standing::Open => ChipState::Open,
            Standing::Satisfied => ChipState::Satisfied,
            Standing::Corrected => ChipState::Corrected,
        }
    }
}

/// Where not all can be shown, the servers that are on come first, and on each the VMs that have moved.
fn servers(vmc: &Vmc, placement: &[u32]) -> Panel {
    let loads = vmc.loads(placement);
    let (mut numbers, off): (Vec<usize>, Vec<usize>) =
        (0..loads.len()).partition(|&number| placement.contains(&(number as u32)));
    let (on, moves) = (
        numbers.len(),
        vmc.vms
            .iter()
            .zip(placement)
            .filter(|(vm, server)| vm.home.is_some_and(|home| home != **server))
            .count(),
    );
    numbers.extend(off);
    numbers.truncate(SHOWN_SERVERS);
    numbers.order_by(Ord::cmp);
    let room = ROOM_FOR_VMS / on.clamp(2, SHOWN_SERVERS) + 1;
    let tile = |&number: &usize| {
        let guests = vmc.vms.iter().zip(placement).filter(|&(_, &server)| server as usize == number);
        let chip = |(vm, &server): (&Vm, &u32)| {
            let from = vm.home.filter(|&home| home != server);
            let state = if from.is_some() { ChipState::Moved } else { ChipState::Open };
            Chip {
                text: vm_name(vm).replace("VM ", ""),
                weight: from.map(|home| format!("from {home}")),
                state,
            }
        };
        let (mut vms, staying): (Vec<Chip>, Vec<Chip>) =
            guests.map(chip).partition(|chip| chip.state == ChipState::Moved);
        let all = vms.len() + staying.len();
        vms.truncate(room / 2);
        vms.extend(staying.into_iter().take(room - 2 * vms.len()));
        let more = all - vms.len();
        ServerTile {
            name: format!("Server {number}"),
            usage: Machine::new(&vmc.servers[number]).usage(loads[number]),
            vms,
            more,
        }
    };
    let title = format!("{on} of {} servers on, {moves} of {} VMs moved", loads.len(), vmc.vms.len());
    Panel::Servers { title, servers: numbers.iter().map(tile).collect(), more: loads.len() - numbers.len() }
}
