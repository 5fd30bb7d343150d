//! What the screen shows about the whole past: hit counts, charts, a cell's story, the heat map.
//!
//! None of it is machine state. Each is a [`Recorder`] that runs over a replay while it is shown.

mod heat;
mod hits;
mod replay;
mod story;

use super::stops::Stops;
use super::{Expression, StopKind};
use crate::core::Target;
use crate::history::Timeline;
pub use heat::Heat;
use hits::Hits;
pub(super) use replay::observe_until;
use replay::{Recorder, Replay};
pub use story::Story;

#[derive(Default)]
pub struct Studies {
    /// Whether the heat map is shown.
    pub wants_heat: bool,
    /// The cell whose story is shown.
    pub wants_story: Option<Target>,
    heat: Option<Replay<Heat>>,
    story: Option<(Target, Replay<Story>)>,
    hits: Option<Replay<Hits>>,
    charts: Option<Vec<(u32, Replay<Story>)>>,
}

/// A recorder as far as it has got.
pub struct Finding<'a, R> {
    pub recorder: &'a R,
    /// The step that it describes.
    pub step: u64,
}

impl<R> Finding<'_, R> {
    /// How far it has got, if that is not yet the step `now`.
    pub fn unfinished(&self, now: u64) -> Option<String> {
        (self.step != now)
            .then(|| format!("counting, {}%", u128::from(self.step.min(now)) * 100 / u128::from(now.max(1))))
    }
}

impl Studies {
    pub fn heat(&self) -> Option<Finding<'_, Heat>> {
        self.heat.as_ref().map(Replay::finding)
    }

    pub fn story(&self) -> Option<Finding<'_, Story>> {
        self.story
            .as_ref()
            .filter(|(cell, _)| Some(*cell) == self.wants_story)
            .map(|(_, replay)| replay.finding())
    }

    /// The recent course of a watch.
    pub fn chart(&self, id: u32) -> Option<&Story> {
        self.charts.iter().flatten().find(|(own, _)| *own == id).map(|(_, replay)| replay.finding().recorder)
    }

    /// How often a breakpoint has been met up to `step`, once that is counted.
    pub fn hits(&self, id: u32, step: u64) -> Option<u64> {
        self.hits.as_ref().map(Replay::finding).filter(|finding| finding.step == step)?.recorder.count(id)
    }

    pub(super) fn reset(&mut self) {
        (self.heat, self.story) = (None, None);
        self.stops_changed();
    }

    pub(super) fn stops_changed(&mut self) {
        (self.hits, self.charts) = (None, None);
    }

    /// A run has shown that no step strictly between the two is a stop point, so counting can skip them.
    pub(super) fn note_no_stop_between(&mut self, from: u64, to: u64) {
        if let Some(hits) = &mut self.hits {
            hits.skip(from, to.saturating_sub(1));
        }
    }

    /// Works on the first study that is behind the present. Tells whether there was one.
    pub(super) fn work(&mut self, timeline: &mut Timeline, stops: &Stops, budget: u64) -> bool {
        let view = timeline.present().view();
        let hits = self.hits.get_or_insert_with(|| Replay::new(Hits::new(stops, view)));
        let charts = self.charts.get_or_insert_with(|| {
            let watches = stops.list().iter().filter_map(|stop| match &stop.kind {
                StopKind::Watch(expression) => {
                    Some((stop.id, Replay::new(Story::recent(expression.clone(), view))))
                }
                _ => None,
            });
            watches.collect()
        });
        if self.story.as_ref().map(|(cell, _)| *cell) != self.wants_story {
            let story_of = |cell: Target| Story::whole(Expression::of_target(cell, view.layout()), view);
            self.story = self.wants_story.map(|cell| (cell, Replay::new(story_of(cell))));
        }
        let heat = self.wants_heat.then(|| self.heat.get_or_insert_with(|| Replay::new(Heat::default())));

        charts.iter_mut().any(|(_, chart)| chart.work(timeline, budget))
            || self.story.as_mut().is_some_and(|(_, story)| story.work(timeline, budget))
            || (hits.finding().recorder.has_breakpoints() && hits.work(timeline, budget))
            || heat.is_some_and(|heat| heat.work(timeline, budget))
    }
}
