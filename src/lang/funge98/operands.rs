//! How the larger instructions pop and push: vectors, strings and whole runs of values.

use super::transaction::Transaction;
use crate::core::{Place, Point, StackId};
use crate::lang::funge::Held;
use crate::lang::funge::words::{quoted, quoted_bytes};

const SHORT_STRING: usize = 16;

/// Values from the top of a stack, bottom first, with zeros for those that it lacked.
pub struct Run {
    values: Vec<i64>,
    stack: StackId,
    /// The index of the slot above the last value.
    end: usize,
}

impl Run {
    pub fn values(&self) -> &[i64] {
        &self.values
    }

    pub fn into_values(self) -> Vec<i64> {
        self.values
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Held> {
        self.values.iter().enumerate().map(|(offset, &value)| {
            let index = (self.end + offset).checked_sub(self.values.len());
            Held { value, from: index.map(|index| Place::Slot { stack: self.stack, index }) }
        })
    }
}

impl Transaction<'_, '_> {
    /// Pushes a copy of the value that lies `below` the top.
    pub fn pick(&mut self, below: usize) {
        let picked = self.peek(below);
        self.give(picked);
    }

    /// Writes `bytes`, which show the value `shown`, or else are made from the operands.
    pub fn write(&mut self, bytes: &[u8], shown: Option<Held>) {
        match shown {
            Some(held) => self.tell_move(self.turn.output(), held),
            None => self.turn.made(self.turn.output(), String::new),
        }
        self.turn.clause("write", || quoted_bytes(bytes));
        self.turn.io.write(bytes);
    }

    pub fn push_vector(&mut self, vector: Point) {
        let push = |step: &mut Self| [vector.x, vector.y].map(|value| step.push(value));
        self.in_one_clause("push", push, |_| format!("({vector})"));
    }

    /// The length of the string on top of the stack. A string has its first character on top, and a 0 ends it.
    pub fn string_length(&self) -> usize {
        self.machine.ip.stack.top_first().position(|value| value == 0).unwrap_or(self.depth())
    }

    /// Pops a string onto the end of `text`.
    pub fn pop_string_onto(&mut self, text: &mut Vec<i64>) {
        let (start, length) = (text.len(), self.string_length());
        if self.afford(length as u64 + 1) {
            // There is room for a short string more, since growing a vector takes longer than filling it.
            text.reserve(length + SHORT_STRING);
            let was_muted = self.turn.mute(true);
            text.extend((0..length).map(|_| self.pop()));
            self.pop();
            self.turn.mute(was_muted);
            self.turn.clause("pop", || quoted(&text[start..]));
        }
    }

    pub fn pop_string(&mut self) -> Vec<i64> {
        let mut text = Vec::new();
        self.pop_string_onto(&mut text);
        text
    }

    pub fn pop_bytes(&mut self) -> Vec<u8> {
        self.pop_string().iter().map(|&value| value as u8).collect()
    }

    pub fn push_string<T: Copy + Into<i64>>(&mut self, text: &[T]) {
        if self.afford(text.len() as u64) {
            let push = |step: &mut Self| {
                step.push(0);
                text.iter().rev().for_each(|&value| step.push(value.into()));
            };
            self.in_one_clause("push", push, |()| {
                quoted(&Vec::from_iter(text.iter().map(|&value| value.into())))
            });
        }
    }

    pub fn take_run(&mut self, count: u64) -> Run {
        let (stack, end) = (self.machine.ip.stack_id(), self.depth());
        let count = if self.afford(count) { count } else { 0 };
        let mut values: Vec<i64> = (0..count).map(|_| self.pop()).collect();
        values.reverse();
        Run { values, stack, end }
    }

    pub fn give_all(&mut self, values: impl IntoIterator<Item = Held>) {
        values.into_iter().for_each(|held| self.give(held));
    }
}
