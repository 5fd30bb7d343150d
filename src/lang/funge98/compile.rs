//! Funge-98's instructions in the IR, for one pointer that goes straight within the array.
//!
//! A step ends on the next instruction, so a block also relies on the blanks and comments that it passes.

use super::Funge;
use super::cell::{BLANK, COMMENT, QUOTE, hex_digit};
use super::execute::{turned_left, turned_right};
use super::ip::{Cpu, Mode};
use super::line::Line;
use crate::compiler::{
    Address, Array, Builder, Code, Compile, Entry, Flow, Memory, Operand, Range, Shape, Words,
};
use crate::core::{Heading, MAX_COORDINATE, Point, Random};
use crate::lang::funge::compile::translate_on_stack;
use crate::lang::funge::{branch_ways, symbol_of};

/// The bits of an entry's mode.
const IN_STRING: u16 = 1;
const HAS_OFFSET: u16 = 1 << 1;

/// A longer way to the next instruction is not worth remembering cell by cell.
const MAX_WAY: i64 = 1 << 16;

impl Compile for Funge {
    fn memory(&self) -> Memory {
        Memory { shape: Shape::Rows(self.space.area), values: Range::ANY }
    }

    fn entry(&self) -> Option<Entry> {
        let Cpu { at, delta, offset, mode, .. } = self.ip.cpu;
        let is_usual = self.waiting.is_empty()
            && self.placed.is_none()
            && mode != Mode::AfterBlank
            && self.space.area.contains(at)
            && offset.x.unsigned_abs().max(offset.y.unsigned_abs()) <= MAX_COORDINATE as u64;
        let mode = if mode == Mode::Code { 0 } else { IN_STRING }
            | if offset == Point::ORIGIN { 0 } else { HAS_OFFSET };
        Some(Entry { at, heading: Heading::of_delta(delta).filter(|heading| heading.is_straight())?, mode })
            .filter(|_| is_usual)
    }

    fn base(&self) -> Point {
        self.ip.cpu.offset
    }

    fn place(&mut self, entry: Entry) {
        let mode = if entry.mode & IN_STRING == 0 { Mode::Code } else { Mode::String };
        self.ip.cpu = Cpu { at: entry.at, delta: entry.heading.delta(), mode, ..self.ip.cpu };
        self.space.forget_bounds();
    }

    fn translate(&self, here: Entry, ir: &mut Builder<'_>) -> Option<Flow> {
        let cell = self.space.get(here.at);
        if here.mode & IN_STRING != 0 {
            return self.translate_in_string(here, cell, ir).map(Flow::Next);
        }
        ir.fetch(here.at)?;
        let (beside, mut next) = (here.at.toward(here.heading), here);
        let turned = |turn: fn(Point) -> Point| Heading::of_delta(turn(here.heading.delta()));
        match symbol_of(cell) {
            digit @ b'a'..=b'f' => ir.push(hex_digit(digit).into()),
            arrow @ (b'>' | b'<' | b'^' | b'v') => next.heading = Heading::of_arrow(arrow.into())?,
            b'?' => {
                let [north, east, south, west] =
                    Heading::STRAIGHT.map(|heading| self.onward(Entry { heading, ..here }, ir));
                return Some(Flow::Random([north?, east?, south?, west?]));
            }
            symbol @ (b'_' | b'|') => {
                let value = ir.pop();
                let index = ir.truth(value);
                return self.branch(here, index, &branch_ways(symbol), ir);
            }
            b'"' => {
                let text = Entry { at: beside, mode: here.mode | IN_STRING, ..here };
                return self.inside(text).map(Flow::Next);
            }
            b'#' => next.at = beside,
            b'g' => {
                let address = pop_address(here, ir);
                let held = ir.get(address);
                ir.give(held);
            }
            b'p' => {
                let (address, held) = (pop_address(here, ir), ir.take());
                ir.put(address, held);
            }
            b'z' => {}
            b'r' => next.heading = here.heading.turned(4),
            b'[' => next.heading = turned(turned_left)?,
            b']' => next.heading = turned(turned_right)?,
            b'w' => {
                let (b, a) = (ir.pop(), ir.pop());
                let (is_less, is_greater) = (ir.less(a, b), ir.less(b, a));
                let index = ir.select(is_greater, 2.into(), is_less);
                let headings = [here.heading, turned(turned_left)?, turned(turned_right)?];
                return self.branch(here, index, &headings, ir);
            }
            b'\'' => {
                next.at = self.inside(Entry { at: beside, ..here })?.at;
                let is_fixed = ir.rely_on(beside).is_some();
                let value = if is_fixed { self.space.get(beside).into() } else { self.load_cell(beside, ir) };
                ir.push(value);
            }
            b's' => {
                next.at = self.inside(Entry { at: beside, ..here })?.at;
                let held = ir.take();
                ir.put(self.address_of(beside), held);
            }
            b'j' => return self.translate_jump(here, ir).map(Flow::Next),
            symbol => translate_on_stack(symbol, ir)?,
        }
        self.onward(next, ir).map(Flow::Next)
    }

    #[inline]
    fn load(&self, address: Point) -> i64 {
        self.space.near.try_get(address.x).unwrap_or(0)
    }

    #[inline]
    fn store(&mut self, address: Point, value: i64) {
        self.space.near.try_set(address.x, value);
    }

