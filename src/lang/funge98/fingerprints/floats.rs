//! Fractions: FIXP, and floats in one cell, FPSP, or two, FPDP.

use std::f64::consts::PI;

use super::{Fingerprint, Meaning, means};
use crate::lang::funge98::narration::Verb;
use crate::lang::funge98::turn::Turn;

/// FIXP has four decimal places.
const ONE: f64 = 10_000.0;

/// No more of a text is tried as a number.
const MAX_NUMERAL: usize = 400;

pub static FIXP: Fingerprint = Fingerprint {
    name: "FIXP",
    meanings: &[
        means(b'A', "and", |turn| turn.combine(|a, b| a & b)),
        means(b'B', "arc cosine", |turn| in_fixed_point(turn, |x| x.acos().to_degrees())),
        means(b'C', "cosine", |turn| in_fixed_point(turn, |x| radians(x).cos())),
        means(b'D', "random number", random_below),
        means(b'I', "sine", |turn| in_fixed_point(turn, |x| radians(x).sin())),
        means(b'J', "arc sine", |turn| in_fixed_point(turn, |x| x.asin().to_degrees())),
        means(b'N', "negative", |turn| turn.apply(i64::wrapping_neg)),
        means(b'O', "or", |turn| turn.combine(|a, b| a | b)),
        means(b'P', "times pi", |turn| turn.apply(|value| truncated(PI * value as f64))),
        means(b'Q', "square root", |turn| turn.apply(|value| truncated((value as f64).sqrt().round()))),
        means(b'R', "power", |turn| turn.combine(power)),
        means(b'S', "sign", |turn| turn.apply(i64::signum)),
        means(b'T', "tangent", |turn| in_fixed_point(turn, |x| radians(x).tan())),
        means(b'U', "arc tangent", |turn| in_fixed_point(turn, |x| x.atan().to_degrees())),
        means(b'V', "absolute value", |turn| turn.apply(i64::wrapping_abs)),
        means(b'X', "xor", |turn| turn.combine(|a, b| a ^ b)),
    ],
};

pub static FPSP: Fingerprint = Fingerprint { name: "FPSP", meanings: &floats::<f32>() };
pub static FPDP: Fingerprint = Fingerprint { name: "FPDP", meanings: &floats::<f64>() };

/// What has no whole value gives the least one, as in C on the usual processors.
fn truncated(number: f64) -> i64 {
    if number.abs() < -(i64::MIN as f64) { number as i64 } else { i64::MIN }
}

fn radians(degrees: f64) -> f64 {
    (degrees % 360.0).to_radians()
}

fn in_fixed_point(turn: &mut Turn<'_, '_>, function: fn(f64) -> f64) {
    turn.apply(|value| truncated((ONE * function(value as f64 / ONE)).round()));
}

fn power(base: i64, exponent: i64) -> i64 {
    let exact = u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent));
    exact.unwrap_or_else(|| truncated((base as f64).powf(exponent as f64).round()))
}

fn random_below(turn: &mut Turn<'_, '_>) {
    let (limit, random) = (turn.pop(), &mut turn.machine.shared.random);
    let bits = (0..4).fold(0, |bits, _| bits << 16 | u128::from(random.between(0, 0xffff)));
    turn.push(((bits * u128::from(limit.unsigned_abs())) >> 64) as i64 * limit.signum());
}

/// Both precisions calculate in doubles, and round as they push.
trait Precision {
    fn pop(turn: &mut Turn<'_, '_>) -> f64;
    fn push(turn: &mut Turn<'_, '_>, number: f64);
    fn show(number: f64) -> String;
}

impl Precision for f32 {
    fn pop(turn: &mut Turn<'_, '_>) -> f64 {
        f32::from_bits(turn.pop() as u32).into()
    }

    fn push(turn: &mut Turn<'_, '_>, number: f64) {
        turn.push(((number as f32).to_bits() as i32).into());
    }

