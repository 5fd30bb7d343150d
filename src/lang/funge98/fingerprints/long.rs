//! LONG: whole numbers of two cells, and so of 128 bits. The low half is on top.

use super::strings::leading_number;
use super::{Fingerprint, means};
use crate::lang::funge98::transaction::Transaction;

pub static LONG: Fingerprint = Fingerprint {
    name: "LONG",
    meanings: &[
        means(b'A', "sum", |step| combine(step, i128::wrapping_add)),
        means(b'B', "absolute value", |step| apply(step, i128::wrapping_abs)),
        means(b'D', "quotient", |step| combine(step, |a, b| if b == 0 { 0 } else { a.wrapping_div(b) })),
        means(b'E', "from one cell", |step| {
            let value = step.pop();
            push(step, value.into());
        }),
        means(b'L', "shift left", |step| shift(step, i128::unbounded_shl)),
        means(b'M', "product", |step| combine(step, i128::wrapping_mul)),
        means(b'N', "negative", |step| apply(step, i128::wrapping_neg)),
        means(b'O', "remainder", |step| combine(step, |a, b| a.checked_rem(b).unwrap_or(0))),
        means(b'P', "print", |step| {
            let number = pop(step);
            step.write(format!("{number} ").as_bytes(), None);
        }),
        means(b'R', "shift right", |step| shift(step, i128::unbounded_shr)),
        means(b'S', "difference", |step| combine(step, i128::wrapping_sub)),
        means(b'Z', "from a string", |step| {
            let text = step.pop_bytes();
            push(step, leading_number(&text));
        }),
    ],
};

pub fn pop(step: &mut Transaction<'_, '_>) -> i128 {
    let pop_cells = |step: &mut Transaction<'_, '_>| {
        let (high, low) = step.pop_two();
        i128::from(high) << 64 | i128::from(low as u64)
    };
    step.in_one_clause("pop", pop_cells, i128::to_string)
}

fn push(step: &mut Transaction<'_, '_>, number: i128) {
    let cells = [(number >> 64) as i64, number as i64];
    step.in_one_clause("push", |step| cells.map(|cell| step.push(cell)), |_| number.to_string());
}

fn apply(step: &mut Transaction<'_, '_>, function: impl FnOnce(i128) -> i128) {
    let number = pop(step);
    push(step, function(number));
}

fn combine(step: &mut Transaction<'_, '_>, function: fn(i128, i128) -> i128) {
    let (b, a) = (pop(step), pop(step));
    push(step, function(a, b));
}

fn shift(step: &mut Transaction<'_, '_>, function: fn(i128, u32) -> i128) {
    if let Some(count) = step.pop_count() {
        apply(step, |number| function(number, u32::try_from(count).unwrap_or(u32::MAX)));
    }
}
