//! Functions of numbers, lists and texts.

use super::super::scope::contains;
use super::{Call, Function, Outcome, Value};
use crate::prose::{Node, Tag};
use paretoscope_solver::format::limits;
use paretoscope_solver::sorting::Sorting;

const MOST_IN_RANGE: i64 = 10_000;
const MOST_CELLS: usize = 2000;
const EMPTY: &str = "the list is empty";

pub const FUNCTIONS: &[Function] = &[
    ("abs", 1, 1, |call| Value::from_number(call[0].number()?.abs())),
    ("round", 1, 2, round),
    ("random", 1, 2, random),
    ("range", 2, 2, range),
    ("count", 1, 1, |call| Ok(Value::from_count(call[0].items()?.len()))),
    ("sum", 1, 1, |call| Value::from_number(call[0].numbers()?.iter().sum())),
    ("min", 1, 1, |call| Value::from_number(sorted(&call[0])?[0])),
    ("max", 1, 1, |call| Value::from_number(sorted(&call[0])?.pop().ok_or(EMPTY)?)),
    ("mean", 1, 1, |call| {
        sorted(&call[0]).and_then(|all| Value::from_number(all.iter().sum::<f64>() / all.len() as f64))
    }),
    ("median", 1, 1, |call| {
        sorted(&call[0])
            .and_then(|all| Value::from_number((all[(all.len() - 1) / 2] + all[all.len() / 2]) / 2.0))
    }),
    ("any", 1, 1, |call| flags(&call[0]).map(|flags| Value::Flag(flags.contains(&true)))),
    ("all", 1, 1, |call| flags(&call[0]).map(|flags| Value::Flag(!flags.contains(&false)))),
    ("first", 1, 2, first),
    ("last", 1, 1, |call| call[0].items()?.pop().ok_or(EMPTY.into())),
    ("sort", 1, 2, sort),
    ("distinct", 1, 1, distinct),
    ("flatten", 1, 1, |call| {
        Value::from_items(call[0].items()?.iter().flat_map(Value::each).cloned().collect())
    }),
    ("join", 2, 2, join),
    ("table", 2, 2, table),
];

fn sorted(list: &Value) -> Result<Vec<f64>, String> {
    let mut numbers = list.numbers()?;
    numbers.order_by(f64::total_cmp);
    if numbers.is_empty() { Err(EMPTY.into()) } else { Ok(numbers) }
}

fn flags(list: &Value) -> Result<Vec<bool>, String> {
    list.items()?.iter().map(Value::flag).collect()
}

fn round(call: &Call<'_>) -> Outcome {
    let decimals = call.optional(1).map_or(Ok(0), Value::whole)?;
    let decimals = u32::try_from(decimals).ok().filter(|&it| it <= 9).ok_or("it keeps 0 to 9 decimals")?;
    let scale = f64::from(10u32.pow(decimals));
    Value::from_number((call[0].number()? * scale).round() / scale)
}

/// Homework that has been handed out depends on these exact draws.
fn random(call: &Call<'_>) -> Outcome {
    let Some(high) = call.optional(1) else {
        let mut items = call[0].items()?;
        let last = items.len().checked_sub(1).ok_or(EMPTY)?;
        return Ok(items.swap_remove(call.work.draw(0, last as i64)? as usize));
    };
    match (call[0].whole()?, high.whole()?) {
        (low, high) if low > high => Err(format!("there is no number from {low} to {high}")),
        (low, high) => Value::from_number(call.work.draw(low, high)? as f64),
    }
}

fn range(call: &Call<'_>) -> Outcome {
    let (low, high) = (call[0].whole()?, call[1].whole()?);
    if high - low >= MOST_IN_RANGE {
        return Err(limits::exceeded("numbers in the range", MOST_IN_RANGE as usize));
    }
    Value::collect((low..=high).map(|number| Value::from_number(number as f64)))
}

fn first(call: &Call<'_>) -> Outcome {
    let mut items = call[0].items()?.into_iter();
    match call.optional(1) {
        None => items.next().ok_or(EMPTY.into()),
        Some(count) => {
            Value::from_items(items.take(count.whole()?.clamp(0, i32::MAX.into()) as usize).collect())
        }
    }
}

fn sort(call: &Call<'_>) -> Outcome {
    let (items, keys) = (call[0].items()?, call.optional(1).unwrap_or(&call[0]).numbers()?);
    if items.len() != keys.len() {
        return Err(format!("there are {} items, but {} keys", items.len(), keys.len()));
    }
    let mut keyed: Vec<_> = keys.into_iter().zip(items).collect();
    keyed.order_by(|a, b| a.0.total_cmp(&b.0));
    Value::from_items(keyed.into_iter().map(|(_, item)| item).collect())
}

fn distinct(call: &Call<'_>) -> Outcome {
    let mut kept = Vec::new();
    for item in call[0].items()? {
        call.work.charge(8 * kept.len() as u64 * item.size() as u64)?;
        if !contains(&kept, &item)? {
            kept.push(item);
        }
    }
    Value::from_items(kept)
}

fn join(call: &Call<'_>) -> Outcome {
    let (items, separator) = (call[0].items()?, call[1].text()?);
    call.work.charge(8 * items.len() as u64 * separator.len() as u64)?;
    let joined = items.iter().map(Value::shown).collect::<Vec<_>>().join(separator);
    // Literals that are joined read as one formula.
    let is_formula = matches!(call[0], Value::Literals(_)) && !items.is_empty();
    Value::from_text(&if is_formula { format!("`{}`", joined.replace('`', "")) } else { joined })
}

fn table(call: &Call<'_>) -> Outcome {
    let (width, rows) = (call[0].items()?.len(), call[1].items()?);
    if width.max(1).saturating_mul(rows.len() + 1) > MOST_CELLS {
        return Err(limits::exceeded("cells", MOST_CELLS));
    }
    let row = |cells: &Value, tag: Tag| match cells.items()? {
        cells if cells.len() != width => Err(format!("a row has {} cells for {width} headings", cells.len())),
        cells => Ok(Node::Element(
            Tag::Row,
            cells.iter().map(|cell| Node::Element(tag, Node::of_marked(&cell.shown()))).collect(),
        )),
    };
    let head = Node::Element(Tag::TableHead, vec![row(&call[0], Tag::HeadCell)?]);
    let body = rows.iter().map(|cells| row(cells, Tag::Cell)).collect::<Result<_, String>>()?;
    let table = Node::Element(Tag::Table, vec![head, Node::Element(Tag::TableBody, body)]);
    Ok(Value::Markup(table.into(), call[0].size() + call[1].size()))
}
