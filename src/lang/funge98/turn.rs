//! One step in the making: all that an instruction can do to the machine.
//!
//! Nothing here returns an error. A fault is noted, loops end on it, and the whole step is then taken
//! back. Every instruction is traced for `why` and put into words for *Next* by what it does here.

use super::Funge;
use super::ip::Cpu;
use super::limits::{MAX_WORK, WORK_PER_CELL, work_limit};
use super::narration::{Narration, Verb, quoted};
use crate::core::{Io, Place, Point, Recorder, StackId, Trace, Trap};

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

/// Values from the top of a stack, bottom first, with zeros for those that it lacked.
pub struct Run {
    values: Vec<i64>,
    stack: StackId,
    /// The index that was above the last one.
    end: usize,
}

impl Run {
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Held> {
        self.values.iter().enumerate().map(|(offset, &value)| {
            let index = (self.end + offset).checked_sub(self.values.len());
            Held { value, from: index.map(|index| Place::Slot { stack: self.stack, index }) }
        })
    }
}

pub struct Turn<'a, 'io> {
    pub(super) machine: &'a mut Funge,
    pub io: &'a mut Io<'io>,
    trace: Option<&'a mut Trace>,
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
        trace: Option<&'a mut Trace>,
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
    fn is_observed(&self) -> bool {
        self.trace.is_some() || self.narration.is_some()
    }

    #[inline]
    fn slot(&self, index: usize) -> Place {
        Place::Slot { stack: self.machine.ip.stack_id(), index }
    }

    #[inline]
    fn note_operand(&mut self, place: Option<Place>) {
        self.operand = place;
        self.narration
            .as_mut()
            .zip(place)
            .into_iter()
            .for_each(|(narration, place)| narration.note_read(place));
    }

    #[inline(always)]
    pub fn take(&mut self) -> Held {
        let popped = self.machine.ip.stack.pop();
        let mut held = Held { value: popped.unwrap_or(0), from: None };
        if self.is_observed() {
            held.from = popped.map(|_| self.slot(self.depth()));
            self.note_operand(held.from);
            self.say(Verb::Pop, || held.value.to_string());
        }
        held
    }

    /// A copy; 0 beyond the bottom.
    #[inline]
    pub fn peek(&mut self, below: usize) -> Held {
        let value = self.machine.ip.stack.below_top(below);
        let from = value.filter(|_| self.is_observed()).map(|_| self.slot(self.depth() - 1 - below));
        self.note_operand(from);
        Held { value: value.unwrap_or(0), from }
    }

    #[inline(always)]
    pub fn give(&mut self, held: Held) {
        if self.is_observed() {
            self.trace_store(self.slot(self.depth()), held.from);
            self.say(Verb::Push, || held.value.to_string());
        }
        self.machine.ip.stack.push(held.value);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> i64 {
        self.take().value
    }

    #[inline(always)]
    pub fn push(&mut self, value: i64) {
        self.give(Held { value, from: None });
    }

    /// In the order in which they were pushed.
    #[inline]
    pub fn pop_two(&mut self) -> (i64, i64) {
        let (b, a) = (self.pop(), self.pop());
        (a, b)
    }

    #[inline]
    pub fn pop_vector(&mut self) -> Point {
        let pop = |turn: &mut Self| {
            let (x, y) = turn.pop_two();
            Point::new(x, y)
        };
        self.saying(Verb::Pop, pop, |vector| format!("({vector})"))
    }

    /// With the storage offset added.
    #[inline]
    pub fn pop_address(&mut self) -> Point {
        self.pop_vector() + self.cpu().offset
    }

    pub fn push_vector(&mut self, vector: Point) {
        self.saying(
            Verb::Push,
            |turn| [vector.x, vector.y].map(|value| turn.push(value)),
            |_| format!("({vector})"),
        );
    }

    /// Its first character is on top, and a 0 ends it.
    pub fn pop_string(&mut self) -> Vec<i64> {
        let next = |turn: &mut Self| turn.afford(1).then(|| turn.pop()).filter(|&value| value != 0);
        self.saying(
            Verb::Pop,
            |turn| std::iter::from_fn(|| next(turn)).collect(),
            |text: &Vec<i64>| quoted(text),
        )
    }

    pub fn pop_bytes(&mut self) -> Vec<u8> {
        self.pop_string().into_iter().map(|value| value as u8).collect()
    }

    pub fn push_string(&mut self, text: &[i64]) {
        if self.afford(text.len() as u64) {
            let push =
                |turn: &mut Self| [0].iter().chain(text.iter().rev()).for_each(|&value| turn.push(value));
            self.saying(Verb::Push, push, |()| quoted(text));
        }
    }

    pub fn push_bytes(&mut self, text: &[u8]) {
        self.push_string(&Vec::from_iter(text.iter().map(|&byte| i64::from(byte))));
    }

    pub fn take_run(&mut self, count: u64) -> Run {
        let (stack, end) = (self.machine.ip.stack_id(), self.depth());
        let count = if self.afford(count) { count } else { 0 };
        let mut values: Vec<i64> = (0..count).map(|_| self.pop()).collect();
        values.reverse();
        Run { values, stack, end }
    }

    pub fn give_all(&mut self, values: impl IntoIterator<Item = Held>) {
        values.into_iter().for_each(|held| self.give(held));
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
