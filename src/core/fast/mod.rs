//! The fast path: straight stretches of a program, compiled once and linked to each other.
//!
//! A **stretch** runs from a cell and heading up to the next branch, and knows how many steps it
//! stands for. This module owns what is the same in every language: the cache, the links, and the
//! rule for when to fall back on the plain step. A language supplies [`Compile`].
//!
//! Invariants, which together keep step numbers and stops exact:
//! - A stretch runs whole or not at all. Where a limit falls inside one, plain steps finish the way.
//! - No stretch includes a breakpoint's cell, changes a guarded target, warns, traps or halts.
//! - No stretch changes a cell that any stretch was compiled from. When something else does, all
//!   stretches are dropped: that is simpler than tracking dependents, and also forgets set-up code
//!   whose cells the program goes on to use as data.

mod account;
mod survey;

use std::hint::black_box;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::engine::Executor;
use super::stepper::{self, Reach};
use super::{CellSet, Guards, Heading, Io, Lints, Pace, Point, Progress, Rules, Target};
use account::Account;
use survey::Claims;
pub use survey::Survey;

/// The most steps in a stretch, and the most with the laps of the loops folded into it. They
/// bound the plain steps that are needed to stop inside one.
pub const MAX_STEPS: u64 = 1000;
pub const MAX_LOOPED_STEPS: u64 = 1 << 15;
const MAX_EXITS: usize = 4;

/// Below this many steps, looking up a stretch costs more than it can save.
const MIN_SPRINT: u64 = 4;

/// Memory bounds for the cache; beyond them it starts afresh.
const MAX_STRETCHES: usize = 1 << 16;
const MAX_CLAIMS: usize = 1 << 21;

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
    /// The most steps that one pass can take; at least 1.
    pub steps: u64,
    /// Where it can lead; at most four places.
    pub exits: Vec<Entry>,
}

pub enum Outcome {
    /// It took `steps` steps and leads to that exit.
    Ran { steps: u64, exit: usize },
    /// It stopped at that exit, just before its last step, which the plain step must take at once.
    Handover { exit: usize },
    /// It changed nothing, because it cannot be sure of its invariants this time. That many plain
    /// steps come first.
    Declined { steps: u64 },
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

