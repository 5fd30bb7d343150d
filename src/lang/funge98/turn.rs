//! One step in the making: all that an instruction can do to the machine.
//!
//! Nothing here returns an error. A fault is noted, loops end on it, and the whole step is then taken
//! back. Every instruction is traced for `why` and put into words for *Next* by what it does here.

use super::Funge;
use super::ip::Cpu;
use super::limits::{MAX_WORK, WORK_PER_CELL, work_limit};
use super::narration::{Narration, Verb, quoted};
use crate::core::{Io, Observer, Place, Point, Recorder, Trap};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    GoesOn,
    Stops,
    Quits(u8),
}

pub struct Write {
    pub at: Point,
    pub old: i64,
    pub new: i64,
}

/// A value that is being moved, and where it was.
#[derive(Clone, Copy)]
pub struct Held {
    pub value: i64,
    pub from: Option<Place>,
}

pub struct Turn<'a, 'io> {
    pub(super) machine: &'a mut Funge,
    pub io: &'a mut Io<'io>,
    trace: Option<&'a mut dyn Observer>,
    narration: Option<&'a mut Narration>,
    /// What was popped or read last, and so was pushed first.
    operand: Option<Place>,
    instruction: i64,
    pub journal: Vec<Write>,
    pub work: u64,
    pub fate: Fate,
    pub fault: Option<Trap>,
}

impl<'a, 'io> Turn<'a, 'io> {
    #[inline]
    pub(super) fn new(
        machine: &'a mut Funge,
        io: &'a mut Io<'io>,
        trace: Option<&'a mut dyn Observer>,
        narration: Option<&'a mut Narration>,
    ) -> Self {
        Turn {
            machine,
            io,
            trace,
            narration,
            operand: None,
            instruction: 0,
            journal: Vec::new(),
            work: 0,
            fate: Fate::GoesOn,
            fault: None,
        }
    }

    #[inline]
    pub fn cpu(&mut self) -> &mut Cpu {
        &mut self.machine.ip.cpu
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.machine.ip.stack.len()
    }

    pub fn fail(&mut self, why: String) {
        self.fault.get_or_insert(Trap::Error(why));
    }

    /// Books the work of a loop. Tells whether it may be done.
    #[must_use]
    #[inline]
    pub fn afford(&mut self, work: u64) -> bool {
        self.work = self.work.saturating_add(work);
        if self.work > self.narration.as_ref().map_or(MAX_WORK, |_| Narration::MAX_WORK) {
            self.fail(work_limit());
        }
        self.fault.is_none()
    }

    /// The cells of a rectangle of that size, counted from its corner, if there is time for them.
    pub fn cells(&mut self, size: Point) -> impl DoubleEndedIterator<Item = Point> + use<> {
        let count = (size.x.max(0) as u64).saturating_mul(size.y.max(0) as u64);
        let count = if self.afford(count.saturating_mul(WORK_PER_CELL)) { count as i64 } else { 0 };
        (0..count).map(move |index| Point::new(index % size.x, index / size.x))
    }

    #[inline]
    pub fn begin(&mut self, instruction: i64) {
        (self.instruction, self.operand) = (instruction, None);
        self.next_round();
    }

    /// From now on, a source means what the stores so far have left there.
    #[inline]
    pub fn next_round(&mut self) {
        if let Some(trace) = &mut self.trace {
            trace.begin_round(self.machine.ip.cpu.at, [char::from(self.instruction as u8), ' ']);
        }
    }

    #[inline]
    pub fn is_traced(&self) -> bool {
        self.trace.is_some()
    }

    /// With no `from`, the value is made.
    #[inline]
    pub fn trace_store(&mut self, to: Place, from: Option<Place>) {
        match &mut self.trace {
            Some(trace) if from.is_some() => trace.moved(to, from),
            Some(trace) => trace.made(to, self.operand),
            None => {}
        }
    }

