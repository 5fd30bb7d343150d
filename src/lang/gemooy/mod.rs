//! Gemooy, by Chris Pressey: code and data share one grid without edges.

mod compile;
mod describe;
mod field;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use super::{Language, Setup};
use crate::core::words::grouped;
use crate::core::{
    Change, Heading, Io, Listing, Machine, Note, Place, Point, Recorder, Rect, Rules, Target, Trap,
    Unreadable, Value,
};
use field::{Cell, Field};

pub static LANGUAGE: Language = Language {
    name: "gemooy",
    aliases: &[],
    title: "Gemooy",
    extensions: &["gemooy"],
    dialects: &["standard"],
    layout: &describe::LAYOUT,
    cells_are_bytes: false,
    has_memory: false,
    sees_world: false,
    legend: &describe::LEGEND,
    markers: &[('$', |start| Some(start.ip()?.at)), ('%', |start| start.dp())],
    arrows: &[],
    mirror_images: &[['@', ' ']],
    starter: "$%\n",
    recognises: |listing| {
        let has = |marker: char| listing.marks().any(|(_, symbol)| symbol == marker);
        listing.marks().all(|(_, symbol)| "#@$%\t".contains(symbol)) && has('$') && has('%')
    },
    load,
};

/// About 600 MB, or a line of fifty million cells.
const MAX_TILES: usize = 1_600_000;

#[derive(Clone)]
struct Gemooy {
    field: Field,
    listing: Rc<Listing>,
    cpu: Cpu,
}

#[derive(Clone, Copy, PartialEq)]
struct Cpu {
    ip: Point,
    heading: Heading,
    dp: Point,
    /// The box: the smallest rectangle around every cell that is or has been `#` or `@`.
    bounds: Option<Rect>,
    halted: bool,
}

fn load(listing: &Rc<Listing>, setup: &Setup, warnings: &mut Vec<Note>) -> Result<Box<dyn Machine>, Note> {
    let (mut field, mut bounds) = (Field::default(), None);
    for (at, symbol) in listing.marks().filter(|(_, symbol)| !matches!(symbol, '$' | '%')) {
        let cell = Cell::of_symbol(symbol).unwrap_or(Cell::Comment);
        field.set(at, cell);
        if cell != Cell::Comment {
            bounds = Some(Rect::grown(bounds, at));
        }
    }
    let (ip, dp) = (find_marker(listing, '$', "IP", warnings), find_marker(listing, '%', "DP", warnings));
    let mut cpu = Cpu { ip, heading: Heading::SE, dp, bounds, halted: false };
    cpu.halted = cpu.has_left();
    if cpu.halted {
        let why = if bounds.is_some() {
            "heads south-east, away from every # and @"
        } else {
            "has no # or @ to run"
        };
        warnings.push(Note::new(ip, format!("the IP {why}, so the program halts before its first step")));
    }
    Ok(setup.engine(Gemooy { field, listing: Rc::clone(listing), cpu }))
}

fn find_marker(listing: &Listing, marker: char, pointer: &str, warnings: &mut Vec<Note>) -> Point {
    let mut places = listing.marks().filter(|&(_, symbol)| symbol == marker).map(|(at, _)| at);
    let Some(first) = places.next() else {
        warnings.push(Note::about_file(format!("there is no {marker}, so the {pointer} starts at 0,0")));
        return Point::ORIGIN;
    };
    let Some(last) = places.last() else { return first };
    warnings.push(Note::new(
        first,
        format!("there are several {marker}; the {pointer} starts on the last, at {last}"),
    ));
    last
}

impl Cpu {
    /// Whether the IP has left the box for good.
    #[inline]
    fn has_left(&self) -> bool {
        let Some(Rect { min, max }) = self.bounds else { return true };
        let (at, way) = (self.ip, self.heading.delta());
        (at.x < min.x && way.x <= 0)
            || (at.x > max.x && way.x >= 0)
            || (at.y < min.y && way.y <= 0)
            || (at.y > max.y && way.y >= 0)
    }
}

