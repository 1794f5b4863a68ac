//! Variables that a run holds at a value.

use std::fmt;

use super::value::{Kind, Value};

/// More would not fit in a link, or be read by anyone.
const MOST_LOCKS: usize = 1000;

/// A variable that a run holds at one value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lock {
    /// A variable; in VMC, a VM as `job.index`, whose value is its server.
    pub name: String,
    /// The value that it has to take.
    pub value: i64,
}

impl fmt::Display for Lock {
    /// As a conflict cites it.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the lock {} = {}", self.name, self.value)
    }
}

impl Value for Vec<Lock> {
    const KIND: Kind = Kind::Locks;

    fn read(text: &str, _: (f64, f64)) -> Result<Self, String> {
        let (mut locks, mut start) = (Self::new(), 0);
        // A name may hold commas, as `x[1,2]` does, so only a comma after a value separates.
        for end in text.match_indices(',').map(|(at, _)| at).chain([text.len()]).take(16 * MOST_LOCKS) {
            let item = text[start..end].rsplit_once('=').filter(|(name, _)| !name.trim().is_empty());
            if let Some((name, Ok(value))) = item.map(|(name, value)| (name.trim(), value.trim().parse())) {
                locks.retain(|lock| lock.name != name);
                locks.push(Lock { name: name.into(), value });
                start = text.len().min(end + 1);
            }
        }
        match text[start..].trim().is_empty() && locks.len() <= MOST_LOCKS {
            true => Ok(locks),
            false => {
                Err(format!("a list with commas of up to {MOST_LOCKS} items NAME=VALUE, with whole values"))
            }
        }
    }

    fn write(&self) -> String {
        self.iter().map(|lock| format!("{}={}", lock.name, lock.value)).collect::<Vec<_>>().join(",")
    }
}
