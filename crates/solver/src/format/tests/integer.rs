//! Random integer models, written in each format, against a brute force that knows no reader and no encoding.

use std::fmt::Write;

use super::*;
use crate::format::result::{Outcome, Presenter, StatedResult};
use crate::model::Cost;
use crate::random::Random;
use crate::settings::{Algorithm, Settings};
use crate::testing::{assert_proves_front, solve};

/// Coefficients and right-hand sides are in tenths.
#[derive(Clone)]
struct Row {
    tenths: Vec<i64>,
    relation: &'static str,
    right: i64,
    /// It applies only while the first variable, which is binary, has this value.
    condition: Option<i64>,
}

#[derive(Clone)]
pub struct Model {
    bounds: Vec<(i64, i64)>,
    rows: Vec<Row>,
    /// Maximised or all minimised, each with a constant last.
    objectives: Vec<Vec<i64>>,
    maximise: bool,
}

fn decimal(tenths: i64) -> String {
    format!("{}{}.{}", if tenths < 0 { "-" } else { "" }, tenths.abs() / 10, tenths.abs() % 10)
}

fn dot(tenths: &[i64], values: &[i64]) -> i64 {
    tenths.iter().zip(values).map(|(a, b)| a * b).sum()
}

impl Model {
    pub fn random(random: &mut Random) -> Self {
        let mut bounds = vec![(0, 1)];
        for _ in 0..2 {
            let least = random.between(-6, 3);
            bounds.push((least, least + [0, 2, 3, 5, 9, 15][random.below(6)]));
        }
        let tenths =
            |random: &mut Random, count| (0..count).map(|_| random.between(-30, 30)).collect::<Vec<_>>();
        let inside: Vec<i64> = bounds.iter().map(|&(least, most)| random.between(least, most)).collect();
        let row = |random: &mut Random| {
            let (tenths, relation) = (tenths(random, 3), ["<=", ">=", "<=", ">=", "="][random.below(5)]);
            let right = dot(&tenths, &inside) + if relation == "=" { 0 } else { random.between(-20, 20) };
            Row { tenths, relation, right, condition: random.chance(0.25).then(|| random.between(0, 1)) }
        };
        let rows = (0..1 + random.below(3)).map(|_| row(random)).collect();
        let objectives = (0..1 + random.below(3)).map(|_| tenths(random, 4)).collect();
        Self { bounds, rows, objectives, maximise: random.chance(0.5) }
    }

    /// The minimised front, in order.
    fn front(&self) -> Vec<Vec<Cost>> {
        let extend = |all: Vec<Vec<i64>>, &(least, most): &(i64, i64)| {
            all.iter()
                .flat_map(|start| (least..=most).map(move |value| [&start[..], &[value]].concat()))
                .collect()
        };
        let holds = |row: &Row, values: &[i64]| {
            let order = dot(&row.tenths, values).cmp(&row.right);
            row.condition.is_some_and(|value| value != values[0])
                || order.is_eq()
                || row.relation == if order.is_lt() { "<=" } else { ">=" }
        };
        let sign = if self.maximise { -1 } else { 1 };
        let all = self.bounds.iter().fold(vec![Vec::new()], extend);
        let feasible = all.iter().filter(|values| self.rows.iter().all(|row| holds(row, values)));
        let costs =
            |values: &Vec<i64>| self.objectives.iter().map(|it| sign * (dot(it, values) + it[3])).collect();
        let mut costs: Vec<Vec<i64>> = feasible.map(costs).collect();
        costs.sort();
        costs.dedup();
        let beats = |a: &Vec<i64>, b: &Vec<i64>| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
        let front = costs.iter().filter(|point| !costs.iter().any(|other| beats(other, point)));
        front.map(|point| point.iter().map(|&tenths| Cost::fraction(tenths, 10)).collect()).collect()
    }

