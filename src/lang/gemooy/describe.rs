//! What a Gemooy machine tells about itself.

use super::Gemooy;
use super::execute::LEGEND;
use super::field::Cell;
use crate::core::{Glyph, Inspect, Kind, Layout, Point, Pointer, Rect, Target, Unreadable, Value};

pub static LAYOUT: Layout = Layout { has_dp: true, result_is_grid: true, ..Layout::BARE };

fn kind_of(cell: Cell) -> Kind {
    if cell == Cell::Comment { Kind::Comment } else { LEGEND.kind_of(cell.symbol()).unwrap_or(Kind::Blank) }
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
        let file = self.listing.area();
        Rect::joined(self.cpu.bounds, file)
    }

    fn glyph(&self, at: Point) -> Glyph {
        let cell = self.field.get(at);
        let symbol = if cell == Cell::Comment { self.listing.get(at) } else { cell.symbol() };
        Glyph { symbol, kind: kind_of(cell) }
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
}
