//! What any instruction can do in its step, besides popping and pushing: reach cells and steer.
//! Nothing here can fail. What can is in `transaction.rs`.

use super::Funge;
use super::ip::{Cpu, Mode};
use crate::core::{Heading, Observer, Place, Point, Random, StackId, Target, Turn};
use crate::lang::funge::{Held, StackMachine, Step, Values};

impl<'io, O: Observer> Step<'_, 'io, Funge, O> {
    /// The same step, for a rare instruction that leaves the pointer's fate alone. A call on the step
    /// itself would keep all others from holding it in registers.
    #[inline(always)]
    pub fn aside(&mut self) -> Step<'_, 'io, Funge, O> {
        Step::new(self.machine, Turn { io: self.turn.io, observer: self.turn.observer })
    }

    #[inline(always)]
    pub fn cpu(&mut self) -> &mut Cpu {
        &mut self.machine.ip.cpu
    }

    pub fn depth(&self) -> usize {
        self.machine.ip.stack.len()
    }

    /// Tells of all that `act` does in one clause.
    #[inline(always)]
    pub fn in_one_clause<T>(
        &mut self,
        verb: &'static str,
        act: impl FnOnce(&mut Self) -> T,
        object: impl FnOnce(&T) -> String,
    ) -> T {
        let was_muted = self.turn.mute(true);
        let result = act(self);
        self.turn.mute(was_muted);
        self.turn.clause(verb, || object(&result));
        result
    }

    #[inline(always)]
    pub fn pop_vector(&mut self) -> Point {
        let (x, y) = self.in_one_clause("pop", Self::pop_two, |(x, y)| format!("({x},{y})"));
        Point::new(x, y)
    }

    /// Pops a vector, and adds the storage offset.
    #[inline(always)]
    pub fn pop_address(&mut self) -> Point {
        self.pop_vector() + self.cpu().offset
    }

    #[inline(always)]
    pub fn fetch(&mut self, at: Point) -> Held {
        let held = Held { value: self.machine.space.fetch(at), from: Some(Place::Code(at)) };
        self.turn.read(held.from);
        self.turn.clause("get", || format!("cell {at}"));
        held
    }

    /// Pushes a copy of a cell, and returns its value.
    #[inline(always)]
    pub fn get(&mut self, at: Point) -> i64 {
        let held = self.fetch(at);
        self.give(held);
        held.value
    }

    /// Stores a value that is being moved, and returns what the cell held.
    #[inline(always)]
    pub fn store(&mut self, at: Point, held: Held) -> i64 {
        self.tell_move(Place::Code(at), held);
        self.set_cell(at, held.value)
    }

    /// Stores a value that has been made.
    pub fn put(&mut self, at: Point, value: i64) {
        self.turn.made(Place::Code(at), String::new);
        self.set_cell(at, value);
    }

    #[inline(always)]
    fn set_cell(&mut self, at: Point, new: i64) -> i64 {
        self.turn.clause("put", || format!("{new} into {at}"));
        let old = self.machine.space.get(at);
        if old != new {
            self.machine.space.set(at, new);
            self.turn.changed(Target::Code(at), || (old.into(), new.into()));
        }
        old
    }

    #[inline(always)]
    pub fn steer(&mut self, delta: Point) {
        self.cpu().delta = delta;
        if self.turn.is_rehearsal() {
            let pointer = self.cpu().pointer();
            match pointer.heading {
                Some(heading) => self.turn.clause("head", || heading.to_string()),
                None if delta == Point::ORIGIN => self.turn.clause("stand", || "still".to_owned()),
                None => self.turn.clause("fly", || format!("by {delta} {}", pointer.arrow().unwrap_or(' '))),
            }
        }
    }

    #[inline]
    pub fn reflect(&mut self) {
        self.turn.computed_branch();
        self.cpu().delta = Point::ORIGIN - self.cpu().delta;
        self.turn.clause("reflect", String::new);
    }

    /// The next cell on the IP's way. Beyond both edges there are blanks, so it need not wrap.
    #[inline(always)]
    pub fn ahead(&mut self) -> Point {
        self.cpu().at + self.cpu().delta
    }

    /// Puts the IP on `at`. The move that ends every step then starts from there.
    #[inline]
    pub fn place_ip(&mut self, at: Point) {
        self.cpu().at = at;
        let next = self.ahead();
        self.turn.clause("go on at", || next.to_string());
    }
}

impl StackMachine for Funge {
    #[inline]
    fn stack(&mut self) -> (&mut Values, StackId) {
        let id = self.ip.stack_id();
        (&mut self.ip.stack, id)
    }

    fn head(&mut self, heading: Heading) {
        self.ip.cpu.delta = heading.delta();
    }

    fn generator(&mut self) -> &mut Random {
        &mut self.shared.random
    }

    fn toggle_string(&mut self) -> bool {
        let begins = self.ip.cpu.mode == Mode::Code;
        self.ip.cpu.mode = if begins { Mode::String } else { Mode::Code };
        begins
    }
}
