//! The many literals of a call on an encoded placement, as a few statements about VMs and servers.

use std::collections::BTreeMap;

use super::wording::{placement_literal, vm_name};
use crate::encoding::{Encoded, Meaning};
use crate::model::{Lit, Vmc};
use crate::trace::describe_list;

/// The literals that are about one VM.
#[derive(Default)]
struct Wishes {
    on: Vec<u32>,
    off: Vec<u32>,
    /// Servers that it is not on while they are heavy in one resource.
    off_if_heavy: BTreeMap<&'static str, Vec<u32>>,
}

fn servers(numbers: &mut Vec<u32>, conjunction: &str) -> String {
    numbers.sort_unstable();
    numbers.dedup();
    format!("server {}", describe_list(numbers.iter().map(u32::to_string), conjunction))
}

/// A line for each server's literal, and one for each VM. With `all` every literal must hold, and otherwise one.
pub fn placement_demands(vmc: &Vmc, encoded: &Encoded, lits: &[Lit], all: bool) -> Vec<String> {
    let (mut lines, mut by_vm) = (Vec::new(), BTreeMap::<usize, Wishes>::new());
    for &lit in lits {
        let (var, side) = match encoded.formula.product(lit.var()).map(|product| &product.factors[..]) {
            Some(&[placed, side]) if !lit.is_positive() => (placed.var(), Some(side)),
            _ => (lit.var(), None),
        };
        let Some(Meaning::Placed { vm, server }) = encoded.meaning(var) else {
            lines.extend(placement_literal(vmc, encoded, lit));
            continue;
        };
        let wishes = by_vm.entry(vm).or_default();
        match side.map(|side| if side.is_positive() { "CPU-heavy" } else { "memory-heavy" }) {
            Some(weight) => wishes.off_if_heavy.entry(weight).or_default().push(server),
            None if lit.is_positive() => wishes.on.push(server),
            None => wishes.off.push(server),
        }
    }
    for (vm, Wishes { mut on, mut off, mut off_if_heavy }) in by_vm {
        // Leave out what the VM's other literals imply.
        if all && !on.is_empty() {
            off.clear();
        }
        let matters = |server: &u32| !all || !off.contains(server) && (on.is_empty() || on.contains(server));
        off_if_heavy.values_mut().for_each(|numbers| numbers.retain(matters));
        let (among, between) = if all { ("and", "; ") } else { ("or", ", or ") };
        let mut parts = Vec::new();
        parts.extend((!on.is_empty()).then(|| format!("is on {}", servers(&mut on, among))));
        parts.extend((!off.is_empty()).then(|| format!("keeps off {}", servers(&mut off, among))));
        for (weight, numbers) in off_if_heavy.iter_mut().filter(|(_, numbers)| !numbers.is_empty()) {
            parts.push(format!("keeps off {} if that is {weight}", servers(numbers, among)));
        }
        lines.push(format!("{} {}", vm_name(&vmc.vms[vm]), parts.join(between)));
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Server, Vm};

    #[test]
    fn a_vm_has_one_line_without_what_its_place_implies() {
        let server = Server { cpu: 10, memory: 10, idle_watts: 1, full_watts: 2 };
        let vm = |job| Vm { job, index: 0, cpu: 2, memory: 3, apart: false, barred: Vec::new(), home: None };
        let vmc = Vmc::new(vec![server; 3], vec![vm(0), vm(1)]);
        let encoded = crate::encoding::encode(&vmc).unwrap();
        let on = |vm, server| encoded.placed(vm, server).unwrap();
        let lits = [!on(0, 1), on(0, 2), !on(1, 2), !on(1, 0), !encoded.used(0)];
        assert_eq!(
            placement_demands(&vmc, &encoded, &lits, true),
            ["server 0 is off", "VM 0.0 is on server 2", "VM 1.0 keeps off server 0 and 2"]
        );
        assert_eq!(
            placement_demands(&vmc, &encoded, &lits[..2], false),
            ["VM 0.0 is on server 2, or keeps off server 1"]
        );
    }
}
