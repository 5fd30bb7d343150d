//! Moves through time that may take long, done in slices.

use std::task::Poll;

use super::Expression;
use super::lookout::{Lookout, Seen, Sighting, Sign};
use crate::history::{Moment, TAIL, Timeline};

/// Looking at the signs once costs about as much as this many compiled steps.
pub const LOOK_COST: u64 = 32;

/// A run forwards records its first steps, so that a short one leaves the ring unbroken.
const RECORDED_START: u64 = 256;

/// A search backwards looks at this many steps first, then at `WIDENING` times as many each time,
/// up to one interval between checkpoints. A near hit then costs little however long the run is.
const FIRST_WINDOW: u64 = 256;
const WIDENING: u64 = 8;

pub enum Job {
    Seek {
        from: u64,
        target: u64,
        found: Option<Found>,
    },
    /// `heeds_stops` tells whether the lookout's signs include the session's stop points.
    Forward {
        from: u64,
        limit: u64,
        lookout: Lookout,
        heeds_stops: bool,
    },
    Backward(Box<Search>),
}

/// A sign that was met.
pub struct Found {
    pub sign: Sign,
    pub seen: Seen,
    /// Whether an edit made the change that `origin` looked for.
    pub by_edit: bool,
}

impl Job {
    pub fn seek(timeline: &Timeline, target: u64) -> Self {
        Job::Seek { from: timeline.present().step, target, found: None }
    }

    /// Runs to the first later step that meets a sign, or to `limit`.
    pub fn forward(timeline: &Timeline, signs: Vec<Sign>, limit: u64, heeds_stops: bool) -> Self {
        let mut lookout = Lookout::new(signs, timeline.present().view());
        lookout.begin(timeline.present(), drop);
        Job::Forward { from: timeline.present().step, limit, lookout, heeds_stops }
    }

    /// Goes to the latest earlier step that meets a sign, or else to `floor`.
    pub fn backward(timeline: &Timeline, signs: Vec<Sign>, floor: u64) -> Self {
        match timeline.present().step.checked_sub(1) {
            Some(top) if !signs.is_empty() => Search::job(timeline, signs, floor, top, Some(floor)),
            _ => Job::seek(timeline, floor),
        }
    }

    /// Goes to the step before the latest change, which may be the one that led to the present.
    pub fn origin(timeline: &Timeline, expression: Expression) -> Self {
        Search::job(timeline, vec![Sign::Change(expression)], 0, timeline.present().step, None)
    }

    /// Where the work has got to, and how much of it is done, if that can be known.
    pub fn progress(&self, timeline: &Timeline) -> Option<(u64, f64)> {
        let now = timeline.present().step;
        match self {
            Job::Seek { target, from, .. } => {
                let start = if from < target { *from } else { timeline.past().checkpoint_before(now) };
                Some((now, now.saturating_sub(start) as f64 / target.saturating_sub(start).max(1) as f64))
            }
            Job::Forward { .. } => None,
            Job::Backward(search) => Some((search.high, 1.0 - search.high as f64 / now.max(1) as f64)),
        }
    }

    /// With `traced`, a run forwards records its steps.
    pub fn work(&mut self, timeline: &mut Timeline, budget: u64, traced: bool) -> Poll<Option<Found>> {
        match self {
            Job::Seek { target, found, .. } if timeline.approach(*target, budget) => {
                Poll::Ready(found.take())
            }
            Job::Seek { .. } => Poll::Pending,
            Job::Forward { from, limit, lookout, .. } => {
                let mut spent = 0;
                while timeline.present().step < *limit && !timeline.is_stuck() {
                    if spent >= budget {
                        return Poll::Pending;
                    }
                    let now = timeline.present().step;
                    let record = traced || now - *from < RECORDED_START || *limit - now <= TAIL;
                    let (progress, work) =
                        timeline.forward(lookout.pace(budget, *limit - now), lookout.guards(), record);
                    if progress.steps > 0
                        && let Some(sighting) = lookout.first_seen(timeline.present(), &progress)
                    {
                        return Poll::Ready(Some(Found {
                            sign: lookout.signs()[sighting.index].clone(),
                            seen: sighting.what,
                            by_edit: false,
                        }));
                    }
                    spent += work + LOOK_COST;
                }
                Poll::Ready(None)
            }
            Job::Backward(search) => {
                let Some((target, found)) = search.work(timeline, budget) else { return Poll::Pending };
                *self = Job::Seek { from: timeline.present().step, target, found };
                Poll::Pending
            }
        }
    }
}

