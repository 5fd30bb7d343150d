//! Funge-98, by Chris Pressey, in two dimensions: Befunge without edges, with a stack of stacks,
//! concurrent pointers and fingerprints.
//!
//! A [`Funge`] machine is a [`Space`] of cells, a queue of [`Ip`]s with their stacks, and the little
//! that is [`Shared`] among them. An instruction acts on a [`Step`], which joins the machine with
//! its turn. Most instructions are simple: they cannot fail, so nothing is saved before them. Every
//! other one runs in a [`Transaction`](transaction::Transaction), which takes the step back if it fails. So do most
//! letters that a `Fingerprint` defines.

mod blocks;
mod cell;
mod clock;
mod compile;
mod describe;
mod dialect;
mod execute;
mod far;
mod files;
mod fingerprints;
mod ip;
mod letters;
mod line;
mod lints;
mod operands;
mod space;
mod step;
mod system;
#[cfg(test)]
mod tests;
mod transaction;
mod translation;
mod waiting;
mod ways;

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use imbl::{OrdMap, Vector};

use super::funge::{Fate, Step};
use super::{Capacity, Language, Setup, empty_first_row};
use crate::core::words::grouped;
use crate::core::{
    Axis, Change, Edition, Heading, Listing, Machine, Note, Observer, Point, Random, Role, Rules, Target,
    Trap, Turn, Unreadable, Value, World,
};
use cell::BLANK;
use ip::{Cpu, Ip, Mode};
use space::Space;
use transaction::attempt;

pub static LANGUAGE: Language = Language {
    aliases: &["befunge98"],
    title: "Funge-98",
    extensions: &["b98", "bf98"],
    dialects: &dialect::NAMES,
    cells_are_bytes: true,
    sees_world: true,
    comment: Some(';'),
    kin: &["befunge"],
    arrows: &[['^', '>', 'v', '<'], [' ', '_', '|', ' ']],
    mirror_images: &[['[', ']'], [']', '['], ['w', ' ']],
    ..Language::new("funge98", &describe::LAYOUT, &execute::LEGEND, load)
};

const LOST: &str = "the IP can never reach an instruction: its line has only blanks and comments";

/// A form feed would begin a new plane in three dimensions, and is nothing in two.
const FORM_FEED: char = '\x0c';

#[derive(Clone)]
struct Funge {
    space: Space,
    /// The pointer whose turn it is. It has settled on an instruction, unless it is lost.
    ip: Box<Ip>,
    /// What its cell holds between two steps, so that a step looks that up only once.
    cell: i64,
    /// The others, in the order of their turns. Each settles only then, since another may yet write into its way.
    waiting: VecDeque<Box<Ip>>,
    /// The sum of the waiting pointers' [`Ip::weight`]s.
    waiting_weight: usize,
    shared: Shared,
    /// Where loading or an edit put the IP, until its next step. It settles from there again after an edit.
    placed: Option<Point>,
    dialect: &'static str,
    /// No step depends on these notes, so they are no part of the state that a cycle repeats.
    other_dialects: Rc<Vec<Note>>,
    world: Rc<World>,
    capacity: Capacity,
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
    /// The vectors that the fingerprint REFC has made references for.
    references: Vector<Point>,
    /// What `o` has written.
    files: OrdMap<String, Arc<[u8]>>,
    file_bytes: usize,
}

/// All that a step can change, but for cells.
struct Memo {
    ip: Ip,
    shared: Shared,
    other_dialects: Rc<Vec<Note>>,
    placed: Option<Point>,
    waiting: usize,
    waiting_weight: usize,
    /// The pointer whose turn is next, as it is before it settles.
    next: Option<Cpu>,
}

