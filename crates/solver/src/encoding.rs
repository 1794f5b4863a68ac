//! VMC as a pseudo-Boolean formula with the same solutions and exactly the same costs.
//!
//! There is a variable for each VM on each server it may use. `|c − m|` becomes linear with a sign
//! variable for each server, and each placement variable split by that sign into two products. The
//! placement variables determine all others.

use crate::sorting::Sorting;
use num_integer::Integer;

use crate::model::*;
use crate::{Error, ErrorKind};

/// A VMC instance as a formula, and the way back.
pub struct Encoded {
    pub formula: Formula,
    /// For each VM: the servers it may use, each with its variable.
    choices: Vec<Vec<(u32, Var)>>,
    /// For each server: its variables `used` and `cpu_heavy`, which follow those that place VMs on it.
    server_variables: Vec<[Var; 2]>,
}

/// What a variable that is no product says.
pub enum Meaning {
    Placed { vm: usize, server: u32 },
    Used(u32),
    CpuHeavy(u32),
}

impl Encoded {
    pub fn meaning(&self, var: Var) -> Option<Meaning> {
        let server = self.server_variables.partition_point(|&[_, cpu_heavy]| cpu_heavy < var);
        let ([used, cpu_heavy], server) = (*self.server_variables.get(server)?, server as u32);
        if var == used || var == cpu_heavy {
            return Some(if var == used { Meaning::Used(server) } else { Meaning::CpuHeavy(server) });
        }
        let vm = (0..self.choices.len()).find(|&vm| self.placed(vm, server) == Some(var.positive()))?;
        Some(Meaning::Placed { vm, server })
    }

    pub fn placement(&self, holds: impl Fn(Lit) -> bool) -> Vec<u32> {
        let chosen =
            |choices: &Vec<(u32, Var)>| choices.iter().find(|(_, var)| holds(var.positive())).copied();
        self.choices.iter().map(|choices| chosen(choices).map_or(u32::MAX, |(server, _)| server)).collect()
    }

    /// Gives the soft literals of each server's wastage the weights that they have when both sides of its ratio are
    /// multiplied by its two capacities, to make them whole numbers. No cost changes. As shares of the capacities, the
    /// heaviest wishes would be to fill the smallest servers.
    pub fn weigh_wastage_by_capacity(&mut self, vmc: &Vmc) {
        let size = |server: &Server| server.cpu as f64 * server.memory as f64;
        let largest = vmc.servers.iter().map(size).fold(0.0, f64::max);
        for (ratio, server) in self.formula.objectives[1].ratios.iter_mut().zip(&vmc.servers) {
            ratio.scale = (ratio.scale as f64 * (largest / size(server))) as i64;
        }
    }

    /// The literal that says that `server` is on.
    pub fn used(&self, server: u32) -> Lit {
        self.server_variables[server as usize][0].positive()
    }

    /// The literal that puts `vm` on `server`, if it may go there.
    pub fn placed(&self, vm: usize, server: u32) -> Option<Lit> {
        let found = self.choices[vm].binary_search_by_key(&server, |&(server, _)| server);
        found.ok().map(|index| self.choices[vm][index].1.positive())
    }
}

/// Whole numbers for a server's used fractions: `cpu / capacity = cpu / cpu_unit · per_cpu / whole`.
struct Fractions {
    cpu_unit: i64,
    memory_unit: i64,
    per_cpu: i64,
    per_memory: i64,
    whole: i64,
}

impl Fractions {
    /// Fails unless a wastage ratio over every VM fits in a sum.
    fn new(vmc: &Vmc, server: &Server) -> Result<Self, TooLarge> {
        let cpu_unit = vmc.vms.iter().fold(server.cpu, |unit, vm| unit.gcd(&vm.cpu));
        let memory_unit = vmc.vms.iter().fold(server.memory, |unit, vm| unit.gcd(&vm.memory));
        let (cpu, memory) = (server.cpu / cpu_unit, server.memory / memory_unit);
        let whole = i128::from(cpu).lcm(&i128::from(memory));
        let largest_sum =
            whole.saturating_mul(4 * i128::from(Vmc::INVERSE_EPSILON) * (vmc.vms.len() as i128 + 1));
        if largest_sum > MAX_MAGNITUDE.into() {
            return Err(TooLarge);
        }
        let whole = whole as i64;
        Ok(Self { cpu_unit, memory_unit, per_cpu: whole / cpu, per_memory: whole / memory, whole })
    }

    fn of(&self, vm: &Vm) -> (i64, i64) {
        (vm.cpu / self.cpu_unit * self.per_cpu, vm.memory / self.memory_unit * self.per_memory)
    }
}

/// A quick test of whether an [`Encoder`] can keep the wastage exact.
pub fn check_size(vmc: &Vmc) -> Result<(), TooLarge> {
    vmc.servers.iter().try_for_each(|server| Fractions::new(vmc, server).map(drop))
}

