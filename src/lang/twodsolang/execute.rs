//! The code that 2Dsolang's compiler makes, and the loop that runs it.

use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;

use super::TwoDsolang;
use super::tape::{Effect, Tape, Test};
use crate::core::fast::{Outcome, Track};

/// Offsets count from the DP at the stretch's entry. Each is the shorter way round the ring, so no
/// two of them name the same byte.
#[derive(Clone, Copy, PartialEq)]
pub enum Op {
    /// Adds `amount`: once, or once for each lap of the last `Count`.
    Add { offset: i32, amount: u8, each_lap: bool },
    /// Works out how many laps bring the byte to `goal`. `inverse` times what a lap adds to it is 1.
    Count { offset: i32, goal: u8, inverse: u8, steps: LoopSteps },
}

/// The steps of a counting loop, after its opening test.
#[derive(Clone, Copy, PartialEq)]
pub struct LoopSteps {
    pub skipped: u8,
    pub first_lap: u8,
    pub later_lap: u8,
}

impl LoopSteps {
    #[inline]
    pub fn of(self, laps: u8) -> u64 {
        let entered =
            u64::from(self.first_lap) + u64::from(laps.saturating_sub(1)) * u64::from(self.later_lap);
        if laps == 0 { self.skipped.into() } else { entered }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Jump,
    /// Exit 1 if the DP's byte has this value.
    Equals(u8),
    /// The same, for a stretch that only moves the DP and whose exit 0 is its own entry.
    Search(u8),
    /// Exit 1 if the test passes.
    Test(Test),
    /// One exit for each straight heading.
    Random,
    Tape(Effect),
    WriteByte,
    WriteNumber,
}

pub struct Body {
    pub ops: Vec<Op>,
    /// How far the DP moves, after the operations and before the end.
    pub shift: i32,
    /// Around all offsets, 0 and the shift.
    pub reach: RangeInclusive<i32>,
    /// The steps outside counting loops.
    pub steps: u64,
    pub end: End,
    /// The DP's positions from which the stretch could write a watched byte.
    pub forbidden: Vec<usize>,
    pub around_forbidden: Range<usize>,
}

/// The bytes around the DP.
trait Nearby {
    fn byte(&mut self, offset: i32) -> &mut u8;
}

impl Nearby for Tape {
    fn byte(&mut self, offset: i32) -> &mut u8 {
        self.bytes.get_mut(self.beside(offset))
    }
}

/// The usual case: one page holds all that a stretch reaches.
struct OnePage<'a, const LENGTH: usize> {
    bytes: &'a mut [u8; LENGTH],
    dp: usize,
}

impl<const LENGTH: usize> Nearby for OnePage<'_, LENGTH> {
    #[inline]
    fn byte(&mut self, offset: i32) -> &mut u8 {
        &mut self.bytes[self.dp.wrapping_add_signed(offset as isize) % LENGTH]
    }
}

/// A trial run's own copies of the bytes that it touches.
struct Trial<'a> {
    tape: &'a Tape,
    bytes: FxHashMap<i32, u8>,
}

impl Nearby for Trial<'_> {
    fn byte(&mut self, offset: i32) -> &mut u8 {
        self.bytes.entry(offset).or_insert_with(|| self.tape.bytes.get(self.tape.beside(offset)))
    }
}

impl Body {
    /// The steps that one pass would take on this tape.
    #[cold]
    pub fn steps_from(&self, tape: &Tape) -> u64 {
        self.run_ops(&mut Trial { tape, bytes: FxHashMap::default() }).0
    }

    #[inline]
    pub(super) fn run(&self, machine: &mut TwoDsolang, fuel: u64, track: &mut Track<'_, '_>) -> Outcome {
        let (dp, tape) = (machine.tape.dp, &mut machine.tape);
        if self.around_forbidden.contains(&dp) && self.forbidden.contains(&dp) {
            return Outcome::Declined { steps: self.steps };
        }
        let span = dp.wrapping_add_signed(*self.reach.start() as isize)..=dp + *self.reach.end() as usize;
        let (mut steps, mut here) = match tape.bytes.page_around(span) {
            Some(bytes) => self.run_ops(&mut OnePage { bytes, dp }),
            None => self.run_ops(tape),
        };
        tape.dp = tape.beside(self.shift);
        let exit = match self.end {
            End::Equals(goal) => (here == goal).into(),
            End::Search(goal) => {
                while here != goal && steps + self.steps <= fuel {
                    tape.dp = tape.beside(self.shift);
                    (steps, here) = (steps + self.steps, tape.here());
                }
                (here == goal).into()
            }
            _ => self.run_rarer_end(machine, track),
        };
        Outcome::Ran { steps, exit }
    }

    /// Gives the steps taken, and the byte that the DP moves to.
    #[inline]
    fn run_ops(&self, nearby: &mut impl Nearby) -> (u64, u8) {
        let (mut total, mut laps) = (self.steps, 0);
        for op in &self.ops {
            match *op {
                Op::Add { offset, amount, each_lap } => {
                    let byte = nearby.byte(offset);
                    *byte = byte.wrapping_add(amount.wrapping_mul(if each_lap { laps } else { 1 }));
                }
                Op::Count { offset, goal, inverse, steps } => {
                    laps = goal.wrapping_sub(*nearby.byte(offset)).wrapping_mul(inverse);
                    total += steps.of(laps);
                }
            }
        }
        (total, *nearby.byte(self.shift))
    }

    #[inline(never)]
    fn run_rarer_end(&self, machine: &mut TwoDsolang, track: &mut Track<'_, '_>) -> usize {
        let tape = &mut machine.tape;
        match self.end {
            End::Test(test) => return tape.passes(test).into(),
            End::Random => return machine.cpu.random.pick(&[0, 1, 2, 3]),
            End::Tape(effect) => {
                tape.resolve(effect).into_iter().for_each(|action| tape.perform(action, &mut ()))
            }
            End::WriteByte => track.io.write(&[tape.here()]),
            End::WriteNumber => track.io.write(tape.here().to_string().as_bytes()),
            End::Jump | End::Equals(_) | End::Search(_) => {}
        }
        0
    }
}
