//! Linear rows `Σ weight · integer ≤ most`, with positive weights: how they tighten bounds, and why.

use super::trail::{NONE, Reason};
use super::{Bound, BoundOracle, Halt, Integer, LARGEST, TooLarge};

#[derive(Clone, Copy, Debug)]
struct Term {
    weight: i64,
    of: Integer,
    /// The weight times the variable's range when the row was added. A row's terms fall in this.
    reach: i64,
}

#[derive(Clone)]
struct Row {
    terms: Box<[Term]>,
    most: i64,
}

/// A row of two or three terms, as one of them sees it. It needs no counter.
#[derive(Clone, Copy)]
struct Short {
    weight: i64,
    /// A missing term has the weight 0.
    others: [(i64, Integer); 2],
    most: i64,
    row: u32,
}

/// What a longer row keeps up to date.
#[derive(Clone, Copy)]
struct Counter {
    /// `most`, less the sum at the lower bounds.
    slack: i64,
    /// With this much slack no bound can be tightened.
    widest: i64,
    is_queued: bool,
}

/// The part of a list that still matters in a scope. It is copied to the end of a longer list when it is first needed.
#[derive(Clone, Copy, Default)]
struct Live {
    scope: u64,
    start: usize,
    end: usize,
    /// For a row: its `most`, less the terms that the scope has fixed.
    most: i64,
}

#[derive(Clone, Default)]
pub struct Rows {
    rows: Vec<Row>,
    counters: Vec<Counter>,
    /// By [`Integer`].
    short: Vec<Vec<Short>>,
    long: Vec<Vec<(u32, i64)>>,
    queue: std::collections::VecDeque<u32>,
    /// The number of the scope, in which most variables may be fixed.
    scope: u64,
    /// By row: its terms that are not fixed.
    live_rows: Vec<Live>,
    live_terms: Vec<Term>,
    /// By [`Integer`]: its short rows that can still be broken.
    live_lists: Vec<Live>,
    live_short: Vec<Short>,
}

impl Rows {
    pub fn grow(&mut self) {
        self.short.extend([Vec::new(), Vec::new()]);
        self.long.extend([Vec::new(), Vec::new()]);
        self.live_lists.extend([Live::default(); 2]);
    }

    /// Forgets what was fixed.
    pub fn forget_scope(&mut self) {
        self.scope += 1;
        self.live_terms.clear();
        self.live_short.clear();
    }

    /// A row's terms and its `most`, or those that are left of it.
    #[inline]
    fn terms(&self, row: u32, live: Option<Live>) -> (&[Term], i64) {
        let Row { terms, most } = &self.rows[row as usize];
        live.map_or((terms, *most), |live| (&self.live_terms[live.start..live.end], live.most))
    }

    /// Counts a rise in a lower bound, and gives the effort.
    #[inline]
    pub fn rise(&mut self, of: Integer, amount: i64) -> u64 {
        let rows = &self.long[of.index()];
        for &(row, weight) in rows {
            let counter = &mut self.counters[row as usize];
            counter.slack -= weight * amount;
            if counter.slack < counter.widest && !counter.is_queued {
                counter.is_queued = true;
                self.queue.push_back(row);
            }
        }
        rows.len() as u64 / 2
    }

    #[inline]
    pub fn fall(&mut self, of: Integer, amount: i64) -> u64 {
        let rows = &self.long[of.index()];
        rows.iter().for_each(|&(row, weight)| self.counters[row as usize].slack += weight * amount);
        rows.len() as u64 / 2
    }
}

impl BoundOracle {
    /// Adds `Σ coefficient · integer ≤ most` for good, and closes the scope. No variable may occur twice.
    ///
    /// # Errors
    /// If the terms could add up to 2^60 or more.
    pub fn add_row(&mut self, terms: &[(i64, Integer)], most: i128) -> Result<(), TooLarge> {
        self.close_scope();
        let (mut size, mut least, mut kept) = (0i128, 0i128, Vec::with_capacity(terms.len()));
        for &(coefficient, of) in terms.iter().filter(|term| term.0 != 0) {
            let (weight, of) = (i128::from(coefficient).abs(), if coefficient < 0 { -of } else { of });
            let (lower, upper) = (self.lower(of), self.upper(of));
            size += weight * i128::from(lower.abs().max(upper.abs()).max(1));
            if size >= LARGEST.into() {
                return Err(TooLarge);
            }
            least += weight * i128::from(lower);
            kept.push(Term { weight: weight as i64, of, reach: weight as i64 * (upper - lower) });
        }
        self.effort += 20 * (1 + terms.len() as u64);
        if most < least {
            self.refuted_at = Some(0);
        } else if most < least + kept.iter().map(|term| i128::from(term.reach)).sum::<i128>() {
            kept.sort_unstable_by_key(|term| (-term.reach, term.of.0));
            self.watch_row(Row { terms: kept.into(), most: most as i64 }, (most - least) as i64);
        }
        Ok(())
    }

