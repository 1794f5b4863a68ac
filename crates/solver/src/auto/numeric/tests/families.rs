//! Small random instances with the structures that the engines look for.

use crate::model::*;
use crate::random::Random;

struct Builder<'a> {
    random: &'a mut Random,
    formula: Formula,
    size: usize,
}

impl Builder<'_> {
    /// Fresh literals, now and then negative ones.
    fn lits(&mut self, count: usize) -> Vec<Lit> {
        let lit = |_| {
            let name = format!("x{}", self.formula.variables());
            self.formula.add_variable(&name).lit(self.random.chance(0.85))
        };
        (0..count).map(lit).collect()
    }

    fn require(&mut self, lits: impl IntoIterator<Item = Lit>, relation: Relation, right: i64) {
        let mut terms = lits.into_iter().map(|lit| Term::new(1, lit)).collect();
        self.formula.add_constraint(&mut terms, relation, right, 1).unwrap();
    }

    /// Written in one of the three ways that files use.
    fn exactly_one(&mut self, lits: &[Lit]) {
        let way = self.random.below(4);
        self.require(lits.iter().copied(), if way < 2 { Relation::Equal } else { Relation::AtLeast }, 1);
        if way == 2 {
            self.require(lits.iter().copied(), Relation::AtMost, 1);
        }
        for (place, &a) in lits.iter().enumerate().filter(|_| way == 3) {
            lits[..place].iter().for_each(|&b| self.require([!a, !b], Relation::AtLeast, 1));
        }
    }

    /// Weights that are small, large, huge, or huge but nearly equal.
    fn weigh(&mut self, lits: &[Lit]) -> Vec<Term> {
        let huge = (1 << 60) / lits.len() as i64;
        let ranges = [(0, 3), (1, 30), (1, 30), (1, 1000), (-20, 20), (1, 3 * huge), (huge, huge + 9)];
        let (low, high) = ranges[self.random.below(ranges.len())];
        lits.iter().map(|&lit| Term::new(self.random.between(low, high), lit)).collect()
    }

    fn capacity(&mut self, lits: &[Lit], relation: Relation) {
        let mut terms = self.weigh(lits);
        let right = terms.iter().filter(|_| self.random.chance(0.5)).map(|term| term.weight).sum();
        // A sum that is too large to add is simply left out.
        let _ = self.formula.add_constraint(&mut terms, relation, right, 1);
    }

    fn knapsack(&mut self) -> Vec<Lit> {
        let items = self.lits(2 + 9 * self.size);
        for _ in 0..1 + self.random.below(3) {
            let relation = if self.random.chance(0.15) { Relation::Equal } else { Relation::AtMost };
            self.capacity(&items, relation);
        }
        items.iter().map(|&lit| !lit).collect()
    }

    /// Jobs on three agents, each of whom takes exactly one, or at most half of them, or has a capacity.
    fn assignment(&mut self) -> Vec<Lit> {
        let cells = self.lits(12 * self.size);
        cells.chunks(3).for_each(|job| self.exactly_one(job));
        for agent in 0..3 {
            let column: Vec<Lit> = cells.iter().skip(agent).step_by(3).copied().collect();
            match self.random.below(3) {
                0 => self.exactly_one(&column),
                1 => self.require(column, Relation::AtMost, 2 * self.size as i64),
                _ => self.capacity(&column, Relation::AtMost),
            }
        }
        cells
    }

    fn facilities(&mut self) -> Vec<Lit> {
        let lits = self.lits(12 * self.size);
        for customer in lits[3..].chunks(3) {
            self.exactly_one(customer);
            customer
                .iter()
                .zip(&lits)
                .for_each(|(&served, &open)| self.require([!served, open], Relation::AtLeast, 1));
        }
        lits
    }

    /// Groups in a chain, where each literal needs one of a few in the next group.
    fn chain(&mut self) -> Vec<Lit> {
        let lits = self.lits(12 * self.size);
        lits.chunks(4).for_each(|group| self.exactly_one(group));
        for (place, &lit) in lits[..lits.len() - 4].iter().enumerate() {
            let next = lits[place / 4 * 4 + 4..][..4].iter().copied();
            let support: Vec<Lit> = next.filter(|_| self.random.chance(0.5)).collect();
            self.require(support.into_iter().chain([!lit]), Relation::AtLeast, 1);
        }
        lits
    }

    /// About `count` flights from home through some cities and back, each of which needs one on the next day. With
    /// `flaws`, a row may be missing, a need may point anywhere, and there may be other constraints.
    fn timetable(&mut self, cities: usize, count: usize, flaws: bool) -> Vec<Lit> {
        let mut flights = Vec::new();
        while flights.len() < count {
            let mut stops: Vec<usize> = (1..=cities).collect();
            self.random.shuffle(&mut stops);
            let (stops, start) = ([&[0], &stops[..], &[0]].concat(), self.random.below(2));
            flights.extend(stops.windows(2).enumerate().map(|(day, pair)| (pair[0], pair[1], start + day)));
        }
        let lits = self.lits(flights.len());
        let chosen = |is_wanted: &dyn Fn((usize, usize, usize)) -> bool| -> Vec<Lit> {
            flights.iter().zip(&lits).filter(|&(&flight, _)| is_wanted(flight)).map(|(_, &lit)| lit).collect()
        };
        for city in 0..=cities {
            for row in [chosen(&|(from, ..)| from == city), chosen(&|(_, to, _)| to == city)] {
                if !(flaws && self.random.chance(0.1)) {
                    self.exactly_one(&row);
                }
            }
        }
        for (&(_, city, day), &lit) in flights.iter().zip(&lits).filter(|(flight, _)| flight.1 != 0) {
            let mut next = chosen(&|(from, _, later)| from == city && later == day + 1);
            if flaws && self.random.chance(0.1) {
                next[0] = lits[self.random.below(lits.len())];
            }
            self.require(next.into_iter().chain([!lit]), Relation::AtLeast, 1);
        }
        if flaws && self.random.chance(0.5) {
            self.capacity(&lits, Relation::AtMost);
        }
        lits
    }

    /// A few layers of arcs, each of which may need some of the next layer. Other rows and clauses are drawn at random, so
    /// that solutions may branch, merge, run in circles or have several starts.
    fn layers(&mut self) -> Vec<Lit> {
        let (count, width) = (2 + self.random.below(2), 3 + self.random.below(2));
        let outsiders = usize::from(self.random.chance(0.1));
        let lits = self.lits(count * width + outsiders);
        let layers: Vec<&[Lit]> = lits.chunks_exact(width).collect();
        for (depth, layer) in layers.iter().enumerate() {
            // Arcs that lead to one node need a row in common, which the halves of a layer do not have.
            let parts = if self.random.chance(0.1) { layer.len().div_ceil(2) } else { layer.len() };
            layer.chunks(parts).for_each(|part| self.exactly_one(part));
            for &lit in *layer {
                let next = if self.random.chance(0.04) { self.random.below(count) } else { depth + 1 };
                let Some(next) = layers.get(next) else { continue };
                let mut clause: Vec<Lit> = next.iter().copied().filter(|_| self.random.chance(0.8)).collect();
                if self.random.chance(0.06) {
                    clause.push(lits[self.random.below(lits.len())].var().lit(self.random.chance(0.5)));
                }
                self.require(clause.into_iter().chain([!lit]), Relation::AtLeast, 1);
            }
        }
        for _ in 0..self.random.below(2) {
            let mut row = lits.clone();
            self.random.shuffle(&mut row);
            row.truncate(2 + self.random.below(2));
            row.iter_mut().filter(|_| self.random.chance(0.1)).for_each(|lit| *lit = !*lit);
            let relation = if self.random.chance(0.6) { Relation::Equal } else { Relation::AtLeast };
            self.require(row, relation, 1);
        }
        lits
    }

    /// Covering clauses of `length` literals; with two, the complement of an independent set.
    fn covering(&mut self, length: usize) -> Vec<Lit> {
        let mut lits = self.lits(11 * self.size);
        for _ in 0..10 + self.random.below(40) {
            self.random.shuffle(&mut lits);
            self.require(lits[..length].to_vec(), Relation::AtLeast, 1);
        }
        lits
    }

    fn finish(mut self, costly: &[Lit], objectives: usize) -> Formula {
        for number in 0..objectives {
            let linear = Linear::new(self.weigh(costly), self.random.between(-5, 5)).unwrap();
            let scale = [1, 1, 4][self.random.below(3)];
            self.formula.objectives.push(Objective { scale, ..Objective::new(format!("f{number}"), linear) });
        }
        self.formula
    }
}

