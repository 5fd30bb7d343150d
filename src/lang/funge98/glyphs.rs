//! How Funge-98's cells look.

use super::Funge;
use crate::core::{Glyph, Kind, Point};
use crate::lang::funge::{self, words::glyph_of};
use crate::lang::legend::{Legend, crib};

pub static LEGEND: Legend = Legend::new(&[
    crib(Kind::Turn, "> < ^ v", "head that way"),
    crib(Kind::Turn, "[ ] r x", "left, right, back, any delta"),
    crib(Kind::Branch, "_ |", "pop: east/south if 0, else west/north"),
    crib(Kind::Branch, "w ?", "compare and turn; a random way"),
    crib(Kind::Literal, "0-f 'c \"…\"", "push a number, a character, a string"),
    crib(Kind::Data, "+ - * / %", "arithmetic"),
    crib(Kind::Data, ": \\ $ n", "duplicate, swap, discard, clear"),
    crib(Kind::Data, "! `", "not, greater than"),
    crib(Kind::Data, "g p s", "get, put a cell; put the next one"),
    crib(Kind::Data, "{ } u", "begin, end a block; reach under it"),
    crib(Kind::Turn, "# j k", "jump one cell, N cells; repeat"),
    crib(Kind::Io, ". , & ~", "write, read a number or a byte"),
    crib(Kind::Io, "i o y", "read, write a file; the system"),
    crib(Kind::Data, "( ) A-Z", "load, unload, use a fingerprint"),
    crib(Kind::Comment, ";…; z", "a comment; nothing"),
    crib(Kind::Halt, "t @ q", "split; stop this IP, all IPs"),
]);

impl Funge {
    /// Taken alone.
    pub(super) fn glyph_at(&self, at: Point) -> Glyph {
        self.glyph_of(self.space.get(at))
    }

    pub(super) fn glyph_of(&self, cell: i64) -> Glyph {
        let glyph = glyph_of(cell, &funge::LEGEND);
        let kind = match u8::try_from(cell).unwrap_or(0) {
            b'a'..=b'f' | b'\'' => Kind::Literal,
            b'[' | b']' | b'r' | b'x' | b'j' | b'k' | b'z' => Kind::Turn,
            b'w' | b't' => Kind::Branch,
            b'n' | b's' | b'{' | b'}' | b'u' | b'(' | b')' | b'A'..=b'Z' => Kind::Data,
            b'i' | b'o' | b'y' => Kind::Io,
            b'q' => Kind::Halt,
            _ => glyph.kind,
        };
        Glyph { kind, ..glyph }
    }
}
