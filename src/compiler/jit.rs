//! Keeps a few caches, translates what they lack, and runs sprints on the one in use.

use std::rc::Rc;

use super::cache::{Cache, Pause};
use super::code_map::CodeMap;
use super::fence::Fence;
use super::frame::Frame;
use super::interpreter::{Host, Outcome};
use super::ir::{Register, Variable};
use super::routes::{LOG, Passage};
use super::slot::Body;
use super::translate::{Context, translate};
use super::variant::{Precision, Variant};
use super::{Compile, Entry, Memory, Shape, Tier, Tuning};
use crate::core::{Guards, Io, Lints, Place, Point, Rect, Visits};

/// A further cache replaces the one that has not been used for longest.
const MAX_CACHES: usize = 3;

/// These bound the sum of the caches' sizes, and the cells that blocks rely on. Beyond either, all blocks are dropped.
const MAX_SIZE: u64 = 1 << 20;
const MAX_SOURCES: usize = 1 << 21;

/// Costs, in plain steps' worth of time.
const COST_TO_LOOK_UP: u64 = 1;
const COST_TO_ENTER: u64 = 6;
const COST_OF_A_BLOCK: u64 = 150;
const COST_TO_TRACE_A_STEP: u64 = 6;
const SLOTS_PER_COST: u64 = 4;

/// This many compiled steps make up for one plain step that a false alarm has cost.
const STEPS_PER_PARDON: u64 = 256;

/// The plain steps before the next try, while the DP is where no fence can be put round it.
const UNFENCED_WALK: u64 = 16;

/// A sprint begins with this many values of the stack in its window.
const FIRST_FILL: usize = 8;
/// A translation can take any of this many values of the stack as a premise.
const SEEN_VALUES: usize = 24;
/// This many versions of a block may each be made for one depth of the stack. The next suits any.
const DEPTHS_TRIED: u8 = 6;

/// A run of blocks without a plain step between them.
pub struct Sprint {
    pub steps: u64,
    pub cost: u64,
    /// The part of that cost which native code will soon do away with.
    pub warming: u64,
    pub end: End,
}

pub enum End {
    OutOfFuel,
    /// The next block would have to be translated first.
    OutOfAllowance,
    /// This many plain steps come next.
    Walk {
        steps: u64,
        /// Whether the blocks of another variant might need none.
        is_avoidable: bool,
    },
}

pub struct Jit {
    tier: Tier,
    tuning: Tuning,
    /// The one in use is the first.
    pub(super) caches: Vec<Cache>,
    /// Whether the cache in use was made for more guards or lints than are asked for.
    is_borrowed: bool,
    pub code: CodeMap,
    memory: Memory,
    frame: Frame,
    /// A rectangle around the IP's places in all blocks.
    area: Option<Rect>,
    /// The same around the cells that they store into.
    stored: Option<Rect>,
    /// The most steps of any block.
    longest: u64,
}

impl Jit {
    pub fn new(rules: &impl Compile, tier: Tier, tuning: Tuning) -> Self {
        let (memory, frame) = (rules.memory(), Frame::new());
        let code = match memory.shape {
            Shape::Rows(area) => CodeMap::of_rows(area),
            Shape::Ring { .. } | Shape::Field(_) => CodeMap::of_rows(rules.code_area()),
            Shape::Plane => CodeMap::default(),
        };
        let caches = Vec::new();
        Jit {
            tier,
            tuning,
            caches,
            is_borrowed: false,
            code,
            memory,
            frame,
            area: None,
            stored: None,
            longest: 0,
        }
    }

    /// The fuel that a sprint may leave unused.
    pub fn slack(&self) -> u64 {
        self.longest.max(64)
    }

    /// Blocks with more side exits than needed are still right. So a replay without guards, or a run
    /// after a lint has warned, borrows a cache that is already warm, until that costs too many plain steps.
    pub fn choose_cache(&mut self, rules: &impl Compile, guards: &Rc<Guards>, lints: Lints) {
        if self.is_full() || self.area.is_some_and(|area| !rules.can_run_within(area)) {
            self.caches.clear();
            self.code.forget_sources();
            self.area = None;
            self.stored = None;
        }
        let has_guards = |own: &Variant| Rc::ptr_eq(&own.guards, guards) || own.guards == *guards;
        let is_own = |cache: &Cache| cache.variant.lints == lints && has_guards(&cache.variant);
        let can_lend = |cache: &Cache| {
            let own = &cache.variant;
            cache.false_alarms < self.tuning.max_false_alarms
                && own.lints.includes(lints)
                && (has_guards(own) || (guards.is_empty() && !own.guards.keeps_records()))
        };
        let own = self.caches.iter().position(is_own);
        let found = own.or_else(|| self.caches.iter().position(can_lend));
        self.is_borrowed = own.is_none() && found.is_some();
        let fresh = |precision| {
            let variant = Variant::new(Rc::clone(guards), lints, precision, self.memory, rules);
            Cache::new(variant, self.tier, self.tuning)
        };
        match found {
            Some(index) => self.caches[..=index].rotate_right(1),
            None => self.caches.insert(0, fresh(Precision::Fenced)),
        }
        if !self.is_borrowed && self.is_worn() {
            self.caches[0] = fresh(Precision::Exact);
        }
        self.caches.truncate(MAX_CACHES);
        if guards.follows_moves {
            self.frame.log.resize(LOG, 0);
        }
        let fenced = &self.caches[0].variant.fenced_cells;
        self.code.set_fenced(if self.memory.holds_code() { fenced } else { &[] });
    }

