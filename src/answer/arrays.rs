//! Gathers the names that differ only in their indices into arrays.

use rustc_hash::FxHashMap;

use super::names::indexed;
use crate::sorting::Sorting;

/// Variables or parameters with one name and the same number of indices.
#[derive(Debug, Default)]
pub struct Array {
    pub name: String,
    /// For each index, the members that occur.
    pub members: Vec<Vec<String>>,
    pub entries: Vec<Entry>,
}

#[derive(Debug)]
pub struct Entry {
    /// For each index, the place of its member.
    pub key: Vec<usize>,
    /// Among all the names.
    pub place: usize,
}

/// An array while its names are read.
struct Gathered<'a> {
    base: &'a str,
    is_doubtful: bool,
    rows: Vec<(Vec<&'a str>, usize)>,
}

/// The arrays, in the order of their first names.
pub fn arrays<'a>(names: impl Iterator<Item = &'a str>) -> Vec<Array> {
    let (mut gathered, mut places) = (Vec::<Gathered>::new(), FxHashMap::default());
    for (place, name) in names.enumerate() {
        let Some(name) = indexed(name) else { continue };
        let at = *places.entry((name.base, name.indices.len(), name.is_doubtful)).or_insert(gathered.len());
        if at == gathered.len() {
            gathered.push(Gathered { base: name.base, is_doubtful: name.is_doubtful, rows: Vec::new() });
        }
        gathered[at].rows.push((name.indices, place));
    }
    gathered.into_iter().filter_map(Gathered::array).collect()
}

impl Gathered<'_> {
    fn array(mut self) -> Option<Array> {
        let mut name = self.base.to_owned();
        // The `time` of `start_time_3` is no index.
        while let Some(&word) =
            self.rows[0].0.first().filter(|word| self.is_doubtful && numbered(word).is_none())
            && self.rows.iter().all(|(indices, _)| indices[0] == word)
        {
            name = format!("{name}_{word}");
            self.rows.iter_mut().for_each(|(indices, _)| _ = indices.remove(0));
        }
        let mut entries: Vec<Entry> =
            self.rows.iter().map(|&(_, place)| Entry { key: Vec::new(), place }).collect();
        let mut all_members = Vec::new();
        for index in 0..self.rows[0].0.len() {
            let members = in_order(self.rows.iter().map(|(indices, _)| indices[index]));
            let places: FxHashMap<&str, usize> = members.iter().copied().zip(0..).collect();
            for (entry, (indices, _)) in entries.iter_mut().zip(&self.rows) {
                entry.key.push(places[indices[index]]);
            }
            all_members.push(members.into_iter().map(String::from).collect());
        }
        let array = Array { name, members: all_members, entries };
        (array.has_distinct_keys() && (!self.is_doubtful || array.is_plausible())).then_some(array)
    }
}

impl Array {
    /// `x_1_2` and `x_1__2` would share a cell.
    fn has_distinct_keys(&self) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        self.entries.iter().all(|entry| seen.insert(&entry.key))
    }

    /// Words such as those of `roof_tiles` and `roof_garden` are indices only if they are numbered, or fill a grid.
    fn is_plausible(&self) -> bool {
        let is_numbered = |members: &Vec<String>| members.iter().all(|member| numbered(member).is_some());
        let cells = self.members.iter().fold(1usize, |cells, members| cells.saturating_mul(members.len()));
        let fills = self.members.len() > 1 && self.entries.len() * 3 > cells.saturating_mul(2);
        self.entries.len() > 1 && (self.members.iter().any(is_numbered) || fills)
    }

    /// The members of an entry, from its first index.
    pub fn subscripts(&self, entry: &Entry) -> Vec<&str> {
        entry.key.iter().zip(&self.members).map(|(&place, members)| members[place].as_str()).collect()
    }
}

/// `day12` as `day` and 12.
fn numbered(member: &str) -> Option<(&str, i64)> {
    let word = member.trim_end_matches(|character: char| character.is_ascii_digit());
    let word = if word == "-" { "" } else { word };
    Some((word, member[word.len()..].parse().ok()?))
}

/// Each member once: by number if they are numbered alike, and otherwise as they first occur.
pub fn in_order<'a>(all: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut members: Vec<&str> = all.filter(|member| seen.insert(*member)).collect();
    let word = |member: &&'a str| numbered(member).map(|(word, _)| word);
    if members.iter().all(|member| word(member).is_some() && word(member) == word(&members[0])) {
        members.order_by_key(|member| numbered(member).map(|(_, number)| number));
    }
    members
}
