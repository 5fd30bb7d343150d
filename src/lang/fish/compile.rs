//! The instructions of ><> in the IR, on values that are machine words.
//!
//! `r`, `{` and `}` only rename values, in a block that is made for one small depth of the stack. On a deeper one, each begins a block.
//! A stack that `[` begins stays in the window, on top of the one below, and only the entry's mode
//! knows of it until the run leaves compiled code.

use super::execute::{operands_of, reflection, symbol_of};
use super::stacks::VALUES_PER_STACK;
use super::value::MOST_EXACT;
use super::{Dialect, Fish};
use crate::compiler::{
    Address, Array, Builder, Code, Compile, Entry, Flow, Held, Memory, Operand, Range, Register, Shape,
    Shuffle, Words, exact,
};
use crate::core::{Heading, Number, Point, Random, Sheet};

/// The deepest stack whose shuffles only rename values.
const MOST_SHUFFLED: usize = 31;
const QUOTES: [Option<char>; 3] = [None, Some('"'), Some('\'')];

/// What an entry knows besides the IP.
#[derive(Clone, Copy)]
struct Mode {
    quote: Option<char>,
    is_register_full: bool,
    inner: Option<Inner>,
}

/// A stack that compiled code has begun.
#[derive(Clone, Copy)]
struct Inner {
    depth: usize,
    /// Whether the register of the stack below it is full. Its value is the IR's saved one.
    is_saved_full: bool,
}

impl Mode {
    fn of(bits: u32) -> Self {
        let inner =
            (bits & 8 != 0).then_some(Inner { depth: (bits >> 5) as usize, is_saved_full: bits & 16 != 0 });
        Mode { quote: QUOTES[(bits & 3) as usize % 3], is_register_full: bits & 4 != 0, inner }
    }

    fn bits(self) -> u32 {
        let inner =
            self.inner.map_or(0, |inner| 8 | u32::from(inner.is_saved_full) << 4 | (inner.depth as u32) << 5);
        QUOTES.iter().position(|&quote| quote == self.quote).unwrap_or(0) as u32
            | u32::from(self.is_register_full) << 2
            | inner
    }
}

/// The translation of one instruction. Its methods give `None` to leave that to the plain step.
struct Translation<'a, 'b> {
    fish: &'a Fish,
    ir: &'a mut Builder<'b>,
    mode: Mode,
}

impl Translation<'_, '_> {
    fn take(&mut self) -> Option<Held> {
        if let Some(inner) = &mut self.mode.inner {
            inner.depth = inner.depth.checked_sub(1)?;
        }
        Some(self.ir.take())
    }

    fn pop(&mut self) -> Option<Operand> {
        Some(self.take()?.value)
    }

    fn give(&mut self, held: Held) -> Option<()> {
        self.ir.give(held);
        self.deepen()
    }

    fn push(&mut self, value: Operand) -> Option<()> {
        self.give(value.into())
    }

    fn deepen(&mut self) -> Option<()> {
        let Some(inner) = &mut self.mode.inner else { return Some(()) };
        inner.depth += 1;
        (inner.depth <= MOST_SHUFFLED).then_some(())
    }

    /// Changes the order of the top `count` values, which `change` gets bottom first.
    fn shuffle(&mut self, count: usize, change: impl FnOnce(&mut [Held])) -> Option<()> {
        let mut values: Vec<Held> = (0..count).map(|_| self.take()).collect::<Option<_>>()?;
        values.reverse();
        change(&mut values);
        values.into_iter().try_for_each(|held| self.give(held))
    }

    fn leave(&mut self, from: Point, heading: Heading) -> Option<Entry> {
        let code = &self.fish.code;
        code.words_for_move(from, heading)?
            .into_iter()
            .for_each(|word| self.ir.assume_word(Point::new(word, 0)));
        let at = Some(code.neighbour(from, heading)).filter(|&at| code.sheet().area().contains(at))?;
        Some(Entry::new(at, heading, self.mode.bits()))
    }

