//! `heat`: the heat map as a table.

use std::task::Poll;

use super::{Context, Ending, Job, JobKind};
use crate::core::MAX_VISITED_CELLS;
use crate::core::words::grouped;
use crate::debugger::{Completion, Reply, Task};
use crate::history::Timeline;

pub fn heat() -> Job {
    Job::new(HeatTable { counted_to: 0 }).of_kind(JobKind::Table)
}

/// It shares its count with the screen's heat map, so that neither counts a step twice.
struct HeatTable {
    counted_to: u64,
}

impl Task<Context<'_>> for HeatTable {
    type Outcome = Ending;

    fn poll(&mut self, context: &mut Context<'_>, budget: u64) -> Poll<Ending> {
        let replay = context.analyses.heat_replay(context.run);
        if replay.poll(context.run.timeline_mut(), budget).is_pending() {
            self.counted_to = replay.step();
            return Poll::Pending;
        }
        let heat = replay.tally();
        if heat.has_overflowed() {
            let limit = grouped(MAX_VISITED_CELLS);
            let why = format!("more cells have run than the limit of {limit}; ask at an earlier step");
            return Poll::Ready(Ending::Refused(why.into()));
        }
        let mut cells = Vec::from_iter(heat.cells());
        cells.sort_unstable_by_key(|(at, _)| at.reading_order());
        let rows =
            Vec::from_iter(cells.iter().map(|(at, runs)| format!("{}\t{}\t{runs}", at.x, at.y))).join("\n");
        match rows.is_empty() {
            true => context.replies.notice("no cell has run before step 0"),
            false => context.replies.push(Reply::Table { title: "Heat", columns: &["x", "y", "runs"], rows }),
        }
        Poll::Ready(Ending::Answered)
    }

    fn completion(&self, timeline: &Timeline) -> Option<Completion> {
        Some(Completion::between(0, timeline.present().step, self.counted_to))
    }
}
