//! Works expressions out, among a lesson's definitions.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use super::syntax::Form;
use super::value::is_close;
use super::{Expression, Fault, Located, Value, functions};
use crate::work::Work;
use paretoscope_solver::format::quote;

/// Expressions within expressions, through definitions too.
const MOST_DEPTH: usize = 100;
/// Ticks for an operation, and for each part of a value that it goes through.
const OPERATION_TICKS: u64 = 20;
pub(super) const PART_TICKS: u64 = 8;

/// `name = value` or `name(a, b) = value`, in a `let` block.
pub struct Definition<'t> {
    pub parameters: Vec<&'t str>,
    pub value: Expression<'t>,
}

pub struct Scope<'l, 't> {
    pub work: Work,
    definitions: &'l BTreeMap<&'t str, Definition<'t>>,
    /// The definitions without parameters that have been asked for; `None` while one is being worked out.
    known: RefCell<BTreeMap<&'t str, Option<Value>>>,
    locals: RefCell<Vec<(&'t str, Value)>>,
    depth: Cell<usize>,
}

type Evaluated<'t> = Result<Value, Fault<'t>>;

impl<'l, 't> Scope<'l, 't> {
    pub fn new(definitions: &'l BTreeMap<&'t str, Definition<'t>>, work: Work) -> Self {
        Self { work, definitions, known: RefCell::default(), locals: RefCell::default(), depth: Cell::new(0) }
    }

    /// Does something while `name` stands for `value`.
    pub fn with<T>(&self, name: &'t str, value: &Value, within: impl FnOnce() -> T) -> T {
        self.locals.borrow_mut().push((name, value.clone()));
        let result = within();
        self.locals.borrow_mut().pop();
        result
    }

    pub fn value(&self, expression: &Expression<'t>) -> Evaluated<'t> {
        self.work.charge(OPERATION_TICKS).at(expression.at)?;
        if self.depth.get() == MOST_DEPTH {
            let cause = format!("expressions and definitions go deeper than the limit of {MOST_DEPTH}");
            return Err(Fault::new(expression.at, cause));
        }
        self.depth.set(self.depth.get() + 1);
        let value = self.work_out(expression);
        self.depth.set(self.depth.get() - 1);
        value
    }

    /// The value as `convert` takes it, such as [`Value::number`].
    pub fn get<T>(
        &self,
        expression: &Expression<'t>,
        convert: impl FnOnce(&Value) -> Result<T, String>,
    ) -> Result<T, Fault<'t>> {
        let value = self.value(expression)?;
        self.work.charge(PART_TICKS * value.size() as u64).and_then(|()| convert(&value)).at(expression.at)
    }

