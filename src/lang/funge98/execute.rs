//! The instructions that Befunge-93 lacks, or has in another form. The rest are in `funge/execute.rs`.

use super::cell::{BLANK, QUOTE, hex_digit};
use super::dialect::LEAVES_LINE_END;
use super::ip::{Cpu, Mode};
use super::space::Found;
use super::transaction::{Transaction, WORK_PER_CELL};
use super::{Funge, LOST, lints};
use crate::core::words::{counted, grouped};
use crate::core::{Io, Kind, Observer, Place, Point, Role, StackId, Trap, say};
use crate::lang::funge::words::{glyph_of, put_sentence, with_character};
use crate::lang::funge::{self, Fate, Step, symbol_of};
use crate::lang::legend::{Legend, crib, row};

/// *Next* calls an instruction by its title up to the colon, unless it says a sentence of its own.
#[rustfmt::skip]
pub static LEGEND: Legend = funge::LEGEND.extended(&[
    crib(Kind::Turn, "> < ^ v", "head that way"),
    row(Kind::Turn, "[", "turn left"),
    row(Kind::Turn, "]", "turn right"),
    row(Kind::Turn, "r", "reverse"),
    row(Kind::Turn, "x", "set the delta: pop dy, then dx"),
    crib(Kind::Turn, "[ ] r x", "left, right, back, any delta"),
    crib(Kind::Branch, "_ |", "pop: east/south if 0, else west/north"),
    row(Kind::Branch, "w", "compare: pop b, then a; turn left if a < b, right if a > b"),
    crib(Kind::Branch, "w ?", "compare and turn; a random way"),
    row(Kind::Literal, "a-f", "push 10 to 15"),
    row(Kind::Literal, "'", "push the next cell, and skip it"),
    crib(Kind::Literal, "0-f 'c \"…\"", "push a number, a character, a string"),
    crib(Kind::Data, "+ - * / %", "arithmetic"),
    row(Kind::Data, "n", "clear the stack"),
    crib(Kind::Data, ": \\ $ n", "duplicate, swap, discard, clear"),
    crib(Kind::Data, "! `", "not, greater than"),
    row(Kind::Data, "s", "store into the next cell: pop a value into it, and skip it"),
    crib(Kind::Data, "g p s", "get, put a cell; put the next one"),
    row(Kind::Data, "{", "begin a block: pop a count, and take that many values to a new stack. `g` and `p` then count from the cell after the `{`, the **storage offset**"),
    row(Kind::Data, "}", "end a block: pop a count, and take that many values back to the stack under the top one"),
    row(Kind::Data, "u", "reach under the stack: pop a count; take that many values from the stack under the top one, or give them to it"),
    crib(Kind::Data, "{ } u", "begin, end a block; reach under it"),
    row(Kind::Turn, "j", "jump: pop, and skip that many cells"),
    row(Kind::Turn, "k", "repeat: pop, run the next instruction that often, and then meet it as usual. 0 skips it"),
    crib(Kind::Turn, "# j k", "jump one cell, N cells; repeat"),
    row(Kind::Io, "&", "take a number: skip to the next digit, read no sign, and drop a line end directly after the number. Reflect at the end of the input"),
    row(Kind::Io, "~", "take a byte: push it, or reflect at the end of the input"),
    crib(Kind::Io, ". , & ~", "write, read a number or a byte"),
    row(Kind::Io, "i", "read a file: load it into space"),
    row(Kind::Io, "o", "write a file: save a part of space"),
    row(Kind::Io, "y", "ask the system: pop, and push facts about it, or with a count above 0 just that one"),
    crib(Kind::Io, "i o y", "read, write a file; the system"),
    row(Kind::Data, "(", "load a fingerprint: pop a count and that many letters, its name"),
    row(Kind::Data, ")", "unload a fingerprint: the same"),
    row(Kind::Data, "A-Z", "what the fingerprints that are loaded make it mean"),
    crib(Kind::Data, "( ) A-Z", "load, unload, use a fingerprint"),
    row(Kind::Turn, "z", "do nothing"),
    crib(Kind::Comment, ";…; z", "a comment; nothing"),
    row(Kind::Branch, "t", "split: the child goes the other way with copies of the stacks and fingerprints, and runs before its parent"),
    row(Kind::Halt, "@", "stop this pointer"),
    row(Kind::Halt, "q", "pop and halt; `run` exits with that value modulo 256"),
    crib(Kind::Halt, "t @ q", "split; stop this IP, all IPs"),
]);

