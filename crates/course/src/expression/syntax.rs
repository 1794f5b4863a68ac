//! Reads an expression, by recursive descent.

use super::{Fault, Located, Value};
use paretoscope_solver::format::{limits, quote};

const MOST_TOKENS: usize = 500;
const MOST_NESTING: usize = 24;
const KEYWORDS: &[&str] = &["and", "or", "not", "if", "else", "for", "in", "true", "false"];
/// From the loosest to the tightest. `not` binds between `and` and the comparisons.
const LEVELS: &[&[&str]] =
    &[&["or"], &["and"], &["==", "!=", "<", "<=", ">", ">=", "in"], &["+", "-"], &["*", "/", "%"]];
const COMPARISONS: usize = 2;

pub struct Expression<'t> {
    /// The token that stands for it: its name, operator or bracket.
    pub at: &'t str,
    pub form: Form<'t>,
}

type Inner<'t> = Box<Expression<'t>>;

pub enum Form<'t> {
    Constant(Value),
    /// A name, with any arguments. `a.f` and `a.f(b)` are `f(a)` and `f(a, b)`.
    Call {
        arguments: Vec<Expression<'t>>,
        settings: Vec<(&'t str, Expression<'t>)>,
    },
    List(Vec<Expression<'t>>),
    /// `[item for name in source if condition]`.
    Each {
        item: Inner<'t>,
        name: &'t str,
        source: Inner<'t>,
        condition: Option<Inner<'t>>,
    },
    Unary(Inner<'t>),
    /// Also an index, whose operator is `[`.
    Binary(Inner<'t>, Inner<'t>),
    Conditional {
        then: Inner<'t>,
        condition: Inner<'t>,
        otherwise: Inner<'t>,
    },
}

fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

pub fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| !first.is_numeric())
        && word.chars().all(is_name_letter)
        && !KEYWORDS.contains(&word)
}

/// The last token is the empty one at the end.
fn tokens(text: &str) -> Result<Vec<&str>, Fault<'_>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim());
    while let Some(first) = rest.chars().next() {
        let run = |from: usize, fits: fn(char) -> bool| {
            rest[from..].find(|letter| !fits(letter)).map_or(rest.len(), |length| from + length)
        };
        let length = match first {
            '"' | '`' => rest[1..].find(first).ok_or(format!("this {first} is never closed")).at(rest)? + 2,
            '0'..='9' => run(0, |letter| is_name_letter(letter) || letter == '.'),
            '=' | '!' | '<' | '>' if rest[1..].starts_with('=') => 2,
            _ if is_name_letter(first) => run(0, is_name_letter),
            _ => first.len_utf8(),
        };
        if tokens.len() == MOST_TOKENS {
            return Err(Fault::new(rest, limits::exceeded("words and signs in one expression", MOST_TOKENS)));
        }
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens.push(rest);
    Ok(tokens)
}

struct Parser<'t> {
    tokens: Vec<&'t str>,
    next: usize,
    nesting: usize,
}

type Parsed<'t> = Result<Expression<'t>, Fault<'t>>;

impl<'t> Expression<'t> {
    pub fn read(text: &'t str) -> Parsed<'t> {
        let mut parser = Parser { tokens: tokens(text)?, next: 0, nesting: 0 };
        let expression = parser.expression()?;
        parser.expect("").map(|()| expression)
    }

    /// One or more, with commas between.
    pub fn read_several(text: &'t str) -> Result<Vec<Self>, Fault<'t>> {
        let mut parser = Parser { tokens: tokens(text)?, next: 0, nesting: 0 };
        let first = parser.expression()?;
        parser.more_items(first, "")
    }
}

impl<'t> Parser<'t> {
    fn peek(&self) -> &'t str {
        self.tokens[self.next.min(self.tokens.len() - 1)]
    }

    fn take(&mut self, wanted: &[&str]) -> Option<&'t str> {
        let token = Some(self.peek()).filter(|token| wanted.contains(token))?;
        self.next += 1;
        Some(token)
    }

