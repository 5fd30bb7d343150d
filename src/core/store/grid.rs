//! A grid without edges.

use std::cell::RefCell;
use std::rc::Rc;

use super::RC_OVERHEAD;
use crate::core::{Point, Rect};

const SIDE_BITS: u32 = 2;
const SIDE: i64 = 1 << SIDE_BITS;
const FANOUT: usize = (SIDE * SIDE) as usize;

/// Added to tile coordinates. Every base-4 digit is 1, so the origin lies in an inner child at
/// every level, and the tree grows in all four directions by putting a new root on top.
const BIAS: i64 = 0x1555_5555_5555_5555;
const ORIGIN_CHILD: usize = SIDE as usize + 1;

/// Cells in 4 × 4 tiles, under a 16-way tree whose nodes clones share.
///
/// A tile exists only while it holds a cell that is not `T::default()`, so memory follows the
/// cells in use, and [`tiles`](Self::tiles) depends on the contents alone. The tile written last
/// is held outside the tree and the tile read last is remembered: near either, access is by index.
#[derive(Clone)]
pub struct Grid<T> {
    root: Node<T>,
    /// The levels of branches above the tiles.
    height: u32,
    open: Held<T>,
    last_read: RefCell<Held<T>>,
    tiles: usize,
}

#[derive(Clone, Default)]
enum Node<T> {
    #[default]
    Empty,
    Tile(Rc<[T; FANOUT]>),
    Branch(Rc<[Node<T>; FANOUT]>),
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

#[inline]
fn slot(at: Point, level: u32) -> usize {
    let digit = |coordinate: i64| (coordinate >> (level * SIDE_BITS)) & (SIDE - 1);
    (digit(at.y) * SIDE + digit(at.x)) as usize
}

/// The cells under the node at `height` that holds the tile `key`.
fn area_of(key: Point, height: u32) -> Rect {
    let shift = height * SIDE_BITS;
    let first = |coordinate: i64| ((coordinate >> shift << shift) - BIAS) * SIDE;
    Rect::sized(Point::new(first(key.x), first(key.y)), SIDE << shift, SIDE << shift)
}

impl<T: Clone + Default + PartialEq> Default for Grid<T> {
    fn default() -> Self {
        let (open, last_read) = (Held::NOTHING, RefCell::new(Held::NOTHING));
        Grid { root: Node::Empty, height: 0, open, last_read, tiles: 0 }
    }
}

impl<T: Clone + Default + PartialEq> Grid<T> {
    pub fn tiles(&self) -> usize {
        self.tiles
    }

    #[inline]
    pub fn get(&self, at: Point) -> T {
        self.read(at, T::clone)
    }

    #[inline(always)]
    pub fn read<R>(&self, at: Point, look: impl Fn(&T) -> R) -> R {
        let key = key_of(at);
        let cell = |held: &Held<T>| {
            held.tile.as_ref().map_or_else(|| look(&T::default()), |tile| look(&tile[slot(at, 0)]))
        };
        if key == self.open.key {
            return cell(&self.open);
        }
        if key != self.last_read.borrow().key {
            self.remember_tile(key);
        }
        cell(&self.last_read.borrow())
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

    #[inline(never)]
    fn remember_tile(&self, key: Point) {
        self.last_read.replace(Held { key, tile: self.find(key).cloned() });
    }

    /// Puts the open tile back into the tree, and takes out the one at `key`.
    #[cold]
    fn open_tile(&mut self, key: Point) {
        *self.last_read.get_mut() = Held::NOTHING;
        if let Some(tile) = self.open.tile.take() {
            while !self.covers(self.open.key) {
                self.root = std::mem::take(&mut self.root).under_new_root();
                self.height += 1;
            }
            self.root.replace(self.open.key, self.height, Node::Tile(tile));
        }
        self.open = Held { key, tile: self.find(key).cloned() };
        if self.open.tile.is_some() {
            self.root.replace(key, self.height, Node::Empty);
        }
    }
}

impl<T: Clone + Default + PartialEq> Node<T> {
    fn under_new_root(self) -> Self {
        if matches!(self, Node::Empty) {
            return self;
        }
        let mut children: [Self; FANOUT] = Default::default();
        children[ORIGIN_CHILD] = self;
        Node::Branch(Rc::new(children))
    }

