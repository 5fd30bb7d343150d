//! What the value of a cell means.

pub const BLANK: i64 = b' ' as i64;
pub const COMMENT: i64 = b';' as i64;
pub const QUOTE: i64 = b'"' as i64;

/// The value of a letter from a to f.
#[inline]
pub fn hex_digit(letter: u8) -> i64 {
    i64::from(letter - b'a') + 10
}