    fn unexpected(&self, wanted: &str) -> Fault<'t> {
        let cause = match self.peek() {
            "" => format!("the expression ends where {wanted} should follow"),
            "=" => format!("expected {wanted}, not `=`; compare with `==`"),
            "“" | "”" | "'" => "text goes between straight double quotes".into(),
            found => format!("expected {wanted}, not {}", quote(found)),
        };
        Fault::new(self.peek(), cause)
    }

    fn expect(&mut self, wanted: &str) -> Result<(), Fault<'t>> {
        let name = || if wanted.is_empty() { "the end of the expression".into() } else { quote(wanted) };
        self.take(&[wanted]).map(drop).ok_or_else(|| self.unexpected(&name()))
    }

    fn name(&mut self) -> Result<&'t str, Fault<'t>> {
        let token = self.peek();
        self.take(&[token].map(|token| if is_name(token) { token } else { " " }))
            .ok_or_else(|| self.unexpected("a name"))
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Parsed<'t>) -> Parsed<'t> {
        if self.nesting == MOST_NESTING {
            return Err(Fault::new(self.peek(), limits::exceeded("levels of nesting", MOST_NESTING)));
        }
        self.nesting += 1;
        let expression = read(self);
        self.nesting -= 1;
        expression
    }

    fn expression(&mut self) -> Parsed<'t> {
        self.nested(|parser| {
            let then = parser.binary(0)?;
            let Some(at) = parser.take(&["if"]) else { return Ok(then) };
            let condition = parser.binary(0)?.into();
            parser.expect("else")?;
            let otherwise = parser.expression()?.into();
            Ok(Expression { at, form: Form::Conditional { then: then.into(), condition, otherwise } })
        })
    }

    fn binary(&mut self, level: usize) -> Parsed<'t> {
        let prefix = match level {
            COMPARISONS => self.take(&["not"]),
            _ if level == LEVELS.len() => self.take(&["-"]),
            _ => None,
        };
        if let Some(at) = prefix {
            return Ok(Expression {
                at,
                form: Form::Unary(self.nested(|parser| parser.binary(level))?.into()),
            });
        }
        let Some(operators) = LEVELS.get(level) else { return self.postfix() };
        let mut left = self.binary(level + 1)?;
        while let Some(at) = self.take(operators) {
            left = Expression { at, form: Form::Binary(left.into(), self.binary(level + 1)?.into()) };
            if level == COMPARISONS && operators.contains(&self.peek()) {
                return Err(Fault::new(self.peek(), "comparisons cannot be chained; join them with `and`"));
            }
        }
        Ok(left)
    }

    fn postfix(&mut self) -> Parsed<'t> {
        let mut value = self.primary()?;
        while let Some(at) = self.take(&[".", "["]) {
            value = if at == "." {
                self.call(vec![value])?
            } else {
                let index = self.expression()?;
                self.expect("]")?;
                Expression { at, form: Form::Binary(value.into(), index.into()) }
            };
        }
        Ok(value)
    }

    fn primary(&mut self) -> Parsed<'t> {
        let at = self.peek();
        let constant = match at.as_bytes() {
            b"(" => {
                self.next += 1;
                let inner = self.expression()?;
                return self.expect(")").map(|()| inner);
            }
            b"[" => return self.list(),
            b"true" | b"false" => Ok(Value::Flag(at == "true")),
            [b'"', ..] => Value::from_text(&at[1..at.len() - 1]),
            [b'`', ..] => Ok(Value::from_literals(at[1..at.len() - 1].split_whitespace().map(|word| {
                let word = word.trim_end_matches(',');
                word.strip_prefix('~').map_or(word.into(), |name| format!("¬{name}"))
            }))),
            [b'0'..=b'9', ..] => {
                at.parse().map_err(|_| format!("{} is not a number", quote(at))).and_then(Value::from_number)
            }
            _ if is_name(at) => return self.call(Vec::new()),
            _ => return Err(self.unexpected("a value")),
        };
        self.next += 1;
        Ok(Expression { at, form: Form::Constant(constant.at(at)?) })
    }

    fn call(&mut self, mut arguments: Vec<Expression<'t>>) -> Parsed<'t> {
        let (at, mut settings) = (self.name()?, Vec::new());
        if self.take(&["("]).is_some() && self.take(&[")"]).is_none() {
            loop {
                if self.tokens.get(self.next + 1) == Some(&"=") {
                    let key = self.name()?;
                    self.next += 1;
                    settings.push((key, self.expression()?));
                } else {
                    arguments.push(self.expression()?);
                }
                if self.take(&[","]).is_none() {
                    break self.expect(")")?;
                }
            }
        }
        Ok(Expression { at, form: Form::Call { arguments, settings } })
    }

    fn list(&mut self) -> Parsed<'t> {
        let at = self.peek();
        self.next += 1;
        if self.take(&["]"]).is_some() {
            return Ok(Expression { at, form: Form::List(Vec::new()) });
        }
        let item = self.expression()?;
        if self.take(&["for"]).is_none() {
            return Ok(Expression { at, form: Form::List(self.more_items(item, "]")?) });
        }
        let name = self.name()?;
        self.expect("in")?;
        let source = self.nested(|parser| parser.binary(0))?.into();
        let condition = self.take(&["if"]).map(|_| self.expression().map(Box::new)).transpose()?;
        self.expect("]")?;
        Ok(Expression { at, form: Form::Each { item: item.into(), name, source, condition } })
    }

    fn more_items(&mut self, first: Expression<'t>, end: &str) -> Result<Vec<Expression<'t>>, Fault<'t>> {
        let mut items = vec![first];
        while self.take(&[","]).is_some() && self.peek() != end {
            items.push(self.expression()?);
        }
        self.expect(end).map(|()| items)
    }
}