    fn step(&mut self, Entry { at, mut heading, .. }: Entry) -> Option<Flow> {
        let Number::Small(cell) = self.fish.code.get(at) else { return None };
        let symbol = symbol_of(&cell.into());
        self.ir.fetch(at).filter(|()| cell != Sheet::ELSEWHERE)?;
        let mut from = at;
        match symbol {
            _ if self.mode.quote == Some(symbol) => self.mode.quote = None,
            // An edit may make a blank of it, and tells only of the cell that it sets.
            '\0' if self.mode.quote.is_some() && !self.fish.code.is_in_file(at) => return None,
            _ if self.mode.quote.is_some() => self.push(cell.into())?,
            '"' | '\'' => self.mode.quote = Some(symbol),
            ' ' | '\0' => {}
            '>' | '<' | '^' | 'v' => heading = Heading::of_arrow(symbol)?,
            '/' | '\\' | '|' | '_' | '#' => heading = reflection(symbol, heading)?,
            'x' if self.fish.dialect == Dialect::Golf => {}
            'x' => {
                let [north, east, south, west] = Heading::STRAIGHT.map(|way| self.leave(at, way));
                return Some(Flow::Random([north?, east?, south?, west?]));
            }
            '!' => from = self.leave(at, heading)?.at,
            '?' => {
                let (value, next) = (self.pop()?, self.leave(at, heading)?);
                return Some(Flow::Branch(value, vec![self.leave(next.at, heading)?, next]));
            }
            '.' => {
                let (y, x) = (self.pop()?, self.pop()?);
                from = Point::new(self.ir.constant(x)?, self.ir.constant(y)?);
                (from.x >= 0 && from.y >= 0 && self.fish.code.sheet().area().contains(from)).then_some(())?;
            }
            _ => self.work_on_stack(symbol)?,
        }
        self.leave(from, heading).map(Flow::Next)
    }

    fn work_on_stack(&mut self, symbol: char) -> Option<()> {
        match symbol {
            '0'..='9' | 'a'..='f' => self.push(i64::from(symbol.to_digit(16)?).into())?,
            '+' | '-' | '*' | ',' | '%' | '=' | '(' | ')' => {
                let (b, a) = (self.pop()?, self.pop()?);
                let result = calculate(self.ir, symbol, a, b);
                self.push(result)?;
            }
            ':' if self.mode.inner.is_some_and(|inner| inner.depth == 0) => return None,
            ':' => {
                self.ir.duplicate();
                self.deepen()?;
            }
            '~' => _ = self.pop()?,
            '$' | '@' => self.shuffle(operands_of(symbol), |values| values.rotate_right(1))?,
            'r' | '{' | '}' => {
                let depth =
                    self.mode.inner.map(|inner| inner.depth).or_else(|| self.ir.assume_depth(MOST_SHUFFLED));
                let (shuffle, rename): (Shuffle, fn(&mut [Held])) = match symbol {
                    'r' => (Shuffle::Reverse, |values| values.reverse()),
                    '{' => (Shuffle::RaiseBottom, |values| values.rotate_left(1)),
                    _ => (Shuffle::SinkTop, |values| values.rotate_right(1)),
                };
                match depth {
                    Some(0) => return None,
                    Some(depth) => self.shuffle(depth, rename)?,
                    None => self.ir.shuffle_all(shuffle)?,
                }
            }
            'l' => {
                let depth =
                    self.mode.inner.map_or_else(|| self.ir.depth(), |inner| (inner.depth as i64).into());
                self.push(depth)?;
            }
            '[' if self.mode.inner.is_none() => {
                self.ir.change_stack()?;
                let count = self.pop()?;
                let depth =
                    usize::try_from(self.ir.constant(count)?).ok().filter(|&depth| depth <= MOST_SHUFFLED)?;
                // This makes sure that the values are there.
                self.shuffle(depth, |_| {})?;
                let saved = self.ir.register(Register::Own);
                self.ir.set_register(Register::Saved, saved);
                self.ir.set_register(Register::Own, Operand::ZERO.into());
                self.mode.inner =
                    Some(Inner { depth, is_saved_full: std::mem::take(&mut self.mode.is_register_full) });
            }
            ']' => {
                self.mode.is_register_full = self.mode.inner.take()?.is_saved_full;
                self.ir.change_stack()?;
                let saved = self.ir.register(Register::Saved);
                self.ir.set_register(Register::Own, saved);
            }
            '&' => {
                let old = self.ir.register(Register::Own);
                let new = if self.mode.is_register_full {
                    self.give(old).map(|()| Operand::ZERO.into())?
                } else {
                    self.take()?
                };
                self.ir.set_register(Register::Own, new);
                self.mode.is_register_full ^= true;
            }
            'g' => {
                let (y, x) = (self.pop()?, self.pop()?);
                let (_, address) = self.ir.locate(x, y, true);
                let value = exact::load(self.ir, address);
                let held = self.ir.pick_up(address, value);
                self.give(held)?;
            }
            'p' => self.put()?,
            'o' => {
                let value = self.pop()?;
                let is_wide = self.ir.is_outside(value, Range::new(0, 127));
                self.ir.exit_if(is_wide);
                self.ir.write_byte(value);
            }
            'n' => {
                let value = self.pop()?;
                self.ir.write_number(value);
            }
            _ => return None,
        }
        Some(())
    }

