//! Takes constraints out of a model's text by turning their lines into comments.

use crate::format::advice::Citation;
use crate::format::{Format, read_text};
use crate::model::{Formula, Instance};

fn citations(formula: &Formula) -> impl Iterator<Item = Citation> {
    let name = |name: &str| (!name.is_empty()).then(|| name.to_owned());
    formula.statements().map(move |stated| Citation { line: stated.line, name: name(stated.name) })
}

/// The text with the lines of `dropped` as comments. It is read again, and given only if it has lost exactly those
/// constraints: one that shares its line with another, or is one of an indexed family, cannot go in this way.
pub fn comment_out(text: &str, instance: &Instance, dropped: &[Citation]) -> Option<String> {
    let Instance::Formula(formula) = instance else { return None };
    let has_relation =
        |line: &str| line.rsplit("->").next().is_some_and(|rest| rest.contains(['<', '>', '=', '≤', '≥']));
    let (mark, is_last): (&str, &dyn Fn(&str) -> bool) = match Format::of(text) {
        Format::Opb => ("* ", &has_relation),
        Format::Lp => ("\\ ", &has_relation),
        Format::MathProg => ("# ", &|line| line.contains(';')),
        Format::Dimacs => ("c ", &|line| line.split_whitespace().last() == Some("0")),
        _ => return None,
    };
    let (mut mended, mut is_inside) = (String::new(), false);
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        is_inside |= dropped.iter().any(|member| member.line == number);
        mended.extend([if is_inside { mark } else { "" }, line]);
        is_inside &= !is_last(line);
    }
    let Instance::Formula(after) = read_text(&mended).ok()? else { return None };
    let kept = citations(formula).filter(|citation| !dropped.contains(citation));
    let is_exact = kept.eq(citations(&after))
        && citations(formula).count() == citations(&after).count() + dropped.len()
        && after.objectives.len() == formula.objectives.len();
    is_exact.then_some(mended)
}
