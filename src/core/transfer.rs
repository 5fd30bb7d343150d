//! Where the values that steps store come from.

use std::ops::Range;

use super::{Layout, Point, Recorder, Target, Value};

/// Where a value lies. Unlike a [`Target`], it means the same at every step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Code(Point),
    Data(Point),
    /// `index` is the register's in [`Layout::registers`].
    Register {
        index: u8,
        owner: u32,
    },
    /// Counted from the bottom of one of a pointer's stacks.
    Slot {
        stack: StackId,
        index: usize,
    },
    /// What one instruction wrote, from this byte of the output on.
    Output(u64),
    /// The way that a pointer takes, which each of its branches makes anew.
    Course {
        owner: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StackId {
    pub owner: u32,
    /// Counted from the bottom of a stack of stacks.
    pub level: u32,
}

impl Place {
    /// Of a machine's only pointer.
    pub const COURSE: Place = Place::Course { owner: 1 };

    /// Of a machine's only stack.
    #[inline]
    pub fn slot(index: usize) -> Place {
        Place::Slot { stack: StackId { owner: 1, level: 0 }, index }
    }

    /// The cell or register that it is.
    pub fn as_target(self, layout: &Layout) -> Option<Target> {
        match self {
            Place::Code(at) => Some(Target::Code(at)),
            Place::Data(at) => Some(Target::Data(at)),
            Place::Register { index, owner } => Some(Target::Register {
                name: layout.registers[usize::from(index)],
                owner: layout.splits.then_some(owner),
            }),
            Place::Slot { .. } | Place::Output(_) | Place::Course { .. } => None,
        }
    }
}

/// An instruction as it is written: one character and a blank, or two.
pub type Spelling = [char; 2];

/// One instruction, once. A step has several where it repeats an instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Round {
    pub step: u64,
    /// Counted within the step.
    pub number: u32,
    pub at: Point,
    pub spelling: Spelling,
}

/// One store. Its source is a place as it was before any store of the same round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    pub to: Place,
    /// Where the value was copied from; or, if it was made, its first operand.
    pub from: Option<Place>,
    pub is_move: bool,
    pub round: Round,
}

/// How the coming step makes a value.
#[derive(Debug, Default)]
pub struct Recipe {
    /// Such as "6 × 7".
    pub text: String,
    /// The one that matters most comes first.
    pub operands: Vec<Target>,
}

impl Recipe {
    pub fn new(text: impl Into<String>, operands: impl IntoIterator<Item = Target>) -> Self {
        Recipe { text: text.into(), operands: operands.into_iter().collect() }
    }
}

/// Collects the transfers of plain steps.
#[derive(Default)]
pub struct Trace {
    pub transfers: Vec<Transfer>,
    /// How many there have been, kept or not.
    pub count: u64,
    /// Which of them to keep. One step can have more than memory holds.
    window: Range<u64>,
    /// With it, no others count.
    only_into: Option<Place>,
    round: Round,
    pub(super) changed_code: Vec<Point>,
}

impl Trace {
    pub fn of_first_store_into(place: Place) -> Self {
        Trace { window: 0..1, only_into: Some(place), ..Trace::default() }
    }

    /// Starts anew, with the memory that it has.
    pub fn keep(&mut self, window: Range<u64>) {
        self.transfers.clear();
        (self.count, self.window) = (0, window);
    }

    #[inline]
    pub(super) fn begin_step(&mut self, step: u64) {
        (self.round.step, self.round.number) = (step, 0);
    }

    #[inline]
    pub(super) fn has_found_store(&self) -> bool {
        self.only_into.is_some() && self.count > 0
    }

    #[inline(always)]
    fn add(&mut self, to: Place, from: Option<Place>, is_move: bool) {
        if self.only_into.is_some_and(|place| place != to) {
            return;
        }
        if self.window.contains(&self.count) {
            self.transfers.push(Transfer { to, from, is_move, round: self.round });
        }
        self.count += 1;
    }
}

impl Recorder for Trace {
    #[inline]
    fn hears_registers(&self) -> bool {
        false
    }

    #[inline]
    fn changed(&mut self, target: Target, _: impl FnOnce() -> (Value, Value)) {
        if let Target::Code(at) = target {
            self.changed_code.push(at);
        }
    }

    #[inline]
    fn traces(&self) -> bool {
        true
    }

    #[inline]
    fn as_trace(&mut self) -> Option<&mut Trace> {
        Some(self)
    }

    #[inline]
    fn begin_round(&mut self, at: Point, spelling: Spelling) {
        self.round = Round { number: self.round.number + 1, at, spelling, ..self.round };
    }

    #[inline(always)]
    fn moved(&mut self, to: Place, from: Option<Place>) {
        self.add(to, from, from.is_some());
    }

    #[inline(always)]
    fn made(&mut self, to: Place, operand: Option<Place>) {
        self.add(to, operand, false);
    }
}