const MAX_NESTED_REPEATS: u32 = 64;

/// Making a pointer takes as long as this many repeats.
const WORK_PER_POINTER: u64 = 64;

pub fn turned_left(delta: Point) -> Point {
    Point::new(delta.y, delta.x.wrapping_neg())
}

pub fn turned_right(delta: Point) -> Point {
    Point::new(delta.y.wrapping_neg(), delta.x)
}

/// Skips to the next digit, and reads up to the one that would overflow. `None` at the end of the input.
pub fn read_number(io: &mut Io<'_>, base: u32) -> Result<Option<i64>, Trap> {
    let digit_of = |symbol: char| symbol.to_digit(36).filter(|&digit| digit < base);
    let extended =
        |number: i64, symbol| number.checked_mul(base.into())?.checked_add(digit_of(symbol)?.into());
    io.skip_while(|symbol| digit_of(symbol).is_none())?;
    let mut number = None;
    while let Some(symbol) = io.read_char_if(|symbol| extended(number.unwrap_or(0), symbol).is_some())? {
        number = extended(number.unwrap_or(0), symbol);
    }
    Ok(number)
}

pub fn drop_line_end(io: &mut Io<'_>) -> Result<(), Trap> {
    io.read_char_if(|symbol| symbol == '\r')?;
    io.read_char_if(|symbol| symbol == '\n').map(drop)
}

impl<O: Observer> Step<'_, '_, Funge, O> {
    #[inline(always)]
    fn begin(&mut self, cell: i64) {
        let Cpu { id, at, mode, .. } = *self.cpu();
        self.turn.begin(id, at, [char::from(cell as u8), ' ']);
        self.turn.uses(Role::Literal, (mode != Mode::Code).then_some(at));
        self.turn
            .title(|| LEGEND.name_of(symbol_of(cell).into()).unwrap_or("This is no instruction".to_owned()));
    }

    /// Begins the step of the IP, which is on `cell`, and takes it if it is [simple](Self::run_simple).
    #[inline(always)]
    pub fn take_if_simple(&mut self, cell: i64) -> bool {
        self.begin(cell);
        if self.cpu().mode == Mode::Code || cell == QUOTE {
            return self.run_simple(cell);
        }
        self.run_in_string(cell);
        if cell == BLANK {
            self.cpu().mode = Mode::AfterBlank;
        }
        true
    }

