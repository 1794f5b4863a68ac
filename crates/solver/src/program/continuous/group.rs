//! Helpers that are tied to each other, and to no other helper.

use super::ties::{Ends, Sum, Ties};
use crate::program::Fraction;

/// Its helpers are numbered from 0.
#[derive(Default)]
pub struct Group {
    /// Each helper's number among all of them.
    pub members: Vec<usize>,
    pub bounds: Vec<Ends>,
    /// By helper, and then by minimised objective.
    pub costs: Vec<Vec<Fraction>>,
    /// Sums that may not be negative, each with whether that is conditional. An equality gives two.
    pub inequalities: Vec<(Sum, bool)>,
    /// By helper: its inequalities, with its coefficient in each.
    pub uses: Vec<Vec<(usize, Fraction)>>,
}

impl Group {
    fn add(&mut self, sum: Sum, is_conditional: bool) {
        sum.terms().for_each(|(helper, own)| self.uses[helper].push((self.inequalities.len(), own)));
        self.inequalities.push((sum, is_conditional));
    }

    /// By helper: whether it looks as if it only followed the others, as a largest load or a deviation does.
    pub fn followers(&self) -> Vec<bool> {
        let sum = |use_: &(usize, Fraction)| &self.inequalities[use_.0].0;
        let shared: Vec<Vec<&(usize, Fraction)>> =
            self.uses.iter().map(|uses| uses.iter().filter(|it| sum(it).len() > 1).collect()).collect();
        let costs = |helper: usize| self.costs[helper].iter().filter(|&&cost| cost != Fraction::ZERO);
        let is_pressed = |helper: usize, is_negative: bool| {
            costs(helper).next().is_some() && costs(helper).all(|cost| cost.is_negative() == is_negative)
        };
        let is_bound = |helper: usize| {
            shared[helper].iter().all(|use_| {
                let mut rivals =
                    sum(use_).terms().filter(|&(other, _)| other != helper && costs(other).next().is_some());
                is_pressed(helper, use_.1.is_negative())
                    && rivals.all(|(_, own)| own.is_negative() != use_.1.is_negative())
            })
        };
        let is_in_one_equality = |helper: usize| {
            is_pressed(helper, false) && matches!(shared[helper][..], [a, b] if a.1 == -b.1 && a.0 + 1 == b.0)
        };
        let objectives = |helper: usize| self.costs[helper].iter().map(|&cost| cost != Fraction::ZERO);
        let is_deviation = |helper: usize| {
            let is_twin = |(other, own): (usize, Fraction)| {
                own == -shared[helper][0].1
                    && is_in_one_equality(other)
                    && objectives(other).eq(objectives(helper))
            };
            is_in_one_equality(helper) && sum(shared[helper][0]).terms().any(is_twin)
        };
        (0..self.members.len()).map(|helper| is_bound(helper) || is_deviation(helper)).collect()
    }
}

impl Ties {
    /// The groups of the helpers that are not substituted.
    pub fn groups(&self) -> impl Iterator<Item = Group> {
        let (mut places, mut is_taken) = (vec![None; self.helpers.len()], vec![false; self.ties.len()]);
        (0..self.helpers.len()).filter_map(move |first| {
            let mut group = Group::default();
            let mut place_of = |helper: usize, group: &mut Group| {
                *places[helper].get_or_insert_with(|| {
                    group.members.push(helper);
                    group.bounds.push(self.helpers[helper].bounds);
                    group.costs.push(self.helpers[helper].costs.clone());
                    group.uses.push(Vec::new());
                    group.members.len() as u32 - 1
                })
            };
            if !self.helpers[first].is_substituted {
                place_of(first, &mut group);
            }
            let mut next = 0;
            while let Some(&member) = group.members.get(next) {
                next += 1;
                for &number in &self.helpers[member].ties {
                    let tie = &self.ties[number];
                    if std::mem::replace(&mut is_taken[number], true) || tie.sum.len() == 0 {
                        continue;
                    }
                    let mut sum = tie.sum.clone();
                    sum.helpers
                        .terms
                        .iter_mut()
                        .for_each(|term| term.0 = place_of(term.0 as usize, &mut group));
                    let opposite = tie.is_equality.then(|| sum.negated());
                    [sum].into_iter().chain(opposite).for_each(|sum| group.add(sum, tie.is_conditional));
                }
            }
            (next > 0).then_some(group)
        })
    }
}
