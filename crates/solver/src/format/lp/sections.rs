//! The keywords that divide an LP file.

use super::Parser;
use super::lexer::{Kind, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Objectives {
        maximise: bool,
    },
    Constraints,
    /// Gurobi's `r = MAX ( x , y )` and the like, and indicator constraints.
    General,
    /// Names for functions of variables, which the rest of the file can use as if they were variables.
    Definitions,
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
    (&["general constraints", "general constraint", "gencons", "genconstrs", "g.c."], Section::General),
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
        if self.section.is_none() && first.is_any(&["definitions"]) {
            return Some((Section::Definitions, 1));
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
        let is_used = next.kind == Kind::Colon || next.is_relation();
        (length > 1 || !is_used && !self.is_variable(section, next)).then_some((section, length))
    }

    /// Whether the word that starts this line is a variable, although it spells a heading. `next` follows it.
    fn is_variable(&self, section: Section, next: Token) -> bool {
        let (word, is_known) = (self.token, self.program.find(self.token.text).is_some());
        let is_small = |token: Token| token.text.starts_with(char::is_lowercase);
        let is_joined = next.is_sign() && !next.is_first || next.is_any(&["free"]);
        // Writers indent either their variables, or nothing; and they give all their headings a capital, or none.
        let stands_out =
            !word.is_indented && self.line_above.is_indented && next.is_first && next.is_indented;
        let is_unlike_headings =
            word.is_indented && !self.opening.is_indented || is_small(word) && !is_small(self.opening);
        match (section, self.section) {
            (_, None | Some(Section::Definitions)) => false,
            (Section::End, _) => next.kind != Kind::End && (is_known || is_joined),
            (Section::Objectives { .. }, Some(Section::Objectives { .. })) => is_known && is_unlike_headings,
            (Section::Objectives { .. }, _) => is_known || is_unlike_headings || is_joined && is_small(word),
            (Section::Binaries | Section::Generals | Section::Integers | Section::Unsupported(_), _)
                if next.is_sign() =>
            {
                true
            }
            _ if !is_known || stands_out && is_small(word) == is_small(self.opening) => false,
            _ => word.is_indented || is_unlike_headings || !next.is_first || word.text.len() < 5,
        }
    }

    /// Takes a word such as `max` or `bin` for the first term of an objective, where no section could begin with it.
    pub(super) fn claim_first_term(&mut self) {
        let Some((section, 1)) = self.heading() else { return };
        let mut ahead = self.lexer;
        let next = ahead.content();
        let opens_constraints = next.is_any(&["st", "st.", "s.t."])
            || next.is_any(&["subject", "such"]) && ahead.content().is_any(&["to", "that"]);
        let is_term = match section {
            Section::Objectives { .. } => {
                next.kind != Kind::Name || opens_constraints || { ahead }.content().kind != Kind::Colon
            }
            Section::Constraints => opens_constraints,
            _ => opens_constraints || next.is_sign() && !next.is_first,
        };
        self.token.is_first &= !is_term;
    }
}
