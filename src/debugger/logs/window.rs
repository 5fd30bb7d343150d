//! The rows around one step, however many the whole run has.

use std::collections::VecDeque;
use std::ops::Range;
use std::task::Poll;

use super::{LogRow, LogScan};
use crate::core::Value;
use crate::debugger::{Stop, Task};
use crate::history::{Timeline, Windows};

/// Going back, it replays this many steps first.
const FIRST_WIDTH: u64 = 1 << 10;

/// The task that keeps the rows on both sides of one step, its anchor, at hand.
pub struct LogWindow {
    /// All the rows of the steps `covered`.
    pub rows: VecDeque<LogRow>,
    pub covered: Range<u64>,
    anchor: u64,
    /// It holds at least this many rows on each side where there are so many, and about twice that at most.
    margin: usize,
    scan: LogScan,
    /// The search for the rows before `covered`, while that goes on.
    earlier: Option<Earlier>,
}

struct Earlier {
    windows: Windows,
    /// The rows of the window in hand, which are complete from the step `first` on.
    rows: VecDeque<LogRow>,
    first: Option<u64>,
}

impl LogWindow {
    pub fn new<'a>(stops: impl Iterator<Item = &'a Stop>, timeline: &Timeline) -> Self {
        let margin = timeline.limits().log_margin;
        let scan = LogScan::new(stops, timeline, margin);
        LogWindow { rows: VecDeque::new(), covered: 0..0, anchor: 0, margin, scan, earlier: None }
    }

    pub fn set_anchor(&mut self, step: u64) {
        self.anchor = step;
    }

    /// How many of its rows are at or before `step`.
    pub fn rows_up_to(&self, step: u64) -> usize {
        self.rows.partition_point(|row| row.step <= step)
    }

    /// Whether it has all that it wants around `anchor`, in a run that reaches to `furthest`.
    pub fn is_settled(&self, anchor: u64, furthest: u64) -> bool {
        let lacks_later =
            self.covered.end <= furthest && self.rows.len() - self.rows_up_to(anchor) < self.margin;
        !self.scan.has_log_points() || !(self.lacks_earlier(anchor) || lacks_later)
    }

    fn lacks_earlier(&self, anchor: u64) -> bool {
        self.covered.start > 0 && self.rows_up_to(anchor) < self.margin
    }

    fn grow_forwards(&mut self, timeline: &mut Timeline, budget: u64) {
        self.earlier = None;
        let last = if self.anchor < self.covered.end { timeline.furthest() } else { self.anchor };
        self.scan.set_span(self.covered.end, last);
        _ = self.scan.poll(timeline, budget);
        self.rows.extend(self.scan.take_rows().into_iter().map(abridged));
        self.covered.end = self.scan.next_step();
    }

    fn grow_backwards(&mut self, timeline: &mut Timeline, budget: u64) {
        let earlier = self.earlier.get_or_insert_with(|| Earlier {
            windows: Windows::new(0..self.covered.start - 1, FIRST_WIDTH),
            rows: VecDeque::new(),
            first: None,
        });
        let first = earlier.first.get_or_insert_with(|| {
            // A window's first step belongs to the next window, but step 0 has none.
            let window = earlier.windows.next(timeline.past()).unwrap_or(0..0);
            let first = if window.start == 0 { 0 } else { window.start + 1 };
            self.scan.set_span(first, window.end);
            first
        });
        let is_done = self.scan.poll(timeline, budget).is_ready();
        let scanned = self.scan.take_rows();
        earlier.rows.extend(scanned.into_iter().map(abridged));
        let spare = earlier.rows.len().saturating_sub(self.margin);
        if let Some(kept) = drop_first_steps(&mut earlier.rows, spare) {
            *first = kept;
            earlier.windows = Windows::new(0..kept - 1, FIRST_WIDTH);
        }
        if is_done {
            self.covered.start = *first;
            earlier.first = None;
            earlier.rows.append(&mut self.rows);
            std::mem::swap(&mut self.rows, &mut earlier.rows);
        }
    }

    fn trim(&mut self) {
        let spare = self.rows_up_to(self.anchor).saturating_sub(2 * self.margin);
        if let Some(first) = drop_first_steps(&mut self.rows, spare) {
            self.covered.start = first;
            self.earlier = None;
        }
        if let Some(&LogRow { step: last, .. }) =
            self.rows.get(self.rows_up_to(self.anchor) + 2 * self.margin)
        {
            self.rows.truncate(self.rows_up_to(last));
            self.covered.end = last + 1;
        }
    }
}

impl Task for LogWindow {
    type Outcome = ();

    fn poll(&mut self, timeline: &mut Timeline, budget: u64) -> Poll<()> {
        let anchor = self.anchor;
        if self.is_settled(anchor, timeline.furthest()) {
            return Poll::Ready(());
        }
        // Rare rows are kept while it grows towards the anchor, since finding them again would take long.
        if !self.covered.contains(&anchor) && self.rows.len() > 4 * self.margin {
            self.rows.clear();
            self.covered = anchor..anchor;
            self.earlier = None;
        }
        if anchor < self.covered.end && self.lacks_earlier(anchor) {
            self.grow_backwards(timeline, budget);
        } else {
            self.grow_forwards(timeline, budget);
        }
        if self.covered.contains(&anchor) {
            self.trim();
        }
        Poll::Pending
    }
}

/// Drops at most `count` rows, and no part of a step. If it drops any, it gives the step from which all are left.
fn drop_first_steps(rows: &mut VecDeque<LogRow>, count: usize) -> Option<u64> {
    let first = rows.get(count)?.step;
    (rows.drain(..rows.partition_point(|row| row.step < first)).len() > 0).then_some(first)
}

fn abridged(row: LogRow) -> LogRow {
    LogRow { values: row.values.into_iter().map(|value| value.map(Value::abridged)).collect(), ..row }
}
