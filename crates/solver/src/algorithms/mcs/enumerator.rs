//! The state of an enumeration, with one method for each line of the listings.

use std::ops::Range;

use super::branching::Branching;
use super::display::Display;
use super::narration::Event;
use super::soft::{self, SoftSet, StratumId};
use super::steering::Guidance;
use crate::model::{Assignment, Lit, Solution};
use crate::random::Random;
use crate::search::solver::{Solver, Subject};
use crate::search::{Context, Stream};
use crate::settings::Settings;
use paretoscope_oracle::{Answer, Call};

/// Where a soft literal is in the present round.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// Its stratum has not come up.
    Waiting,
    Open,
    Satisfied,
    Corrected,
}

pub struct Enumerator<'a> {
    pub solver: Solver<'a>,
    pub settings: &'a Settings,
    pub random: Random,
    pub subject: &'a Subject<'a>,
    pub sets: Vec<SoftSet>,
    /// This round's sequence of strata.
    pub order: Vec<StratumId>,
    /// The places in `order` of the strata being worked on; more than one after merging.
    pub current: Range<usize>,
    /// By literal.
    pub standing: Vec<Standing>,
    /// The soft literals of the current strata that no model has satisfied: the D clause.
    pub open: Vec<Lit>,
    /// The papers' S, without the hard constraints. The oracle assumes them all.
    pub satisfied: Vec<Lit>,
    /// The papers' C.
    pub corrected: Vec<Lit>,
    /// The latest model. During a round it satisfies every assumption.
    pub model: Option<Assignment>,
    pub mcses: u64,
    /// Conflicts allowed in the calls that an enumeration must see through: a round's first, and its last stratum's.
    pub call_limit: Option<u64>,
    /// The round is out of work, so the next stratum takes in all that follow.
    pub merges_the_rest: bool,
    pub display: Display,
    pub guidance: Guidance<'a>,
    /// For a placement that is not steered.
    pub branching: Option<Branching<'a>>,
}

impl<'a> Enumerator<'a> {
    pub async fn new(cx: &'a Context, subject: &'a Subject<'a>, settings: &'a Settings) -> Self {
        let formula = subject.formula();
        let mut solver = Solver::load(cx, formula).await;
        solver.subject = Some(subject);
        let guidance = Guidance::new(cx, subject, settings);
        Self {
            solver,
            settings,
            random: cx.random(Stream::McsRounds),
            subject,
            sets: soft::soft_sets(formula, settings, settings.is_stratified()),
            order: Vec::new(),
            current: 0..0,
            standing: vec![Standing::Waiting; 2 * formula.variables()],
            open: Vec::new(),
            satisfied: Vec::new(),
            corrected: Vec::new(),
            model: None,
            mcses: 0,
            call_limit: None,
            display: Display::default(),
            merges_the_rest: false,
            branching: guidance.is_off.then(|| Branching::new(subject)).flatten(),
            guidance,
        }
    }

    /// Forgets the last round and draws a new order of strata.
    pub async fn start_round(&mut self) {
        self.plan_round().await;
        self.solver.retract_to(0);
        if let Some(branching) = &mut self.branching {
            branching.start_round(&mut self.solver, &mut self.random);
        }
        self.standing.fill(Standing::Waiting);
        self.open.clear();
        self.satisfied.clear();
        self.corrected.clear();
        (self.current, self.merges_the_rest) = (0..0, false);
        self.order = soft::interleave(&self.sets, &mut self.random);
        self.solver.cx.work((self.standing.len() / 16 + self.order.len() * self.sets.len() / 4) as u64).await;
        if self.settings.is_stratified() {
            self.let_student_order();
            self.tell(Event::Interleaved).await;
        }
    }

    /// Looks for any model that no blocking clause forbids, under the assumptions made so far.
    pub async fn find_model(&mut self) -> bool {
        let answer =
            if let Some(answer) = self.let_student_answer().await { answer } else { self.call_first().await };
        let found = answer == Answer::Satisfiable;
        if found {
            let new = self.offer_model();
            self.tell(Event::FirstModel { new }).await;
        }
        found
    }

