//! A question with the solver's answer, and what the plot shows before and after it is revealed.

use serde::{Deserialize, Serialize};

use crate::search::trace::{Mark, describe_number};
use crate::sorting::Sorting;

/// Minimised costs.
pub type Costs = Vec<f64>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Quiz {
    pub prompt: String,
    pub choices: Vec<Choice>,
    /// The answer is all the right choices, and not just any one of them.
    pub several: bool,
    pub explanation: String,
    /// The solver's figures, headings first; may be empty.
    pub table: Vec<Vec<String>>,
    pub before: Exhibit,
    pub after: Exhibit,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub text: String,
    pub right: bool,
    /// Shown beside it with the answer; may be empty.
    pub why: String,
}

impl Choice {
    pub fn new(text: impl Into<String>, right: bool) -> Self {
        Self { text: text.into(), right, why: String::new() }
    }

    pub fn because(self, why: impl Into<String>) -> Self {
        Self { why: why.into(), ..self }
    }
}

impl Quiz {
    pub fn one_of(prompt: impl Into<String>, choices: impl IntoIterator<Item = Choice>) -> Self {
        Self { prompt: prompt.into(), choices: choices.into_iter().collect(), ..Self::default() }
    }

    pub fn all_of(prompt: impl Into<String>, choices: impl IntoIterator<Item = Choice>) -> Self {
        Self { several: true, ..Self::one_of(prompt, choices) }
    }

    /// Offers the `truth` among some likely guesses.
    pub fn number(prompt: impl Into<String>, guesses: &[f64], truth: f64) -> Self {
        let mut values = [guesses, &[truth]].concat();
        values.order_by(f64::total_cmp);
        values.dedup();
        Self::one_of(prompt, values.iter().map(|&value| Choice::new(describe_number(value), value == truth)))
    }

    pub fn explained(self, explanation: impl Into<String>) -> Self {
        Self { explanation: explanation.into(), ..self }
    }

    pub fn showing(self, before: Exhibit, after: Exhibit) -> Self {
        Self { before, after, ..self }
    }

    pub fn tabled(self, headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let headings = headings.iter().map(|&heading| heading.into()).collect();
        Self { table: [headings].into_iter().chain(rows).collect(), ..self }
    }

    /// `picked` has the indices of choices.
    pub fn is_answered_by(&self, picked: &[usize]) -> bool {
        let mut choices = self.choices.iter().enumerate();
        if self.several {
            choices.all(|(index, choice)| choice.right == picked.contains(&index))
        } else {
            choices.any(|(index, choice)| choice.right && picked == [index])
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Exhibit {
    pub sets: Vec<(String, Look, Vec<Costs>)>,
    pub drawings: Vec<Drawing>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Look {
    /// With its staircase, in the colour of this number.
    Front(usize),
    /// Likewise, with no staircase.
    Points(usize),
    Hollow,
    Faint,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Drawing {
    Label(Costs, String),
    Line(Costs, Costs),
    /// A line in the colour of the front with this number.
    Distance(Costs, Costs, usize),
    /// From its best corner to its worst.
    Box(Costs, Costs),
    /// Where the hypervolume ends.
    ReferencePoint(Costs),
}

impl Exhibit {
    pub fn with(mut self, name: &str, look: Look, points: impl IntoIterator<Item = Costs>) -> Self {
        self.sets.push((name.into(), look, points.into_iter().collect()));
        self
    }

    pub fn drawing(mut self, drawings: impl IntoIterator<Item = Drawing>) -> Self {
        self.drawings.extend(drawings);
        self
    }

    pub fn label(self, costs: &[f64], text: impl Into<String>) -> Self {
        self.drawing([Drawing::Label(costs.into(), text.into())])
    }
}

/// `(3, 12)`.
pub fn tuple(costs: &[f64]) -> String {
    format!("({})", costs.iter().map(|&cost| describe_number(cost)).collect::<Vec<_>>().join(",\u{a0}"))
}

/// "`a`, `b` and `c`".
pub fn listed(names: &[impl AsRef<str>]) -> String {
    let names: Vec<String> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    match &names[..] {
        [] => "nothing".into(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}
