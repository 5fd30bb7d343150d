//! A region as the other thread gets it: its blocks, their links, and where it can be entered.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Profile;
use super::checks::{Checks, checks_of};
use crate::compiler::ir::Block;
use crate::compiler::slot::{Body, LINKS, Slot};
use crate::compiler::{Array, Compile, Memory};

/// What the code assumes of the machine that it runs on.
#[derive(Clone, Copy)]
pub struct Target {
    pub memory: Memory,
    /// Without one, each load and store is a call.
    pub flat: Option<Flat>,
    /// Whether each store into the flat copy marks its page as changed.
    pub marks_pages: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Flat {
    pub cell_bytes: usize,
    /// The index of the first of the two spare cells.
    pub end: usize,
}

impl Target {
    pub fn new(rules: &mut impl Compile, max_unmarked_bytes: usize) -> Self {
        let flat = Flat::of(rules);
        let marks_pages = flat.is_some_and(|flat| flat.end * flat.cell_bytes > max_unmarked_bytes);
        Target { memory: rules.memory(), flat, marks_pages }
    }

    /// Whether code that was made for this target can run on `rules`.
    pub fn fits(&self, rules: &mut impl Compile) -> bool {
        self.memory == rules.memory() && self.flat == Flat::of(rules)
    }
}

impl Flat {
    fn of(rules: &mut impl Compile) -> Option<Self> {
        Some(match rules.array()? {
            Array::Words(cells) => Flat { cell_bytes: size_of::<i64>(), end: cells.flat_end()? },
            Array::Bytes(cells) => Flat { cell_bytes: size_of::<u8>(), end: cells.flat_end()? },
        })
    }
}

pub struct Member {
    pub slot: usize,
    pub block: Arc<Block>,
    pub first_counter: usize,
    /// The member that each link leads to, if it stays in the region.
    pub links: [Option<usize>; LINKS],
}

pub struct Plan {
    pub target: Target,
    pub members: Vec<Member>,
    pub doors: Vec<usize>,
    /// One for each member.
    pub checks: Vec<Checks>,
}

impl Plan {
    pub fn new(chosen: &[usize], slots: &[Slot], profiles: &[Profile], target: Target) -> Self {
        let index: FxHashMap<usize, usize> = chosen.iter().copied().zip(0..).collect();
        let member = |&slot: &usize| {
            let Slot { body: Body::Block(block), first_counter, links, .. } = &slots[slot] else {
                return None;
            };
            let links = links.map(|link| index.get(&link).copied());
            Some(Member { slot, block: Arc::clone(block), first_counter: *first_counter, links })
        };
        let members: Vec<Member> = chosen.iter().map_while(member).collect();
        let (mut is_door, order) = loop_headers(&members);
        for (is_door, &slot) in is_door.iter_mut().zip(chosen) {
            *is_door |= profiles[slot].starts * 16 > profiles[slot].runs;
        }
        let doors = (0..members.len()).filter(|&member| is_door[member]).collect();
        Plan { target, doors, checks: checks_of(&members, &is_door, &order), members }
    }
}

/// The roots of a depth-first search, and the targets of its back edges. Each door costs the
/// compiler some freedom, and from any other block the interpreter soon comes to one of these.
/// It also gives the members in the order in which the search has finished them.
fn loop_headers(members: &[Member]) -> (Vec<bool>, Vec<usize>) {
    let mut order = Vec::with_capacity(members.len());
    let [mut is_header, mut is_seen, mut is_open] = [(); 3].map(|()| vec![false; members.len()]);
    for root in 0..members.len() {
        if is_seen[root] {
            continue;
        }
        (is_header[root], is_seen[root], is_open[root]) = (true, true, true);
        let mut stack = vec![(root, members[root].links.iter().flatten())];
        while let Some((member, links)) = stack.last_mut() {
            match links.next().copied() {
                Some(next) if is_seen[next] => is_header[next] |= is_open[next],
                Some(next) => {
                    (is_seen[next], is_open[next]) = (true, true);
                    stack.push((next, members[next].links.iter().flatten()));
                }
                None => {
                    is_open[*member] = false;
                    order.push(*member);
                    stack.pop();
                }
            }
        }
    }
    (is_header, order)
}
