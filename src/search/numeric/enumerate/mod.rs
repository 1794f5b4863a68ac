//! Depth-first enumeration with propagation, for small formulas with products or ratios in their objectives.
//!
//! Every open choice, an exactly-one group or a single variable, must cost at least its cheapest option
//! given what is already true. A branch is dropped when the archive covers the costs that this adds up to.

mod sums;

use super::board::{Advice, Board};
use super::domain::Domain;
use super::problem::Problem;
use crate::model::{Cost, Formula, Lit, Var};
use crate::search::{Context, Ending};
pub use sums::pair_products;
use sums::{Sums, least_costs};

/// Exactly one of these literals is true: a group, or a variable's two.
struct Choice {
    lits: Vec<Lit>,
    is_group: bool,
}

/// An option that is still to be tried.
#[derive(Clone, Copy)]
struct Pending {
    lit: Lit,
    /// How many decisions are above it.
    depth: usize,
}

struct Enumeration<'a> {
    cx: &'a Context,
    formula: &'a Formula,
    domain: Domain<'a>,
    sums: Sums,
    /// Those with most at stake first.
    choices: &'a [Choice],
    /// By sum: what makes it comparable with the others.
    scales: Vec<f64>,
    /// The literals decided on, each with the domain's mark before it.
    decisions: Vec<(Lit, usize)>,
    /// A stack, with a lower bound on every sum for each entry in `bounds`.
    pending: Vec<Pending>,
    bounds: Vec<i64>,
    /// Scratch space: a bound, the prices of one choice's options, their order, and costs.
    bound: Vec<i64>,
    prices: Vec<i64>,
    ranking: Vec<(f64, usize, Lit)>,
    costs: Vec<Cost>,
}

/// Proves the front of any formula whose ratios are defined for all its solutions.
pub async fn solve(cx: &Context, formula: &Formula) -> Ending {
    cx.announce("Trying all solutions that could still be on the front");
    let paired = pair_products(formula);
    let problem = Problem::new(cx, formula, |product| !paired[product.var.index()]).await;
    let Some(mut domain) = Domain::new(&problem) else { return Ending::Proven };
    let sums = Sums::new(formula, &paired);
    cx.work(20 * formula.products().len() as u64).await;
    let own = || (0..problem.variables).map(Var::new).filter(|var| !paired[var.index()]);
    if !domain.take_harmless(own(), |lit| sums.is_gratis(lit)) {
        return Ending::Proven;
    }
    let mut scales = vec![1.0; sums.width];
    own().for_each(|var| scales.iter_mut().zip(sums.stakes(var)).for_each(|(scale, stake)| *scale += stake));
    let groups =
        problem.groups.iter().map(|&row| Choice { lits: problem.rows[row].lits().collect(), is_group: true });
    let singles = own().filter(|&var| !problem.is_grouped(var));
    let singles = singles.map(|var| Choice { lits: vec![var.negative(), var.positive()], is_group: false });
    let mut choices: Vec<Choice> = groups.chain(singles).collect();
    choices.sort_by_cached_key(|choice| {
        let stakes = choice.lits.iter().flat_map(|lit| sums.stakes(lit.var()).zip(&scales));
        std::cmp::Reverse(stakes.map(|(stake, scale)| stake / scale).sum::<f64>().to_bits())
    });
    let (decisions, pending, bounds, bound, prices, ranking, costs) = Default::default();
    let choices = &choices;
    let mut search = Enumeration {
        cx,
        formula,
        domain,
        sums,
        choices,
        scales,
        decisions,
        pending,
        bounds,
        bound,
        prices,
        ranking,
        costs,
    };
    search.sums.settle(&search.domain);
    let mut board = Board::new(cx, "enumerate", Vec::new());
    while let Some(words) = board.take() {
        if let Some(parts) = search.work_on(&words, &mut board).await {
            board.replace(parts);
        }
        search.retreat(0);
        search.pending.clear();
        search.bounds.clear();
    }
    Ending::Proven
}

