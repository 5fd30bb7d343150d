//! What a Befunge-93 machine tells about itself.

use super::{Befunge, Instruction, as_cell};
use crate::core::words::counted;
use crate::core::{
    Data, Fact, Glyph, Inspect, Kind, Layout, List, Notation, Place, Point, Pointer, Preview, Recipe, Rect,
    Target, Unreadable, Value,
};
use crate::lang::funge::words::{explain, glyph_of, stack_rows, with_character};
use crate::lang::legend::{Legend, crib};

pub static LEGEND: Legend = Legend::new(&[
    crib(Kind::Turn, "> < ^ v", "head that way"),
    crib(Kind::Branch, "_ |", "pop: east/south if 0, else west/north"),
    crib(Kind::Literal, "0-9 \"…\"", "push a digit, a string"),
    crib(Kind::Data, "+ - * / %", "arithmetic"),
    crib(Kind::Data, ": \\ $", "duplicate, swap, discard"),
    crib(Kind::Data, "! `", "not, greater than"),
    crib(Kind::Data, "g p", "get, put a cell"),
    crib(Kind::Io, ". ,", "write a number, a byte"),
    crib(Kind::Io, "& ~", "read a number, a byte"),
    crib(Kind::Turn, "#", "jump the next cell"),
    crib(Kind::Branch, "?", "head a random way"),
    crib(Kind::Halt, "@", "halt"),
]);

pub static LAYOUT: Layout = Layout {
    data: Data::Code,
    has_dp: false,
    has_stack: true,
    has_blocks: false,
    registers: &[],
    splits: false,
    wraps: true,
    code_is_text: false,
    code_holds_numbers: true,
    reads_input: true,
    is_random: true,
    result_is_grid: false,
    quotes: &['"'],
    notation: Notation::JavaScript,
};

impl Inspect for Befunge {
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
    fn read(&self, target: Target) -> Result<Value, Unreadable> {
        match target {
            Target::Code(at) => Ok(self.torus.get(self.torus.check(at)?).into()),
            Target::Stack(below) => Ok(self.stack.below_top(below).unwrap_or(0).into()),
            Target::Depth => Ok((self.stack.len() as i64).into()),
            _ => Err(Unreadable::Lacking),
        }
    }

    fn depth(&self) -> usize {
        self.stack.len()
    }

    fn code_area(&self) -> Rect {
        self.torus.area()
    }

    fn glyph(&self, at: Point) -> Glyph {
        let cell = if self.torus.contains(at) { self.torus.get(at) } else { 32 };
        glyph_of(cell)
    }

    fn data_cells(&self) -> Box<dyn Iterator<Item = (Point, Value)> + '_> {
        let cells = self.torus.area().points().zip(self.torus.cells().iter());
        Box::new(cells.filter(|&(_, cell)| cell != 32).map(|(at, cell)| (at, cell.into())))
    }

    fn stacks(&self) -> Vec<Box<dyn Iterator<Item = i64> + '_>> {
        vec![Box::new(self.stack.bottom_first())]
    }

    fn is_idle(&self) -> bool {
        self.instruction() == Instruction::Nothing
    }

    fn facts(&self) -> Vec<Fact> {
        let depth = Fact::new("stack", counted(self.stack.len(), "value"));
        let mode = self.cpu.in_string.then(|| Fact::new("mode", "string, up to \""));
        std::iter::once(depth).chain(mode).collect()
    }

    fn list(&self, first: usize, count: usize) -> Option<List> {
        let values: Vec<i64> = self.stack.top_first().skip(first).take(count).collect();
        Some(List {
            title: "Stack, top first",
            len: self.stack.len(),
            rows: stack_rows(&values, |index| Target::Stack(first + index)),
        })
    }

    fn recipe(&self, made: Option<Place>) -> Recipe {
        self.recipe_for(made)
    }

    fn preview(&self) -> Preview {
        let ([b, a, third], heading) = (self.peek(), self.cpu.heading);
        let cell = Point::new(a, b);
        let instruction = self.instruction();
        let text = match instruction {
            Instruction::Nothing => format!("Nothing to do here: move on {heading}."),
            Instruction::Bridge => format!("Jump over {}.", self.torus.neighbour(self.cpu.ip, heading)),
            Instruction::Get if !self.torus.contains(cell) => {
                format!("Get {cell}: outside the torus, so push 0.")
            }
            Instruction::Get => format!("Get cell {cell}: push {}.", with_character(self.fetch(cell))),
            Instruction::Put if !self.torus.contains(cell) => {
                format!("Put {third} at {cell}: outside, so dropped.")
            }
            Instruction::Put if as_cell(third, self.wide) != third => {
                format!("Put {third} into cell {cell}, cut short to {}.", as_cell(third, self.wide))
            }
            Instruction::Put => {
                let (new, old) =
                    (with_character(as_cell(third, self.wide)), with_character(self.fetch(cell)));
                format!("Put {new} into cell {cell}, which holds {old}.")
            }
            Instruction::ReadNumber => "Read a number and push it; -1 if none is there.".to_owned(),
            Instruction::ReadByte => "Read one byte and push it; -1 at the end.".to_owned(),
            common => explain(common, [a, b], self.cpu.in_string).unwrap_or_default(),
        };
        let touched = |by: Instruction| {
            Vec::from_iter((instruction == by && self.torus.contains(cell)).then_some(Target::Code(cell)))
        };
        Preview { reads: touched(Instruction::Get), writes: touched(Instruction::Put), ..text.into() }
    }
}
