//! TSPLIB: symmetric maps of the same cities, one after another, one for each objective.

mod metric;
#[cfg(test)]
mod tests;

use crate::sorting::Sorting;
use std::iter::Peekable;
use std::str::Lines;

use metric::Metric;

use super::{ReadError, limits, printable, quote};
use crate::model::{Map, Tsp};

const LONGEST: f64 = i32::MAX as f64;

/// The keyword of a line in capitals, and its value.
fn entry(line: &str) -> (String, &str) {
    let line = line.trim();
    let (key, value) =
        line.split_at(line.find(|c: char| !c.is_ascii_alphabetic() && c != '_').unwrap_or(line.len()));
    (key.to_ascii_uppercase(), value.trim_start().trim_start_matches(':').trim_start())
}

/// Whether the text opens as TSPLIB does, and soon has one of its sections.
pub fn is_tsplib(text: &str) -> bool {
    let mut keys = text.lines().filter(|line| !line.trim().is_empty()).take(40).map(|line| entry(line).0);
    keys.next().is_some_and(|key| {
        ["NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE"].contains(&key.as_str())
    }) && keys.any(|key| {
        ["NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "EDGE_DATA_SECTION", "TOUR_SECTION"]
            .contains(&key.as_str())
    })
}

/// What one map has said so far. Each `&str` is a part of the text, so that an error can point at it.
#[derive(Default)]
struct Draft<'a> {
    start: Option<&'a str>,
    name: &'a str,
    /// Its header is that of the map before, and may be changed.
    is_inherited: bool,
    cities: Option<usize>,
    weight_type: Option<&'a str>,
    weight_format: Option<&'a str>,
    nodes: Nodes,
    /// The `NODE_COORD_SECTION`, and how many coordinates each city has there.
    coordinates: Option<(&'a str, usize)>,
    /// The `EDGE_WEIGHT_SECTION`.
    weights: Option<&'a str>,
    distances: Vec<i32>,
}

/// Each city's number and coordinates, by number.
type Nodes = Vec<(u32, [f64; 3])>;

struct Reader<'a> {
    text: &'a str,
    lines: Peekable<Lines<'a>>,
    draft: Draft<'a>,
    numbers: Vec<u32>,
    maps: Vec<Map>,
}

pub fn read(text: &str) -> Result<Tsp, ReadError> {
    let lines = text.lines().peekable();
    let mut reader = Reader { text, lines, draft: Draft::default(), numbers: Vec::new(), maps: Vec::new() };
    while let Some(line) = reader.lines.next() {
        // Joining files leaves their end marks and byte order marks in the middle.
        let line = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{1a}' || c == '\u{feff}');
        if !line.is_empty() {
            reader.statement(line)?;
        }
    }
    reader.finish_map()?;
    match reader.maps.is_empty() {
        true => Err(ReadError::whole("the file has no map")),
        false => Ok(Tsp::new(reader.numbers, reader.maps)),
    }
}

impl<'a> Reader<'a> {
    fn fail<T>(&self, part: &str, cause: impl Into<String>) -> Result<T, ReadError> {
        Err(ReadError::within(self.text, part, cause))
    }

    fn statement(&mut self, line: &'a str) -> Result<(), ReadError> {
        let (key, value) = entry(line);
        // A file without a last line break may be joined to the next.
        if let Some(rest) = key.starts_with("EOF").then(|| line[3..].trim_start()) {
            self.finish_map()?;
            return if rest.is_empty() || entry(rest).0.starts_with("EOF") {
                Ok(())
            } else {
                self.statement(rest)
            };
        }
        let has_data = !self.draft.nodes.is_empty() || !self.draft.distances.is_empty();
        if has_data && ["NAME", "TYPE", "COMMENT", "DIMENSION"].contains(&key.as_str()) {
            self.finish_map()?;
        }
        let is_repeated = match key.as_str() {
            "NODE_COORD_SECTION" => self.draft.coordinates.is_some(),
            "EDGE_WEIGHT_SECTION" => self.draft.weights.is_some(),
            "EDGE_WEIGHT_TYPE" => has_data && self.draft.weight_type.is_some(),
            "EDGE_WEIGHT_FORMAT" => self.draft.weights.is_some(),
            _ => false,
        };
        if is_repeated {
            self.next_map_under_this_header(line)?;
        }
        let earlier = match key.as_str() {
            "DIMENSION" => self.draft.cities.map(|cities| cities.to_string()),
            "EDGE_WEIGHT_TYPE" => self.draft.weight_type.map(str::to_owned),
            "EDGE_WEIGHT_FORMAT" => self.draft.weight_format.map(str::to_owned),
            _ => None,
        };
        if let Some(earlier) =
            earlier.filter(|it| !self.draft.is_inherited && !it.eq_ignore_ascii_case(value))
        {
            return self.fail(line, format!("this map already has the {key} {}", quote(&earlier)));
        } else if key.ends_with("_SECTION") && !value.is_empty() {
            return self.fail(value, format!("the data of {key} must start on the next line"));
        }
        self.draft.start.get_or_insert(line);
        match key.as_str() {
            "NAME" => self.draft.name = value,
            "TYPE" if entry(value).0 == "TSP" => {}
            "TYPE" => {
                return self.fail(
                    value,
                    format!("only the symmetric type `TSP` is supported, not {}", quote(value)),
                );
            }
            "DIMENSION" => self.draft.cities = Some(self.dimension(value)?),
            "EDGE_WEIGHT_TYPE" => self.draft.weight_type = Some(value),
            "EDGE_WEIGHT_FORMAT" => self.draft.weight_format = Some(value),
            "COMMENT" | "NODE_COORD_TYPE" | "DISPLAY_DATA_TYPE" => {}
            "NODE_COORD_SECTION" => {
                let (nodes, width) = self.nodes(line)?;
                (self.draft.nodes, self.draft.coordinates) = (nodes, Some((line, width)));
            }
            "DISPLAY_DATA_SECTION" => match self.nodes(line)? {
                (nodes, _) if self.draft.nodes.is_empty() => self.draft.nodes = nodes,
                _ => {}
            },
            "EDGE_WEIGHT_SECTION" => {
                (self.draft.distances, self.draft.weights) = (self.weights(line)?, Some(line))
            }
            "" => {
                return self
                    .fail(line, "expected a keyword; there may be more data here than DIMENSION says");
            }
            _ => return self.fail(line, format!("{} is not supported in a TSPLIB map", quote(&key))),
        }
        Ok(())
    }