    fn array(&mut self) -> Option<Array<'_>> {
        Some(Array::Words(&mut self.space.near))
    }

    fn stack_mut(&mut self) -> Option<&mut dyn Words> {
        Some(&mut self.ip.stack)
    }

    fn random(&mut self) -> Option<&mut Random> {
        Some(&mut self.shared.random)
    }

    /// Only on a stack of under two values does a step add more than one.
    fn headroom(&self) -> u64 {
        self.capacity.stack_values.saturating_sub(self.weight() + 2) as u64
    }

    /// A cell on the array's border stands for the far cells of its row or column too.
    fn agrees_with(&self, other: &Self, source: Point) -> bool {
        let leaves = |heading: &Heading| !self.space.area.contains(source.toward(*heading));
        let is_the_same = |heading| {
            self.has_far_cell_in_line(source, heading) == other.has_far_cell_in_line(source, heading)
        };
        self.space.get(source) == other.space.get(source)
            && Heading::STRAIGHT.into_iter().filter(leaves).all(is_the_same)
    }
}

fn pop_address(here: Entry, ir: &mut Builder<'_>) -> Address {
    let (mut y, mut x) = (ir.pop(), ir.pop());
    if here.mode & HAS_OFFSET != 0 {
        let offset = ir.dp(0);
        (x, y) = (ir.calculate(Code::Add, x, offset.x), ir.calculate(Code::Add, y, offset.y));
    }
    ir.locate(x, y, true).1
}

impl Funge {
    fn inside(&self, entry: Entry) -> Option<Entry> {
        Some(entry).filter(|entry| self.space.area.contains(entry.at))
    }

    fn address_of(&self, cell: Point) -> Address {
        Address::index((self.space.area.index_of(cell) as i64).into())
    }

    fn load_cell(&self, cell: Point, ir: &mut Builder<'_>) -> Operand {
        ir.load(self.address_of(cell))
    }

    /// A volatile cell, as long as it is none of `unless`.
    fn load_cell_unless(&self, cell: Point, unless: &[i64], ir: &mut Builder<'_>) -> Operand {
        let value = self.load_cell(cell, ir);
        unless.iter().for_each(|&other| ir.exit_if_equal(value, other));
        value
    }

    fn has_far_cell_in_line(&self, at: Point, heading: Heading) -> bool {
        let line = Line { start: at, delta: heading.delta() };
        let (first, last) = line.whole_span();
        self.space.far.first_on(line, first, last, &mut 0).is_some()
    }

    /// The next instruction after `from`; in a string, the next cell that is not blank.
    fn onward(&self, from: Entry, ir: &mut Builder<'_>) -> Option<Entry> {
        let (area, delta) = (self.space.area, from.heading.delta());
        let skipped: &[i64] = if from.mode & IN_STRING == 0 { &[BLANK, COMMENT] } else { &[BLANK] };
        let (mut at, mut in_comment) = (from.at, false);
        let length = if delta.y == 0 { area.width() } else { area.height() };
        for _ in 0..MAX_WAY.min(2 * length) {
            at = at + delta;
            if !area.contains(at) {
                ir.rely_on(area.nearest(at)).filter(|()| !self.has_far_cell_in_line(at, from.heading))?;
                at = area.nearest(at - Point::new(delta.x * 2 * length, delta.y * 2 * length));
                ir.rely_on(at)?;
            }
            let cell = self.space.get(at);
            if !in_comment && !skipped.contains(&cell) {
                ir.rely_on(at).unwrap_or_else(|| _ = self.load_cell_unless(at, skipped, ir));
                return Some(Entry { at, ..from });
            }
            ir.rely_on(at)?;
            in_comment ^= cell == COMMENT;
        }
        None
    }

    /// A way that cannot be translated is a side exit.
    fn branch(&self, here: Entry, index: Operand, ways: &[Heading], ir: &mut Builder<'_>) -> Option<Flow> {
        if let Some(index) = ir.constant(index) {
            return self.onward(Entry { heading: ways[index as usize], ..here }, ir).map(Flow::Next);
        }
        let exits: Vec<_> = ways.iter().map(|&heading| self.onward(Entry { heading, ..here }, ir)).collect();
        ir.branch(index, &exits)
    }

    fn translate_in_string(&self, here: Entry, cell: i64, ir: &mut Builder<'_>) -> Option<Entry> {
        let next = self.inside(Entry { at: here.at.toward(here.heading), ..here });
        if ir.is_volatile(here.at) && ![QUOTE, BLANK].contains(&cell) {
            let value = self.load_cell_unless(here.at, &[QUOTE, BLANK], ir);
            ir.push(value);
            return next;
        }
        ir.fetch(here.at)?;
        if cell == QUOTE {
            return self.onward(Entry { mode: here.mode & !IN_STRING, ..here }, ir);
        }
        ir.push(cell.into());
        if cell == BLANK { self.onward(here, ir) } else { next }
    }

    /// Only by a known count, and not over an edge, where it would depend on the bounds.
    fn translate_jump(&self, here: Entry, ir: &mut Builder<'_>) -> Option<Entry> {
        let (count, delta) = (ir.pop(), here.heading.delta());
        let count = ir.constant(count).filter(|count| (-MAX_WAY..MAX_WAY).contains(count))?;
        let last =
            self.inside(Entry { at: here.at + Point::new(delta.x * count, delta.y * count), ..here })?;
        let next = self.onward(last, ir)?;
        let distance = (next.at.x - last.at.x) * delta.x + (next.at.y - last.at.y) * delta.y;
        (distance == 1 || (distance > 1 && count >= 0)).then_some(next)
    }
}
