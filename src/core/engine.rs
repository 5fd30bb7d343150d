//! Turns a language's [`Rules`] into a [`Machine`].

use std::any::Any;
use std::rc::Rc;

use super::observer::observe;
use super::stepper::{self, Reach};
use super::{
    Diff, Guards, Inspect, Io, Machine, Observer, Pace, Progress, Rules, Target, Trace, Trap, Value,
};

/// A way to take many steps. It holds no part of the state: a fork starts with a new one.
pub trait Executor<R>: 'static {
    /// An executor with the same settings, which has not run yet.
    fn fresh(&self) -> Self;

    fn run(&mut self, rules: &mut R, io: &mut Io<'_>, pace: Pace, guards: &Rc<Guards>) -> Progress;

    #[cfg(test)]
    fn compiled_code(&self) -> String {
        String::new()
    }

    /// `target` changed outside [`run`](Self::run).
    fn changed(&mut self, _target: Target) {}

    /// The state `old` is about to be replaced by `new`.
    fn rebase(&mut self, _old: &mut R, _new: &mut R) {}
}

/// One plain step after another.
pub struct Plain;

impl<R: Rules> Executor<R> for Plain {
    fn fresh(&self) -> Self {
        Plain
    }

    fn run(&mut self, rules: &mut R, io: &mut Io<'_>, pace: Pace, guards: &Rc<Guards>) -> Progress {
        let mut progress = Progress::default();
        stepper::walk(rules, io, guards, Reach::of(pace), &mut progress, &mut drop);
        progress
    }
}

pub struct Engine<R, D> {
    rules: R,
    executor: D,
}

impl<R: Rules, D: Executor<R>> Engine<R, D> {
    pub fn boxed(rules: R, executor: D) -> Box<dyn Machine> {
        Box::new(Engine { rules, executor })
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

    fn trace(&mut self, io: &mut Io<'_>, pace: Pace, trace: &mut Trace) -> Progress {
        let (reach, mut progress) = (Reach::of(pace), Progress::default());
        let code_changed = &mut |at| self.executor.changed(Target::Code(at));
        stepper::trace(&mut self.rules, io, trace, reach, &mut progress, code_changed);
        progress
    }

    fn observe(&mut self, io: &mut Io<'_>, listener: &mut dyn Observer) -> Result<(), Trap> {
        io.now = io.step;
        let targets = observe(&mut self.rules, io, listener)?;
        targets.into_iter().for_each(|target| self.executor.changed(target));
        Ok(())
    }

    fn record(&mut self, io: &mut Io<'_>) -> Result<Diff, Trap> {
        let (memo, ip, marks, mut changes) = (self.rules.memo(), self.rules.ip(), io.marks(), Vec::new());
        self.observe(io, &mut changes)?;
        let memo_bytes = size_of_val(&memo) + self.rules.bytes_of_memo(&memo);
        Ok(Diff { ip, io: marks, changes, memo: Box::new(memo), memo_bytes })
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
        Self::boxed(self.rules.clone(), self.executor.fresh())
    }

    fn restore(&mut self, fork: &dyn Machine) {
        let mut rules = Self::rules_of(fork).clone();
        self.executor.rebase(&mut self.rules, &mut rules);
        self.rules = rules;
    }

    #[cfg(test)]
    fn compiled_code(&self) -> String {
        self.executor.compiled_code()
    }

    fn same_state(&self, fork: &dyn Machine) -> bool {
        self.rules.same_state(Self::rules_of(fork))
    }

    fn bytes_beyond(&self, base: &dyn Machine) -> usize {
        size_of::<Self>() + self.rules.bytes_beyond(Self::rules_of(base))
    }
}
