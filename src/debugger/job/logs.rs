//! `logs`: the rows of the log points as a table.

use std::fmt::Write;
use std::task::Poll;

use super::{Context, Ending, Job, JobKind};
use crate::debugger::logs::LogScan;
use crate::debugger::{Completion, Replies, Reply, Run, Stop, Task};
use crate::history::Timeline;

/// Without an id, it lists the rows of all enabled log points. A screen has a pane for them, and needs no job.
pub fn logs(
    run: &Run,
    stops: &[Stop],
    id: Option<u32>,
    has_screen: bool,
    replies: &mut Replies<'_>,
) -> Result<Option<Job>, String> {
    let is_wanted = |stop: &&Stop| id.map_or(stop.enabled, |id| stop.id == id);
    let scan = LogScan::new(stops.iter().filter(is_wanted), run.timeline(), usize::MAX);
    match (scan.has_log_points(), id) {
        (false, Some(id)) => return Err(format!("there is no log point {id}; `info` lists them")),
        (false, None) => replies.notice("there are no log points; `log X,Y EXPR` sets one"),
        (true, _) if has_screen => replies.push(Reply::Logs),
        (true, _) => return Ok(Some(Job::new(LogTable(scan)).of_kind(JobKind::Table))),
    }
    Ok(None)
}

/// The rows of each slice go to the client at once, so that they never pile up.
struct LogTable(LogScan);

impl Task<Context<'_>> for LogTable {
    type Outcome = Ending;

    fn poll(&mut self, context: &mut Context<'_>, budget: u64) -> Poll<Ending> {
        let scanned = self.0.poll(context.run.timeline_mut(), budget);
        let (notation, mut rows) = (context.run.view().layout().notation, String::new());
        for row in self.0.take_rows() {
            _ = write!(rows, "{}\t{}", row.step, row.id);
            for shown in row.shown_values(notation) {
                rows.push('\t');
                let is_break = |symbol| matches!(symbol, '\t' | '\n');
                rows += &if shown.contains(is_break) { shown.replace(is_break, " ") } else { shown };
            }
            rows.push('\n');
        }
        if rows.pop().is_some() {
            context.replies.push(Reply::Table { title: "Logs", columns: &[], rows });
        }
        scanned.map(|()| Ending::Answered)
    }

    fn completion(&self, timeline: &Timeline) -> Option<Completion> {
        self.0.completion(timeline)
    }
}