pub(crate) fn cannot_encode(cause: TooLarge) -> Error {
    Error::new(ErrorKind::NotApplicable, format!("cannot encode the instance: {cause}"))
}

pub fn encode(vmc: &Vmc) -> Result<Encoded, TooLarge> {
    let mut encoder = Encoder::new(vmc);
    (0..vmc.servers.len()).try_for_each(|server| encoder.add_server(server))?;
    encoder.finish()
}

/// Encodes a server at a time, so that a caller can pause in between.
pub struct Encoder<'a> {
    vmc: &'a Vmc,
    encoded: Encoded,
    used: Vec<Lit>,
    /// Each server's energy, over its CPU capacity.
    energy: Vec<Ratio>,
    wastage: Vec<Ratio>,
}

impl<'a> Encoder<'a> {
    pub fn new(vmc: &'a Vmc) -> Self {
        let choices = vec![Vec::new(); vmc.vms.len()];
        let encoded = Encoded { formula: Formula::default(), choices, server_variables: Vec::new() };
        Self { vmc, encoded, used: Vec::new(), energy: Vec::new(), wastage: Vec::new() }
    }

    fn add(
        &mut self,
        terms: impl IntoIterator<Item = Term>,
        relation: Relation,
        right: i64,
    ) -> Result<(), TooLarge> {
        self.encoded.formula.add_constraint(&mut terms.into_iter().collect(), relation, right, 0)
    }

    /// Servers must be added in order.
    pub fn add_server(&mut self, number: usize) -> Result<(), TooLarge> {
        let (vmc, server) = (self.vmc, &self.vmc.servers[number]);
        let mut guests: Vec<(&Vm, Lit)> = Vec::new();
        for (index, vm) in vmc.vms.iter().enumerate().filter(|(_, vm)| vm.may_use(number, server)) {
            let var = self.encoded.formula.add_variable(&format!("vm{}_{}_on{number}", vm.job, vm.index));
            self.encoded.choices[index].push((number as u32, var));
            guests.push((vm, var.positive()));
        }
        let used = self.encoded.formula.add_variable(&format!("used{number}")).positive();
        self.used.push(used);
        let weighted =
            |weight: fn(&Vm) -> i64| guests.iter().map(move |&(vm, lit)| Term::new(weight(vm), lit));
        self.add(weighted(|vm| vm.cpu), Relation::AtMost, server.cpu)?;
        self.add(weighted(|vm| vm.memory), Relation::AtMost, server.memory)?;
        self.add(weighted(|_| 1).chain([Term::new(1, !used)]), Relation::AtLeast, 1)?;
        for &(_, lit) in &guests {
            self.add([Term::new(1, !lit), Term::new(1, used)], Relation::AtLeast, 1)?;
        }
        let mut apart: Vec<(u32, Lit)> =
            guests.iter().filter(|(vm, _)| vm.apart).map(|&(vm, lit)| (vm.job, lit)).collect();
        apart.order_by(Ord::cmp);
        for job in apart.chunk_by(|a, b| a.0 == b.0).filter(|job| job.len() > 1) {
            self.add(job.iter().map(|&(_, lit)| Term::new(1, lit)), Relation::AtMost, 1)?;
        }
        self.add_energy(server, used, &guests)?;
        self.add_wastage(number, used, &guests)
    }

    fn add_energy(&mut self, server: &Server, used: Lit, guests: &[(&Vm, Lit)]) -> Result<(), TooLarge> {
        let term = |watts: i64, cpu: i64, lit| watts.checked_mul(cpu).map(|weight| Term::new(weight, lit));
        let loads = guests.iter().map(|&(vm, lit)| term(server.full_watts - server.idle_watts, vm.cpu, lit));
        let terms = loads
            .chain([term(server.idle_watts, server.cpu, used)])
            .collect::<Option<_>>()
            .ok_or(TooLarge)?;
        let denominator = Linear { terms: Vec::new(), constant: server.cpu };
        self.energy.push(Ratio { numerator: Linear::new(terms, 0)?, denominator, scale: server.cpu });
        Ok(())
    }

