//! The free variables as a sequence of choices, each option with its costs, penalties and spending.

use super::packing::{Packing, Transition, Usage};
use crate::auto::numeric::choices::{Choice, choices};
use crate::auto::numeric::costs::Costs;
use crate::auto::numeric::domain::Domain;
use crate::auto::numeric::dual_bound::DualBound;
use crate::model::{Assignment, Lit};
use crate::sorting::Sorting;

/// The most dual bounds that prune a diagram.
pub const DUAL_BOUNDS: usize = 8;
/// All the room that a dual bound has, in the unit of [`Penalty`].
pub const ROOM: u16 = 60_000;

/// For each dual bound, a lower bound on the share of its room that a path has used.
#[derive(Clone, Copy)]
pub struct Penalty(pub [u16; DUAL_BOUNDS]);

impl Penalty {
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|dual_bound| self.0[dual_bound].saturating_add(other.0[dual_bound])))
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self(std::array::from_fn(|dual_bound| self.0[dual_bound].min(other.0[dual_bound])))
    }

    #[inline]
    pub fn times(self, factor: u16) -> Self {
        Self(self.0.map(|share| share.saturating_mul(factor)))
    }

    /// The same, but with nothing left of the dual bounds that `estimate` overdraws.
    #[inline]
    pub fn exhausted_where(self, estimate: Self) -> Self {
        Self(std::array::from_fn(|lane| if estimate.0[lane] > ROOM { u16::MAX } else { self.0[lane] }))
    }

    #[inline]
    pub fn least(self) -> u16 {
        self.0.into_iter().fold(u16::MAX, u16::min)
    }

    /// Whether some dual bound still has room, so that the path may end in one of that dual bound's boxes.
    #[inline]
    pub fn is_within_room(self) -> bool {
        self.least() <= ROOM
    }
}

pub struct Layer {
    pub options: Vec<Lit>,
    pub penalties: Vec<Penalty>,
    /// By option, then by objective: what it costs beyond the cheapest option.
    pub costs: Vec<i64>,
    pub transition: Transition,
    /// For each of the transition's caps: the penalty for a unit of surplus.
    pub prices: Vec<[f32; DUAL_BOUNDS]>,
    /// For each of the transition's equalities: the least penalty for which this or a later layer spends a unit of it.
    pub unit_penalties: Vec<Penalty>,
}

pub struct Layers {
    pub layers: Vec<Layer>,
    /// The penalty of the empty path. Dual bounds that do not exist have no room.
    pub start: Penalty,
    /// What every path costs at least.
    pub base: Vec<i64>,
    /// The domain, with every free literal of a group false.
    pub assignment: Assignment,
}

/// Rounds penalties down into shares of each dual bound's room.
struct ReducedCosts {
    /// By variable: its reduced costs.
    reduced: Vec<[f64; DUAL_BOUNDS]>,
    shares: [f64; DUAL_BOUNDS],
}

impl ReducedCosts {
    fn new(variables: usize, dual_bounds: &[(DualBound, f64)]) -> Self {
        let mut reduced_costs =
            Self { reduced: vec![[0.0; DUAL_BOUNDS]; variables], shares: [0.0; DUAL_BOUNDS] };
        for (index, (dual_bound, room)) in dual_bounds.iter().enumerate() {
            dual_bound
                .reduced
                .iter()
                .for_each(|&(var, cost)| reduced_costs.reduced[var.index()][index] = cost);
            // The discount outweighs the rounding of the shares, also in single precision.
            reduced_costs.shares[index] = 0.9999 * f64::from(ROOM) / room.max(1e-18);
        }
        reduced_costs
    }

    fn of(&self, lit: Lit) -> [f64; DUAL_BOUNDS] {
        self.reduced[lit.var().index()].map(|cost| if lit.is_positive() { cost } else { -cost }.max(0.0))
    }

    fn penalties(&self, choice: &Choice) -> Vec<Penalty> {
        let add = |sum: [f64; DUAL_BOUNDS], part: [f64; DUAL_BOUNDS]| {
            std::array::from_fn(|dual_bound| sum[dual_bound] + part[dual_bound])
        };
        let all_false = choice.group.iter().map(|&lit| self.of(!lit)).fold([0.0; DUAL_BOUNDS], add);
        let penalty = |&lit: &Lit| {
            let spared = if choice.group.is_empty() { [0.0; DUAL_BOUNDS] } else { self.of(!lit) };
            let total = add(all_false, self.of(lit));
            Penalty(std::array::from_fn(|dual_bound| {
                ((total[dual_bound] - spared[dual_bound]) * self.shares[dual_bound]) as u16
            }))
        };
        choice.options.iter().map(penalty).collect()
    }

    fn prices(&self, dual_bounds: &[(DualBound, f64)], row: Option<usize>) -> [f32; DUAL_BOUNDS] {
        let price = |dual_bound: usize| {
            dual_bounds.get(dual_bound)?.0.prices.iter().find(|price| Some(price.0) == row)
        };
        std::array::from_fn(|dual_bound| {
            price(dual_bound).map_or(0.0, |price| (price.1 * self.shares[dual_bound]) as f32)
        })
    }
}