    fn sense(&self) -> &'static str {
        if self.maximise { "maximize" } else { "minimize" }
    }

    pub fn lp(&self) -> String {
        let sum = |tenths: &[i64]| {
            let terms = tenths.iter().zip(["v0", "v1", "v2", ""]);
            terms
                .map(|(&it, name)| {
                    format!(" {} {} {name}", if it < 0 { '-' } else { '+' }, decimal(it.abs()))
                })
                .collect::<String>()
        };
        let mut text = format!("{} multi-objectives\n", self.sense());
        (0..)
            .zip(&self.objectives)
            .for_each(|(number, it)| writeln!(text, " f{number}:\n {}", sum(it)).unwrap());
        text += "Subject To\n";
        for (number, Row { tenths, relation, right, condition }) in (0..).zip(&self.rows) {
            let condition = condition.map(|value| format!("v0 = {value} ->")).unwrap_or_default();
            writeln!(text, " r{number}: {condition}{} {relation} {}", sum(tenths), decimal(*right)).unwrap();
        }
        let [_, (a, b), (c, d)] = self.bounds[..] else { unreachable!() };
        text + &format!(
            "Bounds\n {a} <= v1 <= {b}\n v2 >= {c}\n v2 <= {d}\nBinaries\n v0\nGenerals\n v1 v2\nEnd\n"
        )
    }

    pub fn mps(&self) -> String {
        let mut text = format!("NAME random\nOBJSENSE\n    {}\nROWS\n", &self.sense()[..3]);
        let goals = (0..).zip(&self.objectives).map(|(number, it)| (format!("f{number}"), 'N', it, -it[3]));
        let letter = |row: &Row| ['L', 'E', 'G'][usize::from(row.relation.as_bytes()[0] - b'<')];
        let rows = (0..)
            .zip(&self.rows)
            .map(|(number, it)| (format!("r{number}"), letter(it), &it.tenths, it.right));
        let rows: Vec<_> = goals.chain(rows).collect();
        rows.iter().for_each(|(name, letter, ..)| writeln!(text, " {letter} {name}").unwrap());
        text += "COLUMNS\n M 'MARKER' 'INTORG'\n";
        for column in 0..3 {
            rows.iter().for_each(|(name, _, it, _)| {
                writeln!(text, " v{column} {name} {}", decimal(it[column])).unwrap()
            });
        }
        text += " M 'MARKER' 'INTEND'\nRHS\n";
        rows.iter().for_each(|(name, .., right)| writeln!(text, " B {name} {}", decimal(*right)).unwrap());
        text += "BOUNDS\n";
        (0..)
            .zip(&self.bounds)
            .for_each(|(at, (a, b))| writeln!(text, " LO B v{at} {a}\n UP B v{at} {b}").unwrap());
        text += "INDICATORS\n";
        for (number, row) in self.rows.iter().enumerate() {
            row.condition.iter().for_each(|value| writeln!(text, " IF r{number} v0 {value}").unwrap());
        }
        text + "ENDATA\n"
    }

    pub fn mof(&self) -> String {
        use serde_json::{Value, json};
        let number = |tenths: i64| json!(tenths as f64 / 10.0);
        let term =
            |at: usize, tenths: i64| json!({"coefficient": number(tenths), "variable": format!("v{at}")});
        let vector = |sums: &[Vec<i64>]| {
            let terms = (1..).zip(sums).flat_map(|(output, sum)| {
                (0..3).map(move |at| json!({"output_index": output, "scalar_term": term(at, sum[at])}))
            });
            let constants: Vec<Value> =
                sums.iter().map(|sum| number(sum.get(3).copied().unwrap_or(0))).collect();
            json!({"type": "VectorAffineFunction", "terms": terms.collect::<Vec<_>>(), "constants": constants})
        };
        let mut constraints = Vec::new();
        for Row { tenths, relation, right, condition } in &self.rows {
            let set = match *relation {
                "<=" => json!({"type": "LessThan", "upper": number(*right)}),
                ">=" => json!({"type": "GreaterThan", "lower": number(*right)}),
                _ => json!({"type": "EqualTo", "value": number(*right)}),
            };
            let terms: Vec<Value> = (0..3).map(|at| term(at, tenths[at])).collect();
            constraints.push(match condition {
                None => json!({"function": {"type": "ScalarAffineFunction", "terms": terms, "constant": 0}, "set": set}),
                Some(value) => {
                    let on = ["zero", "one"][*value as usize];
                    let function = vector(&[vec![10, 0, 0], tenths.clone()]);
                    json!({"function": function, "set": {"type": "Indicator", "set": set, "activate_on": on}})
                }
            });
        }
        for (at, (lower, upper)) in self.bounds.iter().enumerate() {
            for set in
                [json!({"type": "Integer"}), json!({"type": "Interval", "lower": lower, "upper": upper})]
            {
                constraints
                    .push(json!({"function": {"type": "Variable", "name": format!("v{at}")}, "set": set}));
            }
        }
        let variables: Vec<Value> = (0..3).map(|at| json!({"name": format!("v{at}")})).collect();
        let objective = json!({"sense": &self.sense()[..3], "function": vector(&self.objectives)});
        format!("{:#}", json!({"variables": variables, "objective": objective, "constraints": constraints}))
    }

    /// An indicator becomes a term that is large enough to excuse its row.
    pub fn mathprog(&self) -> String {
        let mut text = format!(
            "set J := 0..2; set K := 0..{}; set R := 0..{};\n\
             param low{{J}}; param high{{j in J}} >= low[j]; param c{{K, 0..3}}; param a{{R, J}}; param b{{R}};\n\
             param sign{{R}} symbolic in {{'<=', '=', '>='}}; param on{{R}} default -1;\n\
             var v{{j in J}} integer, >= low[j], <= high[j];\n\
             {} f{{k in K}}: sum{{j in J}} c[k, j] * v[j] + c[k, 3];\n\
             s.t. r{{i in R, s in {{-1, 1}}: sign[i] <> (if s < 0 then '<=' else '>=')}}:\n\
               s * (sum{{j in J}} a[i, j] * v[j] - b[i]) <= 999 * (if on[i] = 1 then 1 - v[0] else if on[i] = 0 then v[0]);\n\
             data;\nparam : low high :=",
            self.objectives.len() - 1,
            self.rows.len() - 1,
            self.sense()
        );
        let cells = |tenths: &[i64]| tenths.iter().map(|&it| decimal(it)).collect::<Vec<_>>().join(" ");
        (0..).zip(&self.bounds).for_each(|(at, (low, high))| write!(text, " {at} {low} {high}").unwrap());
        text += ";\nparam c : 0 1 2 3 :=";
        (0..).zip(&self.objectives).for_each(|(at, it)| write!(text, " {at} {}", cells(it)).unwrap());
        text += ";\nparam a : 0 1 2 :=";
        (0..).zip(&self.rows).for_each(|(at, row)| write!(text, " {at} {}", cells(&row.tenths)).unwrap());
        text += ";\nparam : b sign on :=";
        for (at, Row { relation, right, condition, .. }) in (0..).zip(&self.rows) {
            let on = condition.map_or(".".into(), |value| value.to_string());
            write!(text, " {at} {} '{relation}' {on}", decimal(*right)).unwrap();
        }
        text + ";\nend;\n"
    }
}

