//! Hexagony, by Martin Ender: six pointers on a hexagon, and integers on the edges of a honeycomb.
//!
//! A [`Hexagony`] machine is its code, its edges and a [`Cpu`]. The geometry of both is in `core`,
//! since the screen needs it too, and the listing comes laid out as a hexagon.

mod compile;
mod describe;
mod execute;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Language, Setup, large};
use crate::compiler::FIELD_REACH;
use crate::core::honeycomb::Stance;
use crate::core::words::quoted_char;
use crate::core::{
    Change, Heading, Hexagon, Listing, Machine, Note, Observer, Point, Rect, Rules, Sheet, Target, Trap,
    Turn, Unreadable, Value,
};

pub static LANGUAGE: Language = Language {
    title: "Hexagony",
    extensions: &["hxg", "hexagony"],
    arrows: &[[' ', '>', ' ', '<']],
    mirror_images: &[['/', '\\'], ['\\', '/'], ['<', ' '], ['>', ' ']],
    reflection: |symbol, heading| execute::reflection(symbol, heading, || false),
    starter: "  . . .\n . . . .\n. . . . .\n . . . .\n  . . .\n",
    ..Language::new("hexagony", &describe::LAYOUT, &execute::LEGEND, load)
};

#[derive(Clone)]
struct Hexagony {
    hexagon: Hexagon,
    listing: Rc<Listing>,
    /// The cells of the code that the user has set to something else.
    edits: Rc<BTreeMap<(i64, i64), char>>,
    /// Its six spare words repeat where each IP waits, for compiled code. That of the active one is 0.
    edges: Sheet,
    cpu: Cpu,
    /// The limit on one number's memory.
    number_bytes: usize,
}

#[derive(Clone, Copy, PartialEq)]
struct Cpu {
    ips: [Ip; 6],
    active: usize,
    dp: Stance,
    halted: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct Ip {
    at: Point,
    heading: Heading,
}

impl Ip {
    /// No coordinate of a hexagon needs more bits.
    const BITS: u32 = 16;

    /// It is never 0.
    fn as_word(self) -> i64 {
        (self.heading as i64 + 1) << (2 * Self::BITS) | self.at.y << Self::BITS | self.at.x
    }

    fn of_word(word: i64) -> Self {
        let part = |index: u32| word >> (index * Self::BITS) & ((1 << Self::BITS) - 1);
        Ip { at: Point::new(part(0), part(1)), heading: Heading::ALL[(part(2) + 7) as usize % 8] }
    }
}

fn load(listing: &Rc<Listing>, setup: &Setup, _: &mut Vec<Note>) -> Result<Box<dyn Machine>, Note> {
    let (hexagon, capacity) = (Hexagon::filling(listing.area()), setup.capacity);
    let ips =
        std::array::from_fn(|number| Ip { at: hexagon.corner(number), heading: Hexagon::HEADINGS[number] });
    let corner =
        Point::new(capacity.least_array.x / 2 + FIELD_REACH, capacity.least_array.y / 2 + FIELD_REACH);
    let mut machine = Hexagony {
        hexagon,
        listing: Rc::clone(listing),
        edits: Rc::default(),
        edges: Sheet::new(Rect { min: Point::ORIGIN - corner, max: corner }, 6, capacity.far_cells),
        cpu: Cpu { ips, active: 0, dp: Stance::START, halted: false },
        number_bytes: capacity.number_bytes,
    };
    machine.note_waiting_ips();
    Ok(setup.engine(machine))
}

impl Hexagony {
    #[inline]
    fn symbol_at(&self, at: Point) -> char {
        self.edits.get(&at.reading_order()).copied().unwrap_or_else(|| self.listing.get(at))
    }

    /// The index of the spare word for an IP.
    fn word_of(&self, ip: usize) -> i64 {
        (self.edges.words().len() - 6 + ip) as i64
    }

    fn note_waiting_ips(&mut self) {
        for (number, ip) in self.cpu.ips.into_iter().enumerate() {
            let (index, word) =
                (self.word_of(number), if number == self.cpu.active { 0 } else { ip.as_word() });
            if self.edges.words().try_get(index) != Some(word) {
                self.edges.words_mut().try_set(index, word);
            }
        }
    }

    fn set_symbol(&mut self, at: Point, symbol: char) -> Result<(), String> {
        let symbol = if symbol == ' ' { describe::LAYOUT.blank } else { symbol };
        if Hexagon::leaves_out(symbol) {
            return Err(format!("{} is left out of the code, so no cell can hold it", quoted_char(symbol)));
        }
        let edits = Rc::make_mut(&mut self.edits);
        match self.listing.get(at) == symbol {
            true => edits.remove(&at.reading_order()),
            false => edits.insert(at.reading_order(), symbol),
        };
        Ok(())
    }
}

impl Rules for Hexagony {
    type Memo = Cpu;

    #[inline]
    fn execute(&mut self, turn: Turn<impl Observer>) -> Result<(), Trap> {
        execute::Step::new(self, turn).run_cell()
    }

    fn memo(&self) -> Cpu {
        self.cpu
    }

    fn undo(&mut self, cpu: Cpu, changes: &[Change]) {
        self.cpu = cpu;
        self.note_waiting_ips();
        for change in changes {
            if let (Target::Data(at), Value::Number(old)) = (change.target, &change.old) {
                self.edges.set(at, old.clone());
            }
        }
    }

    fn write(&mut self, target: Target, value: &Value) -> Result<(), String> {
        let (ip, dp) = (&mut self.cpu.ips[self.cpu.active], self.cpu.dp);
        match target {
            Target::Code(at) => self.set_symbol(self.hexagon.check(at)?, value.as_char()?)?,
            Target::Data(at) => {
                let (at, number) = (Stance::on(at, Heading::N)?.at, value.as_number()?);
                let whole = Some(number.floor()).filter(|whole| whole.is_whole() && whole == number);
                let whole = whole.ok_or("an edge holds only whole numbers")?;
                large::check_size(&whole, self.number_bytes)?;
                self.edges.check_room(at, &whole)?;
                self.edges.set(at, whole);
            }
            Target::Register { .. } => {
                self.cpu.dp = Stance::on(dp.at, value.as_heading(&[dp.facing(), dp.facing().turned(4)])?)?
            }
            Target::Dp(axis) => self.cpu.dp = Stance::on(axis.moved(dp.at, value)?, dp.facing())?,
            Target::Ip(axis) => ip.at = self.hexagon.check(axis.moved(ip.at, value)?)?,
            Target::Heading => ip.heading = value.as_heading(&Hexagon::HEADINGS)?,
            _ => return Err(Unreadable::Lacking.into()),
        }
        Ok(())
    }

    fn in_turn_of<T>(&mut self, id: u32, look: impl FnOnce(&Self) -> T) -> Option<T> {
        let other = Some(id as usize).filter(|&id| id < 6 && id != self.cpu.active)?;
        let active = std::mem::replace(&mut self.cpu.active, other);
        let seen = look(self);
        self.cpu.active = active;
        Some(seen)
    }

    fn same_state(&self, other: &Self) -> bool {
        self.cpu == other.cpu && self.edges == other.edges && self.edits == other.edits
    }

    fn bytes_beyond(&self, base: &Self) -> usize {
        self.edges.bytes_beyond(&base.edges)
    }
}
