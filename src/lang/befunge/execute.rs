//! The code that Befunge-93's compiler makes, and the loop that runs it.

use super::{Befunge, MAX_DEPTH, Operator, as_cell, write_number};
use crate::core::Point;
use crate::core::fast::{MAX_STEPS, Outcome, Track};

/// A register's value plus a constant. Register 0 is never written, so it makes plain constants.
#[derive(Clone, Copy)]
pub struct Symbol {
    pub register: u8,
    pub offset: i64,
}

impl Symbol {
    pub const ZERO: Symbol = Symbol::constant(0);

    pub const fn constant(value: i64) -> Self {
        Symbol { register: 0, offset: value }
    }

    pub fn as_constant(self) -> Option<i64> {
        (self.register == 0).then_some(self.offset)
    }

    #[inline]
    fn value(self, registers: &[i64; 256]) -> i64 {
        registers[usize::from(self.register)].wrapping_add(self.offset)
    }
}

/// The operators are spelled out, so that an operation takes one jump and not two.
#[derive(Clone, Copy)]
pub enum Code {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Greater,
    Not,
    /// Reads the cell `a,b`.
    Get,
    /// Reads the cell with index `a`.
    Load,
    /// Writes `b` to the cell with index `a`, which is not protected.
    Store,
    WriteNumber,
    WriteByte,
}

pub struct Op {
    pub code: Code,
    pub result: u8,
    pub a: Symbol,
    pub b: Symbol,
}

pub enum End {
    Jump,
    /// Exit 0 for zero, else exit 1.
    Branch(Symbol),
    /// One exit for each straight heading.
    Random,
    /// A `p` of value, x and y that may hit a protected cell. Exit 1 is the `p` itself.
    Put([Symbol; 3]),
}

pub struct Body {
    /// The registers to pop into at the start, top first.
    pub inputs: Vec<u8>,
    pub ops: Vec<Op>,
    /// What is left to push, bottom first.
    pub results: Vec<Symbol>,
    pub end: End,
}

impl Body {
    #[inline]
    pub(super) fn run(&self, machine: &mut Befunge, steps: u64, track: &mut Track<'_, '_>) -> Outcome {
        // On a stack this deep, no step adds more than one value.
        if machine.stack.len() > MAX_DEPTH - MAX_STEPS as usize {
            return Outcome::Declined { steps };
        }
        let registers = &mut *track.scratch;
        for &input in &self.inputs {
            registers[usize::from(input)] = machine.pop();
        }
        for op in &self.ops {
            let (a, b) = (op.a.value(registers), op.b.value(registers));
            registers[usize::from(op.result)] = match op.code {
                Code::Add => Operator::Add.apply(a, b),
                Code::Subtract => Operator::Subtract.apply(a, b),
                Code::Multiply => Operator::Multiply.apply(a, b),
                Code::Divide => Operator::Divide.apply(a, b),
                Code::Remainder => Operator::Remainder.apply(a, b),
                Code::Greater => Operator::Greater.apply(a, b),
                Code::Not => i64::from(a == 0),
                Code::Get => machine.fetch(Point::new(a, b)),
                Code::Load => machine.torus.cells().get(a as usize),
                Code::Store => {
                    *machine.torus.cells_mut().get_mut(a as usize) = as_cell(b, machine.wide);
                    continue;
                }
                Code::WriteNumber => {
                    write_number(track.io, a);
                    continue;
                }
                Code::WriteByte => {
                    track.io.write(&[a as u8]);
                    continue;
                }
            };
        }
        machine.stack.extend(self.results.iter().map(|result| result.value(registers)));
        let exit = match self.end {
            End::Jump => 0,
            End::Branch(test) => usize::from(test.value(registers) != 0),
            End::Random => machine.cpu.random.pick(&[0, 1, 2, 3]),
            End::Put(operands) => {
                let [value, x, y] = operands.map(|operand| operand.value(registers));
                let (at, cell) = (Point::new(x, y), as_cell(value, machine.wide));
                if machine.torus.contains(at) && machine.torus.get(at) != cell {
                    if track.protected.contains(at) {
                        machine.stack.extend([value, x, y]);
                        return Outcome::Handover { exit: 1 };
                    }
                    machine.torus.set(at, cell);
                }
                0
            }
        };
        Outcome::Ran { steps, exit }
    }
}