/// Replays windows of the past on a spare moment, latest first, while the present stays where it is.
pub struct Search {
    lookout: Lookout,
    moment: Moment,
    /// The window is the steps after `low` up to `high`.
    low: u64,
    high: u64,
    width: u64,
    in_window: bool,
    /// The latest step so far that met a sign.
    latest: Option<(u64, Sighting, bool)>,
    /// The earliest step that counts.
    floor: u64,
    /// Where to go if no sign is met; `None` to stay.
    fallback: Option<u64>,
}

impl Search {
    fn job(timeline: &Timeline, signs: Vec<Sign>, floor: u64, top: u64, fallback: Option<u64>) -> Job {
        let (lookout, moment) = (Lookout::new(signs, timeline.present().view()), timeline.present().fork());
        let mut search = Search {
            lookout,
            moment,
            low: top,
            high: top,
            width: FIRST_WINDOW,
            in_window: false,
            latest: None,
            floor,
            fallback,
        };
        search.next_window(timeline);
        Job::Backward(Box::new(search))
    }

    fn next_window(&mut self, timeline: &Timeline) {
        self.high = self.low;
        let checkpoint = timeline.past().checkpoint_before(self.high.saturating_sub(1));
        self.low = self.high.saturating_sub(self.width).max(checkpoint).max(self.floor.saturating_sub(1));
        (self.width, self.in_window) = (self.width.saturating_mul(WIDENING), false);
    }

    /// When it is done: the step to go to, and what was found there.
    fn work(&mut self, timeline: &mut Timeline, budget: u64) -> Option<(u64, Option<Found>)> {
        if !self.in_window {
            if !timeline.past_mut().replay_to(&mut self.moment, self.low, budget) {
                return None;
            }
            self.lookout.begin(&self.moment, drop);
            self.in_window = true;
        }
        let mut spent = 0;
        while self.moment.step < self.high {
            if spent >= budget {
                return None;
            }
            let pace = self.lookout.pace(budget, self.high - self.moment.step);
            let (progress, work) = timeline.past_mut().replay(&mut self.moment, pace, self.lookout.guards());
            if let Some(sighting) = self.lookout.first_seen(&self.moment, &progress) {
                self.latest = Some((self.moment.step, sighting, self.edit_changed_it()));
            }
            spent += work + LOOK_COST;
        }
        if self.latest.is_none() && self.low > self.floor.saturating_sub(1) {
            self.next_window(timeline);
            return None;
        }
        if self.latest.is_none() && self.floor == 0 {
            self.look_at_start(timeline);
        }
        let Some((step, sighting, by_edit)) = self.latest.take() else {
            let unchanged =
                || Found { sign: self.lookout.signs()[0].clone(), seen: Seen::Nothing, by_edit: false };
            return Some(
                self.fallback
                    .map_or_else(|| (timeline.present().step, Some(unchanged())), |step| (step, None)),
            );
        };
        let sign = self.lookout.signs()[sighting.index].clone();
        let is_instruction = matches!(sign, Sign::Change(_)) && !by_edit;
        Some((step - u64::from(is_instruction), Some(Found { sign, seen: sighting.what, by_edit })))
    }

    /// Step 0 has no step before it, but it can have a breakpoint, or an edit for `origin` to find.
    fn look_at_start(&mut self, timeline: &Timeline) {
        self.moment = timeline.past().start();
        let unedited = self.moment.before_edits().filter(|_| self.fallback.is_none());
        self.lookout.begin(unedited.as_ref().unwrap_or(&self.moment), drop);
        self.latest =
            self.lookout.first_seen(&self.moment, &Default::default()).map(|sighting| (0, sighting, true));
    }

    fn edit_changed_it(&self) -> bool {
        let (Some(unedited), [Sign::Change(expression)]) = (self.moment.before_edits(), self.lookout.signs())
        else {
            return false;
        };
        expression.value(&unedited) != expression.value(&self.moment)
    }
}
