//! The program as a text: what it is now, what the disk holds, and the way back to what it was.
//!
//! A [`Document`] knows no run. The edits of a run count as unsaved work and take their turn in
//! `undo`, so it is handed them as plain data. Its [`UndoStack`] holds the earlier versions, and its
//! [`KnownFile`] what the disk holds. [`Unsaved`] answers what would be lost if the session ended now.

mod file;
#[cfg(test)]
mod tests;
mod undo;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::editing::{Movement, with_edits_in_text};
use super::{Direction, Host, LoadError, Program, Refusal, Replies};
use crate::core::words::{counted, printable};
use crate::core::{Folder, World};
use crate::history::{Edit, RunInputs};
use crate::lang::Language;
use crate::source::MAX_BYTES;
use file::KnownFile;
pub use file::{FileState, Unsaved};
use undo::UndoStack;
pub use undo::{FollowCells, Retraced, RunChange, Version};

#[derive(Clone)]
pub struct Document {
    /// The text as it is now, loaded.
    program: Rc<Program>,
    file: KnownFile,
    /// [`Unsaved`] says what these two mean.
    is_older_than_file: bool,
    has_moved_cells: bool,
    /// The user's files that have been read and must not be overwritten, each with what it is.
    protected_files: BTreeMap<PathBuf, &'static str>,
    /// The saved session that was last opened or written. Saving it again replaces nothing else.
    session_file: Option<PathBuf>,
    undo_stack: UndoStack,
}

/// How `write` was asked for.
#[derive(Default)]
pub struct WriteOptions {
    /// Without one, the program's own file is written.
    pub path: Option<PathBuf>,
    /// Whether to write over the program's file although it has changed on disk.
    pub is_forced: bool,
    /// Whether a program that has no file takes this one as its own.
    pub adopts_file: bool,
}

impl Document {
    pub fn new(program: Rc<Program>) -> Self {
        Document {
            file: KnownFile::holding(program.source.shared_bytes()),
            program,
            is_older_than_file: false,
            has_moved_cells: false,
            session_file: None,
            protected_files: BTreeMap::new(),
            undo_stack: UndoStack::default(),
        }
    }

    /// Becomes `earlier` again, but for what it knows of the disk, which cannot be rolled back.
    pub fn roll_back_to(&mut self, earlier: Document) {
        self.program = earlier.program;
        // A script that has written or reloaded the file leaves a text that knows nothing of that.
        self.is_older_than_file = earlier.is_older_than_file || self.file.base() != earlier.file.base();
        self.has_moved_cells |= earlier.has_moved_cells;
        self.undo_stack = earlier.undo_stack;
    }

    pub fn program(&self) -> &Rc<Program> {
        &self.program
    }

    /// The program as its file should hold it now.
    pub fn program_on_disk(&self) -> Result<Rc<Program>, LoadError> {
        match self.is_on_disk(&self.program) {
            true => Ok(Rc::clone(&self.program)),
            false => self.program.with_text(self.file.base().to_vec(), true).map(Rc::new),
        }
    }

    /// Whether the file had just that text when it was last read or written.
    pub fn is_on_disk(&self, program: &Program) -> bool {
        program.source.bytes() == self.file.base()
    }

