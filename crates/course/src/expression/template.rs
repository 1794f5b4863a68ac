//! Text with expressions in `{{double braces}}`.

use std::fmt::Write;

use super::{Expression, Fault, Located, Scope, Value};
use crate::prose::{self, HOLE, Node, Tag};
use crate::read::Dialect;

/// Ticks for each byte that a value adds to a page, which bounds what the browser has to draw.
const BYTE_TICKS: u64 = 1000;

pub struct Template<'t> {
    pub source: &'t str,
    /// Each expression, after the text that leads up to it.
    holes: Vec<(&'t str, Expression<'t>)>,
    rest: &'t str,
}

impl<'t> Template<'t> {
    pub fn read(source: &'t str) -> Result<Self, Fault<'t>> {
        let (mut holes, mut rest) = (Vec::new(), source);
        while let Some((before, after)) = rest.split_once("{{") {
            let (inside, after) =
                after.split_once("}}").ok_or("this `{{` has no `}}`").at(&rest[before.len()..])?;
            holes.push((before, Expression::read(inside)?));
            rest = after;
        }
        Ok(Self { source, holes, rest })
    }

    /// As the text of an instance or a setting.
    pub fn written(&self, scope: &Scope<'_, 't>) -> Result<String, Fault<'t>> {
        let mut text = String::new();
        for (before, hole) in &self.holes {
            let value = scope.get(hole, |value| Ok(value.written()))?;
            scope.work.charge(BYTE_TICKS * value.len() as u64).at(hole.at)?;
            text.extend([*before, &value]);
        }
        Ok(text + self.rest)
    }

    /// As Markdown. The values go in after that is read, so none of them is taken for markup.
    pub fn blocks(&self, scope: &Scope<'_, 't>) -> Result<Vec<Node>, Fault<'t>> {
        let (mut markdown, mut values) = (String::new(), Vec::new());
        for (before, hole) in &self.holes {
            let nodes = scope.get(hole, |value| Ok(Value::nodes(value)))?;
            let bytes: usize = nodes.iter().map(|node| node.plain().len()).sum();
            scope.work.charge(BYTE_TICKS * bytes as u64).at(hole.at)?;
            write!(markdown, "{}{HOLE}{}{HOLE}", before.replace(HOLE, ""), values.len()).ok();
            values.push(nodes);
        }
        markdown += &self.rest.replace(HOLE, "");
        scope.work.charge(BYTE_TICKS * markdown.len() as u64).at(self.source)?;
        if scope.work.dialect == Dialect::First {
            return Ok(prose::of_lesson(&markdown, values));
        }
        prose::of_lesson_with_math(&markdown, values).map_err(|(latex, cause)| {
            let start =
                latex.split([HOLE, '\n']).next().and_then(|start| self.source.find(&format!("${start}")));
            Fault::new(&self.source[start.unwrap_or(0)..], format!("this formula cannot be typeset: {cause}"))
        })
    }

    /// As a phrase, which needs no paragraph around it.
    pub fn phrase(&self, scope: &Scope<'_, 't>) -> Result<Vec<Node>, Fault<'t>> {
        let mut blocks = self.blocks(scope)?;
        Ok(match &mut blocks[..] {
            [Node::Element(Tag::Paragraph, children)] => std::mem::take(children),
            _ => blocks,
        })
    }
}