    /// A section that comes again is a further map of as many cities.
    fn next_map_under_this_header(&mut self, line: &'a str) -> Result<(), ReadError> {
        let Draft { cities, weight_type, weight_format, .. } = self.draft;
        self.finish_map()?;
        self.draft = Draft { cities, weight_type, weight_format, is_inherited: true, ..Draft::default() };
        self.check_room(line, self.numbers.len())
    }

    fn dimension(&self, value: &str) -> Result<usize, ReadError> {
        let Some(cities @ 3..) = value.parse::<usize>().ok() else {
            return self
                .fail(value, format!("DIMENSION must be a whole number from 3, not {}", quote(value)));
        };
        self.check_room(value, cities).map(|()| cities)
    }

    /// Whether there may be a further map of so many cities.
    fn check_room(&self, value: &str, cities: usize) -> Result<(), ReadError> {
        if cities > limits::CITIES {
            self.fail(value, limits::exceeded("cities", limits::CITIES))
        } else if self.maps.len() == limits::OBJECTIVES {
            self.fail(value, limits::exceeded("maps", limits::OBJECTIVES))
        } else if cities * cities * (self.maps.len() + 1) > limits::DISTANCES {
            self.fail(value, limits::exceeded("distances", limits::DISTANCES))
        } else if !self.maps.is_empty() && cities != self.numbers.len() {
            self.fail(
                value,
                format!("this map has {cities} cities, but the first has {}", self.numbers.len()),
            )
        } else {
            Ok(())
        }
    }

    fn cities(&self, section: &str) -> Result<usize, ReadError> {
        self.draft.cities.map_or_else(|| self.fail(section, "DIMENSION must come before this section"), Ok)
    }

