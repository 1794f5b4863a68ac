//! The linear relaxation: which rows it holds, what it aims at, and the dual bounds that its duals certify.
//!
//! Beside the formula's variables it has a column `t`, and for each objective a row
//! `(cost − corner) / scale ≤ t`. Minimising `t` finds the point deepest inside a box, and shows the box
//! empty if the minimum is positive. Another box is only another right side, which suits the dual simplex.

use super::costs::Costs;
use super::cuts::{AtMostOnes, Cliques, flow_rows};
use super::domain::Domain;
use super::dual_bound::DualBound;
use crate::auto::ablation::uses;
use crate::model::Var;
use crate::random::Random;
use crate::search::{Context, Row};
use crate::sorting::Sorting;
use paretoscope_simplex::{Entry, Lp, Snapshot, Status, dot};

/// Random costs of this size break the ties in which the dual simplex would stall.
const PERTURBATION: f64 = 1e-7;
/// With no more inequalities than this, all of them stay in the program.
const FEW_ROWS: usize = 32;

/// A row over variables instead of literals, divided by its largest weight.
struct Scaled {
    entries: Vec<Entry>,
    right: f64,
    range: f64,
    role: Role,
}

#[derive(Clone, Copy, Default)]
struct Role {
    /// The sum of the absolute values of its numbers.
    magnitude: f64,
    equal: bool,
    /// It is taken out again when it has gone slack.
    lazy: bool,
    pooled: Option<usize>,
    /// The inequality of the problem that it is, and the factor that scaled it.
    origin: Option<(usize, f64)>,
}

impl Scaled {
    fn new(row: &Row, origin: Option<usize>) -> Self {
        let scale = 1.0 / row.terms.first().map_or(1, |term| term.weight) as f64;
        let negated: i64 =
            row.terms.iter().filter(|term| !term.lit.is_positive()).map(|term| term.weight).sum();
        let signed = |weight: i64, positive: bool| if positive { weight } else { -weight } as f64 * scale;
        let entries = row
            .terms
            .iter()
            .map(|term| Entry::new(term.lit.var().index(), signed(term.weight, term.lit.is_positive())));
        let (right, total) = ((row.degree - negated) as f64 * scale, row.total() as f64 * scale);
        let origin = origin.filter(|_| !row.equal).map(|row| (row, scale));
        let role =
            Role { magnitude: total + right.abs(), equal: row.equal, lazy: true, pooled: None, origin };
        Self { entries: entries.collect(), right, range: if row.equal { 0.0 } else { total + 1.0 }, role }
    }
}

/// Inequalities that enter the program only while they are needed.
#[derive(Default)]
struct Pool {
    rows: Vec<Scaled>,
    active: Vec<bool>,
    /// By variable: its entries in `rows`.
    columns: Vec<Vec<Entry>>,
    shortfalls: Vec<f64>,
}

/// When a solve may stop short.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Never.
    Full,
    /// Once the box is clearly empty.
    UntilEmpty,
    /// Also after this many pivots; and no rows are added.
    Pivots(usize),
}

pub struct Relaxation<'a> {
    cx: &'a Context,
    costs: &'a Costs,
    lp: Lp,
    /// The number of variables, and so the column of `t`.
    variables: usize,
    /// More than `t` can reach either way.
    reach: f64,
    /// By objective: its cost when all variables are false.
    bases: Vec<i64>,
    noise: Vec<f64>,
    /// By row of the program.
    roles: Vec<Role>,
    pool: Pool,
    cliques: Option<Cliques>,
    /// It leaves out the [links](super::problem::Problem::is_link), which makes it much smaller and weaker.
    pub skips_links: bool,
    lazy_rows: usize,
    lazy_limit: usize,
    status: Status,
    duals: Vec<f64>,
}

impl<'a> Relaxation<'a> {
    /// `domain` holds only what is true throughout the search.
    pub async fn new(cx: &'a Context, domain: &Domain<'_>, costs: &'a Costs) -> Self {
        let (problem, variables) = (domain.problem, domain.problem.variables);
        let mut random = Random::new(0);
        let spans =
            costs.greatest.iter().zip(&costs.scales).map(|(&greatest, scale)| greatest as f64 / scale);
        let mut relaxation = Self {
            cx,
            costs,
            lp: Lp::new(variables + 1, costs.objectives),
            variables,
            reach: 2.0 * spans.fold(1.0, f64::max),
            bases: costs.sum((0..variables).map(|index| Var::new(index).negative())),
            noise: (0..variables).map(|_| PERTURBATION * (0.5 + random.unit())).collect(),
            roles: Vec::new(),
            pool: Pool { columns: vec![Vec::new(); variables], ..Pool::default() },
            cliques: None,
            skips_links: false,
            lazy_rows: 0,
            lazy_limit: 0,
            status: Status::Unfinished,
            duals: Vec::new(),
        };
        for k in 0..costs.objectives {
            relaxation.add_objective(k);
            cx.work(3 * variables as u64).await;
        }
        let at_most_ones = AtMostOnes::new(problem);
        let mut flows = flow_rows(cx, domain, &at_most_ones).await;
        flows.retain(|_| uses(cx, "Flow rows"));
        let few = problem.rows.iter().filter(|row| !row.equal).count() + flows.len() <= FEW_ROWS;
        let own = problem.rows.iter().enumerate().map(|(index, row)| (row, Some(index)));
        for (row, origin) in own.chain(flows.iter().map(|row| (row, None))) {
            if row.lits().any(|lit| domain.is_free(lit.var())) {
                relaxation.register(Scaled::new(row, origin), few || row.equal);
            }
            cx.work(3 * row.terms.len() as u64).await;
        }
        relaxation.cliques =
            problem.implied.iter().any(|lits| !lits.is_empty()).then(|| Cliques::new(at_most_ones));
        relaxation.lp.reset(variables);
        relaxation
    }