    pub fn wants_other_cache(&self) -> bool {
        self.is_worn() || self.is_full()
    }

    fn is_worn(&self) -> bool {
        self.caches[0].false_alarms >= self.tuning.max_false_alarms
            && (self.is_borrowed || self.caches[0].variant.has_fence())
    }

    fn is_full(&self) -> bool {
        self.caches.iter().map(|cache| cache.size).sum::<u64>() > MAX_SIZE
            || self.code.source_count() > MAX_SOURCES
    }

    pub fn note_false_alarm(&mut self, cost: u64) {
        self.caches[0].false_alarms += cost + COST_TO_ENTER;
    }

    pub fn collect(&mut self, visits: &mut Visits) {
        self.caches[0].collect(visits);
    }

    /// The blocks of the last sprint, which has taken steps under guards that follow moves.
    pub fn passage(&self, top_before: Option<Place>, rules: &impl Compile) -> Passage {
        let log = &self.frame.log[..self.frame.get(Variable::Logged) as usize];
        Passage::new(&self.caches[0].atlas, log, top_before, rules)
    }

    /// Drops the blocks that rely on a cell which has ceased to be a source. Gives the cost of that.
    pub fn invalidate(&mut self, cell: Point) -> u64 {
        if self.caches.iter_mut().fold(false, |any, cache| cache.invalidate(cell) | any) {
            self.code.note_invalidation(cell);
        }
        self.caches.iter().map(|cache| cache.slots.len() as u64).sum::<u64>() / SLOTS_PER_COST
    }

    /// Runs blocks for at most `fuel` steps from `entry` at the step `now`, and translates for about `allowance`.
    pub fn sprint<R: Compile>(
        &mut self,
        rules: &mut R,
        io: &mut Io<'_>,
        (entry, now): (Entry, u64),
        fuel: u64,
        allowance: u64,
    ) -> Sprint {
        let (mut current, mut cost) = (self.caches[0].slot_for(entry, 0), COST_TO_ENTER);
        // Several steps in a row may be plain, and none of those needs the window filled.
        if let Body::Plain = self.caches[0].slots[current].body {
            let end = self.walk_through(current, self.is_borrowed);
            return Sprint { steps: 0, cost: COST_TO_LOOK_UP, warming: 0, end };
        }
        if !self.put_up_fence(rules) {
            let end = End::Walk { steps: UNFENCED_WALK, is_avoidable: true };
            return Sprint { steps: 0, cost: COST_TO_ENTER, warming: 0, end };
        }
        self.enter(rules, io, now, fuel);
        let before = self.caches[0].totals;
        self.caches[0].native.note_start(current);
        let end = loop {
            let mut host = Host { rules, io, code: &self.code };
            match self.caches[0].run(&mut current, &mut self.frame, &mut host) {
                Pause::Missing if cost >= allowance || self.is_full() => break End::OutOfAllowance,
                Pause::Missing => cost += self.translate(rules, current),
                Pause::Refused(Outcome::OutOfFuel) => break End::OutOfFuel,
                Pause::Refused(Outcome::OutOfWindow) => {
                    let reads = self.caches[0].slots[current].block().map_or(0, |block| block.reads);
                    self.frame.empty_window(rules);
                    // The window is soon emptied again where plain steps or shuffles are frequent.
                    let more = self.tuning.window_refill.min(2 * self.frame.filled + 1);
                    self.frame.fill_window(rules, reads + more);
                    // One of the values is no machine word.
                    if !self.frame.holds(reads) {
                        break self.walk_through(current, false);
                    }
                }
                Pause::Refused(Outcome::Protected(address)) => {
                    match self.memory.code_at(address).and_then(|cell| self.code.note_change(cell)) {
                        Some(cell) => cost += self.invalidate(cell),
                        None => break self.walk_through(current, true),
                    }
                }
                Pause::Refused(Outcome::Unfenced) => break self.walk_through(current, true),
                Pause::Plain | Pause::Refused(_) => break self.walk_through(current, self.is_borrowed),
            }
        };
        let (cache, frame) = (&mut self.caches[0], &mut self.frame);
        frame.empty_window(rules);
        rules.place(cache.slots[current].entry);
        rules.place_dp(Point::new(frame.get(Variable::DpX), frame.get(Variable::DpY)));
        rules.place_registers(
            cache.slots[current].entry,
            Register::ALL.map(|register| frame.get(register.variable())),
        );
        if let Some(stored) = self.stored {
            rules.note_stores(stored);
        }
        let steps = fuel - frame.fuel as u64;
        cache.false_alarms = cache.false_alarms.saturating_sub(steps / STEPS_PER_PARDON);
        cache.totals.steps += steps;
        let interpreting = cache.totals.interpreter_cost(before);
        let warming = if cache.native.is_available() { interpreting / 4 * 3 } else { 0 };
        Sprint { steps, cost: cost + interpreting + cache.totals.native_cost(before), warming, end }
    }

