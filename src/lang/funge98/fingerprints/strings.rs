//! Strings on the stack: STRN, and JSTR for those that lie in any direction in space.

use super::{Fingerprint, means};
use crate::core::{Heading, Io, Place, Point, Trap};
use crate::lang::funge::Held;
use crate::lang::funge::words::quoted;
use crate::lang::funge98::dialect::COMPARES_BY_SIGN;
use crate::lang::funge98::space::Space;
use crate::lang::funge98::transaction::{Transaction, WORK_PER_CELL};

pub static STRN: Fingerprint = Fingerprint {
    name: "STRN",
    meanings: &[
        means(b'A', "append", |step| {
            let mut whole = step.pop_string();
            step.pop_string_onto(&mut whole);
            step.push_string(&whole);
        }),
        means(b'C', "compare", compare),
        means(b'D', "display", display),
        means(b'F', "find", find),
        means(b'G', "get", get),
        means(b'I', "read a line", |step| {
            if let Some(line) = step.read(read_line) {
                step.push_string(&line);
            }
        }),
        means(b'L', "left part", |step| {
            let count = step.pop();
            cut(step, count, |_| 0);
        }),
        means(b'M', "middle part", |step| {
            let (start, count) = step.pop_two();
            cut(step, count, |_| start);
        }),
        means(b'N', "length", |step| {
            let length = step.string_length();
            if step.afford(length as u64) {
                step.push(length as i64);
            }
        }),
        means(b'P', "put", put),
        means(b'R', "right part", |step| {
            let count = step.pop();
            cut(step, count, |length| (length - count).max(0));
        }),
        means(b'S', "from a number", |step| {
            let digits = step.pop().to_string();
            step.push_string(digits.as_bytes());
        }),
        means(b'V', "to a number", |step| {
            let text = step.pop_bytes();
            step.push(leading_number(&text).clamp(i64::MIN.into(), i64::MAX.into()) as i64);
        }),
    ],
};

pub static JSTR: Fingerprint = Fingerprint {
    name: "JSTR",
    meanings: &[
        means(b'G', "get along a line", |step| {
            let Some(cells) = pop_line(step) else { return };
            let push = |step: &mut Transaction<'_, '_>| {
                step.push(0);
                Vec::from_iter(cells.map(|at| step.get(at)))
            };
            step.in_one_clause("push", push, |text| quoted(&Vec::from_iter(text.iter().rev().copied())));
        }),
        means(b'P', "put along a line", |step| {
            let Some(cells) = pop_line(step) else { return };
            let store = |step: &mut Transaction<'_, '_>| {
                Vec::from_iter(cells.map(|at| {
                    let held = step.take();
                    step.store(at, held);
                    held.value
                }))
            };
            step.in_one_clause("put", store, |text| quoted(text));
        }),
    ],
};

/// Pops a count, an address and a delta, and returns the cells that they name.
fn pop_line(step: &mut Transaction<'_, '_>) -> Option<impl Iterator<Item = Point> + use<>> {
    let (count, start, delta) = (step.pop(), step.pop_address(), step.pop_vector());
    let count = step.unless_negative("count", count)?;
    Some(step.cells_along(start, delta, count))
}

pub fn display(step: &mut Transaction<'_, '_>) {
    let text = step.pop_bytes();
    step.write(&text, None);
}

/// Leaves at most `count` characters of a string. `start` takes its length, and gives the first of them.
fn cut(step: &mut Transaction<'_, '_>, count: i64, start: impl FnOnce(i64) -> i64) {
    let text = step.pop_string();
    let Some(count) = step.unless_negative("count", count) else { return };
    let start = start(text.len() as i64);
    match usize::try_from(start).ok().and_then(|start| text.get(start..)) {
        Some(rest) => step.push_string(&rest[..count.min(rest.len() as u64) as usize]),
        None => step.reject(|| format!("the start {start}, which lies outside {}", quoted(&text))),
    }
}

fn compare(step: &mut Transaction<'_, '_>) {
    let [upper, lower] = [step.pop_string(), step.pop_string()].map(|text| text.into_iter().chain([0]));
    let (a, b) = upper.zip(lower).find(|(a, b)| a != b).unwrap_or_default();
    let (difference, sign) = (a.wrapping_sub(b), a.cmp(&b) as i64);
    let is_sign = difference == sign || step.follows(&COMPARES_BY_SIGN);
    step.push(if is_sign { sign } else { difference });
}

/// Leaves the upper string from where the lower one is found in it.
fn find(step: &mut Transaction<'_, '_>) {
    let (text, wanted) = (step.pop_string(), step.pop_string());
    for start in 0..text.len() {
        let agreeing = text[start..].iter().zip(&wanted).take_while(|(a, b)| a == b).count();
        if !step.afford(agreeing as u64) || agreeing == wanted.len() {
            return step.push_string(&text[start..]);
        }
    }
    step.push_string(b"");
}

/// The IP reflects if the string leaves the bounds before a 0 ends it.
fn get(step: &mut Transaction<'_, '_>) {
    let start = step.pop_address();
    let cell = |index: i64| start + Point::new(index, 0);
    let mut length = 0;
    while step.afford(WORK_PER_CELL) {
        let (at, space) = (cell(length), &step.machine.space);
        if space.get(at) == i64::from(b' ') && !space.is_in_bounds(at, Heading::E.delta()) {
            return step.reject(|| format!("the string from {start} on, which no 0 ends"));
        }
        if step.fetch(at).value == 0 {
            break;
        }
        length += 1;
    }
    let was_muted = step.turn.mute(true);
    for at in (0..=length).rev().map(cell) {
        step.give(Held { value: step.machine.space.get(at), from: Some(Place::Code(at)) });
    }
    step.turn.mute(was_muted);
    step.turn.clause("push", || quoted_cells(&step.machine.space, start, length));
}

fn put(step: &mut Transaction<'_, '_>) {
    let (start, length) = (step.pop_address(), step.string_length());
    let was_muted = step.turn.mute(true);
    for at in step.cells_along(start, Heading::E.delta(), length as u64 + 1) {
        let held = step.take();
        step.store(at, held);
    }
    step.turn.mute(was_muted);
    if !step.has_failed() {
        step.turn.clause("put", || {
            format!("{} from {start} on", quoted_cells(&step.machine.space, start, length as i64))
        });
    }
}

fn quoted_cells(space: &Space, start: Point, length: i64) -> String {
    quoted(&Vec::from_iter((0..length).map(|index| space.get(start + Point::new(index, 0)))))
}

fn read_line(io: &mut Io<'_>) -> Result<Option<Vec<u8>>, Trap> {
    let mut line = Vec::new();
    loop {
        match io.read_byte()? {
            Some(b'\n') => {
                line.pop_if(|last| *last == b'\r');
                return Ok(Some(line));
            }
            Some(byte) => line.push(byte),
            None => return Ok(Some(line).filter(|line| !line.is_empty())),
        }
    }
}

/// The number at the start of `text`, after any blanks; else 0.
pub fn leading_number(text: &[u8]) -> i128 {
    let (sign, digits) = match text.trim_ascii_start() {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let digits = digits.iter().map_while(|&byte| char::from(byte).to_digit(10));
    digits.fold(0, |number: i128, digit| number.saturating_mul(10).saturating_add(sign * i128::from(digit)))
}
