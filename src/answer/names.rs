//! Finds the indices in a variable's name, in the notations that modelling tools write.

/// A name taken apart.
#[derive(Debug, PartialEq)]
pub struct Indexed<'a> {
    pub base: &'a str,
    pub indices: Vec<&'a str>,
    /// It has no brackets, so it may be a plain name of several words.
    pub is_doubtful: bool,
}

/// `x[a,b]`, `x(a,b)`, `x[a][b]`, Pyomo's `x(a_b)`, PuLP's `x_('a',_'b')`, and `x_a_b` or `x#a#b`.
pub fn indexed(name: &str) -> Option<Indexed<'_>> {
    let bracket = name.find(['[', '(']).filter(|_| name.ends_with([']', ')']));
    let (base, rest) = name.split_at(bracket.or_else(|| name.find(['_', '#', '$']))?);
    let mut indices = if bracket.is_some() { outside_quotes(rest) } else { words(rest) };
    if rest.starts_with('(') && indices.len() == 1 {
        indices = words(indices[0]);
    }
    let base = base.trim_end_matches('_');
    (!base.is_empty() && !indices.is_empty()).then_some(Indexed {
        base,
        indices,
        is_doubtful: bracket.is_none(),
    })
}

fn words(text: &str) -> Vec<&str> {
    text.split(['_', '#', '$']).filter(|word| !word.is_empty()).collect()
}

/// The parts between brackets and commas, without their quotes.
fn outside_quotes(text: &str) -> Vec<&str> {
    let mut is_quoted = false;
    let parts = text.split(|character| {
        is_quoted ^= character == '\'';
        !is_quoted && "[](),".contains(character)
    });
    parts
        .map(|part| part.trim_start_matches(['_', ' ']))
        .filter(|part| !part.is_empty())
        .map(unquoted)
        .collect()
}

fn unquoted(part: &str) -> &str {
    part.strip_prefix('\'').and_then(|part| part.strip_suffix('\'')).unwrap_or(part)
}
