//! Depth-first enumeration with propagation, for small formulas with products or ratios in their objectives.
//!
//! Every open choice, an exactly-one group or a single variable, must cost at least its cheapest option
//! given what is already true. A branch is dropped when the archive covers the costs that this adds up to.

mod endgame;
mod sums;

use super::domain::Domain;
use super::problem::Problem;
use super::tasks::{Advice, Task, TaskTree};
use crate::auto::ablation::uses;
use crate::model::{Cost, Formula, Lit, Var};
use crate::search::{Context, Ending};
use crate::sorting::Sorting;
use endgame::{Endgame, OPTIONS};
pub use sums::pair_products;
use sums::{Sums, least_costs};

/// Exactly one of these literals is true: a group, or a variable's two.
struct Choice {
    lits: Vec<Lit>,
    /// It is a group in which being false can cost something.
    has_costly_negations: bool,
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
    /// Those with the greatest weights first.
    choices: &'a [Choice],
    /// By sum: what makes it comparable with the others.
    scales: Vec<f64>,
    /// Whether pairs of options that exclude each other have said all about the constraints so far.
    is_pairwise: bool,
    /// The literals decided on, each with the domain's mark before it.
    decisions: Vec<(Lit, usize)>,
    /// A stack, with a lower bound on every sum for each entry in `bounds`.
    pending: Vec<Pending>,
    bounds: Vec<i64>,
    /// Scratch space: a bound, one choice's options, their bounds and their order, and costs.
    bound: Vec<i64>,
    options: Vec<Lit>,
    unranked: Vec<i64>,
    ranking: Vec<(f64, usize)>,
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
    if !domain.fix_pure_literals(own(), |lit| sums.costs_nothing(lit)) {
        return Ending::Proven;
    }
    let mut scales = vec![1.0; sums.width];
    own().for_each(|var| {
        scales.iter_mut().zip(sums.total_weights(var)).for_each(|(scale, weight)| *scale += weight)
    });
    let groups = problem.groups.iter().map(|&row| Choice {
        lits: problem.rows[row].lits().collect(),
        has_costly_negations: problem.rows[row].lits().any(|lit| !sums.costs_nothing(!lit)),
    });
    let singles = own().filter(|&var| !problem.is_grouped(var));
    let singles =
        singles.map(|var| Choice { lits: vec![var.negative(), var.positive()], has_costly_negations: false });
    let mut choices: Vec<Choice> = groups.chain(singles).collect();
    choices.sort_by_cached_key(|choice| {
        let total_weights = choice.lits.iter().flat_map(|lit| sums.total_weights(lit.var()).zip(&scales));
        std::cmp::Reverse(total_weights.map(|(weight, scale)| weight / scale).sum::<f64>().to_bits())
    });
    let (decisions, pending, bounds, bound, options, unranked, ranking, costs) = Default::default();
    let choices = &choices;
    let mut search = Enumeration {
        cx,
        formula,
        domain,
        sums,
        choices,
        scales,
        is_pairwise: problem.rows.iter().all(|row| row.at_most_one().is_some())
            && choices.iter().all(|choice| !choice.has_costly_negations),
        decisions,
        pending,
        bounds,
        bound,
        options,
        unranked,
        ranking,
        costs,
    };
    search.sums.settle(&search.domain);
    let mut tree = TaskTree::new(cx, "enumerate", Task::default());
    while let Some(task) = tree.take() {
        if let Some(parts) = search.work_on(&task, &mut tree).await {
            tree.replace(parts);
        }
        search.retreat(0);
        search.pending.clear();
        search.bounds.clear();
    }
    Ending::Proven
}

