//! What the compiler knows about each code cell.

use rustc_hash::FxHashMap;

use super::Address;
use crate::core::{Point, Rect, as_index};

/// Some block may rely on it.
const SOURCE: u8 = 1;
/// A condition reads it, and the running blocks assume that their computed stores miss it.
const FENCED: u8 = 1 << 1;
/// It has invalidated blocks once. That is no habit yet: many programs patch themselves a single time.
const CHANGED: u8 = 1 << 2;
/// It keeps changing, so no block may rely on it.
const VOLATILE: u8 = 1 << 3;

pub const PROTECTED: u8 = SOURCE | FENCED;

#[derive(Default)]
pub struct CodeMap {
    flags: Flags,
    /// Every cell with [`SOURCE`], and some that have lost it.
    sources: Vec<Point>,
    fenced: Vec<Point>,
}

enum Flags {
    /// In rows, with a spare byte at the end that stays 0.
    Rows {
        area: Rect,
        bytes: Vec<u8>,
    },
    Plane {
        area: Option<Rect>,
        cells: FxHashMap<Point, u8>,
    },
}

impl Default for Flags {
    fn default() -> Self {
        Flags::Plane { area: None, cells: FxHashMap::default() }
    }
}

impl CodeMap {
    pub fn of_rows(area: Rect) -> Self {
        let bytes = vec![0; (area.width() * area.height()) as usize + 1];
        CodeMap { flags: Flags::Rows { area, bytes }, ..CodeMap::default() }
    }

    #[inline]
    fn get(&self, at: Point) -> u8 {
        match &self.flags {
            Flags::Rows { area, bytes } if area.contains(at) => bytes[area.index_of(at)],
            Flags::Plane { area: Some(area), cells } if area.contains(at) => {
                cells.get(&at).copied().unwrap_or(0)
            }
            _ => 0,
        }
    }

    #[inline]
    fn set(&mut self, at: Point, flags: u8) {
        match &mut self.flags {
            Flags::Rows { area, bytes } if area.contains(at) => bytes[area.index_of(at)] = flags,
            Flags::Rows { .. } => {}
            Flags::Plane { area, cells } => {
                *area = Some(Rect::grown(*area, at));
                cells.insert(at, flags);
            }
        }
    }

    /// Whether stores must leave the cell at `address` alone. The memory must hold the code.
    #[inline]
    pub fn is_protected(&self, address: Point) -> bool {
        let flags = match &self.flags {
            Flags::Rows { area, bytes } => match Address::far_cell(address) {
                Some(cell) => self.get(area.nearest(cell)),
                None => bytes.get(as_index(address.x)).copied().unwrap_or(0),
            },
            Flags::Plane { .. } => self.get(address),
        };
        flags & PROTECTED != 0
    }

    #[inline]
    pub fn is_volatile(&self, at: Point) -> bool {
        self.get(at) & VOLATILE != 0
    }

    #[cfg(feature = "native")]
    pub fn row_flags(&self) -> &[u8] {
        if let Flags::Rows { bytes, .. } = &self.flags { bytes } else { &[] }
    }

    /// A rectangle around all cells that may be protected, if the memory is a plane.
    #[cfg(feature = "native")]
    pub fn plane_area(&self) -> Option<Rect> {
        if let Flags::Plane { area, .. } = self.flags { area } else { None }
    }

    pub fn source_count(&self) -> usize {
        self.sources.len()
    }

    pub fn sources(&self) -> impl Iterator<Item = Point> + '_ {
        self.sources.iter().copied().filter(|&at| self.get(at) & SOURCE != 0)
    }

    #[inline]
    pub fn add_source(&mut self, at: Point) {
        let flags = self.get(at);
        if flags & SOURCE == 0 {
            self.set(at, flags | SOURCE);
            self.sources.push(at);
        }
    }

    /// A cell has changed. Gives the source that this ends, on which the caller then invalidates what relies.
    /// For a cell beyond the rows, the nearest one on their border stands in.
    #[inline]
    pub fn note_change(&mut self, at: Point) -> Option<Point> {
        let source = if let Flags::Rows { area, .. } = self.flags { area.nearest(at) } else { at };
        self.remove_source(source).then_some(source)
    }

    /// Returns whether the cell was a source. The caller then invalidates the blocks that rely on it.
    #[inline]
    pub fn remove_source(&mut self, at: Point) -> bool {
        let flags = self.get(at);
        if flags & SOURCE != 0 {
            self.set(at, flags & !SOURCE);
        }
        flags & SOURCE != 0
    }

    /// What is known of how cells change outlives the blocks.
    pub fn forget_sources(&mut self) {
        for at in std::mem::take(&mut self.sources) {
            self.remove_source(at);
        }
    }

    pub fn note_invalidation(&mut self, at: Point) {
        let flags = self.get(at);
        self.set(at, flags | if flags & CHANGED == 0 { CHANGED } else { VOLATILE });
    }

    pub fn make_volatile(&mut self, at: Point) {
        self.set(at, self.get(at) | VOLATILE);
    }

    pub fn set_fenced(&mut self, cells: &[Point]) {
        if self.fenced != cells {
            for at in std::mem::replace(&mut self.fenced, cells.to_vec()) {
                self.set(at, self.get(at) & !FENCED);
            }
            cells.iter().for_each(|&at| self.set(at, self.get(at) | FENCED));
        }
    }
}
