//! Other ways to reach cells: ORTH, INDV and REFC.

use std::rc::Rc;

use super::{Fingerprint, means};
use crate::core::words::grouped;
use crate::core::{Heading, Point};
use crate::lang::funge98::limits::MAX_REFERENCES;
use crate::lang::funge98::turn::Turn;

pub static ORTH: Fingerprint = Fingerprint {
    name: "ORTH",
    meanings: &[
        means(b'A', "and", |turn| turn.combine(|a, b| a & b)),
        means(b'E', "xor", |turn| turn.combine(|a, b| a ^ b)),
        means(b'G', "get, with x on top", |turn| {
            let (y, x) = turn.pop_two();
            turn.get(Point::new(x, y));
        }),
        means(b'O', "or", |turn| turn.combine(|a, b| a | b)),
        means(b'P', "put, with x on top", |turn| {
            let ((y, x), held) = (turn.pop_two(), turn.take());
            turn.store(Point::new(x, y), held);
        }),
        means(b'S', "write a string", super::strings::display),
        means(b'V', "set dx", |turn| {
            let delta = Point { x: turn.pop(), ..turn.cpu().delta };
            turn.steer(delta);
        }),
        means(b'W', "set dy", |turn| {
            let delta = Point { y: turn.pop(), ..turn.cpu().delta };
            turn.steer(delta);
        }),
        means(b'X', "set x", |turn| {
            let at = Point { x: turn.pop(), ..turn.cpu().at };
            turn.place_ip(at);
        }),
        means(b'Y', "set y", |turn| {
            let at = Point { y: turn.pop(), ..turn.cpu().at };
            turn.place_ip(at);
        }),
        means(b'Z', "jump if 0", |turn| {
            let at = if turn.pop() == 0 { turn.ahead() } else { turn.cpu().at };
            turn.note_branch();
            turn.place_ip(at);
        }),
    ],
};

/// A vector in space has its y first, and its x in the cell to the east.
pub static INDV: Fingerprint = Fingerprint {
    name: "INDV",
    meanings: &[
        means(b'G', "get through a pointer", |turn| {
            let at = pop_indirect(turn);
            turn.get(at);
        }),
        means(b'P', "put through a pointer", |turn| {
            let (at, held) = (pop_indirect(turn), turn.take());
            turn.store(at, held);
        }),
        means(b'V', "get a vector through a pointer", |turn| {
            let at = pop_indirect(turn);
            let vector = [at.toward(Heading::E), at].map(|cell| turn.fetch(cell));
            turn.give_all(vector);
        }),
        means(b'W', "put a vector through a pointer", |turn| {
            let (at, y, x) = (pop_indirect(turn), turn.take(), turn.take());
            turn.store(at, y);
            turn.store(at.toward(Heading::E), x);
        }),
    ],
};

pub static REFC: Fingerprint = Fingerprint {
    name: "REFC",
    meanings: &[
        means(b'D', "dereference", |turn| {
            let index = usize::try_from(turn.pop()).ok().and_then(|reference| reference.checked_sub(1));
            match index.and_then(|index| turn.machine.shared.stores.references.get(index)) {
                Some(&vector) => turn.push_vector(vector),
                None => turn.reflect(),
            }
        }),
        means(b'R', "reference", |turn| {
            let vector = turn.pop_vector();
            let references = &mut Rc::make_mut(&mut turn.machine.shared.stores).references;
            references.push_back(vector);
            match references.len() {
                count @ ..=MAX_REFERENCES => turn.push(count as i64),
                _ => {
                    turn.fail(format!("this would pass the limit of {} references", grouped(MAX_REFERENCES)))
                }
            }
        }),
    ],
};

fn pop_indirect(turn: &mut Turn<'_, '_>) -> Point {
    let pointer = turn.pop_address();
    Point::new(turn.fetch(pointer.toward(Heading::E)).value, turn.fetch(pointer).value) + turn.cpu().offset
}
