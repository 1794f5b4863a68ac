//! Built models against loops over their integers.

use crate::builder::Expression;
use crate::front::non_dominated;
use crate::random::Random;
use crate::{ErrorKind, ModelBuilder, Options, Problem, Status};

#[test]
fn a_built_model_has_the_front_that_loops_give() {
    for seed in 0..40 {
        let random = &mut Random::new(seed);
        let mut draw = || [0; 3].map(|_| random.between(-5, 5));
        let (cost, gain, row, switched, [right, limit, _]) = (draw(), draw(), draw(), draw(), draw());
        let mut model = ModelBuilder::new();
        let variables = [model.integer("a", -2..=3), model.integer("b", 1..5), model.binary("c")];
        let sum = |weights: [i64; 3]| weights.iter().zip(variables).map(|(&w, v)| w * v).sum::<Expression>();
        model.require("row", sum(row).at_least(right));
        model.require_if("", (variables[2], false), (limit - sum(switched)).at_least(0));
        model.minimise("cost", 0.25 * sum(cost) + 1);
        model.maximise("gain", -sum(gain));

        let all = (-2..=3).flat_map(|a| (1..5).flat_map(move |b| [[a, b, 0], [a, b, 1]]));
        let dot = |weights: [i64; 3], x: [i64; 3]| weights.iter().zip(x).map(|(w, x)| w * x).sum::<i64>();
        let feasible = all.filter(|&x| dot(row, x) >= right && (x[2] == 1 || dot(switched, x) <= limit));
        let minimised: Vec<_> =
            feasible.map(|x| vec![dot(cost, x) as f64 / 4.0 + 1.0, dot(gain, x) as f64]).collect();
        let mut truth: Vec<_> =
            non_dominated(&minimised).iter().map(|point| vec![point[0], -point[1]]).collect();
        truth.sort_by(|a, b| a[0].total_cmp(&b[0]));

        let front = model.build().unwrap().solve(&Options::default().set("threads", 1).unwrap()).unwrap();
        let found: Vec<_> = front.solutions().into_iter().map(|solution| solution.costs).collect();
        assert_eq!(found, truth, "seed {seed}");
        assert_eq!(front.status(), if truth.is_empty() { Status::Infeasible } else { Status::Complete });
    }
}

#[test]
fn functions_have_the_front_that_loops_give() {
    for seed in 0..20 {
        let random = &mut Random::new(seed);
        let [p, q, r] = [0; 3].map(|_| random.between(-2, 3));
        let mut model = ModelBuilder::new();
        let (a, b) = (model.integer("a", -2..=3), model.integer("b", -2..=3));
        let (size, c) = (model.abs(a - p), model.binary("c"));
        let (apart, unlike) = (model.all_different([a + 0, b + 0, c + q]), model.not(a.equals(r)));
        let (both, either) = (model.all([apart, unlike]), model.any([a.at_most(q), b.at_least(r)]));
        let rule = model.implies(b.at_most(p), either);
        model.require("", both);
        model.require_if("", (c, true), rule);
        let (least, product) = (model.min([a, b]), model.product(a, b + c));
        let bonus = model.if_then_else(c.equals(1), product, 2 * b);
        model.minimise("", size - least);
        model.minimise("", bonus);

        let all = (-2..=3).flat_map(|a| (-2..=3).flat_map(move |b| [(a, b, 0), (a, b, 1)]));
        let feasible = all.filter(|&(a, b, c)| {
            a != b && a != c + q && b != c + q && a != r && (c == 0 || b > p || a <= q || b >= r)
        });
        let costs = |(a, b, c): (i64, i64, i64)| {
            vec![(a - p).abs() - a.min(b), if c == 1 { a * (b + c) } else { 2 * b }]
        };
        let front = model.build().unwrap().solve(&Options::default().set("threads", 1).unwrap()).unwrap();
        let found: Vec<Vec<i64>> =
            front.solutions().iter().map(|it| it.costs.iter().map(|&cost| cost as i64).collect()).collect();
        assert_eq!(found, crate::testing::nondominated(feasible.map(costs)), "seed {seed}");
    }
}