    fn watch_row(&mut self, row: Row, slack: i64) {
        let (number, rows) = (self.rows.rows.len() as u32, &mut self.rows);
        for (place, term) in row.terms.iter().enumerate() {
            if let 2..=3 = row.terms.len() {
                let other = |step: usize| {
                    let other = row.terms[(place + step) % row.terms.len()];
                    (if step < row.terms.len() { other.weight } else { 0 }, other.of)
                };
                let short =
                    Short { weight: term.weight, others: [other(1), other(2)], most: row.most, row: number };
                rows.short[term.of.index()].push(short);
            } else {
                rows.long[term.of.index()].push((number, term.weight));
            }
        }
        rows.counters.push(Counter { slack, widest: row.terms[0].reach, is_queued: false });
        rows.rows.push(row);
        rows.live_rows.push(Live::default());
        // The row has slack, so what it tightens leaves a value.
        self.tighten(number, slack);
    }

    #[inline]
    pub(super) fn propagate_short_rows(&mut self, event: u32, of: Integer) -> Result<(), Halt> {
        let live = self.live_short_rows(of);
        let places = live.map_or(0..self.rows.short[of.index()].len(), |live| live.start..live.end);
        self.effort += 2 * places.len() as u64;
        for place in places {
            let list = if live.is_some() { &self.rows.live_short } else { &self.rows.short[of.index()] };
            let Short { weight, others, most, row } = list[place];
            let lowers = others.map(|(_, other)| self.lower(other));
            let slack = most - weight * self.lower(of) - others[0].0 * lowers[0] - others[1].0 * lowers[1];
            for ((other_weight, other), lower) in others.into_iter().zip(lowers) {
                if other_weight * (self.upper(other) - lower) <= slack {
                    continue;
                }
                let is_difference =
                    other_weight == weight && self.lower(of) == self.trail.events[event as usize].new;
                if slack < 0 {
                    return self.violated(row);
                } else if is_difference && self.trail.events[event as usize].origin == -other {
                    return self.cycle(row, event, -other);
                }
                let reason =
                    if is_difference { Reason::Difference { row, parent: event } } else { Reason::Row(row) };
                self.raise(
                    other.at_most(lower + if other_weight == 1 { slack } else { slack / other_weight }),
                    reason,
                );
            }
        }
        Ok(())
    }

    /// Whether a scope is open and its own bounds have been propagated.
    #[inline]
    fn is_within_scope(&self) -> bool {
        self.root > 0 && self.trail.end_of(self.root) < self.trail.events.len()
    }

    #[inline]
    fn live_short_rows(&mut self, of: Integer) -> Option<Live> {
        if self.rows.short[of.index()].len() < 4 || !self.is_within_scope() {
            return None;
        }
        let (rows, root_end) = (&mut self.rows, self.trail.end_of(self.root));
        if rows.live_lists[of.index()].scope != rows.scope {
            let most_of = |(weight, of): (i64, Integer)| -weight * self.trail.before(-of, root_end).0;
            let can_break = |it: &&Short| {
                most_of((it.weight, of)) + most_of(it.others[0]) + most_of(it.others[1]) > it.most
            };
            let start = rows.live_short.len();
            rows.live_short.extend(rows.short[of.index()].iter().filter(can_break));
            rows.live_lists[of.index()] =
                Live { scope: rows.scope, start, end: rows.live_short.len(), most: 0 };
            self.effort += 3 * rows.short[of.index()].len() as u64;
        }
        Some(rows.live_lists[of.index()])
    }