fn instance(text: &str) -> Instance {
    read_text(text).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

#[test]
fn every_format_gives_the_front_of_the_model() {
    let mut points = 0;
    for seed in 0..120 {
        let model = Model::random(&mut Random::new(seed));
        let front = model.front();
        for text in [model.lp(), model.mps(), model.mof(), model.mathprog()] {
            assert_eq!(true_front(&instance(&text)), front, "{text}");
        }
        points += front.len();
    }
    assert!(points > 300, "{points}");
}

#[test]
fn every_exact_algorithm_proves_the_front_of_an_integer_model() {
    use Algorithm::*;
    for seed in 0..24 {
        let instance = instance(&Model::random(&mut Random::new(seed)).lp());
        for algorithm in [Auto, Cld, Scld, Wpm1, ParetoBnb, Epsilon, PMinimal] {
            let settings = Settings { algorithm, ..Settings::default() };
            if crate::algorithms::applicable(&instance, &settings).is_ok() {
                assert_proves_front(&instance, &settings);
            }
        }
    }
}

#[test]
fn results_speak_of_the_variables_and_read_back() {
    for (seed, &algorithm) in (0..).zip(Algorithm::ALL.iter().cycle().take(3 * Algorithm::ALL.len())) {
        let (instance, settings) = (
            instance(&Model::random(&mut Random::new(seed)).lp()),
            Settings { algorithm, ..Settings::default() },
        );
        if crate::algorithms::applicable(&instance, &settings).is_err() {
            continue;
        }
        let ledger = solve(&instance, &settings, 1, 3);
        let outcome =
            Outcome { front: ledger.front(), status: ledger.status(), ..super::sharing::solved(&instance) };
        let json = Presenter::new(&instance).json(&outcome);
        assert!(!json.contains(['≥', '−']) && !json.contains(" is "), "{json}");
        assert_eq!(
            StatedResult::read(json.as_bytes()).unwrap().verify(&instance).unwrap().front,
            outcome.front
        );
    }
}

/// The model is solved in a box that is far wider than any bound that can be derived from such small numbers.
#[test]
fn derived_bounds_keep_the_front() {
    let mut accepted = 0;
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let mut model = Model::random(random);
        for row in &mut model.rows {
            row.tenths.iter_mut().for_each(|tenths| *tenths = *tenths / 10 * 10);
            row.right = random.between(-5, 9) * 10;
        }
        model.objectives.iter_mut().flatten().for_each(|tenths| *tenths = *tenths / 10 * 10);
        model.bounds[1..].fill((0, 44));
        let Ok(open) = read_text(&model.lp().replace("<= 44", "<= +inf")) else { continue };
        let ledger =
            solve(&open, &Settings { algorithm: Algorithm::PMinimal, ..Settings::default() }, 1, 20_000);
        assert_eq!(
            ledger.front().iter().map(|point| point.costs.clone()).collect::<Vec<_>>(),
            model.front(),
            "{}",
            model.lp()
        );
        accepted += 1;
    }
    assert!(accepted > 70, "{accepted}");
}

#[test]
fn a_wide_range_costs_only_its_bits() {
    let text = "Maximize\n 2 x + 3 y\nSubject To\n 3 x + 5 y <= 1000000007\nBounds\n -1000000000 <= x <= 77\n y <= 1e9\nGeneral\n x y\nEnd";
    let instance = instance(text);
    assert!(instance.linear_formula().unwrap().variables() <= 61);
    let ledger = solve(&instance, &Settings::default(), 1, 2000);
    assert_eq!(
        (ledger.status().name(), &ledger.front()[0].costs[0]),
        ("complete", &Cost::from(-600_000_019))
    );
}
