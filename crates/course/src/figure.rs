//! The `plot` and `picture` blocks of a lesson.

use super::entries::Entries;
use super::expression::{Expression, Fault, Located, Scope, Value};
use super::prose::Picture;
use super::quiz::{Costs, Drawing, Exhibit, Look};
use crate::work::Work;
use paretoscope_solver::format::{limits, printable};

/// Each key with the least and the most values that it takes.
const KEYS: [(&str, usize, usize); 9] = [
    ("faint", 1, 2),
    ("hollow", 1, 2),
    ("points", 1, 2),
    ("front", 1, 2),
    ("label", 1, 2),
    ("line", 2, 3),
    ("box", 2, 2),
    ("reference", 1, 1),
    ("step", 1, 1),
];
const COLOURS: usize = 8;
const MOST_SETS: usize = 12;
const MOST_DRAWINGS: usize = 500;
/// Ticks for each point that the browser has to draw.
const POINT_TICKS: u64 = 2000;
const LABEL_LENGTH: usize = 60;
const MOST_PICTURED: usize = 12;

pub struct PlotLine<'t> {
    key: &'t str,
    values: Vec<Expression<'t>>,
}

impl<'t> PlotLine<'t> {
    pub fn read_all(at: &'t str, content: &'t str) -> Result<Vec<Self>, Fault<'t>> {
        let line = |(key, value): (&'t str, &'t str)| {
            let values = Expression::read_several(value)?;
            match KEYS
                .iter()
                .find(|&&(name, least, most)| name == key && !(least..=most).contains(&values.len()))
            {
                Some((_, least, most)) if least == most => {
                    Err(Fault::new(key, format!("`{key}` takes {most} here, not {}", values.len())))
                }
                Some((_, least, most)) => {
                    Err(Fault::new(key, format!("`{key}` takes {least} or {most} values")))
                }
                None => Ok(Self { key, values }),
            }
        };
        Entries::read(at, content, &KEYS.map(|key| key.0))?.all.into_iter().map(line).collect()
    }

    pub fn draw(&self, scope: &Scope<'_, 't>, exhibit: &mut Exhibit) -> Result<(), Fault<'t>> {
        let values: Vec<Value> =
            self.values.iter().map(|value| scope.value(value)).collect::<Result<_, _>>()?;
        add(&scope.work, self.key, &values, exhibit).at(self.key)
    }
}

/// The feasible points, which a page shows if it has no plot of its own and they are few.
pub fn backdrop(work: &Work) -> Exhibit {
    let mut exhibit = Exhibit::default();
    let drawn = work.lab().and_then(|lab| add(work, "faint", &[lab.solutions(work)?], &mut exhibit));
    drawn.map_or_else(|_| Exhibit::default(), |()| exhibit)
}

/// Pairs the items of two lists. A single item goes with each of the other list's.
fn pairs<A: Clone, B: Clone>(a: Vec<A>, b: Vec<B>) -> Result<Vec<(A, B)>, String> {
    let count = match (a.len(), b.len()) {
        (count, 1) | (1, count) => count,
        (a, b) if a == b => a,
        (a, b) => return Err(format!("one list has {a} items, and the other {b}")),
    };
    Ok(a.into_iter().cycle().zip(b.into_iter().cycle()).take(count).collect())
}

fn caption(value: &Value) -> String {
    let text =
        if let Value::Literals(names) = value { names.join(" + ") } else { value.shown().replace('`', "") };
    printable(&text, LABEL_LENGTH)
}

