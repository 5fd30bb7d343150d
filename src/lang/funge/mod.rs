//! What Befunge-93 and Funge-98 have in common: the older one's instructions, and those of them
//! that only concern the stack, in words and in the IR.

pub mod compile;
mod instruction;
pub mod lints;
pub mod words;

pub use instruction::{Instruction, Operator, branched};
