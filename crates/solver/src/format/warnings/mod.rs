//! Doubts about a model that reads well: slips in its names, and constraints that can never hold.

mod impossible;
mod names;
#[cfg(test)]
mod tests;
mod words;

use crate::sorting::Sorting;
pub(crate) use names::could_be_mistyped;
use rustc_hash::FxHashSet;

use super::advice::Warning;
use super::{Format, text};
use crate::model::{Formula, Instance};

const MOST_WARNINGS: usize = 20;
/// Nobody types a longer text, so its names are not looked at.
pub(crate) const TYPED_BYTES: usize = 256 << 10;

fn about_names(text: &str, formula: &Formula) -> Vec<Warning> {
    let (text, format) = (&*text::tidy(text.into()), Format::of(text));
    // The other formats number their variables, or refuse a name that is not declared.
    if !matches!(format, Format::Opb | Format::Lp) {
        return Vec::new();
    }
    let variables: FxHashSet<&str> = match &formula.model {
        Some(model) => model.variables.iter().map(|variable| &*variable.name).collect(),
        None => formula.named().map(|(_, name)| name).collect(),
    };
    let words = words::words(text);
    let mut warnings =
        if format == Format::Opb { names::blanks(text, &words, &variables) } else { Vec::new() };
    let is_within = |slip: &Warning, blank: &Warning| {
        slip.line == blank.line && (blank.column..blank.column + blank.length).contains(&slip.column)
    };
    let mut slips = names::slips(text, &words, &variables);
    slips.retain(|slip| !warnings.iter().any(|blank| is_within(slip, blank)));
    warnings.append(&mut slips);
    warnings
}

/// The first warnings about the `instance` that was read from `text`, by line.
pub fn of(text: &str, instance: &Instance) -> Vec<Warning> {
    let mut warnings = impossible::constraints(instance);
    if let (Instance::Formula(formula), ..=TYPED_BYTES) = (instance, text.len()) {
        warnings.extend(about_names(text, formula));
    }
    warnings.order_by_key(|warning| (warning.line, warning.column));
    warnings.truncate(MOST_WARNINGS);
    warnings
}
