//! TOYS. But for `W`, its cells do not count from the storage offset.

use super::Pure::{Binary, Unary};
use super::{Fingerprint, means, pure};
use crate::core::{Heading, Point};
use crate::lang::funge::branch_ways;
use crate::lang::funge98::cell::BLANK;
use crate::lang::funge98::execute::{turned_left, turned_right};
use crate::lang::funge98::ip::Cpu;
use crate::lang::funge98::transaction::Transaction;

pub static TOYS: Fingerprint = Fingerprint {
    name: "TOYS",
    meanings: &[
        means(b'A', "copies", copies),
        means(b'B', "sum and difference", |step| {
            let (a, b) = step.pop_two();
            step.push(a.wrapping_add(b));
            step.push(a.wrapping_sub(b));
        }),
        means(b'C', "copy, low cells first", |step| carry(step, Order::LowFirst, Source::Stays)),
        pure(b'D', "decrement", Unary(|value| value.wrapping_sub(1))),
        means(b'E', "sum of all", |step| fold(step, 0, i64::wrapping_add)),
        means(b'F', "write a matrix", |step| {
            let (corner, size) = (step.pop_vector(), step.pop_vector());
            for cell in step.cells(size) {
                let held = step.take();
                step.store(corner + cell, held);
            }
        }),
        means(b'G', "read a matrix", |step| {
            let (corner, size) = (step.pop_vector(), step.pop_vector());
            for cell in step.cells(size).rev() {
                step.get(corner + cell);
            }
        }),
        pure(b'H', "shift", Binary(shifted)),
        pure(b'I', "increment", Unary(|value| value.wrapping_add(1))),
        means(b'J', "move this column", |step| slide(step, Heading::S)),
        means(b'K', "copy, high cells first", |step| carry(step, Order::HighFirst, Source::Stays)),
        means(b'L', "get the cell on the left", |step| get_beside(step, turned_left)),
        means(b'M', "move, low cells first", |step| carry(step, Order::LowFirst, Source::IsBlanked)),
        pure(b'N', "negative", Unary(i64::wrapping_neg)),
        means(b'O', "move this row", |step| slide(step, Heading::E)),
        means(b'P', "product of all", |step| fold(step, 1, i64::wrapping_mul)),
        means(b'Q', "put behind", |step| {
            let (held, Cpu { at, delta, .. }) = (step.take(), *step.cpu());
            step.store(at - delta, held);
        }),
        means(b'R', "get the cell on the right", |step| get_beside(step, turned_right)),
        means(b'S', "fill", |step| {
            let (corner, size, held) = (step.pop_vector(), step.pop_vector(), step.take());
            for cell in block(step, size) {
                step.store(corner + cell, held);
            }
        }),
        means(b'T', "branch in a dimension", |step| match step.pop() {
            0 => branch(step, b'_'),
            1 => branch(step, b'|'),
            dimension => step.reject(|| format!("the dimension {dimension}, which is not 0 or 1")),
        }),
        means(b'U', "become a random arrow", |step| {
            let ways = [(Heading::N, b'^'), (Heading::E, b'>'), (Heading::S, b'v'), (Heading::W, b'<')];
            let (heading, arrow) = step.turn.random_branch(ways, &mut step.machine.shared.random);
            step.steer(heading.delta());
            step.put(step.machine.ip.cpu.at, arrow.into());
        }),
        means(b'V', "move, high cells first", |step| carry(step, Order::HighFirst, Source::IsBlanked)),
        means(b'W', "wait for a cell", wait),
        means(b'X', "one cell east", |step| sidestep(step, Heading::E)),
        means(b'Y', "one cell south", |step| sidestep(step, Heading::S)),
        means(b'Z', "one cell up", |step| step.reject(|| "the lack of a third dimension".to_owned())),
    ],
};

#[derive(Clone, Copy, PartialEq)]
enum Order {
    LowFirst,
    HighFirst,
}

#[derive(PartialEq)]
enum Source {
    Stays,
    IsBlanked,
}

