//! Values and cells as the screen shows them.

use crate::core::words::{printable, quoted_char};
use crate::core::{Glyph, Kind, Point, Row, Target};
use crate::lang::Legend;

/// A string in a sentence is cut off after this many.
const MAX_CHARACTERS: usize = 24;

fn character_of(value: i64) -> Option<char> {
    let symbol = char::from(u8::try_from(value).ok()?);
    (symbol.is_ascii_graphic() || matches!(symbol, ' ' | '\n')).then_some(symbol)
}

/// The sentence for a `p` that stores `new` over `old`.
pub fn put_sentence(at: Point, old: i64, new: i64) -> String {
    format!("Put {} into cell {at}, which holds {}.", with_character(new), with_character(old))
}

/// "72 ('H')", or just the number.
pub fn with_character(value: i64) -> String {
    character_of(value).map_or(value.to_string(), |symbol| format!("{value} ({})", quoted_char(symbol)))
}

/// The character of a cell that can be seen, and how a warning names the cell.
pub fn symbol_and_name(cell: i64) -> (Option<char>, String) {
    let symbol = character_of(cell).filter(char::is_ascii_graphic);
    (symbol, symbol.map_or_else(|| format!("the value {cell}"), quoted_char))
}

/// A string in quotes, safe for the screen and not too long.
pub fn quoted(text: &[i64]) -> String {
    let symbol = |&value: &i64| u32::try_from(value).ok().and_then(char::from_u32).unwrap_or('▪');
    let shown: String = text.iter().take(MAX_CHARACTERS).map(symbol).collect();
    format!("\"{}{}\"", printable(&shown), if text.len() > MAX_CHARACTERS { "…" } else { "" })
}

pub fn quoted_bytes(text: &[u8]) -> String {
    quoted(&Vec::from_iter(text.iter().take(MAX_CHARACTERS + 1).map(|&byte| i64::from(byte))))
}

#[inline]
pub fn glyph_of(cell: i64, legend: &Legend) -> Glyph {
    // A cell that is no ASCII character is a number, whatever text it may have come from.
    match if (0..128).contains(&cell) { char::from(cell as u8) } else { '▪' } {
        ' ' => Glyph::BLANK,
        symbol => Glyph { symbol, kind: legend.kind_of(symbol).unwrap_or(Kind::Comment) },
    }
}

/// `target_of` takes an index into `values`.
pub fn stack_rows(values: &[i64], target_of: impl Fn(usize) -> Target) -> Vec<Row> {
    let width = values.iter().map(|value| value.to_string().len()).fold(4, usize::max);
    let row = |(index, &value): (usize, &i64)| Row {
        text: format!("{value:>width$}  {}", character_of(value).map(quoted_char).unwrap_or_default()),
        target: Some(target_of(index)),
    };
    values.iter().enumerate().map(row).collect()
}
