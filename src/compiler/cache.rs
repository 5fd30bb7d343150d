//! The blocks of one variant, and the links between them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::fence::Fence;
use super::frame::Frame;
use super::interpreter::{self, Host, Outcome};
use super::ir::Block;
use super::native::Native;
use super::routes::Atlas;
use super::slot::{Body, LINKS, Leaving, NEXT_VERSION, Slot, UNLINKED};
use super::translate::Translation;
use super::variant::Variant;
use super::{Compile, Entry, Tier, Tuning};
use crate::core::{Path, Point, Rect, Visits};

/// A volatile cell or a premise with more values than this is left to the plain step for the others.
const MAX_VERSIONS: u8 = 16;

/// Why [`Cache::run`] came to rest at a slot.
#[derive(Clone, Copy)]
pub enum Pause {
    Missing,
    Plain,
    Refused(Outcome),
}

/// What a cache has run so far.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub interpreted_weight: u64,
    pub native_calls: u64,
    pub native_steps: u64,
    pub steps: u64,
}

pub struct Cache {
    pub variant: Variant,
    pub slots: Vec<Slot>,
    index: FxHashMap<(Entry, u8), usize>,
    /// One for each of `paths`.
    counters: Vec<u64>,
    paths: Vec<Path>,
    pub atlas: Atlas,
    pub fence: Fence,
    /// The cost of the plain steps that better fitting blocks would have spared, less a share of the gains.
    pub false_alarms: u64,
    /// The weight of all the blocks that it has been given.
    pub size: u64,
    pub totals: Totals,
    pub native: Native,
}

impl Totals {
    const WEIGHT_PER_COST: u64 = 4;
    const COST_OF_A_CALL: u64 = 4;

    /// How many times faster than the interpreter native code is taken to be.
    const SPEEDUP: u64 = 8;

    /// The cost of the interpreter's work since `earlier`, in plain steps' worth of time.
    pub fn interpreter_cost(self, earlier: Totals) -> u64 {
        (self.interpreted_weight - earlier.interpreted_weight) / Self::WEIGHT_PER_COST
    }

    /// Native code counts only steps, and folded loops make those of some programs very cheap.
    pub fn native_cost(self, earlier: Totals) -> u64 {
        let interpreted = (self.steps - self.native_steps) / (1 + self.interpreter_cost(Totals::default()));
        let steps_per_cost = (interpreted * Self::SPEEDUP).clamp(16, 256);
        (self.native_steps - earlier.native_steps) / steps_per_cost
            + (self.native_calls - earlier.native_calls) * Self::COST_OF_A_CALL
    }
}

impl Cache {
    pub fn new(variant: Variant, tier: Tier, tuning: Tuning) -> Self {
        Cache {
            variant,
            slots: Vec::new(),
            index: FxHashMap::default(),
            counters: Vec::new(),
            paths: Vec::new(),
            atlas: Atlas::default(),
            fence: Fence::default(),
            false_alarms: 0,
            size: 0,
            totals: Totals::default(),
            native: Native::new(tier, tuning),
        }
    }

    pub fn slot_for(&mut self, entry: Entry, version: u8) -> usize {
        *self.index.entry((entry, version)).or_insert_with(|| {
            self.slots.push(Slot {
                entry,
                version,
                body: if version < MAX_VERSIONS { Body::Missing } else { Body::Plain },
                weight: 0,
                links: [UNLINKED; LINKS],
                first_counter: 0,
                sources: Vec::new(),
                around_sources: None,
            });
            self.native.add_slot();
            self.slots.len() - 1
        })
    }

    pub fn install(&mut self, slot: usize, translation: Translation) {
        let Translation { block, paths, routes, sources, .. } = translation;
        self.atlas.borrow_mut().extend(routes);
        let slot = &mut self.slots[slot];
        slot.weight = block.as_ref().map_or(1, Block::weight);
        self.size += slot.weight + sources.len() as u64;
        self.size += paths.iter().map(|path| path.len() as u64).sum::<u64>() / 2;
        slot.body = block.map_or(Body::Plain, |block| Body::Block(Arc::new(block)));
        slot.links = [UNLINKED; LINKS];
        slot.first_counter = self.counters.len();
        let corners = sources.iter().flat_map(|line| [line.min, line.max]);
        slot.around_sources = corners.fold(None, |all, at| Some(Rect::grown(all, at)));
        slot.sources = sources;
        self.paths.extend(paths);
        self.counters.resize(self.paths.len(), 0);
    }

