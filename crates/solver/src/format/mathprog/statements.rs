//! Parses the model section of MathProg. Statements that report on a solution are left to `printing`.

use rustc_hash::FxHashMap;

use super::expressions::{Level, is_empty_set, is_reserved, relation, too_many_components};
use super::lexer::{Cursor, Kind, Token};
use super::real::Real;
use super::syntax::{Domain, Expr, Form, Iterated, Operator, Role, Statement};
use super::{Outcome, fail};
use crate::format::decimals::Decimals;
use crate::format::{limits, quote};

const NOT_RUN: &str = "`printf` and `display` are run only after `solve`, and no file is written";

pub const IF_IS_NO_IMPLICATION: &str = "`if` chooses between values, so put it in parentheses; to choose between constraints, write `… ==> … else …`";

pub struct Parser<'a> {
    pub cursor: Cursor<'a>,
    decimals: &'a Decimals<'a>,
    pub statements: Vec<Statement<'a>>,
    /// Places among the statements.
    pub names: FxHashMap<&'a str, usize>,
    /// The dummy indices, from the outermost.
    pub scope: Vec<&'a str>,
    /// The innermost of them that an expression has used.
    pub latest_use: Option<usize>,
    pub depth: usize,
    /// The number of statements before `solve`, once that is passed. Later ones are parsed only for their data.
    pub solved_at: Option<usize>,
    /// Where the statements after `solve` start that report on a solution.
    pub reports: Vec<Cursor<'a>>,
    pub notices: Vec<(u32, &'static str)>,
}

impl<'a> Statement<'a> {
    fn new(role: Role, name: Token<'a>, domain: Domain<'a>) -> Self {
        Self {
            role,
            name: name.text,
            line: name.line,
            domain,
            dimension: usize::from(role == Role::Set),
            integer: false,
            binary: false,
            symbolic: false,
            opens_with_if: false,
            value: None,
            default: None,
            relations: Vec::new(),
            data: None,
        }
    }
}

impl<'a> Parser<'a> {
    /// Reads a model with its data.
    pub fn parse(text: &'a str, decimals: &'a Decimals<'a>) -> Outcome<'a, Self> {
        let (statements, names, scope, notices) = Default::default();
        let mut parser = Self {
            cursor: Cursor::new(text),
            decimals,
            statements,
            names,
            scope,
            latest_use: None,
            depth: 0,
            solved_at: None,
            reports: Vec::new(),
            notices,
        };
        while !parser.at_keyword("data") && !parser.at_keyword("end") && parser.cursor.token.kind != Kind::End
        {
            parser.statement()?;
            parser.scope.clear();
        }
        // A data file may have been appended to a model that ends by itself.
        parser.cursor.in_data = true;
        if parser.cursor.take("end") {
            parser.cursor.take(";");
        }
        if parser.cursor.take("data") && parser.cursor.take(";")
            || matches!(parser.cursor.token.word, "set" | "param")
        {
            parser.data()?;
        }
        if parser.cursor.token.kind != Kind::End {
            parser.notices.push((parser.cursor.token.line, "the text after `end` is ignored"));
        }
        Ok(parser)
    }

    /// The value of a number in the file.
    pub fn number(&self, word: &str) -> Result<Real, String> {
        self.decimals.fraction(word).map(Real::Exact).or_else(|_| Real::parse(word))
    }

    fn at_keyword(&self, word: &str) -> bool {
        self.cursor.at(word) && matches!(self.cursor.peek().word, ";" | "")
    }

    /// The cause to give for a name that means nothing.
    pub fn undeclared(&self, name: &str) -> String {
        let known = self.scope.iter().chain(self.statements.iter().map(|statement| &statement.name));
        let is_close = |known: &&&str| {
            let allowed = usize::from(name.len() > 3) + usize::from(name.len() > 7);
            name.len().max(known.len()) < 50
                && strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase()) <= allowed
        };
        match known.take(1000).find(is_close) {
            Some(meant) => format!("{} is not declared; did you mean {}?", quote(name), quote(meant)),
            None => {
                format!("{} is not declared above; if it is a member of a set, put it in quotes", quote(name))
            }
        }
    }

