//! What the files of the pseudo-Boolean competition hold beyond plain OPB, and its strict form as output.

use super::super::strict::StrictWriter;
use super::*;
use crate::model::Cost;
use crate::random::Random;
use crate::settings::{Algorithm, Settings};
use crate::testing::{Shape, assert_proves_front, random_formula, solve};

#[test]
fn huge_numbers_are_read_where_their_size_says_nothing() {
    let nines = "9".repeat(60);
    let cases = [
        ("+98765432109876543210 x1 +1 x2 +1 x3 >= 2", "2 0"),
        (&format!("+{nines} x1 +1 x2 +1 x3 >= 2"), "2 0"),
        ("-1e30 ~x1 + x2 + x3 >= 1", "3 1"),
        ("x2 + x3 >= 1 ; x2 + x3 <= 1e100 x1", "3 1"),
        ("3e20 x1 + 2e20 x2 + 2e20 x3 > 3e20", "2 4 | 3 1"),
        ("100000000000000000000 x1 +100000000000000000000 x2 +1 x3 = 100000000000000000001", "2 4 | 3 3"),
        ("4000000000000000000 x1 +4000000000000000000 x2 +1 x3 >= 1", "1 1 | 2 0"),
        ("1e-30 x2 + x3 > 0", "1 1"),
        ("x1 + x2 >= 1e25", ""),
        ("x1 + x2 >= -1e25", "0 0"),
    ];
    for (constraint, truth) in cases {
        assert_eq!(
            front(format!("min: 2 x1 + x2 + x3;\nmin: x2 + 3 x3;\n{constraint} ;")),
            truth,
            "{constraint}"
        );
    }
    assert_eq!(front("max: 9223372036854775806 a + b;"), "9223372036854775807");
}

#[test]
fn soft_constraints_cost_their_weight_where_they_are_broken() {
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        // A weight of 0 stands for a hard constraint, and the fifth coefficient is that of the product x1 x2.
        let mut row =
            |weight| (weight, [0; 5].map(|_| random.between(-2, 3)), random.below(3), random.between(-1, 3));
        let rows = [0, 2, 3, 5, 7].map(&mut row);
        let top = random.chance(0.5).then(|| random.between(1, 12));
        let mut text = format!("soft: {} ;\n", top.map_or(String::new(), |top| top.to_string()));
        for (weight, [a, b, c, d, e], relation, right) in rows {
            let (cost, relation) = (format!("[{weight}] "), [">=", "=", "<="][relation]);
            text += if weight > 0 { &cost } else { "" };
            text += &format!("{a:+} x1 {b:+} x2 {c:+} x3 {d:+} x4 {e:+} x1 x2 {relation} {right} ;\n");
        }
        let cost = |bits: i64| {
            let values = [bits & 1, bits >> 1 & 1, bits >> 2 & 1, bits >> 3, bits & bits >> 1 & 1];
            let broken = rows.iter().filter(|(_, weights, relation, right)| {
                let sum: i64 = weights.iter().zip(values).map(|(weight, value)| weight * value).sum();
                ![sum >= *right, sum == *right, sum <= *right][*relation]
            });
            broken.map(|row| Some(row.0).filter(|&weight| weight > 0)).sum::<Option<i64>>()
        };
        let best = (0..16).filter_map(cost).min().filter(|&best| top.is_none_or(|top| best < top));
        assert_eq!(front(&text), best.map_or(String::new(), |best| best.to_string()), "{text}");
        if seed < 20 {
            let instance = read_text(&text).unwrap();
            assert_proves_front(&instance, &Settings::default());
            let converted = written(|out| write_opb(out, instance.linear_formula().unwrap(), false));
            assert_eq!(front(converted), front(&text));
        }
    }
    assert_eq!(front("soft: ;\nmin: a + b;\n[3] a + b >= 2;"), "0 2 | 3 0");
}

#[test]
fn every_algorithm_takes_weights_that_sum_to_63_bits_or_refuses_them() {
    for seed in 0..24 {
        let mut formula = random_formula(&mut Random::new(seed), Shape::linear(7, 1 + seed as usize % 3));
        for linear in formula.objectives.iter_mut().map(|objective| &mut objective.linear) {
            let total = (linear.greatest() - linear.constant).max(1);
            linear.terms.iter_mut().for_each(|term| term.weight *= i64::MAX / total);
            linear.terms.iter_mut().take(1).for_each(|term| term.weight += i64::MAX % total);
            linear.constant = if seed % 2 == 0 { 0 } else { -i64::MAX };
        }
        let instance = Instance::Formula(formula);
        let truth = true_front(&instance);
        assert_proves_front(&instance, &Settings::default());
        for &algorithm in Algorithm::ALL {
            let settings = Settings { algorithm, ..Settings::default() };
            if crate::algorithms::applicable(&instance, &settings).is_ok() {
                let ledger = solve(&instance, &settings, 1, 10);
                let found: Vec<_> = ledger.front().iter().map(|point| point.costs.clone()).collect();
                assert!(ledger.status() != crate::front::Status::Complete || found == truth, "{algorithm:?}");
            }
        }
    }
}

#[test]
fn bzip2_is_unpacked_in_any_number_of_streams() {
    use std::io::Read;
    let pack = |text: &str| {
        let mut packed = Vec::new();
        bzip2::read::BzEncoder::new(text.as_bytes(), bzip2::Compression::fast())
            .read_to_end(&mut packed)
            .unwrap();
        packed
    };
    let packed = [pack(""), pack("min: 2 a + 3 b;\n"), pack("a + b >= 1;\n")].concat();
    assert_eq!(front(&packed), "2");
    assert!(
        read(&packed[..packed.len() - 9]).unwrap_err().cause.contains("bzip2 data is damaged or cut off")
    );
}

#[test]
fn strict_files_have_the_same_front_under_their_scales_and_offsets() {
    for seed in 0..100 {
        let shape = Shape { variables: 5, objectives: 2, products: seed % 2 == 0, ratios: false };
        let formula = random_formula(&mut Random::new(seed), shape);
        let text = written(|out| StrictWriter::new(&formula).write(out, &[0, 1]));
        let statements = text.lines().filter(|line| !line.starts_with('*'));
        assert!(statements.flat_map(str::chars).all(|c| "min:+-x0123456789>= ;".contains(c)), "{text}");
        let field = |name: &str, objective: usize| {
            let word = text.split(name).nth(objective + 1).unwrap().split_whitespace().next().unwrap();
            word.parse::<Cost>().unwrap().to_f64()
        };
        let [found, truth] =
            [read_text(&text).unwrap(), Instance::Formula(formula.clone())].map(|i| true_front(&i));
        assert_eq!(found.len(), truth.len(), "{text}");
        for (found, truth) in found.iter().zip(&truth) {
            for (index, objective) in formula.objectives.iter().enumerate() {
                let value = field("scale= ", index) * found[index].to_f64() + field("offset= ", index);
                assert!((value - objective.axis.signed(&truth[index]).to_f64()).abs() < 1e-9, "{text}");
            }
        }
    }
}

#[test]
fn auto_refutes_a_comparison_of_wide_numbers_in_a_few_slices() {
    let difference: String = (0..40).map(|bit| format!("+{0} a{bit} -{0} b{bit} ", 1i64 << bit)).collect();
    let instance = read_text(&format!("min: a0;\n{difference}>= 1;\n{difference}<= 0;")).unwrap();
    let ledger =
        crate::testing::solve_tuned(&instance, &Settings::default(), crate::search::Tuning::DEFAULT, 1, 100);
    assert_eq!(ledger.status(), crate::front::Status::Infeasible);
}
