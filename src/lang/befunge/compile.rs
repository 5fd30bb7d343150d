//! Befunge-93's instructions in the IR. An entry's mode is 1 inside a string.

use super::{Befunge, Instruction, branched, lints};
use crate::compiler::{Address, Array, Builder, Compile, Entry, Flow, Memory, Range, Shape};
use crate::core::{Heading, Point, Random, Stack};
use crate::lang::funge::compile::translate_on_stack;

const SIGNED_BYTE: Range = Range::new(i8::MIN as i64, i8::MAX as i64);

impl Compile for Befunge {
    fn memory(&self) -> Memory {
        Memory {
            shape: Shape::Rows(self.torus.area()),
            values: if self.wide { Range::ANY } else { SIGNED_BYTE },
        }
    }

    fn entry(&self) -> Option<Entry> {
        Some(Entry { at: self.cpu.ip, heading: self.cpu.heading, mode: self.cpu.in_string.into() })
    }

    fn place(&mut self, entry: Entry) {
        (self.cpu.ip, self.cpu.heading, self.cpu.in_string) = (entry.at, entry.heading, entry.mode == 1);
    }

    fn translate(&self, here: Entry, ir: &mut Builder<'_>) -> Option<Flow> {
        let leaving =
            |from: Entry, heading| Entry { at: self.torus.neighbour(from.at, heading), heading, ..from };
        let (cell, mut next) = (self.torus.get(here.at), leaving(here, here.heading));
        let instruction = Instruction::decode(cell, here.mode == 1);
        if here.mode == 1 && instruction != Instruction::Quote && ir.is_volatile(here.at) {
            // Programs keep a variable inside a string, since that is the shortest way to read it.
            let value = ir.load(Address::index((self.torus.index(here.at) as i64).into()));
            let ends_string = ir.equal(value, i64::from(b'"').into());
            ir.exit_if(ends_string);
            ir.push(value);
            return Some(Flow::Next(next));
        }
        ir.fetch(here.at)?;
        match instruction {
            Instruction::Nothing if lints::is_stray(cell) && ir.lints(lints::NO_INSTRUCTION) => return None,
            Instruction::Nothing => {}
            Instruction::Turn(heading) => next = leaving(here, heading),
            Instruction::TurnAtRandom => {
                return Some(Flow::Random(Heading::STRAIGHT.map(|heading| leaving(here, heading))));
            }
            Instruction::Branch(if_zero) => {
                let exits = [0, 1].map(|value| leaving(here, branched(if_zero, value)));
                return Some(Flow::Branch(ir.pop(), exits.into()));
            }
            Instruction::Quote => next.mode ^= 1,
            Instruction::Bridge => next = leaving(next, here.heading),
            Instruction::Get => {
                let address = pop_address(ir, Address::ZEROS);
                let value = ir.load(address);
                ir.push(value);
            }
            Instruction::Put => {
                let (address, value) = (pop_address(ir, Address::SINK), ir.pop());
                if !self.wide && ir.lints(lints::CUT_VALUE) {
                    let is_cut = ir.is_outside(value, SIGNED_BYTE);
                    ir.exit_if(is_cut);
                }
                let cell = if self.wide { value } else { ir.wrap(value.plus(128), 256).plus(-128) };
                ir.store(address, cell);
            }
            Instruction::ReadNumber | Instruction::ReadByte | Instruction::Halt => return None,
            on_stack => translate_on_stack(on_stack, ir)?,
        }
        Some(Flow::Next(next))
    }

    #[inline]
    fn load(&self, address: Point) -> i64 {
        self.torus.cells().try_get(address.x).unwrap_or(0)
    }

    #[inline]
    fn store(&mut self, address: Point, value: i64) {
        self.torus.cells_mut().try_set(address.x, value);
    }

    fn array(&mut self) -> Option<Array<'_>> {
        Some(Array::Words(self.torus.cells_mut()))
    }

    fn stack_mut(&mut self) -> Option<&mut Stack<i64, 256>> {
        Some(&mut self.stack)
    }

    fn random(&mut self) -> Option<&mut Random> {
        Some(&mut self.cpu.random)
    }

    /// Only on a stack of under two values does a step add more than one.
    fn headroom(&self) -> u64 {
        self.max_depth.saturating_sub(self.stack.len().max(2)) as u64
    }
}

/// `nowhere` stands for every cell off the torus.
fn pop_address(ir: &mut Builder<'_>, nowhere: i64) -> Address {
    let (y, x) = (ir.pop(), ir.pop());
    let (is_off, address) = ir.locate(x, y, ir.lints(lints::OFF_TORUS));
    Address::index(ir.select(is_off, nowhere.into(), address.x))
}
