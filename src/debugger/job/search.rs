//! The search backwards.

use std::ops::Range;
use std::task::{Poll, ready};

use super::Found;
use crate::debugger::checker::{Hit, StopChecker, Trigger};
use crate::debugger::{Completion, Task};
use crate::history::{Moment, Scan, Timeline, Track, Windows};

/// A search replays this many steps first.
const FIRST_WIDTH: u64 = 256;

/// The task that finds the latest of some steps that meets a trigger. It replays windows of the past
/// on a spare moment, latest first, while the present stays where it is.
pub struct Search {
    checker: StopChecker,
    moment: Moment,
    windows: Windows,
    /// The window in hand. `None` once all have been replayed.
    window: Option<Range<u64>>,
    /// Whether `moment` has come to the start of that window.
    is_in_window: bool,
    /// The earliest step that counts.
    floor: u64,
    /// The latest step so far that met a trigger, and whether an edit at that step did it.
    latest: Option<(u64, Hit, bool)>,
}

impl Search {
    /// It covers the steps from `floor` to `top`, both included.
    pub fn new(timeline: &Timeline, triggers: Vec<Trigger>, floor: u64, top: u64) -> Self {
        let mut windows = Windows::new(floor.saturating_sub(1)..top, FIRST_WIDTH);
        Search {
            checker: StopChecker::new(triggers, timeline.present().view()),
            moment: timeline.present().fork(),
            window: windows.next(timeline.past()),
            windows,
            is_in_window: false,
            floor,
            latest: None,
        }
    }

    fn replay_window(&mut self, window: Range<u64>, timeline: &mut Timeline, budget: u64) -> Poll<()> {
        let past = timeline.past_mut();
        if !self.is_in_window {
            ready!(past.replay_to(&mut self.moment, window.start, budget));
            self.checker.begin(&self.moment, drop);
            self.is_in_window = true;
        }
        let mut scan = Scan::new(Track::Replay { moment: &mut self.moment, past }, window.end, budget);
        while let Some(leg) = self.checker.next_leg(&mut scan) {
            if let Some(hit) = self.checker.first_hit(leg.moment, &leg.progress) {
                self.latest = Some((leg.moment.step, hit, is_changed_by_edit(&self.checker, leg.moment)));
            }
        }
        scan.finish()
    }

    /// Step 0 has no step before it, but it can have a breakpoint, or an edit for `origin` to find.
    fn look_at_start(&mut self, timeline: &Timeline) {
        let start = timeline.past().start();
        let is_origin = matches!(self.checker.triggers(), [Trigger::Change(_)]);
        let unedited = start.before_edits().filter(|_| is_origin);
        self.checker.begin(unedited.as_ref().unwrap_or(&start), drop);
        self.latest = self.checker.first_hit(&start, &Default::default()).map(|hit| (0, hit, true));
    }
}

impl Task for Search {
    /// The step to go to, and what is found there. For a change, that is the step which makes it.
    type Outcome = Option<(u64, Found)>;

    fn poll(&mut self, timeline: &mut Timeline, budget: u64) -> Poll<Self::Outcome> {
        if let Some(window) = self.window.clone() {
            ready!(self.replay_window(window, timeline, budget));
            self.window = self.windows.next(timeline.past()).filter(|_| self.latest.is_none());
            self.is_in_window = false;
        }
        if self.window.is_some() {
            return Poll::Pending;
        }
        if self.latest.is_none() && self.floor == 0 {
            self.look_at_start(timeline);
        }
        Poll::Ready(self.latest.take().map(|(step, hit, by_edit)| {
            let found = Found { by_edit, ..Found::of(hit, &self.checker) };
            let is_instruction = matches!(found.trigger, Trigger::Change(_)) && !by_edit;
            (step - u64::from(is_instruction), found)
        }))
    }

    fn completion(&self, timeline: &Timeline) -> Option<Completion> {
        let searched_to = self.window.as_ref().map_or(self.floor, |window| window.end);
        Some(Completion::between(timeline.present().step, 0, searched_to))
    }
}

fn is_changed_by_edit(checker: &StopChecker, moment: &Moment) -> bool {
    let ([Trigger::Change(expression)], Some(unedited)) = (checker.triggers(), moment.before_edits()) else {
        return false;
    };
    expression.value(&unedited) != expression.value(moment)
}
