//! Numbers as people read them.

/// `value` with that many decimals, its thousands set off and a true minus sign.
pub(super) fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let whole = digits.find('.').unwrap_or(digits.len());
    let is_zero = digits.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    let mut text = String::from(if value < 0.0 && !is_zero { "−" } else { "" });
    for (index, digit) in digits.chars().enumerate() {
        if (1..whole).contains(&index) && (whole - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A whole number in full, any other to about five significant digits.
pub fn number(value: f64) -> String {
    let size = value.abs();
    if value != 0.0 && !(1e-5..9e15).contains(&size) {
        return format!("{value:.4e}").replace('-', "−");
    }
    if value.fract() == 0.0 {
        return fixed(value, 0);
    }
    let text = fixed(value, (4.0 - size.log10().floor()).clamp(1.0, 8.0) as usize);
    text.trim_end_matches('0').trim_end_matches('.').into()
}

/// A whole number with separators between its thousands.
pub fn count(amount: usize) -> String {
    fixed(amount as f64, 0)
}

/// "1 point", "1,200 points".
pub fn plural(amount: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(amount), if amount == 1 { "" } else { "s" })
}
