//! How the larger instructions pop and push: vectors, strings and whole runs of values.

use super::transaction::Transaction;
use crate::core::{Place, Point, StackId};
use crate::lang::funge::Held;
use crate::lang::funge::words::{quoted, quoted_bytes};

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

    /// A string has its first character on top, and a 0 ends it.
    pub fn pop_string(&mut self) -> Vec<i64> {
        let next = |step: &mut Self| step.afford(1).then(|| step.pop()).filter(|&value| value != 0);
        let pop = |step: &mut Self| Vec::from_iter(std::iter::from_fn(|| next(step)));
        self.in_one_clause("pop", pop, |text| quoted(text))
    }

    pub fn pop_bytes(&mut self) -> Vec<u8> {
        self.pop_string().into_iter().map(|value| value as u8).collect()
    }

    pub fn push_string(&mut self, text: &[i64]) {
        if self.afford(text.len() as u64) {
            let push =
                |step: &mut Self| [0].iter().chain(text.iter().rev()).for_each(|&value| step.push(value));
            self.in_one_clause("push", push, |()| quoted(text));
        }
    }

    pub fn push_bytes(&mut self, text: &[u8]) {
        self.push_string(&Vec::from_iter(text.iter().map(|&byte| i64::from(byte))));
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
