//! 2Dsolang, by Vortetty: a torus of code over a ring of bytes.

mod compile;
mod decode;
mod describe;
mod lints;
mod tape;
#[cfg(test)]
mod tests;
mod transfers;

use std::rc::Rc;

use super::{Language, Setup, empty_first_row};
use crate::core::{
    Axis, Change, Heading, Io, Listing, Machine, Note, Paged, Place, Point, Random, Recorder, Rules, Target,
    Torus, Trap, Unreadable, Value,
};
use decode::{Instruction, Lookahead, is_later};
use lints::Flaw;
use tape::{Operand, Tape};

pub static LANGUAGE: Language = Language {
    name: "2dsolang",
    aliases: &[],
    title: "2Dsolang",
    extensions: &["2dl"],
    dialects: &["standard", "original"],
    layout: &describe::LAYOUT,
    cells_are_bytes: false,
    has_memory: true,
    sees_world: false,
    legend: &describe::LEGEND,
    markers: &[],
    arrows: &[['^', '>', 'v', '<'], ['{', ']', '}', '[']],
    mirror_images: &[],
    starter: "",
    recognises: |_| false,
    load,
};

const MIN_SIDE: usize = 32;
const MEMORY: usize = 65_536;
const ORIGINAL_MEMORY: usize = 32;
const NO_LANDING: &str = "this jump's scan never finds a | to land on";

#[derive(Clone)]
struct TwoDsolang {
    code: Torus<char>,
    tape: Tape,
    original: bool,
    cpu: Cpu,
}

#[derive(Clone, PartialEq)]
struct Cpu {
    ip: Point,
    heading: Heading,
    halted: bool,
    random: Random,
}

fn load(listing: &Rc<Listing>, setup: &Setup, warnings: &mut Vec<Note>) -> Result<Box<dyn Machine>, Note> {
    let original = setup.dialect == "original";
    let (width, height) = (listing.width().max(MIN_SIDE), listing.height().max(MIN_SIDE));
    let code = Torus::load(listing, width, height, |symbol| symbol).map_err(Note::about_file)?;
    let memory = setup.memory.unwrap_or(if original { ORIGINAL_MEMORY } else { MEMORY });
    warnings.extend(empty_first_row(listing));
    let halted = listing.marks().next().is_none();
    let cpu = Cpu { ip: Point::ORIGIN, heading: Heading::E, halted, random: Random::new(setup.seed) };
    Ok(setup.engine(TwoDsolang {
        code,
        tape: Tape { bytes: Paged::filled(0, memory), dp: 0 },
        original,
        cpu,
    }))
}

