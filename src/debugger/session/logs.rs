//! `log` and `logs`.

use std::fmt::Write;

use super::{Refusal, Reply, Session};
use crate::debugger::job::Job;
use crate::debugger::logs::LogScan;
use crate::debugger::{LogRow, Stop, Task};

impl Session {
    pub(super) fn list_logs(&mut self, id: Option<u32>) -> Result<(), Refusal> {
        let is_wanted = |stop: &&Stop| id.map_or(stop.enabled, |id| stop.id == id);
        let scan = LogScan::new(self.stops().iter().filter(is_wanted), self.timeline(), usize::MAX);
        match id {
            Some(id) if !scan.has_log_points() => {
                return Err(format!("there is no log point {id}; `info` lists them").into());
            }
            None if !scan.has_log_points() => {
                self.notice("there are no log points; `log X,Y EXPR` sets one".to_owned())
            }
            _ if self.on_screen => self.reply(Reply::Logs),
            _ => self.job = Some(Job::Logs(Box::new(scan))),
        }
        Ok(())
    }

    /// Does a slice of the job. Its rows go to the client at once, so that they never pile up.
    pub(super) fn stream_logs(&mut self, budget: u64) {
        let Some(Job::Logs(scan)) = &mut self.job else { return };
        let is_done = scan.poll(self.workspace.run.timeline_mut(), budget).is_ready();
        let (rows, mut text) = (scan.take_rows(), String::new());
        if is_done {
            self.job = None;
        }
        for row in rows {
            _ = write!(text, "{}\t{}", row.step, row.id);
            for shown in row.shown_values(self.layout().notation) {
                text.push('\t');
                text.extend(
                    shown.chars().map(|symbol| if symbol == '\t' || symbol == '\n' { ' ' } else { symbol }),
                );
            }
            text.push('\n');
        }
        if text.pop().is_some() {
            self.reply(Reply::Table { title: "Logs", columns: &[], rows: text });
        }
    }

    /// Does a slice of finding the rows from step `first` to the present. Also gives the next `first`.
    pub fn log_rows_from(&mut self, first: u64) -> (Vec<LogRow>, u64) {
        const ENOUGH: usize = 256;
        let scan = self.analyses.passing_logs.get_or_insert_with(|| {
            LogScan::new(self.workspace.annotations.stops().enabled(), self.workspace.run.timeline(), ENOUGH)
        });
        scan.set_span(first, self.workspace.run.present().step);
        _ = scan.poll(self.workspace.run.timeline_mut(), Session::SLICE);
        (scan.take_rows(), scan.next_step())
    }

    pub fn has_log_points(&self) -> bool {
        self.workspace.annotations.stops().has_log_points()
    }
}