impl Enumeration<'_> {
    /// Returns the parts into which the task falls, or `None` if it was left to others.
    async fn work_on(&mut self, task: &Task, tree: &mut TaskTree<'_>) -> Option<Vec<Task>> {
        if task.assumed.iter().all(|&lit| self.decide(lit)) {
            self.expand().await;
        }
        for turn in 0u64.. {
            match if turn % 16 == 15 { tree.advice() } else { Advice::Continue } {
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
                    self.expand().await;
                }
            }
            self.cx.work(self.domain.take_ticks()).await;
        }
        Some(Vec::new())
    }

    fn frontier(&self) -> Vec<Task> {
        let part = |pending: &Pending| {
            let above = self.decisions[..pending.depth].iter().map(|decision| decision.0);
            Task { assumed: above.chain([pending.lit]).collect(), corners: Vec::new() }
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

    /// Lists a choice's open options. False if the choice has been made.
    fn list_options(&mut self, choice: &Choice) -> bool {
        // Which options are open is hard to predict, so they are gathered without branching.
        self.options.clone_from(&choice.lits);
        let mut count = 0;
        for &lit in &choice.lits {
            self.options[count] = lit;
            count += usize::from(self.domain.is_free(lit.var()));
        }
        self.options.truncate(count);
        self.cx.charge(1 + (choice.lits.len() + 2 * count * self.sums.width) as u64 / 8);
        count > 0
    }

    /// What each listed option of `choice` adds to one sum.
    fn prices(&self, choice: &Choice, sum: usize) -> impl Iterator<Item = i64> + '_ {
        let has_costly_negations = choice.has_costly_negations;
        let when_false = move |lit: Lit| if has_costly_negations { self.sums.price(!lit)[sum] } else { 0 };
        let all_false: i64 = self.options.iter().map(|&lit| when_false(lit)).sum();
        self.options.iter().map(move |&lit| all_false - when_false(lit) + self.sums.price(lit)[sum])
    }

    /// Bounds the present node, and offers its solution or queues the options of its narrowest choice.
    async fn expand(&mut self) {
        self.bound.clone_from(&self.sums.paid);
        let mut narrowest: Option<(usize, &Choice)> = None;
        let (mut options, mut combinations) = (0, 1.0);
        for choice in self.choices {
            if self.list_options(choice) {
                options += self.options.len();
                combinations *= self.options.len() as f64;
                (0..self.sums.width)
                    .for_each(|sum| self.bound[sum] += self.prices(choice, sum).min().unwrap_or(0));
                narrowest = narrowest
                    .filter(|best| best.0 <= self.options.len())
                    .or(Some((self.options.len(), choice)));
            }
        }
        match narrowest {
            _ if self.is_covered() => {
                #[cfg(test)]
                crate::testing::hit("a covered bound");
            }
            Some(_)
                if self.is_pairwise
                    && options <= OPTIONS
                    && combinations <= self.cx.tuning.endgame_combinations
                    && uses(self.cx, "Endgame of an enumeration") =>
            {
                self.finish().await;
            }
            Some((_, choice)) => self.queue(choice),
            None => drop(self.cx.offer(self.domain.solution())),
        }
    }

    /// Searches all that is below the present node as an [`Endgame`].
    async fn finish(&mut self) {
        let all = self.choices;
        let open = |choice| self.list_options(choice).then(|| self.options.clone());
        let choices: Vec<Vec<Lit>> = all.iter().filter_map(open).collect();
        let mut game = Endgame::new(&choices, &mut self.domain, &self.sums);
        self.cx.charge(choices.iter().map(Vec::len).sum::<usize>().pow(2) as u64);
        while !game.is_over() {
            let ticks = game.advance(&mut self.bound);
            let goes_on = ticks.is_some() && !self.is_covered();
            #[cfg(test)]
            crate::testing::hit_if(ticks.is_some() && !goes_on, "a covered bound in an endgame");
            if goes_on && let Some(options) = game.descend() {
                let mark = self.domain.mark();
                if options.into_iter().all(|lit| self.domain.assume(lit)) {
                    self.cx.offer(self.domain.solution());
                } else {
                    self.is_pairwise = false;
                }
                self.domain.undo(mark);
            }
            self.cx.work(ticks.unwrap_or(1)).await;
        }
    }

    /// Queues the options of a choice, each with its own bound, so that the cheapest comes up first.
    fn queue(&mut self, choice: &Choice) {
        self.list_options(choice);
        let (width, mut bounds) = (self.sums.width, std::mem::take(&mut self.unranked));
        bounds.resize(self.options.len() * width, 0);
        for (sum, bound) in self.bound.iter().enumerate() {
            let others = bound - self.prices(choice, sum).min().unwrap_or(0);
            self.prices(choice, sum)
                .enumerate()
                .for_each(|(place, price)| bounds[place * width + sum] = others + price);
        }
        let size = |bound: &[i64]| {
            bound.iter().zip(&self.scales).map(|(&sum, scale)| sum as f64 / scale).sum::<f64>()
        };
        self.ranking.clear();
        self.ranking.extend(bounds.chunks_exact(width).map(size).zip(0..));
        self.ranking.order_by(|a, b| b.0.total_cmp(&a.0));
        for &(_, place) in &self.ranking {
            self.pending.push(Pending { lit: self.options[place], depth: self.decisions.len() });
            self.bounds.extend(&bounds[place * width..][..width]);
        }
        self.unranked = bounds;
    }
}
