//! Small random instances and their fronts by brute force, for the property tests.

#[cfg(test)]
mod gaps;
#[cfg(test)]
mod marks;
mod models;
#[cfg(test)]
mod parts;
#[cfg(test)]
mod runs;

pub use self::models::{all_models, nondominated, values};
#[cfg(test)]
pub(crate) use self::{gaps::*, marks::*, parts::*, runs::*};
use crate::model::*;
use crate::random::Random;

/// What a random formula may contain.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// How many variables it has, besides products.
    pub variables: usize,
    /// How many objectives it has.
    pub objectives: usize,
    /// Whether it has products of literals.
    pub products: bool,
    /// Whether its objectives have ratios.
    pub ratios: bool,
}

impl Shape {
    /// A formula with no products and no ratios.
    pub fn linear(variables: usize, objectives: usize) -> Self {
        Self { variables, objectives, products: false, ratios: false }
    }
}

fn some_lits(random: &mut Random, pool: &[Var], count: usize) -> Vec<Lit> {
    let mut pool = pool.to_vec();
    random.shuffle(&mut pool);
    pool.iter().take(count).map(|var| var.lit(random.chance(0.65))).collect()
}

fn some_terms(random: &mut Random, pool: &[Var], low: i64, high: i64) -> Vec<Term> {
    let count = pool.len() / 2 + random.below(pool.len() / 2 + 2);
    some_lits(random, pool, count).into_iter().map(|lit| Term::new(random.between(low, high), lit)).collect()
}

/// A mix of clauses, groups, cardinality and weighted constraints. About one in ten is infeasible.
pub fn random_formula(random: &mut Random, shape: Shape) -> Formula {
    let mut formula = Formula::default();
    let plain: Vec<Var> =
        (1..=shape.variables).map(|number| formula.add_variable(&format!("x{number}"))).collect();
    let mut pool = plain.clone();
    for _ in 0..if shape.products { 1 + random.below(5) } else { 0 } {
        let count = 2 + random.below(2);
        pool.push(formula.add_product(&some_lits(random, &plain, count)));
    }
    for line in 0..random.below(shape.variables / 2 + 3) {
        let count = 2 + random.below(4);
        let mut terms: Vec<Term> =
            some_lits(random, &pool, count).into_iter().map(|lit| Term::new(1, lit)).collect();
        let (relation, right) = match random.below(8) {
            0 | 1 => (Relation::AtLeast, 1),
            2 => (Relation::Equal, 1),
            3 => (Relation::AtMost, 1),
            4 => (Relation::AtLeast, 2),
            kind => {
                terms = some_terms(random, &pool, -3, 9);
                let half = terms.iter().map(|term| term.weight).sum::<i64>() / 2;
                let equal = kind == 7 && random.chance(0.3);
                let relation = if kind == 5 { Relation::AtLeast } else { Relation::AtMost };
                (if equal { Relation::Equal } else { relation }, half + random.between(-2, 2))
            }
        };
        formula.add_constraint(&mut terms, relation, right, line as u32 + 1).unwrap();
    }
    for number in 1..=shape.objectives {
        let (low, high) = [(1, 1), (1, 3), (-9, 9), (1, 100)][random.below(4)];
        let linear = Linear::new(some_terms(random, &pool, low, high), random.between(-3, 3)).unwrap();
        let mut objective = Objective::new(format!("f{number}"), linear);
        objective.axis.maximise = random.chance(0.2);
        objective.scale = [1, 1, 10][random.below(3)];
        for _ in 0..if shape.ratios { usize::from(number == 1) + random.below(2) } else { 0 } {
            // The numerator's literals are among the denominator's, so 0/0 occurs but g/0 does not.
            let below = some_terms(random, &pool, 1, 6);
            let above = below.iter().map(|term| Term::new(random.between(0, 6), term.lit)).collect();
            let (numerator, denominator) = (Linear::new(above, 0).unwrap(), Linear::new(below, 0).unwrap());
            objective.ratios.push(Ratio { numerator, denominator, scale: 1 });
        }
        formula.objectives.push(objective);
    }
    formula
}

