//! The part of a certificate that says what is claimed: the formula, the order, the front and the conclusion.
//!
//! With several objectives it follows Jabs, Berg, Bogaerts and Järvisalo, *Certifying Pareto-Optimality in
//! Multi-Objective Maximum Satisfiability* (TACAS 2025). Under the Pareto order, the checker lets a step remove a
//! solution only in favour of one that is at least as good, or after it has been logged. So if the proof reaches a
//! contradiction, the logged solutions cover all others.

use super::Task;
use crate::format::printable;
use crate::format::strict::{self, StrictWriter};
use crate::format::table::title;
use crate::model::{Lit, Point, Term, Var};
use crate::search::give_way;
use crate::search::space::assignment_of;
use paretoscope_oracle::proof::{Definition, Derivation, Id, Proof, unit_terms};

/// Bytes of the formula between two chances to pause.
const SLICE_BYTES: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    Infeasible,
    /// No objective depends on a variable, so any solution is the front.
    Feasible,
    /// The checker knows single objectives itself.
    Optimal,
    Front,
}

/// A literal that stands for `load ≤ limit` of an objective.
#[derive(Clone, Copy)]
pub struct Bound {
    pub lit: Lit,
    pub definition: Definition,
}

impl Claim {
    pub(super) fn of(task: Task<'_>) -> Self {
        match &task.formula.objectives[..] {
            _ if task.front.is_empty() => Self::Infeasible,
            all if all.iter().all(|objective| objective.linear.terms.is_empty()) => Self::Feasible,
            [_] => Self::Optimal,
            _ => Self::Front,
        }
    }
}

/// Writes the formula, and the proof up to its first point.
pub(super) async fn write_formula(task: Task<'_>) -> Proof {
    let (writer, claim) = (StrictWriter::new(task.formula), Claim::of(task));
    let (mut text, mut inequalities) = (Vec::new(), 0);
    writer
        .head(&mut text, if claim == Claim::Optimal { &[0] } else { &[] })
        .expect("writing to memory succeeds");
    for row in strict::rows(task.formula) {
        writer.row(&mut text, &row).expect("writing to memory succeeds");
        inequalities += 1 + u64::from(row.equal);
        if text.len() > SLICE_BYTES {
            task.outbox.files.borrow_mut()[0].append(&mut text);
            give_way().await;
        }
    }
    task.outbox.files.borrow_mut()[0].append(&mut text);
    let mut proof = Proof::new(writer.numbers, inequalities);
    if claim == Claim::Front {
        load_order(&mut proof, task);
    }
    proof
}

/// The objectives that the order compares: all but the constant ones.
fn ordered(task: Task<'_>) -> impl Iterator<Item = (usize, &[Term])> {
    let terms = task.formula.objectives.iter().map(|objective| &objective.linear.terms[..]);
    terms.enumerate().filter(|(_, terms)| !terms.is_empty())
}

fn load_order(proof: &mut Proof, task: Task<'_>) {
    let mut vars: Vec<Var> = ordered(task).flat_map(|(_, terms)| terms).map(|term| term.lit.var()).collect();
    vars.sort_unstable();
    vars.dedup();
    let list = |proof: &mut Proof, opening: &str, letter: &str| {
        vars.iter()
            .fold(proof.word(opening), |proof, var| proof.lettered(letter, var.positive()))
            .word(";\n");
    };
    proof.word("% The Pareto order: u is at least as good as v in every objective. Both are copies of x.\n");
    list(proof, "def_order pareto\nvars\nleft", "u");
    list(proof, "right", "v");
    proof.word("end;\ndef\n");
    for (index, terms) in ordered(task) {
        let objective = &task.formula.objectives[index];
        let (name, meaning) =
            (printable(&title(&objective.axis), 200), strict::meaning(index + 1, objective));
        proof.word(&format!("% {meaning}: {name}\n"));
        for (letter, sign) in [("v", 1), ("u", -1)] {
            for term in terms {
                let weight = if term.lit.is_positive() { sign * term.weight } else { -sign * term.weight };
                proof.word(" ").number(weight).lettered(letter, term.lit.var().positive());
            }
        }
        proof.word(" >= 0;\n");
    }
    list(proof, "end;\ntransitivity\nvars\nfresh_right", "w");
    proof.word("end;\nproof\n");
    let count = ordered(task).count();
    for goal in 1..=count {
        proof.word(&format!("proofgoal #{goal}\npol {goal} {} + -1 +;\nqed : -1;\n", count + goal));
    }
    list(proof, "qed;\nend;\nend;\nload_order pareto", "x");
}

