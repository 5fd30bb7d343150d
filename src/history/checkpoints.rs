//! Which moments are kept, within a limit on memory.

use std::ops::Range;
use std::rc::Rc;

use super::{Limits, Moment};

/// When the backbone has this many, every second one goes. At least half as many remain, so a
/// jump replays at most 1/128 of the run.
const MAX_BACKBONE: usize = 256;

const MAX_NEARBY: usize = 16;

/// A live run leaves a nearby checkpoint after this much work, so that looking back from where it
/// stops takes milliseconds. A costly checkpoint puts the next one off by `WORK_PER_BYTE`, which
/// keeps copying to a few percent of the run.
const NEARBY_WORK: u64 = 1 << 20;
const WORK_PER_BYTE: u64 = 8;

/// A **backbone** of at most one checkpoint in each span of `spacing` steps, and a few **nearby**
/// ones around the places last visited.
///
/// Invariants: the list is sorted by step and begins with the start, which is free and never goes.
/// Each entry's `bytes` is what it does not share with the entry before it, so their sum bounds
/// the memory that all hold together, and that sum never passes `room`.
#[derive(Clone)]
pub struct Checkpoints {
    list: Vec<Checkpoint>,
    spacing: u64,
    room: usize,
    work_until_nearby: u64,
    /// The steps at which no checkpoint is tried, because one has just not fitted and measuring is not free.
    skipped: Range<u64>,
}

#[derive(Clone)]
struct Checkpoint {
    moment: Rc<Moment>,
    bytes: usize,
    nearby: bool,
}

impl Checkpoints {
    pub fn new(start: Moment, limits: &Limits) -> Self {
        let for_size = (start.least_bytes() as u64 * limits.spacing_per_byte).next_power_of_two();
        let (spacing, room) = (limits.first_spacing.max(for_size), limits.history_bytes.unwrap_or(0) / 8 * 5);
        let list = vec![Checkpoint { moment: Rc::new(start), bytes: 0, nearby: false }];
        Checkpoints { list, spacing, room, work_until_nearby: NEARBY_WORK, skipped: 0..0 }
    }

    pub fn bytes(&self) -> usize {
        self.list.iter().map(|checkpoint| checkpoint.bytes).sum()
    }

    /// The latest checkpoint that `is_early` holds for, or else step 0. It must hold for a prefix of the run.
    pub fn latest(&self, is_early: impl Fn(&Moment) -> bool) -> &Rc<Moment> {
        &self.list[self.list.partition_point(|checkpoint| is_early(&checkpoint.moment)).saturating_sub(1)]
            .moment
    }

    /// The steps from `step` to where the next span begins.
    pub fn steps_to_next_span(&self, step: u64) -> u64 {
        self.spacing - (step & (self.spacing - 1))
    }

    /// Forgets `step`, which is not 0, and all after it.
    pub fn forget_from(&mut self, step: u64) {
        self.list.retain(|checkpoint| checkpoint.moment.step < step);
        self.skipped = 0..0;
    }

    /// Takes a checkpoint if one is due, now that `moment` has come from step `from` with that much work.
    pub fn passed(&mut self, from: u64, moment: &Moment, work: u64) {
        if self.room == 0 {
            return;
        }
        self.work_until_nearby = self.work_until_nearby.saturating_sub(work);
        if moment.step - from >= self.steps_to_next_span(from) && !self.span_has_backbone(moment.step) {
            self.add_to_backbone(moment);
        } else if self.work_until_nearby == 0 {
            self.add_nearby(moment);
        }
    }

    pub fn add_nearby(&mut self, moment: &Moment) {
        self.work_until_nearby = NEARBY_WORK;
        if self.room == 0
            || self.skipped.contains(&moment.step)
            || self.latest(|kept| kept.step <= moment.step).step == moment.step
        {
            return;
        }
        let nearby = || (0..self.list.len()).filter(|&index| self.list[index].nearby);
        if nearby().count() >= MAX_NEARBY
            && let Some(furthest) =
                nearby().max_by_key(|&index| self.list[index].moment.step.abs_diff(moment.step))
        {
            self.remove(furthest);
        }
        self.insert(moment, true);
    }

    fn span_has_backbone(&self, step: u64) -> bool {
        let first = step & !(self.spacing - 1);
        let later = &self.list[self.list.partition_point(|checkpoint| checkpoint.moment.step < first)..];
        later
            .iter()
            .find(|checkpoint| !checkpoint.nearby)
            .is_some_and(|next| next.moment.step - first < self.spacing)
    }

    fn add_to_backbone(&mut self, moment: &Moment) {
        if self.skipped.contains(&moment.step) {
            return;
        }
        if let Ok(index) = self.list.binary_search_by_key(&moment.step, |checkpoint| checkpoint.moment.step) {
            self.remove(index);
        }
        if !(self.insert(moment, false) || (self.make_room() && self.insert(moment, false))) {
            self.skipped = moment.step..moment.step + moment.step / 8;
        }
        if self.list.iter().filter(|checkpoint| !checkpoint.nearby).count() > MAX_BACKBONE {
            self.double_spacing();
        }
    }

    /// Thins the list if that frees a good part of the room. It does not where the state only
    /// grows, as each checkpoint is then part of the next; thinning would lose them for nothing.
    fn make_room(&mut self) -> bool {
        let mut thinned = self.clone();
        thinned.retain(|checkpoint| !checkpoint.nearby);
        if thinned.bytes() > self.room / 4 * 3 {
            thinned.double_spacing();
        }
        let pays = thinned.bytes() + self.room / 8 <= self.bytes();
        if pays {
            *self = thinned;
        }
        pays
    }

    fn double_spacing(&mut self) {
        self.spacing *= 2;
        let (spacing, mut last_span) = (self.spacing, None);
        self.retain(|checkpoint| {
            let span = Some(checkpoint.moment.step / spacing);
            checkpoint.nearby || std::mem::replace(&mut last_span, span) != span
        });
    }

    /// Returns whether the checkpoint had room.
    fn insert(&mut self, moment: &Moment, nearby: bool) -> bool {
        let index = self.list.partition_point(|checkpoint| checkpoint.moment.step < moment.step);
        self.list.insert(index, Checkpoint { moment: Rc::new(moment.fork()), bytes: 0, nearby });
        self.measure(index);
        self.measure(index + 1);
        self.work_until_nearby = NEARBY_WORK.max(self.list[index].bytes as u64 * WORK_PER_BYTE);
        let fits = self.bytes() <= self.room;
        if !fits {
            self.remove(index);
        }
        fits
    }

    fn remove(&mut self, index: usize) {
        self.list.remove(index);
        self.measure(index);
    }

    fn retain(&mut self, mut keep: impl FnMut(&Checkpoint) -> bool) {
        let mut follows_gap = false;
        for checkpoint in std::mem::take(&mut self.list) {
            let kept = keep(&checkpoint);
            if kept {
                self.list.push(checkpoint);
                if follows_gap {
                    self.measure(self.list.len() - 1);
                }
            }
            follows_gap = !kept;
        }
    }

    fn measure(&mut self, index: usize) {
        if let Some([earlier, checkpoint]) = self.list.get_mut(index - 1..=index) {
            checkpoint.bytes = checkpoint.moment.machine.bytes_beyond(&*earlier.moment.machine);
        }
    }
}