/// It has about twelve variables for each unit of `size`.
pub fn structured_formula(random: &mut Random, size: usize, objectives: usize) -> Formula {
    let mut builder = Builder { random, formula: Formula::default(), size };
    let costly = match builder.random.below(7) {
        0 | 1 => builder.knapsack(),
        2 => builder.assignment(),
        3 => builder.facilities(),
        4 => builder.chain(),
        kind => builder.covering(kind - 3),
    };
    builder.finish(&costly, objectives)
}

pub fn timetable_formula(
    random: &mut Random,
    cities: usize,
    flights: usize,
    objectives: usize,
    flaws: bool,
) -> Formula {
    let mut builder = Builder { random, formula: Formula::default(), size: 1 };
    let costly = builder.timetable(cities, flights, flaws);
    builder.finish(&costly, objectives)
}

/// Items of which a given number, with a given total weight, must be chosen.
pub fn formula_with_equalities(random: &mut Random) -> Formula {
    let mut builder = Builder { random, formula: Formula::default(), size: 1 };
    let (items, count) = (builder.lits(10), 1 + builder.random.below(4));
    builder.require(items.iter().copied(), Relation::Equal, count as i64);
    let mut terms: Vec<Term> =
        items.iter().map(|&lit| Term::new(builder.random.between(1, 9), lit)).collect();
    let total = terms[..count].iter().map(|term| term.weight).sum();
    builder.formula.add_constraint(&mut terms, Relation::Equal, total, 1).unwrap();
    builder.finish(&items, 2)
}

