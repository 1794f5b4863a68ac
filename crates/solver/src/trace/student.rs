//! A student's part in a stepped run: answering in the oracle's place, and ordering the strata.
//!
//! The first question that a search meets after a step belongs to that step. A choice is only data, so a replay
//! makes it again, which is how Back and links keep it. A wrong choice is never acted on.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// As text, such as `play 1:0.1.1 4:no`, it is a part of links.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    /// The page stops at questions. It makes no difference to the search.
    pub playing: bool,
    /// By the step that their question follows: [`Question::values`], or none for "there is no model".
    pub made: BTreeMap<u64, Vec<u32>>,
}

impl fmt::Display for Choices {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let choice = |(step, values): (&u64, &Vec<u32>)| {
            let values: Vec<String> = values.iter().map(u32::to_string).collect();
            format!("{step}:{}", if values.is_empty() { "no".into() } else { values.join(".") })
        };
        let words = self.playing.then(|| "play".into()).into_iter().chain(self.made.iter().map(choice));
        out.write_str(&words.collect::<Vec<String>>().join(" "))
    }
}

impl FromStr for Choices {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut choices = Self::default();
        for word in text.split(' ').filter(|word| !word.is_empty()) {
            match word.split_once(':').unwrap_or((word, "")) {
                ("play", "") => choices.playing = true,
                (step, "no") => drop(choices.made.insert(step.parse()?, Vec::new())),
                (step, values) => {
                    let values = values.split('.').map(str::parse).collect::<Result<_, _>>()?;
                    choices.made.insert(step.parse()?, values);
                }
            }
        }
        Ok(choices)
    }
}

/// What the values of an answer are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Form {
    /// 0 or 1 for each variable.
    Assignment,
    /// For each VM, one of this many servers.
    Placement(u32),
    /// The indices of the strata, in the order in which they are taken.
    Order,
}

/// What a student is asked in the oracle's place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    /// What the values of an answer are.
    pub form: Form,
    /// The question in words.
    pub prompt: String,
    /// What a model has to satisfy, as lists with their titles.
    pub conditions: Vec<(String, Vec<String>)>,
    /// The variables, VMs or strata.
    pub names: Vec<String>,
    /// An answer to start from.
    pub values: Vec<u32>,
}

/// A question, with the verdict on the choice that was made for it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Exchange {
    /// What the student is asked.
    pub question: Question,
    /// Why the choice is wrong, if there is one and it is.
    pub fault: Option<String>,
}

#[derive(Default)]
pub struct Student {
    choices: RefCell<Choices>,
    /// The step whose question is wanted even if there is no choice for it.
    listening_at: Cell<Option<u64>>,
    exchange: RefCell<Option<Exchange>>,
    steps: Cell<u64>,
    /// Since the last step: a question has come up, and a choice has been acted on.
    was_asked: Cell<bool>,
    has_chosen: Cell<bool>,
}

/// A question for which there is a choice, or a listener.
pub struct Turn<'a> {
    student: &'a Student,
    pub choice: Option<Vec<u32>>,
}

impl Student {
    pub(crate) fn turn(&self) -> Option<Turn<'_>> {
        let choice = self.choices.borrow().made.get(&self.steps.get()).cloned();
        let is_wanted = choice.is_some() || self.is_listening();
        (!self.was_asked.replace(true) && is_wanted).then_some(Turn { student: self, choice })
    }

    fn is_listening(&self) -> bool {
        self.listening_at.get() == Some(self.steps.get())
    }

    /// Whether the step that is about to be shown comes from a choice.
    pub fn has_chosen(&self) -> bool {
        self.has_chosen.get()
    }

    pub(crate) fn count_step(&self) {
        self.steps.set(self.steps.get() + 1);
        self.was_asked.set(false);
        self.has_chosen.set(false);
    }
}

/// The side that the driver uses.
impl Student {
    pub fn choose(&self, choices: Choices) {
        self.choices.replace(choices);
    }

    pub fn listen_at(&self, step: u64) {
        self.listening_at.set(Some(step));
    }

    pub fn take_exchange(&self) -> Option<Exchange> {
        self.exchange.take()
    }
}

impl Turn<'_> {
    /// Without a `fault`, the search has acted on the choice.
    pub fn close(self, question: Question, fault: Option<String>) {
        self.student.has_chosen.set(self.choice.is_some() && fault.is_none());
        if self.student.is_listening() {
            self.student.exchange.replace(Some(Exchange { question, fault }));
        }
    }
}
