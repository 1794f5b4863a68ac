//! Numbers as people type them into a form, or copy them from the page.

use super::sheet::amount::Amount;
use super::text::is_minus;

/// A finite number in the form that files and flags have. It may end in its `unit`.
///
/// A point is the decimal mark wherever it can be, as on the page, so `9,000` is `9000`. Otherwise a comma is, as in
/// `2,5`, `0,125` and `1.234,5`.
pub fn plain(text: &str, unit: &str) -> Option<String> {
    let text = text.trim();
    let text = text.strip_suffix(unit).unwrap_or(text).trim_end();
    let text = text.replace(is_minus, "-").replace(char::is_whitespace, " ");
    if text.parse().is_ok_and(f64::is_finite) {
        return Some(text);
    }
    let is_bare =
        text.trim_start_matches(['-', '+']).chars().all(|c| c.is_ascii_digit() || ".,' ’".contains(c));
    let [point, comma] = Amount::of(&text).filter(|_| is_bare)?.readings();
    point.or(comma)
}

/// The value of [`plain`].
pub fn number(text: &str, unit: &str) -> Option<f64> {
    plain(text, unit)?.parse().ok().filter(|number: &f64| number.is_finite())
}

/// The items of a list, which may be in brackets. Semicolons or spaces divide it. A comma does so too if a space
/// follows it, or if it cannot be part of a number, or if the list would not have its expected `length` otherwise.
pub fn items(text: &str, length: Option<usize>) -> Vec<&str> {
    let text = text.trim().trim_start_matches('(').trim_end_matches(')');
    let words: Vec<&str> = match text.contains(';') {
        true => text.split(';').collect(),
        false => text.split_whitespace().collect(),
    };
    let words = words.into_iter().map(|word| word.trim().trim_matches(',')).filter(|word| !word.is_empty());
    let is_short = length.is_some_and(|length| words.clone().count() < length);
    let divided = |word| match is_short || plain(word, "%").is_none() {
        true => str::split(word, ',').filter(|part| !part.is_empty()).collect(),
        false => vec![word],
    };
    words.flat_map(divided).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_decimal_mark_and_any_separator_of_thousands_is_read() {
        let texts = [
            "2,5",
            "9,000",
            "1,234.5",
            "1.234,5",
            "0,125",
            "1.234",
            "−1,200",
            "1\u{a0}000",
            "1'000",
            "2,",
            "1.5e−7",
            "4 s",
        ];
        let values = [2.5, 9000.0, 1234.5, 1234.5, 0.125, 1.234, -1200.0, 1000.0, 1000.0, 2.0, 1.5e-7, 4.0];
        assert_eq!(texts.map(|text| number(text, "s")), values.map(Some));
        assert_eq!(plain("18,446,744,073,709,551,615", "").unwrap(), u64::MAX.to_string());
        for text in ["", "-", "2x", "10 min", "1,2,3", "1 2", "20-", "(4)", "yes", "inf", "NaN", "1e999"] {
            assert_eq!(number(text, "s"), None, "{text}");
        }
    }

    #[test]
    fn a_comma_divides_a_list_only_where_it_must() {
        assert_eq!(items("9,000, 2,5", Some(2)), ["9,000", "2,5"]);
        assert_eq!(items("(1 200; −7)", Some(2)), ["1 200", "−7"]);
        assert_eq!(items("2,5", Some(2)), ["2", "5"]);
        assert_eq!(items("2,5", None), ["2,5"]);
        assert_eq!(items("100,5,1", None), ["100", "5", "1"]);
        assert!(items(" ", Some(2)).is_empty());
    }
}
