//! 2Dsolang's ring of bytes, and what instructions do to it.

use crate::core::{Paged, Point, Recorder, Target};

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

/// An effect with its operands worked out.
pub enum Action {
    Move(usize),
    Store(usize, u8),
}

pub fn byte_target(index: usize) -> Target {
    Target::Data(Point::new(index as i64, 0))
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

    #[inline]
    pub fn value(&self, operand: Operand) -> usize {
        match operand {
            Operand::Number(number) => number.into(),
            Operand::Ahead(offset) => {
                self.bytes.get((self.dp + usize::from(offset)) % self.bytes.len()).into()
            }
        }
    }

    #[inline]
    pub fn index(&self, place: Place) -> usize {
        match place {
            Place::Here => self.dp,
            Place::Byte(number) => self.value(number) % self.bytes.len(),
        }
    }

    #[inline]
    pub fn passes(&self, test: Test) -> bool {
        let here = usize::from(self.here());
        match test {
            Test::Always => true,
            Test::Equal(operand) => operand.is_some_and(|operand| here == self.value(operand)),
            Test::Unequal(operand) => operand.is_none_or(|operand| here != self.value(operand)),
            Test::Greater(operand) => here > self.value(operand),
            Test::Less(operand) => here < self.value(operand),
        }
    }

    #[inline]
    pub fn resolve(&self, effect: Effect) -> Result<Action, String> {
        let byte = |place: Place| usize::from(self.bytes.get(self.index(place)));
        let store = |place: Place, value: usize| Action::Store(self.index(place), value as u8);
        Ok(match effect {
            Effect::Next => Action::Move(self.beside(1)),
            Effect::Previous => Action::Move(self.beside(-1)),
            Effect::Seek(number) => Action::Move(self.index(Place::Byte(number))),
            Effect::Add(place, amount) => store(place, byte(place) + usize::from(amount)),
            Effect::Set(place, value) => store(place, self.value(value)),
            Effect::Nand(mask) => store(Place::Here, !(byte(Place::Here) & self.value(mask))),
            Effect::Multiply(place, factor) => store(Place::Here, byte(place) * self.value(factor)),
            Effect::Divide(place, divisor) => {
                let quotient = byte(place).checked_div(self.value(divisor));
                store(Place::Here, quotient.ok_or_else(|| format!("{} ÷ 0: division by zero", byte(place)))?)
            }
        })
    }

    #[inline]
    pub fn perform(&mut self, action: Action, log: &mut impl Recorder) {
        match action {
            Action::Move(index) => self.dp = index,
            Action::Store(index, new) => {
                let old = std::mem::replace(self.bytes.get_mut(index), new);
                if old != new {
                    log.changed(byte_target(index), || (i64::from(old).into(), i64::from(new).into()));
                }
            }
        }
    }

    pub fn store_here(&mut self, value: u8, log: &mut impl Recorder) {
        self.perform(Action::Store(self.dp, value), log);
    }
}
