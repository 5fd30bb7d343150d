//! The two faces of a machine: the [`Rules`] that a language writes, and the [`Machine`] that
//! history drives. [`Engine`](super::Engine) makes the second from the first.

use std::any::Any;
use std::rc::Rc;

use super::observer::observe;
use super::{
    Change, Diff, Guards, Inspect, Io, Narration, Observer, Place, Point, Target, Trace, Trap, Turn, Value,
    Visits,
};

/// A language. Cloning must be cheap: every checkpoint is a clone.
pub trait Rules: Inspect + Clone + 'static {
    /// The state that a step may alter without reporting it, such as the pointers.
    type Memo: 'static;

    /// Takes one step of a machine that has not halted. A step that traps must leave the machine
    /// and `turn.io` as they were.
    fn execute(&mut self, turn: Turn<impl Observer>) -> Result<(), Trap>;

    fn memo(&self) -> Self::Memo;

    /// The heap memory that the memo of the latest step holds and this machine does not share.
    fn bytes_of_memo(&self, _memo: &Self::Memo) -> usize {
        0
    }

    /// Takes back the latest step, given the memo from before it and the changes that it reported.
    fn undo(&mut self, memo: Self::Memo, changes: &[Change]);

    /// Carries out an edit, or refuses it and changes nothing.
    fn write(&mut self, target: Target, value: &Value) -> Result<(), String>;

    fn revert(&mut self, change: &Change) {
        let restored = self.write(change.target, &change.old);
        debug_assert!(restored.is_ok(), "a target can hold the value that it held");
    }

    /// Looks at the machine as if pointer `id` had the turn, and leaves it as it was. `None` if that
    /// pointer has the turn now, or is none.
    fn in_turn_of<T>(&mut self, _id: u32, _look: impl FnOnce(&Self) -> T) -> Option<T> {
        None
    }

    /// Whether every later step of both would be the same, given the same input. It is asked often
    /// of states that differ, so the cheapest parts go first.
    fn same_state(&self, other: &Self) -> bool;

    /// The heap memory that this machine holds and `base` does not share.
    fn bytes_beyond(&self, base: &Self) -> usize;
}

/// The part of [`Inspect`] that follows from the [`Rules`], so that no language has to write it.
pub trait Rehearse {
    /// Takes the coming step on a copy, to describe it. `made` is the place whose recipe is wanted.
    fn rehearse(&self, made: Option<Place>) -> Narration;

    /// A copy in which pointer `id` has the turn; `None` if it has it now. The copy is only for looking at.
    fn turned_to(&self, id: u32) -> Option<Box<dyn Inspect>>;
}

impl<R: Rules> Rehearse for R {
    fn rehearse(&self, made: Option<Place>) -> Narration {
        let mut narration = Narration::new(self.layout(), self.locate(Target::Stack(0)), made);
        if !self.halted() {
            let mut output = Vec::new();
            narration.trap = observe(&mut self.clone(), &mut Io::cut_off(&mut output), &mut narration).err();
        }
        narration
    }

    fn turned_to(&self, id: u32) -> Option<Box<dyn Inspect>> {
        let mut copy = self.ip().is_none_or(|ip| ip.id != id).then(|| self.clone())?;
        Some(Box::new(copy.in_turn_of(id, R::clone)?))
    }
}

/// How far one call may run.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// Roughly how much work to do, in plain steps' worth of time.
    pub budget: u64,
    /// The step count that must not be passed, and that can be reached exactly.
    pub limit: u64,
    /// A step count after which to return soon, wherever that is cheap.
    pub enough: u64,
}

impl Pace {
    pub const ONE_STEP: Pace = Pace::new(1, 1);

    pub const fn new(budget: u64, limit: u64) -> Self {
        Pace { budget, limit, enough: u64::MAX }
    }

    /// How many plain steps this pace allows.
    pub fn steps(self) -> u64 {
        self.budget.min(self.limit).min(self.enough)
    }

    pub fn at_most(self, steps: u64) -> Self {
        Pace { limit: self.limit.min(steps), ..self }
    }
}

/// What one call did.
#[derive(Debug, Default)]
pub struct Progress {
    pub steps: u64,
    /// How many plain steps' worth of time compiled code saved.
    pub saved: u64,
    pub trap: Option<Trap>,
    /// The cell that ran last, if that step met a guard.
    pub writer: Option<Point>,
    /// The last step's change on the guarded plane.
    pub change: Option<Change>,
    /// The pointers with which the last step met the guard of a row.
    pub entered: Vec<u32>,
    pub has_stored: bool,
    pub visits: Option<Box<Visits>>,
    pub trace: Option<Box<Trace>>,
}

impl Progress {
    pub fn trace_mut(&mut self) -> &mut Trace {
        self.trace.get_or_insert_with(|| Box::new(Trace::of_moves()))
    }

    /// How long the call took, counted in plain steps.
    pub fn work(&self, io: &Io<'_>) -> u64 {
        self.steps - self.saved + io.effort
    }
}

pub trait Machine: Any {
    fn view(&self) -> &dyn Inspect;

    /// Takes at least one step, unless it halts or traps, and returns early for `guards`.
    fn run(&mut self, io: &mut Io<'_>, pace: Pace, guards: &Rc<Guards>) -> Progress;

    /// Takes plain steps that have been taken before, and adds their transfers to `trace`.
    fn trace(&mut self, io: &mut Io<'_>, pace: Pace, trace: &mut Trace) -> Progress;

    /// Takes one plain step, and tells `observer` all that it does.
    fn observe(&mut self, io: &mut Io<'_>, observer: &mut dyn Observer) -> Result<(), Trap>;

    /// Takes one step and records it.
    fn record(&mut self, io: &mut Io<'_>) -> Result<Diff, Trap>;

    /// Takes back the latest step.
    fn undo(&mut self, diff: Diff);

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String>;

    /// A copy that shares all it can.
    fn fork(&self) -> Box<dyn Machine>;

    /// Takes on the state of a fork, keeping the compiled code that is still right.
    fn restore(&mut self, fork: &dyn Machine);

    fn same_state(&self, fork: &dyn Machine) -> bool;

    /// The IR of what has run so far.
    #[cfg(test)]
    fn compiled_code(&self) -> String;

    /// The memory that this machine holds and the fork `base` does not share.
    fn bytes_beyond(&self, base: &dyn Machine) -> usize;
}
