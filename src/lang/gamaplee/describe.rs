//! What a Gamaplee machine tells about itself.

use super::command::{Holder, Op, Reading, Style, Ways};
use super::formula::Formula;
use super::{Again, Bracket, COPY, Gamaplee, passes, text};
use crate::core::words::{counted, grouped, quoted_char};
use crate::core::{
    Data, Fact, Glyph, Heading, Inspect, Kind, Layout, List, Notation, Number, Place, Point, Pointer,
    Preview, Recipe, Rect, Row, Target, Unreadable, Value,
};
use crate::lang::legend::{Legend, crib};

pub static LEGEND: Legend = Legend::new(&[
    crib(Kind::Turn, "> < ^ v", "move the DP"),
    crib(Kind::Data, "+ - _", "add 1, subtract 1, zero"),
    crib(Kind::Data, ": ;", "copy, paste"),
    crib(Kind::Data, ") ( A V", "send the number to a neighbour"),
    crib(Kind::Data, "+' -' * /", "combine with the cell above; store below"),
    crib(Kind::Branch, "[ ]", "if not 0"),
    crib(Kind::Branch, "{ }", "repeat that often"),
    crib(Kind::Branch, "1z 2", "loop until 0"),
    crib(Kind::Io, "n I", "read a number, a character"),
    crib(Kind::Io, "o q", "print a number, a character"),
    crib(Kind::Halt, "~", "halt"),
]);

pub static LAYOUT: Layout = Layout {
    data: Data::Grid,
    has_dp: true,
    has_stack: false,
    has_blocks: false,
    registers: &["copy"],
    splits: false,
    wraps: false,
    code_is_text: true,
    code_holds_numbers: false,
    reads_input: true,
    is_random: true,
    result_is_grid: false,
    quotes: &[],
    notation: Notation::Python,
};

fn brief(number: &Number) -> String {
    number.brief(Notation::Python, 14)
}

impl Inspect for Gamaplee {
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
        self.commands.get(self.cpu.next).map(|command| Pointer { id: 1, at: command.at(), delta: None })
    }

    #[inline]
    fn dp(&self) -> Option<Point> {
        Some(self.cpu.dp)
    }

    #[inline(always)]
    fn read(&self, target: Target) -> Result<Value, Unreadable> {
        match target {
            Target::Code(at) => Ok(self.listing.get(at).into()),
            Target::Data(at) => Ok(Value::Number(self.grid.get(at))),
            _ => Ok(Value::Number(self.copy.clone())),
        }
    }

    fn code_area(&self) -> Rect {
        self.listing.area()
    }

    fn glyph(&self, at: Point) -> Glyph {
        let symbol = self.listing.get(at);
        if symbol.is_whitespace() {
            return Glyph::BLANK;
        }
        let kind = match self.command_at(at).map(|index| self.commands[index].op) {
            None => Kind::Comment,
            Some(Op::Move(_) | Op::MoveAtRandom(_)) => Kind::Turn,
            Some(Op::If { .. } | Op::Repeat { .. } | Op::While { .. } | Op::Close) => Kind::Branch,
            Some(Op::Read(_) | Op::Print(..)) => Kind::Io,
            Some(Op::Halt) => Kind::Halt,
            Some(_) => Kind::Data,
        };
        Glyph { symbol, kind }
    }

    fn instruction_at(&self, at: Point) -> Rect {
        self.command_at(at).map_or(Rect::around(at), |index| self.commands[index].cells())
    }

    fn data_cells(&self) -> Box<dyn Iterator<Item = (Point, Value)> + '_> {
        Box::new(self.grid.positions().into_iter().map(|at| (at, Value::Number(self.grid.get(at)))))
    }

    fn nesting(&self) -> Option<usize> {
        Some(self.open.len())
    }

    fn is_idle(&self) -> bool {
        false
    }

    fn facts(&self) -> Vec<Fact> {
        vec![Fact::of_register("copy", self.copy.brief(Notation::Python, 22))]
    }

    fn list(&self, first: usize, count: usize) -> Option<List> {
        let row = |bracket: &Bracket| {
            let opener = self.commands[bracket.opener];
            let spelling = String::from_iter(opener.spelling());
            let rest = match (opener.op, bracket.again) {
                (Op::If { .. }, _) => "runs once".to_owned(),
                (_, Again::Times(0)) => "last pass".to_owned(),
                (_, Again::Times(more)) => format!("{} more", grouped(more)),
                (_, Again::WhileHere) => "until data is 0".to_owned(),
                (_, Again::WhileAt(anchor)) => format!("until {anchor} is 0"),
            };
            Row { text: format!("{spelling} at {:<6} {rest}", opener.at().to_string()), target: None }
        };
        let rows = self.open.iter().rev().skip(first).take(count).map(row).collect();
        Some(List { title: "Open brackets", len: self.open.len(), rows })
    }

    fn recipe(&self, made: Option<Place>) -> Recipe {
        self.commands.get(self.cpu.next).map(|command| self.recipe_for(command.op, made)).unwrap_or_default()
    }

    fn preview(&self) -> Preview {
        let mut preview = Preview::default();
        if let Some(command) = self.commands.get(self.cpu.next) {
            preview.text = self
                .explain(command.op, &mut preview)
                .unwrap_or_else(|why| format!("This will fail: {why}."));
        }
        preview
    }
}

