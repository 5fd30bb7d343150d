//! Other ways to reach cells: ORTH, INDV and REFC.

use std::rc::Rc;

use super::Pure::Binary;
use super::{Fingerprint, compiled, means, pure};
use crate::core::words::grouped;
use crate::core::{Heading, Point};
use crate::lang::funge98::transaction::Transaction;
use crate::lang::funge98::translation::Translation;

pub static ORTH: Fingerprint = Fingerprint {
    name: "ORTH",
    meanings: &[
        pure(b'A', "and", Binary(|a, b| a & b)),
        pure(b'E', "xor", Binary(|a, b| a ^ b)),
        compiled(b'G', "get, with x on top", get, translate_get),
        pure(b'O', "or", Binary(|a, b| a | b)),
        compiled(b'P', "put, with x on top", put, translate_put),
        means(b'S', "write a string", super::strings::display),
        means(b'V', "set dx", |step| {
            let delta = Point { x: step.pop(), ..step.cpu().delta };
            step.steer(delta);
        }),
        means(b'W', "set dy", |step| {
            let delta = Point { y: step.pop(), ..step.cpu().delta };
            step.steer(delta);
        }),
        means(b'X', "set x", |step| {
            let at = Point { x: step.pop(), ..step.cpu().at };
            step.place_ip(at);
        }),
        means(b'Y', "set y", |step| {
            let at = Point { y: step.pop(), ..step.cpu().at };
            step.place_ip(at);
        }),
        means(b'Z', "jump if 0", |step| {
            let (value, ways) = (step.pop(), [step.ahead(), step.cpu().at]);
            let at = step.turn.branch(ways, usize::from(value != 0));
            step.place_ip(at);
        }),
    ],
};

/// A vector in space has its y first, and its x in the cell to the east.
pub static INDV: Fingerprint = Fingerprint {
    name: "INDV",
    meanings: &[
        means(b'G', "get through a pointer", |step| {
            let at = pop_indirect(step);
            step.get(at);
        }),
        means(b'P', "put through a pointer", |step| {
            let (at, held) = (pop_indirect(step), step.take());
            step.store(at, held);
        }),
        means(b'V', "get a vector through a pointer", |step| {
            let at = pop_indirect(step);
            let vector = [at.toward(Heading::E), at].map(|cell| step.fetch(cell));
            step.give_all(vector);
        }),
        means(b'W', "put a vector through a pointer", |step| {
            let (at, y, x) = (pop_indirect(step), step.take(), step.take());
            step.store(at, y);
            step.store(at.toward(Heading::E), x);
        }),
    ],
};

pub static REFC: Fingerprint = Fingerprint {
    name: "REFC",
    meanings: &[
        means(b'D', "dereference", |step| {
            let reference = step.pop();
            let index = usize::try_from(reference).ok().and_then(|reference| reference.checked_sub(1));
            match index.and_then(|index| step.machine.shared.stores.references.get(index)) {
                Some(&vector) => step.push_vector(vector),
                None => step.reject(|| format!("{reference}, which is no reference")),
            }
        }),
        means(b'R', "reference", |step| {
            let vector = step.pop_vector();
            let references = &mut Rc::make_mut(&mut step.machine.shared.stores).references;
            references.push_back(vector);
            let (count, most) = (references.len(), step.machine.capacity.references);
            if count > most {
                return step.fail(format!("this would pass the limit of {} references", grouped(most)));
            }
            step.push(count as i64);
        }),
    ],
};

fn get(step: &mut Transaction<'_, '_>) {
    let (y, x) = step.pop_two();
    step.get(Point::new(x, y));
}

fn translate_get(step: &mut Translation<'_, '_>) -> Option<()> {
    let (x, y) = (step.ir.pop(), step.ir.pop());
    let address = step.locate(x, y);
    let held = step.ir.get(address);
    step.ir.give(held);
    Some(())
}

fn put(step: &mut Transaction<'_, '_>) {
    let ((y, x), held) = (step.pop_two(), step.take());
    step.store(Point::new(x, y), held);
}

fn translate_put(step: &mut Translation<'_, '_>) -> Option<()> {
    let (x, y, held) = (step.ir.pop(), step.ir.pop(), step.ir.take());
    let address = step.locate(x, y);
    step.ir.put(address, held);
    Some(())
}

fn pop_indirect(step: &mut Transaction<'_, '_>) -> Point {
    let pointer = step.pop_address();
    Point::new(step.fetch(pointer.toward(Heading::E)).value, step.fetch(pointer).value) + step.cpu().offset
}
