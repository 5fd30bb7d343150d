//! The rows of log points. Nothing is recorded while a program runs: a replay finds them.
//!
//! A [`LogScan`] finds the [`LogRow`]s of a span of steps, and a [`LogWindow`] keeps those around one step.

mod window;

use std::task::{Poll, ready};

use super::checker::{Reason, StopChecker, Trigger};
use super::{Completion, Expression, Stop, StopKind, Task};
use crate::core::expr::{Sample, Scope};
use crate::core::{Notation, Progress, Value};
use crate::history::{Moment, Scan, Timeline, Track};
pub use window::LogWindow;

pub struct LogRow {
    pub step: u64,
    pub id: u32,
    /// How many bytes of output come before it.
    pub written: u64,
    pub values: Vec<Sample>,
}

impl LogRow {
    pub fn shown_values(&self, notation: Notation) -> impl Iterator<Item = String> {
        self.values
            .iter()
            .map(move |value| value.as_ref().map_or("undefined".to_owned(), |value| value.show(notation)))
    }
}

/// The task that replays a span of steps and finds their rows, in order.
pub struct LogScan {
    finder: RowFinder,
    moment: Moment,
    /// The first step whose rows have not been found.
    next: u64,
    last: u64,
    /// Whether `moment` is at the step before `next`, and the checker has seen it.
    is_underway: bool,
    /// A slice ends early once it has found this many rows.
    rows_per_slice: usize,
}

impl LogScan {
    /// It covers the steps up to the present. Stop points that are no log points are left out.
    pub fn new<'a>(
        stops: impl Iterator<Item = &'a Stop>,
        timeline: &Timeline,
        rows_per_slice: usize,
    ) -> Self {
        let (triggers, logs): (Vec<_>, _) = stops
            .filter_map(|stop| {
                let StopKind::Log { values, .. } = &stop.kind else { return None };
                Some((Trigger::Stop(stop.as_breakpoint()), (stop.id, values.clone())))
            })
            .unzip();
        let moment = timeline.present().fork();
        let finder = RowFinder { checker: StopChecker::new(triggers, moment.view()), logs, rows: Vec::new() };
        LogScan { finder, last: moment.step, moment, next: 0, is_underway: false, rows_per_slice }
    }

    pub fn has_log_points(&self) -> bool {
        !self.finder.logs.is_empty()
    }

    /// Makes it cover the steps from `first` to `last` instead.
    pub fn set_span(&mut self, first: u64, last: u64) {
        self.is_underway &= self.next == first;
        self.next = first;
        self.last = last;
    }

    /// The first step whose rows have not been found.
    pub fn next_step(&self) -> u64 {
        self.next
    }

    /// The rows that have been found since the last call.
    pub fn take_rows(&mut self) -> Vec<LogRow> {
        std::mem::take(&mut self.finder.rows)
    }
}

impl Task for LogScan {
    type Outcome = ();

    fn poll(&mut self, timeline: &mut Timeline, budget: u64) -> Poll<()> {
        let (finder, past) = (&mut self.finder, timeline.past_mut());
        if self.is_underway {
            let mut scan = Scan::new(Track::Replay { moment: &mut self.moment, past }, self.last, budget);
            while finder.rows.len() < self.rows_per_slice
                && let Some(leg) = finder.checker.next_leg(&mut scan)
            {
                let cost = finder.look(leg.moment, &leg.progress);
                scan.spend(cost);
            }
        } else {
            ready!(past.replay_to(&mut self.moment, self.next.saturating_sub(1), budget));
            self.is_underway = true;
            match self.next {
                0 => _ = finder.look(&self.moment, &Progress::default()),
                _ => finder.checker.begin(&self.moment, drop),
            }
        }
        self.next = self.moment.step + 1;
        if self.next > self.last { Poll::Ready(()) } else { Poll::Pending }
    }

    fn completion(&self, _: &Timeline) -> Option<Completion> {
        Some(Completion::between(0, self.last + 1, self.next))
    }
}

/// Makes a row wherever a step meets a log point.
struct RowFinder {
    checker: StopChecker,
    /// The id and the columns for each of the checker's triggers.
    logs: Vec<(u32, Vec<Expression>)>,
    rows: Vec<LogRow>,
}

impl RowFinder {
    /// Gives the cost of showing what it found.
    fn look(&mut self, moment: &Moment, progress: &Progress) -> u64 {
        let mut cost = 0;
        self.checker.look(moment, progress, |hit| {
            let (id, columns) = &self.logs[hit.index];
            let values_in =
                |scope: &Scope<'_>| Vec::from_iter(columns.iter().map(|column| column.tree().value(scope)));
            let values = match hit.reason {
                Reason::Met => values_in(&moment.scope()),
                Reason::Entered(pointer) => moment.as_seen_by(pointer, values_in),
                _ => return,
            };
            cost += values.iter().flatten().map(Value::heap_bytes).sum::<usize>() + values.len();
            self.rows.push(LogRow { step: moment.step, id: *id, written: moment.io.written, values });
        });
        cost as u64
    }
}
