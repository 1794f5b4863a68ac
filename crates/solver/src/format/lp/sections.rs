//! The keywords that divide an LP file.

use super::Parser;
use super::lexer::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Objectives {
        maximise: bool,
    },
    Constraints,
    /// Inequalities that the others imply.
    Cuts,
    Bounds,
    Binaries,
    Generals,
    /// CPLEX, unlike Gurobi, takes those without a stated bound to be 0 or 1.
    Integers,
    /// Refused, by this description, unless it is empty.
    Unsupported(&'static str),
    End,
}

/// Longer headings come before their beginnings. A hyphen is a token by itself.
const HEADINGS: &[(&[&str], Section)] = &[
    (&["minimize", "minimise", "minimum", "min"], Section::Objectives { maximise: false }),
    (&["maximize", "maximise", "maximum", "max"], Section::Objectives { maximise: true }),
    (&["subject to", "such that", "s.t.", "st.", "st", "lazy constraints"], Section::Constraints),
    (&["user cuts"], Section::Cuts),
    (
        &["general constraints", "general constraint", "gencons", "genconstrs", "g.c."],
        Section::Unsupported("general constraints (MAX, ABS, AND and the like)"),
    ),
    (&["bounds", "bound"], Section::Bounds),
    (&["binaries", "binary", "bin"], Section::Binaries),
    (&["generals", "general", "gen"], Section::Generals),
    (&["integers", "integer", "int"], Section::Integers),
    (&["semi - continuous", "semis", "semi"], Section::Unsupported("semi-continuous variables")),
    (&["sos"], Section::Unsupported("special ordered sets (SOS)")),
    (&["pwlobj", "pwl"], Section::Unsupported("piecewise-linear functions")),
    (&["scenario"], Section::Unsupported("scenarios")),
    (&["end"], Section::End),
];

impl Parser<'_> {
    /// The section that begins here, and the number of tokens in its heading.
    pub(super) fn heading(&self) -> Option<(Section, usize)> {
        let first = self.token;
        if first.kind == Kind::End {
            return Some((Section::End, 0));
        } else if !first.is_first || first.kind != Kind::Name {
            return None;
        }
        let follows = |heading: &str| {
            let (mut ahead, mut token) = (self.lexer, first);
            for word in heading.split(' ') {
                (token.line == first.line && token.text.eq_ignore_ascii_case(word)).then_some(())?;
                token = ahead.content();
            }
            Some((heading.split(' ').count(), token))
        };
        let mut headings =
            HEADINGS.iter().flat_map(|&(all, section)| all.iter().map(move |heading| (heading, section)));
        let ((length, next), section) =
            headings.find_map(|(heading, section)| Some((follows(heading)?, section)))?;
        // A variable or a constraint may be called `bin` or `end`. Writers indent those, or never use that spelling.
        let is_used = next.kind == Kind::Colon || next.is_relation();
        let is_variable = length == 1
            && self.program.find(first.text).is_some()
            && match section {
                Section::End => next.kind != Kind::End,
                _ => first.is_indented || !next.is_first || first.text.len() < 5,
            };
        (length > 1 || !is_used && !is_variable).then_some((section, length))
    }
}