fn add(work: &Work, key: &str, values: &[Value], exhibit: &mut Exhibit) -> Result<(), String> {
    work.charge(
        values.iter().map(|value| 8 * value.size() as u64 + POINT_TICKS * value.each().len() as u64).sum(),
    )?;
    if key == "step" {
        exhibit.marks.clone_from(&values[0].step()?.step.marks);
        return Ok(());
    }
    let mut points: Vec<Costs> = values[0].costs()?;
    let coloured =
        exhibit.sets.iter().filter(|set| matches!(set.1, Look::Front(_) | Look::Points(_))).count();
    let mut set = |look: Look, name: &str| {
        points.dedup();
        exhibit.sets.push((values.get(1).map_or(name.into(), caption), look, std::mem::take(&mut points)));
    };
    match key {
        "faint" => set(Look::Faint, "Feasible"),
        "hollow" => set(Look::Hollow, "Points"),
        "points" => set(Look::Points(coloured % COLOURS), "Points"),
        "front" => set(Look::Front(coloured % COLOURS), "Pareto front"),
        "reference" => exhibit.drawings.extend(points.into_iter().map(Drawing::ReferencePoint)),
        "label" => {
            let own = |point: &Value| {
                Ok(caption(&work.lab()?.chosen(work, point.point()?)?.unwrap_or(point.clone())))
            };
            let texts = match values.get(1) {
                Some(texts) => texts.each().iter().map(caption).collect(),
                None => values[0].each().iter().map(own).collect::<Result<_, String>>()?,
            };
            exhibit
                .drawings
                .extend(pairs(points, texts)?.into_iter().map(|(at, text)| Drawing::Label(at, text)));
        }
        "line" => {
            let colour = values.get(2).map_or(Ok(1), |number| number.position(COLOURS))?;
            exhibit.drawings.extend(
                pairs(points, values[1].costs()?)?.into_iter().map(|(a, b)| Drawing::Line(a, b, colour)),
            );
        }
        _ => {
            let corner = |a: &Costs, b: &Costs, pick: fn(f64, f64) -> f64| {
                a.iter().zip(b).map(|(&a, &b)| pick(a, b)).collect()
            };
            let boxes = pairs(points, values[1].costs()?)?.into_iter();
            exhibit
                .drawings
                .extend(boxes.map(|(a, b)| Drawing::Box(corner(&a, &b, f64::min), corner(&a, &b, f64::max))));
        }
    }
    match (exhibit.sets.len() > MOST_SETS, exhibit.drawings.len() > MOST_DRAWINGS) {
        (true, _) => Err(limits::exceeded("sets of points on the plot", MOST_SETS)),
        (_, true) => Err(limits::exceeded("labels, lines and boxes on the plot", MOST_DRAWINGS)),
        _ => Ok(()),
    }
}

pub struct PictureBlock<'t> {
    at: &'t str,
    names: Option<Expression<'t>>,
    chosen: Option<Expression<'t>>,
}

impl<'t> PictureBlock<'t> {
    pub fn read(at: &'t str, content: &'t str) -> Result<Self, Fault<'t>> {
        let entries = Entries::read(at, content, &["constraints", "chosen"])?;
        let read = |key| entries.optional(key)?.map(Expression::read).transpose();
        Ok(Self { at, names: read("constraints")?, chosen: read("chosen")? })
    }

    pub fn draw(&self, scope: &Scope<'_, 't>) -> Result<Picture, Fault<'t>> {
        let lab = scope.work.lab().at(self.at)?;
        let formula = lab.formula().at(self.at)?;
        let named: Vec<_> = formula.named().take(MOST_PICTURED + 1).collect();
        if named.len().max(formula.constraints().len()) > MOST_PICTURED {
            return Err(Fault::new(
                self.at,
                format!("a picture shows up to {MOST_PICTURED} variables and as many constraints"),
            ));
        }
        scope.work.charge(1_000_000).at(self.at)?;
        let names =
            self.names.as_ref().map(|names| scope.get(names, Value::items)).transpose()?.unwrap_or_default();
        let chosen = self
            .chosen
            .as_ref()
            .map(|set| scope.get(set, |set| lab.assignment(&scope.work, set)))
            .transpose()?;
        let constraints = formula.constraints().enumerate().map(|(place, constraint)| {
            let is_member = |&index: &usize| constraint.lits.iter().any(|lit| lit.var() == named[index].0);
            (
                names.get(place).map_or_else(|| format!("Rule {}", place + 1), caption),
                chosen.as_ref().is_some_and(|chosen| !constraint.holds(chosen)),
                (0..named.len()).filter(is_member).collect(),
            )
        });
        let variable =
            |&(var, name)| (printable(name, LABEL_LENGTH), chosen.as_ref().is_some_and(|it| it.value(var)));
        Ok(Picture { constraints: constraints.collect(), variables: named.iter().map(variable).collect() })
    }
}