    fn add_wastage(&mut self, number: usize, used: Lit, guests: &[(&Vm, Lit)]) -> Result<(), TooLarge> {
        let fractions = Fractions::new(self.vmc, &self.vmc.servers[number])?;
        let cpu_heavy = self.encoded.formula.add_variable(&format!("cpu_heavy{number}")).positive();
        self.encoded.server_variables.push([used.var(), cpu_heavy.var()]);
        let (mut above, mut below, mut excess) =
            (vec![Term::new(fractions.whole, used)], Vec::new(), Vec::new());
        for &(vm, lit) in guests {
            let (c, m) = fractions.of(vm);
            below.push(Term::new(2 * (c + m) * Vmc::INVERSE_EPSILON, lit));
            if c != m {
                excess.push(Term::new(c - m, lit));
                for (side, weight) in [(cpu_heavy, c - m), (!cpu_heavy, m - c)] {
                    let split = self.encoded.formula.add_product(&[lit, side]).positive();
                    above.push(Term::new(weight * Vmc::INVERSE_EPSILON, split));
                }
            }
        }
        // `cpu_heavy` is true exactly when c > m; the difference lies within ± `whole`.
        let with = |term: Term| excess.iter().copied().chain([term]);
        self.add(with(Term::new(fractions.whole + 1, !cpu_heavy)), Relation::AtLeast, 1)?;
        self.add(with(Term::new(-fractions.whole, cpu_heavy)), Relation::AtMost, 0)?;
        let (numerator, denominator) = (Linear::new(above, 0)?, Linear::new(below, 0)?);
        self.wastage.push(Ratio { numerator, denominator, scale: fractions.whole * Vmc::INVERSE_EPSILON });
        Ok(())
    }

    pub fn finish(mut self) -> Result<Encoded, TooLarge> {
        let vmc = self.vmc;
        // Largest first: a search that follows the order of the groups then packs first-fit decreasing.
        for vm in vmc.largest_first() {
            let choices: Vec<Term> =
                self.encoded.choices[vm].iter().map(|(_, var)| Term::new(1, var.positive())).collect();
            self.add(choices, Relation::Equal, 1)?;
        }
        self.add_cover(|server| server.cpu, |vm| vm.cpu)?;
        self.add_cover(|server| server.memory, |vm| vm.memory)?;
        let migration = self.migration()?;
        if migration.greatest() > vmc.budget {
            self.add(migration.terms.iter().copied(), Relation::AtMost, vmc.budget - migration.constant)?;
        }
        let energy = match over_one_denominator(&self.energy) {
            Some((linear, scale)) => (linear, scale, Vec::new()),
            None => (Linear::default(), 1, self.energy),
        };
        let parts = [energy, (Linear::default(), 1, self.wastage), (migration, 1, Vec::new())];
        let objective = |(axis, (linear, scale, ratios))| Objective { axis, linear, scale, ratios, line: 0 };
        self.encoded.formula.objectives = vmc.axes().into_iter().zip(parts).map(objective).collect();
        Ok(self.encoded)
    }

    /// Redundant, but it tells the oracle early that too few servers are on.
    fn add_cover(&mut self, capacity: fn(&Server) -> i64, demand: fn(&Vm) -> i64) -> Result<(), TooLarge> {
        let terms: Vec<Term> =
            self.vmc.servers.iter().zip(&self.used).map(|(s, &used)| Term::new(capacity(s), used)).collect();
        self.add(terms, Relation::AtLeast, self.vmc.vms.iter().map(demand).sum())
    }

    fn migration(&self) -> Result<Linear, TooLarge> {
        let (mut terms, mut evicted) = (Vec::new(), 0);
        for (index, vm) in self.vmc.vms.iter().enumerate() {
            match vm.home.map(|home| self.encoded.placed(index, home)) {
                Some(Some(stays)) => terms.push(Term::new(vm.memory, !stays)),
                Some(None) => evicted += vm.memory,
                None => {}
            }
        }
        Linear::new(terms, evicted)
    }
}

/// A sum of ratios with constant denominators as one linear sum and its scale, if that fits.
fn over_one_denominator(ratios: &[Ratio]) -> Option<(Linear, i64)> {
    let lcm = |scale: i64, ratio: &Ratio| scale.checked_mul(ratio.scale / scale.gcd(&ratio.scale));
    let scale = ratios.iter().try_fold(1, lcm)?;
    let scaled =
        |ratio: &Ratio, term: &Term| Some(Term::new(term.weight.checked_mul(scale / ratio.scale)?, term.lit));
    let terms =
        ratios.iter().flat_map(|ratio| ratio.numerator.terms.iter().map(move |term| scaled(ratio, term)));
    Some((Linear::new(terms.collect::<Option<_>>()?, 0).ok()?, scale))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::testing::{feasible_points, random_vmc};

    #[test]
    fn models_are_the_feasible_placements_with_the_same_costs() {
        for seed in 0..40 {
            let vmc = random_vmc(&mut Random::new(seed), 2, 3);
            let encoded = encode(&vmc).unwrap();
            let decode = |point: Point| {
                let Solution::Assignment(assignment) = point.solution else { unreachable!() };
                Point {
                    costs: point.costs,
                    solution: Solution::Placement(encoded.placement(|lit| assignment.holds(lit))),
                }
            };
            let decoded: Vec<Point> = feasible_points(&Instance::Formula(encoded.formula.clone()))
                .into_iter()
                .map(decode)
                .collect();
            let truth = feasible_points(&Instance::Vmc(vmc));
            assert!(decoded.len() == truth.len() && truth.iter().all(|point| decoded.contains(point)));
        }
    }
}
