//! The program's input: from the host's file or pipe, and from the `input` command.

use super::edits::dropping;
use super::{Refusal, Session, Waiting};
use crate::core::words::grouped;
use crate::debugger::{Feed, MAX_INPUT};

/// Reading this many bytes again costs nothing worth avoiding.
const SHORT_READ: usize = 1 << 12;

impl Session {
    /// Whether the run is held up until the user types input.
    pub fn wants_typed_input(&self) -> bool {
        self.waiting == Some(Waiting::ForUser)
    }

    /// Takes what the host's file or pipe already holds, until there are `enough` bytes.
    pub fn collect_input(&mut self, enough: usize) {
        while self.layout().reads_input && !self.timeline().inputs().input_closed && self.input_len() < enough
        {
            match self.host.more_input(false) {
                Feed::Bytes(bytes) => _ = self.run.timeline.add_input(&bytes),
                Feed::End => self.run.timeline.close_input(),
                Feed::Pending | Feed::Keyboard => break,
            }
        }
    }

    /// Asks the host for the input that the next step needs. Tells whether the run can go on.
    pub(super) fn fetch_input(&mut self) -> Result<bool, Refusal> {
        self.run.timeline.drop_read_input();
        let (length, unread) = (self.input_len(), self.input_len() - self.timeline().present().io.read);
        if self.timeline().has_history() {
            self.check_input_room(1)?;
        } else if unread > MAX_INPUT {
            return Err(
                format!("one step has read past the limit of {} MiB of input", MAX_INPUT >> 20).into()
            );
        }
        self.waiting = None;
        let most = if self.timeline().has_history() { MAX_INPUT } else { usize::MAX };
        match self.host.more_input(true) {
            Feed::Bytes(bytes) => {
                self.run.timeline.add_input(&bytes);
                // A step that is tried again reads from its start, so a long read has to grow by doubling.
                self.collect_input(if unread > SHORT_READ { (length + unread).min(most) } else { 0 });
            }
            Feed::End => self.run.timeline.close_input(),
            Feed::Pending => self.waiting = Some(Waiting::ForHost),
            Feed::Keyboard => self.waiting = Some(Waiting::ForUser),
        }
        Ok(self.waiting.is_none())
    }

    pub(super) fn add_input(&mut self, bytes: &[u8]) -> Result<(), Refusal> {
        if !self.layout().reads_input {
            return Err(format!("{} programs read no input", self.program().language.title).into());
        }
        self.collect_input_unless_restoring();
        if !self.scripts.is_restoring() {
            self.check_input_room(bytes.len())?;
        }
        self.waiting = None;
        if let Some(dropped) = self.run.timeline.add_input(bytes) {
            self.run_branched();
            let step = grouped(self.step());
            self.notice(format!(
                "the input's end had been read, so this is an edit at step {step}{}",
                dropping(dropped)
            ));
        }
        Ok(())
    }

    pub(super) fn end_input(&mut self) {
        self.collect_input_unless_restoring();
        self.waiting = None;
        self.run.timeline.close_input();
    }

    pub(super) fn clear_input(&mut self) {
        self.host.drop_input();
        let dropped = self.run.timeline.forget_unread_input();
        self.run_branched();
        self.notice(format!("forgot the unread input{}", dropping(dropped)));
    }

    /// What a command adds comes after what the file or pipe holds.
    pub(super) fn collect_input_unless_restoring(&mut self) {
        if !self.scripts.is_restoring() {
            self.collect_input(MAX_INPUT);
        }
    }

    fn input_len(&self) -> usize {
        self.timeline().inputs().input.len()
    }

    fn check_input_room(&self, more: usize) -> Result<(), String> {
        if self.input_len() + more > MAX_INPUT {
            return Err(format!(
                "the debugger keeps at most {} MiB of input; `gridbug run` takes any amount",
                MAX_INPUT >> 20
            ));
        }
        Ok(())
    }
}
