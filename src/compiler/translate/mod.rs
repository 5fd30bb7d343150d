//! From a program's cells to blocks of the IR.

mod builder;
mod conditions;
pub mod exact;
mod loops;
mod stack;
mod stores;
mod trace;
mod values;

use super::code_map::CodeMap;
use super::ir::Block;
use super::routes::Routes;
use super::variant::Variant;
use super::{Compile, Entry, Memory};
use crate::core::{Path, Point, Rect};
pub use builder::{Builder, FIELD_REACH};
pub use conditions::MAX_PEEK;
pub use trace::MAX_STACK_USE;
use trace::{Shorten, Tracer};

pub struct Context<'a> {
    pub variant: &'a Variant,
    pub memory: Memory,
    pub code: &'a CodeMap,
    /// The stack's depth at the entry, if the block may take that as a premise.
    pub depth: Option<i64>,
    /// Some values from the top of the stack at the entry, bottom first.
    pub stack: &'a [i64],
    /// The number that the block logs, if moves are followed.
    pub number: usize,
}

pub struct Translation {
    /// `None` if the very first step is one for the plain step.
    pub block: Option<Block>,
    /// What each of the block's counters counts.
    pub paths: Vec<Path>,
    /// It has these if moves are followed.
    pub routes: Option<Routes>,
    /// The code cells that it relies on.
    pub sources: Vec<Rect>,
    /// The code cells that it stores to without a check, and that have to be volatile from now on.
    pub overwritten: Vec<Point>,
    /// A rectangle around the IP's places.
    pub area: Rect,
}

pub fn translate<R: Compile>(
    rules: &R,
    context: &Context<'_>,
    entry: Entry,
    mut most_steps: u64,
) -> Translation {
    loop {
        match Tracer::new(rules, context, entry).translate(most_steps) {
            Ok(translation) => return translation,
            Err(Shorten(steps)) => most_steps = steps,
        }
    }
}