    /// Leaves a slot to plain steps, as far as the nearest exit of its block.
    fn walk_through(&self, slot: usize, is_avoidable: bool) -> End {
        let block = self.caches[0].slots[slot].block();
        let steps = block.and_then(|block| block.exits.iter().map(|exit| exit.steps).min());
        End::Walk { steps: steps.unwrap_or(1), is_avoidable }
    }

    /// Tells whether the DP is within the fence, as blocks assume at their entry.
    fn put_up_fence(&mut self, rules: &impl Compile) -> bool {
        let (cache, dp) = (&mut self.caches[0], rules.dp().unwrap_or_default());
        let (Shape::Ring { length }, true) = (self.memory.shape, cache.variant.has_fence()) else {
            return true;
        };
        if !cache.fence.holds(dp.x, length) {
            cache.fence = Fence::around(dp.x, length, &cache.variant, rules);
        }
        self.frame.set(Variable::FenceShift, cache.fence.shift);
        self.frame.set(Variable::FenceLength, cache.fence.length);
        cache.fence.length > 0
    }

    fn enter(&mut self, rules: &mut impl Compile, io: &Io<'_>, now: u64, fuel: u64) {
        let (frame, dp) = (&mut self.frame, rules.base());
        frame.fuel = fuel as i64;
        frame.set(Variable::Step, (now + fuel) as i64);
        frame.set(Variable::Written, io.marks().written as i64);
        frame.set(Variable::Logged, 0);
        frame.set(Variable::DpX, dp.x);
        frame.set(Variable::DpY, dp.y);
        for (register, value) in Register::ALL.into_iter().zip(rules.registers().unwrap_or_default()) {
            frame.set(register.variable(), value);
        }
        frame.fill_window(rules, FIRST_FILL);
    }

    /// Gives the cost. The slot is still missing afterwards if its block stores to its own cells.
    fn translate<R: Compile>(&mut self, rules: &mut R, slot: usize) -> u64 {
        if !self.frame.holds(SEEN_VALUES) {
            self.frame.empty_window(rules);
            self.frame.fill_window(rules, SEEN_VALUES);
        }
        let cache = &mut self.caches[0];
        let depth = (cache.slots[slot].version < DEPTHS_TRIED).then(|| self.frame.get(Variable::Depth));
        let stack = &self.frame.window[self.frame.floor..self.frame.top];
        let number = cache.atlas.borrow().len();
        let context =
            Context { variant: &cache.variant, memory: self.memory, code: &self.code, depth, stack, number };
        let mut translation =
            translate(rules, &context, cache.slots[slot].entry, self.tuning.max_block_steps);
        let mut cost = COST_OF_A_BLOCK;
        for at in translation.sources.iter().flat_map(|line| line.points()) {
            self.code.add_source(at);
            cost += 1;
        }
        if let Some(block) = &translation.block {
            cost += COST_TO_TRACE_A_STEP * (block.most_steps + block.weight());
            self.longest = self.longest.max(block.most_steps + block.most_looped());
            self.area = Some(Rect::joined(self.area, translation.area));
            for reach in block.stores().filter_map(|address| self.memory.reach_of(address)) {
                self.stored = Some(Rect::joined(self.stored, reach));
            }
        }
        let overwritten = std::mem::take(&mut translation.overwritten);
        cache.install(slot, translation);
        for at in overwritten {
            self.code.make_volatile(at);
            cost += if self.code.remove_source(at) { self.invalidate(at) } else { 0 };
        }
        cost
    }
}