    /// Drops the blocks that rely on `cell`. Tells whether there were any.
    pub fn invalidate(&mut self, cell: Point) -> bool {
        let mut any = false;
        for (index, slot) in self.slots.iter_mut().enumerate() {
            if slot.around_sources.is_some_and(|all| all.contains(cell))
                && slot.sources.iter().any(|line| line.contains(cell))
            {
                self.native.invalidate(index);
                slot.body = Body::Missing;
                slot.sources = Vec::new();
                slot.around_sources = None;
                any = true;
            }
        }
        any
    }

    /// Moves the counts to `visits`.
    pub fn collect(&mut self, visits: &mut Visits) {
        for (counter, path) in self.counters.iter_mut().zip(&self.paths).filter(|(counter, _)| **counter > 0)
        {
            visits.add_path(path, std::mem::take(counter));
        }
    }

    /// Runs block after block from the slot `current`, which ends as that of the IP's place.
    #[inline(never)]
    pub fn run<R: Compile>(
        &mut self,
        current: &mut usize,
        frame: &mut Frame,
        host: &mut Host<'_, '_, R>,
    ) -> Pause {
        loop {
            let fuel = frame.fuel;
            if let Some(Leaving { slot, link }) = self.native.run(*current, frame, host, &mut self.counters) {
                self.totals.native_calls += 1;
                self.totals.native_steps += (fuel - frame.fuel) as u64;
                *current = link.map_or(slot, |link| self.follow(slot, link));
                // Native code does not tell why it left a block undone. The interpreter finds out.
                if link.is_some() {
                    self.native.note_departure(*current);
                    continue;
                }
            }
            let slot = &self.slots[*current];
            let block = match &slot.body {
                Body::Missing => return Pause::Missing,
                Body::Plain => return Pause::Plain,
                Body::Block(block) => block,
            };
            self.totals.interpreted_weight += slot.weight;
            let needs_review = block.shuffle.is_none() && self.native.note_run(*current, slot.weight);
            let counters = &mut self.counters[slot.first_counter..];
            let outcome = match block.shuffle {
                None => interpreter::run(block, frame, host, counters),
                Some(shuffle) => interpreter::run_shuffled((shuffle, block), frame, host, counters),
            };
            let link = match outcome {
                Outcome::Exit(exit) => exit,
                Outcome::OtherVersion => NEXT_VERSION,
                refusal => return Pause::Refused(refusal),
            };
            *current = self.follow(*current, link);
            if needs_review {
                self.link_all();
                self.native.review(&self.slots, host.rules);
            }
        }
    }

    #[inline]
    fn follow(&mut self, from: usize, link: usize) -> usize {
        match self.slots[from].links[link] {
            UNLINKED => self.link(from, link),
            next => next,
        }
    }

    /// Also where an exit has not been taken yet, so that a region need not be left for it later.
    fn link_all(&mut self) {
        for slot in self.slots.iter_mut().filter(|_| !self.native.is_compiling()) {
            let Body::Block(block) = &slot.body else { continue };
            for (link, exit) in slot.links.iter_mut().zip(&block.exits).filter(|(link, _)| **link == UNLINKED)
            {
                *link = self.index.get(&(exit.entry, 0)).copied().unwrap_or(UNLINKED);
            }
        }
    }

    #[cold]
    fn link(&mut self, from: usize, link: usize) -> usize {
        let slot = &self.slots[from];
        let next = match &slot.body {
            Body::Block(block) if link != NEXT_VERSION => self.slot_for(block.exits[link].entry, 0),
            _ => self.slot_for(slot.entry, slot.version + 1),
        };
        self.slots[from].links[link] = next;
        next
    }
}
