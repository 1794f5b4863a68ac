//! The lessons, in the order of the course.

mod budget;
mod correction_sets;
mod cover;
mod diversification;
mod dominance;
mod indicators;
mod pareto_constraint;
mod ratios;
mod stratification;
mod wpm1;

use super::Lesson;

pub const LESSONS: &[Lesson] = &[
    dominance::LESSON,
    correction_sets::LESSON,
    cover::LESSON,
    stratification::LESSON,
    ratios::LESSON,
    diversification::LESSON,
    indicators::LESSON,
    budget::LESSON,
    pareto_constraint::LESSON,
    wpm1::LESSON,
];

/// The name and text of a file in www/lessons.
macro_rules! instance {
    ($name:literal) => {
        ($name, include_str!(concat!("../../../www/lessons/", $name)))
    };
}

use instance;
