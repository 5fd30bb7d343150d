//! The commands that change the run.

use std::rc::Rc;

use super::{Refusal, Session};
use crate::debugger::Run;
use crate::history::RunInputs;

impl Session {
    pub(super) fn restart(&mut self, seed: Option<u64>) -> Result<(), Refusal> {
        if let Some(seed) = seed {
            self.workspace.program = Rc::new(self.program().with_seed(seed)?);
        }
        let inputs = self.timeline().inputs().for_restart();
        if seed.is_some() || inputs.edits.len() < self.timeline().inputs().edits.len() {
            self.workspace.actions.forget_undone();
        }
        self.begin_again(inputs);
        let input =
            if self.timeline().inputs().input.is_empty() { "" } else { "; `input clear` forgets the input" };
        self.notice(format!("started again{input}"));
        Ok(())
    }

    pub(super) fn begin_again(&mut self, inputs: RunInputs) {
        let limits = *self.workspace.run.limits();
        self.workspace.run = Run::with_inputs(Rc::clone(&self.workspace.program), inputs, limits);
        self.history_changed();
    }
}
