//! Funge-98's instructions in the IR.
//!
//! A step ends on the next instruction, so a block also relies on the blanks and comments that it passes.
//! A count or a target has to be known. Where it is computed, the block is made for its present value.

use super::Funge;
use super::cell::{BLANK, COMMENT, QUOTE, hex_digit};
use super::compile::{Inner, Known};
use super::execute::{turned_left, turned_right};
use super::fingerprints::translate_letter;
use crate::compiler::{Address, Builder, Code, Entry, Flow, Held, Operand, Range};
use crate::core::{Heading, MAX_COORDINATE, Point};
use crate::lang::funge::compile::translate_on_stack;
use crate::lang::funge::{branch_ways, symbol_of};

/// A longer way to the next instruction is not worth remembering cell by cell.
const MAX_WAY: i64 = 1 << 16;

/// The most repeats or values in one step, and the most values on an inner stack.
pub const MAX_COUNT: i64 = 15;

/// No step adds more to a pointer's weight. `{` adds most: its values, the offset and a stack.
pub const MAX_GROWTH: usize = MAX_COUNT as usize + 2 + super::ip::WEIGHT_OF_A_STACK;

/// The translation of one step. Its methods give `None` to leave that to the plain step.
pub struct Translation<'a, 'b> {
    pub funge: &'a Funge,
    pub ir: &'a mut Builder<'b>,
    /// The move that ends the step starts from this cell.
    pub at: Point,
    pub heading: Heading,
    pub known: Known,
}

impl<'a, 'b> Translation<'a, 'b> {
    pub fn new(funge: &'a Funge, here: Entry, ir: &'a mut Builder<'b>) -> Self {
        let known = Known::of(here.mode);
        ir.inner_depth = known.inner.map(|inner| inner.depth.into());
        Translation { funge, ir, at: here.at, heading: here.heading, known }
    }

    pub fn step(mut self) -> Option<Flow> {
        let (cell, beside) = (self.funge.space.get(self.at), self.at.toward(self.heading));
        if self.known.in_string {
            return self.step_in_string(cell).map(Flow::Next);
        }
        self.ir.fetch(self.at)?;
        let [left, right] =
            [turned_left, turned_right].map(|turn| Heading::of_delta(turn(self.heading.delta())));
        match symbol_of(cell) {
            arrow @ (b'>' | b'<' | b'^' | b'v') => self.heading = Heading::of_arrow(arrow.into())?,
            b'r' => self.heading = self.heading.turned(4),
            b'[' => self.heading = left?,
            b']' => self.heading = right?,
            b'x' => self.heading = self.pop_heading()?,
            b'?' => {
                let [north, east, south, west] = Heading::STRAIGHT.map(|heading| self.onward(heading));
                return Some(Flow::Random([north?, east?, south?, west?]));
            }
            symbol @ (b'_' | b'|') => {
                let value = self.ir.pop();
                let index = self.ir.truth(value);
                return self.branch(index, &branch_ways(symbol));
            }
            b'w' => {
                let (b, a) = (self.ir.pop(), self.ir.pop());
                let (is_less, is_greater) = (self.ir.less(a, b), self.ir.less(b, a));
                let index = self.ir.select(is_greater, 2.into(), is_less);
                return self.branch(index, &[self.heading, left?, right?]);
            }
            b'"' => {
                self.known.in_string = true;
                return self.entry(beside, self.heading).map(Flow::Next);
            }
            b'#' => self.at = beside,
            b'j' => return self.jump().map(Flow::Next),
            b'k' => self.repeat()?,
            b'\'' => {
                self.go_to(beside)?;
                let is_fixed = self.ir.rely_on(beside).is_some();
                let value = if is_fixed {
                    self.funge.space.get(beside).into()
                } else {
                    self.load_unless(beside, &[])
                };
                self.ir.push(value);
            }
            b's' => {
                self.go_to(beside)?;
                let held = self.ir.take();
                self.ir.put(self.index_of(beside), held);
            }
            b'p' => {
                let (address, held) = (self.pop_address(), self.ir.take());
                self.ir.put(address, held);
            }
            b'{' => self.begin_block()?,
            b'}' => self.end_block()?,
            b'u' => self.transfer_under()?,
            letter @ b'A'..=b'Z' => translate_letter(letter, &mut self, false)?,
            symbol => self.work_on_stack(symbol)?,
        }
        self.onward(self.heading).map(Flow::Next)
    }