/// The heading after `@`, by the DP's cell.
#[inline]
fn steered(heading: Heading, data: Cell) -> Heading {
    match data {
        Cell::Blank | Cell::Comment => heading.turned(1),
        Cell::Act => heading.turned(-1),
        Cell::Turn => heading,
    }
}

/// What `#` adds to the DP's cell on a diagonal. Two increments are one decrement.
#[inline]
fn increments(heading: Heading) -> usize {
    if matches!(heading, Heading::NE | Heading::NW) { 1 } else { 2 }
}

impl Gemooy {
    /// Writes a cell that is or becomes `#` or `@`, and so belongs in the box.
    #[inline(always)]
    fn put(&mut self, at: Point, cell: Cell) {
        match &mut self.cpu.bounds {
            Some(bounds) => bounds.include(at),
            none => *none = Some(Rect::around(at)),
        }
        self.field.set(at, cell);
    }

    fn cycle_data_cell(&mut self, log: &mut impl Recorder) -> Result<(), Trap> {
        let (at, old) = (self.cpu.dp, self.field.get(self.cpu.dp));
        if self.field.tiles() >= MAX_TILES && old == Cell::Blank {
            let limit = grouped(MAX_TILES);
            return Err(format!("the grid has grown to its limit of {limit} squares of 32 × 32 cells").into());
        }
        let new = old.plus(increments(self.cpu.heading));
        self.put(at, new);
        log.begin_round(self.cpu.ip, ['#', ' ']);
        log.made(Place::Code(at), Some(Place::Code(at)));
        log.changed(Target::Code(at), || (old.value(), new.value()));
        Ok(())
    }
}

impl Rules for Gemooy {
    /// With the DP's cell, since a change does not tell a comment from a blank.
    type Memo = (Cpu, Cell);

    #[inline]
    fn step(&mut self, _: &mut Io<'_>, log: &mut impl Recorder) -> Result<(), Trap> {
        let cpu = &mut self.cpu;
        match self.field.get(cpu.ip) {
            Cell::Blank | Cell::Comment => {}
            Cell::Turn => {
                cpu.heading = steered(cpu.heading, self.field.get(cpu.dp));
                log.begin_round(cpu.ip, ['@', ' ']);
                log.made(Place::COURSE, None);
            }
            Cell::Act if cpu.heading.is_straight() => {
                cpu.dp = cpu.dp.toward(cpu.heading);
                cpu.ip = cpu.ip.toward(cpu.heading);
            }
            Cell::Act => self.cycle_data_cell(log)?,
        }
        self.cpu.ip = self.cpu.ip.toward(self.cpu.heading);
        self.cpu.halted = self.cpu.has_left();
        Ok(())
    }

    fn memo(&self) -> Self::Memo {
        (self.cpu, self.field.get(self.cpu.dp))
    }

    fn undo(&mut self, (cpu, data): Self::Memo, changes: &[Change]) {
        self.cpu = cpu;
        if !changes.is_empty() {
            self.field.set(cpu.dp, data);
        }
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        match target {
            Target::Code(at) => match value.as_char().ok().and_then(Cell::of_symbol) {
                Some(Cell::Blank) => self.field.set(at, Cell::Blank),
                Some(cell) => self.put(at, cell),
                None => return Err("a Gemooy cell holds only ' ', '#' or '@' (32, 35 or 64)".to_owned()),
            },
            Target::Ip(axis) => self.cpu.ip = axis.moved(self.cpu.ip, value)?,
            Target::Dp(axis) => self.cpu.dp = axis.moved(self.cpu.dp, value)?,
            Target::Heading => self.cpu.heading = value.as_heading(&Heading::ALL)?,
            _ => return Err(Unreadable::Lacking.into()),
        }
        Ok(())
    }

    fn same_state(&self, other: &Self) -> bool {
        self.cpu == other.cpu && self.field == other.field
    }

    fn bytes_beyond(&self, base: &Self) -> usize {
        self.field.bytes_beyond(&base.field)
    }
}
