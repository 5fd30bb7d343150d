//! The state that compiled code works on, apart from the memory.

use super::Compile;
use super::ir::{REGISTERS, Shuffle, Variable};
use super::translate::{MAX_PEEK, MAX_STACK_USE};
use crate::core::Stack;

/// The top of the machine's stack is moved into a window. Below [`BOTTOM`] it holds zeros, which
/// is what popping the empty stack gives. No block begins with its top above [`CEILING`].
pub const BOTTOM: usize = MAX_PEEK + MAX_STACK_USE + 16;
pub const MAX_PUSHES: usize = MAX_STACK_USE + 16;
pub const CEILING: usize = WINDOW - MAX_PUSHES - 1;
const WINDOW: usize = 4096;

/// A stack whose top can be moved into the window.
pub trait Words {
    fn depth(&self) -> usize;

    /// Fills `words`, top first, up to the bottom or to a value that is no word. Tells how many it took.
    fn pop_words(&mut self, words: &mut [i64]) -> usize;

    /// Bottom first.
    fn push_words(&mut self, words: &[i64]);

    /// Only a language that translates an instruction into a shuffle needs this.
    fn shuffle(&mut self, _shuffle: Shuffle) {}
}

impl<const CHUNK: usize> Words for Stack<i64, CHUNK> {
    fn depth(&self) -> usize {
        self.len()
    }

    fn pop_words(&mut self, words: &mut [i64]) -> usize {
        self.pop_into(words)
    }

    fn push_words(&mut self, words: &[i64]) {
        self.push_all(words);
    }
}

pub struct Frame {
    /// The steps that may still be taken.
    pub fuel: i64,
    /// That for `Step` has the fuel added, and that for `Depth` has `top` taken off.
    pub variables: [i64; Variable::COUNT],
    /// The index above the stack's top value, from [`BOTTOM`] on.
    pub top: usize,
    /// The lowest index that a block may read: [`BOTTOM`] if the stack goes on below the window, else 0.
    pub floor: usize,
    /// How many values the window was last to be filled with.
    pub filled: usize,
    pub window: Box<[i64; WINDOW]>,
    pub registers: Box<[i64; REGISTERS]>,
    /// It has [`LOG`](super::routes::LOG) words once any block logs, and none before.
    pub log: Vec<i64>,
}

/// From the allocator, so that a short run pays only for the pages that it touches.
fn zeros<const N: usize>() -> Box<[i64; N]> {
    vec![0; N].try_into().expect("it has that length")
}

impl Frame {
    pub fn new() -> Self {
        let variables = [0; Variable::COUNT];
        let (window, registers) = (zeros(), zeros());
        Frame { fuel: 0, variables, top: BOTTOM, floor: 0, filled: 0, window, registers, log: Vec::new() }
    }

    pub fn set(&mut self, variable: Variable, value: i64) {
        self.variables[variable as usize] = value;
    }

    #[inline]
    pub fn get(&self, variable: Variable) -> i64 {
        self.variables[variable as usize]
            + match variable {
                Variable::Step => -self.fuel,
                Variable::Depth => self.top as i64,
                _ => 0,
            }
    }

    /// Moves up to `count` values of the stack into the empty window.
    pub fn fill_window(&mut self, rules: &mut impl Compile, count: usize) {
        let Some(stack) = rules.stack_mut() else { return };
        self.filled = count;
        self.top = BOTTOM + stack.pop_words(&mut self.window[BOTTOM..BOTTOM + count]);
        self.window[BOTTOM..self.top].reverse();
        self.floor = if stack.depth() == 0 { 0 } else { BOTTOM };
        self.set(Variable::Depth, stack.depth() as i64 - BOTTOM as i64);
    }

    /// Leaves `count` values in the window.
    pub fn shuffle(&mut self, rules: &mut impl Compile, shuffle: Shuffle, count: usize) {
        self.empty_window(rules);
        if let Some(stack) = rules.stack_mut() {
            stack.shuffle(shuffle);
        }
        self.fill_window(rules, count);
    }

    /// Whether a block can read that many values.
    #[inline]
    pub fn holds(&self, reads: usize) -> bool {
        self.top - reads >= self.floor
    }

    pub fn empty_window(&mut self, rules: &mut impl Compile) {
        if let Some(stack) = rules.stack_mut() {
            stack.push_words(&self.window[BOTTOM..self.top]);
        }
        self.top = BOTTOM;
    }
}
