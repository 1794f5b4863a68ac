//! Small pieces of wording.

use crate::model::Axis;

/// A message, as errors word it, with a capital and a full stop.
pub fn sentence(message: &str) -> String {
    let mut letters = message.trim_end_matches('.').chars();
    letters.next().map_or_else(String::new, |first| format!("{}{}.", first.to_uppercase(), letters.as_str()))
}

/// A reader's message as a sentence: "At line 3, column 7: …".
pub fn located(cause: &str) -> String {
    sentence(&if cause.starts_with("line ") { format!("at {cause}") } else { cause.into() })
}

pub fn seconds(seconds: f64) -> String {
    format!(
        "{seconds:.0$} s",
        if seconds < 0.1 {
            3
        } else if seconds < 1.0 {
            2
        } else {
            1
        }
    )
}

/// A length of time, roughly.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..120.0 => format!("{:.0} s", seconds.ceil()),
        ..7200.0 => format!("{:.0} min", (seconds / 60.0).ceil()),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}

/// `name` without its extensions, in letters that every file system takes.
pub fn file_stem(name: &str) -> String {
    let words = name.split('.').next().unwrap_or_default().split(|letter: char| !letter.is_alphanumeric());
    let stem = words.filter(|word| !word.is_empty()).take(12).collect::<Vec<_>>().join("-");
    if stem.is_empty() { "instance".into() } else { stem }
}

/// `name`, or else `name (2)` and so on.
pub fn free_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut names = [name.to_owned()].into_iter().chain((2..).map(|copy| format!("{name} ({copy})")));
    names.find(|name| !is_taken(name)).unwrap_or_default()
}

/// Turns minimised costs into the file's own signs, or back.
pub fn signed(axes: &[Axis], costs: &[f64]) -> Vec<f64> {
    axes.iter().zip(costs).map(|(axis, &cost)| if axis.maximise { 0.0 - cost } else { cost }).collect()
}
