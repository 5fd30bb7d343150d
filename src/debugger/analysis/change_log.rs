//! The changes of one value over time.

use std::collections::VecDeque;

use crate::core::{Inspect, Point, Value};
use crate::debugger::Expression;
use crate::debugger::checker::{Reason, StopChecker, Trigger};
use crate::debugger::tally::Tally;
use crate::history::{Leg, Moment, Scan};

const WHOLE_ROWS: usize = 1000;
const RECENT_ROWS: usize = 64;

/// How far back a chart looks, so that it costs a few milliseconds: further for a cell than for
/// a value that any step can change, since the replay stops at each change.
const GUARDED_REACH: u64 = 1 << 22;
const STEPWISE_REACH: u64 = 1 << 15;

#[derive(Clone)]
pub struct ChangeLog {
    checker: StopChecker,
    /// The latest changes, oldest first.
    pub rows: VecDeque<Row>,
    /// How many there were, forgotten ones included.
    pub total: u64,
    room: usize,
    reach: u64,
}

#[derive(Clone)]
pub struct Row {
    /// The first step with the new value.
    pub step: u64,
    pub old: Value,
    pub new: Value,
    /// The cell that ran; `None` for an edit.
    pub by: Option<Point>,
}

impl ChangeLog {
    /// From step 0 on.
    pub(super) fn whole(expression: Expression, view: &dyn Inspect) -> Self {
        let checker = StopChecker::new([Trigger::Change(expression)], view);
        ChangeLog { checker, rows: VecDeque::new(), total: 0, room: WHOLE_ROWS, reach: u64::MAX }
    }

    pub(super) fn recent(expression: Expression, view: &dyn Inspect) -> Self {
        let change_log = ChangeLog::whole(expression, view);
        let reach = if change_log.checker.guards().polls() { STEPWISE_REACH } else { GUARDED_REACH };
        ChangeLog { room: RECENT_ROWS, reach, ..change_log }
    }
}

impl Tally for ChangeLog {
    fn begin(&mut self, moment: &Moment) {
        self.checker.begin(moment, drop);
    }

    fn next_leg<'s>(&self, scan: &'s mut Scan<'_>) -> Option<Leg<'s>> {
        self.checker.next_leg(scan)
    }

    fn add(&mut self, Leg { moment, progress, .. }: &Leg<'_>) {
        self.checker.look(moment, progress, |hit| {
            if let Reason::Changed { old: Ok(old), new: Ok(new) } = hit.reason {
                if self.rows.len() == self.room {
                    self.rows.pop_front();
                }
                self.rows.push_back(Row {
                    step: moment.step,
                    old: old.abridged(),
                    new: new.abridged(),
                    by: progress.writer,
                });
                self.total += 1;
            }
        });
    }

    fn reach(&self) -> u64 {
        self.reach
    }

    fn bytes(&self) -> usize {
        self.rows.len() * size_of::<Row>()
    }
}
