//! What a 2Dsolang machine tells about itself.

use super::decode::{Instruction, is_later};
use super::tape::{Action, Effect, Test, byte_target};
use super::{NO_LANDING, TwoDsolang};
use crate::core::words::{counted, quoted_char};
use crate::core::{
    Data, Glyph, Inspect, Kind, Layout, Notation, Place, Point, Pointer, Preview, Recipe, Rect, Target, Text,
    Unreadable, Value,
};
use crate::lang::legend::{Legend, crib};

pub static LEGEND: Legend = Legend::new(&[
    crib(Kind::Turn, "> < ^ v", "head that way"),
    crib(Kind::Data, "+ -", "add, subtract 1"),
    crib(Kind::Data, "/ \\", "next, previous byte"),
    crib(Kind::Branch, "_ .N :N", "jump to a |: always, if N, if not N"),
    crib(Kind::Branch, "= ,N ;N", "the same, backwards"),
    crib(Kind::Guide, "{ } [ ]", "turn a jump's scan"),
    crib(Kind::Io, "% & w…w", "write a byte, a number, text"),
    crib(Kind::Io, "i $", "read a byte, read into the code"),
    crib(Kind::Data, "sN xN dN", "set, multiply, divide"),
    crib(Kind::Literal, "N", "three digits, or #nn: a later byte"),
    crib(Kind::Halt, "~", "halt"),
]);

pub static LAYOUT: Layout = Layout {
    data: Data::Tape,
    has_dp: true,
    has_stack: false,
    has_blocks: false,
    registers: &[],
    splits: false,
    wraps: true,
    code_is_text: false,
    code_holds_numbers: false,
    reads_input: true,
    is_random: true,
    result_is_grid: false,
    quotes: &['w', '"'],
    notation: Notation::JavaScript,
};

/// The most cells that a preview follows, so that a frame stays quick on a huge torus.
const MAX_PREVIEW: usize = 100_000;

impl Inspect for TwoDsolang {
    #[inline]
    fn layout(&self) -> &'static Layout {
        &LAYOUT
    }

    #[inline]
    fn halted(&self) -> bool {
        self.cpu.halted
    }

    #[inline]
    fn ip(&self) -> Option<Pointer> {
        Some(Pointer::only(self.cpu.ip, self.cpu.heading))
    }

    #[inline]
    fn dp(&self) -> Option<Point> {
        Some(Point::new(self.tape.dp as i64, 0))
    }

    #[inline]
    fn read(&self, target: Target) -> Result<Value, Unreadable> {
        match target {
            Target::Code(at) => Ok(self.code.get(self.code.check(at)?).into()),
            Target::Data(at) => Ok(i64::from(self.tape.bytes.get(self.byte_index(at)?)).into()),
            _ => Err(Unreadable::Lacking),
        }
    }

    fn code_area(&self) -> Rect {
        self.code.area()
    }

    fn data_area(&self) -> Option<Rect> {
        Some(Rect::sized(Point::ORIGIN, self.tape.bytes.len() as i64, 1))
    }

    fn glyph(&self, at: Point) -> Glyph {
        let symbol = if self.code.contains(at) { self.code.get(at) } else { ' ' };
        let kind = match symbol {
            ' ' => Kind::Blank,
            _ if self.original && is_later(symbol) => Kind::Comment,
            '0'..='9' | '#' | '"' => Kind::Literal,
            '>' | '<' | '^' | 'v' | '\'' => Kind::Turn,
            '{' | '}' | '[' | ']' | '|' => Kind::Guide,
            '_' | '.' | ':' | '=' | ',' | ';' | 'g' | 'l' | 'G' | 'L' | '?' | '!' => Kind::Branch,
            '$' | '%' | '&' | '@' | 'i' | 'w' => Kind::Io,
            '~' => Kind::Halt,
            _ if "+-/\\".contains(symbol) || is_later(symbol) => Kind::Data,
            _ => Kind::Comment,
        };
        Glyph { symbol, kind }
    }

    fn data_cells(&self) -> Box<dyn Iterator<Item = (Point, Value)> + '_> {
        let bytes = (0..).zip(self.tape.bytes.iter()).filter(|&(_, byte)| byte != 0);
        Box::new(bytes.map(|(index, byte)| (Point::new(index, 0), i64::from(byte).into())))
    }

    fn is_idle(&self) -> bool {
        self.lookahead().decode(self.code.get(self.cpu.ip)) == Ok(Instruction::Nothing)
    }

    fn recipe(&self, _: Option<Place>) -> Recipe {
        self.lookahead()
            .decode(self.command())
            .map(|instruction| self.recipe_for(instruction))
            .unwrap_or_default()
    }

    fn preview(&self) -> Preview {
        let command = self.command();
        let mut preview = Preview::default();
        let instruction = self.lookahead().decode(command);
        if !matches!(instruction, Ok(Instruction::Nothing | Instruction::RunByte)) {
            preview.reads.extend(self.lookahead().operand_cells(command).map(Target::Code));
        }
        let explained = instruction.and_then(|instruction| self.explain(instruction, &mut preview));
        preview.text = explained.unwrap_or_else(|why| format!("This will fail: {why}."));
        if command != self.code.get(self.cpu.ip) {
            preview.text = format!("! runs the DP's byte as {}. {}", quoted_char(command), preview.text);
        }
        preview
    }
}

