//! Cuts text into words, literals and signs, for what has to find its way in it without parsing it.

use super::read_bytes_literal;

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '.' | '_')
}

/// Each token with its place. A blank is one too, so that together they are all of `text`.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (end, &text[end..]);
        end += match rest.chars().next()? {
            '"' | '\'' => read_bytes_literal(rest).map_or(rest.len(), |(_, length)| length),
            first if is_in_word(first) => rest.find(|next| !is_in_word(next)).unwrap_or(rest.len()),
            sign => sign.len_utf8(),
        };
        Some((start, &text[start..end]))
    })
}
