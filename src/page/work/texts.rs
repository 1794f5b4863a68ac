//! What the user writes: lessons, programs, plans of experiments, and models and tables that are not instances yet.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Value, Work, keys};
use crate::format::keys::of_text;
use crate::format::plan::Plan;
use crate::format::sheet::{Goals, Reading};
use crate::page::experiment::plan_title;
use crate::sorting::Sorting;

/// A program of the lab.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Program {
    /// The end of its record's name.
    #[serde(skip)]
    pub id: String,
    pub title: String,
    pub text: String,
    /// The name of the exercise that it answers.
    pub exercise: Option<String>,
}

/// A model's text that was typed and not yet used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub name: String,
    pub text: String,
}

impl Draft {
    /// What stands for the text that a draft began as.
    pub fn origin(name: &str, text: &str) -> String {
        format!("{name} {:016x}", of_text(text))
    }
}

/// The dialog that makes a model from a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TableDraft {
    pub text: String,
    pub reading: Reading,
    pub goals: Goals,
    /// The headings that the goals were set under.
    pub titles: Vec<String>,
    /// Just one row is to be picked, so the goals' limits and groups do not apply.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub one_row: bool,
}

impl TableDraft {
    /// A reading names rows by their lines, which a change to the text may move.
    pub fn set_text(&mut self, text: String) {
        (self.text, self.reading) = (text, Reading { mark: self.reading.mark, ..Reading::default() });
    }

    /// Goals name columns by their places, so they last only as long as the headings do.
    pub fn set_titles(&mut self, titles: Vec<String>) {
        if self.titles != titles {
            (self.titles, self.goals) = (titles, Goals::default());
        }
    }
}

impl Work {
    /// A name that sorts after those given earlier.
    pub fn new_name(&mut self) -> String {
        let now = self.tick();
        format!("my-{:012x}{:03x}", now / 1000, now % 1000)
    }

    /// Each with the end of its name, the last name first.
    fn listed<T: DeserializeOwned>(&self, folder: &str) -> Vec<(String, T)> {
        let all = self.within(folder).filter_map(|(name, value)| Some((name.into(), value.read()?)));
        all.collect::<Vec<_>>().into_iter().rev().collect()
    }

    /// The name and text of each, the newest first.
    pub fn lessons(&self) -> Vec<(String, String)> {
        self.listed(keys::LESSONS)
    }

    /// Gives the name under which the text is kept. It replaces nothing.
    pub fn add_lesson(&mut self, text: &str) -> String {
        let known = self.lessons().into_iter().find(|lesson| lesson.1 == text);
        let name = known.map_or_else(|| self.new_name(), |lesson| lesson.0);
        self.put(&keys::lesson(&name), &text.into());
        name
    }

    /// The newest first.
    pub fn programs(&self) -> Vec<Program> {
        self.listed(keys::PROGRAMS).into_iter().map(|(id, program)| Program { id, ..program }).collect()
    }

    pub fn program(&self, id: &str) -> Option<Program> {
        Some(Program { id: id.into(), ..self.get(&keys::program(id))? })
    }

    pub fn keep_program(&mut self, program: &Program) {
        self.put(&keys::program(&program.id), program);
    }

    /// Each with its origin.
    pub fn drafts(&self) -> Vec<(String, Draft)> {
        self.listed(keys::DRAFTS)
    }

    /// The names of the tables.
    pub fn tables(&self) -> Vec<String> {
        self.within(keys::TABLES).map(|(name, _)| name.into()).collect()
    }

    /// Puts a new text into the table of this name. One that it replaces is set aside.
    pub fn open_table(&mut self, name: &str, text: String) {
        let key = keys::table(name);
        let mut table = self.get(&key).unwrap_or_default();
        if table.text != text {
            self.forget(&format!("The earlier table {name}"), keys::table(name).names());
            table.set_text(text);
            self.put(&key, &table);
        }
    }

    /// The id of each experiment with its title, the latest first.
    pub fn experiments(&self) -> Vec<(String, String)> {
        let titled = |(rest, value): (&str, &Value)| {
            Some((rest.strip_suffix("/title")?.to_owned(), value.read::<String>()?))
        };
        let mut all: Vec<_> = self.within(keys::EXPERIMENTS).filter_map(titled).collect();
        all.order_by(|a, b| b.1.cmp(&a.1));
        all.into_iter().filter_map(|(id, stamped)| Some((id, stamped.split_once(' ')?.1.into()))).collect()
    }

    pub fn keep_plan(&mut self, id: &str, plan: &Plan) {
        self.put(&keys::plan(id), plan);
        let stamped = format!("{:015} {}", self.tick() / 1000, plan_title(plan));
        self.put(&keys::title(id), &stamped);
    }
}
