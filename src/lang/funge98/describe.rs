//! What a Funge-98 machine tells about itself.

use std::sync::Arc;

use super::Funge;
use super::cell::BLANK;
use super::execute::LEGEND;
use super::ip::{Cpu, Ip, Mode};
use crate::core::words::counted;
use crate::core::{
    Fact, Glyph, Inspect, Kind, Layout, List, Note, Number, Place, Point, Pointer, Random, Recipe, Rect,
    Rehearse, Row, StackId, Target, Unreadable, Value,
};
use crate::lang::funge::words::{glyph_of, stack_rows};

pub static LAYOUT: Layout = Layout {
    has_stack: true,
    has_stacks: true,
    has_blocks: true,
    splits: true,
    code_holds_numbers: true,
    reads_input: true,
    random_instructions: &['?'],
    quotes: &['"'],
    ..Layout::BARE
};

impl Funge {
    fn in_turn(&self) -> impl DoubleEndedIterator<Item = &Ip> {
        std::iter::once(&self.ip).chain(&self.waiting).map(|ip| &**ip)
    }

    /// Where a waiting pointer will be at its turn, unless another pointer writes into its way.
    fn settled(&self, mut cpu: Cpu) -> Pointer {
        cpu.settle(self.space.get(cpu.at), &self.space);
        cpu.pointer()
    }

    #[inline]
    fn row_at_turn(&self, cpu: &Cpu) -> i64 {
        if cpu.delta.y == 0 { cpu.at.y } else { self.settled(*cpu).at.y }
    }
}

