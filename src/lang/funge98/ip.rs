//! One instruction pointer, with its stack of stacks and what its letters mean.

use std::rc::Rc;

use super::cell::{BLANK, COMMENT};
use super::letters::Letters;
use super::space::Space;
use crate::core::{Heading, Point, Pointer, StackId};
use crate::lang::funge::Values;

/// An empty stack takes as much memory as this many values.
pub const WEIGHT_OF_A_STACK: usize = 16;

#[derive(Clone, PartialEq)]
pub struct Ip {
    pub cpu: Cpu,
    /// The top stack.
    pub stack: Values,
    buried: Option<Rc<Buried>>,
    letters: Rc<Letters>,
    /// Its [`weight`](Self::weight) without the top stack, which every step asks for.
    other_weight: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Cpu {
    pub id: u32,
    pub at: Point,
    pub delta: Point,
    pub offset: Point,
    pub mode: Mode,
    /// Whether SUBR's addresses count from the storage offset.
    pub is_relative: bool,
    /// The step of HRTI's mark.
    pub timer: Option<u64>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Code,
    String,
    /// In a string, with the rest of a run of blanks still to be passed.
    AfterBlank,
}

#[derive(Clone)]
struct Buried {
    stack: Values,
    below: Option<Rc<Buried>>,
    level: u32,
    /// How many values this stack and those below it hold.
    values: usize,
}

impl Drop for Buried {
    // The derived drop would recurse once for every stack.
    fn drop(&mut self) {
        let mut below = self.below.take();
        while let Some(mut next) = below.and_then(Rc::into_inner) {
            below = next.below.take();
        }
    }
}

impl Buried {
    fn downwards(&self) -> impl Iterator<Item = &Buried> {
        std::iter::successors(Some(self), |buried| buried.below.as_deref())
    }
}

impl PartialEq for Buried {
    fn eq(&self, other: &Self) -> bool {
        let mut unshared = self.downwards().zip(other.downwards()).take_while(|(a, b)| !std::ptr::eq(*a, *b));
        self.level == other.level && unshared.all(|(own, other)| own.stack == other.stack)
    }
}

impl Cpu {
    /// Passes the blanks and comments, which take no step. With no instruction ahead, it stays.
    /// It takes the cell that the pointer is on, and returns the one that it ends on.
    #[inline(always)]
    pub fn settle(&mut self, cell: i64, space: &Space) -> i64 {
        if self.is_lost(cell) { self.pass_gap(space).unwrap_or(cell) } else { cell }
    }

    #[inline(never)]
    fn pass_gap(&mut self, space: &Space) -> Option<i64> {
        let found = match self.mode {
            Mode::Code => space.next_instruction(self.at, self.delta)?,
            _ => space.seek(self.at, self.delta).inspect(|_| self.mode = Mode::String)?,
        };
        self.at = found.at;
        Some(found.cell)
    }

    /// Whether a pointer that has settled on `cell` found no instruction.
    #[inline]
    pub fn is_lost(&self, cell: i64) -> bool {
        self.mode == Mode::AfterBlank || (matches!(cell, BLANK | COMMENT) && self.mode == Mode::Code)
    }

    #[inline]
    pub fn pointer(&self) -> Pointer {
        Pointer { id: self.id, at: self.at, delta: Some(self.delta), heading: Heading::of_delta(self.delta) }
    }
}

impl Ip {
    pub fn first() -> Self {
        let cpu = Cpu { id: 1, delta: Point::new(1, 0), ..Cpu::default() };
        Ip { cpu, stack: Values::default(), buried: None, letters: Rc::default(), other_weight: 0 }
    }

    /// How many stacks lie under the top one.
    #[inline]
    pub fn level(&self) -> u32 {
        self.buried.as_ref().map_or(0, |buried| buried.level + 1)
    }

    #[inline]
    pub fn stack_id(&self) -> StackId {
        StackId { owner: self.cpu.id, level: self.level() }
    }

    /// How many values all its stacks hold.
    #[inline]
    pub fn values(&self) -> usize {
        self.stack.len() + self.buried.as_ref().map_or(0, |buried| buried.values)
    }

    /// Its memory, counted in values.
    #[inline]
    pub fn weight(&self) -> usize {
        self.stack.len() + self.other_weight
    }

    fn weigh(&mut self) {
        let buried_values = self.values() - self.stack.len();
        self.other_weight = buried_values + WEIGHT_OF_A_STACK * self.level() as usize + self.letters.len();
    }

    #[inline]
    pub fn letters(&self) -> &Letters {
        &self.letters
    }

    pub fn change_letters(&mut self, change: impl FnOnce(&mut Letters)) {
        change(Rc::make_mut(&mut self.letters));
        self.weigh();
    }

    /// Its stacks, the top one first.
    pub fn stacks(&self) -> impl Iterator<Item = &Values> {
        let buried = self.buried.iter().flat_map(|buried| buried.downwards());
        std::iter::once(&self.stack).chain(buried.map(|buried| &buried.stack))
    }

    pub fn push_stack(&mut self, stack: Values) {
        let (level, values) = (self.level(), self.values());
        let mut stack = std::mem::replace(&mut self.stack, stack);
        stack.trim();
        self.buried = Some(Rc::new(Buried { stack, below: self.buried.take(), level, values }));
        self.weigh();
    }

    /// Makes a new stack of the top `count` values.
    pub fn split_stack(&mut self, count: usize) {
        let top_first: Vec<i64> = (0..count).map_while(|_| self.stack.pop()).collect();
        self.push_stack(Values::default());
        self.stack.extend(top_first.into_iter().rev());
    }

    /// Changes the stack under the top one, if there is one.
    #[inline]
    pub fn change_under(&mut self, change: impl FnOnce(&mut Values)) {
        let Some(under) = self.buried.as_mut().map(Rc::make_mut) else { return };
        under.values -= under.stack.len();
        change(&mut under.stack);
        under.values += under.stack.len();
        self.weigh();
    }

    /// Removes the top stack, unless it is the only one.
    pub fn pop_stack(&mut self) -> Option<Values> {
        let mut under = Rc::unwrap_or_clone(self.buried.take()?);
        self.buried = under.below.take();
        self.weigh();
        Some(std::mem::replace(&mut self.stack, std::mem::take(&mut under.stack)))
    }

    pub fn bytes_beyond(&self, base: &Ip) -> usize {
        let (level, base_level) = (self.level() as usize, base.level() as usize);
        let others =
            base.buried.iter().flat_map(|top| top.downwards()).skip(base_level.saturating_sub(level));
        let others = std::iter::repeat_n(None, level.saturating_sub(base_level)).chain(others.map(Some));
        let pairs = self.buried.iter().flat_map(|top| top.downwards()).zip(others);
        let unshared = pairs.take_while(|(own, other)| other.is_none_or(|other| !std::ptr::eq(*own, other)));
        let buried = unshared.map(|(own, other)| {
            size_of::<Buried>() + own.stack.bytes_beyond(other.map_or(&base.stack, |other| &other.stack))
        });
        let same_level = base.stacks().nth(base_level.saturating_sub(level)).unwrap_or(&base.stack);
        let shares_letters = Rc::ptr_eq(&self.letters, &base.letters);
        let letters = if shares_letters { 0 } else { self.letters.bytes_beyond(&base.letters) };
        size_of::<Ip>() + self.stack.bytes_beyond(same_level) + buried.sum::<usize>() + letters
    }
}
