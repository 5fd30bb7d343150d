//! Funge-98, by Chris Pressey, in two dimensions: Befunge without edges, with a stack of stacks,
//! concurrent pointers and fingerprints.

mod blocks;
mod cell;
mod compile;
mod describe;
mod execute;
mod explain;
mod far;
mod files;
mod fingerprints;
mod glyphs;
mod ip;
mod letters;
mod limits;
mod line;
mod lints;
mod narration;
mod operands;
mod rehearsal;
mod space;
mod system;
#[cfg(test)]
mod tests;
mod turn;

use std::collections::VecDeque;
use std::rc::Rc;

use imbl::{OrdMap, Vector};

use super::{Language, Setup, empty_first_row};
use crate::core::{
    Axis, Change, Heading, Io, Listing, Machine, Note, Point, Random, Recorder, Rules, Target, Trap,
    Unreadable, Value, World,
};
use cell::BLANK;
use ip::{Cpu, Ip};
use limits::{MAX_FAR_CELLS, MAX_VALUES, far_cells_limit, values_limit};
use space::Space;
use turn::{Fate, Turn};

pub static LANGUAGE: Language = Language {
    name: "funge98",
    aliases: &["befunge98"],
    title: "Funge-98",
    extensions: &["b98", "bf98"],
    dialects: &["standard"],
    layout: &describe::LAYOUT,
    cells_are_bytes: true,
    has_memory: false,
    sees_world: true,
    legend: &glyphs::LEGEND,
    markers: &[],
    arrows: &[['^', '>', 'v', '<'], [' ', '_', '|', ' ']],
    mirror_images: &[['[', ']'], [']', '['], ['w', ' ']],
    starter: "",
    recognises: |_| false,
    load,
};

const LOST: &str = "the IP can never reach an instruction: its line has only blanks and comments";

/// It would begin a new plane in three dimensions, and is nothing in two.
const FORM_FEED: char = '\x0c';

#[derive(Clone)]
struct Funge {
    space: Space,
    /// The one whose turn it is. It has settled on an instruction, unless it is lost.
    ip: Box<Ip>,
    /// In the order of their turns. Each settles only then, since another may yet write into its way.
    waiting: VecDeque<Box<Ip>>,
    waiting_weight: usize,
    shared: Shared,
    /// Where loading or an edit put the IP, until its next step. It settles from there again after an edit.
    placed: Option<Point>,
    world: Rc<World>,
}

/// What all pointers have in common besides the space.
#[derive(Clone, PartialEq)]
struct Shared {
    exit_status: Option<u8>,
    last_id: u32,
    /// The clock is the step number, which is no part of a state. So no state may recur across a look at it.
    clock_reads: u64,
    random: Random,
    stores: Rc<Stores>,
}

#[derive(Clone, Default, PartialEq)]
struct Stores {
    /// REFC's.
    references: Vector<Point>,
    /// What `o` has written.
    files: OrdMap<String, Rc<[u8]>>,
    file_bytes: usize,
}

/// All that a step can change, but for cells.
struct Memo {
    ip: Box<Ip>,
    shared: Shared,
    placed: Option<Point>,
    waiting: usize,
    waiting_weight: usize,
    /// Of the pointer whose turn is next, before it settles.
    next: Option<Cpu>,
}

fn load(listing: &Rc<Listing>, setup: &Setup, warnings: &mut Vec<Note>) -> Result<Box<dyn Machine>, Note> {
    let mut space = Space::around(listing.area());
    for (y, row) in listing.rows() {
        let cells = (0..).zip(row.iter().filter(|&&symbol| symbol != FORM_FEED));
        for (x, &symbol) in cells.filter(|&(_, &symbol)| symbol != ' ') {
            space.set(Point::new(x, y), u32::from(symbol).into());
            if space.far.len() > MAX_FAR_CELLS {
                return Err(Note::new(Point::new(x, y), far_cells_limit()));
            }
        }
    }
    warnings.extend(empty_first_row(listing));
    let mut ip = Box::new(Ip::first());
    ip.cpu.settle(&space);
    space.take_effort();
    let exit_status = listing.marks().next().is_none().then_some(0);
    let random = Random::new(setup.seed);
    Ok(setup.engine(Funge {
        space,
        ip,
        waiting: VecDeque::new(),
        waiting_weight: 0,
        shared: Shared { exit_status, last_id: 1, clock_reads: 0, random, stores: Rc::default() },
        placed: Some(Point::ORIGIN),
        world: Rc::new(setup.world.clone()),
    }))
}

