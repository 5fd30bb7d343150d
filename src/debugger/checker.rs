//! Decides whether a step is one to stop at. Both directions use it, so they stop at the same steps.

use std::rc::Rc;

use super::expr::{Failure, Sample};
use super::{Expression, Heat, Stop, StopKind};
use crate::core::{Change, Guards, Inspect, Pace, Point, Progress};
use crate::history::Moment;

/// Something that ends a run or a search.
#[derive(Clone, Debug)]
pub enum Trigger {
    Stop(Stop),
    /// The IP is on this cell.
    Cell(Point),
    /// The coming step does something.
    Action,
    /// Fewer brackets are open than this.
    Shallower(usize),
    /// The value differs from the step before. A failure is a value like any other.
    Change(Expression),
}

#[derive(Clone, Debug)]
pub struct Hit {
    /// The trigger's place in the checker's list.
    pub index: usize,
    pub reason: Reason,
}

#[derive(Clone, Debug)]
pub enum Reason {
    Met,
    /// `origin` found no change.
    Nothing,
    Changed {
        old: Sample,
        new: Sample,
    },
    DataChanged(Change),
    Failed(String),
}

/// It must see every moment at which a run under its guards and pace returns.
#[derive(Clone)]
pub struct StopChecker {
    triggers: Rc<[Trigger]>,
    /// The latest value of each trigger that watches one.
    values: Vec<Option<Sample>>,
    guards: Rc<Guards>,
    /// Whether some trigger is tied to nothing that a guard can cover.
    always_alert: bool,
    /// Whether the next step could be a stop though nothing guarded changes.
    alert: bool,
}

impl StopChecker {
    pub fn new(triggers: impl IntoIterator<Item = Trigger>, view: &dyn Inspect) -> Self {
        let (mut triggers, mut guards, mut always_alert) =
            (Vec::from_iter(triggers), Guards::default(), false);
        for trigger in &mut triggers {
            match trigger {
                Trigger::Cell(at)
                | Trigger::Stop(Stop { kind: StopKind::Break { at: Some(at), .. }, .. }) => {
                    *at = view.instruction_at(*at).min;
                    guards.breakpoints.insert(*at);
                }
                Trigger::Change(expression)
                | Trigger::Stop(Stop {
                    kind: StopKind::Watch(expression) | StopKind::Break { condition: Some(expression), .. },
                    ..
                }) => {
                    always_alert |= !expression.guard(view.layout(), &mut guards);
                }
                Trigger::Stop(Stop { kind: StopKind::WatchAll, .. }) => {
                    guards.plane = Some(view.layout().data_plane())
                }
                _ => always_alert = true,
            }
        }
        StopChecker {
            values: vec![None; triggers.len()],
            triggers: triggers.into(),
            guards: Rc::new(guards),
            always_alert,
            alert: false,
        }
    }

    pub fn triggers(&self) -> &[Trigger] {
        &self.triggers
    }

    pub fn guards(&self) -> &Rc<Guards> {
        &self.guards
    }

    pub fn needs_every_step(&self) -> bool {
        self.always_alert
    }

    /// Whether a trigger that one lap of `path` did not meet could be met on a later lap.
    pub fn may_stop_later(&self, path: &Heat) -> bool {
        self.triggers.iter().any(|trigger| match trigger {
            Trigger::Stop(Stop { kind: StopKind::Break { at, condition: Some(condition) }, .. }) => {
                condition.reads_step() && at.is_none_or(|at| path.at(at).runs > 0)
            }
            Trigger::Stop(Stop { kind: StopKind::Watch(expression), .. }) => expression.reads_step(),
            _ => false,
        })
    }

    pub fn pace(&self, budget: u64, limit: u64) -> Pace {
        Pace { budget, limit: if self.always_alert || self.alert { limit.min(1) } else { limit } }
    }

    /// Starts to check from `moment`. What needs no earlier step is seen there too.
    pub fn begin(&mut self, moment: &Moment, see: impl FnMut(Hit)) {
        self.values.fill(None);
        self.look(moment, &Progress::default(), see);
    }

    /// Calls `see` for each trigger that the step of `moment` meets, in their order.
    pub fn look(&mut self, moment: &Moment, progress: &Progress, mut see: impl FnMut(Hit)) {
        let view = moment.view();
        let about_to_run = |at: Point| !view.halted() && view.ip().is_some_and(|ip| ip.at == at);
        self.alert = false;
        for (index, (trigger, last)) in self.triggers.iter().zip(&mut self.values).enumerate() {
            let met = |holds: bool| holds.then_some(Reason::Met);
            let reason = match trigger {
                Trigger::Cell(at) => met(about_to_run(*at)),
                Trigger::Action => met(!view.is_idle()),
                Trigger::Shallower(depth) => met(view.nesting() < Some(*depth)),
                Trigger::Stop(Stop { kind: StopKind::WatchAll, .. }) => {
                    progress.change.clone().map(Reason::DataChanged)
                }
                Trigger::Stop(Stop { kind: StopKind::Break { at: Some(at), .. }, .. })
                    if !about_to_run(*at) =>
                {
                    None
                }
                Trigger::Stop(Stop { kind: StopKind::Break { at, condition }, .. }) => {
                    let holds = condition.as_ref().map_or(Ok(true), |condition| condition.holds(moment));
                    self.alert |= at.is_none() && holds != Ok(false);
                    match holds {
                        Err(Failure::Other(why)) => Some(Reason::Failed(why)),
                        _ => met(holds == Ok(true)),
                    }
                }
                Trigger::Change(expression)
                | Trigger::Stop(Stop { kind: StopKind::Watch(expression), .. }) => {
                    let new = expression.value(moment);
                    self.alert |= new.is_err();
                    match (last.replace(new.clone()), new) {
                        (_, Err(Failure::Other(why))) if matches!(trigger, Trigger::Stop(_)) => {
                            Some(Reason::Failed(why))
                        }
                        (Some(old), new) if old != new => Some(Reason::Changed { old, new }),
                        _ => None,
                    }
                }
            };
            if let Some(reason) = reason {
                see(Hit { index, reason });
            }
        }
    }

    /// The hit to report for this step: a failure before all, else the first.
    pub fn first_hit(&mut self, moment: &Moment, progress: &Progress) -> Option<Hit> {
        let mut first = None;
        self.look(moment, progress, |hit| {
            if first.is_none() || matches!(hit.reason, Reason::Failed(_)) {
                first = Some(hit);
            }
        });
        first
    }
}
