//! Packs what is left of the live constraints into one 128-bit state.
//!
//! Each constraint is a budget that options spend. From the first layer that touches it to the last it
//! has a field in the state, with a guard bit on top that shows an overdraft; then the field is reused.

use rustc_hash::FxHashMap;

use crate::auto::numeric::choices::Choice;
use crate::auto::numeric::domain::Domain;
use crate::model::Lit;

/// More constraints than this cannot have fields at once.
const MOST_OPEN: usize = 64;

#[derive(Clone, Copy)]
struct Budget {
    /// Its row; `None` for a clause of two literals.
    row: Option<usize>,
    /// It must be spent to the last unit.
    exact: bool,
    /// What is left once every choice has spent the least it can.
    left: i64,
    /// The most that the choices can spend beyond that.
    demand: i64,
}

impl Budget {
    fn binds(&self) -> bool {
        self.demand > self.left
    }

    fn bits(&self) -> u32 {
        65 - self.left.leading_zeros()
    }
}

/// What each choice spends of each live constraint.
pub struct Usage {
    budgets: Vec<Budget>,
    /// By choice: budgets, each with what every option spends of it beyond the least.
    spends: Vec<Vec<(usize, Vec<i64>)>>,
}

/// A field that may hold more than later layers can spend.
pub struct Cap {
    pub shift: u32,
    pub mask: u64,
    pub most: u64,
    /// More than `most` is a dead end rather than a surplus.
    pub exact: bool,
    pub row: Option<usize>,
}

/// A field of an equality, which later layers must spend to the last unit.
#[derive(Clone, Copy)]
pub struct Equality {
    pub budget: usize,
    pub shift: u32,
    pub mask: u64,
}

/// How one layer changes the state.
#[derive(Default)]
pub struct Transition {
    /// The full budgets of the fields that start here.
    pub opening: u128,
    /// The guard bits of the fields that it touches.
    pub guards: u128,
    /// By option; `None` if that alone overdraws a budget.
    pub spends: Vec<Option<u128>>,
    pub caps: Vec<Cap>,
    /// The equalities that have a field before this layer.
    pub equalities: Vec<Equality>,
}

pub struct Packing {
    pub transitions: Vec<Transition>,
    /// The most bits in use at once, guards aside.
    pub bits: u32,
}

impl Usage {
    /// `None` if there are far too many live constraints.
    pub fn new(domain: &Domain, choices: &[Choice]) -> Option<Self> {
        let mut usage = Self { budgets: Vec::new(), spends: Vec::new() };
        let mut numbers = FxHashMap::default();
        for choice in choices {
            // By budget: what all options spend, and what each spends on top.
            let mut touched: Vec<(usize, i64, Vec<i64>)> = Vec::new();
            let all = choice.group.iter().map(|&lit| (!lit, None, 1));
            let each = choice.options.iter().enumerate().flat_map(|(option, &lit)| {
                [(lit, Some(option), 1), (!lit, Some(option), -1)]
                    .into_iter()
                    .take(1 + usize::from(!choice.group.is_empty()))
            });
            for (lit, option, sign) in all.chain(each) {
                for (budget, amount) in usage.spent_by(domain, lit, &mut numbers) {
                    let place = touched.iter().position(|entry| entry.0 == budget).unwrap_or_else(|| {
                        touched.push((budget, 0, vec![0; choice.options.len()]));
                        touched.len() - 1
                    });
                    let (_, common, extra) = &mut touched[place];
                    *option.map_or(common, |option| &mut extra[option]) += sign * amount;
                    if touched.len() > MOST_OPEN {
                        return None;
                    }
                }
            }
            usage.enter(touched);
            if usage.budgets.len() > MOST_OPEN + 2 * choices.len() {
                return None;
            }
        }
        Some(usage)
    }

