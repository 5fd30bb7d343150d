//! Befunge-93, by Chris Pressey: a stack, and a torus that programs read and rewrite.

mod compile;
mod describe;
mod lints;
mod load;
#[cfg(test)]
mod tests;
mod transfers;

use super::Language;
use super::funge::lints::{check_byte, check_calculation};
use super::funge::{Instruction, branched};
use crate::core::words::grouped;
use crate::core::{
    Change, Heading, Io, Point, Random, Recorder, Rect, Rules, Stack, Target, Torus, Trap, Unreadable, Value,
};

pub static LANGUAGE: Language = Language {
    name: "befunge",
    aliases: &["befunge93"],
    title: "Befunge-93",
    extensions: &["bf", "b93", "befunge", "bef", "be", "bf93"],
    dialects: &["standard", "wide"],
    layout: &describe::LAYOUT,
    cells_are_bytes: true,
    has_memory: false,
    sees_world: false,
    legend: &describe::LEGEND,
    markers: &[],
    arrows: &[['^', '>', 'v', '<'], [' ', '_', '|', ' ']],
    mirror_images: &[],
    starter: "",
    recognises: |_| false,
    load: load::load,
};

#[derive(Clone)]
struct Befunge {
    torus: Torus<i64>,
    stack: Stack<i64, 256>,
    max_depth: usize,
    wide: bool,
    /// The cells of the file, which may reach beyond the torus.
    file_area: Rect,
    cpu: Cpu,
}

#[derive(Clone, PartialEq)]
struct Cpu {
    ip: Point,
    heading: Heading,
    in_string: bool,
    halted: bool,
    random: Random,
}

/// What a cell holds after `value` is stored in it. Bytes from the file and from input load likewise.
#[inline]
fn as_cell(value: i64, wide: bool) -> i64 {
    if wide { value } else { i64::from(value as i8) }
}

fn stack_limit(max_depth: usize) -> String {
    format!("the stack has reached its limit of {} values", grouped(max_depth))
}

/// Where no number stands: the character that does, if any.
fn read_number(io: &mut Io<'_>) -> Result<Result<i64, Option<char>>, Trap> {
    io.skip_while(char::is_whitespace)?;
    let sign = if io.read_before_digit(&['-', '+'])? == Some('-') { -1 } else { 1 };
    let mut number = None;
    while let Some(digit) = io.read_digit()?.and_then(|digit| digit.to_digit(10)) {
        number = Some(number.unwrap_or(0i64).wrapping_mul(10).wrapping_add(sign * i64::from(digit)));
    }
    Ok(match number {
        Some(number) => Ok(number),
        None => Err(io.peek_char()?),
    })
}

impl Befunge {
    #[inline]
    fn instruction(&self) -> Instruction {
        Instruction::decode(self.torus.get(self.cpu.ip), self.cpu.in_string)
    }

    #[inline]
    fn pop(&mut self) -> i64 {
        self.stack.pop().unwrap_or(0)
    }

    /// The three topmost values, top first, as popping would give them.
    fn peek(&self) -> [i64; 3] {
        let mut values = self.stack.top_first();
        [(); 3].map(|()| values.next().unwrap_or(0))
    }

    #[inline]
    fn fetch(&self, at: Point) -> i64 {
        if self.torus.contains(at) { self.torus.get(at) } else { 0 }
    }

    /// Pushes one more value than the step popped, if there is room for it.
    #[inline]
    fn grow(&mut self, value: impl FnOnce(&mut Self) -> Result<i64, Trap>) -> Result<(), Trap> {
        if self.stack.len() >= self.max_depth {
            return Err(stack_limit(self.max_depth).into());
        }
        let value = value(self)?;
        self.stack.push(value);
        Ok(())
    }

    #[inline]
    fn pop_cell(&mut self, io: &mut Io<'_>) -> Point {
        let (y, x) = (self.pop(), self.pop());
        let at = Point::new(x, y);
        if !self.torus.contains(at) {
            io.warn(lints::OFF_TORUS, || self.off_torus(at));
        }
        at
    }

    #[inline]
    fn put(&mut self, io: &mut Io<'_>, log: &mut impl Recorder) {
        let (at, value) = (self.pop_cell(io), self.pop());
        if !self.torus.contains(at) {
            return;
        }
        let (old, new) = (self.torus.get(at), as_cell(value, self.wide));
        if new != value {
            io.warn(lints::CUT_VALUE, || self.cut_value(value, new, at));
        }
        if old != new {
            self.torus.set(at, new);
            log.changed(Target::Code(at), || (old.into(), new.into()));
        }
    }

