//! Runs a block of the IR. This is the definition that native code is tested against.

use super::Compile;
use super::code_map::CodeMap;
use super::frame::{BOTTOM, CEILING, Frame};
use super::ir::{Block, Code, Effect, Operand, REGISTERS, Selector};
use crate::core::{Io, Point};

/// All but the first leave everything as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Exit(usize),
    /// The volatile cell that the block begins on holds another value.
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

/// `counters` begins with the block's own.
#[inline]
pub fn run<R: Compile>(
    block: &Block,
    frame: &mut Frame,
    host: &mut Host<'_, '_, R>,
    counters: &mut [u64],
) -> Outcome {
    if block.expects.is_some_and(|(address, value)| host.rules.load(address) != value) {
        return Outcome::OtherVersion;
    }
    if frame.top - block.reads < frame.floor || frame.top > CEILING {
        return Outcome::OutOfWindow;
    }
    for (index, op) in block.ops.iter().enumerate() {
        let (a, b) = (value(frame, op.args[0]), value(frame, op.args[1]));
        frame.registers[(index + 1) % REGISTERS] = match op.code {
            Code::Get(variable) => frame.get(variable),
            Code::Peek => frame.window[frame.top - 1 - a as usize],
            Code::Load => host.rules.load(Point::new(a, b)),
            Code::ExitIf if a != 0 => return Outcome::SideExit,
            Code::ExitIfUnfenced if a != 0 => return Outcome::Unfenced,
            Code::ExitIfProtected if host.code.is_protected(Point::new(a, b)) => {
                return Outcome::Protected(Point::new(a, b));
            }
            code => code.apply(a, b, || value(frame, op.args[2])).unwrap_or(0),
        };
    }
    let fuel = frame.fuel - value(frame, block.looped);
    if fuel < block.most_steps as i64 {
        return Outcome::OutOfFuel;
    }

    frame.top = (frame.top - block.pops).max(BOTTOM);
    for &pushed in &block.pushes {
        frame.window[frame.top] = value(frame, pushed);
        frame.top += 1;
    }
    for effect in &block.effects {
        match *effect {
            Effect::Store(address, stored) => host
                .rules
                .store(Point::new(value(frame, address.x), value(frame, address.y)), value(frame, stored)),
            Effect::Set(variable, new) => frame.set(variable, value(frame, new)),
            Effect::WriteByte(byte) => host.io.write(&[value(frame, byte) as u8]),
            Effect::WriteNumber(number) => host.io.write_number(value(frame, number)),
            Effect::Count(counter, amount) => {
                counters[block.exits.len() + counter] += value(frame, amount) as u64
            }
        }
    }
    let exit = match block.selector {
        Selector::Value(index) => (value(frame, index) as usize).min(block.exits.len() - 1),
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
