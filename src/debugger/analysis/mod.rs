//! What is worked out about the whole past: the verdict on the output, hit counts, charts, a cell's
//! change log, the heat map, the rows of log points and the tree of causes.
//!
//! None of it is machine state, and nothing is recorded for it while a program runs. [`Analyses`] holds
//! a task for each, most of them a [`Replay`] of some [`Tally`](super::tally::Tally). A screen says
//! which are [`Wanted`], and reads the [`Results`]. Each task is kept under the epochs of what it
//! depends on, so after an edit or a new stop point it is simply not there, and begins again.

mod change_log;
mod hits;
mod replay;

use super::causes::Tree;
use super::compare::Parting;
use super::expected::OutputChecker;
use super::logs::{LogRow, LogScan, LogWindow};
use super::{Annotations, Expression, Heat, Run, StopKind, Task, Verdict};
use crate::core::Target;
use crate::history::{Derived, Epoch};
use change_log::ChangeLog;
use hits::Hits;
pub use replay::Replay;

/// A client that prints log rows as the run passes them gets about this many at a time.
const PASSING_ROWS: usize = 256;

/// The analyses that cost too much to keep up while they are not on view.
#[derive(Clone, Copy, Default)]
pub struct Wanted {
    pub heat: bool,
    /// The cell whose change log is shown.
    pub change_log: Option<Target>,
    /// The step around which log rows are shown, if not the present.
    pub logs_at: Option<u64>,
}

#[derive(Default)]
pub struct Analyses {
    /// The checker looks beyond the furthest step.
    output: Derived<OutputChecker, [Epoch; 2]>,
    heat: Derived<Replay<Heat>>,
    causes: Derived<Option<Tree>>,
    parting: Derived<Option<Parting>>,
    change_log: Derived<Replay<ChangeLog>, (Epoch, Target)>,
    of_stops: Derived<OfStops, [Epoch; 2]>,
    passing_logs: Derived<LogScan, [Epoch; 2]>,
}

struct OfStops {
    hits: Replay<Hits>,
    /// These are counted apart from `hits`, since a run does not show where log points have no rows.
    log_hits: Replay<Hits>,
    logs: LogWindow,
    /// The recent changes of each watch, by its id.
    charts: Vec<(u32, Replay<ChangeLog>)>,
}

/// The analyses of the run as it is now, each as far as it has got.
#[derive(Clone, Copy)]
pub struct Results<'a> {
    pub verdict: Option<&'a Verdict>,
    pub heat: Option<&'a Replay<Heat>>,
    pub causes: Option<&'a Tree>,
    /// Where the last `compare` has found that the runs part, while the present is there.
    pub parting: Option<&'a Parting>,
    pub logs: Option<&'a LogWindow>,
    of_stops: Option<&'a OfStops>,
    analyses: &'a Analyses,
    epoch: Epoch,
}

impl<'a> Results<'a> {
    pub fn change_log(self, cell: Target) -> Option<&'a Replay<ChangeLog>> {
        self.analyses.change_log.get((self.epoch, cell))
    }

    /// The recent course of a watch.
    pub fn chart(self, id: u32) -> Option<&'a ChangeLog> {
        self.of_stops?.charts.iter().find(|(own, _)| *own == id).map(|(_, replay)| replay.tally())
    }

    /// How often a breakpoint or a log point has been met up to `step`, once that is counted.
    pub fn hits(self, id: u32, step: u64) -> Option<u64> {
        let replays = [&self.of_stops?.hits, &self.of_stops?.log_hits].into_iter();
        replays.filter(|replay| replay.step() == step).find_map(|replay| replay.tally().count(id))
    }
}

fn stops_key(run: &Run, annotations: &Annotations) -> [Epoch; 2] {
    [run.timeline().epoch(), annotations.stops().epoch()]
}