    /// The instructions that `k` can repeat in the IR.
    fn work_on_stack(&mut self, symbol: u8) -> Option<()> {
        match symbol {
            b'z' => {}
            b'a'..=b'f' => self.ir.push(hex_digit(symbol).into()),
            b'A'..=b'Z' => translate_letter(symbol, self, true)?,
            b'g' => {
                let address = self.pop_address();
                let held = self.ir.get(address);
                self.ir.give(held);
            }
            b'n' => {
                let depth = self.ir.inner_depth.or_else(|| self.ir.assume_depth(MAX_COUNT as usize))?;
                // A pop, even of nothing, keeps this step from being taken for one without an effect.
                self.take_run(depth as i64 + 1);
            }
            _ => translate_on_stack(symbol, self.ir)?,
        }
        Some(())
    }

    pub fn pop_known(&mut self) -> Option<i64> {
        let value = self.ir.pop();
        self.ir.assume_value(value)
    }

    /// It may be negative.
    pub fn pop_small(&mut self) -> Option<i64> {
        self.pop_known().filter(|count| (-MAX_COUNT..=MAX_COUNT).contains(count))
    }

    pub fn pop_count(&mut self) -> Option<i64> {
        self.pop_small().filter(|&count| count >= 0)
    }

    pub fn pop_known_vector(&mut self) -> Option<Point> {
        let (y, x) = (self.pop_known()?, self.pop_known()?);
        Some(Point::new(x, y))
    }

    pub fn pop_heading(&mut self) -> Option<Heading> {
        Heading::of_delta(self.pop_known_vector()?).filter(|heading| heading.is_straight())
    }

    pub fn push_vector(&mut self, vector: impl Into<Address>) {
        let Address { x, y } = vector.into();
        self.ir.push(x);
        self.ir.push(y);
    }

    /// Bottom first.
    pub fn take_run(&mut self, count: i64) -> Vec<Held> {
        let mut run: Vec<Held> = (0..count).map(|_| self.ir.take()).collect();
        run.reverse();
        run
    }

    pub fn give_all(&mut self, values: impl IntoIterator<Item = Held>) {
        values.into_iter().for_each(|held| self.ir.give(held));
    }

    fn offset(&mut self) -> Address {
        if self.known.has_offset { self.ir.dp(0) } else { Point::ORIGIN.into() }
    }

    fn pop_address(&mut self) -> Address {
        let (y, x, offset) = (self.ir.pop(), self.ir.pop(), self.offset());
        let [x, y] =
            [(x, offset.x), (y, offset.y)].map(|(own, offset)| self.ir.calculate(Code::Add, own, offset));
        self.locate(x, y)
    }

    pub fn locate(&mut self, x: Operand, y: Operand) -> Address {
        if self.known.reaches_far { self.ir.locate_anywhere(x, y) } else { self.ir.locate(x, y, true).1 }
    }

    fn index_of(&self, cell: Point) -> Address {
        Address::index((self.funge.space.area.index_of(cell) as i64).into())
    }

    /// A volatile cell, as long as it is none of `unless`.
    fn load_unless(&mut self, cell: Point, unless: &[i64]) -> Operand {
        let value = self.ir.load(self.index_of(cell));
        unless.iter().for_each(|&other| self.ir.exit_if_equal(value, other));
        value
    }

    /// Puts the IP on `at`, from where it then moves on.
    pub fn go_to(&mut self, at: Point) -> Option<()> {
        self.at = at;
        self.funge.space.area.contains(at).then_some(())
    }

    fn entry(&self, at: Point, heading: Heading) -> Option<Entry> {
        let mut known = self.known;
        if let Some(inner) = &mut known.inner {
            inner.depth = self.ir.inner_depth.filter(|&depth| depth <= MAX_COUNT as usize)? as u8;
        }
        self.funge.space.area.contains(at).then(|| Entry { at, heading, mode: known.mode() })
    }

    /// The next instruction along `heading`; in a string, the next cell that is not blank.
    fn onward(&mut self, heading: Heading) -> Option<Entry> {
        let (space, delta) = (&self.funge.space, heading.delta());
        let skipped: &[i64] = if self.known.in_string { &[BLANK] } else { &[BLANK, COMMENT] };
        let (area, mut at, mut in_comment) = (space.area, self.at, false);
        let length = if delta.y == 0 { area.width() } else { area.height() };
        for _ in 0..MAX_WAY.min(2 * length) {
            at = at + delta;
            if !area.contains(at) {
                self.ir.rely_on(area.nearest(at)).filter(|()| !space.has_far_cell_in_line(at, delta))?;
                at = area.nearest(at - Point::new(delta.x * 2 * length, delta.y * 2 * length));
                self.ir.rely_on(at)?;
            }
            let cell = space.get(at);
            if !in_comment && !skipped.contains(&cell) {
                self.ir.rely_on(at).unwrap_or_else(|| _ = self.load_unless(at, skipped));
                return self.entry(at, heading);
            }
            self.ir.rely_on(at)?;
            in_comment ^= cell == COMMENT;
        }
        None
    }

