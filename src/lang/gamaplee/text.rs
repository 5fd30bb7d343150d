//! How Gamaplee reads numbers from its input and writes them to its output.

use super::command::{Reading, Style};
use crate::core::words::quoted_char;
use crate::core::{Arithmetic, Io, MAX_BITS, Notation, Number, Trap, Value};

/// `None` at the end of the input.
pub fn read(reading: Reading, io: &mut Io<'_>) -> Result<Option<Number>, Trap> {
    match reading {
        Reading::Number | Reading::Digit => io.skip_while(char::is_whitespace)?,
        Reading::WholeOrCharacter | Reading::Character => {
            io.skip_while(|symbol| matches!(symbol, '\n' | '\r'))?
        }
    }
    let number = match reading {
        Reading::Number => read_number(io, &['-', '+'], true)?,
        Reading::WholeOrCharacter => read_number(io, &['-'], false)?,
        Reading::Digit | Reading::Character => None,
    };
    if number.is_some() {
        return Ok(number);
    }
    let Some(found) = io.read_char()? else { return Ok(None) };
    let wanted = match reading {
        Reading::Number => "a number",
        Reading::Digit if !found.is_ascii_digit() => "a digit",
        _ => return Ok(Some(i64::from(u32::from(found)).into())),
    };
    Err(format!("the input has {} where {wanted} is needed", quoted_char(found)).into())
}

fn read_number(io: &mut Io<'_>, signs: &[char], with_fraction: bool) -> Result<Option<Number>, Trap> {
    let mut digits = String::from_iter(io.read_before_digit(signs)?);
    if read_digits(io, &mut digits)? == 0 {
        return Ok(None);
    }
    let has_point = with_fraction && io.read_before_digit(&['.'])?.is_some();
    let decimals = if has_point { read_digits(io, &mut digits)? } else { 0 };
    Number::from_digits(&digits, decimals).map(Some).map_err(too_long)
}

fn read_digits(io: &mut Io<'_>, digits: &mut String) -> Result<usize, Trap> {
    let before = digits.len();
    while let Some(digit) = io.read_digit()? {
        digits.push(digit);
        if digits.len() > MAX_BITS {
            return Err(too_long(Arithmetic::TooLarge));
        }
    }
    Ok(digits.len() - before)
}

fn too_long(why: Arithmetic) -> Trap {
    format!("the number in the input is too long: {why}").into()
}

/// What a print command writes for `number`, without its ending.
pub fn printed(style: Style, number: &Number) -> Result<String, String> {
    match (style, number) {
        (Style::Number, _) if !number.is_whole() && !number.to_f64().is_finite() => {
            Err("this fraction is too large to print as a float".to_owned())
        }
        (Style::Number, _) | (Style::DigitOrCharacter, Number::Small(0..=9)) => {
            Ok(number.show(Notation::Python))
        }
        _ => Value::Number(number.clone()).as_char().map(String::from),
    }
}
