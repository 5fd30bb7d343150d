//! Notices when the program's file or its cases change on disk, and reloads the program if no edit would be lost.

use std::time::Duration;

use super::driver::Driver;
use crate::debugger::{Command, FileState, Refusal};
use crate::tui::panes::Tone;

pub const FILE_POLL: Duration = Duration::from_millis(500);

const CASES_POLL: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct FileWatcher {
    next_poll: Duration,
    next_look_at_cases: Duration,
    /// Whether loading the file as it is has been tried. It is not tried again until the file changes.
    has_tried: bool,
}

impl FileWatcher {
    /// Looks at the file if that is due, and returns whether there is something new to show.
    pub fn poll(&mut self, now: Duration, is_idle: bool, driver: &mut Driver) -> bool {
        if now >= self.next_look_at_cases {
            self.next_look_at_cases = now + CASES_POLL;
            if driver.model.session.poll_cases() {
                return true;
            }
        }
        if now < self.next_poll {
            return false;
        }
        self.next_poll = now + FILE_POLL / 2;
        // An editor may write in several parts, so the file has to stay the same from one poll to the next.
        if driver.model.session.poll_file() {
            self.has_tried = false;
            return true;
        }
        let unsaved = driver.session().unsaved();
        let reloads =
            !self.has_tried && unsaved.file == FileState::Changed && is_idle && unsaved.edit_count() == 0;
        if reloads {
            self.reload(driver);
        }
        reloads
    }

    pub fn editor_closed(&mut self, outcome: Result<(), String>, driver: &mut Driver) {
        driver.model.message = None;
        driver.model.session.poll_file();
        if driver.session().unsaved().file == FileState::Changed {
            self.reload(driver);
        }
        if let Err(why) = outcome {
            driver.model.say(Tone::Error, why);
        }
    }

    fn reload(&mut self, driver: &mut Driver) {
        self.has_tried = true;
        driver.model.message = None;
        let outcome = driver.model.session.execute(Command::Reload { to_end: true });
        if let Err(Refusal::Command(why) | Refusal::InFile(why)) = outcome {
            let first_line = why.lines().next().unwrap_or_default();
            driver.model.say(Tone::Error, format!("not reloaded: {first_line}"));
        }
        driver.work_for_key();
    }
}
