//! 2Dsolang's instructions in the IR. Operands are parsed and scans resolved here, once.

use super::TwoDsolang;
use super::decode::{Instruction, Lookahead};
use super::lints::{CUT_PRODUCT, Flaw};
use super::tape::{self, Effect, Place, Test};
use crate::compiler::{Address, Array, Builder, Code, Compile, Entry, Flow, Memory, Operand, Range, Shape};
use crate::core::{Heading, Point, Random};

/// A longer scan is not worth remembering cell by cell.
const MAX_SCAN: usize = 1 << 18;

impl Compile for TwoDsolang {
    fn memory(&self) -> Memory {
        Memory::new(Shape::Ring { length: self.tape.bytes.len() as i64 }, Range::new(0, 255))
    }

    fn entry(&self) -> Option<Entry> {
        Some(Entry::new(self.cpu.ip, self.cpu.heading, 0))
    }

    fn place(&mut self, entry: Entry) {
        self.cpu.ip = entry.at;
        self.cpu.heading = entry.heading;
    }

    fn translate(&self, here: Entry, ir: &mut Builder<'_>) -> Option<Flow> {
        let (lookahead, command) = (self.lookahead_from(here.at, here.heading), self.code.get(here.at));
        let leaving = |at: Point, heading: Heading| Entry::new(self.code.neighbour(at, heading), heading, 0);
        ir.fetch(here.at)?;
        lookahead.operand_cells(command).try_for_each(|at| ir.rely_on(at))?;
        let instruction = lookahead.decode(command).ok()?;
        let flaw = Flaw::of(lookahead, command, instruction, self.tape.bytes.len());
        if flaw.is_some_and(|flaw| ir.lints(flaw.lint())) {
            return None;
        }
        let mut next = leaving(here.at, here.heading);
        match instruction {
            Instruction::Nothing => {}
            Instruction::Turn(heading) => next = leaving(here.at, heading),
            Instruction::TurnAtRandom => {
                return Some(Flow::Random(Heading::STRAIGHT.map(|heading| leaving(here.at, heading))));
            }
            Instruction::Tape(effect) => self.translate_effect(effect, ir),
            Instruction::Jump { test, backwards } => {
                let (truth, jumps_on) = translate_test(test, ir);
                if ir.constant(truth) != Some(1 - jumps_on) {
                    let mut exits = vec![next; 2];
                    exits[jumps_on as usize] = leaving(landing(lookahead, backwards, ir)?, here.heading);
                    return Some(Flow::Branch(truth, exits));
                }
            }
            Instruction::WriteByte => {
                let byte = value(tape::Operand::Ahead(0), ir);
                ir.write_byte(byte);
            }
            Instruction::WriteNumber => {
                let byte = value(tape::Operand::Ahead(0), ir);
                ir.write_number(byte);
            }
            Instruction::Skip => {
                let closing = lookahead.closing('\'');
                let mut cells = lookahead.text_until('\'').chain([closing]).enumerate();
                cells.try_for_each(|(length, at)| ir.rely_on(at).filter(|()| length < MAX_SCAN))?;
                next = leaving(closing, here.heading);
            }
            _ => return None,
        }
        Some(Flow::Next(next))
    }

    #[inline]
    fn load(&self, address: Point) -> i64 {
        self.tape.bytes.try_get(address.x).map_or(0, i64::from)
    }

    #[inline]
    fn store(&mut self, address: Point, value: i64) {
        self.tape.bytes.try_set(address.x, value as u8);
    }

    fn array(&mut self) -> Option<Array<'_>> {
        Some(Array::Bytes(&mut self.tape.bytes))
    }

    fn place_dp(&mut self, dp: Point) {
        self.tape.dp = dp.x as usize;
    }

    fn random(&mut self) -> Option<&mut Random> {
        Some(&mut self.cpu.random)
    }

    fn shares_code(&self, other: &Self) -> bool {
        self.code.cells().shares_all(other.code.cells())
    }
}

impl TwoDsolang {
    fn address(&self, place: Place, ir: &mut Builder<'_>) -> Address {
        let Place::Byte(number) = place else { return ir.dp(0) };
        let number = value(number, ir);
        Address::index(ir.wrap(number, self.tape.bytes.len() as i64))
    }

    fn translate_effect(&self, effect: Effect, ir: &mut Builder<'_>) {
        let (place, new) = match effect {
            Effect::Next => return ir.move_dp(Heading::E.delta()),
            Effect::Previous => return ir.move_dp(Heading::W.delta()),
            Effect::Seek(number) => {
                let address = self.address(Place::Byte(number), ir);
                return ir.seek(address);
            }
            Effect::Add(place, amount) => {
                let address = self.address(place, ir);
                return ir.add_to(address, i64::from(amount).into());
            }
            Effect::Set(place, tape::Operand::Ahead(offset)) => {
                let from = ir.dp(offset.into());
                let (held, address) = (ir.get(from), self.address(place, ir));
                return ir.put(address, held);
            }
            Effect::Set(place, new) => (place, value(new, ir)),
            Effect::Nand(mask) => {
                let (byte, mask) = (value(tape::Operand::Ahead(0), ir), value(mask, ir));
                let both = ir.bitwise_and(byte, mask);
                (Place::Here, ir.calculate(Code::Subtract, 255.into(), both))
            }
            Effect::Multiply(place, other) | Effect::Divide(place, other) => {
                let address = self.address(place, ir);
                let (byte, other) = (ir.load(address), value(other, ir));
                let code = if let Effect::Divide(..) = effect { Code::Divide } else { Code::Multiply };
                let result = ir.calculate(code, byte, other);
                let needs_plain_step = match code {
                    Code::Divide => ir.not(other),
                    _ if ir.lints(CUT_PRODUCT) => ir.less(255.into(), result),
                    _ => Operand::ZERO,
                };
                ir.exit_if(needs_plain_step);
                (Place::Here, result)
            }
        };
        let address = self.address(place, ir);
        ir.store(address, new);
    }
}

fn value(operand: tape::Operand, ir: &mut Builder<'_>) -> Operand {
    match operand {
        tape::Operand::Number(number) => i64::from(number).into(),
        tape::Operand::Ahead(offset) => {
            let address = ir.dp(offset.into());
            ir.load(address)
        }
    }
}

/// A truth, and which value of it means a jump. Both tests for equality ask the same question, so
/// the compiler sees that one decides the other.
fn translate_test(test: Test, ir: &mut Builder<'_>) -> (Operand, i64) {
    let operand = match test {
        Test::Always | Test::Unequal(None) => return (Operand::ONE, 1),
        Test::Equal(None) => return (Operand::ZERO, 1),
        Test::Equal(Some(operand))
        | Test::Unequal(Some(operand))
        | Test::Greater(operand)
        | Test::Less(operand) => operand,
    };
    let (byte, operand) = (value(tape::Operand::Ahead(0), ir), value(operand, ir));
    match test {
        Test::Greater(_) => (ir.less(operand, byte), 1),
        Test::Less(_) => (ir.less(byte, operand), 1),
        _ => (ir.equal(byte, operand), matches!(test, Test::Equal(_)).into()),
    }
}

fn landing(lookahead: Lookahead<'_>, backwards: bool, ir: &mut Builder<'_>) -> Option<Point> {
    let mut length = 0;
    lookahead.scan(backwards, |at| {
        length += 1;
        length < MAX_SCAN && ir.rely_on(at).is_some()
    })
}
