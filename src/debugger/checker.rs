//! Decides whether a step is one to stop at. Both directions use it, so they stop at the same steps.

use std::rc::Rc;

use super::{Expression, Heat, Site, Stop, StopKind};
use crate::core::expr::{Bounds, Expr, Failure, Operator, Premises, Sample};
use crate::core::{Change, Condition, Guards, Inspect, Pace, Point, Progress, Target, When};
use crate::history::{Leg, Moment, Scan};

/// Something that ends a run or a search.
#[derive(Clone, Debug)]
pub enum Trigger {
    Stop(Stop),
    /// The IP is on this cell.
    Cell(Point),
    /// The coming step does something.
    Action,
    /// It is the turn of the pointer with this number.
    Turn(u32),
    /// Fewer brackets are open than this.
    Shallower(usize),
    /// The step that makes the output differ from what is expected.
    WrongStep(u64),
    /// It is never met, but makes the run return after each step that writes.
    Output,
    /// The value differs from the step before. A failure is a value like any other.
    Change(Expression),
}

impl Trigger {
    fn add_to(&self, guards: &mut Guards, view: &dyn Inspect) {
        let (expr, when) = match self {
            Trigger::Stop(Stop { kind: StopKind::Break { at: Some(Site::Row(y)), condition }, .. }) => {
                let own = condition.as_ref().map(|condition| Rc::clone(condition.tree()));
                (own.unwrap_or_else(|| Rc::new(Expr::Whole(1))), When::TrueOnEntry(*y))
            }
            Trigger::Stop(Stop { kind: StopKind::Break { at, condition: Some(condition) }, .. }) => {
                (Rc::clone(condition.tree()), at.and_then(Site::cell).map_or(When::True, When::TrueAt))
            }
            Trigger::Stop(Stop { kind: StopKind::Break { at, .. }, .. }) => {
                return at.map_or((), |at| guards.breakpoints.insert(at.first_cell()));
            }
            Trigger::Stop(Stop { kind: StopKind::Log { .. }, .. }) => return,
            Trigger::Cell(at) => return guards.breakpoints.insert(*at),
            Trigger::Stop(Stop { kind: StopKind::WatchAll, .. }) => {
                return guards.plane = Some(view.layout().data_plane());
            }
            Trigger::Change(expression) | Trigger::Stop(Stop { kind: StopKind::Watch(expression), .. }) => {
                (Rc::clone(expression.tree()), When::Changed)
            }
            Trigger::Output => return guards.add(Condition::on_output()),
            Trigger::WrongStep(step) => {
                (Rc::new(Expr::binary(Operator::Equal, Expr::Step, Expr::Whole(*step as i64))), When::True)
            }
            Trigger::Action => (Rc::new(Expr::Not(Box::new(Expr::IsIdle))), When::True),
            Trigger::Turn(id) => (
                Rc::new(Expr::binary(Operator::Equal, Expr::Read(Target::IpId), Expr::Whole((*id).into()))),
                When::True,
            ),
            Trigger::Shallower(depth) => {
                (Rc::new(Expr::binary(Operator::Less, Expr::Nesting, Expr::Whole(*depth as i64))), When::True)
            }
        };
        guards.add(Condition { expr, when });
    }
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
    /// The pointer with this number has come into the row.
    Entered(u32),
    /// `origin` found no change.
    Nothing,
    Changed {
        old: Sample,
        new: Sample,
    },
    DataChanged(Change),
    Failed(String),
}

/// Turns triggers into guards, and tells which trigger a step meets. It has to [`look`](Self::look) at
/// the end of every leg that [`next_leg`](Self::next_leg) gives.
#[derive(Clone)]
pub struct StopChecker {
    triggers: Rc<[Trigger]>,
    /// The latest value of each trigger that watches one.
    values: Vec<Option<Sample>>,
    /// The same for the pointers in each trigger's row.
    occupants: Vec<Option<Vec<u32>>>,
    guards: Rc<Guards>,
    /// Whether a condition is met now, which the guards would overlook at the next step.
    is_met_now: bool,
}

impl StopChecker {
    pub fn new(triggers: impl IntoIterator<Item = Trigger>, view: &dyn Inspect) -> Self {
        let (mut triggers, mut guards) = (Vec::from_iter(triggers), Guards::default());
        for trigger in &mut triggers {
            if let Trigger::Cell(at)
            | Trigger::Stop(Stop { kind: StopKind::Break { at: Some(Site::Cell(at)), .. }, .. }) = trigger
            {
                *at = view.instruction_at(*at).min;
            }
            trigger.add_to(&mut guards, view);
        }
        StopChecker {
            values: vec![None; triggers.len()],
            occupants: vec![None; triggers.len()],
            triggers: triggers.into(),
            guards: Rc::new(guards),
            is_met_now: false,
        }
    }

    pub fn triggers(&self) -> &[Trigger] {
        &self.triggers
    }

    pub fn guards(&self) -> &Rc<Guards> {
        &self.guards
    }

