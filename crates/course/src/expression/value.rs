//! What an expression can stand for, and how that reads in a sentence.

use std::rc::Rc;

use crate::lab::RunPlan;
use crate::prose::Node;
use crate::quiz::{Costs, listed};
use paretoscope_solver::format::limits;
use paretoscope_solver::model::{Assignment, Axis};
use paretoscope_solver::trace::{Step, describe_number};

/// Parts of a value, counting those of its parts, however they are shared.
const MOST_PARTS: usize = 200_000;
const MOST_DEPTH: usize = 6;
const TEXT_BYTES: usize = 8000;
/// From here on, a float does not hold every whole number.
const EXACT: f64 = (1u64 << 53) as f64;

#[derive(Clone)]
pub enum Value {
    Flag(bool),
    Number(f64),
    /// Backticks in it mark names.
    Text(Rc<str>),
    /// A set, in the order of its making.
    Literals(Rc<[String]>),
    Point(Rc<CostPoint>),
    List(Rc<List>),
    Run(Rc<RunPlan>),
    Step(Rc<Moment>),
    /// A table or a link, with its size.
    Markup(Rc<Node>, usize),
}

pub struct List {
    items: Vec<Value>,
    size: usize,
    depth: usize,
}

/// A point of objective space, with what is known of a solution there.
pub struct CostPoint {
    pub costs: Costs,
    /// In the file's own signs.
    pub values: Vec<f64>,
    pub assignment: Option<Assignment>,
    /// The MCS, if a run has reported it as one and shown all of it.
    pub corrected: Option<Value>,
}

/// A step of a run, with what the run had found by then.
pub struct Moment {
    pub run: Rc<RunPlan>,
    /// From 1.
    pub number: usize,
    pub step: Step,
    pub front: Vec<Costs>,
    pub lower_bound: Option<f64>,
}

impl CostPoint {
    pub fn new(axes: &[Axis], costs: Costs) -> Self {
        Self { values: signed(axes, &costs), costs, assignment: None, corrected: None }
    }

    pub fn of_values(axes: &[Axis], values: &[f64]) -> Self {
        Self::new(axes, signed(axes, values))
    }
}

fn signed(axes: &[Axis], costs: &[f64]) -> Vec<f64> {
    axes.iter().zip(costs).map(|(axis, &cost)| if axis.maximise { 0.0 - cost } else { cost }).collect()
}

/// Equal but for the rounding of a few operations.
pub fn is_close(a: f64, b: f64) -> bool {
    a == b || (a.fract() != 0.0 || b.fract() != 0.0) && (a - b).abs() <= 1e-12 * a.abs().max(b.abs())
}

impl Value {
    pub fn from_number(number: f64) -> Result<Self, String> {
        match number.abs() < EXACT {
            true => Ok(Self::Number(number + 0.0)),
            false => Err("a number is too large for a lesson, which is exact up to 2^53".into()),
        }
    }

    pub fn from_count(count: usize) -> Self {
        Self::Number(count as f64)
    }

    pub fn from_text(text: &str) -> Result<Self, String> {
        match text.len() <= TEXT_BYTES {
            true => Ok(Self::Text(text.into())),
            false => Err(limits::exceeded("bytes in a text", TEXT_BYTES)),
        }
    }

    pub fn from_literals(literals: impl IntoIterator<Item = String>) -> Self {
        let mut seen = std::collections::BTreeSet::new();
        Self::Literals(literals.into_iter().filter(|literal| seen.insert(literal.clone())).collect())
    }

    pub fn from_point(point: CostPoint) -> Result<Self, String> {
        point.costs.iter().try_for_each(|&cost| Self::from_number(cost).map(drop))?;
        Ok(Self::Point(point.into()))
    }

    pub fn from_items(items: Vec<Self>) -> Result<Self, String> {
        let depth = |item: &Self| if let Self::List(list) = item { list.depth } else { 0 };
        let size = items.iter().fold(1usize, |size, item| size.saturating_add(item.size()));
        let depth = 1 + items.iter().map(depth).max().unwrap_or(0);
        match (size > MOST_PARTS, depth > MOST_DEPTH) {
            (true, _) => Err(limits::exceeded("parts in a list", MOST_PARTS)),
            (_, true) => Err(limits::exceeded("lists within lists", MOST_DEPTH)),
            _ => Ok(Self::List(List { items, size, depth }.into())),
        }
    }

    /// A list of the items, or the first fault among them.
    pub fn collect(items: impl IntoIterator<Item = Result<Self, String>>) -> Result<Self, String> {
        Self::from_items(items.into_iter().collect::<Result<_, _>>()?)
    }

