//! Evaluates MathProg's expressions, within a limit on the steps that a model may take.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::columns::Lack;
use super::real::Real;
use super::syntax::{Domain, Expr, Form, Iterated, Operator, Statement};
use super::value::{Atom, Key, Members, Set, Value, subscripted};
use super::{At, Outcome, fail, functions};
use crate::format::{limits, quote};
use crate::program::{Fraction, Limit, Program};

/// What it costs to keep a member of a set or a value, beside a step for each component.
pub const STEPS_PER_MEMBER: u64 = 14;

/// A loop that has taken so many steps is refused if at that rate it would take so many times the limit. A loop over
/// `i < j < k` starts at three times its mean rate.
const FORECAST_AFTER: u64 = 4_000_000;
const FORECAST_MARGIN: u64 = 5;

pub struct Evaluator<'s, 'a> {
    pub statements: &'s [Statement<'a>],
    /// By statement: the members that are known.
    pub known: Vec<FxHashMap<Key, Value>>,
    /// The values of the dummy indices in scope.
    pub indices: Vec<Atom>,
    pub program: Program,
    /// The line of the statement that is being expanded.
    pub line: u32,
    /// The variables whose bounds could not be worked out, in order of their columns.
    pub lacking_bounds: Vec<Lack<'a>>,
    pub depth: usize,
    /// Set while some member is being worked out; see `objects`.
    pub is_within_member: bool,
    pub postponed: Option<(usize, Key, &'a str)>,
    pub steps_left: u64,
    /// The steps that have gone into members and indexes. Each is worked out once, so they say nothing of a loop's rate.
    pub steps_in_members: u64,
    /// After `solve`, the value of each column.
    pub solution: Option<Vec<Fraction>>,
}

/// A step of a loop, which says whether to go on.
type Visit<'v, 's, 'a> = &'v mut dyn FnMut(&mut Evaluator<'s, 'a>) -> Outcome<'a, bool>;

pub fn too_long() -> String {
    format!("the model expands past the limit of {} million steps", limits::MODEL_STEPS / 1_000_000)
}