    /// Whether a pass would take at most `fuel` steps this time, though it can take more.
    fn fits(&self, _body: &Self::Body, _fuel: u64) -> bool {
        false
    }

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

impl<B> Slot<B> {
    /// As an index, the exit would make each stretch wait for the result of the one before it. As a
    /// branch, which the hints keep the optimiser from undoing, it lets the processor run ahead.
    #[inline]
    fn link(&self, exit: usize) -> u32 {
        if exit == 0 {
            return self.links[0];
        }
        black_box(());
        if exit == 1 {
            return self.links[1];
        }
        black_box(());
        self.links[exit % MAX_EXITS]
    }
}

/// Why a sprint through compiled stretches ended.
enum Pause {
    /// The next stretch is longer than the steps that are left.
    OutOfFuel,
    /// This many plain steps come next.
    Walk(u64),
}

/// The [`Executor`] of a language that has a compiler.
pub struct Compiled<R: Compile> {
    slots: Vec<Slot<R::Body>>,
    index: FxHashMap<Entry, u32>,
    claims: Claims,
    /// The guards that the stretches were compiled for.
    guards: Rc<Guards>,
    lints: Lints,
    scratch: Box<[i64; 256]>,
    account: Account,
}

impl<R: Compile> Default for Compiled<R> {
    fn default() -> Self {
        let (index, claims, guards, account) = Default::default();
        Compiled {
            slots: Vec::new(),
            index,
            claims,
            guards,
            lints: Lints::NONE,
            scratch: Box::new([0; 256]),
            account,
        }
    }
}

impl<R: Compile> Executor<R> for Compiled<R> {
    fn run(&mut self, rules: &mut R, io: &mut Io<'_>, pace: Pace, guards: &Rc<Guards>) -> Progress {
        let mut progress = Progress::default();
        while progress.steps < pace.steps() && !rules.halted() {
            let left = pace.steps() - progress.steps;
            let walk = if self.account.rest > 0 {
                self.account.rest.min(left)
            } else if left < MIN_SPRINT || guards.polls() || guards.counts_visits {
                left
            } else {
                self.adopt(guards, io.lints);
                let (steps, pause) = self.sprint(rules, io, left, pace.is_exact());
                progress.steps += steps;
                progress.saved += steps - steps / 64;
                if self.account.sprinted(steps) || self.is_full() {
                    self.flush();
                }
                match pause {
                    _ if steps > 0 && rules.ip().is_some_and(|ip| guards.may_stop_on(ip.at)) => break,
                    // Ending between two stretches spares the next call from compiling a new one.
                    Pause::OutOfFuel if progress.steps > 0 && !pace.is_exact() => break,
                    Pause::OutOfFuel => left - steps,
                    Pause::Walk(walk) => walk.min(left - steps),
                }
            };
            let before = progress.steps + io.effort;
            let mut spoiled = Vec::new();
            let reach = Reach { steps: walk, effort: pace.budget };
            let go_on = stepper::walk(rules, io, guards, reach, &mut progress, |at| {
                spoiled.extend(self.claims.protected.contains(at).then_some(at));
            });
            self.spoil(&spoiled);
            self.account.rest = self.account.rest.saturating_sub(progress.steps + io.effort - before);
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
    fn adopt(&mut self, guards: &Rc<Guards>, lints: Lints) {
        if std::mem::replace(&mut self.lints, lints) != lints {
            self.flush();
        }
        if !Rc::ptr_eq(&self.guards, guards) {
            let previous = std::mem::replace(&mut self.guards, Rc::clone(guards));
            if previous != *guards {
                self.account = Account::default();
                self.flush();
            }
        }
    }

    fn flush(&mut self) {
        self.account.dropped_code();
        self.slots.clear();
        self.index.clear();
        self.claims.reset(&self.guards);
    }

    fn spoil(&mut self, cells: &[Point]) {
        if cells.iter().filter(|&&at| self.claims.note_change(at)).count() > 0 {
            self.flush();
        }
    }

    fn is_full(&self) -> bool {
        self.slots.len() > MAX_STRETCHES || self.claims.protected.len() > MAX_CLAIMS
    }

    /// Runs stretch after stretch, for at most `steps` steps, and tells how many it took. With `exact`,
    /// plain steps would have to take the rest, so it gets as close as it can.
    fn sprint(&mut self, rules: &mut R, io: &mut Io<'_>, steps: u64, exact: bool) -> (u64, Pause) {
        let mut fuel = steps;
        let mut current = self.slot_for(rules, rules.entry());
        loop {
            let mut track = Track { io, protected: &self.claims.protected, scratch: &mut self.scratch };
            let exit = match follow_links(rules, &self.slots, &mut current, &mut fuel, exact, &mut track) {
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
            let mut survey = Survey::new(&mut self.claims, &self.guards, self.lints);
            let (body, steps, exits) = match rules.compile(entry, &mut survey) {
                Some(Stretch { body, steps, exits }) => (Some(body), steps, exits),
                None => (None, 0, Vec::new()),
            };
            self.account.compiled(survey.traced_steps);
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
    exact: bool,
    track: &mut Track<'_, '_>,
) -> Result<usize, (Entry, Pause)> {
    let (mut index, mut left) = (*current, *fuel);
    let end = loop {
        let slot = &slots[index as usize];
        let Some(body) = &slot.body else { break Err((slot.entry, Pause::Walk(1))) };
        if slot.steps > left && !(exact && rules.fits(body, left)) {
            break Err((slot.entry, Pause::OutOfFuel));
        }
        match rules.execute(body, slot.steps, left, track) {
            Outcome::Ran { steps, exit } => {
                left -= steps;
                match slot.link(exit) {
                    UNLINKED => break Ok(exit),
                    next => index = next,
                }
            }
            Outcome::Handover { exit } => {
                left -= slot.steps - 1;
                break Err((slot.exits[exit], Pause::Walk(1)));
            }
            Outcome::Declined { steps } => break Err((slot.entry, Pause::Walk(steps))),
        }
    };
    (*current, *fuel) = (index, left);
    end
}