    /// The live budgets that `lit` spends, with the amounts. `numbers` remembers the ones met before.
    fn spent_by(
        &mut self,
        domain: &Domain,
        lit: Lit,
        numbers: &mut FxHashMap<(usize, usize), Option<usize>>,
    ) -> Vec<(usize, i64)> {
        let problem = domain.problem;
        let mut add = |budget: Budget| {
            self.budgets.push(budget);
            self.budgets.len() - 1
        };
        let mut spent = Vec::new();
        for spend in &problem.spends[lit.index()] {
            let (index, row) = (spend.budget / 2, &problem.rows[spend.budget / 2]);
            // Either budget of an equality says it all; the smaller needs fewer bits.
            let side =
                2 * index + usize::from(row.equal && domain.budget(2 * index + 1) < domain.budget(2 * index));
            let number = numbers.entry((index, usize::MAX)).or_insert_with(|| {
                let (free, left) =
                    (row.terms.iter().filter(|term| domain.is_free(term.lit.var())), domain.budget(side));
                let live = row.equal || free.map(|term| term.weight).sum::<i64>() > left;
                live.then(|| add(Budget { row: Some(index), exact: row.equal, left, demand: 0 }))
            });
            spent.extend(number.filter(|_| spend.budget == side).map(|number| (number, spend.amount)));
        }
        // One more than can be open is enough to make the caller give up.
        for other in problem.implied[lit.index()]
            .iter()
            .filter(|other| domain.is_free(other.var()))
            .take(MOST_OPEN + 1)
        {
            let (a, b) = (lit.index(), (!*other).index());
            let pair = || Some(add(Budget { row: None, exact: false, left: 1, demand: 0 }));
            spent.extend(numbers.entry((a.min(b), a.max(b))).or_insert_with(pair).map(|number| (number, 1)));
        }
        spent
    }

    fn enter(&mut self, touched: Vec<(usize, i64, Vec<i64>)>) {
        let mut spends = Vec::new();
        for (number, common, mut extra) in touched {
            let least = extra.iter().copied().min().unwrap_or(0);
            extra.iter_mut().for_each(|amount| *amount -= least);
            let most = extra.iter().copied().max().unwrap_or(0);
            self.budgets[number].left -= common + least;
            self.budgets[number].demand += most;
            spends.extend((most > 0).then_some((number, extra)));
        }
        self.spends.push(spends);
    }

    pub fn budgets(&self) -> usize {
        self.budgets.len()
    }

    /// The equalities that a choice spends of, each with what every option spends.
    pub fn exact_spends(&self, choice: usize) -> impl Iterator<Item = &(usize, Vec<i64>)> + Clone {
        self.spends[choice].iter().filter(|(number, _)| self.budgets[*number].exact)
    }

    /// Whether some constraint fails whatever is chosen.
    pub fn is_infeasible(&self) -> bool {
        self.budgets.iter().any(|budget| budget.left < 0 || budget.exact && budget.demand < budget.left)
    }

    /// Lays out the state for the choices in this order; `None` if it does not fit. Not if it is infeasible.
    pub fn pack(&self, choices: &[Choice], order: &[usize]) -> Option<Packing> {
        let mut demands: Vec<i64> = self.budgets.iter().map(|budget| budget.demand).collect();
        let mut shifts = vec![None; self.budgets.len()];
        let (mut occupied, mut open, mut equalities) = (0u128, 0, Vec::<Equality>::new());
        let mut packing = Packing { transitions: Vec::new(), bits: 0 };
        for &choice in order {
            let spends = vec![Some(0); choices[choice].options.len()];
            let mut transition =
                Transition { spends, equalities: equalities.clone(), ..Transition::default() };
            let mut released = 0;
            for (number, amounts) in &self.spends[choice] {
                let budget = &self.budgets[*number];
                if !budget.binds() && !budget.exact {
                    continue;
                }
                let (bits, field) = (budget.bits(), (1u128 << budget.bits()) - 1);
                let shift = match shifts[*number] {
                    Some(shift) => shift,
                    None => {
                        let shift = (0..=128 - bits).find(|shift| occupied & field << shift == 0)?;
                        (occupied, open) = (occupied | field << shift, open + 1);
                        transition.opening |= (budget.left as u128) << shift;
                        equalities.extend(budget.exact.then_some(Equality {
                            budget: *number,
                            shift,
                            mask: (field >> 1) as u64,
                        }));
                        *shifts[*number].insert(shift)
                    }
                };
                transition.guards |= 1 << (shift + bits - 1);
                for (spend, &amount) in transition.spends.iter_mut().zip(amounts) {
                    *spend = spend
                        .filter(|_| amount <= budget.left)
                        .map(|spend| spend | (amount as u128) << shift);
                }
                demands[*number] -= amounts.iter().max()?;
                let (most, Budget { exact, row, .. }) = (demands[*number], *budget);
                if most < budget.left {
                    transition.caps.push(Cap {
                        shift,
                        mask: (field >> 1) as u64,
                        most: most as u64,
                        exact,
                        row,
                    });
                }
                if most == 0 {
                    released |= field << shift;
                    equalities.retain(|equality| equality.budget != *number);
                }
            }
            packing.bits = packing.bits.max(occupied.count_ones() - open);
            (occupied, open) = (occupied & !released, open - (released & transition.guards).count_ones());
            packing.transitions.push(transition);
        }
        Some(packing)
    }
}
