//! A local search for any solution at all, driven by the rows that are broken.
//!
//! It follows Luteberget and Sartor, *Feasibility Jump* (2023): a variable jumps to the value that breaks the rows least,
//! and where no jump helps, the broken rows gain weight. Here the jumps are worked out only for a sample of the
//! variables in broken rows, and are not kept up to date for all.

use super::network::{Network, Row};
use crate::auto::local::Pool;
use crate::random::Random;
use crate::sorting::Sorting;

/// How many jumps are compared for one step.
const SAMPLE: usize = 25;

/// The network's rows, and after them one more: a limit on an objective.
struct Jumper<'a> {
    network: &'a Network<'a>,
    limit: Row,
    /// By variable: its coefficient in the limit.
    limited: Vec<i64>,
    values: Vec<i64>,
    /// By row: how far it is from being broken, what a unit of breach weighs, and by how much that weight rises.
    slacks: Vec<i64>,
    weights: Vec<f64>,
    rises: Vec<f64>,
    /// Every broken row, and some that have been mended since.
    broken: Vec<usize>,
    is_listed: Vec<bool>,
    /// The distances at which a jump's rate of gain falls, and by how much.
    kinks: Vec<(i64, f64)>,
    effort: usize,
}

/// Seeks values that meet all rows and `limit`, from `start`, for about so many ticks.
pub async fn seek(
    network: &Network<'_>,
    pool: &mut Pool<'_>,
    random: &mut Random,
    start: Vec<i64>,
    limit: Row,
    ticks: u64,
) -> Option<Vec<i64>> {
    let (end, mut jumper) = (pool.spent() + ticks, Jumper::new(network, start, limit));
    while pool.spent() < end {
        let Jumper { broken, is_listed, slacks, .. } = &mut jumper;
        broken.extract_if(.., |row| slacks[*row] >= 0).for_each(|row| is_listed[row] = false);
        if broken.is_empty() {
            return Some(jumper.values);
        }
        jumper.step(random);
        pool.work(5 + (std::mem::take(&mut jumper.effort) + jumper.broken.len() / 2) as u64 / 3).await;
    }
    None
}

impl<'a> Jumper<'a> {
    fn new(network: &'a Network<'a>, values: Vec<i64>, limit: Row) -> Self {
        let mut limited = vec![0; values.len()];
        limit.terms.iter().for_each(|&(weight, at)| limited[at] = weight);
        let slacks: Vec<i64> = network.rows.iter().chain([&limit]).map(|row| row.slack(&values)).collect();
        // A breach is measured in the row's smallest coefficient, which is not its large M. The limit has none of those.
        let sizes = |row: &Row| row.terms.iter().map(|term| term.0.abs() as f64).collect::<Vec<f64>>();
        let rise = |row: &Row| 1.0 / sizes(row).into_iter().reduce(f64::min).unwrap_or(1.0);
        let mut rises: Vec<f64> = network.rows.iter().map(rise).collect();
        rises.push(limit.terms.len() as f64 / (1.0 + sizes(&limit).iter().sum::<f64>()));
        Self {
            network,
            limit,
            limited,
            values,
            weights: rises.clone(),
            rises,
            broken: (0..slacks.len()).filter(|&row| slacks[row] < 0).collect(),
            is_listed: slacks.iter().map(|&slack| slack < 0).collect(),
            kinks: Vec::new(),
            effort: 6 * slacks.len(),
            slacks,
        }
    }

    fn column(&self, variable: usize) -> impl Iterator<Item = (i64, usize)> + use<'a> {
        let in_limit = Some((self.limited[variable], self.network.rows.len())).filter(|entry| entry.0 != 0);
        self.network.columns[variable].iter().copied().chain(in_limit)
    }

    fn step(&mut self, random: &mut Random) {
        let (mut best_gain, mut best) = (1e-9, None);
        for _ in 0..SAMPLE {
            let row = self.broken[random.below(self.broken.len())];
            let terms = &self.network.rows.get(row).unwrap_or(&self.limit).terms;
            let Some(&(weight, variable)) = terms.get(random.below(terms.len().max(1))) else { continue };
            let change = self.jump(variable, -weight.signum());
            let gain = if change == 0 { 0.0 } else { self.gain(variable, change) };
            if gain > best_gain {
                (best_gain, best) = (gain, Some((variable, change)));
            }
        }
        self.effort += 4 * SAMPLE;
        let Some((variable, change)) = best else {
            return self.broken.iter().for_each(|&row| self.weights[row] += self.rises[row]);
        };
        self.values[variable] += change;
        for (weight, row) in self.column(variable) {
            self.slacks[row] -= weight * change;
            if self.slacks[row] < 0 && !std::mem::replace(&mut self.is_listed[row], true) {
                self.broken.push(row);
            }
        }
    }

    /// The best change of a variable that has this sign. It is 0 only if the variable is at that end of its range.
    fn jump(&mut self, variable: usize, sign: i64) -> i64 {
        let (value, (lower, upper)) = (self.values[variable], self.network.ranges[variable]);
        let room = if sign > 0 { upper - value } else { value - lower };
        if room <= 1 {
            return sign * room;
        }
        let mut rate = 0.0;
        self.kinks.clear();
        for (weight, row) in self.column(variable) {
            let (used, slack, each) =
                (sign * weight, self.slacks[row], weight.abs() as f64 * self.weights[row]);
            if used > 0 {
                self.kinks.push((slack.max(0) / used, each));
            } else if slack < 0 {
                rate += each;
                self.kinks.push((num_integer::div_ceil(-slack, -used), each));
            }
        }
        self.kinks.order_by_key(|kink| kink.0);
        self.effort += 4 * self.kinks.len();
        let top = self.kinks.iter().find(|(_, fall)| {
            rate -= fall;
            rate <= 0.0
        });
        sign * top.or(self.kinks.last()).map_or(1, |kink| kink.0.clamp(1, room))
    }

    /// By how much a change lowers the weighted breaches.
    fn gain(&mut self, variable: usize, change: i64) -> f64 {
        self.effort += self.network.columns[variable].len();
        let mended = |weight: i64, slack: i64| (slack - weight * change).min(0) - slack.min(0);
        self.column(variable)
            .map(|(weight, row)| self.weights[row] * mended(weight, self.slacks[row]) as f64)
            .sum()
    }
}
