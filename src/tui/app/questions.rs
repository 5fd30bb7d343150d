//! Asks before edits would be lost or left behind.

use super::App;
use crate::core::Rect;
use crate::debugger::Command;
use crate::tui::event::{Key, KeyCode};
use crate::tui::keymap;
use crate::tui::panes::{Errand, Exit, Mode, Popup, Question};

impl App {
    /// Gives the session a command from the user, asking first if that would lose edits.
    pub(super) fn run(&mut self, command: Command) {
        use Command::*;
        let session = &self.model.session;
        let left_behind = match command {
            Write(_) | Overwrite | WriteAndQuit | Rewrite(_) | Program(_) | Edit => session.edits_to_keep(),
            Restart { .. } | Language(_) | Dialect(_) => session.edits_to_keep(),
            Set { .. } | ClearInput => session.code_edits_after(session.step()),
            _ => 0,
        };
        match left_behind {
            0 => self.run_without_keeping(command),
            _ => self.model.mode = Mode::Confirm(Question::Keep(Errand::Command(command))),
        }
    }

    fn run_without_keeping(&mut self, command: Command) {
        let session = &self.model.session;
        self.model.mode = Mode::Confirm(match command {
            Command::Source(_) if session.has_unsaved_code() => Question::Drop(command),
            Command::Write(None) if self.model.file_changed => Question::Overwrite(Command::Overwrite),
            Command::Write(Some(ref path)) if session.is_another_file(path) => Question::Overwrite(command),
            _ => return self.run_queued(command),
        });
    }

    /// One from `-x` does as it does in a script, unless it would drop unsaved edits.
    pub(super) fn run_queued(&mut self, command: Command) {
        match command {
            Command::Quit { asks: true } => self.leave(Exit::Quit),
            Command::Reload { .. } if self.model.session.unsaved_edits() > 0 => {
                self.model.mode = Mode::Confirm(Question::Drop(command))
            }
            Command::Help(None) => self.model.mode = Mode::Popup(Popup::help()),
            Command::Edit => self.open_editor(),
            Command::Find(ref text) => {
                self.last_search = Some(text.clone());
                self.run_unasked(command);
            }
            _ => _ = self.run_unasked(command),
        }
    }

    pub(super) fn leave(&mut self, exit: Exit) {
        match self.model.session.has_unsaved_code() {
            true => self.model.mode = Mode::Confirm(Question::Leave(exit)),
            false => self.exit = Some(exit),
        }
    }

    /// A key that is no answer leaves the question standing.
    pub(super) fn answer(&mut self, question: Question, key: Key) {
        let letter = key.typed().map(|letter| letter.to_ascii_lowercase());
        let saves = matches!(letter, Some('k' | 'w')) || key == Key::control('s');
        let agrees = saves || letter == Some('y') || key.code == KeyCode::Enter;
        match question {
            Question::Leave(exit) if letter == Some('y') => self.exit = Some(exit),
            Question::Leave(exit) if saves && self.keep() => {
                self.write();
                self.exit = (!self.model.session.has_unsaved_code()).then_some(exit);
            }
            Question::Drop(command) | Question::Overwrite(command) if letter == Some('y') => {
                _ = self.run_unasked(command)
            }
            Question::Keep(errand) if letter == Some('n') || (agrees && self.keep()) => match errand {
                Errand::Command(command) => self.run_without_keeping(command),
                Errand::Selecting => self.select(Rect::around(self.model.views.code.cursor), None),
                Errand::Typing { flows } => self.begin_editing_unasked(flows),
            },
            Question::TypeAfterEnd { flows } if agrees && self.keep() => self.begin_typing(flows, true),
            _ if letter == Some('n') || saves || keymap::cancels(key) => {}
            question => self.model.mode = Mode::Confirm(question),
        }
    }

    /// Tells whether no edit of the code is left after step 0.
    pub(super) fn keep(&mut self) -> bool {
        self.model.session.edits_to_keep() == 0 || self.run_unasked(Command::Keep)
    }
}
