//! 2Dsolang's ring of bytes, and how instructions name its bytes.

use crate::core::{self, Observer, Paged, Point, Target, Turn};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Number(u16),
    /// The byte this many cells after the DP.
    Ahead(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The DP's byte.
    Here,
    Byte(Operand),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Next,
    Previous,
    Seek(Operand),
    Add(Place, u8),
    Set(Place, Operand),
    /// These three store their result in the DP's byte.
    Nand(Operand),
    Multiply(Place, Operand),
    Divide(Place, Operand),
}

/// A jump's condition on the DP's byte. A malformed operand is `None`, and equals no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Always,
    Equal(Option<Operand>),
    Unequal(Option<Operand>),
    Greater(Operand),
    Less(Operand),
}

#[inline]
pub fn byte_place(index: usize) -> core::Place {
    core::Place::Data(Point::new(index as i64, 0))
}

#[derive(Clone)]
pub struct Tape {
    pub bytes: Paged<u8>,
    pub dp: usize,
}

impl Tape {
    #[inline]
    pub fn here(&self) -> u8 {
        self.bytes.get(self.dp)
    }

    /// The byte `offset` cells from the DP, round the ring.
    #[inline]
    pub fn beside(&self, offset: i32) -> usize {
        let (index, length) = (self.dp as isize + offset as isize, self.bytes.len() as isize);
        (if (0..length).contains(&index) { index } else { index.rem_euclid(length) }) as usize
    }

    /// The index of the byte that `operand` reads, if it is no plain number.
    #[inline]
    pub fn source(&self, operand: Operand) -> Option<usize> {
        if let Operand::Ahead(offset) = operand { Some(self.beside(offset.into())) } else { None }
    }

    #[inline]
    pub fn value(&self, operand: Operand) -> usize {
        match operand {
            Operand::Number(number) => number.into(),
            Operand::Ahead(offset) => self.bytes.get(self.beside(offset.into())).into(),
        }
    }

    #[inline]
    pub fn index(&self, place: Place) -> usize {
        match place {
            Place::Here => self.dp,
            Place::Byte(number) => self.value(number) % self.bytes.len(),
        }
    }

    /// The byte at `index`, as an operand of the instruction.
    #[inline(always)]
    pub fn read(&self, index: usize, turn: &mut Turn<impl Observer>) -> usize {
        turn.read(byte_place(index));
        self.bytes.get(index).into()
    }

    #[inline(always)]
    pub fn read_operand(&self, operand: Operand, turn: &mut Turn<impl Observer>) -> usize {
        self.source(operand).map_or_else(|| self.value(operand), |index| self.read(index, turn))
    }

    #[inline(always)]
    pub fn store(&mut self, index: usize, new: u8, turn: &mut Turn<impl Observer>) {
        let old = std::mem::replace(self.bytes.get_mut(index), new);
        if old != new {
            let target = Target::Data(Point::new(index as i64, 0));
            turn.changed(target, || (i64::from(old).into(), i64::from(new).into()));
        }
    }
}