/// Narrow and wide rows over stretches of the items, so that the fields of a diagram's state are often reused.
pub fn staggered_formula(random: &mut Random) -> Formula {
    let mut builder = Builder { random, formula: Formula::default(), size: 1 };
    let items = builder.lits(11);
    let planted: Vec<bool> = items.iter().map(|_| builder.random.chance(0.4)).collect();
    for _ in 0..5 {
        let (first, heaviest) = (builder.random.below(9), [1, 1, 30][builder.random.below(3)]);
        let stretch = &items[first..items.len().min(first + 3 + builder.random.below(5))];
        let mut terms: Vec<Term> =
            stretch.iter().map(|&lit| Term::new(builder.random.between(1, heaviest), lit)).collect();
        let total =
            terms.iter().zip(&planted[first..]).map(|(term, &is_in)| term.weight * i64::from(is_in)).sum();
        let relation = if builder.random.chance(0.3) { Relation::Equal } else { Relation::AtMost };
        builder.formula.add_constraint(&mut terms, relation, total, 1).unwrap();
    }
    builder.finish(&items, 2)
}

/// A small formula that is a network of paths, or nearly one.
pub fn layered_formula(random: &mut Random, objectives: usize) -> Formula {
    let mut builder = Builder { random, formula: Formula::default(), size: 1 };
    let costly = builder.layers();
    builder.finish(&costly, objectives)
}

