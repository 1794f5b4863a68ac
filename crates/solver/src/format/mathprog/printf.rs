//! Fills in the format of a `printf`, as C does.

use super::real::Real;
use super::value::Atom;
use crate::format::quote;

/// No width or precision is greater than this.
const WIDEST: usize = 500;

/// `%-8.2f` has the flag `-`, the width 8, the precision 2 and the letter `f`.
struct Conversion<'a> {
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    letter: char,
}

pub fn formatted(format: &str, arguments: &[Atom]) -> Result<String, String> {
    let (mut text, mut rest, mut arguments) = (String::new(), format, arguments.iter());
    while let Some(place) = rest.find(['%', '\\']) {
        text += &rest[..place];
        let (mark, after) = rest[place..].split_at(1);
        let next = after.chars().next().filter(|&next| mark == "\\" || next == '%');
        rest = &after[next.map_or(0, char::len_utf8)..];
        match next {
            Some('n') => text.push('\n'),
            Some('t') => text.push('\t'),
            Some(plain) => text.push(plain),
            None if mark == "%" => {
                let conversion = Conversion::take(&mut rest)?;
                text += &conversion.apply(arguments.next().ok_or("the format needs more values")?)?;
            }
            None => text += mark,
        }
    }
    Ok(text + rest)
}

fn take_while<'a>(rest: &mut &'a str, belongs: fn(char) -> bool) -> &'a str {
    let taken;
    (taken, *rest) = rest.split_at(rest.find(|character| !belongs(character)).unwrap_or(rest.len()));
    taken
}

fn take_size(rest: &mut &str) -> Result<usize, String> {
    let digits = take_while(rest, |character| character.is_ascii_digit());
    let size = if digits.is_empty() { Some(0) } else { digits.parse().ok() };
    size.filter(|&size| size <= WIDEST).ok_or_else(|| format!("a width or a precision is above {WIDEST}"))
}

impl<'a> Conversion<'a> {
    fn take(rest: &mut &'a str) -> Result<Self, String> {
        let (flags, width) = (take_while(rest, |character| "-+ 0#".contains(character)), take_size(rest)?);
        let precision = match rest.strip_prefix('.') {
            Some(after) => {
                *rest = after;
                Some(take_size(rest)?)
            }
            None => None,
        };
        let letter = rest.chars().next().ok_or("the format ends in `%`")?;
        *rest = &rest[letter.len_utf8()..];
        Ok(Self { flags, width, precision, letter })
    }

    fn apply(&self, argument: &Atom) -> Result<String, String> {
        let (sign, body) = match self.letter {
            's' => ("", argument.spelling().chars().take(self.precision.unwrap_or(usize::MAX)).collect()),
            _ => self.number(argument.number()?)?,
        };
        let spare = self.width.saturating_sub(sign.len() + body.chars().count());
        Ok(if self.flags.contains('-') {
            format!("{sign}{body}{}", " ".repeat(spare))
        } else if self.flags.contains('0') && self.letter != 's' {
            format!("{sign}{}{body}", "0".repeat(spare))
        } else {
            format!("{}{sign}{body}", " ".repeat(spare))
        })
    }

    /// Its sign and its digits.
    fn number(&self, number: Real) -> Result<(&'static str, String), String> {
        let (value, precision) = (number.to_f64(), self.precision.unwrap_or(6));
        let rounded = libm::floor(value + 0.5);
        let (is_negative, digits) = match self.letter.to_ascii_lowercase() {
            'd' | 'i' => {
                let exact = number.to_integer().map(|whole| whole.unsigned_abs().to_string());
                let digits = exact.unwrap_or_else(|| format!("{:.0}", rounded.abs()));
                (rounded < 0.0, format!("{digits:0>0$}", self.precision.unwrap_or(0)))
            }
            'f' => (value < 0.0, format!("{:.precision$}", value.abs())),
            'e' => (value < 0.0, scientific(value.abs(), precision, false)),
            'g' => (value < 0.0, general(value.abs(), precision.max(1))),
            _ => return Err(format!("{} is no conversion of `printf`", quote(&format!("%{}", self.letter)))),
        };
        let plus = ["+", " "].into_iter().find(|flag| self.flags.contains(flag)).unwrap_or("");
        let digits = if self.letter.is_uppercase() { digits.to_uppercase() } else { digits };
        Ok((if is_negative { "-" } else { plus }, digits))
    }
}

/// The digits, and the power of ten.
fn split(value: f64, precision: usize) -> (String, i32) {
    let text = format!("{value:.precision$e}");
    let (digits, power) = text.split_once('e').unwrap_or((&text, "0"));
    (digits.into(), power.parse().unwrap_or(0))
}

fn scientific(value: f64, precision: usize, trims: bool) -> String {
    let (digits, power) = split(value, precision);
    format!("{}e{power:+03}", if trims { trimmed(&digits) } else { &digits })
}

fn general(value: f64, digits: usize) -> String {
    match split(value, digits - 1).1 {
        power if power < -4 || power >= digits as i32 => scientific(value, digits - 1, true),
        power => trimmed(&format!("{value:.0$}", (digits as i32 - 1 - power) as usize)).into(),
    }
}

fn trimmed(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    fn ours(format: &str, value: &str) -> Result<String, String> {
        formatted(format, &[Atom::text(value).unwrap()])
    }

    #[test]
    #[cfg(unix)]
    fn conversions_agree_with_the_systems_printf() {
        let whole = ["%d", "%5i|", "%-5d|", "%+05d", "% d", "%.3d", "%6s|", "%-6.1s|", "%d%%\\n"];
        let real = ["%f", "%8.2f", "%-+8.1f|", "%.0f", "%e", "%.2E", "%g", "%.3g", "%010G"];
        let reals = ["0", "1.375", "-12.0625", "1234567", "0.00001", "999.96875", "100000"];
        for (formats, values) in [(whole, &["0", "7", "-42", "9007199254740993"][..]), (real, &reals)] {
            for format in formats {
                let judged =
                    Command::new("printf").env("LC_ALL", "C").arg(format).args(values).output().unwrap();
                let all: String = values.iter().map(|value| ours(format, value).unwrap()).collect();
                assert_eq!(all, String::from_utf8(judged.stdout).unwrap(), "{format}");
            }
        }
    }

    #[test]
    fn bad_formats_are_refused() {
        for format in ["%", "%q", "%d %d", "%99999999999999999999d", "%.501f"] {
            assert!(ours(format, "1").is_err(), "{format}");
        }
        assert_eq!(ours("%d", "2.5").unwrap() + &ours("é\\é\\", "").unwrap(), "3éé\\");
    }
}