impl Funge {
    #[inline(always)]
    fn cell(&self) -> i64 {
        self.space.get(self.ip.cpu.at)
    }

    #[inline]
    fn weight(&self) -> usize {
        self.waiting_weight + self.ip.weight()
    }

    #[inline]
    fn passed_limit(&self) -> Option<String> {
        (self.weight() > MAX_VALUES)
            .then(values_limit)
            .or((self.space.far.len() > MAX_FAR_CELLS).then(far_cells_limit))
    }

    /// Gives the turn to the next pointer.
    #[inline(always)]
    fn pass_on(&mut self, fate: Fate) {
        match fate {
            Fate::Stops if self.waiting.is_empty() => self.shared.exit_status = Some(0),
            Fate::Quits(status) => self.shared.exit_status = Some(status),
            Fate::Stops | Fate::GoesOn => {
                self.ip.cpu.at = self.ip.cpu.at + self.ip.cpu.delta;
                if let Some(next) = self.waiting.pop_front() {
                    self.waiting_weight -= next.weight();
                    let last = std::mem::replace(&mut self.ip, next);
                    if fate == Fate::GoesOn {
                        self.enqueue(last);
                    }
                }
                self.ip.cpu.settle(&self.space);
            }
        }
    }

    fn enqueue(&mut self, ip: Box<Ip>) {
        self.waiting_weight += ip.weight();
        self.waiting.push_back(ip);
    }

    /// The turn has not been passed on, or has been given back.
    fn restore(&mut self, memo: Memo) {
        self.waiting.truncate(memo.waiting);
        self.waiting.front_mut().zip(memo.next).into_iter().for_each(|(ip, cpu)| ip.cpu = cpu);
        (self.ip, self.shared, self.placed, self.waiting_weight) =
            (memo.ip, memo.shared, memo.placed, memo.waiting_weight);
    }

    fn edit(&mut self, target: Target, value: &Value) -> Result<(), String> {
        let (whole, cpu) = (|| value.as_whole(i64::MIN, i64::MAX), &mut self.ip.cpu);
        match target {
            Target::Code(at)
                if self.space.far.len() >= MAX_FAR_CELLS
                    && self.space.get(at) == BLANK
                    && !self.space.area.contains(at) =>
            {
                return Err(far_cells_limit());
            }
            Target::Code(at) => self.space.set(at, whole()?),
            Target::Stack(below) => {
                let more = below.saturating_add(1).saturating_sub(self.ip.stack.len());
                if self.weight().saturating_add(more) > MAX_VALUES {
                    return Err(values_limit());
                }
                self.ip.stack.set_below_top(below, whole()?);
            }
            Target::Depth | Target::Buried { .. } => {
                return Err("only `top` and `stack[N]`, the values of the top stack, can be set".to_owned());
            }
            Target::Ip(axis) => self.placed = Some(axis.moved(self.placed.unwrap_or(cpu.at), value)?),
            Target::Heading => cpu.delta = value.as_heading(&Heading::ALL)?.delta(),
            Target::Delta(Axis::X) => cpu.delta.x = whole()?,
            Target::Delta(Axis::Y) => cpu.delta.y = whole()?,
            _ => return Err(Unreadable::Lacking.into()),
        }
        Ok(())
    }
}

impl Rules for Funge {
    type Memo = Memo;

