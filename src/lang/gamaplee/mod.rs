//! Gamaplee, by Gunngg: running text that steers a pointer over a grid of exact numbers.

mod command;
mod describe;
mod formula;
mod lints;
mod parse;
#[cfg(test)]
mod tests;
mod text;
mod transfers;

use std::rc::Rc;

use super::{Language, Setup};
use crate::core::{
    Change, Engine, Grid, Heading, Io, Listing, Machine, Note, Number, Place, Plain, Point, Random, Recorder,
    Rules, Target, Trap, Unreadable, Value,
};
use command::{Holder, Op};
use formula::{Formula, settled};
use parse::Command;

pub static LANGUAGE: Language = Language {
    name: "gamaplee",
    aliases: &[],
    title: "Gamaplee",
    extensions: &["gamaplee"],
    dialects: &["standard"],
    layout: &describe::LAYOUT,
    cells_are_bytes: false,
    has_memory: false,
    sees_world: false,
    legend: &describe::LEGEND,
    markers: &[],
    arrows: &[],
    mirror_images: &[],
    starter: "",
    recognises: parse::is_plainly_gamaplee,
    load,
};

const COPY: Target = Target::Register { name: "copy", owner: None };

/// The limit on the data, counted as `TILE_BYTES` for each 4 × 4 cells in use plus every number's size.
const MAX_DATA_BYTES: usize = 512 << 20;
const TILE_BYTES: usize = 512;

#[derive(Clone)]
struct Gamaplee {
    listing: Rc<Listing>,
    commands: Rc<Vec<Command>>,
    grid: Grid<Number>,
    number_bytes: usize,
    copy: Number,
    /// The brackets that the IP is inside of, outermost first.
    open: Vec<Bracket>,
    cpu: Cpu,
}

#[derive(Clone, PartialEq)]
struct Cpu {
    /// The index of the IP's command.
    next: usize,
    dp: Point,
    halted: bool,
    random: Random,
}

#[derive(Clone, Copy, PartialEq)]
struct Bracket {
    opener: usize,
    again: Again,
}

/// When a bracket's body runs once more.
#[derive(Clone, Copy, PartialEq)]
enum Again {
    Times(u64),
    WhileHere,
    WhileAt(Point),
}

fn load(listing: &Rc<Listing>, setup: &Setup, warnings: &mut Vec<Note>) -> Result<Box<dyn Machine>, Note> {
    let commands = Rc::new(match parse::parse(listing) {
        Err(fault) if setup.is_draft => {
            warnings.push(Note::new(fault.at, format!("the program cannot run yet: {}", fault.text)));
            Default::default()
        }
        parsed => parsed.inspect(|commands| {
            warnings.extend(parse::first_ignored(listing));
            warnings.extend(
                commands.is_empty().then(|| Note::about_file("there is no command outside the comments")),
            );
        })?,
    });
    let cpu =
        Cpu { next: 0, dp: Point::ORIGIN, halted: commands.is_empty(), random: Random::new(setup.seed) };
    let (grid, number_bytes, copy, open) = Default::default();
    Ok(Engine::boxed(
        Gamaplee { listing: Rc::clone(listing), commands, grid, number_bytes, copy, open, cpu },
        Plain,
    ))
}

/// A count rounded down. One beyond `u64` is as good as endless.
fn passes(count: &Number) -> u64 {
    match count {
        _ if count.is_negative() => 0,
        Number::Big(ratio) => u64::try_from(ratio.floor()).unwrap_or(u64::MAX),
        Number::Small(whole) => *whole as u64,
        Number::Float(float) => *float as u64,
    }
}

impl Gamaplee {
    #[inline]
    fn target(&self, holder: Holder) -> Target {
        if holder == Holder::Cell { Target::Data(self.cpu.dp) } else { COPY }
    }

    #[inline]
    fn held(&self, holder: Holder) -> Number {
        if holder == Holder::Cell { self.grid.get(self.cpu.dp) } else { self.copy.clone() }
    }

    /// The cell `distance` away from the DP.
    #[inline]
    fn beside(&self, heading: Heading, distance: u8) -> Point {
        (0..distance).fold(self.cpu.dp, |at, _| at.toward(heading))
    }

