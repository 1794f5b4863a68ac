//! Reads another program's results, to compare them with ours. Its solutions are checked; its proofs are never taken.

use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::points::Points;
use super::result::{Presenter, StatedPoint, checked_points};
use super::{ReadError, decode, json, quote};
use crate::front::{ParetoSet, non_dominated};
use crate::model::{Instance, Point};

/// The headings of a table's column that holds solutions.
const SOLUTION_HEADINGS: [&str; 4] = ["true", "values", "placement", "tour"];
/// The header of such a table is looked for in this many lines.
const MOST_TITLES: usize = 20;
/// Programs round the costs that they print. A stated cost may be off by this share, or by as much if it is below 1.
const ROUNDING: f64 = 1e-4;

/// One run of another program.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entrant {
    /// What tells it from the other runs in its file; empty if it is the only one.
    pub run: String,
    /// How long it took, if its file says so.
    pub seconds: Option<f64>,
    /// The minimised costs of its non-dominated points.
    pub costs: Vec<Vec<f64>>,
    /// The checked solutions that have those costs, or `None` if the file has only costs.
    pub solutions: Option<Vec<Point>>,
}

/// A result JSON, of which only the front is required.
#[derive(Deserialize)]
struct LooseResult {
    seconds: Option<f64>,
    front: Vec<StatedPoint>,
}

impl Entrant {
    /// Reads each run in a result JSON, in the `v` or `o` lines of the competitions, or in any file of
    /// [points](Points).
    ///
    /// # Errors
    /// If the file is malformed, or a solution is infeasible or does not have its stated costs.
    pub fn read(bytes: &[u8], instance: &Instance) -> Result<Vec<Self>, String> {
        let text = decode(bytes).map_err(|error| error.to_string())?;
        let reader = Reader::new(instance);
        let has_line = |start| text.lines().any(|line| after(line, start).is_some());
        if text.trim_start().starts_with('{') && text.contains("\"front\"") {
            let LooseResult { seconds, front } = json::parse(&text).map_err(|error| error.to_string())?;
            Ok(vec![Self { seconds: seconds.filter(|&seconds| seconds >= 0.0), ..reader.entrant(&front)? }])
        } else if has_line("v") {
            Ok(vec![reader.entrant(&reader.value_lines(&text).map_err(|error| error.to_string())?)?])
        } else if has_line("o") || has_line("s") {
            // The other lines stay as empty ones, so that an error has the right line.
            let costs: Vec<&str> = text.lines().map(|line| after(line, "o").unwrap_or_default()).collect();
            let points = has_line("o").then(|| Points::read(costs.join("\n").as_bytes())).transpose();
            let rows = points.map_err(|error| error.to_string())?.unwrap_or_default().rows;
            Ok(vec![reader.entrant(&rows.into_iter().map(with_costs).collect::<Vec<_>>())?])
        } else {
            reader.table(&text)
        }
    }

    /// What to call it, so that costs which nobody has checked never pass for checked ones.
    pub fn label(&self, name: &str) -> String {
        if self.solutions.is_some() { name.into() } else { format!("{name} (unchecked)") }
    }
}

/// The rest of a line whose first word is `start`.
fn after<'a>(line: &'a str, start: &str) -> Option<&'a str> {
    line.strip_prefix(start).filter(|rest| rest.is_empty() || rest.starts_with(' '))
}

fn with_costs(costs: Vec<f64>) -> StatedPoint {
    StatedPoint { costs, ..StatedPoint::default() }
}

fn has_solution(point: &StatedPoint) -> bool {
    point.true_names.is_some() || point.values.is_some() || point.placement.is_some() || point.tour.is_some()
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

struct Reader<'a> {
    instance: &'a Instance,
    presenter: Presenter<'a>,
    names: FxHashSet<&'a str>,
}

impl<'a> Reader<'a> {
    fn new(instance: &'a Instance) -> Self {
        let presenter = Presenter::new(instance);
        Self {
            instance,
            names: presenter.all_variables().map(|variable| variable.name()).collect(),
            presenter,
        }
    }