    /// Runs an instruction that cannot fail, and that adds at most three values or one cell. For any
    /// other it does nothing and returns false, so a new one gets a [`Transaction`] by default.
    #[inline(always)]
    fn run_simple(&mut self, cell: i64) -> bool {
        let symbol = symbol_of(cell);
        if self.run_shared(symbol) {
            return true;
        }
        let Cpu { id, at, delta, .. } = *self.cpu();
        let next = at + delta;
        match symbol {
            b'a'..=b'f' => self.push_literal(hex_digit(symbol)),
            b'z' => {}
            b'r' => self.steer(Point::ORIGIN - delta),
            b'[' => self.steer(turned_left(delta)),
            b']' => self.steer(turned_right(delta)),
            b'w' => {
                let (a, b) = self.pop_two();
                let ways = [turned_left(delta), delta, turned_right(delta)];
                let way = self.turn.branch(ways, (a.cmp(&b) as i8 + 1) as usize);
                self.steer(way);
            }
            b'x' => {
                let delta = self.pop_vector();
                self.turn.computed_branch();
                self.steer(delta);
            }
            b'j' => self.aside().jump(),
            b'#' => {
                self.cpu().at = next;
                say!(self.turn, "Jump over {next}.");
            }
            b'\'' => {
                let value = self.machine.space.get(next);
                self.turn.uses(Role::Literal, [next]);
                self.push_as(value, || "a literal".to_owned());
                self.cpu().at = next;
                say!(self.turn, "Push the next cell, {}, and jump over it.", with_character(value));
            }
            b's' => {
                let held = self.take();
                self.store(next, held);
                self.cpu().at = next;
            }
            b'g' => {
                let address = self.pop_address();
                let value = self.get(address);
                say!(self.turn, "Get cell {address}: push {}.", with_character(value));
            }
            b'p' => {
                let (address, held) = (self.pop_address(), self.take());
                let old = self.store(address, held);
                self.turn.say(|| put_sentence(address, old, held.value));
            }
            b'n' => {
                let cleared = std::mem::take(&mut self.machine.ip.stack);
                say!(self.turn, "Clear the stack of its {}.", counted(cleared.len(), "value"));
            }
            b'@' => {
                self.fate = Fate::Stops;
                let is_last = self.machine.waiting.is_empty();
                self.turn.say(|| if is_last { "Halt.".to_owned() } else { format!("Stop pointer {id}.") });
            }
            b'q' => {
                let value = self.pop();
                self.fate = Fate::Quits(value as u8);
                say!(self.turn, "Pop {value}, and halt with the status {}.", value as u8);
            }
            b'~' => {
                let Some(byte) = self.turn.io.read_byte_at_hand() else { return false };
                self.push(byte.into());
            }
            b'A'..=b'Z' => return self.aside().run_pure_letter(symbol),
            _ if LEGEND.kind_of(symbol.into()).is_some() => return false,
            _ => self.aside().refuse(lints::NO_INSTRUCTION, || lints::no_instruction(cell)),
        }
        true
    }

    #[inline(never)]
    fn jump(&mut self) {
        let (count, Cpu { at, delta, .. }) = (self.pop(), *self.cpu());
        let leap = Point::new(delta.x.wrapping_mul(count), delta.y.wrapping_mul(count));
        let space = &self.machine.space;
        let landing = match at + delta + leap {
            landing if space.get(landing) != BLANK || space.is_in_bounds(landing, delta) => landing,
            _ if count < 0 => space.wrapped(at + delta, leap),
            _ => space.wrapped(space.wrapped(at, delta), leap),
        };
        self.turn.computed_branch();
        self.place_ip(landing - delta);
    }
}

impl Transaction<'_, '_> {
    /// Takes any step.
    pub fn take_step(&mut self) {
        if !self.take_if_simple(self.machine.cell) {
            self.finish_step();
        }
    }

    /// Takes a step that [`take_if_simple`](Step::take_if_simple) has begun and left.
    pub fn finish_step(&mut self) {
        self.run_complex(self.machine.cell, 0);
    }

    /// `nesting` counts the `k` that repeat this instruction.
    fn run_complex(&mut self, cell: i64, nesting: u32) {
        match symbol_of(cell) {
            b'&' => self.take_number(),
            b'~' => {
                if let Some(byte) = self.read(|io| io.read_byte()) {
                    self.push(byte.into());
                }
            }
            b'k' => self.repeat(nesting),
            b't' => self.split(),
            b'{' => self.begin_block(),
            b'}' => self.end_block(),
            b'u' => self.transfer_under(),
            b'y' => self.tell_of_system(),
            b'i' => self.read_file(),
            b'o' => self.write_file(),
            b'(' => self.load_fingerprint(),
            b')' => self.unload_fingerprint(),
            _ => self.run_letter(cell),
        }
    }

