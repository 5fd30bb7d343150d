//! FPRT: a string from a format and one value.

use super::printf::{Argument, formatted};
use super::{Fingerprint, floats, long, means};
use crate::lang::funge::words::quoted;
use crate::lang::funge98::transaction::Transaction;

/// A float may take many digits to work out, even where few are kept.
const WORK_PER_FORMAT: u64 = 256;

pub static FPRT: Fingerprint = Fingerprint {
    name: "FPRT",
    meanings: &[
        means(b'D', "format a double", |step| format(step, |step| Argument::Float(floats::pop::<2>(step)))),
        means(b'F', "format a float", |step| format(step, |step| Argument::Float(floats::pop::<1>(step)))),
        means(b'I', "format a number", |step| {
            format(step, |step| Argument::Whole { value: step.pop().into(), bits: i64::BITS })
        }),
        means(b'L', "format a long number", |step| {
            format(step, |step| Argument::Whole { value: long::pop(step), bits: i128::BITS })
        }),
        means(b'S', "format a string", |step| format(step, |step| Argument::Text(step.pop_string()))),
    ],
};

fn format(step: &mut Transaction<'_, '_>, pop: fn(&mut Transaction<'_, '_>) -> Argument) {
    let (argument, format) = (pop(step), step.pop_string());
    step.add_work(WORK_PER_FORMAT);
    match formatted(&format, argument) {
        Ok(text) => step.push_string(&text),
        Err(why) => step.reject(|| format!("the format {}, which {why}", quoted(&format))),
    }
}
