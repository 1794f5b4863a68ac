//! Small random programs with a brute force of their own, and the tests of defining continuous variables.

use super::*;
use crate::model::{Cost, Instance, IntegerModel};
use crate::program::define::Plan;
use crate::program::precision::Precision;
use crate::random::Random;
use crate::testing::true_front;

#[derive(Clone, Debug)]
pub struct DrawnRow {
    coefficients: Vec<i64>,
    lower: Option<i64>,
    upper: Option<i64>,
    /// It applies only while the first variable has this value.
    condition: Option<bool>,
}

/// The first variable is binary, and the objectives are minimised.
#[derive(Clone, Debug)]
pub struct Drawn {
    pub bounds: Vec<(Option<i64>, Option<i64>)>,
    pub rows: Vec<DrawnRow>,
    pub objectives: Vec<Vec<i64>>,
}

fn dot(coefficients: &[i64], values: &[i64]) -> i64 {
    coefficients.iter().zip(values).map(|(a, b)| a * b).sum()
}

/// Every point of a box.
pub fn points(ranges: &[(i64, i64)]) -> Vec<Vec<i64>> {
    ranges.iter().fold(vec![Vec::new()], |all, &(least, most)| {
        all.iter()
            .flat_map(|start| (least..=most).map(move |value| [&start[..], &[value]].concat()))
            .collect()
    })
}

impl Drawn {
    /// Each bound of an integer is stated with the chance `stated`.
    pub fn random(random: &mut Random, integers: usize, rows: usize, stated: f64) -> Self {
        let mut drawn = Self { bounds: vec![(Some(0), Some(1))], rows: Vec::new(), objectives: Vec::new() };
        for _ in 0..integers {
            let (least, span) = (random.between(-4, 2), random.between(2, 4));
            let ends =
                (random.chance(stated).then_some(least), random.chance(stated).then_some(least + span));
            drawn.bounds.push(ends);
        }
        let sum = |random: &mut Random| (0..=integers).map(|_| random.between(-3, 3)).collect::<Vec<_>>();
        for _ in 0..rows {
            let (coefficients, right) = (sum(random), random.between(-4, 8));
            let (lower, upper) = match random.below(7) {
                0 => (Some(right - random.between(0, 4)), Some(right)),
                1..4 => (Some(-right), None),
                _ => (None, Some(right)),
            };
            let condition = random.chance(0.15).then(|| random.chance(0.5));
            drawn.rows.push(DrawnRow { coefficients, lower, upper, condition });
        }
        drawn.objectives = (0..1 + random.below(2)).map(|_| sum(random)).collect();
        drawn
    }

    pub fn add(&mut self, coefficients: Vec<i64>, lower: Option<i64>, upper: Option<i64>) {
        self.rows.push(DrawnRow { coefficients, lower, upper, condition: None });
    }

    /// The stated bounds, with `window` away from 0 for those that are missing.
    pub fn ranges(&self, window: i64) -> Vec<(i64, i64)> {
        self.bounds.iter().map(|(lower, upper)| (lower.unwrap_or(-window), upper.unwrap_or(window))).collect()
    }

    pub fn holds(&self, point: &[i64]) -> bool {
        let is_between = |lower: Option<i64>, value, upper: Option<i64>| {
            lower.is_none_or(|lower| lower <= value) && upper.is_none_or(|upper| value <= upper)
        };
        self.bounds.iter().zip(point).all(|(&(lower, upper), &value)| is_between(lower, value, upper))
            && self.rows.iter().all(|row| {
                row.condition.is_some_and(|value| i64::from(value) != point[0])
                    || is_between(row.lower, dot(&row.coefficients, point), row.upper)
            })
    }

    pub fn solutions(&self, ranges: &[(i64, i64)]) -> Vec<Vec<i64>> {
        points(ranges).into_iter().filter(|point| self.holds(point)).collect()
    }

    pub fn costs(&self, point: &[i64]) -> Vec<i64> {
        self.objectives.iter().map(|objective| dot(objective, point)).collect()
    }

    pub fn model(&self) -> (IntegerModel, Plan) {
        let (model, plan, _) = self.program().in_whole_numbers(&Precision::default(), None).unwrap();
        (model, plan)
    }

    pub fn program(&self) -> Program {
        let limit = |end: Option<i64>, missing| end.map_or(missing, |end| Limit::At(Fraction::whole(end)));
        let sum = |coefficients: &[i64]| Expression {
            terms: (0..).zip(coefficients.iter().map(|&it| Fraction::whole(it))).collect(),
            constant: Fraction::ZERO,
        };
        let mut program = Program::default();
        for (at, &(lower, upper)) in self.bounds.iter().enumerate() {
            program.column(&format!("v{at}"), 1).unwrap();
            let column = &mut program.columns[at];
            column.integer = true;
            (column.lower, column.upper) = (limit(lower, Limit::Below), limit(upper, Limit::Above));
        }
        for row in &self.rows {
            let (lower, upper) = (limit(row.lower, Limit::Below), limit(row.upper, Limit::Above));
            let condition = row.condition.map(|value| (0, value));
            program.rows.push(Row { lower, upper, condition, ..Row::new("", 1, sum(&row.coefficients)) });
        }
        for objective in &self.objectives {
            program.goals.push(Goal { name: String::new(), line: 1, maximise: false, sum: sum(objective) });
        }
        program
    }
}

