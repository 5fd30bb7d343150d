//! What the screen shows about the whole past: hit counts, charts, a cell's change log, the heat map.
//!
//! None of it is machine state. Each is an [`Tally`](super::tally::Tally) that runs over a replay while it is shown.

mod change_log;
mod hits;
mod replay;

use super::annotations::Stops;
use super::causes::Tree;
use super::logs::{LogScan, LogWindow};
use super::{Expression, Heat, StopKind, Task};
use crate::core::Target;
use crate::history::Timeline;
pub use change_log::ChangeLog;
use hits::Hits;
use replay::Replay;

#[derive(Default)]
pub struct Analyses {
    /// Whether the heat map is shown.
    pub wants_heat: bool,
    /// The cell whose change log is shown.
    pub wants_change_log: Option<Target>,
    /// The step around which log rows are shown, if not the present.
    pub wants_logs_at: Option<u64>,
    /// The answer to the last `why`, while it is shown.
    pub causes: Option<Tree>,
    logs: Option<LogWindow>,
    /// For a client that prints the rows as the run passes them.
    pub(super) passing_logs: Option<LogScan>,
    /// Apart from `hits`, since a run does not show where log points have no rows.
    log_hits: Option<Replay<Hits>>,
    heat: Option<Replay<Heat>>,
    change_log: Option<(Target, Replay<ChangeLog>)>,
    hits: Option<Replay<Hits>>,
    charts: Option<Vec<(u32, Replay<ChangeLog>)>>,
}

/// An observer as far as it has got.
pub struct Finding<'a, R> {
    pub observer: &'a R,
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

impl Finding<'_, Heat> {
    /// Whether a cell without a count is one that has not run before the step `now`.
    pub fn is_complete(&self, now: u64) -> bool {
        self.step == now && !self.observer.has_overflowed()
    }
}

impl Analyses {
    pub fn heat(&self) -> Option<Finding<'_, Heat>> {
        self.heat.as_ref().map(Replay::finding)
    }

    pub fn change_log(&self) -> Option<Finding<'_, ChangeLog>> {
        self.change_log
            .as_ref()
            .filter(|(cell, _)| Some(*cell) == self.wants_change_log)
            .map(|(_, replay)| replay.finding())
    }

    /// The recent course of a watch.
    pub fn chart(&self, id: u32) -> Option<&ChangeLog> {
        self.charts.iter().flatten().find(|(own, _)| *own == id).map(|(_, replay)| replay.finding().observer)
    }

    /// How often a breakpoint has been met up to `step`, once that is counted.
    pub fn hits(&self, id: u32, step: u64) -> Option<u64> {
        let findings = [&self.hits, &self.log_hits].into_iter().flatten().map(Replay::finding);
        findings.filter(|finding| finding.step == step).find_map(|finding| finding.observer.count(id))
    }

    pub fn logs(&self) -> Option<&LogWindow> {
        self.logs.as_ref()
    }

    /// Does a slice of the count. Gives the heat map once it is that of the present.
    pub(super) fn count_heat(&mut self, timeline: &mut Timeline, budget: u64) -> Option<&Heat> {
        let heat = self.heat.get_or_insert_with(|| Replay::new(Heat::default()));
        heat.poll(timeline, budget).is_ready().then(|| heat.finding().observer)
    }

    pub(super) fn reset(&mut self) {
        (self.heat, self.change_log, self.causes) = (None, None, None);
        self.stops_changed();
    }

    pub(super) fn stops_changed(&mut self) {
        (self.hits, self.charts, self.logs, self.log_hits) = (None, None, None, None);
        self.passing_logs = None;
    }

    /// A run has shown that no step strictly between the two is a stop point, so counting can skip them.
    pub(super) fn note_no_stop_between(&mut self, from: u64, to: u64) {
        if let Some(hits) = &mut self.hits {
            hits.skip(from, to.saturating_sub(1));
        }
    }

    /// Works on the first analysis that is behind the present. Tells whether there was one.
    pub(super) fn work(&mut self, timeline: &mut Timeline, stops: &Stops, budget: u64) -> bool {
        let view = timeline.present().view();
        let is_breakpoint = |kind: &StopKind| matches!(kind, StopKind::Break { .. });
        let hits = self.hits.get_or_insert_with(|| Replay::new(Hits::new(stops, is_breakpoint, view)));
        self.log_hits.get_or_insert_with(|| Replay::new(Hits::new(stops, StopKind::is_log, view)));
        let logs = self.logs.get_or_insert_with(|| LogWindow::new(stops.enabled(), timeline));
        let anchor = self.wants_logs_at.unwrap_or(timeline.present().step).min(timeline.furthest());
        logs.set_anchor(anchor);
        let charts = self.charts.get_or_insert_with(|| {
            let watches = stops.list().iter().filter_map(|stop| match &stop.kind {
                StopKind::Watch(expression) => {
                    Some((stop.id, Replay::new(ChangeLog::recent(expression.clone(), view))))
                }
                _ => None,
            });
            watches.collect()
        });
        if self.change_log.as_ref().map(|(cell, _)| *cell) != self.wants_change_log {
            let change_log_of =
                |cell: Target| ChangeLog::whole(Expression::of_target(cell, view.layout()), view);
            self.change_log = self.wants_change_log.map(|cell| (cell, Replay::new(change_log_of(cell))));
        }

        self.causes.as_mut().is_some_and(|tree| tree.poll(timeline, budget).is_pending())
            || charts.iter_mut().any(|(_, chart)| chart.poll(timeline, budget).is_pending())
            || self
                .change_log
                .as_mut()
                .is_some_and(|(_, change_log)| change_log.poll(timeline, budget).is_pending())
            || logs.poll(timeline, budget).is_pending()
            || (hits.finding().observer.counts_any() && hits.poll(timeline, budget).is_pending())
            || (self.wants_heat && self.count_heat(timeline, budget).is_none())
            || self.log_hits.as_mut().is_some_and(|hits| {
                hits.finding().observer.counts_any() && hits.poll(timeline, budget).is_pending()
            })
    }
}
