//! Whole numbers: ROMA, MODU, BOOL and BASE.

use super::Pure::{Binary, Constant, Unary};
use super::{Fingerprint, means, pure};
use crate::lang::funge::Operator;
use crate::lang::funge98::execute::{drop_line_end, read_number};
use crate::lang::funge98::transaction::Transaction;

const BASES: std::ops::RangeInclusive<i64> = 1..=36;

pub static ROMA: Fingerprint = Fingerprint {
    name: "ROMA",
    meanings: &[
        pure(b'C', "numeral", Constant(100)),
        pure(b'D', "numeral", Constant(500)),
        pure(b'I', "numeral", Constant(1)),
        pure(b'L', "numeral", Constant(50)),
        pure(b'M', "numeral", Constant(1000)),
        pure(b'V', "numeral", Constant(5)),
        pure(b'X', "numeral", Constant(10)),
    ],
};

pub static MODU: Fingerprint = Fingerprint {
    name: "MODU",
    meanings: &[
        pure(b'M', "signed modulo", Binary(signed_modulo)),
        pure(b'R', "remainder", Binary(|a, b| Operator::Remainder.apply(a, b))),
        pure(b'U', "unsigned modulo", Binary(|a, b| Operator::Remainder.apply(a, b).wrapping_abs())),
    ],
};

pub static BOOL: Fingerprint = Fingerprint {
    name: "BOOL",
    meanings: &[
        pure(b'A', "and", Binary(|a, b| a & b)),
        pure(b'N', "not", Unary(|value| !value)),
        pure(b'O', "or", Binary(|a, b| a | b)),
        pure(b'X', "xor", Binary(|a, b| a ^ b)),
    ],
};

pub static BASE: Fingerprint = Fingerprint {
    name: "BASE",
    meanings: &[
        means(b'B', "binary", |step| write_as(step, |value| format!("{value:b} "))),
        means(b'H', "hexadecimal", |step| write_as(step, |value| format!("{value:x} "))),
        means(b'I', "number in a base", read_in_base),
        means(b'N', "number in a base", write_in_base),
        means(b'O', "octal", |step| write_as(step, |value| format!("{value:o} "))),
    ],
};

/// The fingerprint gives no definition. Published programs meet this one: a negative quotient is one lower.
fn signed_modulo(a: i64, b: i64) -> i64 {
    let remainder = Operator::Remainder.apply(a, b);
    let is_negative = Operator::Divide.apply(a, b) < 0 && (a, b) != (i64::MIN, -1);
    if is_negative { remainder.wrapping_add(b) } else { remainder }
}

fn write_as(step: &mut Transaction<'_, '_>, show: fn(i64) -> String) {
    let held = step.take();
    step.write(show(held.value).as_bytes(), Some(held));
}

fn reject_base(step: &mut Transaction<'_, '_>, base: i64) {
    step.reject(|| format!("the base {base}, which is not from {} to {}", BASES.start(), BASES.end()));
}

fn read_in_base(step: &mut Transaction<'_, '_>) {
    let base = step.pop();
    if !BASES.contains(&base) {
        return reject_base(step, base);
    }
    let number =
        step.read(|io| read_number(io, base as u32).and_then(|number| drop_line_end(io).map(|()| number)));
    if let Some(number) = number {
        step.push(number);
    }
}

fn write_in_base(step: &mut Transaction<'_, '_>) {
    let (base, held) = (step.pop(), step.take());
    let value = held.value;
    let text: String = match base {
        _ if !BASES.contains(&base) => return reject_base(step, base),
        _ if step.unless_negative("number", value).is_none() => return,
        1 if step.afford(value as u64) => "0".repeat(value as usize) + " ",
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
    step.write(text.as_bytes(), Some(held));
}