    fn take_number(&mut self) {
        let Some(number) = self.read(|io| read_number(io, 10)) else { return };
        // The number has ended at this character, so there is no wait for it.
        let ends_line = matches!(self.turn.io.peek_char(), Ok(Some('\r' | '\n')));
        if ends_line
            && !self.follows(&LEAVES_LINE_END)
            && let Err(trap) = drop_line_end(self.turn.io)
        {
            return self.fail(trap);
        }
        self.push(number);
    }

    /// The instruction runs where the `k` stands, so the IP then meets it once more.
    fn repeat(&mut self, nesting: u32) {
        let (count, Cpu { at, delta, .. }) = (self.pop(), *self.cpu());
        let Some(Found { at: next, cell, .. }) = self.machine.space.next_instruction(at + delta, delta)
        else {
            return self.fail(LOST.to_owned());
        };
        let count =
            if count < 0 { count } else { self.turn.branch([0, count.max(1)], usize::from(count > 0)) };
        self.turn.uses(Role::Passed, self.machine.space.cells_passed(at + delta, next, delta));
        self.turn.uses(Role::Unmarked, [next]);
        self.turn
            .title(|| format!("Run {} {}", glyph_of(cell, &LEGEND).symbol, counted(count.max(0), "time")));
        match count {
            ..0 => return self.reflect(),
            0 => return self.place_ip(next),
            _ if nesting == MAX_NESTED_REPEATS => {
                return self.fail(format!("k repeats k deeper than the limit of {MAX_NESTED_REPEATS}"));
            }
            _ => {}
        }
        let is_repeat = symbol_of(cell) == b'k';
        let count = if matches!(symbol_of(cell), b'@' | b'q' | b'z') { 1 } else { count as u64 };
        let mut left = if self.afford(count) { count } else { 0 };
        while left > 0 && self.fate == Fate::GoesOn && self.afford(self.machine.space.take_effort()) {
            if is_repeat {
                self.cpu().at = next;
            }
            let (changes, written) = (self.cells_changed(), self.turn.io.marks().written);
            self.begin(cell);
            if !self.run_simple(cell) {
                self.run_complex(cell, nesting + 1);
            }
            if self.cells_changed() > changes {
                self.add_work(WORK_PER_CELL);
            }
            if !is_repeat {
                // The repeat itself has paid for one byte.
                self.add_work((self.turn.io.marks().written - written).saturating_sub(1));
            } else if self.cpu().at == next {
                self.cpu().at = at;
            }
            self.check_limits();
            left -= 1;
        }
    }

    fn split(&mut self) {
        let max_pointers = self.machine.capacity.pointers;
        if self.machine.waiting.len() + 1 >= max_pointers {
            return self.fail(format!("this would pass the limit of {} pointers", grouped(max_pointers)));
        }
        let Some(id) = self.machine.shared.last_id.checked_add(1) else {
            return self.fail(format!("the limit of {} pointers have been made", grouped(u32::MAX)));
        };
        let (mut child, parent) = (self.machine.ip.clone(), *self.cpu());
        if self.turn.observer.hears_details() && !self.turn.is_rehearsal() {
            for (level, stack) in (0..=child.level()).rev().zip(child.stacks()) {
                let slot = |owner: u32, index: usize| Place::Slot { stack: StackId { owner, level }, index };
                (0..stack.len()).for_each(|index| self.turn.moved(slot(id, index), slot(parent.id, index)));
            }
        }
        self.turn.made(Place::Course { owner: id }, String::new);
        say!(self.turn, "Split: pointer {id} goes the other way, and has its turn first.");
        self.add_work(WORK_PER_POINTER);
        self.machine.shared.last_id = id;
        let timer = parent.timer.filter(|_| self.machine.is_first_edition());
        child.cpu =
            Cpu { id, at: parent.at - parent.delta, delta: Point::ORIGIN - parent.delta, timer, ..parent };
        self.machine.enqueue(child);
    }
}
