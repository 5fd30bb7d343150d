//! Steps that can fail.
//!
//! Only a [`Transaction`] has the means to fail, and only [`attempt`] makes one, after it has saved
//! the state. So whichever instruction fails, and however late, the step is taken back whole. An
//! instruction returns no error: it notes a fault, and its loops end on that.

use super::Funge;
use super::letters::Binding;
use crate::core::words::grouped;
use crate::core::{Event, Io, Narration, Number, Observer, Point, Rules, Target, Trap, Turn, Value};
use crate::lang::funge::{Fate, Step};

/// Reading or writing a cell counts as this much work.
pub const WORK_PER_CELL: u64 = 16;

pub type Transaction<'a, 'io> = Step<'a, 'io, Funge, Journal<'a>>;

/// The observer of a transaction. It holds back the changes of cells until the step has succeeded,
/// and passes all else on. That also lets every observer share one copy of the fingerprints' code.
pub struct Journal<'a> {
    listener: Option<&'a mut dyn Observer>,
    writes: Vec<Write>,
    work: u64,
    max_work: u64,
    fault: Option<Trap>,
    /// The meaning of the letter that is running, for its warning. Under `k` it is not in the IP's cell.
    pub letter: Binding,
}

struct Write {
    at: Point,
    old: i64,
    new: i64,
}

/// Runs `act` as one step, and takes all of it back if it fails or passes a limit.
#[inline(never)]
pub fn attempt(
    machine: &mut Funge,
    mut turn: Turn<impl Observer>,
    act: fn(&mut Transaction<'_, '_>),
) -> Result<Fate, Trap> {
    let (memo, marks, capacity) = (machine.memo(), turn.io.marks(), &machine.capacity);
    let max_work = if turn.is_rehearsal() { capacity.rehearsal_work } else { capacity.step_work };
    let listener = turn.observer.hears_details().then_some(&mut *turn.observer as &mut dyn Observer);
    let mut journal =
        Journal { listener, writes: Vec::new(), work: 0, max_work, fault: None, letter: (0, 0) };
    let mut step = Step::new(machine, Turn { io: turn.io, observer: &mut journal });
    act(&mut step);
    step.check_limits();

    let (fate, journal) = (step.fate, step.turn.observer);
    let (writes, work, fault) = (std::mem::take(&mut journal.writes), journal.work, journal.fault.take());
    let Some(trap) = fault else {
        for write in writes {
            turn.changed(Target::Code(write.at), || (write.old.into(), write.new.into()));
        }
        turn.io.effort += work;
        return Ok(fate);
    };
    writes.iter().rev().for_each(|write| machine.space.set(write.at, write.old));
    machine.restore(memo);
    turn.io.rewind(marks);
    match turn.observer.narration() {
        // The step is too long for a rehearsal, but may well succeed.
        Some(narration) if work > max_work && work <= machine.capacity.step_work => {
            narration.wording.cut_short();
            Ok(fate)
        }
        _ => Err(trap),
    }
}

impl Transaction<'_, '_> {
    /// Only the first fault of a step is reported.
    pub fn fail(&mut self, trap: impl Into<Trap>) {
        self.turn.observer.fault.get_or_insert(trap.into());
    }

    pub fn has_failed(&self) -> bool {
        self.turn.observer.fault.is_some()
    }

    #[inline]
    pub fn check_limits(&mut self) {
        if let Err(why) = self.machine.check_limits() {
            self.fail(why);
        }
    }

    /// Books work that has been done. The next [`afford`](Self::afford) holds it against the limit.
    #[inline]
    pub fn add_work(&mut self, work: u64) {
        self.turn.observer.work = self.turn.observer.work.saturating_add(work);
    }

    /// Books the work of a loop, and returns whether it may be done.
    #[must_use]
    #[inline]
    pub fn afford(&mut self, work: u64) -> bool {
        self.add_work(work);
        if self.turn.observer.work > self.turn.observer.max_work {
            self.fail(work_limit(self.machine.capacity.step_work));
        }
        !self.has_failed()
    }

    /// How often the step has changed a cell so far.
    pub fn cells_changed(&self) -> usize {
        self.turn.observer.writes.len()
    }

    /// The cells of a rectangle of that size, counted from its corner, if there is time for them.
    pub fn cells(&mut self, size: Point) -> impl DoubleEndedIterator<Item = Point> + use<> {
        let count = (size.x.max(0) as u64).saturating_mul(size.y.max(0) as u64);
        let count = if self.afford(count.saturating_mul(WORK_PER_CELL)) { count as i64 } else { 0 };
        (0..count).map(move |index| Point::new(index % size.x, index / size.x))
    }

    /// `count` cells from `start` on, each `delta` from the last, if there is time for them.
    pub fn cells_along(
        &mut self,
        start: Point,
        delta: Point,
        count: u64,
    ) -> impl Iterator<Item = Point> + use<> {
        let count = if self.afford(count.saturating_mul(WORK_PER_CELL)) { count } else { 0 };
        std::iter::successors(Some(start), move |&at| Some(at + delta)).take(count as usize)
    }

    /// Returns `None` if the input is yet to come, or if it has ended, where the IP reflects.
    pub fn read<T>(&mut self, read: impl FnOnce(&mut Io<'_>) -> Result<Option<T>, Trap>) -> Option<T> {
        self.turn.clause("read", || "input, or reflect at its end".to_owned());
        match read(self.turn.io) {
            Ok(Some(value)) => return Some(value),
            Ok(None) => {
                // The other way is to have input. A copy that is sent that way is given some, and never gets here.
                self.turn.test(false);
                self.reflect();
            }
            Err(trap) => self.fail(trap),
        }
        None
    }
}

#[cold]
fn work_limit(max_work: u64) -> String {
    let (values, cells) = (grouped(max_work), grouped(max_work / WORK_PER_CELL));
    format!("this step would pass the limit of {values} repeats or values, or {cells} cells")
}

impl Observer for Journal<'_> {
    #[inline(always)]
    fn changed(&mut self, target: Target, values: impl FnOnce() -> (Value, Value)) {
        let (Target::Code(at), (Value::Number(Number::Small(old)), Value::Number(Number::Small(new)))) =
            (target, values())
        else {
            unreachable!("Funge-98 changes only cells, which hold 64 bits");
        };
        // Growing from nothing by doubling would take several allocations for a short string.
        if self.writes.is_empty() {
            self.writes.reserve(16);
        }
        self.writes.push(Write { at, old, new });
    }

    fn hears_details(&self) -> bool {
        self.listener.is_some()
    }

    #[inline(always)]
    fn hear(&mut self, event: Event<'_>) {
        if let Some(listener) = &mut self.listener {
            listener.hear(event);
        }
    }

    #[inline(always)]
    fn branched(&mut self, ways: usize, taken: usize) -> usize {
        self.listener.as_mut().map_or(taken, |listener| listener.branched(ways, taken))
    }

    #[inline(always)]
    fn narration(&mut self) -> Option<&mut Narration> {
        self.listener.as_mut()?.narration()
    }
}