impl TwoDsolang {
    #[inline]
    fn lookahead_from(&self, at: Point, heading: Heading) -> Lookahead<'_> {
        Lookahead { code: &self.code, original: self.original, at, heading }
    }

    #[inline]
    fn lookahead(&self) -> Lookahead<'_> {
        self.lookahead_from(self.cpu.ip, self.cpu.heading)
    }

    /// The command that runs next: the IP's cell, or the DP's byte where `!` stands for that.
    #[inline]
    fn command(&self) -> char {
        match self.code.get(self.cpu.ip) {
            '!' if self.lookahead().decode('!') == Ok(Instruction::RunByte) => self.tape.here().into(),
            command => command,
        }
    }

    fn cell_named(&self, x: Operand, y: Operand) -> Result<Point, String> {
        Ok(self.code.check(Point::new(self.tape.value(x) as i64, self.tape.value(y) as i64))?)
    }

    fn byte_index(&self, at: Point) -> Result<usize, Unreadable> {
        let index = usize::try_from(at.x).ok().filter(|&index| index < self.tape.bytes.len());
        index.ok_or(Unreadable::OffTape { at: at.x, last: self.tape.bytes.len() as i64 - 1 })
    }

    #[inline]
    fn run(&mut self, command: char, io: &mut Io<'_>, log: &mut impl Recorder) -> Result<(), Trap> {
        let (lookahead, instruction) = (self.lookahead(), self.lookahead().decode(command)?);
        if let Some(flaw) = Flaw::of(lookahead, command, instruction, self.tape.bytes.len()) {
            io.warn(flaw.lint(), || flaw.note(lookahead, command));
        }
        if log.traces() {
            self.tell_transfers(command, instruction, io, log);
        }
        match instruction {
            Instruction::Nothing | Instruction::RunByte => {}
            Instruction::Turn(heading) => self.cpu.heading = heading,
            Instruction::TurnAtRandom => self.cpu.heading = self.cpu.random.pick(&Heading::STRAIGHT),
            Instruction::Tape(effect) => {
                if let Some(factors) = lints::cut_product(&self.tape, effect) {
                    io.warn(lints::CUT_PRODUCT, || lints::cut_product_note(lookahead, factors));
                }
                let action = self.tape.resolve(effect)?;
                self.tape.perform(action, log);
            }
            Instruction::Jump { test, .. } if !self.tape.passes(test) => {}
            Instruction::Jump { backwards, .. } => {
                let landing = self.lookahead().scan(backwards, |_| {
                    io.effort += 1;
                    true
                });
                self.cpu.ip = landing.ok_or_else(|| NO_LANDING.to_owned())?;
            }
            Instruction::ReadCode([count, x, y]) => {
                self.read_code(self.tape.value(count), self.cell_named(x, y)?, io, log)?
            }
            Instruction::ReadByte => self.tape.store_here(io.read_byte()?.unwrap_or(0), log),
            Instruction::WriteByte => io.write(&[self.tape.here()]),
            Instruction::WriteNumber => io.write_number(self.tape.here().into()),
            Instruction::WriteCell([x, y]) => io.write_char(self.code.get(self.cell_named(x, y)?)),
            Instruction::WriteText => {
                let (text, closing) = self.lookahead().escaped_text();
                io.write(text.as_bytes());
                self.cpu.ip = closing;
            }
            Instruction::Skip => self.pass_text('\'', io),
            Instruction::StoreText => {
                let text: Vec<char> = self.lookahead().text_until('"').map(|at| self.code.get(at)).collect();
                for character in text {
                    self.tape.store_here(character as u8, log);
                    self.tape.dp = self.tape.beside(1);
                }
                self.pass_text('"', io);
            }
            Instruction::Random(bounds) => {
                let [low, high] = bounds.map(|bound| self.tape.value(bound) as u32);
                if low > high {
                    return Err(format!("there is no random number from {low} to {high}").into());
                }
                self.tape.store_here(self.cpu.random.between(low, high) as u8, log);
            }
            Instruction::Halt => self.cpu.halted = true,
        }
        Ok(())
    }

    fn pass_text(&mut self, closer: char, io: &mut Io<'_>) {
        io.effort += self.lookahead().text_until(closer).count() as u64;
        self.cpu.ip = self.lookahead().closing(closer);
    }

    fn read_code(
        &mut self,
        count: usize,
        from: Point,
        io: &mut Io<'_>,
        log: &mut impl Recorder,
    ) -> Result<(), Trap> {
        let text: Option<Vec<char>> = io.attempt(|io| (0..count).map(|_| io.read_char()).collect())?;
        self.cpu.halted = text.is_none();
        let mut at = from;
        for new in text.unwrap_or_default() {
            let old = self.code.get(at);
            log.made(Place::Code(at), None);
            if old != new {
                self.code.set(at, new);
                log.changed(Target::Code(at), || (old.into(), new.into()));
            }
            at = self.code.neighbour(at, self.cpu.heading);
        }
        Ok(())
    }
}

impl Rules for TwoDsolang {
    /// With the DP.
    type Memo = (Cpu, usize);

    #[inline]
    fn step(&mut self, io: &mut Io<'_>, log: &mut impl Recorder) -> Result<(), Trap> {
        let command = self.command();
        self.run(command, io, log).map_err(|trap| match trap {
            Trap::Error(why) if is_later(command) || command == '!' => {
                Trap::Error(format!("{why} (a first-edition program needs --dialect original)"))
            }
            _ => trap,
        })?;
        if !self.cpu.halted {
            self.cpu.ip = self.code.neighbour(self.cpu.ip, self.cpu.heading);
        }
        Ok(())
    }

    fn memo(&self) -> Self::Memo {
        (self.cpu.clone(), self.tape.dp)
    }

    fn undo(&mut self, memo: Self::Memo, changes: &[Change]) {
        (self.cpu, self.tape.dp) = memo;
        changes.iter().rev().for_each(|change| self.revert(change));
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        match target {
            Target::Code(at) => self.code.set(self.code.check(at)?, value.as_char()?),
            Target::Data(at) => {
                let (index, byte) = (self.byte_index(at)?, value.as_whole(0, u8::MAX.into())?);
                *self.tape.bytes.get_mut(index) = byte as u8;
            }
            Target::Ip(axis) => self.cpu.ip = self.code.check(axis.moved(self.cpu.ip, value)?)?,
            Target::Heading => self.cpu.heading = value.as_heading(&Heading::STRAIGHT)?,
            Target::Dp(Axis::X) => self.tape.dp = self.byte_index(Axis::X.moved(Point::ORIGIN, value)?)?,
            Target::Dp(Axis::Y) => {
                _ = value.as_whole(0, 0).map_err(|_| "the tape has only row 0; set dp.x")?
            }
            _ => return Err(Unreadable::Lacking.into()),
        }
        Ok(())
    }

    fn same_state(&self, other: &Self) -> bool {
        self.cpu == other.cpu
            && self.tape.dp == other.tape.dp
            && self.tape.bytes == other.tape.bytes
            && self.code == other.code
    }

    fn bytes_beyond(&self, base: &Self) -> usize {
        self.code.cells().bytes_beyond(base.code.cells()) + self.tape.bytes.bytes_beyond(&base.tape.bytes)
    }
}