impl Analyses {
    pub fn results(&self, run: &Run, annotations: &Annotations) -> Results<'_> {
        let (epoch, of_stops) = (run.timeline().epoch(), self.of_stops.get(stops_key(run, annotations)));
        let future = run.timeline().future_epoch();
        let checker = annotations.expected().and_then(|expected| self.output.get([future, expected.epoch()]));
        Results {
            verdict: checker.and_then(OutputChecker::verdict),
            heat: self.heat.get(epoch),
            causes: self.causes.get(epoch).and_then(Option::as_ref),
            parting: self.parting.get(epoch).and_then(Option::as_ref).filter(|own| own.step == run.step()),
            logs: of_stops.map(|own| &own.logs),
            of_stops,
            analyses: self,
            epoch,
        }
    }

    /// `None` if no output is expected.
    pub fn output_checker(&mut self, run: &Run, annotations: &Annotations) -> Option<&mut OutputChecker> {
        let (expected, timeline) = (annotations.expected()?, run.timeline());
        let key = [timeline.future_epoch(), expected.epoch()];
        Some(self.output.get_or_insert_with(key, || OutputChecker::new(expected, timeline.limits())))
    }

    pub fn heat_replay(&mut self, run: &Run) -> &mut Replay<Heat> {
        self.heat.get_or_insert_with(run.timeline().epoch(), || Replay::new(Heat::default()))
    }

    pub fn causes_mut(&mut self, run: &Run) -> &mut Option<Tree> {
        self.causes.get_or_insert_with(run.timeline().epoch(), || None)
    }

    pub fn parting_mut(&mut self, run: &Run) -> &mut Option<Parting> {
        self.parting.get_or_insert_with(run.timeline().epoch(), || None)
    }

    /// A run has met no stop point strictly between step `from` and the present, so counting can skip those.
    pub fn note_no_stop_since(&mut self, from: u64, run: &Run, annotations: &Annotations) {
        if let Some(own) = self.of_stops.get_mut(stops_key(run, annotations)) {
            own.hits.skip(from, run.step().saturating_sub(1));
        }
    }

    pub fn log_rows_from(
        &mut self,
        first: u64,
        run: &mut Run,
        annotations: &Annotations,
        budget: u64,
    ) -> (Vec<LogRow>, u64) {
        let new_scan = || LogScan::new(annotations.stops().enabled(), run.timeline(), PASSING_ROWS);
        let scan = self.passing_logs.get_or_insert_with(stops_key(run, annotations), new_scan);
        scan.set_span(first, run.step());
        _ = scan.poll(run.timeline_mut(), budget);
        (scan.take_rows(), scan.next_step())
    }

    /// Works on the first analysis that is behind the present. Returns whether there was one.
    pub fn work(&mut self, wanted: Wanted, run: &mut Run, annotations: &Annotations, budget: u64) -> bool {
        if run.timeline_mut().refill_ring(budget).is_pending()
            || self
                .output_checker(run, annotations)
                .is_some_and(|own| own.poll(run.timeline_mut(), budget).is_pending())
        {
            return true;
        }
        let (epoch, view) = (run.timeline().epoch(), run.view());
        let OfStops { hits, log_hits, logs, charts } =
            self.of_stops.get_or_insert_with(stops_key(run, annotations), || OfStops::new(run, annotations));
        logs.set_anchor(wanted.logs_at.unwrap_or(run.step()).min(run.timeline().furthest()));
        let change_log = wanted.change_log.map(|cell| {
            let new_log = || Replay::new(ChangeLog::whole(Expression::of_target(cell, view.layout()), view));
            self.change_log.get_or_insert_with((epoch, cell), new_log)
        });
        let heat = wanted.heat.then(|| self.heat.get_or_insert_with(epoch, || Replay::new(Heat::default())));

        // The tasks are in the order of their urgency.
        let mut works =
            |task: &mut dyn Task<Outcome = ()>| task.poll(run.timeline_mut(), budget).is_pending();
        self.causes.get_mut(epoch).and_then(Option::as_mut).is_some_and(|tree| works(tree))
            || charts.iter_mut().any(|(_, chart)| works(chart))
            || change_log.is_some_and(|change_log| works(change_log))
            || works(logs)
            || (hits.tally().counts_any() && works(hits))
            || heat.is_some_and(|heat| works(heat))
            || (log_hits.tally().counts_any() && works(log_hits))
    }
}

impl OfStops {
    fn new(run: &Run, annotations: &Annotations) -> Self {
        let (stops, view) = (annotations.stops(), run.view());
        let charts = stops.list().iter().filter_map(|stop| {
            let StopKind::Watch(expression) = &stop.kind else { return None };
            Some((stop.id, Replay::new(ChangeLog::recent(expression.clone(), view))))
        });
        OfStops {
            hits: Replay::new(Hits::new(stops, |kind| matches!(kind, StopKind::Break { .. }), view)),
            log_hits: Replay::new(Hits::new(stops, StopKind::is_log, view)),
            logs: LogWindow::new(stops.enabled(), run.timeline()),
            charts: charts.collect(),
        }
    }
}
