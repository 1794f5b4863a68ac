//! What the header of a competition file declares. Readers take no notice of it, but competition output must.

use super::{Format, dimacs, limits, text};

/// What the header of a competition file declares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// The variables go from 1 to this, whether the file uses them or not; 0 if it does not say.
    pub variables: usize,
    /// It is `p cnf`, which asks for any model and not for the best.
    pub is_decision: bool,
}

impl Header {
    pub(crate) fn of(text: &str, format: Format) -> Self {
        let count = |word: Option<&str>| word?.parse().ok().filter(|&count| count <= limits::VARIABLES);
        let mut lines = text.lines().filter(|line| !line.chars().all(text::is_blank));
        if format == Format::Dimacs {
            let line = lines.find(|line| dimacs::comment(line).is_none()).unwrap_or_default();
            let mut words = line.split(text::is_blank).filter(|word| !word.is_empty());
            let (Some("p" | "P"), Some(kind)) = (words.next(), words.next()) else { return Self::default() };
            let is_decision = kind.trim_end_matches('+').eq_ignore_ascii_case("cnf");
            return Self { variables: count(words.next()).unwrap_or(0), is_decision };
        }
        if format != Format::Opb {
            return Self::default();
        }
        let declared =
            lines.take_while(|line| line.starts_with('*')).find_map(|line| line.split_once("#variable="));
        let variables = count(declared.and_then(|(_, rest)| rest.split_whitespace().next()));
        Self { variables: variables.unwrap_or(0), is_decision: false }
    }
}
