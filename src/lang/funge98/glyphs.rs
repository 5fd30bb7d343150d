//! How Funge-98's cells look.

use std::ops::RangeInclusive;

use super::Funge;
use super::cell::{BLANK, COMMENT, QUOTE};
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

/// Strings and comments are looked for this far beside what is drawn.
const CONTEXT: i64 = 512;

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

    /// A row is read from the left, as most are written: what lies between two `;` is a comment, and
    /// between two `"` a string. A `;` that is jumped or quoted begins none.
    pub(super) fn glyphs_in_row(&self, xs: RangeInclusive<i64>, y: i64) -> Vec<Glyph> {
        let (first, last) = (*xs.start(), *xs.end());
        let code = self.space.near_bounds().filter(|code| (code.min.y..=code.max.y).contains(&y));
        let left = code.map_or(first, |code| code.min.x.clamp(first - CONTEXT, first));
        let right = code.map_or(last, |code| code.max.x.clamp(last, last + CONTEXT));
        let cells: Vec<i64> = (left..=right).map(|x| self.space.get(Point::new(x, y))).collect();
        let mut glyphs: Vec<Glyph> = cells.iter().map(|&cell| self.glyph_of(cell)).collect();
        let mut start = 0;
        while let Some(&cell) = cells.get(start) {
            let rest = &cells[start + 1..];
            let is_jumped = cell == COMMENT && start > 0 && cells[start - 1] == i64::from(b'#');
            let (length, kind) = match cell {
                COMMENT | QUOTE if !is_jumped => {
                    let length = rest.iter().position(|&other| other == cell).map_or(0, |inside| inside + 1);
                    (
                        length,
                        if cell == QUOTE && length == 0 {
                            Kind::Literal
                        } else if cell == QUOTE {
                            Kind::Text
                        } else {
                            Kind::Comment
                        },
                    )
                }
                _ if cell == i64::from(b'\'') => (rest.len().min(1), Kind::Text),
                _ => (0, glyphs[start].kind),
            };
            (start..=start + length)
                .filter(|&index| cells[index] != BLANK)
                .for_each(|index| glyphs[index].kind = kind);
            start += length + 1;
        }
        glyphs[(first - left) as usize..=(last - left) as usize].to_vec()
    }
}
