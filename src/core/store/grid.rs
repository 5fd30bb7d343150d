//! A grid without edges.

use std::cell::RefCell;
use std::rc::Rc;

use super::tree::{FANOUT, Node, SIDE, SIDE_BITS, slot};
use crate::core::{Point, Rect};

/// Added to tile coordinates. Every base-4 digit is 1, so the origin lies in an inner child at
/// every level, and the tree grows in all four directions by putting a new root on top.
const BIAS: i64 = 0x1555_5555_5555_5555;

/// Cells in 4 × 4 tiles, under a 16-way tree whose nodes clones share.
///
/// A tile exists only while it holds a cell that is not `T::default()`, so memory follows the
/// cells in use, and [`tiles`](Self::tiles) depends on the contents alone. The tile written last
/// is held outside the tree and the tile read last is remembered: near either, access is by index.
///
/// A tile that equals one of the last `RECENT` that were written shares its memory, and so does
/// a lowest branch, so a regular pattern costs little. That needs cells that are identical if they are equal.
#[derive(Clone)]
pub struct Grid<T, const RECENT: usize = 0> {
    root: Node<T>,
    /// The levels of branches above the tiles.
    height: u32,
    open: Held<T>,
    last_read: RefCell<Held<T>>,
    tiles: usize,
    /// Tiles, and lowest branches; the latest first.
    recent: [[Node<T>; RECENT]; 2],
}

#[derive(Clone)]
struct Held<T> {
    key: Point,
    tile: Option<Rc<[T; FANOUT]>>,
}

impl<T> Held<T> {
    const NOTHING: Self = Held { key: Point::new(i64::MIN, i64::MIN), tile: None };
}

#[inline]
fn key_of(at: Point) -> Point {
    Point::new((at.x >> SIDE_BITS) + BIAS, (at.y >> SIDE_BITS) + BIAS)
}

/// The cells under the node at `height` that holds the tile `key`.
fn area_of(key: Point, height: u32) -> Rect {
    let shift = height * SIDE_BITS;
    let first = |coordinate: i64| ((coordinate >> shift << shift) - BIAS) * SIDE;
    Rect::sized(Point::new(first(key.x), first(key.y)), SIDE << shift, SIDE << shift)
}

impl<T: Clone + Default + PartialEq, const RECENT: usize> Default for Grid<T, RECENT> {
    fn default() -> Self {
        let (open, last_read) = (Held::NOTHING, RefCell::new(Held::NOTHING));
        let recent = [const { [const { Node::Empty }; RECENT] }; 2];
        Grid { root: Node::Empty, height: 0, open, last_read, tiles: 0, recent }
    }
}

impl<T: Clone + Default + PartialEq, const RECENT: usize> Grid<T, RECENT> {
    pub fn tiles(&self) -> usize {
        self.tiles
    }

    #[inline]
    pub fn get(&self, at: Point) -> T {
        self.read(at, T::clone)
    }

    #[inline(always)]
    pub fn read<R>(&self, at: Point, look: impl Fn(&T) -> R) -> R {
        match &self.open.tile {
            Some(tile) if key_of(at) == self.open.key => look(&tile[slot(at, 0)]),
            _ => self.read_elsewhere(at, look),
        }
    }

    #[inline(never)]
    fn read_elsewhere<R>(&self, at: Point, look: impl Fn(&T) -> R) -> R {
        let (key, mut held) = (key_of(at), self.last_read.borrow_mut());
        if held.key != key {
            *held = Held { key, tile: self.find(key).cloned() };
        }
        held.tile.as_ref().map_or_else(|| look(&T::default()), |tile| look(&tile[slot(at, 0)]))
    }

    /// The cell, if it can be changed without further ado. It must not be left as `T::default()`.
    #[inline(always)]
    pub fn open_cell(&mut self, at: Point) -> Option<&mut T> {
        let tile = self.open.tile.as_mut().filter(|_| key_of(at) == self.open.key)?;
        Some(&mut Rc::get_mut(tile)?[slot(at, 0)])
    }

    #[inline]
    pub fn set(&mut self, at: Point, value: T) {
        self.update(at, |cell| {
            *cell = value;
            *cell == T::default()
        });
    }

    /// `change` tells whether the cell may be `T::default()` afterwards.
    #[inline]
    pub fn update(&mut self, at: Point, change: impl FnOnce(&mut T) -> bool) {
        let key = key_of(at);
        if key != self.open.key {
            self.open_tile(key);
        }
        let tile = self.open.tile.get_or_insert_with(|| {
            self.tiles += 1;
            Rc::default()
        });
        if change(&mut Rc::make_mut(tile)[slot(at, 0)]) && tile.iter().all(|cell| *cell == T::default()) {
            self.open.tile = None;
            self.tiles -= 1;
        }
    }

