//! The expressions by which a lesson asks the solver. docs/lessons.md describes them for authors.
//!
//! They come from untrusted links. So they have no effects, every operation is paid for from a budget of
//! ticks, and the size and the depth of both syntax and values are limited.

mod functions;
mod scope;
mod syntax;
mod template;
mod value;

#[cfg(test)]
pub use functions::names as function_names;
pub use scope::{Definition, Scope};
pub use syntax::{Expression, is_name};
pub use template::Template;
pub use value::{CostPoint, Moment, Value};

/// What is wrong with a part of a lesson's text.
#[derive(Clone, Debug)]
pub struct Fault<'t> {
    /// A slice of that text.
    pub at: &'t str,
    pub cause: String,
}

impl<'t> Fault<'t> {
    pub fn new(at: &'t str, cause: impl Into<String>) -> Self {
        Self { at, cause: cause.into() }
    }
}

/// Gives a cause its place in the text.
pub trait Located<T> {
    fn at(self, place: &str) -> Result<T, Fault<'_>>;
}

impl<T, E: Into<String>> Located<T> for Result<T, E> {
    fn at(self, place: &str) -> Result<T, Fault<'_>> {
        self.map_err(|cause| Fault::new(place, cause))
    }
}