#[test]
fn a_blend_is_built_on_a_grid() {
    let blend = || {
        let mut model = ModelBuilder::new();
        let share = model.continuous("share");
        model.require("", share.at_least(0));
        model.require("", share.at_most(1));
        model.minimise("", share);
        model.maximise("", share);
        model
    };
    assert!(blend().build().unwrap_err().to_string().contains("`share` is continuous"));
    let problem = blend().build_on_grid(0.25).unwrap();
    assert_eq!(problem.solve(&Options::default()).unwrap().solutions()[3].continuous_values["share"], 0.75);
    assert!(problem.solve(&Options::default().set("grid", 0.5).unwrap()).is_err());
}

#[test]
fn floats_are_the_decimals_that_they_print_as() {
    let mut model = ModelBuilder::new();
    let (x, share) = (model.integer("x", 0..), model.continuous("share"));
    model.require("", (0.1 * x).at_most(0.3));
    model.require("", share.equals(0.5 * x));
    model.maximise("x", x);
    let solution = &model.build().unwrap().solve(&Options::default()).unwrap().solutions()[0];
    assert_eq!((solution.values["x"], solution.continuous_values["share"]), (3, 1.5));
}

#[test]
fn floats_are_read_as_in_a_file() {
    let primes = [10007.0, 10009.0, 10037.0, 10039.0, 10061.0, 10067.0];
    let outgrown = primes.map(|prime: f64| (prime / 2.0).floor() / prime);
    for weights in [&[1.0 / 3.0, 0.1 + 0.2, -2.0 / 7.0][..], &[2f64.sqrt(), 1e-9, 0.333333333333], &outgrown]
    {
        let (mut model, mut sum, mut text) = (ModelBuilder::new(), Expression::from(0), "max:".to_owned());
        for (index, &weight) in weights.iter().enumerate() {
            sum = sum + weight * model.binary(&format!("x{index}"));
            text += &format!(" {weight:+} x{index}");
        }
        model.maximise("f", sum);
        let best = |problem: Problem| problem.solve(&Options::default()).unwrap().solutions().remove(0).exact;
        assert_eq!(best(model.build().unwrap()), best(Problem::read(text + " ;").unwrap()));
    }
    let mut model = ModelBuilder::new();
    let x = model.integer("x", 0..=9);
    model.require("", (1.0 / 3.0 * x).equals(1));
    assert_eq!(model.build().unwrap().solve(&Options::default()).unwrap().solutions()[0].values["x"], 3);
}

#[test]
fn the_first_mistake_is_reported_with_its_call() {
    let mistake = |make: fn(&mut ModelBuilder, crate::builder::Variable)| {
        let mut model = ModelBuilder::new();
        let x = model.binary("x");
        make(&mut model, x);
        model.minimise("f", x);
        let error = model.build().unwrap_err();
        assert_eq!((error.kind(), error.position().unwrap().0), (ErrorKind::Input, 2));
        error.to_string()
    };
    assert!(mistake(|model, _| drop(model.binary("x").at_least(0))).contains("already"));
    assert!(mistake(|model, x| model.minimise("f", f64::NAN * x)).contains("NaN"));
    assert!(mistake(|model, x| model.minimise("f", i64::MAX * (4 * x))).contains("too large"));
    assert!(
        mistake(|model, x| model.minimise("f", x + ModelBuilder::new().binary("y")))
            .contains("another model")
    );
    assert!(
        mistake(|model, _| model.minimise("f", ModelBuilder::new().binary("y"))).contains("another model")
    );
}

#[test]
fn a_conflict_names_the_built_constraints() {
    let mut model = ModelBuilder::new();
    let (x, y) = (model.integer("x", 0..=9), model.integer("y", 0..=9));
    model.require("many", (x + y).at_least(12));
    model.require("harmless", x.at_least(y));
    model.require("few", x.at_most(2));
    let front = model.build().unwrap().solve(&Options::default()).unwrap();
    let cited: Vec<_> = front.diagnosis().unwrap().conflict.members.iter().map(ToString::to_string).collect();
    assert!(cited.contains(&"many (line 3)".into()) && cited.contains(&"few (line 5)".into()), "{cited:?}");
}
