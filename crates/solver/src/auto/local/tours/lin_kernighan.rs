//! Chained Lin–Kernighan on one weighted map: a kick, a descent by chains of 3-opt moves, and back again if that
//! is no better. Applegate, Cook and Rohe, *Chained Lin-Kernighan for Large Traveling Salesman Problems* (INFORMS
//! Journal on Computing 15, 2003).

use std::ops::ControlFlow;

use super::moves::{self, Move};
use super::order::{Flip, Order};
use super::weighted::WeightedMap;
use crate::model::City;
use crate::random::Random;

/// The most 3-opt moves in a chain.
const DEPTH: usize = 5;
/// The most cities in each of the stretches that a kick rearranges.
const LONGEST_SEGMENT: usize = 30;

#[derive(Default)]
pub struct LinKernighan {
    pub order: Order,
    /// Cities whose roads have changed since moves were last tried from them.
    queue: Vec<City>,
    is_queued: Vec<bool>,
    /// The flips since the last tour that was kept, and what they have gained.
    journal: Vec<Flip>,
    gain: i64,
    /// The roads that the chain in hand has put in.
    added: Vec<[City; 2]>,
    operations: usize,
}

impl LinKernighan {
    pub fn load(&mut self, tour: &[City]) {
        self.order.load(tour);
        (self.queue, self.is_queued, self.gain) = (tour.to_vec(), vec![true; tour.len()], 0);
        self.journal.clear();
    }

    pub fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.operations) as u64 / 8
    }

    /// Tries the chains from one queued city. False if there is none, so that the tour is a local optimum.
    pub fn descend(&mut self, map: &WeightedMap) -> bool {
        let Some(city) = self.queue.pop() else { return false };
        self.is_queued[usize::from(city)] = false;
        // Taking a chain back may leave the same tour in the opposite direction.
        let neighbours = [true, false].map(|forward| self.order.next(city, forward));
        neighbours.into_iter().any(|other| self.improve(map, [city, other]));
        true
    }

    /// Whether the tour is another length than at the last [`LinKernighan::settle`].
    pub fn has_changed(&self) -> bool {
        self.gain != 0
    }

    /// Keeps the tour, or goes back to the last one kept if that was shorter.
    pub fn settle(&mut self) {
        if self.gain < 0 {
            self.undo_to(0);
        }
        self.journal.clear();
        self.gain = 0;
    }

    /// A double bridge: three stretches that follow each other, A B C, become C B A. It needs eight cities.
    pub fn kick(&mut self, map: &WeightedMap, random: &mut Random) {
        let count = self.order.cities.len();
        let mut place = random.below(count);
        let [[a, b], [c, d], [e, f], [g, h]] = [(); 4].map(|()| {
            place += 1 + random.below(LONGEST_SEGMENT.min(count / 4));
            [place, place + 1].map(|place| self.order.cities[place % count])
        });
        let length = |roads: [[City; 2]; 4]| roads.iter().map(|&[a, b]| map.distance(a, b)).sum::<i64>();
        self.gain += length([[a, b], [c, d], [e, f], [g, h]]) - length([[a, f], [g, d], [e, b], [c, h]]);
        for flip in [[a, b, g, h], [a, g, f, e], [g, e, d, c], [e, c, b, h]] {
            self.flip(flip);
        }
        [a, b, c, d, e, f, g, h].into_iter().for_each(|city| self.enqueue(city));
    }

    /// Follows the most promising moves from a road until one shortens the tour, or else takes them back.
    fn improve(&mut self, map: &WeightedMap, [t1, mut t2]: [City; 2]) -> bool {
        let (mark, mut gain) = (self.journal.len(), map.distance(t1, t2));
        self.added.clear();
        for depth in 1..=DEPTH {
            let mut best: Option<Move> = None;
            let found = moves::from_road(&self.order, map, [t1, t2], gain, |next| {
                self.operations += 10;
                if next.open_gain > map.distance(next.last(), t1) {
                    return ControlFlow::Break(next);
                }
                let is_added =
                    |road: &[City]| self.added.iter().any(|&[a, b]| road == [a, b] || road == [b, a]);
                if next.is_three_opt()
                    && best.is_none_or(|best| next.open_gain > best.open_gain)
                    && !next.cities()[2..].chunks(2).any(is_added)
                {
                    best = Some(next);
                }
                ControlFlow::Continue(())
            });
            self.operations += 30;
            let Some(next) = found.break_value().or(best.filter(|_| depth < DEPTH)) else { break };
            next.flips().for_each(|flip| self.flip(flip));
            if found.is_break() {
                self.gain += next.open_gain - map.distance(next.last(), t1);
                for place in mark..self.journal.len() {
                    self.journal[place].into_iter().for_each(|city| self.enqueue(city));
                }
                return true;
            }
            self.added.extend(next.cities()[1..5].chunks(2).map(|road| [road[0], road[1]]));
            (t2, gain) = (next.last(), next.open_gain);
        }
        self.undo_to(mark);
        false
    }

    fn enqueue(&mut self, city: City) {
        if !std::mem::replace(&mut self.is_queued[usize::from(city)], true) {
            self.queue.push(city);
        }
    }

    fn flip(&mut self, flip: Flip) {
        self.operations += 10 + self.order.flip(flip);
        self.journal.push(flip);
    }

    fn undo_to(&mut self, mark: usize) {
        for [a, b, c, d] in self.journal.drain(mark..).rev() {
            self.operations += 10 + self.order.flip([a, c, b, d]);
        }
    }
}
