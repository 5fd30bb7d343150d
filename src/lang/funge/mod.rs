//! What Befunge-93 and Funge-98 have in common.
//!
//! An instruction of either acts on a [`Step`], which joins a [`StackMachine`] with its turn. The
//! step's pops and pushes tell the turn where each [`Held`] value came from, and
//! [`Step::run_shared`] has the instructions that mean the same in both languages. [`LEGEND`] is
//! Befunge-93's table, which Funge-98 extends.

pub mod compile;
mod execute;
pub mod lints;
mod operator;
mod step;
pub mod words;

pub use execute::{LEGEND, branch_ways, symbol_of};
pub use operator::Operator;
pub use step::{Fate, Held, StackMachine, Step, Values};