    fn show(number: f64) -> String {
        format!("{:?}", number as f32)
    }
}

/// The high half is on top.
impl Precision for f64 {
    fn pop(turn: &mut Turn<'_, '_>) -> f64 {
        let (low, high) = turn.pop_two();
        f64::from_bits((high as u64) << 32 | u64::from(low as u32))
    }

    fn push(turn: &mut Turn<'_, '_>, number: f64) {
        [0, 32].into_iter().for_each(|shift| turn.push(((number.to_bits() >> shift) as i32).into()));
    }

    fn show(number: f64) -> String {
        format!("{number:?}")
    }
}

fn pop<P: Precision>(turn: &mut Turn<'_, '_>) -> f64 {
    turn.saying(Verb::Pop, P::pop, |&number| P::show(number))
}

fn push<P: Precision>(turn: &mut Turn<'_, '_>, number: f64) {
    turn.saying(Verb::Push, |turn| P::push(turn, number), |()| P::show(number));
}

fn apply<P: Precision>(turn: &mut Turn<'_, '_>, function: fn(f64) -> f64) {
    let number = pop::<P>(turn);
    push::<P>(turn, function(number));
}

fn combine<P: Precision>(turn: &mut Turn<'_, '_>, function: fn(f64, f64) -> f64) {
    let (b, a) = (pop::<P>(turn), pop::<P>(turn));
    push::<P>(turn, function(a, b));
}

const fn floats<P: Precision>() -> [Meaning; 21] {
    [
        means(b'A', "sum", |turn| combine::<P>(turn, |a, b| a + b)),
        means(b'B', "sine", |turn| apply::<P>(turn, f64::sin)),
        means(b'C', "cosine", |turn| apply::<P>(turn, f64::cos)),
        means(b'D', "quotient", |turn| combine::<P>(turn, |a, b| a / b)),
        means(b'E', "arc sine", |turn| apply::<P>(turn, f64::asin)),
        means(b'F', "from a whole number", |turn| {
            let whole = turn.pop();
            push::<P>(turn, whole as f64);
        }),
        means(b'G', "arc tangent", |turn| apply::<P>(turn, f64::atan)),
        means(b'H', "arc cosine", |turn| apply::<P>(turn, f64::acos)),
        means(b'I', "to a whole number", |turn| {
            let number = pop::<P>(turn);
            turn.push(truncated(number));
        }),
        means(b'K', "natural logarithm", |turn| apply::<P>(turn, f64::ln)),
        means(b'L', "decimal logarithm", |turn| apply::<P>(turn, f64::log10)),
        means(b'M', "product", |turn| combine::<P>(turn, |a, b| a * b)),
        means(b'N', "negative", |turn| apply::<P>(turn, |number| -number)),
        means(b'P', "print", |turn| {
            let number = pop::<P>(turn);
            turn.write(format!("{number:.6} ").to_lowercase().as_bytes(), None);
        }),
        means(b'Q', "square root", |turn| apply::<P>(turn, f64::sqrt)),
        means(b'R', "from a string", |turn| {
            let text = turn.pop_bytes();
            push::<P>(turn, leading_number(text.trim_ascii_start()));
        }),
        means(b'S', "difference", |turn| combine::<P>(turn, |a, b| a - b)),
        means(b'T', "tangent", |turn| apply::<P>(turn, f64::tan)),
        means(b'V', "absolute value", |turn| apply::<P>(turn, f64::abs)),
        means(b'X', "exponential", |turn| apply::<P>(turn, f64::exp)),
        means(b'Y', "power", |turn| combine::<P>(turn, f64::powf)),
    ]
}

/// The longest start of `text` that is one; else 0.
fn leading_number(text: &[u8]) -> f64 {
    let parse = |length: usize| str::from_utf8(&text[..length]).ok()?.parse().ok();
    (1..=text.len().min(MAX_NUMERAL)).rev().find_map(parse).unwrap_or(0.0)
}