    fn statement(&mut self) -> Outcome<'a, ()> {
        let (first, second) = (self.cursor.token, self.cursor.peek());
        let (role, keywords) = match (first.word, second.word) {
            (";", _) => return self.cursor.expect(";"),
            ("table", _) if second.kind == Kind::Name => {
                let cause =
                    "tables in files and databases are not supported; give the values in a `data` section";
                return fail(first.text, format!("{}: {cause}", quote(second.text)));
            }
            ("solve", ";") => {
                self.solved_at.get_or_insert(self.statements.len());
                return self.skip();
            }
            ("check", _) if self.solved_at.is_some() => return self.skip(),
            ("printf" | "display" | "for", _) if self.solved_at.is_some() => {
                self.reports.push(self.cursor);
                return self.skip();
            }
            ("printf" | "display", _) => return self.pass_over(),
            ("check" | "for", _) => {
                let mut check = Statement::new(Role::Check, first, Domain::default());
                check.value = self.checks()?;
                self.statements.extend(check.value.is_some().then_some(check));
                return Ok(());
            }
            ("set", _) => (Role::Set, 1),
            ("param", _) => (Role::Parameter, 1),
            ("var", _) => (Role::Variable, 1),
            ("minimize" | "minimise", _) => (Role::Objective { maximise: false }, 1),
            ("maximize" | "maximise", _) => (Role::Objective { maximise: true }, 1),
            ("subject" | "subj", "to") => (Role::Constraint, 2),
            ("s.t.", _) => (Role::Constraint, 1),
            (_, ":" | "{") => (Role::Constraint, 0),
            _ if second.kind == Kind::Text => (Role::Constraint, 0),
            _ => {
                return self.cursor.expected(
                    "`set`, `param`, `var`, `minimize`, `maximize`, or a constraint's name and `:`",
                );
            }
        };
        if self.solved_at.is_some() && !matches!(role, Role::Set | Role::Parameter) {
            return fail(first.text, "this must come before `solve`");
        }
        (0..keywords).for_each(|_| _ = self.cursor.advance());
        self.declaration(role)
    }

    fn pass_over(&mut self) -> Outcome<'a, ()> {
        if self.notices.is_empty() {
            self.notices.push((self.cursor.token.line, NOT_RUN));
        }
        self.skip()
    }

    /// Takes a statement without parsing it.
    pub fn skip(&mut self) -> Outcome<'a, ()> {
        while self.cursor.take("for") {
            self.skip_braces()?;
            self.cursor.take(":");
            if self.cursor.at("{") {
                return self.skip_braces();
            }
        }
        if self.cursor.token.kind == Kind::Name {
            self.cursor.advance();
        }
        if self.cursor.at("{") {
            self.skip_braces()?;
        }
        self.cursor.take(":");
        // A further colon is that of a constraint or an objective, which a missing `;` must not swallow.
        while !matches!(self.cursor.token.word, ";" | ":")
            && !matches!(self.cursor.token.kind, Kind::End | Kind::Unclosed)
        {
            if self.cursor.at("{") {
                self.skip_braces()?;
            } else {
                self.cursor.advance();
            }
        }
        if self.cursor.at(":") {
            return fail(self.cursor.token.text, "the statement before this one lacks its `;`");
        }
        self.cursor.expect(";")
    }

    fn skip_braces(&mut self) -> Outcome<'a, ()> {
        self.cursor.expect("{")?;
        let mut open = 1;
        while open > 0 {
            match (self.cursor.token.kind, self.cursor.token.word) {
                (Kind::End | Kind::Unclosed, _) => return self.cursor.expected("`}`"),
                (_, word) => open += i32::from(word == "{") - i32::from(word == "}"),
            }
            self.cursor.advance();
        }
        Ok(())
    }

    /// Takes a `check`, or a `for` with the checks in it, as one condition. `None` if there is nothing to check.
    fn checks(&mut self) -> Outcome<'a, Option<Expr<'a>>> {
        if matches!(self.cursor.token.word, "printf" | "display") {
            return self.pass_over().map(|()| None);
        } else if !matches!(self.cursor.token.word, "check" | "for") {
            return self.cursor.expected("`check`, `display`, `printf` or `for`");
        }
        let (first, outer) = (self.cursor.advance(), (self.scope.len(), self.depth));
        self.descend()?;
        let domain =
            if self.cursor.at("{") || first.word == "for" { self.domain()? } else { Domain::default() };
        self.cursor.take(":");
        let mut conditions = Vec::new();
        if first.word == "check" {
            conditions.push(self.expression(Level::Equivalence)?);
            self.cursor.expect(";")?;
        } else if self.cursor.take("{") {
            while !self.cursor.take("}") {
                conditions.extend(self.checks()?);
            }
        } else {
            conditions.extend(self.checks()?);
        }
        self.scope.truncate(outer.0);
        self.depth = outer.1;
        let (mut conditions, plain) =
            (conditions.into_iter(), |form| Expr { at: first.text, dimension: 0, form });
        Ok(conditions.next().map(|head| {
            let all =
                Form::Chain(head.into(), conditions.map(|next| (Operator::And, next.at, next)).collect());
            plain(Form::Iterated(Iterated::Forall, domain.into(), plain(all).into()))
        }))
    }

    fn declaration(&mut self, role: Role) -> Outcome<'a, ()> {
        let name = self.cursor.token;
        if name.kind != Kind::Name || is_reserved(name.word) {
            return self.cursor.expected("a name");
        } else if let Some(&earlier) = self.names.get(name.text) {
            let line = self.statements[earlier].line;
            return fail(name.text, format!("{} is already declared on line {line}", quote(name.text)));
        }
        self.cursor.advance();
        // An alias only describes the object.
        if self.cursor.token.kind == Kind::Text {
            self.cursor.advance();
        }
        let domain = if self.cursor.at("{") { self.domain()? } else { Domain::default() };
        let place = self.statements.len();
        self.names.insert(name.text, place);
        self.statements.push(Statement::new(role, name, domain));
        match role {
            Role::Constraint | Role::Objective { .. } => self.body(place)?,
            _ => {
                let mut has_dimension = false;
                while !self.cursor.at(";") {
                    self.cursor.take(",");
                    self.attribute(place, &mut has_dimension)?;
                }
            }
        }
        if self.cursor.take(";") {
            Ok(())
        } else if matches!(self.cursor.token.kind, Kind::Name | Kind::Number) {
            self.cursor.expected("`;`, or an operator such as `*`")
        } else {
            self.cursor.expected("`;`")
        }
    }

    fn body(&mut self, place: usize) -> Outcome<'a, ()> {
        self.cursor.expect(":")?;
        let start = self.cursor;
        self.statements[place].opens_with_if = start.at("if");
        self.statements[place].value = Some(self.expression(Level::Join)?);
        if self.statements[place].role != Role::Constraint || self.sides(place)? {
            return Ok(());
        }
        self.cursor = start;
        let condition = self.expression(Level::Equivalence)?;
        if self.cursor.at("else") {
            return fail(self.cursor.token.text, IF_IS_NO_IMPLICATION);
        } else if !condition.is_condition() {
            return self.cursor.expected("`<=`, `>=`, `=`, or an operator such as `*`");
        }
        self.statements[place].relations.clear();
        self.statements[place].value = Some(condition);
        Ok(())
    }

    /// Takes the further sides of a plain constraint. False if it turns out to be some other condition.
    fn sides(&mut self, place: usize) -> Outcome<'a, bool> {
        loop {
            self.cursor.take(",");
            let (token, sides) = (self.cursor.token, &self.statements[place].relations);
            let operator = match (relation(token.word), &sides[..]) {
                (Some(operator @ (Operator::AtMost | Operator::AtLeast | Operator::Equal)), []) => operator,
                (Some(operator @ (Operator::AtMost | Operator::AtLeast)), [first]) if operator == first.0 => {
                    operator
                }
                (None, [_, ..]) => {
                    return Ok(!matches!(token.word, "and" | "or" | "==>" | "<==" | "<==>" | "else"));
                }
                _ => return Ok(false),
            };
            self.cursor.advance();
            let side = self.expression(Level::Join)?;
            self.statements[place].relations.push((operator, token.text, side));
        }
    }

    fn attribute(&mut self, place: usize, has_dimension: &mut bool) -> Outcome<'a, ()> {
        let (token, role) = (self.cursor.token, self.statements[place].role);
        let is_allowed = match role {
            Role::Set => matches!(token.word, "dimen" | "within" | "in" | ":=" | "default"),
            Role::Variable => matches!(token.word, "integer" | "binary" | "<=" | ">=" | "="),
            _ => {
                matches!(token.word, "integer" | "binary" | "logical" | "symbolic" | ":=" | "default")
                    || relation(token.word).is_some_and(|operator| operator != Operator::Within)
            }
        };
        if !is_allowed {
            return self.cursor.expected(match role {
                Role::Set => "`;`, `:=`, `within`, `dimen` or `default`",
                Role::Variable => "`;`, `integer`, `binary`, `>=`, `<=` or `=`",
                _ => "`;`, `:=`, `default`, `integer`, `symbolic` or a relation",
            });
        }
        self.cursor.advance();
        let statement = &mut self.statements[place];
        match token.word {
            "integer" => statement.integer = true,
            "binary" | "logical" => statement.binary = true,
            "symbolic" => statement.symbolic = true,
            "dimen" => match self.cursor.advance().text.parse() {
                Ok(dimension @ 1..=limits::DIMENSIONS)
                    if !*has_dimension || dimension == statement.dimension =>
                {
                    (statement.dimension, *has_dimension) = (dimension, true);
                }
                Ok(dimension) if dimension > limits::DIMENSIONS => {
                    return fail(token.text, too_many_components());
                }
                _ => return fail(token.text, "`dimen` takes the number of components that the members have"),
            },
            _ => return self.valued_attribute(place, token, has_dimension),
        }
        Ok(())
    }

    fn valued_attribute(
        &mut self,
        place: usize,
        token: Token<'a>,
        has_dimension: &mut bool,
    ) -> Outcome<'a, ()> {
        let is_set = self.statements[place].role == Role::Set;
        let expr = self.expression(if is_set || token.word == "in" { Level::Union } else { Level::Join })?;
        let statement = &mut self.statements[place];
        if is_set && !is_empty_set(&expr) {
            if expr.dimension == 0 || *has_dimension && expr.dimension != statement.dimension {
                return fail(
                    expr.at,
                    format!("expected a set that fits {}, such as `{{1, 2}}`", quote(statement.name)),
                );
            }
            (statement.dimension, *has_dimension) = (expr.dimension, true);
        }
        match (relation(token.word), token.word) {
            (Some(_), _) if is_set => statement.relations.push((Operator::Within, token.text, expr)),
            (Some(operator), _) => statement.relations.push((operator, token.text, expr)),
            _ if statement.value.is_some() || statement.default.is_some() => {
                return fail(token.text, "there may be only one `:=` or `default`");
            }
            (_, ":=") => statement.value = Some(expr),
            _ => statement.default = Some(expr),
        }
        Ok(())
    }
}