    fn read_number(&self, io: &mut Io<'_>) -> Result<i64, Trap> {
        Ok(io.attempt(read_number)?.unwrap_or_else(|found| {
            // Reading up to the end is how programs find it.
            if found.is_some() || io.has_no_input() {
                io.warn(lints::NO_NUMBER, || self.no_number(found));
            }
            -1
        }))
    }

    #[inline]
    fn move_on(&mut self) {
        self.cpu.ip = self.torus.neighbour(self.cpu.ip, self.cpu.heading);
    }
}

impl Rules for Befunge {
    /// With the stack's depth and the three values that a step can pop.
    type Memo = (Cpu, usize, [i64; 3]);

    #[inline]
    fn step(&mut self, io: &mut Io<'_>, log: &mut impl Recorder) -> Result<(), Trap> {
        let instruction = self.instruction();
        if log.traces() {
            self.tell_transfers(instruction, io, log);
        }
        match instruction {
            Instruction::Nothing if lints::is_stray(self.torus.get(self.cpu.ip)) => {
                io.warn(lints::NO_INSTRUCTION, || self.no_instruction());
            }
            Instruction::Nothing => {}
            Instruction::Push(value) => self.grow(|_| Ok(value))?,
            Instruction::Calculate(operator) => {
                let (b, a) = (self.pop(), self.pop());
                check_calculation(operator, a, b, self.cpu.ip, io);
                self.stack.push(operator.apply(a, b));
            }
            Instruction::Not => {
                let value = self.pop();
                self.stack.push(i64::from(value == 0));
            }
            Instruction::Turn(heading) => self.cpu.heading = heading,
            Instruction::TurnAtRandom => self.cpu.heading = self.cpu.random.pick(&Heading::STRAIGHT),
            Instruction::Branch(if_zero) => self.cpu.heading = branched(if_zero, self.pop()),
            Instruction::Quote => self.cpu.in_string = !self.cpu.in_string,
            Instruction::Duplicate => self.grow(|machine| {
                let value = machine.pop();
                machine.stack.push(value);
                Ok(value)
            })?,
            Instruction::Swap => {
                let (b, a) = (self.pop(), self.pop());
                self.stack.extend([b, a]);
            }
            Instruction::Discard => _ = self.pop(),
            Instruction::WriteNumber => {
                io.write_number(self.pop());
                io.write(b" ");
            }
            Instruction::WriteByte => {
                let value = self.pop();
                check_byte(value, self.cpu.ip, io);
                io.write(&[value as u8]);
            }
            Instruction::Bridge => self.move_on(),
            Instruction::Get => {
                let at = self.pop_cell(io);
                self.stack.push(self.fetch(at));
            }
            Instruction::Put => self.put(io, log),
            Instruction::ReadNumber => self.grow(|machine| machine.read_number(io))?,
            Instruction::ReadByte => {
                self.grow(|machine| {
                    Ok(io.read_byte()?.map_or(-1, |byte| as_cell(byte.into(), machine.wide)))
                })?;
            }
            Instruction::Halt => {
                self.cpu.halted = true;
                return Ok(());
            }
        }
        self.move_on();
        Ok(())
    }

    fn memo(&self) -> Self::Memo {
        (self.cpu.clone(), self.stack.len(), self.peek())
    }

    fn undo(&mut self, (cpu, depth, top): Self::Memo, changes: &[Change]) {
        self.cpu = cpu;
        let kept = depth.min(top.len());
        while self.stack.len() > depth - kept {
            self.stack.pop();
        }
        self.stack.extend(top[..kept].iter().rev().copied());
        changes.iter().for_each(|change| self.revert(change));
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        match target {
            Target::Code(at) => {
                let (low, high) =
                    if self.wide { (i64::MIN, i64::MAX) } else { (i8::MIN.into(), i8::MAX.into()) };
                self.torus.set(self.torus.check(at)?, value.as_whole(low, high)?);
            }
            Target::Stack(below) if below >= self.max_depth => return Err(stack_limit(self.max_depth)),
            Target::Stack(below) => self.stack.set_below_top(below, value.as_whole(i64::MIN, i64::MAX)?),
            Target::Depth => {
                return Err("the stack's depth cannot be set; `top` and `stack[N]` can".to_owned());
            }
            Target::Ip(axis) => self.cpu.ip = self.torus.check(axis.moved(self.cpu.ip, value)?)?,
            Target::Heading => self.cpu.heading = value.as_heading(&Heading::STRAIGHT)?,
            _ => return Err(Unreadable::Lacking.into()),
        }
        Ok(())
    }

    fn same_state(&self, other: &Self) -> bool {
        self.cpu == other.cpu && self.stack == other.stack && self.torus == other.torus
    }

    fn bytes_beyond(&self, base: &Self) -> usize {
        self.torus.cells().bytes_beyond(base.torus.cells()) + self.stack.bytes_beyond(&base.stack)
    }
}