    /// A measure of the work of going through it.
    pub fn size(&self) -> usize {
        1 + match self {
            Self::Flag(_) | Self::Number(_) | Self::Run(_) => 0,
            Self::Text(text) => text.len() / 8,
            Self::Literals(literals) => literals.iter().map(|literal| 1 + literal.len() / 8).sum(),
            Self::Point(point) => point.costs.len(),
            Self::Step(moment) => moment.step.sentence.len() / 8,
            Self::List(list) => list.size,
            Self::Markup(_, size) => *size,
        }
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Self::Flag(_) => "true or false",
            Self::Number(_) => "a number",
            Self::Text(_) => "a text",
            Self::Literals(_) => "a set of literals",
            Self::Point(_) => "a point",
            Self::List(_) => "a list",
            Self::Run(_) => "a run",
            Self::Step(_) => "a step",
            Self::Markup(..) => "a table or link",
        }
    }

    pub fn is_not<T>(&self, wanted: &str) -> Result<T, String> {
        Err(format!("expected {wanted}, but this is {}", self.kind()))
    }

    pub fn flag(&self) -> Result<bool, String> {
        if let Self::Flag(flag) = self { Ok(*flag) } else { self.is_not("true or false") }
    }

    pub fn number(&self) -> Result<f64, String> {
        if let Self::Number(number) = self { Ok(*number) } else { self.is_not("a number") }
    }

    pub fn whole(&self) -> Result<i64, String> {
        let number = self.number()?;
        if number.fract() == 0.0 { Ok(number as i64) } else { Err(format!("{number} is not a whole number")) }
    }

    /// A whole number from 1 to `count`, as an index from 0.
    pub fn position(&self, count: usize) -> Result<usize, String> {
        match self.whole()? {
            _ if count == 0 => Err("the list is empty".into()),
            position if (1..=count as i64).contains(&position) => Ok(position as usize - 1),
            position => Err(format!("there is no number {position}; they count from 1 to {count}")),
        }
    }

    pub fn text(&self) -> Result<&str, String> {
        if let Self::Text(text) = self { Ok(text) } else { self.is_not("a text") }
    }

    pub fn point(&self) -> Result<&CostPoint, String> {
        if let Self::Point(point) = self { Ok(point) } else { self.is_not("a point") }
    }

    pub fn run(&self) -> Result<&Rc<RunPlan>, String> {
        if let Self::Run(run) = self { Ok(run) } else { self.is_not("a run") }
    }

    pub fn step(&self) -> Result<&Moment, String> {
        if let Self::Step(moment) = self { Ok(moment) } else { self.is_not("a step") }
    }

    /// The items of a list, or each literal of a set.
    pub fn items(&self) -> Result<Vec<Self>, String> {
        match self {
            Self::List(list) => Ok(list.items.clone()),
            Self::Literals(all) => Ok(all.iter().map(|one| Self::Literals([one.clone()].into())).collect()),
            _ => self.is_not("a list"),
        }
    }

    /// The items of a list; anything else counts as a list of itself.
    pub fn each(&self) -> &[Self] {
        if let Self::List(list) = self { &list.items } else { std::slice::from_ref(self) }
    }

    /// The literals of a set, or of a list of sets.
    pub fn literals(&self) -> Result<Vec<String>, String> {
        let of_one = |item: &Self| match item {
            Self::Literals(literals) => Ok(literals.to_vec()),
            _ => item.is_not("a set of literals, such as `a ~b` in backticks"),
        };
        Ok(self.each().iter().map(of_one).collect::<Result<Vec<_>, _>>()?.concat())
    }

    pub fn numbers(&self) -> Result<Vec<f64>, String> {
        self.each().iter().map(Self::number).collect()
    }

    /// The minimised costs of a point, or of each in a list.
    pub fn costs(&self) -> Result<Vec<Costs>, String> {
        self.each().iter().map(|item| Ok(item.point()?.costs.clone())).collect()
    }

    pub fn equals(&self, other: &Self) -> Result<bool, String> {
        Ok(match (self, other) {
            (Self::Flag(a), Self::Flag(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => is_close(*a, *b),
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Literals(a), Self::Literals(b)) => {
                let [a, b] = [a, b].map(|set| set.iter().collect::<std::collections::BTreeSet<_>>());
                a == b
            }
            (Self::Point(a), Self::Point(b)) => a.costs.iter().zip(&b.costs).all(|(&a, &b)| is_close(a, b)),
            (Self::List(a), Self::List(b)) => {
                let mut pairs = a.items.iter().zip(&b.items);
                pairs.try_fold(a.items.len() == b.items.len(), |same, (a, b)| {
                    a.equals(b).map(|is| is && same)
                })?
            }
            _ => return Err(format!("{} cannot be compared with {}", self.kind(), other.kind())),
        })
    }

    /// As it reads in a sentence, with names in backticks.
    pub fn shown(&self) -> String {
        match self {
            Self::Flag(flag) => if *flag { "yes" } else { "no" }.into(),
            Self::Number(number) if number.fract() == 0.0 => number.to_string(),
            Self::Number(number) => describe_number(*number),
            Self::Text(text) => text.to_string(),
            Self::Literals(literals) => listed(literals),
            Self::Point(point) => {
                let values: Vec<String> =
                    point.values.iter().map(|&value| Self::Number(value).shown()).collect();
                if let [only] = &values[..] { only.clone() } else { format!("({})", values.join(",\u{a0}")) }
            }
            Self::List(list) => match &list.items.iter().map(Self::shown).collect::<Vec<_>>()[..] {
                [] => "nothing".into(),
                [only] => only.clone(),
                [most @ .., last] => format!("{} and {last}", most.join(", ")),
            },
            Self::Run(run) => run.settings.name(),
            Self::Step(moment) => moment.step.sentence.clone(),
            Self::Markup(node, _) => node.plain(),
        }
    }

    /// As it is written in an instance or a setting: with no marks, and with all its digits.
    pub fn written(&self) -> String {
        match self {
            Self::Flag(flag) => if *flag { "on" } else { "off" }.into(),
            Self::Number(number) => number.to_string(),
            Self::Literals(literals) => literals.join(" ").replace('¬', "~"),
            Self::List(list) => list.items.iter().map(Self::written).collect::<Vec<_>>().join(" "),
            _ => self.shown().replace('`', ""),
        }
    }

    pub fn nodes(&self) -> Vec<Node> {
        if let Self::Markup(node, _) = self {
            vec![Node::clone(node)]
        } else {
            Node::of_marked(&self.shown())
        }
    }
}
