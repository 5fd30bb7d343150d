//! Keeps a tally in step with the present, whichever way that moves.

use std::task::{Poll, ready};

use crate::debugger::Task;
use crate::debugger::tally::Tally;
use crate::history::{Moment, TAIL, Timeline};

/// A copy of the tally is kept for each interval, so going back replays one interval at most.
/// When there are too many or they weigh too much, every second one goes.
const MAX_COPIES: usize = 64;
const MAX_COPIED_BYTES: usize = 32 << 20;
const FIRST_INTERVAL: u64 = 1 << 16;

/// The task that brings a [`Tally`] to the present step.
pub struct Replay<T> {
    /// The tally before it has seen any step.
    blank: T,
    tally: T,
    /// If `has_begun`, the tally has seen the steps from `first` to `last`.
    first: u64,
    last: u64,
    has_begun: bool,
    has_skipped: bool,
    moment: Option<Moment>,
    /// Earlier states of the tally, each with its step.
    copies: Vec<(u64, T)>,
    interval: u64,
    /// A copy from just before the present, which makes stepping back cheap.
    nearby: Option<(u64, T)>,
}

impl<T: Tally> Replay<T> {
    pub fn new(blank: T) -> Self {
        Replay {
            tally: blank.clone(),
            blank,
            first: 0,
            last: 0,
            has_begun: false,
            has_skipped: false,
            moment: None,
            copies: Vec::new(),
            interval: FIRST_INTERVAL,
            nearby: None,
        }
    }

    pub fn tally(&self) -> &T {
        &self.tally
    }

    /// The step that the tally describes.
    pub fn step(&self) -> u64 {
        if self.has_begun { self.last } else { 0 }
    }

    /// How far the count has got, in words, if that is not yet the step `now`.
    pub fn unfinished(&self, now: u64) -> Option<String> {
        let percent = u128::from(self.step().min(now)) * 100 / u128::from(now.max(1));
        (self.step() != now).then(|| format!("counting, {percent}%"))
    }

    /// Passes over steps that are known to add nothing to the tally.
    pub fn skip(&mut self, from: u64, to: u64) {
        if self.has_begun && (from..to).contains(&self.last) {
            self.last = to;
            self.has_skipped = true;
        }
    }

    /// Takes up the latest state of the tally that is of use for `goal`.
    fn choose_start(&mut self, goal: u64) {
        let reach = self.blank.reach();
        let (earliest, halfway) = (goal.saturating_sub(reach), goal.saturating_sub(reach / 2));
        let copies = self.copies.iter().chain(&self.nearby);
        match copies.filter(|(step, _)| *step <= goal).max_by_key(|(step, _)| *step) {
            _ if self.first > halfway || self.last < earliest => {
                let moment = self.moment.take();
                *self = Replay { first: earliest, last: earliest, moment, ..Replay::new(self.blank.clone()) };
            }
            Some((step, copy)) if self.last > goal || *step > self.last => {
                self.last = *step;
                self.tally = copy.clone();
                self.has_begun = true;
            }
            None if self.last > goal => {
                self.last = self.first;
                self.tally = self.blank.clone();
                self.has_begun = false;
            }
            _ => {}
        }
    }

    fn keep_copy(&mut self) {
        let last_copied = self.copies.last().map_or(self.first, |(step, _)| *step);
        if self.last >= last_copied.saturating_add(self.interval) {
            self.copies.push((self.last, self.tally.clone()));
        }
        let bytes: usize = self.copies.iter().map(|(_, copy)| copy.bytes()).sum();
        if self.copies.len() > MAX_COPIES || bytes > MAX_COPIED_BYTES {
            self.copies = std::mem::take(&mut self.copies).into_iter().skip(1).step_by(2).collect();
            self.interval = self.interval.saturating_mul(2);
        }
    }
}

impl<T: Tally> Task for Replay<T> {
    type Outcome = ();

    fn poll(&mut self, timeline: &mut Timeline, budget: u64) -> Poll<()> {
        let (goal, past) = (timeline.present().step, timeline.past_mut());
        if self.has_begun && self.last == goal {
            return Poll::Ready(());
        }
        self.choose_start(goal);
        let moment = self.moment.get_or_insert_with(|| past.start());
        ready!(past.replay_to(moment, self.last, budget));
        if !std::mem::replace(&mut self.has_begun, true) {
            self.tally.begin(moment);
        }
        if std::mem::take(&mut self.has_skipped) {
            self.tally.resume(moment);
        }
        let near = goal.saturating_sub(TAIL);
        let is_near_kept =
            self.nearby.as_ref().is_some_and(|(step, _)| (near.saturating_sub(TAIL)..=goal).contains(step));
        if self.last >= near && !is_near_kept {
            self.nearby = Some((self.last, self.tally.clone()));
        }
        _ = self.tally.replay(moment, past, if self.last < near { near } else { goal }, budget);
        self.last = moment.step;
        if self.last == goal {
            // The replay has built a copy of what the present holds; sharing lets that go.
            moment.restore(timeline.present());
        }
        self.keep_copy();
        Poll::Pending
    }
}
