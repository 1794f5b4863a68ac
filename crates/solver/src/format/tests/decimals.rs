//! Long decimals are read as the numbers that a program meant, and all others as they are written.

use super::*;
use crate::format::decimals::read_with;
use crate::model::Formula;
use crate::random::Random;

fn value(word: &str) -> Number {
    let found = std::cell::Cell::new(Number::ONE);
    let keep = |number| found.set(number);
    read_with(word, |decimals| Ok(decimals.number(word).map(keep).map(|()| Formula::default()).unwrap()))
        .unwrap();
    found.get()
}

#[test]
fn a_printed_double_is_the_number_that_was_meant() {
    for (word, numerator, denominator) in [
        ("0.3333333333333333", 1, 3),
        ("-0.666666666666667", -2, 3),
        ("0.30000000000000004", 3, 10),
        ("2.9999999999999999e-01", 3, 10),
        ("0.1000000000000000055511151231257827021181583404541015625", 1, 10),
        ("6.9999999999999991", 7, 1),
        ("3.3333333333333334e-15", 1, 300_000_000_000_000),
        ("33333333333.333332", 100_000_000_000, 3),
        ("1234567.8899999999", 123_456_789, 100),
    ] {
        assert_eq!(value(word), Number::fraction(numerator, denominator), "{word}");
    }
}

#[test]
fn short_decimals_whole_numbers_and_other_doubles_stay_exact() {
    for word in [
        "0.33333333333333",
        "0.333333333333000000",
        "0.00000000000000033",
        "9007199254740993",
        "9007199254740993.0",
        "1.0000000000000001e16",
        "1000000000000000.5",
        "10000000000000.01",
        "1.4142135623730951",
        "3.141592653589793",
        "0.333333333333433333",
    ] {
        assert_eq!(Ok(value(word)), Number::parse(word), "{word}");
    }
}

#[test]
fn fractions_and_sums_of_prices_come_back_however_they_are_printed() {
    let random = &mut Random::new(1);
    for _ in 0..1000 {
        let (above, below) = (random.between(1, 99_999), random.between(1, 999));
        let cents: Vec<i64> = (0..20).map(|_| random.between(1, 99_999)).collect();
        let total: f64 = cents.iter().map(|&cents| cents as f64 / 100.0).sum();
        for (double, meant) in [
            (above as f64 / below as f64, Number::fraction(above.into(), below.into())),
            (total, Number::fraction(cents.iter().sum::<i64>().into(), 100)),
        ] {
            for word in [format!("{double:.16e}"), format!("{double:.14e}"), format!("{double:.25}")] {
                assert_eq!(value(&word), meant, "{word}");
            }
        }
    }
}

#[test]
fn every_format_reads_printed_doubles_and_says_so() {
    let mof = r#"{"variables": [{"name": "x"}], "objective": {"sense": "min", "function": {"type": "Variable", "name": "x"}},
        "constraints": [{"function": {"type": "ScalarAffineFunction", "terms": [{"coefficient": THIRD, "variable": "x"}]},
        "set": {"type": "GreaterThan", "lower": 1}}, {"function": {"type": "Variable", "name": "x"}, "set": {"type": "Integer"}}]}"#;
    for (text, line, expected) in [
        ("min\n x\nst\n THIRD x >= 1\ngen\n x\nend", 4, "3"),
        ("max\n 3 y\nst\n y - x = 0\nbounds\n y <= 2.9999999999999996\ngen\n x\nend", 6, "9"),
        ("ROWS\n N c\n G r\nCOLUMNS\n x c 1 r THIRD\nRHS\n R r 1\nBOUNDS\n UI B x 9\nENDATA", 5, "3"),
        ("ROWS\n N c\n G r\nCOLUMNS\n x c 1 r THIRDD0\nRHS\n R r 1\nBOUNDS\n UI B x 9\nENDATA", 5, "3"),
        (mof, 2, "3"),
        ("var x integer; minimize o: x;\nr: THIRD * x >= 1;", 2, "3"),
        ("param p; var x integer; minimize o: x; r: p * x >= 1;\ndata; param p := THIRD;", 2, "3"),
        ("min: a + b + c;\nTHIRD a + THIRD b + THIRD c >= 1;", 2, "3"),
        ("soft: ;\n[THIRD] +1 x1 >= 1 ;\n+1 x1 <= 0 ;", 2, "1/3"),
        ("h -1 0\no1 THIRD 1 0", 2, "1/3"),
    ] {
        let text = text.replace("THIRD", "0.3333333333333333");
        assert_eq!(front(&text), expected, "{text}");
        let notices = notices(&text);
        assert!(
            notices[0].starts_with(&format!("{line}: `")) && notices[0].contains("` is read as "),
            "{notices:?}"
        );
    }
}

#[test]
fn a_third_in_twelve_digits_stays_exact_with_a_notice() {
    let text = "min\n x\nst\n 0.333333333333 x >= 1\ngen\n x\nend";
    assert_eq!(front(text), "4");
    assert!(notices(text)[0].contains("is read exactly, and not as 1/3"));
}

#[test]
fn decimals_stay_as_written_if_their_fractions_would_be_too_large() {
    let primes = [101, 103, 107, 109, 113, 127, 131, 137, 139, 149];
    let terms = primes.map(|prime| format!(" + {:.15} x{prime}", 100.0 / f64::from(prime)));
    let text = format!("min: {} ;", terms.concat());
    assert_eq!(front(&text), "0");
    assert!(notices(&text)[0].contains("exactly as written"));
}
