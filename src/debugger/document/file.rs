//! What is known of the program's file, and so what would be lost if the session ended now.

use std::hash::Hasher;
use std::path::Path;
use std::rc::Rc;

use crate::debugger::Host;
use crate::source::MAX_BYTES;

/// Only reading and writing the file change this. Neither a rollback nor a saved session does.
#[derive(Clone)]
pub struct KnownFile {
    /// What the file held when it was last loaded or written. The user's changes are changes to this.
    base: Rc<[u8]>,
    /// What it held at the last look. `None` if it was gone, or could not be read.
    latest: Option<Rc<[u8]>>,
    state: FileState,
}

/// What something else has done to the file since it was last loaded or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileState {
    Same,
    Changed,
    Deleted,
}

/// How the program as the user sees it stands to its file.
#[derive(Clone, Copy, Debug)]
pub struct Unsaved {
    pub file: FileState,
    /// Whether the text, with the edits of step 0 in it, is other than what the disk holds.
    pub text_differs: bool,
    /// Whether that is so because of a change made here.
    pub has_own_text: bool,
    /// Whether the text came from a saved session, a draft or a rollback, and the file has changed since.
    pub is_older_than_file: bool,
    /// Whether cells may have moved, so that the stop points and names no longer fit the file's text.
    pub has_moved_cells: bool,
    /// The edits that the text cannot hold or has not kept, and those of them that are of the code.
    pub other_edits: usize,
    pub other_code_edits: usize,
}

impl Unsaved {
    /// Whether the top row says `unsaved`.
    pub fn code_differs(self) -> bool {
        self.text_differs || self.other_code_edits > 0
    }

    /// Whether leaving now would drop the only copy of some code.
    pub fn has_only_copy(self) -> bool {
        self.has_own_text || self.other_code_edits > 0 || self.file == FileState::Deleted
    }

    /// How many edits `reload` would drop. All changes to the text count as one.
    pub fn edit_count(self) -> usize {
        self.other_edits + usize::from(self.has_own_text)
    }
}

impl KnownFile {
    pub fn holding(text: Rc<[u8]>) -> Self {
        KnownFile { latest: Some(Rc::clone(&text)), base: text, state: FileState::Same }
    }

    pub fn base(&self) -> &[u8] {
        &self.base
    }

    pub fn hash_of_base(&self) -> String {
        let mut hasher = fnv::FnvHasher::default();
        hasher.write(&self.base);
        format!("{:016x}", hasher.finish())
    }

    pub fn look(&mut self, path: &Path, host: &mut dyn Host) {
        let bytes = host.read(path, MAX_BYTES).ok();
        self.state = match &bytes {
            Some(bytes) if **bytes == *self.base => FileState::Same,
            None if !host.has_file(path) => FileState::Deleted,
            _ => FileState::Changed,
        };
        self.latest =
            if self.state == FileState::Same { Some(Rc::clone(&self.base)) } else { bytes.map(Rc::from) };
    }

    /// Compares a text that has no edits beside it.
    pub fn compare(&self, text: &[u8]) -> Unsaved {
        // Each frame asks, and mostly about the very same bytes, so their address is compared first.
        let equals = |other: &[u8]| std::ptr::eq(text, other) || text == other;
        let text_differs = !self.latest.as_deref().is_some_and(equals);
        Unsaved {
            file: self.state,
            text_differs,
            has_own_text: text_differs && !equals(&self.base),
            is_older_than_file: false,
            has_moved_cells: false,
            other_edits: 0,
            other_code_edits: 0,
        }
    }
}
