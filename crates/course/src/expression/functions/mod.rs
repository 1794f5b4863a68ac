//! The functions that expressions can call, in a table for each subject.

mod instance;
mod lists;
mod points;
mod runs;

use super::Value;
use super::scope::PART_TICKS;
use crate::lab::Lab;
use crate::work::Work;

type Outcome = Result<Value, String>;

/// A name, the least and the most arguments, and what it does.
type Function = (&'static str, usize, usize, fn(&Call<'_>) -> Outcome);

const TABLES: [&[Function]; 4] = [lists::FUNCTIONS, points::FUNCTIONS, instance::FUNCTIONS, runs::FUNCTIONS];

struct Call<'a> {
    work: &'a Work,
    arguments: &'a [Value],
    settings: &'a [(&'a str, Value)],
}

impl std::ops::Index<usize> for Call<'_> {
    type Output = Value;

    fn index(&self, index: usize) -> &Value {
        &self.arguments[index]
    }
}

impl Call<'_> {
    fn lab(&self) -> Result<&Lab, String> {
        self.work.lab()
    }

    fn optional(&self, index: usize) -> Option<&Value> {
        self.arguments.get(index)
    }
}

#[cfg(test)]
pub fn names() -> impl Iterator<Item = &'static str> {
    TABLES.into_iter().flatten().map(|function| function.0)
}

/// `None` if there is no such function.
pub fn call(work: &Work, name: &str, arguments: &[Value], settings: &[(&str, Value)]) -> Option<Outcome> {
    let &(_, least, most, function) = TABLES.into_iter().flatten().find(|function| function.0 == name)?;
    let size: usize =
        arguments.iter().chain(settings.iter().map(|setting| &setting.1)).map(Value::size).sum();
    let outcome = match arguments.len() {
        given if !(least..=most).contains(&given) => {
            let wanted = if least == most { least.to_string() } else { format!("{least} to {most}") };
            Err(format!("it takes {wanted} argument{}, not {given}", if most == 1 { "" } else { "s" }))
        }
        _ if !settings.is_empty() && name != "run" => Err("it takes no settings".into()),
        _ => work
            .charge(4 * PART_TICKS * size as u64)
            .and_then(|()| function(&Call { work, arguments, settings })),
    };
    let paid = outcome.and_then(|value| work.charge(PART_TICKS * value.size() as u64).map(|()| value));
    Some(paid.map_err(|cause| format!("`{name}`: {cause}")))
}