impl TwoDsolang {
    fn explain(&self, instruction: Instruction, preview: &mut Preview) -> Result<String, String> {
        let (lookahead, here, dp) = (self.lookahead(), self.tape.here(), self.tape.dp);
        Ok(match instruction {
            Instruction::Nothing | Instruction::RunByte => {
                let what = match self.code.get(self.cpu.ip) {
                    '|' => "A landing place for jumps",
                    '0'..='9' | '#' => "Part of an operand",
                    '{' | '}' | '[' | ']' if !self.original => "This turns only a jump's scan",
                    _ => "Nothing to do here",
                };
                format!("{what}: move on {}.", self.cpu.heading)
            }
            Instruction::Turn(heading) => format!("Head {heading}."),
            Instruction::TurnAtRandom => "Head a random way.".to_owned(),
            Instruction::Tape(effect) => self.explain_effect(effect, preview)?,
            Instruction::Jump { test, backwards } => self.explain_jump(test, backwards, preview)?,
            Instruction::ReadCode([count, x, y]) => {
                let (count, from) = (self.tape.value(count), self.cell_named(x, y)?);
                let cells = std::iter::once(from).chain(self.code.walk(from, self.cpu.heading));
                preview.writes.extend(cells.take(count).map(Target::Code));
                format!("Read {} into the code, from {from} on.", counted(count, "character"))
            }
            Instruction::ReadByte => {
                preview.writes.push(byte_target(dp));
                format!("Read a byte of input into byte {dp}.")
            }
            Instruction::WriteByte => {
                format!("Write byte {dp}, {here}, as a character: {}.", quoted_char(here.into()))
            }
            Instruction::WriteNumber => format!("Write byte {dp} as a number: {here}."),
            Instruction::WriteCell([x, y]) => {
                let at = self.cell_named(x, y)?;
                preview.reads.push(Target::Code(at));
                format!("Write the character at {at}: {}.", quoted_char(self.code.get(at)))
            }
            Instruction::WriteText => {
                let (text, closing) = lookahead.escaped_text();
                let cells = self.code.walk(self.cpu.ip, self.cpu.heading).take_while(|&at| at != closing);
                preview.scan.extend(cells.take(MAX_PREVIEW));
                format!("Write the text {}.", Text::from(text.as_str()).brief(40))
            }
            Instruction::Skip => {
                preview.scan.extend(lookahead.text_until('\'').take(MAX_PREVIEW));
                format!("Skip to the ' at {}.", lookahead.closing('\''))
            }
            Instruction::StoreText => {
                preview.scan.extend(lookahead.text_until('"').take(MAX_PREVIEW));
                let count = lookahead.text_until('"').count();
                preview.writes.extend(
                    (0..count.min(999)).map(|offset| byte_target((dp + offset) % self.tape.bytes.len())),
                );
                format!("Store {} from byte {dp} on, and move the DP past them.", counted(count, "character"))
            }
            Instruction::Random(bounds) => {
                let [low, high] = bounds.map(|bound| self.tape.value(bound));
                preview.writes.push(byte_target(dp));
                format!("Set byte {dp} to a random number from {low} to {high}.")
            }
            Instruction::Halt => "Halt.".to_owned(),
        })
    }

    fn explain_effect(&self, effect: Effect, preview: &mut Preview) -> Result<String, String> {
        let tape = &self.tape;
        let (index, new) = match tape.resolve(effect)? {
            Action::Move(index) => {
                return Ok(format!("Move the DP to byte {index}, which holds {}.", tape.bytes.get(index)));
            }
            Action::Store(index, new) => (index, new),
        };
        preview.writes.push(byte_target(index));
        let sum = self.formula(effect).map(|formula| formula + " = ").unwrap_or_default();
        Ok(format!("Set byte {index} to {sum}{new}."))
    }

    fn explain_jump(&self, test: Test, backwards: bool, preview: &mut Preview) -> Result<String, String> {
        let ask = |sign: &str, operand| {
            format!("Is the DP's {} {sign} {}?", self.tape.here(), self.tape.value(operand))
        };
        let question = match test {
            Test::Always => String::new(),
            Test::Equal(None) => "Is the DP's byte = a malformed operand?".to_owned(),
            Test::Unequal(None) => "Is the DP's byte ≠ a malformed operand?".to_owned(),
            Test::Equal(Some(operand)) => ask("=", operand),
            Test::Unequal(Some(operand)) => ask("≠", operand),
            Test::Greater(operand) => ask(">", operand),
            Test::Less(operand) => ask("<", operand),
        };
        if !self.tape.passes(test) {
            return Ok(format!("{question} No: do not jump."));
        }
        let landing = self.lookahead().scan(backwards, |at| {
            preview.scan.push(at);
            preview.scan.len() < MAX_PREVIEW
        });
        let place = match landing {
            Some(at) => format!("the | at {at}"),
            None if preview.scan.len() == MAX_PREVIEW => "a distant |".to_owned(),
            None => return Err(NO_LANDING.to_owned()),
        };
        let verb = if question.is_empty() { "Jump".to_owned() } else { format!("{question} Yes: jump") };
        Ok(format!("{verb} {} to {place}.", if backwards { "back" } else { "on" }))
    }
}
