//! Sweeps along a front of two objectives with cores, as BiOptSat does in its OLL variant (Jabs, Berg, Niskanen and
//! Järvisalo, 2022). It is for an objective of very many terms of which few are paid, where totalizers are huge.
//!
//! That objective rises on the way. The other is held to each box's limit for good, since later boxes allow less, so a
//! core stays one to the end. The oracle learns cutting planes, and counts the paid terms of a core as one sum.

use std::cell::RefCell;

use super::AnswerRate;
use super::explorer::SOLUTION_CREDIT;
use super::presolve::{Presolved, offer};
use super::region::{ExploredRegion, OPEN};
use crate::cores::{Part, Reformulation};
use crate::model::{Formula, Lit, Term};
use crate::search::solver::{Bounds, Solver};
use crate::search::{Context, Ending};
use paretoscope_oracle::{Answer, SumId};

/// It suits an objective of whose terms no known solution pays more than one in so many.
const TERMS_PER_PAID: i64 = 100;

/// The paid terms of a core beyond the first `known`, each of which weighs `weight`.
#[derive(Clone, Copy)]
struct Count {
    sum: SumId,
    known: i64,
    weight: i64,
}

/// The objective that is to rise, if one suits. Its weights have to be equal.
pub fn rising_objective(formula: &Formula, region: &ExploredRegion) -> Option<usize> {
    let suits = |&objective: &usize| {
        let terms = &formula.objectives[objective].linear.terms;
        let is_few = |(load, term): (i64, &Term)| load / term.weight < terms.len() as i64 / TERMS_PER_PAID;
        terms.iter().all(|term| term.weight == terms[0].weight)
            && region.greatest_load(objective).zip(terms.first()).is_some_and(is_few)
    };
    (0..2).find(suits)
}

/// The weights of the objective that is `rising` are equal.
pub async fn run(
    cx: &Context,
    formula: &Formula,
    presolved: Option<&Presolved>,
    region: &RefCell<ExploredRegion<'_>>,
    answer_rate: &AnswerRate,
    rising: usize,
) -> Ending {
    cx.announce("sweeping along the front with unsatisfiable cores");
    let (mut solver, falling) = (Solver::load_without_limits(cx, formula).await, 1 - rising);
    solver.learn_cutting_planes(true);
    // Paying one of the few terms decides much more than sparing one of the many.
    for (objective, pays) in [(falling, false), (rising, true)] {
        for Term { lit, .. } in &formula.objectives[objective].linear.terms {
            solver.pin_phase(lit.var(), Some(lit.is_positive() == pays));
        }
    }
    let (mut bounds, mut held) = (Bounds::new(&mut solver, &formula.objectives[falling]), OPEN);
    let mut cores = Reformulation::new(&formula.objectives[rising].linear.terms);
    cores.minimises_cores = false;
    cores.lower_threshold();
    loop {
        region.borrow_mut().catch_up();
        let Some(mut limits) = region.borrow().end_box(rising) else { return Ending::Proven };
        if limits[falling] < held {
            held = limits[falling];
            let within = bounds.at_most(&mut solver, held);
            solver.add_clause(&[within]);
        }
        // Calls lengthen slowly, so that any of them can end.
        let ticks = cx.tuning.first_turn + solver.spent() / 256;
        match cores.find_core(&mut solver, ticks).await {
            Ok(paid) => {
                answer_rate.earn(1.0);
                add_core(&mut solver, &mut cores, &paid);
            }
            Err(Answer::Satisfiable) => {
                answer_rate.earn(if cores.pending.is_empty() { SOLUTION_CREDIT } else { 0.0 });
                offer(cx, solver.assignment(), presolved);
                activate_pending(&mut solver, &mut cores);
            }
            Err(_) => {}
        }
        (limits[falling], limits[rising]) =
            (held, if solver.is_refuted() { OPEN } else { cores.lower_bound - 1 });
        region.borrow_mut().note_empty(&limits);
        cx.work(10 + cores.parts.len() as u64).await;
    }
}

fn add_core(solver: &mut Solver<'_>, cores: &mut Reformulation<Count>, paid: &[Lit]) {
    solver.retract_to(0);
    solver.restart();
    solver.add_clause(paid);
    if !paid.is_empty() {
        let weight = cores.relax(paid, 1);
        let sum = (paid.len() > 1).then(|| solver.add_sum(paid.iter().map(|&lit| Term::new(1, lit))));
        cores.pending.extend(sum.map(|sum| Count { sum, known: 1, weight }));
    }
}

/// Makes a part of each pending count's next unit.
fn activate_pending(solver: &mut Solver<'_>, cores: &mut Reformulation<Count>) {
    solver.retract_to(0);
    solver.restart();
    for count in cores.pending.drain(..) {
        let spared = solver.new_var().positive();
        solver.limit_if(spared, count.sum, count.known);
        let rest = Some(Count { known: count.known + 1, ..count });
        cores.parts.push(Part { term: Term::new(count.weight, !spared), rest });
    }
}
