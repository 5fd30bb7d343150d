//! Fractions: FIXP, and floats in one cell, FPSP, or two, FPDP.

use std::f64::consts::PI;

use super::Pure::{Binary, Unary};
use super::{Fingerprint, Meaning, means, pure};
use crate::lang::funge98::transaction::Transaction;

/// FIXP has four decimal places.
const ONE: f64 = 10_000.0;

/// No more of a text is tried as a number.
const MAX_NUMERAL: usize = 400;

pub static FIXP: Fingerprint = Fingerprint {
    name: "FIXP",
    meanings: &[
        pure(b'A', "and", Binary(|a, b| a & b)),
        pure(b'B', "arc cosine", Unary(|value| in_fixed_point(value, |x| x.acos().to_degrees()))),
        pure(b'C', "cosine", Unary(|value| in_fixed_point(value, |x| radians(x).cos()))),
        means(b'D', "random number", random_below),
        pure(b'I', "sine", Unary(|value| in_fixed_point(value, |x| radians(x).sin()))),
        pure(b'J', "arc sine", Unary(|value| in_fixed_point(value, |x| x.asin().to_degrees()))),
        pure(b'N', "negative", Unary(i64::wrapping_neg)),
        pure(b'O', "or", Binary(|a, b| a | b)),
        pure(b'P', "times pi", Unary(|value| truncated(PI * value as f64))),
        pure(b'Q', "square root", Unary(|value| truncated((value as f64).sqrt().round()))),
        pure(b'R', "power", Binary(power)),
        pure(b'S', "sign", Unary(i64::signum)),
        pure(b'T', "tangent", Unary(|value| in_fixed_point(value, |x| radians(x).tan()))),
        pure(b'U', "arc tangent", Unary(|value| in_fixed_point(value, |x| x.atan().to_degrees()))),
        pure(b'V', "absolute value", Unary(i64::wrapping_abs)),
        pure(b'X', "xor", Binary(|a, b| a ^ b)),
    ],
};

pub static FPSP: Fingerprint = Fingerprint { name: "FPSP", meanings: &floats::<1>() };
pub static FPDP: Fingerprint = Fingerprint { name: "FPDP", meanings: &floats::<2>() };

/// What has no whole value gives the least one, as in C on the usual processors.
fn truncated(number: f64) -> i64 {
    if number.abs() < -(i64::MIN as f64) { number as i64 } else { i64::MIN }
}

fn radians(degrees: f64) -> f64 {
    (degrees % 360.0).to_radians()
}

fn in_fixed_point(value: i64, function: fn(f64) -> f64) -> i64 {
    truncated((ONE * function(value as f64 / ONE)).round())
}

fn power(base: i64, exponent: i64) -> i64 {
    let exact = u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent));
    exact.unwrap_or_else(|| truncated((base as f64).powf(exponent as f64).round()))
}

fn random_below(step: &mut Transaction<'_, '_>) {
    let (limit, random) = (step.pop(), &mut step.machine.shared.random);
    let bits = (0..4).fold(0, |bits, _| bits << 16 | u128::from(random.between(0, 0xffff)));
    step.push(((bits * u128::from(limit.unsigned_abs())) >> 64) as i64 * limit.signum());
}

/// Both precisions calculate in doubles. A float of two `CELLS` has its high half on top.
pub fn pop<const CELLS: usize>(step: &mut Transaction<'_, '_>) -> f64 {
    let pop_cells = |step: &mut Transaction<'_, '_>| {
        if CELLS == 1 {
            return f32::from_bits(step.pop() as u32).into();
        }
        let (low, high) = step.pop_two();
        f64::from_bits((high as u64) << 32 | u64::from(low as u32))
    };
    step.in_one_clause("pop", pop_cells, |&number| show::<CELLS>(number))
}

/// A float of one cell is rounded here.
fn push<const CELLS: usize>(step: &mut Transaction<'_, '_>, number: f64) {
    let bits = if CELLS == 1 { (number as f32).to_bits().into() } else { number.to_bits() };
    let cells = (0..CELLS).map(|index| i64::from((bits >> (32 * index)) as i32));
    step.in_one_clause("push", |step| cells.for_each(|cell| step.push(cell)), |()| show::<CELLS>(number));
}

fn show<const CELLS: usize>(number: f64) -> String {
    if CELLS == 1 { format!("{:?}", number as f32) } else { format!("{number:?}") }
}

fn apply<const CELLS: usize>(step: &mut Transaction<'_, '_>, function: fn(f64) -> f64) {
    let number = pop::<CELLS>(step);
    push::<CELLS>(step, function(number));
}

fn combine<const CELLS: usize>(step: &mut Transaction<'_, '_>, function: fn(f64, f64) -> f64) {
    let (b, a) = (pop::<CELLS>(step), pop::<CELLS>(step));
    push::<CELLS>(step, function(a, b));
}

const fn floats<const CELLS: usize>() -> [Meaning; 21] {
    [
        means(b'A', "sum", |step| combine::<CELLS>(step, |a, b| a + b)),
        means(b'B', "sine", |step| apply::<CELLS>(step, f64::sin)),
        means(b'C', "cosine", |step| apply::<CELLS>(step, f64::cos)),
        means(b'D', "quotient", |step| combine::<CELLS>(step, |a, b| a / b)),
        means(b'E', "arc sine", |step| apply::<CELLS>(step, f64::asin)),
        means(b'F', "from a whole number", |step| {
            let whole = step.pop();
            push::<CELLS>(step, whole as f64);
        }),
        means(b'G', "arc tangent", |step| apply::<CELLS>(step, f64::atan)),
        means(b'H', "arc cosine", |step| apply::<CELLS>(step, f64::acos)),
        means(b'I', "to a whole number", |step| {
            let number = pop::<CELLS>(step);
            step.push(truncated(number));
        }),
        means(b'K', "natural logarithm", |step| apply::<CELLS>(step, f64::ln)),
        means(b'L', "decimal logarithm", |step| apply::<CELLS>(step, f64::log10)),
        means(b'M', "product", |step| combine::<CELLS>(step, |a, b| a * b)),
        means(b'N', "negative", |step| apply::<CELLS>(step, |number| -number)),
        means(b'P', "print", |step| {
            let number = pop::<CELLS>(step);
            step.write(format!("{number:.6} ").to_lowercase().as_bytes(), None);
        }),
        means(b'Q', "square root", |step| apply::<CELLS>(step, f64::sqrt)),
        means(b'R', "from a string", |step| {
            let text = step.pop_bytes();
            push::<CELLS>(step, leading_number(text.trim_ascii_start()));
        }),
        means(b'S', "difference", |step| combine::<CELLS>(step, |a, b| a - b)),
        means(b'T', "tangent", |step| apply::<CELLS>(step, f64::tan)),
        means(b'V', "absolute value", |step| apply::<CELLS>(step, f64::abs)),
        means(b'X', "exponential", |step| apply::<CELLS>(step, f64::exp)),
        means(b'Y', "power", |step| combine::<CELLS>(step, f64::powf)),
    ]
}

/// The longest start of `text` that is one; else 0.
fn leading_number(text: &[u8]) -> f64 {
    let parse = |length: usize| str::from_utf8(&text[..length]).ok()?.parse().ok();
    (1..=text.len().min(MAX_NUMERAL)).rev().find_map(parse).unwrap_or(0.0)
}