    fn values(&self, expressions: &[Expression<'t>]) -> Result<Vec<Value>, Fault<'t>> {
        expressions.iter().map(|expression| self.value(expression)).collect()
    }

    fn work_out(&self, &Expression { at, ref form }: &Expression<'t>) -> Evaluated<'t> {
        match form {
            Form::Constant(value) => Ok(value.clone()),
            Form::Call { arguments, settings } => {
                let setting = |(key, value): &(&'t str, Expression<'t>)| Ok((*key, self.value(value)?));
                let settings = settings.iter().map(setting).collect::<Result<Vec<_>, Fault<'t>>>()?;
                self.call(at, self.values(arguments)?, &settings)
            }
            Form::List(items) => Value::from_items(self.values(items)?).at(at),
            Form::Each { item, name, source, condition } => {
                let mut items = Vec::new();
                for value in self.get(source, Value::items)? {
                    self.with(name, &value, || {
                        if condition
                            .as_ref()
                            .map_or(Ok(true), |condition| self.get(condition, Value::flag))?
                        {
                            // Paid for as if it were new, which bounds the memory of a list in the making.
                            let item = self.value(item)?;
                            self.work.charge(4 * PART_TICKS * item.size() as u64).at(at)?;
                            items.push(item);
                        }
                        Ok(())
                    })?;
                }
                Value::from_items(items).at(at)
            }
            Form::Unary(inner) if at == "not" => Ok(Value::Flag(!self.get(inner, Value::flag)?)),
            Form::Unary(inner) => Value::from_number(-self.get(inner, Value::number)?).at(at),
            Form::Binary(left, right) if matches!(at, "and" | "or") => {
                let first = self.get(left, Value::flag)?;
                Ok(Value::Flag(if first == (at == "or") { first } else { self.get(right, Value::flag)? }))
            }
            Form::Binary(left, right) => {
                operate(&self.work, at, &self.value(left)?, &self.value(right)?).at(at)
            }
            Form::Conditional { then, condition, otherwise } => {
                self.value(if self.get(condition, Value::flag)? { then } else { otherwise })
            }
        }
    }

    /// A lesson's own names come first, so that a function added later changes no lesson.
    fn call(&self, name: &'t str, arguments: Vec<Value>, settings: &[(&str, Value)]) -> Evaluated<'t> {
        if arguments.is_empty()
            && let Some((_, value)) = self.locals.borrow().iter().rfind(|local| local.0 == name)
        {
            return Ok(value.clone());
        }
        let definition = self.definitions.get(name);
        let Some(Definition { parameters, value }) =
            definition.filter(|it| it.parameters.len() == arguments.len() && settings.is_empty())
        else {
            let missing = || match definition {
                Some(it) => format!("{} takes {} arguments", quote(name), it.parameters.len()),
                None => format!("{} is not defined", quote(name)),
            };
            return functions::call(&self.work, name, &arguments, settings)
                .unwrap_or_else(|| Err(missing()))
                .at(name);
        };
        let apart = |arguments: Vec<Value>| {
            let outer = self.locals.replace(parameters.iter().copied().zip(arguments).collect());
            let value = self.value(value);
            self.locals.replace(outer);
            value
        };
        if !parameters.is_empty() {
            return apart(arguments);
        }
        if let Some(known) = self.known.borrow().get(name) {
            return known.clone().ok_or_else(|| format!("{} is defined by itself", quote(name))).at(name);
        }
        self.known.borrow_mut().insert(name, None);
        let value = self.work.drawing_for(name, || apart(arguments));
        self.known.borrow_mut().remove(name);
        value.inspect(|value| drop(self.known.borrow_mut().insert(name, Some(value.clone()))))
    }
}

pub(super) fn contains(items: &[Value], wanted: &Value) -> Result<bool, String> {
    items.iter().try_fold(false, |found, item| Ok(found || item.equals(wanted)?))
}

fn operate(work: &Work, operator: &str, left: &Value, right: &Value) -> Result<Value, String> {
    use Value::{Flag, List, Literals, Number, Point, Text};
    let (a, b) = (left.size() as u64, right.size() as u64);
    let is_pairwise =
        matches!((operator, left, right), ("-" | "in", List(_) | Literals(_), List(_) | Literals(_)));
    work.charge(if is_pairwise { a * b } else { 0 } + PART_TICKS * (a + b))?;
    match (operator, left, right) {
        ("==" | "!=", ..) => Ok(Flag(left.equals(right)? == (operator == "=="))),
        ("[", Point(point), _) => Ok(Number(point.values[right.position(point.values.len())?])),
        ("[", ..) => left.items().and_then(|mut items| Ok(items.swap_remove(right.position(items.len())?))),
        ("in", Text(part), Text(whole)) => Ok(Flag(whole.contains(&**part))),
        ("in", Literals(part), Literals(whole)) => Ok(Flag(part.iter().all(|one| whole.contains(one)))),
        ("in", ..) => contains(&right.items()?, left).map(Flag),
        ("+", Text(_), _) | ("+", _, Text(_)) => Value::from_text(&(left.shown() + &right.shown())),
        ("+", Literals(a), Literals(b)) => Ok(Value::from_literals(a.iter().chain(b.iter()).cloned())),
        ("-", Literals(a), Literals(b)) => {
            Ok(Value::from_literals(a.iter().filter(|it| !b.contains(it)).cloned()))
        }
        ("+", List(_), List(_)) => Value::from_items([left.each(), right.each()].concat()),
        ("-", List(_), List(_)) => {
            let kept =
                |item: &Value| contains(right.each(), item).map(|is| (!is).then(|| item.clone())).transpose();
            Value::collect(left.each().iter().filter_map(kept))
        }
        (_, &Number(a), &Number(b)) => match operator {
            "<" | ">" | "<=" | ">=" if is_close(a, b) => Ok(Flag(operator.ends_with('='))),
            "<" | "<=" => Ok(Flag(a < b)),
            ">" | ">=" => Ok(Flag(a > b)),
            "+" => Value::from_number(a + b),
            "-" => Value::from_number(a - b),
            "*" => Value::from_number(a * b),
            _ if b == 0.0 => Err("this divides by zero".into()),
            "/" => Value::from_number(a / b),
            _ => Value::from_number(a.rem_euclid(b)),
        },
        _ => Err(format!("`{operator}` does not apply to {} and {}", left.kind(), right.kind())),
    }
}
