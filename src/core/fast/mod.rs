//! The fast path: straight stretches of a program, compiled once and linked to each other.
//!
//! A **stretch** runs from a cell and heading up to the next branch, and knows how many steps it
//! stands for. This module owns what is the same in every language: the cache, the links, and the
//! rule for when to fall back on the plain step. A language supplies [`Compile`].
//!
//! Invariants, which together keep step numbers and stops exact:
//! - A stretch runs whole or not at all. Where a limit falls inside one, plain steps finish the way.
//! - No stretch includes a breakpoint's cell, changes a guarded target, traps or halts.
//! - No stretch changes a cell that any stretch was compiled from. When something else does, all
//!   stretches are dropped: that is simpler than tracking dependents, and also forgets set-up code
//!   whose cells the program goes on to use as data.

mod survey;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::engine::{Drive, Sentry, at_breakpoint};
use super::{CellSet, Guards, Heading, Io, Pace, Point, Progress, Rules, Target};
use survey::Claims;
pub use survey::Survey;

/// The most steps in a stretch, which bounds the plain steps needed to stop inside one.
pub const MAX_STEPS: u64 = 1000;
const MAX_EXITS: usize = 4;

/// Below this many steps, looking up a stretch costs more than it can save.
const MIN_SPRINT: u64 = 4;

/// Memory bounds for the cache; beyond them it starts afresh.
const MAX_STRETCHES: usize = 1 << 16;
const MAX_CLAIMS: usize = 1 << 21;

/// The fast path keeps an account, in plain steps' worth of time. Compiling and entering stretches
/// are costs, and every compiled step pays one off. A program that runs up `MAX_DEBT`, such as one
/// that keeps rewriting its path, gets `REST` plain steps, so it loses under 1% to the attempt.
const COST_TO_ENTER: u64 = 8;
const COST_TO_COMPILE: u64 = 100;
const COST_TO_COMPILE_A_STEP: u64 = 6;
const MAX_DEBT: u64 = 1 << 17;
const REST: u64 = 1 << 24;

/// Where a stretch begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub at: Point,
    pub heading: Heading,
    /// Whatever else the language's compiler assumes there; 0 for nothing.
    pub mode: u16,
}

/// What a compiler makes of the cells from an entry onwards.
pub struct Stretch<B> {
    pub body: B,
    /// The steps of one pass; at least 1.
    pub steps: u64,
    /// Where it can lead; at most four places.
    pub exits: Vec<Entry>,
}

pub enum Outcome {
    /// It took `steps` steps and leads to that exit.
    Ran { steps: u64, exit: usize },
    /// It stopped at that exit, just before its last step, which the plain step must take at once.
    Handover { exit: usize },
    /// It changed nothing, because it cannot be sure of its invariants this time.
    Declined,
}

/// What a running stretch may use.
pub struct Track<'a, 'io> {
    pub io: &'a mut Io<'io>,
    /// The code cells that it must not change.
    pub protected: &'a CellSet,
    /// Room for intermediate values. A `u8` indexes it without a bounds check.
    pub scratch: &'a mut [i64; 256],
}

pub trait Compile: Rules {
    type Body;

    fn entry(&self) -> Entry;

    /// Puts the IP on `entry`. Stretches do not move it themselves.
    fn place(&mut self, entry: Entry);

    /// `None` if the very first cell is one for the plain step.
    fn compile(&self, entry: Entry, survey: &mut Survey<'_>) -> Option<Stretch<Self::Body>>;

    /// Runs a stretch of `steps` steps. One that loops may repeat itself within `fuel` steps.
    fn execute(&mut self, body: &Self::Body, steps: u64, fuel: u64, track: &mut Track<'_, '_>) -> Outcome;

    /// Whether the code is known to be the same without reading it.
    fn shares_code(&self, _other: &Self) -> bool {
        false
    }
}

const UNLINKED: u32 = u32::MAX;

struct Slot<B> {
    /// `None` where the entry's cell is for the plain step.
    body: Option<B>,
    steps: u64,
    links: [u32; MAX_EXITS],
    entry: Entry,
    exits: Vec<Entry>,
}

/// Why a sprint through compiled stretches ended.
enum Pause {
    /// The next stretch is longer than the steps that are left.
    OutOfFuel,
    /// This many plain steps come next.
    Walk(u64),
}

/// The [`Drive`] of a language that has a compiler.
pub struct Compiled<R: Compile> {
    slots: Vec<Slot<R::Body>>,
    index: FxHashMap<Entry, u32>,
    claims: Claims,
    /// The guards that the stretches were compiled for.
    guards: Rc<Guards>,
    scratch: Box<[i64; 256]>,
    debt: u64,
    rest: u64,
}

impl<R: Compile> Default for Compiled<R> {
    fn default() -> Self {
        let (index, claims, guards) = Default::default();
        Compiled { slots: Vec::new(), index, claims, guards, scratch: Box::new([0; 256]), debt: 0, rest: 0 }
    }
}

impl<R: Compile> Drive<R> for Compiled<R> {
    fn run(&mut self, rules: &mut R, io: &mut Io<'_>, pace: Pace, guards: &Rc<Guards>) -> Progress {
        let mut progress = Progress::default();
        while progress.steps < pace.steps() && !rules.halted() {
            let left = pace.steps() - progress.steps;
            let walk = if self.rest > 0 {
                self.rest.min(left)
            } else if left < MIN_SPRINT {
                left
            } else {
                self.adopt(guards);
                let (steps, pause) = self.sprint(rules, io, left);
                progress.steps += steps;
                self.settle_account(steps);
                match pause {
                    _ if steps > 0 && at_breakpoint(rules, guards) => break,
                    // Ending between two stretches spares the next call from compiling a new one.
                    Pause::OutOfFuel if progress.steps > 0 && pace.budget < pace.limit => break,
                    Pause::OutOfFuel => left - steps,
                    Pause::Walk(walk) => walk.min(left - steps),
                }
            };
            let before = progress.steps;
            let compiled = (!self.slots.is_empty()).then_some(&self.claims.protected);
            let mut sentry = Sentry::new(guards, compiled, pace.budget);
            let go_on = sentry.walk(rules, io, walk, &mut progress);
            let spoiled = sentry.spoiled;
            self.spoil(&spoiled);
            self.rest = self.rest.saturating_sub(progress.steps - before);
            if !go_on {
                break;
            }
        }
        progress
    }

