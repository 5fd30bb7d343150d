//! Values as the text that an expression reads back.

use std::fmt::Write;

use super::tokens;
use crate::core::words::visible;
use crate::core::{Notation, Number, Value};

/// Reads a literal from the quote that `text` begins with. Gives its bytes and its length in `text`.
pub fn read_bytes_literal(text: &str) -> Result<(Vec<u8>, usize), String> {
    let mut characters = text.char_indices();
    let quote = characters.next().map_or('"', |(_, quote)| quote);
    let mut bytes = Vec::new();
    while let Some((index, character)) = characters.next() {
        match character {
            _ if character == quote => return Ok((bytes, index + 1)),
            '\\' => bytes.push(match characters.next().map(|(_, escaped)| escaped) {
                Some('n') => b'\n',
                Some('t') => b'\t',
                Some(plain @ ('"' | '\'' | '\\')) => plain as u8,
                Some('x') => {
                    let mut digit = || characters.next().and_then(|(_, digit)| digit.to_digit(16));
                    digit()
                        .zip(digit())
                        .map(|(high, low)| (high * 16 + low) as u8)
                        .ok_or("\\x needs two hex digits, as in \\x1b")?
                }
                _ => return Err(r#"unknown escape; the escapes are \n \t \" \' \\ and \xNN"#.to_owned()),
            }),
            _ => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    Err(format!("the closing {quote} is missing"))
}

/// A literal's bytes as text: UTF-8, where a stray `\xNN` is the character with that code.
pub fn characters_of(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| byte.into())))
        .collect()
}

pub fn bytes_literal(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' => text.push_str("\\n"),
                '\t' => text.push_str("\\t"),
                '"' | '\\' => text.extend(['\\', character]),
                _ if visible(character) == character => text.push(character),
                _ => escape(&mut text, character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        escape(&mut text, chunk.invalid());
    }
    text + "\""
}

/// `text` with the same meaning as an expression, on one line and with nothing that a terminal would obey.
pub fn on_one_line(text: &str) -> String {
    let mut line = String::new();
    for (_, token) in tokens(text) {
        for character in token.chars() {
            match character {
                _ if visible(character) == character => line.push(character),
                _ if token.starts_with(['"', '\'']) => {
                    escape(&mut line, character.encode_utf8(&mut [0; 4]).as_bytes())
                }
                _ if character.is_whitespace() => line.push(' '),
                _ => line.push(character),
            }
        }
    }
    line
}

fn escape(text: &mut String, bytes: &[u8]) {
    bytes.iter().for_each(|byte| _ = write!(text, "\\x{byte:02x}"));
}

/// An expression whose value is exactly `value`.
pub fn literal_of(value: &Value) -> String {
    match value {
        Value::Text(text) => bytes_literal(text.to_string().as_bytes()),
        Value::Number(Number::Float(float)) => format!("float(\"{float:?}\")"),
        Value::Number(Number::Big(ratio)) if !ratio.is_int() => {
            format!("frac({}, {})", ratio.numerator(), ratio.denominator())
        }
        Value::Number(whole) => whole.show(Notation::JavaScript),
    }
}
