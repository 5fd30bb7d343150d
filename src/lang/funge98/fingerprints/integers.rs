//! IMTH: more arithmetic on whole numbers.

use super::Pure::{Binary, Unary};
use super::toys::shifted;
use super::{Fingerprint, means, pure};
use crate::lang::funge98::transaction::Transaction;

/// From here on a factorial has 64 factors of two, and so wraps to 0.
const FIRST_ZERO_FACTORIAL: u64 = 66;

pub static IMTH: Fingerprint = Fingerprint {
    name: "IMTH",
    meanings: &[
        means(b'A', "average", |step| from_sum(step, |sum, count| sum.checked_div(count).unwrap_or(0))),
        pure(b'B', "absolute value", Unary(i64::wrapping_abs)),
        pure(b'C', "times 100", Unary(|value| value.wrapping_mul(100))),
        pure(b'D', "one nearer to 0", Unary(|value| value - value.signum())),
        pure(b'E', "times 10,000", Unary(|value| value.wrapping_mul(10_000))),
        means(b'F', "factorial", |step| {
            let number = step.pop();
            if let Some(number) = step.unless_negative("number", number) {
                step.push((1..=number.min(FIRST_ZERO_FACTORIAL)).fold(1, u64::wrapping_mul) as i64);
            }
        }),
        pure(b'G', "sign", Unary(i64::signum)),
        pure(b'H', "times 1,000", Unary(|value| value.wrapping_mul(1000))),
        pure(b'I', "one further from 0", Unary(|value| value.wrapping_add(value.signum()))),
        pure(b'L', "shift left", Binary(shifted)),
        means(b'N', "minimum", |step| extreme(step, i64::min)),
        pure(b'R', "shift right", Binary(|value, places| shifted(value, places.saturating_neg()))),
        means(b'S', "sum", |step| from_sum(step, |sum, _| sum)),
        pure(b'T', "times 10", Unary(|value| value.wrapping_mul(10))),
        means(b'U', "print without a sign", |step| {
            let held = step.take();
            step.write(format!("{} ", held.value as u64).as_bytes(), Some(held));
        }),
        means(b'X', "maximum", |step| extreme(step, i64::max)),
        pure(b'Z', "negative", Unary(i64::wrapping_neg)),
    ],
};

/// The count may be any size, so one zero stands for all that lie beyond the stack's bottom.
fn pop_values(step: &mut Transaction<'_, '_>, count: u64) -> Vec<i64> {
    step.take_run(count.min(step.depth() as u64 + 1)).into_values()
}

/// `result` takes the sum of the values, and their count.
fn from_sum(step: &mut Transaction<'_, '_>, result: fn(i128, i128) -> i128) {
    let Some(count) = step.pop_count() else { return };
    let sum = pop_values(step, count).into_iter().map(i128::from).sum();
    step.push(result(sum, count.into()) as i64);
}

fn extreme(step: &mut Transaction<'_, '_>, choose: fn(i64, i64) -> i64) {
    let Some(count) = step.pop_count() else { return };
    match pop_values(step, count).into_iter().reduce(choose) {
        Some(value) => step.push(value),
        None => step.reject(|| format!("the count {count}")),
    }
}
