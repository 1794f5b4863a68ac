//! The sums that objectives are made of, kept up to date along a trail, products of two literals included.

use rustc_hash::FxHashMap;

use crate::auto::numeric::domain::Domain;
use crate::model::{Cost, Formula, FractionSum, Linear, Lit, Var};

/// By variable: whether it is a product of two variables that no constraint mentions. Such a product needs
/// no variable of its own: once one factor is true, its weight is a cost of the other.
pub fn pair_products(formula: &Formula) -> Vec<bool> {
    let mut pairs = vec![false; formula.variables()];
    for product in formula.products() {
        pairs[product.var.index()] = matches!(*product.factors, [a, b] if a.var() != b.var());
    }
    formula.constraints().flat_map(|row| row.lits).for_each(|lit| pairs[lit.var().index()] = false);
    pairs
}

/// For each objective its linear part, then for each of its ratios the numerator and the denominator, with
/// signs such that lowering any sum never makes the objective worse.
fn signed_sums(formula: &Formula) -> Vec<Linear> {
    let mut sums = Vec::new();
    for objective in &formula.objectives {
        sums.push(objective.linear.clone());
        for ratio in &objective.ratios {
            sums.extend(match objective.axis.maximise {
                false => [ratio.numerator.clone(), ratio.denominator.negated()],
                true => [ratio.numerator.negated(), ratio.denominator.clone()],
            });
        }
    }
    sums
}

/// The least costs of any solution whose sums are at least `sums`.
pub fn least_costs(formula: &Formula, sums: &[i64], costs: &mut Vec<Cost>) {
    costs.clear();
    let mut next = 0;
    for objective in &formula.objectives {
        let (linear, ratios) = (sums[next], &sums[next + 1..][..2 * objective.ratios.len()]);
        next += 1 + ratios.len();
        if ratios.is_empty() {
            costs.push(Cost::fraction(linear, objective.scale));
            continue;
        }
        let mut total = FractionSum::default();
        total.add(linear.into(), objective.scale.into());
        for ratio in ratios.chunks_exact(2) {
            let (above, below) = if objective.axis.maximise {
                (ratio[0].min(0), ratio[1])
            } else {
                (ratio[0].max(0), -ratio[1])
            };
            // Over a denominator of zero, the numerator of any solution is zero too.
            total.add(above.into(), below.max(1).into());
        }
        costs.push(total.finish());
    }
}

/// The products that a literal is a factor of.
#[derive(Clone, Default)]
struct Partners {
    lits: Vec<Lit>,
    /// By partner, then by sum.
    weights: Vec<i64>,
}

/// No weight here is negative.
pub struct Sums {
    pub width: usize,
    /// The constants, and all that the literals paid for so far cost by themselves and in pairs.
    pub paid: Vec<i64>,
    /// By literal, then by sum: what it would add to `paid`.
    prices: Vec<i64>,
    partners: Vec<Partners>,
    /// How much of the trail has been paid for.
    settled: usize,
    /// Scratch space: the places of the partners that are not false, gathered without branching.
    alive: Vec<usize>,
}

impl Sums {
    pub fn new(formula: &Formula, pair_products: &[bool]) -> Self {
        let sums = signed_sums(formula);
        let (width, lits) = (sums.len(), 2 * formula.variables());
        let (mut prices, mut partners) = (vec![0; lits * width], vec![Partners::default(); lits]);
        let mut places = FxHashMap::default();
        for (sum, term) in
            sums.iter().enumerate().flat_map(|(sum, linear)| linear.terms.iter().map(move |term| (sum, term)))
        {
            let var = term.lit.var();
            let Some(product) = formula.product(var).filter(|_| pair_products[var.index()]) else {
                prices[term.lit.index() * width + sum] += term.weight;
                continue;
            };
            let (a, mut b) = (product.factors[0], product.factors[1]);
            if !term.lit.is_positive() {
                // ¬(a ∧ b) is ¬a or else a ∧ ¬b.
                prices[(!a).index() * width + sum] += term.weight;
                b = !b;
            }
            for (own, other) in [(a, b), (b, a)] {
                let Partners { lits, weights } = &mut partners[own.index()];
                let place = *places.entry((own, other)).or_insert_with(|| {
                    lits.push(other);
                    weights.resize(lits.len() * width, 0);
                    lits.len() - 1
                });
                weights[place * width + sum] += term.weight;
            }
        }
        Self {
            width,
            paid: sums.iter().map(|sum| sum.constant).collect(),
            prices,
            partners,
            settled: 0,
            alive: Vec::new(),
        }
    }

    #[inline]
    pub fn price(&self, lit: Lit) -> &[i64] {
        &self.prices[lit.index() * self.width..][..self.width]
    }

    /// The literals that form a product with `lit`, each with the product's weight in every sum.
    pub fn pairs(&self, lit: Lit) -> impl Iterator<Item = (Lit, &[i64])> {
        let Partners { lits, weights } = &self.partners[lit.index()];
        lits.iter().copied().zip(weights.chunks_exact(self.width))
    }

    /// Whether `lit` costs nothing, whatever else holds.
    pub fn costs_nothing(&self, lit: Lit) -> bool {
        self.partners[lit.index()].lits.is_empty() && self.price(lit).iter().all(|&price| price == 0)
    }

    /// All the weight that hangs on a variable, by sum.
    pub fn total_weights(&self, var: Var) -> impl Iterator<Item = f64> + '_ {
        let weight_on = |lit: Lit, sum: usize| {
            let paired = self.partners[lit.index()].weights.iter().skip(sum).step_by(self.width);
            paired.chain([&self.price(lit)[sum]]).map(|&weight| weight as f64).sum::<f64>()
        };
        (0..self.width).map(move |sum| weight_on(var.positive(), sum) + weight_on(var.negative(), sum))
    }

    /// Pays for the literals that are new on the trail. Returns ticks.
    pub fn settle(&mut self, domain: &Domain) -> u64 {
        let new = std::mem::replace(&mut self.settled, domain.mark());
        domain.trail()[new..].iter().map(|&lit| self.book::<1>(domain, lit)).sum()
    }

    /// Takes back the literals past `mark`. The domain must be as it was when they were settled.
    pub fn refund(&mut self, domain: &Domain, mark: usize) {
        while self.settled > mark {
            self.settled -= 1;
            self.book::<-1>(domain, domain.trail()[self.settled]);
        }
    }

    #[inline]
    fn book<const SIGN: i64>(&mut self, domain: &Domain, lit: Lit) -> u64 {
        let (width, Partners { lits, weights }) = (self.width, &self.partners[lit.index()]);
        self.paid
            .iter_mut()
            .zip(&self.prices[lit.index() * width..])
            .for_each(|(paid, price)| *paid += SIGN * price);
        if lits.is_empty() {
            return 0;
        }
        self.alive.resize(self.alive.len().max(lits.len()), 0);
        let mut count = 0;
        for (place, &other) in lits.iter().enumerate() {
            self.alive[count] = place;
            count += usize::from(!domain.holds(!other));
        }
        for &place in &self.alive[..count] {
            let prices = &mut self.prices[lits[place].index() * width..][..width];
            prices
                .iter_mut()
                .zip(&weights[place * width..])
                .for_each(|(price, weight)| *price += SIGN * weight);
        }
        (lits.len() + 2 * count * width) as u64 / 5
    }
}
