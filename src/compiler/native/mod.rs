//! The native back end: decides which blocks are worth it, and has Cranelift compile them.
//!
//! The interpreter counts how often it runs each block. Once that has taken a fair share of what compiling
//! the hot ones would, they become one function, a **region**. Compiling happens on another thread,
//! while the interpreter goes on, so neither a short run nor Esc ever waits for it.

mod abi;
mod checks;
mod codegen;
mod executable;
mod ops;
mod plan;
mod region;

use std::thread::{self, JoinHandle};

use super::frame::Frame;
use super::interpreter::Host;
use super::slot::{Leaving, Slot};
use super::{Compile, Tier, Tuning};
use abi::MachineCode;
use plan::{Plan, Target};
use region::Region;

/// A region is compiled once this much weight has been interpreted, and so much more for each unit of its own.
/// That is about a tenth of the time that compiling takes, since another core does it.
const BASE_COST: u64 = 30_000;
const COST_PER_WEIGHT: u64 = 200;

/// The weight that is interpreted between two looks at the other thread.
const POLL: u64 = 3000;

/// Leaving a region and coming back takes as long as interpreting this much.
const WEIGHT_OF_A_DEPARTURE: u64 = 40;

/// A block stays out of a region until it has run this often, and once for every two units of its weight.
const MIN_RUNS: u64 = 4;

/// A cache keeps this many regions. A further one replaces the oldest.
const MAX_REGIONS: usize = 8;

#[derive(Clone, Copy, Default)]
pub struct Profile {
    /// How often the interpreter ran it, and how often a sprint began there.
    runs: u64,
    starts: u64,
    region: Option<usize>,
    /// Its number among the places where that region can be entered.
    door: Option<u32>,
}

struct Pending {
    slots: Vec<usize>,
    doors: Vec<usize>,
    /// Whether it is to replace all other regions.
    has_all: bool,
    is_stale: bool,
    thread: JoinHandle<Option<MachineCode>>,
}

/// The regions of one cache.
pub struct Native {
    tier: Tier,
    tuning: Tuning,
    /// By slot.
    profiles: Vec<Profile>,
    regions: [Option<Region>; MAX_REGIONS],
    next_region: usize,
    pending: Option<Pending>,
    /// The weight that has been interpreted outside all regions since the last was planned.
    pressure: u64,
    next_review: u64,
}

impl Native {
    pub fn new(tier: Tier, tuning: Tuning) -> Self {
        Native {
            tier,
            tuning,
            profiles: Vec::new(),
            regions: Default::default(),
            next_region: 0,
            pending: None,
            pressure: 0,
            next_review: match tier {
                Tier::Native => BASE_COST,
                Tier::EagerNative => 0,
                Tier::Plain | Tier::Interpreter => u64::MAX,
            },
        }
    }

    /// Whether hot blocks will not stay on the interpreter.
    pub fn is_available(&self) -> bool {
        self.next_review != u64::MAX
    }

    pub fn add_slot(&mut self) {
        self.profiles.push(Profile::default());
    }

    pub fn note_start(&mut self, slot: usize) {
        self.profiles[slot].starts += 1;
    }

    /// Native code has left its region for `slot`. A new region helps only if that has a block.
    pub fn note_departure(&mut self, slot: usize) {
        let Profile { runs, door, .. } = self.profiles[slot];
        self.pressure += if runs > 0 && door.is_none() { WEIGHT_OF_A_DEPARTURE } else { 0 };
    }

    pub fn is_compiling(&self) -> bool {
        self.pending.is_some()
    }

    /// Tells whether it is time for a [`review`](Self::review).
    #[inline]
    pub fn note_run(&mut self, slot: usize, weight: u64) -> bool {
        let profile = &mut self.profiles[slot];
        profile.runs += 1;
        self.pressure += if profile.region.is_none() { weight } else { 0 };
        self.pressure > self.next_review
    }

    /// Runs the region that can be entered at `slot`, if there is one.
    #[inline]
    pub fn run<R: Compile>(
        &self,
        slot: usize,
        frame: &mut Frame,
        host: &mut Host<'_, '_, R>,
        counters: &mut [u64],
    ) -> Option<Leaving> {
        let Profile { region, door, .. } = self.profiles[slot];
        let door = door?;
        Some(self.regions[region?].as_ref()?.run(door, frame, host, counters))
    }

