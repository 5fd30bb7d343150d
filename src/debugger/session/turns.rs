//! Stepping one of several pointers alone.

use super::{Refusal, Session};
use crate::core::{Inspect, Pace};
use crate::debugger::Direction;
use crate::debugger::checker::Trigger;
use crate::debugger::job::{Goal, Job};

/// More steps than lie between two turns of a pointer, in any language.
const LONGEST_ROUND: u64 = 1 << 18;

fn has_pointer(view: &dyn Inspect, id: u32) -> bool {
    view.pointers().iter().any(|ip| ip.id == id)
}

impl Session {
    pub(super) fn go_to_turn(&mut self, direction: Direction, id: u32) -> Result<(), Refusal> {
        if direction == Direction::Backward {
            self.start(Job::backward_within(self.timeline(), Trigger::Turn(id), LONGEST_ROUND));
            return Ok(());
        }
        if !has_pointer(self.view(), id) {
            return Err(format!("there is no pointer {id} at this step").into());
        }
        // Only its own step can end it, and that is the next one or none before its turn.
        let mut next = self.timeline().present().fork();
        next.explore(self.timeline().inputs(), Pace::ONE_STEP, &Default::default());
        if has_pointer(next.view(), id) {
            let limit = self.step().saturating_add(LONGEST_ROUND);
            self.start(Job::forward(self.timeline(), vec![Trigger::Turn(id)], limit, Goal::Own));
        } else {
            self.notice(format!("pointer {id} has stopped"));
            self.seek(next.step);
        }
        Ok(())
    }
}