    /// Whether a trigger that one lap of `path` did not meet could be met on a lap after `moment`.
    pub fn may_stop_later(&self, path: &Heat, moment: &Moment) -> bool {
        let step = Bounds::new(moment.step.into(), i64::MAX.into());
        let premises = Premises { step, ..Premises::new(moment.view()) };
        let is_on_path = |when: When| match when {
            When::TrueAt(at) => path.at(at).runs > 0,
            When::TrueOnEntry(y) => path.cells().any(|(at, _)| at.y == y),
            When::True | When::Changed => true,
        };
        self.guards.conditions().iter().any(|Condition { expr, when }| {
            expr.with_step_folded(&premises).contains(&Expr::Step) && is_on_path(*when)
        })
    }

    /// Runs `scan` on to the next step that may meet a trigger.
    #[inline]
    pub fn next_leg<'s>(&self, scan: &'s mut Scan<'_>) -> Option<Leg<'s>> {
        scan.next_leg_within(&self.guards, Pace::new(u64::MAX, if self.is_met_now { 1 } else { u64::MAX }))
    }

    /// Starts to check from `moment`. What needs no earlier step is seen there too.
    pub fn begin(&mut self, moment: &Moment, see: impl FnMut(Hit)) {
        self.values.fill(None);
        self.occupants.fill(None);
        self.look(moment, &Progress::default(), see);
    }

    /// Calls `see` for each trigger that the step of `moment` meets, in their order.
    pub fn look(&mut self, moment: &Moment, progress: &Progress, mut see: impl FnMut(Hit)) {
        let view = moment.view();
        let about_to_run = |at: Point| !view.halted() && view.ip().is_some_and(|ip| ip.at == at);
        self.is_met_now = false;
        for (index, (trigger, last)) in self.triggers.iter().zip(&mut self.values).enumerate() {
            let met = |holds: bool| holds.then_some(Reason::Met);
            let reason = match trigger {
                Trigger::Cell(at) => met(about_to_run(*at)),
                Trigger::Output | Trigger::Stop(Stop { kind: StopKind::Log { .. }, .. }) => None,
                Trigger::WrongStep(step) => met(moment.step == *step),
                Trigger::Action => met(!view.is_idle()),
                Trigger::Turn(id) => {
                    let is_its_turn = view.ip().is_some_and(|ip| ip.id == *id);
                    self.is_met_now |= is_its_turn;
                    met(is_its_turn)
                }
                Trigger::Shallower(depth) => met(view.nesting() < Some(*depth)),
                Trigger::Stop(Stop { kind: StopKind::WatchAll, .. }) => {
                    progress.change.clone().map(Reason::DataChanged)
                }
                Trigger::Stop(Stop {
                    kind: StopKind::Break { at: Some(Site::Row(y)), condition }, ..
                }) => arrivals(*y, &mut self.occupants[index], moment, progress)
                    .into_iter()
                    .find_map(|id| entry(id, condition.as_ref(), moment)),
                Trigger::Stop(Stop { kind: StopKind::Break { at: Some(Site::Cell(at)), .. }, .. })
                    if !about_to_run(*at) =>
                {
                    None
                }
                Trigger::Stop(Stop { kind: StopKind::Break { at, condition }, .. }) => {
                    let holds = condition
                        .as_ref()
                        .map_or(Ok(true), |condition| condition.tree().holds(&moment.scope()));
                    self.is_met_now |= at.is_none() && matches!(holds, Ok(true) | Err(Failure::Other(_)));
                    match holds {
                        Err(Failure::Other(why)) => Some(Reason::Failed(why)),
                        _ => met(holds == Ok(true)),
                    }
                }
                Trigger::Change(expression)
                | Trigger::Stop(Stop { kind: StopKind::Watch(expression), .. }) => {
                    let new = expression.value(moment);
                    self.is_met_now |= matches!(new, Err(Failure::Other(_)));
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

/// The pointers that the last step brought into row `y`. After a single step, they follow from those
/// that were there at the `last` look; after more, the run tells those that matter.
fn arrivals(y: i64, last: &mut Option<Vec<u32>>, moment: &Moment, progress: &Progress) -> Vec<u32> {
    let mut inside = moment.view().occupants(y);
    match last.replace(inside.clone()) {
        _ if moment.view().halted() => inside.clear(),
        _ if moment.step == 0 => {}
        _ if progress.steps > 1 => inside.retain(|id| progress.entered.contains(id)),
        Some(before) => inside.retain(|id| before.binary_search(id).is_err()),
        None => inside.clear(),
    }
    inside
}

/// Whether the condition holds, or fails, as the pointer with that number sees it.
fn entry(id: u32, condition: Option<&Expression>, moment: &Moment) -> Option<Reason> {
    match condition.map_or(Ok(true), |condition| moment.as_seen_by(id, |scope| condition.tree().holds(scope)))
    {
        Err(Failure::Other(why)) => Some(Reason::Failed(why)),
        holds => (holds == Ok(true)).then_some(Reason::Entered(id)),
    }
}
