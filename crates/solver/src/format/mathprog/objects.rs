//! The values of sets and parameters: from the data, or worked out when first needed, and checked as declared.

use rustc_hash::FxHashSet;

use super::evaluate::{Evaluator, shown};
use super::syntax::{Datum, Operator, Role, Statement};
use super::value::{Atom, Key, Members, Value, subscripted};
use super::{At, Outcome, fail};
use crate::format::quote;

/// A member that is needed at a greater depth than this is worked out afresh from the top, and then the one that
/// needed it once more. So a recurrence of any length takes little stack.
const DEEPEST: usize = 24;

impl<'a> Evaluator<'_, 'a> {
    pub fn member(&mut self, object: usize, key: &[Atom], at: &'a str) -> Outcome<'a, Value> {
        self.charge(2).at(at)?;
        if let Some(value) = self.known[object].get(key).cloned() {
            return self
                .program
                .count_terms(usize::from(matches!(value, Value::Linear(_))))
                .map(|()| value)
                .at(at);
        } else if self.is_within_member && self.depth > DEEPEST {
            self.postponed = Some((object, key.into(), at));
            return fail(at, "");
        } else if self.is_within_member {
            return self.work_out(object, key, at);
        }
        let (depth, steps_left) = (std::mem::take(&mut self.depth), self.steps_left);
        self.is_within_member = true;
        let outcome = self.work_out_in_turn(object, key, at);
        (self.is_within_member, self.depth) = (false, depth);
        self.steps_in_members += steps_left - self.steps_left;
        outcome
    }

    fn work_out_in_turn(&mut self, object: usize, key: &[Atom], at: &'a str) -> Outcome<'a, Value> {
        let (mut open, mut waiting) = (vec![(object, Key::from(key), at)], FxHashSet::default());
        loop {
            let (object, key, at) = open[open.len() - 1].clone();
            match (self.work_out(object, &key, at), self.postponed.take()) {
                (_, Some((object, key, at))) if !waiting.insert((object, key.clone())) => {
                    return fail(
                        at,
                        format!("{} is defined in terms of itself", shown(&self.statements[object], &key)),
                    );
                }
                (_, Some(needed)) => {
                    self.charge_members(2, needed.1.len()).at(at)?;
                    open.push(needed);
                }
                (Ok(_), None) if open.len() > 1 => _ = open.pop(),
                (outcome, None) => return outcome,
            }
        }
    }

    fn work_out(&mut self, object: usize, key: &[Atom], at: &'a str) -> Outcome<'a, Value> {
        let (statement, outer) = (&self.statements[object], std::mem::take(&mut self.indices));
        self.depth += 1;
        let outcome = self.enter_member(statement, key, at).and_then(|()| {
            let Some(expr) = statement.value.as_ref().or(statement.default.as_ref()) else {
                let remedy = if statement.role == Role::Variable {
                    ""
                } else {
                    "; give it one with `:=`, or in the `data` section"
                };
                return fail(at, format!("{} has no value{remedy}", shown(statement, key)));
            };
            let value = self.value(expr)?;
            self.admit(statement, key, value, expr.at)
        });
        (self.indices, self.depth) = (outer, self.depth - 1);
        let value = outcome?;
        self.charge_members(1, key.len()).at(at)?;
        self.known[object].insert(key.into(), value.clone());
        Ok(value)
    }

    fn enter_member(&mut self, statement: &Statement<'a>, key: &[Atom], at: &'a str) -> Outcome<'a, ()> {
        if self.enter(&statement.domain, key)? {
            return Ok(());
        }
        let (member, name) = (shown(statement, key), quote(statement.name));
        fail(
            at,
            format!(
                "there is no {member}: its subscripts are outside those of {name} on line {}",
                statement.line
            ),
        )
    }

    /// The value, if it is as the declaration demands. The member's indices are in scope.
    fn admit(
        &mut self,
        statement: &Statement<'a>,
        key: &[Atom],
        value: Value,
        at: &'a str,
    ) -> Outcome<'a, Value> {
        let refuse = |what: String, fault: &str| {
            fail(at, format!("{} {what}, which {fault} on line {}", shown(statement, key), statement.line))
        };
        if statement.role == Role::Set {
            let set = value.set().at(at)?.clone();
            for (.., superset) in &statement.relations {
                self.charge(set.len()).at(at)?;
                for member in set.members() {
                    if !self.is_member(&member, superset)? {
                        return refuse(
                            format!("has the member {}", quote(&subscripted("", &member))),
                            "is not `within` the set",
                        );
                    }
                }
            }
            return Ok(value);
        }
        let mut atom = value.atom().at(at)?;
        let what = |atom: &Atom| format!("is {}", quote(&atom.to_string()));
        if !statement.symbolic {
            let Ok(number) = atom.number() else {
                return refuse(what(&atom), "is no number, and it is not `symbolic`");
            };
            let whole = number.to_integer();
            if statement.integer && whole.is_none() || statement.binary && !matches!(whole, Some(0 | 1)) {
                return refuse(
                    what(&atom),
                    if statement.binary {
                        "is not `binary` as declared"
                    } else {
                        "is not `integer` as declared"
                    },
                );
            }
            atom = Atom::Number(number);
        }
        for &(operator, sign, ref limit) in &statement.relations {
            let holds = if operator == Operator::In {
                self.is_member(std::slice::from_ref(&atom), limit)?
            } else {
                let limit = self.value(limit)?;
                self.apply(Value::Atom(atom.clone()), operator, limit)
                    .and_then(|holds| holds.holds())
                    .at(sign)?
            };
            if !holds {
                return refuse(what(&atom), &format!("breaks the condition with {}", quote(sign)));
            }
        }
        Ok(Value::Atom(atom))
    }

    /// Takes what the data section gives for a set or a parameter.
    pub fn load(&mut self, object: usize) -> Outcome<'a, ()> {
        let statement = &self.statements[object];
        let data = statement.data.as_deref().unwrap_or_default();
        for &(ref key, ref datum, at) in data {
            let value = match datum {
                Datum::Atom(atom) => Value::Atom(atom.clone()),
                Datum::Members(list) => {
                    let mut members = Members::default();
                    if let Some((member, at)) =
                        list.iter().find(|(member, _)| !members.insert(member.clone()))
                    {
                        return fail(
                            at,
                            format!(
                                "{} already has the member {}",
                                shown(statement, key),
                                quote(&subscripted("", member))
                            ),
                        );
                    }
                    members.into()
                }
            };
            if self.known[object].insert(key.clone(), value).is_some() {
                return fail(at, format!("{} already has a value", shown(statement, key)));
            }
        }
        // A condition may mention other members, so all are there before any is checked.
        for &(ref key, _, at) in data {
            self.enter_member(statement, key, at)?;
            let value = self.admit(statement, key, self.known[object][key].clone(), at)?;
            self.known[object].insert(key.clone(), value);
            self.indices.clear();
        }
        Ok(())
    }
}
