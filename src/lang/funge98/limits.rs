//! What a program may not pass. Together they keep a machine below 1 GiB. Tests have less, so that their
//! random programs get there.

use crate::core::words::grouped;

/// On all stacks of all pointers.
pub const MAX_VALUES: usize = if cfg!(test) { 5000 } else { 1 << 25 };
pub const MAX_POINTERS: usize = if cfg!(test) { 40 } else { 1 << 16 };
pub const MAX_FAR_CELLS: usize = if cfg!(test) { 300 } else { 1 << 22 };
pub const MAX_REFERENCES: usize = if cfg!(test) { 300 } else { 1 << 22 };

/// Of one step, which nothing can interrupt: a repeat, a value or a byte of output counts 1.
pub const MAX_WORK: u64 = if cfg!(test) { 20_000 } else { 1 << 25 };
pub const WORK_PER_CELL: u64 = 16;
pub const MAX_NESTED_REPEATS: u32 = 64;

pub fn values_limit() -> String {
    format!("the stacks would pass their limit of {} values", grouped(MAX_VALUES))
}

pub fn far_cells_limit() -> String {
    format!("the cells far from the program would pass their limit of {}", grouped(MAX_FAR_CELLS))
}

pub fn work_limit() -> String {
    let (values, cells) = (grouped(MAX_WORK), grouped(MAX_WORK / WORK_PER_CELL));
    format!("this step would pass the limit of {values} repeats or values, or {cells} cells")
}