/// A consolidation problem with anti-colocation, barred servers, homes and a budget; at times infeasible.
pub fn random_vmc(random: &mut Random, servers: usize, vms: usize) -> Vmc {
    let server = |_| Server {
        cpu: 10 * random.between(1, 3),
        memory: 10 * random.between(1, 3),
        idle_watts: random.between(0, 5),
        full_watts: random.between(5, 12),
    };
    let fleet = (0..servers).map(server).collect();
    let placed = [0.0, 0.5, 1.0][random.below(3)];
    let vm = |index: usize| Vm {
        job: index as u32 / 2,
        index: index as u32 % 2,
        cpu: random.between(1, 9),
        memory: random.between(0, 9),
        apart: random.chance(0.4),
        barred: random.chance(0.2).then(|| random.below(servers) as u32).into_iter().collect(),
        home: random.chance(placed).then(|| random.below(servers) as u32),
    };
    let mut vmc = Vmc::new(fleet, (0..vms).map(vm).collect());
    vmc.set_budget([100.0, 30.0, 10.0][random.below(3)]);
    vmc
}

/// The formula that this text states.
pub fn formula_from(text: &str) -> Formula {
    let Ok(Instance::Formula(formula)) = crate::format::read_text(text) else {
        panic!("no formula in {text}")
    };
    formula
}

/// Distances at random, with many ties and no triangle inequality.
pub fn random_tsp(random: &mut Random, cities: usize, objectives: usize) -> Tsp {
    let map = |index: usize| {
        let mut distances = vec![0; cities * cities];
        for (a, b) in (0..cities).flat_map(|a| (0..a).map(move |b| (a, b))) {
            distances[a * cities + b] = random.below(40) as i32;
            distances[b * cities + a] = distances[a * cities + b];
        }
        Map { name: format!("map {index}"), distances, places: Vec::new() }
    };
    Tsp::new((1..=cities as u32).collect(), (0..objectives).map(map).collect())
}

/// Every feasible solution, by trying them all.
pub fn feasible_points(instance: &Instance) -> Vec<Point> {
    let candidates: Vec<Solution> = match instance {
        Instance::Formula(formula) => assignments(formula, formula.named().map(|(var, _)| var).collect()),
        Instance::Vmc(vmc) => {
            let (base, digits) = (vmc.servers.len() as u32, vmc.vms.len() as u32);
            let place =
                |code: u32| Solution::Placement((0..digits).map(|vm| code / base.pow(vm) % base).collect());
            (0..base.pow(digits)).map(place).collect()
        }
        Instance::Tsp(tsp) => {
            let mut tours = vec![vec![0, 1, 2]];
            for city in 3..tsp.cities() as City {
                let insert = |tour: &[City], place: usize| [&tour[..place], &[city], &tour[place..]].concat();
                tours =
                    tours.iter().flat_map(|tour| (1..=tour.len()).map(|place| insert(tour, place))).collect();
            }
            tours.into_iter().map(Solution::Tour).collect()
        }
    };
    candidates.into_iter().filter_map(|solution| instance.check(solution).ok()).collect()
}

fn assignments(formula: &Formula, free: Vec<Var>) -> Vec<Solution> {
    let assign = |bits: usize| {
        let mut assignment = Assignment::new(formula.variables());
        free.iter().enumerate().for_each(|(bit, var)| assignment.set(var.lit(bits >> bit & 1 == 1)));
        Solution::Assignment(assignment)
    };
    (0..1 << free.len()).map(assign).collect()
}

/// The Pareto front by brute force, sorted.
pub fn true_front(instance: &Instance) -> Vec<Vec<Cost>> {
    nondominated(feasible_points(instance).into_iter().map(|point| point.costs))
}
