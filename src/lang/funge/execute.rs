//! The instructions that mean the same in Befunge-93 and Funge-98. Where two values are popped, `b`
//! is the top one and `a` the one under it.

use super::lints::{check_byte, check_calculation};
use super::operator::Operator;
use super::step::{StackMachine, Step};
use super::words::{quoted_bytes, with_character};
use crate::core::{Heading, Kind, Observer, Point, say};
use crate::lang::legend::{Legend, crib, row};

#[rustfmt::skip]
pub static LEGEND: Legend = Legend::new(&[
    row(Kind::Turn, "> < ^ v", "head east, west, north, south").crib("head that way"),
    row(Kind::Branch, "_ |", "pop; head east for 0, else west; head south for 0, else north")
        .crib("pop: east/south if 0, else west/north"),
    row(Kind::Literal, "0-9", "push the digit"),
    row(Kind::Literal, "\"", "push every cell up to the next `\"`, one a step"),
    crib(Kind::Literal, "0-9 \"…\"", "push a digit, a string"),
    row(Kind::Data, "+ - * / %", "push a + b, a − b, a × b, the quotient of a by b rounded towards 0, the remainder. The last two are 0 if b is 0")
        .crib("arithmetic"),
    row(Kind::Data, ": \\ $", "duplicate the top; swap the top two; drop the top").crib("duplicate, swap, discard"),
    row(Kind::Data, "! `", "pop one value and push 1 for 0, else 0; pop two and push 1 if a > b, else 0").crib("not, greater than"),
    row(Kind::Data, "g", "pop y, then x; push that cell, or 0 if it is off the grid"),
    row(Kind::Data, "p", "pop y, x, then a value; store it in that cell, unless it is off the grid"),
    crib(Kind::Data, "g p", "get, put a cell"),
    row(Kind::Io, ". ,", "pop, and write it in decimal, followed by a space; as a raw byte").crib("write a number, a byte"),
    row(Kind::Io, "&", "skip white space, read a decimal number with an optional `+` or `-`, and push it. At the end of input push −1; before text that is no number too, leaving that unread"),
    row(Kind::Io, "~", "read a byte and push it, signed; −1 at the end of input"),
    crib(Kind::Io, "& ~", "read a number, a byte"),
    row(Kind::Turn, "#", "skip the next cell in the same step, even over an edge").crib("jump the next cell"),
    row(Kind::Branch, "?", "head a random way").crib("head a random way"),
    row(Kind::Halt, "@", "halt").crib("halt"),
]);

/// The byte that a cell is run as. A value that is no byte gives 0, which is no instruction.
#[inline(always)]
pub fn symbol_of(cell: i64) -> u8 {
    u8::try_from(cell).unwrap_or(0)
}

/// The headings after `_` or `|`: for 0, and for any other value.
#[inline(always)]
pub fn branch_ways(symbol: u8) -> [Heading; 2] {
    if symbol == b'_' { [Heading::E, Heading::W] } else { [Heading::S, Heading::N] }
}

impl<M: StackMachine, O: Observer> Step<'_, '_, M, O> {
    /// Runs a cell of a string that is not its closing quote.
    #[inline(always)]
    pub fn run_in_string(&mut self, cell: i64) {
        self.push_as(cell, || "in a string".to_owned());
        say!(self.turn, "In a string: push {}.", with_character(cell));
    }

    /// Runs `symbol`, or returns false if it is none of these instructions.
    #[inline(always)]
    pub fn run_shared(&mut self, symbol: u8) -> bool {
        match symbol {
            b'0'..=b'9' => self.push_literal((symbol - b'0').into()),
            b'"' => {
                if self.machine.toggle_string() {
                    say!(self.turn, "Begin a string: push every cell up to the next \".");
                } else {
                    say!(self.turn, "End the string.");
                }
            }
            b'>' => self.follow_arrow(Heading::E),
            b'<' => self.follow_arrow(Heading::W),
            b'^' => self.follow_arrow(Heading::N),
            b'v' => self.follow_arrow(Heading::S),
            b'?' => {
                let heading = self.turn.random_branch(Heading::STRAIGHT, self.machine.generator());
                self.head(heading);
                say!(self.turn, "Head a random way: this time {heading}.");
            }
            b'_' | b'|' => {
                let value = self.pop();
                let heading = self.turn.branch(branch_ways(symbol), usize::from(value != 0));
                self.head(heading);
                self.turn.say(|| match value {
                    0 => format!("Pop 0, so head {heading}."),
                    _ => format!("Pop {value}. It is not 0, so head {heading}."),
                });
            }
            b'!' => {
                let value = self.pop();
                let opposite = i64::from(value == 0);
                self.push_as(opposite, || format!("not {value}"));
                say!(self.turn, "Pop {value}, push its opposite, {opposite}.");
            }
            b':' => {
                let top = self.peek(0);
                if top.from.is_none() {
                    self.give(top);
                }
                self.give(top);
                say!(self.turn, "Duplicate the top, {}.", top.value);
            }
            b'\\' => {
                let (b, a) = (self.take(), self.take());
                self.give(b);
                self.give(a);
                say!(self.turn, "Swap the top two, {} and {}.", b.value, a.value);
            }
            b'$' => {
                let value = self.pop();
                say!(self.turn, "Discard the top, {value}.");
            }
            b'.' => {
                let held = self.take();
                self.tell_move(self.turn.output(), held);
                self.turn.io.write_number(held.value);
                self.turn.io.write(b" ");
                self.turn.clause("write", || format!("\"{} \"", held.value));
                say!(self.turn, "Pop {}, write it as a number.", held.value);
            }
            b',' => {
                let held = self.take();
                check_byte(held.value, self.at(), self.turn.io);
                self.tell_move(self.turn.output(), held);
                self.turn.io.write(&[held.value as u8]);
                self.turn.clause("write", || quoted_bytes(&[held.value as u8]));
                say!(self.turn, "Pop {}, write it as a byte.", with_character(held.value));
            }
            // An arm for each lets one jump find the operation.
            b'+' => self.calculate(Operator::Add),
            b'-' => self.calculate(Operator::Subtract),
            b'*' => self.calculate(Operator::Multiply),
            b'/' => self.calculate(Operator::Divide),
            b'%' => self.calculate(Operator::Remainder),
            b'`' => self.calculate(Operator::Greater),
            _ => return false,
        }
        true
    }

    #[inline(always)]
    fn calculate(&mut self, operator: Operator) {
        let (a, b) = self.pop_two();
        check_calculation(operator, a, b, self.at(), self.turn.io);
        let result = operator.apply(a, b);
        self.push_as(result, || operator.in_words(a, b));
        self.turn.say(|| match operator {
            Operator::Greater => format!("Is {a} > {b}? Pop both, push {result}."),
            _ => format!("Pop two, push {a} {} {b} = {result}.", operator.sign()),
        });
    }

    #[inline(always)]
    fn head(&mut self, heading: Heading) {
        self.machine.head(heading);
        self.turn.clause("head", || heading.to_string());
    }

    #[inline(always)]
    fn follow_arrow(&mut self, heading: Heading) {
        self.head(heading);
        say!(self.turn, "Head {heading}.");
    }

    /// The cell of the instruction.
    #[inline(always)]
    fn at(&self) -> Point {
        self.machine.ip().map_or(Point::ORIGIN, |ip| ip.at)
    }
}
