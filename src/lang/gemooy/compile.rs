//! Gemooy's instructions in the IR. A cell is loaded and stored as its rank.
//!
//! An entry's mode is the rank of the DP's cell plus 1, or 0 where that is not known. So only the
//! first `@` after a move of the DP is a branch. The IP stays within the box, where it cannot halt.

use super::Gemooy;
use super::execute::{TURNS, increments};
use super::field::Cell;
use crate::compiler::{Builder, Compile, Entry, Flow, Memory, Operand, Range, Shape};
use crate::core::{Heading, Point, Rect};

impl Compile for Gemooy {
    fn memory(&self) -> Memory {
        Memory::new(Shape::Plane, Range::new(0, 2))
    }

    fn entry(&self) -> Option<Entry> {
        let mode = self.field.get(self.cpu.dp).rank() as u32 + 1;
        Some(Entry::new(self.cpu.ip, self.cpu.heading, mode))
    }

    fn place(&mut self, entry: Entry) {
        self.cpu.ip = entry.at;
        self.cpu.heading = entry.heading;
    }

    fn translate(&self, here: Entry, ir: &mut Builder<'_>) -> Option<Flow> {
        let in_box = |next: &Entry| self.can_run_within(Rect::around(next.at));
        let leaving = |heading: Heading, mode: u32| Entry::new(here.at.toward(heading), heading, mode);
        let data = |ir: &mut Builder<'_>| match here.mode.checked_sub(1) {
            Some(rank) => Operand::from(i64::from(rank)),
            None => {
                let address = ir.dp(0);
                ir.load(address)
            }
        };
        ir.fetch(here.at).filter(|()| in_box(&here))?;
        let next = match self.field.get(here.at) {
            Cell::Blank | Cell::Comment => leaving(here.heading, here.mode),
            Cell::Turn => {
                let rank = data(ir);
                let exits = Cell::VALUES
                    .map(|cell| leaving(here.heading.turned(TURNS[cell.rank()]), cell.rank() as u32 + 1));
                return ir.branch(rank, &exits.map(|exit| Some(exit).filter(in_box)));
            }
            Cell::Act if here.heading.is_straight() => {
                ir.move_dp(here.heading.delta());
                Entry { at: here.at.toward(here.heading).toward(here.heading), mode: 0, ..here }
            }
            Cell::Act => {
                let (sum, address) = (data(ir).plus(increments(here.heading) as i64), ir.dp(0));
                let rank = ir.wrap(sum, 3);
                ir.store(address, rank);
                leaving(here.heading, ir.constant(rank).map_or(0, |rank| rank as u32 + 1))
            }
        };
        Some(next).filter(in_box).map(Flow::Next)
    }

    #[inline(always)]
    fn load(&self, address: Point) -> i64 {
        self.field.rank(address) as i64
    }

    #[inline(always)]
    fn store(&mut self, address: Point, rank: i64) {
        self.put(address, Cell::VALUES[(rank as usize).min(2)]);
    }

    fn value_of_cell(ir: &mut Builder<'_>, rank: Operand) -> Operand {
        let code = |cell: Cell| Operand::from(cell.symbol() as i64);
        [Cell::Act, Cell::Turn].into_iter().fold(code(Cell::Blank), |other, cell| {
            let is_it = ir.equal(rank, (cell.rank() as i64).into());
            ir.select(is_it, code(cell), other)
        })
    }

    fn place_dp(&mut self, dp: Point) {
        self.cpu.dp = dp;
    }

    fn headroom(&self) -> u64 {
        self.most_tiles.saturating_sub(self.field.tiles()) as u64
    }

    fn can_run_within(&self, area: Rect) -> bool {
        self.cpu.bounds.is_some_and(|bounds| bounds.contains(area.min) && bounds.contains(area.max))
    }
}
