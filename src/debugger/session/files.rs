//! The commands that write the program to its file and read it back.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::revisions::Aim;
use super::{Refusal, Reply, Session};
use crate::core::words::{counted, printable};
use crate::core::{Folder, World};
use crate::debugger::editing::{Movement, baked};
use crate::debugger::{LoadError, Program};
use crate::source::MAX_BYTES;

impl From<LoadError> for Refusal {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::Source(message) => Refusal::InFile(message),
            other => other.to_string().into(),
        }
    }
}

impl Session {
    /// The program as its file should hold it now.
    pub(super) fn program_on_disk(&self) -> Result<Rc<Program>, LoadError> {
        match self.program().source.bytes() == &*self.file_text {
            true => Ok(Rc::clone(&self.workspace.program)),
            false => self.program().with_text(self.file_text.to_vec(), true).map(Rc::new),
        }
    }

    /// The program with the edits of step 0 in its text.
    pub(super) fn baked_program(&self) -> Result<Rc<Program>, String> {
        baked(&self.workspace.program, self.timeline().inputs().edits_at(0))
    }

    /// Whether the file differs from what the session read or wrote; `None` if it was not touched.
    pub fn file_changed(&mut self) -> Option<bool> {
        let program = Rc::clone(&self.workspace.program);
        (program.on_disk && self.host.was_touched(&program.path)).then(|| self.file_differs().unwrap_or(true))
    }

    /// `None` if the file cannot be read.
    fn file_differs(&mut self) -> Option<bool> {
        let bytes = self.host.read(&self.workspace.program.path, MAX_BYTES).ok()?;
        Some(bytes != *self.file_text)
    }

    /// Whether `write` to that name would replace a file other than the program's own.
    pub fn is_another_file(&self, path: &Path) -> bool {
        self.host.has_file(path) && !self.is_own_file(path)
    }

    pub fn is_own_file(&self, path: &Path) -> bool {
        self.program().on_disk && self.host.is_same_file(path, &self.program().path)
    }

    pub(super) fn write_file(&mut self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        if let Some((_, what)) =
            self.protected_files.iter().find(|(own, _)| self.host.is_same_file(own, path))
        {
            return Err(format!("that is {what}; choose another name"));
        }
        self.host.write(path, bytes)
    }

    pub(super) fn write(&mut self, path: Option<PathBuf>, is_forced: bool) -> Result<(), Refusal> {
        let program = Rc::clone(&self.workspace.program);
        let own_path = program.on_disk.then(|| program.path.clone());
        let path = path.or(own_path).ok_or("this program has no file yet; use `write FILE`")?;
        let is_own = self.is_own_file(&path);
        if is_own && !is_forced && self.file_differs() == Some(true) {
            return Err(
                "the file has changed on disk; `reload` it, `write` to another name, or `write!` over it"
                    .into(),
            );
        }
        let edited = self.baked_program().map_err(|why| format!("nothing was written: {why}"))?;
        self.write_file(&path, edited.source.bytes())?;
        // On a screen, the first name that a program is written under is its file from then on.
        let is_adopted = !program.on_disk && self.on_screen;
        if is_adopted {
            self.workspace.program = Rc::new(program.with_file(&path)?);
        }
        if is_own || is_adopted {
            self.file_text = edited.source.shared_bytes();
        }
        let later = self.timeline().inputs().edits_after(0).len();
        if is_own || is_adopted || self.has_unwritten_program() {
            self.note_kept(self.timeline().inputs().edits_at(0).to_vec());
        }
        let left_out = if later > 0 {
            format!(", without {} after step 0", counted(later, "edit"))
        } else {
            String::new()
        };
        let remedy = if self.edits_to_keep() > 0 { "; `keep` brings those of the code in" } else { "" };
        self.notice(format!("wrote {}{left_out}{remedy}", path.display()));
        let is_unfinished = edited.setup.is_draft
            && self.layout().code_is_text
            && edited.with_text(edited.source.bytes().to_vec(), false).is_err();
        if is_unfinished {
            self.reply(Reply::Warning(format!(
                "wrote {}, which will not load until its fault is mended",
                printable(&path.to_string_lossy())
            )));
        }
        Ok(())
    }

    pub(super) fn reload(&mut self, to_end: bool) -> Result<(), Refusal> {
        if !self.program().on_disk {
            return Err("this program has no file to read again".into());
        }
        let bytes = self.host.read(&self.workspace.program.path, MAX_BYTES)?;
        let mut program = self.program().with_text(bytes, false)?;
        // The files that it has read may have changed too.
        if let Some(disk) = program.setup.world.folder.as_ref().and_then(|folder| folder.disk()) {
            let folder = Some(Folder::new(Some(disk), Default::default()));
            program = program.in_world(World { folder, ..program.setup.world.clone() })?;
        }
        let (aim, dropped) = (if to_end { self.aim() } else { Aim::Step(self.step()) }, self.unsaved_edits());
        self.file_text = program.source.shared_bytes();
        self.revise("the reload".to_owned(), Rc::new(program), Vec::new(), Movement::Still);
        self.note_kept(Vec::new());
        let dropped = if dropped > 0 {
            format!(", dropping {}", counted(dropped, "unsaved edit"))
        } else {
            String::new()
        };
        self.notice(format!("reloaded {}{dropped}", self.program().name()));
        for warning in self.program().warnings.clone() {
            self.reply(Reply::Finding(warning));
        }
        self.run_again(aim);
        Ok(())
    }
}
