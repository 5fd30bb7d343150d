//! What a PIKOlang machine tells about itself.

use super::Piko;
use super::thread::{Condition, Instruction, Thread, show};
use crate::core::words::quoted_char;
use crate::core::{
    Data, Fact, Glyph, Inspect, Kind, Layout, Notation, Number, Place, Point, Pointer, Preview, Recipe, Rect,
    Row, Target, Text, Unreadable, Value,
};
use crate::lang::legend::{Legend, crib};

pub static LEGEND: Legend = Legend::new(&[
    crib(Kind::Turn, "> < ^ v", "head that way"),
    crib(Kind::Literal, "0-9 a…", "a value for reg"),
    crib(Kind::Data, "+ - * /", "apply to the next value"),
    crib(Kind::Branch, "?<5?", "test reg (= < > !); turn right if it fails"),
    crib(Kind::Text, "\"…\"", "append to string"),
    crib(Kind::Data, "& ~", "move string, its last character to out"),
    crib(Kind::Io, "= :", "print reg, print out"),
    crib(Kind::Data, "_ !", "round down, clear all"),
    crib(Kind::Branch, "|", "split off a twin"),
    crib(Kind::Halt, ";", "print and halt"),
]);

pub static LAYOUT: Layout = Layout {
    data: Data::Registers,
    has_dp: false,
    has_stack: false,
    has_blocks: false,
    registers: &["reg", "string", "out"],
    splits: true,
    wraps: true,
    code_is_text: false,
    code_holds_numbers: false,
    reads_input: false,
    is_random: false,
    result_is_grid: false,
    quotes: &['"'],
    notation: Notation::JavaScript,
};

pub const TEXT_ROOM: usize = 40;

fn pointer_of(thread: &Thread) -> Pointer {
    Pointer { id: thread.id, ..Pointer::only(thread.at, thread.heading) }
}

fn sign_of(test: char) -> char {
    if test == '!' { '≠' } else { test }
}

