//! Notices when the program's file changes on disk, and reloads it if no edit would be lost.

use std::time::Duration;

use super::driver::Driver;
use crate::debugger::{Command, Refusal};
use crate::tui::panes::Tone;

pub const FILE_POLL: Duration = Duration::from_millis(500);

#[derive(Default)]
pub struct FileWatcher {
    next_poll: Duration,
    /// Whether the file is to be read again, once it has stopped changing.
    wants_reload: bool,
}

impl FileWatcher {
    /// Looks at the file if that is due, and returns whether there is something new to show.
    pub fn poll(&mut self, now: Duration, is_idle: bool, driver: &mut Driver) -> bool {
        if now < self.next_poll {
            return false;
        }
        self.next_poll = now + FILE_POLL / 2;
        let model = &mut driver.model;
        // An editor may write in several parts, so the file has to stay the same from one poll to the next.
        if let Some(changed) = model.session.file_changed() {
            self.wants_reload = changed;
            return std::mem::replace(&mut model.file_changed, changed) != changed;
        }
        let reloads =
            self.wants_reload && model.file_changed && is_idle && model.session.unsaved().edit_count() == 0;
        if reloads {
            self.reload(driver);
        }
        reloads
    }

    pub fn editor_closed(&mut self, outcome: Result<(), String>, driver: &mut Driver) {
        driver.model.message = None;
        if driver.model.session.file_changed().unwrap_or(driver.model.file_changed) {
            driver.model.file_changed = true;
            self.reload(driver);
        }
        if let Err(why) = outcome {
            driver.model.say(Tone::Error, why);
        }
    }

    fn reload(&mut self, driver: &mut Driver) {
        self.wants_reload = false;
        driver.model.message = None;
        let outcome = driver.start(Command::Reload { to_end: true });
        if let Err(Refusal::Command(why) | Refusal::InFile(why)) = outcome {
            let first_line = why.lines().next().unwrap_or_default();
            driver.model.say(Tone::Error, format!("not reloaded: {first_line}"));
        }
        driver.work_for_key();
    }
}