fn load(listing: &Rc<Listing>, setup: &Setup, warnings: &mut Vec<Note>) -> Result<Box<dyn Machine>, Note> {
    let mut space = Space::around(listing.area(), &setup.capacity);
    for (y, row) in listing.rows() {
        let cells = (0..).zip(row.iter().filter(|&&symbol| symbol != FORM_FEED));
        for (x, &symbol) in cells.filter(|&(_, &symbol)| symbol != ' ') {
            space.set(Point::new(x, y), u32::from(symbol).into());
            if space.far.len() > setup.capacity.far_cells {
                return Err(Note::new(Point::new(x, y), far_cells_limit(&setup.capacity)));
            }
        }
    }
    warnings.extend(empty_first_row(listing));
    let mut ip = Box::new(Ip::first());
    let cell = ip.cpu.settle(space.get(Point::ORIGIN), &space);
    space.take_effort();
    let exit_status = listing.marks().next().is_none().then_some(0);
    let random = Random::new(setup.seed);
    Ok(setup.engine(Funge {
        space,
        ip,
        cell,
        waiting: VecDeque::new(),
        waiting_weight: 0,
        shared: Shared { exit_status, last_id: 1, clock_reads: 0, random, stores: Rc::default() },
        placed: Some(Point::ORIGIN),
        dialect: setup.dialect,
        other_dialects: Rc::default(),
        world: Rc::new(setup.world.clone()),
        capacity: setup.capacity,
    }))
}

#[cold]
fn values_limit(capacity: &Capacity) -> String {
    format!("the stacks would pass their limit of {} values", grouped(capacity.stack_values))
}

#[cold]
fn far_cells_limit(capacity: &Capacity) -> String {
    format!("the cells far from the program would pass their limit of {}", grouped(capacity.far_cells))
}

impl Funge {
    #[inline(always)]
    fn settle(&mut self) {
        let cell = self.space.read(self.ip.cpu.at);
        self.cell = self.ip.cpu.settle(cell, &self.space);
    }

    /// The IP has been put on a cell where it had settled before.
    fn read_cell(&mut self) {
        self.cell = self.space.get(self.ip.cpu.at);
    }

    fn is_first_edition(&self) -> bool {
        self.world.edition == Edition::First
    }

    #[inline]
    fn weight(&self) -> usize {
        self.waiting_weight + self.ip.weight()
    }

    #[inline]
    fn check_limits(&self) -> Result<(), String> {
        if self.weight() > self.capacity.stack_values {
            return Err(values_limit(&self.capacity));
        }
        if self.space.far.len() > self.capacity.far_cells {
            return Err(far_cells_limit(&self.capacity));
        }
        Ok(())
    }

    /// Whether even a simple instruction, which adds up to three values or one cell, may pass a limit.
    #[inline(always)]
    fn is_near_limit(&self) -> bool {
        self.weight() + 3 > self.capacity.stack_values || self.space.far.len() >= self.capacity.far_cells
    }

    /// Gives the turn to the next pointer.
    #[inline(always)]
    fn pass_on(&mut self, fate: Fate, turn: Turn<impl Observer>) {
        match fate {
            Fate::Stops if self.waiting.is_empty() => self.halt(0),
            Fate::Quits(status) => self.halt(status),
            Fate::Stops | Fate::GoesOn => {
                self.ip.cpu.at = self.ip.cpu.at + self.ip.cpu.delta;
                if let Some(front) = self.waiting.front_mut() {
                    self.waiting_weight = self.waiting_weight + self.ip.weight() - front.weight();
                    std::mem::swap(&mut self.ip, front);
                    // The pointer that has run is now at the front, which is also the back if it waits alone.
                    if fate == Fate::Stops {
                        self.waiting_weight -= self.waiting.pop_front().map_or(0, |last| last.weight());
                    } else if self.waiting.len() > 1
                        && let Some(last) = self.waiting.pop_front()
                    {
                        self.waiting.push_back(last);
                    }
                }
                let Cpu { at, mode, .. } = self.ip.cpu;
                self.settle();
                if turn.observer.hears_details() {
                    self.tell_cells_passed(at, mode, turn);
                }
            }
        }
    }

    #[cold]
    fn halt(&mut self, status: u8) {
        self.shared.exit_status = Some(status);
        self.read_cell();
    }

    /// The IP was on `from` in that `mode`, and has since settled.
    #[inline(always)]
    fn tell_cells_passed(&self, from: Point, mode: Mode, mut turn: Turn<impl Observer>) {
        let Cpu { at, delta, .. } = self.ip.cpu;
        if at != from || self.ip.cpu.is_lost(self.cell) {
            let role = if mode == Mode::Code { Role::Passed } else { Role::Literal };
            turn.uses(role, self.space.cells_passed(from, at, delta));
        }
    }