    fn entrant(&self, front: &[StatedPoint]) -> Result<Entrant, String> {
        if !front.is_empty() && !front.iter().any(has_solution) {
            let objectives = self.presenter.axes.len();
            if let Some(odd) = front.iter().find(|point| point.costs.len() != objectives) {
                return Err(format!(
                    "a point has {} costs, but there are {objectives} objectives",
                    odd.costs.len()
                ));
            }
            let maximise: Vec<bool> = self.presenter.axes.iter().map(|axis| axis.maximise).collect();
            let costs =
                non_dominated(front.iter().map(|point| super::points::minimised(&point.costs, &maximise)));
            return Ok(Entrant { run: String::new(), seconds: None, costs, solutions: None });
        }
        let mut kept = ParetoSet::new(self.instance.objectives());
        for (number, (stated, point)) in
            (1usize..).zip(front.iter().zip(checked_points(front, self.instance)?))
        {
            let truth: Vec<f64> = self.presenter.costs(&point).iter().map(|cost| cost.to_f64()).collect();
            let is_close =
                |(stated, truth): (&f64, &f64)| (stated - truth).abs() <= ROUNDING * truth.abs().max(1.0);
            let agrees = stated.costs.len() == truth.len() && stated.costs.iter().zip(&truth).all(is_close);
            if !agrees && !stated.costs.is_empty() {
                let costs: Vec<String> = truth.iter().map(f64::to_string).collect();
                return Err(format!(
                    "solution {number}: its costs are ({}), not the stated ones",
                    costs.join(", ")
                ));
            }
            kept.insert(&point.costs.clone(), point, drop);
        }
        let solutions: Vec<Point> = kept.iter().map(|(_, point)| point.clone()).collect();
        let costs = solutions.iter().map(Point::approximate_costs).collect();
        Ok(Entrant { run: String::new(), seconds: None, costs, solutions: Some(solutions) })
    }

    /// A solution as `solve --csv` or `solve --competition` words it.
    fn solution(&self, words: &[&str]) -> Result<StatedPoint, String> {
        let unexpected = |what: &str, word: &str| format!("expected {what}, but found {}", quote(word));
        let numbers = || -> Result<Vec<u32>, String> {
            words.iter().map(|word| word.parse().map_err(|_| unexpected("a whole number", word))).collect()
        };
        let mut point = StatedPoint::default();
        match self.instance {
            Instance::Vmc(_) => point.placement = Some(numbers()?),
            Instance::Tsp(_) => point.tour = Some(numbers()?),
            Instance::Formula(_) if self.presenter.has_integers() => {
                let pair = |word: &&str| {
                    let pair = word
                        .rsplit_once('=')
                        .and_then(|(name, value)| Some((name.into(), value.parse().ok()?)));
                    pair.ok_or_else(|| unexpected("`name=value`", word))
                };
                point.values = Some(words.iter().map(pair).collect::<Result<_, _>>()?);
            }
            Instance::Formula(_) => {
                // A solver also prints numbered variables that the instance declares and never uses.
                let is_used = |name: &String| {
                    self.names.contains(&**name) || !name.strip_prefix('x').is_some_and(is_number)
                };
                point.true_names = Some(true_names(words).into_iter().filter(is_used).collect());
            }
        }
        Ok(point)
    }

    /// A list of literals may go on in the next `v` line, which is so unless that names one of its variables again.
    fn value_lines(&self, text: &str) -> Result<Vec<StatedPoint>, ReadError> {
        let has_literals = matches!(self.instance, Instance::Formula(_)) && !self.presenter.has_integers();
        let (mut solutions, mut named): (Vec<(&str, Vec<&str>)>, FxHashSet<&str>) = Default::default();
        for line in text.lines() {
            let Some(words) = after(line, "v").map(|rest| rest.split_whitespace().collect::<Vec<_>>()) else {
                named.clear();
                continue;
            };
            let variables = words.iter().map(|word| word.trim_start_matches(['-', '~']));
            let is_new = !has_literals
                || is_bits(&words)
                || named.is_empty()
                || variables.clone().any(|name| named.contains(name));
            if is_new {
                named.clear();
                solutions.push((line, Vec::new()));
            }
            named.extend(variables);
            solutions.last_mut().into_iter().for_each(|(_, all)| all.extend(&words));
        }
        let read = |(line, words): &(&str, Vec<&str>)| {
            self.solution(words).map_err(|cause| ReadError::within(text, line, cause))
        };
        solutions.iter().map(read).collect()
    }

