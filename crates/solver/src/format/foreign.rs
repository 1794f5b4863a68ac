//! Names the modelling languages that are not read, so that their files get advice and not a syntax error.

use super::ReadError;

/// So many statements are looked at, from the start of a text and from its end.
const MOST_STATEMENTS: usize = 20_000;

struct Language {
    name: &'static str,
    /// Whether a statement, in lower case and without blanks around it, can only be of this language.
    is_own: fn(&str) -> bool,
    export: &'static str,
}

const LANGUAGES: [Language; 5] = [
    Language {
        name: "an OPL",
        is_own: |statement| opens(statement, &["dvar", "dexpr"]).is_some_and(starts_with_word),
        export: "LP with `oplrun -e model.lp model.mod data.dat`",
    },
    Language {
        name: "a ZIMPL",
        is_own: |statement| opens(statement, &["subto"]).is_some_and(starts_with_word),
        export: "LP with `zimpl -t lp model.zpl`",
    },
    Language {
        name: "a GAMS",
        is_own: is_gams,
        export: "LP with `gams model.gms mip=convert`, and `CplexLP` in the option file",
    },
    Language {
        name: "a MiniZinc",
        is_own: is_minizinc,
        export: "LP with `minizinc --solver highs --writeModel model.lp model.mzn`",
    },
    Language {
        name: "an lp_solve",
        is_own: is_lp_solve,
        export: "MPS with `lp_solve -parse model.lp -wfmps model.mps`",
    },
];

/// What follows, if the statement opens with one of these words.
fn opens<'a>(statement: &'a str, words: &[&str]) -> Option<&'a str> {
    let (first, rest) = statement.split_at(statement.find(|it: char| !it.is_alphanumeric() && it != '_')?);
    words.contains(&first).then(|| rest.trim_start())
}

fn starts_with_word(text: &str) -> bool {
    text.starts_with(|it: char| it.is_alphabetic() || it == '_')
}

fn is_gams(statement: &str) -> bool {
    ["=e=", "=l=", "=g="].iter().any(|relation| statement.contains(relation))
        || opens(statement, &["solve"]).is_some_and(|rest| rest.contains(" using "))
}

fn is_minizinc(statement: &str) -> bool {
    let goal =
        |rest: &str| ["satisfy", "minimize", "maximize", "::"].iter().any(|goal| rest.starts_with(goal));
    opens(statement, &["solve"]).is_some_and(goal)
        || opens(statement, &["include"]).is_some_and(|rest| rest.ends_with(".mzn\""))
        || opens(statement, &["array"]).is_some_and(|rest| rest.starts_with('[') && rest.contains(" of "))
        || opens(statement, &["var"]).is_some_and(|rest| {
            rest.contains(':') && !rest.contains(['{', '<', '>', '=']) && rest.split_whitespace().count() <= 5
        })
}

/// A declaration such as `int x, y`.
fn is_lp_solve(statement: &str) -> bool {
    let is_list = |rest: &str| starts_with_word(rest) && !rest.contains(['<', '>', '=', '+', ':']);
    opens(statement, &["int", "bin", "binary", "free", "sec", "sin"]).is_some_and(is_list)
}

/// The error for a text that could not be read, if it is in one of these languages.
pub fn refusal(text: &str) -> Option<ReadError> {
    // All of them end their statements with semicolons.
    text.find(';')?;
    let lines = text.lines().map(str::trim).filter(|line| !line.starts_with(['*', '\\']));
    let code = lines.map(|line| {
        ["#", "%", "//", "/*"].iter().fold(line, |line, mark| line.split(mark).next().unwrap_or(line))
    });
    let statements = code.flat_map(|line| line.split_inclusive(';'));
    let statements = statements.clone().take(MOST_STATEMENTS).chain(statements.rev().take(MOST_STATEMENTS));
    let has_objective = ["max:", "min:", "maximize:", "minimize:", "maximise:", "minimise:"];
    let (mut found, mut may_be_lp_solve) = ([None; LANGUAGES.len()], false);
    for statement in statements.map(str::trim) {
        let lower = statement.trim_end_matches(';').trim_end().to_lowercase();
        may_be_lp_solve |= has_objective.iter().any(|sense| lower.replace(' ', "").starts_with(sense));
        for (first, language) in found.iter_mut().zip(&LANGUAGES) {
            *first = first.or((language.is_own)(&lower).then_some(statement));
        }
    }
    found[LANGUAGES.len() - 1].take_if(|_| !may_be_lp_solve);
    let (statement, Language { name, export, .. }) =
        found.into_iter().zip(&LANGUAGES).find_map(|(first, language)| Some((first?, language)))?;
    Some(ReadError::within(
        text,
        statement,
        format!("this is {name} model, a language that is not read here; export it as {export}"),
    ))
}
