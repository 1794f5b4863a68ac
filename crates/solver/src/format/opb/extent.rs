//! Where statements begin and end, in files that may wrap lines and may leave out semicolons.

use super::scanner::{END, Scanner, is_relation};
use crate::format::ReadError;

/// The words that can open a statement.
pub enum Heading<'a> {
    Objective {
        maximise: bool,
        name: &'a str,
        /// The word for its sense, if no colon follows, so that it could be a variable too.
        bare: Option<&'a str>,
    },
    /// The name of a constraint: `c1:` or `@c1`.
    Label(&'a str),
    /// A line such as `subject to`, which says nothing.
    Divider,
}

fn is_any(word: &str, words: &[&str]) -> bool {
    words.iter().any(|candidate| word.eq_ignore_ascii_case(candidate))
}

/// Takes the heading that starts here, if there is one.
pub fn heading<'a>(scanner: &mut Scanner<'a>) -> Option<Heading<'a>> {
    let mut ahead = *scanner;
    let marked = ahead.eat('@');
    let word = ahead.name();
    if word.is_empty() {
        return None;
    }
    ahead.skip_blanks();
    let mut beyond = ahead;
    let second = beyond.name();
    beyond.skip_blanks();
    let maximise = is_any(word, &["max", "maximize", "maximise"]);
    let heading = if marked {
        Heading::Label(word)
    } else if maximise || is_any(word, &["min", "minimize", "minimise"]) {
        let named = beyond.eat(':');
        ahead = if named { beyond } else { ahead };
        Heading::Objective { maximise, name: if named { second } else { "" }, bare: (!named).then_some(word) }
    } else if is_divider(word, second, beyond.peek()) {
        beyond.eat(':');
        ahead = beyond;
        Heading::Divider
    } else if word == "s.t." {
        Heading::Divider
    } else if ahead.eat(':') {
        Heading::Label(word)
    } else {
        return None;
    };
    *scanner = ahead;
    Some(heading)
}

fn is_divider(word: &str, second: &str, next: char) -> bool {
    let alone = second.is_empty() && matches!(next, '\n' | ':' | END);
    alone && is_any(word, &["st", "s.t.", "end"]) || is_any(word, &["subject"]) && is_any(second, &["to"])
}

/// Moves to the first `;`, relation, line end or end of text, and says whether the text before it asks for
/// more: it ends in an operator, or has `open` parentheses.
fn skip_sum(scanner: &mut Scanner, open: &mut usize) -> bool {
    let mut last = ' ';
    loop {
        scanner.skip_blanks();
        match scanner.peek() {
            ';' | '\n' | END => break,
            relation if is_relation(relation) => break,
            // Past an unclosed comment, every further one would be searched for its end again.
            '/' if scanner.bytes().starts_with(b"/*") => break,
            other => last = other,
        }
        match last {
            '(' => *open += 1,
            ')' => *open = open.saturating_sub(1),
            _ => {}
        }
        scanner.bump();
    }
    *open > 0 || matches!(last, '+' | '-' | '*' | '/')
}

/// The offset at which a side of a constraint ends that follows a relation: with its line, if not before.
pub fn side_end(mut scanner: Scanner) -> usize {
    let mut open = 0;
    while skip_sum(&mut scanner, &mut open) && scanner.peek() == '\n' {
        scanner.skip_space();
    }
    scanner.at
}

/// The offset at which the objective that starts here ends. Without a semicolon, the lines that follow
/// belong to it only if they cannot be the start of a constraint.
pub fn objective_end(mut scanner: Scanner) -> Result<usize, ReadError> {
    // The first line end at which the objective could stop, and how many such there are.
    let (mut first_stop, mut stops, mut open) = (None, 0, 0);
    loop {
        let unfinished = skip_sum(&mut scanner, &mut open);
        let next = scanner.ahead();
        match (scanner.peek(), first_stop) {
            ('\n', _) if heading(&mut { next }).is_some() => return Ok(scanner.at),
            ('\n', _) if next.peek() != END => {
                if !unfinished && !is_relation(next.peek()) {
                    first_stop.get_or_insert(scanner);
                    stops += 1;
                }
                scanner = next;
            }
            (';' | '/', _) | ('\n' | END, None) => return Ok(scanner.at),
            ('\n' | END, Some(stop)) => {
                let cause =
                    "the file ends without `;`: this is either part of the objective or a cut-off constraint";
                return Err(stop.ahead().error(cause));
            }
            (_, None) => return Err(scanner.error("an objective cannot hold a relation; is a `;` missing?")),
            (_, Some(stop)) if stops == 1 => return Ok(stop.at),
            (_, Some(stop)) => {
                let cause = "this line could continue the objective or begin a constraint; end the objective with `;`";
                return Err(stop.ahead().error(cause));
            }
        }
    }
}
