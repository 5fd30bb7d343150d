//! The one protocol for work that may take long.

use std::task::Poll;

use crate::history::Timeline;

/// Work that is done in slices, so that a screen stays live and Esc can end it by dropping it.
///
/// A task holds all its own state. `On` is what it may touch, which for most is a timeline.
/// One of many stages is easier to write as a [`Sliced`](super::sliced::Sliced).
/// One that keeps a result up to date has the outcome `()`, and is ready when it finds nothing to do.
pub trait Task<On = Timeline> {
    type Outcome;

    /// Does about as much work as `budget` plain steps.
    fn poll(&mut self, on: &mut On, budget: u64) -> Poll<Self::Outcome>;

    /// How far it has come, if that can be known.
    fn completion(&self, _timeline: &Timeline) -> Option<Completion> {
        None
    }

    /// What it is doing, for a task that does not just go from one step to another.
    fn activity(&self) -> Option<String> {
        None
    }

    /// It is about to be dropped unfinished, and may hand in what it has.
    fn wind_up(&mut self, _on: &mut On) {}
}

#[derive(Clone, Copy, Debug)]
pub struct Completion {
    /// The step that the work has got to.
    pub step: u64,
    /// The part of the work that is done, from 0 to 1.
    pub share: f64,
}

impl Completion {
    /// Of work that goes from step `start` to step `end`, which may be the earlier one.
    pub fn between(start: u64, end: u64, step: u64) -> Self {
        let done = if start <= end { step.saturating_sub(start) } else { start.saturating_sub(step) };
        Completion { step, share: done as f64 / start.abs_diff(end).max(1) as f64 }
    }
}
