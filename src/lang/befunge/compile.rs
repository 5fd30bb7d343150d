//! Befunge-93's instructions in the IR. An entry's mode is 1 inside a string.

use super::{Befunge, lints};
use crate::compiler::{Address, Array, Builder, Compile, Entry, Flow, Memory, Range, Shape, Words};
use crate::core::{Heading, Point, Random};
use crate::lang::funge::compile::translate_on_stack;
use crate::lang::funge::{LEGEND, branch_ways, symbol_of};

const SIGNED_BYTE: Range = Range::new(i8::MIN as i64, i8::MAX as i64);

impl Compile for Befunge {
    fn memory(&self) -> Memory {
        let values = if self.wide { Range::ANY } else { SIGNED_BYTE };
        Memory::new(Shape::Rows(self.torus.area()), values)
    }

    fn entry(&self) -> Option<Entry> {
        Some(Entry::new(self.cpu.ip, self.cpu.heading, self.cpu.in_string.into()))
    }

    fn place(&mut self, entry: Entry) {
        self.cpu.ip = entry.at;
        self.cpu.heading = entry.heading;
        self.cpu.in_string = entry.mode == 1;
    }

    fn translate(&self, here: Entry, ir: &mut Builder<'_>) -> Option<Flow> {
        let leaving =
            |from: Entry, heading| Entry { at: self.torus.neighbour(from.at, heading), heading, ..from };
        let (cell, mut next) = (self.torus.get(here.at), leaving(here, here.heading));
        let is_text = here.mode == 1 && symbol_of(cell) != b'"';
        if is_text && ir.is_volatile(here.at) {
            // Programs keep a variable inside a string, since that is the shortest way to read it.
            let value = ir.load(Address::index((self.torus.index(here.at) as i64).into()));
            ir.exit_if_equal(value, b'"'.into());
            ir.push(value);
            return Some(Flow::Next(next));
        }
        ir.fetch(here.at)?;
        match symbol_of(cell) {
            _ if is_text => ir.push(cell.into()),
            symbol if LEGEND.kind_of(symbol.into()).is_none() => {
                if lints::is_stray(cell) && ir.lints(lints::NO_INSTRUCTION) {
                    return None;
                }
            }
            arrow @ (b'>' | b'<' | b'^' | b'v') => next = leaving(here, Heading::of_arrow(arrow.into())?),
            b'?' => return Some(Flow::Random(Heading::STRAIGHT.map(|way| leaving(here, way)))),
            symbol @ (b'_' | b'|') => {
                let exits = branch_ways(symbol).map(|heading| leaving(here, heading));
                return Some(Flow::Branch(ir.pop(), exits.into()));
            }
            b'"' => next.mode ^= 1,
            b'#' => next = leaving(next, here.heading),
            b'g' => {
                let address = pop_address(ir, Address::ZEROS);
                let held = ir.get(address);
                ir.give(held);
            }
            b'p' => {
                let (address, mut held) = (pop_address(ir, Address::SINK), ir.take());
                // A value that is cut short is no longer the one that was moved.
                if !self.wide && (ir.lints(lints::CUT_VALUE) || ir.follows_moves()) {
                    let is_cut = ir.is_outside(held.value, SIGNED_BYTE);
                    ir.exit_if(is_cut);
                }
                if !self.wide {
                    held.value = ir.wrap(held.value.plus(128), 256).plus(-128);
                }
                ir.put(address, held);
            }
            symbol => translate_on_stack(symbol, ir)?,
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

    fn stack_mut(&mut self) -> Option<&mut dyn Words> {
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
