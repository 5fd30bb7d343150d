//! What a Gemooy machine tells about itself.

use super::field::Cell;
use super::{Gemooy, increments, steered};
use crate::core::words::quoted_char;
use crate::core::{
    Data, Glyph, Inspect, Kind, Layout, Notation, Place, Point, Pointer, Preview, Recipe, Rect, Target,
    Unreadable, Value,
};
use crate::lang::legend::{Legend, crib};

pub static LEGEND: Legend = Legend::new(&[
    crib(Kind::Branch, "@", "turn right if the DP's cell is blank, left if it is #"),
    crib(Kind::Data, "#↑→↓←", "move the DP that way, and jump a cell"),
    crib(Kind::Data, "#↖↗", "increment the DP's cell: blank → # → @ → blank"),
    crib(Kind::Data, "#↙↘", "decrement it"),
    crib(Kind::Halt, "end", "the IP leaves for good"),
]);

pub static LAYOUT: Layout = Layout {
    data: Data::Code,
    has_dp: true,
    has_stack: false,
    has_blocks: false,
    registers: &[],
    splits: false,
    wraps: false,
    code_is_text: false,
    code_holds_numbers: false,
    reads_input: false,
    is_random: false,
    result_is_grid: true,
    quotes: &[],
    notation: Notation::JavaScript,
};

fn kind_of(cell: Cell) -> Kind {
    match cell {
        Cell::Blank => Kind::Blank,
        Cell::Comment => Kind::Comment,
        Cell::Act => Kind::Data,
        Cell::Turn => Kind::Branch,
    }
}

impl Inspect for Gemooy {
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
        Some(self.cpu.dp)
    }

    #[inline]
    fn read(&self, target: Target) -> Result<Value, Unreadable> {
        let Target::Code(at) = target else { return Err(Unreadable::Lacking) };
        Ok(self.field.get(at).value())
    }

    fn code_area(&self) -> Rect {
        self.cpu
            .bounds
            .iter()
            .flat_map(|bounds| [bounds.min, bounds.max])
            .fold(self.listing.area(), Rect::including)
    }

    fn glyph(&self, at: Point) -> Glyph {
        let cell = self.field.get(at);
        Glyph {
            symbol: if cell == Cell::Comment { self.listing.get(at) } else { cell.symbol() },
            kind: kind_of(cell),
        }
    }

    fn kind_in(&self, area: Rect, _: usize) -> Kind {
        kind_of(self.field.sample(area))
    }

    fn data_cells(&self) -> Box<dyn Iterator<Item = (Point, Value)> + '_> {
        Box::new(self.field.cells().map(|(at, cell)| (at, cell.value())))
    }

    fn is_idle(&self) -> bool {
        self.field.get(self.cpu.ip).rank() == 0
    }

    fn recipe(&self, _: Option<Place>) -> Recipe {
        let (held, data) = (quoted_char(self.field.get(self.cpu.dp).symbol()), Target::Code(self.cpu.dp));
        match self.field.get(self.cpu.ip) {
            Cell::Turn => Recipe::new("", [data]),
            Cell::Act if self.cpu.heading.is_straight() => Recipe::default(),
            Cell::Act if increments(self.cpu.heading) == 1 => Recipe::new(format!("{held} + 1"), [data]),
            Cell::Act => Recipe::new(format!("{held} - 1"), [data]),
            Cell::Blank | Cell::Comment => Recipe::default(),
        }
    }

    fn preview(&self) -> Preview {
        let (ip, heading, dp) = (self.cpu.ip, self.cpu.heading, self.cpu.dp);
        let data = self.field.get(dp);
        let held = quoted_char(data.symbol());
        match self.field.get(ip) {
            Cell::Blank | Cell::Comment => format!("A blank: move on {heading}.").into(),
            Cell::Turn => {
                let turn = match steered(heading, data) {
                    same if same == heading => format!("keep heading {heading}"),
                    new if new == heading.turned(1) => format!("turn clockwise, to {new}"),
                    new => format!("turn anticlockwise, to {new}"),
                };
                let text = format!("@ and the DP's cell is {held}: {turn}.");
                Preview { reads: vec![Target::Code(dp)], ..text.into() }
            }
            Cell::Act if heading.is_straight() => {
                let (to, jumped) = (dp.toward(heading), ip.toward(heading));
                format!(
                    "# heading {heading}: move the DP {} to {to}, and jump over {jumped}.",
                    heading.name()
                )
                .into()
            }
            Cell::Act => {
                let verb = if increments(heading) == 1 { "increment" } else { "decrement" };
                let new = quoted_char(data.plus(increments(heading)).symbol());
                let text = format!("# heading {heading}: {verb} the DP's cell {dp} from {held} to {new}.");
                Preview { writes: vec![Target::Code(dp)], ..text.into() }
            }
        }
    }
}
