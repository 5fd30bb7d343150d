//! The commands that change the run.

use std::rc::Rc;

use super::{Refusal, Session};
use crate::core::words::{counted, grouped};
use crate::debugger::Expression;
use crate::history::{RunInputs, Timeline};

/// ", which drops 2 later edits", or nothing.
pub(super) fn dropping(count: usize) -> String {
    if count == 0 { String::new() } else { format!(", which drops {}", counted(count, "later edit")) }
}

impl Session {
    pub(super) fn set(&mut self, place: &Expression, value: &Expression) -> Result<(), Refusal> {
        if self.view().halted() {
            return Err("the program has ended; go back to a step before its end to change it".into());
        }
        let present = self.timeline().present();
        let (target, value) =
            (place.place(present).map_err(String::from)?, value.value(present).map_err(String::from)?);
        let (name, shown) = (self.name_of(target), self.layout().brief(target, &value));
        let dropped =
            self.run.timeline.set(target, value).map_err(|why| format!("cannot set {name}: {why}"))?;
        self.run_branched();
        self.notice(format!("set {name} to {shown} at step {}{}", grouped(self.step()), dropping(dropped)));
        Ok(())
    }

    pub(super) fn restart(&mut self, seed: Option<u64>) -> Result<(), Refusal> {
        if let Some(seed) = seed {
            self.run.program = Rc::new(self.program().with_seed(seed)?);
        }
        let inputs = self.timeline().inputs().for_restart();
        if seed.is_some() || inputs.edits.len() < self.timeline().inputs().edits.len() {
            self.run.actions.forget_undone();
        }
        self.begin_again(inputs);
        let input =
            if self.timeline().inputs().input.is_empty() { "" } else { "; `input clear` forgets the input" };
        self.notice(format!("started again{input}"));
        Ok(())
    }

    /// After a change to the run that is no `undo` or `redo`.
    pub(super) fn run_branched(&mut self) {
        self.run.actions.forget_undone();
        self.history_changed();
    }

    pub(super) fn begin_again(&mut self, inputs: RunInputs) {
        self.run.timeline =
            Timeline::new(self.program().start(), inputs, self.program().lints(), self.limits.history_bytes);
        self.history_changed();
    }
}