    /// The instruction has chosen between ways.
    #[inline]
    pub fn note_branch(&mut self) {
        if let Some(trace) = &mut self.trace {
            trace.made(Place::Course { owner: self.machine.ip.cpu.id }, None);
        }
    }

    #[inline]
    pub fn say(&mut self, verb: Verb, object: impl FnOnce() -> String) {
        if let Some(narration) = &mut self.narration {
            narration.add(verb, object);
        }
    }

    /// Tells of all that `act` does as one thing.
    pub fn saying<T>(
        &mut self,
        verb: Verb,
        act: impl FnOnce(&mut Self) -> T,
        object: impl FnOnce(&T) -> String,
    ) -> T {
        let was_muted =
            self.narration.as_mut().map(|narration| std::mem::replace(&mut narration.is_muted, true));
        let result = act(self);
        self.narration
            .as_mut()
            .zip(was_muted)
            .into_iter()
            .for_each(|(narration, was)| narration.is_muted = was);
        self.say(verb, || object(&result));
        result
    }

    #[inline]
    pub fn is_observed(&self) -> bool {
        self.trace.is_some() || self.narration.is_some()
    }

    #[inline]
    pub fn note_operand(&mut self, place: Option<Place>) {
        self.operand = place;
        self.narration
            .as_mut()
            .zip(place)
            .into_iter()
            .for_each(|(narration, place)| narration.note_read(place));
    }

    #[inline]
    pub fn fetch(&mut self, at: Point) -> Held {
        let held = Held { value: self.machine.space.get(at), from: Some(Place::Code(at)) };
        self.note_operand(held.from);
        self.say(Verb::Get, || format!("cell {at}"));
        held
    }

    #[inline]
    pub fn store(&mut self, at: Point, Held { value: new, from }: Held) {
        self.trace_store(Place::Code(at), from);
        self.say(Verb::Put, || format!("{new} into {at}"));
        self.narration.iter_mut().for_each(|narration| narration.note_write(at));
        let old = self.machine.space.get(at);
        if old != new {
            self.machine.space.set(at, new);
            self.journal.push(Write { at, old, new });
        }
    }

    pub fn put(&mut self, at: Point, value: i64) {
        self.store(at, Held { value, from: None });
    }

    /// `from` is where the one value that it shows was.
    #[inline]
    pub fn write(&mut self, bytes: &[u8], from: Option<Place>) {
        self.trace_store(Place::Output(self.io.marks().written), from);
        self.say(Verb::Write, || quoted(&Vec::from_iter(bytes.iter().map(|&byte| i64::from(byte)))));
        self.work += bytes.len().saturating_sub(1) as u64;
        self.io.write(bytes);
    }

    /// `None` if the input has ended, where the IP reflects, or is yet to come.
    pub fn read<T>(&mut self, read: impl FnOnce(&mut Io<'_>) -> Result<Option<T>, Trap>) -> Option<T> {
        let outcome = read(self.io).unwrap_or_else(|trap| {
            self.fault.get_or_insert(trap);
            None
        });
        if outcome.is_none() && self.fault.is_none() {
            self.reflect();
        }
        outcome
    }

    #[inline]
    pub fn steer(&mut self, delta: Point) {
        self.cpu().delta = delta;
        let pointer = self.cpu().pointer();
        self.say(Verb::Go, || pointer.course().unwrap_or_default());
    }

    pub fn reflect(&mut self) {
        self.note_branch();
        self.cpu().delta = Point::ORIGIN - self.cpu().delta;
        self.say(Verb::Reflect, String::new);
    }

    /// The next cell on the IP's way. Beyond both edges there are blanks, so it need not wrap.
    #[inline]
    pub fn ahead(&mut self) -> Point {
        self.cpu().at + self.cpu().delta
    }

    /// The step's own move follows from there.
    pub fn place_ip(&mut self, at: Point) {
        self.cpu().at = at;
        let next = at + self.cpu().delta;
        self.say(Verb::GoOn, || next.to_string());
    }
}
