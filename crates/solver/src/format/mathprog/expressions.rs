//! Parses MathProg's expressions by precedence climbing.

use super::lexer::Kind;
use super::real::Real;
use super::statements::Parser;
use super::syntax::{Expr, Form, Iterated, Operator, Role};
use super::value::Atom;
use super::{At, Outcome, fail, functions};
use crate::format::{limits, quote};

/// Precedences, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Equivalence,
    Implication,
    Or,
    And,
    Relation,
    Union,
    Inter,
    Cross,
    Range,
    Join,
    Sum,
    Product,
    Power,
}

/// Each with its precedence, and that of its right operand.
const OPERATORS: [(&str, Operator, Level, Level); 26] = [
    ("<==>", Operator::Equivalent, Level::Equivalence, Level::Implication),
    ("<==", Operator::FollowsFrom, Level::Implication, Level::Or),
    ("or", Operator::Or, Level::Or, Level::And),
    ("and", Operator::And, Level::And, Level::Relation),
    ("<", Operator::Below, Level::Relation, Level::Union),
    ("<=", Operator::AtMost, Level::Relation, Level::Union),
    ("=", Operator::Equal, Level::Relation, Level::Union),
    (">=", Operator::AtLeast, Level::Relation, Level::Union),
    (">", Operator::Above, Level::Relation, Level::Union),
    ("<>", Operator::Unequal, Level::Relation, Level::Union),
    ("in", Operator::In, Level::Relation, Level::Union),
    ("within", Operator::Within, Level::Relation, Level::Union),
    ("union", Operator::Union, Level::Union, Level::Inter),
    ("diff", Operator::Diff, Level::Union, Level::Inter),
    ("symdiff", Operator::Symdiff, Level::Union, Level::Inter),
    ("inter", Operator::Inter, Level::Inter, Level::Cross),
    ("cross", Operator::Cross, Level::Cross, Level::Range),
    ("&", Operator::Join, Level::Join, Level::Sum),
    ("+", Operator::Plus, Level::Sum, Level::Product),
    ("-", Operator::Minus, Level::Sum, Level::Product),
    ("less", Operator::Less, Level::Sum, Level::Product),
    ("*", Operator::Times, Level::Product, Level::Power),
    ("/", Operator::Over, Level::Product, Level::Power),
    ("div", Operator::Div, Level::Product, Level::Power),
    ("mod", Operator::Mod, Level::Product, Level::Power),
    ("^", Operator::Power, Level::Power, Level::Power),
];

const ITERATED: [(&str, Iterated, Level); 9] = [
    ("sum", Iterated::Sum, Level::Product),
    ("prod", Iterated::Prod, Level::Product),
    ("min", Iterated::Min, Level::Product),
    ("max", Iterated::Max, Level::Product),
    ("forall", Iterated::Forall, Level::And),
    ("exists", Iterated::Exists, Level::And),
    ("alldiff", Iterated::Alldiff, Level::Join),
    ("count", Iterated::Count, Level::Product),
    ("setof", Iterated::Setof, Level::Join),
];

/// The relation that a word stands for.
pub fn relation(word: &str) -> Option<Operator> {
    OPERATORS.iter().find(|entry| entry.0 == word && entry.2 == Level::Relation).map(|entry| entry.1)
}

pub fn is_reserved(word: &str) -> bool {
    ["if", "then", "else", "not", "by", "Infinity"].contains(&word)
        || OPERATORS.iter().any(|entry| entry.0 == word)
}

fn plain<'a>(at: &'a str, form: Form<'a>) -> Expr<'a> {
    Expr { at, dimension: 0, form }
}

/// The number of components that an expression has as a member of a set.
pub fn width(member: &Expr) -> usize {
    if let Form::Tuple(components) = &member.form { components.len() } else { 1 }
}

pub fn is_empty_set(expr: &Expr) -> bool {
    matches!(&expr.form, Form::Listed(members) if members.is_empty())
}

/// The dimension of what an operator gives.
fn joint_dimension<'a>(left: usize, operator: Operator, at: &'a str, right: &Expr) -> Outcome<'a, usize> {
    use Operator::*;
    match operator {
        Union | Diff | Symdiff | Inter | Cross | Within if left == 0 || right.dimension == 0 => {
            fail(at, format!("{} needs a set on each side", quote(at)))
        }
        Union | Diff | Symdiff | Inter | Within if left != right.dimension && !is_empty_set(right) => {
            fail(at, format!("the members of these sets have {left} and {} components", right.dimension))
        }
        Cross if left + right.dimension > limits::DIMENSIONS => fail(at, too_many_components()),
        Cross => Ok(left + right.dimension),
        Union | Diff | Symdiff | Inter => Ok(left),
        _ => Ok(0),
    }
}

