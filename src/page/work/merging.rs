//! Records from elsewhere join the work. Nothing of the user's own is deleted for them.

use super::{Records, Value, Work, keys};
use crate::format::keys::of_text;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// This browser has made them.
    Own,
    File,
}

/// What happens if the work has another record of the same name.
enum Clash {
    /// The new one gets a name of its own.
    KeepBoth,
    KeepOld,
    /// The old one is set aside with what is forgotten.
    TakeNew,
}

fn clash(kind: &str, origin: Origin) -> Clash {
    match kind {
        "lesson" | "program" | "draft" | "table" => Clash::KeepBoth,
        "about" | "text" | "run" | "counterexample" => Clash::KeepOld,
        "answer" | "experiment" if origin == Origin::File => Clash::KeepOld,
        _ => Clash::TakeNew,
    }
}

/// The files of runs tell comparisons apart. The page cannot read those, but they differ in size.
fn is_same(old: &Value, new: &Value) -> bool {
    let sizes = |value: &Value| value.files.iter().map(|file| file.size()).collect::<Vec<_>>();
    let json = |value: &Value| value.json.replace(r#""imported":true"#, r#""imported":false"#);
    old.json == new.json && old.files.is_empty() || sizes(old) == sizes(new) && json(old) == json(new)
}

impl Work {
    /// Gives the id under which the records that these replace are set aside.
    pub(super) fn merge(&mut self, records: Records, origin: Origin, label: &str) -> Option<u64> {
        let mut replaced = Records::new();
        for (mut name, new) in records {
            let rule = clash(keys::kind(&name), origin);
            while let Some(old) = self.values.get(&name).filter(|old| !is_same(old, &new)).cloned() {
                match rule {
                    Clash::KeepBoth => name += &format!("-{:08x}", of_text(&new.json) as u32),
                    Clash::KeepOld => break,
                    Clash::TakeNew => {
                        self.write(&name, None);
                        replaced.push((name.clone(), old));
                    }
                }
            }
            if !self.values.contains_key(&name) {
                self.write(&name, Some(new));
            }
        }
        self.set_aside(label, replaced)
    }
}
