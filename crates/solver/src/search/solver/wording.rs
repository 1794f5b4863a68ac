//! Constraints, and the literals of an encoded placement, as a class reads them.

use crate::encoding::{Encoded, Meaning};
use crate::model::{
    Assignment, Constraint, Formula, Instance, IntegerModel, IntegerVariable, Kind, Lit, Term, Vm, Vmc,
};
use crate::sorting::Sorting;

/// The hard constraints of an instance as a class reads them, a line each.
pub fn hard_constraints(instance: &Instance) -> Vec<String> {
    match instance {
        Instance::Formula(formula) => constraint_texts(formula),
        Instance::Vmc(vmc) => [vec!["Each VM runs on exactly one server".into()], fleet_texts(vmc)].concat(),
        Instance::Tsp(_) => vec!["The tour visits each city once, and returns to its start".into()],
    }
}

/// The constraints as the file states them, a line each.
pub fn constraint_texts(formula: &Formula) -> Vec<String> {
    let Some(model) = &formula.model else {
        return formula.constraints().map(|row| constraint_text(formula, row, None)).collect();
    };
    let integers = model.variables.iter().filter(|variable| variable.kind == Kind::Integer);
    let ranges = integers
        .map(|IntegerVariable { name, range: (least, most), .. }| format!("{least} ≤ {name} ≤ {most}"));
    model.constraints.iter().map(|constraint| model.constraint_text(constraint)).chain(ranges).collect()
}

/// The first constraint that an assignment breaks, with what it comes to.
pub fn broken_text(formula: &Formula, assignment: &Assignment) -> Option<String> {
    let row = formula.constraints().find(|row| !row.holds(assignment))?;
    let Some(model) = &formula.model else { return Some(constraint_text(formula, row, Some(assignment))) };
    let values = model.values(assignment);
    let values = model.with_functions(&values);
    let broken =
        values.and_then(|values| model.constraints.iter().find(|constraint| !constraint.holds(&values)));
    let text =
        broken.map_or("A variable is outside its range".into(), |broken| model.constraint_text(broken));
    Some(format!("{text}, with {}", values_text(model, assignment)))
}

/// `chairs = 3, lathe = 1`, for the variables that are not 0.
pub fn values_text(model: &IntegerModel, assignment: &Assignment) -> String {
    let values = model.variables.iter().zip(model.values(assignment)).filter(|&(_, value)| value != 0);
    let items: Vec<String> =
        values.map(|(it, value)| format!("{} = {}", it.name, it.amount(value))).collect();
    if items.is_empty() { "every variable 0".into() } else { items.join(", ") }
}

/// `Line 7: 3 a + b ≤ 3`. Under an `assignment` it also says what the sum comes to.
fn constraint_text(formula: &Formula, row: Constraint<'_>, assignment: Option<&Assignment>) -> String {
    let place = if row.line > 0 { format!("Line {}: ", row.line) } else { String::new() };
    if row.is_clause() && !row.lits.is_empty() {
        return place + &row.lits.iter().map(|&lit| formula.describe(lit)).collect::<Vec<_>>().join(" ∨ ");
    }
    // The formula holds an upper limit as a lower one on the negated literals.
    let is_flipped = 2 * row.lits.iter().filter(|lit| !lit.is_positive()).count() > row.lits.len();
    let terms =
        || row.terms().map(|term| Term::new(term.weight, if is_flipped { !term.lit } else { term.lit }));
    let write = |Term { weight, lit }| match weight {
        1 => formula.describe(lit),
        _ => format!("{weight}\u{a0}{}", formula.describe(lit)),
    };
    let sum =
        if row.lits.is_empty() { "0".into() } else { terms().map(write).collect::<Vec<_>>().join(" + ") };
    let right = if is_flipped { row.weights.iter().sum::<i64>() - row.degree } else { row.degree };
    let relation = if row.equal { "=" } else { ["≥", "≤"][usize::from(is_flipped)] };
    let value = assignment.map_or_else(String::new, |assignment| {
        let value: i64 = terms().filter(|term| assignment.holds(term.lit)).map(|term| term.weight).sum();
        format!(", but the sum is {value}")
    });
    format!("{place}{sum} {relation} {right}{value}")
}

/// A VM by its job and its index there, as the picture of a solution names it.
pub fn vm_name(vm: &Vm) -> String {
    format!("VM {}.{}", vm.job, vm.index)
}

/// A VM with its demands.
pub fn vm_text(vm: &Vm) -> String {
    format!("{} (CPU {}, memory {})", vm_name(vm), vm.cpu, vm.memory)
}

/// What a placement has to respect, a line each.
pub fn fleet_texts(vmc: &Vmc) -> Vec<String> {
    let servers = vmc.servers.iter().enumerate();
    let mut lines: Vec<String> = servers
        .map(|(number, server)| format!("Server {number} holds CPU {}, memory {}", server.cpu, server.memory))
        .collect();
    let mut apart: Vec<(u32, String)> =
        vmc.vms.iter().filter(|vm| vm.apart).map(|vm| (vm.job, vm_name(vm))).collect();
    apart.order_by(Ord::cmp);
    for job in apart.chunk_by(|a, b| a.0 == b.0).filter(|job| job.len() > 1) {
        let names: Vec<&str> = job.iter().map(|(_, name)| name.as_str()).collect();
        lines.push(format!("No two of {} share a server", names.join(", ")));
    }
    for vm in &vmc.vms {
        lines.extend(vm.barred.iter().map(|server| format!("{} may not use server {server}", vm_name(vm))));
    }
    let homes: Vec<&Vm> = vmc.vms.iter().filter(|vm| vm.home.is_some()).collect();
    if vmc.movable_memory() > vmc.budget {
        let starts: Vec<String> =
            homes.iter().filter_map(|vm| Some(format!("{} on {}", vm_name(vm), vm.home?))).collect();
        lines.push(format!("At most {} of memory moves, from {}", vmc.budget, starts.join(", ")));
    }
    lines
}

/// A literal of the encoding as a statement: `VM 2.0 stays on server 3`.
pub fn placement_literal(vmc: &Vmc, encoded: &Encoded, lit: Lit) -> Option<String> {
    let pick = |yes: &'static str, no: &'static str| if lit.is_positive() { yes } else { no };
    let weight = |side: Lit| if side.is_positive() { "CPU-heavy" } else { "memory-heavy" };
    if let Some(product) = encoded.formula.product(lit.var()) {
        let &[placed, side] = &product.factors[..] else { return None };
        let Meaning::Placed { vm, server } = encoded.meaning(placed.var())? else { return None };
        let name = vm_name(&vmc.vms[vm]);
        return Some(format!("{name} is {} a {} server {server}", pick("on", "not on"), weight(side)));
    }
    Some(match encoded.meaning(lit.var())? {
        Meaning::Placed { vm, server } => {
            let verb = match vmc.vms[vm].home {
                Some(home) if home == server => pick("stays on", "leaves"),
                Some(_) => pick("moves to", "keeps off"),
                None => pick("goes on", "keeps off"),
            };
            format!("{} {verb} server {server}", vm_name(&vmc.vms[vm]))
        }
        Meaning::Used(server) => format!("server {server} is {}", pick("on", "off")),
        Meaning::CpuHeavy(server) => format!("server {server} is {}", weight(lit)),
    })
}
