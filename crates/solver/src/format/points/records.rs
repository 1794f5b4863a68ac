//! Points in JSON: lists of vectors, of runs or of records, one record a line, or an object that holds a list.

use std::fmt;

use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::{Points, columns};
use crate::format::{ReadError, limits, quote};

/// Fields of a record that hold its cost vector, in lower case, the surest first.
const COST_FIELDS: &[&str] =
    &["costs", "objectives", "objective_values", "y", "f", "fitness", "cost", "objective", "obj", "values"];
/// Fields of an object that hold the list of points.
const LIST_FIELDS: &[&str] = &["front", "pareto_front", "points", "solutions", "runs", "data"];

/// Unlike `serde_json::Value`, it keeps fields in the file's order, which is that of the objectives.
enum Json {
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
    Other,
}

impl Json {
    fn number(&self) -> Option<f64> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }

    fn list(&self) -> Option<&[Self]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    fn fields(&self) -> &[(String, Self)] {
        if let Self::Object(fields) = self { fields } else { &[] }
    }

    fn field(&self, name: &str) -> Option<&Self> {
        self.fields().iter().find(|(key, _)| key == name).map(|(_, value)| value)
    }

    /// The first of these fields that is a list.
    fn list_field(&self, names: &[&str]) -> Option<(&str, &[Self])> {
        let named = |name| self.fields().iter().filter(move |(key, _)| key.eq_ignore_ascii_case(name));
        names.iter().copied().flat_map(named).find_map(|(key, value)| Some((&**key, value.list()?)))
    }

    /// Its points, if it is a set of them and not one point.
    fn members(&self) -> Option<&[Self]> {
        let items = self.list().or_else(|| Some(self.list_field(&[LIST_FIELDS, COST_FIELDS].concat())?.1))?;
        matches!(items.first(), Some(Self::List(_) | Self::Object(_))).then_some(items)
    }

    fn vector(&self) -> Option<Vec<f64>> {
        self.list()?.iter().map(Self::number).collect()
    }

    fn label(&self) -> String {
        if let Self::Text(text) = self {
            text.clone()
        } else {
            self.number().map_or("?".into(), |n| n.to_string())
        }
    }
}

pub fn read(text: &str, chosen: &[String]) -> Result<Points, ReadError> {
    if memchr::memchr3_iter(b',', b'[', b'{', text.as_bytes()).count() > 2 * limits::POINT_CELLS {
        return Err(ReadError::whole(limits::exceeded("values", limits::POINT_CELLS)));
    }
    let values = serde_json::Deserializer::from_str(text).into_iter().collect::<Result<Vec<Json>, _>>()?;
    let top = match &values[..] {
        [only] => only.members().or(only.list()).unwrap_or(&values),
        lines => lines,
    };
    // Each point, with the number of the inner list that it is in.
    let mut items: Vec<(usize, &Json)> = Vec::new();
    for (number, item) in (1..).zip(top) {
        match item.members() {
            Some(members) => items.extend(members.iter().map(|member| (number, member))),
            None => items.push((0, item)),
        }
    }
    let Some(&(_, first)) = items.first() else { return Ok(Points::default()) };
    let headings: Vec<&str> =
        first.fields().iter().map(|(key, _)| &**key).take(limits::POINT_COLUMNS).collect();
    let (costs, by_position) = cost_fields(first, &headings, chosen)?;
    let vector = |item: &Json| {
        let part = |&column: &usize| {
            let value = item.field(headings[column])?;
            value.vector().or_else(|| Some(vec![value.number()?]))
        };
        item.vector().or_else(|| Some(costs.iter().map(part).collect::<Option<Vec<_>>>()?.concat()))
    };
    let row = |(index, &(_, item)): (usize, &(usize, &Json))| {
        vector(item).filter(|costs| !costs.is_empty()).ok_or_else(|| {
            ReadError::whole(format!("point {} lacks a cost, or has one that is not a number", index + 1))
        })
    };
    let rows = items.iter().enumerate().map(row).collect::<Result<_, _>>()?;
    let run_columns = columns::of_runs(&headings, &costs);
    let name = |&(list, item): &(usize, &Json)| match list {
        0 => columns::run_name(&headings, &run_columns, |column| {
            item.field(headings[column]).unwrap_or(&Json::Other).label()
        }),
        _ => format!("run {list}"),
    };
    let points = Points { rows, ..Points::default() }.with_runs(items.iter().map(name));
    points.with_positions(if by_position { chosen } else { &[] })
}

/// The fields of a record that hold costs, and whether `chosen` is still to be applied to places in the vector.
fn cost_fields(record: &Json, headings: &[&str], chosen: &[String]) -> Result<(Vec<usize>, bool), ReadError> {
    let by_name = chosen.iter().any(|name| headings.contains(&&**name));
    if by_name {
        return Ok((columns::find(headings, chosen)?, false));
    }
    if let Some((key, _)) = record.list_field(COST_FIELDS) {
        return Ok((headings.iter().position(|&heading| heading == key).into_iter().collect(), true));
    }
    let is_cost = |&column: &usize| {
        record.fields()[column].1.number().is_some() && columns::may_hold_costs(headings[column])
    };
    let costs: Vec<usize> = (0..headings.len()).filter(is_cost).collect();
    let list = record.fields().iter().find(|(_, value)| value.vector().is_some());
    match list {
        Some((key, _)) if costs.len() < 2 => Err(ReadError::whole(format!(
            "it is unclear whether {} holds the costs; call their field `costs`",
            quote(key)
        ))),
        _ => Ok((costs, true)),
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::Other)
    }
}

impl<'de> Visitor<'de> for Json {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(Self::Other)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Self, E> {
        Ok(Self::Other)
    }

    fn visit_i64<E>(self, number: i64) -> Result<Self, E> {
        Ok(Self::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Self, E> {
        Ok(Self::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Self, E> {
        Ok(Self::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Self, E> {
        Ok(Self::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self, A::Error> {
        std::iter::from_fn(|| list.next_element().transpose()).collect::<Result<_, _>>().map(Self::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Self::Object)
    }
}
