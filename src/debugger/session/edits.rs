//! The commands that change the run.

use std::rc::Rc;

use super::{Refusal, Session};
use crate::core::Target;
use crate::core::words::{counted, grouped};
use crate::debugger::Expression;
use crate::history::{Edit, EditKind, RunInputs, Timeline};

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
        self.history_changed();
        self.notice(format!("set {name} to {shown} at step {}{}", grouped(self.step()), dropping(dropped)));
        Ok(())
    }

    pub(super) fn undo(&mut self) -> Result<(), Refusal> {
        let step = self.step();
        let edit = self.run.timeline.undo_edit().ok_or("there is no edit to take back")?;
        let what = match edit.kind {
            EditKind::Set { target, .. } => format!("the edit of {}", self.name_of(target)),
            EditKind::Input { .. } => "the input added".to_owned(),
        };
        self.history_changed();
        self.notice(format!("took back {what} at step {}", grouped(edit.step)));
        self.seek(step);
        Ok(())
    }

    pub(super) fn restart(&mut self, seed: Option<u64>) -> Result<(), Refusal> {
        if let Some(seed) = seed {
            self.run.program =
                Rc::new(self.program().reloaded(self.program().source.bytes().to_vec(), seed)?);
        }
        self.begin_again(self.timeline().inputs().for_restart());
        let input =
            if self.timeline().inputs().input.is_empty() { "" } else { "; `input clear` forgets the input" };
        self.notice(format!("started again{input}"));
        Ok(())
    }

    pub(super) fn begin_again(&mut self, inputs: RunInputs) {
        self.run.timeline =
            Timeline::new(self.program().start(), inputs, self.program().lints(), self.limits.history_bytes);
        self.history_changed();
    }

    /// Whether the starting program has edits that neither `write` nor `save` has kept.
    pub fn has_unwritten_program(&self) -> bool {
        self.unkept_edits()
            .any(|edit| edit.step == 0 && matches!(edit.kind, EditKind::Set { target: Target::Code(_), .. }))
    }

    /// How many edits `reload` would lose.
    pub fn unsaved_edits(&self) -> usize {
        self.unkept_edits().filter(|edit| matches!(edit.kind, EditKind::Set { .. })).count()
    }

    fn unkept_edits(&self) -> impl Iterator<Item = &Edit> {
        let edits = &self.timeline().inputs().edits;
        edits[edits.iter().zip(&self.run.kept_edits).take_while(|(edit, kept)| edit == kept).count()..].iter()
    }
}
