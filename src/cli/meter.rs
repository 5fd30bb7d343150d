//! The line on stderr that shows a long run's progress.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use crate::core::words::grouped;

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

    pub fn show(&mut self, step: u64, share: Option<f64>) {
        if self.due.is_some_and(|due| Instant::now() >= due) {
            let share = share.map(|share| format!(", {:.0}%", share * 100.0)).unwrap_or_default();
            _ = write!(io::stderr(), "\rrunning: step {}{share}\x1b[K", grouped(step));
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