/// Makes `a <= b <= c` of the chain that ends in `a <= b`.
fn between<'a>(left: Expr<'a>, second: Operator, at: &'a str, last: Expr<'a>) -> Outcome<'a, Expr<'a>> {
    use Operator::*;
    if let Form::Chain(start, mut rest) = left.form
        && let Some((first, _, middle)) = rest.pop()
        && matches!((first, second), (Below | AtMost, Below | AtMost) | (Above | AtLeast, Above | AtLeast))
    {
        let parts = vec![plain(left.at, Form::Chain(start, rest)), middle, last];
        return Ok(plain(left.at, Form::Between(parts, [first, second])));
    }
    fail(at, "the two relations of a range must point the same way")
}

pub fn too_many_components() -> String {
    limits::exceeded("components in a tuple", limits::DIMENSIONS)
}

impl<'a> Parser<'a> {
    /// Takes operators for as long as they bind at least as tightly as `level`.
    pub fn expression(&mut self, level: Level) -> Outcome<'a, Expr<'a>> {
        let outer = self.depth;
        self.descend()?;
        let (mut left, mut follows_comparison) = (self.operand()?, false);
        loop {
            let is_negated = self.cursor.at("not") && matches!(self.cursor.peek().word, "in" | "within");
            let token = if is_negated { self.cursor.peek() } else { self.cursor.token };
            if token.word == ".." && level <= Level::Range {
                left = self.range(left)?;
                continue;
            } else if token.word == "==>" && level <= Level::Implication {
                left = self.implication(left)?;
                continue;
            }
            let found = OPERATORS.iter().find(|entry| entry.0 == token.word && entry.2 >= level);
            let Some(&(_, operator, _, right_level)) = found else { break };
            (0..=usize::from(is_negated)).for_each(|_| _ = self.cursor.advance());
            let right = self.expression(right_level)?;
            let is_comparison = operator.comparison().is_some();
            if std::mem::replace(&mut follows_comparison, is_comparison) && is_comparison {
                self.descend()?;
                left = between(left, operator, token.text, right)?;
                continue;
            } else if operator == Operator::In && right.dimension != width(&left) && !is_empty_set(&right) {
                return fail(
                    token.text,
                    format!("`in` needs a set whose members have {}", components(width(&left))),
                );
            }
            let (at, dimension) = (left.at, joint_dimension(left.dimension, operator, token.text, &right)?);
            // Whatever is on the left is complete, so it can go on as one chain from left to right.
            let (first, mut rest) = match left.form {
                Form::Chain(first, rest) => (first, rest),
                _ => (Box::new(left), Vec::new()),
            };
            rest.push((operator, token.text, right));
            left = Expr { at, dimension, form: Form::Chain(first, rest) };
            if is_negated {
                self.descend()?;
                left = plain(at, Form::Not(left.into()));
            }
        }
        self.depth = outer;
        Ok(left)
    }

