//! The instructions of Hexagony in the IR, on values that are machine words.
//!
//! An entry's mode is the way that the DP faces, and the number of the active IP. A block that makes
//! another IP active has as a premise where that one waits.

use super::describe::pointer;
use super::execute::{moved_dp, reflection};
use super::{Hexagony, Ip};
use crate::compiler::{
    Address, Array, Builder, Code, Compile, Entry, Flow, Held, Memory, Operand, Range, Shape, exact,
};
use crate::core::honeycomb::{Side, Stance};
use crate::core::{Point, Pointer};

const FACINGS: u32 = 6;

fn mode_of(active: usize, dp: Stance) -> u32 {
    active as u32 * FACINGS + u32::from(dp.number())
}

fn active_of(entry: Entry) -> usize {
    (entry.mode / FACINGS) as usize
}

/// The DP, with its own edge as 0,0.
fn dp_of(entry: Entry) -> Stance {
    Stance::numbered((entry.mode % FACINGS) as u8)
}

/// The edge that lies `offset` from the DP.
fn load(ir: &mut Builder<'_>, offset: Point) -> Option<Operand> {
    let address = ir.near_dp(offset)?;
    Some(exact::load(ir, address))
}

fn is_positive(ir: &mut Builder<'_>) -> Option<Operand> {
    let value = load(ir, Point::ORIGIN)?;
    Some(ir.less(Operand::ZERO, value))
}

/// The neighbour that `&` copies.
fn copy(dp: Stance, ir: &mut Builder<'_>) -> Option<Held> {
    let [left, right] = [Side::Left, Side::Right].map(|side| ir.near_dp(dp.forwards(side).at));
    let (sides, goes_right) = ([right?, left?], is_positive(ir)?);
    let [of_right, of_left] = sides.map(|address| exact::load(ir, address));
    let (index, value) =
        (ir.select(goes_right, sides[0].x, sides[1].x), ir.select(goes_right, of_right, of_left));
    Some(ir.pick_up(Address::index(index), value))
}

/// The value that any other instruction gives the DP's edge.
fn new_value(symbol: char, dp: Stance, ir: &mut Builder<'_>) -> Option<Operand> {
    let [left, right] = [Side::Left, Side::Right].map(|side| dp.forwards(side).at);
    Some(match symbol {
        '0'..='9' => {
            let (old, digit) = (load(ir, Point::ORIGIN)?, i64::from(symbol as u8 - b'0'));
            let (tens, is_negative) =
                (exact::calculate(ir, Code::Multiply, old, 10.into()), ir.less(old, Operand::ZERO));
            let digit = ir.select(is_negative, (-digit).into(), digit.into());
            exact::calculate(ir, Code::Add, tens, digit)
        }
        ')' | '(' => {
            let old = load(ir, Point::ORIGIN)?;
            exact::calculate(ir, Code::Add, old, if symbol == ')' { 1 } else { -1 }.into())
        }
        '~' => {
            let old = load(ir, Point::ORIGIN)?;
            exact::calculate(ir, Code::Subtract, Operand::ZERO, old)
        }
        '+' | '-' | '*' | ':' | '%' => {
            let (left, right) = (load(ir, left)?, load(ir, right)?);
            match symbol {
                '+' => exact::calculate(ir, Code::Add, left, right),
                '-' => exact::calculate(ir, Code::Subtract, left, right),
                '*' => exact::calculate(ir, Code::Multiply, left, right),
                ':' => exact::floor_divide(ir, left, right),
                _ => exact::floor_remainder(ir, left, right),
            }
        }
        '@' | ',' | '?' => return None,
        _ => i64::from(u32::from(symbol)).into(),
    })
}

impl Hexagony {
    /// Moves the IP on, and makes the one active whose number is `to` modulo 6.
    fn hand_over(&self, here: Entry, to: usize, ir: &mut Builder<'_>) -> Option<Flow> {
        let (from, to) = (active_of(here), to % 6);
        let ways = self.ways('.', here, [here.mode; 2]);
        if from == to || ir.is_pointer_watched() {
            return None;
        }
        let [own, other] = [from, to].map(|ip| Point::new(self.word_of(ip), 0));
        let Ip { at, heading } = Ip::of_word(ir.known_word(other, self.load(other))?);
        let [if_not, if_positive] =
            ways.map(|Entry { at, heading, .. }| Operand::from(Ip { at, heading }.as_word()));
        let waiting = if if_not == if_positive {
            if_not
        } else {
            is_positive(ir).map(|test| ir.select(test, if_positive, if_not))?
        };
        ir.store(own.into(), waiting);
        ir.store(other.into(), Operand::ZERO);
        Some(Flow::Next(Entry::new(at, heading, mode_of(to, dp_of(here)))))
    }

