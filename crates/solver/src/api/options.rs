//! Settings, given by their keys.

use std::fmt;
use std::ops::Deref;

use crate::Error;
use crate::settings::Settings;

/// How to solve: the algorithm, its settings and the limits. By default, `auto` runs until it has a proof.
///
/// It can stand wherever [`Settings`] are asked for, which have a typed field for each key.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options(Settings);

impl Options {
    /// Changes one setting. Keys and values are those of the command line, without the dashes.
    ///
    /// # Errors
    /// If there is no such setting, or the value does not suit it.
    pub fn set(mut self, key: &str, value: impl fmt::Display) -> Result<Self, Error> {
        self.0.set(key, &value.to_string())?;
        Ok(self)
    }
}

impl From<Settings> for Options {
    fn from(settings: Settings) -> Self {
        Self(settings)
    }
}

impl AsRef<Settings> for Options {
    fn as_ref(&self) -> &Settings {
        &self.0
    }
}

impl AsRef<Settings> for Settings {
    fn as_ref(&self) -> &Settings {
        self
    }
}

impl Deref for Options {
    type Target = Settings;

    fn deref(&self) -> &Settings {
        &self.0
    }
}
