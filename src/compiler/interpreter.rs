//! Runs a block of the IR. This is the definition that native code is tested against.

use std::hint::black_box;

use super::Compile;
use super::code_map::CodeMap;
use super::frame::{BOTTOM, CEILING, Frame};
use super::ir::{Block, Code, Effect, Operand, Premise, REGISTERS, Selector, Shuffle, Variable};
use crate::core::{Io, Point};

/// All but the first leave everything as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Exit(usize),
    /// One of its premises does not hold.
    OtherVersion,
    OutOfFuel,
    /// The window does not hold what the block needs of the stack, or is full.
    OutOfWindow,
    SideExit,
    Unfenced,
    /// It would store to the protected cell at this address.
    Protected(Point),
}

/// What compiled code reaches beyond its frame.
pub struct Host<'a, 'io, R> {
    pub rules: &'a mut R,
    pub io: &'a mut Io<'io>,
    pub code: &'a CodeMap,
}

impl<R: Compile> Host<'_, '_, R> {
    pub fn pick_exit(&mut self) -> usize {
        self.rules.random().map_or(0, |random| random.pick(&[0, 1, 2, 3]))
    }
}

/// For a block that begins with that shuffle.
#[inline(never)]
pub fn run_shuffled<R: Compile>(
    (shuffle, block): (Shuffle, &Block),
    frame: &mut Frame,
    host: &mut Host<'_, '_, R>,
    counters: &mut [u64],
) -> Outcome {
    frame.shuffle(host.rules, shuffle, block.reads);
    let outcome = run(block, frame, host, counters);
    if !matches!(outcome, Outcome::Exit(_)) {
        frame.shuffle(host.rules, shuffle.inverse(), 0);
    }
    // The window had all that it can get, so one of the values is no machine word.
    if outcome == Outcome::OutOfWindow { Outcome::SideExit } else { outcome }
}

/// `counters` begins with the block's own.
#[inline(always)]
pub fn run<R: Compile>(
    block: &Block,
    frame: &mut Frame,
    host: &mut Host<'_, '_, R>,
    counters: &mut [u64],
) -> Outcome {
    if !frame.holds(block.reads) || frame.top > CEILING {
        return Outcome::OutOfWindow;
    }
    let holds = |premise: &Premise| match *premise {
        Premise::Word(address, value) => host.rules.load(address) == value,
        Premise::Depth(depth) => frame.get(Variable::Depth) == depth,
        Premise::Slot(below, value) => frame.window[frame.top - 1 - below] == value,
    };
    if !block.premises.iter().all(holds) {
        return Outcome::OtherVersion;
    }
    let (peeks, others) = block.ops.split_at(block.peeks);
    for (register, op) in (1..).zip(peeks) {
        frame.registers[register % REGISTERS] = frame.window[frame.top - 1 - op.args[0].offset as usize];
    }
    for (register, op) in (1 + peeks.len()..).zip(others) {
        let (a, b) = (value(frame, op.args[0]), value(frame, op.args[1]));
        // An arm for each code makes one jump of what would otherwise be two.
        macro_rules! dispatch {
            ($($pure:ident)*) => {
                match op.code {
                    $(Code::$pure => Code::$pure.apply(a, b, value(frame, op.args[2])).unwrap_or(0),)*
                    Code::Get(variable) => frame.get(variable),
                    Code::PeekAside => host.rules.peek_aside(b as usize, a as usize),
                    Code::DepthAside => host.rules.depth_aside(b as usize) as i64,
                    Code::PointerId => host.rules.id_on_seat(b as usize).into(),
                    Code::Apply(function) => R::apply(function, a, b),
                    Code::Load => host.rules.load(Point::new(a, b)),
                    Code::ExitIf if a != 0 => return Outcome::SideExit,
                    Code::ExitIfUnfenced if a != 0 => return Outcome::Unfenced,
                    Code::ExitIfProtected if host.code.is_protected(Point::new(a, b)) => {
                        return Outcome::Protected(Point::new(a, b));
                    }
                    Code::Peek | Code::ExitIf | Code::ExitIfUnfenced | Code::ExitIfProtected => 0,
                }
            };
        }
        let result = dispatch!(
            Add Subtract Multiply Divide Remainder Wrap AddOverflows SubtractOverflows MultiplyOverflows
            Equal Unequal Less AtLeast Below NotBelow And Or Select
        );
        if op.exits && result != 0 {
            return Outcome::SideExit;
        }
        frame.registers[register % REGISTERS] = result;
    }
    let fuel = frame.fuel - value(frame, block.looped);
    if fuel < block.most_steps as i64 {
        return Outcome::OutOfFuel;
    }

    let first = (frame.top - block.pops).max(BOTTOM);
    for (index, &pushed) in (first..).zip(&block.pushes) {
        frame.window[index] = value(frame, pushed);
    }
    frame.top = first + block.pushes.len();
    for effect in &block.effects {
        match *effect {
            Effect::Store(address, stored) => host
                .rules
                .store(Point::new(value(frame, address.x), value(frame, address.y)), value(frame, stored)),
            Effect::Set(variable, new) => frame.set(variable, value(frame, new)),
            Effect::PopAside(seat, count) => host.rules.pop_aside(seat, value(frame, count) as usize),
            Effect::PushAside(seat, pushed) => host.rules.push_aside(seat, value(frame, pushed)),
            Effect::WriteByte(byte) => host.io.write(&[value(frame, byte) as u8]),
            Effect::WriteNumber(number) => host.io.write_number(value(frame, number)),
            Effect::Log(index, word) => {
                let index = value(frame, index) as usize;
                frame.log[index] = value(frame, word);
            }
            Effect::Count(counter, amount) => {
                counters[block.exits.len() + counter] += value(frame, amount) as u64
            }
        }
    }
    let exit = match block.selector {
        // As a number, the exit would make each block wait for the result of the one before it. As a
        // branch, which the hint keeps the optimiser from undoing, it lets the processor run ahead.
        Selector::Value(index) if value(frame, index) == 0 => {
            black_box(());
            0
        }
        Selector::Value(_) if block.exits.len() == 2 => 1,
        Selector::Value(index) => (value(frame, index) as u64).min(block.exits.len() as u64 - 1) as usize,
        Selector::Random => host.pick_exit(),
    };
    if block.counts {
        counters[exit] += 1;
    }
    frame.fuel = fuel - block.exits[exit].steps as i64;
    Outcome::Exit(exit)
}

#[inline(always)]
fn value(frame: &Frame, operand: Operand) -> i64 {
    frame.registers[usize::from(operand.register) % REGISTERS].wrapping_add(operand.offset)
}
