//! Turns a language's [`Rules`] into a [`Machine`].

use std::any::Any;
use std::rc::Rc;

use super::{
    CellSet, Change, Diff, Guards, Inspect, Io, Machine, Pace, Point, Progress, Recorder, Rules, Target,
    Trap, Value,
};

/// A way to take many steps. It holds no part of the state: a fork starts with a new one.
pub trait Executor<R>: Default + 'static {
    fn run(&mut self, rules: &mut R, io: &mut Io<'_>, pace: Pace, guards: &Rc<Guards>) -> Progress;

    /// `target` changed outside [`run`](Self::run).
    fn changed(&mut self, _target: Target) {}

    /// The state `old` is about to be replaced by `new`.
    fn rebase(&mut self, _old: &R, _new: &R) {}
}

/// One plain step after another.
#[derive(Default)]
pub struct Plain;

impl<R: Rules> Executor<R> for Plain {
    fn run(&mut self, rules: &mut R, io: &mut Io<'_>, pace: Pace, guards: &Rc<Guards>) -> Progress {
        let mut progress = Progress::default();
        let mut stepper = Stepper::new(guards, None, pace.budget);
        stepper.walk(rules, io, pace.steps(), &mut progress);
        progress
    }
}

/// Takes plain steps and checks for guards, and for writes to compiled cells.
pub(super) struct Stepper<'a> {
    guards: &'a Guards,
    compiled: Option<&'a CellSet>,
    max_effort: u64,
    tripped: bool,
    change: Option<Change>,
    /// The compiled cells that the last step changed.
    pub spoiled: Vec<Point>,
}

impl Recorder for Stepper<'_> {
    #[inline]
    fn changed(&mut self, target: Target, values: impl FnOnce() -> (Value, Value)) {
        if self.guards.covers_plane_of(target) {
            let (old, new) = values();
            self.change = Some(Change { target, old, new });
        }
        self.tripped |= self.change.is_some() || self.guards.targets.contains(&target);
        if let (Target::Code(at), Some(compiled)) = (target, self.compiled)
            && compiled.contains(at)
        {
            self.spoiled.push(at);
        }
    }
}

impl<'a> Stepper<'a> {
    pub fn new(guards: &'a Guards, compiled: Option<&'a CellSet>, max_effort: u64) -> Self {
        Stepper { guards, compiled, max_effort, tripped: false, change: None, spoiled: Vec::new() }
    }

    /// Takes up to `steps` steps, fewer if one spoils compiled code. Tells whether the run may go on.
    #[inline(never)]
    pub fn walk<R: Rules>(
        &mut self,
        rules: &mut R,
        io: &mut Io<'_>,
        steps: u64,
        progress: &mut Progress,
    ) -> bool {
        if self.guards.is_empty() && self.compiled.is_none() {
            return walk_unguarded(rules, io, steps, self.max_effort, progress);
        }
        let written = io.marks().written;
        for _ in 0..steps {
            let Some(ip) = rules.ip().filter(|_| !rules.halted()) else { return false };
            if let Err(trap) = rules.step(io, self) {
                progress.trap = Some(trap);
                return false;
            }
            progress.steps += 1;
            if self.tripped {
                (progress.writer, progress.change) = (Some(ip.at), self.change.take());
                return false;
            }
            let printed = self.guards.output && io.marks().written != written;
            if printed || io.ends_run(self.max_effort) || at_breakpoint(rules, self.guards) {
                return false;
            }
            if !self.spoiled.is_empty() {
                break;
            }
        }
        true
    }
}

#[inline(never)]
fn walk_unguarded<R: Rules>(
    rules: &mut R,
    io: &mut Io<'_>,
    steps: u64,
    max_effort: u64,
    progress: &mut Progress,
) -> bool {
    let mut taken = 0;
    while taken < steps && !rules.halted() && !io.ends_run(max_effort) {
        if let Err(trap) = rules.step(io, &mut ()) {
            progress.trap = Some(trap);
            break;
        }
        taken += 1;
    }
    progress.steps += taken;
    taken == steps && !io.ends_run(max_effort)
}

#[inline]
pub(super) fn at_breakpoint<R: Rules>(rules: &R, guards: &Guards) -> bool {
    rules.ip().is_some_and(|ip| guards.breakpoints.contains(ip.at))
}

pub struct Engine<R, D> {
    rules: R,
    executor: D,
}

impl<R: Rules, D: Executor<R>> Engine<R, D> {
    pub fn boxed(rules: R) -> Box<dyn Machine> {
        Box::new(Engine { rules, executor: D::default() })
    }

    fn rules_of(fork: &dyn Machine) -> &R {
        let fork: &dyn Any = fork;
        &fork.downcast_ref::<Self>().expect("a fork is of its machine's own type").rules
    }
}

impl<R: Rules, D: Executor<R>> Machine for Engine<R, D> {
    fn view(&self) -> &dyn Inspect {
        &self.rules
    }

    fn run(&mut self, io: &mut Io<'_>, pace: Pace, guards: &Rc<Guards>) -> Progress {
        self.executor.run(&mut self.rules, io, pace, guards)
    }

    fn record(&mut self, io: &mut Io<'_>) -> Result<Diff, Trap> {
        let memo = Box::new(self.rules.memo());
        let mut diff = Diff { ip: self.rules.ip(), io: io.marks(), changes: Vec::new(), memo };
        self.rules.step(io, &mut diff.changes)?;
        diff.changes.iter().for_each(|change| self.executor.changed(change.target));
        Ok(diff)
    }

    fn undo(&mut self, diff: Diff) {
        let memo = diff.memo.downcast().expect("a diff goes back to the kind of machine that made it");
        self.rules.undo(*memo, &diff.changes);
        diff.changes.iter().for_each(|change| self.executor.changed(change.target));
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        self.rules.write(target, value)?;
        self.executor.changed(target);
        Ok(())
    }

    fn fork(&self) -> Box<dyn Machine> {
        Self::boxed(self.rules.clone())
    }

    fn restore(&mut self, fork: &dyn Machine) {
        let rules = Self::rules_of(fork);
        self.executor.rebase(&self.rules, rules);
        self.rules = rules.clone();
    }

    fn same_state(&self, fork: &dyn Machine) -> bool {
        self.rules.same_state(Self::rules_of(fork))
    }

    fn bytes_beyond(&self, base: &dyn Machine) -> usize {
        size_of::<Self>() + self.rules.bytes_beyond(Self::rules_of(base))
    }
}
