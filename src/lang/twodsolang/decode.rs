//! Reads 2Dsolang's instructions, their operands, and where their scans end.

use super::tape::{Effect, Operand, Place, Test};
use crate::core::{Heading, Point, Torus};

const OPERAND_CELLS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Nothing,
    Turn(Heading),
    TurnAtRandom,
    Tape(Effect),
    Jump {
        test: Test,
        backwards: bool,
    },
    /// `$`: count, x, y.
    ReadCode([Operand; 3]),
    ReadByte,
    WriteByte,
    WriteNumber,
    WriteCell([Operand; 2]),
    WriteText,
    Skip,
    StoreText,
    /// `!` with two operands.
    Random([Operand; 2]),
    /// `!` without them.
    RunByte,
    Halt,
}

/// How many operands follow a command.
#[inline]
fn operand_count(command: char) -> usize {
    match command {
        '$' => 3,
        '@' | 'S' | 'X' | 'D' | '!' => 2,
        '.' | ':' | ',' | ';' | 's' | 'n' | 'x' | 'd' | 'p' | 'm' | 'Z' | '*' | 'g' | 'l' | 'G' | 'L' => 1,
        _ => 0,
    }
}

/// Whether a command came after the first edition, and so is no part of `--dialect original`.
pub fn is_later(command: char) -> bool {
    matches!(command, '?' | 'z' | 's' | 'n' | 'x' | 'd' | 'p' | 'm' | 'Z' | 'S' | 'X' | 'D' | '*')
        || matches!(command, 'g' | 'l' | 'G' | 'L' | 'i' | 'w' | '{' | '}' | '[' | ']')
}

/// The code as the IP sees it from one cell and heading.
#[derive(Clone, Copy)]
pub struct Lookahead<'a> {
    pub code: &'a Torus<char>,
    pub original: bool,
    pub at: Point,
    pub heading: Heading,
}