    /// Opens the next stratum, ahead of whatever a merge has left open, and moves to S what the model
    /// satisfies of it. False if there is none.
    pub async fn open_next_stratum(&mut self) -> bool {
        let (start, carried) = (self.current.end, self.open.len());
        if start == self.order.len() {
            return false;
        }
        let is_single = self.settings.is_stratified() && !self.merges_the_rest;
        let end = if is_single { start + 1 } else { self.order.len() };
        self.current = if carried > 0 { self.current.start } else { start }..end;
        for id in &self.order[start..end] {
            for soft in &self.sets[id.set].strata[id.index] {
                if self.standing[soft.lit.index()] == Standing::Waiting {
                    self.standing[soft.lit.index()] = Standing::Open;
                    self.open.push(soft.lit);
                }
            }
        }
        self.open.rotate_left(carried);
        self.solver.cx.work(4 + self.open.len() as u64 / 2).await;
        if is_single {
            self.steer_towards(self.order[start]).await;
        }
        let kept = self.move_to_satisfied();
        self.tell(Event::Opened { kept }).await;
        true
    }

    /// Asks for a model of S and the D clause. An empty D clause needs no call.
    pub async fn ask_for_one_more(&mut self) -> Answer {
        if self.open.is_empty() {
            return Answer::Unsatisfiable;
        }
        let is_last = self.current.end == self.order.len();
        if !is_last && self.is_out_of_work() {
            self.merges_the_rest = true;
            return Answer::Unknown;
        }
        self.tell(Event::Asked).await;
        self.solver.require_any(&self.open);
        if let Some(answer) = self.let_student_answer().await {
            return answer;
        }
        self.call(if is_last { self.call_limit } else { Some(self.guidance.conflict_limit) }).await
    }

    /// Takes the model just found, and moves to S the open literals that it satisfies.
    pub async fn keep_satisfied(&mut self) {
        let new = self.offer_model();
        let kept = self.move_to_satisfied();
        self.tell(Event::Improved { kept, new }).await;
    }

    /// Moves the open literals to C. Their negations are entailed; assuming them helps.
    pub async fn correct_open(&mut self) {
        let count = self.open.len();
        for lit in self.open.drain(..) {
            self.standing[lit.index()] = Standing::Corrected;
            self.corrected.push(lit);
            self.solver.assume(!lit);
        }
        if count > 0 {
            self.tell(Event::Corrected { count }).await;
        }
    }

    /// Leaves the open literals open, so that they join the next stratum.
    pub async fn merge_open(&mut self) {
        self.solver.cx.count("merges", 1);
        self.tell(Event::Merged).await;
    }

    /// Drops the path or hash, keeps S, and puts C back into its strata.
    pub async fn lift_restriction(&mut self) {
        self.solver.set_assumptions(&self.satisfied);
        self.corrected.drain(..).for_each(|lit| self.standing[lit.index()] = Standing::Waiting);
        self.tell(Event::Unrestricted).await;
        self.current = 0..0;
    }

    pub async fn report_mcs(&mut self) {
        self.mcses += 1;
        self.solver.cx.count("mcses", 1);
        self.current = 0..0;
        self.tell(Event::Found).await;
    }

    /// Demands that later models satisfy a literal of C.
    pub async fn block(&mut self) {
        let mut clause = self.corrected.clone();
        self.solver.retract_to(0);
        self.solver.shorten_clause(&mut clause);
        self.solver.add_clause(&clause);
        self.tell(Event::Blocked).await;
    }

    /// Returns how many there were.
    fn move_to_satisfied(&mut self) -> usize {
        let before = self.satisfied.len();
        for lit in self.open.extract_if(.., |lit| self.model.as_ref().is_some_and(|model| model.holds(*lit)))
        {
            self.standing[lit.index()] = Standing::Satisfied;
            self.satisfied.push(lit);
            self.solver.assume(lit);
        }
        self.satisfied.len() - before
    }

    pub(super) async fn call(&mut self, conflict_limit: Option<u64>) -> Answer {
        self.call_with(Call { conflict_limit, ..Call::default() }).await
    }

    pub(super) async fn call_with(&mut self, call: Call) -> Answer {
        match &self.branching {
            Some(branching) => branching.guide(&mut self.solver, &mut self.random, self.current.end),
            None => self.guide(),
        }
        self.solver.cx.count("oracle_calls", 1);
        self.solver.solve(call).await
    }

    /// Every model goes to the archive, not only the one that ends a round.
    pub(super) fn offer_model(&mut self) -> bool {
        let model = self.model.insert(self.solver.assignment());
        let solution = self.subject.solution(model);
        if let (Some(branching), Solution::Placement(placement)) = (&mut self.branching, &solution) {
            branching.save(placement);
        }
        self.solver.cx.offer(solution)
    }
}
