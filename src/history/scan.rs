//! The one loop that goes forwards under guards.

use std::ops::Range;
use std::rc::Rc;
use std::task::Poll;

use super::moment::Sinks;
use super::{Moment, Past, RunInputs, Timeline};
use crate::core::{Guards, Pace, Progress};

/// One look at a machine that has returned costs about as much as this many plain steps.
pub const LOOK_COST: u64 = 32;

/// The moment that a scan moves, and what it leaves behind.
pub enum Track<'a> {
    /// The present moves. Each step outside `unrecorded` is a leg of its own, and goes into the ring.
    Present { timeline: &'a mut Timeline, unrecorded: Range<u64> },
    /// A spare moment takes steps that the run has already taken, and leaves checkpoints.
    Replay { moment: &'a mut Moment, past: &'a mut Past },
    /// A spare moment takes steps that the run may never take, and leaves nothing.
    Explore { moment: &'a mut Moment, inputs: &'a RunInputs },
}

/// One slice of a run towards the step `end`, as a series of [`Leg`]s.
///
/// ```text
/// let mut scan = Scan::new(track, end, budget);
/// while let Some(leg) = scan.next_leg(&guards) { /* look at leg.moment */ }
/// scan.finish()
/// ```
pub struct Scan<'a> {
    track: Track<'a>,
    end: u64,
    budget: u64,
    spent: u64,
    /// Whether the machine has halted, failed, or lacks input.
    is_stuck: bool,
    output: Vec<u8>,
}

/// The steps up to where the machine returned: at a guard, or for a reason of its own.
pub struct Leg<'a> {
    /// The moment after the last of those steps.
    pub moment: &'a Moment,
    pub progress: Progress,
    pub output: &'a [u8],
    /// The time that they took, in plain steps.
    pub work: u64,
}

impl<'a> Scan<'a> {
    pub fn new(track: Track<'a>, end: u64, budget: u64) -> Self {
        Scan { track, end, budget, spent: 0, is_stuck: false, output: Vec::new() }
    }

    /// Takes at least one step. `None` if the scan is over, or its budget is used up.
    #[inline]
    pub fn next_leg(&mut self, guards: &Rc<Guards>) -> Option<Leg<'_>> {
        self.next_leg_within(guards, Pace::new(u64::MAX, u64::MAX))
    }

    /// The same, with no more work and no more steps than `most` allows.
    #[inline]
    pub fn next_leg_within(&mut self, guards: &Rc<Guards>, most: Pace) -> Option<Leg<'_>> {
        if self.spent >= self.budget || self.is_over() {
            return None;
        }
        // Each leg may take the whole budget, since compiled code needs room to reach its speed.
        let now = self.moment().step;
        let pace = Pace::new(self.budget.min(most.budget), most.limit.min(self.end - now));
        let output = &mut self.output;
        output.clear();
        let (progress, work) = match &mut self.track {
            Track::Present { timeline, unrecorded } => {
                timeline.forward(pace, guards, !unrecorded.contains(&now), output)
            }
            Track::Replay { moment, past } => {
                past.advance(moment, pace, guards, Sinks { output, ring: None })
            }
            Track::Explore { moment, inputs } => moment.explore_writing(inputs, pace, guards, output),
        };
        self.spent += work + LOOK_COST;
        self.is_stuck = progress.steps == 0;
        (!self.is_stuck).then(|| Leg { moment: self.moment(), progress, output: &self.output, work })
    }

    /// Books work that the caller has done on a leg.
    pub fn spend(&mut self, work: u64) {
        self.spent += work;
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Ready if the moment is at the end, or can go no further.
    pub fn finish(self) -> Poll<()> {
        if self.is_over() { Poll::Ready(()) } else { Poll::Pending }
    }

    #[inline]
    fn is_over(&self) -> bool {
        let has_trapped = matches!(&self.track, Track::Present { timeline, .. } if timeline.is_stuck());
        self.is_stuck || has_trapped || self.moment().step >= self.end
    }

    #[inline]
    fn moment(&self) -> &Moment {
        match &self.track {
            Track::Present { timeline, .. } => timeline.present(),
            Track::Replay { moment, .. } | Track::Explore { moment, .. } => moment,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::Condition;
    use crate::testing::case;

    #[test]
    fn a_scan_returns_at_its_guards_and_goes_on_where_its_budget_ended() {
        let timeline = case("p.bf", "1.2.3.@").open().session.timeline().fork();
        let (mut moment, mut guards, mut legs) = (timeline.present().fork(), Guards::default(), Vec::new());
        guards.add(Condition::on_output());
        let guards = Rc::new(guards);
        let mut slice = |end| {
            let mut scan =
                Scan::new(Track::Explore { moment: &mut moment, inputs: timeline.inputs() }, end, 40);
            while let Some(leg) = scan.next_leg(&guards) {
                legs.push((leg.moment.step, String::from_utf8_lossy(leg.output).into_owned()));
            }
            scan.finish().is_ready()
        };
        assert_eq!([5, 5].map(&mut slice), [false, true]);
        assert!((0..5).any(|_| slice(99)));
        let expected = [(2, "1 "), (4, "2 "), (5, ""), (6, "3 "), (7, "")];
        assert_eq!(legs, expected.map(|(step, text)| (step, text.to_owned())));
    }
}
