//! Where the values that a block leaves behind came from, so that `why` can follow one a block at a time.
//!
//! A translation moves a value as a [`Held`] one, which remembers its [`Origin`]. A block's [`Routes`] keep
//! those origins. Under [`Guards::follows_moves`](crate::core::Guards::follows_moves), each block that
//! runs adds its computed addresses and its number to a log, and a [`Passage`] reads that backwards.
//!
//! Whatever a translation does not give as held counts as made. `why` then looks at plain steps, so
//! that is never wrong. A move, however, has to be one in the plain step too.

use std::cell::RefCell;
use std::rc::Rc;

use super::ir::{Address, Operand};
use super::{Compile, Memory};
use crate::core::{Place, Point, Shortcut, Target};

/// The words in the log of one sprint; a power of two.
pub const LOG: usize = 1 << 14;

/// A value that an instruction has picked up.
#[derive(Clone, Copy)]
pub struct Held {
    pub value: Operand,
    pub(super) origin: Origin,
}

#[derive(Clone, Copy)]
pub struct Origin {
    source: Source,
    moves: u32,
}

#[derive(Clone, Copy)]
pub enum Source {
    Made,
    /// This far below the top at the block's entry.
    Slot(u32),
    /// The cell of the access with this index.
    Cell(u32),
    /// The register at the block's entry.
    Register,
}

impl Held {
    pub(super) fn new(value: Operand, source: Source) -> Self {
        Held { value, origin: Origin { source, moves: 0 } }
    }

    pub(super) fn moved(mut self) -> Self {
        self.origin.moves += 1;
        self
    }
}

/// A value that has just been made.
impl From<Operand> for Held {
    fn from(value: Operand) -> Self {
        Held::new(value, Source::Made)
    }
}

/// A load, or a store with the origin of its value.
pub struct Access<A> {
    pub address: A,
    pub stored: Option<Origin>,
}

#[derive(Clone, Copy)]
enum Coordinate {
    Fixed(i64),
    /// The block's word of the log with this index.
    Logged(usize),
}

/// What one block does with values.
pub struct Routes {
    pops: usize,
    /// Top first.
    pushes: Vec<Origin>,
    accesses: Vec<Access<[Coordinate; 2]>>,
    register: Option<Origin>,
    /// How many words it logs before its number.
    logged: usize,
}

/// The routes of a cache's blocks, by their numbers.
pub type Atlas = Rc<RefCell<Vec<Routes>>>;

/// Where the value that is followed lies between two blocks.
#[derive(Clone, Copy, PartialEq)]
enum Spot {
    BelowTop(usize),
    Address(Point),
    Register,
}

impl Routes {
    /// Also returns the operands that the block has to log.
    pub fn new(
        (pops, pushed): (usize, &[Held]),
        accesses: &[Access<Address>],
        register: Option<Held>,
    ) -> (Self, Vec<Operand>) {
        let mut logged = Vec::new();
        let mut coordinate = |operand: Operand| match operand.as_constant() {
            Some(constant) => Coordinate::Fixed(constant),
            None => Coordinate::Logged(logged.iter().position(|&own| own == operand).unwrap_or_else(|| {
                logged.push(operand);
                logged.len() - 1
            })),
        };
        let access = |&Access { address, stored }: &Access<Address>| Access {
            address: [address.x, address.y].map(&mut coordinate),
            stored,
        };
        let accesses = accesses.iter().map(access).collect();
        let pushes = pushed.iter().rev().map(|held| held.origin).collect();
        let register = register.map(|held| held.origin);
        (Routes { pops, pushes, accesses, register, logged: logged.len() }, logged)
    }