    /// Where the IP goes from an instruction, for a value that is not positive afterwards and for one that is.
    fn ways(&self, symbol: char, Entry { at, heading, .. }: Entry, modes: [u32; 2]) -> [Entry; 2] {
        [false, true].map(|is_positive| {
            let heading = reflection(symbol, heading, || is_positive).unwrap_or(heading);
            let move_on = |at: Point| self.hexagon.neighbour(at, heading, || is_positive);
            Entry::new(
                move_on(if symbol == '$' { move_on(at) } else { at }),
                heading,
                modes[usize::from(is_positive)],
            )
        })
    }
}

impl Compile for Hexagony {
    const HAS_SHEET: bool = true;

    fn memory(&self) -> Memory {
        Memory::new(Shape::Field(self.edges.area()), Range::ANY)
    }

    fn entry(&self) -> Option<Entry> {
        let (Ip { at, heading }, mode) =
            (self.cpu.ips[self.cpu.active], mode_of(self.cpu.active, self.cpu.dp));
        self.edges.area().contains(self.cpu.dp.at).then_some(Entry::new(at, heading, mode))
    }

    fn pointer_at(&self, entry: Entry) -> (Pointer, bool) {
        (pointer(active_of(entry), Ip { at: entry.at, heading: entry.heading }), true)
    }

    fn place(&mut self, entry: Entry) {
        self.cpu.ips = std::array::from_fn(|ip| Ip::of_word(self.load(Point::new(self.word_of(ip), 0))));
        self.cpu.active = active_of(entry);
        self.cpu.ips[self.cpu.active] = Ip { at: entry.at, heading: entry.heading };
        self.cpu.dp = dp_of(entry);
    }

    fn place_dp(&mut self, dp: Point) {
        self.cpu.dp.at = dp;
    }

    fn translate(&self, here: Entry, ir: &mut Builder<'_>) -> Option<Flow> {
        ir.fetch(here.at)?;
        let (symbol, dp, mut mode) = (self.symbol_at(here.at), dp_of(here), here.mode);
        match symbol {
            '.' | '$' | '/' | '\\' | '_' | '|' | '<' | '>' => {}
            '{' | '}' | '"' | '\'' | '=' => {
                let moved = moved_dp(symbol, dp)?;
                ir.move_dp(moved.at);
                mode = mode_of(active_of(here), moved);
            }
            '^' => {
                let [left, right] = [Side::Left, Side::Right].map(|side| dp.forwards(side));
                let ways =
                    self.ways(symbol, here, [left, right].map(|moved| mode_of(active_of(here), moved)));
                // Out of a corner, the way would depend on the value of another edge.
                let (goes_right, from) = (is_positive(ir).filter(|_| ways[0].at == ways[1].at)?, ir.dp(0));
                let [x, y] = [(from.x, left.at.x, right.at.x), (from.y, left.at.y, right.at.y)]
                    .map(|(from, left, right)| ir.select(goes_right, from.plus(right), from.plus(left)));
                ir.seek(Address { x, y });
                return Some(Flow::Branch(goes_right, ways.into()));
            }
            ']' => return self.hand_over(here, active_of(here) + 1, ir),
            '[' => return self.hand_over(here, active_of(here) + 5, ir),
            '#' => {
                let value = load(ir, Point::ORIGIN)?;
                return self.hand_over(here, ir.constant(value)?.rem_euclid(6) as usize, ir);
            }
            ';' => load(ir, Point::ORIGIN).map(|value| ir.write_byte(value))?,
            '!' => load(ir, Point::ORIGIN).map(|value| ir.write_number(value))?,
            _ => {
                let held = if symbol == '&' { copy(dp, ir)? } else { new_value(symbol, dp, ir)?.into() };
                let address = ir.near_dp(Point::ORIGIN)?;
                exact::put(ir, address, held);
            }
        }
        match self.ways(symbol, here, [mode; 2]) {
            [next, other] if next == other => Some(Flow::Next(next)),
            ways => Some(Flow::Branch(is_positive(ir)?, ways.into())),
        }
    }

    #[inline]
    fn load(&self, address: Point) -> i64 {
        self.edges.words().try_get(address.x).unwrap_or(0)
    }

    #[inline]
    fn store(&mut self, address: Point, value: i64) {
        self.edges.words_mut().try_set(address.x, value);
    }

    fn array(&mut self) -> Option<Array<'_>> {
        Some(Array::Words(self.edges.words_mut()))
    }

    fn shares_code(&self, other: &Self) -> bool {
        self.edits == other.edits
    }
}
