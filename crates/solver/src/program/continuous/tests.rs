//! Continuous helpers against brute force on a finer grid than any step, and against direct evaluations.

use crate::format::read_text;
use crate::model::{Cost, Instance, Kind, Solution};
use crate::random::Random;
use crate::settings::{Algorithm, Settings};
use crate::testing::{nondominated, solve};

/// The solutions of the proven front, each as its minimised costs and the value of each variable by name.
fn solved(instance: &Instance) -> Vec<(Vec<Cost>, std::collections::BTreeMap<String, f64>)> {
    let ledger =
        solve(instance, &Settings { algorithm: Algorithm::PMinimal, ..Settings::default() }, 1, 20_000);
    assert!(ledger.is_over());
    let presenter = crate::format::result::Presenter::new(instance);
    let stated = |point: &std::sync::Arc<crate::model::Point>| {
        let Solution::Assignment(assignment) = &point.solution else { unreachable!() };
        let values =
            presenter.all_variables().map(|it| (it.name().to_owned(), it.value(assignment).to_f64()));
        (point.costs.clone(), values.collect())
    };
    ledger.front().iter().map(stated).collect()
}

fn front(text: &str) -> Vec<Vec<Cost>> {
    let instance = read_text(text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    solved(&instance).into_iter().map(|(costs, _)| costs).collect()
}

fn in_quarters(costs: impl Iterator<Item = [i64; 2]>) -> Vec<Vec<Cost>> {
    nondominated(costs.map(|costs| costs.map(|cost| Cost::fraction(cost, 4)).to_vec()))
}

const NAMES: [&str; 5] = ["u", "v", "w", "p", "q"];

/// Three helpers from 0 on and two binary variables, under rows `Σ ≥ right` or `Σ = right`.
struct Drawn {
    rows: Vec<([i64; 5], bool, i64)>,
    objectives: [[i64; 5]; 2],
    upper: Option<i64>,
}

impl Drawn {
    fn random(random: &mut Random) -> Self {
        let of = |random: &mut Random, choices: &[i64]| choices[random.below(choices.len())];
        let sum = |random: &mut Random, choices: &[i64]| {
            std::array::from_fn(|place| if place < 3 { of(random, choices) } else { random.between(-3, 3) })
        };
        let choices: &[i64] = if random.chance(0.7) { &[0, 1, 1, -1] } else { &[0, 0, 1, 2, -1, -2] };
        let rows = (0..2 + random.below(3))
            .map(|_| (sum(random, choices), random.chance(0.25), random.between(-2, 3)))
            .collect();
        let upper = random.chance(0.5).then_some(3);
        let costs: &[i64] = if upper.is_some() { &[0, 1, 2, -1] } else { &[0, 1, 3] };
        let mut objectives = [sum(random, costs), sum(random, costs)];
        if random.chance(0.5) {
            objectives[1][..3].fill(0);
        }
        Self { rows, objectives, upper }
    }

    fn lp(&self) -> String {
        let sum = |numbers: &[i64; 5]| {
            numbers.iter().zip(NAMES).map(|(it, name)| format!(" {it:+} {name}")).collect::<String>()
        };
        let rows = self.rows.iter().map(|(numbers, is_equal, right)| {
            format!("{} {} {right}\n", sum(numbers), if *is_equal { "=" } else { ">=" })
        });
        let bounds = self.upper.map(|upper| format!(" u <= {upper}\n v <= {upper}\n w <= {upper}\n"));
        format!(
            "Minimize multi-objectives\n f:{}\n g:{}\nSubject To\n{}Bounds\n{}Binaries\n p q\nEnd",
            sum(&self.objectives[0]),
            sum(&self.objectives[1]),
            rows.collect::<String>(),
            bounds.unwrap_or_default()
        )
    }

    /// The costs, if the values are a solution.
    fn costs(&self, values: [f64; 5]) -> Option<[f64; 2]> {
        let total = |numbers: &[i64; 5]| {
            numbers.iter().zip(values).map(|(&it, value)| it as f64 * value).sum::<f64>()
        };
        let holds = |(numbers, is_equal, right): &([i64; 5], bool, i64)| {
            let excess = total(numbers) - *right as f64;
            excess > -1e-9 && (!is_equal || excess < 1e-9)
        };
        let is_within =
            |value: &f64| (0.0..=self.upper.map_or(f64::MAX, |upper| upper as f64)).contains(value);
        (values.iter().all(is_within) && self.rows.iter().all(holds))
            .then(|| self.objectives.each_ref().map(total))
    }
}

#[test]
fn whatever_is_accepted_has_solutions_as_good_as_any_on_a_fine_grid() {
    let (mut accepted, mut refused, mut fractional) = (0, 0, 0);
    for seed in 0..1200 {
        let drawn = Drawn::random(&mut Random::new(seed));
        let text = drawn.lp();
        let instance = match read_text(&text) {
            Ok(instance) => instance,
            Err(error) => {
                assert!(error.cause.contains("continuous"), "{error} in\n{text}");
                refused += 1;
                continue;
            }
        };
        let stated =
            |(_, values): &(_, std::collections::BTreeMap<String, f64>)| NAMES.map(|name| values[name]);
        let solutions: Vec<[f64; 5]> = solved(&instance).iter().map(stated).collect();
        let front: Vec<[f64; 2]> = solutions
            .iter()
            .map(|&it| drawn.costs(it).unwrap_or_else(|| panic!("{it:?} in\n{text}")))
            .collect();
        // Twelfths up to 2, sixths up to 4, or halves up to 12.
        let step = [1.0 / 12.0, 1.0 / 6.0, 0.5][seed as usize % 3];
        for code in 0..25 * 25 * 25 * 4 {
            let helper = |place: u32| f64::from(code / 4 / 25u32.pow(place) % 25) * step;
            let values = [helper(0), helper(1), helper(2), f64::from(code % 2), f64::from(code / 2 % 2)];
            let is_matched = |costs: [f64; 2]| {
                front.iter().any(|own| own[0] < costs[0] + 1e-9 && own[1] < costs[1] + 1e-9)
            };
            assert!(drawn.costs(values).is_none_or(is_matched), "{values:?} beats {front:?} in\n{text}");
        }
        accepted += 1;
        fractional += usize::from(solutions.iter().flatten().any(|value| value.fract() != 0.0));
    }
    assert!(accepted > 600 && refused > 100 && fractional > 50, "{accepted} {refused} {fractional}");
}

/// The orders of four jobs.
fn orders() -> impl Iterator<Item = [usize; 4]> {
    let all = (0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
    all.filter(|order| (0..4).all(|job| order.contains(&job)))
}

#[test]
fn a_schedule_has_the_front_of_its_orders_however_it_is_written() {
    let machines = [
        "var first{J, J} binary; turn{i in J, j in J: i < j}: first[i, j] + first[j, i] = 1;\n\
         apart{i in J, j in J: i != j}: s[i] + p[i] <= s[j] + 1e9 * (1 - first[i, j]);",
        "var first{J, J} binary; ahead{i in J, j in J: i < j}: s[i] + p[i] <= s[j] + 1e30 * (1 - first[i, j]);\n\
         behind{i in J, j in J: i < j}: s[j] + p[j] <= s[i] + 1e30 * first[i, j];",
        "apart{i in J, j in J: i < j}: s[i] + p[i] <= s[j] or s[j] + p[j] <= s[i];",
    ];
    let objectives = [
        "var late{J} >= 0; tardy{j in J}: late[j] >= s[j] + p[j] - d[j];\n\
         minimize f: sum{j in J} w[j] * (s[j] + p[j]); minimize g: sum{j in J} late[j];",
        "minimize f: sum{j in J} w[j] * (s[j] + p[j]); minimize g: sum{j in J} max(0, s[j] + p[j] - d[j]);",
        "var done{J} >= 0; var late{J} >= 0; var early{J} >= 0; var total >= 0; var lateness;\n\
         ends{j in J}: done[j] = s[j] + p[j]; due{j in J}: done[j] + early[j] - late[j] = d[j];\n\
         a: total = sum{j in J} w[j] * done[j]; b: lateness >= sum{j in J} late[j]; minimize f: total; minimize g: lateness;",
    ];
    for seed in 0..18 {
        let random = &mut Random::new(seed);
        let [length, due, release, weight] = [(2, 12), (4, 30), (0, 6), (0, 3)]
            .map(|(least, most)| [0; 4].map(|_| random.between(least, most)));
        let line = |job: usize| {
            let [p, d, r] = [length, due, release].map(|quarters| quarters[job] as f64 / 4.0);
            format!(" {job} {p} {d} {r} {}", weight[job])
        };
        let text = format!(
            "set J := 0..3; param p{{J}}; param d{{J}}; param r{{J}}; param w{{J}}; var s{{j in J}} >= r[j];\n{}\n{}\n\
             data; param : p d r w :={};",
            machines[seed as usize % 3],
            objectives[seed as usize / 3 % 3],
            (0..4).map(line).collect::<String>()
        );
        let costs = |order: [usize; 4]| {
            let (mut time, mut costs) = (0, [0, 0]);
            for job in order {
                time = time.max(release[job]) + length[job];
                costs = [costs[0] + weight[job] * time, costs[1] + (time - due[job]).max(0)];
            }
            costs
        };
        assert_eq!(front(&text), in_quarters(orders().map(costs)), "{text}");
    }
}

#[test]
fn a_tour_has_its_front_with_ranks_or_with_a_flow() {
    let subtours = [
        "var u{C} >= 0; order{i in 1..4, j in 1..4: i != j}: u[i] - u[j] + 5 * x[i, j] <= 4;",
        "var u{C}; order{i in 1..4, j in 1..4: i != j}: u[j] >= u[i] + 1 - 1e9 * (1 - x[i, j]);",
        "var u{C} integer >= 0; order{i in C, j in 1..4: i != j}: x[i, j] = 1 ==> u[j] >= u[i] + 1;",
        "var y{A} >= 0; only{(i, j) in A}: y[i, j] <= 1e9 * x[i, j];\n\
         keep{i in 1..4}: sum{(j, i) in A} y[j, i] - sum{(i, j) in A} y[i, j] = 1;",
    ];
    for seed in 0..8 {
        let cost =
            |factor: i64, i: usize, j: usize| (factor * (i * i + 3 * j * j + i * j) as i64 + seed) % 11;
        let text = format!(
            "set C := 0..4; set A := {{i in C, j in C: i != j}}; var x{{A}} binary;\n\
             minimize f{{k in {{3, 7}}}}: sum{{(i, j) in A}} (k * (i * i + 3 * j * j + i * j) + {seed}) mod 11 * x[i, j];\n\
             leave{{i in C}}: sum{{(i, j) in A}} x[i, j] = 1; enter{{j in C}}: sum{{(i, j) in A}} x[i, j] = 1;\n{}",
            subtours[seed as usize % 4]
        );
        let costs = |order: [usize; 4]| {
            let stops = [0, order[0] + 1, order[1] + 1, order[2] + 1, order[3] + 1, 0];
            [3, 7].map(|factor| 4 * stops.windows(2).map(|leg| cost(factor, leg[0], leg[1])).sum::<i64>())
        };
        assert_eq!(front(&text), in_quarters(orders().map(costs)), "{text}");
    }
}

/// Two depots with capacities serve two shops. Amounts are quarters, and the brute force ships twelfths.
#[test]
fn a_flow_has_the_front_of_its_cheapest_shipments() {
    for seed in 0..24 {
        let random = &mut Random::new(seed);
        let [room, demand, rent, near, far] = [(4, 14), (1, 7), (1, 5), (1, 9), (1, 9)]
            .map(|(least, most)| [0; 2].map(|_| random.between(least, most)));
        let price = [near, far];
        // Amounts, shares of the demand, or amounts with a total that has a budget or is only bounded.
        let (amount, total) = [
            ("y[i, j]", "minimize f: SUM;"),
            ("d[j] * y[i, j]", "minimize f: SUM;"),
            ("y[i, j]", "var z >= 0, <= 1e6; total: z = SUM; minimize f: z;"),
            ("y[i, j]", "var z >= 0; total: z >= SUM; minimize f: z;"),
        ][seed as usize % 4];
        let line =
            |at: usize| format!(" {at} {} {} {}", room[at] as f64 / 4.0, demand[at] as f64 / 4.0, rent[at]);
        let text = format!(
            "set I := 0..1; param room{{I}}; param d{{I}}; param rent{{I}}; param c{{I, I}}; var y{{I, I}} >= 0; var open{{I}} binary;\n\
             {} minimize g: sum{{i in I}} rent[i] * open[i];\n\
             serve{{j in I}}: sum{{i in I}} {amount} = d[j]; hold{{i in I}}: sum{{j in I}} {amount} <= room[i];\n\
             shut{{i in I}}: sum{{j in I}} {amount} <= 1e9 * open[i];\n\
             data; param : room d rent :={}{}; param c : 0 1 := 0 {} {} 1 {} {};",
            total.replace("SUM", &format!("sum{{i in I, j in I}} c[i, j] * {amount}")),
            line(0),
            line(1),
            near[0],
            near[1],
            far[0],
            far[1]
        );
        let shipments = (0..=3 * demand[0])
            .flat_map(|a| (0..=3 * demand[1]).map(move |b| [[a, b], [3 * demand[0] - a, 3 * demand[1] - b]]));
        let costs =
            shipments.filter(|sent| (0..2).all(|at| sent[at][0] + sent[at][1] <= 3 * room[at])).map(|sent| {
                let freight = (0..4).map(|arc| price[arc / 2][arc % 2] * sent[arc / 2][arc % 2]).sum();
                vec![
                    Cost::fraction(freight, 12),
                    (0..2).filter(|&at| sent[at] != [0, 0]).map(|at| rent[at]).sum::<i64>().into(),
                ]
            });
        assert_eq!(front(&text), nondominated(costs), "{text}");
    }
}

#[test]
fn helpers_of_other_usual_kinds_are_exact() {
    let whole = |text: &str| front(text).concat().iter().map(Cost::to_string).collect::<Vec<_>>().join(" ");
    for (text, expected) in [
        // The smallest share.
        (
            "var n integer >= 0 <= 7; var least; maximize f: least; a: 3 * least <= n; b: 2 * least <= 7 - n;",
            "-4/3",
        ),
        // Three sums of two, whose best values are halves.
        (
            "var x{1..3} >= 0; var b binary; minimize f: b + sum{i in 1..3} x[i]; c{i in 1..3}: x[i] + x[i mod 3 + 1] >= 1;",
            "3/2",
        ),
        // Earliness and tardiness in one objective.
        (
            "var s{1..2} >= 0; var b binary; minimize f: abs(s[1] - 4) + 2 * abs(s[2] - 4.5); minimize g: b;\n\
             c: b = 0 ==> s[1] >= s[2] + 2 else s[2] >= s[1] + 1.25;",
            "3/4 1 5/2 0",
        ),
        // Lots and stock.
        (
            "var make{1..3} >= 0; var stock{0..3} >= 0; var on{1..3} binary; minimize f: sum{t in 1..3} stock[t];\n\
             minimize g: sum{t in 1..3} on[t]; none: stock[0] = 0; setup{t in 1..3}: make[t] <= 1e6 * on[t];\n\
             keep{t in 1..3}: stock[t - 1] + make[t] - stock[t] = t + 0.5;",
            "0 3 5/2 2 19/2 1",
        ),
        // A spread between two helpers without bounds.
        (
            "var n{1..2} integer >= 0 <= 5; var low; var high; minimize f: high - low; all: n[1] + n[2] = 5;\n\
             c{i in 1..2}: low <= n[i] / 2 <= high;",
            "1/2",
        ),
        // A switch times a helper.
        ("var y >= 1.5; var b binary; minimize f: b * y + 2 * (1 - b); c: y >= 0.7 + b;", "17/10"),
    ] {
        assert_eq!(whole(text), expected, "{text}");
    }
}

/// Both products are wanted high by one objective and low by the other, and they share a constraint.
#[test]
fn a_forced_product_may_have_any_costs() {
    for seed in 0..20 {
        let random = &mut Random::new(seed);
        let [a, b, c, d] = [0; 4].map(|_| random.between(1, 5));
        let text = format!(
            "var p binary; var q binary; var n integer >= 0 <= 3; var both >= 0; var gain >= 0;\n\
             minimize f: {a} * both + {b} * gain + q; maximize g: {c} * both + {d} * gain - n; some: 2 * both + gain >= 0.5;\n\
             r1: both >= p + q - 1; r2: both <= p; r3: both <= q;\n\
             s1: gain <= 1e9 * p; s2: gain <= n / 4; s3: gain >= n / 4 - 1e9 * (1 - p);"
        );
        let points = (0..16)
            .map(|code| (code & 1, code >> 1 & 1, code >> 2))
            .filter(|(p, q, n)| 8 * p * q + p * n >= 2);
        let costs =
            points.map(|(p, q, n)| [4 * a * p * q + b * p * n + 4 * q, 4 * n - 4 * c * p * q - d * p * n]);
        assert_eq!(front(&text), in_quarters(costs), "{text}");
        assert!(read_text(&text.replace("p + q - 1", "p + q - 1.5")).is_err());
    }
}

#[test]
fn a_helper_keeps_a_small_range_and_no_big_m_in_the_encoding() {
    let text = "var s{1..2} >= 0; var b binary; minimize f: s[1] + s[2];\n\
                c: s[1] + 2.5 <= s[2] + 1e9 * b; d: s[2] + 1 <= s[1] + 1e9 * (1 - b);";
    let instance = read_text(text).unwrap();
    let formula = instance.linear_formula().unwrap();
    let start = &formula.model.as_ref().unwrap().variables[0];
    assert_eq!((start.kind, start.amount(start.range.1).to_f64()), (Kind::Helper, 3.5));
    assert!(formula.constraints().flat_map(|row| row.weights).all(|&weight| weight < 20));
    assert!(formula.notices[0].text.starts_with("`s[1]` and `s[2]` are continuous"));
}

#[test]
fn any_other_continuous_variable_is_refused_with_the_reason() {
    for (rest, reason) in [
        ("minimize f: x; minimize g: y; c: x + y >= 1 + b;", "`f` and `g` may be best at different values"),
        ("minimize f: x + y; c: 2 * x + y >= 1 + b; d: x + 3 * y >= 2;", "no step is proven exact"),
        ("minimize f: x + y + b; c: 2 * x >= y + 1; d: 3 * y >= x + 1;", "no step is proven exact"),
        ("minimize f: x + b; c: x > 1;", "line 2 needs it to be strictly above"),
        ("minimize f: x * y + b;", "line 2 multiplies it"),
    ] {
        let error = read_text(&format!("var x >= 0; var y >= 0; var b binary;\n{rest}")).unwrap_err();
        let is_told =
            ["`x` is continuous", reason, "--grid STEP"].iter().all(|words| error.cause.contains(words));
        assert!(is_told && error.line == 1, "{error}");
    }
}
