//! Rewrites a subproblem's objectives so that more of their cost is paid early, which tightens the lower
//! bounds that the Pareto constraint works from. No solution changes its value.
//!
//! Exactly one literal of a group is true, so the least that its literals cost is certain. Likewise `x` is
//! the sum of its products with a group, so the least that those cost is paid as soon as `x` is true. On
//! assignment problems these are the row and column reductions of the Hungarian method.

use super::subproblem::Subproblem;
use crate::model::{Formula, Linear, Lit, Term, Var};
use crate::search::Context;

/// Spreading a cost over a group multiplies it, so only objectives with room for that are rewritten.
const MAX_SPAN: i64 = 1 << 36;

/// An objective with a weight for each literal, so that a weight may pass through zero.
struct Costs {
    weights: Vec<i64>,
    constant: i64,
}

impl Costs {
    fn new(linear: &Linear, variables: usize) -> Self {
        let mut weights = vec![0; 2 * variables];
        linear.terms.iter().for_each(|term| weights[term.lit.index()] = term.weight);
        Self { weights, constant: linear.constant }
    }

    /// What it adds to make `lit` true rather than false.
    fn price(&self, lit: Lit) -> i64 {
        self.weights[lit.index()] - self.weights[(!lit).index()]
    }

    /// `factor` is true exactly when one of `products` is.
    fn reduce_products(&mut self, factor: Lit, products: &[Lit]) {
        let least = products.iter().map(|&product| self.price(product)).min().unwrap_or(0).max(0);
        products.iter().for_each(|product| self.weights[product.index()] -= least);
        self.weights[factor.index()] += least;
    }

    /// Takes out the second least price, so that losing the cheapest literal is paid for at once too.
    fn reduce_group(&mut self, group: &[Lit]) {
        let keep_two =
            |(least, second): (i64, i64), price: i64| (least.min(price), second.min(least.max(price)));
        let (_, second) = group.iter().map(|&lit| self.price(lit)).fold((i64::MAX, i64::MAX), keep_two);
        group.iter().for_each(|lit| self.weights[lit.index()] -= second);
        self.constant += second;
    }

    fn finish(&self) -> Option<Linear> {
        let terms = self.weights.iter().enumerate().filter(|(_, weight)| **weight != 0);
        let terms = terms.map(|(index, &weight)| Term::new(weight, Lit::from_index(index)));
        Linear::new(terms.collect(), self.constant).ok()
    }
}

pub async fn reduce_objectives(cx: &Context, subproblem: &mut Subproblem) {
    let (groups, formula) = (subproblem.groups(), &mut subproblem.formula);
    let reducible = |linear: &Linear| linear.greatest() - linear.constant < MAX_SPAN;
    if groups.is_empty() || !formula.objectives.iter().all(|objective| reducible(&objective.linear)) {
        return;
    }
    let variables = formula.variables();
    let mut costs: Vec<Costs> =
        formula.objectives.iter().map(|objective| Costs::new(&objective.linear, variables)).collect();
    if !formula.products().is_empty() {
        reduce_products(cx, formula, &groups, &mut costs).await;
    }
    for (objective, mut costs) in formula.objectives.iter_mut().zip(costs) {
        groups.iter().for_each(|group| costs.reduce_group(group));
        if let Some(linear) = costs.finish().filter(|linear| linear.constant >= objective.linear.constant) {
            objective.linear = linear;
        }
        cx.work(5 * variables as u64).await;
    }
}

/// What a literal has to do with the factor at hand.
#[derive(Clone, Copy)]
enum Link {
    None,
    /// They share a group.
    Excluded,
    Product(Var),
}

async fn reduce_products(cx: &Context, formula: &Formula, groups: &[Vec<Lit>], costs: &mut [Costs]) {
    let literals = 2 * formula.products()[0].var.index();
    let (mut partners, mut groups_of) = (vec![Vec::new(); literals], vec![Vec::new(); literals]);
    for product in formula.products() {
        if let [first, second] = *product.factors {
            partners[first.index()].push((second, product.var));
            partners[second.index()].push((first, product.var));
        }
    }
    for (index, group) in groups.iter().enumerate() {
        group.iter().for_each(|lit| groups_of[lit.index()].push(index));
    }
    let (mut bonds, mut visited, mut products) =
        (vec![Link::None; literals], vec![None; groups.len()], Vec::new());
    for factor in (0..literals).map(Lit::from_index).filter(|factor| !partners[factor.index()].is_empty()) {
        let (partners, own) = (&partners[factor.index()], &groups_of[factor.index()]);
        let rivals = own.iter().flat_map(|&group| &groups[group]).filter(|&&rival| rival != factor);
        partners.iter().for_each(|&(partner, product)| bonds[partner.index()] = Link::Product(product));
        rivals.clone().for_each(|rival| bonds[rival.index()] = Link::Excluded);
        for &group in partners.iter().flat_map(|(partner, _)| &groups_of[partner.index()]) {
            if visited[group].replace(factor) == Some(factor) {
                continue;
            }
            products.clear();
            let covered = groups[group].iter().all(|lit| match bonds[lit.index()] {
                Link::None => false,
                Link::Excluded => true,
                Link::Product(product) => {
                    products.push(product.positive());
                    true
                }
            });
            if covered {
                costs.iter_mut().for_each(|costs| costs.reduce_products(factor, &products));
            }
        }
        rivals
            .chain(partners.iter().map(|(partner, _)| partner))
            .for_each(|lit| bonds[lit.index()] = Link::None);
        cx.work(4 * partners.len() as u64).await;
    }
}
