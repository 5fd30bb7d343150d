//! Finds the first step of a cycle whose period is known, and the cells of one lap.

use std::task::{Poll, ready};

use super::{Cycle, Proof};
use crate::core::Point;
use crate::debugger::tally::Tally;
use crate::debugger::{Heat, Task};
use crate::history::{Moment, Past, Timeline};

/// A step is on the cycle if its state comes again a period later, and then so is every later step.
pub struct Bisection {
    period: u64,
    /// Where the run began.
    from: u64,
    /// The first step is one of `low..=high`. `high` starts at `beyond`, which stands for none.
    low: u64,
    high: u64,
    beyond: u64,
    /// The step before `low`. Without checkpoints, it keeps all replays together to one run's length.
    before_low: Option<Moment>,
    earlier: Moment,
    later: Moment,
    is_comparing: bool,
    input_ran_out: bool,
    path: Option<(Point, Heat)>,
}

impl Bisection {
    /// The whole first lap has to lie before the present.
    pub fn new(timeline: &Timeline, period: u64, from: u64) -> Self {
        let present = timeline.present();
        let beyond = (present.step + 1).saturating_sub(period);
        Bisection {
            period,
            from,
            low: timeline.inputs().last_edit_step().max(timeline.past().checkpoint_before(0)),
            high: beyond,
            beyond,
            before_low: None,
            earlier: present.fork(),
            later: present.fork(),
            is_comparing: false,
            input_ran_out: present.io.seen > timeline.inputs().input.len(),
            path: None,
        }
    }

    /// Finds out whether the step halfway from `low` to `high` is on the cycle.
    fn halve(&mut self, past: &mut Past, budget: u64) -> Poll<()> {
        let middle = self.low.midpoint(self.high);
        if !self.is_comparing {
            ready!(self.move_earlier_to(middle, past, budget));
            self.later.restore(&self.earlier);
            self.is_comparing = true;
            return Poll::Pending;
        }
        ready!(past.replay_to(&mut self.later, middle + self.period, budget));
        self.is_comparing = false;
        if self.earlier.same_state(&self.later) {
            self.high = middle;
        } else {
            self.low = middle + 1;
            self.before_low = Some(self.earlier.fork());
        }
        Poll::Ready(())
    }

    fn move_earlier_to(&mut self, step: u64, past: &mut Past, budget: u64) -> Poll<()> {
        if let Some(base) = self.before_low.as_ref().filter(|_| self.earlier.step > step) {
            self.earlier.restore(base);
        }
        past.replay_to(&mut self.earlier, step, budget)
    }
}

impl Task for Bisection {
    /// `None` if no step before the present is on the cycle.
    type Outcome = Option<Proof>;

    fn poll(&mut self, timeline: &mut Timeline, budget: u64) -> Poll<Option<Proof>> {
        let past = timeline.past_mut();
        if self.low < self.high {
            ready!(self.halve(past, budget));
            return Poll::Pending;
        }
        if self.high == self.beyond {
            return Poll::Ready(None);
        }
        let (start, period) = (self.high, self.period);
        let Some((at, path)) = &mut self.path else {
            ready!(self.move_earlier_to(start, past, budget));
            let at = self.earlier.view().ip_cell();
            self.path = Some((at, Heat::default()));
            return Poll::Pending;
        };
        if self.earlier.step < start + period {
            ready!(path.replay(&mut self.earlier, past, start + period, budget));
            return Poll::Pending;
        }
        let first_repeat = (start.max(self.from) + period).min(self.beyond + period - 1);
        ready!(past.replay_to(&mut self.earlier, first_repeat, budget));
        let cycle = Cycle {
            start,
            period,
            at: *at,
            input_ran_out: self.input_ran_out,
            path: std::mem::take(path),
            other_dialects: self.earlier.view().other_dialects().to_vec(),
        };
        Poll::Ready(Some(Proof { cycle, first_repeat: self.earlier.fork() }))
    }
}
