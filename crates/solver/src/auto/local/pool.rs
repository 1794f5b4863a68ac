//! An engine's own archive: it gives directions and starting points, and exchanges points with the run's archive.

use crate::sorting::Sorting;
use std::cell::Cell;
use std::rc::Rc;

use super::bounded_archive::BoundedArchive;
use super::focus::Focus;
use crate::front::Scale;
use crate::heuristics::direction::{Direction, spans};
use crate::model::{Formula, Objective, Solution};
use crate::random::Random;
use crate::search::{Context, SLICE};

/// Publishing goes from coarse to fine, so that what is left when its time runs out matters least.
const MESHES: [f64; 5] = [0.05, 0.015, 0.005, 0.001, 0.0];
/// What a published point costs those who receive it, in ticks.
const DELIVERY_TICKS: u64 = 200;

struct Member {
    solution: Rc<Solution>,
    /// How many of the meshes it has been tried at; all, if it needs no publishing.
    tried: Cell<usize>,
    explored: Cell<bool>,
}

pub struct Pool<'a> {
    cx: &'a Context,
    found: BoundedArchive<Member>,
    /// A copy of the run's front.
    shown: BoundedArchive<()>,
    focus: Focus<'a>,
    /// For each objective, a typical extent: used until the front has one of its own.
    units: Vec<f64>,
    scale: Option<Scale>,
    revision: u64,
    directions: u64,
    kept: u64,
    /// The engine's own ticks; the context counts those of all engines.
    spent: u64,
    next_exchange: u64,
    /// Ticks that publishing may still use: a share of those spent searching.
    credit: i64,
}

impl<'a> Pool<'a> {
    /// `capacity` is roughly the most points that the engine lets the run's front grow to.
    pub fn new(cx: &'a Context, units: Vec<f64>, capacity: usize) -> Self {
        Self {
            cx,
            found: BoundedArchive::new(units.len(), 3 * capacity),
            shown: BoundedArchive::new(units.len(), capacity),
            focus: Focus::new(cx, units.len()),
            units,
            scale: None,
            revision: 0,
            directions: 0,
            kept: 0,
            spent: 0,
            next_exchange: 0,
            credit: SLICE as i64,
        }
    }

    /// For a formula whose solutions take this many decisions.
    pub fn for_formula(cx: &'a Context, formula: &Formula, decisions: usize) -> Self {
        let extent = |objective: &Objective| {
            let range = objective.linear.greatest() - objective.linear.constant;
            (range as f64 / objective.scale as f64 + objective.ratios.len() as f64).max(1e-9) / 8.0
        };
        // A front is printed, and sent to a page, whole: larger solutions get fewer points.
        let capacity =
            (6_000_000 / decisions).clamp(300, if formula.objectives.len() <= 3 { 9000 } else { 4000 });
        Self::new(cx, formula.objectives.iter().map(extent).collect(), capacity)
    }

    pub fn objectives(&self) -> usize {
        self.units.len()
    }

    pub fn len(&self) -> usize {
        self.found.set.len()
    }

