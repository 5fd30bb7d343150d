//! The stack of stacks: `{`, `}` and `u`.

use super::ip::Cpu;
use super::transaction::Transaction;
use crate::core::say;
use crate::core::words::counted;
use crate::lang::funge::Values;

fn values(count: i64) -> String {
    counted(count.unsigned_abs(), "value")
}

impl Transaction<'_, '_> {
    fn refuse_single_stack(&mut self) {
        self.turn.title(|| "There is only one stack".to_owned());
        self.reflect();
    }

    pub(super) fn begin_block(&mut self) {
        let (count, Cpu { at, delta, offset, .. }) = (self.pop(), *self.cpu());
        if count >= 0 {
            say!(
                self.turn,
                "Begin a block: move {} to a new stack. The offset becomes {}.",
                values(count),
                at + delta
            );
        }
        let moved = self.take_run(count.max(0) as u64);
        if count < 0 && self.afford(count.unsigned_abs()) {
            (count..0).for_each(|_| self.push(0));
        }
        self.push_vector(offset);
        self.machine.ip.push_stack(Values::default());
        self.give_all(moved.iter());
        self.cpu().offset = at + delta;
    }

    pub(super) fn end_block(&mut self) {
        if self.machine.ip.level() == 0 {
            return self.refuse_single_stack();
        }
        let count = self.pop();
        if count >= 0 {
            say!(
                self.turn,
                "End the block: move {} to the stack under it, and take the offset back.",
                values(count)
            );
        }
        let moved = self.take_run(count.max(0) as u64);
        self.machine.ip.pop_stack();
        self.cpu().offset = self.pop_vector();
        self.take_run(count.min(0).unsigned_abs().min(self.depth() as u64));
        self.give_all(moved.iter());
    }

    pub(super) fn transfer_under(&mut self) {
        if self.machine.ip.level() == 0 {
            return self.refuse_single_stack();
        }
        let count = self.pop();
        let way = if count < 0 { "to" } else { "from" };
        say!(self.turn, "Move {}, one by one, {way} the stack under this one.", values(count));
        let downwards = self.take_run(count.min(0).unsigned_abs());
        let Some(top) = self.machine.ip.pop_stack() else { return };
        self.give_all(downwards.iter().rev());
        let upwards = self.take_run(count.max(0) as u64);
        self.machine.ip.push_stack(top);
        self.give_all(upwards.iter().rev());
    }
}
