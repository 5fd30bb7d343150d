//! What PIKOlang's rules swallow, though it is likely a mistake.

use super::thread::{Thread, show};
use crate::core::{Io, Lint, Torus};

const ZERO_DIVISOR: Lint = Lint(0);
const TWO_DIGITS: Lint = Lint(1);
const CAPITAL_V: Lint = Lint(2);
const NO_TEST: Lint = Lint(3);

/// `thread` is about to take `cell` as a value for `reg`.
#[inline(always)]
pub fn check_value(code: &Torus<char>, thread: &Thread, cell: char, io: &mut Io<'_>) {
    match (cell, thread.operator) {
        ('0' | '\0', Some('/')) => io.warn_at(ZERO_DIVISOR, thread.at, || {
            format!("{} / 0 divides by zero, which gives {}", show(thread.reg), show(thread.reg / 0.0))
        }),
        ('V', None) => io.warn_at(CAPITAL_V, thread.at, || {
            "'V' is a value, and sets reg to 86; a small v heads south".to_owned()
        }),
        _ => check_digits(code, thread, cell, io),
    }
}

#[inline(always)]
pub fn check_digits(code: &Torus<char>, thread: &Thread, second: char, io: &mut Io<'_>) {
    let behind = || code.get(code.neighbour(thread.at, thread.heading.turned(4)));
    if second.is_ascii_digit() && behind().is_ascii_digit() {
        io.warn_at(TWO_DIGITS, thread.at, || {
            let first = behind();
            format!("{first}{second} is two values and not a number, so {second} replaces what {first} gave; larger numbers take arithmetic, or a character's code")
        });
    }
}

/// `thread` ends a condition that has no test.
pub fn check_unused_operand(thread: &Thread, operand: f64, io: &mut Io<'_>) {
    if operand != 0.0 {
        io.warn_at(NO_TEST, thread.at, || {
            let operand = show(operand);
            format!(
                "this condition has the operand {operand} but no test, so it does nothing; add one of = < > !"
            )
        });
    }
}
