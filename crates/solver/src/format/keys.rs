//! The hashes under which the browser files its work. They are frozen: SipHash-1-3 with a key of zeros, over bytes
//! that are spelled out here, so that neither the compiler nor the width of `usize` has a say.

use std::hash::Hasher;

use siphasher::sip::SipHasher13;

use super::json::explicit;
use crate::settings::Settings;

/// A job's key leaves out the settings at their *first* defaults. These are the ones that have changed since.
const FIRST_DEFAULTS: [(&str, &str); 2] = [("conflict-limit", "100"), ("steering", "on")];

fn hash(parts: &[&[u8]]) -> u64 {
    let mut hasher = SipHasher13::new_with_keys(0, 0);
    parts.iter().for_each(|part| hasher.write(part));
    hasher.finish()
}

/// The key of an instance.
pub fn of_text(text: &str) -> u64 {
    hash(&[text.as_bytes()])
}

/// The key of an experiment's instance or plan, from its JSON.
pub fn of_json(json: &[u8]) -> u64 {
    hash(&[&1u32.to_le_bytes(), &(json.len() as u32).to_le_bytes(), json])
}

/// The key of an experiment's job: from that of its instance, its variant's name, and its settings.
pub fn of_job(instance: u64, variant: &str, settings: &Settings) -> u64 {
    const END: &[u8] = b"\xff";
    let mut changed = settings.changed();
    for (key, value) in explicit(settings) {
        match FIRST_DEFAULTS.iter().find(|(other, _)| *other == key) {
            Some((_, first)) if *first == value => changed.remove(&key),
            Some(_) => changed.insert(key, value),
            None => None,
        };
    }
    let (instance, count) = (instance.to_le_bytes(), (changed.len() as u32).to_le_bytes());
    let mut parts = vec![&instance[..], variant.as_bytes(), END, &count];
    parts.extend(changed.iter().flat_map(|(key, value)| [key.as_bytes(), END, value.as_bytes(), END]));
    hash(&parts)
}
