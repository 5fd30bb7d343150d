//! Changes to the run: edits, and more or less input.

use std::rc::Rc;

use super::{TAIL, Timeline};
use crate::core::{IoMarks, Target, Trap, Value};
use crate::history::{Edit, EditKind, Epoch};

impl Timeline {
    /// Changes the present, and tells how many later edits that drops.
    pub fn set(&mut self, target: Target, value: Value) -> Result<usize, String> {
        let depth = self.present.view().depth();
        self.present.machine.write(target, &value)?;
        let (place, lifted) = (self.present.view().locate(target), self.present.view().depth() - depth);
        Ok(self.branch(Some(Edit { place, lifted, ..self.edit(EditKind::Set { target, value }) })))
    }

    /// Adds to the input. If its end was read, that is an edit, and this tells how many later ones it drops.
    pub fn add_input(&mut self, bytes: &[u8]) -> Option<usize> {
        let inputs = self.inputs();
        let end_was_read = self.input_seen > inputs.input.len();
        let from = inputs.input_at(self.present.step).bytes.len();
        self.past.inputs.has_additions |= end_was_read;
        let dropped = end_was_read.then(|| self.branch(Some(self.edit(EditKind::Input { from }))));
        Rc::make_mut(&mut self.past.inputs.input).extend_from_slice(bytes);
        if self.inputs().input_closed {
            self.future_epoch = Epoch::fresh();
        }
        // A read that has failed at the end of the input may succeed with what follows now. While the
        // input is open, a read that comes to its end waits, and does not fail.
        let may_have_met_end = self.inputs().input_closed && self.present.view().is_about_to_read();
        self.trap.take_if(|trap| *trap == Trap::NeedsInput || may_have_met_end);
        dropped
    }

    pub fn close_input(&mut self) {
        self.past.inputs.input_closed = true;
        self.trap.take_if(|trap| *trap == Trap::NeedsInput);
    }

    /// Forgets the input that the present does not depend on, and so all later steps.
    pub fn forget_unread_input(&mut self) -> usize {
        let dropped = self.branch(None);
        let (inputs, seen) = (&mut self.past.inputs, self.present.io.seen);
        let last_addition = inputs.edits.iter().rev().find_map(Edit::input_added_from);
        inputs.input_closed &= seen > inputs.input.len();
        Rc::make_mut(&mut inputs.input).truncate(seen.max(last_addition.unwrap_or(0)));
        dropped
    }

    /// Takes the last edit back. If the present was after it, it is now before it.
    pub fn undo_edit(&mut self) {
        let Some(edit) = self.inputs().edits.last().cloned() else { return };
        self.past.inputs.keep_edits(self.past.inputs.edits.len() - 1);
        self.retreat_before(&edit);
    }

    /// Makes the edit again that was last taken back. `input` is what it had added.
    pub fn redo_edit(&mut self, edit: Edit, input: &[u8]) {
        if !input.is_empty() {
            Rc::make_mut(&mut self.past.inputs.input).extend_from_slice(input);
        }
        self.past.inputs.edits.push(edit.clone());
        self.retreat_before(&edit);
    }

    /// Makes each of the last `count` edits one action with the one before it.
    pub fn join_edits(&mut self, count: usize) {
        self.past.inputs.edits.iter_mut().rev().take(count).for_each(|edit| edit.joins = true);
    }

    fn retreat_before(&mut self, edit: &Edit) {
        self.past.forget_from(edit.step, None);
        self.forget_after(edit.step, edit.io);
        if self.present.step >= edit.step {
            self.restore(&self.base_for(edit.step.saturating_sub(TAIL)));
        }
    }

    fn edit(&self, kind: EditKind) -> Edit {
        Edit { step: self.present.step, kind, io: self.present.io, place: None, lifted: 0, joins: false }
    }

    /// Makes the present the end of the run, with `edit` as its last edit.
    fn branch(&mut self, edit: Option<Edit>) -> usize {
        let (step, io, inputs) = (self.present.step, self.present.io, &mut self.past.inputs);
        let dropped = inputs.edits_after(step).len();
        inputs.keep_edits(inputs.edits.len() - dropped);
        inputs.edits.extend(edit);
        // Making step 0 anew would apply all its edits again, for each one that is added.
        self.past.forget_from(step, (step == 0).then(|| self.present.fork()));
        self.forget_after(step, io);
        self.note_jump();
        dropped
    }

    fn forget_after(&mut self, step: u64, io: IoMarks) {
        self.output.truncate(io.written);
        self.furthest = step;
        self.input_seen = io.seen;
        self.epoch = Epoch::fresh();
        self.future_epoch = Epoch::fresh();
    }
}