    /// `text` is the program with the edits of step 0 in it, and `other_edits` are the rest.
    pub fn unsaved<'a>(
        &self,
        text: &Program,
        other_edits: impl Iterator<Item = &'a Edit> + Clone,
    ) -> Unsaved {
        let unsaved = self.file.compare(text.source.bytes());
        Unsaved {
            is_older_than_file: self.is_older_than_file && unsaved.text_differs,
            has_moved_cells: self.has_moved_cells && unsaved.has_own_text,
            other_edits: other_edits.clone().filter_map(Edit::as_set).count(),
            other_code_edits: other_edits.filter_map(Edit::as_code_cell).count(),
            ..unsaved
        }
    }

    /// It tells a later start whether the file is still the same.
    pub fn hash_of_file(&self) -> String {
        self.file.hash_of_base()
    }

    pub fn note_moved_cells(&mut self) {
        self.has_moved_cells = true;
    }

    pub fn note_older_than_file(&mut self) {
        self.is_older_than_file = true;
    }

    /// Looks at the file if something has touched it, and returns whether so.
    pub fn poll_file(&mut self, host: &mut dyn Host) -> bool {
        let was_touched = self.program.on_disk && host.was_touched(&self.program.path);
        if was_touched {
            self.file.look(&self.program.path, host);
        }
        was_touched
    }

    pub fn note_session_file(&mut self, path: &Path) {
        self.session_file = Some(path.to_owned());
    }

    pub fn is_session_file(&self, path: &Path, host: &dyn Host) -> bool {
        self.session_file.as_ref().is_some_and(|own| host.is_same_file(own, path))
    }

    pub fn is_own_file(&self, path: &Path, host: &dyn Host) -> bool {
        self.program.on_disk && host.is_same_file(path, &self.program.path)
    }

    /// Keeps `write` and `save` away from a file. `what` names it in their refusal.
    pub fn protect(&mut self, path: PathBuf, what: &'static str) {
        self.protected_files.insert(path, what);
    }

    /// Every file that a command writes goes through here.
    pub fn write_file(&self, path: &Path, bytes: &[u8], host: &mut dyn Host) -> Result<(), String> {
        match self.protected_files.iter().find(|(protected, _)| host.is_same_file(protected, path)) {
            Some((_, what)) => Err(format!("that is {what}; choose another name")),
            None => host.write(path, bytes),
        }
    }

    /// `write`: the text, with the edits of step 0 in it.
    pub fn write(
        &mut self,
        options: WriteOptions,
        inputs: &RunInputs,
        host: &mut dyn Host,
        replies: &mut Replies<'_>,
    ) -> Result<(), Refusal> {
        let own_path = self.program.on_disk.then(|| self.program.path.clone());
        let path = options.path.or(own_path).ok_or("this program has no file yet; use `write FILE`")?;
        let is_own = self.is_own_file(&path, host);
        if is_own
            && !options.is_forced
            && host.read(&path, MAX_BYTES).is_ok_and(|bytes| bytes != self.file.base())
        {
            return Err(
                "the file has changed on disk; `reload` it, `write` to another name, or `write!` over it"
                    .into(),
            );
        }
        let edited = with_edits_in_text(&self.program, inputs.edits_at(0))
            .map_err(|why| format!("nothing was written: {why}"))?;
        self.write_file(&path, edited.source.bytes(), host)?;

        let is_adopted = options.adopts_file && !self.program.on_disk;
        if is_adopted {
            self.program = Rc::new(self.program.with_file(&path)?);
        }
        if is_own || is_adopted {
            self.note_file_holds(&edited);
        }

        let left_out = match inputs.edits_after(0).len() {
            0 => String::new(),
            later => format!(", without {} after step 0", counted(later, "edit")),
        };
        let remedy = if inputs.code_edits_after(0) > 0 { "; `keep` brings those of the code in" } else { "" };
        replies.notice(format!("wrote {}{left_out}{remedy}", path.display()));
        if edited.is_unfinished() {
            let name = printable(&path.to_string_lossy());
            replies.warn(format!("wrote {name}, which will not run until its fault is mended"));
        }
        Ok(())
    }

    /// The program in another file, or in its own as that is now, with the same options and seed.
    pub fn other_version(&self, path: Option<&Path>, host: &mut dyn Host) -> Result<Program, Refusal> {
        let own = self.program.on_disk.then_some(&*self.program.path);
        let path =
            path.or(own).ok_or("this program has no file; name another version, as in `compare FILE`")?;
        let other = self.program.with_file(path)?.with_text(host.read(path, MAX_BYTES)?, false)?;
        match Language::of_file(path)
            .filter(|language| other.language.kin.contains(&language.name) && Some(path) != own)
        {
            Some(language) => Ok(other.in_language(language, None)?),
            None => Ok(other),
        }
    }

    /// Loads the program's file as it is now. The document does not change.
    pub fn read_again(&self, host: &mut dyn Host) -> Result<Program, Refusal> {
        if !self.program.on_disk {
            return Err("this program has no file to read again".into());
        }
        let program = self
            .program
            .with_text(host.read(&self.program.path, MAX_BYTES)?, self.program.is_unfinished())?;
        let world = &program.setup.world;
        // The files that the program has read may have changed too.
        match world.folder.as_ref().and_then(|folder| folder.disk()) {
            Some(disk) => {
                let folder = Some(Folder::new(Some(disk), BTreeMap::new()));
                Ok(program.in_world(World { folder, ..world.clone() })?)
            }
            None => Ok(program),
        }
    }

    /// Notes that the text is what the file has just been found to hold.
    pub fn note_reloaded(&mut self) {
        self.note_file_holds(&Rc::clone(&self.program));
    }

    fn note_file_holds(&mut self, program: &Program) {
        self.file = KnownFile::holding(program.source.shared_bytes());
        self.is_older_than_file = false;
        self.has_moved_cells = false;
    }

    pub fn set_seed(&mut self, seed: u64) -> Result<(), LoadError> {
        self.program = Rc::new(self.program.with_seed(seed)?);
        self.forget_undone();
        Ok(())
    }

    /// Takes a program that the earlier versions do not fit, such as one in another language.
    pub fn start_over(&mut self, program: Rc<Program>) {
        self.program = program;
        self.undo_stack = UndoStack::default();
    }

    /// Takes another version as an action that can be undone. Gives the edits for its run.
    pub fn revise(&mut self, version: Version, inputs: &RunInputs, follow: FollowCells<'_>) -> Vec<Edit> {
        self.has_moved_cells |= version.movement != Movement::Still;
        self.undo_stack.revise(&mut self.program, version, inputs, follow)
    }

    /// Takes the latest edit or revision back, or forwards makes it again. `None` if there is none.
    pub fn retrace(
        &mut self,
        direction: Direction,
        inputs: &RunInputs,
        follow: FollowCells<'_>,
    ) -> Result<Option<Retraced>, Refusal> {
        let follow = &mut |movement, recorded: &_| {
            self.has_moved_cells |= movement != Movement::Still;
            follow(movement, recorded)
        };
        match direction {
            Direction::Backward => self.undo_stack.undo(&mut self.program, inputs, follow),
            Direction::Forward => self.undo_stack.redo(&mut self.program, inputs, follow),
        }
    }

    /// After any other change to the run, what was taken back no longer fits it.
    pub fn forget_undone(&mut self) {
        self.undo_stack.forget_undone();
    }

    /// Makes the last `count` changes one action. If they are edits of the run, which the timeline
    /// keeps, this tells how many of those have to be joined to the one before.
    pub fn join_changes(&mut self, count: usize, inputs: &RunInputs) -> usize {
        self.undo_stack.join(count, inputs)
    }
}
