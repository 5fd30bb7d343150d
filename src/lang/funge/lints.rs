//! What the arithmetic and the output swallow, though it is likely a mistake.

use super::Operator;
use crate::core::{Io, Lint, Point};

pub const ZERO_DIVISOR: Lint = Lint(0);
pub const OVERFLOW: Lint = Lint(1);
pub const CUT_OUTPUT: Lint = Lint(2);

/// A language numbers its own lints from here on.
pub const SHARED: u8 = 3;

/// What `,` can write without loss: a byte, with or without a sign.
pub const BYTES: std::ops::RangeInclusive<i64> = -128..=255;

/// `at` is the cell of the instruction.
#[inline(always)]
pub fn check_calculation(operator: Operator, a: i64, b: i64, at: Point, io: &mut Io<'_>) {
    let (lint, result) = match operator {
        Operator::Add => (OVERFLOW, a.checked_add(b)),
        Operator::Subtract => (OVERFLOW, a.checked_sub(b)),
        Operator::Multiply => (OVERFLOW, a.checked_mul(b)),
        Operator::Divide | Operator::Remainder => (ZERO_DIVISOR, (b != 0).then_some(0)),
        Operator::Greater => return,
    };
    if result.is_none() {
        io.warn_at(lint, at, || bad_calculation(operator, a, b));
    }
}

fn bad_calculation(operator: Operator, a: i64, b: i64) -> String {
    let (sign, result) = (operator.sign(), operator.apply(a, b));
    match operator {
        Operator::Divide | Operator::Remainder => format!("{a} {sign} 0 divides by zero, which gives 0"),
        _ => format!("{a} {sign} {b} does not fit in 64 bits, and wraps to {result}"),
    }
}

#[inline]
pub fn check_byte(value: i64, at: Point, io: &mut Io<'_>) {
    if !BYTES.contains(&value) {
        let text =
            || format!(", writes one byte, so {value} comes out as {}; . writes a number", value as u8);
        io.warn_at(CUT_OUTPUT, at, text);
    }
}