    #[inline]
    fn replace(&mut self, target: Target, new: Number) -> Number {
        let Target::Data(at) = target else { return std::mem::replace(&mut self.copy, new) };
        let old = self.grid.get(at);
        self.number_bytes = self.number_bytes + new.heap_bytes() - old.heap_bytes();
        self.grid.set(at, new);
        old
    }

    /// Storing 0 never fails, so a step that stores twice does that last.
    #[inline]
    fn store(&mut self, target: Target, new: Number, log: &mut impl Recorder) -> Result<(), String> {
        if !new.is_zero()
            && self.grid.tiles() * TILE_BYTES + self.number_bytes + new.heap_bytes() > MAX_DATA_BYTES
        {
            return Err(format!("the data has grown to its limit of {} MiB", MAX_DATA_BYTES >> 20));
        }
        let old = self.replace(target, new.clone());
        if old != new {
            log.changed(target, || (Value::Number(old), Value::Number(new)));
        }
        Ok(())
    }

    #[inline]
    fn calculate(formula: Formula, a: &Number, b: &Number, io: &mut Io<'_>) -> Result<Number, String> {
        let result = formula.apply(a, b).map_err(|why| format!("{}: {why}", formula.in_words(a, b)))?;
        io.effort += 8 * (a.heap_bytes() + b.heap_bytes() + result.heap_bytes()) as u64;
        Ok(result)
    }

    #[inline]
    fn goes_again(&self, again: Again) -> bool {
        match again {
            Again::Times(more) => more > 0,
            Again::WhileHere => !self.grid.get(self.cpu.dp).is_zero(),
            Again::WhileAt(anchor) => !self.grid.get(anchor).is_zero(),
        }
    }

    /// Enters the IP's bracket, or with `None` skips it. Gives the command after which to go on.
    fn enter(&mut self, again: Option<Again>) -> usize {
        let opener = self.cpu.next;
        self.open.extend(again.map(|again| Bracket { opener, again }));
        if again.is_some() { opener } else { self.commands[opener].partner as usize }
    }

    /// Repeats or leaves the innermost bracket. Gives the command after which to go on.
    #[inline]
    fn close(&mut self) -> usize {
        let Some(mut bracket) = self.open.pop().filter(|bracket| self.goes_again(bracket.again)) else {
            return self.cpu.next;
        };
        if let Again::Times(more) = &mut bracket.again {
            *more -= 1;
        }
        self.open.push(bracket);
        bracket.opener
    }

    /// The index of the command that `at` is a character of.
    fn command_at(&self, at: Point) -> Option<usize> {
        let after =
            self.commands.partition_point(|command| command.at().reading_order() <= at.reading_order());
        after.checked_sub(1).filter(|&index| self.commands[index].cells().contains(at))
    }

    /// The brackets around the IP must stay the ones that are open.
    fn move_ip(&mut self, to: Point) -> Result<(), String> {
        let index = self.command_at(to).ok_or_else(|| format!("there is no command at {to}"))?;
        let (low, high) = (index.min(self.cpu.next), index.max(self.cpu.next));
        let crosses = |command: &Command| {
            (command.op == Op::Close || command.op.closer().is_some())
                && !(low..high).contains(&(command.partner as usize))
        };
        if self.commands[low..high].iter().any(crosses) {
            return Err(format!("the command at {to} is not inside the same brackets as the IP"));
        }
        self.cpu.next = index;
        Ok(())
    }
}

impl Rules for Gamaplee {
    /// With the number of open brackets and the innermost of them.
    type Memo = (Cpu, usize, Option<Bracket>);