    /// The next line of a section that is not blank.
    fn data(&mut self) -> Option<&'a str> {
        while self.lines.next_if(|line| line.trim().is_empty()).is_some() {}
        self.lines.next_if(|line| entry(line).0.is_empty())
    }

    /// The cities, and the number of coordinates that each has.
    fn nodes(&mut self, section: &str) -> Result<(Nodes, usize), ReadError> {
        let (cities, mut nodes, mut width) = (self.cities(section)?, Vec::new(), 0);
        while nodes.len() < cities {
            let Some(line) = self.data() else {
                return self.fail(
                    section,
                    format!("this section has {} cities, but DIMENSION is {cities}", nodes.len()),
                );
            };
            let words: Vec<&str> = line.split_whitespace().take(5).collect();
            let (Ok(number), 3 | 4) = (words[0].parse::<u32>(), words.len()) else {
                return self.fail(line, "expected a city's number and its two or three coordinates");
            };
            if nodes.iter().any(|&(other, _)| other == number) {
                return self.fail(words[0], format!("city {number} is listed twice"));
            }
            if !nodes.is_empty() && words.len() - 1 != width {
                return self
                    .fail(line, format!("expected {width} coordinates, like those of the cities above"));
            }
            width = words.len() - 1;
            let mut place = [0.0; 3];
            for (coordinate, word) in place.iter_mut().zip(&words[1..]) {
                let value = word.parse::<f64>().ok().filter(|value| value.is_finite());
                *coordinate =
                    value.map_or_else(|| self.fail(word, format!("{} is not a number", quote(word))), Ok)?;
            }
            nodes.push((number, place));
        }
        nodes.order_by_key(|&(number, _)| number);
        Ok((nodes, width))
    }

    fn weights(&mut self, section: &'a str) -> Result<Vec<i32>, ReadError> {
        let (cities, format) = (self.cities(section)?, self.draft.weight_format);
        let name = format.unwrap_or_default().to_ascii_uppercase();
        let Some(cells) = metric::cells(&name, cities) else {
            return self.fail(
                format.unwrap_or(section),
                "expected an EDGE_WEIGHT_FORMAT such as FULL_MATRIX or UPPER_ROW",
            );
        };
        let (mut distances, mut words) = (vec![0; cities * cities], "".split_whitespace());
        for (row, column) in cells {
            let word = loop {
                if let Some(word) = words.next() {
                    break word;
                }
                let Some(line) = self.data() else {
                    return self
                        .fail(section, format!("this section has too few distances for {cities} cities"));
                };
                words = line.split_whitespace();
            };
            // A city's distance from itself is often written as a huge number.
            if row == column {
                continue;
            }
            let whole = word
                .parse::<f64>()
                .ok()
                .filter(|value| value.fract() == 0.0 && (0.0..=LONGEST).contains(value));
            let Some(distance) = whole.map(|value| value as i32) else {
                return self.fail(
                    word,
                    format!("a distance is a whole number from 0 to {LONGEST}, not {}", quote(word)),
                );
            };
            if name == "FULL_MATRIX" && row > column && distances[row * cities + column] != distance {
                let cause = format!("the distances between cities {} and {} differ", column + 1, row + 1);
                return self.fail(word, format!("{cause}, but the map must be symmetric"));
            }
            (distances[row * cities + column], distances[column * cities + row]) = (distance, distance);
        }
        words.next().map_or(Ok(distances), |word| {
            self.fail(word, format!("this section has too many distances for {cities} cities"))
        })
    }

    fn finish_map(&mut self) -> Result<(), ReadError> {
        let Draft {
            start: Some(start),
            name,
            cities,
            weight_type,
            nodes,
            coordinates,
            weights,
            mut distances,
            ..
        } = std::mem::take(&mut self.draft)
        else {
            return Ok(());
        };
        let Some(weight_type) = weight_type else {
            return self.fail(start, "this map has no EDGE_WEIGHT_TYPE");
        };
        let mut places: Vec<[f64; 2]> = nodes.iter().map(|&(_, [x, y, _])| [x, y]).collect();
        match (Metric::named(&weight_type.to_ascii_uppercase()), weight_type.eq_ignore_ascii_case("EXPLICIT"))
        {
            (_, true) if distances.is_empty() => {
                return self.fail(start, "this map has no EDGE_WEIGHT_SECTION");
            }
            (_, true) => {}
            (None, _) => {
                return self.fail(
                    weight_type,
                    format!("the EDGE_WEIGHT_TYPE {} is not supported", quote(weight_type)),
                );
            }
            (Some(_), _) if coordinates.is_none() && weights.is_none() => {
                return self.fail(start, "this map has no NODE_COORD_SECTION");
            }
            (Some((metric, needed)), _) => {
                if let Some(section) = weights {
                    let cause = format!(
                        "an EDGE_WEIGHT_SECTION needs the EDGE_WEIGHT_TYPE `EXPLICIT`, not {}",
                        quote(weight_type)
                    );
                    return self.fail(section, cause);
                }
                // A third coordinate that is the same for all cities changes no distance.
                let is_flat = nodes.iter().all(|(_, place)| place[2] == nodes[0].1[2]);
                if let Some((section, width)) =
                    coordinates.filter(|&(_, width)| width < needed || width > needed && !is_flat)
                {
                    let cause = format!(
                        "these cities have {width} coordinates, but {} takes {needed}",
                        quote(weight_type)
                    );
                    return self.fail(section, cause);
                }
                distances = vec![0; nodes.len() * nodes.len()];
                for (a, b) in (0..nodes.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                    let distance = metric.distance(nodes[a].1, nodes[b].1);
                    if !(0.0..=LONGEST).contains(&distance) {
                        return self.fail(
                            start,
                            format!("cities {} and {} are more than {LONGEST} apart", nodes[b].0, nodes[a].0),
                        );
                    }
                    (distances[a * nodes.len() + b], distances[b * nodes.len() + a]) =
                        (distance as i32, distance as i32);
                }
                if metric == Metric::Geographical {
                    places.iter_mut().for_each(|place| place.reverse());
                }
            }
        }
        let numbers: Vec<u32> = match nodes.is_empty() {
            true => (1..=cities.unwrap_or(0) as u32).collect(),
            false => nodes.iter().map(|&(number, _)| number).collect(),
        };
        if !self.maps.is_empty() && numbers != self.numbers {
            return self.fail(start, "this map numbers its cities differently from the first");
        }
        let mut name = printable(name.trim_end_matches(".tsp"), 60);
        if name.is_empty() || self.maps.iter().any(|map| map.name == name) {
            name = format!("map {}", self.maps.len() + 1);
        }
        self.numbers = numbers;
        self.maps.push(Map { name, distances, places });
        Ok(())
    }
}
