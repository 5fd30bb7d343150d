//! Funge-98's instructions in the IR.
//!
//! A step ends on the next pointer's next instruction, so a block also relies on the blanks and comments on the way there.
//! A count or a target has to be known. Where it is computed, the block is made for its present value.

use super::Funge;
use super::cell::{BLANK, QUOTE, hex_digit};
use super::compile::{Inner, Known};
use super::execute::{turned_left, turned_right};
use super::fingerprints::translate_letter;
use super::ip::Mode;
use super::waiting::Waiting;
use super::ways::{MAX_WAY, index_of, load_unless, settle};
use crate::compiler::{Address, Builder, Code, Entry, Flow, Held, Operand, Range};
use crate::core::{Heading, MAX_COORDINATE, Point};
use crate::lang::funge::compile::translate_on_stack;
use crate::lang::funge::{branch_ways, symbol_of};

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
    mode: Mode,
    pub known: Known,
    here: Entry,
}

impl<'a, 'b> Translation<'a, 'b> {
    pub fn new(funge: &'a Funge, here: Entry, ir: &'a mut Builder<'b>) -> Self {
        let known = Known::of(here.mode);
        ir.inner_depth = known.inner.map(|inner| inner.depth.into());
        Translation { funge, ir, at: here.at, heading: here.heading, mode: Mode::Code, known, here }
    }

    pub fn step(mut self) -> Option<Flow> {
        let (cell, beside) = (self.funge.space.get(self.at), self.at.toward(self.heading));
        if !self.is_alone() && !self.ir.may_use_other_stacks() {
            return None;
        }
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
            b'"' => self.mode = Mode::String,
            b'#' => self.at = beside,
            b'j' => self.jump()?,
            b'k' => self.repeat()?,
            b'\'' => {
                self.go_to(beside)?;
                let is_fixed = self.ir.rely_on(beside).is_some();
                let value = if is_fixed {
                    self.funge.space.get(beside).into()
                } else {
                    load_unless(beside, &[], &self.funge.space, self.ir)
                };
                self.ir.push(value);
            }
            b's' => {
                self.go_to(beside)?;
                let held = self.ir.take();
                self.ir.put(index_of(beside, &self.funge.space), held);
            }
            b'p' => {
                let (address, held) = (self.pop_address(), self.ir.take());
                self.ir.put(address, held);
            }
            // The seats are those of the other pointers, and all share one offset.
            b'{' | b'}' | b'u' if !self.is_alone() => return None,
            b'{' => self.begin_block()?,
            b'}' => self.end_block()?,
            b'u' => self.transfer_under()?,
            letter @ b'A'..=b'Z' => translate_letter(letter, &mut self, false)?,
            symbol => self.work_on_stack(symbol)?,
        }
        self.onward(self.heading).map(Flow::Next)
    }

    fn is_alone(&self) -> bool {
        self.funge.waiting.is_empty()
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

    /// Puts the IP on `at`, from where it then moves on.
    pub fn go_to(&mut self, at: Point) -> Option<()> {
        self.at = at;
        self.funge.space.area.contains(at).then_some(())
    }

    /// The pointer after the move that ends its step.
    fn moved(&self, heading: Heading) -> Waiting {
        Waiting { at: self.at.toward(heading), heading, mode: self.mode }
    }

    /// The next instruction on the pointer's way.
    fn look_ahead(&mut self) -> Option<Point> {
        settle(self.moved(self.heading), &self.funge.space, self.ir)
    }

    /// Ends the step with a move along `heading`, and gives the turn to the next pointer.
    fn onward(&mut self, heading: Heading) -> Option<Entry> {
        let (space, mut next, mut known) = (&self.funge.space, self.moved(heading), self.known);
        let (mut waiting, others) = (self.here.waiting, self.funge.waiting.len());
        if let Some(first) = Waiting::all_at(&self.here, space.area).next() {
            waiting[0] = std::mem::replace(&mut next, first).packed(space.area)?;
            waiting[..others].rotate_left(1);
            known.seat = (known.seat + 1) % (others as u8 + 1);
        }
        if let Some(inner) = &mut known.inner {
            inner.depth = self.ir.inner_depth.filter(|&depth| depth <= MAX_COUNT as usize)? as u8;
        }
        known.in_string = next.mode != Mode::Code;
        Some(Entry { at: settle(next, space, self.ir)?, heading: next.heading, mode: known.mode(), waiting })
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
            let value = load_unless(self.at, &[QUOTE, BLANK], &self.funge.space, self.ir);
            self.ir.push(value);
        } else {
            self.ir.fetch(self.at)?;
            if cell != QUOTE {
                self.ir.push(cell.into());
            }
        }
        self.mode = match cell {
            QUOTE => Mode::Code,
            BLANK => Mode::AfterBlank,
            _ => Mode::String,
        };
        self.onward(self.heading)
    }

    /// Not over an edge, where it would depend on the bounds.
    fn jump(&mut self) -> Option<()> {
        let (count, delta) =
            (self.pop_known().filter(|count| (-MAX_WAY..MAX_WAY).contains(count))?, self.heading.delta());
        self.go_to(self.at + Point::new(delta.x * count, delta.y * count))?;
        let next = self.look_ahead()?;
        let distance = (next.x - self.at.x) * delta.x + (next.y - self.at.y) * delta.y;
        (distance == 1 || (distance > 1 && count >= 0)).then_some(())
    }

    fn repeat(&mut self) -> Option<()> {
        let (count, next) = (self.pop_count()?, self.look_ahead()?);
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
        let inner = self.leave_inner_stack();
        self.ir.seat = usize::from(self.known.inner.is_none());
        self.give_all(downwards);
        let upwards = self.take_run(count).into_iter().rev();
        self.ir.seat = 0;
        self.ir.inner_depth = self.known.inner.map(|_| 0);
        self.give_all(inner.into_iter().chain(upwards));
        Some(())
    }
}

/// See [`Compile::last_to_run`](crate::compiler::Compile::last_to_run). A pointer that waits is in the row where it would settle.
pub fn last_to_run(funge: &Funge, next: Entry, ir: &mut Builder<'_>) -> Option<Entry> {
    let (mut last, mut known) = (next, Known::of(next.mode));
    for waiting in Waiting::all_at(&next, funge.space.area) {
        let at = settle(waiting, &funge.space, ir)?;
        ir.rely_on(at).or((waiting.heading.delta().y == 0).then_some(()))?;
        known.seat = (known.seat + 1) % (funge.waiting.len() as u8 + 1);
        last = Entry::new(at, waiting.heading, known.mode());
    }
    Some(last)
}