    /// The solution on each row, if the text is CSV with a column for that.
    fn solution_column(&self, text: &str) -> Result<Option<Vec<StatedPoint>>, String> {
        let is_solution =
            |heading: &str| SOLUTION_HEADINGS.contains(&&*heading.trim_matches([' ', '"']).to_lowercase());
        let header = text.lines().enumerate().take(MOST_TITLES).find_map(|(place, line)| {
            let separator =
                [b'\t', b';'].into_iter().find(|&mark| line.contains(char::from(mark))).unwrap_or(b',');
            let mut cells = line.split(char::from(separator));
            let is_header = cells.clone().all(|cell| cell.trim().parse::<f64>().is_err());
            (is_header && cells.any(is_solution)).then_some((place, separator))
        });
        let Some((titles, separator)) = header else { return Ok(None) };
        // Lines without a point stay as empty ones, so that an error has the right line.
        let is_kept = |place, line: &str| {
            place == titles || place > titles && line.contains(|c: char| c.is_ascii_digit())
        };
        let lines: Vec<&str> = text
            .lines()
            .enumerate()
            .map(|(place, line)| if is_kept(place, line) { line } else { "" })
            .collect();
        let text = lines.join("\n");
        let mut table =
            csv::ReaderBuilder::new().delimiter(separator).flexible(true).from_reader(text.as_bytes());
        let column = table.headers().ok().and_then(|headings| headings.iter().position(is_solution));
        let Some(column) = column else { return Ok(None) };
        let read = |row: csv::Result<csv::StringRecord>| {
            let row = row.map_err(|error| error.to_string())?;
            let cell = row.get(column).unwrap_or_default().trim_start_matches('\'');
            let line = row.position().map_or(0, csv::Position::line);
            self.solution(&cell.split_whitespace().collect::<Vec<_>>())
                .map_err(|cause| format!("line {line}: {cause}"))
        };
        table.records().map(read).collect::<Result<_, _>>().map(Some)
    }

    fn table(&self, text: &str) -> Result<Vec<Entrant>, String> {
        let Points { rows, runs, .. } = Points::read(text.as_bytes()).map_err(|error| error.to_string())?;
        let front: Vec<StatedPoint> = match self.solution_column(text)? {
            None => rows.into_iter().map(with_costs).collect(),
            Some(solutions) if solutions.len() == rows.len() => {
                solutions.into_iter().zip(rows).map(|(point, costs)| StatedPoint { costs, ..point }).collect()
            }
            Some(_) => {
                return Err(
                    "a table with solutions must have one header, and then only rows of points".into()
                );
            }
        };
        if runs.is_empty() {
            return Ok(vec![self.entrant(&front)?]);
        }
        let entrant = |run: super::points::Run| {
            let own: Vec<StatedPoint> = run.rows.iter().map(|&row| front[row].clone()).collect();
            let entrant = self.entrant(&own).map_err(|cause| format!("{}: {cause}", run.name))?;
            Ok(Entrant { run: run.name, ..entrant })
        };
        runs.into_iter().map(entrant).collect()
    }
}

/// Whether a solution is one string of bits, as MaxSAT solvers print it.
fn is_bits(words: &[&str]) -> bool {
    matches!(words, [bits] if bits.bytes().all(|byte| matches!(byte, b'0' | b'1')))
}

/// The true variables among literals such as `x1 -x2` or `1 -2 0`, or in a string of bits.
fn true_names(words: &[&str]) -> Vec<String> {
    if is_bits(words) {
        return words[0].match_indices('1').map(|(place, _)| format!("x{}", place + 1)).collect();
    }
    let positive = words.iter().filter(|word| !word.starts_with(['-', '~']));
    positive.map(|&word| if is_number(word) { format!("x{word}") } else { word.into() }).collect()
}
