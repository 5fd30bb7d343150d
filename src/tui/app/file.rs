//! The program's file: changes from outside, and the user's editor.

use std::path::Path;
use std::time::Duration;

use super::{App, FILE_POLL};
use crate::debugger::{Command, Refusal};
use crate::tui::panes::{Exit, Mode, Prompt, Tone};

impl App {
    pub(super) fn write(&mut self) {
        let program = self.model.session.program();
        match program.on_disk {
            true => self.run(Command::Write(None)),
            false => self.model.mode = Mode::Prompt(Prompt::command(format!("write {}", program.name()))),
        }
    }

    /// Tells whether there is something new to show.
    pub(super) fn check_file(&mut self, now: Duration) -> bool {
        if self.file_checked.is_some_and(|checked| now < checked + FILE_POLL / 2) {
            return false;
        }
        self.file_checked = Some(now);
        // An editor may write in several goes, so the file has to hold still from one look to the next.
        if let Some(changed) = self.model.session.file_changed() {
            self.wants_reload = changed;
            return std::mem::replace(&mut self.model.file_changed, changed) != changed;
        }
        let is_idle = matches!(self.model.mode, Mode::Keys) && !self.model.session.is_busy();
        let reloads = self.wants_reload
            && self.model.file_changed
            && is_idle
            && self.model.session.unsaved_edits() == 0;
        if reloads {
            self.reload_by_itself();
        }
        reloads
    }

    fn reload_by_itself(&mut self) {
        (self.wants_reload, self.model.message) = (false, None);
        match self.model.session.execute(Command::Reload { to_end: true }) {
            Ok(()) => self.model.file_changed = false,
            Err(Refusal::Command(why) | Refusal::InFile(why)) => self
                .model
                .say(Tone::Error, format!("not reloaded: {}", why.lines().next().unwrap_or_default())),
        }
        self.work(super::WORK_PER_KEY);
    }

    /// The editor gets all that has been typed here, so the file is written first.
    pub(super) fn open_editor(&mut self) {
        let session = &self.model.session;
        if !session.program().on_disk {
            return self.model.say(Tone::Error, "this program has no file yet; Ctrl-S gives it one");
        }
        let is_behind = session.has_unwritten_program() || session.program().is_new();
        if !is_behind || self.run_unasked(Command::Write(None)) {
            self.model.session.interrupt();
            self.exit = Some(Exit::Editor);
        }
    }

    /// The file, and the cursor's `LINE:COLUMN` in it.
    pub fn place_to_edit(&self) -> (&Path, String) {
        let program = self.model.session.program();
        (&program.path, program.place_in_file(self.model.views.code.cursor))
    }

    /// Reads the file again, if the editor has changed it.
    pub fn editor_closed(&mut self, outcome: Result<(), String>) {
        self.model.message = None;
        if self.model.session.file_changed().unwrap_or(self.model.file_changed) {
            self.model.file_changed = true;
            self.reload_by_itself();
        }
        outcome.unwrap_or_else(|why| self.model.say(Tone::Error, why));
    }
}
