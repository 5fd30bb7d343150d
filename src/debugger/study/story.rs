//! The changes of one value over time.

use std::collections::VecDeque;
use std::rc::Rc;

use super::Recorder;
use crate::core::{Guards, Inspect, Notation, Pace, Point, Progress, Value};
use crate::debugger::Expression;
use crate::debugger::lookout::{Lookout, Seen, Sign};
use crate::history::Moment;

const WHOLE_ROWS: usize = 1000;
const RECENT_ROWS: usize = 64;

/// How far back a chart looks, so that it costs a few milliseconds: further where guards let the
/// replay run at full speed than where it has to look at every step.
const GUARDED_REACH: u64 = 1 << 22;
const STEPWISE_REACH: u64 = 1 << 15;

/// A larger value is kept as its brief form only.
const MAX_VALUE_BYTES: usize = 256;

#[derive(Clone)]
pub struct Story {
    lookout: Lookout,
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

impl Story {
    /// From step 0 on.
    pub(super) fn whole(expression: Expression, view: &dyn Inspect) -> Self {
        let lookout = Lookout::new([Sign::Change(expression)], view);
        Story { lookout, rows: VecDeque::new(), total: 0, room: WHOLE_ROWS, reach: u64::MAX }
    }

    pub(super) fn recent(expression: Expression, view: &dyn Inspect) -> Self {
        let story = Story::whole(expression, view);
        let reach = if story.lookout.needs_every_step() { STEPWISE_REACH } else { GUARDED_REACH };
        Story { room: RECENT_ROWS, reach, ..story }
    }
}

fn lightened(value: Value) -> Value {
    if value.heap_bytes() <= MAX_VALUE_BYTES {
        return value;
    }
    Value::Text(value.brief(Notation::Python).trim_matches('"').into())
}

impl Recorder for Story {
    fn begin(&mut self, moment: &Moment) {
        self.lookout.begin(moment, drop);
    }

    fn pace(&self, budget: u64, limit: u64) -> (Pace, &Rc<Guards>) {
        (self.lookout.pace(budget, limit), self.lookout.guards())
    }

    fn observe(&mut self, moment: &Moment, progress: &Progress) {
        self.lookout.look(moment, progress, |sighting| {
            if let Seen::Changed { old: Ok(old), new: Ok(new) } = sighting.what {
                if self.rows.len() == self.room {
                    self.rows.pop_front();
                }
                self.rows.push_back(Row {
                    step: moment.step,
                    old: lightened(old),
                    new: lightened(new),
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
