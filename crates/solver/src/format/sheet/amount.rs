//! Numbers as spreadsheets show them: `1.200,50 €`, `$1,200`, `(40)`, `$ -`, `12 kg`, `yes`.

use serde::{Deserialize, Serialize};

use crate::format::text::is_minus;

const CURRENCIES: &str = "$€£¥₹₩₽₺₪";
const LONGEST_UNIT: usize = 8;

/// What stands between the whole part of a number and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DecimalMark {
    /// As in `1,200.5`.
    Point,
    /// As in `1.200,5`.
    Comma,
}

/// A cell that is a number under at least one of the decimal marks.
#[derive(Clone, Copy)]
pub struct Amount<'a> {
    negative: bool,
    /// With any decimal mark, separators of thousands, and exponent.
    pub digits: &'a str,
    pub unit: &'a str,
    /// Whether it is written as `yes`, `no`, `true` or `false`.
    pub is_word: bool,
}

pub fn is_currency(unit: &str) -> bool {
    unit.ends_with(|symbol| CURRENCIES.contains(symbol)) && !unit.contains(|c: char| c.is_ascii_digit())
        || ["EUR", "USD", "GBP", "CHF", "JPY"].contains(&unit)
}

/// Takes a sign off the front of `rest`, and says whether it is a minus.
fn take_sign(rest: &mut &str) -> bool {
    let unsigned = rest.strip_prefix(is_minus);
    *rest = unsigned.or(rest.strip_prefix('+')).unwrap_or(rest).trim_start();
    unsigned.is_some()
}

impl<'a> Amount<'a> {
    pub fn of(cell: &'a str) -> Option<Self> {
        if let Some(place) =
            ["no", "yes", "false", "true"].iter().position(|word| cell.eq_ignore_ascii_case(word))
        {
            return Some(Self { negative: false, digits: ["0", "1"][place % 2], unit: "", is_word: true });
        }
        // The accounting format writes 0 as a dash, and keeps the currency outside the brackets of a debt.
        let unit = cell.trim_matches(|c| is_minus(c) || c == ' ');
        if cell.contains(is_minus) && is_currency(unit) {
            return Some(Self { negative: false, digits: "0", unit, is_word: false });
        }
        if let Some((before, rest)) = cell.split_once('(')
            && let Some((inside, after)) = rest.split_once(')')
            && let ("", unit) | (unit, "") = (before.trim(), after.trim())
            && is_currency(unit)
        {
            return Self::of(inside).map(|amount| Self { negative: true, unit, ..amount });
        }
        let in_brackets = cell.strip_prefix('(').and_then(|cell| cell.strip_suffix(')'));
        let mut rest = in_brackets.unwrap_or(cell).trim_start_matches('\'');
        // The dash of `20,-` stands for no cents, and that of `20-` for a minus.
        let unsigned = rest.strip_suffix(is_minus);
        rest = unsigned.unwrap_or(rest);
        let unsigned = unsigned.filter(|rest| !rest.ends_with(['.', ',']));
        let mut negative = take_sign(&mut rest) || in_brackets.or(unsigned).is_some();
        let (prefix, signed) =
            rest.split_at(rest.find(|c: char| c.is_ascii_digit() || is_minus(c) || ".,".contains(c))?);
        rest = signed;
        negative |= take_sign(&mut rest);
        // The 2 of `m2` belongs to the unit, but an exponent belongs to the number.
        let is_exponent =
            |at: usize| matches!(rest.as_bytes()[at..], [b'e' | b'E', b'0'..=b'9' | b'+' | b'-', ..]);
        let starts_unit =
            |&(at, c): &(usize, char)| !c.is_ascii_digit() && !" .,'’+-".contains(c) && !is_exponent(at);
        let (digits, suffix) =
            rest.split_at(rest.char_indices().find(starts_unit).map_or(rest.len(), |(at, _)| at));
        let unit = match (prefix.trim(), suffix) {
            ("", unit)
                if unit.chars().count() <= LONGEST_UNIT
                    && !unit.contains([' ', ':'])
                    && !unit.starts_with('/') =>
            {
                unit
            }
            (unit, "") if is_currency(unit) => unit,
            _ => return None,
        };
        let digits = digits.trim_end();
        let digits = digits.strip_suffix('-').filter(|digits| digits.ends_with(['.', ','])).unwrap_or(digits);
        let amount = Self { negative, digits, unit, is_word: false };
        amount.readings().iter().any(Option::is_some).then_some(amount)
    }

    /// Its value with a decimal point, and with a decimal comma.
    pub fn readings(&self) -> [Option<String>; 2] {
        [DecimalMark::Point, DecimalMark::Comma].map(|mark| self.value(mark))
    }

    /// The mark that it must have, if only one fits.
    pub fn evidence(&self) -> Option<DecimalMark> {
        match self.readings() {
            [Some(_), None] => Some(DecimalMark::Point),
            [None, Some(_)] => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// The number as a model writes it, if it is well formed with this mark.
    pub fn value(&self, mark: DecimalMark) -> Option<String> {
        let (mark, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
        let are_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let (mantissa, exponent) = match self.digits.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, exponent.parse::<i8>().ok()?),
            None => (self.digits, 0),
        };
        let (whole, decimals) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
        let groups: Vec<&str> = whole.split([other, ' ', '\'', '’']).collect();
        let is_grouped = match groups[..] {
            // Indian numbers have groups of two before the last.
            [first, ref middle @ .., last] => {
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && middle.iter().all(|group| (2..=3).contains(&group.len()))
                    && last.len() == 3
            }
            _ => true,
        };
        let digits = groups.concat() + decimals;
        if !is_grouped || digits.is_empty() || !are_digits(&digits) {
            return None;
        }
        let places = decimals.len() as isize - isize::from(exponent);
        let zeros = |count: isize| "0".repeat(count.max(0) as usize);
        let padded = zeros(places) + &digits + &zeros(-places);
        let (whole, decimals) = padded.split_at(padded.len() - places.max(0) as usize);
        let (whole, decimals) = (whole.trim_start_matches('0'), decimals.trim_end_matches('0'));
        let sign = if self.negative && !(whole.is_empty() && decimals.is_empty()) { "-" } else { "" };
        let point = if decimals.is_empty() { "" } else { "." };
        Some(format!("{sign}{}{point}{decimals}", if whole.is_empty() { "0" } else { whole }))
    }
}
