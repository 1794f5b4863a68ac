//! What MathProg's expressions evaluate to: numbers, symbols, tuples, sets and linear sums.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::real::Real;
use super::syntax::Operator;
use crate::format::{limits, quote};
use crate::program::{Expression, Fraction};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Number(Real),
    Text(Rc<str>),
}

/// A member of a set, or the subscripts of an object.
pub type Key = Rc<[Atom]>;

impl Atom {
    pub fn text(text: &str) -> Result<Self, String> {
        match text.len() > limits::NAME_BYTES {
            true => Err(limits::exceeded("bytes in this symbol", limits::NAME_BYTES)),
            false => Ok(Self::Text(text.into())),
        }
    }

    /// A symbol that spells a number counts as that number.
    pub fn number(&self) -> Result<Real, String> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Text(text) => {
                Real::parse(text).map_err(|_| format!("expected a number, but found {}", quote(text)))
            }
        }
    }

    /// Numbers come before symbols.
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.compare(*b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Number(_), _) => Ordering::Less,
            _ => Ordering::Greater,
        }
    }

    /// Without quotes.
    pub fn spelling(&self) -> Rc<str> {
        match self {
            Self::Number(number) => number.to_string().into(),
            Self::Text(text) => text.clone(),
        }
    }
}

impl fmt::Display for Atom {
    /// As the data section would take it.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_letter = |character: char| character.is_alphabetic() || character == '_';
        let is_plain =
            |text: &str| text.chars().all(|it| is_letter(it) || it.is_ascii_digit() || "+-.".contains(it));
        match self {
            Self::Number(number) => number.fmt(out),
            Self::Text(text) if text.starts_with(is_letter) && is_plain(text) => out.write_str(text),
            Self::Text(text) => write!(out, "'{}'", text.replace('\'', "''")),
        }
    }
}

/// `name[a,b]`, or the name alone.
pub fn subscripted(name: &str, key: &[Atom]) -> String {
    use fmt::Write;
    let mut text = String::from(name);
    for (place, atom) in key.iter().enumerate() {
        write!(text, "{}{atom}", if place == 0 { '[' } else { ',' }).ok();
    }
    text + if key.is_empty() { "" } else { "]" }
}

/// Members in the order in which they were added.
#[derive(Default)]
pub struct Members {
    list: Vec<Key>,
    known: FxHashSet<Key>,
    /// By the components that a loop fixes, as bits. The first such loop only leaves a `None`, since a set that is
    /// looped over once does not repay an index.
    indexes: RefCell<FxHashMap<u32, Option<Index>>>,
}

/// The places of the members, in order, by their values in some components.
type Index = FxHashMap<Vec<Atom>, Rc<Vec<u32>>>;

impl Members {
    /// False if it was there already.
    pub fn insert(&mut self, member: Key) -> bool {
        let is_new = self.known.insert(member.clone());
        self.list.extend(is_new.then_some(member));
        is_new
    }
}

pub enum Set {
    Listed(Members),
    /// Takes no memory, however long it is. All its members fit in a [`Fraction`].
    Range {
        first: Fraction,
        step: Fraction,
        length: u64,
    },
}

impl Set {
    pub fn range(first: Real, last: Real, step: Real) -> Result<Self, String> {
        const TOO_LARGE: &str = "the members of this range are too large to handle exactly";
        if step == Real::ZERO {
            return Err("the step of a range cannot be 0".into());
        }
        let steps = last.apply(Operator::Minus, first)?.apply(Operator::Over, step)?.floor()?.exact()?;
        let length = if steps < Fraction::ZERO { 0 } else { steps.to_integer().ok_or(TOO_LARGE)? as u64 + 1 };
        let (first, step) = (first.exact()?, step.exact()?);
        let ends = Expression {
            terms: vec![(0, first), (0, step), (0, step.times(steps).map_err(|cause| cause.to_string())?)],
            constant: Fraction::ZERO,
        };
        let fits = |(ends, ..): (Vec<(u32, i64)>, _, _)| {
            ends[0].1.checked_add(ends[2].1).is_some_and(|end| end != i64::MIN)
        };
        match ends.scaled().is_ok_and(fits) {
            true => Ok(Self::Range { first, step, length }),
            false => Err(TOO_LARGE.into()),
        }
    }

    pub fn len(&self) -> u64 {
        match self {
            Self::Listed(members) => members.list.len() as u64,
            Self::Range { length, .. } => *length,
        }
    }

