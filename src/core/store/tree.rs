//! The 16-way tree under a [`Grid`](super::Grid), whose nodes clones share.

use std::rc::Rc;

use super::RC_OVERHEAD;
use crate::core::{Point, Rect};

pub const SIDE_BITS: u32 = 2;
pub const SIDE: i64 = 1 << SIDE_BITS;
pub const FANOUT: usize = (SIDE * SIDE) as usize;

/// Where a root goes when the tree grows.
const ORIGIN_CHILD: usize = SIDE as usize + 1;

#[derive(Clone, Default)]
pub enum Node<T> {
    #[default]
    Empty,
    Tile(Rc<[T; FANOUT]>),
    Branch(Rc<[Node<T>; FANOUT]>),
}

#[inline]
pub fn slot(at: Point, level: u32) -> usize {
    let digit = |coordinate: i64| (coordinate >> (level * SIDE_BITS)) & (SIDE - 1);
    (digit(at.y) * SIDE + digit(at.x)) as usize
}

impl<T: Clone + Default + PartialEq> Node<T> {
    pub fn under_new_root(self) -> Self {
        if matches!(self, Node::Empty) {
            return self;
        }
        let mut children: [Self; FANOUT] = Default::default();
        children[ORIGIN_CHILD] = self;
        Node::Branch(Rc::new(children))
    }

    /// The node `depth` levels further down on the way to `key`, made if need be.
    pub fn descend(&mut self, key: Point, height: u32, depth: u32) -> &mut Self {
        (height - depth..height).rev().fold(self, |node, level| {
            if !matches!(node, Node::Branch(_)) {
                *node = Node::Branch(Rc::default());
            }
            match node {
                Node::Branch(children) => &mut Rc::make_mut(children)[slot(key, level)],
                _ => node,
            }
        })
    }

    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Node::Tile(own), Node::Tile(other)) => Rc::ptr_eq(own, other),
            (Node::Branch(own), Node::Branch(other)) => Rc::ptr_eq(own, other),
            _ => matches!((self, other), (Node::Empty, Node::Empty)),
        }
    }

    /// Becomes the one of `recent` with the same cells or the very same children, or else joins them as the first.
    pub fn share_with(&mut self, recent: &mut [Self]) {
        let is_twin = |other: &&Self| match (&*self, other) {
            (Node::Tile(own), Node::Tile(other)) => **own == **other,
            (Node::Branch(own), Node::Branch(other)) => own.iter().zip(other.iter()).all(|(a, b)| a.is(b)),
            _ => false,
        };
        if let Some(twin) = recent.iter().find(is_twin) {
            *self = twin.clone();
        } else if let Some(oldest) = recent.last_mut() {
            *oldest = self.clone();
            recent.rotate_right(1);
        }
    }

    /// Also removes the branches that this leaves empty.
    pub fn remove(&mut self, key: Point, height: u32) {
        if let (Node::Branch(children), Some(level)) = (&mut *self, height.checked_sub(1)) {
            Rc::make_mut(children)[slot(key, level)].remove(key, level);
            if !children.iter().all(|child| matches!(child, Node::Empty)) {
                return;
            }
        }
        *self = Node::Empty;
    }

    pub fn any_in(&self, own: Rect, area: Rect, visit: &mut impl FnMut(Point, &T) -> bool) -> bool {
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

    pub fn equals(&self, other: &Self, same: &impl Fn(&T, &T) -> bool) -> bool {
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

    pub fn bytes_beyond(&self, base: &Self, heap_bytes: &impl Fn(&T) -> usize) -> usize {
        match (self, base) {
            (Node::Empty, _) => 0,
            _ if self.is(base) => 0,
            (Node::Tile(cells), _) => {
                RC_OVERHEAD + size_of::<[T; FANOUT]>() + cells.iter().map(heap_bytes).sum::<usize>()
            }
            (Node::Branch(children), _) => {
                let is_first = |&slot: &usize| slot == 0 || !children[slot].is(&children[slot - 1]);
                let slots =
                    (0..FANOUT).filter(|&slot| !matches!(children[slot], Node::Empty)).filter(is_first);
                let below = slots.map(|slot| match base {
                    Node::Branch(base) => children[slot].bytes_beyond(&base[slot], heap_bytes),
                    _ => children[slot].bytes_beyond(&Node::Empty, heap_bytes),
                });
                RC_OVERHEAD + size_of::<[Self; FANOUT]>() + below.sum::<usize>()
            }
        }
    }
}