    #[inline]
    fn step(&mut self, io: &mut Io<'_>, log: &mut impl Recorder) -> Result<(), Trap> {
        let cell = self.cell();
        if self.ip.cpu.is_lost(cell) {
            return Err(LOST.to_owned().into());
        }
        let is_near_limit = self.weight() + 2 > MAX_VALUES || self.space.far.len() >= MAX_FAR_CELLS;
        let backup =
            (is_near_limit || execute::may_fail(cell, self.ip.cpu.mode)).then(|| (self.memo(), io.marks()));
        let mut turn = Turn::new(self, io, log.traces().then_some(&mut *log as _), None);
        turn.take_step(cell);
        let Turn { fate, fault, journal, work, .. } = turn;
        if let Some((memo, marks)) = backup
            && let Some(trap) = fault.or_else(|| self.passed_limit().map(Trap::Error))
        {
            journal.iter().rev().for_each(|write| self.space.set(write.at, write.old));
            self.restore(memo);
            io.rewind(marks);
            return Err(trap);
        }
        for write in journal {
            log.changed(Target::Code(write.at), || (write.old.into(), write.new.into()));
        }
        self.placed = None;
        self.pass_on(fate);
        io.effort += work + self.space.take_effort();
        Ok(())
    }

    fn memo(&self) -> Memo {
        Memo {
            ip: self.ip.clone(),
            shared: self.shared.clone(),
            placed: self.placed,
            waiting: self.waiting.len(),
            waiting_weight: self.waiting_weight,
            next: self.waiting.front().map(|ip| ip.cpu),
        }
    }

    fn bytes_of_memo(&self, memo: &Memo) -> usize {
        let same = self.waiting.back().filter(|ip| ip.cpu.id == memo.ip.cpu.id).unwrap_or(&self.ip);
        memo.ip.bytes_beyond(same) + memo.shared.stores.bytes_beyond(&self.shared.stores)
    }

    fn undo(&mut self, memo: Memo, changes: &[Change]) {
        if self.shared.exit_status.is_none() && memo.waiting > 0 {
            self.waiting.push_front(self.ip.clone());
        }
        self.restore(memo);
        for change in changes.iter().rev() {
            if let (Target::Code(at), Ok(old)) = (change.target, change.old.as_whole(i64::MIN, i64::MAX)) {
                self.space.set(at, old);
            }
        }
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        self.edit(target, value)?;
        // A new delta is for the cell that the IP is seen on.
        if matches!(target, Target::Heading | Target::Delta(_)) {
            self.placed = None;
        }
        self.ip.cpu.at = self.placed.unwrap_or(self.ip.cpu.at);
        self.ip.cpu.settle(&self.space);
        Ok(())
    }

    fn same_state(&self, other: &Self) -> bool {
        self.ip == other.ip
            && self.shared == other.shared
            && self.waiting == other.waiting
            && self.space == other.space
    }

    fn bytes_beyond(&self, base: &Self) -> usize {
        let others: rustc_hash::FxHashMap<u32, &Ip> =
            base.waiting.iter().map(|ip| (ip.cpu.id, &**ip)).collect();
        let of_pointer = |ip: &Ip| ip.bytes_beyond(others.get(&ip.cpu.id).unwrap_or(&&*base.ip));
        self.waiting.iter().chain([&self.ip]).map(|ip| of_pointer(ip)).sum::<usize>()
            + self.space.bytes_beyond(&base.space)
            + self.shared.stores.bytes_beyond(&base.shared.stores)
    }
}

impl Stores {
    fn bytes_beyond(&self, base: &Stores) -> usize {
        const BYTES_PER_PATH: usize = 2048;
        if std::ptr::eq(self, base) {
            return 0;
        }
        let is_own = |(name, bytes): &(&String, &Rc<[u8]>)| {
            base.files.get(*name).is_none_or(|other| !Rc::ptr_eq(bytes, other))
        };
        let files =
            (!self.files.ptr_eq(&base.files)).then_some(&self.files).into_iter().flatten().filter(is_own);
        BYTES_PER_PATH
            + self.references.len().saturating_sub(base.references.len()) * size_of::<Point>()
            + files.map(|(name, bytes)| name.len() + bytes.len()).sum::<usize>()
    }
}
