//! What a pointer's capital letters stand for.

use crate::core::Stack;

pub const LETTERS: usize = 26;

/// The number of a fingerprint, and that of one of its meanings.
pub type Binding = (u8, u8);

/// A stack for each letter.
#[derive(Clone, Default, PartialEq)]
pub struct Letters {
    len: usize,
    stacks: [Stack<Binding, 16>; LETTERS],
}

impl Letters {
    /// How many bindings all the stacks hold.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// `None` also for a byte that is no capital letter.
    #[inline]
    pub fn top(&self, letter: u8) -> Option<Binding> {
        self.stacks.get(usize::from(letter.wrapping_sub(b'A')))?.below_top(0)
    }

    pub fn push(&mut self, letter: u8, binding: Binding) {
        self.stacks[usize::from(letter - b'A')].push(binding);
        self.len += 1;
    }

    pub fn pop(&mut self, letter: u8) {
        self.len -= usize::from(self.stacks[usize::from(letter - b'A')].pop().is_some());
    }

    pub fn bytes_beyond(&self, base: &Self) -> usize {
        size_of::<Self>()
            + self.stacks.iter().zip(&base.stacks).map(|(own, base)| own.bytes_beyond(base)).sum::<usize>()
    }
}
