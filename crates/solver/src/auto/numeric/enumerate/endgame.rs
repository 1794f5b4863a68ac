//! The last few choices of an enumeration, searched in small tables without propagation.
//!
//! Each open option is a bit, and the constraints are reduced to which pairs of options exclude each other.
//! That is a relaxation, so it loses no solution, and the caller checks each candidate.

use super::sums::Sums;
use crate::auto::numeric::domain::Domain;
use crate::model::Lit;
use crate::search::bits::ones;

/// The most options, over all choices.
pub const OPTIONS: usize = u64::BITS as usize;

/// The search at one choice.
struct Level {
    /// The options that fit those taken above.
    alive: u64,
    /// This choice's options that are still to be tried, and the one in hand.
    untried: u64,
    taken: usize,
}

pub struct Endgame {
    width: usize,
    options: Vec<Lit>,
    /// By choice: its options.
    choices: Vec<u64>,
    /// By option: those that it does not exclude.
    compatible: [u64; OPTIONS],
    /// By option and sum, then by a second option: what the two cost together.
    pairs: Vec<[i64; OPTIONS]>,
    /// By level and sum: what the options above have cost, and what each option would add.
    paid: Vec<i64>,
    prices: Vec<[i64; OPTIONS]>,
    levels: Vec<Level>,
}

impl Endgame {
    /// `choices` are the open options of every open choice, at most [`OPTIONS`] in all. Nothing may be paid
    /// for an option of a group that is not taken. The domain is left as it was.
    pub fn new(choices: &[Vec<Lit>], domain: &mut Domain, sums: &Sums) -> Self {
        let (width, options, depth) = (sums.width, choices.concat(), choices.len() + 1);
        let set = |test: &dyn Fn(Lit) -> bool| {
            options.iter().enumerate().fold(0, |set, (place, &lit)| set | u64::from(test(lit)) << place)
        };
        let mut game = Self {
            width,
            choices: choices.iter().map(|choice| set(&|lit| choice.contains(&lit))).collect(),
            compatible: [0; OPTIONS],
            pairs: vec![[0; OPTIONS]; options.len() * width],
            paid: sums.paid.repeat(depth),
            prices: vec![[0; OPTIONS]; depth * width],
            levels: Vec::new(),
            options: Vec::new(),
        };
        let (mark, mut alive) = (domain.mark(), 0);
        for (place, &lit) in options.iter().enumerate() {
            alive |= u64::from(domain.assume(lit)) << place;
            game.compatible[place] = set(&|other| !domain.holds(!other));
            domain.undo(mark);
            sums.price(lit).iter().zip(&mut game.prices).for_each(|(&price, prices)| prices[place] = price);
            for (other, weights) in sums.pairs(lit).filter(|(other, _)| domain.is_free(other.var())) {
                if let Some(second) = options.iter().position(|&option| option == other) {
                    let pairs = game.pairs[place * width..].iter_mut();
                    pairs.zip(weights).for_each(|(pairs, &weight)| pairs[second] = weight);
                }
            }
        }
        game.levels.push(Level { alive, untried: alive & game.choices[0], taken: 0 });
        Self { options, ..game }
    }

    pub fn is_over(&self) -> bool {
        self.levels.is_empty()
    }

    /// Takes the next option, and puts into `bound` the least sums of any way to go on from it. Returns the
    /// ticks, or `None` if there was no such option or way.
    #[inline]
    pub fn advance(&mut self, bound: &mut [i64]) -> Option<u64> {
        let (width, depth) = (self.width, self.levels.len());
        let level = &mut self.levels[depth - 1];
        let Some(option) = ones(level.untried).next() else {
            self.levels.pop();
            return None;
        };
        (level.untried, level.taken) = (level.untried & (level.untried - 1), option);
        let alive = level.alive & self.compatible[option];
        if self.choices[depth..].iter().any(|choice| choice & alive == 0) {
            return None;
        }
        let (above, below) = self.prices[(depth - 1) * width..].split_at_mut(width);
        for (sum, (old, new)) in above.iter().zip(below).enumerate() {
            let (pairs, paid) = (&self.pairs[option * width + sum], self.paid[(depth - 1) * width + sum]);
            self.paid[depth * width + sum] = paid + old[option];
            bound[sum] = paid + old[option];
            for choice in &self.choices[depth..] {
                let mut least = i64::MAX;
                for other in ones(choice & alive) {
                    new[other] = old[other] + pairs[other];
                    least = least.min(new[other]);
                }
                bound[sum] += least;
            }
        }
        Some(1 + u64::from(alive.count_ones()) * width as u64 / 8)
    }

    /// Goes on below the option just taken. After the last choice, it gives the options taken instead.
    pub fn descend(&mut self) -> Option<Vec<Lit>> {
        let Some(choice) = self.choices.get(self.levels.len()) else {
            return Some(self.levels.iter().map(|level| self.options[level.taken]).collect());
        };
        let alive = self.levels.last().map(|level| level.alive & self.compatible[level.taken])?;
        self.levels.push(Level { alive, untried: alive & choice, taken: 0 });
        None
    }
}