/// The variables 3 and 4 are continuous, and each is fixed or follows from those before it by an equality. They are
/// whole in steps of 1/4, in which the brute force counts.
#[test]
fn defined_variables_keep_the_front() {
    let (mut chained, mut size) = (0, 0);
    for seed in 0..200 {
        let random = &mut Random::new(seed);
        let mut drawn = Drawn::random(random, 4, 1, 0.3);
        drawn.bounds[1..3].fill((Some(-1), Some(2)));
        let mut equalities = Vec::new();
        for at in [3, 4] {
            let mut coefficients: Vec<i64> = (0..at).map(|_| random.between(-2, 2)).collect();
            let (own, right) = ([1, -1, 2, -2][random.below(4)], random.between(-3, 3));
            if random.chance(0.2) {
                drawn.bounds[at] = (Some(right), Some(right));
                equalities.push((Vec::new(), 1, right));
                continue;
            }
            equalities.push((coefficients.clone(), own, right));
            coefficients.push(own);
            drawn.add(coefficients, Some(right), Some(right));
        }
        // An equality that defines a later variable comes first, so it has to wait.
        drawn.rows.reverse();
        let mut program = drawn.program();
        program.columns[3..].iter_mut().for_each(|column| column.integer = false);
        let formula = program
            .finish(&Precision::default(), None)
            .unwrap_or_else(|error| panic!("{error} in {drawn:?}"));
        let variables = &formula.model.as_ref().unwrap().variables;
        assert!(variables[3..].iter().all(|variable| variable.kind == Kind::Defined));
        chained += usize::from(variables[3..].iter().all(|variable| !variable.premises.is_empty()));

        let mut quarters = drawn.clone();
        let ends = quarters.bounds.iter_mut().map(|(lower, upper)| [lower, upper]);
        let sides = quarters.rows.iter_mut().map(|row| [&mut row.lower, &mut row.upper]);
        ends.chain(sides).flatten().flatten().for_each(|end| *end *= 4);
        let mut costs = Vec::new();
        for whole in points(&drawn.ranges(0)[..3]) {
            let mut point: Vec<i64> = whole.iter().map(|value| 4 * value).collect();
            for (coefficients, own, right) in &equalities {
                point.push((4 * right - dot(coefficients, &point)) / own);
            }
            let mut active = quarters.clone();
            active.rows.retain_mut(|row| row.condition.take().is_none_or(|it| i64::from(it) == whole[0]));
            costs.extend(active.holds(&point).then(|| drawn.costs(&point)));
        }
        costs.sort();
        costs.dedup();
        let beats = |a: &Vec<i64>, b: &Vec<i64>| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
        let front = costs.iter().filter(|point| !costs.iter().any(|other| beats(other, point)));
        let front: Vec<Vec<Cost>> =
            front.map(|it| it.iter().map(|&it| Cost::fraction(it, 4)).collect()).collect();
        assert_eq!(true_front(&Instance::Formula(formula)), front, "{drawn:?}");
        size += front.len();
    }
    assert!(chained > 90 && size > 150, "{chained} {size}");
}

/// The last variable is continuous, and has rows of its own. One thing more may tie it to the rest.
#[test]
fn a_variable_is_set_aside_only_if_nothing_depends_on_it() {
    let mut outcomes = [0; 3];
    for seed in 0..200 {
        let random = &mut Random::new(seed);
        let mut drawn = Drawn::random(random, 1, 0, 0.5);
        drawn.objectives = vec![vec![1, 0]];
        drawn.add(vec![0, 1], Some(random.between(-5, 3)), None);
        drawn.add(vec![0, 1], None, Some(random.between(-3, 5)));
        let tie = random.below(8);
        match tie {
            0 => drawn.objectives[0][1] = 1,
            1 => drawn.add(vec![1, 1], Some(1), None),
            2 => drawn.rows[1].condition = Some(true),
            3 => {
                drawn.add(vec![1, 1], Some(1), Some(1));
                drawn.rows[2].condition = Some(true);
            }
            _ => {}
        }
        let mut program = drawn.program();
        program.columns[1].integer = false;
        let formula = program
            .finish(&Precision::default(), None)
            .unwrap_or_else(|error| panic!("{error} in {drawn:?}"));
        let is_idle = formula.model.as_ref().unwrap().variables[1].kind == Kind::Defined;
        let is_feasible = !true_front(&Instance::Formula(formula)).is_empty();
        assert_eq!(
            (is_idle, is_feasible),
            (tie > 3, !drawn.solutions(&drawn.ranges(9)).is_empty()),
            "{drawn:?}"
        );
        let expected = is_idle.then_some(is_feasible);
        outcomes[expected.map_or(2, usize::from)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
}
