//! Funge-98 for the compiler: what an entry knows, and how blocks reach the machine.
//!
//! Blocks are for up to four pointers that go straight within the array. `translation.rs` has the instructions.

use super::Funge;
use super::fingerprints::apply;
use super::ip::{Cpu, Mode};
use super::translation::{MAX_GROWTH, Translation, last_to_run};
use super::waiting::Waiting;
use crate::compiler::{
    Address, Array, Builder, Compile, Entry, Flow, MAX_WAITING, Memory, Range, Shape, Words,
};
use crate::core::{Heading, MAX_COORDINATE, Point, Random, Rect};
use crate::lang::funge::Values;

/// What an entry knows besides the IP.
#[derive(Clone, Copy)]
pub struct Known {
    pub in_string: bool,
    /// If this is false, the storage offset is 0,0. Else it is the IR's DP.
    pub has_offset: bool,
    /// Whether SUBR's addresses count from that offset.
    pub is_relative: bool,
    /// Whether the machine has a stack under its top one.
    pub has_under: bool,
    /// Whether `g` and `p` are to reach far cells, which makes the near ones a little slower.
    pub reaches_far: bool,
    pub inner: Option<Inner>,
    /// How many turns after the machine's own pointer this one comes. Its stack has that seat in the IR.
    pub seat: u8,
    /// The [number](super::letters::Letters::number) of what the letters mean.
    letters: u16,
}

/// A stack that compiled code has begun. It stays in the window, on top of the one below, until the run leaves compiled code.
#[derive(Clone, Copy)]
pub struct Inner {
    pub depth: u8,
    /// What `has_offset` was before it.
    pub had_offset: bool,
}

impl Known {
    pub fn of(mode: u32) -> Self {
        let [flags, counts, low, high] = mode.to_le_bytes();
        let (seat, depth) = (counts >> 6, counts & 63);
        let [in_string, has_offset, is_relative, has_under, reaches_far, has_inner, had_offset] =
            std::array::from_fn(|bit| flags >> bit & 1 != 0);
        let (inner, letters) =
            (has_inner.then_some(Inner { depth, had_offset }), u16::from_le_bytes([low, high]));
        Known { in_string, has_offset, is_relative, has_under, reaches_far, inner, seat, letters }
    }

    pub fn mode(self) -> u32 {
        let Known { in_string, has_offset, is_relative, has_under, reaches_far, inner, seat, letters } = self;
        let Inner { depth, had_offset } = inner.unwrap_or(Inner { depth: 0, had_offset: false });
        let flags = [in_string, has_offset, is_relative, has_under, reaches_far, inner.is_some(), had_offset];
        let ([low, high], flags) =
            (letters.to_le_bytes(), flags.iter().rfold(0, |all, &flag| all << 1 | u8::from(flag)));
        u32::from_le_bytes([flags, seat << 6 | depth, low, high])
    }
}

impl Funge {
    /// Gives the turn to the pointer on that seat, and puts the others where `entry` has them.
    fn place_waiting(&mut self, entry: Entry, seat: u8) {
        for _ in 0..seat {
            std::mem::swap(&mut self.ip, &mut self.waiting[0]);
            self.waiting.rotate_left(1);
        }
        for (ip, waiting) in self.waiting.iter_mut().zip(Waiting::all_at(&entry, self.space.area)) {
            waiting.place(&mut ip.cpu);
        }
        self.waiting_weight = self.waiting.iter().map(|ip| ip.weight()).sum();
    }

    /// The stack of a waiting pointer. For a pointer that runs alone, it is the one under its top stack.
    #[inline]
    fn stack_aside(&self, seat: usize) -> Option<&Values> {
        self.waiting.get(seat.wrapping_sub(1)).map_or_else(|| self.ip.stacks().nth(1), |ip| Some(&ip.stack))
    }

    #[inline]
    fn change_aside(&mut self, seat: usize, change: impl FnOnce(&mut Values)) {
        match self.waiting.get_mut(seat.wrapping_sub(1)) {
            Some(ip) => change(&mut ip.stack),
            None => self.ip.change_under(change),
        }
    }
}

impl Compile for Funge {
    fn memory(&self) -> Memory {
        Memory { has_far_cells: true, ..Memory::new(Shape::Rows(self.space.area), Range::ANY) }
    }

