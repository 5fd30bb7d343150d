//! What would be lost if the session ended now.

use std::rc::Rc;

use crate::debugger::Program;
use crate::history::Edit;

/// The program's text and the run's edits, as `write` or `save` last put them into a file.
#[derive(Clone)]
pub struct Saved {
    text: Rc<[u8]>,
    edits: Vec<Edit>,
}

impl Saved {
    pub fn new(program: &Program, edits: &[Edit]) -> Self {
        Saved { text: program.source.shared_bytes(), edits: edits.to_vec() }
    }

    pub fn compared_with<'a>(
        &'a self,
        program: &'a Program,
        edits: &'a [Edit],
        file_text: &'a [u8],
    ) -> Unsaved<'a> {
        Unsaved { text: program.source.bytes(), edits, saved: self, file_text }
    }
}

/// The present text and edits, beside what files have of them.
#[derive(Clone, Copy)]
pub struct Unsaved<'a> {
    text: &'a [u8],
    edits: &'a [Edit],
    saved: &'a Saved,
    file_text: &'a [u8],
}

impl<'a> Unsaved<'a> {
    /// Whether the starting program has changes that neither `write` nor `save` has kept.
    pub fn has_program_changes(self) -> bool {
        fn cells(edits: &[Edit]) -> impl Iterator<Item = impl PartialEq + '_> {
            edits.iter().take_while(|edit| edit.step == 0).filter_map(Edit::as_code_cell)
        }
        // Each frame asks, and mostly about the very same bytes, so their address is compared first.
        let equals = |text: &[u8], edits: &[Edit]| {
            cells(self.edits).eq(cells(edits)) && (std::ptr::eq(self.text, text) || self.text == text)
        };
        !equals(&self.saved.text, &self.saved.edits) && !equals(self.file_text, &[])
    }

    /// Whether there is a change to the code, at any step, that no file has.
    pub fn has_code_changes(self) -> bool {
        self.has_program_changes() || self.edits().any(|edit| edit.step > 0 && edit.as_code_cell().is_some())
    }

    /// How many edits `reload` would drop. All changes to the text count as one.
    pub fn edit_count(self) -> usize {
        self.edits().filter_map(Edit::as_set).count().max(self.has_program_changes().into())
    }

    /// The edits from the first one on that differs from the saved ones.
    fn edits(self) -> impl Iterator<Item = &'a Edit> {
        let is_same = |(edit, saved): &(&Edit, &Edit)| (edit.step, &edit.kind) == (saved.step, &saved.kind);
        self.edits[self.edits.iter().zip(&self.saved.edits).take_while(is_same).count()..].iter()
    }
}