impl Inspect for Piko {
    #[inline]
    fn layout(&self) -> &'static Layout {
        &LAYOUT
    }

    #[inline]
    fn halted(&self) -> bool {
        self.halted
    }

    #[inline]
    fn ip(&self) -> Option<Pointer> {
        Some(pointer_of(self.front()))
    }

    fn pointers(&self) -> Vec<Pointer> {
        self.in_turn().map(pointer_of).collect()
    }

    #[inline]
    fn occupancy(&self, y: i64) -> i64 {
        self.threads.iter().filter(|thread| thread.at.y == y).map(|thread| i64::from(thread.id)).sum()
    }

    fn turned_to(&self, id: u32) -> Option<Box<dyn Inspect>> {
        let place = self.in_turn().position(|thread| thread.id == id).filter(|&place| place > 0)?;
        let mut turned = self.clone();
        turned.queue.rotate_left(place);
        Some(Box::new(turned))
    }

    #[inline(always)]
    fn read(&self, target: Target) -> Result<Value, Unreadable> {
        match target {
            Target::Code(at) => Ok(self.code.get(self.code.check(at)?).into()),
            Target::Register { name, owner } => Ok(self.threads[self.place_of(owner)?].register(name)),
            _ => Err(Unreadable::Lacking),
        }
    }

    #[inline]
    fn text(&self, target: Target) -> Option<&Text> {
        let Target::Register { name, owner } = target else { return None };
        self.threads[self.place_of(owner).ok()?].text(name)
    }

    fn code_area(&self) -> Rect {
        self.code.area()
    }

    fn glyph(&self, at: Point) -> Glyph {
        let symbol = if self.code.contains(at) { self.code.get(at) } else { ' ' };
        let kind = match symbol {
            ' ' => Kind::Blank,
            '>' | '<' | '^' | 'v' => Kind::Turn,
            '?' => Kind::Branch,
            '|' if !self.playground => Kind::Branch,
            '+' | '-' | '*' | '/' | '_' | '&' | '~' | '!' => Kind::Data,
            '=' | ':' => Kind::Io,
            ';' => Kind::Halt,
            _ => Kind::Literal,
        };
        Glyph { symbol, kind }
    }

    fn is_idle(&self) -> bool {
        self.instruction() == Instruction::Nothing
    }

    fn facts(&self) -> Vec<Fact> {
        let front = self.front();
        let waiting = front.operator.map(|operator| format!("  then {operator} a value")).unwrap_or_default();
        let mut facts = vec![
            Fact::of_register("reg", format!("{}{waiting}", show(front.reg))),
            Fact::of_register("string", front.string.brief(TEXT_ROOM)),
            Fact::of_register("out", front.out.brief(TEXT_ROOM)),
        ];
        let string = front.quote.map(|quote| format!("string, up to {quote}"));
        let condition = front.condition.map(|Condition { test, operand }| match test {
            Some(test) => format!("condition reg {} {}", sign_of(test), show(operand)),
            None => "condition, no test yet".to_owned(),
        });
        facts.extend(string.into_iter().chain(condition).map(|text| Fact::new("mode", text)));
        facts
    }

    fn about_pointer(&self, id: u32) -> Option<Row> {
        let thread = &self.threads[self.place_of(Some(id)).ok()?];
        let reg = format!("reg {}", Number::Float(thread.reg).brief(Notation::JavaScript, 10));
        let texts = [&thread.string, &thread.out].map(|text| (!text.is_empty()).then(|| text.brief(8)));
        let mode = thread.quote.or(thread.condition.map(|_| '?')).or(thread.operator).map(String::from);
        let text = [Some(reg), mode].into_iter().chain(texts).flatten().collect::<Vec<_>>().join(" ");
        Some(Row { text, target: Some(Target::Register { name: "reg", owner: Some(id) }) })
    }

    fn recipe(&self, made: Option<Place>) -> Recipe {
        self.recipe_for(made)
    }

    fn preview(&self) -> Preview {
        let front = self.front();
        let (reg, out) = (show(front.reg), front.out.brief(TEXT_ROOM));
        match self.instruction() {
            Instruction::Nothing => format!("A blank: move on {}.", front.heading),
            Instruction::OpenString(quote) => {
                format!("Begin text: cells up to the next {quote} go into string.")
            }
            Instruction::Append(character) => format!("Append {} to string.", quoted_char(character)),
            Instruction::CloseString => format!("End the text; string is {}.", front.string.brief(TEXT_ROOM)),
            Instruction::OpenCondition => "Begin a condition on reg.".to_owned(),
            Instruction::ChooseTest(test) => format!("The test will be reg {} the operand.", sign_of(test)),
            Instruction::Operand(operand) => format!("The test's operand is {}.", show(operand)),
            Instruction::CloseCondition(Condition { test: None, .. }) => {
                "End the condition without a test.".to_owned()
            }
            Instruction::CloseCondition(condition @ Condition { test: Some(test), operand }) => {
                let answer = match front.heading_after(condition, self.playground) {
                    same if same == front.heading => "Yes: go straight on".to_owned(),
                    heading => format!("No: turn {heading}"),
                };
                format!("Is {reg} {} {}? {answer}.", sign_of(test), show(operand))
            }
            Instruction::Turn(heading) => format!("Head {heading}."),
            Instruction::Operator(operator) => format!("{operator} waits for the next value."),
            Instruction::Value(value) => match front.operator {
                Some(operator) => format!(
                    "Set reg to {reg} {operator} {} = {}.",
                    show(value),
                    show(front.combined_with(value))
                ),
                None => format!("Set reg to {}.", show(value)),
            },
            Instruction::RoundDown => format!("Round reg down from {reg} to {}.", show(front.reg.floor())),
            Instruction::PrintReg => format!("Print reg: {reg}."),
            Instruction::MoveString => {
                format!("Move string, {}, to the end of out.", front.string.brief(TEXT_ROOM))
            }
            Instruction::MoveCharacter => match front.string.top_first().next() {
                Some(last) => format!("Move {} from string to out.", quoted_char(last)),
                None => "string is empty, so nothing moves to out.".to_owned(),
            },
            Instruction::PrintOut if self.playground && !front.out_is_set => {
                "out is unset: print null.".to_owned()
            }
            Instruction::PrintOut => format!("Print out, {out}, and empty it."),
            Instruction::Clear => "Zero reg, and empty string and out.".to_owned(),
            Instruction::Split => {
                format!("Split: go on, and send twin {} {}.", self.queue.len() + 1, front.heading.turned(2))
            }
            Instruction::Halt if front.ends_with_out(self.playground) => {
                format!("Print out, {out}, and halt.")
            }
            Instruction::Halt => format!("Print reg, {reg}, and halt."),
        }
        .into()
    }
}
