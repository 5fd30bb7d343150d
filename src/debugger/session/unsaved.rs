//! What would be lost if the session ended now.

use std::rc::Rc;

use super::Session;
use crate::debugger::{Command, DroppedEdits};
use crate::history::Edit;

/// The program's text and the run's edits, as `write` or `save` last kept them.
#[derive(Clone)]
pub struct Kept {
    pub text: Rc<[u8]>,
    pub edits: Vec<Edit>,
}

impl Session {
    pub(super) fn note_kept(&mut self, edits: Vec<Edit>) {
        self.workspace.kept = Kept { text: self.program().source.shared_bytes(), edits };
    }

    /// Whether the starting program has changes that neither `write` nor `save` has kept.
    pub fn has_unwritten_program(&self) -> bool {
        fn cells(edits: &[Edit]) -> impl Iterator<Item = impl PartialEq + '_> {
            edits.iter().take_while(|edit| edit.step == 0).filter_map(Edit::as_code_cell)
        }
        let (text, edits, kept) =
            (self.program().source.bytes(), &self.timeline().inputs().edits, &self.workspace.kept);
        // Each frame asks, and mostly about the very same bytes.
        let is = |other: &[u8], its_edits: &[Edit]| {
            cells(edits).eq(cells(its_edits)) && (std::ptr::eq(text, other) || text == other)
        };
        !is(&kept.text, &kept.edits) && !is(&self.file_text, &[])
    }

    /// How many edits of the code `keep` would bring into the program.
    pub fn edits_to_keep(&self) -> usize {
        self.code_edits_after(0)
    }

    /// How many edits of the code `command` would drop, or leave out of a file.
    pub fn edits_dropped_by(&self, command: &Command) -> usize {
        match command.traits().dropped_edits {
            DroppedEdits::None => 0,
            DroppedEdits::AfterStart => self.edits_to_keep(),
            DroppedEdits::AfterPresent => self.code_edits_after(self.step()),
        }
    }

    pub fn code_edits_after(&self, step: u64) -> usize {
        self.timeline().inputs().edits_after(step).iter().filter_map(Edit::as_code_cell).count()
    }

    /// Whether there is a change to the code, at any step, that no file has.
    pub fn has_unsaved_code(&self) -> bool {
        self.has_unwritten_program()
            || self.unkept_edits().any(|edit| edit.step > 0 && edit.as_code_cell().is_some())
    }

    /// How many edits `reload` would drop. All changes to the text count as one.
    pub fn unsaved_edits(&self) -> usize {
        self.unkept_edits().filter_map(Edit::as_set).count().max(self.has_unwritten_program().into())
    }

    fn unkept_edits(&self) -> impl Iterator<Item = &Edit> {
        let edits = &self.timeline().inputs().edits;
        let is_same = |(edit, kept): &(&Edit, &Edit)| (edit.step, &edit.kind) == (kept.step, &kept.kind);
        edits[edits.iter().zip(&self.workspace.kept.edits).take_while(is_same).count()..].iter()
    }
}
