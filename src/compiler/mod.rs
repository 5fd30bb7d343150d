//! One compiler for all languages.

mod ir;

use crate::core::{Heading, Point};

/// Where the IP stands, and so where a block can begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub at: Point,
    pub heading: Heading,
    /// Whatever else the language's translation knows there.
    pub mode: u8,
}
