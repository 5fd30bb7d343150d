//! What each cell means in Befunge-93. Funge-98 keeps all of it.

use super::Operator;
use crate::core::Heading;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Nothing,
    Push(i64),
    Calculate(Operator),
    Not,
    Turn(Heading),
    TurnAtRandom,
    /// Holds the heading for 0; any other value goes the opposite way.
    Branch(Heading),
    Quote,
    Duplicate,
    Swap,
    Discard,
    WriteNumber,
    WriteByte,
    Bridge,
    Get,
    Put,
    ReadNumber,
    ReadByte,
    Halt,
}

impl Instruction {
    #[inline(always)]
    pub fn decode(cell: i64, in_string: bool) -> Self {
        match u8::try_from(cell).unwrap_or(0) {
            b'"' => Self::Quote,
            _ if in_string => Self::Push(cell),
            digit @ b'0'..=b'9' => Self::Push(i64::from(digit - b'0')),
            b'+' => Self::Calculate(Operator::Add),
            b'-' => Self::Calculate(Operator::Subtract),
            b'*' => Self::Calculate(Operator::Multiply),
            b'/' => Self::Calculate(Operator::Divide),
            b'%' => Self::Calculate(Operator::Remainder),
            b'`' => Self::Calculate(Operator::Greater),
            b'!' => Self::Not,
            b'>' => Self::Turn(Heading::E),
            b'<' => Self::Turn(Heading::W),
            b'^' => Self::Turn(Heading::N),
            b'v' => Self::Turn(Heading::S),
            b'?' => Self::TurnAtRandom,
            b'_' => Self::Branch(Heading::E),
            b'|' => Self::Branch(Heading::S),
            b':' => Self::Duplicate,
            b'\\' => Self::Swap,
            b'$' => Self::Discard,
            b'.' => Self::WriteNumber,
            b',' => Self::WriteByte,
            b'#' => Self::Bridge,
            b'g' => Self::Get,
            b'p' => Self::Put,
            b'&' => Self::ReadNumber,
            b'~' => Self::ReadByte,
            b'@' => Self::Halt,
            _ => Self::Nothing,
        }
    }
}

#[inline]
pub fn branched(if_zero: Heading, value: i64) -> Heading {
    if value == 0 { if_zero } else { if_zero.turned(4) }
}
