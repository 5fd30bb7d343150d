//! The intermediate representation that all languages share.
//!
//! A [`Block`] is a transaction. Its operations only compute, from the state at its entry, and may
//! take a **side exit**, which abandons it. Once they are all done, it commits its effects and
//! takes an exit. So a block runs whole or not at all, and a side exit needs no repair.

mod tidy;

use super::Entry;
use crate::core::Point;

/// The most operations in a block, and so the number of registers; a power of two.
pub const REGISTERS: usize = 1024;
pub const MAX_EXITS: usize = 4;

/// A register's value plus a constant, wrapping. Register 0 is always 0, and operation N of a block
/// writes register N + 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operand {
    pub register: u16,
    pub offset: i64,
}

impl Operand {
    pub const ZERO: Operand = Operand { register: 0, offset: 0 };
    pub const ONE: Operand = Operand { register: 0, offset: 1 };

    pub fn plus(self, constant: i64) -> Self {
        Operand { offset: self.offset.wrapping_add(constant), ..self }
    }

    pub fn as_constant(self) -> Option<i64> {
        (self.register == 0).then_some(self.offset)
    }
}

impl From<i64> for Operand {
    fn from(constant: i64) -> Self {
        Operand::ZERO.plus(constant)
    }
}

/// A place in the machine's [`Memory`](super::Memory). In an array, `x` is the index and `y` is 0.
/// A far cell has its own x, and its y plus [`FAR`](Self::FAR).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub x: Operand,
    pub y: Operand,
}

impl Address {
    /// Beyond every array: a load gives 0 there, and a store is dropped.
    pub const ZEROS: i64 = -1;
    pub const SINK: i64 = -2;

    /// It is also the one row whose far cells have no address.
    pub const FAR: i64 = i64::MIN;

    /// The far cell at an address of a memory that has such cells; `None` for an index.
    #[inline]
    pub fn far_cell(address: Point) -> Option<Point> {
        (address.y != 0).then_some(Point::new(address.x, address.y ^ Self::FAR))
    }

    pub fn index(x: Operand) -> Self {
        Address { x, y: Operand::ZERO }
    }

    pub fn as_constant(self) -> Option<Point> {
        Some(Point::new(self.x.as_constant()?, self.y.as_constant()?))
    }
}

impl From<Point> for Address {
    fn from(at: Point) -> Self {
        Address { x: at.x.into(), y: at.y.into() }
    }
}

/// The values from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const ANY: Range = Range::new(i64::MIN, i64::MAX);
    pub const BOOLEAN: Range = Range::new(0, 1);
    /// Of steps, bytes or values. No run lasts long enough to pass it.
    pub const COUNT: Range = Range::new(0, i64::MAX / 2);

    pub const fn new(low: i64, high: i64) -> Self {
        Range { low, high }
    }

    /// `None` if some value would wrap.
    pub fn plus(self, constant: i64) -> Option<Range> {
        Some(Range::new(self.low.checked_add(constant)?, self.high.checked_add(constant)?))
    }

    pub fn is_within(self, other: Range) -> bool {
        other.low <= self.low && self.high <= other.high
    }
}

/// What lives from block to block besides the stack and the memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    DpX,
    DpY,
    /// The bytes of output. It is kept up only where a condition reads it.
    Written,
    Step,
    Depth,
    OwnRegister,
    SavedRegister,
    /// The words in the log of [routes](super::routes).
    Logged,
    /// The DP of a ring is within the fence if, after adding the shift, it is below the length.
    FenceShift,
    FenceLength,
}

impl Variable {
    pub const COUNT: usize = Variable::FenceLength as usize + 1;

    /// Those that a block may set.
    #[cfg(feature = "native")]
    pub const SETTABLE: [Variable; 6] =
        [Self::DpX, Self::DpY, Self::Written, Self::OwnRegister, Self::SavedRegister, Self::Logged];
}

/// The language's register, and room to set its value aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    Own,
    Saved,
}

impl Register {
    pub const ALL: [Register; 2] = [Register::Own, Register::Saved];

    pub fn variable(self) -> Variable {
        [Variable::OwnRegister, Variable::SavedRegister][self as usize]
    }
}

/// With the arguments `a`, `b` and `c`. Arithmetic wraps, and truth is 1 or 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Code {
    Get(Variable),
    /// The value `a` below the top of the stack, where `a` is constant; 0 beyond the bottom.
    Peek,
    /// The same of the stack on seat `b`, and its depth. Those on seats other than 0 lie outside the window.
    PeekAside,
    DepthAside,
    /// The id of the pointer whose stack has seat `b`.
    PointerId,
    /// The memory at `a,b`.
    Load,
    Add,
    Subtract,
    Multiply,
    /// These two truncate, and give 0 for a divisor of 0.
    Divide,
    Remainder,
    /// `a` modulo the positive constant `b`, never negative.
    Wrap,
    AddOverflows,
    SubtractOverflows,
    MultiplyOverflows,
    Equal,
    Unequal,
    Less,
    AtLeast,
    /// These two compare without sign.
    Below,
    NotBelow,
    /// These two work bit by bit.
    And,
    Or,
    /// `b` if `a`, else `c`.
    Select,
    /// The language's [function](super::Compile::apply) with this number, of `a` and `b`.
    Apply(u16),
    ExitIf,
    /// A side exit that is only a precaution: the DP has left the fence.
    ExitIfUnfenced,
    /// A side exit if the cell at `a,b` is one that stores must leave alone.
    ExitIfProtected,
}

