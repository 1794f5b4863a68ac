//! A MathProg model as it is written, with its names resolved. Each `at` is a slice of the file, for errors.

use super::value::{Atom, Key};
use crate::program::Comparison;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `<==>`.
    Equivalent,
    /// `<==`.
    FollowsFrom,
    Or,
    And,
    Below,
    AtMost,
    Equal,
    AtLeast,
    Above,
    Unequal,
    In,
    Within,
    Union,
    Diff,
    Symdiff,
    Inter,
    Cross,
    Join,
    Plus,
    Minus,
    Less,
    Times,
    Over,
    Div,
    Mod,
    Power,
}

/// What an indexed expression makes of its operand's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Iterated {
    Sum,
    Prod,
    Min,
    Max,
    Forall,
    Exists,
    Alldiff,
    Count,
    Setof,
}

pub struct Expr<'a> {
    pub at: &'a str,
    /// The length of its members if it is a set, and otherwise 0.
    pub dimension: usize,
    pub form: Form<'a>,
}

pub enum Form<'a> {
    Literal(Atom),
    /// A dummy index, by its place among those in scope.
    Index(usize),
    /// A declared object with its subscripts.
    Member(usize, Vec<Expr<'a>>),
    /// A variable's lower bound, or its upper one if true.
    Bound(usize, Vec<Expr<'a>>, bool),
    /// A constraint's value, a dual value or a status.
    Unknown,
    /// The function that `at` names.
    Call(Vec<Expr<'a>>),
    Tuple(Vec<Expr<'a>>),
    Negative(Box<Expr<'a>>),
    Not(Box<Expr<'a>>),
    /// Operators that apply in turn, from left to right. A long sum is thus no deep tree.
    Chain(Box<Expr<'a>>, Vec<(Operator, &'a str, Expr<'a>)>),
    /// From, to, and perhaps a step.
    Range(Vec<Expr<'a>>),
    /// A condition, a value, and perhaps another value.
    If(Vec<Expr<'a>>),
    /// A condition, what it implies, and perhaps what holds otherwise.
    Implies(Vec<Expr<'a>>),
    /// `a <= b <= c`.
    Between(Vec<Expr<'a>>, [Operator; 2]),
    Listed(Vec<Expr<'a>>),
    Domain(Box<Domain<'a>>),
    Iterated(Iterated, Box<Domain<'a>>, Box<Expr<'a>>),
}

impl Operator {
    /// How it compares two numbers, if it does.
    pub fn comparison(self) -> Option<Comparison> {
        Some(match self {
            Self::Below => Comparison::Below,
            Self::AtMost => Comparison::AtMost,
            Self::Equal => Comparison::Equal,
            Self::AtLeast => Comparison::AtLeast,
            Self::Above => Comparison::Above,
            Self::Unequal => Comparison::Unequal,
            _ => return None,
        })
    }

    pub fn is_connective(self) -> bool {
        matches!(self, Self::Equivalent | Self::FollowsFrom | Self::Or | Self::And)
    }
}

impl Expr<'_> {
    /// Whether it is written as something that holds or fails.
    pub fn is_condition(&self) -> bool {
        match &self.form {
            Form::Chain(_, rest) => rest.last().is_some_and(|&(last, ..)| {
                last.is_connective() || last.comparison().is_some() || last == Operator::In
            }),
            Form::Iterated(kind, ..) => {
                matches!(kind, Iterated::Forall | Iterated::Exists | Iterated::Alldiff)
            }
            Form::Call(_) => self.at == "alldiff",
            form => matches!(form, Form::Not(_) | Form::Implies(_) | Form::Between(..)),
        }
    }
}

/// `(i, j + 1) in S`.
pub struct Block<'a> {
    /// For each component of the set: the value that it must have, or `None` if it gives the next dummy index.
    pub components: Vec<Option<Expr<'a>>>,
    pub set: Expr<'a>,
}

/// An indexing expression. That of a plain object has no blocks, and one empty member.
#[derive(Default)]
pub struct Domain<'a> {
    pub at: &'a str,
    pub blocks: Vec<Block<'a>>,
    pub condition: Option<Expr<'a>>,
    /// It is the whole product of its sets, and none of them depends on the index of another.
    pub is_product: bool,
}

impl Domain<'_> {
    pub fn dimension(&self) -> usize {
        self.blocks.iter().flat_map(|block| &block.components).filter(|component| component.is_none()).count()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Set,
    Parameter,
    Variable,
    Constraint,
    Objective { maximise: bool },
    Check,
}

/// What the data section gives for one member of a set or a parameter.
pub enum Datum<'a> {
    Atom(Atom),
    Members(Vec<(Key, &'a str)>),
}

/// A declaration or a check.
pub struct Statement<'a> {
    pub role: Role,
    /// Also where errors about the whole of it point.
    pub name: &'a str,
    pub line: u32,
    pub domain: Domain<'a>,
    /// Of a set's members.
    pub dimension: usize,
    pub integer: bool,
    pub binary: bool,
    pub symbolic: bool,
    /// It is a constraint whose first word is `if`.
    pub opens_with_if: bool,
    /// What follows `:=`; the first expression of a constraint, an objective or a check.
    pub value: Option<Expr<'a>>,
    pub default: Option<Expr<'a>>,
    /// Conditions on a set or a parameter, a variable's bounds, or the further parts of a constraint. A constraint
    /// that has none is a condition.
    pub relations: Vec<(Operator, &'a str, Expr<'a>)>,
    /// `None` if the data section does not mention it.
    pub data: Option<Vec<(Key, Datum<'a>, &'a str)>>,
}