    #[inline]
    fn entry(&self) -> Option<Entry> {
        let Cpu { at, delta, offset, mode, is_relative, .. } = self.ip.cpu;
        let is_usual = self.waiting.len() <= MAX_WAITING
            && self.placed.is_none()
            && mode != Mode::AfterBlank
            && self.space.area.contains(at)
            && offset.x.unsigned_abs().max(offset.y.unsigned_abs()) <= MAX_COORDINATE as u64;
        let heading = Heading::of_delta(delta).filter(|heading| is_usual && heading.is_straight())?;
        let known = Known {
            in_string: mode == Mode::String,
            has_offset: offset != Point::ORIGIN,
            is_relative,
            has_under: self.ip.level() > 0,
            reaches_far: self.space.has_reached_far(),
            inner: None,
            seat: 0,
            letters: self.ip.letters().number()?,
        };
        let mut entry = Entry::new(at, heading, known.mode());
        // An entry has one offset and one meaning of the letters for all pointers.
        for (word, other) in entry.waiting.iter_mut().zip(&self.waiting) {
            let is_alike = !known.has_offset
                && other.cpu.offset == offset
                && other.letters().number() == Some(known.letters);
            *word = Waiting::of(&other.cpu).filter(|_| is_alike)?.packed(self.space.area)?;
        }
        Some(entry)
    }

    fn base(&self) -> Point {
        self.ip.cpu.offset
    }

    fn inner_depth(&self, entry: Entry) -> Option<usize> {
        Some(Known::of(entry.mode).inner?.depth.into())
    }

    fn seat_at(&self, entry: Entry) -> usize {
        Known::of(entry.mode).seat.into()
    }

    fn id_on_seat(&self, seat: usize) -> u32 {
        self.waiting.get(seat.wrapping_sub(1)).unwrap_or(&self.ip).cpu.id
    }

    fn last_to_run(&self, next: Entry, ir: &mut Builder<'_>) -> Option<Entry> {
        last_to_run(self, next, ir)
    }

    #[inline]
    fn place(&mut self, entry: Entry) {
        let known = Known::of(entry.mode);
        if !self.waiting.is_empty() {
            self.place_waiting(entry, known.seat);
        }
        let mode = if known.in_string { Mode::String } else { Mode::Code };
        self.ip.cpu = Cpu { at: entry.at, delta: entry.heading.delta(), mode, ..self.ip.cpu };
        if let Some(inner) = known.inner {
            self.ip.split_stack(inner.depth.into());
        }
        self.read_cell();
    }

    fn note_stores(&mut self, within: Rect) {
        self.space.loosen_hull(within);
    }

    fn place_dp(&mut self, offset: Point) {
        self.ip.cpu.offset = offset;
    }

    fn translate(&self, here: Entry, ir: &mut Builder<'_>) -> Option<Flow> {
        Translation::new(self, here, ir).step()
    }

    #[inline]
    fn load(&self, address: Point) -> i64 {
        match Address::far_cell(address) {
            Some(cell) => self.space.get(cell),
            None => self.space.near.try_get(address.x).unwrap_or(0),
        }
    }

    #[inline]
    fn store(&mut self, address: Point, value: i64) {
        match Address::far_cell(address) {
            Some(cell) => self.space.set(cell, value),
            None => self.space.near.try_set(address.x, value),
        }
    }

    fn array(&mut self) -> Option<Array<'_>> {
        Some(Array::Words(&mut self.space.near))
    }

    fn stack_mut(&mut self) -> Option<&mut dyn Words> {
        Some(&mut self.ip.stack)
    }

    fn depth_aside(&self, seat: usize) -> usize {
        self.stack_aside(seat).map_or(0, Values::len)
    }

    #[inline]
    fn peek_aside(&self, seat: usize, below: usize) -> i64 {
        self.stack_aside(seat).and_then(|stack| stack.below_top(below)).unwrap_or(0)
    }

    #[inline]
    fn pop_aside(&mut self, seat: usize, count: usize) {
        self.change_aside(seat, |stack| (0..count).for_each(|_| _ = stack.pop()));
    }

    #[inline]
    fn push_aside(&mut self, seat: usize, value: i64) {
        self.change_aside(seat, |stack| stack.push(value));
    }

    fn apply(function: u16, a: i64, b: i64) -> i64 {
        apply(function.to_le_bytes().into(), a, b)
    }

    fn take_effort(&mut self) -> u64 {
        self.space.take_effort()
    }

    fn random(&mut self) -> Option<&mut Random> {
        Some(&mut self.shared.random)
    }

    /// A step stores into one cell at most.
    fn headroom(&self) -> u64 {
        let for_values = self.capacity.stack_values.saturating_sub(self.weight()) / MAX_GROWTH;
        for_values.min(self.capacity.far_cells.saturating_sub(self.space.far.len())) as u64
    }

    /// A cell on the array's border stands for the far cells of its row or column too.
    fn agrees_with(&self, other: &Self, source: Point) -> bool {
        let leaves = |heading: &Heading| !self.space.area.contains(source.toward(*heading));
        let is_the_same = |heading: Heading| {
            let [own, other] =
                [self, other].map(|funge| funge.space.has_far_cell_in_line(source, heading.delta()));
            own == other
        };
        self.space.get(source) == other.space.get(source)
            && Heading::STRAIGHT.into_iter().filter(leaves).all(is_the_same)
    }
}
