//! `undo` and `redo`, over the edits of the run and the revisions of the program in the order made.

use std::collections::VecDeque;
use std::rc::Rc;

use super::revisions::{Aim, Revision};
use super::{Refusal, Session};
use crate::core::words::{counted, grouped};
use crate::history::{Edit, EditKind};

/// Beyond this much text, or this many revisions, the oldest can no longer be taken back.
const MAX_BYTES: usize = 256 << 20;
const MAX_REVISIONS: usize = 100_000;

/// What one edit or revision was, if there was one, and whether its action goes on.
type Retraced = Result<Option<(String, bool)>, Refusal>;

/// The run's edits are the timeline's to keep. This tells where the revisions lie among them.
#[derive(Clone, Default)]
pub struct Actions {
    done: VecDeque<Done>,
    /// The next to be made again is last.
    undone: Vec<Undone>,
}

#[derive(Clone)]
struct Done {
    way_back: Revision,
    /// How many edits the run had just after it. Any more were made later.
    edits: usize,
    /// Whether it is one action with the one before it.
    joins: bool,
}

#[derive(Clone)]
enum Undone {
    /// With the input that it had added.
    Edit(Edit, Vec<u8>),
    Revision {
        way_on: Revision,
        joins: bool,
    },
}

impl Actions {
    /// After any other change to the run, what was taken back no longer fits it.
    pub fn forget_undone(&mut self) {
        self.undone.clear();
    }
}

impl Session {
    pub(super) fn note_revision(&mut self, way_back: Revision) {
        self.workspace.actions.forget_undone();
        self.push_done(way_back, false);
        let done = &mut self.workspace.actions.done;
        let mut bytes: usize = done.iter().map(|own| own.way_back.text.len()).sum();
        while (bytes > MAX_BYTES || done.len() > MAX_REVISIONS)
            && let Some(oldest) = done.pop_front()
        {
            bytes -= oldest.way_back.text.len();
        }
    }

    fn push_done(&mut self, way_back: Revision, joins: bool) {
        let edits = self.timeline().inputs().edits.len();
        self.workspace.actions.done.push_back(Done { way_back, edits, joins });
    }

    /// How many edits were made after the last revision.
    fn newer_edits(&self) -> usize {
        let older = self.workspace.actions.done.back().map_or(0, |done| done.edits);
        self.timeline().inputs().edits.len().saturating_sub(older)
    }

    /// Makes the last `count` changes one action. They are all edits of the run, or all revisions.
    pub fn join_actions(&mut self, count: usize) {
        let joining = count.saturating_sub(1);
        match self.newer_edits() {
            0 => {
                self.workspace.actions.done.iter_mut().rev().take(joining).for_each(|done| done.joins = true)
            }
            newer => self.workspace.run.timeline_mut().join_edits(joining.min(newer - 1)),
        }
    }

    pub(super) fn undo(&mut self) -> Result<(), Refusal> {
        self.retrace("took back", "there is no edit to take back", Session::undo_one)
    }

    pub(super) fn redo(&mut self) -> Result<(), Refusal> {
        self.retrace("brought back", "there is no `undo` to take back", Session::redo_one)
    }

    fn retrace(
        &mut self,
        verb: &str,
        nothing: &str,
        one: fn(&mut Session) -> Retraced,
    ) -> Result<(), Refusal> {
        let (aim, step, program) = (self.aim(), self.destination(), Rc::clone(&self.workspace.program));
        let ((mut what, mut goes_on), mut count) = (one(self)?.ok_or(nothing)?, 1);
        while goes_on && let Ok(Some((_, further))) = one(self) {
            count += 1;
            (what, goes_on) = (format!("{} made in one go", counted(count, "edit")), further);
        }
        self.history_changed();
        self.notice(format!("{verb} {what}"));
        self.run_again(if Rc::ptr_eq(&program, &self.workspace.program) { Aim::Step(step) } else { aim });
        Ok(())
    }

    fn undo_one(&mut self) -> Retraced {
        if self.newer_edits() > 0 {
            let inputs = self.timeline().inputs();
            let added = inputs.first_addition_in(&inputs.edits[inputs.edits.len() - 1..]);
            let added = added.map_or(Vec::new(), |from| inputs.input[from..].to_vec());
            let Some(edit) = self.workspace.run.timeline_mut().undo_edit() else { return Ok(None) };
            let outcome = (self.edit_in_words(&edit), edit.joins);
            self.workspace.actions.undone.push(Undone::Edit(edit, added));
            return Ok(Some(outcome));
        }
        let Some(Done { way_back, joins, .. }) = self.workspace.actions.done.back().cloned() else {
            return Ok(None);
        };
        let way_on = self.take_revision(&way_back)?;
        self.workspace.actions.done.pop_back();
        self.workspace.actions.undone.push(Undone::Revision { way_on, joins });
        Ok(Some((way_back.what, joins)))
    }

    fn redo_one(&mut self) -> Retraced {
        let what = match self.workspace.actions.undone.last().cloned() {
            None => return Ok(None),
            Some(Undone::Edit(edit, input)) => {
                let what = self.edit_in_words(&edit);
                self.workspace.run.timeline_mut().redo_edit(edit, &input);
                what
            }
            Some(Undone::Revision { way_on, joins }) => {
                let way_back = self.take_revision(&way_on)?;
                self.push_done(way_back, joins);
                way_on.what
            }
        };
        let undone = &mut self.workspace.actions.undone;
        undone.pop();
        let goes_on = matches!(
            undone.last(),
            Some(Undone::Edit(Edit { joins: true, .. }, _) | Undone::Revision { joins: true, .. })
        );
        Ok(Some((what, goes_on)))
    }

    fn edit_in_words(&self, edit: &Edit) -> String {
        let what = match edit.kind {
            EditKind::Set { target, .. } => format!("the edit of {}", self.name_of(target)),
            EditKind::Input { .. } => "the input added".to_owned(),
        };
        format!("{what} at step {}", grouped(edit.step))
    }
}