/// Logs a point's solution, and derives the clause that one of its `better` bounds holds. There is one for each
/// objective that could be better. `defined` has the value that the point gives each variable of the proof so far.
pub(super) fn cut(
    proof: &mut Proof,
    task: Task<'_>,
    point: &Point,
    better: &[Option<Bound>],
    defined: &[Lit],
) -> Id {
    let signed = task
        .formula
        .objectives
        .iter()
        .zip(&point.costs)
        .map(|(objective, cost)| objective.axis.signed(cost).to_string());
    proof.word(&format!("% point {}\n", signed.collect::<Vec<_>>().join(" ")));
    let vars = (0..task.formula.variables()).map(Var::new);
    let solution: Vec<Lit> = vars.map(|var| var.lit(assignment_of(point).value(var))).collect();
    let log = |proof: &mut Proof, rule: &str| {
        solution.iter().chain(defined).fold(proof.word(rule), |proof, &lit| proof.lit(lit));
    };
    let clause = unit_terms(&better.iter().flatten().map(|bound| bound.lit).collect::<Vec<_>>());
    match Claim::of(task) {
        Claim::Front => {
            let only_this = prefer(proof, task, &solution, better, defined);
            log(proof, "solx");
            proof.added(";\n");
            let cut = proof.refute_negation(&clause, 1, &[]);
            proof.delete(&[only_this]);
            cut
        }
        Claim::Optimal => {
            log(proof, "soli");
            let improving = proof.added(";\n");
            let ids = better.iter().flatten().map(|bound| bound.definition.implied).chain([improving]);
            proof.imply(&clause, 1, &Derivation::sum(ids.map(|id| (1, id))))
        }
        Claim::Feasible | Claim::Infeasible => {
            log(proof, "sol");
            proof.word(";\n");
            Id::default()
        }
    }
}

/// Derives that whatever is nowhere better than `solution` is that very solution, as it can be replaced by it.
fn prefer(
    proof: &mut Proof,
    task: Task<'_>,
    solution: &[Lit],
    better: &[Option<Bound>],
    defined: &[Lit],
) -> Id {
    let (mut terms, size) = (unit_terms(solution), solution.len() as i64);
    terms.extend(better.iter().flatten().map(|bound| Term::new(size, bound.lit)));
    proof.word("red").inequality(&terms, size).word(" :");
    let negation = solution
        .iter()
        .chain(defined)
        .fold(&mut *proof, |proof, &lit| proof.setting(lit))
        .added(" : subproof\n");
    // The first goal is the constraint itself, and those of the order follow.
    for (goal, (objective, _)) in (2u32..).zip(ordered(task)) {
        if let Some(bound) = better[objective] {
            let is_worse = proof.word("proofgoal #").number(goal).added("\n");
            proof.contradict(is_worse, &[bound.definition.implied], &[negation]);
        }
    }
    proof.added("qed;\n")
}

/// Ends a proof whose constraints propagate to a contradiction, unless the claim needs none.
pub(super) fn conclude(proof: &mut Proof, task: Task<'_>) {
    let claim = Claim::of(task);
    if claim != Claim::Feasible {
        proof.word("% No solution is left.\n").refute_negation(&[], 1, &[]);
    }
    proof.word("output NONE;\nconclusion ");
    match claim {
        Claim::Infeasible => proof.word("UNSAT"),
        Claim::Feasible | Claim::Front => proof.word("SAT"),
        Claim::Optimal => {
            let value =
                task.front_loads()[0][0] - strict::negated_weight(&task.formula.objectives[0].linear.terms);
            proof.word("BOUNDS ").number(value).word(" ").number(value)
        }
    }
    .word(";\nend pseudo-Boolean proof;\n");
}
