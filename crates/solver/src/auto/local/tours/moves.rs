//! The sequential 2-opt and 3-opt moves that start at one road, under the gain criterion of Lin and Kernighan,
//! *An Effective Heuristic Algorithm for the Traveling-Salesman Problem* (Operations Research 21, 1973).

use std::ops::ControlFlow;

use super::order::{Flip, Order};
use super::weighted::WeightedMap;
use crate::model::City;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    TwoOpt,
    /// A 2-opt move, and another from the road that closed it.
    TwoFlips,
    /// Two neighbouring stretches change places.
    Swap,
    /// Each of two neighbouring stretches is reversed where it is.
    Reversals,
}

/// Takes out `t[0]–t[1]`, `t[2]–t[3]` and so on, puts in `t[1]–t[2]` and so on, and closes the tour to `t[0]`.
#[derive(Clone, Copy)]
pub struct Move {
    t: [City; 6],
    kind: Kind,
    /// What it gains before the road that closes the tour.
    pub open_gain: i64,
}

impl Move {
    pub fn cities(&self) -> &[City] {
        &self.t[..if self.is_three_opt() { 6 } else { 4 }]
    }

    /// The city from which the tour is closed.
    pub fn last(&self) -> City {
        self.t[5]
    }

    /// How much longer the tour gets under these distances.
    #[inline]
    pub fn change(&self, distance: impl Fn(City, City) -> i64) -> i64 {
        let t = self.cities();
        let pair =
            |at: usize| distance(t[at + 1], *t.get(at + 2).unwrap_or(&t[0])) - distance(t[at], t[at + 1]);
        (0..t.len()).step_by(2).map(pair).sum()
    }

    pub fn flips(&self) -> impl Iterator<Item = Flip> + use<> {
        let [t1, t2, t3, t4, t5, t6] = self.t;
        let (flips, count) = match self.kind {
            Kind::TwoOpt => ([[t1, t2, t4, t3]; 3], 1),
            Kind::TwoFlips => ([[t1, t2, t4, t3], [t1, t4, t6, t5], [0; 4]], 2),
            Kind::Swap => ([[t1, t2, t3, t4], [t1, t3, t6, t5], [t3, t5, t2, t4]], 3),
            Kind::Reversals => ([[t1, t2, t6, t5], [t2, t5, t3, t4], [0; 4]], 2),
        };
        flips.into_iter().take(count)
    }

    pub fn is_three_opt(&self) -> bool {
        self.kind != Kind::TwoOpt
    }
}

/// Shows `visit` each move that takes out `t1–t2` and whose gain stays positive after every road that it puts in,
/// until `visit` breaks. `gain` is what taking out that road has gained.
#[inline]
pub fn from_road<B>(
    order: &Order,
    map: &WeightedMap,
    [t1, t2]: [City; 2],
    gain: i64,
    mut visit: impl FnMut(Move) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let forward = order.next(t1, true) == t2;
    let (after, before) = (|city| order.next(city, forward), |city| order.next(city, !forward));
    for (added, t3) in map.neighbours(t2).take_while(|&(added, _)| added < gain) {
        if t3 == t1 || t3 == after(t2) {
            continue;
        }
        for (t4, closes) in [(before(t3), true), (after(t3), false)] {
            let gain = gain - added + map.distance(t3, t4);
            if closes {
                visit(Move { t: [t1, t2, t3, t4, t4, t4], kind: Kind::TwoOpt, open_gain: gain })?;
            }
            for (added, t5) in map.neighbours(t4).take_while(|&(added, _)| added < gain) {
                let mut finish = |t6: City, kind| {
                    visit(Move {
                        t: [t1, t2, t3, t4, t5, t6],
                        kind,
                        open_gain: gain - added + map.distance(t5, t6),
                    })
                };
                if t5 == t3 || t5 == t1 {
                    continue;
                } else if closes {
                    let t6 = if order.is_between(t2, t5, t4, forward) { after(t5) } else { before(t5) };
                    if t6 != t4 {
                        finish(t6, Kind::TwoFlips)?;
                    }
                } else if order.is_between(t2, t5, t3, forward) {
                    finish(after(t5), Kind::Swap)?;
                    if t5 != t2 {
                        finish(before(t5), Kind::Reversals)?;
                    }
                }
            }
        }
    }
    ControlFlow::Continue(())
}
