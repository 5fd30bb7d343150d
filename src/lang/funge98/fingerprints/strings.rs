//! STRN: strings on the stack.

use super::{Fingerprint, means};
use crate::core::{Heading, Io, Trap};
use crate::lang::funge98::limits::WORK_PER_CELL;
use crate::lang::funge98::narration::{Verb, quoted};
use crate::lang::funge98::turn::{Held, Turn};

pub static STRN: Fingerprint = Fingerprint {
    name: "STRN",
    meanings: &[
        means(b'A', "append", |turn| {
            let whole = [turn.pop_string(), turn.pop_string()].concat();
            turn.push_string(&whole);
        }),
        means(b'C', "compare", |turn| {
            let [upper, lower] =
                [turn.pop_string(), turn.pop_string()].map(|text| text.into_iter().chain([0]));
            let mut differences = upper.zip(lower).map(|(a, b)| a.wrapping_sub(b));
            turn.push(differences.find(|&difference| difference != 0).unwrap_or(0));
        }),
        means(b'D', "display", display),
        means(b'F', "find", find),
        means(b'G', "get", get),
        means(b'I', "read a line", |turn| {
            turn.read(read_line).into_iter().for_each(|line| turn.push_bytes(&line))
        }),
        means(b'L', "left part", |turn| {
            let count = turn.pop();
            cut(turn, |_| Some((0, usize::try_from(count).ok()?)));
        }),
        means(b'M', "middle part", |turn| {
            let (start, count) = turn.pop_two();
            cut(turn, |_| Some((usize::try_from(start).ok()?, usize::try_from(count).ok()?)));
        }),
        means(b'N', "length", |turn| {
            let length = turn.machine.ip.stack.top_first().take_while(|&value| value != 0).count();
            if turn.afford(length as u64) {
                turn.push(length as i64);
            }
        }),
        means(b'P', "put", put),
        means(b'R', "right part", |turn| {
            let count = turn.pop();
            cut(turn, |length| {
                usize::try_from(count).ok().map(|count| (length.saturating_sub(count), count))
            });
        }),
        means(b'S', "from a number", |turn| {
            let digits = turn.pop().to_string();
            turn.push_bytes(digits.as_bytes());
        }),
        means(b'V', "to a number", |turn| {
            let text = turn.pop_bytes();
            turn.push(leading_number(text.trim_ascii_start()));
        }),
    ],
};

pub fn display(turn: &mut Turn<'_, '_>) {
    let text = turn.pop_bytes();
    turn.write(&text, None);
}

/// `part` takes the string's length, and gives the start and the most characters.
fn cut(turn: &mut Turn<'_, '_>, part: impl FnOnce(usize) -> Option<(usize, usize)>) {
    let text = turn.pop_string();
    match part(text.len()).and_then(|(start, count)| Some((text.get(start..)?, count))) {
        Some((rest, count)) => turn.push_string(&rest[..count.min(rest.len())]),
        None => turn.reflect(),
    }
}

/// Leaves the upper string from where the lower one is found in it.
fn find(turn: &mut Turn<'_, '_>) {
    let (text, wanted) = (turn.pop_string(), turn.pop_string());
    for start in 0..text.len() {
        let agreeing = text[start..].iter().zip(&wanted).take_while(|(a, b)| a == b).count();
        if !turn.afford(agreeing as u64) || agreeing == wanted.len() {
            return turn.push_string(&text[start..]);
        }
    }
    turn.push_string(&[]);
}

/// It reflects if it leaves the bounds before it finds a 0.
fn get(turn: &mut Turn<'_, '_>) {
    let (mut at, mut cells) = (turn.pop_address(), Vec::new());
    while turn.afford(WORK_PER_CELL) && cells.last().is_none_or(|last: &Held| last.value != 0) {
        let space = &turn.machine.space;
        if space.get(at) == i64::from(b' ') && space.bounds().is_none_or(|bounds| !bounds.contains(at)) {
            return turn.reflect();
        }
        cells.push(turn.fetch(at));
        at = at.toward(Heading::E);
    }
    let text: Vec<i64> = cells.iter().map(|held| held.value).filter(|&value| value != 0).collect();
    turn.saying(Verb::Push, |turn| turn.give_all(cells.into_iter().rev()), |()| quoted(&text));
}

fn put(turn: &mut Turn<'_, '_>) {
    let start = turn.pop_address();
    let store = |turn: &mut Turn<'_, '_>| {
        let (mut at, mut text) = (start, Vec::new());
        while turn.afford(WORK_PER_CELL) && text.last() != Some(&0) {
            let held = turn.take();
            turn.store(at, held);
            text.push(held.value);
            at = at.toward(Heading::E);
        }
        text
    };
    turn.saying(Verb::Put, store, |text| {
        format!("{} from {start} on", quoted(text.strip_suffix(&[0]).unwrap_or(text)))
    });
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

fn leading_number(text: &[u8]) -> i64 {
    let (sign, digits) = match text {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let digits = digits.iter().map_while(|&byte| char::from(byte).to_digit(10));
    digits.fold(0, |number: i64, digit| number.saturating_mul(10).saturating_add(sign * i64::from(digit)))
}
