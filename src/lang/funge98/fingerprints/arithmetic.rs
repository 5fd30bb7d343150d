//! Whole numbers: ROMA, MODU, BOOL and BASE.

use super::{Fingerprint, means};
use crate::lang::funge::Operator;
use crate::lang::funge98::execute::read_number;
use crate::lang::funge98::turn::{Held, Turn};

const BASES: std::ops::RangeInclusive<i64> = 1..=36;

pub static ROMA: Fingerprint = Fingerprint {
    name: "ROMA",
    meanings: &[
        means(b'C', "numeral", |turn| turn.push(100)),
        means(b'D', "numeral", |turn| turn.push(500)),
        means(b'I', "numeral", |turn| turn.push(1)),
        means(b'L', "numeral", |turn| turn.push(50)),
        means(b'M', "numeral", |turn| turn.push(1000)),
        means(b'V', "numeral", |turn| turn.push(5)),
        means(b'X', "numeral", |turn| turn.push(10)),
    ],
};

pub static MODU: Fingerprint = Fingerprint {
    name: "MODU",
    meanings: &[
        means(b'M', "signed modulo", |turn| turn.combine(signed_modulo)),
        means(b'R', "remainder", |turn| turn.combine(|a, b| Operator::Remainder.apply(a, b))),
        means(b'U', "unsigned modulo", |turn| {
            turn.combine(|a, b| Operator::Remainder.apply(a, b).wrapping_abs())
        }),
    ],
};

pub static BOOL: Fingerprint = Fingerprint {
    name: "BOOL",
    meanings: &[
        means(b'A', "and", |turn| turn.combine(|a, b| a & b)),
        means(b'N', "not", |turn| turn.apply(|value| !value)),
        means(b'O', "or", |turn| turn.combine(|a, b| a | b)),
        means(b'X', "xor", |turn| turn.combine(|a, b| a ^ b)),
    ],
};

pub static BASE: Fingerprint = Fingerprint {
    name: "BASE",
    meanings: &[
        means(b'B', "binary", |turn| write_as(turn, |value| format!("{value:b} "))),
        means(b'H', "hexadecimal", |turn| write_as(turn, |value| format!("{value:x} "))),
        means(b'I', "number in a base", read_in_base),
        means(b'N', "number in a base", write_in_base),
        means(b'O', "octal", |turn| write_as(turn, |value| format!("{value:o} "))),
    ],
};

/// The fingerprint gives no definition. Published programs meet this one: a negative quotient is one lower.
fn signed_modulo(a: i64, b: i64) -> i64 {
    let remainder = Operator::Remainder.apply(a, b);
    if Operator::Divide.apply(a, b) < 0 && (a, b) != (i64::MIN, -1) {
        remainder.wrapping_add(b)
    } else {
        remainder
    }
}

fn write_as(turn: &mut Turn<'_, '_>, show: fn(i64) -> String) {
    let Held { value, from } = turn.take();
    turn.write(show(value).as_bytes(), from);
}

fn read_in_base(turn: &mut Turn<'_, '_>) {
    match turn.pop() {
        base if BASES.contains(&base) => {
            turn.read(|io| read_number(io, base as u32)).into_iter().for_each(|value| turn.push(value))
        }
        _ => turn.reflect(),
    }
}

fn write_in_base(turn: &mut Turn<'_, '_>) {
    let (base, Held { value, from }) = (turn.pop(), turn.take());
    let text: String = match base {
        _ if value < 0 || !BASES.contains(&base) => return turn.reflect(),
        1 if turn.afford(value as u64) => "0".repeat(value as usize) + " ",
        1 => return,
        // Published programs count on it that no blank follows.
        _ if value == 0 => "0".to_owned(),
        _ => {
            let rests = std::iter::successors(Some(value), |rest| Some(rest / base).filter(|&rest| rest > 0));
            let digits: Vec<char> =
                rests.filter_map(|rest| char::from_digit((rest % base) as u32, base as u32)).collect();
            digits.into_iter().rev().chain([' ']).collect()
        }
    };
    turn.write(text.as_bytes(), from);
}
