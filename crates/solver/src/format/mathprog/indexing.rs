//! Parses what stands in braces: indexing expressions, and lists of members.

use super::expressions::{Level, components, is_empty_set, too_many_components, width};
use super::lexer::Kind;
use super::statements::Parser;
use super::syntax::{Block, Domain, Expr, Form, Operator};
use super::{Outcome, fail};
use crate::format::{limits, quote};

/// `(i, j) in I cross J` as `i in I, j in J`, so that the product is never built.
fn factors(block: Block) -> Vec<Block> {
    let is_name = |set: &Expr| matches!(&set.form, Form::Member(_, subscripts) if subscripts.is_empty());
    match block.set.form {
        Form::Chain(first, rest)
            if block.components.iter().all(Option::is_none)
                && is_name(&first)
                && rest.iter().all(|(operator, _, set)| *operator == Operator::Cross && is_name(set)) =>
        {
            [*first].into_iter().chain(rest.into_iter().map(|(.., set)| set)).map(whole).collect()
        }
        _ => vec![block],
    }
}

fn whole(set: Expr) -> Block {
    Block { components: (0..set.dimension).map(|_| None).collect(), set }
}

impl<'a> Parser<'a> {
    /// A set in braces, of members or by an indexing expression.
    pub fn braces(&mut self) -> Outcome<'a, Expr<'a>> {
        let outer = self.scope.len();
        let mut domain = self.domain()?;
        self.scope.truncate(outer);
        let is_plain = |block: &Block| block.components.iter().all(Option::is_none);
        if domain.condition.is_none() && domain.blocks.len() == 1 && is_plain(&domain.blocks[0]) {
            return Ok(domain.blocks.remove(0).set);
        }
        Ok(Expr { at: domain.at, dimension: domain.dimension(), form: Form::Domain(domain.into()) })
    }

    /// Takes an indexing expression, and leaves its dummy indices in scope.
    pub fn domain(&mut self) -> Outcome<'a, Domain<'a>> {
        let (at, outer, earlier_use) = (self.cursor.token.text, self.scope.len(), self.latest_use);
        self.cursor.expect("{")?;
        let mut domain = Domain { at, is_product: true, ..Domain::default() };
        self.latest_use = None;
        loop {
            let block = self.block()?;
            domain.is_product &= block.components.iter().all(Option::is_none);
            domain.blocks.extend(factors(block));
            if domain.blocks.len() > limits::DIMENSIONS || domain.dimension() > limits::DIMENSIONS {
                return fail(at, too_many_components());
            } else if !self.cursor.take(",") {
                break;
            }
        }
        domain.is_product &= self.latest_use < Some(outer);
        self.latest_use = self.latest_use.max(earlier_use);
        if self.cursor.take(":") {
            domain.condition = Some(self.expression(Level::Or)?);
        }
        self.cursor.expect("}").map(|()| domain)
    }

    /// Whether the parenthesis that is next holds a list, which `in` follows.
    fn at_pattern(&self) -> bool {
        let (mut ahead, mut open) = (self.cursor, 0);
        while (open > 0 || ahead.at("(")) && ahead.token.kind != Kind::End {
            open += i32::from(ahead.at("(")) - i32::from(ahead.at(")"));
            if ahead.advance().word == ")" && open == 0 {
                return ahead.at("in");
            }
        }
        false
    }

    fn block(&mut self) -> Outcome<'a, Block<'a>> {
        let (start, mut components, mut indices) = (self.cursor.token, Vec::new(), Vec::new());
        if start.kind == Kind::Name && self.cursor.peek().word == "in" {
            if self.scope.contains(&start.text) {
                return fail(start.text, format!("{} is already an index here", quote(start.text)));
            }
            indices.push(self.cursor.advance().text);
            components.push(None);
        } else if self.at_pattern() {
            while self.cursor.advance().word != ")" {
                let Some(index) = self.new_index() else {
                    components.push(Some(self.expression(Level::Join)?));
                    match self.cursor.token.word {
                        "," | ")" => continue,
                        _ => return self.cursor.expected("`,` or `)`"),
                    }
                };
                if indices.contains(&index) || indices.len() == limits::DIMENSIONS {
                    return fail(
                        index,
                        format!("{} is already an index here, or one too many", quote(index)),
                    );
                }
                indices.push(index);
                components.push(None);
            }
        } else {
            let set = self.set_or_members()?;
            // Indices without a name still have a place.
            self.scope.extend(std::iter::repeat_n("", set.dimension));
            return Ok(whole(set));
        }
        self.cursor.expect("in")?;
        let set = self.expression(Level::Union)?;
        if set.dimension != components.len() && !is_empty_set(&set) {
            return fail(
                set.at,
                format!("expected a set whose members have {}", self::components(components.len())),
            );
        }
        self.scope.append(&mut indices);
        Ok(Block { components, set })
    }

    /// Takes a name that stands alone in a pattern and means nothing yet.
    fn new_index(&mut self) -> Option<&'a str> {
        let (kind, name) = (self.cursor.token.kind, self.cursor.token.text);
        let is_new = kind == Kind::Name && !self.scope.contains(&name) && !self.names.contains_key(name);
        (is_new && matches!(self.cursor.peek().word, "," | ")")).then(|| self.cursor.advance().text)
    }

    fn set_or_members(&mut self) -> Outcome<'a, Expr<'a>> {
        let at = self.cursor.token.text;
        if self.cursor.at("}") {
            return Ok(Expr { at, dimension: 1, form: Form::Listed(Vec::new()) });
        }
        let first = self.expression(Level::Union)?;
        if first.dimension > 0 {
            return Ok(first);
        }
        let (dimension, mut members) = (width(&first), vec![first]);
        while self.cursor.take(",") {
            let member = self.expression(Level::Join)?;
            if member.dimension > 0 || width(&member) != dimension {
                return fail(
                    member.at,
                    format!("expected a member with {}, like the first", components(dimension)),
                );
            }
            members.push(member);
        }
        Ok(Expr { at, dimension, form: Form::Listed(members) })
    }
}
