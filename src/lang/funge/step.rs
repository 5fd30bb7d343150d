//! One step in the making, with pops and pushes that tell the turn what they do.

use crate::core::{Heading, Inspect, Observer, Place, Random, Stack, StackId, Turn, say};

/// Its chunks are small, since a step that can fail first copies the part above them.
pub type Values = Stack<i64, 64>;

/// What the shared instructions need of a machine. Each method concerns the pointer whose turn it is.
pub trait StackMachine: Inspect {
    fn stack(&mut self) -> (&mut Values, StackId);

    fn head(&mut self, heading: Heading);

    fn generator(&mut self) -> &mut Random;

    /// Begins or ends a string, and returns whether one has begun.
    fn toggle_string(&mut self) -> bool;
}

pub struct Step<'a, 'io, M, O> {
    pub machine: &'a mut M,
    pub turn: Turn<'a, 'io, O>,
    pub fate: Fate,
}

/// What becomes of the pointer after its step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    GoesOn,
    Stops,
    Quits(u8),
}

/// A value that an instruction has picked up, and where it lay. A zero from beyond the stack's
/// bottom lay nowhere.
#[derive(Clone, Copy)]
pub struct Held {
    pub value: i64,
    pub from: Option<Place>,
}

impl<'a, 'io, M: StackMachine, O: Observer> Step<'a, 'io, M, O> {
    pub fn new(machine: &'a mut M, turn: Turn<'a, 'io, O>) -> Self {
        Step { machine, turn, fate: Fate::GoesOn }
    }

    /// The slot that the next push fills.
    #[inline(always)]
    fn free_slot(&mut self) -> Place {
        let (values, stack) = self.machine.stack();
        Place::Slot { stack, index: values.len() }
    }

    /// Pops a value that is to be moved.
    #[inline(always)]
    pub fn take(&mut self) -> Held {
        let popped = self.machine.stack().0.pop();
        let mut held = Held { value: popped.unwrap_or(0), from: None };
        if self.turn.observer.hears_details() {
            held.from = popped.map(|_| self.free_slot());
            self.turn.read(held.from);
            self.turn.clause("pop", || held.value.to_string());
        }
        held
    }

    /// Pops a value that is to be calculated with.
    #[inline(always)]
    pub fn pop(&mut self) -> i64 {
        self.take().value
    }

    /// Returns the values in the order in which they were pushed.
    #[inline(always)]
    pub fn pop_two(&mut self) -> (i64, i64) {
        let (b, a) = (self.pop(), self.pop());
        (a, b)
    }

    /// Copies the value that lies `below` the top.
    #[inline(always)]
    pub fn peek(&mut self, below: usize) -> Held {
        let (values, stack) = self.machine.stack();
        let value = values.below_top(below);
        let from = value.map(|_| Place::Slot { stack, index: values.len() - 1 - below });
        self.turn.read(from);
        Held { value: value.unwrap_or(0), from }
    }

    /// Tells the turn that `to` gets the value that is held.
    #[inline(always)]
    pub fn tell_move(&mut self, to: Place, held: Held) {
        match held.from {
            Some(from) => self.turn.moved(to, from),
            None => self.turn.made_from(to, None, || "the stack was empty".to_owned()),
        }
    }

    /// Pushes a value that is being moved.
    #[inline(always)]
    pub fn give(&mut self, held: Held) {
        if self.turn.observer.hears_details() {
            let slot = self.free_slot();
            self.tell_move(slot, held);
            self.turn.clause("push", || held.value.to_string());
        }
        self.machine.stack().0.push(held.value);
    }

    /// Pushes a value that has been made. `words` tell how.
    #[inline(always)]
    pub fn push_as(&mut self, value: i64, words: impl FnOnce() -> String) {
        if self.turn.observer.hears_details() {
            let slot = self.free_slot();
            self.turn.made(slot, words);
            self.turn.clause("push", || value.to_string());
        }
        self.machine.stack().0.push(value);
    }

    /// Pushes a value that has been made. Its recipe is the instruction's title with its operands.
    #[inline(always)]
    pub fn push(&mut self, value: i64) {
        self.push_as(value, String::new);
    }

    #[inline(always)]
    pub fn push_literal(&mut self, value: i64) {
        self.push_as(value, || "a literal".to_owned());
        say!(self.turn, "Push {value}.");
    }
}
