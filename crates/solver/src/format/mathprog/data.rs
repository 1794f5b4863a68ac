//! Parses the data section of MathProg: lists, slices, tables, and several parameters side by side.

use super::expressions::components;
use super::lexer::Kind;
use super::statements::Parser;
use super::syntax::{Datum, Expr, Form, Role};
use super::value::{Atom, Key};
use super::{At, Outcome, fail};
use crate::format::{limits, quote};

/// A key in which the components that are `None` are yet to come.
struct Slice {
    components: Vec<Option<Atom>>,
    is_transposed: bool,
}

impl Slice {
    fn open(dimension: usize) -> Self {
        Self { components: vec![None; dimension], is_transposed: false }
    }

    fn gaps(&self) -> usize {
        self.components.iter().filter(|component| component.is_none()).count()
    }

    fn filled(&self, atoms: impl IntoIterator<Item = Atom>) -> Key {
        let mut atoms = atoms.into_iter();
        self.components.iter().filter_map(|component| component.clone().or_else(|| atoms.next())).collect()
    }
}

impl<'a> Parser<'a> {
    pub fn data(&mut self) -> Outcome<'a, ()> {
        let mut size = 0;
        loop {
            if self.cursor.take("set") {
                self.set_data(&mut size)?;
            } else if self.cursor.take("param") {
                self.parameter_data(&mut size)?;
            } else if self.cursor.take("end") || self.cursor.token.kind == Kind::End {
                self.cursor.take(";");
                return Ok(());
            } else if !self.cursor.take(";") {
                return self.cursor.expected("`set`, `param` or `end`");
            }
        }
    }

    fn at_atom(&self) -> bool {
        matches!(self.cursor.token.kind, Kind::Name | Kind::Number | Kind::Text)
    }

    /// Takes a number or a symbol, after any comma, and gives it with its text.
    fn atom(&mut self) -> Outcome<'a, (Atom, &'a str)> {
        self.cursor.take(",");
        let token = self.cursor.token;
        let atom = match token.kind {
            Kind::Number => self.number(token.text).map(Atom::Number),
            Kind::Text => Atom::text(&token.unquoted()),
            Kind::Name => Atom::text(token.text),
            _ => return self.cursor.expected("a further number or symbol"),
        };
        self.cursor.advance();
        Ok((atom.at(token.text)?, token.text))
    }

    fn atoms(&mut self, count: usize) -> Outcome<'a, Vec<Atom>> {
        (0..count).map(|_| Ok(self.atom()?.0)).collect()
    }

    /// Takes the name of an object that can be given data.
    fn target(&mut self, role: Role) -> Outcome<'a, usize> {
        let (name, noun) = (self.cursor.token.text, if role == Role::Set { "set" } else { "parameter" });
        if self.cursor.token.kind != Kind::Name {
            return self.cursor.expected(&format!("the name of a {noun}"));
        }
        self.cursor.advance();
        let Some(&place) = self.names.get(name) else { return fail(name, self.undeclared(name)) };
        match &self.statements[place] {
            statement if statement.role != role => fail(name, format!("{} is not a {noun}", quote(name))),
            statement if statement.value.is_some() => fail(
                name,
                format!("{} has its value from line {}, so it takes no data", quote(name), statement.line),
            ),
            _ => Ok(place),
        }
    }

    fn give(&mut self, place: usize, key: Key, datum: Datum<'a>, at: &'a str) {
        self.statements[place].data.get_or_insert_default().push((key, datum, at));
    }

    fn count(&self, size: &mut usize, key: &Key) -> Outcome<'a, ()> {
        *size += 1 + key.len();
        match *size > limits::DATA_ITEMS {
            true => fail(self.cursor.token.text, limits::exceeded("items of data", limits::DATA_ITEMS)),
            false => Ok(()),
        }
    }

    /// Takes what is left of `[a, *]` or `(a, *)` after the opening sign.
    fn slice(&mut self, close: &str, dimension: usize) -> Outcome<'a, Slice> {
        let (at, mut slice) = (self.cursor.token.text, Slice::open(0));
        while !self.cursor.take(close) && slice.components.len() <= dimension {
            self.cursor.take(",");
            slice.components.push(if self.cursor.take("*") { None } else { Some(self.atom()?.0) });
        }
        if slice.components.len() == dimension {
            Ok(slice)
        } else {
            fail(at, format!("expected {}", components(dimension)))
        }
    }

    /// Takes `(tr)` or the colon that opens a table. False if neither is there.
    fn opens_table(&mut self, slice: &mut Slice) -> bool {
        let mut ahead = self.cursor;
        let is_transposed = ahead.take("(") && ahead.take("tr") && ahead.take(")");
        if is_transposed {
            (self.cursor, slice.is_transposed) = (ahead, true);
        }
        self.cursor.take(":") || is_transposed
    }

    /// Takes the headings and rows of a table, and gives the cells that are not `.`.
    fn table(&mut self, slice: &Slice, size: &mut usize) -> Outcome<'a, Vec<(Key, Atom, &'a str)>> {
        if slice.gaps() != 2 {
            return fail(
                self.cursor.token.text,
                format!("a table gives 2 subscripts, but {} are open", slice.gaps()),
            );
        }
        let (mut headings, mut cells) = (Vec::new(), Vec::new());
        while !self.cursor.take(":=") {
            if !self.at_atom() && !self.cursor.at(",") {
                return self.cursor.expected("a column's heading or `:=`");
            }
            headings.push(self.atom()?.0);
        }
        while self.at_atom() {
            let (row, _) = self.atom()?;
            for heading in &headings {
                let (atom, at) = self.atom()?;
                let pair = if slice.is_transposed { [heading, &row] } else { [&row, heading] };
                let key = slice.filled(pair.map(Atom::clone));
                self.count(size, &key)?;
                cells.extend((at != ".").then_some((key, atom, at)));
            }
            self.cursor.take(",");
        }
        Ok(cells)
    }

    fn set_data(&mut self, size: &mut usize) -> Outcome<'a, ()> {
        let (at, place) = (self.cursor.token.text, self.target(Role::Set)?);
        let (subscripts, dimension) =
            (self.statements[place].domain.dimension(), self.statements[place].dimension);
        let key = if subscripts > 0 {
            self.cursor.expect("[")?;
            let key = self.atoms(subscripts)?;
            self.cursor.expect("]").map(|()| key)?
        } else {
            Vec::new()
        };
        let (mut slice, mut members) = (Slice::open(dimension), Vec::new());
        while !self.cursor.take(";") {
            let at = self.cursor.token.text;
            if self.cursor.take(",") || self.cursor.take(":=") {
                continue;
            } else if self.opens_table(&mut slice) {
                for (member, _, at) in self.table(&slice, size)? {
                    match at {
                        "+" => members.push((member, at)),
                        "-" => {}
                        _ => return fail(at, "a cell of a set's table is `+` or `-`"),
                    }
                }
                continue;
            } else if self.cursor.take("(") {
                slice = self.slice(")", dimension)?;
                if slice.gaps() > 0 {
                    continue;
                }
            } else if !self.at_atom() || self.at_next_statement() {
                return self.cursor.expected("a member or `;`");
            }
            let member = slice.filled(self.atoms(slice.gaps())?);
            self.count(size, &member)?;
            members.push((member, at));
            if slice.gaps() == 0 {
                slice = Slice::open(dimension);
            }
        }
        self.give(place, key.into(), Datum::Members(members), at);
        Ok(())
    }

    /// Whether a semicolon must be missing, because `param cost` or the like comes next.
    fn at_next_statement(&self) -> bool {
        matches!(self.cursor.token.word, "set" | "param") && self.names.contains_key(self.cursor.peek().text)
    }

    fn set_default(&mut self, place: usize, default: Option<(Atom, &'a str)>) -> Outcome<'a, ()> {
        let (Some((atom, at)), statement) = (default, &mut self.statements[place]) else { return Ok(()) };
        match statement.default.replace(Expr { at, dimension: 0, form: Form::Literal(atom) }) {
            Some(_) => fail(at, format!("{} already has a default", quote(statement.name))),
            None => Ok(()),
        }
    }

    fn default(&mut self) -> Outcome<'a, Option<(Atom, &'a str)>> {
        self.cursor.take("default").then(|| self.atom()).transpose()
    }

    fn parameter_data(&mut self, size: &mut usize) -> Outcome<'a, ()> {
        if self.cursor.at(":") || self.cursor.at("default") {
            return self.side_by_side(size);
        }
        let (place, default) = (self.target(Role::Parameter)?, self.default()?);
        self.set_default(place, default)?;
        let dimension = self.statements[place].domain.dimension();
        let mut slice = Slice::open(dimension);
        while !self.cursor.take(";") {
            if self.cursor.take(",") || self.cursor.take(":=") {
                continue;
            } else if self.cursor.take("[") {
                slice = self.slice("]", dimension)?;
            } else if self.opens_table(&mut slice) {
                for (key, atom, at) in self.table(&slice, size)? {
                    self.give(place, key, Datum::Atom(atom), at);
                }
            } else if !self.at_atom() || self.at_next_statement() {
                return self.cursor.expected("a value or `;`");
            } else {
                let (key, (atom, at)) = (slice.filled(self.atoms(slice.gaps())?), self.atom()?);
                self.count(size, &key)?;
                self.give(place, key, Datum::Atom(atom), at);
            }
        }
        Ok(())
    }

    /// `param : SET : first second := …`, where the set is optional.
    fn side_by_side(&mut self, size: &mut usize) -> Outcome<'a, ()> {
        let default = self.default()?;
        self.cursor.expect(":")?;
        let start = self.cursor.token.text;
        let set = (self.cursor.peek().word == ":").then(|| self.target(Role::Set)).transpose()?;
        self.cursor.take(":");
        let mut parameters = vec![self.target(Role::Parameter)?];
        while !self.cursor.take(":=") {
            self.cursor.take(",");
            parameters.push(self.target(Role::Parameter)?);
        }
        let subscripts = |place: usize| self.statements[place].domain.dimension();
        let dimension = subscripts(parameters[0]);
        let fits = |set: usize| subscripts(set) == 0 && self.statements[set].dimension == dimension;
        if dimension == 0
            || parameters.iter().any(|&place| subscripts(place) != dimension)
            || !set.is_none_or(fits)
        {
            return fail(
                start,
                "parameters that stand side by side need the same subscripts, and at least one",
            );
        }
        parameters.iter().try_for_each(|&place| self.set_default(place, default.clone()))?;
        let mut members = Vec::new();
        while !self.cursor.take(";") {
            if self.cursor.take(",") {
                continue;
            } else if self.at_next_statement() {
                return self.cursor.expected("a row or `;`");
            }
            let (at, key) = (self.cursor.token.text, Key::from(self.atoms(dimension)?));
            for &place in &parameters {
                let (atom, at) = self.atom()?;
                self.count(size, &key)?;
                if at != "." {
                    self.give(place, key.clone(), Datum::Atom(atom), at);
                }
            }
            members.push((key, at));
        }
        set.into_iter()
            .zip([members])
            .for_each(|(set, members)| self.give(set, Key::default(), Datum::Members(members), start));
        Ok(())
    }
}
