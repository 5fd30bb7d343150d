//! A block's place in a cache, and its links to other places.

use std::sync::Arc;

use super::Entry;
use super::ir::{Block, MAX_EXITS};
use crate::core::Rect;

/// The link that is followed on [`OtherVersion`](super::interpreter::Outcome::OtherVersion).
pub const NEXT_VERSION: usize = MAX_EXITS;
pub const LINKS: usize = MAX_EXITS + 1;
pub const UNLINKED: usize = usize::MAX;

pub enum Body {
    /// Not translated yet, or invalidated. Links to the slot stay good.
    Missing,
    /// The step is left to the plain step.
    Plain,
    Block(Arc<Block>),
}

pub struct Slot {
    pub entry: Entry,
    pub version: u8,
    pub body: Body,
    pub weight: u64,
    pub links: [usize; LINKS],
    pub first_counter: usize,
    pub sources: Vec<Rect>,
    pub around_sources: Option<Rect>,
}

impl Slot {
    pub fn block(&self) -> Option<&Block> {
        if let Body::Block(block) = &self.body { Some(block) } else { None }
    }
}

/// Where native code came to rest: on a link of that slot, or before its block.
pub struct Leaving {
    pub slot: usize,
    pub link: Option<usize>,
}