    /// Calls `visit` with each cell within `area` whose tile exists, in no particular order,
    /// until it returns true. Tells whether it did.
    pub fn any_in(&self, area: Rect, mut visit: impl FnMut(Point, &T) -> bool) -> bool {
        let open = self.open.tile.clone().map(Node::Tile);
        open.is_some_and(|tile| tile.any_in(area_of(self.open.key, 0), area, &mut visit))
            || self.root.any_in(area_of(Point::new(BIAS, BIAS), self.height), area, &mut visit)
    }

    /// The positions of all cells in use, in reading order.
    pub fn positions(&self) -> Vec<Point> {
        let mut positions = Vec::new();
        let everywhere = Rect { min: Point::new(i64::MIN, i64::MIN), max: Point::new(i64::MAX, i64::MAX) };
        self.any_in(everywhere, |at, cell| {
            positions.extend((*cell != T::default()).then_some(at));
            false
        });
        positions.sort_unstable_by_key(|at| at.reading_order());
        positions
    }

    /// `heap_bytes` tells what a cell holds outside the grid.
    pub fn bytes_beyond(&self, base: &Self, heap_bytes: impl Fn(&T) -> usize) -> usize {
        // The levels that this tree has above the base's root are all new, but for the origin's path.
        let base_root = base.root_at(self.height);
        let open = self.open.tile.clone().map_or(Node::Empty, Node::Tile);
        let base_open = base.open.tile.clone().map_or(Node::Empty, Node::Tile);
        self.root.bytes_beyond(&base_root, &heap_bytes) + open.bytes_beyond(&base_open, &heap_bytes)
    }

    /// Whether `same` holds for every cell of both. Tiles that they share are not read.
    pub fn equals(&self, other: &Self, same: impl Fn(&T, &T) -> bool) -> bool {
        // Once the open tiles are back in their trees, all that can differ is there.
        let [own, other] = [self, other].map(|grid| {
            let mut closed = grid.clone();
            closed.open_tile(Held::<T>::NOTHING.key);
            closed
        });
        let height = own.height.max(other.height);
        own.root_at(height).equals(&other.root_at(height), &same)
    }

    /// The root as it would be in a tree of at least that height.
    fn root_at(&self, height: u32) -> Node<T> {
        (self.height..height).fold(self.root.clone(), |root, _| root.under_new_root())
    }

    fn covers(&self, key: Point) -> bool {
        ((key.x ^ BIAS) | (key.y ^ BIAS)) >> (self.height * SIDE_BITS) == 0
    }

    fn find(&self, key: Point) -> Option<&Rc<[T; FANOUT]>> {
        let mut node = self.covers(key).then_some(&self.root)?;
        let mut level = self.height;
        while let Node::Branch(children) = node {
            level -= 1;
            node = &children[slot(key, level)];
        }
        if let Node::Tile(tile) = node { Some(tile) } else { None }
    }

    /// Puts the open tile back into the tree, and takes out the one at `key`.
    #[cold]
    fn open_tile(&mut self, key: Point) {
        let last_read = self.last_read.replace(Held::NOTHING);
        let wanted = if last_read.key == key { last_read.tile } else { self.find(key).cloned() };
        if let Some(tile) = self.open.tile.take() {
            while !self.covers(self.open.key) {
                self.root = std::mem::take(&mut self.root).under_new_root();
                self.height += 1;
            }
            let (old, mut tile) = (self.open.key, Node::Tile(tile));
            tile.share_with(&mut self.recent[0]);
            let lowest = self.height.min(1);
            let branch = self.root.descend(old, self.height, self.height - lowest);
            *branch.descend(old, lowest, lowest) = tile;
            if lowest == 1 && ((old.x ^ key.x) | (old.y ^ key.y)) >> SIDE_BITS != 0 {
                branch.share_with(&mut self.recent[1]);
            }
        }
        self.open = Held { key, tile: wanted };
        if let Some(tile) = self.open.tile.clone().map(Node::Tile) {
            // Else a program that goes to and fro between two tiles would copy one each time.
            for recent in self.recent[0].iter_mut().filter(|recent| recent.is(&tile)) {
                *recent = Node::Empty;
            }
            self.root.remove(key, self.height);
        }
    }
}
