//! One round: pick a few servers, perhaps open or close some, anneal their VMs, and keep the outcome if
//! it is no worse.

use super::moves::Acceptance;
use super::neighbourhood::Kick;
use super::{Annealer, BATCH, Observer, moves};
use crate::heuristics::bandit::Bandit;
use crate::heuristics::cooling::geometric;
use crate::heuristics::direction::Direction;
use crate::random::Random;

const STAGES: usize = 12;
/// Each numeric setting of a round is drawn from one of this many bands.
const BANDS: usize = 4;

/// The settings of one round.
struct Plan {
    kick: Kick,
    servers: usize,
    /// Moves for each VM in each stage of cooling.
    effort: f64,
    /// The first temperature, and the first price of overload, in typical moves.
    temperature: f64,
    penalty: f64,
}

/// What pays differs between instances and changes as the front matures, so a bandit chooses each setting.
pub struct Planner([Bandit; 5]);

impl Planner {
    pub fn new() -> Self {
        Self([Kick::ALL.len(), BANDS, BANDS, BANDS, BANDS].map(|arms| Bandit::new(arms, 1000.0)))
    }

    fn draw(&self, random: &mut Random) -> (Plan, [usize; 5]) {
        let arms @ [kick, servers, effort, temperature, penalty] =
            self.0.each_ref().map(|bandit| bandit.pick(random));
        let mut draw =
            |band: usize, least, most| geometric(least, most, (band as f64 + random.unit()) / BANDS as f64);
        let plan = Plan {
            kick: Kick::ALL[kick],
            servers: draw(servers, 3.0, 40.0) as usize,
            effort: draw(effort, 0.4, 12.0),
            temperature: draw(temperature, 0.001, 0.1),
            penalty: draw(penalty, 0.2, 8.0),
        };
        (plan, arms)
    }
}

/// One stage of cooling, in units of the score.
struct Stage {
    temperature: f64,
    /// The price of one average VM of violation.
    penalty: f64,
    most_violation: f64,
}

impl Stage {
    /// The price of overload rises as the temperature falls, and the last two stages allow no new overload.
    fn new(plan: &Plan, unit: f64, number: usize) -> Self {
        let share = number as f64 / (STAGES - 1) as f64;
        let temperature = unit * plan.temperature * geometric(1.0, 0.03, share);
        if number + 2 >= STAGES {
            return Self { temperature, penalty: 1e3 * unit, most_violation: 0.0 };
        }
        let price = plan.penalty * geometric(1.0, 10.0, share);
        Self { temperature, penalty: price * unit, most_violation: 2.0 / price }
    }
}

impl Annealer<'_> {
    /// Starts and ends on a feasible placement.
    pub async fn round(&mut self, direction: &Direction, observer: &mut impl Observer) {
        let (plan, arms) = self.planner.draw(&mut self.random);
        let (before, spent) = (direction.score(&self.layout.costs()), observer.spent());
        let is_ready = self.neighbourhood.prepare(
            &mut self.layout,
            &mut self.random,
            direction,
            plan.kick,
            plan.servers,
        );
        observer.work((200 + 10 * self.neighbourhood.vms.len() + self.layout.hosts.len() / 2) as u64).await;
        if is_ready && !self.neighbourhood.vms.is_empty() {
            self.anneal(direction, &plan, before, observer).await;
        }
        if !is_ready || !self.layout.is_feasible() || direction.score(&self.layout.costs()) > before {
            self.neighbourhood.undo(&mut self.layout);
        }
        self.layout.refresh();
        // The root keeps one lucky round from deciding the next thousand.
        let gain = (before - direction.score(&self.layout.costs())).max(0.0).sqrt();
        for (bandit, arm) in self.planner.0.iter_mut().zip(arms) {
            bandit.reward(arm, observer.spent() - spent, gain);
        }
    }

    /// The typical change of score in a move within the neighbourhood.
    fn calibrate(&mut self, direction: &Direction) -> f64 {
        let score = direction.score(&self.layout.costs());
        let (mut total, mut count) = (0.0, 0.0);
        for _ in 0..48 {
            let accepts = |costs: &[f64; 3], _| {
                (total, count) = (total + (direction.score(costs) - score).abs(), count + 1.0);
                false
            };
            let acceptance = Acceptance { most_violation: f64::INFINITY, accepts };
            moves::step(&mut self.layout, &self.neighbourhood, &mut self.random, acceptance);
        }
        (total / f64::max(count, 1.0)).max(1e-12)
    }

    /// Gives up once the score is further above `before` than the rest of the cooling is likely to gain.
    async fn anneal(
        &mut self,
        direction: &Direction,
        plan: &Plan,
        before: f64,
        observer: &mut impl Observer,
    ) {
        let (unit, vms) = (self.calibrate(direction), self.neighbourhood.vms.len() as f64);
        // Cooling slows as the run goes on, because quick gains run out.
        let maturity = (observer.spent() as f64 / self.layout.guests.len() as f64 / 1e5).sqrt();
        let moves = (plan.effort * maturity.clamp(0.3, 10.0) * vms) as usize + 8;
        for number in 0..STAGES {
            let stage = Stage::new(plan, unit, number);
            for start in (0..moves).step_by(BATCH) {
                let ticks = self.cool(direction, &stage, BATCH.min(moves - start), observer);
                observer.work(ticks).await;
            }
            if number >= 2 && direction.score(&self.layout.costs()) - before > 0.4 * stage.temperature * vms {
                break;
            }
        }
    }

    /// Tries that many Metropolis moves, and returns the ticks that they took.
    fn cool(
        &mut self,
        direction: &Direction,
        stage: &Stage,
        moves: usize,
        observer: &mut impl Observer,
    ) -> u64 {
        let (mut made, mut score) = (0, direction.score(&self.layout.costs()));
        for _ in 0..moves {
            let limit = score + self.thresholds.draw(&mut self.random, stage.temperature);
            let accepts =
                |costs: &[f64; 3], violation| direction.score(costs) + stage.penalty * violation <= limit;
            let acceptance = Acceptance { most_violation: stage.most_violation, accepts };
            if moves::step(&mut self.layout, &self.neighbourhood, &mut self.random, acceptance) {
                observer.visit(&self.layout);
                (made, score) = (made + 1, direction.score(&self.layout.costs()));
            }
        }
        4 * moves as u64 + 20 * made
    }
}
