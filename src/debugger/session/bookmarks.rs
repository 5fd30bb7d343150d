//! The commands that set marks, go to them, and take jumps back.

use super::{Refusal, Reply, Session};
use crate::core::words::{grouped, printable};
use crate::debugger::{Direction, Marks};

impl Session {
    pub fn marks(&self) -> &Marks {
        &self.run.marks
    }

    /// The step that `jump` would go to.
    pub fn jump_ahead(&self, direction: Direction) -> Option<u64> {
        self.run.jumps.peek(self.destination(), direction)
    }

    pub(super) fn note_jump(&mut self) {
        if !self.scripts.is_restoring() {
            self.run.jumps.leave(self.destination());
        }
    }

    pub(super) fn retrace_jump(&mut self, direction: Direction) -> Result<(), Refusal> {
        let step = self.run.jumps.retrace(self.destination(), direction).ok_or(match direction {
            Direction::Backward => "there is no jump to take back",
            Direction::Forward => "no jump has been taken back",
        })?;
        self.seek(step);
        Ok(())
    }

    pub(super) fn add_mark(&mut self, step: Option<u64>, text: String) -> Result<(), Refusal> {
        let step = step.unwrap_or(self.destination());
        self.run.marks.put(step, text)?;
        self.notice(format!("marked step {}", grouped(step)));
        Ok(())
    }

    pub(super) fn remove_mark(&mut self, step: Option<u64>) -> Result<(), Refusal> {
        let step = step.unwrap_or(self.destination());
        if !self.run.marks.remove(step) {
            return Err(format!("step {} has no mark; `marks` lists them", grouped(step)).into());
        }
        self.notice(format!("removed the mark at step {}", grouped(step)));
        Ok(())
    }

    pub(super) fn go_to_mark(&mut self, direction: Direction) -> Result<(), Refusal> {
        let side = if direction == Direction::Forward { "after" } else { "before" };
        let step = self.marks().beside(self.destination(), direction);
        let step = step.ok_or_else(|| format!("there is no mark {side} this step; `mark` sets one"))?;
        self.seek(step);
        Ok(())
    }

    pub(super) fn list_marks(&mut self) {
        let rows: Vec<String> =
            self.marks().iter().map(|(step, text)| format!("{step}\t{}", printable(text))).collect();
        if rows.is_empty() {
            return self.notice("there are no marks; `mark` sets one".to_owned());
        }
        self.reply(Reply::Table { title: "Marks", columns: &["step", "text"], rows: rows.join("\n") });
    }
}