fn branch(step: &mut Transaction<'_, '_>, symbol: u8) {
    let value = step.pop();
    let heading = step.turn.branch(branch_ways(symbol), usize::from(value != 0));
    step.steer(heading.delta());
}

fn copies(step: &mut Transaction<'_, '_>) {
    let (count, held) = (step.pop(), step.take());
    if let Some(count) = step.unless_negative("count", count).filter(|&count| step.afford(count)) {
        step.give_all(std::iter::repeat_n(held, count as usize));
    }
}

fn fold(step: &mut Transaction<'_, '_>, start: i64, combine: fn(i64, i64) -> i64) {
    let all = step.take_run(step.depth() as u64);
    step.push(all.iter().map(|held| held.value).fold(start, combine));
}

/// To the left, or with negative `places` to the right.
pub fn shifted(value: i64, places: i64) -> i64 {
    match places.unsigned_abs() {
        count if places < 0 => value >> count.min(63),
        count @ ..64 => value << count,
        _ => 0,
    }
}

/// A negative size reflects, unless there are no cells anyway.
fn block(step: &mut Transaction<'_, '_>, size: Point) -> impl DoubleEndedIterator<Item = Point> + use<> {
    if size.x != 0 && size.y != 0 && size.x.min(size.y) < 0 {
        step.reject(|| format!("the negative size ({size})"));
    }
    step.cells(size)
}

/// One cell after another, so a later one may find what an earlier one left.
fn copy_cells(
    step: &mut Transaction<'_, '_>,
    mut cells: impl DoubleEndedIterator<Item = Point>,
    by: Point,
    order: Order,
    source: Source,
) {
    while let Some(at) = if order == Order::LowFirst { cells.next() } else { cells.next_back() } {
        step.turn.begin_round();
        let held = step.fetch(at);
        step.store(at + by, held);
        if source == Source::IsBlanked {
            step.put(at, BLANK);
        }
    }
}

fn carry(step: &mut Transaction<'_, '_>, order: Order, source: Source) {
    let (to, size, from) = (step.pop_vector(), step.pop_vector(), step.pop_vector());
    let cells = block(step, size).map(move |cell| from + cell);
    copy_cells(step, cells, to - from, order, source);
}

/// Copies the IP's row or column along itself, from edge to edge.
fn slide(step: &mut Transaction<'_, '_>, heading: Heading) {
    let (distance, at) = (step.pop(), step.cpu().at);
    let Some(bounds) = step.machine.space.bounds().filter(|_| distance != 0) else { return };
    let width = bounds.max.x.saturating_sub(bounds.min.x).saturating_add(1);
    let height = bounds.max.y.saturating_sub(bounds.min.y).saturating_add(1);
    let (first, size, by) = match heading {
        Heading::E => (Point::new(bounds.min.x, at.y), Point::new(width, 1), Point::new(distance, 0)),
        _ => (Point::new(at.x, bounds.min.y), Point::new(1, height), Point::new(0, distance)),
    };
    let cells = step.cells(size).map(move |cell| first + cell);
    copy_cells(step, cells, by, if distance < 0 { Order::LowFirst } else { Order::HighFirst }, Source::Stays);
}

fn get_beside(step: &mut Transaction<'_, '_>, side: fn(Point) -> Point) {
    let Cpu { at, delta, .. } = *step.cpu();
    step.get(at + side(delta));
}

fn sidestep(step: &mut Transaction<'_, '_>, heading: Heading) {
    let at = step.cpu().at.toward(heading);
    step.place_ip(at);
}

fn wait(step: &mut Transaction<'_, '_>) {
    let ([y, x, wanted], Cpu { at, delta, offset, .. }) = ([(); 3].map(|()| step.take()), *step.cpu());
    match step.fetch(Point::new(x.value, y.value) + offset).value.cmp(&wanted.value) {
        std::cmp::Ordering::Less => {
            step.give_all([wanted, x, y]);
            step.place_ip(at - delta);
        }
        std::cmp::Ordering::Equal => {}
        std::cmp::Ordering::Greater => step.reflect(),
    }
}