/// Three groups and some single variables, tied only in pairs, with products of two literals as costs.
pub fn quadratic_instance(random: &mut Random, objectives: usize) -> Instance {
    let mut lits: Vec<String> = (0..9).map(|cell| format!("x{cell}")).collect();
    lits.extend(["y0", "~y0", "y1", "~y1"].map(String::from).into_iter().take(2 * random.below(3)));
    let mut text = String::new();
    for _ in 0..objectives {
        // A negative weight puts a cost on the options that are not taken.
        let least = if random.chance(0.1) { -9 } else { 0 };
        text += "min:";
        for _ in 0..20 {
            let (weight, first) = (random.between(least, 9), random.below(lits.len()));
            let second = if random.chance(0.8) { &lits[random.below(lits.len())] } else { "" };
            text += &format!(" {weight:+} {} {second}", lits[first]);
        }
        text += " ;\n";
    }
    for line in 0..3 {
        text += &format!("{} = 1 ;\n", lits[3 * line..][..3].join(" + "));
        // Half a column that must be taken is more than pairs can express.
        let column = [0, 3, 6].map(|row| &*lits[row + line])[random.below(2)..].join(" + ");
        text += &format!("{column} {} 1 ;\n", if random.chance(0.4) { "=" } else { "<=" });
        let [first, second] = [(); 2].map(|()| &lits[random.below(lits.len())]);
        text += &format!("{first} + {second} <= {} ;\n", 1 + random.below(2));
    }
    crate::format::read(text.as_bytes()).unwrap()
}

/// Equal servers make for ties, and equal VMs are only counted. Some VMs differ from another in just one respect.
pub fn fleet_with_twins(random: &mut Random) -> Vmc {
    let (servers, vms) = (1 + random.below(3), random.below(6));
    let mut vmc = crate::testing::random_vmc(random, servers, vms);
    if random.chance(0.5) {
        vmc.servers.push(vmc.servers[0].clone());
    }
    let twins = vmc.vms.iter().take(random.below(3)).map(|vm| {
        let mut twin = Vm { index: vm.index + 2, ..vm.clone() };
        match random.below(6) {
            0 => twin.barred = vec![random.below(servers) as u32],
            1 => twin.apart = !twin.apart,
            _ => {}
        }
        twin
    });
    vmc.vms = twins.chain(vmc.vms.iter().cloned()).take(5).collect();
    vmc
}

/// Large and nearly equal VMs on equal servers, so that wastages differ by less than their rounding errors. The budget
/// is just enough to move the one VM that has a home.
pub fn fleet_with_close_wastages(random: &mut Random) -> Vmc {
    let server = Server { cpu: 10_000_000, memory: 10_000_000, idle_watts: 1, full_watts: 2 };
    let vm = |job| {
        let (cpu, memory) = (4_000_000 + random.between(0, 3), 1_000_000 + random.between(0, 3));
        Vm { job, index: 0, cpu, memory, apart: false, barred: Vec::new(), home: None }
    };
    let mut vms: Vec<Vm> = (0..4).map(vm).collect();
    (vms[0].home, vms[0].barred) = (Some(0), vec![random.below(2) as u32]);
    let budget = vms[0].memory;
    let mut vmc = Vmc::new(vec![server; 3], vms);
    vmc.budget = budget;
    vmc
}

/// Every load is balanced and uses no energy, so only the small constant in the wastage tells placements apart.
pub fn balanced_fleet(random: &mut Random) -> Vmc {
    let server = |size| Server { cpu: size, memory: size, idle_watts: 0, full_watts: 0 };
    let servers = [(); 3].map(|()| server(random.between(9, 20))).to_vec();
    let vm = |job| {
        let size = random.between(3, 9);
        Vm { job, index: 0, cpu: size, memory: size, apart: false, barred: Vec::new(), home: None }
    };
    Vmc::new(servers, (0..4).map(vm).collect())
}
