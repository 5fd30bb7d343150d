//! What a step changed.

use std::any::Any;

use super::{IoMarks, Place, Point, Pointer, Rules, Spelling, Trace, Value};

/// A part of a machine that can be read, written or watched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// A cell of the program, also where programs keep their data there.
    Code(Point),
    /// A cell of a separate data grid, or byte `x` of a tape.
    Data(Point),
    /// With no `owner`: the machine's, or that of the pointer whose turn it is.
    Register {
        name: &'static str,
        owner: Option<u32>,
    },
    /// The value this far below the top of the stack.
    Stack(usize),
    /// The same on the stack that lies this many `stacks` under the top one.
    Buried {
        stacks: u32,
        below: usize,
    },
    /// How many values the stack holds.
    Depth,
    Ip(Axis),
    /// The number of the pointer whose turn it is.
    IpId,
    Heading,
    Delta(Axis),
    Dp(Axis),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    X,
    Y,
}

impl Axis {
    pub fn of(self, at: Point) -> i64 {
        match self {
            Axis::X => at.x,
            Axis::Y => at.y,
        }
    }

    /// `at` with this coordinate replaced.
    pub fn moved(self, at: Point, to: &Value) -> Result<Point, String> {
        let to = to.as_coordinate()?;
        Ok(match self {
            Axis::X => Point::new(to, at.y),
            Axis::Y => Point::new(at.x, to),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plane {
    Code,
    Data,
    Registers,
}

impl Target {
    #[inline]
    pub fn plane(self) -> Option<Plane> {
        match self {
            Target::Code(_) => Some(Plane::Code),
            Target::Data(_) => Some(Plane::Data),
            Target::Register { .. } => Some(Plane::Registers),
            _ => None,
        }
    }
}

/// A cell or register that a step gave another value.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub target: Target,
    pub old: Value,
    pub new: Value,
}

impl Change {
    pub fn revert(&self, rules: &mut impl Rules) {
        let restored = rules.write(self.target, &self.old);
        debug_assert!(restored.is_ok(), "a target can hold the value that it held");
    }
}

/// Enough to take one step back, and to show what it did.
pub struct Diff {
    /// The pointer that ran, as it stood before.
    pub ip: Option<Pointer>,
    pub io: IoMarks,
    pub changes: Vec<Change>,
    /// The language's own [`Memo`](Rules::Memo).
    pub(super) memo: Box<dyn Any>,
    pub(super) memo_bytes: usize,
}

impl Diff {
    pub fn bytes(&self) -> usize {
        let change =
            |change: &Change| size_of::<Change>() + change.old.heap_bytes() + change.new.heap_bytes();
        size_of::<Self>() + self.memo_bytes + self.changes.iter().map(change).sum::<usize>()
    }
}

/// Hears of a step's changes. Steps are generic over it, so not recording costs nothing.
pub trait Recorder {
    /// If not, a step may skip the work of finding which registers it changed.
    fn hears_registers(&self) -> bool {
        true
    }

    /// `target` took another value. `values` gives the old and the new one, if they are wanted.
    fn changed(&mut self, target: Target, values: impl FnOnce() -> (Value, Value));

    /// Whether it wants to hear of every store, also of the value that was there. Only steps that
    /// are known not to trap are traced, so they may tell of a store before they make it.
    #[inline]
    fn traces(&self) -> bool {
        false
    }

    /// For a language that is too large to be compiled once for each kind of recorder.
    #[inline]
    fn as_trace(&mut self) -> Option<&mut Trace> {
        None
    }

    /// The stores that follow are those of this instruction.
    #[inline]
    fn begin_round(&mut self, _at: Point, _spelling: Spelling) {}

    /// A copy. One from nowhere, such as from an empty stack, makes a value.
    #[inline]
    fn moved(&mut self, _to: Place, _from: Option<Place>) {}

    #[inline]
    fn made(&mut self, _to: Place, _first_operand: Option<Place>) {}
}

impl Recorder for () {
    #[inline]
    fn changed(&mut self, _: Target, _: impl FnOnce() -> (Value, Value)) {}
}

impl Recorder for Vec<Change> {
    fn changed(&mut self, target: Target, values: impl FnOnce() -> (Value, Value)) {
        let (old, new) = values();
        self.push(Change { target, old, new });
    }
}