    /// What turning a variable true adds to objective `k`, in units of its scale.
    fn slope(&self, column: usize, k: usize) -> f64 {
        let var = Var::new(column);
        (self.costs.of(var.positive())[k] - self.costs.of(var.negative())[k]) as f64 / self.costs.scales[k]
    }

    fn add_objective(&mut self, k: usize) {
        let slopes = (0..self.variables).map(|column| Entry::new(column, -self.slope(column, k)));
        let entries =
            slopes.filter(|entry| entry.value != 0.0).chain([Entry::new(self.variables, 1.0)]).collect();
        // Its terms, its base and a corner each come to at most the greatest cost.
        let role =
            Role { magnitude: 3.0 * self.costs.greatest[k] as f64 / self.costs.scales[k], ..Role::default() };
        self.activate(Scaled { entries, right: 0.0, range: 4.0 * self.reach, role });
        (self.lp.lower[self.variables], self.lp.upper[self.variables]) = (-self.reach, self.reach);
    }

    fn register(&mut self, mut row: Scaled, permanent: bool) {
        if permanent {
            row.role.lazy = false;
            return self.activate(row);
        }
        let index = self.pool.rows.len();
        row.entries
            .iter()
            .for_each(|entry| self.pool.columns[entry.index as usize].push(Entry::new(index, entry.value)));
        row.role.pooled = Some(index);
        self.pool.rows.push(row);
        self.pool.active.push(false);
    }

    fn activate(&mut self, Scaled { entries, right, range, role }: Scaled) {
        let row = self.lp.add_row(entries, right, range);
        self.roles.resize(self.lp.rows(), Role::default());
        self.roles[row] = role;
        self.lazy_rows += usize::from(role.lazy);
    }

    /// Aims at the least weighted sum of the scaled objectives.
    pub fn aim_along(&mut self, weights: &[f64]) {
        for column in 0..self.variables {
            let cost: f64 =
                weights.iter().enumerate().map(|(k, weight)| weight * self.slope(column, k)).sum();
            self.lp.cost[column] = cost + self.noise[column];
        }
        // `t` follows the first objective at no cost, and the other objectives' rows cannot bind.
        self.lp.cost[self.variables] = 0.0;
        self.lp.right[..weights.len()].fill(-1.5 * self.reach);
        self.lp.right[0] = 0.0;
        self.cx.charge((self.variables * weights.len()) as u64 / 4);
    }

    /// Aims at the point deepest inside the box with this corner.
    pub fn aim_into(&mut self, corner: &[i64]) {
        if self.lp.cost[self.variables] == 0.0 {
            self.lp.cost[..self.variables].copy_from_slice(&self.noise);
            self.lp.cost[self.variables] = 1.0;
        }
        for (k, limit) in corner.iter().enumerate() {
            self.lp.right[k] = (self.bases[k] - limit) as f64 / self.costs.scales[k];
        }
    }

    pub async fn solve(&mut self, domain: &Domain<'_>, effort: Effort) -> Status {
        for column in 0..self.variables {
            self.lp.lower[column] = f64::from(domain.holds(Var::new(column).positive()));
            self.lp.upper[column] = f64::from(!domain.holds(Var::new(column).negative()));
        }
        self.cx.charge(50 + self.variables as u64 / 4);
        let (mut pivots, is_limited) = match effort {
            Effort::Pivots(pivots) => (pivots, true),
            _ => (2000 + 30 * (self.lp.rows() + self.pool.rows.len()), false),
        };
        self.lp.begin();
        loop {
            self.status = self.lp.step();
            self.cx.work(10 + self.lp.take_ticks()).await;
            if self.status == Status::Optimal
                && !is_limited
                && (effort == Effort::Full || self.depth() > -1e-4)
                && self.add_violated(domain)
            {
                self.status = Status::Unfinished;
                self.lp.begin();
            }
            if self.status != Status::Unfinished
                || pivots == 0
                || self.is_too_large()
                || effort != Effort::Full && self.depth() < -1e-4
            {
                return self.status;
            }
            pivots -= 1;
        }
    }

    pub fn is_too_large(&self) -> bool {
        self.lp.is_too_large()
    }