impl<'s, 'a> Evaluator<'s, 'a> {
    pub fn new(statements: &'s [Statement<'a>], program: Program) -> Self {
        let (known, steps_left) = (vec![FxHashMap::default(); statements.len()], limits::MODEL_STEPS);
        Self {
            statements,
            known,
            indices: Vec::new(),
            program,
            line: 0,
            lacking_bounds: Vec::new(),
            depth: 0,
            is_within_member: false,
            postponed: None,
            steps_left,
            steps_in_members: 0,
            solution: None,
        }
    }

    #[inline]
    pub fn charge(&mut self, steps: u64) -> Result<(), String> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or_else(too_long)?;
        Ok(())
    }

    pub fn charge_members(&mut self, count: u64, width: usize) -> Result<(), String> {
        self.charge(count.saturating_mul(STEPS_PER_MEMBER + 2 * width as u64))
    }

    pub fn atom(&mut self, expr: &Expr<'a>) -> Outcome<'a, Atom> {
        self.value(expr)?.atom().at(expr.at)
    }

    pub fn number(&mut self, expr: &Expr<'a>) -> Outcome<'a, Real> {
        self.value(expr)?.number().at(expr.at)
    }

    pub fn holds(&mut self, expr: &Expr<'a>) -> Outcome<'a, bool> {
        self.value(expr)?.holds().at(expr.at)
    }

    fn set(&mut self, expr: &Expr<'a>) -> Outcome<'a, Rc<Set>> {
        self.value(expr)?.set().cloned().at(expr.at)
    }

    pub fn atoms(&mut self, exprs: &[Expr<'a>]) -> Outcome<'a, Vec<Atom>> {
        exprs.iter().map(|expr| self.atom(expr)).collect()
    }

    pub fn value(&mut self, expr: &Expr<'a>) -> Outcome<'a, Value> {
        self.charge(1).at(expr.at)?;
        self.depth += 1;
        let value = match &expr.form {
            Form::Literal(atom) => Ok(Value::Atom(atom.clone())),
            Form::Index(place) => Ok(Value::Atom(self.indices[*place].clone())),
            Form::Member(object, subscripts) => self
                .atoms(subscripts)
                .and_then(|key| self.member(*object, &key, expr.at))
                .map(|it| self.solved(it)),
            Form::Chain(first, rest) => self.chain(first, rest),
            Form::Iterated(kind, domain, operand) => self.iterated(*kind, domain, operand),
            _ => self.rarer_value(expr),
        };
        self.depth -= 1;
        value
    }

    #[inline(never)]
    fn rarer_value(&mut self, expr: &Expr<'a>) -> Outcome<'a, Value> {
        let at = expr.at;
        Ok(match &expr.form {
            Form::Bound(object, subscripts, is_upper) => {
                let key = self.atoms(subscripts)?;
                let variable = self.member(*object, &key, at)?;
                let index = self.sum(variable).at(at)?.terms[0].0;
                let column = &self.program.columns[index as usize];
                match if *is_upper { column.upper } else { column.lower } {
                    Limit::Below => Real::INFINITY.negated().into(),
                    Limit::At(bound) => Real::Exact(bound).into(),
                    Limit::Above => Real::INFINITY.into(),
                }
            }
            Form::Call(arguments) => {
                let arguments =
                    arguments.iter().map(|argument| self.value(argument)).collect::<Outcome<Vec<_>>>()?;
                self.charge(8).and_then(|()| self.call(at, arguments)).at(at)?
            }
            Form::Unknown => return fail(at, super::printing::NOT_KNOWN),
            Form::Tuple(components) => Value::Tuple(self.atoms(components)?.into()),
            Form::Negative(operand) => {
                let operand = self.value(operand)?;
                self.apply(Real::ZERO.into(), Operator::Minus, operand).at(at)?
            }
            Form::Not(operand) => {
                let operand = self.value(operand)?;
                self.not(operand).at(at)?
            }
            Form::Implies(parts) => self.implication(parts, at)?,
            Form::Between(parts, [first, second]) => {
                let (start, middle, end) =
                    (self.value(&parts[0])?, self.value(&parts[1])?, self.value(&parts[2])?);
                let (left, right) = (
                    self.apply(start, *first, middle.clone()).at(at)?,
                    self.apply(middle, *second, end).at(at)?,
                );
                self.apply(left, Operator::And, right).at(at)?
            }
            Form::Range(parts) => {
                let step = parts.get(2).map_or(Ok(Real::whole(1)), |step| self.number(step))?;
                self.charge(8).at(at)?;
                Value::Set(Set::range(self.number(&parts[0])?, self.number(&parts[1])?, step).at(at)?.into())
            }
            Form::If(parts) => {
                let condition = self.value(&parts[0])?;
                let mut branch =
                    |place: usize| parts.get(place).map_or(Ok(Real::ZERO.into()), |it| self.value(it));
                if !condition.has_variables() {
                    return branch(if condition.holds().at(parts[0].at)? { 1 } else { 2 });
                }
                let (then, otherwise) = (branch(1)?, branch(2)?);
                self.choice(condition, then, otherwise).at(at)?
            }
            Form::Listed(exprs) => {
                let mut members = Members::default();
                for member in exprs {
                    let value = self.value(member)?;
                    self.insert(&mut members, value.components().at(member.at)?).at(at)?;
                }
                members.into()
            }
            Form::Domain(domain) => {
                let (mut members, outer) = (Members::default(), self.indices.len());
                self.foresee(domain, STEPS_PER_MEMBER)?;
                self.for_each(domain, &mut |this| {
                    let member = this.indices[outer..].to_vec();
                    this.insert(&mut members, &member).map(|()| true).at(at)
                })?;
                members.into()
            }
            _ => unreachable!("`value` takes the other forms"),
        })
    }

    fn call(&mut self, name: &str, arguments: Vec<Value>) -> Result<Value, String> {
        match name {
            _ if arguments.iter().any(Value::has_variables) => self.call_with_variables(name, arguments),
            "alldiff" => {
                let mut seen = Members::default();
                let atoms = arguments.into_iter().map(Value::atom).collect::<Result<Vec<_>, _>>()?;
                Ok(atoms.into_iter().all(|atom| seen.insert([atom].into())).into())
            }
            _ => functions::call(name, &arguments),
        }
    }

    /// A part that the premise rules out is not evaluated, since it may have no value.
    fn implication(&mut self, parts: &[Expr<'a>], at: &'a str) -> Outcome<'a, Value> {
        let premise = self.value(&parts[0])?;
        if !premise.has_variables() {
            let applies = parts.get(if premise.holds().at(at)? { 1 } else { 2 });
            return applies.map_or(Ok(true.into()), |part| self.value(part));
        }
        let conclusion = self.value(&parts[1])?;
        let implication = self.apply(conclusion, Operator::FollowsFrom, premise.clone()).at(at)?;
        let Some(otherwise) = parts.get(2) else { return Ok(implication) };
        let otherwise = self.value(otherwise)?;
        self.apply(premise, Operator::Or, otherwise)
            .and_then(|rest| self.apply(implication, Operator::And, rest))
            .at(at)
    }

    fn insert(&mut self, members: &mut Members, member: &[Atom]) -> Result<(), String> {
        members.insert(member.into());
        self.charge_members(1, member.len())
    }

    fn chain(&mut self, first: &Expr<'a>, rest: &[(Operator, &'a str, Expr<'a>)]) -> Outcome<'a, Value> {
        let mut value = self.value(first)?;
        for &(operator, at, ref operand) in rest {
            value = match operator {
                Operator::And if !value.has_variables() && !value.holds().at(at)? => false.into(),
                Operator::Or if !value.has_variables() && value.holds().at(at)? => true.into(),
                Operator::In if value.has_variables() => {
                    let set = self.value(operand)?;
                    self.is_among(&value, &set).at(at)?
                }
                Operator::In => self.is_member(value.components().at(at)?, operand)?.into(),
                _ => {
                    let right = self.value(operand)?;
                    self.apply(value, operator, right).at(at)?
                }
            };
        }
        Ok(value)
    }

    /// Decides membership without building a product or an indexing expression's set.
    pub fn is_member(&mut self, member: &[Atom], set: &Expr<'a>) -> Outcome<'a, bool> {
        match &set.form {
            _ if member.len() != set.dimension => self.set(set).map(|_| false),
            Form::Chain(first, rest) if rest.iter().all(|(operator, ..)| *operator == Operator::Cross) => {
                let mut start = 0;
                for factor in [&**first].into_iter().chain(rest.iter().map(|(.., factor)| factor)) {
                    if !self.is_member(&member[start..start + factor.dimension], factor)? {
                        return Ok(false);
                    }
                    start += factor.dimension;
                }
                Ok(true)
            }
            Form::Domain(domain) => {
                let outer = self.indices.len();
                let is_inside = self.enter(domain, member)?;
                self.indices.truncate(outer);
                Ok(is_inside)
            }
            _ => Ok(self.set(set)?.contains(member)),
        }
    }

    /// Gives the domain's indices these values. False if they are not in the domain.
    pub fn enter(&mut self, domain: &Domain<'a>, key: &[Atom]) -> Outcome<'a, bool> {
        let mut start = 0;
        for block in &domain.blocks {
            let (mut member, mut end) = (Vec::new(), start);
            for component in &block.components {
                end += usize::from(component.is_none());
                member.push(
                    component.as_ref().map_or_else(|| Ok(key[end - 1].clone()), |given| self.atom(given))?,
                );
            }
            if !self.is_member(&member, &block.set)? {
                return Ok(false);
            }
            self.indices.extend_from_slice(&key[start..end]);
            start = end;
        }
        domain.condition.as_ref().map_or(Ok(true), |condition| self.holds(condition))
    }

    /// Refuses at once a domain that is plainly too large, at so many steps for each member. Gives its size if
    /// that is plain.
    pub fn foresee(&mut self, domain: &Domain<'a>, steps: u64) -> Outcome<'a, Option<u64>> {
        let is_cheap = |set: &Expr| matches!(set.form, Form::Member(..) | Form::Range(_));
        if !domain.is_product || !domain.blocks.iter().all(|block| is_cheap(&block.set)) {
            return Ok(None);
        }
        let (mut size, outer) = (1u64, self.indices.len());
        for block in &domain.blocks {
            if size > 0 {
                size = size.saturating_mul(self.set(&block.set)?.len());
            }
            // Indices within the next set have their places after these.
            self.indices.extend(block.components.iter().map(|_| Atom::Number(Real::ZERO)));
        }
        self.indices.truncate(outer);
        match size.saturating_mul(if domain.condition.is_some() { 2 } else { steps }) > self.steps_left {
            true => fail(domain.at, too_long()),
            false => Ok(domain.condition.is_none().then_some(size)),
        }
    }

    fn loop_clock(&self) -> u64 {
        limits::MODEL_STEPS - self.steps_left - self.steps_in_members
    }

    /// Visits each member of the domain with its indices in scope, until told to stop.
    pub fn for_each(&mut self, domain: &Domain<'a>, visit: Visit<'_, 's, 'a>) -> Outcome<'a, ()> {
        struct Loop {
            set: Rc<Set>,
            required: Vec<Option<Atom>>,
            /// The places of the members that can fit, unless all are tried.
            places: Option<Rc<Vec<u32>>>,
            next: u64,
            /// The number of indices outside it.
            outer: usize,
            /// What [`Evaluator::loop_clock`] showed at its start.
            started: u64,
        }
        let (mut loops, outer) = (Vec::<Loop>::new(), self.indices.len());
        'members: loop {
            if let Some(block) = domain.blocks.get(loops.len()) {
                let required =
                    block.components.iter().map(|given| given.as_ref().map(|it| self.atom(it)).transpose());
                let (required, set) = (required.collect::<Outcome<Vec<_>>>()?, self.set(&block.set)?);
                let (places, indexed) = set.slice(&required).unzip();
                let before = self.steps_left;
                self.charge_members(indexed.unwrap_or(0), 0).at(domain.at)?;
                if !self.is_within_member {
                    self.steps_in_members += before - self.steps_left;
                }
                loops.push(Loop {
                    set,
                    required,
                    places,
                    next: 0,
                    outer: self.indices.len(),
                    started: self.loop_clock(),
                });
            } else if domain.condition.as_ref().map_or(Ok(true), |condition| self.holds(condition))?
                && !visit(self)?
            {
                break;
            }
            while let Some(Loop { set, required, places, next, outer, started }) = loops.last_mut() {
                let length = places.as_ref().map_or(set.len(), |places| places.len() as u64);
                let spent = self.loop_clock() - *started;
                if spent > FORECAST_AFTER
                    && (spent / (*next).max(1)).saturating_mul(length) > FORECAST_MARGIN * limits::MODEL_STEPS
                {
                    return fail(domain.at, too_long());
                }
                self.indices.truncate(*outer);
                while *next < length {
                    self.charge(1).at(domain.at)?;
                    let place = places.as_ref().map_or(*next, |places| places[*next as usize].into());
                    *next += 1;
                    let bind = |member: &[Atom]| {
                        let pairs = || member.iter().zip(required.iter());
                        let fits =
                            pairs().all(|(atom, required)| required.as_ref().is_none_or(|it| it == atom));
                        let free = pairs().filter(|(_, required)| fits && required.is_none());
                        self.indices.extend(free.map(|(atom, _)| atom.clone()));
                        fits
                    };
                    if set.with_member(place, bind) {
                        continue 'members;
                    }
                }
                loops.pop();
            }
            break;
        }
        self.indices.truncate(outer);
        Ok(())
    }

    fn iterated(&mut self, kind: Iterated, domain: &Domain<'a>, operand: &Expr<'a>) -> Outcome<'a, Value> {
        // The values that cannot be added to the total one by one.
        let (at, mut members, mut gathered) = (operand.at, Members::default(), Vec::new());
        let mut total: Option<Value> = match kind {
            Iterated::Sum | Iterated::Count | Iterated::Exists => Some(false.into()),
            Iterated::Prod | Iterated::Forall => Some(true.into()),
            _ => None,
        };
        let is_quantifier = matches!(kind, Iterated::Forall | Iterated::Exists);
        if !is_quantifier {
            self.foresee(domain, 2)?;
        }
        self.for_each(domain, &mut |this| {
            let value = this.value(operand)?;
            let is_extreme = matches!(kind, Iterated::Min | Iterated::Max);
            if kind == Iterated::Alldiff || value.has_variables() && (is_quantifier || is_extreme) {
                gathered.push(value);
                return this.charge_members(1, 1).map(|()| true).at(at);
            }
            total = Some(match (kind, total.take()) {
                (Iterated::Setof, _) => {
                    return this.insert(&mut members, value.components().at(at)?).map(|()| true).at(at);
                }
                (Iterated::Forall | Iterated::Exists, _) => {
                    let holds = value.holds().at(at)?;
                    let goes_on = holds == (kind == Iterated::Forall);
                    gathered.truncate(if goes_on { usize::MAX } else { 0 });
                    total = Some(holds.into());
                    return Ok(goes_on);
                }
                (_, None) => value.number().at(at)?.into(),
                (Iterated::Sum, Some(total)) => this.apply(total, Operator::Plus, value).at(at)?,
                (Iterated::Count, Some(total)) => {
                    let holds = this.apply(value, Operator::And, true.into());
                    holds.and_then(|holds| this.apply(total, Operator::Plus, holds)).at(at)?
                }
                (Iterated::Prod, Some(total)) => this.apply(total, Operator::Times, value).at(at)?,
                (_, Some(best)) => {
                    functions::extreme(best.number().at(at)?, value.number().at(at)?, kind == Iterated::Max)
                        .into()
                }
            });
            Ok(true)
        })?;
        match (kind, total) {
            (Iterated::Setof, _) => Ok(members.into()),
            (Iterated::Alldiff, _) => self.call("alldiff", gathered).at(at),
            (_, Some(total)) if gathered.is_empty() => Ok(total),
            (_, None) if gathered.is_empty() => {
                fail(domain.at, "there is no least or greatest value, since these indices have no member")
            }
            _ if is_quantifier => self.quantified(gathered, kind == Iterated::Forall).at(at),
            (_, total) => {
                gathered.extend(total);
                self.call(if kind == Iterated::Max { "max" } else { "min" }, gathered).at(at)
            }
        }
    }
}

/// An object with its subscripts, as a message shows it.
pub fn shown(statement: &Statement, key: &[Atom]) -> String {
    quote(&subscripted(statement.name, key))
}
