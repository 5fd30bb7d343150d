//! What the screen remembers of a file from one start to the next, and the format that it is stored in.
//!
//! A [`Record`] holds the annotations. One with a [`Draft`] also holds code that no file has. When it is
//! stored, and where, is the screen's matter.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::annotations::Entry;
use super::document::Version;
use super::expr::{bytes_literal, read_bytes_literal};
use super::{Annotations, Refusal, Replies, Workspace};
use crate::core::Point;
use crate::core::words::counted;
use crate::history::Edit;

/// Every later release has to read this format. One that an older release would misread needs a new number.
const FORMAT: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    format: u32,
    /// The hash of the bytes of the program's file.
    file: String,
    entries: Vec<Entry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    draft: Option<Draft>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Draft {
    /// All of the program's bytes, as a literal.
    text: String,
    /// The edits of the code that the text does not hold, as x, y and the value.
    cells: Vec<(i64, i64, i64)>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum BadRecord {
    Damaged,
    /// A later release has written it, so it must be left as it is.
    Newer,
}

impl Record {
    pub(super) fn of(workspace: &Workspace, with_draft: bool) -> Self {
        let draft = with_draft.then(|| {
            let (text, other_edits) = &*workspace.edited();
            let edits = other_edits
                .iter()
                .chain(workspace.run.inputs().edits_after(0))
                .filter_map(Edit::as_code_cell);
            let cells =
                edits.filter_map(|(at, value)| Some((at.x, at.y, value.as_whole(i64::MIN, i64::MAX).ok()?)));
            Draft { text: bytes_literal(text.source.bytes()), cells: cells.collect() }
        });
        Record {
            format: FORMAT,
            file: workspace.document.hash_of_file(),
            entries: Entry::all_of(&workspace.annotations),
            draft,
        }
    }

    pub fn read(bytes: &[u8]) -> Result<Self, BadRecord> {
        #[derive(Deserialize)]
        struct Start {
            format: u32,
        }
        match serde_json::from_slice(bytes) {
            Ok(Start { format }) if format > FORMAT => Err(BadRecord::Newer),
            _ => serde_json::from_slice(bytes).map_err(|_| BadRecord::Damaged),
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        serde_json::to_vec_pretty(self).expect("texts and numbers are always JSON")
    }

    pub fn has_draft(&self) -> bool {
        self.draft.is_some()
    }

    /// Whether both have the same unsaved code, or none.
    pub fn has_same_draft(&self, other: &Record) -> bool {
        self.draft == other.draft
    }

    pub fn is_for_same_file(&self, other: &Record) -> bool {
        self.file == other.file
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.draft.is_none()
    }

    /// It keeps the annotations of `self`, for the file that `other` is for.
    pub fn for_file_of(self, other: &Record) -> Self {
        Record { file: other.file.clone(), ..self }
    }

    /// Leaves out the stop points that these command lines are about to set again.
    pub fn without_stops(mut self, lines: &[String]) -> Self {
        self.entries.retain(|entry| !matches!(entry, Entry::Stop { command, .. } if lines.contains(command)));
        self
    }

    /// Adds what another gridbug has added to `stored`, which is all there that is not in `seen`.
    pub fn merged(mut self, stored: &Record, seen: &[&Record]) -> Self {
        let mut known: HashSet<Entry> = seen.iter().flat_map(|record| record.entries.clone()).collect();
        let mut own = HashSet::new();
        self.entries.retain(|entry| own.insert(entry.clone()));
        known.extend(own);
        self.entries.extend(stored.entries.iter().filter(|entry| !known.contains(entry)).cloned());
        self
    }

    /// Adds the annotations that fit the program. A draft replaces the text and the annotations.
    pub(super) fn recall(&self, workspace: &mut Workspace, replies: &mut Replies<'_>) -> Result<(), Refusal> {
        let has_file_changed = self.file != workspace.document.hash_of_file();
        if let Some(Draft { text, cells }) = &self.draft {
            let program = workspace.document.program().with_text(read_bytes_literal(text)?.0, true)?;
            let edits =
                cells.iter().map(|&(x, y, value)| Edit::at_start(Point::new(x, y), value.into())).collect();
            workspace.revise(Version { edits, ..Version::of_text("the remembered edits", program) }, replies);
            workspace.document.note_moved_cells();
            if has_file_changed {
                workspace.document.note_older_than_file();
            }
            workspace.annotations = Annotations::default();
        }
        let (fitting, unfit): (Vec<&Entry>, Vec<&Entry>) = self
            .entries
            .iter()
            .partition(|entry| entry.add_to(&mut workspace.annotations, workspace.run.view()).is_ok());
        let mut parts = Vec::from_iter(self.has_draft().then(|| "your unsaved edits".to_owned()));
        parts.extend(in_words(&fitting));
        if !parts.is_empty() {
            replies.notice(format!("remembered {}", parts.join(", ")));
        }
        if !unfit.is_empty() {
            let kept =
                if parts.is_empty() { String::new() } else { format!("remembered {}; ", parts.join(", ")) };
            replies.warn(format!(
                "{kept}left out {}, for which the file has no place now",
                in_words(&unfit).join(", ")
            ));
        }
        Ok(())
    }
}

/// "2 stop points", "1 name" and so on.
fn in_words(entries: &[&Entry]) -> Vec<String> {
    let noun = |entry: &Entry| match entry {
        Entry::Stop { command, .. } if command.starts_with("log ") => "log point",
        Entry::Stop { .. } => "stop point",
        Entry::Name { .. } => "name",
        Entry::Mark { .. } => "mark",
        Entry::Expected { .. } => "the expected output",
    };
    let part = |kind: &str| match entries.iter().filter(|entry| noun(entry) == kind).count() {
        0 => None,
        _ if kind.starts_with("the ") => Some(kind.to_owned()),
        count => Some(counted(count, kind)),
    };
    ["stop point", "log point", "name", "mark", "the expected output"].into_iter().filter_map(part).collect()
}