    /// By variable: its value after the last solve.
    pub fn values(&self) -> &[f64] {
        &self.lp.values()[..self.variables]
    }

    /// How deep inside its box the last solve could get at most; negative if not into it.
    pub fn depth(&self) -> f64 {
        -self.lp.values()[self.variables]
    }

    /// Adds the rows that the present values violate most. False if they violate none.
    fn add_violated(&mut self, domain: &Domain) -> bool {
        let (before, limit) = (self.lazy_rows, 100 + self.lp.rows() / 2);
        for index in self.violated_in_pool().into_iter().take(limit) {
            self.pool.active[index] = true;
            let row = &self.pool.rows[index];
            self.activate(Scaled { entries: row.entries.clone(), ..*row });
        }
        if let Some(cliques) =
            self.cliques.as_mut().filter(|_| self.lazy_rows == before && uses(self.cx, "Clique cuts"))
        {
            let rows = cliques.violated(domain, &self.lp.values()[..self.variables], limit, self.skips_links);
            self.cx.charge(cliques.take_ticks());
            rows.iter().for_each(|row| self.activate(Scaled::new(row, None)));
        }
        self.lazy_rows > before
    }

    fn violated_in_pool(&mut self) -> Vec<usize> {
        let Pool { rows, active, columns, shortfalls } = &mut self.pool;
        if rows.is_empty() {
            return Vec::new();
        }
        shortfalls.clear();
        shortfalls.extend(rows.iter().map(|row| row.right));
        let mut operations = 2 * rows.len() + columns.len();
        for (column, &value) in columns.iter().zip(self.lp.values()).filter(|(_, value)| **value > 1e-9) {
            column.iter().for_each(|entry| shortfalls[entry.index as usize] -= entry.value * value);
            operations += column.len();
        }
        self.cx.charge(operations as u64 / 10);
        let mut violated: Vec<usize> =
            (0..rows.len()).filter(|&row| shortfalls[row] > 1e-6 && !active[row]).collect();
        violated.order_by(|&a, &b| shortfalls[b].total_cmp(&shortfalls[a]));
        violated
    }

    /// Drops slack lazy rows once they have piled up, but none that one of `snapshots` leans on.
    pub fn tidy<'s>(&mut self, snapshots: impl Iterator<Item = &'s Snapshot>) {
        if self.lazy_rows <= self.lazy_limit {
            return;
        }
        for (row, tight) in self.lp.tight_rows(snapshots).into_iter().enumerate() {
            if self.roles[row].lazy && !tight {
                std::mem::take(&mut self.roles[row])
                    .pooled
                    .into_iter()
                    .for_each(|index| self.pool.active[index] = false);
                self.lp.clear_row(row);
                self.lazy_rows -= 1;
            }
        }
        self.lazy_limit = self.lazy_rows * 3 / 2 + 50;
    }

    pub fn snapshot(&self) -> Snapshot {
        self.lp.snapshot()
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.lp.restore(snapshot);
    }

    /// The dual bound that the multipliers of the last solve prove, however inexact they are.
    ///
    /// Any multipliers that are not negative on inequalities give a valid Lagrangian bound, so only the
    /// arithmetic here has to be right. Each of its numbers is a sum of fewer than `terms` products of
    /// inputs that were rounded a few times, and all those products together come to at most `magnitude`.
    /// So no error, nor all of them together, comes near `4 · terms · ε · magnitude`.
    pub fn certify(&mut self, domain: &Domain, dual_bound: &mut DualBound) {
        self.lp.multipliers(self.status, &mut self.duals);
        dual_bound.prices.clear();
        let (mut floor, mut magnitude) = (0.0, 0.0);
        for (row, (dual, role)) in self.duals.iter_mut().zip(&self.roles).enumerate() {
            if !(1e-12..1e30).contains(&if role.equal { dual.abs() } else { *dual }) {
                *dual = 0.0;
                continue;
            }
            let right =
                self.bases.get(row).map_or(self.lp.right[row], |&base| base as f64 / self.costs.scales[row]);
            floor += *dual * right;
            magnitude += dual.abs() * role.magnitude;
            dual_bound.prices.extend(role.origin.map(|(row, scale)| (row, *dual * scale)));
        }
        dual_bound.weights.clear();
        dual_bound
            .weights
            .extend(self.duals.iter().zip(&self.costs.scales).map(|(dual, scale)| dual / scale));
        dual_bound.reduced.clear();
        let mut operations = self.variables + 3 * self.duals.len();
        for var in (0..self.variables).map(Var::new).filter(|var| !domain.holds(var.negative())) {
            let column = self.lp.column(var.index());
            let reduced = -dot(column, &self.duals);
            operations += column.len() + 4;
            if domain.is_free(var) {
                dual_bound.reduced.push((var, reduced));
                floor += reduced.min(0.0);
            } else {
                floor += reduced;
            }
        }
        let terms = (self.variables + 2 * self.duals.len() + 16) as f64;
        dual_bound.floor = floor - 4.0 * terms * f64::EPSILON * magnitude;
        self.cx.charge(operations as u64 / 10);
    }
}