    /// A way that cannot be translated is a side exit.
    fn branch(&mut self, index: Operand, ways: &[Heading]) -> Option<Flow> {
        if let Some(index) = self.ir.constant(index) {
            return self.onward(ways[index as usize]).map(Flow::Next);
        }
        let exits: Vec<_> = ways.iter().map(|&heading| self.onward(heading)).collect();
        self.ir.branch(index, &exits)
    }

    fn step_in_string(&mut self, cell: i64) -> Option<Entry> {
        if self.ir.is_volatile(self.at) && ![QUOTE, BLANK].contains(&cell) {
            let value = self.load_unless(self.at, &[QUOTE, BLANK]);
            self.ir.push(value);
        } else {
            self.ir.fetch(self.at)?;
            match cell {
                QUOTE => self.known.in_string = false,
                _ => self.ir.push(cell.into()),
            }
        }
        match cell {
            QUOTE | BLANK => self.onward(self.heading),
            _ => self.entry(self.at.toward(self.heading), self.heading),
        }
    }

    /// Not over an edge, where it would depend on the bounds.
    fn jump(&mut self) -> Option<Entry> {
        let (count, delta) =
            (self.pop_known().filter(|count| (-MAX_WAY..MAX_WAY).contains(count))?, self.heading.delta());
        self.go_to(self.at + Point::new(delta.x * count, delta.y * count))?;
        let next = self.onward(self.heading)?;
        let distance = (next.at.x - self.at.x) * delta.x + (next.at.y - self.at.y) * delta.y;
        (distance == 1 || (distance > 1 && count >= 0)).then_some(next)
    }

    fn repeat(&mut self) -> Option<()> {
        let (count, next) = (self.pop_count()?, self.onward(self.heading)?.at);
        self.ir.rely_on(next)?;
        if count == 0 {
            return self.go_to(next);
        }
        (0..count).try_for_each(|_| self.work_on_stack(symbol_of(self.funge.space.get(next))))
    }

    fn begin_block(&mut self) -> Option<()> {
        self.known.inner.is_none().then(|| self.ir.change_stack())??;
        let count = self.pop_count()?;
        let (moved, offset) = (self.take_run(count), self.offset());
        self.push_vector(offset);
        self.ir.inner_depth = Some(0);
        self.give_all(moved);
        self.ir.seek(self.at.toward(self.heading).into());
        let had_offset = std::mem::replace(&mut self.known.has_offset, true);
        self.known.inner = Some(Inner { depth: 0, had_offset });
        Some(())
    }

    fn end_block(&mut self) -> Option<()> {
        let Inner { had_offset, .. } = self.known.inner.take()?;
        self.ir.change_stack()?;
        let count = self.pop_count()?;
        let moved = self.take_run(count);
        self.leave_inner_stack();
        let (y, x, most) = (self.ir.pop(), self.ir.pop(), if had_offset { MAX_COORDINATE } else { 0 });
        for coordinate in [x, y] {
            let is_unusual = self.ir.is_outside(coordinate, Range::new(-most, most));
            self.ir.exit_if(is_unusual);
        }
        self.ir.seek(Address { x, y });
        self.known.has_offset = had_offset;
        self.give_all(moved);
        Some(())
    }

    /// Takes all its values, so that the stack under it is the top one.
    fn leave_inner_stack(&mut self) -> Vec<Held> {
        let depth = self.ir.inner_depth.take().unwrap_or(0);
        self.take_run(depth as i64)
    }

    fn transfer_under(&mut self) -> Option<()> {
        (self.known.inner.is_some() || self.known.has_under).then(|| self.ir.change_stack())??;
        let count = self.pop_small()?;
        let downwards = self.take_run(-count).into_iter().rev();
        if self.known.inner.is_none() {
            downwards.for_each(|held| self.ir.give_under(held.value));
            for _ in 0..count {
                let value = self.ir.take_under();
                self.ir.push(value);
            }
            return Some(());
        }
        let inner = self.leave_inner_stack();
        self.give_all(downwards);
        let upwards = self.take_run(count).into_iter().rev();
        self.ir.inner_depth = Some(0);
        self.give_all(inner.into_iter().chain(upwards));
        Some(())
    }
}
