//! A program's bytes as the signs that show them.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::core::words::{caret_letter, is_drawable};

const TAB_STOP: usize = 8;

/// No cluster of characters is taken to be longer.
const MAX_CLUSTER_BYTES: usize = 64;

#[derive(Debug, PartialEq, Eq)]
pub enum Sign<'a> {
    /// A character with its accents, or an emoji with its parts.
    Text(&'a str),
    LineEnd,
    Tab,
    /// A character that a terminal would obey or not show.
    Hidden(char),
    /// A byte that is no part of a character.
    Broken(u8),
}

impl Sign<'_> {
    pub fn text(&self) -> Cow<'_, str> {
        match *self {
            Sign::Text(text) => text.into(),
            Sign::LineEnd | Sign::Tab => " ".into(),
            Sign::Hidden(symbol) => caret_letter(symbol)
                .map_or_else(|| format!("U+{:04X}", u32::from(symbol)), |letter| format!("^{letter}"))
                .into(),
            Sign::Broken(byte) => format!("\\x{byte:02x}").into(),
        }
    }

    /// Whether its text only stands for it, and so has to be marked.
    pub fn is_stand_in(&self) -> bool {
        matches!(self, Sign::Hidden(_) | Sign::Broken(_))
    }

    pub fn width_at(&self, column: usize) -> usize {
        match self {
            Sign::Text(text) if text.len() == 1 => 1,
            Sign::LineEnd => 0,
            Sign::Tab => TAB_STOP - column % TAB_STOP,
            _ => self.text().width(),
        }
    }
}

/// Each with the index of its first byte.
pub fn signs(bytes: &[u8]) -> impl Iterator<Item = (usize, Sign<'_>)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (end, &bytes[end..]);
        let is_alone = rest.iter().take(2).all(u8::is_ascii);
        let length = rest.len().min(if is_alone { 1 } else { MAX_CLUSTER_BYTES });
        let text = rest[..length].utf8_chunks().next()?.valid();
        let cluster = if is_alone { text } else { text.graphemes(true).next().unwrap_or_default() };
        let (sign, length) = match cluster.chars().next() {
            None => (Sign::Broken(rest[0]), 1),
            Some('\n') => (Sign::LineEnd, 1),
            Some('\t') => (Sign::Tab, 1),
            Some(_) if is_drawable(cluster) => (Sign::Text(cluster), cluster.len()),
            Some(first) => (Sign::Hidden(first), first.len_utf8()),
        };
        end += length;
        Some((start, sign))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clusters_stay_whole_and_the_rest_is_spelled_out() {
        let bytes = ["e\u{301}👩\u{200d}💻\x01\u{202e}\r\n".as_bytes(), b"\xe9a"].concat();
        let texts: Vec<String> = signs(&bytes).map(|(_, sign)| sign.text().into_owned()).collect();
        assert_eq!(texts, ["e\u{301}", "👩\u{200d}💻", "^A", "U+202E", "^M", " ", "\\xe9", "a"]);
    }
}