impl Gamaplee {
    fn explain(&self, op: Op, marks: &mut Preview) -> Result<String, String> {
        let (dp, a, cell) = (self.cpu.dp, self.held(Holder::Cell), self.target(Holder::Cell));
        let name =
            |holder: Holder| if holder == Holder::Cell { format!("cell {dp}") } else { "copy".to_owned() };
        let (reads, writes) = match op {
            Op::Send { heading, distance, keep } => {
                let emptied = (!keep).then_some(cell);
                (
                    vec![cell],
                    emptied.into_iter().chain([Target::Data(self.beside(heading, distance))]).collect(),
                )
            }
            Op::Calculate(formula) => {
                let above = formula.uses_b().then_some(Target::Data(self.beside(Heading::N, 1)));
                (above.into_iter().chain([cell]).collect(), vec![Target::Data(self.beside(Heading::S, 1))])
            }
            Op::Add(holder, _) | Op::Zero(holder) | Op::Repeat { holder, zeroes: true } => {
                (vec![], vec![self.target(holder)])
            }
            Op::If { holder, .. } | Op::Repeat { holder, .. } => (vec![self.target(holder)], vec![]),
            Op::Randomise | Op::Paste | Op::Read(_) => (vec![], vec![cell]),
            Op::Copy => (vec![cell], vec![COPY]),
            Op::Print(..) => (vec![cell], vec![]),
            _ => (vec![], vec![]),
        };
        (marks.reads, marks.writes) = (reads, writes);
        Ok(match op {
            Op::Move(heading) => {
                let to = self.beside(heading, 1);
                format!("Move the DP {} to {to}, which holds {}.", heading.arrow(), brief(&self.grid.get(to)))
            }
            Op::MoveAtRandom(Ways::Straight) => "Move the DP one cell, a random straight way.".to_owned(),
            Op::MoveAtRandom(Ways::Diagonal) => "Move the DP one cell, a random diagonal way.".to_owned(),
            Op::MoveAtRandom(Ways::All) => "Move the DP one cell, any of eight ways at random.".to_owned(),
            Op::Send { heading, distance, keep } => {
                let (verb, rest) = if keep { ("Copy", "") } else { ("Move", ", leaving 0 here") };
                format!("{verb} {} to cell {}{rest}.", brief(&a), self.beside(heading, distance))
            }
            Op::Add(holder, amount) => {
                let formula = if amount > 0 { Formula::Sum } else { Formula::Difference };
                format!("Set {} to {}.", name(holder), worked_out(formula, &self.held(holder), &1.into())?)
            }
            Op::Zero(holder) => format!("Set {} from {} to 0.", name(holder), brief(&self.held(holder))),
            Op::Randomise => format!("Set cell {dp} to a random number from 33 to 126."),
            Op::Copy => format!("Put {} from cell {dp} into copy.", brief(&a)),
            Op::Paste => format!("Paste copy, {}, into cell {dp}.", brief(&self.copy)),
            Op::FlipCopy => {
                format!("Flip copy from {} to {}.", brief(&self.copy), u8::from(self.copy.is_zero()))
            }
            Op::Halt => "Halt.".to_owned(),
            Op::Calculate(formula) => {
                let sum = worked_out(formula, &a, &self.grid.get(self.beside(Heading::N, 1)))?;
                format!("Set the cell below, {}, to {sum}.", self.beside(Heading::S, 1))
            }
            Op::If { holder, zero } => {
                let held = self.held(holder);
                let answer = if held.is_zero() == zero { "Yes: enter" } else { "No: skip" };
                format!(
                    "Is {}, {}, {}0? {answer} the bracket.",
                    name(holder),
                    brief(&held),
                    if zero { "" } else { "not " }
                )
            }
            Op::Repeat { holder, zeroes } => {
                let (times, rest) = (
                    counted(passes(&self.held(holder)), "time"),
                    if zeroes { ", which becomes 0" } else { "" },
                );
                format!("Run the bracket {times}, by {}{rest}.", name(holder))
            }
            Op::While { anchored: true } => format!("Begin a loop that ends when cell {dp} is 0."),
            Op::While { anchored: false } => "Begin a loop that ends when the DP's cell is 0.".to_owned(),
            Op::Close => self.explain_close(marks),
            Op::Read(reading) => {
                let what = match reading {
                    Reading::Number => "a number",
                    Reading::Digit => "a digit's code",
                    Reading::WholeOrCharacter => "a whole number, or else a character's code,",
                    Reading::Character => "a character's code",
                };
                format!("Read {what} into cell {dp}.")
            }
            Op::Print(style, ending) => {
                let what = match style {
                    Style::Number => brief(&a),
                    _ => text::printed(style, &a)?.chars().map(quoted_char).collect(),
                };
                format!(
                    "Print {what}{}.",
                    ending.map(|end| format!(" and a {}", quoted_char(end.into()))).unwrap_or_default()
                )
            }
        })
    }

    fn explain_close(&self, marks: &mut Preview) -> String {
        let again = self.open.last().map_or(Again::Times(0), |bracket| bracket.again);
        let tested = match again {
            Again::Times(0) => return "Leave the bracket.".to_owned(),
            Again::Times(more) => return format!("Repeat the bracket, {} more.", counted(more, "time")),
            Again::WhileHere => self.cpu.dp,
            Again::WhileAt(anchor) => anchor,
        };
        marks.reads.push(Target::Data(tested));
        let outcome = if self.goes_again(again) { ", not 0: loop again" } else { ": leave the loop" };
        format!("Cell {tested} is {}{outcome}.", brief(&self.grid.get(tested)))
    }
}

/// "3 × 4 = 12", without the result where that would hold up the screen.
fn worked_out(formula: Formula, a: &Number, b: &Number) -> Result<String, String> {
    let words = formula.in_words(a, b);
    if !formula.is_quick(a, b) {
        return Ok(words);
    }
    let result = formula.apply(a, b).map_err(|why| format!("{words}: {why}"))?;
    Ok(format!("{words} = {}", brief(&result)))
}