    #[inline]
    fn live_terms(&mut self, row: u32) -> Option<Live> {
        let (is_within_scope, rows) = (self.is_within_scope(), &mut self.rows);
        let (Row { terms, most }, live) = (&rows.rows[row as usize], &mut rows.live_rows[row as usize]);
        if terms.len() < 8 || !is_within_scope {
            return None;
        } else if live.scope != rows.scope {
            let (root_end, start) = (self.trail.end_of(self.root), rows.live_terms.len());
            *live = Live { scope: rows.scope, start, end: start, most: *most };
            for &term in terms {
                match self.trail.before(term.of, root_end).0 {
                    lower if lower == -self.trail.before(-term.of, root_end).0 => {
                        live.most -= term.weight * lower
                    }
                    _ => rows.live_terms.push(term),
                }
            }
            live.end = rows.live_terms.len();
            self.effort += 2 * terms.len() as u64;
        }
        Some(*live)
    }

    /// False if no long row is waiting.
    pub(super) fn propagate_a_row(&mut self) -> Result<bool, Halt> {
        let Some(row) = self.rows.queue.pop_front() else { return Ok(false) };
        let counter = &mut self.rows.counters[row as usize];
        counter.is_queued = false;
        match counter.slack {
            ..0 => self.violated(row)?,
            slack => self.tighten(row, slack),
        }
        Ok(true)
    }

    fn tighten(&mut self, row: u32, slack: i64) {
        let (live, mut place) = (self.live_terms(row), 0);
        while let Some(&Term { weight, of, reach }) = self.rows.terms(row, live).0.get(place)
            && reach > slack
        {
            let lower = self.lower(of);
            if weight * (self.upper(of) - lower) > slack {
                self.raise(of.at_most(lower + slack / weight), Reason::Row(row));
            }
            place += 1;
        }
        self.effort += 3 + place as u64 / 2;
    }

    #[cold]
    fn violated(&mut self, row: u32) -> Result<(), Halt> {
        let mut bounds = std::mem::take(&mut self.analysis.conflict);
        bounds.clear();
        self.explain_row(row, None, self.trail.events.len(), &mut bounds);
        self.analysis.conflict = bounds;
        Err(Halt::Conflict)
    }

    /// The differences from an event of `origin` to `event`, with `row`, add up to `origin > origin`. That is due to
    /// their third terms alone.
    #[cold]
    fn cycle(&mut self, mut row: u32, mut event: u32, origin: Integer) -> Result<(), Halt> {
        let (mut raised, trail) = (origin, &self.trail);
        self.analysis.conflict.clear();
        loop {
            let (from, reason) = (trail.events[event as usize].of, trail.events[event as usize].reason);
            let third =
                self.rows.rows[row as usize].terms.iter().filter(|it| it.of != from && it.of != -raised);
            self.analysis.conflict.extend(third.map(|term| term.of.at_least(trail.lower(term.of))));
            match reason {
                Reason::Difference { row: earlier, parent } if from != origin => {
                    (row, event, raised) = (earlier, parent, from);
                }
                _ => return Err(Halt::Conflict),
            }
        }
    }

    /// Adds bounds that held before the event at `time` and, by the row, imply `implied` or else a conflict. They are as
    /// weak as the row allows.
    pub(super) fn explain_row(
        &mut self,
        row: u32,
        implied: Option<Bound>,
        time: usize,
        bounds: &mut Vec<Bound>,
    ) {
        let live = self.live_terms(row);
        let ((terms, most), trail) = (self.rows.terms(row, live), &self.trail);
        let (root_end, denied) = (trail.end_of(self.root), implied.map(|bound| !bound));
        let (mut spare, candidates) = (-most - 1, &mut self.analysis.candidates);
        candidates.clear();
        for term in terms {
            let (lower, event) = match denied {
                Some(denied) if denied.of == term.of => (denied.least, NONE),
                _ => trail.before(term.of, time),
            };
            spare += term.weight * lower;
            if event != NONE && event as usize >= root_end {
                candidates.push((term.weight, term.of.at_least(lower)));
            }
        }
        self.effort += terms.len() as u64 + 3 * candidates.len() as u64;
        // Terms that are not needed at all go first, from the smallest.
        let first = bounds.len();
        for &(weight, bound) in candidates.iter().rev() {
            let gain = weight * (bound.least - trail.before(bound.of, root_end).0);
            if gain <= spare {
                spare -= gain;
            } else {
                bounds.push(bound);
            }
        }
        let mut weights = candidates.iter().rev();
        for bound in &mut bounds[first..] {
            let Some(&(weight, _)) = weights.find(|(_, candidate)| candidate == bound).filter(|_| spare > 0)
            else {
                break;
            };
            bound.least -= spare / weight;
            spare %= weight;
        }
    }
}