    fn replace(&mut self, key: Point, height: u32, leaf: Self) {
        let Some(level) = height.checked_sub(1) else {
            *self = leaf;
            return;
        };
        if matches!(self, Node::Empty) {
            *self = Node::Branch(Rc::default());
        }
        if let Node::Branch(children) = self {
            let removes = matches!(leaf, Node::Empty);
            Rc::make_mut(children)[slot(key, level)].replace(key, level, leaf);
            if removes && children.iter().all(|child| matches!(child, Node::Empty)) {
                *self = Node::Empty;
            }
        }
    }

    fn any_in(&self, own: Rect, area: Rect, visit: &mut impl FnMut(Point, &T) -> bool) -> bool {
        let Some(shared) = own.overlap(area).filter(|_| !matches!(self, Node::Empty)) else { return false };
        let shift = own.width().ilog2().saturating_sub(SIDE_BITS);
        let part_of = |at: Point| Point::new((at.x - own.min.x) >> shift, (at.y - own.min.y) >> shift);
        Rect { min: part_of(shared.min), max: part_of(shared.max) }.points().any(|part| {
            let corner = own.min + Point::new(part.x << shift, part.y << shift);
            match self {
                Node::Branch(children) => {
                    children[slot(part, 0)].any_in(Rect::sized(corner, 1 << shift, 1 << shift), area, visit)
                }
                Node::Tile(cells) => visit(corner, &cells[slot(part, 0)]),
                Node::Empty => false,
            }
        })
    }

    fn equals(&self, other: &Self, same: &impl Fn(&T, &T) -> bool) -> bool {
        match (self, other) {
            (Node::Empty, Node::Empty) => true,
            (Node::Tile(a), Node::Tile(b)) => {
                Rc::ptr_eq(a, b) || a.iter().zip(b.iter()).all(|(a, b)| same(a, b))
            }
            (Node::Branch(a), Node::Branch(b)) => {
                Rc::ptr_eq(a, b) || a.iter().zip(b.iter()).all(|(a, b)| a.equals(b, same))
            }
            (Node::Tile(cells), _) | (_, Node::Tile(cells)) => {
                cells.iter().all(|cell| same(cell, &T::default()))
            }
            (Node::Branch(children), _) | (_, Node::Branch(children)) => {
                children.iter().all(|child| child.equals(&Node::Empty, same))
            }
        }
    }

    fn bytes_beyond(&self, base: &Self, heap_bytes: &impl Fn(&T) -> usize) -> usize {
        match (self, base) {
            (Node::Empty, _) => 0,
            (Node::Tile(own), Node::Tile(base)) if Rc::ptr_eq(own, base) => 0,
            (Node::Branch(own), Node::Branch(base)) if Rc::ptr_eq(own, base) => 0,
            (Node::Tile(cells), _) => {
                RC_OVERHEAD + size_of::<[T; FANOUT]>() + cells.iter().map(heap_bytes).sum::<usize>()
            }
            (Node::Branch(children), _) => {
                let below =
                    children.iter().enumerate().filter(|(_, child)| !matches!(child, Node::Empty)).map(
                        |(slot, child)| match base {
                            Node::Branch(base) => child.bytes_beyond(&base[slot], heap_bytes),
                            _ => child.bytes_beyond(&Node::Empty, heap_bytes),
                        },
                    );
                RC_OVERHEAD + size_of::<[Self; FANOUT]>() + below.sum::<usize>()
            }
        }
    }
}