    fn enqueue(&mut self, ip: Box<Ip>) {
        self.waiting_weight += ip.weight();
        self.waiting.push_back(ip);
    }

    /// Goes back to `memo`. The turn must not have been passed on, or else have been given back.
    fn restore(&mut self, memo: Memo) {
        self.waiting.truncate(memo.waiting);
        if let Some((ip, cpu)) = self.waiting.front_mut().zip(memo.next) {
            ip.cpu = cpu;
        }
        *self.ip = memo.ip;
        self.shared = memo.shared;
        self.other_dialects = memo.other_dialects;
        self.placed = memo.placed;
        self.waiting_weight = memo.waiting_weight;
    }

    fn edit(&mut self, target: Target, value: &Value) -> Result<(), String> {
        let (whole, cpu) = (|| value.as_whole(i64::MIN, i64::MAX), &mut self.ip.cpu);
        match target {
            Target::Code(at)
                if self.space.far.len() >= self.capacity.far_cells
                    && self.space.get(at) == BLANK
                    && !self.space.area.contains(at) =>
            {
                return Err(far_cells_limit(&self.capacity));
            }
            Target::Code(at) => self.space.set(at, whole()?),
            Target::Stack(below) => {
                let more = below.saturating_add(1).saturating_sub(self.ip.stack.len());
                if self.weight().saturating_add(more) > self.capacity.stack_values {
                    return Err(values_limit(&self.capacity));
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

    #[inline(always)]
    fn execute(&mut self, turn: Turn<impl Observer>) -> Result<(), Trap> {
        let (cell, Turn { io, observer }) = (self.cell, turn);
        if observer.hears_details()
            && let Some(placed) = self.placed
        {
            self.tell_cells_passed(placed, self.ip.cpu.mode, Turn { io, observer });
        }
        if self.ip.cpu.is_lost(cell) {
            return Err(LOST.to_owned().into());
        }
        let fate = if self.is_near_limit() {
            attempt(self, Turn { io, observer }, |step| step.take_step())?
        } else {
            let mut step = Step::new(self, Turn { io, observer });
            if step.take_if_simple(cell) {
                step.fate
            } else {
                attempt(self, Turn { io, observer }, |step| step.finish_step())?
            }
        };
        self.placed = None;
        self.pass_on(fate, Turn { io, observer });
        io.effort += self.space.take_effort();
        Ok(())
    }

    #[inline]
    fn memo(&self) -> Memo {
        Memo {
            ip: Ip::clone(&self.ip),
            shared: self.shared.clone(),
            other_dialects: Rc::clone(&self.other_dialects),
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
        self.read_cell();
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        self.edit(target, value)?;
        // A new delta is for the cell that the IP is seen on.
        if matches!(target, Target::Heading | Target::Delta(_)) {
            self.placed = None;
        }
        self.ip.cpu.at = self.placed.unwrap_or(self.ip.cpu.at);
        self.settle();
        Ok(())
    }

    fn in_turn_of<T>(&mut self, id: u32, look: impl FnOnce(&Self) -> T) -> Option<T> {
        let place = self.waiting.iter().rposition(|ip| ip.cpu.id == id)?;
        let (unsettled, waiting_weight, cell) = (self.waiting[place].cpu, self.waiting_weight, self.cell);
        self.waiting_weight = self.weight() - self.waiting[place].weight();
        std::mem::swap(&mut self.ip, &mut self.waiting[place]);
        self.settle();
        let seen = look(self);
        self.ip.cpu = unsettled;
        std::mem::swap(&mut self.ip, &mut self.waiting[place]);
        self.waiting_weight = waiting_weight;
        self.cell = cell;
        Some(seen)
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
        let is_own = |(name, bytes): &(&String, &Arc<[u8]>)| {
            base.files.get(*name).is_none_or(|other| !Arc::ptr_eq(bytes, other))
        };
        let files =
            (!self.files.ptr_eq(&base.files)).then_some(&self.files).into_iter().flatten().filter(is_own);
        BYTES_PER_PATH
            + self.references.len().saturating_sub(base.references.len()) * size_of::<Point>()
            + files.map(|(name, bytes)| name.len() + bytes.len()).sum::<usize>()
    }
}
