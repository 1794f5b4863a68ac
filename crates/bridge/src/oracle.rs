//! The oracle. A literal is a variable's number, counted from 1 and negative for its negation, as in DIMACS.

use std::num::NonZeroI32;

use paretoscope_solver::ErrorKind;
use paretoscope_solver::model::{Cost, Var};
use paretoscope_solver::oracle::{Answer, Lit, Oracle, Query, Relation};
use serde::Deserialize;
use serde_json::json;

use super::{Failure, Reply, Watch, plain};

type Code = NonZeroI32;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Request {
    Names(()),
    Describe(Code),
    Soft(()),
    NewVariable(()),
    AddClause(Vec<Code>),
    AddConstraint(Vec<(i64, Code)>, String, i64),
    AtLeastAsGood(usize, Cost),
    BetterThan(usize, Cost),
    Prefer(Vec<Code>),
    Solve {
        assumptions: Vec<Code>,
        any_of: Option<Vec<Code>>,
        conflict_limit: Option<u64>,
        tick_limit: Option<u64>,
        /// The number of variables whose values are wanted.
        variables: usize,
    },
    Work(()),
}

fn literal(code: Code) -> Lit {
    Var::new(code.unsigned_abs().get() as usize - 1).lit(code.is_positive())
}

fn literals(codes: Vec<Code>) -> Vec<Lit> {
    codes.into_iter().map(literal).collect()
}

fn code(lit: Lit) -> i64 {
    (lit.var().index() as i64 + 1) * if lit.is_positive() { 1 } else { -1 }
}

pub fn obey(oracle: &mut Oracle, request: Request, watch: &mut Watch<'_>) -> Reply {
    match request {
        Request::Names(()) => plain(
            oracle.formula().named().map(|(var, name)| (name, code(var.positive()))).collect::<Vec<_>>(),
        ),
        Request::Describe(it) => plain(oracle.describe(literal(it))),
        Request::Soft(()) => {
            let objectives = oracle.soft_literals();
            let coded =
                objectives.iter().map(|all| all.iter().map(|soft| (code(soft.lit), soft.weight)).collect());
            plain(coded.collect::<Vec<Vec<_>>>())
        }
        Request::NewVariable(()) => plain(code(oracle.new_variable())),
        Request::AddClause(clause) => plain(oracle.add_clause(&literals(clause))?),
        Request::AddConstraint(terms, relation, right) => {
            let relation = match &*relation {
                ">=" => Relation::AtLeast,
                "<=" => Relation::AtMost,
                "==" => Relation::Equal,
                _ => {
                    return Err(Failure::new(
                        ErrorKind::Input,
                        "the relation must be \">=\", \"<=\" or \"==\"",
                    ));
                }
            };
            let terms: Vec<_> = terms.into_iter().map(|(weight, it)| (weight, literal(it))).collect();
            plain(oracle.add_constraint(&terms, relation, right)?)
        }
        Request::AtLeastAsGood(objective, value) => plain(code(oracle.at_least_as_good(objective, &value)?)),
        Request::BetterThan(objective, value) => plain(code(oracle.better_than(objective, &value)?)),
        Request::Prefer(all) => plain(literals(all).into_iter().try_for_each(|lit| oracle.prefer(lit))?),
        Request::Solve { assumptions, any_of, conflict_limit, tick_limit, variables } => {
            let (assumptions, clause) = (literals(assumptions), any_of.map(literals));
            let mut query = Query::assuming(&assumptions);
            (query.clause, query.conflict_limit, query.tick_limit) =
                (clause.as_deref(), conflict_limit, tick_limit);
            plain(match oracle.solve_with(query, || watch.go_on(|| json!(())))? {
                Answer::Satisfiable(model) => {
                    let digit = |index| if model.holds(Var::new(index).positive()) { '1' } else { '0' };
                    let values: String = (0..variables).map(digit).collect();
                    json!({ "status": "satisfiable", "values": values, "solution": model.solution() })
                }
                Answer::Unsatisfiable(core) => {
                    json!({ "status": "unsatisfiable", "core": core.into_iter().map(code).collect::<Vec<_>>() })
                }
                Answer::Unknown => json!({ "status": "unknown" }),
            })
        }
        Request::Work(()) => plain((oracle.conflicts(), oracle.ticks())),
    }
}