    fn changed(&mut self, target: Target) {
        if let Target::Code(at) = target {
            self.spoil(&[at]);
        }
    }

    fn rebase(&mut self, old: &R, new: &R) {
        let differs = |at: Point| old.read(Target::Code(at)) != new.read(Target::Code(at));
        if !old.shares_code(new) && self.claims.sources().any(differs) {
            self.flush();
        }
    }
}

impl<R: Compile> Compiled<R> {
    fn adopt(&mut self, guards: &Rc<Guards>) {
        if !Rc::ptr_eq(&self.guards, guards) {
            let previous = std::mem::replace(&mut self.guards, Rc::clone(guards));
            if previous != *guards {
                self.flush();
            }
        }
    }

    fn flush(&mut self) {
        self.slots.clear();
        self.index.clear();
        self.claims.reset(&self.guards);
    }

    fn spoil(&mut self, cells: &[Point]) {
        if cells.iter().filter(|&&at| self.claims.note_change(at)).count() > 0 {
            self.flush();
        }
    }

    fn settle_account(&mut self, compiled_steps: u64) {
        self.debt = (self.debt + COST_TO_ENTER).saturating_sub(compiled_steps);
        if self.debt > MAX_DEBT {
            (self.debt, self.rest) = (0, REST);
            self.flush();
        } else if self.is_full() {
            self.flush();
        }
    }

    fn is_full(&self) -> bool {
        self.slots.len() > MAX_STRETCHES || self.claims.protected.len() > MAX_CLAIMS
    }

    /// Runs stretch after stretch, for at most `steps` steps, and tells how many it took.
    fn sprint(&mut self, rules: &mut R, io: &mut Io<'_>, steps: u64) -> (u64, Pause) {
        let mut fuel = steps;
        let mut current = self.slot_for(rules, rules.entry());
        loop {
            let mut track = Track { io, protected: &self.claims.protected, scratch: &mut self.scratch };
            let exit = match follow_links(rules, &self.slots, &mut current, &mut fuel, &mut track) {
                Ok(exit) => exit,
                Err((entry, pause)) => {
                    rules.place(entry);
                    return (steps - fuel, pause);
                }
            };
            let entry = self.slots[current as usize].exits[exit];
            if self.is_full() {
                rules.place(entry);
                return (steps - fuel, Pause::Walk(0));
            }
            let next = self.slot_for(rules, entry);
            self.slots[current as usize].links[exit] = next;
            current = next;
        }
    }

    fn slot_for(&mut self, rules: &R, entry: Entry) -> u32 {
        *self.index.entry(entry).or_insert_with(|| {
            let (body, steps, exits) =
                match rules.compile(entry, &mut Survey::new(&mut self.claims, &self.guards)) {
                    Some(Stretch { body, steps, exits }) => (Some(body), steps, exits),
                    None => (None, 0, Vec::new()),
                };
            self.debt += COST_TO_COMPILE + COST_TO_COMPILE_A_STEP * steps;
            self.slots.push(Slot { body, steps, links: [UNLINKED; MAX_EXITS], entry, exits });
            self.slots.len() as u32 - 1
        })
    }
}

/// The hot loop. It ends with an exit of `current` that has no link yet, or with where to pause.
#[inline(never)]
fn follow_links<R: Compile>(
    rules: &mut R,
    slots: &[Slot<R::Body>],
    current: &mut u32,
    fuel: &mut u64,
    track: &mut Track<'_, '_>,
) -> Result<usize, (Entry, Pause)> {
    let (mut index, mut left) = (*current, *fuel);
    let end = loop {
        let slot = &slots[index as usize];
        let Some(body) = &slot.body else { break Err((slot.entry, Pause::Walk(1))) };
        if slot.steps > left {
            break Err((slot.entry, Pause::OutOfFuel));
        }
        match rules.execute(body, slot.steps, left, track) {
            Outcome::Ran { steps, exit } => {
                left -= steps;
                match slot.links[exit % MAX_EXITS] {
                    UNLINKED => break Ok(exit),
                    next => index = next,
                }
            }
            Outcome::Handover { exit } => {
                left -= slot.steps - 1;
                break Err((slot.exits[exit], Pause::Walk(1)));
            }
            Outcome::Declined => break Err((slot.entry, Pause::Walk(slot.steps))),
        }
    };
    (*current, *fuel) = (index, left);
    end
}