    fn put(&mut self) -> Option<()> {
        let (y, x, held) = (self.pop()?, self.pop()?, self.take()?);
        let ((_, address), code) = (self.ir.locate(x, y, true), &self.fish.code);
        let fixed = self.ir.constant(x).zip(self.ir.constant(y)).map(|(x, y)| Point::new(x, y));
        // Only the plain step lengthens a row.
        if !fixed.is_some_and(|at| at.x < 0 || at.y < 0 || code.is_in_file(at)) {
            let length = self.ir.load_at_entry(Address::index(y.plus(code.length_word(0))));
            let is_within = self.ir.less(x, length);
            self.ir.exit_if_equal(is_within, 0);
        }
        exact::put(self.ir, address, held);
        Some(())
    }
}

fn calculate(ir: &mut Builder<'_>, operator: char, a: Operand, b: Operand) -> Operand {
    match operator {
        '+' => exact::calculate(ir, Code::Add, a, b),
        '-' => exact::calculate(ir, Code::Subtract, a, b),
        '*' => exact::calculate(ir, Code::Multiply, a, b),
        '%' => exact::floor_remainder(ir, a, b),
        '=' => ir.equal(a, b),
        '(' => ir.less(a, b),
        ')' => ir.less(b, a),
        // A quotient is compiled where it is whole, and rounding changes neither operand.
        _ => {
            for operand in [a, b] {
                let is_rounded = ir.is_outside(operand, Range::new(-MOST_EXACT, MOST_EXACT));
                ir.exit_if(is_rounded);
            }
            ir.exit_if_equal(b, 0);
            let rest = ir.calculate(Code::Remainder, a, b);
            let is_fraction = ir.truth(rest);
            ir.exit_if(is_fraction);
            ir.calculate(Code::Divide, a, b)
        }
    }
}

impl Compile for Fish {
    const HAS_SHEET: bool = true;

    fn memory(&self) -> Memory {
        Memory::new(Shape::Rows(self.code.sheet().area()), Range::ANY)
    }

    fn entry(&self) -> Option<Entry> {
        let mode =
            Mode { quote: self.cpu.quote, is_register_full: self.stacks.register().is_some(), inner: None };
        let is_plain = self.registers().is_some() && self.code.sheet().area().contains(self.cpu.ip);
        is_plain.then_some(Entry::new(self.cpu.ip, self.cpu.heading, mode.bits()))
    }

    fn registers(&self) -> Option<[i64; 2]> {
        Some([self.stacks.register().map_or(Some(0), Number::to_i64)?, 0])
    }

    fn inner_depth(&self, entry: Entry) -> Option<usize> {
        Some(Mode::of(entry.mode).inner?.depth)
    }

    fn place(&mut self, entry: Entry) {
        self.cpu.ip = entry.at;
        self.cpu.heading = entry.heading;
        self.cpu.quote = Mode::of(entry.mode).quote;
    }

    fn place_registers(&mut self, entry: Entry, [own, saved]: [i64; 2]) {
        let mode = Mode::of(entry.mode);
        if let Some(inner) = mode.inner {
            self.stacks.replace_register(inner.is_saved_full.then_some(saved.into()));
            self.stacks.begin(inner.depth);
        }
        self.stacks.replace_register(mode.is_register_full.then_some(own.into()));
    }

    fn translate(&self, here: Entry, ir: &mut Builder<'_>) -> Option<Flow> {
        ir.forbid_underflow();
        Translation { fish: self, ir, mode: Mode::of(here.mode) }.step(here)
    }

    #[inline]
    fn load(&self, address: Point) -> i64 {
        self.code.sheet().words().try_get(address.x).unwrap_or(0)
    }

    #[inline]
    fn store(&mut self, address: Point, value: i64) {
        self.code.words_mut().try_set(address.x, value);
    }

    fn array(&mut self) -> Option<Array<'_>> {
        Some(Array::Words(self.code.words_mut()))
    }

    fn stack_mut(&mut self) -> Option<&mut dyn Words> {
        Some(&mut self.stacks)
    }

    fn random(&mut self) -> Option<&mut Random> {
        Some(&mut self.cpu.random)
    }

    /// A step adds one value at most, and a block begins no more than one stack at a time.
    fn headroom(&self) -> u64 {
        self.stacks.room().saturating_sub(VALUES_PER_STACK + 1) as u64
    }
}
