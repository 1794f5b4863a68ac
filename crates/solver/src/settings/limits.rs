//! The worst costs that a run accepts, and the order of priorities among its objectives.

use std::fmt;

use super::value::{Kind, Value};
use crate::format::{Number, limits::OBJECTIVES};
use crate::model::Cost;

/// Room for the exact wastage of a large placement.
const LONGEST_FRACTION: usize = 20_000;

/// The worst acceptable cost of one objective, in the file's own scale and sign.
#[derive(Clone, Debug)]
pub struct CostLimit {
    /// As it was typed.
    text: String,
    value: Cost,
}

impl CostLimit {
    /// Reads an integer, a decimal or a fraction `p/q`, exactly.
    pub fn read(text: &str) -> Option<Self> {
        let value = match Number::parse(text) {
            Ok(Number { numerator, denominator }) => format!("{numerator}/{denominator}").parse().ok()?,
            Err(_) if text.len() <= LONGEST_FRACTION => text.parse().ok()?,
            Err(_) => return None,
        };
        Some(Self { text: text.into(), value })
    }

    /// Its exact value.
    pub fn value(&self) -> &Cost {
        &self.value
    }
}

impl PartialEq for CostLimit {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl fmt::Display for CostLimit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl Value for Vec<Option<CostLimit>> {
    const KIND: Kind = Kind::Limits;

    fn read(text: &str, _: (f64, f64)) -> Result<Self, String> {
        let item = |item: &str| if item.is_empty() { Some(None) } else { CostLimit::read(item).map(Some) };
        let limits: Option<Self> = text.split(',').take(OBJECTIVES + 1).map(str::trim).map(item).collect();
        match limits.filter(|limits| limits.len() <= OBJECTIVES) {
            Some(limits) if limits.iter().all(Option::is_none) => Ok(Self::new()),
            Some(limits) => Ok(limits),
            None => Err("a list with commas that has a number or nothing for each objective".into()),
        }
    }

    fn write(&self) -> String {
        let texts = self.iter().map(|limit| limit.as_ref().map_or("", |limit| &limit.text));
        texts.collect::<Vec<_>>().join(",")
    }
}

/// Objectives by their numbers from 1.
impl Value for Vec<usize> {
    const KIND: Kind = Kind::Order;

    fn read(text: &str, _: (f64, f64)) -> Result<Self, String> {
        let mut order = Self::new();
        for item in text.split_terminator(',') {
            match item.trim().parse() {
                Ok(number @ 1..=OBJECTIVES) if !order.contains(&number) => order.push(number),
                _ => return Err("a list with commas of objectives by their numbers from 1, each once".into()),
            }
        }
        Ok(order)
    }

    fn write(&self) -> String {
        self.iter().map(usize::to_string).collect::<Vec<_>>().join(",")
    }
}