/// Lowers each equality's least penalty for a unit to what `choice` offers. An option's penalty is spread evenly
/// over all the units that it spends, so none is counted twice.
fn lower_rates(rates: &mut [Penalty], usage: &Usage, choice: usize, penalties: &[Penalty]) {
    for (option, penalty) in penalties.iter().enumerate() {
        let spent = usage.exact_spends(choice).filter(|(_, amounts)| amounts[option] > 0);
        let units = spent.clone().fold(0, |sum: i64, (_, amounts)| sum.saturating_add(amounts[option]));
        for (budget, _) in spent {
            rates[*budget] =
                rates[*budget].min(Penalty(penalty.0.map(|share| (i64::from(share) / units) as u16)));
        }
    }
}

impl Layers {
    /// How many bits of state the domain's live constraints need, if they fit at all.
    pub fn bits(domain: &Domain) -> Option<u32> {
        let choices = choices(domain);
        let usage = Usage::new(domain, &choices)?;
        let order: Vec<usize> = (0..choices.len()).collect();
        if usage.is_infeasible() { Some(0) } else { usage.pack(&choices, &order).map(|packing| packing.bits) }
    }

    /// Keeps every extension of `domain` that is within the room of one of `dual_bounds`, each of which was made
    /// in that very domain. `None` if the state does not fit.
    pub fn new(domain: &Domain, costs: &Costs, dual_bounds: &[(DualBound, f64)]) -> Option<Self> {
        let variables = domain.problem.variables;
        let reduced_costs = ReducedCosts::new(variables, dual_bounds);
        let mut all = Self {
            layers: Vec::new(),
            start: Penalty(std::array::from_fn(
                |dual_bound| if dual_bound < dual_bounds.len() { 0 } else { u16::MAX },
            )),
            base: costs.sum(domain.trail().iter().copied()),
            assignment: Assignment::from_fn(variables, |var| domain.holds(var.positive())),
        };
        let (mut choices, mut penalties) = (choices(domain), Vec::new());
        for choice in &mut choices {
            let priced = choice.options.iter().zip(reduced_costs.penalties(choice));
            let (options, kept): (_, Vec<_>) =
                priced.filter(|(_, penalty)| all.start.plus(*penalty).is_within_room()).unzip();
            choice.options = options;
            penalties.push(kept);
        }
        let usage = Usage::new(domain, &choices)?;
        if usage.is_infeasible() || choices.iter().any(|choice| choice.options.is_empty()) {
            all.start = Penalty([u16::MAX; DUAL_BOUNDS]);
            return Some(all);
        }
        let (order, packing) = all.best_order(&usage, &choices, &penalties)?;
        let mut rates = vec![Penalty([u16::MAX; DUAL_BOUNDS]); usage.budgets()];
        for (choice, transition) in order.into_iter().zip(packing.transitions).rev() {
            lower_rates(&mut rates, &usage, choice, &penalties[choice]);
            let layer = Layer {
                unit_penalties: transition.equalities.iter().map(|equality| rates[equality.budget]).collect(),
                costs: all.price(&choices[choice], costs),
                options: std::mem::take(&mut choices[choice].options),
                penalties: std::mem::take(&mut penalties[choice]),
                prices: transition
                    .caps
                    .iter()
                    .map(|cap| reduced_costs.prices(dual_bounds, cap.row))
                    .collect(),
                transition,
            };
            all.layers.push(layer);
        }
        all.layers.reverse();
        Some(all)
    }

    /// The choices with the greatest regret go first, so that the diagram stays thin until it reaches
    /// the core of close calls, unless the file's own order keeps far fewer constraints open.
    fn best_order(
        &self,
        usage: &Usage,
        choices: &[Choice],
        penalties: &[Vec<Penalty>],
    ) -> Option<(Vec<usize>, Packing)> {
        let regret = |choice: &usize| {
            let options = &penalties[*choice];
            let total = |penalty: &Penalty| {
                self.start.plus(*penalty).0.map(|share| u64::from(share.min(ROOM))).iter().sum::<u64>()
            };
            let mut totals: Vec<u64> = options.iter().map(total).collect();
            totals.order_by(u64::cmp);
            std::cmp::Reverse(totals.get(1).copied().unwrap_or(u64::MAX))
        };
        let mut orders = [(); 2].map(|()| (0..choices.len()).collect::<Vec<_>>());
        orders[0].sort_by_cached_key(regret);
        orders[1].order_by_key(|&choice| choices[choice].options.len() > 1);
        let packed = orders.into_iter().zip([2, 3]).filter_map(|(order, factor)| {
            let packing = usage.pack(choices, &order)?;
            Some((packing.bits * factor, (order, packing)))
        });
        packed.min_by_key(|(bits, _)| *bits).map(|(_, best)| best)
    }

    /// The costs of a choice's options, less what goes into `base`.
    fn price(&mut self, choice: &Choice, costs: &Costs) -> Vec<i64> {
        choice.group.iter().for_each(|&lit| self.assignment.set(!lit));
        let mut extras = Vec::new();
        costs.price_options(&choice.options, &choice.group, &mut self.base, &mut extras);
        extras
    }
}