    /// The places of the members that have the `required` components, as for `(i, j) in E` where `i` is bound, and the
    /// number of members that were indexed to find them. `None` if the members must be tried one by one.
    pub fn slice(&self, required: &[Option<Atom>]) -> Option<(Rc<Vec<u32>>, u64)> {
        let fixed = required.iter().fold(0, |bits, given| 2 * bits + u32::from(given.is_some()));
        let (Self::Listed(members), 1..) = (self, fixed) else { return None };
        let (mut indexes, mut indexed) = (members.indexes.borrow_mut(), 0);
        let Some(index) = indexes.get_mut(&fixed) else {
            indexes.insert(fixed, None);
            return None;
        };
        let index = index.get_or_insert_with(|| {
            let mut index = Index::default();
            for (place, member) in (0..).zip(&members.list) {
                let key = member.iter().zip(required).filter(|(_, given)| given.is_some());
                Rc::make_mut(index.entry(key.map(|(atom, _)| atom.clone()).collect()).or_default())
                    .push(place);
            }
            indexed = self.len();
            index
        });
        let key: Vec<Atom> = required.iter().flatten().cloned().collect();
        Some((index.get(&key).cloned().unwrap_or_default(), indexed))
    }

    /// Shows `visit` the member at a place below the length.
    pub fn with_member<T>(&self, place: u64, visit: impl FnOnce(&[Atom]) -> T) -> T {
        match *self {
            Self::Listed(ref members) => visit(&members.list[place as usize]),
            Self::Range { first, step, .. } => {
                let member = step.times(Fraction::whole(place as i64)).and_then(|offset| first.plus(offset));
                visit(&[Atom::Number(Real::Exact(member.expect("the range was checked")))])
            }
        }
    }

    pub fn members(&self) -> impl Iterator<Item = Key> {
        (0..self.len()).map(move |place| match self {
            Self::Listed(members) => members.list[place as usize].clone(),
            Self::Range { .. } => self.with_member(place, |member| member.into()),
        })
    }

    pub fn contains(&self, member: &[Atom]) -> bool {
        match (self, member) {
            (Self::Listed(members), _) => members.known.contains(member),
            (&Self::Range { first, step, length }, &[Atom::Number(Real::Exact(number))]) => {
                let place = number.plus(-first).and_then(|offset| offset.times(step.inverse()));
                place
                    .ok()
                    .and_then(Fraction::to_integer)
                    .is_some_and(|place| place >= 0 && (place as u64) < length)
            }
            _ => false,
        }
    }
}

/// A condition is the number 0 or 1.
#[derive(Clone)]
pub enum Value {
    Atom(Atom),
    Tuple(Key),
    Set(Rc<Set>),
    /// It mentions a variable.
    Linear(Expression),
    /// A condition on variables, which is 1 where it holds.
    Condition(Expression),
}

impl From<Real> for Value {
    fn from(number: Real) -> Self {
        Self::Atom(Atom::Number(number))
    }
}

impl From<bool> for Value {
    fn from(holds: bool) -> Self {
        Real::whole(holds.into()).into()
    }
}

impl From<Members> for Value {
    fn from(members: Members) -> Self {
        Self::Set(Set::Listed(members).into())
    }
}

impl Value {
    pub fn mismatch<T>(&self, wanted: &str) -> Result<T, String> {
        let found = match self {
            Self::Atom(atom) => quote(&atom.to_string()),
            Self::Tuple(_) => "a tuple".into(),
            Self::Set(_) => "a set".into(),
            Self::Linear(_) | Self::Condition(_) => {
                "a variable, whose value is not known before solving".into()
            }
        };
        Err(format!("expected {wanted}, but found {found}"))
    }

    pub fn atom(self) -> Result<Atom, String> {
        if let Self::Atom(atom) = self { Ok(atom) } else { self.mismatch("a number or a symbol") }
    }

    pub fn number(&self) -> Result<Real, String> {
        if let Self::Atom(atom) = self { atom.number() } else { self.mismatch("a number") }
    }

    pub fn holds(&self) -> Result<bool, String> {
        self.number().map(|number| number.compare(Real::ZERO).is_ne())
    }

    /// As a member of a set.
    pub fn components(&self) -> Result<&[Atom], String> {
        match self {
            Self::Atom(atom) => Ok(std::slice::from_ref(atom)),
            Self::Tuple(key) => Ok(key),
            _ => self.mismatch("a member of a set"),
        }
    }

    pub fn set(&self) -> Result<&Rc<Set>, String> {
        if let Self::Set(set) = self { Ok(set) } else { self.mismatch("a set") }
    }

    pub fn has_variables(&self) -> bool {
        matches!(self, Self::Linear(_) | Self::Condition(_))
    }
}
