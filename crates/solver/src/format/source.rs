//! An instance as links, saved work and plans carry it.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{ReadError, read_text};
use crate::generate::Recipe;
use crate::model::Instance;

/// An instance as its text, or as the recipe that generates it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Source {
    /// A file as it was given.
    File {
        /// Its name.
        name: String,
        /// Its text, unpacked and decoded.
        text: String,
    },
    /// A generated instance.
    Recipe(Recipe),
}

impl Source {
    /// A file's text, or its recipe if it is just as a generator wrote it.
    pub fn of_file(name: &str, text: &str) -> Self {
        match Recipe::of_text(text).filter(|recipe| recipe.text() == text) {
            Some(recipe) => Self::Recipe(recipe),
            None => Self::File { name: name.into(), text: text.into() },
        }
    }

    /// The same instance, with its text asking for a [grid](super::grid) if there is a step.
    pub fn on_grid(self, step: Option<f64>) -> Self {
        match self {
            Self::File { name, text } if step.is_some() => {
                Self::File { name, text: super::grid::with_step(&text, step).into() }
            }
            other => other,
        }
    }

    /// The name of its file.
    pub fn name(&self) -> Cow<'_, str> {
        match self {
            Self::File { name, .. } => name.into(),
            Self::Recipe(recipe) => recipe.file_name().into(),
        }
    }

    /// Its text, which a recipe generates anew.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::File { text, .. } => text.into(),
            Self::Recipe(recipe) => recipe.text().into(),
        }
    }

    /// The instance, with a migration budget of 100%.
    pub fn read(&self) -> Result<Instance, ReadError> {
        read_text(&self.text())
    }
}
