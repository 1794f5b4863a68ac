//! What a student may decide in an enumeration: the oracle's answers, and the order of the strata.

use super::display::Restriction;
use super::enumerator::Enumerator;
use super::soft::StratumId;
use crate::model::{Assignment, Lit};
use crate::search::solver::Request;
use crate::trace::describe_list;
use crate::trace::{Form, Question};
use paretoscope_oracle::{Answer, Call};

/// More strata than this are not ordered by hand.
const MOST_STRATA: usize = 24;

impl Enumerator<'_> {
    /// The answer to the call that is set up, if a student has given a right one.
    #[inline]
    pub(super) async fn let_student_answer(&mut self) -> Option<Answer> {
        let turn = if self.display.is_silent { None } else { self.solver.turn() }?;
        let request = self.request();
        self.solver.play(turn, Call::default(), request).await
    }

    fn request(&self) -> Request {
        let unlisted = self.corrected.iter().map(|&lit| !lit).collect();
        let request = Request { unlisted, start: self.model.clone(), ..Request::default() };
        let Some(Restriction::Hash(equations)) = &self.display.restriction else { return request };
        let demands: Vec<String> =
            equations.iter().map(|equation| self.describe_equation(equation, usize::MAX)).collect();
        let checks: Vec<((Vec<Lit>, u64), String)> = equations.iter().cloned().zip(demands.clone()).collect();
        let check = move |model: &Assignment| {
            let parity = |members: &[Lit]| members.iter().filter(|&&lit| model.holds(lit)).count() as u64 % 2;
            let (_, text) = checks.iter().find(|((members, wanted), _)| parity(members) != *wanted)?;
            Some(format!("That breaks the hash: {text}."))
        };
        Request { demands, check: Some(Box::new(check)), ..request }
    }

    /// Replaces the order that was drawn by a student's. Any order ends in an MCS.
    pub(super) fn let_student_order(&mut self) {
        let is_open = !self.display.is_silent && (2..=MOST_STRATA).contains(&self.order.len());
        let Some(turn) = is_open.then(|| self.solver.cx.turn()).flatten() else { return };
        let strata = self.strata_by_set();
        let name = |&id: &StratumId| {
            let softs = self.sets[id.set].strata[id.index].iter().map(|soft| self.solver.describe(soft.lit));
            match self.subject.is_placement() {
                true => self.stratum_name(id),
                false => format!("{}: {}", self.stratum_name(id), describe_list(softs, "and")),
            }
        };
        let place = |id| strata.iter().position(|other| other == id).unwrap_or(0) as u32;
        let question = Question {
            form: Form::Order,
            prompt: "Choose the order in which this round takes the strata.".into(),
            conditions: Vec::new(),
            names: strata.iter().map(name).collect(),
            values: self.order.iter().map(place).collect(),
        };
        let mut fault = None;
        if let Some(choice) = &turn.choice {
            if choice.len() == strata.len() && (0..choice.len() as u32).all(|index| choice.contains(&index)) {
                self.order = choice.iter().map(|&index| strata[index as usize]).collect();
            } else {
                fault = Some("That is no order of these strata.".into());
            }
        }
        turn.close(question, fault);
    }
}
