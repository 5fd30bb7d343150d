//! What the run prints in the console: its output and its log rows, in the order of their steps.

use serde_json::json;

use super::breakpoints::Breakpoints;
use super::client::Client;
use crate::core::words::{counted, grouped};
use crate::debugger::{Epoch, Session, write_grid, written_up_to};

/// A final grid beyond this is cut off.
const MAX_GRID_BYTES: usize = 1 << 20;

/// A console cannot take text back. So each byte of output is printed once, however often its step
/// is taken, until an edit makes the run another.
#[derive(Default)]
pub struct Transcript {
    printed: u64,
    has_printed_grid: bool,
    /// The first step whose log rows are yet to be printed.
    next_step: u64,
    /// The epoch of the run whose output was printed last.
    epoch: Option<Epoch>,
    ends_mid_line: bool,
}

impl Transcript {
    /// Whether the run has to wait for it.
    pub fn is_behind(&self, session: &Session) -> bool {
        self.next_step <= session.step()
    }

    /// Has to see an edit before the run goes on from it. Tells whether there was one.
    pub fn follow_edits(&mut self, session: &Session) -> bool {
        let epoch = session.timeline().epoch();
        let has_branched = self.epoch.replace(epoch).is_some_and(|last| last != epoch);
        if has_branched {
            self.printed = self.printed.min(session.timeline().present().io.written);
            self.has_printed_grid = false;
            self.next_step = self.next_step.min(session.step() + 1);
        }
        has_branched
    }

    /// Does a slice of the work.
    pub fn catch_up(&mut self, session: &mut Session, breakpoints: &Breakpoints, client: &mut Client) {
        self.follow_edits(session);
        let (step, written) = (session.step(), session.timeline().present().io.written);
        if self.is_behind(session) && session.annotations().stops().has_log_points() {
            let rows;
            (rows, self.next_step) = session.log_rows_from(self.next_step);
            for row in rows {
                self.print_output(session, row.written, client);
                self.remark(&breakpoints.log_message(&row, session), client);
            }
        } else {
            self.next_step = self.next_step.max(step + 1);
        }
        // A run has to take the wrong step to find it, and then goes back.
        if !self.is_behind(session) && session.destination() >= step {
            self.print_output(session, written, client);
            self.print_grid(session, client);
        }
    }

    /// At the end of a move. The next one prints the rows that it passes, even if they were printed before.
    pub fn rest_at(&mut self, session: &Session, client: &mut Client) {
        if self.is_behind(session) && session.annotations().stops().has_log_points() {
            let step = grouped(self.next_step);
            self.remark(&format!("the log rows from step {step} on are left out; `logs` lists all"), client);
        }
        self.next_step = session.step() + 1;
    }

    /// A line of gridbug's own, which does not go on where the program's broke off.
    pub fn remark(&mut self, line: &str, client: &mut Client) {
        client.remark(&format!("{}{line}", if std::mem::take(&mut self.ends_mid_line) { "\n" } else { "" }));
    }

    fn print_output(&mut self, session: &Session, end: u64, client: &mut Client) {
        let (first, window) = session.timeline().output();
        if self.printed < first.min(end) {
            let missed = counted(first.min(end) - self.printed, "byte");
            self.remark(&format!("{missed} of output are left out"), client);
            self.printed = first.min(end);
        }
        let index = |place: u64| place.saturating_sub(first) as usize;
        let mut bytes = window.get(index(self.printed)..index(end)).unwrap_or_default();
        // Half a character waits for its other half.
        if let Some(last) = bytes.utf8_chunks().last().filter(|_| !session.view().halted())
            && str::from_utf8(last.invalid()).is_err_and(|cut| cut.error_len().is_none())
        {
            bytes = &bytes[..bytes.len() - last.invalid().len()];
        }
        self.printed += bytes.len() as u64;
        self.print(bytes, client);
    }

    fn print_grid(&mut self, session: &Session, client: &mut Client) {
        if session.layout().result_is_grid
            && session.view().halted()
            && !std::mem::replace(&mut self.has_printed_grid, true)
        {
            let (grid, is_whole) = written_up_to(MAX_GRID_BYTES, |room| write_grid(session.view(), room));
            self.print(&grid, client);
            if !is_whole {
                self.remark("the rest of the grid is left out", client);
            }
        }
    }

    fn print(&mut self, bytes: &[u8], client: &mut Client) {
        if let Some(&last) = bytes.last() {
            self.ends_mid_line = last != b'\n';
            client.tell("output", json!({ "category": "stdout", "output": String::from_utf8_lossy(bytes) }));
        }
    }
}
