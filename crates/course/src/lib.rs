//! Lessons and homework, and what a class may ask the solver. Nothing here knows the browser.
//!
//! A lesson is a Markdown file, which docs/lessons.md describes. It stores no answer: a page is worked out by
//! running the solver on the lesson's instance, with work counted in ticks, so every reader gets the same
//! question and the same answer, and a lesson from a stranger can do only so much.

#![deny(missing_docs)]

mod entries;
mod expression;
mod figure;
pub mod homework;
mod lab;
pub mod manual;
mod markdown;
pub mod marking;
pub mod math;
pub mod probe;
pub mod programs;
pub mod prose;
mod question;
pub mod quiz;
mod read;
mod replay;
#[cfg(test)]
mod tests;
pub mod variant;
mod work;

pub use read::{Lesson, decode};

/// The largest lesson that is read, in bytes.
pub const LESSON_BYTES: usize = 100_000;

/// CRC-32, which is the same everywhere and for ever: variants and hand-ins depend on it.
pub fn checksum(text: &str) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    crc.sum()
}