impl Enumeration<'_> {
    /// A task is a list of literals. Returns the parts into which it falls, or `None` if it was left to others.
    async fn work_on(&mut self, words: &[i64], board: &mut Board<'_>) -> Option<Vec<Vec<i64>>> {
        let started = self.cx.ticks();
        if words.iter().all(|&index| self.decide(Lit::from_index(index as usize))) {
            self.expand();
        }
        for turn in 0u64.. {
            match if turn % 16 == 15 { board.advice(self.cx.ticks() - started) } else { Advice::Continue } {
                Advice::Leave => return None,
                Advice::Share => return Some(self.frontier()),
                Advice::Continue => {}
            }
            let Some(Pending { lit, depth }) = self.pending.pop() else { break };
            self.bound.clear();
            self.bound.extend(self.bounds.drain(self.pending.len() * self.sums.width..));
            if !self.is_covered() {
                self.retreat(depth);
                if self.decide(lit) {
                    self.expand();
                }
            }
            self.cx.work(2 * self.domain.take_ticks()).await;
        }
        Some(Vec::new())
    }

    fn frontier(&self) -> Vec<Vec<i64>> {
        let part = |pending: &Pending| {
            let above = self.decisions[..pending.depth].iter().map(|decision| decision.0);
            above.chain([pending.lit]).map(|lit| lit.index() as i64).collect()
        };
        self.pending.iter().map(part).collect()
    }

    /// False on a conflict.
    fn decide(&mut self, lit: Lit) -> bool {
        self.decisions.push((lit, self.domain.mark()));
        let consistent = self.domain.assume(lit);
        if consistent {
            self.cx.charge(self.sums.settle(&self.domain));
        }
        consistent
    }

    /// Keeps only the first `depth` decisions.
    fn retreat(&mut self, depth: usize) {
        for (_, mark) in self.decisions.drain(depth..).rev() {
            self.sums.refund(&self.domain, mark);
            self.domain.undo(mark);
        }
    }

    fn is_covered(&mut self) -> bool {
        self.cx.charge(4 + 30 * (self.sums.width - self.formula.objectives.len()) as u64);
        least_costs(self.formula, &self.bound, &mut self.costs);
        self.cx.covers(&self.costs)
    }

    /// Lists the prices of a choice's open options, end to end. False if the choice has been made.
    fn list_prices(&mut self, choice: &Choice) -> bool {
        let (domain, sums) = (&self.domain, &self.sums);
        let open = choice.lits.iter().copied().filter(|lit| domain.is_free(lit.var()));
        self.prices.clear();
        open.clone().for_each(|lit| self.prices.extend_from_slice(sums.price(lit)));
        for sum in (0..sums.width).filter(|_| choice.is_group) {
            let all_false: i64 = open.clone().map(|lit| sums.price(!lit)[sum]).sum();
            if all_false > 0 {
                let prices = self.prices.iter_mut().skip(sum).step_by(sums.width);
                prices.zip(open.clone()).for_each(|(price, lit)| *price += all_false - sums.price(!lit)[sum]);
            }
        }
        self.cx.charge(1 + (choice.lits.len() + 2 * self.prices.len()) as u64 / 6);
        !self.prices.is_empty()
    }

    /// Adds `sign` times the cheapest of the listed prices to the bound.
    fn add_cheapest(&mut self, sign: i64) {
        for (sum, bound) in self.bound.iter_mut().enumerate() {
            *bound += sign * self.prices[sum..].iter().step_by(self.sums.width).min().unwrap_or(&0);
        }
    }

    /// Bounds the present node, and offers its solution or queues the options of its narrowest choice.
    fn expand(&mut self) {
        self.bound.clone_from(&self.sums.paid);
        let mut narrowest: Option<(usize, &Choice)> = None;
        for choice in self.choices {
            if self.list_prices(choice) {
                self.add_cheapest(1);
                narrowest = narrowest
                    .filter(|best| best.0 <= self.prices.len())
                    .or(Some((self.prices.len(), choice)));
            }
        }
        if self.is_covered() {
            return;
        }
        let Some((_, choice)) = narrowest else {
            self.cx.offer(self.domain.solution());
            return;
        };
        self.list_prices(choice);
        self.add_cheapest(-1);
        let open = choice.lits.iter().filter(|lit| self.domain.is_free(lit.var()));
        self.ranking.clear();
        for (place, (&lit, prices)) in open.zip(self.prices.chunks_exact(self.sums.width)).enumerate() {
            self.ranking.push((
                prices.iter().zip(&self.scales).map(|(&price, scale)| price as f64 / scale).sum(),
                place,
                lit,
            ));
        }
        self.ranking.sort_by(|a, b| b.0.total_cmp(&a.0));
        for &(_, place, lit) in &self.ranking {
            self.pending.push(Pending { lit, depth: self.decisions.len() });
            let prices = &self.prices[place * self.sums.width..];
            self.bounds.extend(self.bound.iter().zip(prices).map(|(bound, price)| bound + price));
        }
    }
}
