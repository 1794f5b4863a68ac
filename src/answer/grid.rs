//! Arrays of variables as grids, with their zeros and with what another solution has instead.

use serde::{Deserialize, Serialize};

use super::Solved;
use super::arrays::{Array, Entry};
use crate::format::layout::Layout;
use crate::format::table::decimal;
use crate::model::Assignment;

/// An array that would take the grids past this many cells is listed instead.
const MOST_CELLS: usize = 6_000;
/// Nor has a grid more rows or columns than this.
const LONGEST: usize = 400;
/// Arrays with one index lie across the page if their members take no more characters than this.
const WIDEST: usize = 70;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    /// A value, or the members that are chosen. `None` if the model has no such variable.
    pub text: Option<String>,
    pub is_zero: bool,
    /// The other solution's text, if that differs.
    pub was: Option<String>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub title: String,
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// Row by row.
    pub cells: Vec<Cell>,
    /// With three or more indices: a few members of each, and the two that the rows and columns show.
    pub turned: Option<(Vec<String>, [usize; 2])>,
}

/// The grids, and the arrays that they show.
pub fn grids<'a>(arrays: &'a [Array], solved: Solved, layout: &Layout) -> (Vec<Grid>, Vec<&'a Array>) {
    let (mut grids, mut shown, mut room) = (Vec::new(), Vec::new(), MOST_CELLS);
    let mut fits = |rows: usize, columns: usize| {
        let fits = rows.max(columns) <= LONGEST && rows * columns <= room;
        room -= if fits { rows * columns } else { 0 };
        fits
    };
    let (lists, tables): (Vec<&Array>, Vec<&Array>) =
        arrays.iter().partition(|array| array.members.len() == 1);
    for array in tables {
        let sides = sides(array, layout);
        if fits(array.members[sides[0]].len(), array.members[sides[1]].len()) {
            grids.push(table(array, sides, solved));
            shown.push(array);
        }
    }
    let mut lists: Vec<&Array> = lists.into_iter().filter(|list| fits(list.entries.len(), 1)).collect();
    while let Some(first) = lists.first().copied() {
        let alike: Vec<&Array> = lists.extract_if(.., |list| list.members == first.members).collect();
        grids.push(side_by_side(&alike, solved));
        shown.extend(alike);
    }
    (grids, shown)
}

/// The indices of the rows and the columns. Unless they are chosen, they are the two with the most members.
fn sides(array: &Array, layout: &Layout) -> [usize; 2] {
    let count = array.members.len();
    let longest = |except: Option<usize>| {
        let indices = (0..count).rev().filter(|&index| Some(index) != except);
        indices.max_by_key(|&index| array.members[index].len()).unwrap_or(0)
    };
    let (first, second) = (longest(None), longest(Some(longest(None))));
    let chosen = layout.grids.get(&array.name).filter(|[a, b]| a != b && *a.max(b) < count);
    chosen.copied().unwrap_or([first.min(second), first.max(second)])
}

fn table(array: &Array, [down, across]: [usize; 2], solved: Solved) -> Grid {
    let (rows, columns) = (array.members[down].clone(), array.members[across].clone());
    let mut entries = vec![Vec::new(); rows.len() * columns.len()];
    for entry in &array.entries {
        entries[entry.key[down] * columns.len() + entry.key[across]].push(entry);
    }
    let is_binary = solved.is_binary(array);
    // The members of the other indices for which the variable is not 0.
    let chosen = |entries: &[&Entry], assignment: &Assignment| {
        let named = entries.iter().filter_map(|entry| {
            let value = decimal(&solved.variables[entry.place].value(assignment));
            let others =
                array.subscripts(entry).into_iter().zip(0..).filter(|it| ![down, across].contains(&it.1));
            let members = others.map(|(member, _)| member).collect::<Vec<_>>().join(" ");
            (value != "0").then(|| if is_binary { members } else { format!("{members}: {value}") })
        });
        Some(named.collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty())
    };
    let cells = entries.iter().map(|entries| match entries[..] {
        [] => Cell::default(),
        [entry] if array.members.len() == 2 => value_cell(entry, solved),
        _ => cell(solved, "–", &|assignment| chosen(entries, assignment)),
    });
    let few = |members: &Vec<String>| match &members[..] {
        [first, second, _, ..] => format!("{first}, {second}…"),
        members => members.join(", "),
    };
    let turned = (array.members.len() > 2).then(|| (array.members.iter().map(few).collect(), [down, across]));
    Grid { title: array.name.clone(), cells: cells.collect(), rows, columns, turned }
}

/// Arrays with the same one index, in one grid.
fn side_by_side(arrays: &[&Array], solved: Solved) -> Grid {
    let (members, names) = (arrays[0].members[0].clone(), arrays.iter().map(|array| array.name.clone()));
    let (names, mut cells): (Vec<_>, _) =
        (names.collect(), vec![Cell::default(); arrays.len() * members.len()]);
    let lies_across = members.iter().map(|member| member.len() + 3).sum::<usize>() <= WIDEST;
    for (number, array) in arrays.iter().enumerate() {
        for entry in &array.entries {
            let member = entry.key[0];
            let place =
                if lies_across { number * members.len() + member } else { member * arrays.len() + number };
            cells[place] = value_cell(entry, solved);
        }
    }
    let title = names.join(", ");
    let (rows, columns) = if lies_across { (names, members) } else { (members, names) };
    Grid { title, rows, columns, cells, turned: None }
}

fn value_cell(entry: &Entry, solved: Solved) -> Cell {
    let variable = solved.variables[entry.place];
    cell(solved, "0", &|assignment| Some(decimal(&variable.value(assignment))).filter(|value| value != "0"))
}

/// `text` gives `None` for a zero.
fn cell(solved: Solved, zero: &str, text: &dyn Fn(&Assignment) -> Option<String>) -> Cell {
    let (this, shown) = (text(solved.this), |text: Option<String>| text.unwrap_or_else(|| zero.into()));
    let was = solved.other.map(text).filter(|other| *other != this).map(shown);
    Cell { is_zero: this.is_none(), text: Some(shown(this)), was }
}