impl Inspect for Funge {
    #[inline]
    fn layout(&self) -> &'static Layout {
        &LAYOUT
    }

    fn random(&self) -> Option<&Random> {
        Some(&self.shared.random)
    }

    #[inline]
    fn halted(&self) -> bool {
        self.shared.exit_status.is_some()
    }

    fn exit_status(&self) -> u8 {
        self.shared.exit_status.unwrap_or(0)
    }

    #[inline]
    fn ip(&self) -> Option<Pointer> {
        Some(self.ip.cpu.pointer())
    }

    fn pointers(&self) -> Vec<Pointer> {
        self.in_turn().map(|ip| self.settled(ip.cpu)).collect()
    }

    #[inline]
    fn running_pointers(&self) -> usize {
        1 + self.waiting.len()
    }

    fn occupants(&self, y: i64) -> Vec<u32> {
        let mut ids =
            Vec::from_iter(self.in_turn().filter(|ip| self.row_at_turn(&ip.cpu) == y).map(|ip| ip.cpu.id));
        ids.sort_unstable();
        ids
    }

    #[inline]
    fn row_of(&self, id: u32) -> Option<i64> {
        self.in_turn().rfind(|ip| ip.cpu.id == id).map(|ip| self.row_at_turn(&ip.cpu))
    }

    fn about_pointer(&self, id: u32) -> Option<Row> {
        let ip = self.in_turn().find(|ip| ip.cpu.id == id)?;
        let top: Vec<String> = ip.stack.top_first().take(3).map(|value| value.to_string()).collect();
        let more = if ip.stack.len() > top.len() { " …" } else { "" };
        let string = if ip.cpu.mode == Mode::Code { "" } else { "\" " };
        let values = if top.is_empty() { "empty".to_owned() } else { format!("top {}{more}", top.join(" ")) };
        let text = format!("{string}{values}");
        Some(Row { text, target: (id == self.ip.cpu.id).then_some(Target::Stack(0)) })
    }

    #[inline]
    fn read(&self, target: Target) -> Result<Value, Unreadable> {
        Ok(match target {
            Target::Code(at) => self.space.get(at),
            Target::Stack(below) => self.ip.stack.below_top(below).unwrap_or(0),
            Target::Buried { stacks, below } => {
                self.ip.stacks().nth(stacks as usize).and_then(|stack| stack.below_top(below)).unwrap_or(0)
            }
            Target::Depth => self.depth() as i64,
            _ => return Err(Unreadable::Lacking),
        }
        .into())
    }

    fn locate(&self, target: Target) -> Option<Place> {
        let (stacks, below) = match target {
            Target::Code(at) => return Some(Place::Code(at)),
            Target::Stack(below) => (0, below),
            Target::Buried { stacks, below } => (stacks, below),
            _ => return None,
        };
        let index = self.ip.stacks().nth(stacks as usize)?.len().checked_sub(below.checked_add(1)?)?;
        Some(Place::Slot { stack: StackId { owner: self.ip.cpu.id, level: self.ip.level() - stacks }, index })
    }

    #[inline]
    fn depth(&self) -> usize {
        self.ip.stack.len()
    }

    fn code_area(&self) -> Rect {
        let Rect { min, max } = self.space.bounds().unwrap_or(Rect::around(Point::ORIGIN));
        Rect { min: Rect::DRAWABLE.nearest(min), max: Rect::DRAWABLE.nearest(max) }
    }

    fn glyph(&self, at: Point) -> Glyph {
        glyph_of(self.space.get(at), &LEGEND)
    }

    /// What lies between two `;` is a comment, unless the first is jumped. The cell after a `'` is text.
    fn span_at(&self, row: &[Glyph], start: usize) -> Option<(usize, Kind)> {
        let (before, rest) = (&row[..start], &row[start + 1..]);
        match row[start].symbol {
            ';' if before.last().is_none_or(|glyph| glyph.symbol != '#') => {
                Some((rest.iter().position(|glyph| glyph.symbol == ';')? + 1, Kind::Comment))
            }
            '\'' => Some((rest.len().min(1), Kind::Text)),
            _ => None,
        }
    }

    fn kind_in(&self, area: Rect, samples: usize) -> Kind {
        let near = self.space.near_bounds().and_then(|near| near.overlap(area)).into_iter();
        let near = near.flat_map(|near| near.samples(samples)).map(|at| self.space.get(at));
        let far = self.space.far.cells_in(area, samples).map(|(_, cell)| cell);
        glyph_of(near.chain(far).find(|&cell| cell != BLANK).unwrap_or(BLANK), &LEGEND).kind
    }

    fn data_cells(&self) -> Box<dyn Iterator<Item = (Point, Value)> + '_> {
        Box::new(self.space.cells().map(|(at, cell)| (at, cell.into())))
    }

    fn stacks(&self) -> Vec<Box<dyn Iterator<Item = Number> + '_>> {
        let mut stacks: Vec<_> =
            self.ip.stacks().map(|stack| Box::new(stack.bottom_first().map(Number::from)) as _).collect();
        stacks.reverse();
        stacks
    }

    fn storage_offset(&self) -> Option<Point> {
        Some(self.ip.cpu.offset)
    }

    fn files(&self) -> Vec<(&str, &Arc<[u8]>)> {
        self.shared.stores.files.iter().map(|(name, bytes)| (name.as_str(), bytes)).collect()
    }

    fn other_dialects(&self) -> &[Note] {
        &self.other_dialects
    }

    fn is_idle(&self) -> bool {
        self.ip.cpu.mode == Mode::Code && self.cell == i64::from(b'z')
    }

    fn facts(&self) -> Vec<Fact> {
        let (Cpu { offset, mode, .. }, level) = (self.ip.cpu, self.ip.level());
        let under = if level > 0 { format!(", over {}", counted(level, "stack")) } else { String::new() };
        let mut facts = vec![Fact::new("stack", counted(self.depth(), "value") + &under)];
        facts.extend((level > 0 || offset != Point::ORIGIN).then(|| Fact::new("offset", offset.to_string())));
        facts.extend((mode != Mode::Code).then(|| Fact::new("mode", "string, up to \"")));
        facts.extend(self.ip.letters().by_fingerprint().map(|(name, letters)| Fact::new(name, letters)));
        facts
    }

    /// Each stack under the top one has a row with its title.
    fn list(&self, first: usize, count: usize) -> Option<List> {
        let (mut rows, mut to_skip) = (Vec::new(), first);
        for (stacks, stack) in (0..).zip(self.ip.stacks()) {
            if stacks > 0 && to_skip == 0 && rows.len() < count {
                let text = format!("── {} under ──", counted(stacks, "stack"));
                rows.push(Row { text, target: None });
            }
            to_skip = to_skip.saturating_sub((stacks > 0).into());
            let values: Vec<i64> = stack.top_first().skip(to_skip).take(count - rows.len()).collect();
            let target_of = |index: usize| match to_skip + index {
                below if stacks == 0 => Target::Stack(below),
                below => Target::Buried { stacks, below },
            };
            rows.extend(stack_rows(&values, target_of));
            to_skip = to_skip.saturating_sub(stack.len());
            if rows.len() == count {
                break;
            }
        }
        let title = if self.ip.level() > 0 { "Stacks, top first" } else { "Stack, top first" };
        Some(List { title, len: self.ip.values() + self.ip.level() as usize, rows })
    }

    /// An instruction may pop any number of values, so the zeros beyond the stack's bottom are left
    /// out, and the operands simply stand in the order in which they were pushed.
    fn recipe(&self, made: Option<Place>) -> Recipe {
        let mut narration = self.rehearse(made);
        narration.operands.retain(|&operand| self.locate(operand).is_some());
        narration.first_source = None;
        narration.into_recipe()
    }
}
