//! `log` and `logs`.

use std::fmt::Write;

use super::{Refusal, Reply, Session};
use crate::debugger::job::Job;
use crate::debugger::logs::LogScan;
use crate::debugger::{LogRow, Stop};

impl Session {
    pub(super) fn list_logs(&mut self, id: Option<u32>) -> Result<(), Refusal> {
        let is_wanted = |stop: &&Stop| id.map_or(stop.enabled, |id| stop.id == id);
        let scan = LogScan::new(self.stops().iter().filter(is_wanted), self.timeline());
        match id {
            Some(id) if scan.is_empty() => {
                return Err(format!("there is no log point {id}; `info` lists them").into());
            }
            None if scan.is_empty() => {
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
        let (rows, mut text) =
            (scan.work(self.workspace.run.timeline_mut().past_mut(), budget, usize::MAX), String::new());
        if scan.is_done() {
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
            LogScan::new(self.workspace.annotations.stops().enabled(), self.workspace.run.timeline())
        });
        scan.aim(first, self.workspace.run.present().step);
        (scan.work(self.workspace.run.timeline_mut().past_mut(), Session::SLICE, ENOUGH), scan.next)
    }

    pub fn has_log_points(&self) -> bool {
        self.workspace.annotations.stops().has_log_points()
    }
}
