//! What a PIKOlang machine tells about itself.

use super::Piko;
use super::execute::LEGEND;
use super::thread::{Condition, REGISTERS, Thread, brief, show, sign_of};
use crate::core::{
    Data, Fact, Glyph, Inspect, Kind, Layout, Notation, Number, Point, Pointer, Rect, Row, Target, Text,
    Unreadable, Value,
};

pub static LAYOUT: Layout = Layout {
    data: Data::Registers,
    registers: &REGISTERS,
    splits: true,
    wraps: true,
    quotes: &['"'],
    ..Layout::BARE
};

fn pointer_of(thread: &Thread) -> Pointer {
    Pointer { id: thread.id, ..Pointer::only(thread.at, thread.heading) }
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
    fn running_pointers(&self) -> usize {
        self.queue.len()
    }

    #[inline]
    fn row_of(&self, id: u32) -> Option<i64> {
        Some(self.threads[self.place_of(Some(id)).ok()?].at.y)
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
            '|' if self.playground => Kind::Literal,
            _ => LEGEND.kind_of(symbol).unwrap_or(Kind::Literal),
        };
        Glyph { symbol, kind }
    }

    fn is_idle(&self) -> bool {
        self.front().quote.is_none() && self.code.get(self.front().at) == ' '
    }

    fn facts(&self) -> Vec<Fact> {
        let front = self.front();
        let waiting = front.operator.map(|operator| format!("  then {operator} a value")).unwrap_or_default();
        let mut facts = vec![
            Fact::of_register("reg", format!("{}{waiting}", show(front.reg))),
            Fact::of_register("string", brief(&front.string)),
            Fact::of_register("out", brief(&front.out)),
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
}
