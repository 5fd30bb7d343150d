//! Funge-98 for the compiler: what an entry knows, and how blocks reach the machine.
//!
//! Blocks are for one pointer that goes straight within the array. `translation.rs` has the instructions.

use super::Funge;
use super::fingerprints::apply;
use super::ip::{Cpu, Mode};
use super::translation::{MAX_GROWTH, Translation};
use crate::compiler::{Address, Array, Builder, Compile, Entry, Flow, Memory, Range, Shape, Words};
use crate::core::{Heading, MAX_COORDINATE, Point, Random};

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
        let [flags, depth, low, high] = mode.to_le_bytes();
        let [in_string, has_offset, is_relative, has_under, reaches_far, has_inner, had_offset] =
            std::array::from_fn(|bit| flags >> bit & 1 != 0);
        let (inner, letters) =
            (has_inner.then_some(Inner { depth, had_offset }), u16::from_le_bytes([low, high]));
        Known { in_string, has_offset, is_relative, has_under, reaches_far, inner, letters }
    }

    pub fn mode(self) -> u32 {
        let Known { in_string, has_offset, is_relative, has_under, reaches_far, inner, letters } = self;
        let Inner { depth, had_offset } = inner.unwrap_or(Inner { depth: 0, had_offset: false });
        let flags = [in_string, has_offset, is_relative, has_under, reaches_far, inner.is_some(), had_offset];
        let ([low, high], flags) =
            (letters.to_le_bytes(), flags.iter().rfold(0, |all, &flag| all << 1 | u8::from(flag)));
        u32::from_le_bytes([flags, depth, low, high])
    }
}

impl Compile for Funge {
    fn memory(&self) -> Memory {
        Memory { has_far_cells: true, ..Memory::new(Shape::Rows(self.space.area), Range::ANY) }
    }

    #[inline]
    fn entry(&self) -> Option<Entry> {
        let Cpu { at, delta, offset, mode, is_relative, .. } = self.ip.cpu;
        let is_usual = self.waiting.is_empty()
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
            letters: self.ip.letters().number()?,
        };
        Some(Entry { at, heading, mode: known.mode() })
    }

    fn base(&self) -> Point {
        self.ip.cpu.offset
    }

    fn inner_depth(&self, entry: Entry) -> Option<usize> {
        Some(Known::of(entry.mode).inner?.depth.into())
    }

    #[inline]
    fn place(&mut self, entry: Entry) {
        let known = Known::of(entry.mode);
        let mode = if known.in_string { Mode::String } else { Mode::Code };
        self.ip.cpu = Cpu { at: entry.at, delta: entry.heading.delta(), mode, ..self.ip.cpu };
        if let Some(inner) = known.inner {
            self.ip.split_stack(inner.depth.into());
        }
        self.read_cell();
        self.space.forget_bounds();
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

    fn peek_under(&self, below: usize) -> i64 {
        self.ip.stacks().nth(1).and_then(|stack| stack.below_top(below)).unwrap_or(0)
    }

    fn pop_under(&mut self, count: usize) {
        self.ip.change_under(|stack| (0..count).for_each(|_| _ = stack.pop()));
    }

    fn push_under(&mut self, value: i64) {
        self.ip.change_under(|stack| stack.push(value));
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
