//! The line on stderr that shows a long run's progress.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use crate::core::words::grouped;
use crate::debugger::Session;

const FIRST_AFTER: Duration = Duration::from_secs(1);
const EVERY: Duration = Duration::from_millis(200);

pub struct Meter {
    /// When to draw next; `None` for never.
    due: Option<Instant>,
    shown: bool,
}

impl Meter {
    /// It stays silent unless stderr is a terminal that `output_is_on_terminal` does not claim.
    pub fn new(output_is_on_terminal: bool) -> Self {
        let wanted = io::stderr().is_terminal() && !output_is_on_terminal;
        Meter { due: wanted.then(|| Instant::now() + FIRST_AFTER), shown: false }
    }

    pub fn show(&mut self, session: &Session) {
        if self.due.is_some_and(|due| Instant::now() >= due) {
            let progress = match (session.activity(), session.completion()) {
                (Some(activity), _) => activity,
                (_, Some(done)) => {
                    format!("running: step {}, {:.0}%", grouped(done.step), done.share * 100.0)
                }
                _ => format!("running: step {}", grouped(session.step())),
            };
            _ = write!(io::stderr(), "\r{progress}\x1b[K");
            self.due = Some(Instant::now() + EVERY);
            self.shown = true;
        }
    }

    /// Wipes the line, and keeps it away for a while.
    pub fn clear(&mut self) {
        if std::mem::take(&mut self.shown) {
            _ = write!(io::stderr(), "\r\x1b[K");
        }
        self.due = self.due.map(|_| Instant::now() + FIRST_AFTER);
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.clear();
    }
}
