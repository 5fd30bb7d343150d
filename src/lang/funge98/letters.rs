//! What a pointer's capital letters stand for.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::core::Stack;

pub const LETTERS: usize = 26;

/// The number of a fingerprint, and that of one of its meanings.
pub type Binding = (u8, u8);

/// The present binding of each letter.
type Tops = [Option<Binding>; LETTERS];

/// A stack for each letter.
#[derive(Clone, Default)]
pub struct Letters {
    len: usize,
    stacks: [Stack<Binding, 16>; LETTERS],
    /// These two are no part of the state. All copies of a machine share the numbers.
    number: OnceCell<Option<u16>>,
    numbers: Rc<RefCell<FxHashMap<Tops, u16>>>,
}

impl PartialEq for Letters {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.stacks == other.stacks
    }
}

impl Letters {
    /// It is the same wherever all letters mean the same, so it tells which compiled blocks are right.
    /// `None` once the numbers are used up.
    #[inline]
    pub fn number(&self) -> Option<u16> {
        *self.number.get_or_init(|| {
            let (tops, mut numbers) =
                (self.stacks.each_ref().map(|stack| stack.below_top(0)), self.numbers.borrow_mut());
            match u16::try_from(numbers.len()) {
                Ok(next) => Some(*numbers.entry(tops).or_insert(next)),
                Err(_) => numbers.get(&tops).copied(),
            }
        })
    }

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
        self.number.take();
    }

    pub fn pop(&mut self, letter: u8) {
        self.len -= usize::from(self.stacks[usize::from(letter - b'A')].pop().is_some());
        self.number.take();
    }

    pub fn bytes_beyond(&self, base: &Self) -> usize {
        size_of::<Self>()
            + self.stacks.iter().zip(&base.stacks).map(|(own, base)| own.bytes_beyond(base)).sum::<usize>()
    }
}