impl Code {
    pub fn is_side_exit(self) -> bool {
        matches!(self, Code::ExitIf | Code::ExitIfUnfenced | Code::ExitIfProtected)
    }

    /// `None` for what depends on more than its arguments.
    #[inline(always)]
    pub fn apply(self, a: i64, b: i64, c: i64) -> Option<i64> {
        Some(match self {
            Code::Add => a.wrapping_add(b),
            Code::Subtract => a.wrapping_sub(b),
            Code::Multiply => a.wrapping_mul(b),
            Code::Divide | Code::Remainder if b == 0 => 0,
            Code::Divide => a.wrapping_div(b),
            Code::Remainder => a.wrapping_rem(b),
            Code::Wrap if b & (b - 1) == 0 => a & (b - 1),
            Code::Wrap => a.rem_euclid(b),
            Code::AddOverflows => a.checked_add(b).is_none().into(),
            Code::SubtractOverflows => a.checked_sub(b).is_none().into(),
            Code::MultiplyOverflows => a.checked_mul(b).is_none().into(),
            Code::Equal => (a == b).into(),
            Code::Unequal => (a != b).into(),
            Code::Less => (a < b).into(),
            Code::AtLeast => (a >= b).into(),
            Code::Below => ((a as u64) < b as u64).into(),
            Code::NotBelow => (a as u64 >= b as u64).into(),
            Code::And => a & b,
            Code::Or => a | b,
            Code::Select if a != 0 => b,
            Code::Select => c,
            Code::Get(_)
            | Code::Peek
            | Code::PeekAside
            | Code::DepthAside
            | Code::PointerId
            | Code::Load
            | Code::Apply(_) => {
                return None;
            }
            Code::ExitIf | Code::ExitIfUnfenced | Code::ExitIfProtected => return None,
        })
    }

    /// The comparison that holds when this one does not; `None` for other codes.
    pub fn opposite(self) -> Option<Code> {
        Some(match self {
            Code::Equal => Code::Unequal,
            Code::Unequal => Code::Equal,
            Code::Less => Code::AtLeast,
            Code::AtLeast => Code::Less,
            Code::Below => Code::NotBelow,
            Code::NotBelow => Code::Below,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Op {
    pub code: Code,
    pub args: [Operand; 3],
    /// What the result is known to be within, since no earlier side exit was taken.
    pub range: Range,
    /// Whether any result but 0 takes a side exit, which spares an [`ExitIf`](Code::ExitIf).
    pub exits: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// A ring of bytes keeps the value's lowest.
    Store(Address, Operand),
    Set(Variable, Operand),
    /// These two change the stack on that seat. The first takes that many values off it.
    PopAside(usize, Operand),
    PushAside(usize, Operand),
    WriteByte(Operand),
    WriteNumber(Operand),
    /// Adds to one of the block's counters, which come after those of its exits.
    Count(usize, Operand),
    /// Puts the second operand at that index of the log.
    Log(Operand, Operand),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selector {
    /// The exit with this index, or the last for any other value.
    Value(Operand),
    /// One of four, by the machine's generator.
    Random,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit {
    pub entry: Entry,
    /// All the steps to there, but for those of folded loops.
    pub steps: u64,
}

/// Something that may change, and that a block was compiled for. Where it has, another version runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Premise {
    /// The memory at this address holds that value.
    Word(Point, i64),
    Depth(i64),
    /// The value this far below the top of the stack, which the block pops, is that one.
    Slot(usize, i64),
}

/// A change to the order of the whole stack, however deep it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shuffle {
    Reverse,
    SinkTop,
    RaiseBottom,
}

impl Shuffle {
    pub fn inverse(self) -> Self {
        match self {
            Shuffle::Reverse => Shuffle::Reverse,
            Shuffle::SinkTop => Shuffle::RaiseBottom,
            Shuffle::RaiseBottom => Shuffle::SinkTop,
        }
    }
}

#[derive(Debug)]
pub struct Block {
    /// It comes before all else, and is taken back if the block does not run. Such a block stays on the interpreter.
    pub shuffle: Option<Shuffle>,
    pub premises: Vec<Premise>,
    /// The first `peeks` of them, and no others, are [`Code::Peek`].
    pub ops: Vec<Op>,
    pub peeks: usize,
    /// The steps of the loops that are folded into it.
    pub looped: Operand,
    /// How many values of the stack it needs, and how many of them it takes.
    pub reads: usize,
    pub pops: usize,
    /// Bottom first.
    pub pushes: Vec<Operand>,
    pub effects: Vec<Effect>,
    pub selector: Selector,
    pub exits: Vec<Exit>,
    /// The most steps of any exit. It runs only with fuel for these and `looped`.
    pub most_steps: u64,
    /// Whether it counts each exit that it takes.
    pub counts: bool,
}

impl Block {
    /// In proportion to the time of interpreting it once, and to that of compiling it.
    pub fn weight(&self) -> u64 {
        const OVERHEAD: usize = 6;
        (self.ops.len() + self.pushes.len() + self.effects.len() + OVERHEAD) as u64
    }

    pub fn stores(&self) -> impl Iterator<Item = Address> {
        self.effects
            .iter()
            .filter_map(|effect| if let Effect::Store(address, _) = *effect { Some(address) } else { None })
    }

    pub fn most_looped(&self) -> u64 {
        let most =
            usize::from(self.looped.register).checked_sub(1).map_or(0, |index| self.ops[index].range.high);
        (most + self.looped.offset) as u64
    }
}
