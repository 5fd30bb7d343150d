//! Decides whether a step is one to stop at. Both directions use it, so they stop at the same steps.

use std::rc::Rc;

use super::expr::{Failure, Sample};
use super::{Expression, Heat, Stop, StopKind};
use crate::core::{Change, Guards, Inspect, Pace, Point, Progress};
use crate::history::Moment;

/// Something to look out for.
#[derive(Clone, Debug)]
pub enum Sign {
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
pub struct Sighting {
    /// The sign's place in the lookout's list.
    pub index: usize,
    pub what: Seen,
}

#[derive(Clone, Debug)]
pub enum Seen {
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
pub struct Lookout {
    signs: Rc<[Sign]>,
    /// The latest value of each sign that watches one.
    values: Vec<Option<Sample>>,
    guards: Rc<Guards>,
    /// Whether some sign is tied to nothing that a guard can cover.
    always_alert: bool,
    /// Whether the next step could be a stop though nothing guarded changes.
    alert: bool,
}

impl Lookout {
    pub fn new(signs: impl IntoIterator<Item = Sign>, view: &dyn Inspect) -> Self {
        let (mut signs, mut guards, mut always_alert) = (Vec::from_iter(signs), Guards::default(), false);
        for sign in &mut signs {
            match sign {
                Sign::Cell(at) | Sign::Stop(Stop { kind: StopKind::Break { at: Some(at), .. }, .. }) => {
                    *at = view.instruction_at(*at).min;
                    guards.breakpoints.insert(*at);
                }
                Sign::Change(expression)
                | Sign::Stop(Stop {
                    kind: StopKind::Watch(expression) | StopKind::Break { condition: Some(expression), .. },
                    ..
                }) => {
                    always_alert |= !expression.guard(view.layout(), &mut guards);
                }
                Sign::Stop(Stop { kind: StopKind::WatchAll, .. }) => {
                    guards.plane = Some(view.layout().data_plane())
                }
                _ => always_alert = true,
            }
        }
        Lookout {
            values: vec![None; signs.len()],
            signs: signs.into(),
            guards: Rc::new(guards),
            always_alert,
            alert: false,
        }
    }

    pub fn signs(&self) -> &[Sign] {
        &self.signs
    }

    pub fn guards(&self) -> &Rc<Guards> {
        &self.guards
    }

    pub fn needs_every_step(&self) -> bool {
        self.always_alert
    }

    /// Whether a sign that one lap of `path` did not meet could be met on a later lap.
    pub fn may_stop_later(&self, path: &Heat) -> bool {
        self.signs.iter().any(|sign| match sign {
            Sign::Stop(Stop { kind: StopKind::Break { at, condition: Some(condition) }, .. }) => {
                condition.reads_step() && at.is_none_or(|at| path.at(at).runs > 0)
            }
            Sign::Stop(Stop { kind: StopKind::Watch(expression), .. }) => expression.reads_step(),
            _ => false,
        })
    }

    pub fn pace(&self, budget: u64, limit: u64) -> Pace {
        Pace { budget, limit: if self.always_alert || self.alert { limit.min(1) } else { limit } }
    }

    /// Starts to look out from `moment`. What needs no earlier step is seen there too.
    pub fn begin(&mut self, moment: &Moment, see: impl FnMut(Sighting)) {
        self.values.fill(None);
        self.look(moment, &Progress::default(), see);
    }

    /// Calls `see` for each sign that the step of `moment` meets, in their order.
    pub fn look(&mut self, moment: &Moment, progress: &Progress, mut see: impl FnMut(Sighting)) {
        let view = moment.view();
        let about_to_run = |at: Point| !view.halted() && view.ip().is_some_and(|ip| ip.at == at);
        self.alert = false;
        for (index, (sign, last)) in self.signs.iter().zip(&mut self.values).enumerate() {
            let met = |holds: bool| holds.then_some(Seen::Met);
            let seen = match sign {
                Sign::Cell(at) => met(about_to_run(*at)),
                Sign::Action => met(!view.is_idle()),
                Sign::Shallower(depth) => met(view.nesting() < Some(*depth)),
                Sign::Stop(Stop { kind: StopKind::WatchAll, .. }) => {
                    progress.change.clone().map(Seen::DataChanged)
                }
                Sign::Stop(Stop { kind: StopKind::Break { at: Some(at), .. }, .. }) if !about_to_run(*at) => {
                    None
                }
                Sign::Stop(Stop { kind: StopKind::Break { at, condition }, .. }) => {
                    let holds = condition.as_ref().map_or(Ok(true), |condition| condition.holds(moment));
                    self.alert |= at.is_none() && holds != Ok(false);
                    match holds {
                        Err(Failure::Other(why)) => Some(Seen::Failed(why)),
                        _ => met(holds == Ok(true)),
                    }
                }
                Sign::Change(expression) | Sign::Stop(Stop { kind: StopKind::Watch(expression), .. }) => {
                    let new = expression.value(moment);
                    self.alert |= new.is_err();
                    match (last.replace(new.clone()), new) {
                        (_, Err(Failure::Other(why))) if matches!(sign, Sign::Stop(_)) => {
                            Some(Seen::Failed(why))
                        }
                        (Some(old), new) if old != new => Some(Seen::Changed { old, new }),
                        _ => None,
                    }
                }
            };
            if let Some(what) = seen {
                see(Sighting { index, what });
            }
        }
    }

    /// The sighting to report for this step: a failure before all, else the first.
    pub fn first_seen(&mut self, moment: &Moment, progress: &Progress) -> Option<Sighting> {
        let mut first = None;
        self.look(moment, progress, |sighting| {
            if first.is_none() || matches!(sighting.what, Seen::Failed(_)) {
                first = Some(sighting);
            }
        });
        first
    }
}