impl Lookahead<'_> {
    /// What `command` means in this cell. The error names a malformed operand.
    #[inline]
    pub fn decode(&self, command: char) -> Result<Instruction, String> {
        let jump = |test: Test, backwards: bool| Instruction::Jump { test, backwards };
        let (first, second) = (|| self.required(0), || self.required(1));
        let byte = || first().map(Place::Byte);
        Ok(match command {
            _ if self.original && is_later(command) => Instruction::Nothing,
            '+' => Instruction::Tape(Effect::Add(Place::Here, 1)),
            '-' => Instruction::Tape(Effect::Add(Place::Here, u8::MAX)),
            '/' => Instruction::Tape(Effect::Next),
            '\\' => Instruction::Tape(Effect::Previous),
            '_' | '=' => jump(Test::Always, command == '='),
            '.' | ',' => jump(Test::Equal(self.operand(0)), command == ','),
            ':' | ';' => jump(Test::Unequal(self.operand(0)), command == ';'),
            '$' => Instruction::ReadCode([first()?, second()?, self.required(2)?]),
            '%' => Instruction::WriteByte,
            '&' => Instruction::WriteNumber,
            '@' => Instruction::WriteCell([first()?, second()?]),
            '!' => match (self.operand(0), self.operand(1)) {
                (Some(low), Some(high)) if !self.original => Instruction::Random([low, high]),
                _ => Instruction::RunByte,
            },
            '\'' => Instruction::Skip,
            '"' => Instruction::StoreText,
            '~' => Instruction::Halt,
            '?' => Instruction::TurnAtRandom,
            'z' => Instruction::Tape(Effect::Set(Place::Here, Operand::Number(0))),
            's' => Instruction::Tape(Effect::Set(Place::Here, first()?)),
            'n' => Instruction::Tape(Effect::Nand(first()?)),
            'x' => Instruction::Tape(Effect::Multiply(Place::Here, first()?)),
            'd' => Instruction::Tape(Effect::Divide(Place::Here, first()?)),
            'p' => Instruction::Tape(Effect::Add(byte()?, 1)),
            'm' => Instruction::Tape(Effect::Add(byte()?, u8::MAX)),
            'Z' => Instruction::Tape(Effect::Set(byte()?, Operand::Number(0))),
            'S' => Instruction::Tape(Effect::Set(byte()?, second()?)),
            'X' => Instruction::Tape(Effect::Multiply(byte()?, second()?)),
            'D' => Instruction::Tape(Effect::Divide(byte()?, second()?)),
            '*' => Instruction::Tape(Effect::Seek(first()?)),
            'g' | 'G' => jump(Test::Greater(first()?), command == 'G'),
            'l' | 'L' => jump(Test::Less(first()?), command == 'L'),
            'i' => Instruction::ReadByte,
            'w' => Instruction::WriteText,
            _ => Heading::of_arrow(command).map_or(Instruction::Nothing, Instruction::Turn),
        })
    }

    /// The cells that hold the operands of `command`.
    #[inline]
    pub fn operand_cells(&self, command: char) -> impl Iterator<Item = Point> + '_ {
        self.code.walk(self.at, self.heading).take(OPERAND_CELLS * operand_count(command))
    }

    fn operand_text(&self, index: usize) -> [char; OPERAND_CELLS] {
        let mut at = (0..OPERAND_CELLS * index).fold(self.at, |at, _| self.code.neighbour(at, self.heading));
        [(); OPERAND_CELLS].map(|()| {
            at = self.code.neighbour(at, self.heading);
            self.code.get(at)
        })
    }

    fn operand(&self, index: usize) -> Option<Operand> {
        let [first, tens, ones] = self.operand_text(index);
        let rest = tens.to_digit(10)? * 10 + ones.to_digit(10)?;
        if first == '#' {
            return Some(Operand::Ahead(rest as u8));
        }
        Some(Operand::Number((first.to_digit(10)? * 100 + rest) as u16))
    }

    fn required(&self, index: usize) -> Result<Operand, String> {
        self.operand(index).ok_or_else(|| {
            let text = String::from_iter(self.operand_text(index));
            format!("the operand \"{text}\" is malformed; write three digits, or # and two digits")
        })
    }

    /// The cells after this one, up to the next `closer` or a full lap.
    pub fn text_until(&self, closer: char) -> impl Iterator<Item = Point> + '_ {
        self.code
            .walk(self.at, self.heading)
            .take_while(move |&at| at != self.at && self.code.get(at) != closer)
    }

    /// The `closer` that ends [`text_until`](Self::text_until).
    pub fn closing(&self, closer: char) -> Point {
        self.code.neighbour(self.text_until(closer).last().unwrap_or(self.at), self.heading)
    }

    /// What `w` writes, and the cell that closes it.
    pub fn escaped_text(&self) -> (String, Point) {
        let (mut text, mut at) = (String::new(), self.at);
        loop {
            at = self.code.neighbour(at, self.heading);
            match self.code.get(at) {
                symbol if symbol == 'w' || at == self.at => return (text, at),
                '\\' => at = self.code.neighbour(at, self.heading),
                _ => {}
            }
            text.push(self.code.get(at));
            if at == self.at {
                return (text, at);
            }
        }
    }

    /// The `|` that a jump lands on. `visit` sees every cell of the scan, and can end it by
    /// returning false.
    #[inline]
    pub fn scan(&self, backwards: bool, mut visit: impl FnMut(Point) -> bool) -> Option<Point> {
        let (mut at, mut way) = (self.at, if backwards { self.heading.turned(4) } else { self.heading });
        // Turns can lead the scan into a circle that its start is no part of. A landmark that is
        // moved up at every power of two is sure to be met again in that case.
        let mut landmark = (at, way);
        for length in 1u64.. {
            at = self.code.neighbour(at, way);
            if !visit(at) {
                break;
            }
            match self.code.get(at) {
                '|' => return Some(at),
                _ if self.original => {}
                '{' => way = Heading::N,
                '}' => way = Heading::S,
                '[' => way = Heading::W,
                ']' => way = Heading::E,
                _ => {}
            }
            if (at, way) == landmark {
                break;
            }
            if length.is_power_of_two() {
                landmark = (at, way);
            }
        }
        None
    }
}
