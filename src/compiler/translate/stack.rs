//! One stack in symbols: what a block has popped of it, and what it has pushed since.

use super::values::Values;
use crate::compiler::ir::{Code, Effect, Operand, Range, Variable};
use crate::compiler::routes::{Held, Source};

pub(super) struct Stack {
    /// The stack on seat 0 lies in the window. Any other costs a call for each value.
    seat: usize,
    popped: usize,
    pushed: Vec<Held>,
    /// The lowest slot that a push has stored into, counted from above the top at the entry.
    lowest_push: Option<i64>,
}

impl Stack {
    pub fn on_seat(seat: usize) -> Self {
        Stack { seat, popped: 0, pushed: Vec::new(), lowest_push: None }
    }

    pub fn popped(&self) -> usize {
        self.popped
    }

    /// Bottom first.
    pub fn pushed(&self) -> &[Held] {
        &self.pushed
    }

    pub fn lowest_push(&self) -> Option<i64> {
        self.lowest_push
    }

    /// The value that was this far below the top at the entry.
    pub fn peek_at_entry(&self, below: usize, values: &mut Values) -> Held {
        let code = if self.seat == 0 { Code::Peek } else { Code::PeekAside };
        let args = [below, self.seat, 0].map(|arg| Operand::from(arg as i64));
        Held::new(values.emit(code, args, Range::ANY), Source::Slot(below as u32))
    }

    pub fn depth_at_entry(&self, values: &mut Values) -> Operand {
        let code = if self.seat == 0 { Code::Get(Variable::Depth) } else { Code::DepthAside };
        values.emit(code, [0, self.seat as i64, 0].map(Operand::from), Range::COUNT)
    }

    pub fn peek(&self, below: usize, values: &mut Values) -> Held {
        match below.checked_sub(self.pushed.len()) {
            Some(rest) => self.peek_at_entry(self.popped + rest, values),
            None => self.pushed[self.pushed.len() - 1 - below],
        }
    }

    pub fn take(&mut self, values: &mut Values) -> Held {
        self.pushed.pop().unwrap_or_else(|| {
            self.popped += 1;
            self.peek_at_entry(self.popped - 1, values)
        })
    }

    /// Leaves a value that has just been taken where it was, which is no store.
    pub fn put_back(&mut self, held: Held) {
        self.pushed.push(held);
    }

    pub fn give(&mut self, held: Held) {
        let height = self.pushed.len() as i64 - self.popped as i64;
        self.lowest_push = Some(self.lowest_push.map_or(height, |lowest| lowest.min(height)));
        self.pushed.push(held.moved());
    }

    /// What makes these changes to a stack outside the window.
    pub fn effects(&self) -> impl Iterator<Item = Effect> {
        let pops = (self.popped > 0).then(|| Effect::PopAside(self.seat, (self.popped as i64).into()));
        pops.into_iter().chain(self.pushed.iter().map(|held| Effect::PushAside(self.seat, held.value)))
    }
}
