//! A set of cells.

use rustc_hash::FxHashSet;

use crate::core::Point;

/// A set of cells that says "no" with one bit test, nearly always.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CellSet {
    filter: Option<Box<[u64; Self::WORDS]>>,
    cells: FxHashSet<Point>,
}

impl CellSet {
    const WORDS: usize = 1024;

    #[inline]
    fn filter_bit(at: Point) -> (usize, u64) {
        // An odd row stride keeps both rows and columns from colliding with themselves.
        let bit = at.x.wrapping_add(at.y.wrapping_mul(1237)) as usize;
        (bit / 64 % Self::WORDS, 1 << (bit % 64))
    }

    pub fn insert(&mut self, at: Point) {
        let (word, mask) = Self::filter_bit(at);
        self.filter.get_or_insert_with(|| Box::new([0; Self::WORDS]))[word] |= mask;
        self.cells.insert(at);
    }

    #[inline(always)]
    pub fn contains(&self, at: Point) -> bool {
        let Some(filter) = &self.filter else { return false };
        let (word, mask) = Self::filter_bit(at);
        filter[word] & mask != 0 && self.holds(at)
    }

    #[inline(never)]
    fn holds(&self, at: Point) -> bool {
        self.cells.contains(&at)
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }
}
