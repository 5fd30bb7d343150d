//! What a Hexagony machine tells about itself.

use super::execute::LEGEND;
use super::{Hexagony, Ip};
use crate::core::honeycomb::Stance;
use crate::core::{
    Data, Glyph, Heading, Hexagon, Inspect, Kind, Layout, Notation, Place, Point, Pointer, Rect, Row, Target,
    Unreadable, Value,
};

pub static LAYOUT: Layout = Layout {
    data: Data::Honeycomb,
    has_dp: true,
    registers: &["facing"],
    splits: true,
    first_pointer: 0,
    code_is_hexagon: true,
    blank: '.',
    reads_input: true,
    ends_by_error: true,
    notation: Notation::Python,
    ..Layout::BARE
};

#[inline]
pub fn pointer(id: usize, Ip { at, heading }: Ip) -> Pointer {
    Pointer { id: id as u32, at, delta: Some(Hexagon::delta(heading)), heading: Some(heading) }
}

impl Inspect for Hexagony {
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
        Some(pointer(self.cpu.active, self.cpu.ips[self.cpu.active]))
    }

    fn pointers(&self) -> Vec<Pointer> {
        (0..6).map(|later| (self.cpu.active + later) % 6).map(|id| pointer(id, self.cpu.ips[id])).collect()
    }

    fn running_pointers(&self) -> usize {
        1
    }

    #[inline]
    fn row_of(&self, id: u32) -> Option<i64> {
        Some(self.cpu.ips.get(id as usize)?.at.y)
    }

    fn about_pointer(&self, id: u32) -> Option<Row> {
        Some(Row {
            text: format!("on {}", self.spelling_at(self.cpu.ips.get(id as usize)?.at)),
            target: None,
        })
    }

    #[inline]
    fn dp(&self) -> Option<Point> {
        Some(self.cpu.dp.at)
    }

    fn dp_heading(&self) -> Option<Heading> {
        Some(self.cpu.dp.facing())
    }

    #[inline]
    fn read(&self, target: Target) -> Result<Value, Unreadable> {
        match target {
            Target::Code(at) => Ok(self.symbol_at(self.hexagon.check(at)?).into()),
            Target::Data(at) => Ok(self.edges.get(Stance::on(at, Heading::N)?.at).into()),
            Target::Register { .. } => Ok(self.cpu.dp.facing().into()),
            _ => Err(Unreadable::Lacking),
        }
    }

    /// `facing` belongs to the DP, and holds no value that an instruction could have made.
    fn locate(&self, target: Target) -> Option<Place> {
        match target {
            Target::Code(at) => Some(Place::Code(at)),
            Target::Data(at) => Some(Place::Data(at)),
            _ => None,
        }
    }

    fn code_area(&self) -> Rect {
        self.hexagon.area()
    }

    fn glyph(&self, at: Point) -> Glyph {
        match self.symbol_at(at) {
            ' ' => Glyph::BLANK,
            symbol => Glyph { symbol, kind: LEGEND.kind_of(symbol).unwrap_or(Kind::Literal) },
        }
    }

    fn data_cells(&self) -> Box<dyn Iterator<Item = (Point, Value)> + '_> {
        Box::new(self.edges.cells().map(|(at, number)| (at, number.into())))
    }

    fn is_idle(&self) -> bool {
        self.symbol_at(self.ip_cell()) == LAYOUT.blank
    }
}