    pub fn descend(&mut self) -> Outcome<'a, ()> {
        self.depth += 1;
        match self.depth > limits::EXPRESSION_DEPTH {
            true => {
                fail(self.cursor.token.text, limits::exceeded("levels of nesting", limits::EXPRESSION_DEPTH))
            }
            false => Ok(()),
        }
    }

    fn implication(&mut self, premise: Expr<'a>) -> Outcome<'a, Expr<'a>> {
        self.cursor.advance();
        self.descend()?;
        let (at, mut parts) = (premise.at, vec![premise, self.expression(Level::Implication)?]);
        if self.cursor.take("else") {
            parts.push(self.expression(Level::Implication)?);
        }
        Ok(plain(at, Form::Implies(parts)))
    }

    fn range(&mut self, from: Expr<'a>) -> Outcome<'a, Expr<'a>> {
        self.cursor.advance();
        self.descend()?;
        let (at, mut parts) = (from.at, vec![from, self.expression(Level::Join)?]);
        if self.cursor.take("by") {
            parts.push(self.expression(Level::Join)?);
        }
        Ok(Expr { at, dimension: 1, form: Form::Range(parts) })
    }

    /// Takes expressions with commas between them, and the closing sign.
    fn list(&mut self, level: Level, close: &str) -> Outcome<'a, Vec<Expr<'a>>> {
        let mut items = vec![self.expression(level)?];
        while self.cursor.take(",") {
            items.push(self.expression(level)?);
        }
        if self.cursor.take(close) { Ok(items) } else { self.cursor.expected(&format!("`,` or `{close}`")) }
    }

    fn operand(&mut self) -> Outcome<'a, Expr<'a>> {
        let (token, at) = (self.cursor.token, self.cursor.token.text);
        match (token.kind, token.word) {
            (Kind::Sign, "{") => return self.braces(),
            (Kind::Number | Kind::Text, _) | (_, "+" | "-" | "not" | "(" | "if" | "Infinity") => {}
            (Kind::Name, word) if !is_reserved(word) => {}
            _ => return self.cursor.expected("a number, a name or `(`"),
        }
        self.cursor.advance();
        let form = match (token.kind, token.word) {
            (Kind::Number, _) => Form::Literal(Atom::Number(self.number(at).at(at)?)),
            (Kind::Text, _) => Form::Literal(Atom::text(&token.unquoted()).at(at)?),
            (_, "Infinity") => Form::Literal(Atom::Number(Real::INFINITY)),
            (_, "+") => return self.expression(Level::Power),
            (_, "-") => Form::Negative(self.expression(Level::Power)?.into()),
            (_, "not") => Form::Not(self.expression(Level::Relation)?.into()),
            (_, "(") => match self.list(Level::Equivalence, ")")? {
                items if items.len() > limits::DIMENSIONS => return fail(at, too_many_components()),
                mut items if items.len() == 1 => return Ok(items.remove(0)),
                items => Form::Tuple(items),
            },
            (_, "if") => return self.choice(at),
            _ => return self.named(at),
        };
        Ok(plain(at, form))
    }

    fn choice(&mut self, at: &'a str) -> Outcome<'a, Expr<'a>> {
        let mut parts = vec![self.expression(Level::Equivalence)?];
        self.cursor.expect("then")?;
        parts.push(self.expression(Level::Union)?);
        if self.cursor.take("else") {
            parts.push(self.expression(Level::Union)?);
        }
        let dimension = parts[1..].iter().map(|part| part.dimension).max().unwrap_or(0);
        let fits = |part: &Expr| part.dimension == dimension || is_empty_set(part);
        if dimension > 0 && (parts.len() < 3 || !parts[1..].iter().all(fits)) {
            return fail(at, "an `if` that gives a set needs an `else` with a set of the same dimension");
        }
        Ok(Expr { at, dimension, form: Form::If(parts) })
    }

    /// AMPL's `atmost 2 {i in I} (…)`, `atleast` and `exactly`, as a comparison of a `count`.
    fn counted(&mut self, name: &'a str, operator: Operator) -> Outcome<'a, Expr<'a>> {
        let (limit, outer) = (self.expression(Level::Join)?, self.scope.len());
        let (domain, operand) = (self.domain()?, self.expression(Level::Relation)?);
        self.scope.truncate(outer);
        let count = plain(name, Form::Iterated(Iterated::Count, domain.into(), operand.into()));
        Ok(plain(name, Form::Chain(count.into(), vec![(operator, name, limit)])))
    }

    /// What follows from a name that has been taken.
    fn named(&mut self, name: &'a str) -> Outcome<'a, Expr<'a>> {
        let iterated = ITERATED.iter().find(|entry| entry.0 == name && self.cursor.at("{"));
        if let Some(&(_, kind, level)) = iterated {
            let outer = self.scope.len();
            let (domain, operand) = (self.domain()?, self.expression(level)?);
            self.scope.truncate(outer);
            let dimension = if kind == Iterated::Setof { width(&operand) } else { 0 };
            return Ok(Expr {
                at: name,
                dimension,
                form: Form::Iterated(kind, domain.into(), operand.into()),
            });
        } else if let Some(place) = self.scope.iter().rposition(|index| *index == name) {
            self.latest_use = self.latest_use.max(Some(place));
            return Ok(plain(name, Form::Index(place)));
        }
        let Some(&object) = self.names.get(name) else {
            let counting =
                [("atmost", Operator::AtMost), ("atleast", Operator::AtLeast), ("exactly", Operator::Equal)];
            if let Some((_, operator)) = counting.into_iter().find(|entry| entry.0 == name) {
                return self.counted(name, operator);
            } else if !self.cursor.take("(") {
                return fail(name, self.undeclared(name));
            }
            let arguments = if self.cursor.take(")") { Vec::new() } else { self.list(Level::Union, ")")? };
            functions::check(name, arguments.len()).at(name)?;
            return Ok(plain(name, Form::Call(arguments)));
        };
        let subscripts = if self.cursor.take("[") { self.list(Level::Join, "]")? } else { Vec::new() };
        let declared = &self.statements[object];
        let wanted = declared.domain.dimension();
        if subscripts.len() != wanted {
            let (name_shown, given) = (quote(name), subscripts.len());
            let plural = if wanted == 1 { "" } else { "s" };
            return fail(
                name,
                format!("{name_shown} takes {wanted} subscript{plural} in `[…]`, but has {given}"),
            );
        }
        match (declared.role, self.cursor.at(".")) {
            (Role::Variable, true) if matches!(self.cursor.peek().word, "lb" | "ub") => {
                self.cursor.advance();
                Ok(plain(name, Form::Bound(object, subscripts, self.cursor.advance().word == "ub")))
            }
            (Role::Variable | Role::Constraint | Role::Objective { .. }, has_suffix)
                if self.solved_at.is_some() =>
            {
                let is_known =
                    declared.role != Role::Constraint && (!has_suffix || self.cursor.peek().word == "val");
                (0..2 * usize::from(has_suffix)).for_each(|_| _ = self.cursor.advance());
                Ok(plain(name, if is_known { Form::Member(object, subscripts) } else { Form::Unknown }))
            }
            (Role::Set | Role::Parameter | Role::Variable, false) => {
                Ok(Expr { at: name, dimension: declared.dimension, form: Form::Member(object, subscripts) })
            }
            _ => fail(name, format!("the value of {} is not known before solving", quote(name))),
        }
    }
}

pub fn components(count: usize) -> String {
    format!("{count} component{}", if count == 1 { "" } else { "s" })
}