    pub fn invalidate(&mut self, slot: usize) {
        if let Some(region) = self.profiles[slot].region {
            self.drop_region(region);
        }
        self.profiles[slot] = Profile::default();
        if let Some(pending) = &mut self.pending {
            pending.is_stale |= pending.slots.contains(&slot);
        }
    }

    /// Takes in a region that is done, or starts on one that is due.
    #[cold]
    pub fn review(&mut self, slots: &[Slot], rules: &mut impl Compile) {
        if self.pending.is_none() {
            let (chosen, has_all) = self.hot_slots(slots);
            let cost =
                BASE_COST + COST_PER_WEIGHT * chosen.iter().map(|&slot| slots[slot].weight).sum::<u64>();
            if chosen.is_empty() || (self.tier == Tier::Native && self.pressure < cost) {
                self.next_review = cost.max(self.pressure + BASE_COST);
                return;
            }
            let target = Target::new(rules, self.tuning.max_unmarked_bytes);
            let plan = Plan::new(&chosen, slots, &self.profiles, target);
            let doors = plan.doors.iter().map(|&member| chosen[member]).collect();
            let compiler = thread::Builder::new().name("cranelift".to_owned());
            let Ok(thread) = compiler.spawn(move || codegen::compile(&plan)) else { return self.give_up() };
            self.pending = Some(Pending { slots: chosen, doors, has_all, is_stale: false, thread });
        }
        self.next_review = self.pressure + POLL;
        let is_eager = self.tier == Tier::EagerNative;
        let Some(done) = self.pending.take_if(|pending| is_eager || pending.thread.is_finished()) else {
            return;
        };
        let Some(region) = done.thread.join().ok().flatten().and_then(Region::load) else {
            return self.give_up();
        };
        self.next_review = if is_eager { self.profiles.len() as u64 * 64 } else { BASE_COST };
        self.pressure = 0;
        if !done.is_stale {
            self.install(region, &done.slots, &done.doors, done.has_all);
        }
    }

    /// Chooses all hot slots if one region can hold them, and else the hottest that no region has yet.
    /// The flag tells whether it chose all.
    fn hot_slots(&self, slots: &[Slot]) -> (Vec<usize>, bool) {
        let least =
            |slot: &Slot| if self.tier == Tier::EagerNative { 1 } else { MIN_RUNS.max(slot.weight / 2) };
        let mut hot: Vec<usize> = (0..slots.len())
            .filter(|&slot| self.profiles[slot].runs >= least(&slots[slot]) && slots[slot].block().is_some())
            .collect();
        if hot.iter().map(|&slot| slots[slot].weight).sum::<u64>() <= self.tuning.max_region_weight {
            return (hot, true);
        }
        hot.retain(|&slot| self.profiles[slot].region.is_none());
        hot.sort_by_key(|&slot| std::cmp::Reverse(self.profiles[slot].runs));
        let mut total = 0;
        hot.retain(|&slot| {
            let is_first = total == 0;
            total += slots[slot].weight;
            is_first || total <= self.tuning.max_region_weight
        });
        (hot, false)
    }

    fn install(&mut self, region: Region, slots: &[usize], doors: &[usize], has_all: bool) {
        let index = self.next_region;
        (0..MAX_REGIONS).filter(|&other| has_all || other == index).for_each(|other| self.drop_region(other));
        self.regions[index] = Some(region);
        self.next_region = (index + 1) % MAX_REGIONS;
        slots.iter().for_each(|&slot| self.profiles[slot].region = Some(index));
        (0..).zip(doors).for_each(|(door, &slot)| self.profiles[slot].door = Some(door));
    }

    fn drop_region(&mut self, index: usize) {
        if self.regions[index].take().is_some() {
            for profile in self.profiles.iter_mut().filter(|profile| profile.region == Some(index)) {
                (profile.region, profile.door) = (None, None);
            }
        }
    }

    /// The processor is unknown to Cranelift, or the system refuses a thread or executable memory.
    fn give_up(&mut self) {
        assert!(self.tier != Tier::EagerNative, "a test of native code must not pass without it");
        self.next_review = u64::MAX;
    }
}
