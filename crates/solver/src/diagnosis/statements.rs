//! Any instance, with its locks and limits, as the constraints that its author could point at.

use crate::sorting::Sorting;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::format::advice::Citation;
use crate::model::{Constraint, Formula, Instance, Relation, Term, Var, Vmc};
use crate::run::locks;
use crate::settings::{Lock, Settings};

/// What setting up costs for each term and row, so that an instance far past the budget is not even copied.
const TICKS_PER_TERM: u64 = 10;

pub struct Statements<'a> {
    pub formula: Cow<'a, Formula>,
    /// Each statement's rows. Those of the file come first, then the locks, and the limits last.
    rows: Vec<Range<usize>>,
}

/// Placing VMs, with a statement for each server, VM, job that stays apart, the budget and each lock.
fn placement(vmc: &Vmc, locks: &[Lock]) -> Option<Formula> {
    let (mut formula, servers) = (Formula::default(), 0..vmc.servers.len());
    (0..vmc.vms.len() * servers.len()).for_each(|_| _ = formula.add_variable(""));
    let on = |weight: i64, vm: usize, server: usize| {
        Term::new(weight, Var::new(vm * servers.len() + server).positive())
    };
    let vms = || vmc.vms.iter().enumerate();
    for (vm, _) in vms() {
        let mut anywhere = servers.clone().map(|server| on(1, vm, server)).collect();
        formula.add_constraint(&mut anywhere, Relation::AtMost, 1, 0).ok()?;
    }
    let mut state = |name: String, place: Option<usize>, relation, rows: Vec<(Vec<Term>, i64)>| {
        let first = formula.constraints().len();
        for (mut terms, right) in rows {
            formula.add_constraint(&mut terms, relation, right, 0).ok()?;
        }
        formula.label_rows(first, &name, place.and_then(|place| vmc.lines.get(place).copied()).unwrap_or(0));
        Some(())
    };
    for (number, server) in vmc.servers.iter().enumerate() {
        let cpu = vms().map(|(index, vm)| on(vm.cpu, index, number)).collect();
        let memory = vms().map(|(index, vm)| on(vm.memory, index, number)).collect();
        let rows = vec![(cpu, server.cpu), (memory, server.memory)];
        state(format!("the capacity of server {number}"), Some(number), Relation::AtMost, rows)?;
    }
    let mut jobs: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (index, vm) in vms() {
        let allowed = servers.clone().filter(|&server| !vm.barred.contains(&(server as u32)));
        let rows = vec![(allowed.map(|server| on(1, index, server)).collect(), 1)];
        state(
            format!("placing VM {}.{}", vm.job, vm.index),
            Some(servers.len() + index),
            Relation::AtLeast,
            rows,
        )?;
        jobs.entry(vm.job).or_default().extend(vm.apart.then_some(index));
    }
    for (job, apart) in jobs.into_iter().filter(|(_, apart)| apart.len() > 1) {
        let rows =
            servers.clone().map(|server| (apart.iter().map(|&vm| on(1, vm, server)).collect(), 1)).collect();
        state(format!("keeping job {job} apart"), Some(servers.len() + apart[0]), Relation::AtMost, rows)?;
    }
    let moves = vms().flat_map(|(index, vm)| {
        servers.clone().map(move |server| (vm.migration(server as u32), index, server))
    });
    let moved = moves.map(|(memory, vm, server)| on(memory, vm, server)).collect();
    state("the migration budget".into(), None, Relation::AtMost, vec![(moved, vmc.budget)])?;
    for lock in locks {
        let (vm, server) = locks::placement(vmc, lock).ok()?;
        state(lock.to_string(), None, Relation::AtLeast, vec![(vec![on(1, vm, server as usize)], 1)])?;
    }
    Some(formula)
}

impl<'a> Statements<'a> {
    /// `None` if a lock does not apply, or setting up would take more than `ticks`.
    pub fn of(instance: &'a Instance, settings: &Settings, ticks: u64) -> Option<Self> {
        let size = match instance {
            Instance::Formula(formula) => formula.terms() + formula.constraints().len() + formula.variables(),
            Instance::Vmc(vmc) => 6 * vmc.servers.len() * vmc.vms.len(),
            Instance::Tsp(_) => return None,
        };
        if size as u64 * TICKS_PER_TERM > ticks {
            return None;
        }
        let formula = match instance {
            Instance::Formula(formula) if settings.locks.is_empty() && settings.limits.is_empty() => {
                Cow::Borrowed(formula)
            }
            Instance::Formula(formula) => {
                let mut formula = locks::locked_formula(formula, &settings.locks).ok()?;
                locks::state_limits(&mut formula, settings)?;
                Cow::Owned(formula)
            }
            Instance::Vmc(vmc) => Cow::Owned(placement(vmc, &settings.locks)?),
            Instance::Tsp(_) => return None,
        };
        Some(Self::new(formula))
    }

    pub fn new(formula: Cow<'a, Formula>) -> Self {
        Self { rows: formula.statements().map(|statement| statement.rows).collect(), formula }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Every row of the formula, with the number of its statement if it has one.
    pub fn rows(&self) -> impl Iterator<Item = (Constraint<'_>, Option<usize>)> {
        self.formula.constraints().enumerate().map(|(index, row)| {
            let number = self.rows.partition_point(|rows| rows.end <= index);
            (row, self.rows.get(number).filter(|rows| rows.contains(&index)).map(|_| number))
        })
    }

    /// These statements, given in rising order, by line; those without one come last.
    pub fn cite(&self, members: &[usize]) -> Vec<Citation> {
        let cited =
            self.formula.statements().enumerate().filter(|(number, _)| members.binary_search(number).is_ok());
        let name = |name: &str| (!name.is_empty()).then(|| name.to_owned());
        let mut cited: Vec<Citation> =
            cited.map(|(_, stated)| Citation { line: stated.line, name: name(stated.name) }).collect();
        cited.order_by_key(|citation| citation.line.wrapping_sub(1));
        cited
    }
}
