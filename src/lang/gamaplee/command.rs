//! What each of Gamaplee's spellings means.

use super::formula::Formula;
use crate::core::Heading;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Move(Heading),
    MoveAtRandom(Ways),
    /// Puts `a` into another cell.
    Send {
        heading: Heading,
        distance: u8,
        keep: bool,
    },
    Add(Holder, i8),
    Zero(Holder),
    Randomise,
    Copy,
    Paste,
    FlipCopy,
    Halt,
    Calculate(Formula),
    /// `[`: the body runs if the holder is 0, or if it is not.
    If {
        holder: Holder,
        zero: bool,
    },
    /// `{`
    Repeat {
        holder: Holder,
        zeroes: bool,
    },
    /// `1z`, and `1Z`, which is anchored to the DP's cell on entry.
    While {
        anchored: bool,
    },
    /// `]`, `}` or `2`.
    Close,
    Read(Reading),
    Print(Style, Option<u8>),
}

/// The DP's cell or the clipboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Cell,
    Copy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ways {
    Straight,
    Diagonal,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Number,
    Digit,
    WholeOrCharacter,
    Character,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Number,
    Character,
    DigitOrCharacter,
}

impl Op {
    /// The command that is spelled `first`, or `first` and then `mark`.
    pub fn spelled(first: char, mark: Option<char>) -> Option<Op> {
        let send = |heading: Heading| Op::Send {
            heading,
            distance: if matches!(mark, Some('.' | ',')) { 2 } else { 1 },
            keep: matches!(mark, Some('\'' | ',')),
        };
        let holder = if matches!(mark, Some('.' | ',')) { Holder::Copy } else { Holder::Cell };
        let ending = if mark.is_some() { Some(b' ') } else { first.is_lowercase().then_some(b'\n') };
        Some(match (first, mark) {
            ('1', Some('z' | 'Z')) => Op::While { anchored: mark == Some('Z') },
            (_, Some(mark)) if !matches!(mark, '\'' | '.' | ',') => return None,
            ('>' | '<' | '^' | 'v', None) => Op::Move(Heading::of_arrow(first)?),
            ('m', None) => Op::MoveAtRandom(Ways::Straight),
            ('M', None) => Op::MoveAtRandom(Ways::Diagonal),
            ('m' | 'M', Some('\'')) => Op::MoveAtRandom(Ways::All),
            (')', _) => send(Heading::E),
            ('(', _) => send(Heading::W),
            ('A', _) => send(Heading::N),
            ('V', _) => send(Heading::S),
            ('+', None | Some('.')) => Op::Add(holder, 1),
            ('-', None | Some('.')) => Op::Add(holder, -1),
            ('_', None) => Op::Zero(Holder::Cell),
            ('x', None) => Op::Zero(Holder::Copy),
            ('?', None) => Op::Randomise,
            (':', None) => Op::Copy,
            (';', None) => Op::Paste,
            ('F', None) => Op::FlipCopy,
            ('~', None) => Op::Halt,
            ('[', _) => Op::If { holder, zero: matches!(mark, Some('\'' | ',')) },
            ('{', _) => Op::Repeat { holder, zeroes: matches!(mark, Some('\'' | ',')) },
            (']' | '}' | '2', None) => Op::Close,
            ('n', None) => Op::Read(Reading::Number),
            ('N', None) => Op::Read(Reading::Digit),
            ('i', None) => Op::Read(Reading::WholeOrCharacter),
            ('I', None) => Op::Read(Reading::Character),
            ('o' | 'O', None | Some('\'')) => Op::Print(Style::Number, ending),
            ('q' | 'Q', None | Some('\'')) => Op::Print(Style::Character, ending),
            ('c' | 'C', None | Some('\'')) => Op::Print(Style::DigitOrCharacter, ending),
            _ => Op::Calculate(Formula::spelled([first, mark.unwrap_or(' ')])?),
        })
    }

    /// The character that closes this command, if it opens a bracket.
    pub fn closer(self) -> Option<char> {
        match self {
            Op::If { .. } => Some(']'),
            Op::Repeat { .. } => Some('}'),
            Op::While { .. } => Some('2'),
            _ => None,
        }
    }
}
