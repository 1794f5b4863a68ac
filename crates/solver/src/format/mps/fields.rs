//! Splits a data line of an MPS file, by blanks or by the columns of the fixed form.

use std::ops::Range;

use crate::format::text::is_blank;

/// The characters that the six fields of the fixed form occupy.
const FIXED: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

/// The words of a line, up to a `$` comment in place of a row's name.
pub fn free<'a>(line: &'a str, fields: &mut Vec<&'a str>) {
    fields.clear();
    fields.extend(line.split(is_blank).filter(|word| !word.is_empty()));
    let is_comment = |(place, word): (usize, &&str)| {
        *word == "$" || word.starts_with('$') && place > 1 && fields.len() > 5
    };
    fields.truncate(fields.iter().enumerate().position(is_comment).unwrap_or(fields.len()));
}

/// The fields that are not blank, in which names may hold blanks. The second, a name that may be left blank to repeat
/// the one above, is kept if `keeps_name`. False if there is text between the fields.
pub fn fixed<'a>(line: &'a str, keeps_name: bool, fields: &mut Vec<&'a str>) -> bool {
    let offset = |column: usize| line.char_indices().nth(column).map_or(line.len(), |(offset, _)| offset);
    let mut end = 0;
    fields.clear();
    for (place, columns) in FIXED.into_iter().enumerate() {
        let (gap, field) =
            (&line[end..offset(columns.start)], line[offset(columns.start)..offset(columns.end)].trim());
        if !gap.trim().is_empty() {
            return false;
        } else if field.starts_with('$') && matches!(place, 2 | 4) {
            return true;
        } else if !field.is_empty() || place == 1 && keeps_name {
            fields.push(field);
        }
        end = offset(columns.end);
    }
    // Punched cards were numbered from column 73.
    line[end..offset(72)].trim().is_empty()
}
