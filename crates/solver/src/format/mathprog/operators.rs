//! What MathProg's operators do with two values.

use super::evaluate::Evaluator;
use super::syntax::Operator::{self, *};
use super::value::{Atom, Members, Set, Value};

impl Evaluator<'_, '_> {
    pub fn apply(&mut self, left: Value, operator: Operator, right: Value) -> Result<Value, String> {
        if left.has_variables() || right.has_variables() {
            return self.apply_to_variables(left, operator, right);
        }
        let order = || match (&left, &right) {
            (Value::Atom(left), Value::Atom(right)) => Ok(left.compare(right)),
            (Value::Atom(_), other) | (other, _) => other.mismatch("a number or a symbol"),
        };
        Ok(match operator {
            Equivalent => (left.holds()? == right.holds()?).into(),
            FollowsFrom => (left.holds()? || !right.holds()?).into(),
            Or => (left.holds()? || right.holds()?).into(),
            And => (left.holds()? && right.holds()?).into(),
            Below => order()?.is_lt().into(),
            AtMost => order()?.is_le().into(),
            Equal => order()?.is_eq().into(),
            AtLeast => order()?.is_ge().into(),
            Above => order()?.is_gt().into(),
            Unequal => order()?.is_ne().into(),
            In => right.set()?.contains(left.components()?).into(),
            Within => {
                let (part, whole) = (left.set()?, right.set()?);
                self.charge(part.len().saturating_mul(3))?;
                part.members().all(|member| whole.contains(&member)).into()
            }
            Union | Diff | Symdiff | Inter | Cross => {
                self.combine(left.set()?, operator, right.set()?)?.into()
            }
            Join => {
                let text = [left.atom()?.spelling(), right.atom()?.spelling()].concat();
                self.charge(8 + text.len() as u64 / 4)?;
                Value::Atom(Atom::text(&text)?)
            }
            _ => {
                let result = left.number()?.apply(operator, right.number()?)?;
                // Reducing a fraction takes much longer than a step.
                self.charge(if result.to_integer().is_some() { 0 } else { 8 })?;
                result.into()
            }
        })
    }

    fn combine(&mut self, left: &Set, operator: Operator, right: &Set) -> Result<Members, String> {
        let mut members = Members::default();
        if operator == Cross {
            let width = |set: &Set| set.members().next().map_or(0, |member| member.len());
            self.charge_members(left.len().saturating_mul(right.len()), width(left) + width(right))?;
            for first in left.members().take_while(|_| right.len() > 0) {
                right.members().for_each(|second| _ = members.insert([&first[..], &second].concat().into()));
            }
            return Ok(members);
        }
        let further = if matches!(operator, Union | Symdiff) { right.len() } else { 0 };
        self.charge_members(left.len().saturating_add(further), 1)?;
        let kept = left
            .members()
            .filter(|member| operator == Union || right.contains(member) == (operator == Inter));
        let added = right.members().take(further as usize).filter(|member| !left.contains(member));
        kept.chain(added).for_each(|member| _ = members.insert(member));
        Ok(members)
    }
}