    /// Where the value at `spot` after the block lay before it; `None` if the block made it.
    #[inline]
    fn follow_back(&self, spot: Spot, logged: &[i64], moves: &mut u64) -> Option<Spot> {
        let address_of = |access: &Access<[Coordinate; 2]>| {
            let [x, y] = access.address.map(|coordinate| match coordinate {
                Coordinate::Fixed(constant) => constant,
                Coordinate::Logged(index) => logged[index],
            });
            Point::new(x, y)
        };
        let stored_at = |address: Point, accesses: &[Access<[Coordinate; 2]>]| {
            accesses.iter().rev().find_map(|access| access.stored.filter(|_| address_of(access) == address))
        };
        let (mut spot, mut origin) = match spot {
            Spot::BelowTop(below) => match below.checked_sub(self.pushes.len()) {
                Some(deeper) => return Some(Spot::BelowTop(deeper + self.pops)),
                None => (spot, Some(self.pushes[below])),
            },
            Spot::Address(address) => (spot, stored_at(address, &self.accesses)),
            Spot::Register => (spot, self.register),
        };
        while let Some(Origin { source, moves: more }) = origin {
            *moves += u64::from(more);
            (spot, origin) = match source {
                Source::Made => return None,
                Source::Slot(below) => (Spot::BelowTop(below as usize), None),
                Source::Register => (Spot::Register, None),
                Source::Cell(index) => {
                    let address = address_of(&self.accesses[index as usize]);
                    (Spot::Address(address), stored_at(address, &self.accesses[..index as usize]))
                }
            };
        }
        Some(spot)
    }
}

/// The blocks that have run between two plain steps. They all work on one stack.
pub struct Passage {
    atlas: Atlas,
    log: Vec<i64>,
    memory: Memory,
    /// The slot of the top value before them, and after them.
    tops: [Option<Place>; 2],
    register: Option<Place>,
}

impl Passage {
    /// `rules` is the machine after the blocks, and `top_before` was its top slot before them.
    pub fn new(atlas: &Atlas, log: &[i64], top_before: Option<Place>, rules: &impl Compile) -> Self {
        let name = rules.registers().and(rules.layout().registers.first());
        Passage {
            atlas: Rc::clone(atlas),
            log: log.to_vec(),
            memory: rules.memory(),
            tops: [top_before, top_of(rules)],
            register: name.and_then(|&name| rules.locate(Target::Register { name, owner: None })),
        }
    }

    /// `None` for a place that no block reaches.
    fn spot_of(&self, place: Place) -> Option<Spot> {
        match (place, self.tops[1]) {
            (Place::Slot { stack, index }, Some(Place::Slot { stack: own, index: top })) if stack == own => {
                top.checked_sub(index).map(Spot::BelowTop)
            }
            _ if Some(place) == self.register => Some(Spot::Register),
            _ => self.memory.address_of_place(place).map(Spot::Address),
        }
    }

    /// `None` beyond the stack's bottom or the memory's edge, where values are made.
    fn place_of(&self, spot: Spot) -> Option<Place> {
        match (spot, self.tops[0]) {
            (Spot::BelowTop(below), Some(Place::Slot { stack, index: top })) => {
                Some(Place::Slot { stack, index: top.checked_sub(below)? })
            }
            (Spot::BelowTop(_), _) => None,
            (Spot::Address(address), _) => self.memory.place_at(address),
            (Spot::Register, _) => self.register,
        }
    }
}

/// The slot of the top value, if there is one.
pub fn top_of(rules: &impl Compile) -> Option<Place> {
    rules.layout().has_stack.then(|| rules.locate(Target::Stack(0))).flatten()
}

impl Shortcut for Passage {
    fn follow_back(&self, place: Place) -> Option<(Place, u64)> {
        let Some(mut spot) = self.spot_of(place) else { return Some((place, 0)) };
        let (atlas, mut log, mut moves) = (self.atlas.borrow(), &self.log[..], 0);
        while let [earlier @ .., number] = log {
            let (routes, logged) = (&atlas[*number as usize], earlier);
            log = &earlier[..earlier.len() - routes.logged];
            let (later, later_moves) = (spot, moves);
            spot = routes.follow_back(spot, &logged[log.len()..], &mut moves)?;
            // Each earlier lap of a loop that leaves the value where it was does the same.
            if routes.logged == 0 && log.last() == Some(number) && spot == later {
                let laps = log.iter().rev().take_while(|&own| own == number).count();
                moves += laps as u64 * (moves - later_moves);
                log = &log[..log.len() - laps];
            }
        }
        Some((self.place_of(spot)?, moves))
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.log[..])
    }
}