    #[inline(always)]
    fn step(&mut self, io: &mut Io<'_>, log: &mut impl Recorder) -> Result<(), Trap> {
        let (cell, mut last) = (self.target(Holder::Cell), self.cpu.next);
        if log.traces() {
            self.tell_transfers(io, log);
        }
        match self.commands[last].op {
            Op::Move(heading) => self.cpu.dp = self.beside(heading, 1),
            Op::MoveAtRandom(ways) => self.cpu.dp = self.cpu.dp.toward(self.cpu.random.pick(ways.headings())),
            Op::Send { heading, distance, keep } => {
                self.store(Target::Data(self.beside(heading, distance)), self.held(Holder::Cell), log)?;
                if !keep {
                    self.store(cell, 0.into(), log)?;
                }
            }
            Op::Add(holder, amount) => {
                let sum = Self::calculate(Formula::Sum, &self.held(holder), &i64::from(amount).into(), io)?;
                self.store(self.target(holder), sum, log)?;
            }
            Op::Zero(holder) => self.store(self.target(holder), 0.into(), log)?,
            Op::Randomise => {
                let mut random = self.cpu.random.clone();
                self.store(cell, i64::from(random.between(33, 126)).into(), log)?;
                self.cpu.random = random;
            }
            Op::Copy => self.store(COPY, self.held(Holder::Cell), log)?,
            Op::Paste => self.store(cell, self.held(Holder::Copy), log)?,
            Op::FlipCopy => self.store(COPY, self.copy.is_zero().into(), log)?,
            Op::Halt => self.cpu.halted = true,
            Op::Calculate(formula) => {
                let (a, b) = (self.held(Holder::Cell), self.grid.get(self.beside(Heading::N, 1)));
                self.store(
                    Target::Data(self.beside(Heading::S, 1)),
                    Self::calculate(formula, &a, &b, io)?,
                    log,
                )?;
            }
            Op::If { holder, zero } => {
                last = self.enter((self.held(holder).is_zero() == zero).then_some(Again::Times(0)))
            }
            Op::Repeat { holder, zeroes } => {
                let count = self.held(holder);
                self.warn_of_count(&count, passes(&count), io);
                last = self.enter(passes(&count).checked_sub(1).map(Again::Times));
                if zeroes {
                    self.store(self.target(holder), 0.into(), log)?;
                }
            }
            Op::While { anchored } => {
                last = self.enter(Some(if anchored { Again::WhileAt(self.cpu.dp) } else { Again::WhileHere }))
            }
            Op::Close => last = self.close(),
            Op::Read(reading) => io.attempt(|io| {
                match text::read(reading, io)? {
                    Some(number) => {
                        self.store(cell, number, log)?;
                        log.made(Place::Data(self.cpu.dp), None);
                    }
                    None => {
                        self.warn_of_end(reading, io);
                        self.cpu.halted = true;
                    }
                }
                Ok(())
            })?,
            Op::Print(style, ending) => {
                io.write(text::printed(style, &self.held(Holder::Cell))?.as_bytes());
                io.write(ending.as_slice());
            }
        }
        self.cpu.halted |= last + 1 == self.commands.len();
        if !self.cpu.halted {
            self.cpu.next = last + 1;
        }
        Ok(())
    }

    fn memo(&self) -> Self::Memo {
        (self.cpu.clone(), self.open.len(), self.open.last().copied())
    }

    fn undo(&mut self, (cpu, nesting, innermost): Self::Memo, changes: &[Change]) {
        self.cpu = cpu;
        self.open.truncate(nesting.saturating_sub(1));
        self.open.extend(innermost);
        for change in changes {
            if let Value::Number(old) = &change.old {
                self.replace(change.target, old.clone());
            }
        }
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        match target {
            Target::Data(_) | Target::Register { .. } => self.store(
                target,
                settled(value.as_number()?.clone()).map_err(|why| why.to_string())?,
                &mut (),
            ),
            Target::Dp(axis) => axis.moved(self.cpu.dp, value).map(|dp| self.cpu.dp = dp),
            Target::Ip(axis) => self.move_ip(axis.moved(self.commands[self.cpu.next].at(), value)?),
            Target::Heading => Err("Gamaplee's IP has no heading".to_owned()),
            Target::Code(_) => Err(
                "Gamaplee's code is text, which a run cannot change; edit it with `insert-text` or the key i"
                    .to_owned(),
            ),
            _ => Err(Unreadable::Lacking.into()),
        }
    }

    fn same_state(&self, other: &Self) -> bool {
        // A float and the fraction that it equals give different results.
        let same = |a: &Number, b: &Number| a.is_float() == b.is_float() && a == b;
        self.cpu == other.cpu
            && self.open.iter().rev().eq(other.open.iter().rev())
            && same(&self.copy, &other.copy)
            && same(&self.held(Holder::Cell), &other.held(Holder::Cell))
            && self.grid.equals(&other.grid, same)
    }

    fn bytes_beyond(&self, base: &Self) -> usize {
        self.grid.bytes_beyond(&base.grid, Number::heap_bytes)
            + self.copy.heap_bytes()
            + size_of_val(self.open.as_slice())
    }
}
