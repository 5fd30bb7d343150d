//! Steps to come back to: the user's marks, and the list of jumps.

use std::collections::{BTreeMap, VecDeque};

use crate::core::words::grouped;
use crate::debugger::Direction;

const MAX_MARKS: usize = 1000;
const MAX_JUMPS: usize = 1000;

/// The marked steps, each with its text, which may be empty.
#[derive(Clone, Default)]
pub struct Marks(BTreeMap<u64, String>);

impl Marks {
    pub fn iter(&self) -> impl Iterator<Item = (u64, &str)> {
        self.0.iter().map(|(&step, text)| (step, text.as_str()))
    }

    pub fn at(&self, step: u64) -> Option<&str> {
        self.0.get(&step).map(String::as_str)
    }

    pub(super) fn put(&mut self, step: u64, text: String) -> Result<(), String> {
        if self.0.len() == MAX_MARKS && self.at(step).is_none() {
            return Err(format!("there are {MAX_MARKS} marks, which is the limit; `unmark` some"));
        }
        self.0.insert(step, text);
        Ok(())
    }

    pub(super) fn remove(&mut self, step: u64) -> Result<(), String> {
        let missing = || format!("step {} has no mark; `marks` lists them", grouped(step));
        self.0.remove(&step).map(drop).ok_or_else(missing)
    }

    /// The nearest marked step after `step`, or before it.
    pub fn beside(&self, step: u64, direction: Direction) -> Result<u64, String> {
        let (found, side) = match direction {
            Direction::Forward => (self.0.range(step.saturating_add(1)..).next(), "after"),
            Direction::Backward => (self.0.range(..step).next_back(), "before"),
        };
        found
            .map(|(&step, _)| step)
            .ok_or_else(|| format!("there is no mark {side} this step; `mark` sets one"))
    }
}

/// The steps where jumps began. As in an editor, a new jump forgets those that were taken back.
#[derive(Clone, Default)]
pub struct Jumps {
    /// In both lists, the nearest jump is the last.
    behind: VecDeque<u64>,
    ahead: VecDeque<u64>,
}

impl Jumps {
    /// Notes that a jump leaves `step`.
    pub fn leave(&mut self, step: u64) {
        if self.behind.back() != Some(&step) {
            self.behind.push_back(step);
        }
        self.behind.drain(..self.behind.len().saturating_sub(MAX_JUMPS));
        self.ahead.clear();
    }

    /// Where [`retrace`](Self::retrace) would lead. A jump that went nowhere does not count.
    pub fn peek(&self, now: u64, direction: Direction) -> Option<u64> {
        let side = if direction == Direction::Backward { &self.behind } else { &self.ahead };
        side.iter().copied().rfind(|&step| step != now)
    }

    /// Takes a jump back, or makes it again, and gives the step to go to.
    pub fn retrace(&mut self, now: u64, direction: Direction) -> Result<u64, &'static str> {
        let target = self.peek(now, direction).ok_or(match direction {
            Direction::Backward => "there is no jump to take back",
            Direction::Forward => "no jump has been taken back",
        })?;
        let (from, to) = match direction {
            Direction::Backward => (&mut self.behind, &mut self.ahead),
            Direction::Forward => (&mut self.ahead, &mut self.behind),
        };
        while from.pop_back() != Some(target) {}
        to.push_back(now);
        Ok(target)
    }
}