    pub fn is_empty(&self) -> bool {
        self.found.set.is_empty()
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// About what a dominance test costs: a tree prunes less with each further objective.
    pub fn lookup_ticks(&self) -> u64 {
        let (depth, extra) = (u64::from((self.len() + 1).ilog2()), self.units.len().saturating_sub(2) as u64);
        1 + (depth / 4 + depth * extra * extra.min(4) * depth / 16).min(self.len() as u64)
    }

    /// How many of the engine's own solutions were news.
    pub fn kept(&self) -> u64 {
        self.kept
    }

    /// Whether a feasible solution with these costs would be news.
    #[inline]
    pub fn admits(&mut self, costs: &[f64]) -> bool {
        self.found.admits(costs)
    }

    /// Keeps a feasible solution whose costs the pool admits.
    pub fn add(&mut self, costs: &[f64], solution: Solution) {
        self.keep(costs, solution, 0);
        self.kept += 1;
    }

    fn keep(&mut self, costs: &[f64], solution: Solution, tried: usize) {
        if self.is_empty() {
            self.next_exchange = 0;
        }
        self.focus.note(costs);
        let tried = if self.focus.wants(costs) { tried } else { MESHES.len() };
        let member = Member { solution: Rc::new(solution), tried: tried.into(), explored: false.into() };
        self.found.set.insert(costs, member, drop);
        self.cx.charge(40 + 4 * self.lookup_ticks());
    }

    /// Counts the engine's work. From time to time it takes in others' points and publishes its own.
    pub async fn work(&mut self, ticks: u64) {
        self.spent += ticks;
        self.credit = (self.credit + ticks as i64 / 4).min(30 * SLICE as i64);
        if self.spent >= self.next_exchange {
            self.import().await;
            self.publish().await;
            self.next_exchange = self.spent + (self.spent / 10).clamp(SLICE / 2, 30 * SLICE);
        }
        self.cx.work(ticks).await;
    }

    async fn import(&mut self) {
        for point in self.cx.points_since(&mut self.revision) {
            let costs = point.approximate_costs();
            self.shown.set.insert(&costs, (), drop);
            if self.found.is_uncovered_within(&costs, 0.0) {
                self.keep(&costs, point.solution.clone(), MESHES.len());
            }
            self.cx.work(20 + 3 * self.lookup_ticks()).await;
        }
        self.scale = Scale::around(self.found.set.iter().map(|(costs, _)| costs));
        if let Some(scale) = &self.scale {
            self.found.measure(scale);
            self.shown.measure(scale);
        }
        self.cx.charge(2 * self.len() as u64);
    }

    async fn publish(&mut self) {
        let mut waiting: Vec<_> =
            self.found.set.iter().filter(|(_, member)| member.tried.get() < MESHES.len()).collect();
        // Out of the set's order, which would serve one end of the front first.
        Random::new(self.spent).shuffle(&mut waiting);
        for (level, mesh) in MESHES.into_iter().enumerate() {
            for (costs, member) in waiting.iter().filter(|(_, member)| member.tried.get() == level) {
                if self.credit <= 0 {
                    return;
                }
                member.tried.set(level + 1);
                if self.shown.is_uncovered_within(costs, mesh) && self.shown.admits(costs) {
                    let before = self.cx.ticks();
                    member.tried.set(MESHES.len());
                    self.shown.set.insert(costs, (), drop);
                    self.cx.offer(Solution::clone(&member.solution));
                    self.cx.charge(DELIVERY_TICKS + 4 * self.lookup_ticks());
                    self.credit -= (self.cx.ticks() - before) as i64;
                }
                self.cx.work(2 + self.lookup_ticks()).await;
            }
        }
    }

    pub fn next_direction(&mut self, random: &mut Random) -> Direction {
        self.directions += 1;
        let spans = spans(self.scale.as_ref(), &self.units);
        let drawn = Direction::draw(self.directions, self.cx.worker, &spans, &self.found.set, random);
        self.focus.turn(drawn, &spans, &self.found.set, random)
    }

    /// The member with the best score.
    pub fn best(&self, direction: &Direction) -> Option<Rc<Solution>> {
        self.cx.charge(self.len() as u64);
        let scored = self.found.set.iter().map(|(costs, member)| (direction.score(costs), member));
        scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, member)| member.solution.clone())
    }

    /// The members whose score is within `margin` of the best and that nobody has explored, best first, with their
    /// costs. At most `most` are returned, and they count as explored from now on.
    pub fn best_unexplored(
        &self,
        direction: &Direction,
        margin: f64,
        most: usize,
    ) -> Vec<(Vec<f64>, Rc<Solution>)> {
        self.cx.charge(self.len() as u64);
        let (mut best, mut near) = (f64::INFINITY, Vec::new());
        for (costs, member) in self.found.set.iter() {
            let score = direction.score(costs);
            best = best.min(score);
            if !member.explored.get() && score <= best + margin {
                near.push((score, costs, member));
            }
        }
        near.retain(|&(score, ..)| score <= best + margin);
        near.order_by(|a, b| a.0.total_cmp(&b.0));
        near.truncate(most);
        near.iter().for_each(|(.., member)| member.explored.set(true));
        near.into_iter().map(|(_, costs, member)| (costs.to_vec(), member.solution.clone())).collect()
    }

    /// A random member, if possible one that is asked for and that this has not returned before.
    pub fn next_to_explore(&self, random: &mut Random) -> Option<Rc<Solution>> {
        let mut chosen = None;
        for _ in 0..self.len().min(32) {
            let (costs, member) = self.found.set.get(random.below(self.len()));
            chosen = Some(member);
            if self.focus.wants(costs) && !member.explored.replace(true) {
                break;
            }
        }
        chosen.map(|member| member.solution.clone())
    }
}
