//! The grid to which a model's continuous variables are held, where they cannot be treated exactly.
//!
//! It changes what the model is, so it is kept with the text: a last line such as `# paretoscope --grid 0.5` asks for
//! it. Links and saved work thus carry it, and the hash of a text leaves it out.

use std::borrow::Cow;

use super::{Format, ReadError, decimals, quote};
use crate::program::{Fraction, WAY_FORWARD};

const REQUEST: &str = " paretoscope --grid ";
/// The least and the greatest step.
pub const STEPS: (f64, f64) = (1e-9, 1e9);

/// The text without the line that asks for a grid, and the step as that line spells it.
pub(crate) fn split(text: &str) -> (&str, Option<&str>) {
    let asked = text.trim_end().rsplit_once('\n').and_then(|(model, last)| {
        let comment = ["\\", "*", "#", "//"].iter().find_map(|mark| last.strip_prefix(mark))?;
        Some((model, Some(comment.strip_prefix(REQUEST)?)))
    });
    asked.unwrap_or((text, None))
}

/// The text without that line, and the step.
pub(crate) fn read(text: &str) -> Result<(&str, Option<Fraction>), ReadError> {
    let (model, word) = split(text);
    let step = |word: &str| {
        let step = word.trim().parse().ok().filter(|step| (STEPS.0..=STEPS.1).contains(step));
        let cause = || format!("the step of a grid is a number from 1e-9 to 1e9, not {}", quote(word));
        step.ok_or_else(cause)
            .and_then(decimals::of_double)
            .map_err(|cause| ReadError::within(text, word, cause))
    };
    Ok((model, word.map(step).transpose()?))
}

/// The text of a model, with the line that asks for this step in place of any earlier one. Without a step, or in a
/// format that has no continuous variables, it is unchanged.
pub fn with_step(text: &str, step: Option<f64>) -> Cow<'_, str> {
    let Some(step) = step else { return text.into() };
    let mark = match Format::of(text) {
        Format::Lp => "\\",
        Format::Mps => "*",
        Format::MathProg => "#",
        Format::Mof => "//",
        _ => return text.into(),
    };
    format!("{}\n{mark}{REQUEST}{step}\n", split(text).0).into()
}

/// Whether this is the refusal of a continuous variable, which a grid would overcome.
pub fn would_help(error: &ReadError) -> bool {
    error.cause.ends_with(WAY_FORWARD)
}
