//! Where a pointer settles, for a block that then relies on every cell which it has passed.

use super::cell::{BLANK, COMMENT};
use super::ip::Mode;
use super::space::Space;
use super::waiting::Waiting;
use crate::compiler::{Address, Builder, Operand};
use crate::core::Point;

/// A longer way to the next instruction is not worth remembering cell by cell.
pub const MAX_WAY: i64 = 1 << 16;

pub fn index_of(cell: Point, space: &Space) -> Address {
    Address::index((space.area.index_of(cell) as i64).into())
}

/// A volatile cell, as long as it is none of `unless`.
pub fn load_unless(cell: Point, unless: &[i64], space: &Space, ir: &mut Builder<'_>) -> Operand {
    let value = ir.load(index_of(cell, space));
    unless.iter().for_each(|&other| ir.exit_if_equal(value, other));
    value
}

/// The next instruction from the pointer's cell on; after a blank in a string, the next cell that is not blank.
/// The pointer may begin just beyond the array.
pub fn settle(
    Waiting { mut at, heading, mode }: Waiting,
    space: &Space,
    ir: &mut Builder<'_>,
) -> Option<Point> {
    let (area, delta, mut in_comment) = (space.area, heading.delta(), false);
    let skipped: &[i64] = match mode {
        Mode::String => return area.contains(at).then_some(at),
        Mode::AfterBlank => &[BLANK],
        Mode::Code => &[BLANK, COMMENT],
    };
    let length = if delta.y == 0 { area.width() } else { area.height() };
    for _ in 0..MAX_WAY.min(2 * length) {
        if !area.contains(at) {
            ir.rely_on(area.nearest(at)).filter(|()| !space.has_far_cell_in_line(at, delta))?;
            at = area.nearest(at - Point::new(delta.x * 2 * length, delta.y * 2 * length));
            ir.rely_on(at)?;
        }
        let cell = space.get(at);
        if !in_comment && !skipped.contains(&cell) {
            ir.rely_on(at).unwrap_or_else(|| _ = load_unless(at, skipped, space, ir));
            return Some(at);
        }
        ir.rely_on(at)?;
        in_comment ^= cell == COMMENT;
        at = at + delta;
    }
    None
}
