//! A reader's answers, one record for each page. They outlast a change to the lesson's text.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Work, keys};
use crate::page::lessons::Attempt;

#[derive(Serialize, Deserialize)]
pub struct KeptAttempt {
    /// See [`Reader::lesson`]. It is empty if that is not known yet.
    pub(super) lesson: String,
    /// When it was made, in microseconds since 1970.
    pub(super) at: u64,
    pub(super) attempt: Attempt,
}

/// One student on one text of a lesson.
#[derive(Clone, Debug, PartialEq)]
pub struct Reader {
    /// What all texts of the lesson have in common, such as `homework week-3` or `built-in dominance`.
    pub lesson: String,
    /// The checksum of the text.
    pub text: u32,
    pub student: String,
}

impl Work {
    /// The reader's attempts on any text of the lesson, each with that text and its page.
    fn attempts_on_any_text(&self, reader: &Reader) -> Vec<(u32, usize, KeptAttempt)> {
        let own = |(rest, value): (&str, &super::Value)| {
            let (text, rest) = rest.split_once('/')?;
            let (page, _) = rest.split_once('/').filter(|(_, student)| *student == reader.student)?;
            let (text, kept): (_, KeptAttempt) = (u32::from_str_radix(text, 16).ok()?, value.read()?);
            (text == reader.text || kept.lesson == reader.lesson).then_some((text, page.parse().ok()?, kept))
        };
        self.within(keys::ANSWERS).filter_map(own).collect()
    }

    /// By page: the attempt on this very text, or else the latest on another.
    pub fn attempts(&self, reader: &Reader) -> BTreeMap<usize, Attempt> {
        let mut best = BTreeMap::new();
        for (text, page, kept) in self.attempts_on_any_text(reader) {
            let rank = (text == reader.text, kept.at);
            if best.get(&page).is_none_or(|(other, _)| *other <= rank) {
                best.insert(page, (rank, kept.attempt));
            }
        }
        best.into_iter().map(|(page, (_, attempt))| (page, attempt)).collect()
    }

    pub fn keep_attempt(&mut self, reader: &Reader, page: usize, attempt: Attempt) {
        let kept = KeptAttempt { lesson: reader.lesson.clone(), at: self.tick(), attempt };
        self.put(&keys::answer(reader.text, page, &reader.student), &kept);
    }

    /// Says which lesson the answers to this text belong to, where an earlier release has not.
    pub fn claim_attempts(&mut self, reader: &Reader) {
        for (text, page, kept) in self.attempts_on_any_text(reader) {
            let claimed = KeptAttempt { lesson: reader.lesson.clone(), ..kept };
            self.put(&keys::answer(text, page, &reader.student), &claimed);
        }
    }

    /// The names of the reader's attempts, for forgetting.
    pub fn attempt_names(&self, reader: &Reader) -> Vec<String> {
        let all = self.attempts_on_any_text(reader).into_iter();
        all.flat_map(|(text, page, _)| keys::answer(text, page, &reader.student).names()).collect()
    }
}
